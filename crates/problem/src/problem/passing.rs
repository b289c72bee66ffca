//! From keys to the way in which messages are passed along a code's graph.

use super::source::{Read, Source};
use crate::engine::{CheckRule, Passing, Schedule};
use crate::explain::block::Prepared;
use crate::explain::ldpc;
use crate::model::Block;
use crate::notation::{Piece, real};

const USUAL_ITERATIONS: usize = 50;
const MOST_ITERATIONS: usize = 10_000;

impl Source<'_> {
    fn most_iterations(&self) -> Read<usize> {
        match self.number("iterations")?.unwrap_or(USUAL_ITERATIONS) {
            most @ ..=MOST_ITERATIONS => Ok(most),
            most => Err(self.error("iterations", format!("{most} is above the limit of {MOST_ITERATIONS}"))),
        }
    }

    /// The settings of a decoder by its name, if it is belief propagation.
    pub fn passing(&self, algorithm: &str) -> Read<Option<Passing>> {
        let share =
            |text: Piece| match real::number(text)? {
                scale if 0.0 < scale && scale <= 1.0 => Ok(scale),
                _ => Err(text
                    .mistake("expected a factor above 0 and at most 1, such as 0.75; to divide by 1.25, write 1/1.25")),
            };
        let rule = match algorithm {
            "sum-product" => CheckRule::SumProduct,
            "min-sum" => CheckRule::MinSum { scale: self.get("scale", share)?.unwrap_or(1.0) },
            _ => return Ok(None),
        };
        let schedule = self.choice("schedule", &[("flooding", Schedule::Flooding), ("layered", Schedule::Layered)])?;
        Ok(Some(Passing {
            rule,
            schedule: schedule.unwrap_or(Schedule::Flooding),
            iterations: self.most_iterations()?,
        }))
    }
}

pub fn propagation(block: &Block, keys: &Source, algorithm: &str) -> Read<Prepared> {
    let passing = keys.passing(algorithm)?.ok_or_else(|| "it passes no messages".into());
    Ok(passing.and_then(|passing| ldpc::beliefs::prepare(block, passing)))
}

pub fn flipping(block: &Block, keys: &Source) -> Read<Prepared> {
    Ok(ldpc::flipping::prepare(block, keys.most_iterations()?))
}

/// The crossover probability at which a binary symmetric channel's capacity falls to a code's rate. Belief
/// propagation that expects this much noise does well on any word that the code could correct.
pub fn worst_crossover(rate: f64) -> f64 {
    let capacity = |p: f64| 1.0 + p * libm::log2(p) + (1.0 - p) * libm::log2(1.0 - p);
    let two_figures = (-4..=-2).flat_map(|power| (10..100).map(move |figures| f64::from(figures) / 10f64.powi(-power)));
    two_figures.take_while(|&p| p < 0.5 && capacity(p) >= rate).last().unwrap_or(0.001)
}
