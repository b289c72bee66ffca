//! What the home screen lists: a short front page, and the sections that it leads to.

use itertools::{Itertools, iproduct};

use super::kept::Kept;
use crate::examples;
use crate::learn::Progress;
use crate::learn::course::{self, Listing};
use crate::learn::glossary::{self, Entry};
use crate::problem::{Keys, Problem};
use crate::study::topics::{Draw, LEVELS, TOPICS, Topic};
use crate::text::sanitize_line;
use crate::view::App;

const OWN: &str = "Your own problems";
/// The front page shows this many of them, so that the rest of it stays in sight.
const LATEST: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Front,
    Course,
    Examples,
    Practice,
    Glossary,
    Own,
}

pub struct Item {
    pub topic: &'static str,
    pub title: String,
    /// A count or a mark, for the right-hand edge.
    pub tally: String,
    pub source: Source,
}

pub enum Source {
    Example(&'static str, Keys),
    Practice(Draw),
    /// What the reader typed, which may not make a problem yet.
    Own(Kept),
    Lesson(&'static Listing),
    Term(&'static Entry),
    /// Opens a section, perhaps at one of its topics.
    Shelf(Shelf, Option<&'static str>),
    NewProblem,
}

impl Item {
    fn new(topic: &'static str, title: impl Into<String>, source: Source) -> Item {
        Item { topic, title: title.into(), tally: String::new(), source }
    }

    fn tallied(self, tally: impl ToString) -> Item {
        Item { tally: tally.to_string(), ..self }
    }

    /// All that a search looks through.
    pub fn words(&self) -> String {
        let more = match &self.source {
            Source::Example(name, keys) => {
                format!("{name} {} {}", keys.get("notes").unwrap_or(""), keys.get("algorithm").unwrap_or(""))
            }
            Source::Lesson(listing) => format!("lesson {} {}", listing.name, listing.about),
            Source::Term(entry) => entry.names().chain(entry.symbols.iter().map(|symbol| &*symbol.letter)).join(" "),
            _ => String::new(),
        };
        format!("{} {} {more}", self.topic, self.title)
    }
}

fn own(kept: Kept) -> Item {
    let keys = &kept.keys;
    let name = Problem::new(keys.clone()).map_or("Unfinished".into(), |problem| problem.name());
    let given = ["received", "message", "polynomials", "polynomial", "sequence", "vector", "generator", "code"];
    let given: String = given.iter().find_map(|key| keys.get(key)).unwrap_or("").chars().take(40).collect();
    let title = sanitize_line([name, given].join(" · ").trim_end_matches([' ', '·']));
    Item::new(OWN, title, Source::Own(kept))
}

fn example(example: examples::Example) -> Item {
    let keys = example.keys();
    Item::new(example.topic, keys.get("title").unwrap_or(example.name).to_owned(), Source::Example(example.name, keys))
}

fn lesson(listing: &'static Listing, progress: &Progress) -> Item {
    let item = Item::new(&listing.part, format!("{}. {}", listing.number, listing.title), Source::Lesson(listing));
    item.tallied(if progress.finished.contains(listing.name) { "done" } else { "" })
}

fn front(app: &App) -> Vec<Item> {
    const LEARN: &str = "New to error-correcting codes?";
    let shelf = |title, shelf, count: usize| Item::new(LEARN, title, Source::Shelf(shelf, None)).tallied(count);
    let due = app.progress.due().map(|due| match app.progress.lesson.is_empty() {
        true => Item::new(LEARN, "Start the course", Source::Lesson(due)),
        false => Item::new(LEARN, format!("Go on with lesson {}", due.number), Source::Lesson(due)),
    });
    let ways_in = [
        shelf("All the lessons", Shelf::Course, course::all().len()),
        shelf("Practise on fresh problems", Shelf::Practice, TOPICS.len()),
        shelf("Glossary", Shelf::Glossary, glossary::all().len()),
        Item::new("Have a word to decode?", "Paste it here, or type it", Source::NewProblem),
    ];
    let topics = examples::all().map(|example| example.topic).dedup_with_count();
    let folder =
        |(count, topic)| Item::new("Examples", topic, Source::Shelf(Shelf::Examples, Some(topic))).tallied(count);
    let kept = app.own_problems();
    let all = (kept.len() > LATEST)
        .then(|| Item::new(OWN, "All of them", Source::Shelf(Shelf::Own, None)).tallied(kept.len()));
    kept.into_iter().take(LATEST).map(own).chain(all).chain(due).chain(ways_in).chain(topics.map(folder)).collect()
}

impl Shelf {
    pub fn title(self) -> &'static str {
        ["Start", "The course", "Examples", "Topics", "Glossary", "Kept for you"][self as usize]
    }

    pub fn items(self, app: &App) -> Vec<Item> {
        let exercise = |(topic, level): (&'static Topic, usize)| {
            let title = format!("Level {level}: {}", topic.levels[level - 1].0);
            Item::new(topic.title, title, Source::Practice(Draw { topic, level, seed: app.seed }))
        };
        let term = |entry: &'static Entry| Item::new("Glossary", &entry.term, Source::Term(entry));
        match self {
            Shelf::Front => front(app),
            Shelf::Course => course::all().iter().map(|listing| lesson(listing, &app.progress)).collect(),
            Shelf::Examples => examples::all().map(example).collect(),
            Shelf::Practice => iproduct!(TOPICS, 1..=LEVELS).map(exercise).collect(),
            Shelf::Glossary => glossary::all().iter().map(term).collect(),
            Shelf::Own => app.own_problems().into_iter().map(own).collect(),
        }
    }

    /// The items that a search from this section looks through.
    pub fn searched(self, app: &App) -> Vec<Item> {
        if !matches!(self, Shelf::Front | Shelf::Examples) {
            return self.items(app);
        }
        let lessons = Shelf::Course.items(app).into_iter().map(|item| Item { topic: "Lessons", ..item });
        Shelf::Own
            .items(app)
            .into_iter()
            .chain(Shelf::Examples.items(app))
            .chain(lessons)
            .chain(Shelf::Glossary.items(app))
            .collect()
    }
}
