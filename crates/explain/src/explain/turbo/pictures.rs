//! The block diagrams of a turbo code, and the wires of its interleaver.

use crate::codes::Turbo;
use crate::scene::figure::{Canvas, Figure, Outline, Pen, Point, Size};
use crate::scene::{Cell, Pane, Tone};
use crate::text::Text;

/// The most bits whose wires can be told apart.
pub const MOST_WIRED: usize = 10;

fn wire(is_lit: bool) -> Pen {
    if is_lit { Tone::Active.heavy() } else { Tone::Faint.into() }
}

fn part(canvas: &mut Canvas, at: Point, name: &'static str, is_lit: bool) {
    let size = if canvas.room.rows >= 9 { (name.len() + 6, 3) } else { (0, 1) };
    canvas.node(at, Cell::text(name).tone_if(is_lit, Tone::Active), Outline::Square, size);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    First,
    Interleaver,
    Second,
}

pub fn encoder(at_work: Option<Part>) -> Pane {
    let draw = |&at_work: &Option<Part>, canvas: &mut Canvas| {
        let is = |part: Part| at_work == Some(part);
        let mut area = canvas.area().inset(0.0, f64::from(canvas.room.rows >= 9));
        let (input, outputs) = (area.take_left(8), area.take_right(9));
        let levels = area.top_to_bottom(3);
        let at = |across: f64, line: usize| (area.at(across, 0.0).0, levels.at(line));
        canvas.label((input.left, levels.at(0)), Cell::text("message")).left();
        canvas.line([at(0.0, 0), at(1.0, 0)], Pen::from(Tone::Faint).arrow());
        canvas.line([at(0.08, 0), at(0.08, 1), at(1.0, 1)], wire(is(Part::First)).arrow());
        canvas.line([at(0.08, 1), at(0.08, 2), at(0.7, 2)], wire(is(Part::Interleaver)));
        canvas.line([at(0.7, 2), at(1.0, 2)], wire(is(Part::Second)).arrow());
        part(canvas, at(0.7, 1), "encoder 1", is(Part::First));
        part(canvas, at(0.33, 2), "interleaver", is(Part::Interleaver));
        part(canvas, at(0.7, 2), "encoder 2", is(Part::Second));
        for (line, sent) in ["message", "parity 1", "parity 2"].into_iter().enumerate() {
            canvas.label((outputs.left + 1.0, levels.at(line)), Cell::text(sent)).left();
        }
    };
    Figure::new(Size::new(64, 3).at_most(13), at_work, draw).titled("The encoder")
}

/// The two decoders in their loop, with one of them at work.
pub fn decoder(at_work: Option<usize>) -> Pane {
    let draw = |&at_work: &Option<usize>, canvas: &mut Canvas| {
        let area = canvas.area();
        let sides = [(0.0, 0.27, 0.73, 0.0, "▶ interleave ▶"), (1.0, 0.73, 0.27, 1.0, "◀ put back ◀")];
        for (decoder, (edge, own, other, level, passage)) in sides.into_iter().enumerate() {
            let is_lit = at_work == Some(decoder);
            let route = [area.at(own, 0.5), area.at(own, level), area.at(other, level), area.at(other, 0.5)];
            canvas.line(route, wire(is_lit));
            canvas.tag(area.at(0.5, level), Cell::text(passage).tone_if(is_lit, Tone::Active));
            if is_lit {
                canvas.motion(route, "●");
            }
            let parity = (area.at(edge, 0.5).0 + if decoder == 0 { 5.0 } else { -4.0 }, route[0].1);
            canvas.line([parity, route[0]], Tone::Faint);
            canvas.tag(parity, Cell::text(["parity 1 ▶", "◀ parity 2"][decoder]).tone(Tone::Faint));
            part(canvas, route[0], ["decoder 1", "decoder 2"][decoder], is_lit);
        }
        canvas.caption(area.at(0.5, 0.5), "extrinsic values");
    };
    Figure::new(Size::new(70, 3).at_most(11), at_work, draw).titled("The loop")
}

/// One side of the interleaver: its label, and its cell for each message bit.
pub type Side<'a> = (Text, &'a dyn Fn(usize) -> Cell);

/// The message's order above and the second encoder's below, with a wire for each bit. The values travel up if
/// `is_upwards`, and otherwise down.
pub fn wires(code: &Turbo, sides: [Side; 2], watched: Option<usize>, is_upwards: bool) -> Pane {
    const LABEL: usize = 20;
    let sides = sides.map(|(label, cell)| (label, Vec::from_iter((0..code.k()).map(cell))));
    let draw = move |(code, sides): &(Turbo, [(Text, Vec<Cell>); 2]), canvas: &mut Canvas| {
        let mut area = canvas.area();
        area.take_left(LABEL.min(area.columns() / 4));
        let (across, node) = (area.across(code.k()), if area.rows() >= 12 { (5, 3) } else { (3, 1) });
        let values = [area.take_top(1).top, area.take_bottom(1).top];
        let numbers = [area.take_top(node.1).centre().1, area.take_bottom(node.1).centre().1];
        for (step, &bit) in code.interleaver().iter().enumerate() {
            let mut route = [(across.at(bit), area.top), (across.at(step), area.bottom - 0.01)];
            canvas.line(route, if watched == Some(bit) { Tone::Active.pen() } else { Tone::Plain.into() });
            if is_upwards {
                route.reverse();
            }
            canvas.motion(route, "●");
        }
        for (encoder, (label, cells)) in sides.iter().enumerate() {
            canvas.label((0.0, values[encoder]), Cell::text(label.clone())).left();
            canvas.caption((0.0, numbers[encoder]), "message bit").left();
            for step in 0..code.k() {
                let (bit, x) = (code.place(encoder, step), across.at(step));
                canvas.label((x, values[encoder]), cells[bit].clone());
                canvas.node(
                    (x, numbers[encoder]),
                    Cell::text(bit).tone_if(watched == Some(bit), Tone::Active),
                    Outline::Round,
                    node,
                );
            }
        }
    };
    let size = Size::new(LABEL + 7 * code.k(), 7).at_least(6).at_most(16);
    Figure::new(size, (code.clone(), sides), draw).titled("The interleaver")
}
