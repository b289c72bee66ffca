//! The probabilities of an undetected error and of a wrong word, as polynomials in the crossover probability.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::distance::{WEIGHTS, chart};
use crate::engine::weights::shells;
use crate::scene::{Pane, Quantity, Scene, Value, polynomial_of_numbers};
use crate::text::{Math, elided, power};
use crate::timeline::{Cancellable, Recorder, Stage};

/// The symmetric channel on words of n symbols from q.
#[derive(Clone, Copy)]
pub struct AnyChannel {
    pub n: usize,
    pub q: u32,
}

impl AnyChannel {
    /// The coefficients of the probability that the error is one of some patterns, which are counted by weight.
    fn expanded(self, counts: &[BigInt]) -> Vec<Value> {
        let values = BigInt::from(self.q - 1);
        let mut scaled = vec![BigInt::ZERO; self.n + 1];
        for (weight, count) in counts.iter().enumerate() {
            // The sizes of the binary shells are the binomial coefficients in (1 − p)ⁿ⁻ʷ.
            for (i, ways) in shells(self.n - weight, 2).enumerate() {
                scaled[weight + i] += count * ways * values.pow((self.n - weight) as u32) * [1, -1][i % 2];
            }
        }
        scaled.truncate(scaled.iter().rposition(|term| *term != BigInt::ZERO).map_or(0, |last| last + 1));
        let scale = values.pow(self.n as u32);
        let coefficient = |term: BigInt| match &term % &scale == BigInt::ZERO {
            true => Value::from(term / &scale),
            false => Value::Real(((term << 128u32) / &scale).to_f64().unwrap_or(f64::NAN) / 2f64.powi(128)),
        };
        scaled.into_iter().map(coefficient).collect()
    }

    /// The same probability as a book writes it, with a term for each weight.
    fn by_weight(self, counts: &[BigInt]) -> Math {
        let present = counts.iter().enumerate().filter(|(_, count)| **count != BigInt::ZERO).collect_vec();
        let wrong = if self.q == 2 { math!("p") } else { math!("(p/{})", self.q - 1) };
        let term = |&(weight, count): &(usize, &BigInt)| {
            let factors = [
                Value::from(count.clone()).brief(4),
                power(wrong.clone(), weight),
                power(math!("(1 - p)"), self.n - weight),
            ];
            Math::joined(factors.into_iter().filter(|factor| *factor != Math::number(1)), "·")
        };
        if present.is_empty() { Math::number(0) } else { elided(&present, 4, " + ", term) }
    }

    fn tell(
        self,
        out: &mut Recorder,
        quantity: Quantity,
        counts: &[BigInt],
        scene: impl FnOnce() -> Scene,
        rule: &'static str,
    ) -> Cancellable<()> {
        let coefficients = self.expanded(counts);
        out.show(Stage::Chances, || {
            let fact = quantity
                .fact()
                .fact(Value::List(coefficients.clone()))
                .captioned(quantity.name().replace('_', " "))
                .note("the coefficients of $1, p, p^2, …$");
            let (sum, expanded) = (self.by_weight(counts), polynomial_of_numbers(&coefficients, 'p'));
            scene()
                .fact(fact)
                .why(text!("{} Its probability is ${sum} = {expanded}$.", crate::text::Text::from(rule)))
                .line(3)
        })?;
        out.answer(quantity, Value::List(coefficients));
        Ok(())
    }

    pub fn undetected(self, out: &mut Recorder, weights: &[BigInt]) -> Cancellable<()> {
        let scene = || Scene::new("An error that is not noticed").pane(chart(WEIGHTS, weights, None));
        let rule = "An error passes every check exactly when it is a non-zero codeword.";
        self.tell(out, Quantity::Undetected, &[&[BigInt::ZERO], &weights[1..]].concat(), scene, rule)
    }

    pub fn wrong(self, out: &mut Recorder, leaders: &[BigInt], pane: impl FnOnce() -> Pane) -> Cancellable<()> {
        let others = shells(self.n, self.q).enumerate().map(|(w, all)| all - leaders.get(w).unwrap_or(&BigInt::ZERO));
        let scene = || Scene::new("A word that is decoded wrongly").pane(pane());
        let rule = "The decoder gives a wrong word when the error is not a coset leader.";
        self.tell(out, Quantity::WordError, &others.collect_vec(), scene, rule)
    }
}
