//! The form that holds a whole problem, checked as it is typed.

use std::mem;

use tui_input::Input;

use crate::problem::code::{self, Code};
use crate::problem::spec::vocabulary::{lookup, normalised};
use crate::problem::{Choice, InputError, Key, Keys, Problem, Spec, Task, usage};
use crate::scene::{Pane, Table};

pub struct Form {
    pub keys: Keys,
    /// The names of the keys on show.
    pub rows: Vec<String>,
    pub selected: usize,
    pub input: Input,
    pub problem: Result<Problem, InputError>,
    /// The current choice, while the reader answers a question about the keys.
    pub chosen: Option<usize>,
    /// A summary of the code, once the keys that define it are valid.
    pub summary: Option<Pane>,
    /// Whether anything has been typed or pasted into it.
    pub is_edited: bool,
    /// Whether the received word is still the sample of a new form, which any typing replaces.
    has_sample: bool,
    /// Whether the code is still the sample of a new form.
    has_sample_code: bool,
}

fn summary(code: &Code) -> Pane {
    Table::list(code.kind().summary()).titled(code.heading().remove(0))
}

/// The keys with a word of their code that has one error, unless they say how to make a word themselves.
fn with_sample(keys: Keys) -> Keys {
    const WORD_GENERATORS: [Key; 6] =
        [Key::Message, Key::Errors, Key::Erasures, Key::RandomErrors, Key::RandomErasures, Key::Syndromes];
    let keys = keys.without(&[Key::Received]);
    let is_wanted = keys.task() == Ok(Task::Decode) && WORD_GENERATORS.iter().all(|key| keys.get(key).is_none());
    let drawn =
        if is_wanted { Problem::new(keys.clone().with(Key::RandomErrors, 1).with(Key::Seed, 1)).ok() } else { None };
    match drawn.as_ref().and_then(|problem| problem.plan.word.as_ref()) {
        Some(word) => keys.with(Key::Received, word.alphabet.typed_word(word.transmission.received.iter().copied())),
        None => keys,
    }
}

impl Form {
    pub fn new(keys: Keys) -> Form {
        let mut form = Form {
            keys,
            rows: Vec::new(),
            selected: 0,
            input: Input::default(),
            problem: Err(InputError::new("")),
            chosen: None,
            summary: None,
            is_edited: false,
            has_sample: false,
            has_sample_code: false,
        };
        form.check();
        form.select(form.rows.iter().position(|row| row == Key::Received.name()).unwrap_or(1));
        form.ask();
        form
    }

    /// The ways in which the keys can be read, if there are several.
    pub fn choices(&self) -> &[Choice] {
        self.problem.as_ref().err().map_or(&[], InputError::choices)
    }

    /// Goes to the key that is in question, if one is, and offers its choices.
    pub fn ask(&mut self) {
        self.chosen = (!self.choices().is_empty()).then_some(0);
        if self.chosen.is_some() {
            self.select(self.row_with_error().unwrap_or(self.selected));
        }
    }

    /// Takes a choice, and asks the next question if there is another.
    pub fn answer(&mut self, choice: usize) {
        self.keys = self.choices()[choice].applied_to(self.keys.clone());
        self.is_edited = true;
        self.check();
        self.select(self.selected);
        self.ask();
    }

    /// A problem that works, to be changed into the reader's own.
    pub fn blank() -> Form {
        let keys = Keys::default().with(Key::Task, "decode").with(Key::Code, "rs(7,3)");
        Form { has_sample: true, has_sample_code: true, ..Form::new(with_sample(keys)) }
    }

    pub fn is_on_sample(&self) -> bool {
        self.has_sample && self.rows[self.selected] == Key::Received.name()
    }

    /// The line to type on. A sample can be altered, but new text replaces it.
    pub fn line(&mut self, for_new_text: bool) -> &mut Input {
        if self.is_on_sample() {
            self.has_sample = false;
            if for_new_text {
                self.input.reset();
            }
        }
        if self.rows[self.selected] == Key::Code.name() && self.has_sample_code && for_new_text {
            self.input.reset();
        }
        self.has_sample_code &= self.rows[self.selected] != Key::Code.name();
        &mut self.input
    }

    pub fn row_with_error(&self) -> Option<usize> {
        let key = self.problem.as_ref().err()?.key()?;
        self.rows.iter().position(|row| row == key)
    }

    pub fn key(&self) -> Option<Key> {
        lookup(self.rows.get(self.selected)?)
    }

    pub fn select(&mut self, row: usize) {
        self.selected = row.min(self.rows.len() - 1);
        self.input = self.keys.get(&self.rows[self.selected]).unwrap_or("").into();
    }

    /// Takes what has been typed into the keys.
    pub fn commit(&mut self) {
        let name = self.rows[self.selected].clone();
        if self.keys.get(&name).unwrap_or("") != self.input.value() {
            self.keys = mem::take(&mut self.keys).with(&name, self.input.value());
            self.has_sample &= name != Key::Received.name();
            self.has_sample_code &= name != Key::Code.name();
            if self.has_sample {
                self.keys = with_sample(mem::take(&mut self.keys));
            }
            self.is_edited = true;
            self.check();
            self.selected = self.rows.iter().position(|row| *row == name).unwrap_or(0);
        }
    }

    pub fn next_choice(&mut self) {
        let Some(choices) = self.key().map(Key::choices).filter(|choices| !choices.is_empty()) else {
            return self.select(self.selected + 1);
        };
        let typed = normalised(self.input.value());
        let next = choices
            .iter()
            .position(|choice| normalised(choice) == typed)
            .map(|i| i + 1)
            .or_else(|| choices.iter().position(|choice| choice.starts_with(&typed)));
        self.input = choices.get(next.unwrap_or(0)).copied().unwrap_or("").into();
        self.commit();
    }

    /// A whole problem file or command line fills the form. Anything else goes into the current field.
    pub fn paste(&mut self, text: &str) {
        let file = || {
            Keys::from_toml(text, "the paste").ok().filter(|keys| keys.get(Key::Code).or(keys.get(Key::Task)).is_some())
        };
        match from_command_line(&text.replace('\r', "\n").replace("\\\n", " ")).or_else(file) {
            Some(keys) => *self = Form { is_edited: true, ..Form::new(keys) },
            None => {
                super::prompt::type_text(self.line(true), text);
                self.commit();
                self.ask();
            }
        }
    }

    /// The problem, without the keys left over from another task or code.
    pub fn finished(&self) -> Option<Problem> {
        let problem = self.problem.as_ref().ok()?;
        Problem::new(self.keys.clone().without(&problem.unused)).ok()
    }

    fn check(&mut self) {
        let spec = Spec::parse_valid(&self.keys);
        let (task, current) = (spec.task(), self.rows.get(self.selected).cloned());
        let family = if task.takes(Key::Code) { spec.family().ok() } else { None };
        let is_shown = |&&key: &&Key| {
            key == Key::Task
                || task.takes(key) && (usage::is_worth_offering(key, &spec) || self.keys.get(key).is_some())
        };
        let parts: &[&str] = match family.map(|family| family.name) {
            Some("concatenated") => &["outer", "inner"],
            Some("product") => &["rows", "columns"],
            _ => &[],
        };
        let parts = parts.iter().flat_map(|part| {
            [Key::Code, Key::Field, Key::Modulus, Key::Generator, Key::Encoding, Key::Algorithm]
                .map(|key| format!("{part}.{key}"))
        });
        let mut rows: Vec<String> = Key::ALL.iter().filter(is_shown).map(Key::to_string).collect();
        // What defines the code comes before the word.
        rows.sort_by_key(|row| {
            [
                Key::Task,
                Key::Code,
                Key::Generator,
                Key::ParityCheck,
                Key::Locators,
                Key::Polynomials,
                Key::Polynomial,
                Key::Sequence,
                Key::Vector,
            ]
            .iter()
            .position(|first| first.name() == row)
            .unwrap_or(usize::MAX)
        });
        let others = parts.chain(self.keys.iter().map(|entry| entry.name.clone()).filter(|name| name.contains('.')));
        rows.splice(2.min(rows.len())..2.min(rows.len()), others);
        self.rows = itertools::Itertools::unique(rows.into_iter().chain(current)).collect();
        self.summary = family.and_then(|_| code::build(&spec).ok()).map(|code| summary(&code));
        // Bits are elements of any field, so the sample code would decode them as something that they are not.
        let is_bits = |word: &str| word.len() > 1 && word.chars().all(|c| "01,;[]()".contains(c) || c.is_whitespace());
        self.problem = match self.keys.get(Key::Received).filter(|&word| self.has_sample_code && is_bits(word)) {
            Some(_) => {
                Err(InputError::new("these are bits: go up and name their code, such as hamming(7,4) or conv(7,5)")
                    .of_key(Key::Code))
            }
            None => Problem::new(self.keys.clone()),
        };
    }
}

fn from_command_line(text: &str) -> Option<Keys> {
    let words = shell_words::split(text.trim().trim_start_matches("$ ")).ok()?;
    let [program, task, flags @ ..] = &words[..] else { return None };
    if !program.ends_with("errata") {
        return None;
    }
    let mut keys = Keys::default().with(Key::Task, task);
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let flag = flag.strip_prefix("--")?;
        let (name, value) = flag.split_once('=').or_else(|| Some((flag, flags.next()?)))?;
        keys = keys.try_with(name, value).ok()?;
    }
    Some(keys)
}
