//! H as a table: whole, in the blocks that it was lifted from, or as the number of ones in each part.

use std::sync::Arc;

use itertools::Itertools;

use super::GraphCode;
use crate::codes::BlockCode;
use crate::scene::{Cell, Name, Pane, Table, Tone};
use crate::text::Text;

/// A matrix with no blocks of its own is cut into this many parts, down and across.
const PARTS: (usize, usize) = (6, 16);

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
        let base = if let BlockCode::Ldpc(code) = &self.block.code { code.base().cloned() } else { None };
        let (m, n) = (self.graph.checks(), self.graph.bits());
        let parts = (m.div_ceil(PARTS.0).max(1), n.div_ceil(PARTS.1));
        let (height, width) = base.as_ref().map_or(parts, |base| (base.lifting, base.lifting));
        let title = match base {
            Some(_) => text!("$H$ in blocks of {height}, each the identity shifted so far"),
            None => text!("$H$, by the ones in each block of {height} by {width}"),
        };
        let this = self.clone();
        let entry = move |i: usize, j: usize| {
            let bits = (i * height..m.min((i + 1) * height)).flat_map(|check| this.graph.bits_of(check));
            let content = match &base {
                Some(base) => base.shifts[i][j].iter().join("+"),
                None => Some(bits.filter(|&bit| bit / width == j).count()).filter(|&ones| ones > 0).iter().join(""),
            };
            let is_in_hand = focus != (None, None)
                && focus.0.is_none_or(|check| check / height == i)
                && focus.1.is_none_or(|bit| bit / width == j);
            if content.is_empty() { Cell::pending() } else { Cell::text(content).tone_if(is_in_hand, Tone::Marked) }
        };
        let failures = failed.iter().map(|check| check / height).counts();
        let label =
            move |i| if failures.is_empty() { Text::default() } else { (*failures.get(&i).unwrap_or(&0)).into() };
        let table = Table::grid((m.div_ceil(height), n.div_ceil(width)), "00", |_| Text::default(), label, entry);
        let table = table.focused_if_any(focus.0.map(|check| check / height));
        let pane = table.scrolled_to(focus.1.unwrap_or(0) / width).titled(title);
        pane.detailed(if failed.is_empty() { "" } else { "left: failed checks" })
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
