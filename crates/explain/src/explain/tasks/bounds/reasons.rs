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
            "A code is a choice among all the words",
            worked("words", power(it, it.n)),
            "There are far too many choices to try them all.",
        )
        .line(
            "An upper bound counts what every code must use up",
            [],
            "No code can be larger, though none need be so large.",
        )
        .line(
            "A lower bound gives a way to build one",
            [],
            "Some code is so large, though a cleverer one may be larger.",
        )
}

pub fn singleton(&it: &CodeParameters) -> Argument {
    let [.., d] = letters(it);
    Argument::new("Why Singleton's bound holds")
        .line(
            "Strike the same $d - 1$ places out of every codeword",
            worked("still different in", d.clone() - (d - 1)),
            "Two codewords differ in at least $d$ places, so at least one of those is kept.",
        )
        .line(
            "So each way to fill the rest belongs to at most one codeword",
            worked("ways", power(it, it.n - it.d + 1)),
            "A code that uses them all is maximum distance separable, as Reed–Solomon codes are.",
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
            "They would then be within $2t$ of each other, which is less than $d$.",
        )
        .line(
            "Every sphere holds the same number of words",
            [ball],
            "For each weight, choose the places to change and then another symbol for each.",
        )
        .line(
            "The spheres must fit, and what is left is too little for another",
            worked("left", spare),
            "A code that leaves nothing at all is perfect.",
        )
}

pub fn plotkin(&it: &CodeParameters) -> Argument {
    let [q, n, _] = letters(it);
    Argument::new("Why Plotkin's bound holds")
        .line("The distances of all ordered pairs add up to at least $M(M - 1)d$", [], "There are $M$ codewords, and each is at least $d$ from each of the others.")
        .line("Place by place, they add up to at most $M^2 n(q - 1)/q$", worked("$n(q - 1)/q$", n * (q.clone() - 1) / q), "The most pairs differ in a place when every symbol is equally common there.")
        .line("So $M(qd - (q - 1)n) ≤ qd$", [], "This limits $M$ only if the bracket is above 0. An odd number of bits cannot be split evenly, which sharpens the binary bound.")
}

pub fn griesmer(&it: &CodeParameters) -> Argument {
    let [q, n, d] = letters(it);
    Argument::new("Why Griesmer's bound holds")
        .line("Strike out the places where a lightest codeword is not 0", worked("length left", n - d.clone()), "That codeword becomes 0, so what is left is a linear code of one dimension less.")
        .line("Its distance is at least $d/q$, rounded up", worked("distance left", Op::Ceiling.of([d, q])), "Some multiple of the lightest codeword agrees with any other in $d/q$ of the struck places. Their difference weighs at least $d$, and must make that up in the rest.")
        .line("Do so once for each dimension, and add up the places struck", [griesmer_length(it, it.griesmer_dimension())], "They cannot be more than the length.")
}

pub fn gilbert(&it: &CodeParameters) -> Argument {
    let ball = volume(Name::of("V").sub(it.d - 1), it.q, it.n, it.d - 1);
    let free = power(it, it.n) - Expr::from(Value::Big(it.gilbert_varshamov() - 1)) * ball.known();
    Argument::new("Why so large a code exists")
        .line(
            "A codeword rules out the words within $d - 1$ of it",
            [ball],
            "Any other word can join the code, and keep its distance.",
        )
        .line(
            "With one word fewer than the bound, some word is still free",
            worked("free, at least", free),
            "That is so even if no spheres overlap, and overlaps only leave more.",
        )
}

pub fn varshamov(&it: &CodeParameters) -> Argument {
    let free = power(it, it.n - it.varshamov_dimension()) - Value::Big(it.forbidden_columns()).called("forbidden");
    Argument::new("Why so large a linear code exists")
        .line(
            "The distance is $d$ or more if any $d - 1$ columns are independent",
            [],
            "A codeword is a combination of columns of $H$ that comes to 0.",
        )
        .line(
            "A new column must be no combination of $d - 2$ earlier ones",
            [],
            "The last column has the most to avoid, since $n - 1$ stand before it.",
        )
        .line(
            "Even the last has a choice",
            worked("free, at least", free),
            "So $H$ can be finished, with this many rows.",
        )
}
