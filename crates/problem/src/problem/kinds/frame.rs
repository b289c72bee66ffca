//! The tasks of a convolutional code.

use std::sync::Arc;

use itertools::Itertools;

use super::{ChannelOutput, Kind, Scheme, plan, soft_output};
use crate::algebra::Element;
use crate::codes::{Framing, Received, limits};
use crate::engine::viterbi::work;
use crate::explain::{inspect, trellis};
use crate::model::{Frame, hard_value};
use crate::notation::{Alphabet, Layout};
use crate::problem::decoders::{ALGORITHMS, Algorithm, Applies, FrameScript, Guarantee};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::{Key, Read, Setting, Spec, framing};
use crate::scene::Cell;
use crate::text::{Text, counted};

/// The message bits of a simulated frame, unless `length` says otherwise.
const USUAL_LENGTH: usize = 1000;

impl Kind for Framing {
    fn heading(&self) -> Vec<Text> {
        let code = self.code();
        let punctured = trellis::punctured_rate(self).map(|rate| text!("punctured to {rate}"));
        vec![
            punctured.unwrap_or_else(|| text!("rate {}/{}", code.k(), code.n())),
            text!("$G = {}$", trellis::generator_text(code)),
            counted(code.states(), "state").into(),
        ]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        trellis::summary(self).into_iter().take(2).collect()
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (trellis::in_delays(), None)
    }

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        if let Some(chosen) = by_bcjr(spec) {
            return soft_output::decode(spec, self, chosen);
        }
        let (algorithm, script) = decoder(spec)?;
        let (frame, hard) = framing::frame(spec, self)?;
        let base = spec.layout().base;
        let word = hard.map(|given| EditableWord::new(&Alphabet::bits(), base, given).into());
        let (is_soft, shown) = (word.is_none(), Some(frame.clone()));
        Ok(Plan {
            algorithm: Some(algorithm),
            is_soft,
            word,
            frame: shown,
            ..plan(self, move |out| script(out, &frame))
        })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let (framing, message): (_, Arc<[Element]>) =
            (self.clone(), super::message_to_encode(spec, &framing::frame_link(spec, self)?)?.into());
        Ok(plan(self, move |out| trellis::encode::encode(out, &framing, &message)))
    }

    fn inspect(&self, spec: &Spec) -> Read<Plan> {
        let (framing, n, k) = (self.clone(), self.code().n(), self.code().k());
        spec.blame(Key::Generator, limits::MINORS.check((0..k).fold(1, |choices, i| choices * (n - i) / (i + 1))))?;
        Ok(plan(self, move |out| inspect::convolutional::tell(out, &framing)))
    }

    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        let inputs = self.code().k();
        let usual = (USUAL_LENGTH.div_ceil(inputs)..2 * USUAL_LENGTH).find(|&steps| self.check_steps(steps).is_ok());
        let k = spec.length.unwrap_or(usual.unwrap_or(1) * inputs);
        spec.blame(Key::Length, (framing::frame_link(spec, self)?.check_message)(k))?;
        let steps = k / inputs + self.tail();
        spec.blame(Key::Length, limits::TRELLIS_WORK.check(work(self, steps)))?;
        let (encoder, framing, (carried, sent)) = (self.clone(), self.clone(), self.rate());
        let undecoded = Scheme {
            symbols: Alphabet::bits(),
            layout: Layout::default(),
            n: self.bits_in(steps),
            k,
            rate: carried as f64 / sent as f64,
            is_soft: false,
            reach: Guarantee::Unstated,
            algorithm: None,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(|_| Err(Vec::new())),
            script: None,
        };
        if let Some(chosen) = by_bcjr(spec) {
            return soft_output::simulated(spec, self, chosen, channel_output, undecoded);
        }
        let ((algorithm, script), depth) = (decoder(spec)?, framing::traceback(spec, k / inputs)?);
        let frame = move |received: &Received| Frame { depth, ..Frame::new(&framing, in_fixed_point(received)) };
        let judged = frame.clone();
        Ok(Scheme {
            script: Some(Box::new(move |out, received| script(out, &judged(received)))),
            is_soft: channel_output == ChannelOutput::Samples && framing::is_soft(spec),
            algorithm: Some(algorithm),
            reach: if depth.is_none() { algorithm.reach } else { Guarantee::Unstated },
            decode: Box::new(move |received| Ok(frame(received).decode())),
            ..undecoded
        })
    }

    /// A decoder's other form is the one that decides early, or that waits.
    fn rivals(&self, own: &Algorithm, _: bool, spec: &Spec) -> Vec<Spec> {
        let other_form = own.keys.contains(&Key::Traceback).then(|| match spec.traceback {
            Some(_) => spec.clone().without(&[Key::Traceback]),
            None => spec.clone().with(Setting::Traceback(self.code().memory() + 1)),
        });
        other_form.into_iter().chain(own.rivals(true).map(|rival| spec.clone().with(rival))).collect()
    }
}

/// The integers that the Viterbi decoder adds up. The scale is a power of 2, so quantised samples keep their ties.
fn in_fixed_point(received: &Received) -> Arc<[i32]> {
    const BITS: i32 = 20;
    let Some(ratios) = received.ratios() else { return received.iter().map(hard_value).collect() };
    let largest = ratios.iter().fold(1e-30, |largest: f64, ratio| ratio.abs().max(largest));
    let scale = 2f64.powi(BITS - largest.log2().ceil() as i32);
    ratios.iter().map(|ratio| (scale * ratio).round() as i32).collect()
}

/// BCJR decodes a frame only when it is named.
fn by_bcjr(spec: &Spec) -> Option<soft_output::Chosen> {
    spec.algorithm.and_then(|_| soft_output::named(spec))
}

/// The one that is named, or else the first.
fn decoder(spec: &Spec) -> Read<(&'static Algorithm, FrameScript)> {
    let named = spec.decoder_name();
    let all = ALGORITHMS
        .iter()
        .filter_map(|row| if let Applies::Frames(script) = row.applies { Some((row, script)) } else { None });
    all.clone().find(|(row, _)| named.is_none_or(|name| row.name == name)).ok_or_else(|| {
        let weighing = ALGORITHMS.iter().filter(|row| matches!(row.applies, Applies::SoftOutput(_)));
        let able = all.map(|(row, _)| row).chain(weighing).map(|row| row.name).join(" or ");
        spec.error(
            Key::Algorithm,
            format!("{} cannot decode a convolutional code; {able} can", named.unwrap_or_default()),
        )
    })
}
