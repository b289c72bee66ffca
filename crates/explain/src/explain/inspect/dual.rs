//! MacWilliams' identity, which turns the weights of a code into those of its dual, and back.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::distance::{DUAL_WEIGHTS, chart};
use crate::engine::weights::krawtchouk;
use crate::scene::{Cell, Expr, Index, Name, Op, Scene, Table, Value};
use crate::timeline::{Argument, Cancellable, Narration, Recorder, Stage, comes_to, equal};

/// A longer code's counts are given all at once.
const LONGEST_WORKED: usize = 32;

/// The weights of two codes that are each other's duals.
pub struct MacWilliamsIdentity {
    pub q: u32,
    pub known: (Name, Vec<BigInt>),
    pub wanted: (Name, Vec<BigInt>),
}

/// The step that gives the dual's weights whole.
pub fn scene(counts: &[BigInt], why: &'static str) -> Scene {
    let fact = DUAL_WEIGHTS.fact(Value::list(counts.iter().cloned())).note("from weight 0");
    Scene::new("The weights of the dual code").pane(chart(DUAL_WEIGHTS, counts, None)).fact(fact).why(why).line(2)
}

impl MacWilliamsIdentity {
    /// Works out each wanted count in a step of its own.
    pub fn tell(self, out: &mut Recorder) -> Cancellable<()> {
        let (n, identity) = (self.n(), Arc::new(self));
        out.reason(Stage::MacWilliams, &identity, |identity| identity.reason());
        if n > LONGEST_WORKED {
            return Ok(());
        }
        out.narrate(0..n + 1, Narration::new(Stage::MacWilliams, move |now| identity.count(now.index)))
    }

    fn n(&self) -> usize {
        self.known.1.len() - 1
    }

    /// Each weight i that occurs, with its count and Kⱼ(i).
    fn terms(&self, j: usize) -> Vec<(usize, BigInt, BigInt)> {
        let present = self.known.1.iter().enumerate().filter(|(_, count)| **count != BigInt::ZERO);
        present.map(|(i, count)| (i, count.clone(), krawtchouk(self.n(), self.q, i).swap_remove(j))).collect()
    }

    fn sum(&self, j: usize) -> Expr {
        let term = |(i, count, k): (usize, BigInt, BigInt)| {
            let value = Value::Big(k).called(math!("K_{j}({i})"));
            self.known.0.sub(i).is(count) * value
        };
        Op::Sum.of(self.terms(j).into_iter().map(term))
    }

    fn size(&self) -> Expr {
        Value::Big(self.known.1.iter().sum()).called("size")
    }

    fn count(&self, j: usize) -> Scene {
        let (known, terms) = (self.known.0, self.terms(j));
        let widest = Value::Big(-BigInt::from(self.q).pow(self.n() as u32)).brief(4);
        let columns = columns![
            ("$i$", self.n()),
            (text!("${}_i$", known.symbol()), widest.clone()),
            (text!("$K_{j}(i)$"), widest)
        ];
        let factor = move |i: usize| Name::of("K").with(Index::SubAt(j, i));
        let factors = terms.iter().map(|&(i, ..)| factor(i)).collect_vec();
        let table = Table::tableau(&columns, terms.len(), move |row| {
            let (i, count, k) = terms[row].clone();
            vec![Cell::text(i), known.sub(i).cell(count), factor(i).cell(k)]
        });
        let (wanted, counts) = &self.wanted;
        let so_far = (0..counts.len()).map(|w| if w <= j { counts[w].clone() } else { BigInt::ZERO }).collect_vec();
        Scene::new(text!("Words of weight {j}"))
            .panes_across([table.unfocused().titled("MacWilliams' identity"), chart(*wanted, &so_far, Some(j))])
            .fact(wanted.sub(j).fact(counts[j].clone()).by(self.sum(j) / self.size()).from(factors))
            .why(text!(
                "The weights of a code determine those of its dual. $K_{j}(i)$ is the coefficient of $z^{j}$ in \
                 $(1 - z)^i (1 + {})^({} - i)$, and the size is the total number of words counted in ${}$.",
                if self.q == 2 { math!("z") } else { math!("{}z", self.q as usize - 1) },
                self.n(),
                known.symbol()
            ))
            .line(2)
    }

    fn reason(&self) -> Argument {
        let (n, q, (wanted, counts)) = (self.n(), self.q as usize, &self.wanted);
        let (i, _, k) = self.terms(1).pop().unwrap_or_default();
        let j = (1..=n).find(|&j| counts[j] != BigInt::ZERO).unwrap_or(0);
        Argument::new("Why one code's weights fix the other's")
            .about(chart(self.known.0, &self.known.1, Some(i)))
            .line(
                text!("Give two words the score {} if their dot product is 0, else $-1$", q - 1),
                [],
                "Pair one word with every word of this code. If it is in the dual, every pair gets the top score. \
                 Otherwise every value of the dot product is equally common, and the scores add up to 0.",
            )
            .line(
                "A word of weight $i$ scores $K_j(i)$ in total with the words of weight $j$",
                [comes_to(Expr::from(n - i) * (q - 1) - i, k).captioned(text!("$K_1({i})$"))],
                "We count a word and its multiples only once. For $j = 1$, each of the word's $n - i$ zeros gives \
                 $q - 1$, and each of its other $i$ positions gives $-1$. The total depends only on the weight.",
            )
            .line(
                "Adding up the same scores in both orders gives the identity",
                [equal(self.size() * wanted.sub(j).is(counts[j].clone()), self.sum(j))],
                "On the left, only the other code's words of weight $j$ remain, each multiplied by the size of this \
                 code. On the right, this code's words are grouped by weight.",
            )
    }
}
