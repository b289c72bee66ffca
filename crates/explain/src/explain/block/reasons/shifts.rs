//! Why a shift register finds the error in a cyclic code (Lin and Costello, *Error Control Coding*, 2nd edition,
//! sections 5.4, 5.5 and 5.7).

use super::nearness::Lookahead;
use super::weight;
use crate::algebra::{Element, Field, Poly};
use crate::codes::Cyclic;
use crate::scene::{Expr, Fact};
use crate::text::{counted, power};
use crate::timeline::{Argument, both, comes_to, equal};

/// A word of a cyclic code, with an error that has its remainder.
struct CyclicWord<'a> {
    decode: &'a Lookahead,
    code: &'a Cyclic,
    received: Poly,
    remainder: Poly,
    /// The error that the decoder finds. If it fails, the true error, or else the remainder itself.
    error: Poly,
    is_found: bool,
}

impl<'a> CyclicWord<'a> {
    fn of(decode: &'a Lookahead) -> CyclicWord<'a> {
        let this = &decode.decoding;
        let code = this.block.code.as_cyclic().expect("these decoders take only cyclic codes");
        let (received, found) = (Poly::new(this.received.symbols()), decode.result().ok());
        let remainder = received.rem(code.generator(), code.field());
        let truth =
            || this.sent.as_ref().map_or(remainder.clone(), |sent| received.minus(&Poly::new(sent), code.field()));
        let error = found.as_ref().map_or_else(truth, |found| Poly::new(&found.error));
        CyclicWord { decode, code, received, remainder, error, is_found: found.is_some() }
    }

    fn field(&self) -> &Field {
        self.code.field()
    }

    fn leaf(&self, symbol: &'static str, poly: &Poly) -> Expr {
        self.decode.decoding.block.poly_called(symbol, poly)
    }

    fn reduced(&self, poly: Expr) -> Expr {
        poly % self.leaf("g", self.code.generator())
    }

    /// The register after a given number of shifts.
    fn shifted(&self, by: usize) -> Expr {
        self.reduced(
            self.decode.decoding.block.poly_called(power('x', by), &Poly::x_to(by)) * self.leaf("s", &self.remainder),
        )
    }

    /// A word shifted cyclically upwards by a given number of places.
    fn turned(&self, word: &Poly, by: usize) -> Poly {
        let mut symbols = word.padded(self.code.period());
        symbols.rotate_right(by % self.code.period());
        Poly::new(symbols)
    }

    fn of_the_error(&self) -> [Fact; 2] {
        [("r", &self.received), ("e", &self.error)]
            .map(|(symbol, poly)| equal(self.leaf("s", &self.remainder), self.reduced(self.leaf(symbol, poly))))
    }

    /// The two claims that the arguments for error trapping and Meggitt's decoder share.
    fn turning(&self, title: &'static str) -> Argument {
        let turned = self.leaf("turned e", &self.turned(&self.error, 1));
        Argument::new(title)
            .line(
                "The register holds the remainder $s$ of the error alone",
                self.of_the_error(),
                "The word is a codeword plus the error, and a codeword is a multiple of $g(x)$.",
            )
            .line(
                "One shift gives the remainder of the error rotated by one place",
                both(self.shifted(1), self.reduced(turned)),
                text!(
                    "Rotating a word multiplies it by $x$ and subtracts a multiple of ${} - 1$. The part subtracted is \
                     a multiple of $g$, so it does not affect the remainder.",
                    power('x', self.code.period())
                ),
            )
    }
}

pub fn remainder(decode: &Lookahead) -> Argument {
    let word = CyclicWord::of(decode);
    let (a, last) = (decode.decoding.block.plain(), word.received.coefficient(0));
    let before = Poly::new(word.received.coefficients().get(1..).unwrap_or_default());
    let held = word.leaf("p", &before.rem(word.code.generator(), word.field()));
    let codeword = word.leaf("c", &word.received.minus(&word.error, word.field()));
    Argument::new("Why the register's remainder is a syndrome")
        .line(
            "Dividing at each tick gives the same remainder as dividing at the end",
            [equal(word.leaf("s", &word.remainder), word.reduced(word.leaf("x", &Poly::x()) * held + a.of(last)))],
            "This is the last tick, and $p$ is what the register held before it. Any multiple of $g$ that was \
             subtracted earlier is still a multiple of $g$ after we multiply it by $x$.",
        )
        .line(
            "A codeword leaves no remainder",
            [comes_to(word.reduced(codeword), a.of(Element::ZERO))],
            "The codewords of a cyclic code are the multiples of its generator.",
        )
        .line(
            "So the word and its error have the same \
            remainder",
            word.of_the_error(),
            "The remainder of a sum is the sum of the remainders.",
        )
}

pub fn trapping(decode: &Lookahead) -> Argument {
    let word = CyclicWord::of(decode);
    let (period, cells) = (word.code.period(), word.code.n() - word.code.k());
    // The shifts that bring each error in turn to the lowest cell, or to the highest.
    let turns =
        word.error.terms().flat_map(|(i, _)| [period - i, period + cells.saturating_sub(1) - i]).map(|by| by % period);
    let trap = turns.chain([0]).filter(|&by| word.turned(&word.error, by).len() <= cells).min();
    let trapped = trap.map(|by| (by, word.leaf("turned e", &word.turned(&word.error, by))));
    let claim = match trap {
        Some(by) if word.is_found => {
            text!("Rotated by {}, the error fits in the register and equals $s$", counted(by, "place"))
        }
        _ => text!("An error that fits in the {} is its own remainder", counted(cells, "cell")),
    };
    let facts = trapped.into_iter().flat_map(|(by, turned)| {
        [equal(turned.clone(), word.shifted(by)), equal(weight(word.leaf("e", &word.error)), weight(turned))]
    });
    word.turning("Why trapping ends")
        .line(
            claim,
            facts,
            "The error then has a lower degree than $g$. No other correctable pattern has the same remainder, since \
             the two patterns would have to differ by a codeword.",
        )
        .line(
            text!("After {} the register repeats, so the search ends by then", counted(period, "shift")),
            [equal(word.leaf("s", &word.remainder), word.shifted(period))],
            "By then we have tried every rotation. So an error is trapped exactly when the word has $k$ correct \
             symbols in a row, which may wrap around from the end to the start.",
        )
}

pub fn meggitt(decode: &Lookahead) -> Argument {
    let (word, top) = (CyclicWord::of(decode), decode.decoding.block.code.n() - 1);
    let by = top - word.error.degree().unwrap_or(top);
    let turned = word.error.shifted(by);
    let share = Poly::term(turned.leading(), top);
    let rest = word.leaf("others", &turned.minus(&share, word.field()));
    let held = word.leaf("register", &word.remainder.shifted(by).rem(word.code.generator(), word.field()));
    word.turning("Why a table of one position is enough")
        .line(
            text!("After {}, the highest error has moved to ${}$", counted(by, "shift"), power('x', top)),
            both(word.shifted(by), word.reduced(word.leaf("turned e", &turned))),
            "The table lists every correctable pattern with an error at that position. No two correctable patterns \
             have the same remainder, so no earlier shift gives a false match.",
        )
        .line(
            "Removing this error leaves the remainder of the other errors",
            both(word.reduced(held - decode.decoding.block.plain().of_poly(&share)), word.reduced(rest)),
            "The other errors also form a correctable pattern. So each one is found when it reaches the highest \
             position, and the register ends at 0.",
        )
}
