//! From keys to the scripts of `capacity` and `threshold`.

use std::sync::Arc;

use itertools::Itertools;

use super::arrival::any_crossover;
use super::plan::Plan;
use super::spec::options::Decision;
use super::spec::values::Value as _;
use super::{Key, Read, Spec};
use crate::engine::capacity::Memoryless;
use crate::engine::density::{Distribution, Ensemble};
use crate::explain::tasks::capacity::Capacity;
use crate::explain::tasks::threshold::Evolution;
use crate::notation::{Alphabet, ParseError, TextSlice, real};
use crate::simulate::Channel;

const HIGHEST_DEGREE: u16 = 1000;

pub fn capacity(spec: &Spec) -> Read<Plan> {
    let rate = spec.rate.map(|rate| rate.value());
    if rate.is_some_and(|rate| !(0.0 < rate && rate < 1.0)) {
        return Err(spec.error(Key::Rate, "expected a rate above 0 and below 1"));
    }
    let gaussian_key = [Key::Ebn0, Key::Variance, Key::Decision].into_iter().find(|&key| spec.has(key));
    let named = spec.channel.unwrap_or(if gaussian_key.is_some() { Channel::Awgn } else { Channel::Symbol });
    let (channel, setting, name) = match (named, gaussian_key) {
        (Channel::Weight | Channel::Burst, _) => {
            return Err(spec.error(Key::Channel, "expected symbol, erasure or awgn, which treat each bit on its own"));
        }
        (Channel::Awgn, _) => gaussian(spec, rate)?,
        (_, Some(key)) => return Err(spec.error(key, "this describes the channel awgn; any other takes crossover")),
        (Channel::Symbol, None) => (Memoryless::BINARY_SYMMETRIC, any_crossover(spec)?, "binary symmetric channel"),
        (Channel::Erasure, None) => (Memoryless::Erasure, any_crossover(spec)?, "binary erasure channel"),
    };
    if setting.is_none() && rate.is_none() {
        let (key, example) = if named == Channel::Awgn { (Key::Variance, "0.5") } else { (Key::Crossover, "0.11") };
        return Err(spec.error(
            key,
            format!("give this, such as {example}, for the capacity; or give rate, such as 1/2, for its limit"),
        ));
    }
    let heading = [name.into()].into_iter().chain(spec.rate.map(|rate| text!("rate {}", rate.print()))).collect();
    let capacity = Capacity { channel, setting, rate };
    Ok(Plan::new(heading, &Alphabet::bits(), move |out| capacity.tell(out)))
}

/// The Gaussian channel, its Eb/N0 if the keys give its noise, and its name.
fn gaussian(spec: &Spec, rate: Option<f64>) -> Read<(Memoryless, Option<f64>, &'static str)> {
    if spec.crossover.is_some() {
        return Err(spec.error(Key::Crossover, "the noise of awgn is given by variance or by ebn0"));
    }
    if spec.ebn0.is_some() && spec.variance.is_some() {
        return Err(spec.error(Key::Variance, "ebn0 already gives the noise, so give only one of them"));
    }
    if spec.ebn0.is_some() && rate.is_none() {
        return Err(
            spec.error(Key::Rate, "this is needed with ebn0, which is the energy of a message bit; for example 1/2")
        );
    }
    // At rate 1/2, Eb/N0 is simply 1/variance.
    let (rate, keeps_signs_only) = (rate.unwrap_or(0.5), spec.decision == Some(Decision::Hard));
    let decibels = spec.ebn0.or(spec.variance.map(|variance| -10.0 * libm::log10(2.0 * rate * variance)));
    let name = if keeps_signs_only { "BPSK on AWGN, hard decisions" } else { "BPSK on AWGN" };
    Ok((Memoryless::Gaussian { rate, keeps_signs_only }, decibels, name))
}

pub fn threshold(spec: &Spec) -> Read<Plan> {
    let needed = || spec.error(Key::Degrees, "this is needed; for example 3 6");
    let ensemble = spec.read(Key::Degrees, ensemble)?.ok_or_else(needed)?;
    let name = match (&ensemble.bits.0[..], &ensemble.checks.0[..]) {
        ([(bits, _)], [(checks, _)]) => format!("({bits},{checks})-regular ensemble").into(),
        _ => "irregular ensemble".into(),
    };
    let evolution = Arc::new(Evolution::new(ensemble, any_crossover(spec)?));
    Ok(Plan::new(vec![name, "binary erasure channel".into()], &Alphabet::bits(), move |out| evolution.tell(out)))
}

fn ensemble(text: TextSlice) -> Result<Ensemble, ParseError> {
    let has_terms = text.text.contains('x');
    let inner = text.trimmed_of(|c| c.is_whitespace() || "[]".contains(c) || !has_terms && "()".contains(c));
    let split_at = |separators: &'static str| inner.split(move |c| separators.contains(c)).collect_tuple();
    let (bits, checks) = [";\n", ",", ", "]
        .into_iter()
        .find_map(split_at)
        .ok_or_else(|| text.error("expected two degrees, such as 3 6, or λ(x) and ρ(x) with ; between them"))?;
    let ensemble = Ensemble { bits: distribution(bits.trimmed())?, checks: distribution(checks.trimmed())? };
    if ensemble.checks.0.iter().any(|&(degree, _)| degree < 2) {
        return Err(checks.error("a check needs at least 2 bits"));
    }
    if ensemble.design_rate() < -1e-9 {
        return Err(text.error("this would need more checks than bits; the degrees of the bits come first"));
    }
    Ok(ensemble)
}

/// One degree, or a polynomial in which the coefficient of x^(d − 1) is the share of the edges that have degree d.
fn distribution(text: TextSlice) -> Result<Distribution, ParseError> {
    let text = text.split_once('=').map_or(text, |(_, polynomial)| polynomial.trimmed());
    if !text.text.contains('x') {
        return Ok(Distribution(vec![(degree(text, real::number(text)?)?, 1.0)]));
    }
    let terms: Vec<(u16, f64)> = text.split(|c| c == '+').map(term).try_collect()?;
    let total: f64 = terms.iter().map(|term| term.1).sum();
    // Published coefficients are rounded, so their sum may be a little off.
    if (total - 1.0).abs() > 2e-3 {
        return Err(
            text.error(format!("the coefficients are shares of the edges, and must add up to 1, not {total:.4}"))
        );
    }
    let shares = terms.into_iter().into_grouping_map().sum().into_iter().map(|(degree, share)| (degree, share / total));
    Ok(Distribution(shares.sorted_by_key(|term| term.0).collect()))
}

/// The degree and the share of a term such as 0.3x^2, which its values at three points give away.
fn term(text: TextSlice) -> Result<(u16, f64), ParseError> {
    let at = |x: f64| real::expression(text, &|name| (name == "x").then_some(x)).0;
    let (share, at_two, at_half) = (at(1.0)?, at(2.0)?, at(0.5)?);
    let is_one_power = (at_two * at_half / (share * share) - 1.0).abs() < 1e-9;
    if share <= 0.0 || at_two.is_finite() && !is_one_power {
        return Err(text.trimmed().error("expected a positive number times a power of x, such as 0.3x^2"));
    }
    Ok((degree(text.trimmed(), libm::log2(at_two / share) + 1.0)?, share))
}

fn degree(text: TextSlice, degree: f64) -> Result<u16, ParseError> {
    let is_allowed = (degree - degree.round()).abs() < 1e-9 && (1.0..=HIGHEST_DEGREE.into()).contains(&degree.round());
    let refusal = || text.error(format!("a degree is a whole number from 1 to {HIGHEST_DEGREE}"));
    is_allowed.then_some(degree.round() as u16).ok_or_else(refusal)
}

#[cfg(test)]
mod tests {
    use crate::testing::{attempt, problem};

    fn result(keys: &str, name: &str) -> f64 {
        problem(keys).solve().result_json(name).unwrap().parse().unwrap()
    }

    #[test]
    fn each_spelling_of_an_ensemble_gives_its_threshold() {
        for degrees in
            ["3 6", "(3, 6)", "3,6", "[3, 6]", "x^2; x^5", "x² x⁵", "λ(x) = x^2, ρ(x) = x^5", "0.5x^2 + x^2/2; 6"]
        {
            assert!(
                (result(&format!("task=threshold|degrees={degrees}"), "threshold") - 0.4294).abs() < 1e-4,
                "{degrees}"
            );
        }
        // Modern Coding Theory, example 3.63.
        let irregular = "task=threshold|degrees=0.106257x + 0.486659x^2 + 0.010390x^10 + 0.396694x^19; 0.5x^7 + 0.5x^8";
        assert!((result(irregular, "threshold") - 0.4741).abs() < 1e-4);
        assert!((result(irregular, "design_rate") - 0.5).abs() < 1e-4);
    }

    #[test]
    fn the_extreme_cases_are_exact() {
        for (crossover, capacity) in [("0", 1.0), ("1", 1.0), ("1/2", 0.0), ("50%", 0.0)] {
            assert_eq!(result(&format!("task=capacity|crossover={crossover}"), "capacity"), capacity);
        }
        assert_eq!(result("task=threshold|degrees=0.1x^0 + 0.9x^2; x^5", "threshold"), 0.0);
        assert!(attempt("task=inspect|code=hamming(7,4)|crossover=0").is_err());
    }

    #[test]
    fn a_rate_gives_the_channel_whose_capacity_it_is() {
        for channel in ["symbol", "erasure"] {
            let limit = result(&format!("task=capacity|channel={channel}|rate=0.75"), "crossover");
            let capacity = result(&format!("task=capacity|channel={channel}|crossover={limit}"), "capacity");
            assert!((capacity - 0.75).abs() < 1e-12);
        }
        let limit = result("task=capacity|channel=awgn|rate=1/3", "ebn0");
        let variance = 1.5 / 10f64.powf(limit / 10.0);
        assert!((result(&format!("task=capacity|variance={variance}"), "capacity") - 1.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn keys_that_describe_no_channel_or_ensemble_are_refused_with_the_cause() {
        for (keys, cause) in [
            ("task=capacity", "give rate"),
            ("task=capacity|rate=3/2", "below 1"),
            ("task=capacity|rate=1/0", "below 1"),
            ("task=capacity|ebn0=2", "needed with ebn0"),
            ("task=capacity|channel=burst|rate=1/2", "on its own"),
            ("task=capacity|channel=awgn|crossover=0.1", "variance or by ebn0"),
            ("task=threshold|degrees=6 3", "bits come first"),
            ("task=threshold|degrees=3", "two degrees"),
            ("task=threshold|degrees=3 6.5", "whole number"),
            ("task=threshold|degrees=x^2; x^5000", "from 1 to 1000"),
            ("task=threshold|degrees=0.5x^2; x^5", "add up to 1"),
            ("task=threshold|degrees=2x^2 - x; x^5", "a power of x"),
        ] {
            let error = attempt(keys).unwrap_err().to_string();
            assert!(error.contains(cause), "{keys}: {error}");
        }
    }
}
