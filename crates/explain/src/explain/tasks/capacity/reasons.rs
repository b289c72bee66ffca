//! Why the capacity is the limit, by counting words.

use super::{Capacity, entropy_of, real};
use crate::engine::capacity::{Memoryless, entropy};
use crate::scene::{Expr, Op, Value};
use crate::timeline::{Argument, equal};

impl Capacity {
    /// The count is made for the binary symmetric channel: the reader's own if it is one.
    pub(super) fn argument(&self) -> Argument {
        const LENGTH: usize = 1000;
        let own = self.setting.filter(|_| self.channel == Memoryless::BINARY_SYMMETRIC);
        let chance = own.unwrap_or(0.1);
        let (n, p) = (Value::from(LENGTH).called("n"), Value::Real(chance).called("p"));
        let h = Value::Real(entropy(chance)).called("H");
        let flips = Value::Real(chance * LENGTH as f64).called("flips");
        let surprise = |chance: Expr| Op::Log2.of([Expr::from(1) / chance]);
        let pattern =
            flips.clone() * surprise(p.clone()) + (n.clone() - flips.clone()) * surprise(Expr::from(1) - p.clone());
        Argument::new("Why no rate above the capacity is reliable")
            .line(
                "In a long word, the number of flips is close to its average",
                [equal(flips, n.clone() * p.clone())],
                "Take a binary symmetric channel and a word of 1000 bits. We cannot say which bits will flip, but we can \
                 say roughly how many.",
            )
            .line(
                "About $2^(n·H)$ error patterns are typical",
                [equal(h.clone(), entropy_of(&p)), equal(n.clone() * h.clone(), pattern)],
                "Each pattern with that many flips has the probability $2^(-n·H)$. Together they have a probability of \
                 nearly 1, so there are about $2^(n·H)$ of them.",
            )
            .line(
                "So at most about $2^(n·C)$ codewords can be told apart",
                [equal(n.clone() * real(1.0 - entropy(chance)), n.clone() - n * h)],
                "Each codeword needs its own cloud of $2^(n·H)$ likely received words, and there are only $2^n$ words. \
                 Shannon showed that a code chosen at random comes as close to this number as you wish.",
            )
    }
}
