//! The same problem as other books and libraries would read it.

use std::ops::Range;

use itertools::Itertools;

use crate::algebra::modulus::primitive_polynomials;
use crate::algebra::{Field, Poly};
use crate::model::Block;
use crate::notation::{Alphabet, Order, integer};
use crate::problem::code::Code;
use crate::problem::vocabulary::normalised;
use crate::problem::{Keys, Problem};
use crate::text::{Printer, Text, listed};

/// Keys and their new values.
pub type Changes = Vec<(&'static str, String)>;

/// A key, and the values that it does not have.
pub type Axis = (&'static str, Vec<String>);

const MOST_MODULI: usize = 18;

pub fn modulus_text(modulus: &Poly, prime: &Field) -> String {
    match prime.size() {
        2 => format!("0x{:X}", modulus.terms().map(|(power, _)| 1u32 << power).sum::<u32>()),
        _ => Printer::ASCII.math(&Alphabet::new(prime).descending(modulus)),
    }
}

/// The other of a key's two values, of which the first is its default.
pub fn toggled(keys: &Keys, key: &'static str, [usual, other]: [&str; 2]) -> Axis {
    (key, vec![if keys.get(key).is_some_and(|value| normalised(value) == other) { usual } else { other }.into()])
}

pub fn moduli(f: &Field) -> Axis {
    let prime = f.prime_field();
    let usual = Field::new(f.size()).map(|usual| usual.modulus().clone());
    let all = usual.into_iter().chain(primitive_polynomials(&prime, f.degree()).take(MOST_MODULI)).unique();
    (
        "modulus",
        all.filter(|modulus| f.degree() > 1 && modulus != f.modulus())
            .map(|modulus| modulus_text(&modulus, &prime))
            .collect(),
    )
}

/// The first root, the order and the modulus, or the reading of octal: those that apply.
pub fn axes(problem: &Problem, first_roots: Range<i64>) -> Vec<Axis> {
    match &problem.plan.code {
        Some(Code::Block(block, _)) => {
            let zeros = block.code.as_cyclic().and_then(|code| code.zeros());
            let first = zeros.map(|zeros| {
                ("first-root", first_roots.filter(|&b| b != zeros.first()).map(|b| b.to_string()).collect())
            });
            let order =
                ("order", vec![if block.layout.order == Order::Ascending { "descending" } else { "ascending" }.into()]);
            first.into_iter().chain([order, moduli(&block.large.field)]).collect()
        }
        // A narrow CRC would fit one of so many readings by chance.
        Some(Code::Crc(code)) if code.crc.width() >= 16 => {
            let (crc, ones) = (code.crc, format!("0x{:X}", code.crc.mask()));
            let other = |value: u128| vec![if value == 0 { ones.clone() } else { "0".into() }];
            let switches = [("reflect-in", crc.reflect_in), ("reflect-out", crc.reflect_out)];
            let switches = switches.map(|(key, is_on)| (key, vec![(!is_on).to_string()]));
            [("init", other(crc.init)), ("xor-out", other(crc.xor_out))].into_iter().chain(switches).collect()
        }
        Some(Code::Crc(_)) => vec![toggled(&problem.keys, "order", ["descending", "ascending"])],
        Some(Code::Trellis(_)) => vec![toggled(&problem.keys, "octal", ["newest-high", "newest-low"])],
        _ => vec![toggled(&problem.keys, "order", ["ascending", "descending"]), moduli(&problem.plan.alphabet.field)],
    }
}

/// The modulus and the order that a code has already, spelled as changes are.
pub fn held(block: &Block) -> Changes {
    let f = &block.large.field;
    let order = format!("{:?}", block.layout.order).to_lowercase();
    vec![("modulus", modulus_text(f.modulus(), &f.prime_field())), ("order", order)]
}

/// Every way to change some of the keys, those that change fewest first.
pub fn combinations(axes: &[Axis]) -> Vec<Changes> {
    let options = axes.iter().map(|(key, values)| {
        [None].into_iter().chain(values.iter().map(|value| Some((*key, value.clone())))).collect_vec()
    });
    let all = options.multi_cartesian_product().map(|changes| changes.into_iter().flatten().collect::<Changes>());
    all.filter(|changes| !changes.is_empty()).sorted_by_key(Vec::len).collect()
}

pub fn applied(keys: &Keys, changes: &Changes) -> Keys {
    changes.iter().fold(keys.clone(), |keys, (key, value)| keys.with(key, value))
}

pub fn changed(keys: &Keys, changes: &Changes) -> Option<Problem> {
    Problem::new(applied(keys, changes)).ok()
}

pub fn described(changes: &Changes) -> Text {
    listed(
        changes
            .iter()
            .map(|(key, value)| if value.is_empty() { format!("no {key}") } else { format!("{key} = {value}") }),
    )
}

/// The keys as a problem file would have them, with a number where a value is one.
pub fn json(changes: &Changes) -> serde_json::Value {
    let value = |text: &str| integer::<i64>(text.into()).map_or_else(|_| text.into(), serde_json::Value::from);
    changes.iter().map(|(key, text)| (*key, value(text))).collect()
}
