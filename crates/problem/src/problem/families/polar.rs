//! Polar codes, and the keys of their decoders.

use itertools::Itertools;

use super::Built;
use crate::codes::{Polar, limits};
use crate::engine::PolarRule;
use crate::explain::block::Prepared;
use crate::explain::polar::{cancellation, list};
use crate::model::Block;
use crate::notation::{Layout, Mistake, Order, Piece, numbers};
use crate::problem::decoders::Algorithm;
use crate::problem::size::Size;
use crate::problem::source::{Read, Source};
use crate::problem::vocabulary::normalised;

const USUAL_LIST: usize = 8;

pub fn polar(source: &Source, size: &Size) -> Read<Built> {
    let (n, design) = (source.needed(size.get("n"))?, design(source)?);
    if source.has("reliability") {
        return by_reliability(source, (n, source.needed(size.get("k"))?), design);
    }
    if !source.has("frozen") {
        let code = Polar::designed(n, source.needed(size.get("k"))?, design);
        return Ok(Built::new("polar", source.blame("code", code)?, None));
    }
    let frozen = source.positions("frozen", Layout { order: Order::Ascending, ..source.layout()? }, n)?;
    if let Some(twice) = frozen.iter().duplicates().next() {
        return Err(source.error("frozen", format!("position {} is listed twice", twice + source.layout()?.base)));
    }
    if let Some(k) = size.get("k").filter(|&k| k < n && k + frozen.len() != n) {
        let advice = if frozen.len() == k { "; these may be the positions of the message instead" } else { "" };
        let counts = format!("polar({n},{k}) freezes n - k = {} positions, but this lists {}", n - k, frozen.len());
        return Err(source.error("frozen", counts + advice));
    }
    let code = source.blame("code", Polar::new(n, &frozen))?;
    source.check_dimensions(size, "frozen", (n, code.information().len()))?;
    Ok(shown_at(source, "polar", code, design))
}

/// The code that freezes the last n − k positions of the reader's order.
fn by_reliability(source: &Source, (n, k): (usize, usize), design: f64) -> Read<Built> {
    if source.has("frozen") {
        return Err(source.error("reliability", "this and `frozen` both choose the frozen positions: give only one"));
    }
    source.blame("code", limits::POLAR_LENGTH.check(n))?;
    let base = source.layout()?.base;
    let order = source.require("reliability", "7 6 5 3 4 2 1 0", |text| permutation(text, n, base))?;
    let code = source.blame("code", Polar::new(n, &order[k.min(n)..]))?;
    Ok(shown_at(source, "polar", code, design))
}

/// A list that has each of n positions once. They are typed from `base`, and given back from 0.
fn permutation(text: Piece, n: usize, base: usize) -> Result<Vec<usize>, Mistake> {
    let listed = numbers(text)?;
    if listed.len() != n {
        let found = listed.len();
        return Err(text.mistake(format!("expected all {n} positions, the most reliable first, but found {found}")));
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
            return Err(Mistake { message: format!("positions run from {base} to {}{advice}", n + base - 1), ..at });
        }
        if is_seen[position - base] {
            return Err(Mistake { message: format!("position {position} is listed twice"), ..at });
        }
        is_seen[position - base] = true;
        order.push(position - base);
    }
    Ok(order)
}

pub fn nr(source: &Source, size: &Size) -> Read<Built> {
    let (n, k) = source.needed(size.get("n").zip(size.get("k")))?;
    Ok(shown_at(source, "nr-polar", source.blame("code", Polar::nr(n, k))?, design(source)?))
}

/// A derived code is no longer decoded on the butterfly.
pub fn decoder(source: &Source) -> Option<&'static str> {
    (!source.has("derive")).then_some(if source.has("list") { "scl" } else { "sc" })
}

fn design(source: &Source) -> Read<f64> {
    if source.field_size()?.is_some_and(|q| q != 2) {
        return Err(source.error("field", "only binary polar codes are built"));
    }
    if source.typed("design").is_some_and(|typed| normalised(typed).ends_with("db")) {
        return Err(source.error("design", "this is a probability of erasure; for a design SNR, give exp(-Es/N0)"));
    }
    Ok(source.real("design", 0.0, 1.0)?.unwrap_or(Polar::USUAL_DESIGN))
}

/// A code whose frozen positions do not follow from `design`.
fn shown_at(source: &Source, kind: &str, mut code: Polar, design: f64) -> Built {
    if source.has("design") {
        source.remark("the frozen positions are fixed, so `design` changes only the Bhattacharyya parameters".into());
    }
    code.design = design;
    Built::new(kind, code, None)
}

impl Source<'_> {
    pub fn check_rule(&self) -> Read<PolarRule> {
        let rules = [("min-sum", PolarRule::MinSum), ("exact", PolarRule::Exact)];
        Ok(self.choice("check-rule", &rules)?.unwrap_or_default())
    }

    /// Whether this is a polar decoder by the exact rule, whose result changes when every ratio is scaled alike.
    pub fn cancels_exactly(&self, algorithm: &Algorithm) -> bool {
        algorithm.keys.contains(&"check-rule") && self.check_rule().is_ok_and(|rule| rule == PolarRule::Exact)
    }
}

const NOT_POLAR: &str = "it needs a polar code";

pub fn plain_decoder(block: &Block, keys: &Source) -> Read<Prepared> {
    let Some(code) = block.code.as_polar() else { return Ok(Err(NOT_POLAR.into())) };
    Ok(Ok(cancellation::script(code, keys.check_rule()?)))
}

pub fn list_decoder(block: &Block, keys: &Source) -> Read<Prepared> {
    let Some(code) = block.code.as_polar() else { return Ok(Err(NOT_POLAR.into())) };
    let size: usize = keys.number("list")?.unwrap_or(USUAL_LIST);
    if size == 0 {
        return Err(keys.error("list", "expected 1 or more"));
    }
    let paths = size.min(1 << code.information().len().min(30));
    keys.blame("list", limits::POLAR_PATHS.check(paths))?;
    keys.blame("list", limits::POLAR_LIST_WORK.check(paths * code.n()))?;
    Ok(Ok(list::script(code, keys.check_rule()?, paths)))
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
