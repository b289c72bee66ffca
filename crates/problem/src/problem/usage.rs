//! Which keys have an effect on a problem. That follows from its task, its code and its decoder.

use super::chain::{self, OF_THE_STREAM};
use super::code::Code;
use super::decode;
use super::decoders::{ALGORITHMS, Algorithm};
use super::plan::Plan;
use super::spec::options::Decision;
use super::spec::task::Group;
use super::spec::{Key, Part, Spec, Task};
use crate::codes::{BlockCode, Cyclic, Encoding};
use crate::simulate::Channel;

/// What has been made of a problem's keys, as far as that is known.
#[derive(Clone, Copy, Default)]
pub struct Usage<'a> {
    pub code: Option<&'a Code>,
    pub algorithm: Option<&'static Algorithm>,
    /// Whether real numbers reach the code's decoder.
    pub is_soft: bool,
    /// The bits in a convolutional frame that has arrived.
    pub frame_bits: Option<usize>,
}

impl Plan {
    pub fn usage(&self) -> Usage<'_> {
        Usage {
            code: self.code.as_ref(),
            algorithm: self.algorithm,
            is_soft: self.is_soft && self.word.is_none(),
            frame_bits: self.frame.as_ref().map(|frame| frame.arrived.len()),
        }
    }
}

/// The names of the problem's own keys that have no effect.
pub fn unused(spec: &Spec, usage: Usage) -> Vec<String> {
    let mut names: Vec<String> =
        spec.own_keys().filter(|&key| !applies(key, spec.task(), spec, usage)).map(|key| spec.spelled(key)).collect();
    for part in spec.own_parts() {
        let Ok(table) = spec.part(part) else { continue };
        let is_used = |key| has_part(spec, part) && applies(key, spec.task(), &table, Usage::default());
        names.extend(table.own_keys().filter(|&key| !is_used(key)).map(|key| table.spelled(key)));
    }
    names
}

fn has_part(spec: &Spec, part: Part) -> bool {
    if !spec.task().takes(Key::Code) {
        return false;
    }
    match part {
        Part::Outer => spec.is_of_family("concatenated"),
        Part::Inner => spec.is_of_family("concatenated") || chain::is_chain(spec),
        Part::Rows => spec.is_of_family("product"),
        Part::Columns => spec.is_of_family("product") && spec.part(part).is_ok_and(|columns| columns.has(Key::Code)),
    }
}

fn applies(key: Key, task: Task, spec: &Spec, usage: Usage) -> bool {
    if !task.takes(key) {
        return match key {
            Key::Task => true,
            // A task with no code can still take its field from a standard's name.
            Key::Code => spec.standard().is_some(),
            Key::Message => task == Task::Inspect && spec.is_of_family("crc"),
            Key::Length => task == Task::Bounds && spec.n.is_none(),
            _ => false,
        };
    }
    if matches!(task, Task::Capacity | Task::Threshold) {
        return true;
    }
    let is_of_stream = || OF_THE_STREAM.contains(&key) && chain::has_stream(spec);
    if task.takes(Key::Code) && spec.family().is_ok_and(|family| !family.accepts(key)) && !is_of_stream() {
        return false;
    }
    if task == Task::Bounds && spec.code.is_none() && key.group() == Group::Code {
        return false;
    }
    if ALGORITHMS.iter().any(|row| row.keys.contains(&key)) {
        return steers(key, usage);
    }
    let is_drawn = spec.received.is_none() && (spec.random_errors.is_some() || spec.random_erasures.is_some());
    let cyclic = || usage.code?.block()?.code.as_cyclic();
    let is_chain = || chain::is_chain(spec);
    match (key, task) {
        (Key::Seed, Task::Simulate) => true,
        (Key::Seed, _) => is_drawn || spec.draws_its_code(),
        (Key::RandomErrors | Key::RandomErasures, Task::Decode) => spec.received.is_none(),
        (Key::RandomErrors, _) => is_chain(),
        (Key::Syndromes, _) => spec.received.is_none(),
        (Key::Message | Key::Errors, Task::Decode) => spec.received.is_some() || spec.syndromes.is_none(),
        (Key::Length, Task::Decode | Task::Encode | Task::Inspect) => match usage.code.and_then(Code::framing) {
            // Beside a received word, it says where the filling of the last byte starts.
            Some(framing) => {
                let bits = |length: usize| framing.bits_in(length.min(1 << 40) / framing.code().k() + framing.tail());
                is_drawn && spec.message.is_none() || is_chain() || usage.frame_bits == spec.length.map(bits)
            }
            None => true,
        },
        (Key::Decision, Task::Simulate) => usage.is_soft || spec.channel.is_none_or(|channel| channel == Channel::Awgn),
        (Key::Basis, _) => usage.code.is_none_or(|code| code.symbols().dual.is_some() || !spec.is_in_dual_basis()),
        (Key::Masked, _) => spec.is_of_standard("qr-format"),
        (Key::InputType, _) => spec.file(Key::Received).or(spec.file(Key::Message)).is_some(),
        // These shape the file that `--format bytes` writes, which is made apart from the steps.
        (Key::OutputType | Key::Frames | Key::Polarity | Key::Ebn0 | Key::Crossover, Task::Encode) => false,
        (Key::Polarity, _) => usage.is_soft || spec.decision.is_some() || is_chain(),
        (Key::Variance | Key::Ebn0, _) => usage.is_soft || is_chain(),
        (Key::Crossover, Task::Inspect) => {
            !matches!(usage.code, Some(Code::Trellis(_) | Code::Turbo(_) | Code::Crc(_)))
        }
        (Key::Crossover, _) => !usage.is_soft && may_weigh(usage),
        (Key::Offset | Key::Inverted | Key::Packet | Key::SyncErrors, _) => is_chain(),
        (Key::Octal | Key::Variables, _) => spec.generator.is_none(),
        (Key::Modulus | Key::Primitive, _) => {
            let block = usage.code.and_then(Code::block);
            !block.is_some_and(|block| matches!(block.code, BlockCode::Ldpc(_)) || block.code.as_polar().is_some())
        }
        (Key::Circuit, _) => is_chain() || cyclic().is_some_and(|code| code.encoding() == Encoding::Systematic),
        (Key::Root | Key::FirstRoot, _) if spec.is_of_family("cyclic") => {
            cyclic().is_none_or(|code| Cyclic::zeros(code).is_some())
        }
        (Key::Text | Key::Level, _) => spec.modules.is_none(),
        (Key::Words, _) => spec.code.is_none(),
        _ => true,
    }
}

/// Whether a decoder's key belongs to the decoder that is used.
fn steers(key: Key, usage: Usage) -> bool {
    match (key, usage.code) {
        (_, Some(Code::Crc(_) | Code::Concatenated(_))) | (Key::Iterations | Key::Scale, Some(Code::Trellis(_))) => {
            false
        }
        (_, Some(Code::Array(array))) if !array.whole.is_interleaving() => false,
        _ => usage.algorithm.is_none_or(|algorithm| algorithm.keys.contains(&key)),
    }
}

/// Whether some decoder may turn a hard word into ratios.
fn may_weigh(usage: Usage) -> bool {
    match usage.code {
        Some(Code::Trellis(_)) => usage.algorithm.is_some_and(|algorithm| decode::needs_ratios(algorithm.name)),
        Some(Code::Concatenated(_)) | None => true,
        Some(_) => usage.algorithm.is_some_and(Algorithm::is_soft),
    }
}

/// Whether the form should offer a key, beside the code, the decoder and the kind of word that are named so far.
pub fn is_worth_offering(key: Key, spec: &Spec) -> bool {
    if matches!(spec.task(), Task::Capacity | Task::Threshold) {
        return true;
    }
    let family = if spec.task().takes(Key::Code) { spec.family().ok() } else { None };
    let is_general = key == Key::Code || !matches!(key.group(), Group::Code | Group::Trellis);
    if !family.map_or(is_general, |family| family.takes(key)) {
        return false;
    }
    let name = spec.decoder_name().or(decode::family_decoder(spec).filter(|name| decode::needs_ratios(name)));
    let needs_ratios = name.is_some_and(decode::needs_ratios);
    let owners = || ALGORITHMS.iter().filter(|row| row.keys.contains(&key));
    match key {
        // These are for captures and binary files, which the form cannot name.
        Key::InputType | Key::OutputType | Key::Frames | Key::Offset | Key::Inverted | Key::Packet => false,
        _ if key.group() == Group::Chain => false,
        Key::Polarity | Key::Variance | Key::Ebn0 => spec.decision.map_or(needs_ratios, |it| it == Decision::Soft),
        Key::Crossover => needs_ratios,
        Key::Masked => spec.is_of_standard("qr-format"),
        _ => name.is_none_or(|name| owners().next().is_none() || owners().any(|row| row.name == name)),
    }
}
