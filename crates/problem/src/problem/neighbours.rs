//! The neighbouring convention under which a word decodes too well for chance.
//!
//! After a failed decode it is a hint. After a decode that ended well, it makes the result doubtful.

use std::sync::Arc;

use itertools::Itertools;

use super::code::Code;
use super::conventions::{self, Axis, Changes};
use super::families::convolutional::named_by_taps;
use super::input::attached::Origin;
use super::spec::options::{Basis, Decision, DecoderName, Octal, Polarity};
use super::spec::values::Outputs;
use super::spec::{Word, Written};
use super::{Key, Problem, Setting, Spec, Task};
use crate::algebra::Poly;
use crate::codes::Termination;
use crate::codes::chance::{CONVINCING, evidence, is_periodic};
use crate::codes::fit::Fit;
use crate::explain::doubt;
use crate::explain::trellis::typed_row;
use crate::model::{Block, Frame};
use crate::notation::Alphabet;
use crate::scene::Quantity;
use crate::text::counted;
use crate::timeline::{Outcome, Recorder, Report};

/// A longer frame is judged by its start, when there are many conventions to try.
const LONGEST_FRAME: usize = 2048;
/// The symbols times the checks above which a block is not decoded a hundred more times.
const MOST_WORK: usize = 1 << 20;

/// How well a decoded word fits what arrived.
#[derive(Clone, Copy, Default)]
pub struct FitEvidence {
    /// The bits of evidence that the fit is no accident.
    pub bits: f64,
    /// The evidence that an exact fit would give.
    most: f64,
    pub errors: usize,
    /// Whether the codeword repeats itself, and so is in many codes.
    pub is_periodic: bool,
}

/// Another way to read a problem, under which its word fits too well for chance.
pub struct Neighbour {
    pub changes: Changes,
    /// The changes and the fit, in words.
    pub text: String,
}

impl Problem {
    /// The same problem, which ends as doubtful if it decodes but a neighbouring convention fits far better.
    pub(super) fn with_convention_check(mut self) -> Problem {
        if self.task != Task::Decode || self.spec.says_what_was_sent() {
            return self;
        }
        let plain = self.clone();
        self.plan.script = Arc::new(move |out| {
            (plain.plan.script)(out)?;
            if out.may_doubt()
                && out.report.outcome == Outcome::Corrected
                && let Some(neighbour) = plain.better_neighbour(&out.report)
            {
                doubt::overrule(out, neighbour.text.clone().into())?;
                out.report.neighbour = Some(neighbour.text);
            }
            Ok(())
        });
        self
    }

    pub(crate) fn strength(&self, report: &Report) -> Option<FitEvidence> {
        let codeword = report.get(Quantity::Codeword)?;
        let (q, codeword) = (codeword.alphabet()?.field.size(), codeword.symbols()?);
        let (k, is_periodic) = (report.symbols(Quantity::Message)?.len(), is_periodic(codeword));
        if let Some(frame) = &self.plan.frame {
            let fit = Fit { values: &frame.values(), codeword, k };
            let most = frame.known() as f64 - k as f64;
            return Some(FitEvidence { bits: fit.evidence(), most, errors: fit.errors(), is_periodic });
        }
        let received = &self.editable()?.transmission.received;
        if received.len() != codeword.len() {
            return None;
        }
        let known = received.iter().flatten().count();
        let errors = received.iter().zip(codeword).filter(|&(got, sent)| got.is_some_and(|got| got != *sent)).count();
        let [bits, most] = [errors, 0].map(|errors| evidence(q, known, known as f64 - k as f64, errors));
        Some(FitEvidence { bits, most, errors, is_periodic })
    }

    fn strength_with(spec: &Spec, changes: &Changes) -> Option<FitEvidence> {
        let problem = conventions::changed(spec, changes)?;
        problem.strength(&problem.report(Recorder::trusting()))
    }

    /// For a decode that ended well. Nothing is tried where the word's own fit is too good to be an accident.
    pub(crate) fn better_neighbour(&self, report: &Report) -> Option<Neighbour> {
        let own = self.strength(report);
        if own.is_some_and(|own| own.most - own.bits.max(0.0) < CONVINCING) {
            return None;
        }
        match (self.plan.code.as_ref()?, &self.plan.frame) {
            (Code::Trellis(_), None) => {
                let by_viterbi = self.by_viterbi()?;
                by_viterbi.better_neighbour(&by_viterbi.report(Recorder::trusting()))
            }
            (Code::Trellis(_), Some(frame)) => {
                let own = own?;
                let is_weak = own.bits < CONVINCING.max(frame.arrived.len() as f64 / 16.0);
                let mut found = None;
                if could_be_inverted(frame, report) {
                    found = self.best_of(&self.spec, own, &[self.inversion(frame)]);
                }
                if is_weak && found.is_none() {
                    found = self.neighbour(&[]);
                }
                found.or_else(|| self.other_soft_bytes(frame, report, own))
            }
            (Code::Block(block, _), _) if own?.bits < CONVINCING && is_affordable(block) => {
                let mut axes = self.block_axes(block);
                // So many moduli could not stand out from chance in a word with few checks.
                if own?.most < 2.0 * CONVINCING {
                    axes.retain(|axis| axis.iter().all(|setting| setting.key() != Key::Modulus));
                }
                self.best_of(&self.spec, own?, &conventions::combinations(&axes))
            }
            _ => None,
        }
    }

    /// The best of the neighbouring conventions and of some `others`, if chance cannot explain how well it fits.
    pub(crate) fn neighbour(&self, others: &[Changes]) -> Option<Neighbour> {
        let mut spec = self.spec.clone().without(&[Key::Message, Key::Errors]);
        let axes = match (self.plan.code.as_ref()?, &self.plan.frame) {
            (Code::Trellis(_), None) => return self.by_viterbi()?.neighbour(others),
            (Code::Trellis(_), Some(frame)) => {
                spec = start_of(frame, &spec);
                frame_axes(self, frame)
            }
            (Code::Array(array), _) if array.whole.is_interleaving() && array.columns.code.field().size() == 256 => {
                vec![other_basis(&array.columns), vec![Setting::FirstRoot(i32::from(spec.first_root == Some(0)))]]
            }
            (Code::Block(block, _), _) if is_affordable(block) => self.block_axes(block),
            _ if self.plan.is_soft => vec![polarity(&spec)],
            _ => return None,
        };
        let own = Problem::strength_with(&spec, &Vec::new()).unwrap_or_default();
        self.best_of(&spec, own, &[&conventions::combinations(&axes), others].concat())
    }

    fn best_of(&self, spec: &Spec, own: FitEvidence, candidates: &[Changes]) -> Option<Neighbour> {
        let needed = own.bits.max(0.0) + (candidates.len() as f64).log2() + CONVINCING;
        let scored = candidates.iter().filter_map(|changes| Some((Problem::strength_with(spec, changes)?, changes)));
        // A plain word cannot choose among many codes, but it can show which way up a frame is.
        let convincing =
            scored.filter(|(other, _)| other.bits >= needed && (!other.is_periodic || candidates.len() == 1));
        let (other, changes) = convincing.min_by_key(|(other, changes)| (other.errors, changes.len()))?;
        let part =
            if spec.text(Key::Received) == self.spec.text(Key::Received) { "word" } else { "start of the frame" };
        let held = self.plan.block().map(conventions::held).unwrap_or_default();
        let news = changes.iter().filter(|change| !held.contains(change)).cloned().collect();
        let text = format!("with {} the {part} {}", conventions::described(&news), how_it_fits(other));
        Some(Neighbour { changes: changes.clone(), text })
    }

    /// BCJR's frame under Viterbi's decoder, which finds the best fit.
    fn by_viterbi(&self) -> Option<Problem> {
        let decision = if self.plan.is_soft { Decision::Soft } else { Decision::Hard };
        let changes = [Setting::Algorithm(DecoderName("viterbi")), Setting::Decision(decision)];
        Problem::pose(self.spec.clone().without(&[Key::Priors]).with_all(changes))
            .ok()
            .filter(|problem| problem.plan.frame.is_some())
    }

    fn block_axes(&self, block: &Block) -> Vec<Axis> {
        let mut axes = conventions::axes(self, 0..2);
        if block.code.field().size() == 256 {
            axes.push(other_basis(block));
        }
        if self.plan.is_soft {
            axes.push(polarity(&self.spec));
        }
        axes
    }

    /// The change that inverts every bit of a frame.
    fn inversion(&self, frame: &Frame) -> Changes {
        if frame.decimals.is_some() {
            polarity(&self.spec)
        } else {
            vec![inverting(!frame.framing.inverted(), frame.framing.code().n())]
        }
    }

    /// Soft bytes have the same signs as `i8` and as `u8`, but the sure values of one type are the unsure ones of the
    /// other. If the file is spread like the other type, that is tried too.
    fn other_soft_bytes(&self, frame: &Frame, report: &Report, own: FitEvidence) -> Option<Neighbour> {
        let Origin::Typed(Some(raw_type)) = self.spec.made_from(Key::Received) else { return None };
        if !raw_type.is_soft() || frame.decimals != Some(0) {
            return None;
        }
        let sign = if frame.flipped { -1 } else { 1 };
        let reread = |&value: &i32| f64::from(sign * if value < 0 { -128 - value } else { 128 - value });
        let changes = vec![Setting::Received(Word::Soft(frame.arrived.iter().map(reread).collect()))];
        let problem = conventions::changed(&self.spec, &changes)?;
        let theirs = problem.report(Recorder::trusting());
        let other = problem.strength(&theirs)?;
        let differs = theirs.get(Quantity::Message) != report.get(Quantity::Message);
        (differs && other.bits >= own.bits.max(0.0) + CONVINCING).then(|| Neighbour {
            changes,
            text: format!("with input-type = {} the word {}", raw_type.name(), how_it_fits(other)),
        })
    }
}

fn how_it_fits(strength: FitEvidence) -> String {
    match strength.errors {
        0 => "fits exactly, which is unlikely to be chance".into(),
        errors => format!("decodes with {}, which is unlikely to be chance", counted(errors, "error")),
    }
}

fn is_affordable(block: &Block) -> bool {
    block.code.n() * (block.code.n() - block.code.k()) <= MOST_WORK
}

fn other_basis(block: &Block) -> Axis {
    vec![Setting::Basis(if block.symbols.dual.is_some() { Basis::Conventional } else { Basis::Dual })]
}

fn polarity(spec: &Spec) -> Axis {
    conventions::others(spec.polarity.unwrap_or(Polarity::PlusIsZero), Setting::Polarity)
}

/// The setting that inverts the outputs whose bits are set in a mask.
fn inverting(mask: u32, n: usize) -> Setting {
    Setting::Invert(Outputs((0..n).filter(|j| mask >> j & 1 == 1).collect()))
}

/// Where every generator has an odd number of taps, a frame with all its bits inverted still decodes, to the inverted
/// message. It differs only in starting from the all-ones state, which shows as a few errors at its start.
fn could_be_inverted(frame: &Frame, report: &Report) -> bool {
    let (code, codeword) = (frame.framing.code(), report.symbols(Quantity::Codeword).unwrap_or_default());
    let is_transparent = code.generator().iter().any(|row| row.iter().all(|g| g.terms().count() % 2 == 1));
    let start = &codeword[..frame.framing.bits_in(4 * (code.memory() + 1)).min(codeword.len())];
    (is_transparent || code.is_recursive()) && frame.contradicted(start).count() >= 1
}

fn start_of(frame: &Frame, spec: &Spec) -> Spec {
    if frame.arrived.len() <= LONGEST_FRAME {
        return spec.clone();
    }
    let start = frame.arrived[..frame.framing.bits_in(frame.framing.steps_in(LONGEST_FRAME))].iter();
    let word = match frame.decimals {
        Some(_) => Word::Soft(start.map(|&value| f64::from(if frame.flipped { -value } else { value })).collect()),
        None => Word::Symbols(Alphabet::bits(), start.map(|&value| (value != 0).then(|| (value < 0).into())).collect()),
    };
    spec.clone()
        .without(&[Key::Erasures])
        .with(Setting::Received(word))
        .with(Setting::Termination(Termination::Truncated))
}

fn frame_axes(problem: &Problem, frame: &Frame) -> Vec<Axis> {
    let (code, spec) = (frame.framing.code(), &problem.spec);
    let (n, is_octal) = (code.n(), spec.generator.is_none());
    let is_low = spec.octal == Some(Octal::NewestLow);
    let octal = |g: &Poly| g.terms().map(|(i, _)| 1 << if is_low { i } else { code.memory() - i }).sum::<u32>();
    let swapped = (0..n).permutations(n).skip(1).take(5).filter_map(|order| {
        let taps = order.iter().map(|&j| octal(&code.generator()[0][j]));
        if !is_octal {
            let rows = (0..code.k()).map(|row| typed_row(code, row, order.iter().copied())).join("; ");
            return Some(Setting::Generator(Written(rows.into())));
        }
        let name = match code.is_recursive() {
            true => format!("conv({},[{:o}],{:o})", code.memory() + 1, taps.format(","), octal(&code.feedback()[0])),
            false => named_by_taps(taps),
        };
        Key::Code.parse(&name).ok()
    });
    let changes = |outputs: &u32| (outputs ^ frame.framing.inverted()).count_ones() as usize;
    // With soft values, to invert every output is to change the polarity.
    let most = n - usize::from(frame.decimals.is_some());
    let inversions = (0..1u32 << n.min(3)).filter(|outputs| (1..=most).contains(&changes(outputs)));
    let mut axes = Vec::from_iter(frame.decimals.map(|_| polarity(spec)));
    if is_octal {
        axes.extend(conventions::axes(problem, 0..0));
    }
    axes.extend([swapped.collect(), inversions.map(|outputs| inverting(outputs, n)).collect()]);
    axes
}
