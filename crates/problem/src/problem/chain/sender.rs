//! The sending end of a chain, a frame at a time.

use itertools::Itertools;

use super::Chain;
use crate::algebra::Element;
use crate::codes::Bits;
use crate::codes::interleaver::DelayLines;
use crate::codes::random::SeededRng;
use crate::codes::randomiser::{GROUP, PACKET, SYNC_BYTE};
use crate::explain::chain::Layer;
use crate::problem::{Key, Read, Spec};

/// The header of a transport packet that carries nothing (ISO/IEC 13818-1, 2.4.3.3).
const NULL_PACKET: [u8; 4] = [SYNC_BYTE, 0x1F, 0xFF, 0x10];

pub struct Sender<'a> {
    chain: &'a Chain,
    rng: SeededRng,
    /// The symbols to damage in each word.
    errors: usize,
    frames: usize,
    delays: Option<DelayLines>,
    /// The inner encoder's state, and the steps that it has taken.
    state: u32,
    steps: usize,
}

impl<'a> Sender<'a> {
    pub fn new(chain: &'a Chain, spec: &Spec) -> Read<Sender<'a>> {
        let errors = spec.random_errors.unwrap_or(0);
        if errors > chain.scheme.n {
            return Err(spec.error(Key::RandomErrors, format!("there is room for only {}", chain.scheme.n)));
        }
        let (rng, delays) = (SeededRng::new(spec.seed.unwrap_or(0)), chain.forney.map(|forney| forney.delays()));
        Ok(Sender { chain, rng, errors, frames: 0, delays, state: 0, steps: 0 })
    }

    pub fn drawn_message(&mut self) -> Vec<Element> {
        let mut message = self.rng.word(self.chain.words * self.chain.scheme.k, &self.chain.scheme.symbols.field);
        if self.chain.dispersal.is_some() {
            message[0] = Element(SYNC_BYTE.into());
        }
        message
    }

    /// Why a message cannot be sent, if it cannot.
    pub fn objection(&self, message: &[Element]) -> Option<String> {
        let is_packet = self.chain.dispersal.is_none() || message[0] == Element(SYNC_BYTE.into());
        (!is_packet).then(|| {
            format!(
                "DVB carries transport packets of {PACKET} bytes that start with 0x47, and packet {} does not",
                self.frames + 1
            )
        })
    }

    /// What each layer makes of the next frame. The last goes to the channel.
    pub fn send(&mut self, message: &[Element]) -> Vec<(Layer, Bits)> {
        let (chain, a) = (self.chain, &self.chain.scheme.symbols);
        let mut layers = vec![(Layer::Message, a.packed(message, chain.symbol_bits))];
        let mut add = |layer: Layer, make: &mut dyn FnMut(Bits) -> Bits| {
            layers.push((layer, make(layers[layers.len() - 1].1.clone())));
        };
        if let Some(masks) = &chain.dispersal {
            add(Layer::Dispersal, &mut |bits| bits.plus(&masks[self.frames % GROUP]));
        }
        add(Layer::Code, &mut |bits| {
            let message = a.unpacked(&bits, chain.symbol_bits).into_iter().flatten().collect_vec();
            let words = (0..chain.words).map(|word| self.damaged(chain.encode_word(&chain.share(&message, word, 1))));
            a.packed(&chain.joined(&words.collect_vec()), chain.symbol_bits)
        });
        if chain.randomiser.is_some() {
            add(Layer::Randomiser, &mut |bits| chain.randomised(bits));
        }
        if let Some(marker) = chain.marker.as_ref().filter(|marker| marker.lead() > 0) {
            add(Layer::Marker, &mut |bits| {
                let mut frame = marker.pattern(0);
                frame.append(&bits);
                frame
            });
        }
        if let Some(delays) = &mut self.delays {
            add(Layer::Forney, &mut |bits| delays.pass(&bits));
        }
        if chain.stream.is_some() {
            add(Layer::Stream, &mut |bits| self.convolved(&bits));
        }
        self.frames += 1;
        layers
    }

    /// The bits that the next frame puts on the channel.
    pub fn sent(&mut self, message: &[Element]) -> Bits {
        self.send(message).pop().unwrap_or_default().1
    }

    /// What pushes the last frame out of the interleaver and the inner encoder: empty frames, and a tail of zeros.
    pub fn finish(mut self) -> Bits {
        let chain = self.chain;
        let mut empty = vec![Element::ZERO; chain.words * chain.scheme.k];
        if chain.dispersal.is_some() {
            let bytes = NULL_PACKET.into_iter().chain([0xFF; PACKET - NULL_PACKET.len()]);
            empty = bytes.map(|byte| Element(byte.into())).collect();
        }
        let mut bits = Bits::default();
        for _ in 1..chain.reach().div_ceil(chain.period()) {
            bits.append(&self.sent(&empty));
        }
        let tail = chain.stream.as_ref().map_or(0, |stream| stream.code().memory());
        bits.append(&self.convolved(&std::iter::repeat_n(false, tail).collect()));
        bits
    }

    fn damaged(&mut self, mut word: Vec<Element>) -> Vec<Element> {
        let f = &self.chain.scheme.symbols.field;
        for place in self.rng.distinct(self.errors, word.len()) {
            word[place] = f.add(word[place], self.rng.nonzero(f));
        }
        word
    }

    fn convolved(&mut self, bits: &Bits) -> Bits {
        let Some(stream) = &self.chain.stream else { return bits.clone() };
        let step = |bit: bool| {
            let (branch, step) = (stream.code().leaving(self.state)[usize::from(bit)], self.steps);
            (self.state, self.steps) = (branch.to, step + 1);
            let outputs = (0..stream.code().n()).filter(move |&output| stream.sends(step, output));
            outputs.map(move |output| (branch.output ^ stream.inverted()) >> output & 1 == 1)
        };
        bits.iter().flat_map(step).collect()
    }
}
