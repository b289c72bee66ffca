//! GF(pᵐ) by tables of logarithms (Lidl and Niederreiter, *Finite Fields*, chapters 2 and 10).

use std::sync::{Arc, LazyLock};
use std::{fmt, iter};

use super::modulus::{Residues, default_modulus, factors_by_trial, gcd, prime_factors};
use super::{Poly, Tally};

/// A member of a [`Field`]. The base-p digits of its integer are its coordinates in the basis 1, x, x², ….
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub u32);

impl Element {
    /// 0, in every field.
    pub const ZERO: Element = Element(0);
    /// 1, in every field.
    pub const ONE: Element = Element(1);

    /// The element as an integer.
    pub fn value(self) -> u32 {
        self.0
    }

    /// Whether this is 0.
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }
}

impl From<bool> for Element {
    fn from(bit: bool) -> Element {
        Element(bit.into())
    }
}

/// Prints the element's integer, since an element does not know its field. [`Field::log`] gives its power of α.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, out)
    }
}

/// The exponent i of an element αⁱ: a type of its own, so that α³ cannot be mistaken for 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Log(pub u32);

/// Prints the power of α, such as `α^3`.
impl fmt::Display for Log {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("α^{}", self.0))
    }
}

/// Why a field cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// No field has this many elements.
    #[error("no field has {0} elements: the size must be a prime or a power of one")]
    NotAPrimePower(u32),
    /// The size is above [`Field::MAX_SIZE`].
    #[error("the field is too large: the limit is 2^16 elements, or the prime 65537")]
    TooLarge,
    /// The modulus has the wrong degree for the size.
    #[error("GF({size}) needs a modulus of degree {degree}")]
    WrongDegree {
        /// The size asked for.
        size: u32,
        /// The degree that it takes.
        degree: usize,
    },
    /// The modulus is the product of these polynomials.
    #[error("the modulus is reducible, so it defines no field")]
    Reducible(Vec<Poly>),
    /// The powers of the element chosen as α miss some of the field.
    #[error("{0} is not a primitive element: its powers do not reach every element but 0")]
    NotPrimitive(u32),
    /// One field was to be embedded in another that does not contain it.
    #[error("GF({small}) does not lie in GF({large})")]
    NotASubfield {
        /// The size of the field to be embedded.
        small: u32,
        /// The size of the other field.
        large: u32,
    },
}

/// A finite field with a chosen primitive element α. It is a cheap handle: clone it freely.
///
/// Arithmetic on an element that the field does not [contain](Field::contains) has no meaning, but does not panic.
#[derive(Clone)]
pub struct Field(Arc<Tables>);

struct Tables {
    p: u32,
    degree: usize,
    size: u32,
    modulus: Poly,
    /// α⁰, α¹, …, listed twice, so that a sum of two logarithms needs no reduction.
    powers: Vec<Element>,
    logs: Vec<u32>,
    /// 1 + αⁱ for each i (Zech's table). Addition uses it when it is neither XOR nor addition modulo p.
    successors: Vec<Element>,
}

impl Field {
    /// The largest size: every prime power up to 2¹⁶, and the prime that follows.
    pub const MAX_SIZE: u32 = 65537;

    /// GF(`size`) with the default modulus and α.
    pub fn new(size: u32) -> Result<Field, FieldError> {
        Field::with(size, None, None)
    }

    /// GF(2).
    pub fn binary() -> Field {
        static BINARY: LazyLock<Field> = LazyLock::new(|| Field::new(2).expect("2 is prime"));
        BINARY.clone()
    }

    /// GF(`size`) modulo an irreducible polynomial over GF(p). Unless it is given, α is x if x is
    /// primitive, and otherwise the least primitive element.
    pub fn with(size: u32, modulus: Option<&Poly>, alpha: Option<u32>) -> Result<Field, FieldError> {
        let (p, degree) = Field::prime_power(size)?;
        let modulus = match modulus {
            None if degree == 1 => Poly::x(),
            None => default_modulus(&Field::new(p)?, degree),
            Some(given) if given.degree() != Some(degree) || given.coefficients().iter().any(|c| c.0 >= p) => {
                return Err(FieldError::WrongDegree { size, degree });
            }
            Some(given) => match factors_by_trial(given, &Field::new(p)?) {
                mut factors if factors.len() == 1 => factors.remove(0),
                factors => return Err(FieldError::Reducible(factors)),
            },
        };
        let residues = Residues::new(p, &modulus);
        let alpha = match alpha {
            Some(given) if given < size && residues.is_primitive(given) => given,
            Some(given) => return Err(FieldError::NotPrimitive(given)),
            None => [residues.x()].into_iter().chain(1..size).find(|&a| residues.is_primitive(a)).unwrap_or(1),
        };
        let cycle = iter::successors(Some(1), |&power| Some(residues.mul(power, alpha)));
        let cycle: Vec<Element> = cycle.take(size as usize - 1).map(Element).collect();
        let mut logs = vec![0; size as usize];
        for (log, power) in (0..).zip(&cycle) {
            logs[power.0 as usize] = log;
        }
        let successors = match (p, degree) {
            (2, _) | (_, 1) => Vec::new(),
            _ => cycle.iter().map(|power| Element(power.0 - power.0 % p + (power.0 + 1) % p)).collect(),
        };
        Ok(Field(Arc::new(Tables { p, degree, size, modulus, powers: cycle.repeat(2), logs, successors })))
    }

    /// The p and m for which `size` = pᵐ.
    pub fn prime_power(size: u32) -> Result<(u32, usize), FieldError> {
        match prime_factors(size)[..] {
            _ if size > Field::MAX_SIZE => Err(FieldError::TooLarge),
            [p] => Ok((p, size.ilog(p) as usize)),
            _ => Err(FieldError::NotAPrimePower(size)),
        }
    }

    /// The number of elements, q.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// The prime p.
    pub fn characteristic(&self) -> u32 {
        self.0.p
    }

    /// The m of GF(pᵐ).
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The monic polynomial over GF(p) that defines the field.
    pub fn modulus(&self) -> &Poly {
        &self.0.modulus
    }

    /// GF(p), whose elements have the same integers here as there.
    pub fn prime_field(&self) -> Field {
        if self.degree() == 1 { self.clone() } else { Field::new(self.0.p).expect("the characteristic is prime") }
    }

    /// The primitive element.
    pub fn alpha(&self) -> Element {
        self.exp(Log(1))
    }

    /// The element with this integer, if it is below the field's size.
    pub fn element(&self, value: u32) -> Option<Element> {
        (value < self.0.size).then_some(Element(value))
    }

    /// Whether the element's integer is below the field's size, which that of a larger field's may not be.
    pub fn contains(&self, a: Element) -> bool {
        a.0 < self.0.size
    }

    #[inline]
    fn exponent(&self, a: Element) -> u32 {
        self.0.logs.get(a.0 as usize).copied().unwrap_or(0)
    }

    /// Every element, in the order of their integers.
    pub fn elements(&self) -> impl Iterator<Item = Element> + Clone + use<> {
        (0..self.0.size).map(Element)
    }

    /// 1 + 1 + … + 1, `count` times.
    pub fn integer(&self, count: i64) -> Element {
        Element(count.rem_euclid(self.0.p.into()) as u32)
    }

    /// α to a power.
    pub fn exp(&self, log: Log) -> Element {
        self.0.powers[(log.0 % (self.0.size - 1)) as usize]
    }

    /// The power of α that `a` is; 0 has none.
    pub fn log(&self, a: Element) -> Option<Log> {
        (!a.is_zero()).then(|| Log(self.exponent(a)))
    }

    /// a + b.
    #[inline(always)]
    pub fn add(&self, a: Element, b: Element) -> Element {
        let Tables { p, degree, size, successors, .. } = &*self.0;
        match (*p, *degree) {
            (2, _) => Element(a.0 ^ b.0),
            (p, 1) => Element(if a.0 + b.0 >= p { a.0 + b.0 - p } else { a.0 + b.0 }),
            _ if a.is_zero() || b.is_zero() => Element(a.0 + b.0),
            _ => self.product(a, successors[((self.exponent(b) + size - 1 - self.exponent(a)) % (size - 1)) as usize]),
        }
    }

    /// −a.
    #[inline]
    pub fn neg(&self, a: Element) -> Element {
        if self.0.p == 2 { a } else { self.product(a, Element(self.0.p - 1)) }
    }

    /// a − b.
    #[inline]
    pub fn sub(&self, a: Element, b: Element) -> Element {
        self.add(a, self.neg(b))
    }

    /// a·b.
    #[inline]
    pub fn mul(&self, a: Element, b: Element) -> Element {
        Tally::count_multiplications(1);
        self.product(a, b)
    }

    /// a·b without counting it, for loops that count their own.
    #[inline]
    pub(super) fn product(&self, a: Element, b: Element) -> Element {
        if a.is_zero() || b.is_zero() {
            return Element::ZERO;
        }
        self.0.powers[(self.exponent(a) + self.exponent(b)) as usize]
    }

    /// 1/a. The inverse of 0 is taken to be 0, so that a stage fed wrong values runs on to fail its checks.
    #[inline]
    pub fn inv(&self, a: Element) -> Element {
        Tally::count_inversion();
        self.log(a).map_or(Element::ZERO, |log| self.0.powers[(self.0.size - 1 - log.0) as usize])
    }

    /// a/b, and 0 if b is 0.
    #[inline]
    pub fn div(&self, a: Element, b: Element) -> Element {
        self.mul(a, self.inv(b))
    }

    /// a to any power, with 0⁰ = 1.
    pub fn pow(&self, a: Element, exponent: i64) -> Element {
        Tally::count_multiplications(1);
        let exponent_mod = exponent.rem_euclid(i64::from(self.0.size - 1)) as u64;
        match self.log(a) {
            Some(log) => self.0.powers[(u64::from(log.0) * exponent_mod % u64::from(self.0.size - 1)) as usize],
            None => Element::from(exponent == 0),
        }
    }

    /// 1, a, a², …, without end.
    pub fn powers(&self, a: Element) -> impl Iterator<Item = Element> + use<> {
        let f = self.clone();
        iter::successors(Some(Element::ONE), move |&power| Some(f.product(power, a)))
    }

    /// The sum of some elements.
    pub fn sum(&self, terms: impl IntoIterator<Item = Element>) -> Element {
        terms.into_iter().fold(Element::ZERO, |sum, term| self.add(sum, term))
    }

    /// Σ aᵢbᵢ, as far as the shorter goes.
    pub fn dot<'a>(
        &self,
        a: impl IntoIterator<Item = &'a Element>,
        b: impl IntoIterator<Item = &'a Element>,
    ) -> Element {
        self.sum(a.into_iter().zip(b).map(|(&a, &b)| self.mul(a, b)))
    }

    /// Adds `factor` times `source` to `target`, as far as the shorter goes.
    pub fn add_multiple(&self, target: &mut [Element], factor: Element, source: &[Element]) {
        if !factor.is_zero() {
            Tally::count_multiplications(target.len().min(source.len()));
            for (sum, &term) in target.iter_mut().zip(source) {
                *sum = self.add(*sum, self.product(factor, term));
            }
        }
    }

    /// a + b, symbol by symbol.
    pub fn add_words(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        a.iter().zip(b).map(|(&a, &b)| self.add(a, b)).collect()
    }

    /// a − b, symbol by symbol.
    pub fn sub_words(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        a.iter().zip(b).map(|(&a, &b)| self.sub(a, b)).collect()
    }

    /// The least n with aⁿ = 1; 0 has none.
    pub fn order(&self, a: Element) -> Option<usize> {
        let units = self.0.size as usize - 1;
        self.log(a).map(|log| units / gcd(units, log.0 as usize))
    }

    /// a + aᵖ + … over all m conjugates, which lies in GF(p).
    pub fn trace(&self, a: Element) -> Element {
        self.sum(iter::successors(Some(a), |&c| Some(self.pow(c, self.0.p.into()))).take(self.0.degree))
    }

    /// The m coordinates of `a` over GF(p), the constant first.
    pub fn coordinates(&self, a: Element) -> Vec<Element> {
        (0..self.0.degree as u32).map(|i| Element(a.0 / self.0.p.pow(i) % self.0.p)).collect()
    }

    /// The element with these coordinates over GF(p), the constant first.
    pub fn from_coordinates(&self, coordinates: &[Element]) -> Element {
        let p = self.0.p;
        Element(coordinates.iter().take(self.0.degree).rev().fold(0, |value, digit| value * p + digit.0 % p))
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Field) -> bool {
        self.size() == other.size()
            && (self.degree() == 1 || self.modulus() == other.modulus())
            && self.alpha() == other.alpha()
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "GF({})", self.size())
    }
}
