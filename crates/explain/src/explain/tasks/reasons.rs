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
            "The modulus has no factor in common with any remainder but 0",
            [comes_to(Op::Gcd.of([modulus.clone(), leaf(sample)]), one.clone())],
            "It has no smaller factor at all. Of two factors one is the smaller, so it is enough to try up to half its \
             degree, or for a number up to its square root.",
        )
        .line(
            "So multiplying by one only reorders the remainders, and 1 comes up",
            [comes_to(leaf(sample) * leaf(f.alpha()) % modulus, one)],
            "If two products were equal, the modulus would divide the difference of the other factors. So each remainder \
             but 0 has an inverse, which is all that a field needs beyond sums and products.",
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
            "Multiplying all the elements but 0 by one of them only reorders them. So their product is unchanged, and that \
             power of the multiplier is 1.",
        )
        .line(
            text!("For ${}$ they do not come back sooner", a.letter),
            primes.take(3).map(|prime| is_short(prime).note("not 1")),
            "A shorter cycle would divide that number, and so divide one of these exponents. So the powers are all \
             different, and every element but 0 is among them.",
        )
        .line(
            text!("So to multiply is to add exponents, modulo {units}"),
            [equal(nth((i + j) % units), nth(i) * nth(j))],
            "Sums are easy as polynomials, and products as powers. The table leads from either form to the other.",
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
            "Each remainder is one polynomial less a multiple of the next",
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
            "Everything divides 0. A gcd is fixed only up to a constant, so the monic one is taken.",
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
            "The last register yields each term from those before it",
            (length..sequence.len()).rev().take(3).map(miss),
            "Each correction cancels one miss and spoils no earlier term. The first $L$ terms are loaded, and need not fit.",
        )
        .line(
            "It grew only to $j - L$, when one of length $L$ missed term $j$",
            growths.take(3).map(|j| equal(nth(j), Expr::from(j) - nth(j - 1))),
            "Two registers that agree on as many terms as their lengths together agree on the next too. So any shorter \
             one that fitted the earlier terms would have missed as well.",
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
            "A single irreducible factor divides only one of the two terms of the product rule, and so not their sum.",
        )
        .line(
            "What is left has no factor twice",
            [comes_to(Op::Gcd.of([rest.clone(), derivative(&rest)]), a.of(Element::ONE))],
            "The gcd has all the copies of each factor, or all but one. It is dealt with in the same way.",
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
            "That power respects sums and leaves constants alone, so it only has to be known for each $x^i$.",
        )
        .line(
            "An $h$ in the kernel of $Q - I$ is its own power, modulo $p$",
            [equal(h.clone() % p.clone(), raised)],
            "Modulo an irreducible factor, which gives a field, only the constants are that. Each factor may have its own \
             constant, so the kernel has a dimension for each.",
        )
        .line(
            "So each factor divides just one of the $h - s$",
            (q <= LARGEST_FIELD).then(|| equal(Op::Monic.of([p.clone()]), Op::Product.of(gcds()))),
            "The gcds sort the factors by their constants $s$. Any two factors are parted by some solution $h$.",
        )
}
