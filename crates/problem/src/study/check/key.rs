//! The answer key: one run of a problem, in which the true value of a name is looked up.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use super::dialects::Dialects;
use crate::algebra::{Element, Poly};
use crate::notation::nearest;
use crate::problem::code::Code;
use crate::problem::spec::vocabulary::normalised;
use crate::problem::{Key, Problem, Setting, Task};
use crate::scene::results::{Parts, Topic};
use crate::scene::{Fact, Index, Name, Quantity, Value};
use crate::text::lowered;
use crate::timeline::{Recorder, Report, Timeline};

#[derive(Clone)]
pub struct AnswerKey<'a> {
    pub problem: &'a Problem,
    pub timeline: Rc<Timeline>,
    pub report: Arc<Report>,
    /// Values that replace our results. The later stages continue from them.
    pub overrides: HashMap<Quantity, Value>,
    /// The dialects of the answers, where they are known and need not be guessed.
    pub dialects: Option<Dialects>,
    inspected: Rc<OnceCell<Option<Report>>>,
}

/// How a value relates to the results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    Whole(Quantity),
    /// One entry of a result, by its offset from the first. The offset may be out of range.
    Member(Quantity, i64),
    #[default]
    Other,
}

/// What an answer is about.
#[derive(Clone, Default)]
pub struct Subject {
    pub role: Role,
    /// The fact with this name, and the step that computes it.
    pub origin: Option<(usize, Fact)>,
    /// `None` if this run does not compute the value, although a longer or a successful one would.
    pub truth: Option<Value>,
}

/// Converts a name from its screen or LaTeX form to its typed form: `S_{2}`, `r_(-1)`, `\sigma(x)`, `ĉ`.
fn respelled(name: &str) -> String {
    let name = ["(x)", "(X)", "(z)", "(D)"].iter().fold(name.trim(), |name, of| name.trim_end_matches(of));
    let name = lowered(name.trim_start_matches('\\')).replace('ĉ', "c");
    match name.rsplit_once('_').map(|(key, index)| (key, index.trim_matches(['{', '(', ')', '}']))) {
        Some((key, index)) if index.parse::<i64>().is_ok() => format!("{key}{index}"),
        Some(("d", "free")) => Quantity::FreeDistance.name().into(),
        Some(("d", "min")) => Quantity::Distance.name().into(),
        _ => name,
    }
}

impl<'a> AnswerKey<'a> {
    pub fn new(problem: &'a Problem) -> AnswerKey<'a> {
        let timeline = Rc::new(Timeline::complete(problem.plan.script.clone()));
        AnswerKey {
            problem,
            report: timeline.wait(),
            timeline,
            overrides: HashMap::new(),
            dialects: None,
            inspected: Rc::default(),
        }
    }

    /// A copy of the answer key with some results replaced. A decoder is run again, so that later stages use the new
    /// values.
    pub fn with_overrides(&self, values: HashMap<Quantity, Value>) -> AnswerKey<'a> {
        let mut key = self.clone();
        let is_of_decode = values.keys().any(|quantity| quantity.declared().topic == Topic::Decoding);
        key.overrides.extend(values);
        if is_of_decode {
            let (script, overrides) = (self.problem.plan.script.clone(), key.overrides.clone());
            key.timeline = Rc::new(Timeline::complete(Arc::new(move |out: &mut Recorder| {
                out.overrides = overrides.clone();
                script(out)
            })));
            key.report = key.timeline.wait();
        }
        key
    }

    /// The number of a word's first position.
    pub fn base(&self) -> usize {
        let plan = &self.problem.plan;
        let of_key = || self.problem.spec.layout().base;
        plan.word.as_ref().map(|word| word.base).or(plan.block().map(|block| block.layout.base)).unwrap_or_else(of_key)
    }

    /// The received word as it was typed, with erasures read as 0, or the decisions that a soft one's signs make.
    pub fn received(&self) -> Option<Vec<Element>> {
        let Some(word) = &self.problem.plan.word else {
            let (f, codeword) =
                (&self.report.get(Quantity::Error)?.alphabet()?.field, self.report.symbols(Quantity::Codeword)?);
            return Some(f.add_words(codeword, self.report.symbols(Quantity::Error)?));
        };
        Some(word.transmission.received.iter().map(|symbol| symbol.unwrap_or_default()).collect())
    }

    /// A result. It may be one that the problem determines although this algorithm does not list it.
    pub fn result(&self, quantity: Quantity) -> Option<Value> {
        let inspected = || {
            let word = [Key::Received, Key::Syndromes, Key::Message, Key::Errors, Key::Erasures, Key::Algorithm];
            Some(
                Problem::pose(self.problem.spec.clone().without(&word).with(Setting::Task(Task::Inspect)))
                    .ok()?
                    .solve()
                    .report,
            )
        };
        self.overrides.get(&quantity).or(self.report.get(quantity)).cloned().or_else(|| match quantity {
            Quantity::Syndrome | Quantity::Remainder => {
                let block = self.problem.plan.block()?;
                let (a, word) = (block.plain(), block.layout.arrange(&self.received()?));
                let syndrome = block.code.parity_check().ok()?.apply(&word, &a.field);
                let remainder = block.code.as_cyclic().map(|_| a.of_poly(&Poly::new(&syndrome)));
                if quantity == Quantity::Syndrome { Some(a.of_word(syndrome)) } else { remainder }
            }
            _ if quantity.declared().topic != Topic::Code => None,
            _ => self.inspected.get_or_init(inspected).as_ref()?.get(quantity).cloned(),
        })
    }

    /// How a result's members are named: the base name, the first index, and whether the index is a subscript.
    pub fn numbering(&self, quantity: Quantity) -> Option<(Name, i64, bool)> {
        let plan = &self.problem.plan;
        let (key, first, is_series) = match (quantity.declared().parts, &plan.code) {
            (Parts::Series(key, first), _) => (key, first, true),
            (Parts::AtZeros(key), code) => {
                let block = if let Some(Code::Concatenated(code)) = code { Some(&code.outer) } else { plan.block() };
                (key, block.and_then(|block| Some(block.code.as_cyclic()?.zeros()?.first())).unwrap_or(0), true)
            }
            (Parts::AtSteps(key), Some(Code::Trellis(framing))) if framing.code().k() == 1 => (key, 0, false),
            (Parts::AtPositions(key), _) => (key, self.base() as i64, false),
            (Parts::AtBlocks(key), Some(Code::Concatenated(code))) => (key, code.outer.layout.base as i64, false),
            _ => return None,
        };
        Some((Name::of(key), first, is_series))
    }

    /// The name of one member of a result.
    pub fn part(&self, quantity: Quantity, place: usize) -> Option<Name> {
        let (family, first, is_series) = self.numbering(quantity)?;
        Some(if is_series { family.sub(first + place as i64) } else { family.at(first as usize + place) })
    }

    /// The result of which a name is a member, and its place there.
    fn membership(&self, key: &str, index: Index) -> Option<(Quantity, i64)> {
        self.report.quantities().find_map(|quantity| {
            let (family, first, is_series) = self.numbering(quantity)?;
            let number = match index {
                Index::Sub(number) if is_series => number,
                Index::At(number) if !is_series => number.try_into().ok()?,
                _ => return None,
            };
            (family.key == key).then_some((quantity, number.checked_sub(first)?))
        })
    }

    /// The value with this role. If `is_ours`, it comes from the run itself and the overrides are ignored.
    pub fn value(&self, role: Role, is_ours: bool) -> Option<Value> {
        let whole = |quantity| if is_ours { self.report.get(quantity).cloned() } else { self.result(quantity) };
        match role {
            Role::Whole(quantity) => whole(quantity),
            Role::Member(quantity, place) => whole(quantity)?.members()?.into_iter().nth(place.try_into().ok()?),
            Role::Other => None,
        }
    }

    fn subject(&self, role: Role) -> Subject {
        Subject { role, origin: None, truth: self.value(role, false) }
    }

    /// The subject for a fact. It has the role of the result or member with the same name, if their values also agree.
    pub fn subject_of(&self, (step, fact): (usize, Fact)) -> Subject {
        let whole = self.report.quantities().find(|quantity| quantity.fact() == fact.name).map(Role::Whole);
        let member = self.membership(fact.name.key, fact.name.index).map(|(of, place)| Role::Member(of, place));
        let role = whole.or(member).filter(|&role| self.value(role, true).is_none_or(|ours| ours == fact.value));
        let overrides = role.and_then(|role| self.value(role, false)).filter(|value| *value != fact.value);
        Subject {
            role: role.unwrap_or_default(),
            truth: overrides.or(Some(fact.value.clone())),
            origin: Some((step, fact)),
        }
    }

    /// What a name can mean, the likeliest first.
    pub fn subjects(&self, typed: &str) -> Vec<Subject> {
        use Quantity::{Remainder, Syndrome, Syndromes};
        let typed = respelled(typed);
        let typed = self.problem.letters.key_of(&typed).unwrap_or(&typed);
        let results = |quantity: Option<Quantity>| {
            // Books call each of these the syndrome.
            let meant = match quantity {
                Some(Syndrome) => vec![Syndrome, Remainder, Syndromes],
                Some(Syndromes) if self.report.get(Syndromes).is_none() => vec![Syndrome],
                other => Vec::from_iter(other),
            };
            let found = meant.into_iter().map(|quantity| self.subject(Role::Whole(quantity)));
            Some(found.filter(|subject| subject.truth.is_some()).collect_vec()).filter(|found| !found.is_empty())
        };
        let fact = |name: &str| {
            Some(vec![self.subject_of(self.timeline.find_typed(name).or_else(|| self.timeline.find_member(name))?)])
        };
        let member = |name: &str| {
            let (quantity, place) = Name::split(name).and_then(|(key, index)| self.membership(key, index))?;
            Some(vec![self.subject(Role::Member(quantity, place))])
        };
        let other_style = || {
            let name = match Name::split(typed)? {
                (key, Index::Sub(position)) => format!("{key}[{position}]"),
                (key, Index::At(subscript)) => format!("{key}{subscript}"),
                _ => return None,
            };
            fact(&name).or_else(|| member(&name))
        };
        let loosely = Quantity::named(&normalised(typed).replace('-', "_"));
        let of_code = |quantity: &Quantity| quantity.declared().topic == Topic::Code && quantity.fact().key == typed;
        let unreached = loosely
            .filter(|of| self.report.outcome == crate::Outcome::Failed && of.declared().topic == Topic::Decoding);
        let outcome = Subject { truth: Some(Value::Label(self.report.outcome.name())), ..Subject::default() };
        // `N` and `K` may be facts as well as other spellings of results.
        results(Quantity::named(typed))
            .or_else(|| fact(typed))
            .or_else(|| results(Quantity::all().find(of_code).or(loosely)))
            .or_else(|| member(typed))
            .or_else(other_style)
            .or_else(|| (normalised(typed) == "outcome").then(|| vec![outcome]))
            .unwrap_or_else(|| Vec::from_iter(unreached.map(|quantity| self.subject(Role::Whole(quantity)))))
    }

    /// The names that someone may have meant: by their letter, their spelling or their meaning.
    pub fn names_near(&self, typed: &str) -> Vec<String> {
        const STEPS_SEARCHED: usize = 200;
        let typed = respelled(typed);
        let stem = Name::split(&typed).map_or(&*typed, |(key, _)| key);
        let (letter, word) = (self.problem.letters.key_of(stem).unwrap_or(stem), stem.to_lowercase());
        let results = self.report.quantities();
        let by_letter = results.clone().filter(|quantity| quantity.fact().key.eq_ignore_ascii_case(letter));
        let by_meaning = results
            .clone()
            .filter(|of| word.len() > 3 && (of.declared().meaning.contains(&word) || word.ends_with(of.name())));
        let scenes = (0..self.timeline.len().min(STEPS_SEARCHED)).map(|step| self.timeline.scene(step));
        let typed_facts = scenes.flat_map(|scene| scene.facts).map(|fact| fact.name.typed()).collect_vec();
        let facts = typed_facts.iter().map(String::as_str);
        let of_results = by_letter.map(Quantity::name).chain(nearest(&word, results.map(Quantity::name)));
        let of_results = of_results.chain(by_meaning.map(Quantity::name)).map(String::from);
        let but_for_case = facts.clone().find(|fact| fact.eq_ignore_ascii_case(&typed)).map(String::from);
        let names = but_for_case.into_iter().chain(of_results).chain(nearest(&typed, facts).map(String::from));
        names.unique().take(3).collect()
    }
}
