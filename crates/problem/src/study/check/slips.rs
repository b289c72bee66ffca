//! Recognises common mistakes. A mistake is named only if making it gives exactly the reader's value.

use itertools::Itertools;

use super::dialects::Dialect;
use super::forms::ratio;
use super::key::{AnswerKey, Role};
use super::sheet::Claim;
use crate::algebra::{Element, Poly};
use crate::codes::Checks;
use crate::engine::Euclid;
use crate::model::Block;
use crate::scene::results::Kind;
use crate::scene::{Name, Op, Quantity, Value};
use crate::text::Text;
use crate::timeline::Report;

const DERIVATIVE: Name = Name::of("derivative");

const SIGN: &str = "Your answer is off by a minus sign. In odd characteristic, subtracting is not the same as adding.";
const UNINVERTED: &str =
    "These positions come from the roots themselves. A root is the inverse of a locator, so invert it first.";
const FORNEY_FACTOR: &str = "Forney's formula has the factor $X^(1-b)$, which is 1 only when the first root $b$ is 1.";
const EVEN_TERM: &str = "The derivative of $cx^i$ is $i·cx^(i-1)$ with $i$ taken modulo $p$, so in characteristic 2 \
                         the even terms drop out.";
const TURNED: &str = "These are the right entries in the opposite order.";
const FROM_THE_END: &str = "That is right if positions are counted from the other end of the word.";
const LOGARITHM: &str = "That is the logarithm of the right value. A plain number is read as the element \
    with those bits.";
const EARLY: &str = "You stopped Euclid's algorithm one row early. Continue until the remainder's degree is \
    below the bound.";
const LATE: &str = "You stopped Euclid's algorithm one row late. Stop at the first remainder whose degree is \
    below the bound.";

/// The slip that gives one reading of a claim.
pub fn named(key: &AnswerKey, claims: &[Claim], claim: &Claim, given: &Value) -> Option<Text> {
    let truth = claim.subject.truth.as_ref();
    let turned = truth.and_then(Value::symbols).zip(given.symbols()).is_some_and(|(a, b)| a.iter().rev().eq(b));
    let is_logarithm = claim.dialect.is_none()
        && truth.is_some()
        && Dialect::Logarithms.read(key, &claim.subject, claim.text).as_ref() == truth;
    let general =
        [(is_logarithm, LOGARITHM), (truth.and_then(negated).as_ref() == Some(given), SIGN), (turned, TURNED)];
    let general = general.into_iter().find(|slip| slip.0).map(|slip| slip.1);
    let (slip, mirrored) = (
        renumbered(key, claims, claim, given).or_else(|| classic(key, claim, given).map(Into::into)),
        mirrored(key, claim, given),
    );
    match (slip, mirrored) {
        (Some(slip), Some(_)) => Some(slip + " They would also be right if counted from the other end of the word."),
        (slip, mirrored) => slip.or(mirrored.or(general).map(Into::into)),
    }
}

/// Whether positions are those that a slip gives: from the other base, or of the roots themselves.
pub fn of_positions(key: &AnswerKey, claim: &Claim, given: &Value) -> bool {
    renumbered(key, &[], claim, given).is_some() || classic(key, claim, given).is_some()
}

fn classic(key: &AnswerKey, claim: &Claim, given: &Value) -> Option<&'static str> {
    let block = key.problem.plan.block()?;
    KeyEquationDecode { block, report: &key.report, checks: block.code.checks()? }.slip(claim, given)
}

/// The reader's positions and ours, sorted, if the claim is about positions.
fn positions(claim: &Claim, given: &Value) -> Option<[Vec<usize>; 2]> {
    let is_positions =
        matches!(claim.subject.role, Role::Whole(of) if of.declared().kind == Kind::List(&Kind::Position));
    if !is_positions {
        return None;
    }
    let sorted = |value: &Value| Some(value.numbers()?.into_iter().sorted().collect());
    Some([sorted(given)?, sorted(claim.subject.truth.as_ref()?)?])
}

/// Recognises positions or list members that would be right if they were numbered from 1 instead of 0, or the reverse.
fn renumbered(key: &AnswerKey, claims: &[Claim], claim: &Claim, given: &Value) -> Option<Text> {
    let Role::Member(list, _) = claim.subject.role else {
        let ([given, truth], base) = (positions(claim, given)?, key.base());
        let is_shifted = given.iter().map(|position| position + base).eq(truth.iter().map(|own| own + 1 - base));
        let text = format!("That is right if positions are counted from {}, but here they start at {base}.", 1 - base);
        return is_shifted.then_some(text.into());
    };
    // Only a file of answers numbers the members itself. A question on the screen says which one it means.
    let (_, first, _) = key.numbering(list).filter(|_| !key.problem.spec.answers.is_empty())?;
    let fits = |other: i64, claim: &Claim| match claim.subject.role {
        Role::Member(of, place) if of == list => (place.checked_add(first - other))
            .and_then(|place| key.value(Role::Member(of, place), false))
            .is_some_and(|member| claim.readings.contains(&member)),
        _ => true,
    };
    let other = [0, 1].into_iter().find(|&other| claims.iter().all(|claim| fits(other, claim)))?;
    let (name, start) = (list.name(), key.part(list, 0)?.typed());
    Some(format!(
        "That is right if the list is counted from {other}, but here it starts at {start}. To give it in order, write \
         {name} = \"…\"."
    ).into())
}

fn mirrored(key: &AnswerKey, claim: &Claim, given: &Value) -> Option<&'static str> {
    let ([given, truth], n) = (positions(claim, given)?, key.report.symbols(Quantity::Error)?.len());
    let sums = given.iter().zip(truth.iter().rev()).map(|(given, own)| given + own + 1);
    (sums.filter(|&sum| sum == n + 2 * key.base()).count() == given.len().max(truth.len())).then_some(FROM_THE_END)
}

fn negated(value: &Value) -> Option<Value> {
    match value {
        Value::Word(a, word) => Some(a.of_word(word.iter().map(|&symbol| a.field.neg(symbol)).collect_vec())),
        Value::List(items) => items.iter().map(negated).collect(),
        other => other.alphabet().and(Op::Negative.apply(std::slice::from_ref(other))),
    }
}

/// The derivative with every term kept.
fn derivative_with_all_terms(poly: &Poly) -> Poly {
    poly.coefficients().iter().skip(1).copied().collect()
}

/// A decode by the key equation.
struct KeyEquationDecode<'a> {
    block: &'a Block,
    report: &'a Report,
    checks: Checks,
}

impl KeyEquationDecode<'_> {
    fn slip(&self, claim: &Claim, given: &Value) -> Option<&'static str> {
        use Quantity::*;
        let base = self.block.layout.base;
        match claim.subject.role {
            Role::Whole(Positions) => self.roots_not_inverted(positions(claim, given)?),
            Role::Whole(Locator) => self.wrong_row(&given.as_poly()?, Euclid::cofactors),
            Role::Whole(Evaluator) => self.wrong_row(&given.as_poly()?, Euclid::remainders),
            Role::Whole(Quotients | Remainders | Cofactors) => {
                let (truth, given) = (claim.subject.truth.as_ref()?.members()?, given.members()?);
                let is_longer = |a: &[Value], b: &[Value]| a.split_last().is_some_and(|(_, start)| start == b);
                is_longer(&truth, &given).then_some(EARLY).or(is_longer(&given, &truth).then_some(LATE))
            }
            Role::Whole(Values) => self.wrong_values(&self.report.numbers(Positions)?, given.symbols()?),
            Role::Whole(Error) => {
                let (positions, error) = (self.report.numbers(Positions)?, given.symbols()?);
                let values = positions.iter().map(|position| error.get(position - base).copied());
                self.wrong_values(&positions, &values.collect::<Option<Vec<_>>>()?)
            }
            Role::Member(Error, place) => {
                self.wrong_values(&[usize::try_from(place).ok()? + base], &[given.element()?])
            }
            _ if claim.subject.origin.as_ref()?.1.name == DERIVATIVE => {
                (given.as_poly()? == derivative_with_all_terms(&self.report.poly(Locator)?)).then_some(EVEN_TERM)
            }
            _ => None,
        }
    }

    fn roots_not_inverted(&self, [given, truth]: [Vec<usize>; 2]) -> Option<&'static str> {
        let (n, layout) = (self.block.code.n(), self.block.layout);
        let order = self.checks.zeros().map_or(self.checks.field().size() as usize - 1, |zeros| zeros.order());
        let inverted = |position: usize| {
            Some((order - layout.index(position, n)? % order) % order)
                .map(|index| if index < n { layout.position(index, n) } else { index + layout.base })
        };
        truth.into_iter().map(inverted).sorted().eq(given.into_iter().map(Some)).then_some(UNINVERTED)
    }

    fn wrong_row(&self, given: &Poly, column: fn(&Euclid) -> &[Poly; 2]) -> Option<&'static str> {
        let f = self.checks.field();
        let rows = self.report.get(Quantity::Quotients)?.members()?.len();
        let after = |divisions: usize| {
            let mut euclid = Euclid::new(f, Poly::x_to(self.checks.count()), self.report.poly(Quantity::Syndromes)?, 0);
            (euclid.by_ref().take(divisions).count() == divisions).then(|| ratio(given, &column(&euclid)[1], f))?
        };
        rows.checked_sub(1).and_then(after).map(|_| EARLY).or(after(rows + 1).map(|_| LATE))
    }

    fn wrong_values(&self, positions: &[usize], given: &[Element]) -> Option<&'static str> {
        let f = self.checks.field();
        let (locator, evaluator) = (self.report.poly(Quantity::Locator)?, self.report.poly(Quantity::Evaluator)?);
        let matches = |derivative: Poly, with_factor: bool| {
            let value = |&position: &usize| {
                let index = self.block.layout.index(position, self.block.code.n())?;
                let x = self.checks.locators()[index];
                let inverse = self.checks.inverse_locators()[index];
                let factor = if with_factor { f.div(x, self.checks.multipliers()[index]) } else { Element::ONE };
                self.checks
                    .embedding()
                    .down(f.neg(f.mul(factor, f.div(evaluator.at(inverse, f), derivative.at(inverse, f)))))
            };
            positions.iter().map(value).eq(given.iter().copied().map(Some))
        };
        let without_factor = matches(locator.derivative(f), false).then_some(FORNEY_FACTOR);
        let slip = without_factor.or(matches(derivative_with_all_terms(&locator), true).then_some(EVEN_TERM));
        // Where the slip makes no difference, the fault is elsewhere.
        if slip.is_some() && matches(locator.derivative(f), true) { None } else { slip }
    }
}
