//! From keys to a code.

use std::sync::Arc;

use super::families::{Build, DEFINING, Family};
use super::name::{Name, dimensions};
use super::order::with_parity_last;
use super::source::{Read, Source};
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, Cyclic, Framing};
use crate::model::{Array, Block, ConcatenatedBlocks, NamedCrc, NamedTurbo, Origin};
use crate::notation::{Alphabet, Layout, Mistake, Piece};

#[derive(Clone)]
pub enum Code {
    Block(Block, Option<Box<Origin>>),
    Trellis(Framing),
    Turbo(NamedTurbo),
    Concatenated(Arc<ConcatenatedBlocks>),
    Array(Arc<Array>),
    Crc(NamedCrc),
}

pub const DERIVATIONS: [(&str, Derivation); 5] = [
    ("dual", Derivation::Dual),
    ("trace", Derivation::Trace),
    ("subfield", Derivation::Subfield),
    ("image", Derivation::Image),
    ("extended", Derivation::Extended),
];

impl Code {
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

impl Source<'_> {
    pub fn family(&self) -> Read<&'static Family> {
        self.require("code", "rs(7,3), bch(15,7) or conv(7,5)", |text| Family::named(Name::read(text)?.word))
    }

    /// Reads what stands in the brackets of the code's name.
    pub(super) fn arguments<T>(&self, read: impl FnOnce(Piece) -> Result<T, Mistake>) -> Read<T> {
        self.require("code", "rs(7,3)", |text| read(Name::read(text)?.arguments))
    }

    pub fn code(&self) -> Read<Code> {
        let family = self.family()?;
        match family.build {
            Build::Block(_) => self.interleaved(),
            Build::Other(build) => build(self).and_then(|code| self.refuse_foreign_keys(family).map(|()| code)),
        }
    }

    /// A block code, or a frame of several of its codewords.
    fn interleaved(&self) -> Read<Code> {
        let depth = self.number("interleave")?.unwrap_or(1);
        let (block, origin) = self.block()?;
        match depth {
            0 => Err(self.error("interleave", "expected the number of codewords in a frame, which is at least 1")),
            1 => Ok(Code::Block(block, origin.map(Box::new))),
            _ => Ok(Code::Array(Arc::new(self.blame("interleave", Array::interleaved(block, depth))?))),
        }
    }

    fn refuse_keys_of_parts(&self, [first, second]: [&str; 2]) -> Read<()> {
        self.refuse_unread(&["interleave"], |_| "only the codewords of a single block code can be interleaved".into())?;
        let of_parts = [&DEFINING[..], &["field", "modulus", "primitive", "root", "first-root", "basis"]].concat();
        self.refuse_unread(&of_parts, |key| {
            format!("this belongs to one of the codes: write {first}.{key} or {second}.{key}")
        })
    }

    /// The tables of the rows and of the columns. The rows' serves for both, if the columns have no code.
    pub(super) fn product_tables(&self) -> Read<[Source<'_>; 2]> {
        let columns = self.table("columns.")?;
        Ok([self.table("rows.")?, if columns.has("code") { columns } else { self.table("rows.")? }])
    }

    pub(super) fn product(&self) -> Read<Code> {
        self.refuse_keys_of_parts(["rows", "columns"])?;
        let [rows, columns] = self.product_tables()?.map(|table| table.block().map(|(block, _)| block));
        let code = Array::product(rows?, columns?).map_err(|error| self.error("code", error))?;
        self.check_dimensions(&self.size()?, "code", (code.whole.n(), code.whole.k()))?;
        Ok(Code::Array(Arc::new(code)))
    }

    pub(super) fn concatenated(&self) -> Read<Code> {
        self.refuse_keys_of_parts(["outer", "inner"])?;
        let code = self.parts()?;
        self.check_dimensions(&self.size()?, "code", (code.whole.n(), code.whole.k()))?;
        Ok(Code::Concatenated(Arc::new(code)))
    }

    fn parts(&self) -> Read<ConcatenatedBlocks> {
        let [outer, inner] = ["outer.", "inner."].map(|prefix| {
            let table = self.table(prefix)?;
            table.block().map(|(block, _)| block)
        });
        let (outer, inner) = (outer?, inner?);
        let layout = Layout {
            order: if self.has("order") { self.layout()?.order } else { outer.layout.order },
            ..self.layout()?
        };
        self.blame("inner.code", ConcatenatedBlocks::new(outer, inner, layout))
    }

    fn block(&self) -> Read<(Block, Option<Origin>)> {
        let family = self.family()?;
        let Build::Block(build) = family.build else { return Err(self.error("code", "expected a block code here")) };
        let size = self.size()?;
        let built = build(self, &size)?;
        let derivation = self.choice("derive", &DERIVATIONS)?;
        self.refuse_foreign_keys(family)?;
        self.check_distance(&size, &built)?;
        let standard = self.preset.as_ref().map(|expanded| format!("{} ", expanded.preset.name));
        let layout = self.layout_of(&built.code)?;
        let code = if built.is_extended { with_parity_last(built.code.clone(), layout) } else { built.code.clone() };
        let block = self.presented(code, standard.unwrap_or_default() + &built.name, layout)?;
        if let Some(stated) = self.preset.as_ref().and_then(|expanded| expanded.stated) {
            let by = self.number("shorten")?.unwrap_or(0);
            self.check_stated(stated, &block, &[0, by])?;
        }
        let (block, origin) = match derivation {
            Some(derivation) => self.derived(block, derivation).map(|(block, origin)| (block, Some(origin)))?,
            None => (block, None),
        };
        let is_affected = built.is_extended || derivation == Some(Derivation::Extended) || layout != self.layout()?;
        if is_affected && self.descends_as_in_version_1("code")? {
            let then = match derivation {
                Some(derivation) => self.blame("derive", derivation.apply(&built.code))?.code,
                None => built.code,
            };
            self.compare_with_version_1(then, &block, self.family_decoder().unwrap_or("syndrome-table"))?;
        }
        Ok((block, origin))
    }

    /// Refuses a size in the name that is not the code's, were it longer by any of `dropped`.
    fn check_stated(&self, (n, k): (usize, usize), block: &Block, dropped: &[usize]) -> Read<()> {
        let is_right = dropped.iter().any(|by| (block.code.n() + by, block.code.k() + by) == (n, k));
        if is_right { Ok(()) } else { Err(self.error("code", format!("this is {}, not a ({n},{k}) code", block.name))) }
    }

    fn derived(&self, parent: Block, derivation: Derivation) -> Read<(Block, Origin)> {
        let derived = self.blame("derive", derivation.apply(&parent.code))?;
        let (kind, n, k) = (DERIVATIONS[derivation as usize].0, derived.code.n(), derived.code.k());
        let (mut code, mut rows) = (derived.code, derived.rows.clone());
        if derivation == Derivation::Extended {
            code = with_parity_last(code, parent.layout);
            rows = self.blame("derive", code.generator_matrix())?;
        }
        let block = self.presented(code, format!("{kind} [{n},{k}] of {}", parent.name), parent.layout)?;
        let stated = self.own("code", |text| Name::read(text)?.derived.map_or(Ok(None), dimensions))?.flatten();
        stated.map_or(Ok(()), |stated| self.check_stated(stated, &block, &[0]))?;
        let keeps_encoder = matches!(derivation, Derivation::Extended | Derivation::Image);
        // An inspection shows how the rows are made from the first code's G.
        let is_inspected = self.typed("task").is_some_and(|task| super::vocabulary::normalised(task) == "inspect");
        let remark = match derivation {
            Derivation::Extended if derived.rows.rows().all(|row| row[n - 1].is_zero()) => {
                Some("every codeword adds up to 0 already, so the symbol that `derive` adds is always 0")
            }
            Derivation::Trace | Derivation::Subfield | Derivation::Image if parent.code.field().degree() == 1 => {
                Some("the symbols lie in a prime field already, so `derive` gives the same codewords")
            }
            _ if !keeps_encoder && self.has("encoding") && !is_inspected => {
                Some("`encoding` is that of the first code; the derived one encodes by its own G")
            }
            _ => None,
        };
        remark.into_iter().for_each(|remark| self.remark(remark.into()));
        Ok((block, Origin { parent, derivation, rows }))
    }

    fn presented(&self, code: BlockCode, name: String, layout: Layout) -> Read<Block> {
        let large = self.written(
            code.as_cyclic().and_then(Cyclic::zeros).map_or(code.field(), |zeros| zeros.embedding().large()),
        )?;
        let symbols = match code.field() {
            f if *f == large.field => self.symbols(f)?,
            f if f.degree() == 1 => Alphabet::new(f),
            // α belongs to the large field, so the symbols' own primitive element needs another letter.
            f => Alphabet { letter: 'γ', ..self.written(f)? },
        };
        Ok(Block { code, name, symbols, large, layout })
    }
}
