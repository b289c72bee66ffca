//! Arithmetic modulo a polynomial over GF(p). It uses no tables, because it is what builds a field's tables.

use std::iter;

use super::{Field, Poly};

/// The residues modulo a monic polynomial, each held as the integer whose base-p digits are its coefficients.
pub(super) struct Residues {
    p: u32,
    modulus: Vec<u32>,
}

impl Residues {
    pub fn new(p: u32, modulus: &Poly) -> Residues {
        Residues { p, modulus: modulus.coefficients().iter().map(|c| c.value()).collect() }
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn size(&self) -> u32 {
        self.p.pow(self.degree() as u32)
    }

    /// The residue of x itself, which is a constant when the modulus is linear.
    pub fn x(&self) -> u32 {
        if self.degree() == 1 { (self.p - self.modulus[0]) % self.p } else { self.p }
    }

    pub fn mul(&self, a: u32, b: u32) -> u32 {
        const MOST_DIGITS: usize = 32;
        let (p, m) = (u64::from(self.p), self.degree());
        if m == 1 {
            return (u64::from(a) * u64::from(b) % p) as u32;
        }
        if p == 2 {
            return self.mul_binary(a, b);
        }
        let mut product = [0u64; MOST_DIGITS];
        for (i, a) in digits(a, self.p).enumerate() {
            for (j, b) in digits(b, self.p).enumerate() {
                product[i + j] += u64::from(a * b);
            }
        }
        for top in (m..2 * m - 1).rev() {
            let excess = (p - product[top] % p) % p;
            for (low, &coefficient) in product[top - m..top].iter_mut().zip(&self.modulus) {
                *low += excess * u64::from(coefficient);
            }
        }
        product[..m].iter().rev().fold(0, |value, digit| value * p + digit % p) as u32
    }

    fn mul_binary(&self, mut a: u32, b: u32) -> u32 {
        let mut product = 0;
        for bit in digits(b, 2) {
            product ^= a * bit;
            a <<= 1;
            if a >> self.degree() == 1 {
                a ^= self.modulus.iter().rev().fold(0, |value, bit| value << 1 | bit);
            }
        }
        product
    }

    fn pow(&self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// Whether the powers of `a` reach every residue but 0, which also proves the modulus irreducible.
    pub fn is_primitive(&self, a: u32) -> bool {
        let units = self.size() - 1;
        a != 0 && self.pow(a, units) == 1 && prime_factors(units).into_iter().all(|r| self.pow(a, units / r) != 1)
    }
}

/// The digits of `value`, lowest first, up to the last that is not zero.
pub fn digits(value: u32, base: u32) -> impl Iterator<Item = u32> {
    iter::successors(Some(value), move |rest| Some(rest / base))
        .take_while(|&rest| rest > 0)
        .map(move |rest| rest % base)
}

/// The distinct primes that divide `n`, ascending.
pub(crate) fn prime_factors(mut n: u32) -> Vec<u32> {
    let mut primes = Vec::new();
    let mut candidate = 2;
    while n > 1 {
        if u64::from(candidate).pow(2) > u64::from(n) {
            candidate = n;
        }
        if n.is_multiple_of(candidate) {
            primes.push(candidate);
            while n.is_multiple_of(candidate) {
                n /= candidate;
            }
        }
        candidate += 1;
    }
    primes
}

pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The monic polynomials of one degree over a small field, in the order of their integers.
pub fn monic_polynomials(degree: usize, f: &Field) -> impl Iterator<Item = Poly> + Clone + use<> {
    let first = f.size().pow(degree as u32);
    let f = f.clone();
    (first..2 * first).map(move |integer| Poly::from_integer(integer.into(), &f))
}

/// The monic irreducible factors of a short polynomial, by trial division.
pub fn factors_by_trial(poly: &Poly, f: &Field) -> Vec<Poly> {
    let mut rest = poly.monic(f);
    let mut factors = Vec::new();
    let mut degree = 1;
    while 2 * degree < rest.len() {
        for divisor in monic_polynomials(degree, f) {
            while rest.rem(&divisor, f).is_zero() {
                rest = rest.div_rem(&divisor, f).0;
                factors.push(divisor.clone());
            }
        }
        degree += 1;
    }
    if rest.len() > 1 {
        factors.push(rest);
    }
    factors
}

/// The least primitive polynomial as an integer, except where the usual tables list another.
pub(super) fn default_modulus(prime_field: &Field, degree: usize) -> Poly {
    let customary = match (prime_field.size(), degree) {
        (2, 7) => Some(0x89),
        (2, 14) => Some(0x4443),
        (2, 16) => Some(0x1100B),
        _ => None,
    };
    customary
        .map(|integer| Poly::from_integer(integer, prime_field))
        .or_else(|| primitive_polynomials(prime_field, degree).next())
        .expect("every finite field has a primitive polynomial")
}

/// The moduli of one degree in which x is primitive, in the order of their integers.
pub fn primitive_polynomials(prime_field: &Field, degree: usize) -> impl Iterator<Item = Poly> + use<> {
    let p = prime_field.size();
    monic_polynomials(degree, prime_field).filter(move |candidate| {
        let residues = Residues::new(p, candidate);
        residues.is_primitive(residues.x())
    })
}
