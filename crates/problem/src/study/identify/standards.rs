//! What the standards add to the search: unusual conventions that are common in practice, and the names of codes.

use itertools::Itertools;

use super::CodeHypothesis;
use super::convention::RootConvention;
use super::shape::CodeShape;
use crate::algebra::{Field, Poly};
use crate::notation::{Alphabet, DualBasis, Order, integer};
use crate::problem::Key;
use crate::problem::spec::presets::{PRESETS, Preset};
use crate::study::conventions::Changes;

/// −log₂ of the prior probability of a standard's exact code, and of its conventions with another n and k.
const EXACTLY: f64 = 2.5;
const AT_ANY_SIZE: f64 = 5.0;

fn blocks() -> impl Iterator<Item = &'static Preset> {
    PRESETS.iter().filter(|preset| preset.is_block())
}

fn number(preset: &Preset, key: Key) -> Option<u64> {
    integer(preset.get(key)?.trim_start_matches("a^").into()).ok()
}

fn modulus(preset: &Preset) -> Option<Poly> {
    Some(Poly::from_integer(number(preset, Key::Modulus)?, &Field::binary()))
}

/// The moduli that the standards use for fields of this size.
pub fn moduli(f: &Field) -> impl Iterator<Item = Poly> {
    blocks().filter_map(modulus).filter(|modulus| f.characteristic() == 2 && modulus.degree() == Some(f.degree()))
}

fn over(f: &Field) -> impl Iterator<Item = &'static Preset> {
    blocks().filter(|preset| f.characteristic() == 2 && modulus(preset).as_ref() == Some(f.modulus()))
}

/// The field's own basis, and the dual one if a standard writes it so.
pub fn alphabets(f: &Field) -> impl Iterator<Item = Alphabet> + use<> {
    let dual = over(f).find(|preset| preset.get(Key::Basis).is_some()).and_then(|_| DualBasis::new(f));
    let dual = dual.map(|dual| Alphabet { dual: Some(dual.into()), ..Alphabet::new(f) });
    [Alphabet::new(f)].into_iter().chain(dual)
}

pub fn conventions(f: &Field) -> impl Iterator<Item = RootConvention> {
    over(f).flat_map(|preset| {
        let [root, first] = [Key::Root, Key::FirstRoot].map(|key| number(preset, key).unwrap_or(1) as usize);
        [Order::Descending, Order::Ascending].map(|order| RootConvention { root, first, order })
    })
}

/// A standard's keys for a code, in the order in which a [`RootConvention`] spells them.
fn spelled(preset: &Preset, code: &str) -> Changes {
    let default = |key: Key| match key {
        Key::Code => Some(code),
        Key::Field => Some("2"),
        Key::FirstRoot if code.starts_with("bch") => Some("1"),
        Key::Order => Some("descending"),
        _ => None,
    };
    let keys = [Key::Code, Key::Field, Key::Modulus, Key::Primitive, Key::FirstRoot, Key::Order, Key::Root, Key::Basis];
    let keys = keys.into_iter().chain([Key::Generator, Key::Shorten, Key::Algorithm]);
    keys.filter_map(|key| key.parse(preset.get(key).or(default(key))?).ok()).collect()
}

/// A Reed–Solomon code under the conventions of each standard that has one.
pub fn spellings(code: &str) -> impl Iterator<Item = Changes> + use<> {
    let spellings = blocks().filter(|preset| preset.code.starts_with("rs")).map(|preset| spelled(preset, code));
    spellings.collect_vec().into_iter()
}

/// The standards that have exactly these keys. Those with a fixed size come first.
fn having(keys: &Changes) -> impl Iterator<Item = &'static Preset> {
    let code = keys[0].text();
    let has_size = |preset: &&Preset| preset.code == code || preset.takes_size() && code.starts_with("rs");
    let fitting = blocks().filter(has_size).filter(|preset| spelled(preset, &code) == *keys);
    fitting.sorted_by_key(|preset| preset.takes_size())
}

pub fn names(keys: &Changes) -> Option<String> {
    let code = keys[0].text();
    let size = code.trim_start_matches("rs");
    let mut names =
        having(keys).map(|preset| format!("{}{}", preset.name, if preset.takes_size() { size } else { "" }));
    Some(names.join(" or ")).filter(|names| !names.is_empty())
}

/// −log₂ of the prior probability of these keys, if they match a standard apart from the size and the basis.
pub fn cost(keys: &Changes) -> Option<f64> {
    let but_basis = |keys: &Changes| keys.iter().filter(|setting| setting.key() != Key::Basis).cloned().collect_vec();
    let is_akin = || spellings(&keys[0].text()).any(|standard| but_basis(&standard) == but_basis(keys));
    having(keys).next().map(|_| EXACTLY).or_else(|| is_akin().then_some(AT_ANY_SIZE))
}

/// The standard codes that have a fixed size. They are always tried, because a run of zeros cannot identify them all.
pub fn of_fixed_size(shapes: &[CodeShape]) -> impl Iterator<Item = CodeHypothesis> {
    let has_field =
        |preset: &Preset| shapes.iter().any(|shape| number(preset, Key::Field).unwrap_or(2) == u64::from(shape.q));
    let fixed = blocks().filter(move |preset| !preset.takes_size() && has_field(preset));
    fixed.map(|preset| CodeHypothesis { keys: spelled(preset, preset.code), cost: EXACTLY, evidence: 0.0 })
}
