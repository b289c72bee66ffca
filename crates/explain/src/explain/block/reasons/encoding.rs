//! Why an encoder's output is a codeword, and why codewords lie far apart.

use super::{distance, weight};
use crate::algebra::{Element, Poly};
use crate::codes::{Cyclic, Encoding, Grs};
use crate::model::Block;
use crate::scene::{Expr, Op, Value};
use crate::text::{counted, power};
use crate::timeline::{Argument, comes_to, equal};

/// Beyond this length a product over the points would keep the reader waiting.
const LONGEST_EVALUATED: usize = 1024;

/// The argument that suits the way in which a code encodes.
pub fn of((block, message): &(Block, Vec<Element>)) -> Argument {
    match (block.code.as_cyclic(), block.code.as_grs()) {
        (Some(code), _) if code.encoding() != Encoding::Evaluation => multiples(block, code, message),
        (_, Ok(code)) if code.n() <= LONGEST_EVALUATED => few_roots(block, &code, message),
        _ => linear(block, message),
    }
}

fn multiples(block: &Block, code: &Cyclic, message: &[Element]) -> Argument {
    let (f, checks, zero) = (code.field(), code.n() - code.k(), block.plain().of(Element::ZERO));
    let codeword = Poly::new(block.code.encode(message));
    let [m, g, c] = [("m", &Poly::new(message)), ("g", code.generator()), ("c", &codeword)]
        .map(|(symbol, poly)| block.poly_called(symbol, poly));
    let argument = Argument::new("Why this is a codeword, and gives the message back");
    let argument = if code.encoding() == Encoding::Multiply {
        let why = "This is ordinary polynomial multiplication. Each coefficient is the sum of the products of terms \
            whose exponents add up to its power.";
        argument.line("The codeword is the message times $g$", [equal(c.clone(), m.clone() * g.clone())], why).line(
            "Dividing by $g$ gives the message back",
            [equal(m, Op::Div.of([c.clone(), g.clone()]))],
            "So different messages have different codewords.",
        )
    } else {
        let shifted = block.poly_called(power('x', checks), &Poly::x_to(checks)) * m;
        let rest = block.poly_called("s", &Poly::new(message).shifted(checks).rem(code.generator(), f));
        argument
            .line(
                text!("Shifting the message up {} and dividing gives a remainder $s$", counted(checks, "place")),
                [equal(rest.clone(), shifted.clone() % g.clone())],
                "The remainder has a lower degree than $g$, so it fits in the places that the shift left empty.",
            )
            .line(
                "Subtracting $s$ fills in the check symbols and leaves the message alone",
                [equal(c.clone(), shifted - rest)],
                "So the message can be read straight from the codeword's highest places.",
            )
    };
    let checked = (code.period() <= LONGEST_EVALUATED).then(|| {
        let cycle = block.poly_called(math!("{} - 1", power('x', code.period())), &Poly::cycle(code.period(), f));
        comes_to(c.clone() * block.poly_called("h", &code.check_polynomial()) % cycle, zero.clone())
    });
    argument.line(
        "It is a multiple of $g$, which is what makes it a codeword",
        [comes_to(c % g, zero)].into_iter().chain(checked),
        "So multiplying the codeword by $h = (x^n - 1)/g$ cyclically gives 0. This determines each symbol from the $k$ \
         symbols above it, which is how the register of $h$ finds the same check symbols.",
    )
}

pub fn few_roots(block: &Block, code: &Grs, message: &[Element]) -> Argument {
    let (a, n, k) = (&block.large, code.n(), code.k());
    let roots: Vec<Element> = code.points().iter().filter_map(|point| point.finite()).take(k - 1).collect();
    let own = code.polynomial(message);
    let other = own.minus(&Poly::from_roots(roots.iter().copied(), &a.field), &a.field);
    let word =
        |symbol, poly: &Poly| block.word_called(symbol, &(0..n).map(|i| code.symbol(poly, i)).collect::<Vec<_>>());
    let (c, rival) = (word("c", &own), word("c′", &other));
    let difference = a.of_poly(&own).called("f") - a.of_poly(&other).called("f′");
    let gap = a.of_poly(&own.minus(&other, &a.field)).called("f - f′");
    Argument::new("Why two codewords differ in so many places")
        .line(
            "Two messages differ by a polynomial of degree below $k$",
            [comes_to(Op::Degree.of([difference]), k - 1)],
            "Here $f$ is the polynomial of one message. We chose a second polynomial $f′$ that agrees with it at as \
             many points as possible.",
        )
        .line(
            "Their codewords agree only at its roots, which number at most $k - 1$",
            roots.iter().take(3).map(|&root| comes_to(gap.clone().at(a.of(root)), a.of(Element::ZERO))),
            "Each root gives a linear factor, so a non-zero polynomial has no more roots than its degree.",
        )
        .line(
            "So they differ in at least $n - k + 1$ places",
            [equal(distance(&c, &rival), Value::from(n).called("n") - Value::from(k).called("k") + 1)],
            "For the same reason, any $k$ correct symbols determine the polynomial, and therefore the message.",
        )
}

pub fn linear(block: &Block, message: &[Element]) -> Argument {
    let f = block.code.field();
    let unit: Vec<Element> = (0..message.len()).map(|i| Element::from(i == 0)).collect();
    let [c, other, row] = [("c", message), ("c′", &f.add_words(message, &unit)), ("G₁", &unit)]
        .map(|(symbol, message)| block.word_called(symbol, &block.code.encode(message)));
    let passes = |word: &Expr| block.checks_leaf().map(|h| comes_to(h * word.clone(), block.plain().of(Element::ZERO)));
    Argument::new("Why encoding spreads a change over many places")
        .line(
            "Adding 1 to a message symbol adds its row of $G$ to the codeword",
            [equal(other.clone(), c.clone() + row.clone())],
            "The codeword is the sum of the rows, each times its message symbol. So the encoder is linear: adding two \
             messages adds their codewords.",
        )
        .line(
            "So the distance between two codewords is the weight of a third",
            [equal(distance(&other, &c), weight(row.clone()))],
            "In a good code every non-zero codeword has a high weight, so no two codewords are close together.",
        )
        .line(
            "Each row passes the checks, and so does every sum of rows",
            [&row, &c].into_iter().filter_map(passes),
            "So a word that fails a check has certainly been changed.",
        )
}
