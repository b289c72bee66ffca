//! Generalised Reed–Solomon codes (Roth, *Introduction to Coding Theory*, chapter 5).

use std::collections::HashMap;
use std::sync::Arc;

use super::{Checks, CodeError, check_dimensions, check_elements, limits};
use crate::algebra::{Element, Embedding, Field, Matrix, Poly};

/// Where the message polynomial is evaluated for one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// At an element of the field.
    Finite(Element),
    /// At infinity, where the value is the coefficient of the highest power allowed.
    Infinity,
}

impl Point {
    /// The element, unless this is the point at infinity.
    pub fn finite(self) -> Option<Element> {
        match self {
            Point::Finite(x) => Some(x),
            Point::Infinity => None,
        }
    }

    /// The value here of xʲ, among the polynomials with `terms` coefficients.
    pub fn power(self, j: usize, terms: usize, f: &Field) -> Element {
        self.finite().map_or(Element::from(j + 1 == terms), |x| f.pow(x, j as i64))
    }
}

/// The column multipliers of G or of H. Either set determines the other.
#[derive(Clone, Debug)]
pub enum Multipliers {
    /// The uᵢ of the generator matrix.
    Generator(Vec<Element>),
    /// The vᵢ of the parity-check matrix.
    Check(Vec<Element>),
}

/// The words uᵢm(αᵢ), for all m(x) of degree below k.
#[derive(Clone, Debug)]
pub struct Grs {
    field: Field,
    k: usize,
    points: Arc<[Point]>,
    u: Arc<[Element]>,
    v: Arc<[Element]>,
    /// Whether the message is the first k symbols, and not the coefficients of m(x).
    is_systematic: bool,
}

impl Grs {
    /// The code of dimension k on these points.
    pub fn new(f: &Field, k: usize, points: Vec<Point>, multipliers: Multipliers) -> Result<Grs, CodeError> {
        let n = points.len();
        check_dimensions(n, k)?;
        limits::QUADRATIC_LENGTH.check(n)?;
        let mut seen = HashMap::new();
        if let Some((first, second)) = (0..n).find_map(|i| Some((seen.insert(points[i], i)?, i))) {
            return Err(CodeError::RepeatedLocator(first, second));
        }
        let (Multipliers::Generator(given) | Multipliers::Check(given)) = &multipliers;
        if given.len() != n {
            return Err(CodeError::Count { what: "multipliers", expected: n, found: given.len() });
        }
        if given.iter().any(|multiplier| multiplier.is_zero()) {
            return Err(CodeError::ZeroMultiplier);
        }
        check_elements(f, given)?;
        check_elements(f, &Vec::from_iter(points.iter().filter_map(|point| point.finite())))?;
        let others = (0..n).map(|i| f.inv(f.mul(given[i], differences(&points, i, f)))).collect();
        let (u, v) = match multipliers {
            Multipliers::Generator(u) => (u.into(), others),
            Multipliers::Check(v) => (others, v.into()),
        };
        Ok(Grs { field: f.clone(), k, points: points.into(), u, v, is_systematic: false })
    }

    /// The same codewords, with the message as their first k symbols.
    pub fn systematic(self) -> Grs {
        Grs { is_systematic: true, ..self }
    }

    /// Whether the message is the first k symbols of its codeword.
    pub fn is_systematic(&self) -> bool {
        self.is_systematic
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.points.len()
    }

    /// The dimension.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The points αᵢ.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The uᵢ.
    pub fn generator_multipliers(&self) -> &[Element] {
        &self.u
    }

    /// The vᵢ, with uᵢvᵢ∏(αᵢ − αⱼ) = 1.
    pub fn check_multipliers(&self) -> &[Element] {
        &self.v
    }

    /// Symbol i of the codeword of a message polynomial.
    pub fn symbol(&self, message: &Poly, i: usize) -> Element {
        let value = self.points[i].finite().map_or(message.coefficient(self.k - 1), |x| message.at(x, &self.field));
        self.field.mul(self.u[i], value)
    }

    /// The polynomial whose values are a message's codeword.
    pub fn polynomial(&self, message: &[Element]) -> Poly {
        if self.is_systematic { self.interpolated(message) } else { Poly::new(message) }
    }

    pub(super) fn encode(&self, message: &[Element]) -> Vec<Element> {
        let message = self.polynomial(message);
        (0..self.n()).map(|i| self.symbol(&message, i)).collect()
    }

    pub(super) fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        if self.is_systematic { codeword[..self.k].to_vec() } else { self.interpolated(codeword).padded(self.k) }
    }

    /// Newton's interpolation through the first k symbols. One at infinity fixes the last and highest term.
    fn interpolated(&self, symbols: &[Element]) -> Poly {
        let f = &self.field;
        let value = |i: usize| f.div(symbols[i], self.u[i]);
        let (mut message, mut vanishing) = (Poly::zero(), Poly::one());
        for (i, x) in (0..self.k).filter_map(|i| Some((i, self.points[i].finite()?))) {
            let miss = f.sub(value(i), message.at(x, f));
            message = message.plus(&vanishing.scaled(f.div(miss, vanishing.at(x, f)), f), f);
            vanishing = Poly::from_roots([x], f).times(&vanishing, f);
        }
        let highest = (0..self.k).find(|&i| self.points[i] == Point::Infinity).map_or(Element::ZERO, value);
        message.plus(&vanishing.scaled(highest, f), f)
    }

    pub(super) fn generator_matrix(&self) -> Matrix {
        let powers = self.powers(&self.u, self.k);
        if self.is_systematic { powers.reduced(&self.field) } else { powers }
    }

    pub(super) fn parity_check(&self) -> Matrix {
        self.powers(&self.v, self.n() - self.k)
    }

    fn powers(&self, multipliers: &[Element], rows: usize) -> Matrix {
        let f = &self.field;
        Matrix::from_fn(rows, self.n(), |j, i| f.mul(multipliers[i], self.points[i].power(j, rows, f)))
    }

    pub(super) fn dual(&self) -> Grs {
        Grs { k: self.n() - self.k, u: self.v.clone(), v: self.u.clone(), is_systematic: false, ..self.clone() }
    }

    pub(super) fn checks(&self) -> Option<Checks> {
        let locators = self.points.iter().map(|point| point.finite()).collect::<Option<_>>()?;
        Some(Checks::new(Embedding::identity(&self.field), locators, self.v.to_vec(), self.n() - self.k))
    }
}

/// ∏(αᵢ − αⱼ) over the other finite points, and −1 at infinity.
fn differences(points: &[Point], i: usize, f: &Field) -> Element {
    let Some(x) = points[i].finite() else { return f.integer(-1) };
    let others = points.iter().filter_map(|point| point.finite()).filter(|&other| other != x);
    others.fold(Element::ONE, |product, other| f.mul(product, f.sub(x, other)))
}
