//! Compares another decoder's lines with our own decodes, and looks for what its wrong frames share.

mod features;
mod line;
mod objects;
mod votes;

use std::collections::BTreeSet;
use std::io;

use features::FeatureCounts;
use itertools::Itertools;
use line::LogLine;
use rayon::prelude::*;
use votes::Votes;

use super::check::{self, Checked, Dialects, Grade};
use super::conventions::Changes;
use super::vectors::VectorGenerator;
use crate::problem::{InputError, Key, Keys, Problem, Read, Spec, Task, qr_format};
use crate::text::Text;

/// The lines that are read at once.
const BATCH: usize = 64;
/// A convention is tested on this many wrong frames, and on as many right ones.
const SAMPLE_FRAMES: usize = 4;

#[derive(Default)]
pub struct LogComparison {
    pub frames: usize,
    /// The number of those frames that came from an encoder.
    pub encoded: usize,
    /// The numbers of the lines that differ.
    pub wrong: Vec<usize>,
    pub first: Option<Difference>,
    /// The wrong frame with the fewest errors and erasures.
    pub simplest: Option<Difference>,
    /// How many frames first differ in each value.
    pub first_values: Vec<(String, usize)>,
    pub shared: Vec<String>,
    pub compared: BTreeSet<String>,
    /// The values that are right in another form, each with the first remark on that.
    pub forms: Vec<(String, Text)>,
    /// The field names that were not recognised.
    pub ignored: BTreeSet<String>,
}

#[derive(Clone)]
pub struct Difference {
    pub line: usize,
    pub problem: Problem,
    pub checked: Checked,
    damage: usize,
}

/// Marks a line, or returns `None` if it matches our output exactly. A known result that cannot be parsed is wrong.
fn marked(line: &LogLine, dialects: &Dialects) -> Option<Checked> {
    let mut checked = (!line.differing.is_empty()).then(|| check::marked(&line.problem, Some(dialects)))?;
    for mark in
        checked.marks.iter_mut().filter(|mark| mark.grade == Grade::Unread && line.report.named(&mark.name).is_some())
    {
        mark.grade = Grade::Wrong;
    }
    Some(checked)
}

/// Finds a change of convention under which all the sample lines would be right.
fn explanation(
    first: &Problem,
    keys: &Keys,
    generator: &VectorGenerator,
    samples: &[(usize, String)],
) -> Option<Changes> {
    let explains = |changes: &Changes| {
        let keys = changes.iter().fold(keys.clone(), |keys, change| keys.with(change.key(), change.text()));
        // Marking is slow, so a convention is given up at the first line that it does not fit.
        samples.iter().all(|(ordinal, json)| {
            let Ok(line) = LogLine::read(json.clone(), *ordinal, &keys, generator) else { return false };
            if line.compared.is_empty() || line.differing.iter().any(|name| name == "outcome") {
                return false;
            }
            let mut votes = Votes::default();
            votes.add([&line].into_iter());
            marked(&line, &votes.dialects()).is_none_or(|checked| checked.first_mistake().is_none())
        })
    };
    check::neighbours(first, 32 * generator.length()).into_par_iter().find_first(explains)
}

/// `name` is that of the file that the lines come from.
pub fn compare(keys: &Keys, log: impl io::BufRead, name: &str) -> Read<LogComparison> {
    let keys = Keys { answers: Vec::new(), ..keys.clone() }.without(&[
        Key::Received,
        Key::Message,
        Key::Errors,
        Key::Erasures,
        Key::RandomErasures,
    ]);
    let keys = qr_format::unmasked_by_default(Spec::parse(&keys)?).to_keys();
    let (generator, keys) = (VectorGenerator::new(&keys, true)?, keys.without(&[Key::RandomErrors]));
    // Remarks should spell a value as the lines do.
    let keys = if keys.get(Key::Elements).is_none() { keys.with(Key::Elements, "integer") } else { keys };
    let (mut whole, mut feature_counts, mut votes) =
        (LogComparison::default(), FeatureCounts::default(), Votes::default());
    let (mut first_values, mut samples) = (Vec::new(), [Vec::new(), Vec::new()]);
    for batch in &objects::objects(log).enumerate().chunks(BATCH) {
        let read = |(ordinal, (number, text)): (usize, (usize, io::Result<String>))| {
            let text = text.map_err(|error| InputError::new(format!("cannot be read: {error}")));
            let line = text.and_then(|text| LogLine::read(text, ordinal, &keys, &generator));
            line.map(|line| (number, line)).map_err(|error| error.found_at(Some(&format!("{name}:{number}"))))
        };
        let read: Vec<_> = batch.collect_vec().into_par_iter().map(read).collect();
        let lines: Vec<(usize, LogLine)> = read.into_iter().try_collect()?;
        votes.add(lines.iter().map(|(_, line)| line));
        let dialects = &votes.dialects();
        let marks: Vec<_> = lines.par_iter().map(|(_, line)| (marked(line, dialects), features::of(line))).collect();
        for ((number, line), (checked, (features, damage))) in lines.into_iter().zip(marks) {
            let mistake = checked.as_ref().and_then(Checked::first_mistake).map(|mark| mark.name.clone());
            whole.note(&line, checked.as_ref());
            feature_counts.add(features, mistake.is_some());
            let group: &mut Vec<(usize, String)> = &mut samples[usize::from(mistake.is_some())];
            if group.len() < SAMPLE_FRAMES && (damage > 0 || mistake.is_some()) {
                group.push((line.ordinal, line.json.clone()));
            }
            if let Some((checked, name)) = checked.zip(mistake) {
                whole.add(Difference { line: number, problem: line.problem, checked, damage });
                first_values.push(name);
            }
        }
    }
    if whole.compared.is_empty() {
        let found = whole.ignored.iter().map(|name| format!("`{name}`")).join(", ");
        let cause = if whole.frames == 0 {
            "it has no line with a JSON object".into()
        } else {
            format!(
                "its lines have no result such as codeword, outcome or syndromes{}{found}",
                if found.is_empty() { "" } else { ", but only " }
            )
        };
        return Err(InputError::new(format!(
            "there is nothing to compare in {name}: {}; `errata vectors` writes such lines",
            cause.trim()
        )));
    }
    if let Some(first) = &mut whole.first {
        let samples = samples.into_iter().rev().flatten().collect_vec();
        let explained =
            feature_counts.could_be_a_convention().then(|| explanation(&first.problem, &keys, &generator, &samples));
        first.checked.explained_by = explained.flatten();
        whole.shared = feature_counts.shared();
    }
    whole.first_values = first_values
        .into_iter()
        .counts()
        .into_iter()
        .sorted_by_key(|(name, count)| (std::cmp::Reverse(*count), name.clone()))
        .collect();
    Ok(whole)
}

impl LogComparison {
    /// Notes what a line holds, whether it is right or not.
    fn note(&mut self, line: &LogLine, checked: Option<&Checked>) {
        let marks = checked.iter().flat_map(|checked| &checked.marks);
        let unread =
            marks.clone().filter(|mark| mark.grade == Grade::Unread).map(|mark| mark.name.clone()).collect_vec();
        self.frames += 1;
        self.encoded += usize::from(line.problem.task == Task::Encode);
        self.compared.extend(line.compared.iter().filter(|name| !unread.contains(name)).cloned());
        self.ignored.extend(unread);
        self.ignored.retain(|name| !self.compared.contains(name));
        for mark in marks.filter(|mark| mark.grade == Grade::Right) {
            let is_new = self.forms.iter().all(|(name, _)| *name != mark.name);
            if is_new && let Some(remark) = &mark.remark {
                self.forms.push((mark.name.clone(), remark.clone()));
            }
        }
    }

    fn add(&mut self, difference: Difference) {
        self.wrong.push(difference.line);
        self.first.get_or_insert_with(|| difference.clone());
        if self.simplest.as_ref().is_none_or(|simplest| difference.damage < simplest.damage) {
            self.simplest = Some(difference);
        }
    }
}
