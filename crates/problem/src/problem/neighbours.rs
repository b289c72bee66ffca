//! The neighbouring convention under which a word decodes too well for chance.
//!
//! After a failed decode it is a hint. After a decode that ended well, it makes the result doubtful.

use std::sync::Arc;

use itertools::Itertools;

use super::attached::Origin;
use super::code::Code;
use super::conventions::{self, Axis, Changes};
use super::{Keys, Problem, Task};
use crate::algebra::Poly;
use crate::codes::chance::{CONVINCING, evidence, is_periodic};
use crate::codes::fit::Fit;
use crate::explain::doubt;
use crate::explain::trellis::typed_row;
use crate::model::{Block, Frame};
use crate::scene::Quantity;
use crate::text::counted;
use crate::timeline::{Neighbour, Outcome, Recorder, Report};

/// A longer frame is judged by its start, when there are many conventions to try.
const LONGEST_FRAME: usize = 2048;
/// The symbols times the checks above which a block is not decoded a hundred more times.
const MOST_WORK: usize = 1 << 20;

/// How well a decoded word fits what arrived.
#[derive(Clone, Copy, Default)]
pub struct Strength {
    /// The bits of evidence that the fit is no accident.
    pub bits: f64,
    /// The evidence that an exact fit would give.
    most: f64,
    pub errors: usize,
    /// Whether the codeword repeats itself, and so is in many codes.
    pub is_periodic: bool,
}

impl Problem {
    /// The same problem, which ends as doubtful if it decodes but a neighbouring convention fits far better.
    pub(super) fn minding_neighbours(mut self) -> Problem {
        if self.task != Task::Decode || self.keys.says_what_was_sent() {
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
                out.report.neighbour = Some(neighbour);
            }
            Ok(())
        });
        self
    }

    pub(crate) fn strength(&self, report: &Report) -> Option<Strength> {
        let codeword = report.get(Quantity::Codeword)?;
        let (q, codeword) = (codeword.alphabet()?.field.size(), codeword.symbols()?);
        let (k, is_periodic) = (report.symbols(Quantity::Message)?.len(), is_periodic(codeword));
        if let Some(frame) = &self.plan.frame {
            let fit = Fit { values: &frame.values(), codeword, k };
            let most = frame.known() as f64 - k as f64;
            return Some(Strength { bits: fit.evidence(), most, errors: fit.errors(), is_periodic });
        }
        let received = &self.editable()?.transmission.received;
        if received.len() != codeword.len() {
            return None;
        }
        let known = received.iter().flatten().count();
        let errors = received.iter().zip(codeword).filter(|&(got, sent)| got.is_some_and(|got| got != *sent)).count();
        let [bits, most] = [errors, 0].map(|errors| evidence(q, known, known as f64 - k as f64, errors));
        Some(Strength { bits, most, errors, is_periodic })
    }

    fn strength_with(keys: &Keys, changes: &Changes) -> Option<Strength> {
        let problem = conventions::changed(keys, changes)?;
        problem.strength(&problem.report(Recorder::trusting()))
    }

    /// For a decode that ended well. Nothing is tried where the word's own fit is too good to be an accident.
    fn better_neighbour(&self, report: &Report) -> Option<Neighbour> {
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
                    found = self.best_of(&self.keys, own, &[self.inversion(frame)]);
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
                    axes.retain(|axis| axis.0 != "modulus");
                }
                self.best_of(&self.keys, own?, &conventions::combinations(&axes))
            }
            _ => None,
        }
    }

    /// The best of the neighbouring conventions and of some `others`, if chance cannot explain how well it fits.
    pub(crate) fn neighbour(&self, others: &[Changes]) -> Option<Neighbour> {
        let mut keys = self.keys.clone().without(&["message", "errors"]);
        let axes = match (self.plan.code.as_ref()?, &self.plan.frame) {
            (Code::Trellis(_), None) => return self.by_viterbi()?.neighbour(others),
            (Code::Trellis(_), Some(frame)) => {
                keys = start_of(frame, &keys);
                frame_axes(self, frame)
            }
            (Code::Array(array), _) if array.whole.is_interleaving() && array.columns.code.field().size() == 256 => {
                vec![other_basis(&array.columns), conventions::toggled(&keys, "first-root", ["1", "0"])]
            }
            (Code::Block(block, _), _) if is_affordable(block) => self.block_axes(block),
            _ if self.plan.is_soft => vec![polarity(&keys)],
            _ => return None,
        };
        let own = Problem::strength_with(&keys, &Vec::new()).unwrap_or_default();
        self.best_of(&keys, own, &[&conventions::combinations(&axes), others].concat())
    }

    fn best_of(&self, keys: &Keys, own: Strength, candidates: &[Changes]) -> Option<Neighbour> {
        let needed = own.bits.max(0.0) + (candidates.len() as f64).log2() + CONVINCING;
        let scored = candidates.iter().filter_map(|changes| Some((Problem::strength_with(keys, changes)?, changes)));
        // A plain word cannot choose among many codes, but it can show which way up a frame is.
        let convincing =
            scored.filter(|(other, _)| other.bits >= needed && (!other.is_periodic || candidates.len() == 1));
        let (other, changes) = convincing.min_by_key(|(other, changes)| (other.errors, changes.len()))?;
        let part = if keys.get("received") == self.keys.get("received") { "word" } else { "start of the frame" };
        let held = self.plan.block().map(conventions::held).unwrap_or_default();
        let news = changes.iter().filter(|change| !held.contains(change)).cloned().collect();
        let text = format!("with {} the {part} {}", conventions::described(&news), how_it_fits(other));
        Some(Neighbour { changes: changes.clone(), text })
    }

    /// BCJR's frame under Viterbi's decoder, which finds the best fit.
    fn by_viterbi(&self) -> Option<Problem> {
        let decision = if self.plan.is_soft { "soft" } else { "hard" };
        let keys = self.keys.clone().without(&["priors"]).with("algorithm", "viterbi").with("decision", decision);
        Problem::new(keys).ok().filter(|problem| problem.plan.frame.is_some())
    }

    fn block_axes(&self, block: &Block) -> Vec<Axis> {
        let mut axes = conventions::axes(self, 0..2);
        if block.code.field().size() == 256 {
            axes.push(other_basis(block));
        }
        if self.plan.is_soft {
            axes.push(polarity(&self.keys));
        }
        axes
    }

    /// The change that inverts every bit of a frame.
    fn inversion(&self, frame: &Frame) -> Changes {
        if frame.decimals.is_some() {
            let (key, mut values) = polarity(&self.keys);
            return vec![(key, values.remove(0))];
        }
        vec![("invert", outputs_typed(!frame.framing.inverted(), frame.framing.code().n()))]
    }

    /// Soft bytes have the same signs as `i8` and as `u8`, but the sure values of one type are the unsure ones of the
    /// other. If the file is spread like the other type, that is tried too.
    fn other_soft_bytes(&self, frame: &Frame, report: &Report, own: Strength) -> Option<Neighbour> {
        let Origin::Typed(Some(raw_type)) = self.keys.entry("received")?.made_from else { return None };
        if !raw_type.is_soft() || frame.decimals != Some(0) {
            return None;
        }
        let sign = if frame.flipped { -1 } else { 1 };
        let reread = |&value: &i32| format!("{:+}", sign * if value < 0 { -128 - value } else { 128 - value });
        let changes = vec![("received", frame.arrived.iter().map(reread).join(" "))];
        let problem = conventions::changed(&self.keys, &changes)?;
        let theirs = problem.report(Recorder::trusting());
        let other = problem.strength(&theirs)?;
        let differs = theirs.get(Quantity::Message) != report.get(Quantity::Message);
        (differs && other.bits >= own.bits.max(0.0) + CONVINCING).then(|| Neighbour {
            changes,
            text: format!("with input-type = {} the word {}", raw_type.name(), how_it_fits(other)),
        })
    }
}

impl Keys {
    /// Whether a decode can be compared with what was sent, so that nothing is left to doubt.
    pub(crate) fn says_what_was_sent(&self) -> bool {
        self.get("received").is_none() || self.get("message").is_some() || self.get("errors").is_some()
    }
}

fn how_it_fits(strength: Strength) -> String {
    match strength.errors {
        0 => "fits exactly, which chance would hardly give".into(),
        errors => format!("decodes with {}, which chance would hardly give", counted(errors, "error")),
    }
}

fn is_affordable(block: &Block) -> bool {
    block.code.n() * (block.code.n() - block.code.k()) <= MOST_WORK
}

fn other_basis(block: &Block) -> Axis {
    ("basis", vec![if block.symbols.dual.is_some() { "conventional" } else { "dual" }.into()])
}

fn polarity(keys: &Keys) -> Axis {
    conventions::toggled(keys, "polarity", ["plus-is-zero", "plus-is-one"])
}

/// A set of outputs, as the value of `invert`.
fn outputs_typed(outputs: u32, n: usize) -> String {
    match (0..n).filter(|j| outputs >> j & 1 == 1).collect_vec()[..] {
        [] => "[]".into(),
        // Two numbers could also be a flag for each output.
        [0, 1] => "0..1".into(),
        ref list => list.iter().join(" "),
    }
}

/// Where every generator has an odd number of taps, a frame with all its bits inverted still decodes, to the inverted
/// message. It differs only in starting from the all-ones state, which shows as a few errors at its start.
fn could_be_inverted(frame: &Frame, report: &Report) -> bool {
    let (code, codeword) = (frame.framing.code(), report.symbols(Quantity::Codeword).unwrap_or_default());
    let is_transparent = code.generator().iter().any(|row| row.iter().all(|g| g.terms().count() % 2 == 1));
    let start = &codeword[..frame.framing.bits_in(4 * (code.memory() + 1)).min(codeword.len())];
    (is_transparent || code.is_recursive()) && frame.contradicted(start).count() >= 1
}

fn start_of(frame: &Frame, keys: &Keys) -> Keys {
    if frame.arrived.len() <= LONGEST_FRAME {
        return keys.clone();
    }
    let value = |&value: &i32| match (frame.decimals, value) {
        (Some(_), _) => (if frame.flipped { -value } else { value }).to_string(),
        (None, 0) => "*".into(),
        (None, _) => u8::from(value < 0).to_string(),
    };
    let start =
        frame.arrived[..frame.framing.bits_in(frame.framing.steps_in(LONGEST_FRAME))].iter().map(value).join(" ");
    keys.clone().without(&["erasures"]).with("received", start).with("termination", "truncated")
}

fn frame_axes(problem: &Problem, frame: &Frame) -> Vec<Axis> {
    let code = frame.framing.code();
    let n = code.n();
    let keys = &problem.keys;
    let is_octal = keys.get("generator").is_none();
    let orders = (0..n).permutations(n).skip(1).take(5);
    let is_low = keys.get("octal").is_some_and(|octal| octal.ends_with("low"));
    let octal = |g: &Poly| g.terms().map(|(i, _)| 1 << if is_low { i } else { code.memory() - i }).sum::<u32>();
    let swapped = orders.map(|order| {
        if is_octal && code.is_recursive() {
            let taps = order.iter().map(|&j| format!("{:o}", octal(&code.generator()[0][j]))).join(",");
            format!("conv({},[{taps}],{:o})", code.memory() + 1, octal(&code.feedback()[0]))
        } else if is_octal {
            format!("conv({})", order.iter().map(|&j| format!("{:o}", octal(&code.generator()[0][j]))).join(","))
        } else {
            (0..code.k()).map(|row| typed_row(code, row, order.iter().copied())).join("; ")
        }
    });
    let changes = |outputs: &u32| (outputs ^ frame.framing.inverted()).count_ones() as usize;
    // With soft values, to invert every output is to change the polarity.
    let most = n - usize::from(frame.decimals.is_some());
    let inversions = (0..1u32 << n.min(3)).filter(|outputs| (1..=most).contains(&changes(outputs)));
    let inversions = inversions.map(|outputs| outputs_typed(outputs, n));
    let polarity = frame.decimals.map(|_| polarity(keys));
    let octal = conventions::axes(problem, 0..0).into_iter().filter(|_| is_octal);
    polarity
        .into_iter()
        .chain(octal)
        .chain([(if is_octal { "code" } else { "generator" }, swapped.collect()), ("invert", inversions.collect())])
        .collect()
}
