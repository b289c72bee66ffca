//! The error rates that formulas give (Lin and Costello, *Error Control Coding*, 2nd edition, section 3.5).

use itertools::Itertools;

use super::pipeline::Pipeline;
use crate::engine::table::CosetTable;
use crate::engine::weights::quick_distance;
use crate::fast::channel::Channel;
use crate::fast::gaussian::flip_probability;
use crate::problem::decoders::Guarantee;

/// A larger table would delay the first frame.
const MAX_COSETS: usize = 1 << 16;

/// The error rates of a message that is sent with no code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uncoded {
    pub frames: f64,
    pub bits: f64,
}

pub struct Theory<'a> {
    pipeline: &'a Pipeline,
    channel: Channel,
    /// Indexed by weight: the fraction of error patterns that the decoder gets wrong, if that is known.
    shares: Option<Vec<f64>>,
}

fn log_choose(n: usize, w: usize) -> f64 {
    libm::lgamma(n as f64 + 1.0) - libm::lgamma(w as f64 + 1.0) - libm::lgamma((n - w) as f64 + 1.0)
}

/// The chance that exactly w of n symbols are hit, when each is with probability p.
fn binomial(n: usize, w: usize, p: f64) -> f64 {
    let log_power = |log: f64, exponent: usize| if exponent == 0 { 0.0 } else { log * exponent as f64 };
    libm::exp(log_choose(n, w) + log_power(libm::log(p), w) + log_power(libm::log1p(-p), n - w))
}

/// The probability that at least one of `count` symbols is in error.
fn any_of(count: usize, p: f64) -> f64 {
    -libm::expm1(count as f64 * libm::log1p(-p))
}

fn wrong_shares(pipeline: &Pipeline, channel: Channel) -> Option<Vec<f64>> {
    let block = pipeline.code.block()?;
    let beyond = |checks: usize| {
        let radius = if channel == Channel::Erasure { checks } else { checks / 2 };
        (0..=pipeline.scheme.n).map(|w| f64::from(w > radius)).collect()
    };
    match pipeline.scheme.reach {
        Guarantee::Checks => pipeline.scheme.reach.checks(&block.code).map(beyond),
        Guarantee::Radius => Some(beyond(quick_distance(&block.code)? - 1)),
        Guarantee::Leaders if CosetTable::check_size(&block.code).ok()? <= MAX_COSETS => {
            let table = CosetTable::new(&block.code).ok()?;
            let leaders = (0..table.len()).filter_map(|row| table.weight(row)).counts();
            let units = f64::from(pipeline.field().size() - 1);
            let patterns = |w: usize| libm::exp(log_choose(pipeline.scheme.n, w) + w as f64 * libm::log(units)).round();
            let share = |w: usize| 1.0 - leaders.get(&w).map_or(0.0, |&count| count as f64 / patterns(w));
            Some((0..=pipeline.scheme.n).map(share).collect())
        }
        _ => None,
    }
}

impl<'a> Theory<'a> {
    pub fn new(pipeline: &'a Pipeline, channel: Channel) -> Theory<'a> {
        Theory { pipeline, channel, shares: wrong_shares(pipeline, channel) }
    }

    pub fn frame_error_rate(&self, at: f64) -> Option<f64> {
        let shares = self.shares.as_ref()?;
        let p = match self.channel {
            Channel::Symbol | Channel::Erasure => at,
            Channel::Weight => return Some(shares[at as usize]),
            Channel::Burst => return None,
            // Coset leaders of one symbol weight differ in their bit weight, so counting them is enough only over
            // GF(2).
            Channel::Awgn if self.pipeline.symbol_bits() > 1 && shares.iter().any(|share| share.fract() != 0.0) => {
                return None;
            }
            Channel::Awgn => any_of(self.pipeline.symbol_bits(), flip_probability(at, self.pipeline.scheme.rate)),
        };
        Some(
            shares
                .iter()
                .enumerate()
                .map(|(w, share)| share * binomial(self.pipeline.scheme.n, w, p))
                .sum::<f64>()
                .min(1.0),
        )
    }

    pub fn uncoded(&self, at: f64) -> Option<Uncoded> {
        let q = f64::from(self.pipeline.field().size());
        match self.channel {
            Channel::Symbol => {
                Some(Uncoded { frames: any_of(self.pipeline.scheme.k, at), bits: at * q / 2.0 / (q - 1.0) })
            }
            Channel::Erasure => Some(Uncoded { frames: any_of(self.pipeline.scheme.k, at), bits: at / 2.0 }),
            Channel::Weight | Channel::Burst => None,
            Channel::Awgn => {
                let bits = flip_probability(at, 1.0);
                Some(Uncoded { frames: any_of(self.pipeline.message_bits(), bits), bits })
            }
        }
    }
}
