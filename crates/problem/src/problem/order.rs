//! What `order = "descending"` does to a block code.
//!
//! A word is held with the coefficient of x⁰ first, and is turned round as it is read and printed. Two things do not
//! turn with it. A typed matrix stands over the word as it is typed, and an overall parity is sent last.

use super::Choice;
use super::source::{Read, Source};
use crate::codes::BlockCode;
use crate::model::Block;
use crate::notation::{Layout, Order};

/// The keys that define a code, and that its two matrices replace.
const REPLACED_BY_MATRICES: [&str; 13] = [
    "root",
    "first-root",
    "shorten",
    "encoding",
    "derive",
    "variables",
    "locators",
    "generator-multipliers",
    "check-multipliers",
    "base-matrix",
    "lifting",
    "frozen",
    "design",
];

/// A code whose last symbol is an overall parity, held so that the parity is still last when a word is written.
pub fn with_parity_last(code: BlockCode, layout: Layout) -> BlockCode {
    match code {
        BlockCode::Linear(code) if layout.order == Order::Descending => code.with_last_symbol_first().into(),
        code => code,
    }
}

impl Source<'_> {
    /// How the words of a code are written. The columns of a typed matrix are already in the reader's order.
    pub(super) fn layout_of(&self, code: &BlockCode) -> Read<Layout> {
        let is_typed = ["generator", "parity-check", "base-matrix"].iter().any(|key| self.has(key));
        let is_of_matrix = matches!(code, BlockCode::Linear(_) | BlockCode::Ldpc(_)) && self.family()?.name != "golay";
        let layout = self.layout()?;
        Ok(if is_typed && is_of_matrix { Layout { order: Order::Ascending, ..layout } } else { layout })
    }

    /// Whether a file of version 1 asks for the descending order, which then turned every code round whole.
    pub fn descends_as_in_version_1(&self, key: &str) -> Read<bool> {
        let is_given_today = [self.spelled("order"), "order".into()]
            .iter()
            .find_map(|name| self.keys.entry(name))
            .is_some_and(|entry| !entry.is_version_1);
        Ok(self.is_version_1(key) && !is_given_today && self.layout()?.order == Order::Descending)
    }

    /// Asks which is meant, if a file of version 1 gave the code `then`, and the same keys give another `now`.
    pub(super) fn compare_with_version_1(&self, then: BlockCode, now: &Block, decoder: &str) -> Read<()> {
        if !matches!(then, BlockCode::Linear(_) | BlockCode::Ldpc(_)) {
            return Ok(());
        }
        let then = Block { code: then, layout: self.layout()?, ..now.clone() };
        let matrices = |block: &Block| {
            let (g, h) = (block.code.generator_matrix().ok()?, block.code.parity_check().ok()?);
            Some([block.generator_as_written(&g), block.columns_as_written(&h)])
        };
        let is_typed = now.layout != then.layout;
        let (key, meaning) = match is_typed {
            true => ("order", "the matrix standing over the word as it is typed"),
            false => ("code", "the overall parity at the end of the word"),
        };
        let Some([g, h]) = matrices(&then) else {
            return if is_typed { Err(self.no_longer_read(key, meaning)) } else { Ok(()) };
        };
        if matrices(now).is_some_and(|[own, _]| own == g) {
            return Ok(());
        }
        let a = then.plain();
        let mut before = Choice::new("the code as it was read then, with the whole word turned round")
            .setting("code", "linear")
            .setting("generator", a.of_matrix(&g).typed())
            .setting("parity-check", a.of_matrix(&h).typed())
            .setting("field", a.field.size())
            .setting("order", "descending");
        if !self.has("algorithm") && self.keys.task()?.takes_decoder() {
            before = before.setting("algorithm", decoder);
        }
        let of_field: &[&str] = if a.field.degree() == 1 { &["modulus", "primitive"] } else { &[] };
        for key in REPLACED_BY_MATRICES.iter().chain(of_field).filter(|key| self.typed(key).is_some()) {
            before = before.removing(key);
        }
        Err(self.changed_since_version_1(key, before, meaning))
    }
}
