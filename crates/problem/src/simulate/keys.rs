//! Builds a simulation from a problem's keys.

use std::sync::{Arc, Mutex};

use itertools::Itertools;

use super::pipeline::Pipeline;
use super::theory::Theory;
use super::{Channel, Curve, Point, Simulation};
use crate::codes::BlockCode;
use crate::problem::code::{self, Code};
use crate::problem::families::DEFINING;
use crate::problem::input::file::REPEATED;
use crate::problem::kinds::ChannelOutput;
use crate::problem::spec::values::Value as _;
use crate::problem::usage::{self, Usage};
use crate::problem::{InputError, Key, Keys, Read, Setting, Spec, Task, arrival, chain, decode, remarks};
use crate::text::sanitize_line;

const MAX_THREADS: usize = 1024;

const DEFAULT_MAX_FRAMES: u64 = 10_000_000;
const DEFAULT_MAX_FRAME_ERRORS: u64 = 100;

fn at_least_one(spec: &Spec, key: Key, count: Option<u64>) -> Read<Option<u64>> {
    if count == Some(0) { Err(spec.error(key, "expected 1 or more")) } else { Ok(count) }
}

/// Builds one curve. For a `versus` curve, `first` holds the main curve and the text of the changes from it.
fn curve(spec: Spec, first: Option<(&Curve, &str)>) -> Read<Curve> {
    chain::refuse_for_other_tasks(&spec)?;
    let code = code::build(&spec)?;
    if let Some(BlockCode::Ldpc(ldpc)) = code.block().map(|block| &block.code)
        && ldpc.base().is_some_and(|base| !base.punctured.is_empty())
    {
        let key = if spec.base_matrix.is_some() { Key::BaseMatrix } else { Key::ParityCheck };
        return Err(
            spec.error(key, "a simulation cannot puncture bits; to send them all, delete the file's puncturing line")
        );
    }
    let is_analogue = matches!(code, Code::Trellis(_) | Code::Turbo(_)) || arrival::expects_soft(&spec, &spec);
    let name = if code.framing().is_some() { spec.name()?.print() } else { code.heading()[0].plain() };
    let shared =
        first.filter(|(curve, _)| curve.spec.text(Key::Code) == spec.text(Key::Code)).map(|(curve, _)| curve.channel);
    let channel = spec.channel.or(shared).unwrap_or(if is_analogue { Channel::Awgn } else { Channel::Symbol });
    // On an erasure channel every other symbol is certain, and sum-product must be told so. Setting the key means that
    // a replayed frame is told too.
    let decoder = spec.decoder_name().or(decode::family_decoder(&spec));
    let is_certain = channel == Channel::Erasure && decoder == Some("sum-product") && spec.crossover.is_none();
    let spec =
        spec.with_all(is_certain.then_some(Setting::Crossover(crate::explain::inspect::Crossover::Number(1e-100))));
    let channel_output = match channel {
        Channel::Erasure => ChannelOutput::Erasures,
        Channel::Awgn => ChannelOutput::Samples,
        _ => ChannelOutput::Symbols,
    };
    let scheme = code.kind().scheme(&spec, channel_output)?;
    let pipeline = Pipeline::new(code, scheme, &spec);
    if channel == Channel::Awgn && pipeline.field().characteristic() != 2 {
        return Err(spec.error(Key::Channel, "awgn sends bits, so it needs a field of characteristic 2"));
    }
    let at = spec.at.clone().ok_or_else(|| spec.missing(Key::At, "0.01 0.02, or 2:0.5:4"))?;
    spec.blame(Key::At, at.iter().try_for_each(|&at| channel.check(at, pipeline.scheme.n)))?;
    let frames = at_least_one(&spec, Key::Frames, spec.frames)?;
    let default_frame_errors = if frames.is_some() { u64::MAX } else { DEFAULT_MAX_FRAME_ERRORS };
    Ok(Curve {
        label: sanitize_line(first.map_or(&name, |(_, changes)| changes)),
        channel,
        at,
        pipeline,
        seed: spec.seed.unwrap_or(0),
        max_frames: frames.unwrap_or(DEFAULT_MAX_FRAMES).min(1 << 60),
        max_frame_errors: at_least_one(&spec, Key::FrameErrors, spec.frame_errors)?.unwrap_or(default_frame_errors),
        spec,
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

/// Applies the changes in one `versus` option to the keys. A word with no `=` continues the previous value.
fn varied(keys: &Keys, changes: &str) -> Read<Keys> {
    let refusal = || InputError::new("expected KEY=VALUE, such as decision=soft").of_key(Key::Versus);
    let mut pairs: Vec<(String, String)> = Vec::new();
    for word in shell_words::split(changes).ok().ok_or_else(refusal)? {
        match (word.split_once('=').filter(|(key, _)| !key.contains('(')), pairs.last_mut()) {
            (Some((key, value)), _) => pairs.push((key.into(), value.into())),
            (None, Some(last)) => last.1 += &format!(" {word}"),
            (None, None) => return Err(refusal()),
        }
    }
    // A different code would refuse the keys that defined the first one.
    let is_other_code = pairs.iter().any(|(key, _)| key == Key::Code.name());
    let kept = if is_other_code { keys.clone().without(&DEFINING) } else { keys.clone() };
    pairs.iter().try_fold(kept, |keys, (key, value)| keys.try_with(key, value))
}

impl Curve {
    fn usage(&self) -> Usage<'_> {
        let is_soft = self.channel == Channel::Awgn && arrival::expects_soft(&self.spec, &self.spec);
        self.pipeline.scheme.usage(&self.pipeline.code, is_soft)
    }
}

/// Remarks on assumptions and unused keys. A key is reported as unused only if no curve uses it.
fn remarks(curves: &[Curve]) -> Vec<String> {
    let unused = curves.iter().map(|curve| usage::unused(&curve.spec, curve.usage())).collect_vec();
    let is_used = |name: &String| {
        curves
            .iter()
            .zip(&unused)
            .any(|(curve, unused)| curve.spec.to_keys().entry(name).is_some() && !unused.contains(name))
    };
    let ignored = unused.iter().flatten().filter(|name| !is_used(name)).unique().cloned().collect_vec();
    let assumed = curves.iter().flat_map(|curve| remarks::on_usage(&curve.spec, curve.usage()));
    assumed.unique().chain(remarks::on_unused(&ignored)).collect()
}

impl Simulation {
    pub fn new(keys: &Keys) -> Read<Simulation> {
        let keys = keys.clone().with(Key::Task, Task::Simulate.name());
        let spec = Spec::parse(&keys)?;
        let mut curves = vec![curve(spec.clone(), None)?];
        // The values may be soft only because the first decoder needs them so.
        let shared = if curves[0].pipeline.scheme.is_soft { keys.with(Key::Decision, "soft") } else { keys };
        for changes in spec.versus.iter().flat_map(|all| all.split(REPEATED)) {
            curves.push(curve(Spec::parse(&varied(&shared, changes)?)?, Some((&curves[0], changes)))?);
        }
        let threads = spec.threads.unwrap_or(0);
        if threads > MAX_THREADS {
            return Err(spec.error(Key::Threads, format!("that is above the limit of {MAX_THREADS}")));
        }
        Ok(Simulation {
            threads: spec.blame(Key::Threads, rayon::ThreadPoolBuilder::new().num_threads(threads).build())?,
            points: Mutex::new(curves.iter().enumerate().flat_map(|(number, curve)| points(number, curve)).collect()),
            remarks: remarks(&curves),
            curves,
            stop: Arc::default(),
        })
    }
}
