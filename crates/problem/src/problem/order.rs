//! What `order = "descending"` does to a block code.
//!
//! A word is held with the coefficient of x⁰ first, and is turned round as it is read and printed. Two things do not
//! turn with it. A typed matrix stands over the word as it is typed, and an overall parity is sent last.

use super::{Choice, Key, Read, Spec, version_1};
use crate::codes::BlockCode;
use crate::model::Block;
use crate::notation::{Layout, Order};

/// The keys that define a code, and that its two matrices replace.
const REPLACED_BY_MATRICES: [Key; 13] = [
    Key::Root,
    Key::FirstRoot,
    Key::Shorten,
    Key::Encoding,
    Key::Derive,
    Key::Variables,
    Key::Locators,
    Key::GeneratorMultipliers,
    Key::CheckMultipliers,
    Key::BaseMatrix,
    Key::Lifting,
    Key::Frozen,
    Key::Design,
];

/// A code whose last symbol is an overall parity, held so that the parity is still last when a word is written.
pub fn with_parity_last(code: BlockCode, layout: Layout) -> BlockCode {
    match code {
        BlockCode::Linear(code) if layout.order == Order::Descending => code.with_last_symbol_first().into(),
        code => code,
    }
}

/// How the words of a code are written. The columns of a typed matrix are already in the reader's order.
pub(super) fn layout_of(spec: &Spec, code: &BlockCode) -> Read<Layout> {
    let is_typed = [Key::Generator, Key::ParityCheck, Key::BaseMatrix].into_iter().any(|key| spec.has(key));
    let is_of_matrix = matches!(code, BlockCode::Linear(_) | BlockCode::Ldpc(_)) && spec.family()?.name != "golay";
    let layout = spec.layout();
    Ok(if is_typed && is_of_matrix { Layout { order: Order::Ascending, ..layout } } else { layout })
}

/// Whether a file of version 1 asks for the descending order, which then turned every code round whole.
pub fn descends_as_in_version_1(spec: &Spec, key: Key) -> bool {
    let is_given_today = spec.states(Key::Order) && !spec.is_version_1(Key::Order);
    spec.is_version_1(key) && !is_given_today && spec.order == Some(Order::Descending)
}

/// Asks which is meant, if a file of version 1 gave the code `then`, and the same keys give another `now`.
pub(super) fn compare_with_version_1(spec: &Spec, then: BlockCode, now: &Block, decoder: &str) -> Read<()> {
    if !matches!(then, BlockCode::Linear(_) | BlockCode::Ldpc(_)) {
        return Ok(());
    }
    let then = Block { code: then, layout: spec.layout(), ..now.clone() };
    let matrices = |block: &Block| {
        let (g, h) = (block.code.generator_matrix().ok()?, block.code.parity_check().ok()?);
        Some([block.generator_as_written(&g), block.columns_as_written(&h)])
    };
    let is_typed = now.layout != then.layout;
    let (key, meaning) = match is_typed {
        true => (Key::Order, "the matrix's columns in the same order as the typed word"),
        false => (Key::Code, "the overall parity at the end of the word"),
    };
    let Some([g, h]) = matrices(&then) else {
        return if is_typed { Err(version_1::no_longer_read(spec, key, meaning)) } else { Ok(()) };
    };
    if matrices(now).is_some_and(|[own, _]| own == g) {
        return Ok(());
    }
    let a = then.plain();
    let mut before = Choice::new("the code as earlier versions read it, with the whole word reversed")
        .setting(Key::Code, "linear")
        .setting(Key::Generator, a.of_matrix(&g).typed())
        .setting(Key::ParityCheck, a.of_matrix(&h).typed())
        .setting(Key::Field, a.field.size())
        .setting(Key::Order, "descending");
    if !spec.has(Key::Algorithm) && spec.task().takes_decoder() {
        before = before.setting(Key::Algorithm, decoder);
    }
    let of_field: &[Key] = if a.field.degree() == 1 { &[Key::Modulus, Key::Primitive] } else { &[] };
    for &key in REPLACED_BY_MATRICES.iter().chain(of_field).filter(|&&key| spec.states(key)) {
        before = before.removing(key);
    }
    Err(version_1::changed(spec, key, before, meaning))
}
