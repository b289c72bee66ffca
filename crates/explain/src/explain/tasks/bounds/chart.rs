//! The bounds as curves of the dimension against the distance, with the reader's code among them.

use crate::scene::diagrams::{Axis, Plot};
use crate::scene::figure::{Canvas, Figure, Size};
use std::sync::OnceLock;

use itertools::Itertools;

use super::{BoundsTable, OWN};
use crate::engine::bounds::CodeParameters;
use crate::engine::weights::logarithm;
use crate::scene::{Cell, Pane, Tone};

/// For each bound, some distances with the logarithm of its size there. They are found once, and only if shown.
pub type Curves = OnceLock<Vec<Vec<(usize, f64)>>>;

const MOST_POINTS: usize = 24;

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
    let tone_of = |i: usize| match (in_hand, &survey.bounds[i].0) {
        (Some(hand), _) => Some(if hand == i { Tone::Active } else { Tone::Faint }),
        (None, bound) if bound.is_linear => None,
        (None, bound) => Some(if bound.is_upper { Tone::Bad } else { Tone::Good }),
    };
    let curves =
        curves.iter().enumerate().take(known).filter_map(|(i, curve)| Some((curve.clone(), tone_of(i)?))).collect_vec();
    let legend = match in_hand {
        Some(i) => vec![(survey.bounds[i].0.stage.title(), Tone::Active)],
        None if known > 0 => vec![("upper bounds", Tone::Bad), ("lower bound", Tone::Good)],
        None => Vec::new(),
    };
    let own = survey.own.as_ref().map(|own| dimension(&own.words));
    let draw = move |(): &(), canvas: &mut Canvas| {
        let plot = Plot::new(canvas, canvas.area(), &Axis::whole("$d$", 0, n), &Axis::whole("$k$", 0, n));
        canvas.line([plot.at(d as f64, 0.0), plot.at(d as f64, n as f64)], Tone::Marked.dashed());
        for (curve, tone) in &curves {
            canvas.line(curve.iter().map(|&(d, k)| plot.at(d as f64, k)).collect_vec(), *tone);
        }
        let (right, top) = plot.at(f64::INFINITY, f64::INFINITY);
        for (row, &(words, tone)) in legend.iter().enumerate() {
            canvas.tag((right - words.len() as f64 / 2.0, top + row as f64), Cell::text(words).tone(tone));
        }
        if let Some(k) = own {
            canvas.label(plot.at(d as f64, k), Cell::text("●").named(OWN));
        }
    };
    Figure::new(Size::new(38, 10), (), draw).titled(text!("${}^k$ words at distance $d$", q as usize))
}
