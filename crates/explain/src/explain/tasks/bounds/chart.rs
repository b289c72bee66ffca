//! The bounds as curves of the dimension against the distance, with the reader's code among them.

use std::sync::OnceLock;

use itertools::Itertools;

use super::{BoundsTable, OWN};
use crate::engine::bounds::CodeParameters;
use crate::engine::weights::logarithm;
use crate::scene::{Cell, Pane, Sketch, Tone};

/// For each bound, some distances with the logarithm of its size there. They are found once, and only if shown.
pub type Curves = OnceLock<Vec<Vec<(usize, f64)>>>;

const MOST_POINTS: usize = 24;
const SIZE: (usize, usize) = (38, 10);

pub(super) fn pane(survey: &BoundsTable, known: usize, in_hand: Option<usize>) -> Pane {
    let CodeParameters { q, n, d } = survey.packing;
    let dimension = |words: &_| logarithm(words) / f64::from(q).ln();
    let curves = survey.curves.get_or_init(|| {
        let distances = (1..=n).step_by(n.div_ceil(MOST_POINTS)).chain([d, n]).sorted().dedup().collect_vec();
        let point = |size: fn(CodeParameters) -> Option<_>, d| Some((d, dimension(&size(CodeParameters { q, n, d })?)));
        survey
            .bounds
            .iter()
            .map(|(bound, _)| distances.iter().filter_map(|&d| point(bound.size, d)).collect())
            .collect()
    });
    let mut sketch = Sketch::new(SIZE.0, SIZE.1);
    let margin = n.to_string().len() + 1;
    let ((left, bottom), (right, top)) = (sketch.at(margin, SIZE.1 - 2), sketch.at(SIZE.0 - 2, 0));
    let place = |d: usize, k: f64| {
        (left + (right - left) * d as f64 / n as f64, bottom + (top - bottom) * (k / n as f64).min(1.0))
    };
    sketch.wire((left, top), (left, bottom), Tone::Faint);
    sketch.wire((left, bottom), (right, bottom), Tone::Faint);
    let ticks = [((0.0, top), n), ((0.0, bottom), 0)].into_iter().chain([n, d].map(|d| ((place(d, 0.0).0, 1.0), d)));
    let is_crowded = |&(at, tick): &((f64, f64), usize)| at.1 == 1.0 && tick != d && 8 * (n - d) < n;
    for (at, tick) in ticks.filter(|tick| !is_crowded(tick)) {
        sketch.label(at, Cell::text(tick).tone(Tone::Faint));
    }
    sketch.label((0.0, bottom / 2.0), Cell::text("$k$").tone(Tone::Faint));
    sketch.label((0.0, 1.0), Cell::text("$d$").tone(Tone::Faint));
    for (i, (curve, (bound, _))) in curves.iter().zip(&survey.bounds).enumerate().take(known) {
        let tone = match in_hand {
            Some(hand) if hand == i => Tone::Marked,
            Some(_) => Tone::Faint,
            None if bound.is_linear => continue,
            None if bound.is_upper => Tone::Bad,
            None => Tone::Good,
        };
        sketch.line(curve.iter().map(|&(d, k)| place(d, k)).collect_vec(), tone);
    }
    let legend = match in_hand {
        Some(i) => vec![(survey.bounds[i].0.stage.title(), Tone::Marked)],
        None if known > 0 => vec![("upper bounds", Tone::Bad), ("lower bound", Tone::Good)],
        None => Vec::new(),
    };
    for (row, (words, tone)) in legend.into_iter().enumerate() {
        sketch.label(sketch.at(SIZE.0 - 10, row), Cell::text(words).tone(tone));
    }
    if let Some(own) = &survey.own {
        sketch.mark(place(d, dimension(&own.words)), Cell::text("●").named(OWN));
    }
    sketch.titled(text!("${}^k$ words at distance $d$", q as usize))
}
