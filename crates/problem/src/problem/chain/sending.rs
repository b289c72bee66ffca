//! The task encode, for one frame of a chain.

use std::sync::Arc;

use super::{Chain, Medium, Sender, reading};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::codes::marker::Marker;
use crate::codes::randomiser::Randomiser;
use crate::explain::chain::{self, Layer, Units};
use crate::explain::trellis;
use crate::notation::{Layout, Notation, Order};
use crate::problem::plan::Plan;
use crate::problem::transmission::{self, Link};
use crate::problem::{Key, Read, Setting, Spec, kinds};
use crate::scene::Quantity;
use crate::text::{Text, counted};
use crate::timeline::Child;

impl Chain {
    /// What each layer is, in the order of sending.
    pub fn layers(&self) -> Vec<(Layer, Text)> {
        let (name, f) = (self.code.heading().remove(0), &self.scheme.symbols.field);
        let name =
            if [2, 256].contains(&f.size()) { name } else { text!("{name} in symbols of {} bits", self.symbol_bits) };
        let code = match (self.words, self.is_interleaved) {
            (1, _) => name,
            (depth, true) => text!("{name}, interleaved {depth} deep"),
            (count, false) => {
                text!("{count} words of {name}{}", if self.has_parity { ", each with a parity bit" } else { "" })
            }
        };
        let marker = self.marker.as_ref().map(|marker| match marker {
            Marker::Before(pattern) => text!("{}, before each frame", chain::spelled(pattern)),
            Marker::Packets(_) => text!("each packet's first byte: B8, and then 47 seven times"),
        });
        let forney = self
            .forney
            .map(|it| text!("{} branches, each {} longer than the last", it.branches, counted(it.cells, "byte")));
        let stream = self.stream.as_ref().map(|stream| {
            text!("rate {}/{}, $G = {}$", stream.rate().0, stream.rate().1, trellis::generator_text(stream.code()))
        });
        let layers = [
            (Layer::Dispersal, self.dispersal.as_ref().map(|_| chain::sequence_text(Randomiser::DVB))),
            (Layer::Code, Some(code)),
            (Layer::Randomiser, self.randomiser.as_ref().map(|(randomiser, _)| chain::sequence_text(*randomiser))),
            (Layer::Marker, marker),
            (Layer::Forney, forney),
            (Layer::Stream, stream),
        ];
        layers.into_iter().filter_map(|(layer, text)| Some((layer, text?))).collect()
    }

    /// Bytes for a code of bytes, and otherwise bits.
    pub(super) fn units(&self) -> Units {
        if self.symbol_bits == 8 { Units::bytes() } else { Units::bits() }
    }

    /// The frame's codewords with nothing round them, unless those are sent one after another.
    pub(super) fn bare_spec(&self) -> Spec {
        let spec = self.word_spec.clone().with_all(self.is_interleaved.then_some(Setting::Interleave(self.words)));
        let is_of_bytes = self.scheme.symbols.field.size() == 256 && spec.elements.is_none();
        spec.with_all(is_of_bytes.then_some(Setting::Elements(Notation::Hex)))
    }
}

/// The message of one frame, if it is given.
pub(super) fn frame_message(spec: &Spec, chain: &Chain) -> Read<Option<Vec<Element>>> {
    let (scheme, layout) = (&chain.scheme, Layout { order: Order::Ascending, base: 0 });
    let sizes = (chain.words * scheme.n, chain.words * scheme.k);
    let layout = if chain.words == 1 { scheme.layout } else { layout };
    transmission::message(spec, &Link::of_block(&scheme.symbols, None, layout, sizes, <[_]>::to_vec))
}

/// One frame as each layer leaves it, and then all that is sent.
pub(super) fn sent_frame(spec: &Spec, chain: &Chain) -> Read<(Vec<(Layer, Bits)>, Bits)> {
    let mut sender = Sender::new(chain, spec)?;
    let message = frame_message(spec, chain)?.unwrap_or_else(|| sender.drawn_message());
    spec.blame(Key::Message, sender.objection(&message).map_or(Ok(()), Err))?;
    let layers = sender.send(&message);
    let mut bits = layers[layers.len() - 1].1.clone();
    bits.append(&sender.finish());
    Ok((layers, bits))
}

pub fn encode_chain(spec: &Spec) -> Read<Plan> {
    let chain = reading::build_chain(spec, Medium::Bits)?;
    if !spec.has(Key::Message) {
        return Err(spec.error(Key::Message, "this is needed; --frames with --format bytes sends random ones"));
    }
    let (layers, sent) = sent_frame(spec, &chain)?;
    let (a, units) = (&chain.scheme.symbols, chain.units());
    let before_code = layers.iter().take_while(|layer| layer.0 != Layer::Code).last().cloned().unwrap_or_default();
    let mut message = a.unpacked(&before_code.1, chain.symbol_bits);
    message.truncate(if chain.is_interleaved { usize::MAX } else { chain.scheme.k });
    let bare = kinds::encode(&chain.bare_spec().with(Setting::Message(chain.code.word(a, message))))?;
    let symbols: Option<Vec<Element>> = a.unpacked(&sent, chain.symbol_bits).into_iter().collect();
    let codeword = match symbols {
        Some(symbols) if sent.len() == chain.body_bits() => a.of_word(symbols),
        _ if chain.stream.is_none() => units.value(&sent),
        _ => Units::bits().value(&sent),
    };
    let (described, inside) = (chain.layers(), Child { title: "the code's encoder", script: bare.script.clone() });
    let sending = Arc::new(chain::Sending { described, layers, units, inside });
    let script = move |out: &mut crate::timeline::Recorder| {
        sending.tell(out)?;
        out.answer(Quantity::Codeword, codeword.clone());
        Ok(())
    };
    Ok(Plan::new(bare.heading, &bare.alphabet, script))
}
