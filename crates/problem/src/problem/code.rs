//! From keys to a code.

use std::sync::Arc;

use super::families::{self, Build, DEFINING};
use super::order::{self, with_parity_last};
use super::spec::values::Value as _;
use super::spec::{Part, Word};
use super::{Key, Read, Spec, decode, fields, size};
use crate::algebra::Element;
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, Cyclic, Framing};
use crate::model::{Array, Block, ConcatenatedBlocks, NamedCrc, NamedTurbo, Origin};
use crate::notation::{Alphabet, Layout};

#[derive(Clone)]
pub enum Code {
    Block(Block, Option<Box<Origin>>),
    Trellis(Framing),
    Turbo(NamedTurbo),
    Concatenated(Arc<ConcatenatedBlocks>),
    Array(Arc<Array>),
    Crc(NamedCrc),
}

impl Code {
    /// n and k, if they are fixed.
    pub fn size(&self) -> Option<(usize, usize)> {
        match self {
            Code::Block(block, _) => Some((block.code.n(), block.code.k())),
            Code::Array(array) => Some((array.whole.n(), array.whole.k())),
            Code::Concatenated(code) => Some((code.whole.n(), code.whole.k())),
            Code::Turbo(named) => Some((named.code.n(), named.code.k())),
            Code::Trellis(_) | Code::Crc(_) => None,
        }
    }

    /// Some symbols in an alphabet, as a word that a problem with this code reads and saves.
    pub fn word(&self, a: &Alphabet, symbols: Vec<Option<Element>>) -> Word {
        if let Code::Crc(_) = self { Word::Bits(symbols.into()) } else { Word::Symbols(a.clone(), symbols.into()) }
    }

    /// The symbols that are sent.
    pub fn symbols(&self) -> Alphabet {
        match self {
            Code::Block(block, _) => block.symbols.clone(),
            Code::Array(array) => array.symbols().clone(),
            Code::Concatenated(code) => code.inner.symbols.clone(),
            Code::Trellis(_) | Code::Turbo(_) | Code::Crc(_) => Alphabet::bits(),
        }
    }
}

pub fn build(spec: &Spec) -> Read<Code> {
    let family = spec.family()?;
    match family.build {
        Build::Block(_) => interleaved(spec),
        Build::Other(build) => {
            let code = build(spec)?;
            families::refuse_foreign_keys(spec, family)?;
            Ok(code)
        }
    }
}

/// A block code, or a frame of several of its codewords.
fn interleaved(spec: &Spec) -> Read<Code> {
    let depth = spec.interleave.unwrap_or(1);
    let (block, origin) = block(spec)?;
    match depth {
        0 => Err(spec.error(Key::Interleave, "expected the number of codewords in a frame, which is at least 1")),
        1 => Ok(Code::Block(block, origin.map(Box::new))),
        _ => Ok(Code::Array(Arc::new(spec.blame(Key::Interleave, Array::interleaved(block, depth))?))),
    }
}

fn refuse_keys_of_parts(spec: &Spec, [first, second]: [&str; 2]) -> Read<()> {
    spec.refuse(&[Key::Interleave], |_| "only the codewords of a single block code can be interleaved".into())?;
    let of_parts =
        [&DEFINING[..], &[Key::Field, Key::Modulus, Key::Primitive, Key::Root, Key::FirstRoot, Key::Basis]].concat();
    spec.refuse(&of_parts, |key| format!("this belongs to one of the codes: write {first}.{key} or {second}.{key}"))
}

/// The tables of the rows and of the columns. The rows' serves for both, if the columns have no code.
pub(super) fn product_tables(spec: &Spec) -> Read<[Spec; 2]> {
    let columns = spec.part(Part::Columns)?;
    Ok([spec.part(Part::Rows)?, if columns.has(Key::Code) { columns } else { spec.part(Part::Rows)? }])
}

pub(super) fn product(spec: &Spec) -> Read<Code> {
    refuse_keys_of_parts(spec, ["rows", "columns"])?;
    let [rows, columns] = product_tables(spec)?.map(|table| part_block(&table));
    let code = Array::product(rows?, columns?).map_err(|error| spec.error(Key::Code, error))?;
    size::check_dimensions(spec, &size::stated(spec)?, Key::Code, (code.whole.n(), code.whole.k()))?;
    Ok(Code::Array(Arc::new(code)))
}

pub(super) fn concatenated(spec: &Spec) -> Read<Code> {
    refuse_keys_of_parts(spec, ["outer", "inner"])?;
    let code = parts(spec)?;
    size::check_dimensions(spec, &size::stated(spec)?, Key::Code, (code.whole.n(), code.whole.k()))?;
    Ok(Code::Concatenated(Arc::new(code)))
}

fn parts(spec: &Spec) -> Read<ConcatenatedBlocks> {
    let inner_spec = spec.part(Part::Inner)?;
    let (outer, inner) = (part_block(&spec.part(Part::Outer)?)?, part_block(&inner_spec)?);
    let layout = Layout { order: spec.order.unwrap_or(outer.layout.order), ..spec.layout() };
    inner_spec.blame(Key::Code, ConcatenatedBlocks::new(outer, inner, layout))
}

fn part_block(part: &Spec) -> Read<Block> {
    part.refuse(&[Key::Interleave], |_| "only the codewords of a single block code can be interleaved".into())?;
    Ok(block(part)?.0)
}

fn block(spec: &Spec) -> Read<(Block, Option<Origin>)> {
    let family = spec.family()?;
    let Build::Block(build) = family.build else { return Err(spec.error(Key::Code, "expected a block code here")) };
    let size = size::stated(spec)?;
    let built = build(spec, &size)?;
    let derivation = spec.derive;
    families::refuse_foreign_keys(spec, family)?;
    size::check_distance(spec, &size, &built)?;
    let standard = spec.standard().map(|preset| format!("{} ", preset.name));
    let layout = order::layout_of(spec, &built.code)?;
    let code = if built.is_extended { with_parity_last(built.code.clone(), layout) } else { built.code.clone() };
    let block = presented(spec, code, standard.unwrap_or_default() + &built.name, layout)?;
    if let Some(stated) = spec.name()?.stated {
        let by = spec.shorten.unwrap_or(0);
        check_stated(spec, stated, &block, &[0, by])?;
    }
    let (block, origin) = match derivation {
        Some(derivation) => derived(spec, block, derivation).map(|(block, origin)| (block, Some(origin)))?,
        None => (block, None),
    };
    let is_affected = built.is_extended || derivation == Some(Derivation::Extended) || layout != spec.layout();
    if is_affected && order::descends_as_in_version_1(spec, Key::Code) {
        let then = match derivation {
            Some(derivation) => spec.blame(Key::Derive, derivation.apply(&built.code))?.code,
            None => built.code,
        };
        order::compare_with_version_1(spec, then, &block, decode::family_decoder(spec).unwrap_or("syndrome-table"))?;
    }
    Ok((block, origin))
}

/// Refuses a size in the name that is not the code's, were it longer by any of `dropped`.
fn check_stated(spec: &Spec, (n, k): (usize, usize), block: &Block, dropped: &[usize]) -> Read<()> {
    let is_right = dropped.iter().any(|by| (block.code.n() + by, block.code.k() + by) == (n, k));
    if is_right { Ok(()) } else { Err(spec.error(Key::Code, format!("this is {}, not a ({n},{k}) code", block.name))) }
}

fn derived(spec: &Spec, parent: Block, derivation: Derivation) -> Read<(Block, Origin)> {
    let derived = spec.blame(Key::Derive, derivation.apply(&parent.code))?;
    let (kind, n, k) = (derivation.print(), derived.code.n(), derived.code.k());
    let (mut code, mut rows) = (derived.code, derived.rows);
    if derivation == Derivation::Extended {
        code = with_parity_last(code, parent.layout);
        rows = spec.blame(Key::Derive, code.generator_matrix())?;
    }
    let block = presented(spec, code, format!("{kind} [{n},{k}] of {}", parent.name), parent.layout)?;
    if let Some(stated) = spec.name()?.derived {
        check_stated(spec, stated, &block, &[0])?;
    }
    Ok((block, Origin { parent, derivation, rows }))
}

fn presented(spec: &Spec, code: BlockCode, name: String, layout: Layout) -> Read<Block> {
    let large = fields::alphabet(
        spec,
        code.as_cyclic().and_then(Cyclic::zeros).map_or(code.field(), |zeros| zeros.embedding().large()),
    );
    let symbols = match code.field() {
        f if *f == large.field => fields::symbol_alphabet(spec, f)?,
        f if f.degree() == 1 => Alphabet::new(f),
        // α belongs to the large field, so the symbols' own primitive element needs another letter.
        f => Alphabet { letter: 'γ', ..fields::alphabet(spec, f) },
    };
    Ok(Block { code, name, symbols, large, layout })
}
