//! Marks a reader's answers in the order in which they are computed, and finds the first mistake.

use std::collections::HashMap;
use std::iter;
use std::sync::Arc;

use itertools::Itertools;

use super::conventions::{self, Changes};
use super::judge::{Judge, Judgement, members, ratio, same};
use super::{reading, slips};
use crate::algebra::Element;
use crate::explain::scene::{Fact, Name, Value};
use crate::explain::timeline::{Answer, Book, Report, Timeline};
use crate::notation::nearest;
use crate::problem::code::Code;
use crate::problem::keys::Entry;
use crate::problem::vocabulary::normalised;
use crate::problem::{InputError, Problem};

/// The results that list facts, with the facts' key and first subscript. The syndromes start where the zeros do.
const LISTS: [(&str, &str, i64); 8] = [
    ("syndromes", "S", 0),
    ("quotients", "q", 1),
    ("remainders", "r", 1),
    ("cofactors", "t", 1),
    ("discrepancies", "d", 1),
    ("lengths", "L", 1),
    ("spectrum", "V", 0),
    ("syndrome", "s", 0),
];

/// Results that a failed decode does not reach.
const OF_SUCCESS: [&str; 16] = [
    "locator",
    "evaluator",
    "spectrum",
    "monic_locator",
    "numerator",
    "message_polynomial",
    "shifts",
    "positions",
    "values",
    "error",
    "codeword",
    "message",
    "outer_positions",
    "outer_values",
    "outer_codeword",
    "outer_message",
];

/// The conventions that are tried, at most.
const MOST_TRIES: usize = 700;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    /// Wrong, but it follows from an earlier wrong answer.
    Carried,
}

#[derive(Clone)]
pub struct Mark {
    /// As the reader wrote it.
    pub name: String,
    pub verdict: Verdict,
    pub judgement: Judgement,
    /// The true value; none if the decode fails before it.
    pub expected: Option<Value>,
    pub given: Option<Value>,
    /// The step that makes it, or its first wrong part, and the working there.
    pub step: usize,
    pub fact: Option<Fact>,
    key: String,
    /// Its place among the facts and results of that step.
    rank: usize,
}

pub struct Checked {
    pub marks: Vec<Mark>,
    pub explained_by: Option<Changes>,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["right", "wrong", "carried"][self as usize]
    }
}

impl Checked {
    pub fn first_mistake(&self) -> Option<&Mark> {
        self.marks.iter().find(|mark| mark.verdict != Verdict::Right)
    }
}

/// One run of a problem, in which answers can be looked up.
struct Run<'a> {
    problem: &'a Problem,
    timeline: Timeline,
    report: Arc<Report>,
}

impl<'a> Run<'a> {
    fn new(problem: &'a Problem, supposed: HashMap<&'static str, Value>) -> Run<'a> {
        let script = problem.plan.script.clone();
        let timeline = Timeline::complete(Arc::new(move |book: &mut Book| {
            book.supposed = supposed.clone();
            script(book)
        }));
        Run { problem, report: timeline.wait(), timeline }
    }

    /// An answer's proper name and its true value.
    fn value(&self, name: &str) -> Option<(String, Value)> {
        let fact = name.trim().to_owned();
        let result = normalised(name).replace('-', "_");
        let of_result = || {
            if result == "outcome" {
                Some(Value::Label(self.report.outcome.name()))
            } else {
                self.report.get(&result).cloned()
            }
        };
        let of_fact = || {
            self.timeline
                .find_typed(&fact)
                .or_else(|| self.timeline.find_member(&fact))
                .map(|(_, found)| (fact.clone(), found.value))
        };
        // `N` and `K` may be facts as well as other spellings of results.
        let exact = (fact == result).then(of_result).flatten().map(|value| (result.clone(), value));
        exact.or_else(of_fact).or_else(|| Some((result.clone(), of_result()?)))
    }

    /// The names of the facts that a result lists.
    fn listed(&self, key: &str) -> Option<impl Iterator<Item = String> + use<>> {
        let &(_, letter, first) = LISTS.iter().find(|list| list.0 == key)?;
        let zeros = if let Some(Code::Block(block, _)) = &self.problem.plan.code {
            block.code.as_cyclic().and_then(|code| code.zeros())
        } else {
            None
        };
        Some(
            (zeros.filter(|_| letter == "S").map_or(first, |zeros| zeros.first())..)
                .map(move |i| Name::of(letter).sub(i).typed()),
        )
    }

    fn mark(&self, entry: &Entry, scale: Option<Element>) -> Result<Mark, InputError> {
        let unreached = Mark {
            name: entry.name.clone(),
            verdict: Verdict::Wrong,
            judgement: Judgement::Wrong { place: None, slip: None },
            expected: None,
            given: None,
            step: self.timeline.len() - 1,
            fact: None,
            key: entry.name.clone(),
            rank: usize::MAX,
        };
        let Some((key, expected)) = self.value(&entry.name) else {
            let family = Name::split(&entry.name)
                .filter(|(key, _)| LISTS.iter().any(|list| list.1 == *key && self.report.get(list.0).is_some()));
            if family.is_some()
                || self.report.reason.is_some() && OF_SUCCESS.contains(&&*normalised(&entry.name).replace('-', "_"))
            {
                return Ok(unreached);
            }
            let hint = nearest(&entry.name, self.report.answers.iter().map(|answer| answer.name))
                .map(|name| format!("; did you mean `{name}`?"))
                .unwrap_or_default();
            return Err(InputError::new(format!("this problem has no result or value called `{}`{hint}", entry.name))
                .found_at(entry.origin.as_deref()));
        };
        let readings = reading::readings(self.problem, &expected, &entry.text);
        let readings = readings.map_err(|mistake| {
            InputError::pointing(&entry.text, mistake)
                .of_key(&format!("answers.{}", entry.name))
                .found_at(entry.origin.as_deref())
        })?;
        let (given, judgement) =
            Judge { problem: self.problem, report: &self.report, scale }.best(&key, &expected, &readings);
        let wrong_part = self
            .listed(&key)
            .and_then(|names| {
                names.zip(members(&expected)?.into_iter().zip(members(&given)?)).find(|(_, (a, b))| a != b)
            })
            .map(|(name, _)| name);
        let made = wrong_part.iter().chain([&key]).find_map(|name| self.timeline.find_typed(name));
        let result = self.report.answers.iter().find_position(|answer| answer.name == key);
        let (step, rank) = match (&made, result) {
            (Some((step, fact)), _) if wrong_part.is_some() || result.is_none() => {
                (*step, self.timeline.scene(*step).facts.iter().position(|other| other.name == fact.name).unwrap_or(0))
            }
            (_, Some((order, answer))) => (answer.step, 1000 + order),
            _ => (unreached.step, usize::MAX),
        };
        let verdict = if matches!(judgement, Judgement::Right(_)) { Verdict::Right } else { Verdict::Wrong };
        let fact = made.or_else(|| self.working_of(&key, &expected, &given));
        Ok(Mark {
            verdict,
            judgement,
            expected: Some(expected),
            given: Some(given),
            fact: fact.map(|(_, fact)| fact),
            step,
            rank,
            key,
            ..unreached
        })
    }

    /// For a result that is no fact itself, the fact nearest to its first wrong part.
    fn working_of(&self, key: &str, expected: &Value, given: &Value) -> Option<(usize, Fact)> {
        let base = self.problem.plan.word.as_ref().map_or(0, |word| word.base);
        let wrong = members(expected)?.iter().zip(&members(given)?).position(|(a, b)| a != b).unwrap_or(0);
        let position = |i: usize| slips::numbers(self.report.get("positions")?)?.get(i).copied();
        let names = match key {
            "positions" => vec![format!("trial[{}]", position(wrong)?)],
            "values" => vec![format!("e[{}]", position(wrong)?)],
            "error" => vec![format!("e[{}]", wrong + base), format!("trial[{}]", wrong + base), "e".into()],
            "codeword" => vec![format!("c[{}]", wrong + base), "c".into()],
            "message" => vec![format!("u[{wrong}]"), "m".into()],
            "powers" => vec![format!("power{wrong}")],
            "traces" => vec![format!("trace{wrong}")],
            _ => Vec::new(),
        };
        names.iter().find_map(|name| self.timeline.find_typed(name))
    }

    fn marks(&self) -> Result<Vec<Mark>, InputError> {
        let answers = || self.problem.keys.answers.iter().filter(|entry| !entry.text.trim().is_empty());
        let locator =
            answers().find(|entry| normalised(&entry.name) == "locator").and_then(|entry| self.mark(entry, None).ok());
        let scale = locator.and_then(|mark| {
            ratio(&mark.given?.as_poly()?, &mark.expected?.as_poly()?, &self.problem.plan.alphabet.field)
        });
        Ok(answers()
            .map(|entry| self.mark(entry, scale))
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .sorted_by_key(|mark| (mark.step, mark.rank))
            .collect())
    }

    /// The reader's values by fact, lists taken apart.
    fn by_fact(&self, marks: &[Mark]) -> HashMap<String, Value> {
        let given = marks
            .iter()
            .filter(|mark| mark.verdict != Verdict::Right)
            .filter_map(|mark| Some((mark, mark.given.as_ref()?)));
        let parts = |(mark, given): (&Mark, &Value)| {
            self.listed(&mark.key)
                .into_iter()
                .flatten()
                .zip(members(given).unwrap_or_default())
                .chain([(mark.key.clone(), given.clone())])
                .collect_vec()
        };
        given.flat_map(parts).collect()
    }

    /// What a fact comes to when it is worked from the reader's values.
    fn reworked(
        &self,
        name: &str,
        theirs: &HashMap<String, Value>,
        known: &mut HashMap<String, Option<Value>>,
        depth: usize,
    ) -> Option<Value> {
        const DEEPEST: usize = 64;
        let working = self.timeline.find_typed(name).filter(|_| depth < DEEPEST)?.1.working?;
        working.evaluate_with(&mut |source| {
            let source = source.typed();
            if !theirs.contains_key(&source) && !known.contains_key(&source) {
                known.insert(source.clone(), None);
                let value = self
                    .reworked(&source, theirs, known, depth + 1)
                    .filter(|value| self.timeline.find_typed(&source).is_some_and(|(_, fact)| fact.value != *value));
                known.insert(source.clone(), value);
            }
            theirs.get(&source).cloned().or_else(|| known[&source].clone())
        })
    }

    /// The last results, which follow from one another and not through facts.
    fn concluded(&self, key: &str, theirs: &HashMap<String, Value>) -> Option<Value> {
        let (Some(code), Some(word)) = (&self.problem.plan.code, &self.problem.plan.word) else { return None };
        let value = |key: &str| {
            theirs.get(key).cloned().or_else(|| self.concluded(key, theirs)).or_else(|| self.report.get(key).cloned())
        };
        let symbols = |key: &str| if let Value::Word(_, symbols) = value(key)? { Some(symbols.to_vec()) } else { None };
        let received: Vec<Element> =
            word.transmission.received.iter().map(|symbol| symbol.unwrap_or_default()).collect();
        Some(
            word.alphabet.of_word(match (key, code) {
                ("codeword", Code::Trellis(framing)) => framing.encode(&symbols("message")?),
                (_, Code::Trellis(_)) => return None,
                ("values", _) => slips::numbers(&value("positions")?)?
                    .iter()
                    .zip(symbols_or_zero(self.report.get("values")?))
                    .map(|(position, own)| {
                        theirs
                            .get(&format!("e[{position}]"))
                            .and_then(Value::as_poly)
                            .map_or(own, |given| given.coefficient(0))
                    })
                    .collect(),
                ("error", _) => {
                    let values: HashMap<usize, Element> =
                        slips::numbers(&value("positions")?)?.into_iter().zip(symbols("values")?).collect();
                    (0..received.len())
                        .map(|place| values.get(&(place + word.base)).copied().unwrap_or_default())
                        .collect()
                }
                ("codeword", _) => word.alphabet.field.sub_words(&received, &symbols("error")?),
                ("message", Code::Block(block, _)) => block.layout.arrange(&block.code.message_of(
                    &block.layout.arrange(&symbols("codeword").filter(|word| word.len() == received.len())?),
                )),
                _ => return None,
            }),
        )
    }

    /// Whether a wrong answer is what the earlier answers lead to.
    fn is_carried(&self, earlier: &[Mark], mark: &Mark) -> bool {
        let (theirs, Some(given)) = (self.by_fact(earlier), &mark.given) else { return false };
        let supposed = |answer: &Answer| {
            let parts = self.listed(answer.name).zip(answer.value.alphabet()).and_then(|(names, a)| {
                let each = names
                    .zip(members(&answer.value)?)
                    .map(|(name, own)| Some(theirs.get(&name).unwrap_or(&own).as_poly()?.coefficient(0)));
                Some(a.of_word(each.collect::<Option<Vec<_>>>()?))
            });
            Some((answer.name, theirs.get(answer.name).cloned().or(parts).filter(|value| *value != answer.value)?))
        };
        let run = Run::new(self.problem, self.report.answers.iter().filter_map(supposed).collect());
        let follows = |name: &str, given: &Value, theirs: &HashMap<String, Value>| {
            run.value(name).is_some_and(|(_, value)| same(given, &value))
                || run.reworked(name, theirs, &mut HashMap::new(), 0).as_ref() == Some(given)
        };
        // Euclid's lists are worked side by side, so the parts of each may rest on any of the reader's earlier rows.
        let by_parts =
            self.listed(&mark.key)
                .zip(members(given).filter(|parts| {
                    Some(parts.len()) == mark.expected.as_ref().and_then(members).map(|all| all.len())
                }));
        let with_own = self.by_fact(&[earlier, std::slice::from_ref(mark)].concat());
        follows(&mark.key, given, &theirs)
            || run.concluded(&mark.key, &theirs).as_ref() == Some(given)
            || by_parts
                .is_some_and(|(names, parts)| names.zip(parts).all(|(name, part)| follows(&name, &part, &with_own)))
    }
}

fn symbols_or_zero(word: &Value) -> impl Iterator<Item = Element> + use<> {
    let symbols = if let Value::Word(_, symbols) = word { symbols.to_vec() } else { Vec::new() };
    symbols.into_iter().chain(iter::repeat(Element::ZERO))
}

pub fn check(problem: &Problem) -> Result<Checked, InputError> {
    let run = Run::new(problem, HashMap::new());
    let mut marks = run.marks()?;
    if marks.is_empty() {
        return Err(InputError::new(
            "there is nothing to check: the file has no [answers]; --stub writes an empty table to fill in",
        ));
    }
    let Some(first) = marks.iter().position(|mark| mark.verdict == Verdict::Wrong) else {
        return Ok(Checked { marks, explained_by: None });
    };
    for i in first + 1..marks.len() {
        if marks[i].verdict == Verdict::Wrong && run.is_carried(&marks[..i], &marks[i]) {
            marks[i].verdict = Verdict::Carried;
        }
    }
    // A long run is tried under fewer conventions, so that the answer still comes at once.
    let tries = MOST_TRIES.min(2_000_000 / run.timeline.len().max(1)).max(4);
    Ok(Checked { marks, explained_by: explanation(problem, tries) })
}

fn explanation(problem: &Problem, tries: usize) -> Option<Changes> {
    let mut axes = conventions::axes(problem, 0..8);
    axes.insert(1.min(axes.len()), conventions::toggled(&problem.keys, "index-base", ["0", "1"]));
    let explains = |changes: &Changes| {
        let all_right = |other: Problem| {
            Run::new(&other, HashMap::new())
                .marks()
                .is_ok_and(|marks| marks.iter().all(|mark| mark.verdict == Verdict::Right))
        };
        conventions::changed(&problem.keys, changes).is_some_and(all_right)
    };
    conventions::combinations(&axes).into_iter().take(tries).find(explains)
}

/// The problem's file, with an empty answer for each result.
pub fn stub(problem: &Problem) -> String {
    let mut keys = problem.keys.clone();
    keys.answers = problem.solve().result_names().map(|name| Entry::new(name, "")).collect();
    keys.to_toml() + "# Fill in any of these, or add values by their names on the screen, such as S2 or q1.\n"
}
