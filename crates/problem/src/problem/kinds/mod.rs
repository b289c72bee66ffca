//! What each kind of code does with each task. A new kind is a file here, and an arm of [`Code::kind`].

mod array;
#[cfg(test)]
mod array_tests;
pub(super) mod block;
mod concatenated;
pub mod crc;
#[cfg(test)]
mod crc_tests;
pub mod crc_word;
mod frame;
pub(super) mod soft_output;
#[cfg(test)]
mod tests;
pub mod turbo;

use std::sync::Arc;

use super::code::{self, Code};
use super::decoders::{Algorithm, Guarantee};
use super::plan::Plan;
use super::transmission::{self, Link};
use super::usage::Usage;
use super::{Key, Read, Spec, written};
use crate::algebra::Element;
use crate::codes::{Framing, Received};
use crate::model::Block;
use crate::notation::{Alphabet, Layout, Notation, Order, Reader};
use crate::scene::Cell;
use crate::text::Text;
use crate::timeline::{Cancellable, Recorder};

pub trait Kind {
    /// What the code is, in a few phrases.
    fn heading(&self) -> Vec<Text>;
    /// Its size and what defines it, in a row or two.
    fn summary(&self) -> Vec<(Text, Cell)>;
    /// The field that the working is done in, and its β.
    fn working(&self) -> (Alphabet, Option<Element>);
    fn decode(&self, spec: &Spec) -> Read<Plan>;
    fn encode(&self, spec: &Spec) -> Read<Plan>;
    fn inspect(&self, spec: &Spec) -> Read<Plan>;
    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme>;

    /// The problems that give the same word to each other decoder, starting with the next.
    fn rivals(&self, own: &Algorithm, is_soft: bool, spec: &Spec) -> Vec<Spec> {
        own.rivals(is_soft).map(|rival| spec.clone().with(rival)).collect()
    }
}

/// What a simulated channel delivers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChannelOutput {
    Symbols,
    Erasures,
    /// Real numbers, which the keys may cut to their signs.
    Samples,
}

/// The message that a decoder gives or, if it gives up, the message as it arrived.
pub type DecodedMessage = Result<Vec<Element>, Vec<Element>>;

type Encoder = dyn Fn(&[Element]) -> Vec<Element> + Send + Sync;

type MessageDecoder = dyn Fn(&Received) -> DecodedMessage + Send + Sync;

type WordScript = dyn Fn(&mut Recorder, &Received) -> Cancellable<()> + Send + Sync;

/// An encoder and a decoder for simulations and scans. They run the engine, and keep no steps.
pub struct Scheme {
    pub symbols: Alphabet,
    pub layout: Layout,
    pub n: usize,
    pub k: usize,
    /// The nominal rate, which leaves a tail out.
    pub rate: f64,
    /// Whether the decoder is given real numbers.
    pub is_soft: bool,
    pub reach: Guarantee,
    /// The decoder that gives the message, if it is a row of the table of decoders.
    pub algorithm: Option<&'static Algorithm>,
    pub encode: Box<Encoder>,
    pub decode: Box<MessageDecoder>,
    /// For a decoder that never gives up: its whole script, which also says whether the message is doubtful.
    pub script: Option<Box<WordScript>>,
}

impl Scheme {
    /// `is_soft` says whether real numbers arrive, even if the decoder goes by their signs.
    pub fn usage<'a>(&self, code: &'a Code, is_soft: bool) -> Usage<'a> {
        Usage { code: Some(code), algorithm: self.algorithm, is_soft: is_soft || self.is_soft, frame_bits: None }
    }
}

impl Code {
    pub fn kind(&self) -> Box<dyn Kind + '_> {
        match self {
            Code::Block(block, origin) => Box::new(block::BlockKind { block, origin: origin.as_deref() }),
            Code::Trellis(framing) => Box::new(framing.clone()),
            Code::Turbo(code) => Box::new(code.clone()),
            Code::Crc(code) => Box::new(code.clone()),
            Code::Array(code) => Box::new(code.clone()),
            Code::Concatenated(code) => Box::new(code.clone()),
        }
    }

    pub fn heading(&self) -> Vec<Text> {
        self.kind().heading()
    }

    pub fn block(&self) -> Option<&Block> {
        if let Code::Block(block, _) = self { Some(block) } else { None }
    }

    pub fn framing(&self) -> Option<&Framing> {
        if let Code::Trellis(framing) = self { Some(framing) } else { None }
    }
}

fn plan(kind: &impl Kind, script: impl Fn(&mut Recorder) -> Cancellable<()> + Send + Sync + 'static) -> Plan {
    let (alphabet, root) = kind.working();
    Plan { root, ..Plan::new(kind.heading(), &alphabet, script) }
}

pub fn decode(spec: &Spec) -> Read<Plan> {
    planned(shown_code(spec)?, |kind| kind.decode(spec))
}

pub fn encode(spec: &Spec) -> Read<Plan> {
    planned(shown_code(spec)?, |kind| kind.encode(spec))
}

pub fn inspect(spec: &Spec) -> Read<Plan> {
    if let Some(plan) = super::calculation::all_cyclic_codes(spec)? {
        return Ok(plan);
    }
    planned(code::build(spec)?, |kind| kind.inspect(spec))
}

fn planned(code: Code, task: impl FnOnce(&dyn Kind) -> Read<Plan>) -> Read<Plan> {
    let plan = task(&*code.kind())?;
    Ok(Plan { code: Some(code), ..plan })
}

fn message_to_encode(spec: &Spec, link: &Link) -> Read<Vec<Element>> {
    transmission::message(spec, link)?.ok_or_else(|| spec.error(Key::Message, "this is needed: the symbols to encode"))
}

/// The code, in hex where the reader typed their word so.
fn shown_code(spec: &Spec) -> Read<Code> {
    let mut code = code::build(spec)?;
    match &mut code {
        Code::Block(block, _) => show_in_hex(spec, (block.code.n(), block.code.k()), block),
        Code::Array(array) => {
            let (sizes, array) = ((array.whole.n(), array.whole.k()), Arc::make_mut(array));
            array.rows.iter_mut().chain([&mut array.columns]).for_each(|block| show_in_hex(spec, sizes, block));
        }
        _ => {}
    }
    Ok(code)
}

fn show_in_hex(spec: &Spec, (n, k): (usize, usize), block: &mut Block) {
    if spec.has(Key::Elements) {
        return;
    }
    let is_hex = |(key, length): (Key, usize)| {
        let word = written::vector(spec, key, Reader::new(&block.symbols), Some(length), Order::Ascending);
        word.is_ok_and(|word| word.is_some_and(|word| word.is_hex()))
    };
    let is_hex = [(Key::Received, n), (Key::Message, k)].into_iter().any(is_hex);
    // Powers of α would hide the very bytes that the dual basis is about.
    if (is_hex || block.symbols.dual.is_some()) && block.code.field().size() > 2 {
        block.symbols.notation = Notation::Hex;
        block.large.notation = Notation::Hex;
    }
}
