//! A drawing of marks and lines, stretched to the room that there is.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Heights;
use crate::draw::painter::{Painter, Stroke};
use crate::scene::sketch::Place;
use crate::scene::{Cell, Sketch, Tone};

/// A drawing may grow to this many times its proper size.
const MAX_GROWTH: usize = 3;

pub fn heights(sketch: &Sketch, room: usize) -> Heights {
    let most = fitted(sketch, (room, usize::MAX)).1;
    Heights { min: sketch.least_rows.min(most), preferred: sketch.size.1.min(most), max: most }
}

/// The columns and rows that it takes of some room.
pub fn fitted(sketch: &Sketch, room: (usize, usize)) -> (usize, usize) {
    let (columns, rows) = (sketch.size.0.max(1), sketch.size.1.max(1));
    let (width, height) = (room.0.min(columns * MAX_GROWTH), room.1.min(rows * MAX_GROWTH));
    match sketch.keeps_shape {
        true => (width.min(height * columns / rows), height.min((width * rows).div_ceil(columns))),
        false if sketch.keeps_rows && height > rows => (width, height - (height - 1) % (rows - 1).max(1)),
        false => (width, height),
    }
}

pub fn draw(p: &mut Painter, whole: &Sketch) -> String {
    let smaller = if p.height() < whole.size.1 { whole.smaller.as_deref() } else { None };
    let sketch = smaller.unwrap_or(whole);
    let (width, height) = fitted(sketch, (p.width(), p.height()));
    let corner = ((p.width() - width) / 2, (p.height() - height) / 2);
    // Places fall on the middles of cells, so that lines meet the marks at them.
    let along = |share: f64, start: usize, length: usize| start as f64 + 0.5 + share * length.saturating_sub(1) as f64;
    let point = |(x, y): Place| (along(x, corner.0, width), along(y, corner.1, height));
    let cell_at = |place: Place| (point(place).0 as usize, point(place).1 as usize);
    let strokes = sketch.lines.iter().flat_map(|(through, tone)| {
        let snap = |(x, y): Place| if through.len() == 2 { (x.floor() + 0.5, y.floor() + 0.5) } else { (x, y) };
        let points = through.iter().map(move |&place| snap(point(place)));
        points.tuple_windows().map(|(from, to)| Stroke { from, to, tone: *tone })
    });
    p.lines(&strokes.collect_vec());
    wires(p, sketch.wires.iter().map(|(ends, tone)| (ends.map(cell_at), *tone)));
    let centred = |p: &Painter, place: Place, cell: &Cell| {
        let ((x, y), length) = (cell_at(place), p.width_of(cell, p.width()));
        ((x.saturating_sub(length / 2).min(p.width() - length), y), length)
    };
    for (place, cell) in &sketch.labels {
        let (at, length) = centred(p, *place, cell);
        p.label(at, length, cell, p.style_of(cell.name, cell.tone));
    }
    for (i, (place, cell)) in sketch.marks.iter().enumerate() {
        let (at, length) = centred(p, *place, cell);
        let in_whole =
            if smaller.is_some() { whole.marks.iter().position(|mark| mark.1.name == cell.name) } else { None };
        p.cell(at, length, cell, (0, in_whole.unwrap_or(i)));
    }
    String::new()
}

fn wires(p: &mut Painter, wires: impl Iterator<Item = ([(usize, usize); 2], Tone)>) {
    /// By the sum of 1, 2, 4 and 8 for the arms to the left, to the right, up and down.
    const JOINTS: [&str; 16] = [" ", "─", "─", "─", "│", "┘", "└", "┴", "│", "┐", "┌", "┬", "│", "┤", "├", "┼"];
    let mut cells: BTreeMap<(usize, usize), (usize, Tone)> = BTreeMap::new();
    for ([a, b], tone) in wires {
        let (from, to) = (a.min(b), a.max(b));
        for (x, y) in itertools::iproduct!(from.0..=to.0, from.1..=to.1) {
            let arms = [x > from.0, x < to.0, y > from.1, y < to.1];
            let joint = cells.entry((x, y)).or_insert((0, tone));
            *joint = (joint.0 | arms.iter().rev().fold(0, |sum, &arm| 2 * sum + usize::from(arm)), joint.1.max(tone));
        }
    }
    for ((x, y), (arms, tone)) in cells {
        p.put(x, y, JOINTS[arms], p.theme.tone(tone));
    }
}
