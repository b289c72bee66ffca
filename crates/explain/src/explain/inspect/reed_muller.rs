//! What the monomials of a Reed–Muller code say of its dimension, its distance and its dual.

use crate::codes::ReedMuller;
use crate::explain::block::muller::{first_bit, rows, written};
use crate::model::Block;
use crate::scene::{Expr, Name, Op, Scene, Value};
use crate::timeline::{Argument, Cancellable, Recorder, Stage, comes_to};

pub fn tell(out: &mut Recorder, block: &Block) -> Cancellable<()> {
    if !block.name.contains("RM") {
        return Ok(());
    }
    let Some(code) = ReedMuller::recognise(&block.code) else { return Ok(()) };
    let (r, m) = (code.r(), code.m());
    let scene =
        |title: &'static str| Scene::new(title).pane(rows(block, code).titled("The monomials and their values"));
    out.reason(Stage::Monomials, &(block.clone(), code), halves).show(Stage::Monomials, || {
        let of_degree = |degree: usize| Value::from(code.of_degree(degree).count()).called(math!("C({m},{degree})"));
        let why = text!(
            "A codeword of RM({r},{m}) lists the values of a polynomial of degree at most {r} in the {m} bits of the \
             position, of which $x₁$ is the {}. Each monomial gives one row.",
            first_bit(code)
        );
        scene("Count the monomials")
            .fact(Name::of("monomials").fact(code.k()).by(Op::Sum.of((0..=r).map(of_degree))))
            .why(why)
    })?;
    out.show(Stage::Monomials, || {
        let lightest = Name::of("lightest").fact(code.distance()).by(Expr::from(2).pow((m - r) as i64));
        let dual = match code.dual() {
            Some(dual) => text!("The dual code is RM({},{m}).", dual.r()),
            None => text!("Every word is a codeword."),
        };
        let why = text!(
            "Each variable in a monomial halves the number of ones, so the row ${}$ has {}. No non-zero codeword has \
             fewer. {dual}",
            written(code, code.monomials()[code.k() - 1]),
            code.distance()
        );
        scene("The lightest row").fact(lightest).why(why)
    })
}

/// Plotkin's construction (MacWilliams and Sloane, chapter 13, theorems 2 and 3).
fn halves((block, code): &(Block, ReedMuller)) -> Argument {
    let (m, half, a) = (code.m(), code.n() / 2, &block.symbols);
    let monomials = code.monomials();
    let word = code.values(&[monomials[code.k() / 3], monomials[code.k() - 1]][usize::from(code.k() == 1)..]);
    let [u, second] = [&word[..half], &word[half..]].map(|half| a.of_word(half));
    let v = a.of_word(a.field.add_words(&word[..half], &word[half..]));
    let weight = |word: &Value, name: &'static str| Op::Weight.of([word.clone().called(name)]);
    let weighed = |working: Expr| working.evaluate().map(|value| comes_to(working, value));
    Argument::new("Why the distance is $2^(m-r)$")
        .line(
            text!("A polynomial is $u + {}v$, so its codeword is $u$ and then $u + v$", written(*code, half)),
            [comes_to(u.clone().called("u") + v.clone().called("v"), second.clone())],
            "Neither part contains that variable, which is 0 in the first half of the word and 1 in the second. So $u$ \
             is in RM($r$, $m - 1$), and $v$ is in RM($r - 1$, $m - 1$).",
        )
        .line(
            "Wherever $v$ is 1, one of the two halves is 1",
            [weight(&u, "u") + weight(&second, "u + v"), weight(&v, "v")].into_iter().filter_map(weighed),
            "So the word's weight is at least that of $v$. If $v$ is 0, the word's weight is twice that of $u$.",
        )
        .line(
            "In both cases, the weight is at least $2^(m-r)$",
            [comes_to(Expr::from(2).pow((m - code.r()) as i64), code.distance())],
            "Apply the same argument to the shorter codes. A non-zero $v$ has weight at least $2^(m-r)$, and a \
             non-zero $u$ has at least half that weight.",
        )
}
