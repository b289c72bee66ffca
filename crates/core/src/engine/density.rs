//! Density evolution for LDPC ensembles on the erasure channel (Luby, Mitzenmacher, Shokrollahi and Spielman 2001;
//! Richardson and Urbanke, *Modern Coding Theory*, sections 3.9 to 3.12).

use itertools::Itertools;

/// For each degree, the share of the graph's edges that end at a node of that degree. The shares add up to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Distribution(pub Vec<(u16, f64)>);

impl Distribution {
    fn mean(&self, of_degree: impl Fn(f64) -> f64) -> f64 {
        self.0.iter().map(|&(degree, share)| share * of_degree(degree.into())).sum()
    }

    /// The number of nodes for each edge.
    fn nodes(&self) -> f64 {
        self.mean(f64::recip)
    }
}

/// All the Tanner graphs with certain degrees.
#[derive(Clone, Debug, PartialEq)]
pub struct Ensemble {
    /// λ(x).
    pub bits: Distribution,
    /// ρ(x). No check has degree 1.
    pub checks: Distribution,
}

/// The chance that a message is an erasure, in each half of one iteration.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    /// From a bit to a check, in the iteration before.
    pub before: f64,
    pub from_check: f64,
    pub from_bit: f64,
}

/// The worst erasure probability that the decoder survives, and the x at which it comes nearest to stopping.
#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    pub erasure: f64,
    pub bottleneck: f64,
}

impl Ensemble {
    /// The rate if all the checks are independent.
    pub fn design_rate(&self) -> f64 {
        1.0 - self.checks.nodes() / self.bits.nodes()
    }

    /// One iteration, on a channel that erases with this probability.
    pub fn round(&self, erasure: f64, before: f64) -> Round {
        let from_check = self.checks.mean(|degree| -libm::expm1((degree - 1.0) * libm::log1p(-before)));
        Round { before, from_check, from_bit: erasure * self.bits.mean(|degree| libm::pow(from_check, degree - 1.0)) }
    }

    /// The iterations, until the erasures are all but gone or have all but stopped falling.
    pub fn evolution(&self, erasure: f64) -> impl Iterator<Item = Round> + Clone + use<> {
        let ensemble = self.clone();
        std::iter::successors(Some(self.round(erasure, erasure)), move |last| {
            let goes_on = last.from_bit > 1e-4 && last.from_bit < last.before * (1.0 - 1e-4);
            goes_on.then(|| ensemble.round(erasure, last.from_bit))
        })
    }

    /// The erasure probability of the channel on which an iteration leaves x as it is.
    pub fn stalling_at(&self, x: f64) -> f64 {
        x / self.round(1.0, x).from_bit
    }

    /// The least value of [`stalling_at`](Self::stalling_at). A good ensemble has several dips of nearly one depth, so
    /// each dip on a grid is followed to its bottom. The grid is finest near 0, where high degrees make narrow dips.
    pub fn threshold(&self) -> Threshold {
        // A bit with only one check never hears anything that it could pass on.
        if self.bits.0.iter().any(|&(degree, _)| degree == 1) {
            return Threshold { erasure: 0.0, bottleneck: 0.0 };
        }
        const POINTS: u32 = 2048;
        const ALL_BUT_ZERO: f64 = 1e-18;
        let at = |x: f64| Threshold { erasure: self.stalling_at(x), bottleneck: x };
        let grid = (0..=POINTS).map(|i| at((f64::from(i) / f64::from(POINTS)).powi(2).max(ALL_BUT_ZERO))).collect_vec();
        let dips = grid.iter().tuple_windows().filter(|(a, b, c)| a.erasure > b.erasure && b.erasure <= c.erasure);
        let bottoms = dips.map(|(a, _, c)| at(lowest_point(|x| self.stalling_at(x), a.bottleneck, c.bottleneck)));
        bottoms.chain([at(1.0)]).fold(grid[0], |least, next| if next.erasure < least.erasure { next } else { least })
    }
}

/// Ternary search, for a function with one dip between two points.
fn lowest_point(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..50 {
        let third = (high - low) / 3.0;
        if function(low + third) < function(high - third) { high -= third } else { low += third }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    fn regular(bits: u16, checks: u16) -> Ensemble {
        Ensemble { bits: Distribution(vec![(bits, 1.0)]), checks: Distribution(vec![(checks, 1.0)]) }
    }

    /// *Modern Coding Theory*, table 3.57. With bits of degree 2 the threshold is 1/(λ₂ ρ′(1)).
    #[test]
    fn regular_thresholds_are_those_of_the_book() {
        let book = [(3, 6, 0.4294), (4, 8, 0.3834), (3, 5, 0.5176), (4, 6, 0.5061), (3, 4, 0.6474), (2, 8, 1.0 / 7.0)];
        for (bits, checks, threshold) in book {
            assert!((regular(bits, checks).threshold().erasure - threshold).abs() < 1e-4, "{bits} {checks}");
        }
    }

    #[test]
    fn the_recursion_dies_out_just_below_the_threshold_and_not_just_above() {
        let bits = Distribution(vec![(3, 0.106257), (4, 0.486659), (12, 0.010390), (21, 0.396694)]);
        let irregular = Ensemble { bits, checks: Distribution(vec![(9, 0.5), (10, 0.5)]) };
        for ensemble in [irregular, regular(3, 6), regular(3, 1000), regular(30, 60), regular(2, 4)] {
            let power_sum =
                |of: &Distribution, x: f64| of.0.iter().map(|&(d, s)| s * x.powi(i32::from(d) - 1)).sum::<f64>();
            let step =
                |erasure: f64, x: f64| erasure * power_sum(&ensemble.bits, 1.0 - power_sum(&ensemble.checks, 1.0 - x));
            let left = |erasure: f64| (0..400_000).fold(erasure, |x, _| step(erasure, x));
            let threshold = ensemble.threshold().erasure;
            assert!(left(threshold * 0.9999) < 1e-9 && left(threshold * 1.0001) > 1e-6, "{ensemble:?}");
        }
    }
}
