//! The tasks of a concatenated code.

use std::sync::Arc;

use super::block::{for_hard_words, simulated};
use super::{ChannelOutput, Kind, Scheme, plan};
use crate::algebra::{Element, Matrix};
use crate::codes::{Linear, Received, limits};
use crate::engine::{ConcatenatedDecoder, Decode, finished};
use crate::explain::block::concatenated::{ReceivedBlocks, tell_encoding};
use crate::explain::block::counting;
use crate::explain::inspect;
use crate::model::{Block, ConcatenatedBlocks};
use crate::notation::{Alphabet, Layout, Order};
use crate::problem::arrival::{self, Arrival};
use crate::problem::decode::{self, Chosen};
use crate::problem::decoders::{Algorithm, Guarantee};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::spec::Part;
use crate::problem::transmission::Link;
use crate::problem::{Key, Read, Spec};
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

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        let table = spec.part(Part::Inner)?;
        let Arrival { received, sent, transmission } =
            arrival::arrival(spec, &link(self), arrival::expects_soft(spec, &table))?;
        let is_soft = received.ratios().is_some();
        let (inner, outer) = (decode::decoder(&table, &self.inner, is_soft)?, outer_decoder(self, spec)?);
        let received = decode::fitted(spec, inner.algorithm, &self.inner, received)?;
        let reception =
            Arc::new(ReceivedBlocks { code: self.clone(), inner: inner.script, outer: outer.script, received, sent });
        let word = transmission.map(|given| EditableWord::new(&self.inner.symbols, self.layout.base, given).into());
        let mut plan = plan(self, move |out| reception.tell(out));
        plan.heading.push(text!("positions {}", counting(self.layout.base)));
        Ok(Plan { algorithm: Some(outer.algorithm), is_soft, word, ..plan })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let (code, message) = (self.clone(), super::message_to_encode(spec, &link(self))?);
        Ok(plan(self, move |out| tell_encoding(out, &code, &message)))
    }

    /// The whole is linear over the inner code's field.
    fn inspect(&self, spec: &Spec) -> Read<Plan> {
        let crossover = crate::problem::arrival::crossover_to_inspect(spec, self.whole.n())?;
        let (n, k) = (self.whole.n(), self.whole.k());
        spec.blame(Key::Code, limits::MATRIX_ROWS.check(k.max(n - k)))?;
        let row = |i: usize| self.whole.encode(&(0..k).map(|j| Element::from(i == j)).collect::<Vec<_>>());
        let whole = Linear::from_generator(self.whole.field(), Matrix::from_rows(n, (0..k).map(row)));
        let block = Block {
            code: spec.blame(Key::Code, whole)?.into(),
            name: format!("concatenated [{n},{k}]"),
            large: self.inner.plain(),
            layout: link(self).layout,
            ..self.inner.clone()
        };
        Ok(plan(self, move |out| inspect::block(out, &block, None, crossover)))
    }

    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        let (inner, is_soft) = simulated(spec, &spec.part(Part::Inner)?, &self.inner, channel_output)?;
        let Chosen { algorithm, script } = outer_decoder(self, spec)?;
        let (inner, outer) = (inner.script.silent(&self.inner), script.silent(&self.outer));
        let (encoder, code) = (self.whole.clone(), self.whole.clone());
        Ok(Scheme {
            symbols: Alphabet::new(self.whole.field()),
            layout: Layout::default(),
            n: self.whole.n(),
            k: self.whole.k(),
            rate: self.whole.k() as f64 / self.whole.n() as f64,
            is_soft,
            reach: Guarantee::Unstated,
            algorithm: Some(algorithm),
            script: None,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received| {
                let blocks = finished(
                    ConcatenatedDecoder::new(&code, received, inner.clone(), outer.clone()).map_err(|_| Vec::new())?,
                );
                let arrived = blocks.outer_word();
                let codeword = blocks.finish().ok().and_then(|correction| correction.codeword);
                codeword.map(|word| code.message_of(&word)).ok_or_else(|| code.message_in(arrived.symbols()))
            }),
        })
    }

    fn rivals(&self, own: &Algorithm, _: bool, spec: &Spec) -> Vec<Spec> {
        own.rivals(false).map(|rival| spec.clone().with_in(Part::Outer, rival)).collect()
    }
}

/// A block that the inner decoder gives up on is erased, and some outer decoders can only read that as 0.
fn outer_decoder(code: &ConcatenatedBlocks, spec: &Spec) -> Read<Chosen> {
    let table = spec.part(Part::Outer)?;
    let Chosen { algorithm, script } = decode::decoder(&table, &code.outer, false)?;
    let script = for_hard_words(&table, algorithm, &code.outer, script)?;
    Ok(Chosen { algorithm, script: if algorithm.takes_erasures { script } else { script.fed(Received::filled) } })
}

fn link(code: &ConcatenatedBlocks) -> Link<'_> {
    let layout = Layout { order: Order::Ascending, ..code.layout };
    Link::of_block(&code.inner.symbols, None, layout, (code.whole.n(), code.whole.k()), |message| {
        code.whole.encode(message)
    })
}
