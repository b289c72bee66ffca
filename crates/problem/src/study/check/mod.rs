//! Marks a reader's answers in the order in which they are computed, and finds the first mistake.
//!
//! Each answer passes through these modules in turn. `key` looks up its name, `sheet` parses its text, `ties` adopts
//! the reader's choice among equally near codewords, `judge` compares it with the true value, and `carried` checks
//! whether a wrong answer follows from an earlier one.

mod carried;
mod dialects;
mod forms;
mod judge;
mod key;
mod reading;
mod sheet;
mod slips;
pub mod suppose;
mod ties;

pub use dialects::{Dialect, Dialects};
use itertools::Itertools;
pub use judge::Judgement;
use judge::{Mismatch, first_difference, judge};
use key::Role;
pub use key::{AnswerKey, Subject};
use sheet::Claim;

use super::conventions::{self, Changes};
use crate::notation::ParseError;
use crate::problem::input::keys::Entry;
use crate::problem::spec::options::IndexBase;
use crate::problem::{InputError, Key, Keys, Problem, Setting, Task};
use crate::scene::results::Form;
use crate::scene::{Expr, Fact, Name, Quantity, Scene, Value};
use crate::text::ascii;
use crate::text::{Math, Text, listed};

/// The limits on the number of conventions that are tried, and on their total number of steps.
const MAX_TRIES: usize = 700;
const MAX_STEPS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Right,
    Wrong,
    /// Wrong, but it follows from an earlier wrong answer.
    Carried,
    Blank,
    /// Its name is unknown, or its text cannot be parsed as that kind of value.
    Unread,
}

#[derive(Clone)]
pub struct Mark {
    /// As the reader wrote it.
    pub name: String,
    pub grade: Grade,
    /// What there is to say beyond the grade.
    pub remark: Option<Text>,
    /// The classic slip that gives it, if there is one. The remark ends with this.
    pub slip: Option<Text>,
    /// The step that works out its first wrong part, and the working there.
    pub step: usize,
    pub fact: Option<Fact>,
}

#[derive(Clone)]
pub struct Checked {
    /// In the order of working, and then those that could not be judged.
    pub marks: Vec<Mark>,
    pub explained_by: Option<Changes>,
}

impl Grade {
    /// The word for it in the JSON.
    pub fn name(self) -> &'static str {
        ["right", "wrong", "carried", "blank", "unread"][self as usize]
    }
}

impl Checked {
    pub fn first_mistake(&self) -> Option<&Mark> {
        self.marks.iter().find(|mark| mark.grade == Grade::Wrong)
    }

    pub fn count(&self, grade: Grade) -> usize {
        self.marks.iter().filter(|mark| mark.grade == grade).count()
    }

    pub fn is_all_right(&self) -> bool {
        self.count(Grade::Right) == self.marks.len()
    }
}

/// The problem in a student's file, in which α may have become a capital.
pub fn posed(keys: Keys) -> Result<Problem, InputError> {
    // With no word to decode, the answers must be about the code itself, or about a message's codeword.
    let has_word =
        Key::MAKING_A_WORD.into_iter().chain([Key::Received, Key::Erasures]).any(|key| keys.get(key).is_some());
    if keys.get(Key::Task).is_none() && keys.get(Key::Code).or(keys.get(Key::Generator)).is_some() && !has_word {
        let task = if keys.get(Key::Message).is_some() { Task::Encode } else { Task::Inspect };
        return posed(keys.with(Key::Task, task.name()));
    }
    // Only Berlekamp–Massey has these results, so answering them selects that algorithm.
    let is_masseys =
        |entry: &Entry| [Quantity::Discrepancies, Quantity::Lengths].map(Quantity::name).contains(&&*entry.name);
    let by_massey =
        keys.get(Key::Algorithm).is_none() && keys.task() == Ok(Task::Decode) && keys.answers.iter().any(is_masseys);
    if let Some(Ok(problem)) = by_massey.then(|| Problem::new(keys.clone().with(Key::Algorithm, "berlekamp-massey"))) {
        return Ok(problem);
    }
    Problem::new(keys.clone()).or_else(|error| {
        let entry = error.key().and_then(|key| keys.entry(key));
        let mended = entry.and_then(|entry| Some(keys.clone().with(&entry.name, sheet::uncapitalised(&entry.text)?)));
        mended.and_then(|keys| posed(keys).ok()).ok_or(error)
    })
}

/// Marks the answers in a problem's keys.
pub fn check(problem: &Problem) -> Result<Checked, InputError> {
    if problem.spec.answers.is_empty() {
        let message = "there is nothing to check: the file has no [answers]; --stub writes an empty table to fill in";
        return Err(InputError::new(message));
    }
    let mut checked = marked(problem, None);
    if checked.first_mistake().is_some() {
        checked.explained_by = explanation(problem);
    }
    Ok(checked)
}

/// Marks the answers without searching for another convention. `dialects` is `None` if they must be guessed.
pub fn marked(problem: &Problem, dialects: Option<&Dialects>) -> Checked {
    let (key, mut claims) = read(problem, dialects, sheet::claims);
    // Finding each claim's step is most of the work, and nobody looks at the steps of another decoder's right frames.
    let is_placed =
        dialects.is_none() || claims.iter().any(|claim| !matches!(judge(&key, &claims, claim), Judgement::Right(_)));
    let place = |claim: &Claim| if is_placed { place_in_working(&key, claim) } else { Default::default() };
    claims.sort_by_cached_key(|claim| place(claim).0);
    // The wrong or rounded answers so far, from which a later answer may correctly follow.
    let mut inexact: Vec<Claim> = Vec::new();
    let mut marks: Vec<Mark> = Vec::new();
    for claim in &claims {
        let judgement = judge(&key, &claims, claim);
        let is_right = matches!(judgement, Judgement::Right(_));
        let slip = if let Judgement::Wrong { slip, .. } = &judgement { slip.clone() } else { None };
        let (grade, remark) =
            match (is_right, !is_right && !inexact.is_empty() && carried::follows(&key, &inexact, claim)) {
                (true, _) => (Grade::Right, remark(&key, claim, judgement)),
                (_, false) => (Grade::Wrong, remark(&key, claim, judgement)),
                _ if marks.iter().all(|mark| mark.grade == Grade::Right) => {
                    (Grade::Right, Some("it follows from your earlier answers as you rounded them.".into()))
                }
                _ => (Grade::Carried, Some("it follows from an earlier wrong answer.".into())),
            };
        let truth = claim.subject.truth.as_ref();
        match truth.and_then(|truth| reading::as_typed(problem, truth, claim.text).filter(|typed| typed != truth)) {
            Some(typed) => inexact.push(Claim { readings: vec![typed], ..claim.clone() }),
            None => inexact.extend((!is_right).then(|| claim.clone())),
        }
        let ((step, _), origin) = place(claim);
        let (step, fact) = origin.map_or((step, None), |(step, fact)| (step, Some(fact)));
        marks.push(Mark { name: claim.name.into(), grade, remark, slip, step, fact });
    }
    for entry in problem.spec.answers.iter().filter(|entry| claims.iter().all(|claim| claim.name != entry.name)) {
        let remark = (!entry.text.trim().is_empty()).then(|| Text::quoted(&sheet::parse_error(&key, entry)));
        let grade = if remark.is_some() { Grade::Unread } else { Grade::Blank };
        marks.push(Mark { name: entry.name.clone(), grade, remark, slip: None, step: 0, fact: None });
    }
    Checked { marks, explained_by: None }
}

/// For each answer, the dialects in which it is right. `None` stands for the answer as it is.
pub fn fitting_dialects(problem: &Problem) -> Vec<(String, Option<Dialect>)> {
    let key = AnswerKey::new(problem);
    let mut claims = sheet::plain_claims(&key);
    let plain = claims.clone();
    dialects::translate(&key, &mut claims);
    let translated = problem.spec.answers.iter().flat_map(|entry| dialects::readings(&key, &entry.name, &entry.text));
    let right =
        plain.into_iter().chain(translated).filter(|claim| matches!(judge(&key, &claims, claim), Judgement::Right(_)));
    right.map(|claim| (claim.name.into(), claim.dialect)).collect()
}

/// Parses the reader's answers. The answer key that is returned breaks any tie as the reader did.
fn read<'a>(
    problem: &'a Problem,
    dialects: Option<&Dialects>,
    claims: impl Fn(&AnswerKey<'a>) -> Vec<Claim<'a>>,
) -> (AnswerKey<'a>, Vec<Claim<'a>>) {
    let under = |key: AnswerKey<'a>| {
        let mut claims = claims(&key);
        sheet::align(&mut claims);
        (key, claims)
    };
    let mut key = AnswerKey::new(problem);
    key.dialects = dialects.cloned();
    let (key, claims) = under(key);
    ties::choice(&key, &claims).map(|choice| key.with_overrides(choice)).map_or((key, claims), under)
}

fn remark(key: &AnswerKey, claim: &Claim, judgement: Judgement) -> Option<Text> {
    let (mismatch, slip) = match judgement {
        Judgement::Right(how) => return how.map(|how| text!("in another form: {how}.")),
        Judgement::Wrong { mismatch, slip } => (mismatch, slip),
    };
    let difference = match (claim.subject.truth.as_ref().zip(claim.given()), mismatch) {
        (None, _) => "this value does not occur in the solution of this problem.".into(),
        (Some((truth, given)), _)
            if key.dialects.is_some() && claim.subject.role == Role::Whole(Quantity::Positions) =>
        {
            position_differences(key, claim, [truth, given].map(|positions| positions.numbers().unwrap_or_default()))
        }
        (Some((_, given)), _) if key.value(claim.subject.role, true).as_ref() == Some(given) => {
            "several codewords are tied, and this answer fits a different one from your other answers.".into()
        }
        (Some((truth, given)), None) => text!("you have ${}$, but it is ${}$.", given.brief(16), truth.brief(16)),
        (_, Some(Mismatch { what, given, expected })) => match (given, expected) {
            (None, expected) => text!("{what} is missing: it is {}.", expected.unwrap_or(Math::NOTHING)),
            (Some(given), Some(expected)) => text!("for {what} you have {given}, but it is {expected}."),
            (Some(given), None) => text!("for {what} you have {given}, but there is none."),
        },
    };
    Some(Text::joined([difference].into_iter().chain(slip), " "))
}

/// A decoder finds positions in any order, so they are compared as sets.
fn position_differences(key: &AnswerKey, claim: &Claim, [ours, theirs]: [Vec<usize>; 2]) -> Text {
    let last = key.received().map_or(0, |word| word.len() + 2 * key.base() - 1);
    let said = |(what, own, other): (&'static str, &Vec<usize>, &Vec<usize>)| {
        let strays = own.iter().copied().filter(|position| !other.contains(position)).sorted().collect_vec();
        let mirrored = claim
            .dialect
            .map(|_| text!(" ({} in your numbering)", listed(strays.iter().map(|at| last.saturating_sub(*at)))));
        (!strays.is_empty()).then(|| text!("{what} {}{}", listed(strays.clone()), mirrored.unwrap_or_default()))
    };
    let both =
        [("you missed an error at", &ours, &theirs), ("there is none at", &theirs, &ours)].into_iter().filter_map(said);
    Some(Text::joined(both, ", and ")).filter(|text| !text.is_empty()).unwrap_or("you have one of them twice".into())
        + "."
}

/// Locates an answer: its step and its order within that step, and the fact nearest to its first wrong entry.
fn place_in_working(key: &AnswerKey, claim: &Claim) -> ((usize, usize), Option<(usize, Fact)>) {
    let of_fact = |(step, fact): (usize, Fact)| {
        let rank = key.timeline.scene(step).facts.iter().take_while(|other| other.name != fact.name).count();
        ((step, rank), Some((step, fact)))
    };
    let end = ((key.timeline.len().saturating_sub(1), usize::MAX), None);
    let (Role::Whole(quantity), Some((truth, given))) =
        (claim.subject.role, claim.subject.truth.as_ref().zip(claim.given()))
    else {
        return claim.subject.origin.clone().map_or(end, of_fact);
    };
    // A result that the working does not list is a property of the code or the word, so it sorts first.
    let Some((rank, answer)) = key.report.answers.iter().find_position(|answer| answer.quantity == quantity) else {
        return ((0, 0), None);
    };
    let (declared, wrong) = (quantity.declared(), first_difference(truth, given));
    let find = |name: Name| key.timeline.find_typed(&name.typed());
    let member = wrong.unwrap_or(0);
    let part = key.part(quantity, member).and_then(find);
    if let (Some(part), Some(_), Some((.., true))) = (&part, wrong, key.numbering(quantity)) {
        return of_fact(part.clone());
    }
    let position = match (declared.form, truth.numbers().zip(given.numbers())) {
        (Form::Beside(positions), _) => key.report.numbers(positions).and_then(|all| all.get(member).copied()),
        (_, Some((ours, theirs))) => {
            ours.iter().chain(&theirs).filter(|at| ours.contains(at) != theirs.contains(at)).min().copied()
        }
        _ => Some(key.base() + member),
    };
    let error = Quantity::Error.fact();
    let finders = declared.found_by.zip(position).map(|(finder, at)| [Name::of(finder).at(at), error.at(at), error]);
    let origin = part.or_else(|| finders.into_iter().flatten().chain([quantity.fact()]).find_map(find));
    // A result comes after the facts of its step.
    ((answer.step, usize::MAX / 2 + rank), origin)
}

/// The other conventions to try on a problem that takes `steps` steps.
pub fn neighbours(problem: &Problem, steps: usize) -> Vec<Changes> {
    let mut axes = conventions::axes(problem, 0..8);
    axes.insert(
        1.min(axes.len()),
        conventions::others(problem.spec.index_base.unwrap_or(IndexBase::Zero), Setting::IndexBase),
    );
    // A long run is tried under fewer conventions, so that the answer still comes at once.
    conventions::combinations(&axes).into_iter().take((MAX_STEPS / steps.max(1)).clamp(4, MAX_TRIES)).collect()
}

/// The keys under which each of the answers would be right.
fn explanation(problem: &Problem) -> Option<Changes> {
    let (key, claims) = read(problem, None, sheet::claims);
    let all_right = |other: Problem| {
        let (key, theirs) = read(&other, None, sheet::claims);
        let is_right = |claim: &Claim| matches!(judge(&key, &theirs, claim), Judgement::Right(_));
        // A new dialect on top of a new convention would explain almost anything.
        let is_alike = |own: &Claim, other: &Claim| {
            other.name == own.name && other.dialect.is_none_or(|_| other.dialect == own.dialect)
        };
        claims.iter().all(|own| theirs.iter().any(|other| is_alike(own, other) && is_right(other)))
    };
    let explains = |changes: &Changes| conventions::changed(&problem.spec, changes).is_some_and(all_right);
    neighbours(problem, key.timeline.len()).into_iter().find(explains)
}

/// The problem's file, with an empty answer for each result.
pub fn stub(problem: &Problem) -> String {
    let line = |quantity: Quantity| format!("{} = \"\" # {}\n", quantity.name(), quantity.declared().meaning);
    format!(
        "{}\n# Fill these in, and delete any that you are not asked for. You can add values by their names on the \
         screen.\n[answers]\n{}",
        problem.spec.clone().without_answers().to_keys().to_toml(),
        problem.solve().report.quantities().map(line).join("")
    )
}

/// The facts of a step that are worth asking for: those that are worked out, and short enough to type.
pub fn questions(scene: &Scene) -> impl Iterator<Item = &Fact> {
    const LONGEST: usize = 100;
    let is_copy = |fact: &Fact| matches!(fact.working, Some(Expr::Known(..) | Expr::Unnamed(..) | Expr::Literal(_)));
    let is_short = |fact: &Fact| {
        !matches!(fact.value, Value::Matrix(..)) && fact.value.brief(LONGEST / 2).to_string().chars().count() <= LONGEST
    };
    scene.facts.iter().filter(move |fact| fact.is_derived() && !is_copy(fact) && is_short(fact))
}

/// While a field's table is being built, α⁶ is the question and cannot be its own answer.
fn unreduced(problem: &Problem, name: &str, text: &str) -> Option<Judgement> {
    let degree = problem.plan.alphabet.field.degree();
    let exponent =
        |rest: &str| rest.trim_start_matches(['{', '(']).split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    let is_high = ascii(text).split('^').skip(1).filter_map(exponent).any(|power: usize| power >= degree);
    let slip = text!("Use the modulus to write it with powers of $α$ below $α^{degree}$.");
    (problem.task == Task::Field && degree > 1 && name.starts_with("power") && is_high)
        .then_some(Judgement::Wrong { mismatch: None, slip: Some(slip) })
}

/// Judges the answer to one of those questions.
pub fn answer(problem: &Problem, step: usize, fact: &Fact, text: &str) -> Result<Judgement, ParseError> {
    let claim = |key: &AnswerKey| Claim::read(key, "", text, key.subject_of((step, fact.clone())));
    let (key, claims) = read(problem, None, |key| Vec::from_iter(claim(key)));
    let claim = claim(&key)?;
    Ok(unreduced(problem, fact.name.key, text).unwrap_or_else(|| judge(&key, &claims, &claim)))
}

/// Judges what is typed for any name that a sheet of answers could give.
pub fn named(problem: &Problem, name: &str, text: &str) -> Result<Judgement, ParseError> {
    let claim = |key: &AnswerKey| {
        let subject = key.subjects(name).into_iter().find(|subject| subject.truth.is_some());
        Claim::read(key, name, text, subject.unwrap_or_default())
    };
    let (key, claims) = read(problem, None, |key| Vec::from_iter(claim(key)));
    let claim = claim(&key)?;
    Ok(unreduced(problem, name, text).unwrap_or_else(|| judge(&key, &claims, &claim)))
}
