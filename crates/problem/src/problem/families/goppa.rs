//! Binary Goppa codes, and their decoder.

use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::{Goppa, Linear};
use crate::engine::factor::factors;
use crate::explain::block::{Prepared, patterson};
use crate::model::Block;
use crate::notation::{Order, Reader};
use crate::problem::size::{self, Size};
use crate::problem::{Key, Read, Spec, fields, written};

const MOST_BITS: usize = 10;
const HIGHEST_DEGREE: usize = 64;

fn structure(spec: &Spec, size: &Size) -> Read<Goppa> {
    let m = size::needed(spec, size.get("m"))?;
    if !(2..=MOST_BITS).contains(&m) {
        return Err(
            spec.error(Key::Code, format!("in goppa(m) the locators lie in GF(2^m), for m from 2 to {MOST_BITS}"))
        );
    }
    if fields::stated_size(spec)?.is_some_and(|q| q != 2 && q != 1 << m) {
        return Err(spec.error(Key::Field, format!("this code is binary, and its locators lie in GF({})", 1 << m)));
    }
    if spec.layout().order == Order::Descending {
        return Err(
            spec.error(Key::Order, "a Goppa code's word follows its locators: give locators in the order you want")
        );
    }
    let f = fields::of_size(spec, 1 << m)?;
    let alphabet = fields::alphabet(spec, &f);
    let g = written::polynomial(spec, Key::Generator, &alphabet, |_| true)?;
    let g = g.ok_or_else(|| spec.missing(Key::Generator, "x^2 + x + 1"))?;
    if !(2..=HIGHEST_DEGREE + 1).contains(&g.len()) {
        return Err(spec.error(Key::Generator, format!("expected a polynomial of degree 1 to {HIGHEST_DEGREE}")));
    }
    let is_root = |a: &Element| g.at(*a, &f).is_zero();
    let locators = match written::elements(spec, Key::Locators, Reader::new(&alphabet), None, Order::Ascending)? {
        Some(typed) => typed,
        None => [Element::ZERO]
            .into_iter()
            .chain(f.powers(f.alpha()).take((1 << m) - 1))
            .filter(|a| !is_root(a))
            .collect_vec(),
    };
    let cause = if locators.iter().any(is_root) {
        "a locator cannot be a root of the generator"
    } else {
        "the locators must all differ"
    };
    Goppa::new(&f, g, locators).ok_or_else(|| spec.error(Key::Locators, cause))
}

pub fn goppa(spec: &Spec, size: &Size) -> Read<Built> {
    let goppa = structure(spec, size)?;
    let code = spec.blame(Key::Generator, Linear::from_parity_check(&Field::binary(), goppa.parity_check()))?;
    let name = format!("Goppa({})", goppa.field().degree());
    Ok(Built { name, ..Built::new("Goppa", code, Some(goppa.designed_distance())) })
}

/// The code, if Patterson's decoder applies to it, or else why not.
fn for_patterson(spec: &Spec) -> Read<Result<Goppa, &'static str>> {
    if !spec.is_of_family("goppa") || spec.has(Key::Derive) {
        return Ok(Err("it is for binary Goppa codes"));
    }
    let goppa = structure(spec, &size::stated(spec)?)?;
    let is_irreducible = factors(goppa.field(), goppa.polynomial()).len() == 1;
    Ok(if is_irreducible { Ok(goppa) } else { Err("it needs an irreducible generator") })
}

pub fn decoder(spec: &Spec) -> Option<&'static str> {
    for_patterson(spec).ok()?.ok().map(|_| "patterson")
}

pub fn patterson(block: &Block, spec: &Spec) -> Read<Prepared> {
    Ok(match for_patterson(spec)? {
        Ok(goppa) if goppa.locators().len() == block.code.n() => {
            let alphabet = fields::alphabet(spec, goppa.field());
            Ok(patterson::script(goppa, alphabet))
        }
        other => Err(other.err().unwrap_or("it is for binary Goppa codes").into()),
    })
}
