//! The weights of a code's coset leaders, and the exact chances that it lets an error through.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;

use super::Crossover;
use super::distance::{WEIGHTS, chart};
use super::in_terms_of_p::AnyChannel;
use crate::codes::limits;
use crate::engine::CosetTable;
use crate::engine::weights::{chance, shells};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Name, Op, Pane, Quantity, Scene, Table, Value};
use crate::text::counted;
use crate::timeline::{Argument, Cancellable, Recorder, Stage, comes_to, equal};

const LEADERS: Name = Name::shown_as("leaders", "L");
const RADIUS: Name = Name::shown_as("covering_radius", "ρ");
const CROSSOVER: Name = Name::of("p");

/// Longer words have counts that a real number cannot hold, so their chances are given with no working.
const MOST_BITS_WORKED: usize = 256;

struct Cosets {
    n: usize,
    q: u32,
    /// How many leaders have each weight.
    leaders: Vec<BigInt>,
}

/// With a `crossover`, also tells the chances on the symmetric channel.
pub fn tell(
    out: &mut Recorder,
    block: &Block,
    weights: Option<&[BigInt]>,
    crossover: Option<Crossover>,
) -> Cancellable<()> {
    let (n, q) = (block.code.n(), block.code.field().size());
    let is_wanted = |rows: usize| crossover.is_some() || limits::UNASKED_SEARCH.allows(rows * n * (q as usize - 1));
    let table = CosetTable::check_size(&block.code).is_ok_and(is_wanted).then(|| CosetTable::new(&block.code).ok());
    let cosets = table.flatten().map(|table| {
        let runs = (0..table.len()).map(|row| table.weight(row)).dedup_with_count();
        Arc::new(Cosets { n, q, leaders: runs.map(|(count, _)| count.into()).collect() })
    });
    if let Some(cosets) = &cosets {
        out.reason(Stage::Leaders, cosets, |cosets| cosets.reason()).show(Stage::Leaders, || cosets.scene())?;
        out.answer(Quantity::LeaderWeights, Value::list(cosets.leaders.iter().cloned()));
        out.answer(Quantity::CoveringRadius, cosets.leaders.len() - 1);
    }
    let Some(crossover) = crossover else { return Ok(()) };
    // The reason needs a number to work with, and any will do.
    let channel = Channel { n, q, p: if let Crossover::Number(p) = crossover { p } else { 0.1 } };
    let any = (crossover == Crossover::Letter).then_some(AnyChannel { n, q });
    out.reason(Stage::Chances, &channel, Channel::reason);
    if any.is_none() {
        out.show(Stage::Chances, || channel.scene(block))?;
    }
    match (weights, any) {
        (Some(weights), None) => channel.undetected(out, weights)?,
        (Some(weights), Some(any)) => any.undetected(out, weights)?,
        (None, _) => {
            out.remark("`undetected` is left out, since this code has too many words to count by weight".into())
        }
    }
    match (cosets, any) {
        (Some(cosets), None) => channel.wrong(out, &cosets)?,
        (Some(cosets), Some(any)) => any.wrong(out, &cosets.leaders, || cosets.pane())?,
        (None, _) => out.remark("`word_error` is left out, since this code has too many cosets to list".into()),
    }
    Ok(())
}

impl Cosets {
    fn pane(&self) -> Pane {
        let (leaders, patterns) = (self.leaders.clone(), shells(self.n, self.q).take(self.leaders.len()).collect_vec());
        let widest = Value::Big(patterns.iter().max().cloned().unwrap_or_default()).brief(4);
        let columns = columns![
            ("weight", ""),
            ("leaders", widest.clone()),
            ("patterns", widest),
            ("share corrected", " ".repeat(24))
        ];
        let table = Table::tableau(&columns, leaders.len(), move |w| {
            let share = f64::from(u32::try_from(&leaders[w] * 1000 / &patterns[w]).unwrap_or(0)) / 1000.0;
            vec![Cell::text(w), LEADERS.sub(w).cell(leaders[w].clone()), patterns[w].clone().into(), Cell::bar(share)]
        });
        table.unfocused().titled("Coset leaders by weight")
    }

    fn scene(&self) -> Scene {
        let radius = self.leaders.len() - 1;
        Scene::new("The covering radius")
            .pane(self.pane())
            .fact(LEADERS.fact(Value::list(self.leaders.iter().cloned())).note("from weight 0"))
            .fact(RADIUS.fact(radius).from([LEADERS]).note("the weight of the heaviest leader"))
            .why(text!(
                "Each syndrome has an error of least weight, called its coset leader. A nearest-codeword decoder \
                 corrects exactly these errors. No word is more than {} from a codeword.",
                counted(radius, "change")
            ))
            .line(3)
    }

    fn reason(&self) -> Argument {
        let counts = self.leaders.iter().enumerate().map(|(w, count)| LEADERS.sub(w).is(count.clone()));
        Argument::new("Why the heaviest leader gives the covering radius")
            .about(self.pane())
            .line(
                "Every word is a codeword plus one of the leaders",
                [comes_to(Op::Sum.of(counts), self.leaders.iter().sum::<BigInt>()).captioned("syndromes")],
                "There is a leader for each syndrome, and words with the same syndrome differ by a codeword.",
            )
            .line(
                "Its distance from the code is that leader's weight",
                [],
                "A nearer codeword would leave a lighter error with the same syndrome.",
            )
            .line(
                "So the farthest words are those of the heaviest leaders",
                [],
                "Spheres of that radius round the codewords cover every word, and no smaller ones do.",
            )
    }
}

/// Each symbol is wrong with probability p, and then is any other symbol equally often.
#[derive(Clone, Copy)]
struct Channel {
    n: usize,
    q: u32,
    p: f64,
}

impl Channel {
    /// The chance of one error pattern of some weight.
    fn pattern(self, weight: usize) -> Vec<Expr> {
        let p = || CROSSOVER.is(self.p);
        let wrong = if self.q == 2 { p() } else { p() / (self.q as usize - 1) };
        let powers = [(wrong, weight), (Expr::from(1) - p(), self.n - weight)];
        powers.into_iter().filter(|power| power.1 > 0).map(|(base, exponent)| base.pow(exponent as i64)).collect()
    }

    /// The chance of any of the patterns that are counted, from some weight on.
    fn any(self, name: Name, counts: &[BigInt], first: usize) -> Expr {
        let present = counts.iter().enumerate().skip(first).filter(|(_, count)| **count != BigInt::ZERO);
        Op::Sum.of(present
            .map(|(w, count)| Op::Product.of([name.sub(w).is(count.clone())].into_iter().chain(self.pattern(w)))))
    }

    fn is_worked(self) -> bool {
        self.n * self.q.next_power_of_two().ilog2() as usize <= MOST_BITS_WORKED
    }

    fn worked(self, result: Fact, working: impl FnOnce() -> Expr) -> Fact {
        if self.is_worked() { result.by(working()) } else { result.from([CROSSOVER]) }
    }

    fn scene(self, block: &Block) -> Scene {
        let clean = Name::of("clean").fact((1.0 - self.p).powi(self.n as i32)).by(Op::Product.of(self.pattern(0)));
        let values = if self.q == 2 { "" } else { " Each wrong value is as likely as any other." };
        Scene::new("The channel")
            .pane(block.summary())
            .facts([CROSSOVER.fact(self.p), clean.note("the probability of no error at all")])
            .why(text!("Each symbol is wrong with probability $p$, independently of the others.{values}"))
            .line(3)
    }

    fn undetected(self, out: &mut Recorder, weights: &[BigInt]) -> Cancellable<()> {
        let total = chance(self.n, self.q, self.p, weights.iter().cloned().enumerate().skip(1));
        out.show(Stage::Chances, || {
            Scene::new("An error that is not noticed")
                .pane(chart(WEIGHTS, weights, None))
                .fact(self.worked(Quantity::Undetected.fact().fact(total), || self.any(WEIGHTS, weights, 1)))
                .why(
                    "An error passes every check exactly when it is itself a codeword. So we add up the probabilities \
                     of all the non-zero codewords, grouped by weight.",
                )
                .line(3)
        })?;
        out.answer(Quantity::Undetected, total);
        Ok(())
    }

    fn wrong(self, out: &mut Recorder, cosets: &Cosets) -> Cancellable<()> {
        // Adding up the other patterns keeps the digits that taking a sum from 1 would lose.
        let others = shells(self.n, self.q)
            .enumerate()
            .map(|(w, all)| (w, all - cosets.leaders.get(w).unwrap_or(&BigInt::ZERO)));
        let total = chance(self.n, self.q, self.p, others);
        out.show(Stage::Chances, || {
            let fact = Quantity::WordError.fact().fact(total).captioned("word error");
            Scene::new("A word that is decoded wrongly")
                .pane(cosets.pane())
                .fact(self.worked(fact, || Expr::from(1) - self.any(LEADERS, &cosets.leaders, 0)))
                .why(
                    "A decoder that always chooses a nearest codeword is right exactly when the error is a coset \
                     leader. Every other error gives a wrong word.",
                )
                .line(3)
        })?;
        out.answer(Quantity::WordError, total);
        Ok(())
    }

    fn reason(&self) -> Argument {
        let (n, single) = (self.n, Op::Product.of(self.pattern(1)));
        let term =
            |(w, count): (usize, BigInt)| Op::Product.of([Value::Big(count).into()].into_iter().chain(self.pattern(w)));
        let all = self.is_worked().then(|| equal(Expr::from(1), Op::Sum.of(shells(n, self.q).enumerate().map(term))));
        Argument::new("Why counting by weight gives the chance")
            .line(
                "The probability of an error pattern depends only on its weight",
                single.evaluate().map(|value| comes_to(single, value).captioned("one of weight 1")),
                "The symbols are damaged independently, so we multiply the probabilities for the wrong symbols and for \
                 the right ones.",
            )
            .line(
                "Exactly one pattern occurs, so their probabilities \
                   add",
                all,
                "The probabilities of all the patterns add \
                up to 1.",
            )
            .line(
                "So we only need to count the patterns of each weight",
                [],
                "Whichever codeword was sent, errors that are non-zero codewords go undetected, and errors that are \
                 coset leaders are corrected.",
            )
    }
}
