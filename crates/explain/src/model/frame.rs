//! Received frames of a convolutional code.

use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::{Framing, Termination};
use crate::engine::viterbi::{Decisions, cheapest, tail_biting_trials};
use crate::engine::{Summation, Trellis, Viterbi};

/// One frame for the Viterbi algorithm to decode.
#[derive(Clone, Debug)]
pub struct Frame {
    pub framing: Framing,
    /// For each bit that arrived: positive for 0, negative for 1, and 0 if it is erased.
    pub arrived: Arc<[i32]>,
    /// The decimals of soft values; none for hard decisions.
    pub decimals: Option<u32>,
    /// Whether the reader's soft values are positive for 1.
    pub flipped: bool,
    /// The message that was sent, if it is known.
    pub sent: Option<Arc<[Element]>>,
    /// How many steps late each bit is decided; none to wait for the whole frame.
    pub depth: Option<usize>,
}

impl Frame {
    /// Hard decisions, decoded whole, with nothing known of what was sent.
    pub fn new(framing: &Framing, arrived: Arc<[i32]>) -> Frame {
        Frame { framing: framing.clone(), arrived, decimals: None, flipped: false, sent: None, depth: None }
    }

    /// What arrived, as real numbers.
    pub fn values(&self) -> Vec<f64> {
        self.arrived.iter().map(|&value| value.into()).collect()
    }

    /// The number of bits that are not erased.
    pub fn known(&self) -> usize {
        self.arrived.iter().filter(|&&value| value != 0).count()
    }

    /// The values that a codeword contradicts. An erased one contradicts nothing.
    pub fn contradicted(&self, codeword: &[Element]) -> impl Iterator<Item = u64> {
        let is_against = |&(&value, bit): &(&i32, &Element)| value != 0 && (value < 0) == bit.is_zero();
        self.arrived.iter().zip(codeword).filter(is_against).map(|(value, _)| value.unsigned_abs().into())
    }

    /// The message that the Viterbi algorithm finds, with no explanation.
    pub fn decode(&self) -> Vec<Element> {
        let mut trellis = Trellis::new(&self.framing, self.arrived.clone());
        if self.framing.termination() == Termination::TailBiting {
            trellis = trellis.looping_at(cheapest(tail_biting_trials(&trellis)) as u32);
        }
        let traceback = Viterbi::new(&trellis).traceback();
        let Some(depth) = self.depth.filter(|&depth| depth < trellis.steps()) else { return traceback.message() };
        let k = trellis.code().k();
        let inputs = Decisions::new(traceback, depth).map(|decision| decision.link.branch.input);
        inputs.take(trellis.free_steps()).flat_map(|input| (0..k).map(move |bit| Element(input >> bit & 1))).collect()
    }

    /// The codeword of the [decoded](Self::decode) message.
    pub fn decoded_codeword(&self) -> Vec<Element> {
        self.framing.encode(&self.decode())
    }
}

/// A hard decision as the Viterbi algorithm takes it.
pub fn hard_value(bit: Option<Element>) -> i32 {
    bit.map_or(0, |bit| if bit.is_zero() { 1 } else { -1 })
}

/// One frame for the BCJR algorithm to decode.
#[derive(Clone, Debug)]
pub struct SoftFrame {
    pub framing: Framing,
    /// For each bit that arrived, ln(P(0)/P(1)).
    pub ratios: Arc<[f64]>,
    /// The same for each message bit, from before the frame arrived. It may be empty.
    pub priors: Arc<[f64]>,
    /// The message that was sent, if it is known.
    pub sent: Option<Arc<[Element]>>,
    pub summation: Summation,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Poly;
    use crate::codes::Convolutional;
    use crate::codes::random::SeededRng;

    #[test]
    fn no_message_is_cheaper_than_the_decoded_one() {
        const K: usize = 6;
        let generator = [[1, 1, 1], [1, 0, 1]].map(|taps| Poly::new(taps.map(Element)));
        let code = Convolutional::new(vec![generator.into()]).unwrap();
        let messages = (0..1 << K).map(|number| (0..K).map(|bit| Element(number >> bit & 1)).collect::<Vec<_>>());
        let mut rng = SeededRng::new(1);
        for termination in [Termination::Zero, Termination::Truncated, Termination::TailBiting] {
            let framing = Framing::new(code.clone(), termination);
            let n = framing.encode(&[Element::ZERO; K]).len();
            for _ in 0..50 {
                let frame = Frame::new(&framing, (0..n).map(|_| rng.below(15) as i32 - 7).collect());
                let cost = |message: Vec<Element>| frame.contradicted(&framing.encode(&message)).sum::<u64>();
                assert_eq!(Some(cost(frame.decode())), messages.clone().map(cost).min());
            }
            for message in messages.clone() {
                let clean = framing.encode(&message).into_iter().map(|bit| hard_value(Some(bit))).collect();
                assert_eq!(Frame { depth: Some(2), ..Frame::new(&framing, clean) }.decode(), message);
            }
        }
    }
}
