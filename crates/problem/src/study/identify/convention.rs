//! A convention for the zeros of a Reed–Solomon or BCH code: the root, the first power, and the order of the symbols.

use itertools::Itertools;

use super::shape::CodeShape;
use crate::algebra::cyclotomic_coset;
use crate::notation::{Alphabet, Order};
use crate::problem::Setting;
use crate::problem::spec::options::Basis;
use crate::problem::spec::{CodeName, Modulus, Written};
use crate::study::conventions::Changes;

/// The zeros are β^first, β^(first + 1), …, with β the power `root` of the shape's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RootConvention {
    pub root: usize,
    pub first: usize,
    pub order: Order,
}

impl RootConvention {
    /// The first root 1 or 0, in either order. Where they tie, the earlier wins.
    pub fn textbook() -> impl Iterator<Item = RootConvention> {
        let both_orders =
            |first| [Order::Descending, Order::Ascending].map(|order| RootConvention { root: 1, first, order });
        [1, 0].into_iter().flat_map(both_orders)
    }

    /// The two conventions for a run of zeros whose exponents begin at `start` and rise by `step`. There are two
    /// because reversing a word inverts its zeros.
    pub fn of_run(start: usize, step: usize, period: usize) -> impl Iterator<Item = RootConvention> {
        let first = (0..period).find(|first| first * step % period == start);
        let spellings = [(period - step, Order::Descending), (step, Order::Ascending)];
        spellings.into_iter().filter_map(move |(root, order)| Some(RootConvention { root, first: first?, order }))
    }

    /// −log₂ of the prior probability of this convention, if no standard uses it.
    pub fn cost(&self, shape: &CodeShape) -> f64 {
        let rare = 5.0 * shape.period as f64;
        let roots = if self.root == 1 { 2.5 } else { 2.0 * rare };
        let firsts = match self.first {
            // Half of all narrow-sense binary codewords have the zero 1 as well, by chance.
            0 if shape.is_bch() => 8.0 * f64::from(shape.q),
            0 | 1 => 2.5,
            _ => rare,
        };
        // Ties go to the convention with smaller numbers. A reversed codeword belongs to another code, so the order can
        // tie too. For bytes and wider symbols, the highest power usually comes first.
        let is_backwards = shape.q >= 256 && self.order == Order::Ascending;
        (roots * firsts).log2() + 0.02 * f64::from(u8::from(is_backwards)) + (self.root + self.first) as f64 * 1e-7
    }

    /// For a run of 1, 2, … zeros, the number of check symbols that they take.
    pub fn checks(&self, shape: &CodeShape) -> impl Iterator<Item = usize> + use<> {
        let CodeShape { q, period, .. } = *shape;
        let cosets = (self.first..).map(move |zero| cyclotomic_coset(zero, q, period));
        cosets.scan(Vec::new(), |least_members, coset| {
            least_members.push((coset.iter().copied().min(), coset.len()));
            Some(least_members.iter().unique().map(|&(_, size)| size).sum())
        })
    }

    /// The code's keys, in full and always in one order, with `code` and `field` first.
    pub fn keys(&self, shape: &CodeShape, a: &Alphabet, checks: usize) -> Changes {
        let CodeShape { q, n, period, .. } = *shape;
        let f = &a.field;
        let (name, length) = if shape.is_bch() { ("bch", period) } else { ("rs", n) };
        let root = || Written(format!("a^{}", self.root * (f.size() as usize - 1) / period).into());
        let keys = [
            Some(Setting::Code(CodeName::known(&format!("{name}({length},{})", length - checks)))),
            Some(Setting::Field(q)),
            Some(if f.degree() > 1 { Setting::Modulus(Modulus::of(f)) } else { Setting::Primitive(f.alpha().value()) }),
            Some(Setting::FirstRoot(self.first as i32)),
            Some(Setting::Order(self.order)),
            (self.root != 1).then(|| Setting::Root(root())),
            a.dual.is_some().then_some(Setting::Basis(Basis::Dual)),
            (length > n).then(|| Setting::Shorten(length - n)),
        ];
        keys.into_iter().flatten().collect()
    }
}
