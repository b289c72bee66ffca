//! Successive cancellation with a list (Tal and Vardy, "List decoding of polar codes", 2015), with the path metric of
//! Balatsoukas-Stimming, Bastani Parizi and Burg, "LLR-based successive cancellation list decoding of polar codes", 2015.

use std::sync::Arc;

use super::rule::{PolarRule, round_tie, variable_node};
use super::{correction, ratios_of};
use crate::codes::polar::transformed;
use crate::codes::{Polar, Received};
use crate::engine::{Correction, Decode, Failure, finished};

/// Follows both values of each message bit, and keeps the paths with the lowest metrics.
#[derive(Clone, Debug)]
pub struct SuccessiveCancellationList {
    code: Polar,
    received: Received,
    rule: PolarRule,
    size: usize,
    /// The best first.
    paths: Vec<Path>,
    position: usize,
}

/// Paths share the blocks that they had before they split, so a split copies only a pointer for each level.
#[derive(Clone, Debug)]
struct Path {
    /// At each level, the ratios of the block that contains the current bit.
    ratios: Vec<Arc<[f64]>>,
    /// At each level, the last upper block that was completed, encoded again.
    sums: Vec<Arc<[bool]>>,
    metric: f64,
}

/// One step of [`SuccessiveCancellationList`]: every path grows by a bit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathExtension {
    /// The bit of u, from 0.
    pub position: usize,
    /// Its ratio on each path that there was.
    pub ratios: Vec<f64>,
    /// The two ratios that each of those was made from.
    pub operands: Vec<[f64; 2]>,
    /// By rising metric. Of two that tie, the better path's comes first, and then the one that follows its ratio.
    pub candidates: Vec<PathCandidate>,
    /// How many of them stay.
    pub kept: usize,
}

/// A path with one bit more.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PathCandidate {
    /// The rank of the path that it grew from.
    pub parent: usize,
    /// The bit that it adds.
    pub bit: bool,
    /// Its path metric.
    pub metric: f64,
}

impl PathCandidate {
    /// The metric to nine places, so that rounding breaks no tie.
    pub fn rounded_metric(&self) -> f64 {
        (self.metric * 1e9).round()
    }
}

impl Path {
    fn descend(&mut self, position: usize, rule: PolarRule) {
        let top = (position.trailing_zeros() as usize).min(self.ratios.len() - 2);
        for level in (0..=top).rev() {
            let (a, b) = self.ratios[level + 1].split_at(1 << level);
            self.ratios[level] = match position >> level & 1 {
                0 => (0..a.len()).map(|i| rule.check(a[i], b[i])).collect(),
                _ => (0..a.len()).map(|i| variable_node(a[i], b[i], self.sums[level][i])).collect(),
            };
        }
    }

    fn grown(&self, position: usize, candidate: &PathCandidate) -> Path {
        let (mut path, top) = (Path { metric: candidate.metric, ..self.clone() }, position.trailing_ones() as usize);
        path.sums[top] = self.sums[..top].iter().fold([candidate.bit].into(), |lower: Arc<[bool]>, upper| {
            upper.iter().zip(&*lower).map(|(a, b)| a ^ b).chain(lower.iter().copied()).collect()
        });
        path
    }
}

impl SuccessiveCancellationList {
    /// Starts on a word, hard or soft. It keeps `size` paths, and always at least one.
    pub fn new(
        code: &Polar,
        received: &Received,
        rule: PolarRule,
        size: usize,
    ) -> Result<SuccessiveCancellationList, Failure> {
        let mut ratios = vec![Arc::default(); code.levels()];
        ratios.push(ratios_of(code, received)?.into());
        let paths = vec![Path { sums: vec![Arc::default(); ratios.len()], ratios, metric: 0.0 }];
        Ok(SuccessiveCancellationList {
            code: code.clone(),
            received: received.clone(),
            rule,
            size: size.max(1),
            paths,
            position: 0,
        })
    }

    /// The metric of each path, ascending.
    pub fn metrics(&self) -> Vec<f64> {
        self.paths.iter().map(|path| path.metric).collect()
    }

    /// The bits of u on the path of some rank, the frozen ones included.
    pub fn bits(&self, rank: usize) -> Option<Vec<bool>> {
        let blocks = self.paths.get(rank)?.sums.iter().enumerate().rev();
        let whole = blocks.filter(|(level, _)| self.position >> level & 1 == 1);
        Some(whole.flat_map(|(_, block)| transformed(block.to_vec())).collect())
    }
}

impl Iterator for SuccessiveCancellationList {
    type Item = PathExtension;
    fn next(&mut self) -> Option<PathExtension> {
        let position = self.position;
        if position >= self.code.n() {
            return None;
        }
        self.paths.iter_mut().for_each(|path| path.descend(position, self.rule));
        let ratios: Vec<f64> = self.paths.iter().map(|path| round_tie(path.ratios[0][0])).collect();
        let operands = self.paths.iter().map(|path| [path.ratios[1][0], path.ratios[1][1]]).collect();
        let mut candidates = Vec::with_capacity(2 * ratios.len());
        for (parent, &ratio) in ratios.iter().enumerate() {
            let bits = if self.code.is_frozen(position) { &[false][..] } else { &[ratio < 0.0, ratio >= 0.0] };
            let paid = self.paths[parent].metric;
            candidates.extend(bits.iter().map(|&bit| PathCandidate {
                parent,
                bit,
                metric: paid + self.rule.penalty(ratio, bit),
            }));
        }
        candidates.sort_by(|a, b| a.rounded_metric().total_cmp(&b.rounded_metric()));
        let kept = candidates.len().min(self.size);
        self.paths = candidates[..kept]
            .iter()
            .map(|candidate| self.paths[candidate.parent].grown(position, candidate))
            .collect();
        self.position += 1;
        Some(PathExtension { position, ratios, operands, candidates, kept })
    }
}

impl Decode for SuccessiveCancellationList {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        Ok(correction(&done.code, &done.received, &done.paths[0].sums[done.code.levels()]))
    }
}
