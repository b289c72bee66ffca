//! Why the calculations with fields and polynomials work (Lidl and Niederreiter, *Finite Fields*, chapters 1, 2, 4
//! and 8).

use itertools::Itertools;

use crate::algebra::{Element, Matrix, Poly};
use crate::engine::factor::{fixed_point_system, frobenius_rows};
use crate::engine::{Euclid, Massey, finished};
use crate::notation::Alphabet;
use crate::scene::{Expr, Op, Value};
use crate::text::{counted, power};
use crate::timeline::{Argument, both, comes_to, equal};

pub fn modulus(a: &Alphabet) -> Argument {
    let (f, prime) = (&a.field, Alphabet::new(&a.field.prime_field()));
    let leaf = |element: Element| match f.degree() {
        1 => Expr::from(element.value() as usize),
        _ => prime.of_poly(&Poly::new(f.coordinates(element))).into(),
    };
    let (modulus, one) = match f.degree() {
        1 => (Value::from(f.size() as usize).called("p"), Value::from(1)),
        _ => (prime.of_poly(f.modulus()).called("f"), prime.of(Element::ONE)),
    };
    let sample = f.inv(f.alpha());
    Argument::new("Why the remainders form a field")
        .line(
            "The modulus shares no factor with any non-zero remainder",
            [comes_to(Op::Gcd.of([modulus.clone(), leaf(sample)]), one.clone())],
            "The modulus has no proper factors at all. To check this, we need only look for the smaller of two \
             factors: up to half the degree for a polynomial, or up to the square root for a number.",
        )
        .line(
            "So a non-zero remainder has distinct multiples, and one of them is 1",
            [comes_to(leaf(sample) * leaf(f.alpha()) % modulus, one)],
            "If two products were equal, the modulus would divide the difference of two distinct remainders, which is \
             impossible. So every non-zero remainder has an inverse, and the remainders form a field.",
        )
}

pub fn powers(a: &Alphabet) -> Argument {
    let units = a.field.size() as usize - 1;
    let nth = |i: usize| a.of(a.field.pow(a.field.alpha(), i as i64)).called(math!("{}^{i}", a.letter));
    let (i, j) = (units / 2 + 1, units - 1);
    let primes = (2..=units).filter(|&p| units.is_multiple_of(p) && (2..p).all(|other| p % other != 0));
    let is_short =
        |prime: usize| equal(nth(units / prime), a.of(a.field.alpha()).called(a.letter).pow((units / prime) as i64));
    Argument::new("Why one table of powers does all multiplication")
        .line(
            text!("The powers come back to 1 after {}", counted(units, "step")),
            [comes_to(nth(units - 1) * nth(1), a.of(Element::ONE))],
            "Multiplying every non-zero element by one of them only reorders them, so their product is unchanged. But \
             the product has gained one copy of the multiplier for each element, so that power must be 1.",
        )
        .line(
            text!("For ${}$ they do not come back sooner", a.letter),
            primes.take(3).map(|prime| is_short(prime).note("not 1")),
            "The length of a shorter cycle would divide that number, and so would divide one of these exponents. So \
             the powers are all different, and they include every non-zero element.",
        )
        .line(
            text!("So we multiply by adding exponents, modulo {units}"),
            [equal(nth((i + j) % units), nth(i) * nth(j))],
            "Elements are easy to add as polynomials, and easy to multiply as powers. The table converts between the \
             two forms.",
        )
}

pub fn gcd((a, first, second): &(Alphabet, Poly, Poly)) -> Argument {
    let f = &a.field;
    let done = finished(Euclid::new(f, first.clone(), second.clone(), 0));
    let (quotient, rest) = if second.is_zero() { (Poly::zero(), first.clone()) } else { first.div_rem(second, f) };
    let [top, next, rest, last] = [("ρ_(-1)", first), ("ρ₀", second), ("ρ₁", &rest), ("last", &done.remainders()[0])]
        .map(|(symbol, poly)| a.of_poly(poly).called(symbol));
    let common = |one: &Expr, other: &Expr| Op::Gcd.of([one.clone(), other.clone()]);
    Argument::new("Why the last remainder is the gcd")
        .line(
            "Each remainder is the dividend minus a multiple of the divisor",
            [equal(rest.clone(), top.clone() - a.of_poly(&quotient).called("Q₁") * next.clone())],
            "So whatever divides two neighbouring rows divides the row after them, and the row before.",
        )
        .line(
            "So every pair of neighbouring rows has the same gcd",
            both(common(&top, &next), common(&next, &rest)),
            "But the degrees fall from row to row, so the remainder must come to 0.",
        )
        .line(
            "The last pair is a remainder and 0, whose gcd is that remainder",
            [equal(common(&top, &next), Op::Monic.of([last]))],
            "Every polynomial divides 0. A gcd is unique only up to a constant factor, so we choose the one with \
             leading coefficient 1.",
        )
}

pub fn shortest_register((a, sequence): &(Alphabet, Vec<Element>)) -> Argument {
    let mut massey = Massey::new(&a.field, sequence);
    let lengths = [0].into_iter().chain(massey.by_ref().map(|row| row.length)).collect_vec();
    let length = massey.length();
    let miss = |j: usize| {
        let term = |(i, c): (usize, Element)| {
            let term = a.of(sequence[j - i]).called(math!("s_{}", j - i));
            if i == 0 { term } else { a.of(c).called(math!("c_{i}")) * term }
        };
        comes_to(Op::Sum.of(massey.connection().terms().map(term)), a.of(Element::ZERO))
    };
    let nth = |j: usize| Value::from(lengths[j]).called(math!("L_{j}"));
    let growths = (1..lengths.len()).rev().filter(|&j| lengths[j] > lengths[j - 1]);
    Argument::new("Why no shorter register would do")
        .line(
            "The final register generates each term from those before it",
            (length..sequence.len()).rev().take(3).map(miss),
            "Each correction cancels one discrepancy, and keeps the earlier terms correct. The first $L$ terms are \
             loaded at the start, so they need not be predicted.",
        )
        .line(
            "When a register of length $L$ failed at term $j$, it grew only to $j - L$",
            growths.take(3).map(|j| equal(nth(j), Expr::from(j) - nth(j - 1))),
            "If two registers agree on as many terms as the sum of their lengths, they agree on the next term too. So \
             any shorter register that generated the earlier terms would have failed at the same term.",
        )
}

pub fn square_free((a, poly): &(Alphabet, Poly)) -> Argument {
    let f = &a.field;
    let repeated = poly.gcd(&poly.derivative(f), f);
    let [whole, common, rest] = [("f", poly), ("gcd", &repeated), ("p", &poly.div_rem(&repeated, f).0)]
        .map(|(symbol, poly)| a.of_poly(poly).called(symbol));
    let derivative = |of: &Expr| Op::Derivative.of([of.clone()]);
    let by_parts = derivative(&common) * rest.clone() + common.clone() * derivative(&rest);
    Argument::new("Why the derivative finds repeated factors")
        .line(
            "The product rule holds over any field",
            [equal(derivative(&whole), by_parts)],
            "So the derivative of $u²v$ is $2uu′v + u²v′$, which still has the factor $u$.",
        )
        .line(
            "So a factor is in the gcd exactly when it is repeated",
            [equal(common.clone(), Op::Gcd.of([whole.clone(), derivative(&whole)]))],
            "An irreducible factor that occurs only once divides just one of the two terms in the product rule, so it \
             does not divide their sum.",
        )
        .line(
            "Dividing by the gcd leaves no repeated factors",
            [comes_to(Op::Gcd.of([rest.clone(), derivative(&rest)]), a.of(Element::ONE))],
            "The gcd contains either all the copies of each factor, or all but one. We then factor the gcd in the same \
             way.",
        )
}

/// `poly` is square-free.
pub fn berlekamp((a, poly): &(Alphabet, Poly)) -> Argument {
    /// Beyond this size of field, a product over its elements is too long to be worth working out.
    const LARGEST_FIELD: u32 = 256;
    let (f, q) = (&a.field, a.field.size());
    let rows = frobenius_rows(f, poly).collect_vec();
    let matrix = Matrix::from_rows(poly.len() - 1, rows.iter().map(Poly::coefficients));
    let kernel = fixed_point_system(f, &matrix).reduced(f).kernel(f);
    let fixed = kernel.rows().map(Poly::new).max_by_key(Poly::len).unwrap_or_else(Poly::one);
    let (p, h) = (a.of_poly(poly).called("p"), a.of_poly(&fixed).called("h"));
    let raised = a.of_poly(&fixed.pow_mod(q.into(), poly, f)).called(math!("{} mod p", power('h', q)));
    let by_matrix = a.of_word(fixed.padded(poly.len() - 1)).called("h") * a.of_matrix(&matrix).called("Q");
    let shares = |s: &Element| poly.gcd(&fixed.minus(&Poly::new([*s]), f), f).len() > 1;
    let gcds = || f.elements().filter(shares).map(|s| Op::Gcd.of([p.clone(), h.clone() - a.of(s)]));
    Argument::new("Why the kernel splits the polynomial")
        .line(
            text!("Raising to the power {q} is linear, with the matrix $Q$"),
            [equal(raised.clone(), by_matrix)],
            "In this field, that power of a sum is the sum of the powers, and constants are unchanged. So we only need \
             to know the result for each $x^i$.",
        )
        .line(
            "That power leaves each $h$ in the kernel of $Q - I$ unchanged, modulo $p$",
            [equal(h.clone() % p.clone(), raised)],
            "Modulo an irreducible factor we are in a field, where only constants are unchanged by that power. Each \
             factor can have its own constant, so the kernel has one dimension for each factor.",
        )
        .line(
            "So each factor divides just one of the $h - s$",
            (q <= LARGEST_FIELD).then(|| equal(Op::Monic.of([p.clone()]), Op::Product.of(gcds()))),
            "The gcds group the factors by their constants $s$. For any two factors, some solution $h$ puts them in \
             different groups.",
        )
}
