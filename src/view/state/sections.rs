//! What the home screen lists: a short front page, and the sections that it leads to.

use itertools::{Itertools, iproduct};

use super::recent::RecentProblem;
use crate::examples;
use crate::learn::course::{self, CourseEntry};
use crate::learn::glossary::{self, Entry};
use crate::learn::{Mastery, Progress};
use crate::problem::{Key, Keys, Problem};
use crate::study::topics::{Draw, LEVELS, TOPICS, Topic};
use crate::text::{counted, sanitize_line};
use crate::view::App;

const OWN: &str = "Your own problems";
/// The front page shows this many of them, so that the rest of it stays in sight.
const MAX_ON_FRONT_PAGE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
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
    pub badge: String,
    pub target: Target,
}

pub enum Target {
    Example(&'static str, Keys),
    Practice(Draw),
    /// What the reader typed, which may not make a problem yet.
    Own(RecentProblem),
    Lesson(&'static CourseEntry),
    /// A fresh problem for each of these lessons.
    Review(Vec<&'static CourseEntry>),
    Term(&'static Entry),
    /// Opens a section, perhaps at one of its topics.
    Section(Section, Option<&'static str>),
    NewProblem,
}

impl Item {
    fn new(topic: &'static str, title: impl Into<String>, target: Target) -> Item {
        Item { topic, title: title.into(), badge: String::new(), target }
    }

    fn with_badge(self, badge: impl ToString) -> Item {
        Item { badge: badge.to_string(), ..self }
    }

    /// All that a search looks through.
    pub fn words(&self) -> String {
        let more = match &self.target {
            Target::Example(name, keys) => {
                format!("{name} {} {}", keys.get(Key::Notes).unwrap_or(""), keys.get(Key::Algorithm).unwrap_or(""))
            }
            Target::Lesson(listing) => format!("lesson {} {}", listing.name, listing.about),
            Target::Term(entry) => entry.names().chain(entry.symbols.iter().map(|symbol| &*symbol.letter)).join(" "),
            _ => String::new(),
        };
        format!("{} {} {more}", self.topic, self.title)
    }
}

fn own(recent: RecentProblem) -> Item {
    let keys = &recent.keys;
    let name = Problem::new(keys.clone()).map_or("Unfinished".into(), |problem| problem.name());
    let given = [
        Key::Received,
        Key::Message,
        Key::Polynomials,
        Key::Polynomial,
        Key::Sequence,
        Key::Vector,
        Key::Generator,
        Key::Code,
    ];
    let given: String = given.iter().find_map(|key| keys.get(key)).unwrap_or("").chars().take(40).collect();
    let title = sanitize_line([name, given].join(" · ").trim_end_matches([' ', '·']));
    Item::new(OWN, title, Target::Own(recent))
}

fn example(example: examples::Example) -> Item {
    let keys = example.keys();
    Item::new(
        example.topic,
        keys.get(Key::Title).unwrap_or(example.name).to_owned(),
        Target::Example(example.name, keys),
    )
}

fn lesson(listing: &'static CourseEntry, progress: &Progress) -> Item {
    let item = Item::new(&listing.part, format!("{}. {}", listing.number, listing.title), Target::Lesson(listing));
    item.with_badge(match progress.mastery(listing.name) {
        Mastery::New => "",
        Mastery::Finished => "done",
        Mastery::Mastered => "mastered",
    })
}

fn front(app: &App) -> Vec<Item> {
    const LEARN: &str = "New to error-correcting codes?";
    let section =
        |title, section, count: usize| Item::new(LEARN, title, Target::Section(section, None)).with_badge(count);
    let due = app.progress.due().map(|due| match app.progress.lesson.is_empty() {
        true => Item::new(LEARN, "Start the course", Target::Lesson(due)),
        false => Item::new(LEARN, format!("Go on with lesson {}", due.number), Target::Lesson(due)),
    });
    let review = Some(app.progress.to_review(app.today)).filter(|lessons| !lessons.is_empty()).map(|lessons| {
        Item::new(LEARN, format!("Warm up with {}", counted(lessons.len(), "fresh problem")), Target::Review(lessons))
    });
    let ways_in = [
        section("The map of the course", Section::Course, course::all().len()),
        section("Practise on fresh problems", Section::Practice, TOPICS.len()),
        section("Glossary", Section::Glossary, glossary::all().len()),
        Item::new("Have a word to decode?", "Paste it here, or type it", Target::NewProblem),
    ];
    let topics = examples::all().map(|example| example.topic).dedup_with_count();
    let folder = |(count, topic)| {
        Item::new("Examples", topic, Target::Section(Section::Examples, Some(topic))).with_badge(count)
    };
    let recent = app.own_problems();
    let all = (recent.len() > MAX_ON_FRONT_PAGE)
        .then(|| Item::new(OWN, "All of them", Target::Section(Section::Own, None)).with_badge(recent.len()));
    recent
        .into_iter()
        .take(MAX_ON_FRONT_PAGE)
        .map(own)
        .chain(all)
        .chain(review)
        .chain(due)
        .chain(ways_in)
        .chain(topics.map(folder))
        .collect()
}

impl Section {
    pub fn title(self) -> &'static str {
        ["Start", "The course", "Examples", "Topics", "Glossary", "Kept for you"][self as usize]
    }

    pub fn items(self, app: &App) -> Vec<Item> {
        let exercise = |(topic, level): (&'static Topic, usize)| {
            let title = format!("Level {level}: {}", topic.levels[level - 1].0);
            Item::new(topic.title, title, Target::Practice(Draw { topic, level, seed: app.seed }))
        };
        let term = |entry: &'static Entry| Item::new("Glossary", &entry.term, Target::Term(entry));
        match self {
            Section::Front => front(app),
            Section::Course => course::all().iter().map(|listing| lesson(listing, &app.progress)).collect(),
            Section::Examples => examples::all().map(example).collect(),
            Section::Practice => iproduct!(TOPICS, 1..=LEVELS).map(exercise).collect(),
            Section::Glossary => glossary::all().iter().map(term).collect(),
            Section::Own => app.own_problems().into_iter().map(own).collect(),
        }
    }

    /// The items that a search from this section looks through.
    pub fn searched(self, app: &App) -> Vec<Item> {
        if !matches!(self, Section::Front | Section::Examples) {
            return self.items(app);
        }
        let lessons = Section::Course.items(app).into_iter().map(|item| Item { topic: "Lessons", ..item });
        Section::Own
            .items(app)
            .into_iter()
            .chain(Section::Examples.items(app))
            .chain(lessons)
            .chain(Section::Glossary.items(app))
            .collect()
    }
}
