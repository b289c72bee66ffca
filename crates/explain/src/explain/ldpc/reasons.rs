//! Why decoding along the edges works.

use std::sync::Arc;

use itertools::Itertools;

use super::GraphCode;
use super::exchange::MessagePassing;
use crate::algebra::{Element, weight};
use crate::codes::Received;
use crate::engine::{CheckRule, Peeling, finished};
use crate::scene::{Expr, Fact, Name, Op, Value};
use crate::timeline::{Argument, comes_to, equal};

/// A code with the word that arrived.
pub type ReceivedOnGraph = (Arc<GraphCode>, Received);

fn bit_of(code: &GraphCode, letter: &'static str, word: &[Element], bit: usize) -> Expr {
    code.block.symbols.of(word[bit]).called(Name::of(letter).at(code.block.position(bit)).label())
}

/// The claim that a check's bits in a word come to its parity.
fn parity(code: &GraphCode, letter: &'static str, word: &[Element], check: usize) -> Fact {
    let bits = code.graph.bits_of(check);
    let is_odd = bits.iter().filter(|&&bit| !word[bit].is_zero()).count() % 2 == 1;
    let sum = code.sum(bits.iter().map(|&bit| bit_of(code, letter, word, bit)));
    comes_to(sum, code.block.symbols.of(is_odd.into())).note(text!("check {}", code.check_number(check)))
}

fn count(name: &'static str, value: usize, note: &'static str) -> Fact {
    Name::of(name).fact(value).note(note)
}

pub fn sparseness((code, received): &ReceivedOnGraph) -> Argument {
    let graph = &code.graph;
    let check = graph.failed(received.symbols()).first().copied().or((graph.checks() > 0).then_some(0));
    let widest = (0..graph.checks()).map(|check| graph.bits_of(check).len()).max().unwrap_or(0);
    Argument::new("Why a graph of small checks can decode")
        .line(
            "In a codeword the bits of every check add up to 0.",
            check.map(|check| parity(code, "r", received.symbols(), check)),
            "Each check is one row of $H·c = 0$. So the sum of a check on the received word depends only on the errors \
             in its bits.",
        )
        .line(
            "A check on only a few bits says a lot about each of them.",
            [count("widest", widest, "the most bits in a check"), count("n", graph.bits(), "in all")],
            "A few bits seldom contain more than one error. A check on half of a long noisy word would fail about half \
             the time, and so would tell us almost nothing.",
        )
        .line(
            "Bits and checks exchange messages only with their neighbours.",
            [count("edges", graph.edges(), "the work of one pass")],
            "Each check is easy to decode alone, and shared bits carry the results from one check to another. The work \
             grows with the number of edges, not with the number of codewords.",
        )
}

/// Why a syndrome can be decoded in place of the word. Here the received word holds the syndrome.
pub fn syndrome((code, syndrome): &ReceivedOnGraph) -> Argument {
    let odd = count("odd", weight(syndrome.symbols()), "checks whose bit of the syndrome is 1");
    let message = Value::Real(1.5).called("E");
    let turned = (Expr::from(1) - Expr::from(2) * Value::Count(1).called("s")) * message;
    Argument::new("Why the syndrome is enough")
        .line(
            "The syndrome depends only on the error.",
            [count("checks", code.graph.checks(), "in all"), odd],
            "A codeword contributes 0 to every check. So the error bits in a check add up to that check's syndrome bit \
             $s$.",
        )
        .line(
            "Where $s$ is 1, a check's messages change sign.",
            [comes_to(turned, -1.5)],
            "Each bit must then be the opposite of the sum of the others. That swaps the probabilities of 0 and 1, so \
             the LLR $E$ is multiplied by $1 - 2s$, which is -1.",
        )
}

/// The rules of belief propagation, on two of the channel's ratios.
pub fn rules(exchange: &Arc<MessagePassing>) -> Argument {
    // Beyond this the probabilities round to 0 or 1, and show nothing.
    const LARGEST: f64 = 8.0;
    let update = exchange.channel.iter().copied().filter(|ratio| (0.01..LARGEST).contains(&ratio.abs()));
    let (a, b) = update.chain([1.2, -0.8]).next_tuple().unwrap_or_default();
    let [ratio_a, ratio_b] = [(a, "a"), (b, "b")].map(|(ratio, letter)| Value::Real(ratio).called(letter));
    let one = || Expr::from(1);
    let chance = |letter: &'static str, ratio: f64, leaf: &Expr| {
        Name::of(letter).fact(1.0 / (1.0 + libm::exp(ratio))).by(one() / (one() + Op::Exp.of([leaf.clone()])))
    };
    let (p, q) = (chance("p", a, &ratio_a), chance("q", b, &ratio_b));
    let not = |chance: &Fact| one() - chance.known();
    let odd = p.known() * not(&q) + q.known() * not(&p);
    let s = Name::of("s").fact(odd.evaluate().unwrap_or(Value::Real(0.5))).by(odd);
    let bias = |chance: &Fact| one() - Expr::from(2) * chance.known();
    let pair = [ratio_a.clone(), ratio_b.clone()];
    let argument = Argument::new("Why the messages are what they are")
        .line(
            "An LLR is another way to write a probability.",
            [p.clone(), q.clone()],
            "Take two log-likelihood ratios (LLRs), $a$ and $b$. Each is $ln(P(0)/P(1))$ for its bit. From them we get \
             the probabilities $p$ and $q$ that the bits are 1.",
        )
        .line(
            "Independent LLRs for the same bit add.",
            [equal(ratio_a.clone() + ratio_b, Op::Ln.of([not(&p) * not(&q) / (p.known() * q.known())]))],
            "By Bayes's rule, independent pieces of evidence multiply the odds, so their logarithms add. This is how a \
             bit computes its messages.",
        )
        .line(
            "Two bits add up to 1 when exactly one of them is 1.",
            [s.clone(), equal(bias(&s), bias(&p) * bias(&q))],
            "Each bit of a check is the sum of the other bits, so we need the probability $s$ that a sum is 1. To find \
             it, multiply the values of $1 - 2p$ for the bits. This works for any number of bits.",
        )
        .line(
            "Since $1 - 2p$ is $tanh(a/2)$, a check multiplies tanh values.",
            [
                equal(bias(&p), Op::Tanh.of([ratio_a / 2])),
                equal(Op::Ln.of([not(&s) / s.known()]), Op::TanhRule.of(pair.clone())),
            ],
            "Converting the product back to an LLR gives the check's message. This is exact if the incoming messages \
             are independent, which is true until evidence has travelled round a cycle.",
        );
    if exchange.passing.rule == CheckRule::SumProduct {
        return argument;
    }
    let least = Op::Sign.of(pair.clone()) * Op::Min.of(pair.map(|ratio| Op::Size.of([ratio])));
    argument.line(
        "Min-sum keeps only the size of the weakest LLR.",
        [comes_to(least, a.abs().min(b.abs()).copysign(a * b))],
        "A reliable bit has a tanh near 1 or -1, so it mainly affects the sign. It also shrinks the product a little, \
         which min-sum ignores. So min-sum is overconfident, and a scale near 0.8 makes up for that.",
    )
}

pub fn peeling((code, received): &ReceivedOnGraph) -> Argument {
    let argument = Argument::new("Why peeling works, and where it stops");
    let Ok(start) = Peeling::new(&code.graph, received) else { return argument };
    let (first, end) = (start.clone().next(), finished(start));
    let (word, left) = (end.word(), end.word().erased().clone());
    let touching = left.iter().flat_map(|&bit| code.graph.checks_of(bit)).map(|check| end.erasures_in(check)).min();
    argument
        .line(
            "A check with one unknown bit has one solution.",
            first.map(|step| parity(code, "c", word.symbols(), step.check)),
            "The received bits are correct, so the erased bit must be the value that makes the sum even. Nothing is \
             guessed.",
        )
        .line(
            "Each bit that is found can only help the other checks.",
            [count("erased", received.erased().len(), "at first"), count("left", left.len(), "at the end")],
            "A check that can be solved stays solvable until its bit is filled in. So the result is the same in \
             whatever order we use the checks.",
        )
        .line(
            "Peeling stops when no check has exactly one erased bit.",
            touching.map(|fewest| count("fewest", fewest, "erased bits in any check that has some")),
            "The bits that are still erased form a stopping set: every check that contains one of them contains at \
             least two. Peeling succeeds exactly when the erased bits include no stopping set.",
        )
}

pub fn flipping((code, received): &ReceivedOnGraph) -> Argument {
    let (graph, mut word) = (&code.graph, received.symbols().to_vec());
    let failed = graph.failed(&word);
    let votes = |bit: usize| graph.checks_of(bit).filter(|check| failed.binary_search(check).is_ok()).count();
    let bit = (0..graph.bits()).rev().max_by_key(|&bit| votes(bit)).unwrap_or(0);
    let (against, degree) =
        (count("v", votes(bit), "of them fail"), count("d", graph.edges_of_bit(bit).len(), "checks"));
    word[bit] = word[bit].is_zero().into();
    let before = count("before", failed.len(), "failed checks in all");
    let change = before.known() + degree.known() - Expr::from(2) * against.known();
    Argument::new("Why the most votes are flipped")
        .line(
            "A single wrong bit makes all of its checks fail.",
            [degree, against],
            text!(
                "Such a check can hold only if it contains another error. Here bit {} has the most \
                   votes.",
                code.block.position(bit)
            ),
        )
        .line(
            "Flipping a bit changes the result of each of its checks.",
            [before, Name::of("after").fact(graph.failed(&word).len()).by(change)],
            "The checks that failed now hold, and those that held now fail.",
        )
        .line(
            "So we flip the bits that are in the most failed checks.",
            [],
            "Flipping one bit lowers the number of failed checks if more than half of its checks fail. When several \
             bits are flipped at once, their effects can cancel, and the decoder may repeat the same flips for ever.",
        )
}

/// Why the encoder's word is a codeword.
pub fn encoding((code, codeword): &ReceivedOnGraph) -> Argument {
    let (n, k, checks) = (code.block.code.n(), code.block.code.k(), code.graph.checks());
    let (length, rank) = (count("n", n, "bits"), count("rank", n - k, "independent checks"));
    let free = Name::of("k").fact(k).by(length.known() - rank.known());
    Argument::new("Why the checks alone can encode")
        .line(
            "Each independent check fixes one bit, and $k$ are left free.",
            [length, rank, free],
            "The free positions can hold any message. Exactly one choice of the other bits then satisfies every check \
             of $H$.",
        )
        .line(
            "Encoding is like decoding a word whose parity bits are erased.",
            (0..checks.min(1)).map(|check| parity(code, "c", codeword.symbols(), check)),
            "A check with one unknown bit can be solved for that bit. Standard codes give the right-hand part of $H$ a \
             staircase shape, so that nearly all the parity bits can be found in this way.",
        )
        .line(
            "Sums of checks give the remaining bits, so every check holds.",
            (checks.saturating_sub(1)..checks).map(|check| parity(code, "c", codeword.symbols(), check)),
            "The unused checks are combined in advance by Gaussian elimination. This gives an equation for each \
             remaining bit, in terms of bits that are already known.",
        )
}
