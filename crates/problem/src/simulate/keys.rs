//! From keys to a simulation.

use std::sync::{Arc, Mutex};

use super::pipeline::Pipeline;
use super::theory::Theory;
use super::{Channel, Curve, Point, Simulation};

use crate::notation::{Mistake, Piece, integer};
use crate::problem::code::Code;
use crate::problem::families::DEFINING;
use crate::problem::file::REPEATED;
use crate::problem::kinds::Arrives;
use crate::problem::source::{Notes, Read, Source};
use crate::problem::{InputError, Keys};
use crate::text::sanitize_line;

const MOST_POINTS: usize = 1000;
const MOST_THREADS: usize = 1024;

const USUAL_FRAMES: u64 = 10_000_000;
const USUAL_WRONG: u64 = 100;

/// `0.01 0.02`, or `2:0.5:4`.
fn settings(text: Piece) -> Result<Vec<f64>, Mistake> {
    let number = |item: Piece| {
        if matches!(item.text.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            return Err(item.mistake("a comma separates settings, so a fraction needs a decimal point"));
        }
        item.text
            .replace('−', "-")
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .ok_or_else(|| item.mistake("expected a number"))
    };
    let range = |item: Piece| match item.split(|c| c == ':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [only] => Ok((only, 1.0, only)),
        [from, to] if (to - from).fract() == 0.0 => Ok((from, 1.0, to)),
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

fn count(source: &Source, key: &str) -> Read<Option<u64>> {
    let scientific = |text: Piece| text.text.parse::<f64>().ok().filter(|real| *real >= 0.0 && real.fract() == 0.0);
    let whole =
        |text: Piece| integer::<u64>(text).or_else(|mistake| scientific(text).map(|real| real as u64).ok_or(mistake));
    match source.get(key, whole)? {
        Some(0) => Err(source.error(key, "expected 1 or more")),
        count => Ok(count),
    }
}

/// `first` is the curve that this one is set against, with the changes that tell them apart.
fn curve(keys: &Keys, notes: &Notes, first: Option<(&Curve, &str)>) -> Read<Curve> {
    let source = Source::new(keys, "", notes)?;
    let code = source.code()?;
    let (is_analogue, name) = match code.framing() {
        Some(_) => (true, source.text("code").unwrap_or("conv").to_owned()),
        None => {
            (matches!(code, Code::Turbo(_)) || source.aside(|keys| keys.expects_soft(keys))?, code.heading()[0].plain())
        }
    };
    let shared = first.filter(|(curve, _)| curve.keys.get("code") == keys.get("code")).map(|(curve, _)| curve.channel);
    let usual_channel = shared.unwrap_or(if is_analogue { Channel::Awgn } else { Channel::Symbol });
    let channel = source.choice("channel", &Channel::NAMED)?.unwrap_or(usual_channel);
    // What is not erased is certain, and sum-product must be told so. As a key, that goes with a posed frame too.
    let decoder = source.aside(|keys| keys.named_decoder().ok().flatten().or(keys.family_decoder()));
    if channel == Channel::Erasure && decoder == Some("sum-product") && !source.has("crossover") {
        return curve(&keys.clone().with("crossover", "1e-100").with("channel", "erasure"), notes, first);
    }
    let arrives = match channel {
        Channel::Erasure => Arrives::Erasures,
        Channel::Awgn => Arrives::Samples,
        _ => Arrives::Symbols,
    };
    let scheme = code.kind().scheme(&source, arrives)?;
    let pipeline = Pipeline::new(code, scheme, &source);
    if channel == Channel::Awgn && pipeline.field().characteristic() != 2 {
        return Err(source.error("channel", "awgn sends bits, so it needs a field of characteristic 2"));
    }
    let at = source.require("at", "0.01 0.02, or 2:0.5:4", settings)?;
    source.blame("at", at.iter().try_for_each(|&at| channel.check(at, pipeline.n)))?;
    let frames = count(&source, "frames")?;
    let usual_wrong = if frames.is_some() { u64::MAX } else { USUAL_WRONG };
    Ok(Curve {
        label: sanitize_line(first.map_or(&name, |(_, changes)| changes)),
        channel,
        at,
        pipeline,
        seed: source.number("seed")?.unwrap_or(0),
        most_frames: frames.unwrap_or(USUAL_FRAMES).min(1 << 60),
        most_wrong: count(&source, "frame-errors")?.unwrap_or(usual_wrong),
        keys: keys.clone(),
    })
}

fn points(number: usize, curve: &Curve) -> Vec<Point> {
    let theory = Theory::new(&curve.pipeline, curve.channel);
    let point = |&at: &f64| Point {
        curve: number,
        at,
        theory: theory.frame_error_rate(at),
        uncoded: theory.uncoded(at),
        ..Point::default()
    };
    curve.at.iter().map(point).collect()
}

/// The keys with those of one `versus` changed. A word with no = belongs to the value before it.
fn varied(keys: &Keys, changes: &str) -> Read<Keys> {
    let refusal = || InputError::new("expected KEY=VALUE, such as decision=soft").of_key("versus");
    let mut pairs: Vec<(String, String)> = Vec::new();
    for word in shell_words::split(changes).ok().ok_or_else(refusal)? {
        match (word.split_once('=').filter(|(key, _)| !key.contains('(')), pairs.last_mut()) {
            (Some((key, value)), _) => pairs.push((key.into(), value.into())),
            (None, Some(last)) => last.1 += &format!(" {word}"),
            (None, None) => return Err(refusal()),
        }
    }
    // What defined the first code would be refused by another.
    let is_other_code = pairs.iter().any(|(key, _)| key == "code");
    let kept = keys.clone().without(if is_other_code { &DEFINING } else { &[] });
    pairs.iter().try_fold(kept, |keys, (key, value)| keys.try_with(key, value))
}

impl Simulation {
    pub fn new(keys: &Keys) -> Read<Simulation> {
        let notes = Notes::default();
        let source = Source::new(keys, "", &notes)?;
        let mut curves = vec![curve(keys, &notes, None)?];
        let mut all_keys = keys.clone();
        // The values may be soft only because the first decoder needs them so.
        let shared = if curves[0].pipeline.is_soft { keys.clone().with("decision", "soft") } else { keys.clone() };
        for changes in source.text("versus").into_iter().flat_map(|all| all.split(REPEATED)) {
            curves.push(curve(&varied(&shared, changes)?, &notes, Some((&curves[0], changes)))?);
            all_keys = varied(&all_keys, changes)?;
        }
        let threads = source.number::<usize>("threads")?.unwrap_or(0);
        if threads > MOST_THREADS {
            return Err(source.error("threads", format!("that is above the limit of {MOST_THREADS}")));
        }
        Ok(Simulation {
            threads: source.blame("threads", rayon::ThreadPoolBuilder::new().num_threads(threads).build())?,
            points: Mutex::new(curves.iter().enumerate().flat_map(|(number, curve)| points(number, curve)).collect()),
            remarks: notes.remarks(&all_keys),
            curves,
            stop: Arc::default(),
        })
    }
}
