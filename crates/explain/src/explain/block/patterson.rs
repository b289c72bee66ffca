//! Patterson's decoder: the syndrome as a polynomial, a square root, and half of Euclid's algorithm.

use std::sync::Arc;

use itertools::Itertools;

use super::{Attempt, DecoderScript, Decoding};
use crate::algebra::Poly;
use crate::codes::Goppa;
use crate::engine::{Decode, Patterson, PattersonStep};
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::timeline::{Argument, Narration, Past, Recorder, Stage, equal};

const SUM: Name = Name::of("S");
const INVERSE: Name = Name::of("T");
const ROOT: Name = Name::of("R");
const REMAINDER: Name = Name::of("A");
const COFACTOR: Name = Name::of("B");
const LOCATOR: Name = Name::shown_as("locator", "σ");

static METHOD: Method = Method {
    name: "Patterson's decoder",
    lines: &[
        "add up $1/(x - X_i)$ modulo $g$ over the ones of the word, giving $S$",
        "find $T = 1/S$, and $R$ with $R^2 = T + x$, both modulo $g$",
        "run Euclid on $g$ and $R$ until the remainder $A$ has at most half the degree of $g$",
        "with its cofactor $B$, the errors are at the roots of $σ = A^2 + x·B^2$",
    ],
    invariant: "Each remainder equals its cofactor times $R$, modulo $g$.",
};

#[derive(Clone)]
struct Run {
    decoding: Arc<Decoding>,
    code: Arc<Goppa>,
    alphabet: Alphabet,
}

/// `alphabet` is that of the locators' field.
pub fn script(code: Goppa, alphabet: Alphabet) -> DecoderScript {
    let code = Arc::new(code);
    DecoderScript::new(move |out, this| {
        Run { decoding: this.clone(), code: code.clone(), alphabet: alphabet.clone() }.tell(out)
    })
}

impl Run {
    fn tell(&self, out: &mut Recorder) -> Attempt {
        let decoder = Patterson::new(&self.code, &self.decoding.received)?;
        let about = (self.clone(), decoder.clone());
        for stage in [Stage::Locator, Stage::Roots] {
            out.reason(stage, &about, |(run, decoder)| run.argument(decoder.clone().collect()));
        }
        let narration = Narration::with_context(Stage::Locator, self, |run, now| run.scene(now.past));
        let (decoder, steps) = out.method(&METHOD).collect(decoder, narration)?;
        if let Some(PattersonStep::Locator(locator)) = steps.last() {
            out.show(Stage::Roots, || self.roots(locator))?;
            out.answer(Quantity::Locator, self.poly(locator));
        }
        let correction = decoder.finish()?;
        out.show(Stage::Codeword, || {
            let (words, block) = (&self.decoding.words, &self.decoding.block);
            let error = words.error.fact(block.word(&correction.error));
            let codeword = words.codeword.fact(block.word(correction.codeword.as_deref().unwrap_or_default()));
            let codeword = codeword.by(self.decoding.word_leaf() - error.known());
            Scene::new("Flip the wrong bits")
                .pane(self.decoding.corrected_pane(&correction, true))
                .facts([error, codeword])
                .why("The code is binary, so knowing where an error is tells us how to correct it.")
        })?;
        Ok(correction.into())
    }

    fn poly(&self, poly: &Poly) -> Value {
        self.alphabet.of_poly(poly)
    }

    fn g(&self) -> Expr {
        self.poly(self.code.polynomial()).called("g")
    }

    /// The word, with its locators and one more row.
    fn word(&self, focus: usize, last_row: Option<(&'static str, Vec<Cell>)>) -> Pane {
        let block = &self.decoding.block;
        let locator =
            |run: &Run, place: usize| run.alphabet.of(run.code.locators()[run.decoding.block.place(place)]).into();
        let mut strip = self.decoding.strip().row_with("$X$", self.alphabet.widest(), self, locator);
        if let Some((label, cells)) = last_row {
            let cells = block.layout.arrange(&cells);
            strip = strip.row(label, self.alphabet.widest(), move |place| cells[place].clone());
        }
        strip.focused(block.place(focus)).titled(self.decoding.title())
    }

    /// The facts of some steps, in order, each with its working.
    fn facts<'a>(&self, steps: impl Iterator<Item = &'a PattersonStep>) -> Vec<Vec<Fact>> {
        let (x, zero) = (Expr::from(self.poly(&Poly::x())), Expr::from(self.poly(&Poly::zero())));
        let mut sum = zero.clone();
        // The last two remainders, each with its cofactor.
        let mut pairs = [[self.g(), zero.clone()], [zero, self.poly(&Poly::one()).into()]];
        let mut divisions = 0;
        let of_step = |step: &PattersonStep| match step {
            PattersonStep::Term { number, position, sum: total } => {
                let at = self.decoding.block.position(*position);
                let fraction = self.poly(&self.code.fraction(*position)).called(math!("1/(x - X_{at})"));
                let fact = SUM.sub(number + 1).fact(self.poly(total));
                let fact = fact.by(if *number == 0 { fraction } else { sum.clone() + fraction });
                sum = fact.known();
                vec![fact]
            }
            PattersonStep::Inverse(inverse) => {
                vec![INVERSE.fact(self.poly(inverse)).from(sum.names()).note("$1/S$ modulo $g$")]
            }
            PattersonStep::Root(root) => {
                let fact = ROOT.fact(self.poly(root)).from([INVERSE]).note("the square root of $T + x$ modulo $g$");
                pairs[1][0] = fact.known();
                vec![fact]
            }
            PattersonStep::Division { quotient, remainder, cofactor } => {
                divisions += 1;
                let [[dividend, older], [divisor, newer]] = pairs.clone();
                let a = REMAINDER.sub(divisions).fact(self.poly(remainder)).by(dividend % divisor);
                let b = COFACTOR
                    .sub(divisions)
                    .fact(self.poly(cofactor))
                    .by(older + self.poly(quotient).called("quotient") * newer);
                pairs = [pairs[1].clone(), [a.known(), b.known()]];
                vec![a, b]
            }
            PattersonStep::Locator(locator) => {
                let [a, b] = pairs[1].clone();
                vec![LOCATOR.fact(self.poly(locator)).by(a.pow(2) + x.clone() * b.pow(2))]
            }
        };
        steps.map(of_step).collect()
    }

    fn scene(&self, past: &Past<PattersonStep>) -> Scene {
        let mut facts = self.facts((0..past.len()).map(|i| &past[i]));
        let (focus, title, line, why) = match &past[past.len() - 1] {
            PattersonStep::Term { position, .. } => (
                *position,
                "Add to the syndrome",
                0,
                "Each 1 of the word adds the inverse of $x - X$ modulo $g$, where $X$ is its locator. For a codeword, \
                 these terms add up to 0.",
            ),
            PattersonStep::Inverse(_) => (
                0,
                "Invert the syndrome",
                1,
                "The syndrome is not 0, so there are errors. It has an inverse because $g$ is irreducible.",
            ),
            PattersonStep::Root(_) => (
                0,
                "Take a square root",
                1,
                "Modulo $g$, squaring is a permutation, so we find the square root by squaring again and again.",
            ),
            PattersonStep::Division { .. } => (
                0,
                "Divide",
                2,
                "The remainder still had more than half the degree of $g$, so Euclid's algorithm goes on.",
            ),
            PattersonStep::Locator(_) => (
                0,
                "The error locator",
                3,
                "The remainder has at most half the degree of $g$. Its square gives the even powers of $σ$, and its cofactor gives the odd ones.",
            ),
        };
        let is_shown = |fact: &&Fact| {
            fact.name.key != SUM.key
                || Some(fact.name) == facts.iter().flatten().map(|it| it.name).rfind(|it| it.key == SUM.key)
        };
        let rows = facts.iter().flatten().filter(is_shown).map(|fact| fact.cell().labelled(fact.label()));
        let rows = [Cell::from(self.poly(self.code.polynomial())).labelled("$g$")].into_iter().chain(rows).collect();
        Scene::new(title)
            .pane(self.word(focus, None))
            .pane(Table::list(rows).titled(text!("Polynomials over {}", self.alphabet.field)))
            .facts(facts.pop().unwrap_or_default())
            .why(why)
            .line(line)
    }

    fn roots(&self, locator: &Poly) -> Scene {
        let values = locator.at_each(self.code.locators(), &self.alphabet.field);
        let roots = values.iter().positions(|value| value.is_zero()).collect_vec();
        let cells = values.iter().map(|&value| Cell::from(self.alphabet.of(value)).tone_if(value.is_zero(), Tone::Bad));
        Scene::new("Find the roots")
            .pane(self.word(roots.first().copied().unwrap_or(0), Some(("$σ(X)$", cells.collect()))))
            .fact(Name::of("wrong").fact(Value::list(self.decoding.block.positions(&roots))).from([LOCATOR]))
            .why("We evaluate $σ$ at every locator. The bits at which it is 0 are the wrong ones.")
            .line(3)
    }

    fn argument(&self, steps: Vec<PattersonStep>) -> Argument {
        let facts = self.facts(steps.iter()).concat();
        let last = |name: Name| facts.iter().rfind(|fact| fact.name.key == name.key).map(Fact::known);
        let claims = [SUM, INVERSE, ROOT, LOCATOR].map(last).into_iter().collect::<Option<Vec<_>>>();
        let (key_equation, square) = claims
            .and_then(|it| it.into_iter().collect_tuple())
            .map(|(s, t, r, locator)| {
                let derivative = Op::Derivative.of([locator.clone()]) % self.g();
                (
                    equal(locator * s % self.g(), derivative),
                    equal(r.pow(2) % self.g(), (t + self.poly(&Poly::x())) % self.g()),
                )
            })
            .unzip();
        Argument::new("Why a square root finds twice as many errors")
            .line(
                "The syndrome is $σ′/σ$ modulo $g$",
                key_equation,
                "The codeword adds nothing, so $S$ is the sum of $1/(x - X)$ over the errors. That sum is the derivative \
                 of $σ$ divided by $σ$.",
            )
            .line(
                "Splitting $σ$ into even and odd powers gives $A = B·R$",
                square,
                "Write $σ = A^2 + x·B^2$. Since $1 + 1 = 0$, its derivative is $B^2$, and so $A^2 = B^2·(T + x)$. Now $A$ \
                 and $B$ have only half the degree of $σ$, and Euclid's algorithm can find them.",
            )
    }
}
