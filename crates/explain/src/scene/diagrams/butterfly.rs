//! The flow graph of a fast transform on 2ᵐ values: rows run down, and stages from left to right.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use crate::scene::figure::{Canvas, Figure, Outline, Point, Size, Values};
use crate::scene::{Cell, Lookup, Pane, Tone};
use crate::text::Text;

/// The characters between two columns on paper, and the fewest on a screen.
const GAP: usize = 9;
const LEAST_GAP: usize = 4;

/// How a stage joins the two rows of a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    /// Each row feeds both.
    Crossed,
    /// The lower row is added to the upper.
    Xor,
}

/// Stage s stands between columns s and s + 1, and joins the rows that are 2ˢ apart.
#[derive(Clone)]
pub struct Butterfly {
    /// One for each column.
    pub headings: Vec<Text>,
    pub joint: Joint,
    /// The value in hand, by its column and its row.
    pub focus: (usize, usize),
    /// Whether values are worked out from the right to the left, as in a decoder.
    pub runs_leftwards: bool,
    /// The characters in the widest value.
    pub widest: usize,
    /// The number of the top row.
    pub first: usize,
    /// By column and row.
    pub value: Lookup<(usize, usize), Cell>,
    /// The tone of a pair's lines, by its stage and its upper row.
    pub tone: Lookup<(usize, usize), Tone>,
    /// A heading, and one character to stand before each row.
    pub notes: Option<(&'static str, Lookup<usize, Cell>)>,
}

impl Butterfly {
    /// The tone of a pair that comes before the current one, is the current one, or comes after it.
    pub fn tone_for(order: Ordering) -> Tone {
        match order {
            Ordering::Less => Tone::Plain,
            Ordering::Equal => Tone::Active,
            Ordering::Greater => Tone::Faint,
        }
    }

    fn stages(&self) -> usize {
        self.headings.len() - 1
    }

    fn margin(&self) -> usize {
        (self.first + (1 << self.stages())).to_string().len() + 1 + self.notes.as_ref().map_or(0, |_| 4)
    }

    fn width(&self, stages: usize, gap: usize) -> usize {
        self.margin() + (stages + 1) * (self.widest + 2) + stages * gap
    }

    pub fn pane(self) -> Pane {
        let (stages, value) = (self.stages(), self.value.clone());
        let size =
            Size::new(self.width(stages.min(4), GAP), (1 << stages.min(4)) + 1).at_least((1 << stages.min(3)) + 1);
        let cell = Arc::new(move |(row, column)| value((column, row)));
        let values = Values { rows: 1 << stages, columns: stages + 1, focus: (self.focus.1, self.focus.0), cell };
        Figure::new(size, self, Butterfly::draw).with_values(values).titled("Butterfly")
    }

    /// A few stages in a row mix only the rows that differ in their bits. So a butterfly that is too large is cut down
    /// to the smaller one round the value in hand.
    fn draw(&self, canvas: &mut Canvas) {
        let mut area = canvas.area();
        let fits = |&stages: &usize| 1 << stages < area.rows() && self.width(stages, LEAST_GAP) <= area.columns();
        let stages = (1..=self.stages()).rfind(fits).unwrap_or(self.stages().min(1));
        let (column, row) = canvas.room.cursor.map_or(self.focus, |(row, column)| (column, row));
        let stage = if self.runs_leftwards { column } else { column.saturating_sub(1) };
        let first = (stage / stages.max(1) * stages).min(self.stages() - stages);
        let base = row & !(((1 << stages) - 1) << first);
        let rows = (0..1 << stages).map(|line| base | line << first).collect_vec();
        if stages < self.stages() {
            canvas.note = format!("{} of {} rows", rows.len(), 1 << self.stages());
        }

        area.take_top(1);
        let margin = area.take_left(self.margin());
        let down = area.down(rows.len());
        let node = (self.widest + 2, if down.pitch >= 3.0 { 3 } else { 1 });
        let across = area.inset((node.0 / 2) as f64, 0.0).edge_to_edge(stages + 1);
        let heading_y = down.at(0) - 1.0 - (node.1 / 2) as f64;
        for (line, &row) in rows.iter().enumerate() {
            canvas.caption((0.0, down.at(line)), row + self.first).left();
            if let Some((_, note)) = &self.notes {
                canvas.node((margin.right - 3.0, down.at(line)), note(row), Outline::None, (3, 1));
            }
        }
        if let Some((heading, _)) = self.notes {
            canvas.caption((margin.right - 3.0, heading_y), heading);
        }
        for column in 0..=stages {
            canvas.caption((across.at(column), heading_y), self.headings[first + column].clone());
            for (line, &row) in rows.iter().enumerate() {
                let outline = if node.1 > 1 { Outline::Round } else { Outline::None };
                let cell = (self.value)((first + column, row));
                canvas.node((across.at(column), down.at(line)), cell, outline, node).selectable((row, first + column));
            }
        }
        let clearance = (node.0 / 2 + 1) as f64;
        for (stage, line) in
            itertools::iproduct!(0..stages, 0..rows.len()).filter(|(stage, line)| line >> stage & 1 == 0)
        {
            let xs = [across.at(stage) + clearance, across.at(stage + 1) - clearance];
            let ys = [down.at(line), down.at(line + (1 << stage))];
            let share = (line % (1 << stage) + 1) as f64 / ((1 << stage) + 1) as f64;
            // Where the rows are close, slanting lines would be lost among them.
            let upright = (self.joint == Joint::Xor || down.pitch < 2.0 && canvas.room.pixels.0 == 1).then_some(share);
            self.draw_pair(canvas, xs, ys, upright, (self.tone)((first + stage, rows[line])));
        }
    }

    /// If an upright line joins the pair, `upright` says how far across the stage it stands, clear of the others.
    fn draw_pair(
        &self,
        canvas: &mut Canvas,
        [left, right]: [f64; 2],
        [upper, lower]: [f64; 2],
        upright: Option<f64>,
        tone: Tone,
    ) {
        let x = upright.map(|share| (left + (right - left) * share).floor() + 0.5);
        let routes: Vec<Vec<Point>> = match x {
            None => itertools::iproduct!([upper, lower], [upper, lower])
                .map(|(from, to)| vec![(left, from), (right, to)])
                .collect(),
            Some(x) => vec![
                vec![(left, upper), (right, upper)],
                vec![(left, lower), (right, lower)],
                vec![(x, lower), (x, upper)],
            ],
        };
        for mut route in routes {
            let is_shallow =
                route[0].1 != route[1].1 && route[0].0 != route[1].0 && right - left > 3.0 * (lower - upper);
            canvas.line(route.clone(), if is_shallow { tone.into() } else { tone.pen() });
            if tone == Tone::Active && route[0].0 < route[1].0 {
                if self.runs_leftwards {
                    route.reverse();
                }
                canvas.motion(route, "●");
            }
        }
        let Some(x) = x else { return };
        canvas.tag((x, upper), Cell::text("+").tone(tone));
        if self.joint == Joint::Crossed {
            canvas.tag((x, lower), Cell::text("−").tone(tone));
        }
    }
}
