//! Polynomials over a finite field.

use std::cmp::Ordering;
use std::sync::Arc;
use std::{fmt, iter};

use super::{Element, Field, Tally};

/// A polynomial: its coefficients from x⁰ up, with no trailing zeros. Cloning shares them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Arc<[Element]>);

impl Poly {
    /// The polynomial with these coefficients, from x⁰ up.
    pub fn new(coefficients: impl AsRef<[Element]>) -> Poly {
        let all = coefficients.as_ref();
        Poly(all[..all.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1)].into())
    }

    /// 0.
    pub fn zero() -> Poly {
        Poly::default()
    }

    /// 1.
    pub fn one() -> Poly {
        Poly::new([Element::ONE])
    }

    /// x.
    pub fn x() -> Poly {
        Poly::x_to(1)
    }

    /// x to a power.
    pub fn x_to(power: usize) -> Poly {
        Poly::term(Element::ONE, power)
    }

    /// c·xⁿ.
    pub fn term(coefficient: Element, power: usize) -> Poly {
        Poly::new([coefficient]).shifted(power)
    }

    /// xⁿ − 1.
    pub fn cycle(n: usize, f: &Field) -> Poly {
        Poly::x_to(n).minus(&Poly::one(), f)
    }

    /// The polynomial whose coefficients are the base-q digits of `integer`, as 0x11D is x⁸ + x⁴ + x³ + x² + 1.
    pub fn from_integer(integer: u64, f: &Field) -> Poly {
        let q = u64::from(f.size());
        let rests = iter::successors(Some(integer), |rest| Some(rest / q)).take_while(|&rest| rest > 0);
        rests.map(|rest| Element((rest % q) as u32)).collect()
    }

    /// ∏(x − root).
    pub fn from_roots(roots: impl IntoIterator<Item = Element>, f: &Field) -> Poly {
        roots.into_iter().fold(Poly::one(), |product, root| Poly::new([f.neg(root), Element::ONE]).times(&product, f))
    }

    /// The coefficients from x⁰ up to the leading one.
    pub fn coefficients(&self) -> &[Element] {
        &self.0
    }

    /// The coefficient of x to this power.
    pub fn coefficient(&self, power: usize) -> Element {
        self.0.get(power).copied().unwrap_or_default()
    }

    /// The first `length` coefficients, zeros included.
    pub fn padded(&self, length: usize) -> Vec<Element> {
        (0..length).map(|power| self.coefficient(power)).collect()
    }

    /// The terms that are not zero, as powers and coefficients.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, Element)> + Clone {
        self.0.iter().copied().enumerate().filter(|(_, c)| !c.is_zero())
    }

    /// The degree; 0 has none.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// One more than the degree, and 0 for the zero polynomial: `p.len() <= d` says deg p < d.
    #[allow(clippy::len_without_is_empty, reason = "an empty polynomial is called zero")]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coefficient of the highest power.
    pub fn leading(&self) -> Element {
        self.0.last().copied().unwrap_or_default()
    }

    /// The value at a point, by Horner's rule.
    pub fn at(&self, point: Element, f: &Field) -> Element {
        Tally::count_multiplications(self.len().saturating_sub(1));
        self.0.iter().rev().fold(Element::ZERO, |value, &c| f.add(f.product(value, point), c))
    }

    /// The values at many points. This is faster than one point at a time, since the products are independent.
    pub fn at_each(&self, points: &[Element], f: &Field) -> Vec<Element> {
        Tally::count_multiplications(self.len().saturating_sub(1) * points.len());
        let mut values = vec![Element::ZERO; points.len()];
        for &c in self.0.iter().rev() {
            for (i, &point) in points.iter().enumerate() {
                values[i] = f.add(f.product(values[i], point), c);
            }
        }
        values
    }

    /// The sum.
    pub fn plus(&self, other: &Poly, f: &Field) -> Poly {
        (0..self.len().max(other.len())).map(|i| f.add(self.coefficient(i), other.coefficient(i))).collect()
    }

    /// The difference.
    pub fn minus(&self, other: &Poly, f: &Field) -> Poly {
        (0..self.len().max(other.len())).map(|i| f.sub(self.coefficient(i), other.coefficient(i))).collect()
    }

    /// The product.
    pub fn times(&self, other: &Poly, f: &Field) -> Poly {
        self.times_mod_power(other, self.len() + other.len(), f)
    }

    /// The product modulo x to a power, without computing the terms that are dropped.
    pub fn times_mod_power(&self, other: &Poly, power: usize, f: &Field) -> Poly {
        let mut product = vec![Element::ZERO; power];
        for (i, c) in self.terms().take_while(|&(i, _)| i < power) {
            f.add_multiple(&mut product[i..], c, &other.0);
        }
        Poly::new(product)
    }

    /// The product with a constant.
    pub fn scaled(&self, factor: Element, f: &Field) -> Poly {
        self.0.iter().map(|&c| f.mul(c, factor)).collect()
    }

    /// The product with x to a power.
    pub fn shifted(&self, power: usize) -> Poly {
        iter::repeat_n(Element::ZERO, power).chain(self.0.iter().copied()).collect()
    }

    /// The multiple with leading coefficient 1.
    pub fn monic(&self, f: &Field) -> Poly {
        self.scaled(f.inv(self.leading()), f)
    }

    /// The same coefficients in the opposite order, which inverts the roots.
    pub fn reversed(&self) -> Poly {
        self.0.iter().rev().copied().collect()
    }

    /// The formal derivative.
    pub fn derivative(&self, f: &Field) -> Poly {
        (1..self.len()).map(|i| f.product(f.integer(i as i64), self.0[i])).collect()
    }

    /// The quotient and the remainder. Division by 0 leaves everything in the remainder.
    pub fn div_rem(&self, divisor: &Poly, f: &Field) -> (Poly, Poly) {
        let Some(degree) = divisor.degree().filter(|&degree| degree < self.len()) else {
            return (Poly::zero(), self.clone());
        };
        let inverse = f.inv(divisor.leading());
        let mut rest = self.0.to_vec();
        for top in (degree..rest.len()).rev() {
            // This coefficient has just been cancelled, so its slot can hold the quotient's.
            let term = f.mul(rest[top], inverse);
            f.add_multiple(&mut rest[top - degree..top], f.neg(term), &divisor.0);
            rest[top] = term;
        }
        (Poly::new(&rest[degree..]), Poly::new(&rest[..degree]))
    }

    /// The remainder.
    pub fn rem(&self, divisor: &Poly, f: &Field) -> Poly {
        self.div_rem(divisor, f).1
    }

    /// This polynomial to a power, modulo another.
    pub fn pow_mod(&self, exponent: u64, modulus: &Poly, f: &Field) -> Poly {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Poly::one().rem(modulus, f), |power, bit| {
            let square = power.times(&power, f).rem(modulus, f);
            if exponent >> bit & 1 == 1 { square.times(self, f).rem(modulus, f) } else { square }
        })
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Poly, f: &Field) -> Poly {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (a, b) = (b.clone(), a.rem(&b, f));
        }
        a.monic(f)
    }

    /// The polynomial whose product with this one is 1 modulo another, if the two have no common factor.
    pub fn inverse_mod(&self, modulus: &Poly, f: &Field) -> Option<Poly> {
        let (mut older, mut newer) = ((modulus.clone(), Poly::zero()), (self.rem(modulus, f), Poly::one()));
        while !newer.0.is_zero() {
            let (quotient, remainder) = older.0.div_rem(&newer.0, f);
            let cofactor = older.1.minus(&quotient.times(&newer.1, f), f);
            older = std::mem::replace(&mut newer, (remainder, cofactor));
        }
        (older.0.len() == 1).then(|| older.1.scaled(f.inv(older.0.leading()), f))
    }

    /// Orders polynomials by degree, and then as integers.
    pub fn cmp_as_integers(&self, other: &Poly) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

/// Prints the terms from the highest power down, with each coefficient as its integer.
///
/// ```
/// # use errata_core::algebra::{Element, Poly};
/// assert_eq!(Poly::new([5, 1, 0, 3].map(Element)).to_string(), "3x^3 + x + 5");
/// assert_eq!([Poly::zero(), Poly::one()].map(|poly| poly.to_string()), ["0", "1"]);
/// ```
impl fmt::Display for Poly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(power, coefficient)| match (power, coefficient) {
            (0, _) => format!("{coefficient}"),
            (1, Element::ONE) => "x".to_string(),
            (1, _) => format!("{coefficient}x"),
            (_, Element::ONE) => format!("x^{power}"),
            _ => format!("{coefficient}x^{power}"),
        };
        let terms: Vec<String> = self.terms().rev().map(term).collect();
        if terms.is_empty() { out.pad("0") } else { out.pad(&terms.join(" + ")) }
    }
}

impl FromIterator<Element> for Poly {
    fn from_iter<I: IntoIterator<Item = Element>>(coefficients: I) -> Poly {
        Poly::new(Vec::from_iter(coefficients))
    }
}
