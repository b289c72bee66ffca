//! Why each bound holds.

use super::workings::{griesmer_length, letters, power, volume};
use crate::engine::bounds::CodeParameters;
use crate::scene::{Expr, Fact, Name, Op, Value};
use crate::timeline::{Argument, comes_to};

fn worked(caption: &'static str, working: Expr) -> Option<Fact> {
    Some(comes_to(working.clone(), working.evaluate()?).captioned(caption))
}

pub fn start(&it: &CodeParameters) -> Argument {
    Argument::new("Why there are bounds on both sides")
        .line(
            "A code is a subset of all the possible words",
            worked("words", power(it, it.n)),
            "There are far too many subsets to try them all.",
        )
        .line(
            "An upper bound comes from a condition that every code must meet",
            [],
            "No code can be larger than the bound, but there may be no code that reaches it.",
        )
        .line(
            "A lower bound comes from a way to build a code",
            [],
            "A code of this size certainly exists, and a cleverer construction may give a larger one.",
        )
}

pub fn singleton(&it: &CodeParameters) -> Argument {
    let [.., d] = letters(it);
    Argument::new("Why Singleton's bound holds")
        .line(
            "Delete the same $d - 1$ positions from every codeword",
            worked("still different in", d.clone() - (d - 1)),
            "Two codewords differ in at least $d$ places, so at least one of those is kept.",
        )
        .line(
            "So each way to fill the rest belongs to at most one codeword",
            worked("ways", power(it, it.n - it.d + 1)),
            "A code that uses every one of these ways is called maximum distance separable (MDS). Reed–Solomon codes \
             are MDS.",
        )
}

pub fn hamming(&it: &CodeParameters) -> Argument {
    let t = (it.d - 1) / 2;
    let ball = volume(Name::of("V").sub(t), it.q, it.n, t);
    let spare = power(it, it.n) - Value::Big(it.hamming()).called("hamming") * ball.known();
    Argument::new("Why Hamming's bound holds")
        .line(
            "No word is within $t$ of two codewords",
            worked("$2t$", Expr::from(2) * t),
            "Otherwise the two codewords would be within $2t$ of each other, which is less than $d$.",
        )
        .line(
            "Every sphere holds the same number of words",
            [ball],
            "To count the words at each distance, choose which positions to change, and then choose a different symbol \
             for each of them.",
        )
        .line(
            "The spheres must all fit, and too few words remain for one more",
            worked("left", spare),
            "If no words at all are left over, the code is called perfect.",
        )
}

pub fn plotkin(&it: &CodeParameters) -> Argument {
    let [q, n, _] = letters(it);
    Argument::new("Why Plotkin's bound holds")
        .line(
            "The distances of all ordered pairs add up to at least $M(M - 1)d$",
            [],
            "There are $M$ codewords, and each is at least $d$ from each of the others.",
        )
        .line(
            "Counted position by position, they add up to at most $M^2 n(q - 1)/q$",
            worked("$n(q - 1)/q$", n * (q.clone() - 1) / q),
            "The \
            number of pairs that differ at a position is largest when every symbol is equally common there.",
        )
        .line(
            "So $M(qd - (q - 1)n) ≤ qd$",
            [],
            "This limits $M$ only if the expression in brackets is positive. An \
            odd number of bits cannot be half zeros and half ones, which makes the binary bound a little tighter.",
        )
}

pub fn griesmer(&it: &CodeParameters) -> Argument {
    let [q, n, d] = letters(it);
    Argument::new("Why Griesmer's bound holds")
        .line(
            "Delete the positions where a minimum-weight codeword is not 0",
            worked("length left", n - d.clone()),
            "That codeword becomes 0, so what is left is a linear code of one dimension less.",
        )
        .line(
            "Its distance is at least $d/q$, rounded up",
            worked("distance left", Op::Ceiling.of([d, q])),
            "Any \
            other codeword agrees with some multiple of that codeword in at least $d/q$ deleted positions. Their \
            difference has weight at least $d$, so the remaining positions must make up the missing weight.",
        )
        .line(
            "Repeat once for each dimension, and count the deleted positions",
            [griesmer_length(it, it.griesmer_dimension())],
            "The \
            total cannot be more than the length of the code.",
        )
}

pub fn gilbert(&it: &CodeParameters) -> Argument {
    let ball = volume(Name::of("V").sub(it.d - 1), it.q, it.n, it.d - 1);
    let free = power(it, it.n) - Expr::from(Value::Big(it.gilbert_varshamov() - 1)) * ball.known();
    Argument::new("Why so large a code exists")
        .line(
            "A codeword rules out the words within $d - 1$ of it",
            [ball],
            "Any other word can be added to the code without lowering its distance below the target.",
        )
        .line(
            "With one codeword fewer than the bound, some word is not ruled out",
            worked("free, at least", free),
            "This is true even if no spheres overlap. If they do overlap, even more words are still available.",
        )
}

pub fn varshamov(&it: &CodeParameters) -> Argument {
    let free = power(it, it.n - it.varshamov_dimension()) - Value::Big(it.forbidden_columns()).called("forbidden");
    Argument::new("Why so large a linear code exists")
        .line(
            "The distance is $d$ or more if any $d - 1$ columns are independent",
            [],
            "A codeword gives a linear combination of the columns of $H$ that adds up to 0.",
        )
        .line(
            "A new column must not be a combination of $d - 2$ earlier ones",
            [],
            "The last column has the most combinations to avoid, because $n - 1$ columns come before it.",
        )
        .line(
            "Even for the last column, some choice is still allowed",
            worked("free, at least", free),
            "So $H$ can be finished, with this many rows.",
        )
}
