//! The tasks of a concatenated code.

use std::sync::Arc;

use super::block::{for_hard_words, simulated};
use super::{Arrives, Kind, Scheme, plan};
use crate::algebra::{Element, Matrix};
use crate::codes::{Linear, Received, limits};
use crate::engine::{ConcatenatedDecoder, Decode, finished};
use crate::explain::block::concatenated::{ReceivedBlocks, tell_encoding};
use crate::explain::block::counting;
use crate::explain::inspect;
use crate::model::{Block, ConcatenatedBlocks};
use crate::notation::{Alphabet, Layout, Order};
use crate::problem::Keys;
use crate::problem::arrival::Arrival;
use crate::problem::decode::Chosen;
use crate::problem::decoders::{Algorithm, Reach};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::source::{Read, Source};
use crate::problem::transmission::Link;
use crate::scene::Cell;
use crate::text::Text;

impl Kind for Arc<ConcatenatedBlocks> {
    fn heading(&self) -> Vec<Text> {
        vec![format!("outer {}, inner {}", self.outer.name, self.inner.name).into(), self.outer.large.definition()]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        vec![Cell::text(text!("$n = {}$, $k = {}$", self.whole.n(), self.whole.k())).labelled("size")]
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (self.outer.large.clone(), self.outer.root())
    }

    fn decode(&self, keys: &Source) -> Read<Plan> {
        let table = keys.table("inner.")?;
        let Arrival { received, sent, transmission } = keys.arrival(&link(self), keys.expects_soft(&table)?)?;
        let is_soft = received.ratios().is_some();
        let (inner, outer) = (table.decoder(&self.inner, is_soft)?, outer_decoder(self, keys)?);
        let received = keys.fitted(inner.algorithm, &self.inner, received)?;
        let reception =
            Arc::new(ReceivedBlocks { code: self.clone(), inner: inner.script, outer: outer.script, received, sent });
        let word = transmission.map(|given| EditableWord::new(&self.inner.symbols, self.layout.base, given).into());
        let mut plan = plan(self, move |out| reception.tell(out));
        plan.heading.push(text!("positions {}", counting(self.layout.base)));
        Ok(Plan { algorithm: Some(outer.algorithm), is_soft, word, ..plan })
    }

    fn encode(&self, keys: &Source) -> Read<Plan> {
        let (code, message) = (self.clone(), keys.message_to_encode(&link(self))?);
        Ok(plan(self, move |out| tell_encoding(out, &code, &message)))
    }

    /// The whole is linear over the inner code's field.
    fn inspect(&self, keys: &Source) -> Read<Plan> {
        let crossover = keys.real("crossover", 0.0, 1.0)?;
        let (n, k) = (self.whole.n(), self.whole.k());
        keys.blame("code", limits::MATRIX_ROWS.check(k.max(n - k)))?;
        let row = |i: usize| self.whole.encode(&(0..k).map(|j| Element::from(i == j)).collect::<Vec<_>>());
        let whole = Linear::from_generator(self.whole.field(), Matrix::from_rows(n, (0..k).map(row)));
        let block = Block {
            code: keys.blame("code", whole)?.into(),
            name: format!("concatenated [{n},{k}]"),
            large: self.inner.plain(),
            layout: link(self).layout,
            ..self.inner.clone()
        };
        Ok(plan(self, move |out| inspect::block(out, &block, None, crossover)))
    }

    fn scheme(&self, keys: &Source, arrives: Arrives) -> Read<Scheme> {
        let (inner, is_soft) = simulated(keys, &keys.table("inner.")?, &self.inner, arrives)?;
        let (inner, outer) = (inner.script.silent(&self.inner), outer_decoder(self, keys)?.script.silent(&self.outer));
        let (encoder, code) = (self.whole.clone(), self.whole.clone());
        Ok(Scheme {
            symbols: Alphabet::new(self.whole.field()),
            layout: Layout::default(),
            n: self.whole.n(),
            k: self.whole.k(),
            rate: self.whole.k() as f64 / self.whole.n() as f64,
            is_soft,
            reach: Reach::Unstated,
            script: None,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received, _| {
                let blocks = finished(
                    ConcatenatedDecoder::new(&code, received, inner.clone(), outer.clone()).map_err(|_| Vec::new())?,
                );
                let arrived = blocks.outer_word();
                let codeword = blocks.finish().ok().and_then(|correction| correction.codeword);
                codeword.map(|word| code.message_of(&word)).ok_or_else(|| code.message_in(arrived.symbols()))
            }),
        })
    }

    fn rivals(&self, own: &Algorithm, _: bool, _: &Keys) -> Vec<(&'static str, String)> {
        own.rivals(false).map(|name| ("outer.algorithm", name.into())).collect()
    }
}

/// A block that the inner decoder gives up on is erased, and some outer decoders can only read that as 0.
fn outer_decoder(code: &ConcatenatedBlocks, keys: &Source) -> Read<Chosen> {
    let table = keys.table("outer.")?;
    let Chosen { algorithm, script } = table.decoder(&code.outer, false)?;
    let script = for_hard_words(&table, algorithm, &code.outer, script)?;
    Ok(Chosen { algorithm, script: if algorithm.takes_erasures { script } else { script.fed(Received::filled) } })
}

fn link(code: &ConcatenatedBlocks) -> Link<'_> {
    let layout = Layout { order: Order::Ascending, ..code.layout };
    Link::of_block(&code.inner.symbols, None, layout, (code.whole.n(), code.whole.k()), |message| {
        code.whole.encode(message)
    })
}
