//! Every bit's belief, iteration by iteration, for a code too long to show as numbers.

use std::sync::Arc;

use super::{Body, Lookup, Pane};
use crate::text::Text;

/// A row keeps no more columns than this, which is more than any screen has.
const MAX_COLUMNS: usize = 1024;
/// A log-likelihood ratio that is larger by this much has 1/e times the doubt.
const DOUBT_SCALE: f64 = 4.0;

#[derive(Clone)]
pub struct BeliefMap {
    /// The rows so far, and the rows at the last step.
    pub rows: usize,
    pub final_rows: usize,
    pub label: Lookup<usize, Text>,
    pub row: Lookup<usize, Arc<[BeliefBar]>>,
}

/// The state of a bit, or of the worst of several neighbouring bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct BeliefBar {
    pub is_wrong: bool,
    /// From 0 for a bit that is certain, to 255 for one about which nothing is known.
    pub doubt: u8,
}

impl BeliefBar {
    /// One row of a map, from each bit's log-likelihood ratio and whether its sign is wrong.
    pub fn row(bits: usize, bit: impl Fn(usize) -> (f64, bool)) -> Arc<[BeliefBar]> {
        let belief = |place: usize| {
            let (ratio, is_wrong) = bit(place);
            BeliefBar { is_wrong, doubt: (255.0 * (-ratio.abs() / DOUBT_SCALE).exp()) as u8 }
        };
        let all: Vec<BeliefBar> = (0..bits).map(belief).collect();
        BeliefBar::spread(&all, bits.min(MAX_COLUMNS)).collect()
    }

    /// A row over some number of columns. Each shows the worst of its share of the bits, or repeats a bit.
    pub fn spread(row: &[BeliefBar], columns: usize) -> impl Iterator<Item = BeliefBar> {
        (0..columns).map(move |column| {
            let [start, end] = [column, column + 1].map(|column| column * row.len() / columns);
            row[start..end.max(start + 1).min(row.len())].iter().copied().max().unwrap_or_default()
        })
    }
}

impl BeliefMap {
    /// `knows_errors` says whether wrong bits can be told from right ones.
    pub fn pane(self, knows_errors: bool) -> Pane {
        let legend =
            if knows_errors { "taller bars are less sure; full bars are errors" } else { "taller bars are less sure" };
        Body::BeliefMap(self).titled("Every bit's belief").detailed(legend)
    }
}

#[cfg(test)]
mod tests {
    use super::BeliefBar;

    #[test]
    fn one_wrong_bit_shows_however_many_share_its_column() {
        let row = BeliefBar::row(6000, |bit| if bit == 4500 { (9.0, true) } else { (0.0, false) });
        let wrong: Vec<usize> = BeliefBar::spread(&row, 100)
            .enumerate()
            .filter(|(_, belief)| belief.is_wrong)
            .map(|(column, _)| column)
            .collect();
        // Bit 4500 lies three quarters of the way along, on the border between two columns.
        assert!(wrong == [74] || wrong == [75], "{wrong:?}");
    }
}
