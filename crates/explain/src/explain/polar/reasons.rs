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
            "A bit that is sent adds the inputs whose row has all of its row's 1s",
            [equal(this.leaf(top, row), within(0, row))],
            "Write the rows in binary, from 0. Each stage brings in the row that has one more 1. This is $u$ times the \
             Kronecker power of $F = [1 0; 1 1]$.",
        )
        .line(
            "The same sums of the codeword give $u$ back",
            [equal(this.leaf(0, first), within(top, first))],
            "Adding a bit twice leaves nothing, so each stage undoes itself. No two messages share a codeword.",
        )
        .line(
            "For a frozen input, that sum is a parity check",
            this.code.frozen().last().map(|&frozen| equal(this.leaf(0, frozen), within(top, frozen))),
            "It is 0 for every codeword. So the $n - k$ frozen bits are the code's checks.",
        )
}

pub fn polarisation(this: &Arc<Channels>) -> Argument {
    let [z, worse, better] = [1, 2, 3].map(|node| this.fact(node).known());
    Argument::new("Why the channels polarise")
        .about(this.tree(1))
        .line(
            "The upper bit needs both uses of the channel",
            [equal(worse.clone(), Expr::from(1) - (Expr::from(1) - z.clone()).pow(2))],
            "The two uses carry the sum of the pair, and the lower bit. With either erased, the upper bit could be anything.",
        )
        .line(
            "Given the upper bit, the lower needs only one",
            [equal(better.clone(), z.clone() * z.clone())],
            "Take the upper bit from the sum, and both uses carry the lower bit.",
        )
        .line(
            "Nothing is gained or lost",
            [equal(z.clone(), (worse.clone() + better.clone()) / 2)],
            "The two new channels carry as much as the two uses did. It is only shared out unevenly.",
        )
        .line(
            "They move apart, unless $z$ is 0 or 1 already",
            [equal(worse - better, Expr::from(2) * z.clone() * (Expr::from(1) - z))],
            "So after many splits nearly every channel is perfect or useless. The mean is kept, so the share of perfect \
             ones is the capacity, $1 - z$.",
        )
}

pub fn freezing(this: &Arc<Channels>) -> Argument {
    let (n, information) = (this.code.n(), this.code.information());
    let sum = |positions: &[usize]| Op::Sum.of(positions.iter().map(|&i| this.fact(n + i).known()));
    Argument::new("Why the worst channels are frozen")
        .line(
            "The decoder is first stuck at a message bit, never at a frozen one",
            [],
            "It knows the frozen bits. While all above is right, it loses bit $i$ with the chance $Z[i]$.",
        )
        .line(
            "So it fails at most as often as the message bits' $Z$ add up to",
            [worked(sum(information))],
            "The chance that any of some things happens is at most the sum of their chances.",
        )
        .line(
            "Freezing takes these terms out of that sum",
            [worked(sum(&this.code.frozen()))],
            "The bound is least when the largest are taken. At any rate below capacity it falls to 0 as $n$ grows.",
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
            "The sum is 0 when they agree, which gives the tanh rule. Min-sum keeps its sign, and rounds its size up to \
             the lesser of the two.",
        )
        .line(
            "The upper half is a shorter polar code, so it is decoded first",
            sum.working.map(|working| comes_to(working, sum.value)),
            "Its decisions, encoded again, give the upper bit of every pair.",
        )
        .line(
            "With that bit cancelled, the lower bit has been sent twice",
            [equal(run.leaf(level, half), combined(run.rule, [a, b], Some(is_one)))],
            "The two ratios come from different uses of the channel, so they add. An upper bit of 1 turns the first round.",
        )
        .line(
            "So the lower half is a shorter code too, on a better channel",
            [],
            "This holds only if the decisions above are right. One wrong bit turns signs below it, and is never mended.",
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
            "A bit's ratio compares the two ways in which a path can go on",
            [],
            match search.rule {
                PolarRule::MinSum => "It is the cost of the cheapest word that goes on with 1, less that with 0. So the \
                                      way against it costs its size more.",
                PolarRule::Exact => "What a bit pays is minus the logarithm of its chance, given the bits above it.",
            },
        )
        .line(
            "So a whole path's metric is what the channel holds against it",
            (0..metrics.len().min(2)).map(cost),
            "The payments, made bit by bit at the left of the butterfly, add up to the cost of the codeword at its right.",
        )
        .line(
            "So the cheapest path is the likeliest codeword in the list",
            [worked(spread[0].clone().called("dearest") - spread[1].clone().called("cheapest"))],
            "A wrong path often looks good until a frozen bit below it disagrees. The list keeps the right one alive \
             until then. With room for $2^k$ paths it misses nothing.",
        )
}
