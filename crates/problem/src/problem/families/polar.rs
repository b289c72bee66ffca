//! Polar codes, and the keys of their decoders.

use itertools::Itertools;

use super::Built;
use crate::codes::{Polar, limits};
use crate::engine::PolarRule;
use crate::explain::block::Prepared;
use crate::explain::polar::{cancellation, list};
use crate::model::Block;
use crate::notation::{Layout, Order, ParseError, TextSlice, numbers};
use crate::problem::decoders::Algorithm;
use crate::problem::size::{self, Size};
use crate::problem::{Key, Read, Spec, fields, transmission};

const USUAL_LIST: usize = 8;

pub fn polar(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, design) = (size::needed(spec, size.get("n"))?, design(spec)?);
    if spec.has(Key::Reliability) {
        return by_reliability(spec, (n, size::needed(spec, size.get("k"))?), design);
    }
    if !spec.has(Key::Frozen) {
        let code = Polar::designed(n, size::needed(spec, size.get("k"))?, design);
        return Ok(Built::new("polar", spec.blame(Key::Code, code)?, None));
    }
    let frozen = transmission::positions(spec, Key::Frozen, Layout { order: Order::Ascending, ..spec.layout() }, n)?;
    if let Some(twice) = frozen.iter().duplicates().next() {
        return Err(spec.error(Key::Frozen, format!("position {} is listed twice", twice + spec.layout().base)));
    }
    if let Some(k) = size.get("k").filter(|&k| k < n && k + frozen.len() != n) {
        let advice = if frozen.len() == k { "; these may be the positions of the message instead" } else { "" };
        let counts = format!("polar({n},{k}) freezes n - k = {} positions, but this lists {}", n - k, frozen.len());
        return Err(spec.error(Key::Frozen, counts + advice));
    }
    let code = spec.blame(Key::Code, Polar::new(n, &frozen))?;
    size::check_dimensions(spec, size, Key::Frozen, (n, code.information().len()))?;
    Ok(shown_at("polar", code, design))
}

/// The code that freezes the last n − k positions of the reader's order.
fn by_reliability(spec: &Spec, (n, k): (usize, usize), design: f64) -> Read<Built> {
    if spec.has(Key::Frozen) {
        return Err(spec.error(Key::Reliability, "this and `frozen` both choose the frozen positions: give only one"));
    }
    spec.blame(Key::Code, limits::POLAR_LENGTH.check(n))?;
    let base = spec.layout().base;
    let order = spec.require(Key::Reliability, "7 6 5 3 4 2 1 0", |text| permutation(text, n, base))?;
    let code = spec.blame(Key::Code, Polar::new(n, &order[k.min(n)..]))?;
    Ok(shown_at("polar", code, design))
}

/// A list that has each of n positions once. They are typed from `base`, and given back from 0.
fn permutation(text: TextSlice, n: usize, base: usize) -> Result<Vec<usize>, ParseError> {
    let listed = numbers(text)?;
    if listed.len() != n {
        let found = listed.len();
        return Err(text.error(format!("expected all {n} positions, the most reliable first, but found {found}")));
    }
    let mut is_seen = vec![false; n];
    let mut order = Vec::new();
    for (position, at) in listed {
        if !(base..n + base).contains(&position) {
            let advice = match position {
                0 => "; if they count from 0, set index-base = 0",
                _ if position == n => "; if they count from 1, set index-base = 1",
                _ => "",
            };
            return Err(ParseError { message: format!("positions run from {base} to {}{advice}", n + base - 1), ..at });
        }
        if is_seen[position - base] {
            return Err(ParseError { message: format!("position {position} is listed twice"), ..at });
        }
        is_seen[position - base] = true;
        order.push(position - base);
    }
    Ok(order)
}

pub fn nr(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, k) = size::needed(spec, size.get("n").zip(size.get("k")))?;
    Ok(shown_at("nr-polar", spec.blame(Key::Code, Polar::nr(n, k))?, design(spec)?))
}

/// A derived code is no longer decoded on the butterfly.
pub fn decoder(spec: &Spec) -> Option<&'static str> {
    (!spec.has(Key::Derive)).then_some(if spec.has(Key::List) { "scl" } else { "sc" })
}

fn design(spec: &Spec) -> Read<f64> {
    if fields::stated_size(spec)?.is_some_and(|q| q != 2) {
        return Err(spec.error(Key::Field, "only binary polar codes are supported"));
    }
    Ok(spec.design.unwrap_or(Polar::USUAL_DESIGN))
}

/// A code whose frozen positions do not follow from `design`.
fn shown_at(kind: &str, mut code: Polar, design: f64) -> Built {
    code.design = design;
    Built::new(kind, code, None)
}

/// Whether this is a polar decoder by the exact rule, whose result changes when every ratio is scaled alike.
pub fn cancels_exactly(spec: &Spec, algorithm: &Algorithm) -> bool {
    algorithm.keys.contains(&Key::CheckRule) && spec.check_rule == Some(PolarRule::Exact)
}

const NOT_POLAR: &str = "it needs a polar code";

pub fn plain_decoder(block: &Block, spec: &Spec) -> Read<Prepared> {
    let Some(code) = block.code.as_polar() else { return Ok(Err(NOT_POLAR.into())) };
    Ok(Ok(cancellation::script(code, spec.check_rule.unwrap_or_default())))
}

pub fn list_decoder(block: &Block, spec: &Spec) -> Read<Prepared> {
    let Some(code) = block.code.as_polar() else { return Ok(Err(NOT_POLAR.into())) };
    let size: usize = spec.list.unwrap_or(USUAL_LIST);
    if size == 0 {
        return Err(spec.error(Key::List, "expected 1 or more"));
    }
    let paths = size.min(1 << code.information().len().min(30));
    spec.blame(Key::List, limits::POLAR_PATHS.check(paths))?;
    spec.blame(Key::List, limits::POLAR_LIST_WORK.check(paths * code.n()))?;
    Ok(Ok(list::script(code, spec.check_rule.unwrap_or_default(), paths)))
}

#[cfg(test)]
mod tests {
    use crate::testing::{attempt, problem};

    #[test]
    fn frozen_positions_are_read_as_books_write_them() {
        for keys in [
            "polar(8,4)",
            "Polar(N=8, K=4)",
            "polar(8)|frozen={0, 1, 2, 4}",
            "polar(8,4)|frozen=11101000",
            "polar(8,4)|frozen=[5 1..3]|index-base=1",
            "nr-polar(8,4)",
            "polar(8,4)|reliability=7 6 5 3 4 2 1 0",
            "polar(8,4)|reliability=[4, 8, 6, 7, 1, 2, 3, 5]|index-base=1",
        ] {
            let solution = problem(&format!("task=encode|message=1100|code={keys}")).solve();
            // Rows 3 and 5 of F⊗F⊗F are 11110000 and 11001100.
            assert_eq!(solution.result_json("codeword").unwrap(), "[0,0,1,1,1,1,0,0]", "{keys}");
        }
    }

    #[test]
    fn what_makes_no_code_is_refused_with_its_cause() {
        for (keys, cause) in [
            ("polar(12,6)", "power of 2"),
            ("polar(8,8)", "0 < k < n"),
            ("polar(65536,8)", "limit of 32768"),
            ("nr-polar(2048,8)", "limit of 1024"),
            ("nr-polar(8,4)|frozen=0 1 2 3", "no such key"),
            ("polar(8,3)|frozen=5 6 7", "positions of the message"),
            ("polar(8,4)|frozen=0 1 2 2", "twice"),
            ("polar(8,4)|reliability=7 6 5 3", "expected all 8 positions"),
            ("polar(8,4)|reliability=7 6 5 3 4 2 1 1", "position 1 is listed twice"),
            ("polar(8,4)|reliability=8 7 6 4 5 3 2 1", "index-base = 1"),
            ("polar(8,4)|reliability=7..0|frozen=0 1 2 3", "only one"),
            ("polar(8,9)|reliability=7..0", "0 < k < n"),
            ("nr-polar(8,4)|reliability=7..0", "no such key"),
            ("polar(8,4)|design=0.5 dB", "design SNR"),
            ("polar(8,4)|list=0", "1 or more"),
            ("polar(1024,512)|list=512", "limit"),
            ("hamming(7,4)|algorithm=sc", "needs a polar code"),
        ] {
            let refusal = attempt(&format!("code={keys}|random-errors=1")).unwrap_err().to_string();
            assert!(refusal.contains(cause), "{keys}: {refusal}");
        }
    }
}
