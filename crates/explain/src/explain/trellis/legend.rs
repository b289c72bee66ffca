//! What stands beside a trellis: the encoder, and one step of the trellis with its branches labelled.

use itertools::Itertools;

use super::{Context, bit_string};
use crate::codes::Branch;
use crate::scene::{Cell, Pane, Sketch, Tone};

const MOST_CELLS: usize = 6;
const MOST_OUTPUTS: usize = 3;
/// With more, only the current butterfly is drawn.
const MOST_STATES: usize = 4;
const ROWS: usize = 12;

/// The current branches are picked out, and the encoder is about to take the first of them.
pub fn pane(cx: &Context, in_hand: &[Branch]) -> Option<Pane> {
    let (code, first) = (cx.code(), *in_hand.first()?);
    if code.k() > 1 || code.n() > MOST_OUTPUTS || !(1..=MOST_CELLS).contains(&code.cells()) {
        return None;
    }
    let mut sketch = Sketch::new((4 * code.cells() + 7).max(22), ROWS);
    let top = encoder(&mut sketch, cx, first);
    let (from, to) = match code.states() {
        states @ ..=MOST_STATES => ((0..states as u32).collect_vec(), (0..states as u32).collect_vec()),
        _ => {
            let from = code.entering(first.to).iter().map(|branch| branch.from).collect_vec();
            (from, code.leaving(first.from).iter().map(|branch| branch.to).sorted().collect())
        }
    };
    let spacing = if from.len() > 2 { 2 } else { 4 };
    let top = (top + 1).min(ROWS - spacing * from.len());
    let (name, label, right) = (code.cells(), code.n() + 2, sketch.size.0 - 1);
    let row_of = |state: u32| top + spacing * to.iter().position(|&other| other == state).unwrap_or(0);
    for (row, &state) in (top..).step_by(spacing).zip(&from) {
        sketch.label(sketch.at(0, row), Cell::text(cx.state(state)));
        for (row, branch) in (row..).zip(code.leaving(state)) {
            let tone = if in_hand.contains(branch) { Tone::Marked } else { Tone::Faint };
            let text = format!("{}/{}", bit_string(branch.input, 1), cx.output(*branch));
            sketch.label(sketch.at(name + 1 + label / 2, row), Cell::text(text).tone(tone.max(Tone::Plain)));
            sketch.line([sketch.at(name + label + 2, row), sketch.at(right - name - 1, row_of(branch.to))], tone);
        }
    }
    for &state in &to {
        let cell = Cell::text(cx.state(state)).tone_if(state == first.to, Tone::Marked);
        sketch.label(sketch.at(right, row_of(state)), cell);
    }
    Some(sketch.titled("Encoder").detailed("input/output"))
}

/// Draws the register with a line of adders for each output. Gives the row below them.
fn encoder(sketch: &mut Sketch, cx: &Context, branch: Branch) -> usize {
    let (code, cells) = (cx.code(), cx.code().cells());
    let (pitch, end) = ((sketch.size.0 - 7) / cells, sketch.size.0 - 1);
    let column = |tap: usize| 2 + tap * pitch;
    // A cell is fed back if, with no input, a 1 in it alone enters the register.
    let fed_back = (1..=cells).filter(|tap| code.leaving(1 << (tap - 1))[0].to & 1 == 1).collect_vec();
    let main = usize::from(!fed_back.is_empty());
    let mut wire = |from: (usize, usize), to: (usize, usize)| {
        sketch.wire(sketch.at(from.0, from.1), sketch.at(to.0, to.1), Tone::Plain);
    };
    let mut labels = vec![((0, main), bit_string(branch.input, 1))];
    wire((1, main), (column(cells), main));
    labels.extend((0..cells).map(|i| ((column(i) + pitch / 2, main), format!("[{}]", branch.from >> i & 1))));
    if let Some(&last) = fed_back.last() {
        wire((1, 0), (column(last), 0));
        wire((1, 0), (1, main));
        fed_back.iter().for_each(|&tap| wire((column(tap), 0), (column(tap), main)));
        labels.extend(fed_back.iter().rev().skip(1).map(|&tap| ((column(tap), 0), "+".into())));
        labels.push(((1, main), "+".into()));
    }
    for (j, generator) in code.generator()[0].iter().enumerate() {
        let (row, taps) = (main + 1 + j, generator.terms().map(|(tap, _)| column(tap)).collect_vec());
        taps.iter().for_each(|&x| wire((x, main), (x, row)));
        wire((taps.first().copied().unwrap_or(end), row), (end, row));
        labels.extend(taps.iter().skip(1).map(|&x| ((x, row), "+".into())));
        // A wire that only passes on its way to a later output makes no joint.
        let later = code.generator()[0][j + 1..].iter().flat_map(|other| other.terms().map(|(tap, _)| column(tap)));
        labels.extend(later.filter(|x| !taps.contains(x)).map(|x| ((x, row), "│".into())));
        let inverter = if cx.sent(0) >> j & 1 == 1 { "o" } else { "" };
        labels.push(((end, row), format!("{inverter}→{}", cx.sent(branch.output) >> j & 1)));
    }
    for ((x, y), text) in labels {
        sketch.label(sketch.at(x, y), Cell::text(text));
    }
    main + 1 + code.n()
}
