//! Why the capacity is the limit, by counting words.

use super::{Capacity, entropy_of, real};
use crate::engine::capacity::{Memoryless, entropy};
use crate::scene::{Expr, Op, Value};
use crate::timeline::{Argument, equal};

impl Capacity {
    /// The count is made for the binary symmetric channel: the reader's own if it is one.
    pub(super) fn argument(&self) -> Argument {
        const LENGTH: usize = 1000;
        let own = self.setting.filter(|&p| self.channel == Memoryless::BINARY_SYMMETRIC && 0.0 < p && p < 1.0);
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
                "It takes about $n·H$ bits to say which pattern of flips it was",
                [equal(h.clone(), entropy_of(&p)), equal(n.clone() * h.clone(), pattern)],
                "A pattern with the probability $1/N$ is one of about $N$ that are equally likely, and naming it takes \
                 $log_2(N)$ bits. For a pattern with that many flips, this comes to $n·H$.",
            )
            .line(
                "That leaves at most $n·C$ bits for the message",
                [equal(n.clone() * real(1.0 - entropy(chance)), n.clone() - n * h)],
                "A receiver that finds the message also learns the pattern, and it learns both from only $n$ bits. Shannon \
                 showed that a code chosen at random comes as close to this limit as you wish.",
            )
    }
}
