//! After a failed decode: the neighbouring convention under which the word decodes too well for chance.

use itertools::Itertools;

use super::conventions::{self, Axis};
use super::identify;
use crate::algebra::Poly;
use crate::codes::chance::{CONVINCING, evidence, is_plain};
use crate::explain::trellis::{Frame, typed_row};
use crate::problem::attached::Origin;
use crate::problem::code::Code;
use crate::problem::decode::needs_ratios;
use crate::problem::{Keys, Problem};
use crate::scene::Quantity;
use crate::text::counted;
use crate::timeline::{Outcome, Report};

/// A longer frame is judged by its start.
const LONGEST_FRAME: usize = 2048;
/// The symbols times the checks above which a block is not decoded a hundred more times.
const MOST_WORK: usize = 1 << 20;

pub struct Hint {
    pub text: String,
    pub problem: Problem,
}

/// The bits of evidence that a decode is no accident, and the errors that it found.
pub fn strength(problem: &Problem, report: &Report) -> Option<(f64, usize)> {
    let codeword = report.get(Quantity::Codeword)?;
    let (q, codeword) = (codeword.alphabet()?.field.size(), codeword.symbols()?);
    let (known, errors) = match (&problem.plan.frame, &problem.plan.word) {
        (Some(frame), _) => (frame.known(), frame.contradicted(codeword).count()),
        (None, word) => {
            let pairs = word.as_ref()?.transmission.received.iter().zip(codeword);
            let agreements = pairs.filter_map(|(symbol, sent)| Some(symbol.as_ref()? == sent));
            (agreements.clone().count(), agreements.filter(|agrees| !agrees).count())
        }
    };
    let checks = known as f64 - report.get(Quantity::Message)?.symbols()?.len() as f64;
    (!is_plain(codeword)).then(|| (evidence(q, known, checks, errors), errors))
}

/// Whether the decode failed, or fits no better than noise would.
pub fn is_warranted(problem: &Problem, report: &Report) -> bool {
    let is_given = problem.keys.get("received").is_some();
    let is_noise = |frame: &Frame| {
        strength(problem, report).is_some_and(|(bits, _)| bits < CONVINCING.max(frame.arrived.len() as f64 / 16.0))
    };
    match &problem.plan.frame {
        Some(frame) => is_given && (is_noise(frame) || could_be_inverted(frame, report) == Some(true)),
        None => is_given && report.outcome == Outcome::Failed,
    }
}

/// Where every generator has an odd number of taps, a frame with all its bits inverted still decodes, to the inverted
/// message. It differs only in starting from the all-ones state, which shows as a few errors at its start.
fn could_be_inverted(frame: &Frame, report: &Report) -> Option<bool> {
    let code = frame.framing.code();
    let is_transparent = code.generator().iter().any(|row| row.iter().all(|g| g.terms().count() % 2 == 1));
    let codeword = report.get(Quantity::Codeword)?.symbols()?;
    let start = &codeword[..frame.framing.bits_in(4 * (code.memory() + 1)).min(codeword.len())];
    Some(is_transparent && frame.contradicted(start).count() >= 2)
}

pub fn find(problem: &Problem, report: &Report) -> Option<Hint> {
    let whole = problem.keys.clone().without(&["message", "errors"]);
    let (keys, candidates) = match (problem.plan.code.as_ref()?, &problem.plan.frame) {
        (Code::Trellis(_), Some(frame)) => {
            (start_of(frame, &whole), conventions::combinations(&frame_axes(problem, frame)))
        }
        (Code::Array(array), _) if array.is_interleaving() && array.columns.code.field().size() == 256 => {
            let other = if array.symbols().dual.is_some() { "conventional" } else { "dual" };
            let axes = [("basis", vec![other.into()]), conventions::toggled(&whole, "first-root", ["1", "0"])];
            (whole.clone(), conventions::combinations(&axes))
        }
        (Code::Block(block, _), _) if block.code.n() * (block.code.n() - block.code.k()) <= MOST_WORK => {
            let mut axes = conventions::axes(problem, 0..2);
            if block.code.field().size() == 256 {
                let other = if block.symbols.dual.is_some() { "conventional" } else { "dual" };
                axes.push(("basis", vec![other.into()]));
            }
            (whole.clone(), [conventions::combinations(&axes), identify::same_size(problem, block)].concat())
        }
        _ => return None,
    };
    let tries = (candidates.len() as f64).log2();
    let own = conventions::changed(&keys, &Vec::new())
        .filter(|_| report.outcome != Outcome::Failed)
        .and_then(|own| strength(&own, &own.solve().report));
    let scored = candidates.iter().filter_map(|changes| {
        let other = conventions::changed(&keys, changes)?;
        Some((strength(&other, &other.solve().report)?, changes))
    });
    let convincing = scored.filter(|((bits, _), _)| bits - tries >= CONVINCING + own.map_or(0.0, |own| own.0.max(0.0)));
    let ((_, errors), changes) = convincing.min_by_key(|&((_, errors), changes)| (errors, changes.len()))?;
    let result = if errors == 0 { "fits exactly".into() } else { format!("decodes with {}", counted(errors, "error")) };
    let part = if keys.get("received") == whole.get("received") { "word" } else { "start of the frame" };
    let held = problem.plan.block().map(conventions::held).unwrap_or_default();
    let news = changes.iter().filter(|change| !held.contains(change)).cloned().collect();
    Some(Hint {
        text: format!("with {} the {part} {result}, which chance would hardly give.", conventions::described(&news)),
        problem: conventions::changed(&whole, changes)?,
    })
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
    let inversions = inversions
        .map(|outputs| (0..n).filter(|j| outputs >> j & 1 == 1).join(" "))
        .map(|list| if list.is_empty() { "[]".into() } else { list });
    let polarity = frame.decimals.map(|_| conventions::toggled(keys, "polarity", ["plus-is-zero", "plus-is-one"]));
    let octal = conventions::axes(problem, 0..0).into_iter().filter(|_| is_octal);
    polarity
        .into_iter()
        .chain(octal)
        .chain([(if is_octal { "code" } else { "generator" }, swapped.collect()), ("invert", inversions.collect())])
        .collect()
}

/// The hint as a line of text, for output that has no key to press.
pub fn line(problem: &Problem, report: &Report) -> Option<String> {
    let hint = is_warranted(problem, report).then(|| find(problem, report))?.map(|hint| hint.text);
    hint.or_else(|| about_the_file(problem)).map(|hint| format!("hint: {hint}"))
}

/// What else could be meant by a binary file whose word does not decode.
fn about_the_file(problem: &Problem) -> Option<String> {
    let keys = &problem.keys;
    let is_unscaled = problem.plan.algorithm.is_some_and(|it| needs_ratios(it.name))
        && keys.get("variance").or(keys.get("ebn0")).is_none();
    let scale = if problem.plan.is_soft && is_unscaled {
        " If its values are samples and not log-likelihood ratios, give variance or ebn0."
    } else {
        ""
    };
    let is_binary = matches!(keys.entry("received")?.made_from, Origin::Typed(_) | Origin::Untyped(_));
    is_binary.then(|| format!("the word came from a binary file, so see whether its input-type is right.{scale}"))
}
