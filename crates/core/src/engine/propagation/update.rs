//! One iteration over every check, for some frames side by side. The stepper runs it with one lane and `simulate` with
//! several, so they cannot disagree.

#![allow(clippy::needless_range_loop, reason = "`zip` is not always inlined, and a call spills every vector register")]

use super::simd_float::SimdFloat;
use super::{CERTAIN, CheckRule, Passing, Schedule};
use crate::algebra::Element;
use crate::codes::Tanner;

/// e⁻ˣ is a normal float up to this exponent, and is then negligible beside e^−`HUGE`.
const LARGEST_EXPONENT: f64 = 700.0;
const HUGE: f64 = 600.0;
/// A check with at most this many bits cannot overflow the products in `Parity`.
const LONGEST_PRODUCT: usize = 1000;

pub const KEEP: f64 = f64::from_bits(!0);

/// The numbers that an iteration reads and writes, which are the caller's to keep.
pub struct Messages<'a, R> {
    pub channel: &'a [R],
    pub beliefs: &'a mut [R],
    pub to_bits: &'a mut [R],
    /// `KEEP`, or 0 in a lane whose frame is new, so that the messages of the frame before need no clearing.
    pub kept: R,
}

pub struct MessageUpdate<R> {
    graph: Tanner,
    rule: CheckRule,
    schedule: Schedule,
    /// The checks whose bits must add up to 1. It is empty when a codeword is looked for.
    is_odd: Vec<bool>,
    incoming: Vec<R>,
    /// For sum-product, each incoming message's odds of being wrong, and the parity of those before it.
    odds: Vec<(R, Parity<R>)>,
    /// For flooding, the beliefs that the iteration began with.
    earlier: Vec<R>,
}

impl<R: SimdFloat> MessageUpdate<R> {
    pub fn new(graph: &Tanner, Passing { rule, schedule, .. }: Passing) -> Self {
        let widest = (0..graph.checks()).map(|check| graph.bits_of(check).len()).max().unwrap_or(0);
        let zero = R::splat(0.0);
        let (incoming, odds) = (vec![zero; widest], vec![(zero, Parity::of_none()); widest]);
        MessageUpdate { graph: graph.clone(), rule, schedule, is_odd: Vec::new(), incoming, odds, earlier: Vec::new() }
    }

    /// Looks for a word with this syndrome, in place of a codeword.
    pub fn towards(self, syndrome: &[Element]) -> Self {
        MessageUpdate { is_odd: syndrome.iter().map(|bit| !bit.is_zero()).collect(), ..self }
    }

    /// Runs one iteration. `heard` is called with the incoming messages of each check in turn.
    #[inline(always)]
    pub fn run(&mut self, messages: Messages<R>, mut heard: impl FnMut(&[R])) {
        let Messages { channel, beliefs, to_bits, kept } = messages;
        let floods = self.schedule == Schedule::Flooding;
        if floods {
            self.earlier.clear();
            self.earlier.extend_from_slice(beliefs);
            beliefs.copy_from_slice(channel);
        }
        for check in 0..self.graph.checks() {
            let bits = self.graph.bits_of(check);
            let outgoing = &mut to_bits[self.graph.edges_of_check(check).start..][..bits.len()];
            let incoming = &mut self.incoming[..bits.len()];
            let source = if floods { &self.earlier[..] } else { &*beliefs };
            let mut weakest = Weakest::of_none();
            for i in 0..bits.len() {
                incoming[i] = source[bits[i]] - outgoing[i].and(kept);
                weakest = weakest.with(incoming[i]);
            }
            heard(incoming);
            // A syndrome bit of 1 acts as one more bit in the check, which is certain to be 1.
            if self.is_odd.get(check) == Some(&true) {
                weakest.signs = weakest.signs.xor(R::splat(-0.0));
            }
            if let CheckRule::MinSum { scale } = self.rule {
                for i in 0..bits.len() {
                    let reply = weakest.without(incoming[i]) * R::splat(scale);
                    beliefs[bits[i]] = if floods { beliefs[bits[i]] } else { incoming[i] } + reply;
                    outgoing[i] = reply;
                }
            } else {
                sum_product(incoming, weakest, &mut self.odds[..bits.len()], outgoing);
                for i in 0..bits.len() {
                    beliefs[bits[i]] = if floods { beliefs[bits[i]] } else { incoming[i] } + outgoing[i];
                }
            }
        }
    }
}

/// The two least sizes among some messages, and the product of their signs.
#[derive(Clone, Copy)]
struct Weakest<R> {
    first: R,
    second: R,
    /// Only the sign bits mean anything.
    signs: R,
}

impl<R: SimdFloat> Weakest<R> {
    #[inline(always)]
    fn of_none() -> Self {
        Weakest { first: R::splat(CERTAIN), second: R::splat(CERTAIN), signs: R::splat(0.0) }
    }

    #[inline(always)]
    fn with(self, message: R) -> Self {
        let size = message.magnitude();
        let second = self.second.simd_min(self.first.simd_max(size));
        Weakest { first: self.first.simd_min(size), second, signs: self.signs.xor(message) }
    }

    /// The least magnitude and the product of the signs, leaving out one message. When that message is clamped to the
    /// second least magnitude, it equals one of the two least. An exclusive or with both then gives the other one.
    #[inline(always)]
    fn without(self, message: R) -> R {
        let cut = message.simd_min(self.second).simd_max(self.second.xor(R::splat(-0.0)));
        cut.xor(self.first.xor(self.second).xor(self.signs.sign()))
    }
}

/// How likely it is that an even and an odd number of some bits go against their signs, up to a common factor.
#[derive(Clone, Copy)]
struct Parity<R> {
    even: R,
    odd: R,
}

impl<R: SimdFloat> Parity<R> {
    #[inline(always)]
    fn of_none() -> Self {
        Parity { even: R::splat(1.0), odd: R::splat(0.0) }
    }

    #[inline(always)]
    fn with(self, odds: R) -> Self {
        Parity { even: self.even + self.odd * odds, odd: self.odd + self.even * odds }
    }
}

/// 2 artanh ∏ tanh(q/2) over the other messages, found as ln(even/odd). That has no subtraction, so it stays exact
/// where tanh has long been rounded to 1.
#[inline(always)]
fn sum_product<R: SimdFloat>(incoming: &[R], weakest: Weakest<R>, odds: &mut [(R, Parity<R>)], outgoing: &mut [R]) {
    let mut before = Parity::of_none();
    for i in 0..incoming.len() {
        odds[i] = (incoming[i].magnitude().simd_min(R::splat(LARGEST_EXPONENT)).exp_neg(), before);
        before = before.with(odds[i].0);
    }
    let mut after = Parity::of_none();
    for i in (0..incoming.len()).rev() {
        let (odds, before) = odds[i];
        let even = before.even * after.even + before.odd * after.odd;
        let odd = before.even * after.odd + before.odd * after.even;
        outgoing[i] = even.ln_over(odd).magnitude().xor(incoming[i].xor(weakest.signs).sign());
        after = after.with(odds);
    }
    let out_of_range = if incoming.len() > LONGEST_PRODUCT { !0 } else { R::splat(HUGE).simd_lt(weakest.second) };
    if out_of_range != 0 {
        for lane in (0..R::LANES).filter(|lane| out_of_range >> lane & 1 == 1) {
            sum_product_in_pairs(incoming, lane, outgoing);
        }
    }
}

/// The same sizes for one lane, two messages at a time. It is slow, but works at any size. The replies keep their signs.
#[cold]
fn sum_product_in_pairs<R: SimdFloat>(incoming: &[R], lane: usize, outgoing: &mut [R]) {
    let mut before = f64::INFINITY;
    for (message, reply) in incoming.iter().zip(&mut *outgoing) {
        reply.lanes_mut()[lane] = before.copysign(reply.lanes()[lane]);
        before = box_plus(before, message.lanes()[lane]);
    }
    let mut after = f64::INFINITY;
    for (message, reply) in incoming.iter().zip(outgoing).rev() {
        let so_far = reply.lanes()[lane];
        reply.lanes_mut()[lane] = box_plus(so_far, after).abs().min(CERTAIN).copysign(so_far);
        after = box_plus(after, message.lanes()[lane]);
    }
}

/// The ratio of the sum of two bits (Hagenauer, Offer and Papke 1996, "Iterative decoding of binary block and
/// convolutional codes").
fn box_plus(a: f64, b: f64) -> f64 {
    let (least, most) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    let correction = |x: f64| if most.is_finite() { libm::log1p(libm::exp(-x)) } else { 0.0 };
    a.signum() * b.signum() * (least + correction(most + least) - correction(most - least)).max(0.0)
}
