//! The results and steps as JSON. Steps are written as they are made, so a long run needs no more memory.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::Options;
use crate::problem::{Problem, Task};
use crate::scene::{Fact, Value};
use crate::study::hints;
use crate::text::{Printer, is_control};
use crate::timeline::{Outcome, Report, Timeline};

pub const SCHEMA: u32 = 1;

/// What every JSON document starts with.
#[derive(Serialize)]
pub struct Document<'a, R, S> {
    pub schema: u32,
    pub task: &'a str,
    pub outcome: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The word that was decoded, as it was understood: null for an erasure, and soft values positive for 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub received: Option<ReceivedWord>,
    pub results: R,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    pub remarks: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<S>,
}

impl<'a, R: Serialize, S: Serialize> Document<'a, R, S> {
    pub fn new(task: &'a str, outcome: &'a str, results: R) -> Self {
        Document {
            schema: SCHEMA,
            task,
            outcome,
            reason: None,
            received: None,
            results,
            remarks: Vec::new(),
            steps: None,
        }
    }

    pub fn write(&self, out: &mut dyn Write, ascii: bool) -> io::Result<()> {
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Escaping { ascii }))?;
        writeln!(out)
    }
}

/// A value as JSON, for the formats that are written piece by piece.
pub fn to_string(value: &(impl Serialize + ?Sized)) -> io::Result<String> {
    let mut bytes = Vec::new();
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Escaping { ascii: false }))?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// JSON itself escapes only the controls below the space. This escapes the others too, or all that is not ASCII.
struct Escaping {
    ascii: bool,
}

impl serde_json::ser::Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        let mut written = 0;
        for (at, character) in fragment.match_indices(|c: char| is_control(c) || self.ascii && !c.is_ascii()) {
            out.write_all(&fragment.as_bytes()[written..at])?;
            character.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            written = at + character.len();
        }
        out.write_all(&fragment.as_bytes()[written..])
    }
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum ReceivedWord {
    Hard(Vec<Option<u32>>),
    Soft(Vec<f64>),
}

impl ReceivedWord {
    fn of(problem: &Problem) -> Option<ReceivedWord> {
        // A long frame has already parsed its values, so they need not be read again.
        if let Some((frame, decimals)) = problem.plan.frame.as_ref().and_then(|frame| Some((frame, frame.decimals?))) {
            let scale = 10f64.powi(decimals as i32);
            return Some(ReceivedWord::Soft(frame.arrived.iter().map(|&value| f64::from(value) / scale).collect()));
        }
        if problem.task != Task::Decode {
            return None;
        }
        let word = problem.editable()?;
        let symbols = word.transmission.received.iter().map(|symbol| symbol.map(|it| word.alphabet.integer(it)));
        Some(
            word.soft
                .as_ref()
                .map_or_else(|| ReceivedWord::Hard(symbols.collect()), |soft| ReceivedWord::Soft(soft.ratios())),
        )
    }
}

struct Results<'a>(&'a Report);

impl Serialize for Results<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.answers.iter().map(|answer| (answer.quantity.name(), &answer.value)))
    }
}

struct Steps<'a>(&'a Timeline, Printer);

#[derive(Serialize)]
struct StepRecord {
    stage: &'static str,
    title: String,
    text: String,
    facts: Vec<FactRecord>,
}

#[derive(Serialize)]
struct FactRecord {
    name: String,
    value: Value,
    working: String,
    uses: Vec<String>,
}

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Steps(timeline, printer) = self;
        let record = |fact: Fact| FactRecord {
            name: fact.name.typed(),
            working: printer.text(&fact.line(16)),
            uses: fact.uses().iter().map(|name| name.typed()).collect(),
            value: fact.value,
        };
        out.collect_seq((0..timeline.len()).map(|step| {
            let scene = timeline.scene(step);
            StepRecord {
                stage: timeline.stage(step).title(),
                title: printer.text(&scene.title),
                text: printer.text(&scene.why),
                facts: scene.facts.into_iter().map(record).collect(),
            }
        }))
    }
}

pub fn write(out: &mut dyn Write, problem: &Problem, options: &Options) -> io::Result<Outcome> {
    let (report, timeline) = options.solve(problem);
    let printer = Printer { ascii: false, letters: problem.letters };
    let document = Document {
        reason: report.reason.as_ref().map(|reason| printer.text(reason)),
        remarks: problem.remarks.iter().chain(&report.remarks).cloned().chain(hints::line(problem, &report)).collect(),
        received: ReceivedWord::of(problem),
        steps: timeline.as_ref().map(|timeline| Steps(timeline, printer)),
        ..Document::new(problem.task.name(), report.outcome.name(), Results(&report))
    };
    document.write(out, options.theme.ascii).map(|()| report.outcome)
}
