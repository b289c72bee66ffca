//! The same problem as other books and libraries would read it.

use std::ops::Range;

use itertools::Itertools;

use crate::algebra::Field;
use crate::algebra::modulus::primitive_polynomials;
use crate::model::Block;
use crate::notation::{Order, integer};
use crate::problem::code::Code;
use crate::problem::spec::options::Octal;
use crate::problem::spec::values::Named;
use crate::problem::spec::{Modulus, Written};
use crate::problem::{Problem, Setting, Spec};
use crate::text::{Text, listed};

pub type Changes = Vec<Setting>;
/// The values that one key does not have.
pub type Axis = Vec<Setting>;

const MOST_MODULI: usize = 18;

/// The values of a key other than the one that it has.
pub fn others<T: Named>(own: T, setting: fn(T) -> Setting) -> Axis {
    T::NAMED[..T::OFFERED].iter().map(|&(_, value)| value).filter(|&value| value != own).map(setting).collect()
}

pub fn moduli(f: &Field) -> Axis {
    if f.degree() == 1 {
        return Vec::new();
    }
    let prime = f.prime_field();
    let usual = Field::new(f.size()).map(|usual| usual.modulus().clone());
    let all = usual.into_iter().chain(primitive_polynomials(&prime, f.degree()).take(MOST_MODULI)).unique();
    let setting = |modulus| Setting::Modulus(Modulus::Polynomial(modulus, prime.clone()));
    all.filter(|modulus| modulus != f.modulus()).map(setting).collect()
}

/// The first root, the order and the modulus, or the reading of octal: those that apply.
pub fn axes(problem: &Problem, first_roots: Range<i32>) -> Vec<Axis> {
    let spec = &problem.spec;
    match &problem.plan.code {
        Some(Code::Block(block, _)) => {
            let zeros = block.code.as_cyclic().and_then(|code| code.zeros());
            let first = zeros
                .map(|zeros| first_roots.filter(|&b| i64::from(b) != zeros.first()).map(Setting::FirstRoot).collect());
            first.into_iter().chain([others(block.layout.order, Setting::Order), moduli(&block.large.field)]).collect()
        }
        // A narrow CRC would fit one of so many readings by chance.
        Some(Code::Crc(code)) if code.crc.width() >= 16 => {
            let crc = code.crc;
            let other =
                |value: u128| Written(if value == 0 { format!("0x{:X}", crc.mask()).into() } else { "0".into() });
            vec![
                vec![Setting::Init(other(crc.init))],
                vec![Setting::XorOut(other(crc.xor_out))],
                others(crc.reflect_in, Setting::ReflectIn),
                others(crc.reflect_out, Setting::ReflectOut),
            ]
        }
        Some(Code::Crc(code)) => vec![others(code.layout.order, Setting::Order)],
        Some(Code::Trellis(_)) => vec![others(spec.octal.unwrap_or(Octal::NewestHigh), Setting::Octal)],
        _ => vec![others(spec.order.unwrap_or(Order::Ascending), Setting::Order), moduli(&problem.plan.alphabet.field)],
    }
}

/// The modulus and the order that a code has already.
pub fn held(block: &Block) -> Changes {
    vec![Setting::Modulus(Modulus::of(&block.large.field)), Setting::Order(block.layout.order)]
}

/// Every way to change some of the keys, those that change fewest first.
pub fn combinations(axes: &[Axis]) -> Vec<Changes> {
    let options = axes.iter().map(|axis| [None].into_iter().chain(axis.iter().cloned().map(Some)).collect_vec());
    let all = options.multi_cartesian_product().map(|changes| changes.into_iter().flatten().collect::<Changes>());
    all.filter(|changes| !changes.is_empty()).sorted_by_key(Vec::len).collect()
}

pub fn applied(spec: &Spec, changes: &Changes) -> Spec {
    spec.clone().with_all(changes.iter().cloned())
}

pub fn changed(spec: &Spec, changes: &Changes) -> Option<Problem> {
    Problem::pose(applied(spec, changes)).ok()
}

pub fn described(changes: &Changes) -> Text {
    listed(changes.iter().map(|change| format!("{} = {}", change.key(), change.text())))
}

/// The keys as a problem file would have them, with a number where a value is one.
pub fn json(changes: &Changes) -> serde_json::Value {
    let value = |text: &str| integer::<i64>(text.into()).map_or_else(|_| text.into(), serde_json::Value::from);
    changes.iter().map(|change| (change.key().name(), value(&change.text()))).collect()
}
