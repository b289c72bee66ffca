//! The tasks of a turbo code.

use std::sync::Arc;

use super::soft_output::{self, WordAsRatios};
use super::{ChannelOutput, Kind, Scheme, plan};
use crate::algebra::Element;
use crate::codes::{Turbo, limits};
use crate::engine::bcjr::work;
use crate::engine::{Summation, TurboDecoder};
use crate::explain::trellis::{generator_text, in_delays};
use crate::explain::turbo::{decode, encode, inspect};
use crate::model::{NamedTurbo, TurboFrame};
use crate::notation::{Alphabet, Layout, Order};
use crate::problem::decoders::{Algorithm, Guarantee};
use crate::problem::plan::Plan;
use crate::problem::transmission::{self, Link};
use crate::problem::{Key, Read, Spec};
use crate::scene::Cell;
use crate::text::{Text, counted};

/// How a turbo code is to be decoded.
#[derive(Clone, Copy)]
pub struct Settings {
    pub algorithm: &'static Algorithm,
    pub summation: Summation,
    pub iterations: usize,
    pub scale: f64,
}

impl Settings {
    pub fn read(spec: &Spec, code: &Turbo) -> Read<Settings> {
        let (algorithm, summation) = soft_output::named(spec).ok_or_else(|| {
            let name = spec.decoder_name().unwrap_or_default();
            spec.error(Key::Algorithm, format!("{name} cannot decode a turbo code; bcjr or max-log can"))
        })?;
        let iterations = spec.iterations.unwrap_or(TurboDecoder::USUAL_ITERATIONS);
        if iterations == 0 {
            return Err(spec.error(Key::Iterations, "expected 1 or more"));
        }
        spec.blame(Key::Iterations, limits::TURBO_ITERATIONS.check(iterations))?;
        spec.blame(Key::Code, limits::BCJR_NODES.check(work(code.constituent(), code.steps())))?;
        spec.blame(Key::Iterations, limits::TURBO_WORK.check(work(code.constituent(), code.k()) * iterations))?;
        Ok(Settings { algorithm, summation, iterations, scale: spec.scale.unwrap_or(1.0) })
    }

    fn start(self, code: &Turbo, ratios: &[f64]) -> TurboDecoder {
        TurboDecoder::new(code, ratios, self.summation).iterating(self.iterations).scaled(self.scale)
    }
}

fn link<'a>(spec: &Spec, code: &'a Turbo) -> Read<Link<'a>> {
    let layout = Layout { order: Order::Ascending, base: spec.layout().base };
    Ok(Link::of_block(&Alphabet::bits(), None, layout, (code.n(), code.k()), |message| code.encode(message)))
}

/// Refuses a word of the wrong length, and says so if only the tails are missing.
fn check_length(spec: &Spec, code: &Turbo) -> Read<()> {
    let Some(found) = soft_output::received_bits(spec).filter(|&found| found != code.n()) else { return Ok(()) };
    // Bytes may hold a few bits to spare.
    if transmission::transmission(spec, &link(spec, code)?).is_ok() {
        return Ok(());
    }
    let tails = 4 * code.constituent().tail();
    let advice = match found + tails == code.n() {
        true => "; if it was sent without tails, set termination = truncated".into(),
        false if tails > 0 => format!(", of which the two tails are the last {tails}"),
        false => String::new(),
    };
    Err(spec.error(Key::Received, format!("found {}, but a frame has {}{advice}", counted(found, "bit"), code.n())))
}

impl Kind for NamedTurbo {
    fn heading(&self) -> Vec<Text> {
        let generator = generator_text(self.code.constituent().code());
        vec![text!("{} ({},{})", self.name, self.code.n(), self.code.k()), text!("$G = {generator}$")]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        NamedTurbo::summary(self).into_iter().take(2).collect()
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (in_delays(), None)
    }

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        let settings = Settings::read(spec, &self.code)?;
        check_length(spec, &self.code)?;
        let WordAsRatios { ratios, sent, word } = soft_output::word_as_ratios(
            spec,
            &link(spec, &self.code)?,
            settings.algorithm,
            (self.code.k(), self.code.n()),
        )?;
        let frame =
            Arc::new(TurboFrame { named: self.clone(), decoder: settings.start(&self.code, &ratios), ratios, sent });
        let plan = plan(self, move |out| decode::tell(out, &frame));
        Ok(Plan { algorithm: Some(settings.algorithm), is_soft: word.is_none(), word, ..plan })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let (named, message) = (self.clone(), super::message_to_encode(spec, &link(spec, &self.code)?)?);
        Ok(plan(self, move |out| encode::tell(out, &named, &message)))
    }

    fn inspect(&self, _: &Spec) -> Read<Plan> {
        let named = self.clone();
        Ok(plan(self, move |out| inspect::tell(out, &named)))
    }

    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        let settings = Settings::read(spec, &self.code)?;
        let (encoder, code) = (self.code.clone(), self.code.clone());
        let certainty =
            soft_output::simulated_certainty(spec, settings.algorithm, (code.k(), code.n()), channel_output)?;
        let named = self.clone();
        Ok(Scheme {
            script: Some(Box::new(move |out, received| {
                let ratios = soft_output::ratios(received, certainty);
                let decoder = settings.start(&named.code, &ratios);
                decode::tell(out, &Arc::new(TurboFrame { named: named.clone(), decoder, ratios, sent: None }))
            })),
            symbols: Alphabet::bits(),
            layout: Layout::default(),
            n: code.n(),
            k: code.k(),
            rate: code.k() as f64 / code.n() as f64,
            is_soft: certainty.is_none(),
            reach: Guarantee::Unstated,
            algorithm: Some(settings.algorithm),
            encode: Box::new(move |message| encoder.encode(message)),
            decode: Box::new(move |received| {
                Ok(settings.start(&code, &soft_output::ratios(received, certainty)).message())
            }),
        })
    }

    fn rivals(&self, own: &Algorithm, _: bool, spec: &Spec) -> Vec<Spec> {
        own.rivals(true).map(|rival| spec.clone().with(rival)).collect()
    }
}
