//! From keys to the way in which messages are passed along a code's graph.

use super::{Key, Read, Spec};
use crate::engine::{CheckRule, Passing, Schedule};
use crate::explain::block::Prepared;
use crate::explain::ldpc;
use crate::model::Block;

const USUAL_ITERATIONS: usize = 50;
const MOST_ITERATIONS: usize = 10_000;

fn most_iterations(spec: &Spec) -> Read<usize> {
    match spec.iterations.unwrap_or(USUAL_ITERATIONS) {
        most @ ..=MOST_ITERATIONS => Ok(most),
        most => Err(spec.error(Key::Iterations, format!("{most} is above the limit of {MOST_ITERATIONS}"))),
    }
}

/// The settings of a decoder by its name, if it is belief propagation.
pub fn passing(spec: &Spec, algorithm: &str) -> Read<Option<Passing>> {
    let rule = match algorithm {
        "sum-product" => CheckRule::SumProduct,
        "min-sum" if spec.scale.is_some_and(|scale| scale > 1.0) => {
            let expected = "expected a factor above 0 and at most 1, such as 0.75; to divide by 1.25, write 1/1.25";
            return Err(spec.error(Key::Scale, expected));
        }
        "min-sum" => CheckRule::MinSum { scale: spec.scale.unwrap_or(1.0) },
        _ => return Ok(None),
    };

    Ok(Some(Passing {
        rule,
        schedule: spec.schedule.unwrap_or(Schedule::Flooding),
        iterations: most_iterations(spec)?,
    }))
}

pub fn propagation(block: &Block, spec: &Spec, algorithm: &str) -> Read<Prepared> {
    let passing = passing(spec, algorithm)?.ok_or_else(|| "it is not a message-passing decoder".into());
    Ok(passing.and_then(|passing| ldpc::beliefs::prepare(block, passing)))
}

pub fn flipping(block: &Block, spec: &Spec) -> Read<Prepared> {
    Ok(ldpc::flipping::prepare(block, most_iterations(spec)?))
}

/// The crossover probability at which a binary symmetric channel's capacity falls to a code's rate. Belief
/// propagation that expects this much noise does well on any word that the code could correct.
pub fn worst_crossover(rate: f64) -> f64 {
    let capacity = |p: f64| 1.0 + p * libm::log2(p) + (1.0 - p) * libm::log2(1.0 - p);
    let two_figures = (-4..=-2).flat_map(|power| (10..100).map(move |figures| f64::from(figures) / 10f64.powi(-power)));
    two_figures.take_while(|&p| p < 0.5 && capacity(p) >= rate).last().unwrap_or(0.001)
}
