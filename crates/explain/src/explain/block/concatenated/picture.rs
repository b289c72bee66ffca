//! The inner blocks side by side, each over the outer symbol that it carries.

use std::sync::Arc;

use crate::codes::Received;
use crate::model::ConcatenatedBlocks;
use crate::scene::diagrams::{overflow_note, page};
use crate::scene::figure::{Area, Canvas, Figure, Outline, Paint, Pen, Size};
use crate::scene::{Cell, Lookup, Pane, Tone};

/// What is known of one block.
pub struct DecodedBlock {
    /// For each of its symbols, whether that is taken to be wrong.
    pub errors: Vec<bool>,
    pub symbol: Cell,
}

#[derive(Clone)]
pub struct BlockPicture {
    pub code: Arc<ConcatenatedBlocks>,
    pub received: Received,
    /// None for a block that is still to come.
    pub block: Lookup<usize, Option<DecodedBlock>>,
    pub in_hand: Option<usize>,
}

impl BlockPicture {
    pub fn pane(self) -> Pane {
        let size = Size::new(8 + 7 * self.code.outer.code.n().min(10), self.code.inner.code.n().min(8) + 5).at_least(7);
        let figure = Figure::new(size, self, BlockPicture::draw);
        figure.titled("Blocks and symbols").detailed("each block gives one outer symbol").revealing().optional()
    }

    fn draw(&self, canvas: &mut Canvas) {
        let ConcatenatedBlocks { inner, outer, .. } = &*self.code;
        let (length, count) = (inner.code.n(), outer.code.n());
        let text = canvas.text_width(&outer.symbols.widest().into());
        let mut area = canvas.area();
        let margin = area.take_left(7).left;
        let numbers = area.take_top(1).top;
        let symbols = area.take_bottom(3);
        let arrows = area.take_bottom(if area.rows() >= length + 2 { 2 } else { 1 });
        let shown = page(self.in_hand.unwrap_or(0), area.columns() / (text + 4), count);
        let across = area.across(shown.len());
        let width = (across.pitch as usize * 3 / 4).clamp(text + 2, 15);
        let height = area.rows() / length;
        if height > 0 {
            area.take_top(area.rows() - height * length);
        }
        for (y, words) in [(numbers, "block"), (area.centre().1, "inner"), (symbols.centre().1, "outer")] {
            canvas.caption((margin, y), words).left();
        }
        for (column, i) in shown.clone().enumerate() {
            let (x, block) = (across.at(column), (self.block)(i));
            let tone = if self.in_hand == Some(i) {
                Tone::Active
            } else if block.is_some() {
                Tone::Plain
            } else {
                Tone::Faint
            };
            canvas.label((x, numbers), Cell::text(self.code.number(i)).tone(tone));
            let stack = Area { top: area.top, bottom: area.bottom, ..Area::around((x, 0.0), (width, 1)) };
            let is_wrong = |j: usize| block.as_ref().is_some_and(|block| block.errors[j]);
            let paint = match tone {
                Tone::Faint => Paint::Tint(tone),
                Tone::Plain => Paint::SET,
                _ => Paint::Solid(tone),
            };
            canvas.map(stack, (1, length), |_, mut rows| {
                Some(if rows.any(is_wrong) { Paint::Solid(Tone::Bad) } else { paint })
            });
            for j in (0..length).filter(|_| height > 0) {
                let tile = Area {
                    top: stack.top + (j * height) as f64,
                    bottom: stack.top + ((j + 1) * height) as f64,
                    ..stack
                };
                let cell = self
                    .received
                    .get(i * length + j)
                    .map_or_else(Cell::erased, |symbol| inner.symbols.of(symbol).into());
                canvas.tile(tile, cell.tone_if(is_wrong(j), Tone::Bad)).filled(paint);
            }
            let route = [(x, arrows.top + 0.1), (x, arrows.bottom - 0.5)];
            canvas.line(route, Pen::from(tone).arrow());
            if tone == Tone::Active {
                canvas.motion([(x, stack.top + 0.5), route[1]], "●");
            }
            let symbol = block.map_or_else(Cell::pending, |block| block.symbol);
            canvas.node((x, symbols.centre().1), symbol, Outline::Square, (width, 3));
        }
        canvas.note = overflow_note(&shown, count, ["←", "→"]);
    }
}
