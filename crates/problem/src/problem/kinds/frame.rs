//! The tasks of a convolutional code.

use std::sync::Arc;

use itertools::Itertools;

use super::{Arrives, Kind, Scheme, plan, soft_output};
use crate::algebra::Element;
use crate::codes::{Framing, limits};
use crate::engine::viterbi::work;
use crate::explain::inspect;
use crate::explain::trellis;
use crate::model::Frame;
use crate::notation::{Alphabet, Layout};
use crate::problem::Keys;
use crate::problem::decoders::{ALGORITHMS, Algorithm, Applies, FrameScript, Reach};
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::source::{Read, Source};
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

    fn decode(&self, keys: &Source) -> Read<Plan> {
        if let Some(chosen) = by_bcjr(keys)? {
            return soft_output::decode(keys, self, chosen);
        }
        let (algorithm, script) = decoder(keys)?;
        let (frame, hard) = keys.frame(self)?;
        let base = keys.layout()?.base;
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

    fn encode(&self, keys: &Source) -> Read<Plan> {
        let (framing, message): (_, Arc<[Element]>) =
            (self.clone(), keys.message_to_encode(&keys.frame_link(self)?)?.into());
        Ok(plan(self, move |out| trellis::encode::encode(out, &framing, &message)))
    }

    fn inspect(&self, keys: &Source) -> Read<Plan> {
        let (framing, n, k) = (self.clone(), self.code().n(), self.code().k());
        keys.blame("generator", limits::MINORS.check((0..k).fold(1, |choices, i| choices * (n - i) / (i + 1))))?;
        Ok(plan(self, move |out| inspect::convolutional::tell(out, &framing)))
    }

    fn scheme(&self, keys: &Source, arrives: Arrives) -> Read<Scheme> {
        let inputs = self.code().k();
        let usual = (USUAL_LENGTH.div_ceil(inputs)..2 * USUAL_LENGTH).find(|&steps| self.check_steps(steps).is_ok());
        let k = keys.number("length")?.unwrap_or(usual.unwrap_or(1) * inputs);
        keys.blame("length", (keys.frame_link(self)?.check_message)(k))?;
        let steps = k / inputs + self.tail();
        keys.blame("length", limits::TRELLIS_WORK.check(work(self, steps)))?;
        let (encoder, framing, (carried, sent)) = (self.clone(), self.clone(), self.rate());
        let undecoded = Scheme {
            symbols: Alphabet::bits(),
            layout: Layout::default(),
            n: self.bits_in(steps),
            k,
            rate: carried as f64 / sent as f64,
            is_soft: false,
            reach: Reach::Unstated,
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(|_, _| Err(Vec::new())),
            script: None,
        };
        if let Some(chosen) = by_bcjr(keys)? {
            return soft_output::simulated(keys, self, chosen, arrives, undecoded);
        }
        let ((algorithm, script), depth) = (decoder(keys)?, keys.traceback(k / inputs)?);
        let frame = move |values: Vec<i32>| Frame { depth, ..Frame::new(&framing, values.into()) };
        let judged = frame.clone();
        Ok(Scheme {
            script: Some(Box::new(move |out, _, values| script(out, &judged(values)))),
            is_soft: arrives == Arrives::Samples && keys.is_soft()?,
            reach: if depth.is_none() { algorithm.reach } else { Reach::Unstated },
            decode: Box::new(move |_, values| Ok(frame(values).decode())),
            ..undecoded
        })
    }

    /// A decoder's other form is the one that decides early, or that waits.
    fn rivals(&self, own: &Algorithm, _: bool, keys: &Keys) -> Vec<(&'static str, String)> {
        let depth =
            if keys.get("traceback").is_some() { String::new() } else { (self.code().memory() + 1).to_string() };
        let other_form = own.keys.contains(&"traceback").then_some(("traceback", depth));
        other_form.into_iter().chain(own.rivals(true).map(|name| ("algorithm", name.into()))).collect()
    }
}

/// BCJR decodes a frame only when it is named.
fn by_bcjr(keys: &Source) -> Read<Option<soft_output::Chosen>> {
    Ok(soft_output::named(keys)?.filter(|_| keys.has("algorithm")))
}

/// The one that is named, or else the first.
fn decoder(keys: &Source) -> Read<(&'static Algorithm, FrameScript)> {
    let named = keys.named_decoder()?;
    let all = ALGORITHMS
        .iter()
        .filter_map(|row| if let Applies::Frames(script) = row.applies { Some((row, script)) } else { None });
    all.clone().find(|(row, _)| named.is_none_or(|name| row.name == name)).ok_or_else(|| {
        let weighing = ALGORITHMS.iter().filter(|row| matches!(row.applies, Applies::SoftOutput(_)));
        let able = all.map(|(row, _)| row).chain(weighing).map(|row| row.name).join(" or ");
        keys.error("algorithm", format!("{} cannot decode a convolutional code; {able} can", named.unwrap_or_default()))
    })
}
