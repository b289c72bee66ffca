//! H as a table, as the shifts of the blocks that it was lifted from, or as a plot with a dot for each 1.

use crate::scene::figure::{Canvas, Figure, Shape, Size};
use std::sync::Arc;

use itertools::Itertools;

use super::GraphCode;
use crate::codes::BlockCode;
use crate::scene::{Cell, Name, Pane, Table, Tone};
use crate::text::Text;

/// Of a matrix with more ones, an even sample is plotted.
const MAX_DOTS: usize = 1 << 15;

impl GraphCode {
    /// The matrix, with a check and a bit highlighted. The failed checks are given in ascending order.
    pub(super) fn matrix(self: &Arc<Self>, focus: (Option<usize>, Option<usize>), failed: &[usize]) -> Pane {
        if self.is_small() {
            let this = self.clone();
            let one = move |edge| {
                let (check, bit) = this.graph.ends(edge);
                Name::of("H").pair(check, bit).cell(this.block.symbols.of(true.into()))
            };
            return self.on_edges("1", one).titled("Parity checks $H$");
        }
        let subject = (self.clone(), failed.to_vec());
        let draw =
            move |(code, failed): &(Arc<GraphCode>, Vec<usize>), canvas: &mut Canvas| code.plot(canvas, focus, failed);
        let pane = Figure::new(Size::new(60, 8).at_least(4), subject, draw)
            .without_values()
            .titled("$H$, with a dot for each 1");
        pane.detailed(if failed.is_empty() { "" } else { "! marks failed checks" })
    }

    fn plot(&self, canvas: &mut Canvas, (check, bit): (Option<usize>, Option<usize>), failed: &[usize]) {
        let (graph, mut area) = (&self.graph, canvas.area());
        let margin = area.take_right(2).right - 0.5;
        let x = |bit: usize| area.left + area.width() * (self.block.place(bit) as f64 + 0.5) / graph.bits() as f64;
        let y = |check: usize| area.top + area.height() * (check as f64 + 0.5) / graph.checks() as f64;
        let edges = (0..graph.edges()).step_by(graph.edges().div_ceil(MAX_DOTS) | 1).map(|edge| graph.ends(edge));
        canvas.shape(Shape::Dots(edges.map(|(check, bit)| (x(bit), y(check))).collect(), Tone::Plain), None);
        // If most lines of the picture had a failed check, red dots would say nothing.
        for &check in failed.iter().filter(|_| failed.len() <= area.rows()) {
            canvas.shape(
                Shape::Dots(graph.bits_of(check).iter().map(|&bit| (x(bit), y(check))).collect(), Tone::Bad),
                None,
            );
        }
        for line in failed.iter().map(|&check| y(check).floor()).dedup() {
            canvas.label((margin, line), Cell::text("!").tone(Tone::Bad));
        }
        if let Some(y) = check.map(y) {
            canvas.line([(area.left, y), (area.right - 0.5, y)], Tone::Active);
        }
        if let Some(x) = bit.map(x) {
            canvas.line([(x, area.top), (x, area.bottom - 0.5)], Tone::Active);
        }
    }

    /// The shift of each block, if the matrix was lifted from a smaller one and is too large to write out.
    pub(super) fn shifts(&self) -> Option<Pane> {
        let BlockCode::Ldpc(code) = &self.block.code else { return None };
        let base = code.base().filter(|_| !self.is_small())?.clone();
        let (lifting, size) = (base.lifting, (base.shifts.len(), self.graph.bits() / base.lifting));
        let entry = move |i: usize, j: usize| match &base.shifts[i][j][..] {
            [] => Cell::pending(),
            shifts => Cell::text(shifts.iter().join("+")),
        };
        let table = Table::grid(size, "00", |_| Text::default(), |_| Text::default(), entry);
        Some(
            table
                .titled(text!("$H$ in blocks"))
                .detailed(text!("each a {lifting} × {lifting} identity, rotated by that many places")),
        )
    }

    /// A row for each check and a column for each bit, with a cell wherever H has a 1.
    pub(super) fn on_edges(
        self: &Arc<Self>,
        sample: &'static str,
        cell: impl Fn(usize) -> Cell + Send + Sync + 'static,
    ) -> Table {
        let (this, base) = (self.clone(), self.block.layout.base);
        let entry =
            move |check: usize, place: usize| match this.graph.bits_of(check).binary_search(&this.block.place(place)) {
                Ok(i) => cell(this.graph.edges_of_check(check).start + i),
                Err(_) => Cell::pending(),
            };
        let number = move |i: usize| Text::from(i + base);
        Table::grid((self.graph.checks(), self.graph.bits()), sample, number, number, entry)
    }
}

/// A row for each iteration so far, from 0, with a bar for its failed checks.
pub fn progress(counts: Vec<usize>, checks: usize, final_rows: usize) -> Pane {
    let full = counts.iter().copied().max().unwrap_or(0).max(1);
    let columns = columns![("iteration", ""), ("failed", checks), ("", " ".repeat(48))];
    let table = Table::tableau(&columns, counts.len(), move |i| {
        let count = Name::of("count").sub(i).cell(counts[i]).tone_if(counts[i] == 0, Tone::Good);
        vec![Cell::text(i), count, Cell::bar(counts[i] as f64 / full as f64)]
    });
    table.growing_to(final_rows).titled(text!("Failed checks, of {checks}"))
}
