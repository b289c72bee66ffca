//! Chien's search, as a walk round the powers of α.

use super::Context;
use super::roots::trial_name;
use crate::engine::{Chien, ChienTrial};
use crate::scene::sketch::round;
use crate::scene::{Cell, Pane, Sketch, Tone};
use crate::text::Text;

/// With more points, only the current one is named.
const MOST_NAMED: usize = 16;
const CENTRE: (f64, f64) = (0.5, 0.5);
const RADII: (f64, f64) = (0.43, 0.5);

/// How far round the point of a position lies, as a share of a turn. The locator 0 has no point.
fn turn(cx: &Context, index: usize) -> Option<f64> {
    let f = &cx.block().large.field;
    match cx.checks.zeros() {
        Some(zeros) => Some(1.0 - index as f64 / zeros.order() as f64),
        None => Some(f64::from(f.log(cx.checks.inverse_locators()[index])?.0) / f64::from(f.size() - 1)),
    }
}

/// The search just after a trial.
pub fn pane(cx: &Context, search: &Chien, trial: ChienTrial) -> Pane {
    let (a, n) = (&cx.block().large, cx.block().code.n());
    let is_named = n <= MOST_NAMED && cx.checks.zeros().is_none_or(|zeros| zeros.order() <= MOST_NAMED);
    let point = |index: usize| a.element(cx.checks.inverse_locators()[index]);
    let mut sketch = Sketch { keeps_shape: true, ..Sketch::new(29, 11) };
    sketch.ring(CENTRE, RADII, Tone::Faint);
    if let Some(reached) = turn(cx, trial.position) {
        let along = |i: u32| round(CENTRE, RADII, 1.0 - (1.0 - reached) * f64::from(i) / 48.0);
        sketch.lines.extend(cx.checks.zeros().map(|_| ((0..=48).map(along).collect(), Tone::Marked)));
        sketch.line([CENTRE, round(CENTRE, RADII, reached)], Tone::Marked);
    }
    let others = if is_named { (0..n).collect() } else { search.positions().to_vec() };
    for index in others.into_iter().filter(|&index| index != trial.position).chain([trial.position]) {
        let Some(share) = turn(cx, index) else { continue };
        let cell = match (search.positions().contains(&index), index == trial.position) {
            (true, false) if !is_named => Cell::text("●").tone(Tone::Bad),
            (true, _) => Cell::text(text!("[{}]", point(index))).tone(Tone::Bad),
            (false, is_in_hand) => Cell::text(point(index)).tone_if(!is_in_hand && index < trial.position, Tone::Faint),
        };
        let name = (index <= trial.position).then(|| trial_name(cx, index));
        sketch.focus = sketch.marks.len();
        sketch.mark(round(CENTRE, RADII, share), Cell { name, ..cell });
    }
    if let Some(value) = trial.value {
        let shown: Text = text!("$σ({}) = {}$", point(trial.position), a.element(value));
        sketch.label(CENTRE, Cell::text(shown).named(trial_name(cx, trial.position)));
    }
    sketch.titled(text!("Powers of ${}$", cx.block().root_letter())).detailed(if is_named {
        "[a root]"
    } else {
        "● a root"
    })
}
