//! Why a block code's figures follow from its matrices and its zeros (Roth, *Introduction to Coding Theory*,
//! chapters 2, 4, 5 and 8).

use itertools::Itertools;
use num_bigint::BigInt;

use crate::algebra::{self, Element, Matrix, Poly};
use crate::codes::{Cyclic, Grs, Zeros};
use crate::explain::block::reasons::{distance, weight};
use crate::model::Block;
use crate::scene::{Expr, Name, Op, Table, Value};
use crate::text::{counted, power};
use crate::timeline::{Argument, Recorder, Stage, both, comes_to, equal};

pub fn declare(out: &mut Recorder, block: &Block) {
    for stage in [Stage::Derive, Stage::Start, Stage::Matrices, Stage::StandardForm, Stage::Codebook] {
        out.reason(stage, block, subspace);
    }
    for stage in [Stage::Weights, Stage::Distance, Stage::Summary] {
        out.reason(stage, block, least_weight);
    }
    out.reason(Stage::Bursts, block, bursts);
}

/// The codeword of the message that is 1 at an index, if it has that index, and 0 elsewhere.
fn row(block: &Block, index: usize) -> Expr {
    let unit = (0..block.code.k()).map(|i| Element::from(i == index)).collect_vec();
    let symbol = if index < unit.len() { math!("G_{}", index + 1) } else { "0".into() };
    block.word_called(symbol, &block.code.encode(&unit))
}

fn size(block: &Block) -> [Expr; 2] {
    [("n", block.code.n()), ("k", block.code.k())].map(|(symbol, count)| Value::from(count).called(symbol))
}

fn subspace(block: &Block) -> Argument {
    let (n, k, q) = (block.code.n(), block.code.k(), block.code.field().size() as usize);
    let passes = |word: Expr| block.checks_leaf().map(|h| comes_to(h * word, block.plain().of(Element::ZERO)));
    let words = |places: usize| Value::from(q).called("q").pow(places as i64);
    let (first, second) = (row(block, 0), row(block, 1));
    Argument::new("Why $G$ and $H$ describe the same code")
        .line(
            "Each row of $G$ passes every check of $H$",
            [first.clone(), second.clone()].into_iter().take(k).filter_map(passes),
            "That is how $H$ is chosen: its rows are orthogonal to those of $G$.",
        )
        .line(
            "So does every linear combination of the rows",
            passes(first + second),
            "This is because each check is linear. A row operation replaces a row by such a combination, and can be \
             undone, so it does not change the code.",
        )
        .line(
            "Counting shows that no other word passes all the checks",
            [comes_to(words(n) / words(n - k), BigInt::from(q).pow(k as u32))],
            "Each of the $n - k$ independent checks is passed by one word in $q$. That leaves $q^k$ words, which is \
             exactly the number of messages.",
        )
}

fn least_weight(block: &Block) -> Argument {
    let (light, [n, k]) = (block.light_codeword(), size(block));
    let (w, c) = (block.word_called("w", &light), row(block, 0));
    let (d, singleton) = (block.known_distance(), block.code.n() - block.code.k() + 1);
    Argument::new("Why the weights say what a code corrects")
        .line(
            "The distance between two codewords is the weight of a third",
            [equal(distance(&(c.clone() + w.clone()), &c), weight(w.clone()))],
            "Their difference $w$ is a codeword. So the code looks the same from every codeword as it does from 0.",
        )
        .line(
            text!("Here every non-zero codeword has weight at least {d}"),
            [comes_to(weight(w), algebra::weight(&light))],
            "So fewer errors than that never turn one codeword into another.",
        )
        .line(
            "With fewer than half that many errors, the sent codeword is nearest",
            [comes_to(Op::Div.of([Value::from(d).called("d") - 1, 2.into()]), (d - 1) / 2)],
            "The spheres of that radius cannot overlap, so every error within the radius has a different syndrome. \
             Counting these errors gives the sphere-packing bound.",
        )
        .line(
            "No code of this size has a distance above $n - k + 1$",
            [comes_to(n - k + 1, singleton)],
            "There are more codewords than ways to fill $k - 1$ positions. So some two codewords agree in those \
             positions, and can differ only in the rest.",
        )
}

fn bursts(block: &Block) -> Argument {
    let (light, [n, k]) = (block.light_codeword(), size(block));
    let support = algebra::support(&light);
    let middle = (support[0] + support[support.len() - 1]) / 2;
    let part = |is_low: bool| {
        let kept = |(i, &symbol): (usize, &Element)| if (i <= middle) == is_low { symbol } else { Element::ZERO };
        light.iter().enumerate().map(kept).collect_vec()
    };
    let negated = block.code.field().sub_words(&vec![Element::ZERO; light.len()], &part(false));
    let (low, high) = (block.word_called("e₁", &part(true)), block.word_called("e₂", &negated));
    Argument::new("Why long bursts cannot be told apart")
        .line(
            "Cut a codeword in two: it is the difference of two bursts",
            [equal(block.word_called("c", &light), low.clone() - high.clone())],
            "Each burst is about half as long as the stretch from the codeword's first non-zero symbol to its last.",
        )
        .line(
            "The two bursts have the same syndrome, so only one can be corrected",
            block.checks_leaf().into_iter().flat_map(|h| both(h.clone() * low.clone(), h * high.clone())),
            "All the bursts up to a given length can be corrected exactly when no two of them differ by a codeword.",
        )
        .line(
            "Some codeword fits in $n - k + 1$ places, which limits the length",
            [comes_to(Op::Div.of([n - k, 2.into()]), (block.code.n() - block.code.k()) / 2)],
            "That many columns of $H$ cannot be linearly independent, so such a codeword exists. This gives Reiger's \
             bound.",
        )
}

pub fn multipliers((block, code): &(Block, Grs)) -> Argument {
    let (a, n, f) = (&block.large, code.n(), code.field());
    let finite = (0..n).filter_map(|i| Some((i, code.points()[i].finite()?))).collect_vec();
    let sum = |j: usize| {
        let term = |&(i, x): &(usize, Element)| {
            let both = f.mul(code.generator_multipliers()[i], code.check_multipliers()[i]);
            Expr::from(a.of(both)) * Expr::from(a.of(f.pow(x, j as i64)))
        };
        comes_to(Op::Sum.of(finite.iter().map(term)), a.of(Element::ZERO)).captioned(text!("$Σ u_i v_i X_i^{j}$"))
    };
    Argument::new("Why these multipliers give the checks")
        .line(
            "With them, $Σ u_i v_i X_i^j = 0$ for every low power $j$",
            (0..finite.len().saturating_sub(1).min(2)).map(sum),
            "By Lagrange's interpolation formula, this sum is the top coefficient of the polynomial that takes the \
             values $X^j$. That polynomial is $x^j$, whose degree is lower, so the coefficient is 0.",
        )
        .line(
            "A row of $G$ times a row of $H$ is just such a sum",
            block.checks_leaf().map(|h| comes_to(h * row(block, 0), a.of(Element::ZERO))),
            "The first row has an exponent below $k$ and the second has one below $n - k$, so the exponents add up to \
             less than $n - 1$.",
        )
}

pub fn conjugates((block, zeros): &(Block, Zeros)) -> Argument {
    let (a, q, letter) = (&block.large, block.code.field().size(), block.root_letter());
    let (embedding, root) = (zeros.embedding(), a.of(zeros.root()).called(letter));
    let minimal = embedding.lift(embedding.minimal_polynomial(zeros.root()).coefficients());
    let (m, one) = (a.of_poly(&minimal).called("M₁"), Expr::from(a.of(Element::ONE)));
    let factors = embedding.conjugates(zeros.root()).into_iter().map(|x| Expr::from(a.of_poly(&Poly::x())) - a.of(x));
    Argument::new("Why zeros come in cosets")
        .line(
            text!("Raising to the power {q} preserves sums, and leaves symbols unchanged"),
            both((root.clone() + one.clone()).pow(q.into()), root.clone().pow(q.into()) + one),
            "The other terms of the binomial expansion are multiples of the characteristic, and so 0.",
        )
        .line(
            text!("So a polynomial that is 0 at ${letter}$ is 0 at ${letter}^{q}$"),
            [root.clone(), root.pow(q.into())].map(|x| comes_to(m.clone().at(x), a.of(Element::ZERO))),
            "Raising its value at the first point to that power gives its value at the second point. Repeating this \
             step gives the whole coset.",
        )
        .line(
            "The product over one coset has coefficients in the symbol field",
            [equal(m, Op::Product.of(factors))],
            "Raising to that power only reorders the factors, so it leaves every coefficient unchanged. The only \
             elements that it leaves unchanged are those of the symbol field.",
        )
}

pub fn generator((block, code): &(Block, Cyclic)) -> Argument {
    let (f, period, zero) = (code.field(), code.period(), block.plain().of(Element::ZERO));
    let g = block.poly_called("g", code.generator());
    let cycle = block.poly_called(math!("{} - 1", power('x', period)), &Poly::cycle(period, f));
    let highest = code.generator().shifted(period - code.generator().len());
    let mut turned = highest.padded(period);
    turned.rotate_right(1);
    let turned = block.poly_called("turned c", &Poly::new(turned));
    let shifted = block.poly_called("x", &Poly::x()) * block.poly_called("c", &highest);
    Argument::new("Why the multiples of $g$ are a cyclic code")
        .line(
            text!("$g$ divides ${}$", cycle.rule(1)),
            [comes_to(cycle.clone() % g.clone(), zero.clone())],
            "Each zero of the generator is also a root of this polynomial, because raising it to the code's length \
             gives 1.",
        )
        .line(
            "A cyclic shift multiplies a word by $x$, modulo that polynomial",
            [equal(turned.clone(), shifted % cycle)],
            "The symbol that would leave at the top comes back in at the bottom.",
        )
        .line(
            "So a cyclic shift of a multiple of $g$ is again a multiple of $g$",
            [comes_to(turned % g, zero)],
            "The product is a multiple of $g$, and so is the polynomial that we subtract to reduce it.",
        )
}

pub fn bch_bound(block: &Block, code: &Cyclic, zeros: &Zeros) -> Argument {
    /// A larger matrix would only repeat the pattern.
    const MOST_ROWS: usize = 8;
    let (a, (start, run), letter) = (&block.large, zeros.longest_run(), block.root_letter());
    let (f, size) = (&a.field, run.min(MOST_ROWS).min(code.n()));
    let point = |i: usize| a.of(f.pow(zeros.root(), i as i64)).called(math!("{letter}^{i}"));
    let powers = |from: usize| Matrix::from_fn(size, size, |j, i| f.pow(zeros.root(), (i * (from + j)) as i64));
    let determinant = |symbol, from| Op::Determinant.of([a.of_matrix(&powers(from)).called(symbol)]);
    let g = a.of_poly(&zeros.embedding().lift(code.generator().coefficients())).called("g");
    let scaled = (1..size).map(|i| point(i * start)).chain([determinant("V", 0)]);
    let differences = (0..size).array_combinations().map(|[i, j]| point(j) - point(i)).collect_vec();
    let product = if differences.is_empty() { a.of(Element::ONE).into() } else { Op::Product.of(differences) };
    let shown = Table::matrix(Name::of("U"), a, &powers(start));
    Argument::new("Why a run of zeros bounds the distance")
        .about(shown.titled(text!(
            "$U$: {} of the run, at the lowest {}",
            counted(size, "check"),
            counted(size, "place")
        )))
        .line(
            text!("Every codeword is 0 at {} of ${letter}$ in a row", counted(run, "power")),
            (start..start + run.min(3)).map(|j| comes_to(g.clone().at(point(j)), a.of(Element::ZERO))),
            "This is because it is a multiple of $g$. If only that many positions can be non-zero, these checks form a \
             square system $U$ in the symbols there. Its columns are powers of the positions' locators.",
        )
        .line(
            "Apart from a factor in each column, $U$ is a Vandermonde matrix $V$",
            (size > 0).then(|| equal(determinant("U", start), Op::Product.of(scaled))),
            "The zeros are consecutive powers, so each column is a multiple of $1, X, X², …$ for its own locator $X$.",
        )
        .line(
            "Its determinant, the product of the locators' differences, is not 0",
            (size > 0).then(|| equal(determinant("V", 0), product)),
            "Different positions have different locators. So whichever positions we choose, the only solution is all \
             zeros.",
        )
        .line(
            text!("So a codeword other than 0 needs more than {}", counted(run, "place")),
            [equal(Value::from(run + 1).called("δ"), Value::from(run).called("run") + 1)],
            "This is the BCH bound. The true distance may be greater.",
        )
}
