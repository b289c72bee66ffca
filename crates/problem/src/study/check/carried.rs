//! Whether a wrong answer follows correctly from the reader's own earlier ones.

use std::collections::HashMap;

use itertools::Itertools;

use super::key::{AnswerKey, Role};
use super::reading::{as_typed, readings};
use super::sheet::{Claim, claimed};
use crate::algebra::Element;
use crate::problem::code::Code;
use crate::scene::{Name, Quantity, Value};

/// The limit on how many levels of working are followed back.
const MAX_DEPTH: usize = 64;

/// The problem, recomputed from the reader's values.
struct Recomputation<'a> {
    key: AnswerKey<'a>,
    /// The reader's values and those recomputed from them. `None` marks a fact that keeps its true value.
    facts: HashMap<Name, Option<Value>>,
}

/// Whether a claim is what the `earlier` ones, which are wrong or rounded, lead to.
pub fn follows(key: &AnswerKey, earlier: &[Claim], claim: &Claim) -> bool {
    let theirs = key.report.quantities().filter_map(|of| Some((of, claimed(key, earlier, of)?)));
    let mut work = Recomputation { key: key.with_overrides(theirs.collect()), facts: HashMap::new() };
    for claim in earlier {
        work.note(claim);
    }
    let (role, name) = (claim.subject.role, claim.subject.origin.as_ref().map(|(_, fact)| fact.name));
    let (whole, problem) = (if let Role::Whole(quantity) = role { Some(quantity) } else { None }, work.key.problem);
    let values = [
        work.key.value(role, false),
        whole.and_then(|quantity| work.recompute_final(quantity)),
        name.and_then(|name| Some(work.key.timeline.find_typed(&name.typed())?.1.value)),
        name.or(whole.map(Quantity::fact)).and_then(|name| work.recompute(name, 0)),
    ];
    // The text is parsed again, so that a real number may be a rounded form of this value.
    let is_given = |value: &Value| {
        claim.readings.contains(value)
            || as_typed(problem, value, claim.text).is_some()
                && readings(problem, role, value, claim.text).is_ok_and(|read| read.contains(value))
    };
    values.iter().flatten().any(is_given) || work.follows_by_parts(claim) == Some(true)
}

impl Recomputation<'_> {
    /// The members of a claim that is a series, by name.
    fn series(&self, claim: &Claim) -> Option<Vec<(Name, Value)>> {
        let Role::Whole(quantity) = claim.subject.role else { return None };
        self.key.numbering(quantity).filter(|&(.., is_series)| is_series)?;
        (0..).zip(claim.given()?.members()?).map(|(i, value)| Some((self.key.part(quantity, i)?, value))).collect()
    }

    fn note(&mut self, claim: &Claim) {
        let of_result = if let Role::Whole(quantity) = claim.subject.role { Some(quantity.fact()) } else { None };
        let name = claim.subject.origin.as_ref().map(|(_, fact)| fact.name).or(of_result);
        let values = self.series(claim).into_iter().flatten().chain(name.zip(claim.given().cloned()));
        self.facts.extend(values.map(|(name, value)| (name, Some(value))));
    }

    /// Checks a list entry by entry. Euclid's lists are computed together, so an entry may depend on any earlier row.
    fn follows_by_parts(&mut self, claim: &Claim) -> Option<bool> {
        let (parts, truth) = (self.series(claim)?, claim.subject.truth.as_ref()?.members()?);
        self.note(claim);
        let follows = |(name, part): (Name, Value)| {
            self.key.timeline.find_typed(&name.typed()).is_some_and(|(_, fact)| fact.value == part)
                || self.recompute(name, 0) == Some(part)
        };
        Some(parts.len() == truth.len() && parts.into_iter().all(follows))
    }

    /// Evaluates a fact's working with the reader's values.
    fn recompute(&mut self, name: Name, depth: usize) -> Option<Value> {
        if depth >= MAX_DEPTH {
            return None;
        }
        let (_, fact) = self.key.timeline.find_typed(&name.typed())?;
        let value = fact.working?.evaluate_with(&mut |source| {
            if !self.facts.contains_key(&source) {
                self.facts.insert(source, None);
                let value = self.recompute(source, depth + 1);
                self.facts.insert(source, value);
            }
            self.facts[&source].clone()
        });
        value.filter(|value| depth == 0 || *value != fact.value)
    }

    /// Recomputes one of the final results, which follow directly from each other and have no working to evaluate.
    fn recompute_final(&self, quantity: Quantity) -> Option<Value> {
        use Quantity::*;
        let (key, plan) = (&self.key, &self.key.problem.plan);
        let a = plan.word.as_ref().map(|word| &word.alphabet).or(plan.block().map(|block| &block.symbols))?;
        let received = key.received().or(plan.block().map(|block| vec![Element::ZERO; block.code.n()]))?;
        let value =
            |of| key.overrides.get(&of).cloned().or_else(|| self.recompute_final(of)).or_else(|| key.result(of));
        let symbols = |of| Some(value(of)?.symbols()?.to_vec());
        let positions = || Some(value(Positions)?.numbers()?.into_iter().sorted());
        Some(a.of_word(match (quantity, plan.code.as_ref()?) {
            (Codeword, Code::Trellis(framing)) => framing.encode(&symbols(Message)?),
            (Codeword, Code::Turbo(named)) => named.code.encode(&symbols(Message)?),
            (_, Code::Trellis(_) | Code::Turbo(_)) => return None,
            // A wrong locator still has roots, even though the decode that continues from it fails and reports no
            // positions.
            (Positions, Code::Block(block, _)) if key.report.get(Positions).is_none() => {
                let (locator, checks) = (value(Locator)?.as_poly()?, block.code.checks()?);
                let is_root = |x: &Element| !x.is_zero() && locator.at(*x, checks.field()).is_zero();
                let roots = checks.inverse_locators().iter().positions(is_root).collect_vec();
                return Some(Value::list(block.positions(&roots)));
            }
            (Values, _) => {
                let (ours, error) = (key.report.symbols(Values).unwrap_or_default(), key.overrides.get(&Error));
                let at = |(i, position): (usize, usize)| {
                    let found = key.timeline.find_typed(&Error.fact().at(position).typed()).map(|(_, fact)| fact.value);
                    let given =
                        error.and_then(|error| error.symbols()?.get(position.checked_sub(key.base())?).copied());
                    given.or(found.map_or(ours.get(i).copied(), |found| found.element()))
                };
                positions()?.enumerate().map(at).collect::<Option<_>>()?
            }
            (Error, _) => {
                let values: HashMap<usize, Element> = positions()?.zip(symbols(Values)?).collect();
                (key.base()..).take(received.len()).map(|at| values.get(&at).copied().unwrap_or_default()).collect()
            }
            (Codeword, _) => a.field.sub_words(&received, &symbols(Error)?),
            (Message, Code::Block(block, _)) => {
                let codeword = symbols(Codeword).filter(|codeword| codeword.len() == received.len())?;
                block.layout.arrange(&block.code.message_of(&block.layout.arrange(&codeword)))
            }
            _ => return None,
        }))
    }
}
