//! Why a near codeword is the one to choose, and why a table or a few trials find it (Roth, *Introduction to Coding
//! Theory*, sections 1.3, 1.4 and 2.4).

use std::sync::Arc;

use super::{distance, weight};
use crate::algebra::Element;
use crate::engine::{Chase, Correction, Decode, Failure};
use crate::explain::block::spheres::Spheres;
use crate::explain::block::{DecoderScript, Decoding};
use crate::scene::{Expr, Op, Value};
use crate::text::{Math, counted};
use crate::timeline::{Argument, Recorder, both, comes_to, equal};

/// A decode, whose end an argument may look ahead to.
#[derive(Clone)]
pub struct Lookahead {
    pub decoding: Arc<Decoding>,
    pub decoder: DecoderScript,
}

impl Lookahead {
    pub fn result(&self) -> Result<Correction, Failure> {
        let result = self.decoder.run(&mut Recorder::default(), &self.decoding);
        Ok(result.expect("only a timeline cancels a script")?.correction)
    }

    fn spheres(&self) -> Spheres {
        Spheres::of(&self.decoding, self.result().as_ref().map_err(|failure| *failure))
    }

    /// The word and two codewords, without the erased places.
    fn leaves(&self, spheres: &Spheres) -> [Expr; 3] {
        let leaf = |label: Math, word: &[Element]| self.decoding.block.word_called(label, &spheres.punctured(word));
        let [first, second] = spheres.centres.each_ref().map(|centre| leaf(centre.label.clone(), &centre.word));
        [leaf("r".into(), spheres.received.symbols()), first, second]
    }
}

pub fn spheres(decode: &Lookahead) -> Argument {
    let (this, spheres) = (&decode.decoding, decode.spheres());
    let [r, first, second] = decode.leaves(&spheres);
    let ([a, b, apart], d, t) = (spheres.sides(&this.block), spheres.distance, spheres.radius());
    let aside = if spheres.received.erased().is_empty() { "" } else { ", not counting erasures" };
    let inside = [a, b].into_iter().position(|side| side <= t && d > 0 && (this.has_word() || !spheres.is_lost));
    let (verdict, why) = match inside {
        Some(i) => (
            text!("$r$ lies in the sphere of {}, and so in no other", spheres.centres[i].label),
            "If the errors were within the radius, this is the codeword that was sent. More errors can move $r$ into \
             the sphere of another codeword, and no decoder can detect that.",
        ),
        None if spheres.is_outside => (
            text!("$r$ lies in no sphere, so the errors were beyond the radius"),
            "A bounded-distance decoder gives up here. A decoder that searches beyond the radius may find the right \
             codeword, but cannot be sure of it.",
        ),
        None => (
            text!("$r$ lies in neither of these spheres, so there is no guarantee"),
            "A decoder may still be right beyond the radius, but it is guaranteed to be right only within the radius.",
        ),
    };
    Argument::new("Why at most one codeword is near")
        .about(spheres.pane(&this.block))
        .line(
            text!("Two codewords differ in at least {}{aside}", counted(d, "place")),
            [equal(distance(&first, &second), weight(first.clone() - second.clone()))],
            "Their difference is a codeword too, so the minimum distance equals the minimum weight of a non-zero \
             codeword.",
        )
        .line(
            "A word's distances to the two codewords add up to at least that number",
            [comes_to(distance(&r, &first) + distance(&r, &second), a + b).note(text!("at least {apart}"))],
            "Wherever the two codewords differ, the word differs from one of them or from both.",
        )
        .line(
            text!("So their spheres of radius {t} cannot overlap"),
            (d > 0).then(|| comes_to(Op::Div.of([Value::from(d).called("d") - 1, 2.into()]), t)),
            "A sphere holds all the words within that distance of a codeword. If a word were in both spheres, its \
             distances to the two codewords would add up to less than $d$.",
        )
        .line(verdict, [comes_to(distance(&r, &first), a), comes_to(distance(&r, &second), b)], why)
}

pub fn fewest_errors(decode: &Lookahead) -> Argument {
    const CHANCE: f64 = 0.1;
    let (this, spheres) = (&decode.decoding, decode.spheres());
    let ([r, first, second], [a, b, _]) = (decode.leaves(&spheres), spheres.sides(&this.block));
    let others = this.block.code.field().size() as usize - 1;
    let p = || Value::from(CHANCE).called("p");
    let right = Expr::from(1) - p();
    let factor = Value::from(CHANCE / (1.0 - CHANCE) / others as f64).called("factor");
    let gap = a.abs_diff(b) as i64;
    Argument::new("Why the nearest codeword is the likeliest")
        .line(
            "If a codeword was sent, the errors are where $r$ differs from it",
            [comes_to(distance(&r, &first), a), comes_to(distance(&r, &second), b)],
            "So each codeword corresponds to one possible error pattern. Its distance from the received word is the \
             number of errors in that pattern.",
        )
        .line(
            "Each extra error makes a pattern less likely by the same factor",
            [equal(factor.clone(), if others == 1 { p() / right } else { p() / (right * others) })],
            "Suppose that each symbol is wrong with probability $p = 0.1$, independently of the others, and that all \
             wrong values are equally likely. Any small $p$ leads to the same conclusion.",
        )
        .line(
            "So the pattern with the fewest errors is the most likely",
            [equal(
                Value::from((CHANCE / (1.0 - CHANCE) / others as f64).powi(gap as i32)).called("odds"),
                factor.pow(gap),
            )],
            "This is the probability of the farther codeword divided by that of the nearer one, if all messages are \
             equally likely. At equal distances it is 1, which is a tie.",
        )
}

pub fn least_cost(decode: &Lookahead) -> Argument {
    let (this, spheres) = (&decode.decoding, decode.spheres());
    let [first, second] = spheres.centres.each_ref().map(|centre| {
        let cost = Value::from(this.received.cost(&centre.word)).called(math!("cost({})", centre.label));
        (cost, this.cost_working(&centre.word))
    });
    let gap = second.0.clone() - first.0.clone();
    let gap = gap.evaluate().filter(|value| value.real().is_some_and(f64::is_finite)).map(|value| comes_to(gap, value));
    Argument::new("Why the cheapest codeword is the likeliest")
        .line(
            "The magnitude of $L$ is the log of the odds that its sign is right",
            [equal(first.0, first.1)],
            "So a codeword that disagrees with this sign is less likely than one that agrees with it, by a factor \
             equal to those odds.",
        )
        .line(
            "Odds multiply from bit to bit, so their logarithms add",
            [equal(second.0, second.1)],
            "The noise on each bit is independent. The sum is the cost of the codeword. It measures how much less \
             likely the codeword is than the word of hard decisions.",
        )
        .line(
            "So the codeword with the lowest cost is the most likely",
            gap,
            "The difference between two costs is the log-likelihood ratio of the two codewords. Changing several \
             unreliable bits can cost less than changing one reliable bit.",
        )
}

pub fn trials((this, chase, d): &(Arc<Decoding>, Chase, usize)) -> Argument {
    let (weakest, t) = (chase.weakest(), (d - 1) / 2);
    let found = chase.clone().finish().ok().and_then(|found| found.codeword);
    let codeword = found.or(this.sent.as_ref().map(|sent| sent.to_vec()));
    let undone = codeword.map(|codeword| {
        let wrong: Vec<usize> = this.received.contradicted(&codeword).map(|(bit, _)| bit).collect();
        let flipped = wrong.iter().filter(|bit| weakest.contains(bit)).count();
        let working = Value::from(wrong.len()).called("wrong bits") - Value::from(flipped).called("weak ones");
        comes_to(working, wrong.iter().filter(|bit| !weakest.contains(bit)).count())
    });
    Argument::new("Why flipping the weakest bits reaches further")
        .line(
            text!("The hard decoder corrects {}, and no more", counted(t, "error")),
            [comes_to(Op::Div.of([Value::from(*d).called("d") - 1, 2.into()]), t)],
            "The hard decoder sees only the signs, so it treats reliable and unreliable bits alike.",
        )
        .line(
            "One trial flips exactly the wrong bits among the least reliable ones",
            [equal(Value::from(1usize << weakest.len()).called("trials"), Expr::from(2).pow(weakest.len() as i64))],
            "The decoder does not know which of these bits are wrong, so it tries every combination.",
        )
        .line(
            text!(
                "That trial succeeds if at most {} left elsewhere",
                if t == 1 { text!("1 error is") } else { text!("{t} errors are") }
            ),
            undone,
            "Most errors are in unreliable bits, so this trial usually succeeds. Other trials may find other \
             codewords, and we keep the one with the lowest cost.",
        )
}

pub fn cosets(decode: &Lookahead) -> Argument {
    let (this, result) = (&decode.decoding, decode.result());
    let light = this.block.light_codeword();
    // Where the decoder gives up, any word of the coset will do for the error.
    let error = result.map_or_else(|_| this.received.symbols().to_vec(), |found| found.error);
    let word = if this.has_word() { &this.received.symbols()[..] } else { &error };
    let [r, c, e] =
        [("r", word), ("c", &light), ("e", &error)].map(|(symbol, word)| this.block.word_called(symbol, word));
    let h = this.block.checks_leaf();
    let alike = |one: Expr, other: Expr| {
        h.clone().into_iter().flat_map(move |h| both(h.clone() * one.clone(), h * other.clone()))
    };
    let weigh = |word: Expr| weight(word.clone()).evaluate().map(|value| comes_to(weight(word), value));
    Argument::new("Why one table entry serves a whole coset")
        .line(
            "Every codeword $c$ has the syndrome 0",
            h.clone().map(|h| comes_to(h * c.clone(), this.block.plain().of(Element::ZERO))),
            "The rows of $H$ are the checks that every codeword passes.",
        )
        .line(
            "So adding a codeword leaves a word's syndrome as it is",
            alike(r.clone() + c.clone(), r.clone()),
            "The words $r + c$, for all codewords $c$, form the coset of $r$. They are exactly the words that have the \
             same syndrome as $r$.",
        )
        .line(
            "The error lies in that coset, since $r - e$ is a codeword",
            alike(e.clone(), r),
            "So the syndrome tells us which error patterns are possible, whichever codeword was sent.",
        )
        .line(
            "Subtracting the coset leader gives the nearest codeword",
            [e.clone(), e + c].into_iter().filter_map(weigh),
            "The leader is the pattern of lowest weight in the coset, and its weight is the distance from $r$ to that \
             codeword. It depends only on the syndrome, so we can find it once and keep it in a table.",
        )
}
