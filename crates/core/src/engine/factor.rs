//! Berlekamp's factoring algorithm (Berlekamp 1967, "Factoring polynomials over finite fields"; Knuth,
//! *The Art of Computer Programming*, volume 2, section 4.6.2).

use std::iter;
use std::sync::Arc;

use crate::algebra::{Element, Field, Matrix, Poly};

/// Peels square-free parts off a monic polynomial, until their powers multiply to it.
#[derive(Clone, Debug)]
pub struct SquareFree {
    f: Field,
    pub rest: Poly,
    /// The power to which `rest` divides the whole.
    pub power: usize,
    /// Each part with its power. Two parts may share factors.
    pub parts: Vec<(Poly, usize)>,
}

#[derive(Clone, Debug)]
pub enum SquareFreeStep {
    /// The rest, divided by its gcd with its derivative, is a square-free part; the gcd remains.
    Part { gcd: Poly, part: Poly },
    /// The derivative is 0, so the rest is a p-th power, and its root remains.
    Root,
}

impl SquareFree {
    pub fn new(f: &Field, poly: &Poly) -> SquareFree {
        SquareFree { f: f.clone(), rest: poly.monic(f), power: 1, parts: Vec::new() }
    }
}

impl Iterator for SquareFree {
    type Item = SquareFreeStep;
    fn next(&mut self) -> Option<SquareFreeStep> {
        let (f, p) = (&self.f, self.f.characteristic());
        if self.rest.degree()? == 0 {
            return None;
        }
        let derivative = self.rest.derivative(f);
        if derivative.is_zero() {
            self.rest =
                self.rest.coefficients().iter().step_by(p as usize).map(|&c| f.pow(c, (f.size() / p).into())).collect();
            self.power *= p as usize;
            return Some(SquareFreeStep::Root);
        }
        let gcd = self.rest.gcd(&derivative, f);
        let part = self.rest.div_rem(&gcd, f).0;
        self.parts.push((part.clone(), self.power));
        self.rest = gcd.clone();
        Some(SquareFreeStep::Part { gcd, part })
    }
}

/// The rows of Berlekamp's matrix: x^(iq) mod f, for i below the degree.
pub fn frobenius_rows(f: &Field, poly: &Poly) -> impl Iterator<Item = Poly> + Clone + use<> {
    let (f, modulus) = (f.clone(), poly.clone());
    let step = Poly::x().pow_mod(f.size().into(), &modulus, &f);
    iter::successors(Some(Poly::one()), move |row| Some(step.times(row, &f).rem(&modulus, &f))).take(poly.len() - 1)
}

/// The transpose of Q − I, whose kernel is the h(x) with h^q = h modulo f.
pub fn fixed_point_system(f: &Field, q: &Matrix) -> Matrix {
    Matrix::from_fn(q.width(), q.height(), |i, j| f.sub(q[(j, i)], (i == j).into()))
}

/// Splits a square-free polynomial by gcd(factor, h − s), until there is a factor for each h in the kernel's basis.
#[derive(Clone, Debug)]
pub struct Splitting {
    f: Field,
    basis: Arc<[Poly]>,
    pub factors: Vec<Poly>,
    /// The next h, factor and s to try. The first h is 1, which splits nothing.
    next: (usize, usize, u32),
}

#[derive(Clone, Debug)]
pub struct Split {
    /// The index of h in the basis.
    pub h: usize,
    pub s: Element,
    pub whole: Poly,
    pub gcd: Poly,
    pub cofactor: Poly,
}

impl Splitting {
    pub fn new(f: &Field, poly: &Poly, basis: Arc<[Poly]>) -> Splitting {
        Splitting { f: f.clone(), basis, factors: vec![poly.clone()], next: (1, 0, 0) }
    }
}

impl Iterator for Splitting {
    type Item = Split;
    fn next(&mut self) -> Option<Split> {
        let f = &self.f;
        while self.factors.len() < self.basis.len() {
            let (h, index, first) = self.next;
            let Some(whole) = self.factors.get(index).cloned() else {
                self.next = (h + 1, 0, 0);
                continue;
            };
            // Where h is constant modulo the factor, no s can split it.
            let residue = self.basis.get(h)?.rem(&whole, f);
            let constants = if residue.len() > 1 { first..f.size() } else { 0..0 };
            let mut gcds = constants.map(Element).map(|s| (s, whole.gcd(&residue.minus(&Poly::new([s]), f), f)));
            let Some((s, gcd)) = gcds.find(|(_, gcd)| gcd.len() > 1) else {
                self.next = (h, index + 1, 0);
                continue;
            };
            let cofactor = whole.div_rem(&gcd, f).0;
            self.factors.splice(index..=index, [gcd.clone(), cofactor.clone()]);
            self.next = (h, index + 1, s.value() + 1);
            return Some(Split { h, s, whole, gcd, cofactor });
        }
        None
    }
}

/// The monic irreducible factors, repeated, by degree and then as integers.
pub fn factors(f: &Field, poly: &Poly) -> Vec<Poly> {
    let mut all = Vec::new();
    for (part, power) in super::finished(SquareFree::new(f, poly)).parts {
        let q = Matrix::from_rows(part.len() - 1, frobenius_rows(f, &part).map(|row| row.padded(part.len())));
        let basis = fixed_point_system(f, &q).kernel(f).rows().map(Poly::new).collect();
        all.extend(
            super::finished(Splitting::new(f, &part, basis)).factors.into_iter().flat_map(|factor| vec![factor; power]),
        );
    }
    all.sort_by(Poly::cmp_as_integers);
    all
}
