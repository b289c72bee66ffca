//! From keys to a code.

use std::sync::Arc;

use super::family::{Family, family};
use super::source::{Read, Source};
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, Cyclic, Framing, limits};
use crate::explain::block::Block;
use crate::explain::block::concatenated::Concatenated;
use crate::explain::inspect::Origin;
use crate::notation::{Alphabet, Layout, Mistake, Piece, integer, items};

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a problem has only one code")]
pub enum Code {
    Block(Block, Option<Box<Origin>>),
    Trellis(Framing),
    Concatenated(Arc<Concatenated>),
}

impl Source<'_> {
    pub fn family(&self) -> Read<Family> {
        self.require("code", "rs(7,3), bch(15,7) or conv(7,5)", family)
    }

    pub fn code(&self) -> Read<Code> {
        match self.family()? {
            Family::Conv(taps) => self.framing(&taps).map(Code::Trellis),
            Family::Concatenated => self.concatenated().map(|code| Code::Concatenated(Arc::new(code))),
            family => self.block(&family).map(|(block, origin)| Code::Block(block, origin.map(Box::new))),
        }
    }

    fn concatenated(&self) -> Read<Concatenated> {
        let [outer, inner] = ["outer.", "inner."].map(|prefix| {
            let table = self.table(prefix)?;
            table.block(&table.family()?).map(|(block, _)| block)
        });
        let (outer, inner) = (outer?, inner?);
        let f = outer.code.field();
        let m = outer.code.field().degree();
        if inner.code.field().size() != f.characteristic() || inner.code.k() != m {
            let message = format!(
                "a symbol of {f:?} has {m} coordinates, so the inner code must be over GF({}) with k = {m}",
                f.characteristic()
            );
            return Err(self.error("inner.code", message));
        }
        self.blame(
            "inner.code",
            limits::MATRIX_ROWS.check(inner.code.n()).and(limits::BITS.check(inner.code.n() * outer.code.n())),
        )?;
        let layout = Layout {
            order: if self.has("order") { self.layout()?.order } else { outer.layout.order },
            ..self.layout()?
        };
        Ok(Concatenated { outer, inner, layout })
    }

    fn block(&self, family: &Family) -> Read<(Block, Option<Origin>)> {
        let (code, kind) = self.block_code(family)?;
        let name = format!("{kind}({},{})", code.n(), code.k());
        let block = self.presented(
            code,
            self.preset.as_ref().map_or(name.clone(), |preset| format!("{} {name}", preset.preset.name)),
        )?;
        let derivations = [
            ("dual", Derivation::Dual),
            ("trace", Derivation::Trace),
            ("subfield", Derivation::Subfield),
            ("image", Derivation::Image),
            ("extended", Derivation::Extended),
        ];
        let Some(derivation) = self.choice("derive", &derivations)? else { return Ok((block, None)) };
        let derived = self.blame("derive", derivation.apply(&block.code))?;
        let name =
            format!("{} [{},{}] of {name}", derivations[derivation as usize].0, derived.code.n(), derived.code.k());
        Ok((self.presented(derived.code, name)?, Some(Origin { parent: block, derivation, rows: derived.rows })))
    }

    fn presented(&self, code: BlockCode, name: String) -> Read<Block> {
        let large = self.written(
            code.as_cyclic().and_then(Cyclic::zeros).map_or(code.field(), |zeros| zeros.embedding().large()),
        )?;
        let symbols = match code.field() {
            f if *f == large.field => self.symbols(f)?,
            f if f.degree() == 1 => Alphabet::new(f),
            // α belongs to the large field, so the symbols' own primitive element needs another letter.
            f => Alphabet { letter: 'γ', ..self.written(f)? },
        };
        Ok(Block { code, name, symbols, large, layout: self.layout()?, letters: self.letters()? })
    }
}

/// A list of whole numbers, which never run together.
pub fn numbers(text: Piece) -> Result<Vec<(usize, Mistake)>, Mistake> {
    let list = text.split(|c| "[](){}".contains(c)).flat_map(items);
    list.map(|item| Ok((integer(item)?, item.mistake("")))).collect()
}
