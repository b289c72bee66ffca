//! The powers of α on a circle. The syndromes are taken at a few of them, and Chien's search walks round them all.

use super::roots::trial_name;
use super::{Context, SYNDROME};
use crate::algebra::Element;
use crate::codes::Checks;
use crate::engine::ChienTrial;
use crate::explain::block::Decoding;
use crate::model::Block;
use crate::notation::Alphabet;
use crate::scene::figure::{Canvas, Circle, Figure, Outline, Size, Symbol, between};
use crate::scene::{Cell, Pane, Tone};
use std::sync::Arc;

const SIZE: Size = Size::new(29, 11).keeping_shape();

/// The circle, and how large its nodes can be.
struct Wheel {
    circle: Circle,
    /// None if the points are too close together to be named.
    node: Option<(usize, usize)>,
}

impl Wheel {
    /// Draws the circle, for so many points.
    fn new(a: &Alphabet, canvas: &mut Canvas, points: usize) -> Wheel {
        let text = canvas.text_width(&a.widest().into());
        let circle =
            |(columns, rows): (usize, usize)| canvas.area().inset((columns / 2) as f64, (rows / 2) as f64).circle();
        let fits = |&node: &(usize, usize)| {
            let least_gap = if node.1 > 1 { node.0 + 6 } else { text + 1 };
            std::f64::consts::TAU * circle(node).radius >= (points * least_gap) as f64
                && (node.1 == 1 || canvas.room.rows > 16)
        };
        let node = [(text + 4, 3), (text + 2, 1)].into_iter().find(fits);
        let wheel = Wheel { circle: circle(node.unwrap_or((text + 2, 1))), node };
        canvas.line(wheel.circle.outline(), Tone::Faint);
        wheel
    }

    fn for_search(cx: &Context, canvas: &mut Canvas) -> Wheel {
        let a = &cx.block().large;
        Wheel::new(a, canvas, cx.checks.zeros().map_or(a.field.size() as usize - 1, |zeros| zeros.order()))
    }

    fn is_large(&self) -> bool {
        self.circle.radius >= 14.0
    }

    /// The polynomial that is being evaluated, in the middle.
    fn hub(&self, canvas: &mut Canvas, cell: Cell) {
        let (outline, size) = if self.is_large() { (Outline::Square, (8, 3)) } else { (Outline::None, (0, 1)) };
        canvas.node(self.circle.centre, cell, outline, size);
    }

    /// A point that has no room for a node gets a dot if it stands out, and otherwise nothing.
    fn point(&self, canvas: &mut Canvas, turn: f64, cell: Cell) {
        let at = self.circle.at(turn);
        match self.node {
            Some(node) if node.1 > 1 => _ = canvas.node(at, cell, Outline::Round, node),
            Some(node) => _ = canvas.node(at, cell, Outline::None, node),
            None if cell.tone == Tone::Active => _ = canvas.node(at, cell, Outline::None, (4, 1)),
            None if cell.tone > Tone::Faint => canvas.marker(canvas.exact(at), Symbol::Disc, cell.tone),
            None => {}
        }
    }

    /// A spoke to a point, with some words on it.
    fn spoke(&self, canvas: &mut Canvas, turn: f64, tone: Tone, words: Option<Cell>) {
        let (centre, rim) = (self.circle.centre, self.circle.at(turn));
        canvas.line([centre, rim], if self.is_large() && self.node.is_some() { tone.pen() } else { tone.into() });
        if let Some(words) = words.filter(|_| self.node.is_some() && self.is_large()) {
            canvas.tag(between(centre, rim, 0.53), words);
        }
    }
}

fn titled(block: &Block, figure: Figure) -> Pane {
    figure.titled(text!("Powers of ${}$", block.root_letter()))
}

/// The points at which every codeword is 0, with the syndromes that are known so far.
pub fn checks(decoding: &Arc<Decoding>, checks: &Checks, syndromes: &[Element]) -> Option<Pane> {
    checks.zeros()?;
    let subject = (decoding.clone(), checks.clone(), syndromes.to_vec());
    let figure =
        Figure::new(SIZE, subject, |(decoding, checks, known), canvas| draw_checks(decoding, checks, known, canvas));
    Some(titled(&decoding.block, figure).detailed("a spoke for each check").optional())
}

fn draw_checks(decoding: &Decoding, checks: &Checks, known: &[Element], canvas: &mut Canvas) {
    let (a, Some(zeros)) = (&decoding.block.large, checks.zeros()) else { return };
    let wheel = Wheel::new(a, canvas, zeros.order());
    let check_at = |power: usize| (power as i64 - zeros.first()).rem_euclid(zeros.order() as i64) as usize;
    let powers = (0..zeros.order()).filter(|&power| wheel.node.is_some() || check_at(power) < checks.count());
    for power in powers {
        let (j, turn) = (check_at(power), power as f64 / zeros.order() as f64);
        let point = Cell::text(a.element(a.field.pow(zeros.root(), power as i64)));
        if j >= checks.count() {
            wheel.point(canvas, turn, point.tone(Tone::Faint));
            continue;
        }
        let name = SYNDROME.sub(zeros.first() + j as i64);
        let tone = known.get(j).map_or(Tone::Plain, |value| if value.is_zero() { Tone::Good } else { Tone::Bad });
        let words = match known.get(j) {
            Some(&value) => Cell::text(text!("${} = {}$", name.label(), a.element(value))).named(name).tone(tone),
            None => Cell::text(name.label()).tone(Tone::Faint),
        };
        wheel.spoke(canvas, turn, if j < known.len() { tone } else { Tone::Faint }, Some(words));
        wheel.point(canvas, turn, point.tone(tone));
        if j + 1 == known.len() {
            canvas.motion([wheel.circle.at(turn), wheel.circle.centre], "●");
        }
    }
    wheel.hub(canvas, Cell::text(text!("${}(x)$", decoding.words.received.symbol())));
}

/// How far round the point of a position lies, as a share of a turn. The locator 0 has no point.
fn turn(cx: &Context, index: usize) -> Option<f64> {
    let f = &cx.block().large.field;
    match cx.checks.zeros() {
        Some(zeros) => Some(1.0 - index as f64 / zeros.order() as f64),
        None => Some(f64::from(f.log(cx.checks.inverse_locators()[index])?.0) / f64::from(f.size() - 1)),
    }
}

/// The search just after a trial, or else when it is over. `roots` has the positions that it has found.
pub fn search(cx: &Context, roots: &[usize], trial: Option<ChienTrial>) -> Pane {
    let subject = (cx.clone(), roots.to_vec());
    let figure = Figure::new(SIZE, subject, move |(cx, roots), canvas| draw_search(cx, roots, trial, canvas));
    titled(cx.block(), figure).detailed("[a root of $σ$]")
}

/// The points that the search is going to try.
pub fn before_search(cx: &Context) -> Pane {
    let draw = |cx: &Context, canvas: &mut Canvas| {
        let wheel = Wheel::for_search(cx, canvas);
        for index in (0..cx.block().code.n()).filter(|_| wheel.node.is_some()) {
            let point = Cell::text(cx.block().large.element(cx.checks.inverse_locators()[index])).tone(Tone::Faint);
            turn(cx, index).into_iter().for_each(|share| wheel.point(canvas, share, point.clone()));
        }
        wheel.hub(canvas, Cell::text("$σ(x)$"));
    };
    titled(cx.block(), Figure::new(SIZE, cx.clone(), draw)).detailed("the roots of $σ$ lie here").optional()
}

fn draw_search(cx: &Context, roots: &[usize], trial: Option<ChienTrial>, canvas: &mut Canvas) {
    let (a, n) = (&cx.block().large, cx.block().code.n());
    let wheel = Wheel::for_search(cx, canvas);
    let point = |index: usize| a.element(cx.checks.inverse_locators()[index]);
    let reached = trial.map_or(n - 1, |trial| trial.position);
    if let Some(share) = trial.and(turn(cx, reached)) {
        if cx.checks.zeros().is_some() {
            canvas.line(
                wheel.circle.arc(1.0, share),
                if wheel.is_large() { Tone::Active.heavy() } else { Tone::Active.into() },
            );
        }
        if let Some(before) = reached.checked_sub(1).and_then(|index| turn(cx, index)) {
            canvas.motion(wheel.circle.arc(before, share), "●");
        }
        if !roots.contains(&reached) {
            wheel.spoke(canvas, share, Tone::Active, None);
        }
    }
    let others = if wheel.node.is_some() { (0..n).collect() } else { roots.to_vec() };
    for index in others.into_iter().filter(|&index| index != reached).chain([reached]) {
        let Some(share) = turn(cx, index) else { continue };
        let name = (index <= reached).then(|| trial_name(cx, index));
        let cell = if roots.contains(&index) {
            let position = Cell::text(text!("$i = {}$", cx.block().position(index))).tone(Tone::Bad);
            if wheel.is_large() {
                wheel.spoke(canvas, share, Tone::Bad, Some(Cell { name, ..position }));
            }
            Cell::text(text!("[{}]", point(index))).tone(Tone::Bad)
        } else {
            Cell::text(point(index))
                .tone_if(index > reached, Tone::Faint)
                .tone_if(trial.is_some() && index == reached, Tone::Active)
        };
        wheel.point(canvas, share, Cell { name, ..cell });
    }
    let middle: Cell = match trial.and_then(|trial| trial.value) {
        Some(value) => {
            Cell::text(text!("$σ({}) = {}$", point(reached), a.element(value))).named(trial_name(cx, reached))
        }
        None => Cell::text("$σ(x)$"),
    };
    wheel.hub(canvas, middle);
}
