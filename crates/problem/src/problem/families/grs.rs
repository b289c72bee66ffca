//! Generalised Reed–Solomon codes, from their points and multipliers.

use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::{CodeError, Encoding, Grs, Multipliers, Point};
use crate::notation::{Alphabet, Order, Reader, TextSlice};
use crate::problem::size::{self, Size};
use crate::problem::{Choice, Key, Read, Spec, fields, order, version_1, written};

pub fn grs(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, k) = size::needed(spec, size.of_mds())?;
    spec.refuse(&[Key::Root, Key::FirstRoot], |_| {
        "a grs code has no roots: give its locators and multipliers, or write rs(n,k)".into()
    })?;
    let f = fields::for_length(spec, n)?;
    let alphabet = fields::alphabet(spec, &f);
    let reader = Reader::new(&alphabet);
    let layout = spec.layout();
    let typed = points(spec, reader, n)?;
    let [u, v] = [Key::GeneratorMultipliers, Key::CheckMultipliers]
        .map(|key| written::elements(spec, key, reader, Some(n), Order::Ascending));
    let (u, v) = (u?, v?);
    compare_with_version_1(spec, &alphabet, typed.as_deref(), [&u, &v])?;
    // Each list stands over the word as it is typed.
    let [u, v] = [u, v].map(|multipliers| multipliers.map(|multipliers| layout.arrange(&multipliers)));
    let points = typed.map_or_else(|| powers_of_alpha(spec, &f, n), |points| Ok(layout.arrange(&points)))?;
    let (key, multipliers, also) = match (u, v) {
        (None, Some(v)) => (Key::CheckMultipliers, Multipliers::Check(v), None),
        (u, v) => (Key::GeneratorMultipliers, Multipliers::Generator(u.unwrap_or(vec![Element::ONE; n])), v),
    };
    let code = match Grs::new(&f, k, points, multipliers) {
        Ok(code) if also.is_some_and(|v| v != code.check_multipliers()) => {
            Err(spec.error(Key::CheckMultipliers, "these do not match the generator multipliers: give only one kind"))
        }
        Err(CodeError::RepeatedLocator(first, second)) => {
            let [first, second] = [first, second].map(|index| layout.place(index, n));
            Err(spec.error(Key::Locators, CodeError::RepeatedLocator(first.min(second), first.max(second))))
        }
        Err(error @ (CodeError::Count { .. } | CodeError::ZeroMultiplier)) => Err(spec.error(key, error)),
        code => spec.blame(Key::Code, code),
    }?;
    let is_systematic = super::is_systematic(spec, Encoding::Evaluation)?;
    Ok(Built::new("GRS", if is_systematic { code.systematic() } else { code }, Some(n - k + 1)))
}

/// A file of version 1 held these lists the other way round from a descending word.
fn compare_with_version_1(
    spec: &Spec,
    a: &Alphabet,
    points: Option<&[Point]>,
    multipliers: [&Option<Vec<Element>>; 2],
) -> Read<()> {
    let spelled = |point: &Point| point.finite().map_or("inf".into(), |x| a.typed(x));
    let [u, v] =
        multipliers.map(|list| Some(list.as_ref()?.iter().map(|&multiplier| a.typed(multiplier)).collect_vec()));
    let lists = [
        (Key::Locators, points.map(|points| points.iter().map(spelled).collect_vec())),
        (Key::GeneratorMultipliers, u),
        (Key::CheckMultipliers, v),
    ];
    let mut turned = Vec::new();
    for (key, list) in lists {
        if let Some(list) = list.filter(|list| !list.iter().eq(list.iter().rev()))
            && order::descends_as_in_version_1(spec, key)
        {
            turned.push((key, list.iter().rev().join(" ")));
        }
    }
    let Some(&(first, _)) = turned.first() else { return Ok(()) };
    let before = Choice::new("the first entry belonging to the word's last symbol, as in earlier versions");
    let before = turned.into_iter().fold(before, |choice, (key, list)| choice.setting(key, list));
    Err(version_1::changed(spec, first, before, "the entries in the same order as the word's symbols"))
}

fn points(spec: &Spec, reader: Reader, n: usize) -> Read<Option<Vec<Point>>> {
    let typed = spec.read(Key::Locators, |text| {
        // Read as an erasure, the point at infinity can stand in any form of vector.
        let marked = ["\\infty", "infinity", "Infinity", "inf", "Inf", "INF", "∞", "oo"]
            .iter()
            .fold(text.text.to_owned(), |text, word| text.replace(word, &format!("{:1$}", "?", word.len())));
        reader.vector(TextSlice { text: &marked, ..text }, Some(n), Order::Ascending)
    })?;
    match typed {
        Some(typed) if typed.symbols.len() == n => {
            Ok(Some(typed.symbols.into_iter().map(|point| point.map_or(Point::Infinity, Point::Finite)).collect()))
        }
        Some(typed) => {
            Err(spec
                .error(Key::Locators, CodeError::Count { what: "locators", expected: n, found: typed.symbols.len() }))
        }
        None => Ok(None),
    }
}

fn powers_of_alpha(spec: &Spec, f: &Field, n: usize) -> Read<Vec<Point>> {
    if n >= f.size() as usize {
        let refusal =
            format!("{f:?} has only {} powers of α, so these are needed; 0 and inf are allowed", f.size() - 1);
        return Err(spec.error(Key::Locators, refusal));
    }
    Ok(f.powers(f.alpha()).take(n).map(Point::Finite).collect())
}
