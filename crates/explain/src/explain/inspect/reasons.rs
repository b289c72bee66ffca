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
            "That is how $H$ is chosen: its rows are at right angles to those of $G$.",
        )
        .line(
            "So does every sum of their multiples",
            passes(first + second),
            "A check is linear. Such a sum can be undone, so putting it in place of a row, as a row operation does, keeps \
             the code.",
        )
        .line(
            "No other word passes, for there are only so many that do",
            [comes_to(words(n) / words(n - k), BigInt::from(q).pow(k as u32))],
            "Each of $n - k$ independent checks lets through one word in $q$. That leaves $q^k$, just the number of \
             messages.",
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
            text!("Here none but 0 is lighter than {d}"),
            [comes_to(weight(w), algebra::weight(&light))],
            "So fewer errors than that never turn one codeword into another.",
        )
        .line(
            "Fewer than half so many errors leave a word nearest to its own",
            [comes_to(Op::Div.of([Value::from(d).called("d") - 1, 2.into()]), (d - 1) / 2)],
            "The spheres of that radius cannot overlap, so each error within it has a syndrome of its own. That is the \
             sphere-packing bound.",
        )
        .line(
            "No code of this size has a distance above $n - k + 1$",
            [comes_to(n - k + 1, singleton)],
            "There are more codewords than ways to fill $k - 1$ places, so two agree on those, and differ only in the rest.",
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
            "Cut in two, a codeword is the difference of two bursts",
            [equal(block.word_called("c", &light), low.clone() - high.clone())],
            "Each is about half as long as the run of places that the codeword takes up.",
        )
        .line(
            "So those have the same syndrome, and only one can be corrected",
            block.checks_leaf().into_iter().flat_map(|h| both(h.clone() * low.clone(), h * high.clone())),
            "Bursts of a length can all be corrected exactly when no two of them differ by a codeword.",
        )
        .line(
            "Some codeword fits in $n - k + 1$ places, which limits the length",
            [comes_to(Op::Div.of([n - k, 2.into()]), (block.code.n() - block.code.k()) / 2)],
            "So many columns of $H$ cannot be independent. This is Reiger's bound.",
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
            "By Lagrange's formula, this sum is the top coefficient of the polynomial through the values $X^j$. That \
             polynomial is $x^j$, which has no term so high.",
        )
        .line(
            "A row of $G$ times a row of $H$ is just such a sum",
            block.checks_leaf().map(|h| comes_to(h * row(block, 0), a.of(Element::ZERO))),
            "The one has a power below $k$, and the other a power below $n - k$, so together they stay below $n - 1$.",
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
            text!("Raising to the power {q} respects sums, and leaves symbols alone"),
            both((root.clone() + one.clone()).pow(q.into()), root.clone().pow(q.into()) + one),
            "The other terms of the binomial expansion are multiples of the characteristic, and so 0.",
        )
        .line(
            text!("So a polynomial that is 0 at ${letter}$ is 0 at ${letter}^{q}$"),
            [root.clone(), root.pow(q.into())].map(|x| comes_to(m.clone().at(x), a.of(Element::ZERO))),
            "Its value at the second is that power of its value at the first. The same step leads on round the coset.",
        )
        .line(
            "The product over one coset has symbols for its coefficients",
            [equal(m, Op::Product.of(factors))],
            "That power only reorders its factors, so it changes no coefficient, and only the symbols are so unchanged.",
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
            "Each of its zeros is a root of that, since the power gives 1 there.",
        )
        .line(
            "Turning a word one place multiplies it by $x$, modulo that",
            [equal(turned.clone(), shifted % cycle)],
            "The symbol that would leave at the top comes back in at the bottom.",
        )
        .line(
            "So a multiple of $g$, turned, is a multiple of $g$ again",
            [comes_to(turned % g, zero)],
            "Both the product and what was taken from it are multiples of $g$.",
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
        .about(shown.titled(text!("$U$: {} of the run, at the lowest {}", counted(size, "check"), counted(size, "place"))))
        .line(
            text!("Every codeword is 0 at {} of ${letter}$ in a row", counted(run, "power")),
            (start..start + run.min(3)).map(|j| comes_to(g.clone().at(point(j)), a.of(Element::ZERO))),
            "It is a multiple of $g$. On a few places, those checks are a square system $U$ in the symbols there, whose \
             columns are powers of the places' locators.",
        )
        .line(
            "But for a factor in each column, $U$ is a Vandermonde matrix $V$",
            (size > 0).then(|| equal(determinant("U", start), Op::Product.of(scaled))),
            "The zeros are in a row, so each column is a multiple of $1, X, X², …$ for its own locator $X$.",
        )
        .line(
            "Its determinant, the product of the locators' differences, is not 0",
            (size > 0).then(|| equal(determinant("V", 0), product)),
            "Different places have different locators. So on any such places the only solution is all zeros.",
        )
        .line(
            text!("So a codeword other than 0 needs more than {}", counted(run, "place")),
            [equal(Value::from(run + 1).called("δ"), Value::from(run).called("run") + 1)],
            "This is the BCH bound. The true distance may be greater.",
        )
}
