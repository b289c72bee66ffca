//! A convolutional code's detours, counted by weight, and its transfer function.

use itertools::Itertools;
use num_bigint::BigInt;

use super::distance::bars;
use crate::codes::Convolutional;
use crate::engine::detours::{Detours, transfer_function};
use crate::scene::{Name, Op, Quantity, Scene, Value, polynomial_of_numbers};
use crate::text::{Math, Precedence};
use crate::timeline::{Argument, Cancellable, Recorder, Stage, comes_to};

const COUNT: Name = Name::of("A");
const WEIGHTS: usize = 8;
const MOST_BRANCHES: usize = 1 << 10;
const MOST_STATES_SOLVED: usize = 8;

pub fn tell(out: &mut Recorder, code: &Convolutional, distance: usize) -> Cancellable<()> {
    if code.states() << code.k() > MOST_BRANCHES {
        out.remark(format!("`detours` is left out, since the encoder has more than {MOST_BRANCHES} branches"));
        return Ok(());
    }
    let counts = Detours::new(code).take(distance + WEIGHTS).collect_vec();
    let spectrum = Value::list(counts[distance..].iter().cloned());
    out.reason(Stage::Spectrum, &counts, |counts| argument(counts)).show(Stage::Spectrum, || {
        let series = in_w(&counts);
        let function = match (code.states() <= MOST_STATES_SOLVED).then(|| transfer_function(code)) {
            Some([above, below]) => {
                text!("$T(W) = {}/({})$", in_w(&above).bound(Precedence::Product), in_w(&below))
            }
            None => text!("$T(W) = {series} + …$"),
        };
        let why = text!(
            "A detour leaves state 0 and ends when it first returns. The number of detours of each weight is the \
             coefficient of that power of $W$ in the transfer function {function}."
        );
        let fact = Quantity::Detours.fact().fact(spectrum.clone()).note(text!("from weight {distance}"));
        Scene::new("The distance spectrum")
            .pane(bars(COUNT, &counts, None, ["weight", "detours"]).titled("Detours by weight"))
            .fact(fact)
            .why(why)
    })?;
    out.answer(Quantity::Detours, spectrum);
    Ok(())
}

fn argument(counts: &[BigInt]) -> Argument {
    let present = counts.iter().enumerate().filter(|(_, count)| **count != BigInt::ZERO);
    let sum = Op::Sum.of(present.map(|(weight, count)| COUNT.sub(weight).is(count.clone())));
    Argument::new("Why the detours matter")
        .line(
            "Every decoding error is a detour from the right path",
            [],
            "The code is linear, so the wrong paths look the same from every codeword as they do from the zero path.",
        )
        .line(
            "Each detour is one more way to go wrong",
            [comes_to(sum, counts.iter().sum::<BigInt>()).captioned("detours so far")],
            "Adding up their probabilities gives the union bound on the error rate. With little noise, the lightest \
             detours are by far the most likely.",
        )
}

fn in_w(coefficients: &[BigInt]) -> Math {
    polynomial_of_numbers(&coefficients.iter().cloned().map(Value::from).collect_vec(), 'W')
}
