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
            "That is what $H·c = 0$ says, a row at a time. So a check on the received word sees only the errors in it.",
        )
        .line(
            "A check on few bits says much about each of them.",
            [count("widest", widest, "the most bits in a check"), count("n", graph.bits(), "in all")],
            "Among few bits there is seldom more than one error. A check on half of a long word would fail half the \
             time, whichever bits were wrong.",
        )
        .line(
            "Bits and checks need only talk to their neighbours.",
            [count("edges", graph.edges(), "the work of one pass")],
            "Each check is an easy problem, and the bits that they share join the answers up. The work grows with the \
             number of edges, and not with the number of codewords.",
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
            "A codeword adds 0 to every check. So the error's own bits in a check add up to that check's bit $s$.",
        )
        .line(
            "Where $s$ is 1, a check's messages change sign.",
            [comes_to(turned, -1.5)],
            "Each bit must then be the opposite of the sum of the others. That exchanges the chances of 0 and 1, so the \
             ratio $E$ is multiplied by $1 - 2s$, which is -1.",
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
            "A ratio is a chance in another form.",
            [p.clone(), q.clone()],
            "Take two ratios, $a$ and $b$. Each is $ln(P(0)/P(1))$ for its bit, which gives the chances $p$ and $q$ \
             that the bits are 1.",
        )
        .line(
            "Two separate witnesses to one bit: their ratios add.",
            [equal(ratio_a.clone() + ratio_b, Op::Ln.of([not(&p) * not(&q) / (p.known() * q.known())]))],
            "By Bayes's rule, independent evidence multiplies the odds, and so adds their logarithms. This is all that \
             a bit does.",
        )
        .line(
            "Two bits add up to 1 when just one of them is 1.",
            [s.clone(), equal(bias(&s), bias(&p) * bias(&q))],
            "A check makes each bit the sum of its others, so it needs the chance $s$ that a sum is 1. The quantity \
             $1 - 2p$ multiplies, for two bits or for any number.",
        )
        .line(
            "Since $1 - 2p$ is $tanh(a/2)$, a check multiplies tanh.",
            [
                equal(bias(&p), Op::Tanh.of([ratio_a / 2])),
                equal(Op::Ln.of([not(&s) / s.known()]), Op::TanhRule.of(pair.clone())),
            ],
            "Turning the product back into a ratio gives the check's message. It is exact if the bits are independent, \
             as they are until a cycle closes.",
        );
    if exchange.passing.rule == CheckRule::SumProduct {
        return argument;
    }
    let least = Op::Sign.of(pair.clone()) * Op::Min.of(pair.map(|ratio| Op::Size.of([ratio])));
    argument.line(
        "The weakest factor rules the product: that is min-sum.",
        [comes_to(least, a.abs().min(b.abs()).copysign(a * b))],
        "A sure bit has a tanh near 1 or -1, and changes only the sign. The others do weaken the product a little, so \
         min-sum is too sure, and a scale near 0.8 makes up for that.",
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
            "The bits that arrived are right, so the erased one is whatever makes the sum even. Nothing is guessed.",
        )
        .line(
            "Each bit that is found can only help the other checks.",
            [count("erased", received.erased().len(), "at first"), count("left", left.len(), "at the end")],
            "A check that could be solved stays so until its bit is known. So every order of the checks ends in the \
             same place.",
        )
        .line(
            "It stops at a set that every check meets twice or never.",
            touching.map(|fewest| count("fewest", fewest, "erased bits in any check that has some")),
            "No bit of such a stopping set can be the first to be found. So peeling succeeds exactly when the erasures \
             hold no stopping set.",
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
            "A wrong bit upsets every one of its checks.",
            [degree, against],
            text!("Only another error in the same check can hide it. Bit {} has the most votes here.", code.block.position(bit)),
        )
        .line(
            "To flip a bit turns each of its checks round.",
            [before, Name::of("after").fact(graph.failed(&word).len()).by(change)],
            "Those that failed now hold, and those that held now fail.",
        )
        .line(
            "So the most votes promise the most progress.",
            [],
            "Flipping one bit lowers the count if more than half its checks fail. When several are flipped at once they \
             can undo each other, and the decoder may go round in circles.",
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
            "The message may be anything in the free positions. Just one choice of the others then satisfies $H$.",
        )
        .line(
            "Encoding is decoding a word whose check bits are erased.",
            (0..checks.min(1)).map(|check| parity(code, "c", codeword.symbols(), check)),
            "A check with one unknown bit gives that bit. Standards shape the right of $H$ like a staircase, so that \
             nearly all the bits follow in this way.",
        )
        .line(
            "Sums of checks supply the rest, so every check holds.",
            (checks.saturating_sub(1)..checks).map(|check| parity(code, "c", codeword.symbols(), check)),
            "The checks that solved no bit are combined once, by elimination, into equations in the bits before them.",
        )
}
