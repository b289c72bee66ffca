//! Polynomials in x and y.

use super::{Element, Field, Poly, Tally};

/// Q₀(x) + Q₁(x)y + Q₂(x)y² + …, in which the last may be 0.
#[derive(Clone, Debug, Default)]
pub struct Bivariate(pub Vec<Poly>);

/// The values at a point of the Hasse derivative of this order of 1, x, x², …: C(i, order)·point^(i − order).
fn derived_powers(order: usize, point: Element, length: usize, f: &Field) -> Vec<Element> {
    let mut row: Vec<Element> = f.powers(point).take(length).collect();
    for _ in 0..order {
        // Pascal's rule.
        let mut next = Element::ZERO;
        for entry in &mut row {
            (*entry, next) = (next, f.add(f.product(next, point), *entry));
        }
    }
    row
}

/// A Hasse derivative at a point, as the linear map that takes Q to the coefficient of xᵃyᵇ in Q(x + x₀, y + y₀).
pub struct HasseDerivative([Vec<Element>; 2]);

impl HasseDerivative {
    /// `sizes` bounds the number of powers of x and of y in the polynomials that it is applied to.
    pub fn new(orders: [usize; 2], point: [Element; 2], sizes: [usize; 2], f: &Field) -> HasseDerivative {
        HasseDerivative([0, 1].map(|axis| derived_powers(orders[axis], point[axis], sizes[axis], f)))
    }

    pub fn of(&self, q: &Bivariate, f: &Field) -> Element {
        let [along_x, along_y] = &self.0;
        let parts = q.0.iter().zip(along_y).filter(|(_, weight)| !weight.is_zero());
        f.sum(parts.map(|(part, &weight)| {
            // This is half of a list decoder's work, so the products are counted all at once.
            Tally::count_multiplications(part.len());
            let terms = part.coefficients().iter().zip(along_x);
            f.mul(weight, terms.fold(Element::ZERO, |sum, (&c, &power)| f.add(sum, f.product(c, power))))
        }))
    }
}

impl Bivariate {
    /// y to a power.
    pub fn y_to(power: usize) -> Bivariate {
        Bivariate((0..=power).map(|j| if j == power { Poly::one() } else { Poly::zero() }).collect())
    }

    /// The number of coefficients that are stored along x and along y.
    pub fn sizes(&self) -> [usize; 2] {
        [self.0.iter().map(Poly::len).max().unwrap_or(0), self.0.len()]
    }

    /// The powers of x and of y in each term, with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = ([usize; 2], Element)> {
        self.0.iter().enumerate().flat_map(|(j, part)| part.terms().map(move |(i, c)| ([i, j], c)))
    }

    /// This plus a multiple of another.
    pub fn plus_multiple(&self, factor: Element, other: &Bivariate, f: &Field) -> Bivariate {
        let part = |j: usize| {
            let [own, added] = [self, other].map(|q| q.0.get(j).map_or(&[][..], Poly::coefficients));
            let mut sum = own.to_vec();
            sum.resize(own.len().max(added.len()), Element::ZERO);
            f.add_multiple(&mut sum, factor, added);
            Poly::new(sum)
        };
        Bivariate((0..self.0.len().max(other.0.len())).map(part).collect())
    }

    /// The product with a polynomial in x.
    pub fn times(&self, factor: &Poly, f: &Field) -> Bivariate {
        Bivariate(self.0.iter().map(|part| factor.times(part, f)).collect())
    }

    /// The Hasse derivative of these orders in x and in y.
    pub fn derivative(&self, [a, b]: [usize; 2], f: &Field) -> Bivariate {
        let [of_x, of_y] = HasseDerivative::new([a, b], [Element::ONE; 2], self.sizes(), f).0;
        let part = |j: usize| {
            let terms = self.0[j].coefficients().iter().zip(&of_x).skip(a);
            terms.map(|(&c, &binomial)| f.product(f.product(c, binomial), of_y[j])).collect()
        };
        Bivariate((b..self.0.len()).map(part).collect())
    }

    /// Q(0, y).
    pub fn at_x_zero(&self) -> Poly {
        self.0.iter().map(|part| part.coefficient(0)).collect()
    }

    /// Q(x, xy + c).
    pub fn substituted(&self, c: Element, f: &Field) -> Bivariate {
        let width = self.sizes()[0];
        let mut parts: Vec<Vec<Element>> = self.0.iter().map(|part| part.padded(width)).collect();
        // Taylor's shift by repeated synthetic division.
        for done in 0..parts.len() {
            for j in (done + 1..parts.len()).rev() {
                let (lower, upper) = parts.split_at_mut(j);
                f.add_multiple(&mut lower[j - 1], c, &upper[0]);
            }
        }
        Bivariate(parts.iter().enumerate().map(|(j, part)| Poly::new(part).shifted(j)).collect())
    }

    /// The quotient by the highest power of x that divides it.
    pub fn without_x(&self) -> Bivariate {
        let power = self.0.iter().filter_map(|part| Some(part.terms().next()?.0)).min().unwrap_or(0);
        Bivariate(self.0.iter().map(|part| part.coefficients().iter().skip(power).copied().collect()).collect())
    }
}
