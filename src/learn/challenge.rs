//! What a beat asks of the reader: a value, a choice, or a change that breaks something.

use super::beat::{Setting, problem};
use super::file::BeatFile;
use super::prediction::Prediction;
use crate::codes::random::SeededRng;
use crate::problem::Problem;
use crate::study::check::{self, Judgement};
use crate::text::Text;
use crate::timeline::Outcome;

const OUTCOMES: [Outcome; 5] =
    [Outcome::Clean, Outcome::Corrected, Outcome::Miscorrected, Outcome::Failed, Outcome::Doubtful];

pub enum Challenge {
    Predict(Box<Prediction>),
    Choose {
        choices: Vec<Choice>,
        right: usize,
    },
    /// The reader must change the problem until a condition holds. `broken` is one way to do that.
    Break {
        condition: Condition,
        broken: Box<Problem>,
    },
}

#[derive(Clone)]
pub struct Choice {
    pub text: Text,
    /// What is wrong with it, if the lesson says.
    pub reply: Text,
}

pub enum Condition {
    Outcome(Vec<Outcome>),
    Value { name: String, typed: String },
}

impl Challenge {
    pub(super) fn read(file: &BeatFile, setting: &Setting) -> Result<Option<Challenge>, String> {
        let typed = [&file.ask, &file.calculate, &file.number, &file.expect].into_iter().flatten().count();
        let is_numbered = !file.choices.is_empty() || file.answer.is_some();
        Ok(Some(match (typed, is_numbered, &file.right, &file.until) {
            (0, false, None, None) if file.then.is_empty() && file.wrong.is_empty() => return Ok(None),
            (0, false, None, None) => return Err("`then` and `wrong` come after a question, or `until`".into()),
            (1, false, None, None) => Challenge::Predict(Box::new(Prediction::read(file, setting)?)),
            (0, true, None, None) => in_order(file, setting)?,
            (0, false, Some(right), None) => shuffled(right, file, setting)?,
            (0, false, None, Some(until)) => break_challenge(file, until, setting.problem)?,
            _ => {
                return Err(
                    "a beat has only one of `ask`, `calculate`, `number`, `expect`, `right`, `choices` and `until`"
                        .into(),
                );
            }
        }))
    }

    /// The step that works out the answer, if one does.
    pub(super) fn step(&self) -> Option<usize> {
        if let Challenge::Predict(asked) = self { asked.step } else { None }
    }
}

fn in_order(file: &BeatFile, setting: &Setting) -> Result<Challenge, String> {
    let answer = file.answer.filter(|answer| file.choices.len() > 1 && (1..=file.choices.len()).contains(answer));
    let right = answer.ok_or("expected two or more `choices`, and in `answer` the number of one")? - 1;
    let choice = |text: &String| Ok(Choice { text: setting.words(text)?, reply: Text::default() });
    Ok(Challenge::Choose { choices: file.choices.iter().map(choice).collect::<Result<_, String>>()?, right })
}

/// The order depends only on the question's words, so a printed lesson is the same each time.
fn shuffled(right: &str, file: &BeatFile, setting: &Setting) -> Result<Challenge, String> {
    if file.wrong.is_empty() {
        return Err("`right` needs `wrong`, a list of choices with a reply to each".into());
    }
    let written = [(right, "")].into_iter().chain(file.wrong.iter().map(|(text, reply)| (&**text, &**reply)));
    let choice = |(text, reply)| Ok(Choice { text: setting.words(text)?, reply: setting.words(reply)? });
    let choices = written.map(choice).collect::<Result<Vec<_>, String>>()?;
    let order = shuffle(choices.len(), file.say.bytes().map(u64::from).sum());
    let right = order.iter().position(|&place| place == 0).unwrap_or(0);
    Ok(Challenge::Choose { choices: order.iter().map(|&place| choices[place].clone()).collect(), right })
}

/// The numbers below `count`, in a random order (Fisher and Yates).
pub fn shuffle(count: usize, seed: u64) -> Vec<usize> {
    let (mut order, mut rng) = (Vec::from_iter(0..count), SeededRng::new(seed));
    (1..count).for_each(|last| order.swap(last, rng.below(last + 1)));
    order
}

fn break_challenge(file: &BeatFile, until: &str, whole: &Problem) -> Result<Challenge, String> {
    let set = file.set.as_ref().ok_or("until: it needs `set`, a change of keys that does it")?;
    let (condition, broken) = (Condition::read(until)?, problem(whole.keys(), Some(set))?);
    match (condition.holds(whole), condition.holds(&broken)) {
        (true, _) => Err(format!("until: `{until}` is so before anything is changed")),
        (_, false) => Err(format!("set: that change does not bring about `{until}`")),
        _ => Ok(Challenge::Break { condition, broken: Box::new(broken) }),
    }
}

impl Condition {
    fn read(text: &str) -> Result<Condition, String> {
        if let Some((name, typed)) = text.split_once('=') {
            return Ok(Condition::Value { name: name.trim().into(), typed: typed.trim().into() });
        }
        let outcome = |name: &str| OUTCOMES.into_iter().find(|outcome| outcome.name() == name.trim());
        let expected = || format!("until: expected NAME = VALUE, or some of {}", OUTCOMES.map(Outcome::name).join("|"));
        text.split('|').map(outcome).collect::<Option<_>>().map(Condition::Outcome).ok_or_else(expected)
    }

    pub fn holds(&self, problem: &Problem) -> bool {
        match self {
            Condition::Outcome(outcomes) => outcomes.contains(&problem.solve().outcome()),
            Condition::Value { name, typed } => matches!(check::named(problem, name, typed), Ok(Judgement::Right(_))),
        }
    }
}
