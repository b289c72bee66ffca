//! From keys to a problem that can be solved.
//!
//! [`input`] reads flags and files into [`Keys`], which are text. [`spec`] parses those into a [`Spec`], which is typed.
//! The other modules build from a `Spec` its code, its word and its decoder, and so a [`Plan`].

pub mod arrival;

mod bounds;
mod calculation;
pub mod chain;
pub mod code;
pub mod conventions;
pub mod decode;
pub mod decoders;
mod error;
pub mod families;
pub mod fields;

pub mod framing;

pub mod input;
pub mod kinds;
mod list_decoding;
pub mod remarks;
pub mod spec;
pub mod usage;
mod version_1;
pub mod written;

pub mod message_passing;
mod neighbours;
mod order;
pub mod plan;
pub mod pocsag;

mod qr;
pub mod qr_format;
pub mod question;
#[cfg(test)]
mod question_tests;

mod results;
mod shannon;
mod size;
pub mod soft;
mod soft_word;

pub mod transmission;

use std::sync::OnceLock;
use std::{fmt, mem};

pub use error::{InputError, Read};
pub use input::keys::Keys;
use plan::Plan;
pub use question::Choice;
use spec::options::Decision;
pub use spec::{Key, Setting, Spec, Task};

use crate::explain::inspect::Crossover;
use crate::notation::WordForm;
use crate::study::check::suppose;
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
    #[doc(hidden)]
    pub spec: Spec,
    #[doc(hidden)]
    pub task: Task,
    #[doc(hidden)]
    pub plan: Plan,
    #[doc(hidden)]
    pub letters: Letters,
    /// How the word was typed.
    form: OnceLock<WordForm>,
    /// What was assumed, and what was ignored.
    #[doc(hidden)]
    pub remarks: Vec<String>,
    /// The keys that had no effect.
    #[doc(hidden)]
    pub unused: Vec<String>,
}

/// The outcome and the results of a [`Problem`].
#[derive(Clone, Debug)]
pub struct Solution {
    #[doc(hidden)]
    pub report: Report,
    letters: Letters,
    remarks: Vec<String>,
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
        Problem::new(self.keys().try_with(key, value)?)
    }

    /// The text of a problem file that opens as this problem.
    pub fn to_toml(&self) -> String {
        self.keys().to_toml()
    }

    #[doc(hidden)]
    pub fn keys(&self) -> Keys {
        self.spec.to_keys()
    }

    /// Runs the same iterators as the stepper does, without keeping their steps.
    pub fn solve(&self) -> Solution {
        let report = self.report(Recorder::default());
        Solution { remarks: [&self.remarks[..], &report.remarks].concat(), report, letters: self.letters }
    }

    #[doc(hidden)]
    pub fn pose(spec: Spec) -> Read<Problem> {
        let spec = spec.resolved()?;
        chain::refuse_for_other_tasks(&spec)?;
        let task = spec.task();
        if task != Task::Capacity && matches!(spec.crossover, Some(Crossover::Number(0.0 | 1.0))) {
            return Err(spec.error(Key::Crossover, "expected a number above 0 and below 1"));
        }
        let mut plan = match task {
            Task::Decode if spec.is_of_family("words") => families::word_list::decode(&spec)?,
            Task::Inspect if spec.is_of_family("words") => families::word_list::inspect(&spec)?,
            Task::Decode if chain::is_chain(&spec) => chain::with_randomiser_check(&spec, chain::decode_chain(&spec)?),
            Task::Encode if chain::is_chain(&spec) => chain::encode_chain(&spec)?,
            Task::Decode => chain::with_randomiser_check(&spec, kinds::decode(&spec)?),
            Task::Encode => kinds::encode(&spec)?,
            Task::Inspect => kinds::inspect(&spec)?,
            Task::Field => calculation::field_table(&spec)?,
            Task::Gcd => calculation::gcd(&spec)?,
            Task::Factor => calculation::factor(&spec)?,
            Task::Dft => calculation::dft(&spec)?,
            Task::Lfsr => calculation::lfsr(&spec)?,
            Task::Hats => calculation::hats(&spec)?,
            Task::Bounds => bounds::plan(&spec)?,
            Task::Calc => calculation::notebook(&spec)?,
            Task::Capacity => shannon::capacity(&spec)?,
            Task::Threshold => shannon::threshold(&spec)?,
            Task::Qr => qr::plan(&spec)?,
            Task::Identify | Task::Simulate | Task::Scan => {
                return Err(spec.error(Key::Task, format!("{0} has no steps: run it as `errata {0}`", task.name())));
            }
        };
        plan.heading.extend(spec.standard().map(|preset| preset.standard.into()));
        let letters = spec.names.unwrap_or(Letters::NAMED[0].1).with_primitive(plan.alphabet.letter);
        let unused = usage::unused(&spec, plan.usage());
        let mut remarks = remarks::on_usage(&spec, plan.usage());
        remarks.extend(
            remarks::on_word(&spec, &plan).into_iter().chain(plan.remark.take()).chain(remarks::on_unused(&unused)),
        );
        let problem = Problem { spec: spec.current(), task, plan, letters, form: OnceLock::new(), remarks, unused };
        if task == Task::Decode && problem.spec.has(Key::Suppose) {
            suppose::applied(problem)
        } else {
            Ok(problem.with_convention_check())
        }
    }

    #[doc(hidden)]
    pub fn report(&self, mut out: Recorder) -> Report {
        // Only a timeline that is dropped cancels its script, and this recorder has none.
        let _ = (self.plan.script)(&mut out);
        mem::take(&mut out.report)
    }

    #[doc(hidden)]
    pub fn timeline(&self) -> Timeline {
        Timeline::complete(self.plan.script.clone())
    }

    /// The reader's title, made safe to show.
    #[doc(hidden)]
    pub fn title(&self) -> Option<String> {
        self.spec.title.as_ref().map(|title| sanitize_line(title.trim()))
    }

    #[doc(hidden)]
    pub fn notes(&self) -> Option<String> {
        self.spec.notes.as_ref().map(|notes| sanitize(notes.trim()))
    }

    /// The title, or else what the problem is about.
    #[doc(hidden)]
    pub fn name(&self) -> String {
        self.title().unwrap_or_else(|| format!("{}: {}", capitalised(self.task.name()), self.plan.heading[0]))
    }

    /// The same word under each other decoder that can take it, starting with the next.
    #[doc(hidden)]
    pub fn alternatives(&self) -> impl Iterator<Item = Problem> {
        let Plan { code, algorithm, is_soft, .. } = &self.plan;
        // The word may be soft only because this decoder needs it so.
        let spec = self.spec.clone().with_all(is_soft.then_some(Setting::Decision(Decision::Soft)));
        let rivals = algorithm.map(|own| match code {
            Some(code) => code.kind().rivals(own, *is_soft, &spec),
            None => own.rivals(false).map(|rival| spec.clone().with(rival)).collect(),
        });
        rivals.into_iter().flatten().filter_map(|rival| Problem::pose(rival).ok()).filter(|rival| !rival.plan.is_slow)
    }

    /// The decoder's name, or else the task's.
    #[doc(hidden)]
    pub fn method(&self) -> String {
        match (self.plan.algorithm, self.spec.traceback) {
            (Some(algorithm), Some(depth)) if algorithm.keys.contains(&Key::Traceback) => {
                format!("{}, deciding {depth} late", algorithm.title)
            }
            (Some(algorithm), _) => algorithm.title.into(),
            (None, _) => self.task.name().into(),
        }
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec.fmt(out)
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
