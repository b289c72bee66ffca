//! Keys, presets and examples, checked and made into a problem.

pub mod arrival;
pub mod attached;
mod bounds;
mod calculation;
pub mod chain;
pub mod code;
pub mod conventions;
pub mod decode;
pub mod decoders;
mod error;
pub mod families;
mod fields;
pub mod file;
pub mod framing;
pub mod inputs;
pub mod keys;
pub mod kinds;
mod lists;
mod mending;
mod name;
mod neighbours;
mod order;
pub mod pager;
mod passing;
pub mod plan;

pub mod presets;
mod qr;
pub mod qr_format;
pub mod question;
#[cfg(test)]
mod question_tests;
pub mod raw;
mod results;
mod size;
mod soft;
mod soft_word;
pub mod source;
pub mod text_file;
pub mod transmission;
pub mod vocabulary;

use std::{fmt, mem};

pub use error::InputError;
pub use keys::Keys;
use plan::Plan;
pub use question::Choice;
use source::{Notes, Source};
pub use vocabulary::Task;

use crate::notation::Form;
use crate::text::{Letters, Printer, capitalised, sanitize, sanitize_line};
use crate::timeline::{Outcome, Recorder, Report, Timeline};

/// A task with its keys, checked and ready to solve. The keys are those of the command line and of problem files.
///
/// ```
/// use errata_problem::{Outcome, Problem};
///
/// let problem = Problem::from_keys([("code", "rs(7,3)"), ("received", "a^3 1 a a^2 a^3 a 1")])?;
/// let solution = problem.solve();
/// assert_eq!(solution.outcome(), Outcome::Corrected);
/// assert_eq!(solution.result_json("positions").unwrap(), "[2,3]");
/// # Ok::<(), errata_problem::InputError>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    pub keys: Keys,
    pub task: Task,
    pub plan: Plan,
    pub letters: Letters,
    /// How the word was typed.
    form: Form,
    /// What was assumed, and what was ignored.
    pub remarks: Vec<String>,
    /// The keys that had no effect.
    pub unused: Vec<String>,
}

/// The outcome and the results of a [`Problem`].
#[derive(Clone, Debug)]
pub struct Solution {
    pub report: Report,
    letters: Letters,
    remarks: Vec<String>,
}

impl Keys {
    pub fn task(&self) -> Result<Task, InputError> {
        Ok(self.choice("task", &Task::NAMED)?.unwrap_or(Task::Decode))
    }
}

impl Problem {
    /// The problem that some keys and their values describe.
    pub fn from_keys<'a>(keys: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Problem, InputError> {
        Problem::new(Keys::from_pairs(keys)?)
    }

    /// The problem in the text of a problem file. No `@FILE` is read.
    pub fn from_toml(text: &str) -> Result<Problem, InputError> {
        Problem::new(Keys::from_toml(text, "problem")?)
    }

    /// The same problem with one key changed, or removed if the value is empty.
    pub fn with(&self, key: &str, value: &str) -> Result<Problem, InputError> {
        Problem::new(self.keys.clone().try_with(key, value)?)
    }

    /// The text of a problem file that opens as this problem.
    pub fn to_toml(&self) -> String {
        self.keys.to_toml()
    }

    /// Runs the same iterators as the stepper does, without keeping their steps.
    pub fn solve(&self) -> Solution {
        let report = self.report(Recorder::default());
        Solution { remarks: [&self.remarks[..], &report.remarks].concat(), report, letters: self.letters }
    }

    pub fn new(keys: Keys) -> Result<Problem, InputError> {
        keys.with_text_or_bytes(Problem::as_typed).map_err(|error| {
            match error.key().and_then(|key| keys.entry(key)?.advice_on_type()) {
                Some(advice) if !["input-type", "errata scan"].iter().any(|way| error.message().contains(way)) => {
                    error.followed_by(&advice)
                }
                _ => error,
            }
        })
    }

    /// The problem of a lesson, whose author cannot be asked. Keys of version 1 keep the meaning that they had.
    pub fn with_first_choices(mut keys: Keys) -> Result<Problem, InputError> {
        // Each answer settles one key, and no problem has questions about many.
        for _ in 0..keys.entries.len() {
            match Problem::new(keys.clone()) {
                Err(error) if error.is_question() && keys.iter().any(|entry| entry.is_version_1) => {
                    keys = error.choices()[0].applied_to(keys);
                }
                settled => return settled,
            }
        }
        Problem::new(keys)
    }

    fn as_typed(keys: Keys) -> Result<Problem, InputError> {
        let (task, notes) = (keys.task()?, Notes::default());
        let spelled_out = chain::spelled_out(&keys, task)?;
        let source = Source::new(&spelled_out, "", &notes)?;
        let mut plan = match task {
            Task::Decode if source.is_chain() => source.decode_chain().map(|plan| source.minding_randomiser(plan)),
            Task::Encode if source.is_chain() => source.encode_chain(),
            Task::Decode => source.decode().map(|plan| source.minding_randomiser(plan)),
            Task::Encode => source.encode(),
            Task::Inspect => source.inspect(),
            Task::Field => source.field_table(),
            Task::Gcd => source.gcd(),
            Task::Factor => source.factor(),
            Task::Dft => source.dft(),
            Task::Lfsr => source.lfsr(),
            Task::Hats => source.hats(),
            Task::Bounds => source.bounds(),
            Task::Qr => source.qr(),
            Task::Identify | Task::Simulate | Task::Scan => {
                Err(source.error("task", format!("{0} has no steps: run it as `errata {0}`", task.name())))
            }
        }?;
        spelled_out.refuse_untyped(&plan)?;
        plan.heading.extend(source.preset.as_ref().map(|expanded| expanded.preset.standard.into()));
        let letters = source.letters()?.with_primitive(plan.alphabet.letter);
        let remarks = notes.remarks(&keys);
        Ok(Problem {
            task,
            plan,
            letters,
            form: notes.form(),
            remarks,
            unused: notes.unused(&keys),
            keys: keys.current(),
        }
        .minding_neighbours())
    }

    pub fn report(&self, mut out: Recorder) -> Report {
        // Only a timeline that is dropped cancels its script, and this recorder has none.
        let _ = (self.plan.script)(&mut out);
        mem::take(&mut out.report)
    }

    pub fn timeline(&self) -> Timeline {
        Timeline::complete(self.plan.script.clone())
    }

    /// The reader's title, made safe to show.
    pub fn title(&self) -> Option<String> {
        self.keys.get("title").map(|title| sanitize_line(title.trim()))
    }

    pub fn notes(&self) -> Option<String> {
        self.keys.get("notes").map(|notes| sanitize(notes.trim()))
    }

    /// The title, or else what the problem is about.
    pub fn name(&self) -> String {
        self.title().unwrap_or_else(|| format!("{}: {}", capitalised(self.task.name()), self.plan.heading[0]))
    }

    /// The same word under each other decoder that can take it, starting with the next.
    pub fn alternatives(&self) -> impl Iterator<Item = Problem> {
        let Plan { code, algorithm, is_soft, .. } = &self.plan;
        let changes = algorithm.map(|own| match code {
            Some(code) => code.kind().rivals(own, *is_soft, &self.keys),
            None => own.rivals(false).map(|name| ("algorithm", name.into())).collect(),
        });
        // The word may be soft only because this decoder needs it so.
        let keys = if *is_soft { self.keys.clone().with("decision", "soft") } else { self.keys.clone() };
        let changed = move |(key, value)| Problem::new(keys.clone().with(key, value)).ok();
        changes.into_iter().flatten().filter_map(changed).filter(|rival| !rival.plan.is_slow)
    }

    /// The decoder's name, or else the task's.
    pub fn method(&self) -> String {
        let Some(algorithm) = self.plan.algorithm else { return self.task.name().into() };
        let depth = self.keys.get("traceback").filter(|_| algorithm.keys.contains(&"traceback"));
        depth.map_or(algorithm.title.into(), |depth| {
            format!("{}, deciding {} late", algorithm.title, sanitize_line(depth))
        })
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.keys.command_line())
    }
}

impl Solution {
    /// How it ended.
    pub fn outcome(&self) -> Outcome {
        self.report.outcome
    }

    /// Why the decoder failed, or why its result is doubtful.
    pub fn reason(&self) -> Option<String> {
        self.report.reason.as_ref().map(|reason| Printer { ascii: false, letters: self.letters }.text(reason))
    }

    /// What was assumed where the keys are silent, and which keys had no effect.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The names of the results, in the order in which they were computed.
    pub fn result_names(&self) -> impl Iterator<Item = &str> {
        self.report.answers.iter().map(|answer| answer.quantity.name())
    }

    /// One result, as it stands in the output of `--format json`.
    pub fn result_json(&self, name: &str) -> Option<String> {
        serde_json::to_string(self.report.named(name)?).ok()
    }
}
