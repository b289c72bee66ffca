//! The flow graph of a fast transform on 2ᵐ values: rows run down, and stages from left to right.

use itertools::Itertools;

use super::{Cell, Pane, Sketch, Tone};
use crate::text::Text;

/// How a stage joins the two rows of a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    /// Each row feeds both.
    Crossed,
    /// The lower row is added to the upper.
    Xor,
}

pub struct Butterfly {
    /// For each stage, how far apart the rows of a pair are. They are the powers of 2, in any order.
    pub spans: Vec<usize>,
    /// For each column. Stage s stands between columns s and s + 1.
    pub headings: Vec<Text>,
    pub joint: Joint,
    /// The stage and the row to keep in sight.
    pub focus: (usize, usize),
    /// The characters in the widest value.
    pub widest: usize,
    /// The number of the top row.
    pub first: usize,
}

type Values<'a> = &'a dyn Fn(usize, usize) -> Cell;
/// A heading, and one character to stand before each row.
type Notes<'a> = (&'static str, &'a dyn Fn(usize) -> Cell);
type Tones<'a> = &'a dyn Fn(usize, usize) -> Tone;

/// The characters between two columns, and before the first.
const GAP: usize = 11;
const MARGIN: usize = 6;

impl Butterfly {
    /// `value(column, row)` stands at each node, and `tone(stage, upper row)` is that of a pair's lines.
    ///
    /// A few stages in a row mix only the rows that differ in their bits. So a butterfly that is too large is cut to
    /// the smaller one round the focus, of 16 rows or on a small screen 8.
    pub fn titled(&self, title: impl Into<Text>, value: Values, tone: Tones) -> Pane {
        self.drawn(title.into(), value, tone, None)
    }

    /// The same, with a note beside each row's number.
    pub fn noted(&self, title: impl Into<Text>, value: Values, tone: Tones, notes: Notes) -> Pane {
        self.drawn(title.into(), value, tone, Some(notes))
    }

    fn drawn(&self, title: Text, value: Values, tone: Tones, notes: Option<Notes>) -> Pane {
        let stages = self.spans.len();
        let whole = self.part(stages.min(4), value, tone, notes);
        if stages <= 3 {
            return whole.titled(title);
        }
        let smaller = self.part(3, value, tone, notes);
        Sketch { least_rows: smaller.least_rows, smaller: Some(Box::new(smaller)), ..whole }.titled(title)
    }

    fn part(&self, stages: usize, value: Values, tone: Tones, notes: Option<Notes>) -> Sketch {
        let first = (self.focus.0 / stages.max(1) * stages).min(self.spans.len() - stages);
        let mixed: usize = self.spans[first..][..stages].iter().sum();
        let rows = (0..1usize << self.spans.len()).filter(|row| (row ^ self.focus.1) & !mixed == 0).collect_vec();
        let pitch = self.widest + 2 + GAP;
        let margin = MARGIN + notes.map_or(0, |_| 2);
        let middle = |column: usize| margin + self.widest / 2 + column * pitch;
        let mut sketch =
            Sketch { keeps_rows: true, ..Sketch::new(middle(stages) + self.widest / 2 + 2, rows.len() + 1) };
        let faint = |text: Text| Cell::text(text).tone(Tone::Faint);
        for (line, &row) in rows.iter().enumerate() {
            sketch.label(sketch.at(1, line + 1), faint((row + self.first).into()));
        }
        if let Some((heading, note)) = notes {
            sketch.label(sketch.at(MARGIN - 1, 0), faint(heading.into()));
            for (line, &row) in rows.iter().enumerate() {
                sketch.label(sketch.at(MARGIN - 1, line + 1), note(row));
            }
        }
        for column in 0..=stages {
            sketch.label(sketch.at(middle(column), 0), faint(self.headings[first + column].clone()));
            for (line, &row) in rows.iter().enumerate() {
                let (place, cell) = (sketch.at(middle(column), line + 1), value(first + column, row));
                if (first + column, row) == (self.focus.0 + 1, self.focus.1) {
                    sketch.focus = sketch.marks.len();
                }
                if cell.name.is_some() { sketch.mark(place, cell) } else { sketch.label(place, cell) }
            }
        }
        for column in 0..stages {
            let (span, left) = (self.spans[first + column], middle(column) + self.widest / 2 + 2);
            let apart = rows.iter().position(|&row| row == rows[0] + span).unwrap_or(1);
            for (line, &row) in rows.iter().enumerate().filter(|&(_, row)| row & span == 0) {
                let (lines, tone) = ([line + 1, line + 1 + apart], tone(first + column, row));
                let [from, to, joint] = [0, GAP - 1, GAP * (line % apart + 1) / (apart + 1)]
                    .map(|along| lines.map(|line| sketch.at(left + along, line)));
                for side in 0..2 {
                    match self.joint {
                        // Horizontal lines for every pair would hide the crossing ones.
                        Joint::Crossed if tone == Tone::Faint => sketch.line([from[side], to[1 - side]], tone),
                        Joint::Crossed => to.iter().for_each(|&to| sketch.line([from[side], to], tone)),
                        Joint::Xor => sketch.wire(from[side], to[side], tone),
                    }
                }
                if self.joint == Joint::Xor {
                    sketch.wire(joint[0], joint[1], tone);
                    sketch.label(joint[0], Cell::text("+").tone(tone));
                }
            }
        }
        sketch
    }
}
