//! The tasks of a product code, and of interleaved codewords.

use std::sync::Arc;

use super::block::{for_hard_words, simulated};
use super::{ChannelOutput, Kind, Scheme, plan};
use crate::algebra::Element;
use crate::engine::product::fill_erasures;
use crate::engine::{Decode, ProductDecoder, finished};
use crate::explain::block::array::{ReceivedArray, tell_encoding, tell_inspection};
use crate::explain::block::{DecoderScript, counting, table};
use crate::model::{Array, Block};
use crate::notation::{Alphabet, Layout};
use crate::problem::arrival::{self, Arrival};
use crate::problem::decode::{self, Chosen};
use crate::problem::decoders::{Algorithm, Guarantee};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::spec::Part;
use crate::problem::transmission::Link;
use crate::problem::{Key, Read, Spec, code};
use crate::scene::Cell;
use crate::text::Text;

impl Kind for Arc<Array> {
    fn heading(&self) -> Vec<Text> {
        vec![self.name().into(), self.columns.large.definition()]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        vec![Cell::text(text!("$n = {}$, $k = {}$, {}", self.whole.n(), self.whole.k(), self.name())).labelled("size")]
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (self.columns.large.clone(), self.columns.root())
    }

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        let Arrival { received, sent, transmission } =
            arrival::arrival(spec, &link(self), arrival::expects_soft(spec, spec))?;
        // A frame is held as it is sent, whichever way round its lines are written.
        let layout = self.columns.layout;
        let mut received = received.part((0..self.whole.n()).map(|place| layout.place(place, self.whole.n())));
        let sent = sent.map(|sent| layout.arrange(&sent));
        if sent.as_ref().is_some_and(|sent| self.whole.encode(&self.whole.message_of(sent)) != *sent) {
            return Err(spec.error(Key::Errors, "the received word minus these errors is not a codeword"));
        }
        let is_soft = received.ratios().is_some();
        let (algorithm, decoders) = decoders(self, spec, is_soft)?;
        if self.whole.is_interleaving() {
            received = decode::fitted(spec, algorithm, &self.columns, received)?;
        }
        let reception = Arc::new(ReceivedArray { code: self.clone(), decoders, received, sent });
        let word = transmission.map(|given| EditableWord::new(self.symbols(), self.base(), given).into());
        let mut plan = plan(self, move |out| reception.tell(out));
        plan.heading.push(text!("positions {}", counting(self.base())));
        Ok(Plan { algorithm: Some(algorithm), is_soft, word, ..plan })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let (code, message) = (self.clone(), super::message_to_encode(spec, &link(self))?);
        Ok(plan(self, move |out| tell_encoding(out, &code, &message)))
    }

    fn inspect(&self, spec: &Spec) -> Read<Plan> {
        let (code, decoders) = (self.clone(), decoders(self, spec, false).ok());
        let crossover = crate::problem::arrival::crossover_to_inspect(spec, self.whole.n())?;
        Ok(plan(self, move |out| tell_inspection(out, &code, decoders.as_ref().map(|chosen| &chosen.1), crossover)))
    }

    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        let ((algorithm, [rows, columns]), is_soft) = if self.whole.is_interleaving() {
            let (Chosen { algorithm, script }, is_soft) = simulated(spec, spec, &self.columns, channel_output)?;
            ((algorithm, [script.clone(), script]), is_soft)
        } else {
            (decoders(self, spec, false)?, false)
        };
        let (rows, columns) = (rows.silent(self.across()), columns.silent(&self.columns));
        let (encoder, code) = (self.whole.clone(), self.whole.clone());
        Ok(Scheme {
            symbols: self.symbols().clone(),
            layout: Layout { base: self.base(), ..Layout::default() },
            n: self.whole.n(),
            k: self.whole.k(),
            rate: self.whole.k() as f64 / self.whole.n() as f64,
            is_soft,
            reach: Guarantee::Unstated,
            algorithm: Some(algorithm),
            script: None,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received| {
                let done = finished(
                    ProductDecoder::new(&code, received, rows.clone(), columns.clone()).map_err(|_| Vec::new())?,
                );
                let array: Vec<Element> = done.array().iter().map(|symbol| symbol.unwrap_or_default()).collect();
                let message = code.message_of(&array);
                if done.finish().is_ok() { Ok(message) } else { Err(message) }
            }),
        })
    }

    fn rivals(&self, own: &Algorithm, is_soft: bool, spec: &Spec) -> Vec<Spec> {
        if self.whole.is_interleaving() {
            return own.rivals(is_soft).map(|rival| spec.clone().with(rival)).collect();
        }
        let has_columns = spec.part(Part::Columns).is_ok_and(|columns| columns.code.is_some());
        let part = if has_columns { Part::Columns } else { Part::Rows };
        own.rivals(false).map(|rival| spec.clone().with_in(part, rival)).collect()
    }
}

/// The decoders of the rows and of the columns, and what the latter is.
fn decoders(code: &Array, spec: &Spec, is_soft: bool) -> Read<(&'static Algorithm, [DecoderScript; 2])> {
    let Some(rows) = &code.rows else {
        let Chosen { algorithm, script } = decode::decoder(spec, &code.columns, is_soft)?;
        return Ok((algorithm, [script.clone(), script]));
    };
    let [across, down] = code::product_tables(spec)?;
    let (across, down) = (line_decoder(&across, rows)?, line_decoder(&down, &code.columns)?);
    Ok((down.algorithm, [across.script, down.script]))
}

/// A line does better to give up than to guess, and must be able to fill in what a crossing line leaves erased.
fn line_decoder(spec: &Spec, block: &Block) -> Read<Chosen> {
    let Chosen { algorithm, mut script } = decode::decoder(spec, block, false)?;
    let mut takes_erasures = algorithm.takes_erasures;
    let would_guess = matches!(algorithm.reach, Guarantee::Leaders | Guarantee::Nearest) && !spec.has(Key::Algorithm);
    if let Some(Ok(bounded)) = would_guess.then(|| table::prepare(block, true)) {
        (script, takes_erasures) = (bounded, false);
    }
    let own = for_hard_words(spec, algorithm, block, script)?;
    let script = DecoderScript::new(move |out, this| match takes_erasures || this.received.erased().is_empty() {
        true => Ok(own.run(out, this)??),
        false => Ok(fill_erasures(&this.block.code, &this.received)?.into()),
    });
    Ok(Chosen { algorithm, script })
}

fn link(code: &Array) -> Link<'_> {
    let block = &code.columns;
    let root = if block.large.field == *code.whole.field() { block.root() } else { None };
    Link::of_block(code.symbols(), root, block.layout, (code.whole.n(), code.whole.k()), |message| {
        code.whole.encode(message)
    })
}
