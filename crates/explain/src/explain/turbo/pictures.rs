//! The block diagrams of a turbo code, and the wires of its interleaver.

use crate::codes::Turbo;
use crate::scene::{Cell, Pane, Sketch, Tone};
use crate::text::Text;

/// The most bits whose wires can be told apart.
pub const MOST_WIRED: usize = 10;

fn lit(is_lit: bool) -> Tone {
    if is_lit { Tone::Good } else { Tone::Faint }
}

fn part(name: &'static str, is_lit: bool) -> Cell {
    Cell::text(text!("[{name}]")).tone(if is_lit { Tone::Good } else { Tone::Plain })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    First,
    Interleaver,
    Second,
}

pub fn encoder(at_work: Option<Part>) -> Pane {
    let mut sketch = Sketch::new(64, 3);
    let is = |part: Part| at_work == Some(part);
    let (fork, middle, end) = (0.17, 0.62, 0.9);
    sketch.wire((0.04, 0.0), (end, 0.0), Tone::Faint);
    sketch.wire((fork, 0.0), (fork, 1.0), Tone::Faint);
    sketch.wire((fork, 0.5), (end, 0.5), lit(is(Part::First)));
    sketch.wire((fork, 1.0), (middle, 1.0), lit(is(Part::Interleaver)));
    sketch.wire((middle, 1.0), (end, 1.0), lit(is(Part::Second)));
    sketch.label((0.04, 0.0), Cell::text("message "));
    sketch.label((middle, 0.5), part("encoder 1", is(Part::First)));
    sketch.label((0.35, 1.0), part("interleaver", is(Part::Interleaver)));
    sketch.label((middle, 1.0), part("encoder 2", is(Part::Second)));
    for (y, sent) in [(0.0, "▶ message "), (0.5, "▶ parity 1"), (1.0, "▶ parity 2")] {
        sketch.label((end, y), Cell::text(sent));
    }
    sketch.titled("The encoder")
}

/// The two decoders in their loop, with one of them at work.
pub fn decoder(at_work: Option<usize>) -> Pane {
    let mut sketch = Sketch::new(70, 3);
    let (first, second) = (at_work == Some(0), at_work == Some(1));
    let (left, right) = (0.27, 0.73);
    for (y, is_lit, name) in [(0.0, first, "▶ interleave ▶"), (1.0, second, "◀ put back ◀")] {
        sketch.wire((left, 0.5), (left, y), lit(is_lit));
        sketch.wire((left, y), (right, y), lit(is_lit));
        sketch.wire((right, y), (right, 0.5), lit(is_lit));
        sketch.label((0.5, y), Cell::text(name).tone_if(is_lit, Tone::Good));
    }
    sketch.wire((0.07, 0.5), (left, 0.5), Tone::Faint);
    sketch.wire((right, 0.5), (0.93, 0.5), Tone::Faint);
    sketch.label((0.07, 0.5), Cell::text("parity 1 ▶").tone(Tone::Faint));
    sketch.label((left, 0.5), part("decoder 1", first));
    sketch.label((0.5, 0.5), Cell::text("extrinsic values").tone(Tone::Faint));
    sketch.label((right, 0.5), part("decoder 2", second));
    sketch.label((0.93, 0.5), Cell::text("◀ parity 2").tone(Tone::Faint));
    sketch.titled("The loop")
}

/// One side of the interleaver: its label, and its cell for each message bit.
pub type Side<'a> = (Text, &'a dyn Fn(usize) -> Cell);

/// The message's order above and the second encoder's below, with a wire for each bit.
pub fn wires(code: &Turbo, sides: [Side; 2], watched: Option<usize>) -> Pane {
    const LABEL: usize = 20;
    const PITCH: usize = 7;
    const ROWS: usize = 7;
    let columns = LABEL + PITCH * code.k();
    let mut sketch = Sketch { least_rows: ROWS - 1, ..Sketch::new(columns, ROWS) };
    let x = |step: usize| (LABEL + PITCH * step + PITCH / 2) as f64 / columns as f64;
    let row = 1.0 / (ROWS - 1) as f64;
    // The wires start just clear of the bits' numbers.
    for (step, &bit) in code.interleaver().iter().enumerate() {
        let through = [(x(bit), 1.55 * row), ((x(bit) + x(step)) / 2.0, 0.5), (x(step), 1.0 - 1.55 * row)];
        sketch.line(through, lit(watched == Some(bit)));
    }
    for (encoder, (label, cell)) in sides.into_iter().enumerate() {
        let [outer, inner] = if encoder == 0 { [0.0, row] } else { [1.0, 1.0 - row] };
        let margin = (LABEL / 2 - 1) as f64 / columns as f64;
        sketch.label((margin, outer), Cell::text(label));
        sketch.label((margin, inner), Cell::text("message bit").tone(Tone::Faint));
        for step in 0..code.k() {
            let bit = code.place(encoder, step);
            sketch.mark((x(step), outer), cell(bit));
            sketch.label((x(step), inner), Cell::text(bit).tone(lit(watched == Some(bit))));
        }
    }
    sketch.focus = watched.unwrap_or(0);
    sketch.titled("The interleaver")
}
