//! Why the votes and the transform work (MacWilliams and Sloane, chapter 13, section 6, and chapter 14, section 4).

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::hadamard::TransformTrace;
use super::reed::CoefficientVote;
use super::{coefficient, polynomial, written};
use crate::algebra::Element;
use crate::engine::{Hadamard, HadamardStep};
use crate::scene::{Expr, Op, Value};
use crate::text::counted;
use crate::timeline::{Argument, comes_to, equal};

pub fn votes(coefficient_vote: &CoefficientVote) -> Argument {
    let (d, monomial, count) =
        (&coefficient_vote.decoding, coefficient_vote.ballot.monomial, coefficient_vote.groups.len());
    let vote = coefficient_vote.ballot.votes.iter().position(Option::is_some).unwrap_or(0);
    let sum_of = |term: usize| {
        let values = coefficient_vote.groups[vote]
            .iter()
            .map(|&i| Expr::from(d.block.symbols.of(Element::from(term & !i == 0))));
        let sum = d.block.symbols.of(Element::from(term == monomial));
        comes_to(Op::Sum.of(values), sum).captioned(text!("$Σ {}$", written(coefficient_vote.code, term)))
    };
    let others = coefficient_vote.code.monomials().into_iter().filter(|&other| other != monomial);
    let others = others.filter(|other| other.count_ones() <= monomial.count_ones());
    // An example that is 0 everywhere would show nothing.
    let others = others.sorted_by_key(|other| coefficient_vote.groups[vote].iter().all(|i| other & !i != 0)).take(2);
    let safe = Op::Div.of([Value::from(count).called("votes") - 1, 2.into()]);
    Argument::new(text!("Why the votes give ${}$", coefficient(coefficient_vote.code, monomial).label()))
        .about(coefficient_vote.strip(Some(vote)))
        .line(
            text!(
                "Over the positions of vote {}, the term ${}$ adds up to 1",
                vote + 1,
                written(coefficient_vote.code, monomial)
            ),
            [sum_of(monomial)],
            "Its variables take each combination of values once, and their product is 1 only when all of them are 1.",
        )
        .line(
            "Any other term that is left adds up to 0",
            others.map(sum_of),
            "The terms of higher degree have been removed, so any other term lacks one of these variables. Positions \
             that differ only in that variable give the term equal values, which cancel in pairs.",
        )
        .line(
            "So the sum is the coefficient, plus any errors at these positions",
            coefficient_vote.vote(vote),
            "The word is a sum of terms, each times its coefficient, plus the error. When we add up these positions, \
             every term except this one cancels.",
        )
        .line(
            text!("No error affects two votes, so the majority is right despite {}", counted((count - 1) / 2, "error")),
            [comes_to(safe, (count - 1) / 2)],
            "Each position belongs to exactly one vote. The highest degree has the fewest votes, and their number \
             equals the minimum distance. So the decoder corrects as many errors as the code guarantees.",
        )
}

/// The sum of a run of y, each with the sign that the variables in `index` give it.
fn signed_sum(flow: &TransformTrace, index: usize, rows: Range<usize>) -> Expr {
    let (minus, plus): (Vec<usize>, Vec<usize>) = rows.partition(|i| (i & index).count_ones() % 2 == 1);
    let sum = |rows: &[usize]| Op::Sum.of(rows.iter().map(|&i| flow.leaf(0, i)));
    if minus.is_empty() { sum(&plus) } else { sum(&plus) - sum(&minus) }
}

pub fn correlation(flow: &Arc<TransformTrace>) -> Argument {
    let (m, n, j) = (flow.code.m(), flow.code.n(), flow.peak.index);
    let (y, codeword) = (&flow.columns[0], flow.code.values(&flow.peak.terms()));
    let total = Value::Real(y.iter().map(|value| value.abs()).sum()).called("total");
    let against = Value::Real(flow.decoding.received.cost(&codeword)).called("against");
    let linear = flow.peak.terms().into_iter().filter(|&term| term != 0).collect_vec();
    let size = Op::Size.of([flow.leaf(m, j)]);
    Argument::new("Why the largest entry is the best codeword")
        .about(flow.strip())
        .line(
            text!("$F[{j}]$ adds up $y$ with the signs of the codeword ${}$", polynomial(flow.code, &linear)),
            [equal(flow.leaf(m, j), signed_sum(flow, j, 0..n))],
            "$F[j]$ gives $y[i]$ a minus sign when $i$ and $j$ have an odd number of 1 bits in common. These are \
             exactly the positions where the variables chosen by $j$ add up to 1.",
        )
        .line(
            "Adding 1 to a codeword flips all its signs, and negates its entry of $F$",
            [comes_to(Expr::from(n) * 2, 2 * n).captioned("codewords")],
            "Every codeword is a sum of variables, with or without the constant 1. So the entries and their negatives \
             give the correlations with all the codewords.",
        )
        .line(
            "A correlation is the total magnitude of $y$ minus twice the cost",
            [equal(size, total - Expr::from(2) * against)],
            "A value raises the correlation if its sign agrees with the codeword, and lowers it otherwise. The cost is \
             the total magnitude of the values against it. With hard decisions, that is the number of errors.",
        )
        .line(
            "So the entry with the largest magnitude has the lowest cost",
            [],
            "The total magnitude is the same for every codeword. So the transform gives the same answer as trying \
             every codeword, in far fewer steps.",
        )
}

pub fn butterfly(flow: &Arc<TransformTrace>) -> Argument {
    let (m, n) = (flow.code.m(), flow.code.n());
    let (half, low) = (n / 2, flow.peak.index % (n / 2));
    let mut last = Hadamard::new(m, &flow.decoding.received).into_iter().flatten();
    let picture = last
        .find(|pair: &HadamardStep| pair.stage == m - 1 && pair.rows[0] == low)
        .map(|pair| flow.butterfly(Some(pair)));
    let [upper, lower] = [low, half + low].map(|row| flow.leaf(m - 1, row));
    Argument::new("Why sums and differences are enough")
        .about(picture)
        .line(
            "The earlier stages transform each half of $y$ by itself",
            [
                equal(upper.clone(), signed_sum(flow, low, 0..half)),
                equal(lower.clone(), signed_sum(flow, low, half..n)),
            ],
            "Those stages only pair rows within the same half. Each half is a smaller butterfly network, and the same \
             argument applies to it.",
        )
        .line(
            text!("The variable ${}$ flips the signs of the second half only", written(flow.code, half)),
            [equal(flow.leaf(m, low), upper.clone() + lower.clone()), equal(flow.leaf(m, half + low), upper - lower)],
            "This variable is 0 in the first half and 1 in the second. So two entries of the result are the sum and \
             the difference of the same two numbers.",
        )
        .line(
            "So each stage takes one addition for each row",
            [comes_to(Value::from(m).called("m") * Value::from(n).called("n"), m * n).captioned("additions")],
            text!("Working out every entry by itself would take {}.", n * (n - 1)),
        )
}
