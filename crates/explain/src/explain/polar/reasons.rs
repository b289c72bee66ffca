//! Why polar codes and their decoders work.

use std::sync::Arc;

use itertools::Itertools;

use super::cancellation::Run;
use super::channels::Channels;
use super::encode::Encoding;
use super::list::ListDecoding;
use super::{combined, tidied};
use crate::codes::polar::transformed;
use crate::engine::{ButterflyNode, PolarRule, SuccessiveCancellationList, finished};
use crate::explain::block::RATIO;
use crate::scene::{Expr, Fact, Op, Value};
use crate::timeline::{Argument, comes_to, equal};

/// An expression, worked out.
fn worked(working: Expr) -> Fact {
    equal(working.clone(), working)
}

pub fn encoding(this: &Arc<Encoding>) -> Argument {
    let (n, top) = (this.code.n(), this.code.levels());
    let within = |level: usize, row: usize| Op::Sum.of((0..n).filter(|i| row & !i == 0).map(|i| this.leaf(level, i)));
    let (row, first) = (n / 4, this.code.information()[0]);
    Argument::new("Why the butterfly encodes")
        .about(this.strip(row))
        .line(
            "Each code bit is the sum of certain input bits",
            [equal(this.leaf(top, row), within(0, row))],
            "Number the rows in binary, from 0. A code bit includes every input whose row number has a 1 wherever its \
             own row number does. This is $u$ times the Kronecker power of $F = [1 0; 1 1]$.",
        )
        .line(
            "The same sums, applied to the codeword, give $u$ back",
            [equal(this.leaf(0, first), within(top, first))],
            "A bit that is added twice cancels, so each stage is its own inverse. So different messages always give \
             different codewords.",
        )
        .line(
            "For a frozen input, that sum is a parity check",
            this.code.frozen().last().map(|&frozen| equal(this.leaf(0, frozen), within(top, frozen))),
            "The sum is 0 for every codeword. So the $n - k$ frozen bits give the code's parity checks.",
        )
}

pub fn polarisation(this: &Arc<Channels>) -> Argument {
    let [z, worse, better] = [1, 2, 3].map(|node| this.fact(node).known());
    Argument::new("Why the channels polarise")
        .about(this.tree(1))
        .line(
            "The upper bit needs both uses of the channel",
            [equal(worse.clone(), Expr::from(1) - (Expr::from(1) - z.clone()).pow(2))],
            "One use of the channel carries the sum of the two bits, and the other carries the lower bit. If either is \
             erased, the upper bit cannot be found.",
        )
        .line(
            "Once the upper bit is known, the lower bit needs only one use",
            [equal(better.clone(), z.clone() * z.clone())],
            "Subtracting the upper bit from the sum leaves the lower bit. So we have two copies of the lower bit, and \
             either one is enough.",
        )
        .line(
            "No capacity is gained or lost",
            [equal(z.clone(), (worse.clone() + better.clone()) / 2)],
            "The two new channels have the same total capacity as the two original uses, but one channel now has more \
             of it than the other.",
        )
        .line(
            "The two channels move apart, unless $z$ is already 0 or 1",
            [equal(worse - better, Expr::from(2) * z.clone() * (Expr::from(1) - z))],
            "After many splits, nearly every channel is almost perfect or almost useless. The mean erasure probability \
             never changes, so the fraction of good channels approaches the capacity, $1 - z$.",
        )
}

pub fn freezing(this: &Arc<Channels>) -> Argument {
    let (n, information) = (this.code.n(), this.code.information());
    let sum = |positions: &[usize]| Op::Sum.of(positions.iter().map(|&i| this.fact(n + i).known()));
    Argument::new("Why the worst channels are frozen")
        .line(
            "The decoder's first failure is always at a message bit",
            [],
            "The decoder already knows the frozen bits. If all the earlier bits are correct, it fails to recover bit \
             $i$ with probability $Z[i]$.",
        )
        .line(
            "So the failure probability is at most the sum of the message bits' $Z$",
            [worked(sum(information))],
            "This is the union bound: the probability that at least one of several events happens is at most the sum \
             of their probabilities.",
        )
        .line(
            "Freezing takes these terms out of that sum",
            [worked(sum(&this.code.frozen()))],
            "The bound is smallest when we freeze the bits with the largest terms. At any rate below capacity, the \
             bound falls to 0 as $n$ grows.",
        )
}

pub fn cancellation(run: &Arc<Run>) -> Argument {
    let (level, half) = (run.code.levels() - 1, run.code.n() / 2);
    let lower = ButterflyNode { level, row: half };
    let [a, b] = lower.pair().map(|row| run.leaf(level + 1, row));
    let (sum, is_one) = run.upper_bit(lower);
    let exact = worked(Op::TanhRule.of([a.clone(), b.clone()]));
    let used = equal(run.leaf(level, 0), combined(run.rule, [a.clone(), b.clone()], None));
    Argument::new("Why the bits can be decided in turn")
        .about(run.butterfly(lower, true))
        .line(
            "A pair's upper bit is the sum of the two bits on its right",
            (run.rule == PolarRule::MinSum).then_some(exact).into_iter().chain([used]),
            "The sum is 0 when the two bits are equal, which leads to the tanh rule. Min-sum gives the same sign, but \
             uses the smaller of the two LLR sizes, which is a slight overestimate.",
        )
        .line(
            "The upper half is a shorter polar code, so it is decoded first",
            sum.working.map(|working| comes_to(working, sum.value)),
            "Encoding the upper half's decisions again gives the upper bit of every pair.",
        )
        .line(
            "Once the upper bit is cancelled, we have two LLRs for the lower bit",
            [equal(run.leaf(level, half), combined(run.rule, [a, b], Some(is_one)))],
            "The two LLRs come from different uses of the channel, so they add. If the upper bit is 1, we first \
             reverse the sign of the upper LLR.",
        )
        .line(
            "So the lower half is a shorter code too, on a better channel",
            [],
            "This is true only if the earlier decisions are correct. One wrong decision reverses the signs of later \
             LLRs, and the decoder never goes back to correct it.",
        )
}

pub fn list(search: &Arc<ListDecoding>) -> Argument {
    let (this, argument) = (&search.decoding, Argument::new("Why the cheapest path is the likeliest"));
    let Ok(start) = SuccessiveCancellationList::new(&search.code, &this.received, search.rule, search.size) else {
        return argument;
    };
    let done = finished(start);
    let (metrics, ratios) = (done.metrics(), this.received.ratios().unwrap_or_default());
    let cost = |rank: usize| {
        let codeword = transformed(done.bits(rank).unwrap_or_default());
        let paid = |(i, &ratio): (usize, &f64)| search.penalty(RATIO.at(this.block.position(i)).is(ratio), codeword[i]);
        let terms = ratios.iter().enumerate().filter_map(paid).collect_vec();
        let metric = search.metric(search.code.n() - 1, rank, metrics[rank]).known();
        equal(metric, if terms.is_empty() { 0.into() } else { Op::Sum.of(terms) })
    };
    let spread = [metrics[metrics.len() - 1], metrics[0]].map(|metric| Value::Real(tidied(metric)));
    argument
        .about(this.plain_pane(None))
        .line(
            "A bit's LLR compares the two ways to extend a path",
            [],
            match search.rule {
                PolarRule::MinSum => {
                    "The LLR is the cost of the best word that continues with 1, minus the cost of \
                                      the best that continues with 0. So a choice that disagrees with the LLR adds the \
                                      LLR's size to the path metric."
                }
                PolarRule::Exact => {
                    "Each bit adds a penalty to the path metric: minus the logarithm of the bit's \
                                     probability, given the earlier bits."
                }
            },
        )
        .line(
            "So the final metric measures disagreement with the channel LLRs",
            (0..metrics.len().min(2)).map(cost),
            "The penalties are added one bit at a time, on the left of the butterfly. Their total equals the cost of \
             the codeword on the right.",
        )
        .line(
            "So the smallest metric gives the most likely codeword in the list",
            [worked(spread[0].clone().called("largest") - spread[1].clone().called("smallest"))],
            "A wrong path often looks good until it disagrees with a later frozen bit. The list can keep the correct \
             path until then. A list of $2^k$ paths would hold every codeword.",
        )
}
