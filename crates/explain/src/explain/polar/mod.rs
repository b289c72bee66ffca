//! Polar codes: what their scripts share.

pub mod cancellation;
pub mod channels;
pub mod encode;
pub mod list;
mod paths;
mod reasons;

use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::Polar;
use crate::engine::{Correction, PolarRule};
use crate::explain::block::Decoding;
use crate::model::Block;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Name, Op, Pane, Scene, Strip, Tone, Value};
use crate::text::Text;

const INPUT: Name = Name::of("u");
const DECISION: Name = Name::shown_as("u", "û");
/// A bit of u's ratio.
const BIT_RATIO: Name = Name::of("Lu");
/// A bit inside the butterfly, by its level and its row.
const SUM: Name = Name::of("s");

fn bit(is_one: bool) -> Value {
    Alphabet::bits().of(is_one.into())
}

fn word(bits: &[bool]) -> Value {
    Alphabet::bits().of_word(bits.iter().map(|&bit| Element::from(bit)).collect::<Vec<_>>())
}

/// Removes floating-point rounding error, so that a sum of short decimals prints as a short decimal.
fn tidied(value: f64) -> f64 {
    let short = (value * 1e9).round() / 1e9 + 0.0;
    if (short - value).abs() <= 1e-14 * value.abs().max(1.0) { short } else { value }
}

/// The widest of some numbers, as they are written.
fn widest(values: impl Iterator<Item = f64>) -> String {
    values
        .map(|value| Value::Real(tidied(value)).to_string())
        .max_by_key(|text| text.chars().count())
        .unwrap_or_default()
}

/// The working of a pair's upper ratio or, given the upper bit, of its lower one.
fn combined(rule: PolarRule, [a, b]: [Expr; 2], upper: Option<bool>) -> Expr {
    match (upper, rule) {
        (Some(false), _) => b + a,
        (Some(true), _) => b - a,
        (None, PolarRule::Exact) => Op::TanhRule.of([a, b]),
        (None, PolarRule::MinSum) => {
            Op::Sign.of([a.clone(), b.clone()]) * Op::Min.of([a, b].map(|ratio| Op::Size.of([ratio])))
        }
    }
}

/// The positions of u, with the frozen ones marked.
fn inputs(block: &Block, code: &Polar) -> Strip {
    let code = code.clone();
    Strip::new("i", block.layout.base as i64, code.n()).row("frozen", "F", move |i| match code.is_frozen(i) {
        true => Cell::text("F").tone(Tone::Faint),
        false => Cell::default(),
    })
}

/// The code in one pane.
pub fn description(block: &Block, code: &Polar) -> Pane {
    let (information, base) = (code.clone(), block.layout.base);
    let number = move |i: usize| information.information().binary_search(&i).map(|number| Cell::text(number + base));
    let strip = inputs(block, code).row("message bit", "", move |i| number(i).unwrap_or_default());
    strip.titled(text!("The inputs $u$ of {}", block.name))
}

pub fn definition(block: &Block, code: &Polar) -> Vec<(Text, Cell)> {
    vec![channels::frozen(block, code).cell().labelled("frozen positions")]
}

/// The letters over the butterfly's columns, from u on the left to the channel on the right.
fn headings(code: &Polar, ends: [Name; 2], inner: Name) -> Vec<Text> {
    let heading = |level: usize| match level {
        0 => ends[0].label().into(),
        _ if level == code.levels() => ends[1].label().into(),
        _ => inner.at(level).label().into(),
    };
    (0..=code.levels()).map(heading).collect()
}

/// The last step of both decoders.
fn encoded_again(this: &Arc<Decoding>, correction: &Correction, bits: &[bool], sources: Vec<Name>) -> Scene {
    let codeword = this.words.codeword.fact(this.block.word(correction.codeword.as_deref().unwrap_or_default()));
    let mut scene = this.difference(correction);
    scene.facts.splice(0..0, [DECISION.fact(word(bits)).from(sources), codeword.from([DECISION])]);
    scene.why(
        "Encoding the decisions $û$ with the butterfly gives the codeword. The errors are the positions where \
               $r$ differs from it.",
    )
}
