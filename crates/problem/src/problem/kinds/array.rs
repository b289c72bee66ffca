//! The tasks of a product code, and of interleaved codewords.

use std::sync::Arc;

use super::block::{for_hard_words, simulated};
use super::{Arrives, Kind, Scheme, plan};
use crate::algebra::Element;
use crate::engine::product::fill_erasures;
use crate::engine::{Decode, ProductDecoder, finished};
use crate::explain::block::array::{ReceivedArray, tell_encoding, tell_inspection};
use crate::explain::block::{DecoderScript, counting, table};
use crate::model::{Array, Block};
use crate::notation::{Alphabet, Layout};
use crate::problem::Keys;
use crate::problem::arrival::Arrival;
use crate::problem::decode::Chosen;
use crate::problem::decoders::{Algorithm, Reach};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::source::{Read, Source};
use crate::problem::transmission::Link;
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

    fn decode(&self, keys: &Source) -> Read<Plan> {
        keys.aside(|keys| keys.named_decoder())?;
        let Arrival { received, sent, transmission } = keys.arrival(&link(self), keys.expects_soft(keys)?)?;
        // A frame is held as it is sent, whichever way round its lines are written.
        let layout = self.columns.layout;
        let mut received = received.part((0..self.whole.n()).map(|place| layout.place(place, self.whole.n())));
        let sent = sent.map(|sent| layout.arrange(&sent));
        if sent.as_ref().is_some_and(|sent| self.whole.encode(&self.whole.message_of(sent)) != *sent) {
            return Err(keys.error("errors", "the received word less these errors is no codeword"));
        }
        let is_soft = received.ratios().is_some();
        let (algorithm, decoders) = decoders(self, keys, is_soft)?;
        if self.whole.is_interleaving() {
            received = keys.fitted(algorithm, &self.columns, received)?;
        } else if is_soft {
            keys.remark("rows and columns are decoded from the signs of the soft values, not their sizes".into());
        }
        let reception = Arc::new(ReceivedArray { code: self.clone(), decoders, received, sent });
        let word = transmission.map(|given| EditableWord::new(self.symbols(), self.base(), given).into());
        let mut plan = plan(self, move |out| reception.tell(out));
        plan.heading.push(text!("positions {}", counting(self.base())));
        Ok(Plan { algorithm: Some(algorithm), is_soft, word, ..plan })
    }

    fn encode(&self, keys: &Source) -> Read<Plan> {
        let (code, message) = (self.clone(), keys.message_to_encode(&link(self))?);
        Ok(plan(self, move |out| tell_encoding(out, &code, &message)))
    }

    fn inspect(&self, keys: &Source) -> Read<Plan> {
        let (code, decoders) = (self.clone(), keys.aside(|keys| decoders(self, keys, false)).ok());
        let crossover = keys.real("crossover", 0.0, 1.0)?;
        Ok(plan(self, move |out| tell_inspection(out, &code, decoders.as_ref().map(|chosen| &chosen.1), crossover)))
    }

    fn scheme(&self, keys: &Source, arrives: Arrives) -> Read<Scheme> {
        let ([rows, columns], is_soft) = if self.whole.is_interleaving() {
            let (Chosen { script, .. }, is_soft) = simulated(keys, keys, &self.columns, arrives)?;
            ([script.clone(), script], is_soft)
        } else {
            (decoders(self, keys, false)?.1, false)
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
            reach: Reach::Unstated,
            script: None,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received, _| {
                let done = finished(
                    ProductDecoder::new(&code, received, rows.clone(), columns.clone()).map_err(|_| Vec::new())?,
                );
                let array: Vec<Element> = done.array().iter().map(|symbol| symbol.unwrap_or_default()).collect();
                let message = code.message_of(&array);
                if done.finish().is_ok() { Ok(message) } else { Err(message) }
            }),
        })
    }

    fn rivals(&self, own: &Algorithm, is_soft: bool, keys: &Keys) -> Vec<(&'static str, String)> {
        let key = match keys.get("columns.code") {
            _ if self.whole.is_interleaving() => "algorithm",
            Some(_) => "columns.algorithm",
            None => "rows.algorithm",
        };
        own.rivals(is_soft && self.whole.is_interleaving()).map(|name| (key, name.into())).collect()
    }
}

/// The decoders of the rows and of the columns, and what the latter is.
fn decoders(code: &Array, keys: &Source, is_soft: bool) -> Read<(&'static Algorithm, [DecoderScript; 2])> {
    let Some(rows) = &code.rows else {
        let Chosen { algorithm, script } = keys.decoder(&code.columns, is_soft)?;
        return Ok((algorithm, [script.clone(), script]));
    };
    let [across, down] = keys.product_tables()?;
    let (across, down) = (line_decoder(&across, rows)?, line_decoder(&down, &code.columns)?);
    Ok((down.algorithm, [across.script, down.script]))
}

/// A line does better to give up than to guess, and must be able to fill in what a crossing line leaves erased.
fn line_decoder(keys: &Source, block: &Block) -> Read<Chosen> {
    let Chosen { algorithm, mut script } = keys.decoder(block, false)?;
    let mut takes_erasures = algorithm.takes_erasures;
    let would_guess = matches!(algorithm.reach, Reach::Leaders | Reach::Nearest) && !keys.has("algorithm");
    if let Some(Ok(bounded)) = would_guess.then(|| table::prepare(block, true)) {
        (script, takes_erasures) = (bounded, false);
    }
    let own = for_hard_words(keys, algorithm, block, script)?;
    let script = DecoderScript::new(move |out, this| match takes_erasures || this.received.erased().is_empty() {
        true => Ok(own.run(out, this)??),
        false => Ok(fill_erasures(&this.block.code, &this.received)?.into()),
    });
    Ok(Chosen { algorithm, script })
}

fn link(code: &Array) -> Link<'_> {
    let block = &code.columns;
    let root = block.root().filter(|_| block.large.field == *code.whole.field());
    Link::of_block(code.symbols(), root, block.layout, (code.whole.n(), code.whole.k()), |message| {
        code.whole.encode(message)
    })
}
