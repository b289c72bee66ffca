//! Answers that differ from ours and are right all the same. Each result declares which forms it allows.

use itertools::Itertools;

use super::key::{AnswerKey, Role};
use super::sheet::{Claim, claimed};
use crate::algebra::{Element, Field, Matrix, Poly, weight};
use crate::engine::canonical::{external_degree, same_code};
use crate::notation::{Order, Reader};
use crate::problem::Key;
use crate::scene::results::{Form, Parts};
use crate::scene::{Quantity, Value};
use crate::text::Text;

/// The c with `given` = c·`truth`.
pub fn ratio(given: &Poly, truth: &Poly, f: &Field) -> Option<Element> {
    Some(f.div(given.leading(), truth.leading())).filter(|&c| !c.is_zero() && truth.scaled(c, f) == *given)
}

fn unordered(value: &Value) -> Vec<String> {
    match value {
        Value::List(items) => items.iter().map(|item| unordered(item).join(",")).sorted().collect(),
        other => vec![other.typed()],
    }
}

/// How one reading of a claim differs from the truth, if it is right.
pub fn other_form(key: &AnswerKey, claims: &[Claim], claim: &Claim, given: &Value) -> Option<Text> {
    let (plan, truth) = (&key.problem.plan, claim.subject.truth.as_ref()?);
    let Role::Whole(quantity) = claim.subject.role else { return tied_leader(key, claim, given) };
    let is_descending = plan.block().is_some_and(|block| block.layout.order == Order::Descending);
    let how = |is_right: bool, how: &'static str| is_right.then(|| Text::from(how));
    if let Some(how) = implementation_form(key, claims, quantity, given) {
        return Some(how.into());
    }
    match (quantity.declared().form, truth, given) {
        (Form::AnyOrder | Form::Factors, ..) if unordered(truth) == unordered(given) => {
            how(true, "the same entries, in another order")
        }
        (
            form @ (Form::AnyMultiple | Form::SameRoots | Form::ScaledAs(_)),
            Value::Poly(a, truth),
            Value::Poly(_, given),
        ) => {
            let scale = |of| ratio(&claimed(key, claims, of)?.as_poly()?, &key.report.poly(of)?, &a.field);
            let is_allowed = |&c: &Element| if let Form::ScaledAs(of) = form { scale(of) == Some(c) } else { true };
            let is_reciprocal = form == Form::SameRoots && ratio(given, &truth.reversed(), &a.field).is_some();
            let multiple = ratio(given, truth, &a.field).filter(is_allowed);
            (multiple.map(|c| text!("it is ${}$ times the one shown", a.element(c))))
                .or(how(is_reciprocal, "its coefficients are in the opposite order, so its roots are the inverses"))
        }
        (Form::SameSpan, Value::Matrix(a, truth), Value::Matrix(_, given)) => {
            let spans = |given: &Matrix| truth.reduced(&a.field) == given.reduced(&a.field);
            let turned = Matrix::from_fn(given.height(), given.width(), |i, j| given[(i, given.width() - 1 - j)]);
            how(spans(given), "your rows are different but span the same space")
                .or(how(is_descending && spans(&turned), "its columns start at x^0, although the words end at x^0"))
        }
        (Form::AsCanonical, ..) => {
            let row = |row: &Value| row.members()?.iter().map(Value::as_poly).collect::<Option<Vec<_>>>();
            let matrix = |rows: &Value| rows.members()?.iter().map(row).collect::<Option<Vec<_>>>();
            let (truth, given) = (matrix(truth)?, matrix(given)?);
            let is_right = external_degree(&truth) == external_degree(&given) && same_code(&truth, &given);
            how(is_right, "another canonical generator of the same code")
        }
        (Form::Factors, _, Value::List(given)) => {
            let (a, f) = (&plan.alphabet, &plan.alphabet.field);
            let whole = Reader::new(a).polynomial(key.problem.spec.text(Key::Polynomial)?.into()).ok()?;
            let factors: Vec<Poly> = given.iter().map(Value::as_poly).collect::<Option<_>>()?;
            let leading = factors.iter().fold(Element::ONE, |product, factor| f.mul(product, factor.leading()));
            let monic = factors.iter().filter(|factor| factor.len() > 1).map(|factor| a.of_poly(&factor.monic(f)));
            let is_right = leading == whole.leading() && unordered(&monic.collect()) == unordered(truth);
            how(is_right, "the factors shown are monic")
        }
        (Form::AsShort, Value::Poly(a, _), Value::Poly(_, given)) => {
            let length = key.report.get(Quantity::Length)?.real()? as usize;
            let sequence =
                Reader::new(a).elements(key.problem.spec.text(Key::Sequence)?.into(), None, Order::Ascending).ok()?;
            let yields = |j: usize| a.field.dot(given.coefficients(), sequence[..=j].iter().rev()).is_zero();
            let is_as_short = given.coefficient(0) == Element::ONE && given.len() <= length + 1;
            how(
                is_as_short && (length..sequence.len()).all(yields),
                "it is another register of the same length that \
                generates the sequence",
            )
        }
        (Form::Tailed, Value::Word(_, truth), Value::Word(_, given)) => {
            let framing = &plan.frame.as_ref()?.framing;
            let tail = vec![Element::ZERO; framing.tail() * framing.code().k()];
            how(**given == [truth, &tail[..]].concat(), "it includes the zeros of the tail")
        }
        (Form::UnderAnyChecks, Value::Word(a, truth), Value::Word(_, given)) => {
            let (block, checks) = (plan.block()?, Quantity::ParityCheck);
            let under_theirs = || {
                let (Value::Matrix(_, h), Value::Matrix(_, ours)) =
                    (claimed(key, claims, checks)?, key.result(checks)?)
                else {
                    return None;
                };
                let word = key.received()?;
                let is_right = h.reduced(&a.field) == ours.reduced(&a.field) && h.apply(&word, &a.field) == **given;
                how(is_right, "it matches your own parity-check matrix")
            };
            let is_turned = is_descending && block.code.as_cyclic().is_some() && truth.iter().rev().eq(&**given);
            how(is_turned, "it runs from the highest power, as words do").or_else(under_theirs)
        }
        _ => None,
    }
}

/// Recognises the forms that real decoders use where they differ from the textbook's.
fn implementation_form(key: &AnswerKey, claims: &[Claim], quantity: Quantity, given: &Value) -> Option<&'static str> {
    let report = &key.report;
    match quantity {
        Quantity::Evaluator => {
            let (f, given) = (&given.alphabet()?.field, given.as_poly().filter(|given| !given.is_zero())?);
            let (locator, evaluator) = (report.poly(Quantity::Locator)?, report.poly(quantity)?);
            let theirs = claimed(key, claims, Quantity::Locator).map_or(Some(locator.clone()), |it| it.as_poly())?;
            let scale = ratio(&theirs, &locator, f).or_else(|| ratio(&theirs, &locator.reversed(), f))?;
            let (shifted, checks) = (evaluator.shifted(1), report.symbols(Quantity::Syndromes)?.len());
            let upper = locator.times(&report.poly(Quantity::Syndromes)?, f).div_rem(&Poly::x_to(checks), f).0;
            let forms = [
                (evaluator.reversed(), "its coefficients run from the highest power"),
                (shifted.plus(&locator, f), "it is Berlekamp's form, computed from 1 plus the syndrome polynomial"),
                (shifted, "it has a factor x, as when the syndromes start at the first power"),
                (upper, "it is the upper part of the product, as in Sarwate and Shanbhag's circuit"),
            ];
            let is_it = |form: &Poly| *form != evaluator && form.scaled(scale, f) == given;
            forms.into_iter().find(|(form, _)| is_it(form)).map(|form| form.1)
        }
        Quantity::Syndromes => {
            let (first, rest) = given.symbols()?.split_first()?;
            (first.is_zero() && rest == report.symbols(quantity)?)
                .then_some("it has a 0 in front, as when the syndromes start at the first power")
        }
        Quantity::Discrepancies => {
            let ours = report
                .symbols(quantity)
                .filter(|ours| ours.len() > 1 && ours.iter().skip(1).step_by(2).all(|d| d.is_zero()))?;
            ours.iter()
                .step_by(2)
                .eq(given.symbols()?)
                .then_some("it skips every other iteration, as a binary code allows")
        }
        Quantity::Positions => {
            let word = &key.problem.plan.word.as_ref()?.transmission.received;
            let (ours, given) = (report.numbers(quantity)?, given.numbers()?);
            let is_erased = |position: usize| word.get(position - key.base()) == Some(&None);
            let kept = ours.iter().copied().filter(|&position| given.contains(&position) || !is_erased(position));
            let is_right = given.len() < ours.len() && kept.eq(given.iter().copied().sorted());
            is_right.then_some("it leaves out erased positions, which were known")
        }
        _ => None,
    }
}

/// Any error pattern of minimum weight in a coset is accepted as its leader.
fn tied_leader(key: &AnswerKey, claim: &Claim, given: &Value) -> Option<Text> {
    let (block, (_, fact)) = (key.problem.plan.block()?, claim.subject.origin.as_ref()?);
    let (ours, given) = (fact.value.symbols()?, given.symbols()?);
    let is_leader = Quantity::InnerLeaders.declared().parts == Parts::AtBlocks(fact.name.key);
    let is_rival = is_leader && ours.len() == given.len() && weight(ours) == weight(given);
    (is_rival && block.code.contains(&block.layout.arrange(&block.code.field().sub_words(ours, given))))
        .then(|| "it is another error pattern of the same weight".into())
}
