//! Every cyclic code of a length: one for each monic divisor of xⁿ − 1 (MacWilliams and Sloane, *The Theory of
//! Error-Correcting Codes*, chapter 7, section 3).

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::distance::bars;
use crate::algebra::Poly;
use crate::engine::factor::factors;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Quantity, Scene, Table, Value};
use crate::text::{counted, power};
use crate::timeline::{Argument, Cancellable, Child, Narration, Recorder, Stage, equal};

const FACTOR: Name = Name::of("f");
const GENERATOR: Name = Name::of("g");
const MOST_LISTED: usize = 256;

static METHOD: Method = Method {
    name: "All the cyclic codes of a length",
    lines: &[
        "factor $x^n - 1$ into irreducible polynomials",
        "choose how many copies of each factor go into $g(x)$",
        "each choice is one code, of dimension $n - deg(g)$",
    ],
    invariant: "Each cyclic code has exactly one monic generator of least degree, and it divides $x^n - 1$.",
};

pub struct CyclicCodes {
    alphabet: Alphabet,
    n: usize,
    /// Each irreducible factor, after the number of times that it divides.
    factors: Vec<(usize, Poly)>,
}

impl CyclicCodes {
    pub fn tell(out: &mut Recorder, alphabet: &Alphabet, n: usize) -> Cancellable<()> {
        let cycle = Poly::cycle(n, &alphabet.field);
        let all = factors(&alphabet.field, &cycle);
        let this = Arc::new(CyclicCodes {
            alphabet: alphabet.clone(),
            n,
            factors: all.iter().cloned().dedup_with_count().collect(),
        });
        for stage in [Stage::Factors, Stage::Generator, Stage::Summary] {
            out.reason(stage, &this, |this| this.argument());
        }
        out.method(&METHOD).show(Stage::Factors, || {
            let a = alphabet.clone();
            let steps =
                Child::new("Berlekamp's algorithm", move |out| crate::explain::tasks::factor::tell(out, &a, &cycle));
            this.factors_scene().child(steps)
        })?;
        out.answer(Quantity::Factors, alphabet.of_polys(&all));
        let counts = this.counts();
        if counts.iter().sum::<BigInt>() <= MOST_LISTED.into() {
            let choices = this.factors.iter().map(|&(most, _)| 0..=most).multi_cartesian_product();
            let choices: Arc<[Vec<usize>]> =
                choices.sorted_by_cached_key(|choice| this.generator(choice).len()).collect();
            let count = choices.len();
            let narration =
                Narration::with_context(Stage::Generator, &this, move |this, now| this.code_scene(&choices, now.index));
            out.narrate(0..count, narration)?;
        }
        out.show(Stage::Summary, || this.summary(&counts))?;
        out.answer(Quantity::CodesByDimension, Value::list(counts));
        Ok(())
    }

    fn generator(&self, copies: &[usize]) -> Poly {
        let chosen =
            self.factors.iter().zip(copies).flat_map(|((_, factor), &count)| std::iter::repeat_n(factor, count));
        chosen.fold(Poly::one(), |product, factor| product.times(factor, &self.alphabet.field))
    }

    fn product(&self, copies: impl IntoIterator<Item = usize>) -> Expr {
        let chosen = (1..).zip(&self.factors).zip(copies).filter(|&(_, count)| count > 0);
        let powers = chosen
            .map(|((i, (_, factor)), count)| FACTOR.sub(i).is(self.alphabet.of_poly(factor)).pow(count as i64))
            .collect_vec();
        if powers.is_empty() { self.alphabet.of_poly(&Poly::one()).into() } else { Op::Product.of(powers) }
    }

    /// The divisors of each degree. A divisor's cofactor is a divisor too, so these are also the codes of each dimension.
    fn counts(&self) -> Vec<BigInt> {
        let only_one = (0..=self.n).map(|degree| BigInt::from(u8::from(degree == 0))).collect();
        self.factors.iter().fold(only_one, |counts: Vec<BigInt>, (most, factor)| {
            let with_copies = |degree: usize| {
                (0..=*most).filter_map(|copies| Some(&counts[degree.checked_sub(copies * (factor.len() - 1))?])).sum()
            };
            (0..=self.n).map(with_copies).collect()
        })
    }

    fn factor_table(self: &Arc<Self>) -> Pane {
        let longest = self.factors.iter().map(|(_, factor)| factor.len()).max().unwrap_or(1);
        let columns = columns![("", "$f_(10)$"), ("factor", self.alphabet.widest_poly(longest.min(8))), ("copies", "")];
        let table = Table::tableau_with(&columns, self.factors.len(), self, |this, i| {
            let (copies, factor) = &this.factors[i];
            vec![
                Cell::text(FACTOR.sub(i + 1).label()),
                FACTOR.sub(i + 1).cell(this.alphabet.of_poly(factor)),
                (*copies).into(),
            ]
        });
        table.unfocused().titled(text!("The factors of ${} - 1$", power('x', self.n)))
    }

    fn factors_scene(self: &Arc<Self>) -> Scene {
        let facts =
            (1..).zip(&self.factors).map(|(i, (_, factor))| FACTOR.sub(i).fact(self.alphabet.of_poly(factor)).quiet());
        let why = "A cyclic code is the multiples of a generator that divides this polynomial. So to list the codes, we \
                   first find its irreducible factors.";
        Scene::new("The irreducible factors").pane(self.factor_table()).facts(facts).why(why).line(0)
    }

    fn code_scene(self: &Arc<Self>, choices: &Arc<[Vec<usize>]>, index: usize) -> Scene {
        let (this, g) = (self.clone(), self.generator(&choices[index]));
        let columns = columns![("", "$g_(100)$"), ("$k$", self.n), ("generator", " ".repeat(30))];
        let table = Table::tableau_with(&columns, index + 1, choices, move |choices, i| {
            let (name, g) = (GENERATOR.sub(i + 1), this.generator(&choices[i]));
            vec![Cell::text(name.label()), (this.n + 1 - g.len()).into(), name.cell(this.alphabet.of_poly(&g))]
        });
        let (degree, k) = (g.len() - 1, self.n + 1 - g.len());
        Scene::new(text!("Code {} of {}", index + 1, choices.len()))
            .pane(table.growing_to(choices.len()).titled("The codes"))
            .beside(self.factor_table().optional())
            .fact(
                GENERATOR
                    .sub(index + 1)
                    .fact(self.alphabet.of_poly(&g))
                    .by(self.product(choices[index].iter().copied())),
            )
            .why(text!("This generator has degree {degree}, which leaves room for {}.", counted(k, "message symbol")))
            .line(1)
    }

    fn summary(&self, counts: &[BigInt]) -> Scene {
        let ways = self.factors.iter().map(|&(most, _)| Expr::from(most + 1));
        let total = Name::of("codes").fact(counts.iter().sum::<BigInt>()).by(Op::Product.of(ways));
        let by_dimension = Quantity::CodesByDimension.fact().fact(Value::list(counts.iter().cloned()));
        let why = "Each factor can be left out, or taken once for each copy that there is. The count includes the zero \
                   code and the code of all words.";
        Scene::new("How many codes there are")
            .pane(bars(Name::of("N"), counts, None, ["dimension", "codes"]).titled("Codes of each dimension"))
            .facts([total, by_dimension.captioned("for $k = 0, 1, …$")])
            .why(why)
            .line(2)
    }

    fn argument(&self) -> Argument {
        let cycle = self.alphabet.of_poly(&Poly::cycle(self.n, &self.alphabet.field));
        Argument::new("Why the divisors give all the cyclic codes")
            .line(
                "A cyclic code is the multiples of its monic codeword of least degree",
                [],
                "Dividing any codeword by that one leaves a remainder that is a codeword of lower degree, and so is 0. \
                 The same division shows that it divides $x^n - 1$.",
            )
            .line(
                "Every divisor is a product of some of the irreducible factors",
                [equal(cycle, self.product(self.factors.iter().map(|factor| factor.0)))],
                "Polynomials factor in only one way, so different choices of factors give different codes.",
            )
    }
}
