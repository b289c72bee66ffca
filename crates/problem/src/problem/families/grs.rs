//! Generalised Reed–Solomon codes, from their points and multipliers.

use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::{CodeError, Grs, Multipliers, Point};
use crate::notation::{Alphabet, Order, Piece, Reader};
use crate::problem::Choice;
use crate::problem::size::Size;
use crate::problem::source::{Read, Source};

pub fn grs(source: &Source, size: &Size) -> Read<Built> {
    let (n, k) = source.needed(size.of_mds())?;
    source.refuse_unread(&["root", "first-root"], |_| {
        "a grs code has no roots: give its locators and multipliers, or write rs(n,k)".into()
    })?;
    let f = source.field_for_length(n)?;
    let alphabet = source.written(&f)?;
    let reader = Reader::new(&alphabet);
    let layout = source.layout()?;
    let typed = points(source, reader, n)?;
    let [u, v] = ["generator-multipliers", "check-multipliers"]
        .map(|key| source.elements(key, reader, Some(n), Order::Ascending));
    let (u, v) = (u?, v?);
    compare_with_version_1(source, &alphabet, typed.as_deref(), [&u, &v])?;
    // Each list stands over the word as it is typed.
    let [u, v] = [u, v].map(|multipliers| multipliers.map(|multipliers| layout.arrange(&multipliers)));
    let points = typed.map_or_else(|| powers_of_alpha(source, &f, n), |points| Ok(layout.arrange(&points)))?;
    let (key, multipliers, also) = match (u, v) {
        (None, Some(v)) => ("check-multipliers", Multipliers::Check(v), None),
        (u, v) => ("generator-multipliers", Multipliers::Generator(u.unwrap_or(vec![Element::ONE; n])), v),
    };
    let code =
        match Grs::new(&f, k, points, multipliers) {
            Ok(code) if also.is_some_and(|v| v != code.check_multipliers()) => Err(source
                .error("check-multipliers", "these do not follow from the generator multipliers: give only one kind")),
            Err(CodeError::RepeatedLocator(first, second)) => {
                let [first, second] = [first, second].map(|index| layout.place(index, n));
                Err(source.error("locators", CodeError::RepeatedLocator(first.min(second), first.max(second))))
            }
            Err(error @ (CodeError::Count { .. } | CodeError::ZeroMultiplier)) => Err(source.error(key, error)),
            code => source.blame("code", code),
        }?;
    let is_systematic = source.choice("encoding", &[("evaluation", false), ("systematic", true)])?.unwrap_or(false);
    Ok(Built::new("GRS", if is_systematic { code.systematic() } else { code }, Some(n - k + 1)))
}

/// A file of version 1 held these lists the other way round from a descending word.
fn compare_with_version_1(
    source: &Source,
    a: &Alphabet,
    points: Option<&[Point]>,
    multipliers: [&Option<Vec<Element>>; 2],
) -> Read<()> {
    let spelled = |point: &Point| point.finite().map_or("inf".into(), |x| a.typed(x));
    let [u, v] =
        multipliers.map(|list| Some(list.as_ref()?.iter().map(|&multiplier| a.typed(multiplier)).collect_vec()));
    let lists = [
        ("locators", points.map(|points| points.iter().map(spelled).collect_vec())),
        ("generator-multipliers", u),
        ("check-multipliers", v),
    ];
    let mut turned = Vec::new();
    for (key, list) in lists {
        if let Some(list) = list.filter(|list| !list.iter().eq(list.iter().rev()))
            && source.descends_as_in_version_1(key)?
        {
            turned.push((key, list.iter().rev().join(" ")));
        }
    }
    let Some(&(first, _)) = turned.first() else { return Ok(()) };
    let before = Choice::new("the first entry belonging to the word's last symbol, as it was read then");
    let before = turned.into_iter().fold(before, |choice, (key, list)| choice.setting(key, list));
    Err(source.changed_since_version_1(first, before, "each entry standing over its own symbol"))
}

fn points(source: &Source, reader: Reader, n: usize) -> Read<Option<Vec<Point>>> {
    let typed = source.get("locators", |text| {
        // Read as an erasure, the point at infinity can stand in any form of vector.
        let marked = ["\\infty", "infinity", "Infinity", "inf", "Inf", "INF", "∞", "oo"]
            .iter()
            .fold(text.text.to_owned(), |text, word| text.replace(word, &format!("{:1$}", "?", word.len())));
        reader.vector(Piece { text: &marked, ..text }, Some(n), Order::Ascending)
    })?;
    match typed {
        Some(typed) if typed.symbols.len() == n => {
            Ok(Some(typed.symbols.into_iter().map(|point| point.map_or(Point::Infinity, Point::Finite)).collect()))
        }
        Some(typed) => {
            Err(source
                .error("locators", CodeError::Count { what: "locators", expected: n, found: typed.symbols.len() }))
        }
        None => Ok(None),
    }
}

fn powers_of_alpha(source: &Source, f: &Field, n: usize) -> Read<Vec<Point>> {
    if n >= f.size() as usize {
        let refusal =
            format!("{f:?} has only {} powers of α, so these are needed; 0 and inf are allowed", f.size() - 1);
        return Err(source.error("locators", refusal));
    }
    Ok(f.powers(f.alpha()).take(n).map(Point::Finite).collect())
}
