//! The terms and symbols of the screens. A letter means different things in different problems, so each use of one
//! names the stages that it belongs to.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use itertools::Itertools;
use serde::Deserialize;

use super::file::parse;
use super::words::Author;
use crate::notation::nearest;
use crate::scene::{Fact, Name, Scene};
use crate::text::{Letters, Math, Text, lowered, sanitize_line};
use crate::timeline::Stage;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/glossary");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EntryFile {
    #[serde(default)]
    also: Vec<String>,
    #[serde(default)]
    symbols: Vec<String>,
    means: String,
    example: String,
}

#[derive(Debug, PartialEq)]
pub struct Entry {
    pub term: String,
    /// The other names that books give it.
    pub also: Vec<String>,
    pub symbols: Vec<Symbol>,
    pub means: Text,
    pub example: Text,
}

#[derive(Debug, PartialEq)]
pub struct Symbol {
    pub letter: String,
    /// It has this meaning in a problem with one of these stages, or in any if there are none.
    pub stages: Vec<Stage>,
}

/// The stages of a problem, and the current one.
pub struct Context {
    pub stage: Stage,
    pub stages: Vec<Stage>,
}

/// In alphabetical order.
pub fn all() -> &'static [Entry] {
    static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let entries = FILES.files().flat_map(|file| {
            let (text, name) = (file.contents_utf8().unwrap_or_default(), file.path().to_string_lossy());
            parse::<BTreeMap<String, EntryFile>>(text, &name).unwrap_or_else(|error| panic!("{error}"))
        });
        entries.map(Entry::new).sorted_by_cached_key(|entry| entry.term.to_lowercase()).collect()
    });
    &ALL
}

/// Normalises a text for matching: lower case, singular, and with a space on both sides of each word.
pub fn normalise_words(text: &str) -> String {
    let text = text.to_lowercase().replace(['\'', '’'], "");
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    format!(" {} ", words.map(|word| word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word)).join(" "))
}

impl Entry {
    fn new((term, file): (String, EntryFile)) -> Entry {
        let words = |written: &str| {
            let text = Author::Us.paragraph(written, &|_| Err("an entry has no holes".into()));
            text.unwrap_or_else(|fault| panic!("the glossary's `{term}`: {fault}"))
        };
        let stage = |title: &str| {
            Stage::from_title(title).unwrap_or_else(|| panic!("the glossary's `{term}`: there is no stage `{title}`"))
        };
        let symbol = |written: &String| {
            let (letter, stages) = written.split_once(" in ").unwrap_or((written, ""));
            Symbol {
                letter: letter.into(),
                stages: stages.split_terminator(',').map(|title| stage(title.trim())).collect(),
            }
        };
        let (means, example) = (words(&file.means), words(&file.example));
        Entry { symbols: file.symbols.iter().map(symbol).collect(), also: file.also, means, example, term }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        [&self.term].into_iter().chain(&self.also).map(String::as_str)
    }

    pub fn is_called(&self, name: &str) -> bool {
        normalise_words(&self.term) == normalise_words(name)
    }

    /// The term, with the letters that stand for it.
    pub fn heading(&self) -> Text {
        let letters = self.symbols.iter().map(|symbol| &*symbol.letter).unique().map(Math::from);
        Text::joined([self.term.clone().into(), Text::joined(letters, ", ")], " · ")
    }

    pub fn paragraphs(&self) -> Vec<Text> {
        let also = (!self.also.is_empty()).then(|| text!("Also called: {}.", self.also.join(", ")));
        [self.means.clone(), text!("For example: {}", self.example)].into_iter().chain(also).collect()
    }
}

impl Context {
    /// What a letter means here: in this stage, or else in the nearest stage that has it, or else anywhere.
    pub fn meaning(&self, letter: &str) -> Option<&'static Entry> {
        let here = self.stages.iter().position(|stage| *stage == self.stage).unwrap_or(0);
        let distance = |symbol: &Symbol| {
            let places = self.stages.iter().positions(|stage| symbol.stages.contains(stage));
            // What an earlier stage has defined is likelier than what a later one will.
            let nearest = places.map(|place| (place > here, place.abs_diff(here))).min();
            nearest.or(symbol.stages.is_empty().then_some((true, usize::MAX)))
        };
        let uses = all().iter().flat_map(|entry| entry.symbols.iter().map(move |symbol| (entry, symbol)));
        let fitting = uses.filter(|(_, symbol)| symbol.letter == letter);
        let ranked = fitting.filter_map(|(entry, symbol)| Some((distance(symbol)?, entry)));
        ranked.min_by_key(|(distance, _)| *distance).map(|(_, entry)| entry)
    }

    /// The entries for a step: those of its symbols, each with its letter, and then those of its words.
    pub fn terms(&self, scene: &Scene, more: &[Text]) -> Vec<(Option<String>, &'static Entry)> {
        let texts = [more, &texts(scene)].concat();
        let of_symbols = symbols(&texts).filter_map(|letter| self.meaning(&letter).map(|entry| (Some(letter), entry)));
        let words = normalise_words(&texts.iter().map(Text::plain).chain([self.stage.title().into()]).join(" "));
        let of_words =
            all().iter().filter(|entry| words.contains(&normalise_words(&entry.term))).map(|entry| (None, entry));
        of_symbols.chain(of_words).unique_by(|(_, entry)| &entry.term).collect()
    }
}

/// What a step says, apart from the cells of its panes.
pub fn texts(scene: &Scene) -> Vec<Text> {
    let of_fact = |fact: &Fact| [fact.label(), fact.rule().map(Text::from).unwrap_or_default(), fact.note.clone()];
    let said = [scene.title.clone(), scene.why.clone()];
    scene.facts.iter().take(16).flat_map(of_fact).chain(said).chain(scene.panes().map(|pane| pane.heading())).collect()
}

/// The letters and upright words in some texts' formulas.
pub fn symbols(texts: &[Text]) -> impl Iterator<Item = String> {
    let symbol = |node: &Math| match node {
        Math::Letter(letter) => Some(letter.to_string()),
        Math::Symbol(role) => Some(Letters::default().of(*role).to_string()),
        Math::Word(word) => Some(word.to_string()),
        _ => None,
    };
    texts.iter().flat_map(Text::formulas).flat_map(Math::nodes).filter_map(symbol).unique()
}

/// The entries that a word or a symbol may mean, the likeliest first, or else what to try instead.
pub fn look_up(typed: &str, context: Option<&Context>) -> Result<Vec<&'static Entry>, String> {
    let (typed, words) = (typed.trim(), normalise_words(typed));
    let plain = lowered(typed).replace('_', "");
    let letter = Name::split(&plain).map_or(&*plain, |(letter, _)| letter);
    let has_letter = |entry: &Entry| entry.symbols.iter().any(|symbol| symbol.letter == letter);
    let is_meant_here = |entry: &Entry| context.and_then(|context| context.meaning(letter)) == Some(entry);
    let tests: [&dyn Fn(&Entry) -> bool; 5] = [
        &|entry| entry.is_called(typed),
        &|entry| has_letter(entry) && is_meant_here(entry),
        &has_letter,
        &|entry| entry.names().any(|name| normalise_words(name) == words),
        &|entry| entry.names().any(|name| normalise_words(name).contains(&words)),
    ];
    let mut found = tests.iter().map(|test| all().iter().filter(|entry| test(entry)).collect_vec());
    found.find(|entries| !entries.is_empty()).ok_or_else(|| {
        let near = nearest(typed, all().iter().flat_map(Entry::names));
        let hint = near.map_or("`errata glossary` prints it all".into(), |near| format!("did you mean `{near}`?"));
        format!("the glossary has no `{}`; {hint}", sanitize_line(typed))
    })
}
