//! Fresh problems for practice, small enough for paper.

use itertools::Itertools;

use crate::algebra::modulus::primitive_polynomials;
use crate::algebra::{Element, Field, Poly};
use crate::codes::random::SeededRng;
use crate::notation::Alphabet;
use crate::problem::code::Code;
use crate::problem::{Key, Keys, Problem, Setting, Spec, Task};
use crate::scene::{Name, Quantity, Tone, Value};
use crate::timeline::{Outcome, Stage, Timeline};

pub const LEVELS: usize = 3;

#[derive(Debug)]
pub struct Topic {
    pub name: &'static str,
    pub title: &'static str,
    /// The stages that it is the best practice for.
    pub stages: &'static [Stage],
    /// The families of values that it asks for. If none is listed, it asks for all.
    pub asks: &'static [&'static str],
    /// For each level, a description and the problem's keys, separated by `|`. A value that starts with `#` is chosen
    /// at random: see `expand_placeholder`.
    pub levels: [(&'static str, &'static str); LEVELS],
}

#[rustfmt::skip]
pub static TOPICS: &[Topic] = &[
    Topic { name: "nearest", title: "The nearest codeword", stages: &[], asks: &[], levels: [
        ("two message bits", "code=linear|generator=10110; 01011|algorithm=nearest|random-errors=1"),
        ("three message bits", "code=linear|generator=100110; 010101; 001011|algorithm=nearest|random-errors=1"),
        ("two errors in eight bits", "code=linear|generator=10111100; 01001111|algorithm=nearest|random-errors=2")] },
    Topic { name: "linear", title: "Encoding by a matrix", stages: &[], asks: &[], levels: [
        ("a [7,5] code", "task=encode|code=linear|generator=#matrix 5 7|message=#word 5"),
        ("a [10,6] code", "task=encode|code=linear|generator=#matrix 6 10|message=#word 6"),
        ("over GF(3)", "task=encode|field=3|code=linear|generator=#matrix 5 7|message=#word 5")] },
    Topic { name: "distance", title: "Distance and bounds", stages: &[], asks: &[], levels: [
        ("a [5,2] code", "task=inspect|code=linear|generator=#matrix 2 5"),
        ("a [6,3] code", "task=inspect|code=linear|generator=#matrix 3 6"),
        ("a ternary [4,2] code", "task=inspect|field=3|code=linear|generator=#matrix 2 4")] },
    Topic { name: "hamming", title: "Hamming codes", stages: &[], asks: &[], levels: [
        ("Hamming(7,4)", "code=hamming(7,4)|index-base=1|random-errors=1"),
        ("encoding eleven bits", "task=encode|code=hamming(15,11)|index-base=1|message=#word 11"),
        ("Hamming(15,11)", "code=hamming(15,11)|index-base=1|random-errors=1")] },
    Topic { name: "field", title: "Field tables", stages: &[Stage::Powers, Stage::Modulus], asks: &[], levels: [
        ("whole numbers modulo a prime", "task=field|field=#pick 5; 7; 11; 13|primitive=#element"),
        ("GF(8) or GF(9)", "task=field|field=#pick 8; 9|modulus=#modulus|primitive=#element"),
        ("GF(16)", "task=field|field=16|modulus=#modulus|primitive=#element")] },
    Topic { name: "powers", title: "The powers of α", stages: &[], asks: &["power"], levels: [
        ("GF(8)", "task=field|field=8|modulus=#modulus"),
        ("GF(16)", "task=field|field=16|modulus=#modulus"),
        ("GF(32)", "task=field|field=32|modulus=#modulus")] },
    Topic { name: "gcd", title: "Euclid's algorithm", stages: &[Stage::Gcd], asks: &[], levels: [
        ("binary polynomials", "task=gcd|field=2|polynomials=#pair 3"),
        ("over GF(3)", "task=gcd|field=3|polynomials=#pair 3"),
        ("over GF(8)", "task=gcd|field=8|polynomials=#pair 3")] },
    Topic { name: "division", title: "Dividing polynomials", stages: &[], asks: &["q", "r"], levels: [
        ("binary polynomials", "task=gcd|field=2|polynomials=#pair 3"),
        ("longer ones", "task=gcd|field=2|polynomials=#pair 5"),
        ("over GF(3)", "task=gcd|field=3|polynomials=#pair 3")] },
    Topic { name: "encode", title: "Encoding with a shift register", stages: &[Stage::Register], asks: &[], levels: [
        ("the (7,4) cyclic code", "task=encode|code=cyclic(7)|generator=1 + x + x^3|message=#word 4"),
        ("BCH(15,7), by the check polynomial", "task=encode|code=bch(15,7)|circuit=check|message=#word 7"),
        ("RS(7,3)", "task=encode|code=rs(7,3)|field=8|message=#word 3")] },
    Topic { name: "syndrome-table", title: "Syndrome decoding", stages: &[Stage::Syndrome, Stage::Table], asks: &[], levels: [
        ("Hamming(7,4)", "code=hamming(7,4)|index-base=1|random-errors=1"),
        ("a ternary [4,2] code", "code=linear|field=3|generator=1 0 1 1; 0 1 2 1|random-errors=1"),
        ("a shortened Hamming code", "code=hamming(12,8)|index-base=1|random-errors=1")] },
    Topic { name: "standard-array", title: "The standard array", stages: &[Stage::Array, Stage::Find], asks: &[], levels: [
        ("three repeated bits", "code=repetition(3)|algorithm=standard-array|received=#word 3"),
        ("a [5,2] code", "code=linear|generator=10110; 01011|algorithm=standard-array|random-errors=1"),
        ("a ternary [4,2] code", "code=hamming(2)|field=3|algorithm=standard-array|random-errors=1")] },
    Topic { name: "weights", title: "Weights, duals and chances", stages: &[Stage::MacWilliams, Stage::Leaders, Stage::Chances], asks: &[], levels: [
        ("a binary [4,2] code", "task=inspect|code=linear|generator=#systematic 4"),
        ("a [5,2] code on a noisy channel", "task=inspect|code=linear|generator=#systematic 5|crossover=0.1"),
        ("a ternary [4,2] code", "task=inspect|code=linear|field=3|generator=#systematic 4|crossover=0.2")] },
    Topic { name: "bounds", title: "Bounds on a code's size", stages: &[Stage::Singleton, Stage::Hamming, Stage::Plotkin, Stage::Griesmer, Stage::GilbertVarshamov, Stage::Varshamov], asks: &[], levels: [
        ("binary, at distance 3", "task=bounds|n=#about 5|distance=3"),
        ("binary, at distance 6", "task=bounds|n=#about 8|distance=6"),
        ("ternary, at distance 5", "task=bounds|field=3|n=#about 6|distance=5")] },
    Topic { name: "capacity", title: "Capacity", stages: &[Stage::Entropy, Stage::Capacity], asks: &[], levels: [
        ("an erasure channel", "task=capacity|channel=erasure|crossover=#chance 9"),
        ("a symmetric channel", "task=capacity|crossover=#pick 0.01; 0.02; 0.05; 0.1; 0.125; 0.2; 0.25; 0.3; 0.4"),
        ("a channel that flips most bits", "task=capacity|crossover=#pick 0.6; 0.7; 0.75; 0.8; 0.9; 0.95; 0.99")] },
    Topic { name: "density-evolution", title: "Density evolution", stages: &[], asks: &[], levels: [
        ("bits of degree 3", "task=threshold|degrees=#pick 3 4; 3 5; 3 6|crossover=#pick 0.15; 0.2; 0.25"),
        ("bits of degree 4", "task=threshold|degrees=#pick 4 5; 4 6; 4 8|crossover=#pick 0.2; 0.25; 0.3"),
        ("an irregular ensemble", "task=threshold|degrees=0.5x^2 + 0.5x^3; x^5|crossover=#pick 0.2; 0.25; 0.3; 0.35")] },
    Topic { name: "block-trellis", title: "The trellis of a block code", stages: &[Stage::Paths, Stage::Nodes, Stage::BestPath], asks: &[], levels: [
        ("a soft word with one check", "code=parity(4)|algorithm=viterbi|decision=soft|received=#ratios 4"),
        ("one error in a [6,3] code", "code=linear|parity-check=110100; 011010; 101001|algorithm=viterbi|random-errors=1"),
        ("a soft word of Hamming(7,4)", "code=hamming(7,4)|algorithm=viterbi|decision=soft|received=#ratios 7")] },
    Topic { name: "trapping", title: "Error trapping", stages: &[Stage::Remainder, Stage::Shifts], asks: &[], levels: [
        ("one error in 7 bits", "code=cyclic(7)|generator=1 + x + x^3|algorithm=error-trapping|random-errors=1"),
        ("Meggitt's decoder", "code=cyclic(7)|generator=1 + x^2 + x^3|algorithm=meggitt|random-errors=1"),
        ("two errors in 15 bits", "code=bch(15,7)|algorithm=error-trapping|random-errors=2")] },
    Topic { name: "crc", title: "Cyclic redundancy checks", stages: &[Stage::Dividend, Stage::Division], asks: &[], levels: [
        ("three check bits", "task=encode|code=crc|generator=1011|message=#word 6"),
        ("four check bits, and a table", "task=encode|code=crc|generator=10011|message=#word 8"),
        ("with init, reflection and xor-out", "task=encode|code=crc-5/usb|message=#word 8")] },
    Topic { name: "arrays", title: "Products and interleaving", stages: &[Stage::Lines, Stage::Words], asks: &[], levels: [
        ("parity on rows and columns", "code=product|rows.code=linear|rows.parity-check=1 1 1 1|random-errors=1"),
        ("two interleaved Hamming words", "code=hamming(7,4)|interleave=2|random-errors=2"),
        ("the product of two Hamming codes", "code=product|rows.code=hamming(7,4)|random-errors=4")] },
    Topic { name: "cyclic", title: "Cyclic codes", stages: &[], asks: &[], levels: [
        ("encoding seven bits", "task=encode|code=cyclic(7)|generator=#pick 1+x+x^3; 1+x^2+x^3|message=#word 4"),
        ("a remainder as the syndrome", "code=cyclic(7)|generator=#pick 1+x+x^3; 1+x^2+x^3|algorithm=meggitt|random-errors=1"),
        ("encoding fifteen bits", "task=encode|code=cyclic(15)|generator=#pick 1+x+x^4; 1+x^3+x^4|message=#word 11")] },
    Topic { name: "minimal-polynomials", title: "Cosets and minimal polynomials", stages: &[], asks: &["C", "M"], levels: [
        ("length 7", "task=inspect|code=bch(7,4)|modulus=#pick 1+x+x^3; 1+x^2+x^3"),
        ("length 15", "task=inspect|code=bch(15,11)|modulus=#pick 1+x+x^4; 1+x^3+x^4"),
        ("length 31", "task=inspect|code=bch(31,26)|modulus=#pick 1+x^2+x^5; 1+x^3+x^5")] },
    Topic { name: "bch-design", title: "Designing a BCH code", stages: &[], asks: &["C", "M", "g", "bch_bound"], levels: [
        ("length 7", "task=inspect|code=#pick bch(7,4); bch(7,1)|modulus=#pick 1+x+x^3; 1+x^2+x^3"),
        ("two errors in 15 bits", "task=inspect|code=bch(15,7)|modulus=#pick 1+x+x^4; 1+x^3+x^4"),
        ("three errors in 15 bits", "task=inspect|code=bch(15,5)|modulus=#pick 1+x+x^4; 1+x^3+x^4")] },
    Topic { name: "bch", title: "BCH codes", stages: &[], asks: &[], levels: [
        ("one error in BCH(7,4)", "code=bch(7,4)|random-errors=1"),
        ("two errors in BCH(15,7)", "code=bch(15,7)|random-errors=2"),
        ("three errors in BCH(15,5)", "code=bch(15,5)|algorithm=berlekamp-massey|random-errors=3")] },
    Topic { name: "reed-solomon", title: "Encoding Reed–Solomon codes", stages: &[], asks: &[], levels: [
        ("values of a line over GF(5)", "task=encode|code=grs(5,2)|field=5|locators=0..4|message=#word 2"),
        ("values of a parabola over GF(7)", "task=encode|code=grs(7,3)|field=7|locators=0..6|message=#word 3"),
        ("RS(7,3) by its generator", "task=encode|code=rs(7,3)|field=8|message=#word 3")] },
    Topic { name: "syndromes", title: "Reed–Solomon syndromes", stages: &[], asks: &["S"], levels: [
        ("RS(7,3)", "code=rs(7,3)|random-errors=1"),
        ("two errors over GF(11)", "code=rs(10,6)|field=11|random-errors=2"),
        ("RS(15,11)", "code=rs(15,11)|random-errors=2")] },
    Topic { name: "euclid", title: "Reed–Solomon by Euclid", stages: &[Stage::Syndromes, Stage::Euclid, Stage::Locator, Stage::Roots, Stage::Values], asks: &[], levels: [
        ("one error in RS(7,5)", "code=rs(7,5)|random-errors=1"),
        ("two errors in RS(7,3)", "code=rs(7,3)|random-errors=2"),
        ("two errors over GF(11), with signs", "code=rs(10,6)|field=11|first-root=0|random-errors=2")] },
    Topic { name: "berlekamp-massey", title: "Berlekamp–Massey", stages: &[Stage::Massey], asks: &[], levels: [
        ("a binary sequence", "task=lfsr|field=2|sequence=#word 7"),
        ("two errors in RS(7,3)", "code=rs(7,3)|algorithm=berlekamp-massey|random-errors=2"),
        ("three errors in BCH(15,5)", "code=bch(15,5)|algorithm=berlekamp-massey|random-errors=3")] },
    Topic { name: "peterson", title: "Peterson's method", stages: &[Stage::Peterson], asks: &[], levels: [
        ("two errors over GF(7)", "code=rs(6,2)|field=7|algorithm=peterson|random-errors=2"),
        ("two errors in RS(7,3)", "code=rs(7,3)|algorithm=peterson|completion=linear|random-errors=2"),
        ("two errors in BCH(15,5)", "code=bch(15,5)|algorithm=peterson|random-errors=2")] },
    Topic { name: "erasures", title: "Erasures", stages: &[Stage::Erasures], asks: &[], levels: [
        ("two erasures in RS(7,5)", "code=rs(7,5)|random-erasures=2"),
        ("one error and two erasures", "code=rs(7,3)|random-errors=1|random-erasures=2"),
        ("the same over GF(11)", "code=rs(10,6)|field=11|random-errors=1|random-erasures=2")] },
    Topic { name: "welch-berlekamp", title: "Welch–Berlekamp and Gao", stages: &[Stage::Points, Stage::Equations, Stage::Interpolate], asks: &[], levels: [
        ("one error over GF(5)", "code=grs(4,2)|field=5|locators=1 2 3 4|algorithm=welch-berlekamp|random-errors=1"),
        ("one error over GF(7)", "code=grs(5,3)|field=7|locators=0 1 2 3 4|algorithm=welch-berlekamp|random-errors=1"),
        ("two errors by Gao's algorithm", "code=grs(6,2)|field=7|locators=0 1 2 3 4 5|algorithm=gao|random-errors=2")] },
    Topic { name: "list-decoding", title: "List decoding", stages: &[Stage::Monomials, Stage::Conditions, Stage::Tree, Stage::List], asks: &[], levels: [
        ("Sudan's decoder on five points", "code=grs(5,2)|field=5|locators=0 1 2 3 4|algorithm=sudan|random-errors=2"),
        ("Sudan's decoder on eight points", "code=grs(8,2)|field=11|locators=0..7|algorithm=sudan|random-errors=4"),
        ("twice through each point", "code=grs(6,2)|field=7|locators=0..5|algorithm=guruswami-sudan|random-errors=3")] },
    Topic { name: "reed-muller", title: "Reed–Muller codes", stages: &[Stage::Votes, Stage::Signs, Stage::Butterfly, Stage::Peak], asks: &[], levels: [
        ("Reed's votes in RM(1,3)", "code=rm(1,3)|random-errors=1"),
        ("the Hadamard transform", "code=rm(1,3)|algorithm=hadamard|random-errors=1"),
        ("Reed's votes in RM(2,4)", "code=rm(2,4)|random-errors=1")] },
    Topic { name: "dft", title: "The Fourier transform", stages: &[Stage::Transform, Stage::Spectrum], asks: &[], levels: [
        ("length 4 over GF(5)", "task=dft|field=5|vector=#word 4"),
        ("length 5 over GF(16)", "task=dft|field=16|vector=#word 5"),
        ("completing a decode", "code=rs(7,3)|completion=frequency|random-errors=2")] },
    Topic { name: "factor", title: "Berlekamp's factoring", stages: &[Stage::SquareFree, Stage::Matrix, Stage::Kernel, Stage::Split], asks: &[], levels: [
        ("degree 4 over GF(2)", "task=factor|field=2|polynomial=#poly 4"),
        ("degree 6 over GF(2)", "task=factor|field=2|polynomial=#poly 6"),
        ("degree 4 over GF(3)", "task=factor|field=3|polynomial=#poly 4")] },
    Topic { name: "concatenated", title: "Concatenated codes", stages: &[], asks: &[], levels: [
        ("three blocks", "code=concatenated|outer.code=rs(3,1)|outer.field=4|inner.code=linear|inner.generator=10110; 01011|random-errors=2"),
        ("the same, hit harder", "code=concatenated|outer.code=rs(3,1)|outer.field=4|inner.code=linear|inner.generator=10110; 01011|random-errors=3"),
        ("seven blocks", "code=concatenated|outer.code=rs(7,5)|outer.field=8|inner.code=linear|inner.generator=100110; 010101; 001011|random-errors=4")] },
    Topic { name: "convolutional", title: "Convolutional encoders", stages: &[], asks: &[], levels: [
        ("four states", "task=encode|code=conv(7,5)|message=#word 4"),
        ("rate 1/3", "task=encode|code=conv(7,7,5)|message=#word 5"),
        ("eight states", "task=encode|code=conv(17,13)|message=#word 6")] },
    Topic { name: "free-distance", title: "Free distance", stages: &[], asks: &["W", "free_distance"], levels: [
        ("four states", "task=inspect|code=#pick conv(7,5); conv(7,6); conv(7,3); conv(7,4); conv(5,4); conv(5,2); conv(7,2); conv(7,1)"),
        ("rate 1/3", "task=inspect|code=#pick conv(7,7,5); conv(7,6,5); conv(7,5,5); conv(7,5,4); conv(7,6,3); conv(7,5,3); conv(7,6,4); conv(7,7,3)"),
        ("eight states", "task=inspect|code=#pick conv(17,13); conv(17,15); conv(15,13); conv(13,11); conv(15,11); conv(16,13); conv(15,12); conv(15,14)")] },
    Topic { name: "soft-decisions", title: "Soft decisions", stages: &[], asks: &[], levels: [
        ("two states", "code=conv(3,2)|decision=soft|received=#ratios 8"),
        ("four states", "code=conv(7,5)|decision=soft|received=#ratios 10"),
        ("a block code", "code=linear|generator=100110; 010101; 001011|algorithm=nearest|decision=soft|received=#ratios 6")] },
    Topic { name: "viterbi", title: "The Viterbi algorithm", stages: &[Stage::Trellis, Stage::Traceback], asks: &[], levels: [
        ("two states, one error", "code=conv(3,2)|length=4|random-errors=1"),
        ("four states, two errors", "code=conv(7,5)|length=5|random-errors=2"),
        ("rate 1/3, three errors", "code=conv(7,7,5)|length=6|random-errors=3")] },
    Topic { name: "ldpc", title: "Peeling and bit flipping", stages: &[Stage::Peel, Stage::Flips], asks: &[], levels: [
        ("peeling three erasures", "code=ldpc|parity-check=1101100; 1011010; 0111001|algorithm=peeling|random-erasures=3"),
        ("flipping one bit", "code=ldpc|parity-check=110100; 011010; 100011; 001101|algorithm=bit-flipping|random-errors=1"),
        ("flipping two bits of twelve", "code=ldpc|base-matrix=0 0 0 -1; 0 1 -1 0; -1 2 1 0|lifting=3|algorithm=bit-flipping|iterations=3|random-errors=2")] },
    Topic { name: "belief-propagation", title: "Belief propagation", stages: &[Stage::Messages], asks: &[], levels: [
        ("min-sum on two checks", "code=ldpc|parity-check=11100; 00111|algorithm=min-sum|iterations=1|received=#ratios 5"),
        ("layered min-sum on three", "code=ldpc|parity-check=110100; 011010; 100011|algorithm=min-sum|schedule=layered|iterations=1|received=#ratios 6"),
        ("sum-product, with a calculator", "code=ldpc|parity-check=110100; 011010; 100011|iterations=1|received=#ratios 6")] },
    Topic { name: "bcjr", title: "BCJR", stages: &[Stage::Forward, Stage::Backward, Stage::Bits], asks: &[], levels: [
        ("max-log on two states", "code=conv(1,1/3)|algorithm=max-log|length=3|random-errors=1"),
        ("four states, with priors", "code=conv(1,5/7)|algorithm=max-log|priors=2 0 -1|length=3|random-errors=1"),
        ("exact sums, with a calculator", "code=conv(1,1/3)|algorithm=bcjr|crossover=0.1|length=3|random-errors=1")] },
    Topic { name: "turbo", title: "Turbo codes", stages: &[Stage::Encoder1, Stage::Interleaver, Stage::Encoder2], asks: &[], levels: [
        ("a recursive encoder", "task=encode|code=conv(1,5/7)|message=#word 4"),
        ("a turbo encoder", "task=encode|code=turbo(5/7)|interleaver=3 0 4 1 2|message=#word 5"),
        ("one iteration of max-log", "code=turbo(1/3)|interleaver=2 0 1|termination=truncated|algorithm=max-log|iterations=1|random-errors=1")] },
    Topic { name: "polarisation", title: "Making a polar code", stages: &[Stage::Polarise, Stage::Frozen, Stage::Inputs, Stage::Butterfly], asks: &[], levels: [
        ("encoding", "task=encode|code=polar(8,4)|message=#word 4"),
        ("four channels", "task=inspect|code=polar(4,2)|design=#chance 9"),
        ("eight channels, with a calculator", "task=inspect|code=polar(8,4)|design=#chance 9")] },
    Topic { name: "polar", title: "Decoding a polar code", stages: &[Stage::Cancel, Stage::Paths], asks: &[], levels: [
        ("four bits", "code=polar(4,2)|received=#ratios 4"),
        ("eight bits", "code=polar(8,4)|received=#ratios 8"),
        ("a list of two", "code=polar(4,2)|algorithm=scl|list=2|received=#ratios 4")] },
];

/// The topic, level and seed that determine a random practice problem.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    pub topic: &'static Topic,
    /// The level of difficulty, from 1.
    pub level: usize,
    pub seed: u64,
}

impl Topic {
    pub fn asks_for(&self, name: Name) -> bool {
        self.asks.is_empty() || self.asks.contains(&name.key)
    }
}

impl Draw {
    pub fn command(self) -> String {
        format!("errata practice --topic {} --level {} --seed {}", self.topic.name, self.level, self.seed)
    }

    /// What to practise next: the weakest stage, or else the next level.
    pub fn after(last: Option<Draw>, weakest: Option<Stage>, seed: u64) -> Option<Draw> {
        let Some(stage) = weakest else {
            return last.map(|last| Draw { level: (last.level + 1).min(LEVELS), seed, ..last });
        };
        // Keep the same topic if possible, because it is known to contain the weak stage.
        let for_stage = TOPICS.iter().find(|topic| topic.stages.contains(&stage));
        last.map(|last| Draw { seed, ..last }).or(for_stage.map(|topic| Draw { topic, level: 2, seed }))
    }

    pub fn template(self) -> Keys {
        let (_, template) = self.topic.levels[self.level - 1];
        // A longer title would crowd the field out of the heading.
        let titled = Keys::default().with(Key::Title, self.topic.title);
        template
            .split('|')
            .filter_map(|pair| pair.split_once('='))
            .fold(titled, |keys, (key, value)| keys.with(key, value))
    }

    pub fn problem(self) -> Problem {
        drawn(&self.template(), self.seed).expect("a test draws every topic at every level")
    }
}

/// A template for random problems with the same code, and the same numbers of errors and erasures, as `problem`.
pub fn template(problem: &Problem) -> Option<Keys> {
    let word = problem.plan.word.as_ref()?;
    let report = problem.solve().report;
    let (Value::Word(_, codeword), Value::Word(_, message)) =
        (report.get(Quantity::Codeword)?, report.get(Quantity::Message)?)
    else {
        return None;
    };
    let received = &word.transmission.received;
    let erased = received.iter().filter(|symbol| symbol.is_none()).count();
    let wrong = received.iter().zip(&**codeword).filter(|&(symbol, sent)| *symbol != Some(*sent)).count() - erased;
    let of_word = [Key::Received, Key::Message, Key::Errors, Key::Erasures, Key::Title, Key::Notes];
    let has_any_length = matches!(problem.plan.code, Some(Code::Trellis(_) | Code::Turbo(_)));
    let spec = problem.spec.clone().without_answers().without(&of_word);
    let spec = spec.with(Setting::RandomErrors(wrong)).with(Setting::RandomErasures(erased));
    Some(spec.with_all(has_any_length.then_some(Setting::Length(message.len()))).to_keys())
}

/// Generates a random problem from a template, and tries again while the problem is degenerate.
pub fn drawn(template: &Keys, seed: u64) -> Option<Problem> {
    const ATTEMPTS: usize = 200;
    let mut rng = SeededRng::new(seed);
    let attempt = |_| {
        let mut keys = template.clone();
        for entry in template.iter() {
            let field = keys.get(Key::Field).and_then(|size| Field::new(size.parse().ok()?).ok());
            if let Some(text) = expand_placeholder(&entry.text, &field.unwrap_or_else(Field::binary), &mut rng) {
                keys = keys.with(&entry.name, text);
            }
        }
        let spec = Spec::parse(&keys).ok()?;
        let is_drawn = spec.task() == Task::Decode && spec.received.is_none();
        let problem = Problem::pose(spec.with_all(is_drawn.then(|| Setting::Seed(rng.below(1 << 30) as u64)))).ok()?;
        let shown = match (&problem.plan.word, &problem.plan.code) {
            (Some(word), Some(code)) => {
                let received = code.word(&word.alphabet, word.transmission.received.clone());
                problem.spec.clone().without_drawing().without(&[Key::Message]).with(Setting::Received(received))
            }
            _ => problem.spec.clone(),
        };
        Some((is_instructive(&problem), Problem::pose(shown).ok()?))
    };
    (0..ATTEMPTS).filter_map(attempt).find_or_first(|(is_instructive, _)| *is_instructive).map(|(_, problem)| problem)
}

/// Draws `#pick A; B`, `#element`, `#modulus`, `#matrix K N`, or one of the other kinds with its size, as in `#word N`.
fn expand_placeholder(text: &str, f: &Field, rng: &mut SeededRng) -> Option<String> {
    let drawn = text.strip_prefix('#')?;
    let (kind, rest) = drawn.split_once(' ').unwrap_or((drawn, ""));
    let sizes: Vec<usize> = rest.split(' ').filter_map(|size| size.parse().ok()).collect();
    let (a, size) = (Alphabet::new(f), sizes.first().copied().unwrap_or(f.degree()));
    let mut monic =
        |degree: usize| Poly::new([vec![rng.nonzero(f)], rng.word(degree - 1, f), vec![Element::ONE]].concat());
    Some(match kind {
        "pick" => rng.pick(&rest.split("; ").collect_vec()).to_string(),
        "element" => rng.nonzero(f).value().to_string(),
        // In standard form, so that its rank is full.
        "matrix" => {
            let checks = sizes.get(1)? - size;
            let row = |i: usize| {
                let unit = (0..size).map(|j| if i == j { Element::ONE } else { Element::default() });
                a.of_word(unit.chain(rng.word(checks, f)).collect_vec()).typed()
            };
            (0..size).map(row).join("; ")
        }
        "poly" => a.typed_poly(&monic(size)),
        "pair" => {
            let common = monic(2);
            [size, size - 1].map(|degree| a.typed_poly(&monic(degree).times(&common, f))).join("; ")
        }
        // The magnitudes all differ, so that there is never a tie for the least reliable bit.
        "ratios" => rng.distinct(size, size + 1).into_iter().map(|i| (i as i64 + 1) * rng.pick(&[1, -1])).join(" "),
        "about" => (size + rng.below(6)).to_string(),
        "systematic" => ["1 0", "0 1"]
            .map(|unit| format!("{unit} {}", (2..size).map(|_| a.typed(rng.word(1, f)[0])).join(" ")))
            .join("; "),
        "chance" => format!("0.{}", 1 + rng.below(size)),
        "modulus" => {
            let moduli = primitive_polynomials(&f.prime_field(), size).collect_vec();
            Alphabet::new(&f.prime_field()).typed_poly(rng.pick(&moduli))
        }
        _ => a.of_word(rng.word(size, f)).typed(),
    })
}

/// Whether the problem ends well, with no tie, and has something to work out on the way.
fn is_instructive(problem: &Problem) -> bool {
    use Quantity::{Codeword, Factors, Length, Quotients, Shifts, Syndromes};
    let timeline = Timeline::complete(problem.plan.script.clone());
    let report = timeline.wait();
    let is_full = |quantity: Quantity| match report.get(quantity) {
        Some(Value::Word(a, word)) if a.field.size() > 2 && quantity != Codeword => {
            word.iter().all(|symbol| !symbol.is_zero())
        }
        Some(Value::Word(_, word)) => word.iter().any(|symbol| !symbol.is_zero()) && !word.iter().all_equal(),
        Some(Value::List(items)) => items.len() > 1 || report.get(Syndromes).is_some(),
        Some(Value::Count(count)) => *count > 1,
        _ => true,
    };
    let is_clear = timeline.scene(timeline.len() - 1).tone != Tone::Marked;
    matches!(report.outcome, Outcome::Corrected | Outcome::Done)
        && is_clear
        && [Syndromes, Codeword, Quotients, Factors, Length, Shifts].into_iter().all(is_full)
}
