//! From keys to a simulation.

use std::sync::{Arc, Mutex};

use super::frames::{Decoder, Link};
use super::{Channel, Curve, Point, Simulation};
use crate::codes::limits;
use crate::engine::viterbi::work;
use crate::explain::block::Algorithm;
use crate::notation::text::{harmless_line, plain};
use crate::notation::{Mistake, Piece};
use crate::problem::code::Code;
use crate::problem::file::REPEATED;
use crate::problem::source::{Notes, Read, Source};
use crate::problem::{InputError, Keys};

const MOST_POINTS: usize = 1000;
const MOST_THREADS: usize = 1024;

/// `0.01 0.02`, or `2:0.5:4`.
fn settings(text: Piece) -> Result<Vec<f64>, Mistake> {
    let number = |item: Piece| {
        item.text
            .replace('−', "-")
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .ok_or_else(|| item.mistake("expected a number"))
    };
    let range = |item: Piece| match item.split(|c| c == ':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [only] => Ok((only, 1.0, only)),
        [from, to] => Ok((from, 1.0, to)),
        [from, step, to] => Ok((from, step, to)),
        _ => Err(item.mistake("expected a number, or from:step:to")),
    };
    let mut all = Vec::new();
    for item in text.split(|c| c.is_whitespace() || ",;[]".contains(c)) {
        let (from, step, to) = range(item)?;
        let count = Some(((to - from) / step + 1e-9).floor())
            .filter(|&count| count >= 0.0 && all.len() as f64 + count < MOST_POINTS as f64);
        let count = count.ok_or_else(|| {
            item.mistake(format!(
                "the step must lead from the first number to the last, within the limit of {MOST_POINTS} settings"
            ))
        })?;
        // Twelve figures, so that 0.1 + 0.2 is the 0.3 that was meant.
        all.extend((0..=count as usize).filter_map(|i| format!("{:.11e}", from + i as f64 * step).parse::<f64>().ok()));
    }
    if all.is_empty() { Err(text.mistake("expected at least one number")) } else { Ok(all) }
}

fn link(source: &Source, channel: Channel) -> Read<Link> {
    let refuse_erasures = |algorithm: &Algorithm, block| {
        if channel == Channel::Erasure && !algorithm.allows_erasures(block) {
            Err(source.error("channel", format!("{} cannot use erasures here", algorithm.names[0])))
        } else {
            Ok(())
        }
    };
    Ok(Link::new(match source.code()? {
        Code::Block(block, _) => {
            let (algorithm, decode) = source.decoder(&block)?;
            refuse_erasures(algorithm, &block)?;
            Decoder::Block(Box::new(block), algorithm, decode)
        }
        Code::Concatenated(code) => {
            refuse_erasures(source.table("inner.")?.decoder(&code.inner)?.0, &code.inner)?;
            Decoder::Concatenated(code.clone(), source.decoders(&code)?)
        }
        Code::Trellis(framing) => {
            source.choice("algorithm", &[("viterbi", ())])?;
            let k = framing.code().k();
            let length = source.number("length")?.unwrap_or(1000usize.next_multiple_of(k));
            source.blame("length", (source.frame_link(&framing)?.check_message)(length))?;
            source.blame("length", limits::TRELLIS_WORK.check(work(&framing, length / k + framing.tail())))?;
            Decoder::Trellis {
                depth: source.traceback(length / k)?,
                soft: source.is_soft()? && channel == Channel::Awgn,
                framing,
                length,
            }
        }
    }))
}

fn curve(keys: Keys, label: Option<&str>) -> Read<Curve> {
    let notes = Notes::default();
    let source = Source::new(&keys, "", &notes)?;
    let code = source.code()?;
    let channel = source.choice("channel", &Channel::NAMED)?.unwrap_or(if matches!(code, Code::Trellis(_)) {
        Channel::Awgn
    } else {
        Channel::Symbol
    });
    let link = link(&source, channel)?;
    let at = source.require("at", "0.01 0.02, or 2:0.5:4", settings)?;
    if channel == Channel::Awgn && link.field.characteristic() != 2 {
        return Err(source.error("channel", "awgn sends bits, so it needs a field of characteristic 2"));
    }
    at.iter().try_for_each(|&at| channel.check(at, link.n).map_err(|reason| source.error("at", reason)))?;
    let [frames, wrong] = ["frames", "frame-errors"].map(|key| {
        source
            .number::<u64>(key)?
            .map(|count| if count > 0 { Ok(count) } else { Err(source.error(key, "expected 1 or more")) })
            .transpose()
    });
    let frames = frames?;
    let wrong = wrong?;
    let seed = source.number("seed")?.unwrap_or(0);
    let own = if let Code::Trellis(_) = code {
        harmless_line(source.text("code").unwrap_or("conv"))
    } else {
        plain(&code.heading()[0])
    };
    let most_wrong = wrong.unwrap_or(if frames.is_some() { u64::MAX } else { 100 });
    Ok(Curve {
        label: label.map_or(own, harmless_line),
        channel,
        at,
        link,
        seed,
        most_frames: frames.unwrap_or(10_000_000).min(1 << 60),
        most_wrong,
        keys: keys.clone(),
    })
}

/// The keys with those of one `versus` changed. A word with no = belongs to the value before it.
fn varied(keys: &Keys, changes: &str) -> Read<Keys> {
    let refusal = || InputError::new("expected KEY=VALUE, such as decision=soft").of_key("versus");
    let mut pairs: Vec<(String, String)> = Vec::new();
    for word in shlex::split(changes).ok_or_else(refusal)? {
        match (word.split_once('=').filter(|(key, _)| !key.contains('(')), pairs.last_mut()) {
            (Some((key, value)), _) => pairs.push((key.into(), value.into())),
            (None, Some(last)) => last.1 += &format!(" {word}"),
            (None, None) => return Err(refusal()),
        }
    }
    pairs.iter().try_fold(keys.clone(), |keys, (key, value)| keys.try_with(key, value))
}

impl Simulation {
    pub fn new(keys: &Keys) -> Read<Simulation> {
        let others = keys
            .get("versus")
            .into_iter()
            .flat_map(|all| all.split(REPEATED))
            .map(|changes| curve(varied(keys, changes)?, Some(changes)));
        let curves = [curve(keys.clone(), None)].into_iter().chain(others).collect::<Read<Vec<Curve>>>()?;
        let notes = Notes::default();
        let source = Source::new(keys, "", &notes)?;
        let threads = source.number::<usize>("threads")?.unwrap_or(0);
        if threads > MOST_THREADS {
            return Err(source.error("threads", format!("that is above the limit of {MOST_THREADS}")));
        }
        let threads = source.blame("threads", rayon::ThreadPoolBuilder::new().num_threads(threads).build())?;
        let point = |(number, curve): (usize, &Curve)| {
            let rates = curve.link.formulas(curve.channel, &curve.at);
            (0..).zip(curve.at.clone()).zip(rates).map(move |((index, at), (theory, uncoded))| Point {
                curve: number,
                index,
                at,
                theory,
                uncoded,
                ..Point::default()
            })
        };
        let points = Mutex::new(curves.iter().enumerate().flat_map(point).collect());
        Ok(Simulation { curves, threads, points, stop: Arc::default() })
    }
}
