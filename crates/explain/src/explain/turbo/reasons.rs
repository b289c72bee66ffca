//! Why an interleaver makes a strong code of two weak ones, and why the decoders exchange only extrinsic values
//! (Berrou and Glavieux 1996, "Near optimum error correcting coding and decoding: turbo-codes").

use std::sync::Arc;

use super::decode::Run;
use super::pictures;
use crate::algebra::{Element, weight};
use crate::codes::Turbo;
use crate::notation::Alphabet;
use crate::scene::{Name, Op, Value};
use crate::text::{Math, listed};
use crate::timeline::{Argument, comes_to, equal};

pub fn interleaving(code: &Turbo) -> Argument {
    let (framing, k) = (code.constituent(), code.k());
    let parity = |name: &'static str, encoder: usize, ones: &[usize]| {
        let message: Vec<Element> = (0..k).map(|bit| ones.contains(&bit).into()).collect();
        let word = framing.encode(&code.ordered_for(encoder, &message));
        let parities: Vec<Element> = word.into_iter().skip(1).step_by(2).collect();
        let fact = Name::of(name).fact(weight(&parities)).captioned(text!("1s in parity {}", encoder + 1));
        fact.by(Op::Weight.of([Alphabet::bits().of_word(parities).into()]))
    };
    // The first step at which a second 1 brings the register back to 0.
    let trellis = framing.code();
    let states = std::iter::successors(Some(trellis.leaving(0)[1].to), |&state| Some(trellis.leaving(state)[0].to));
    let period = (1..k).zip(states).find(|&(_, state)| trellis.leaving(state)[1].to == 0).map(|(step, _)| step);
    let pair: Vec<usize> = [0].into_iter().chain(period).collect();
    let moved = (0..k).filter(|&step| pair.contains(&code.place(1, step)));
    Argument::new("Why the interleaver makes a strong code")
        .about(pictures::encoder(None))
        .line(
            "With feedback, a single 1 produces parity 1s until the frame ends",
            [parity("single", 0, &[0])],
            "Low-weight codewords cause most decoding errors. A single 1 keeps circulating in the register, so it \
             seldom gives a low-weight codeword.",
        )
        .line(
            text!("Only a few inputs return the register to 0, such as 1s at {}", listed(pair.clone())),
            [parity("first", 0, &pair)],
            "These inputs are the multiples of the feedback polynomial. The last 1 cancels the bits that are \
             circulating in the register.",
        )
        .line(
            text!("The interleaver moves those 1s to {}", listed(moved)),
            [parity("second", 1, &pair)],
            "After interleaving, the pattern is seldom a multiple of the feedback polynomial. The longer the frame, \
             the less likely a message is to give low weight in both encoders.",
        )
}

pub fn exchange(run: &Arc<Run>) -> Argument {
    let bit = run.turn(1).watched;
    let [first, second] = [0, 1].map(|turn| run.turn(turn).half.belief(bit));
    let called = |real: f64, symbol: &'static str| Value::from(real).called(Math::word(symbol));
    let (channel, found) = (called(first.channel, "channel"), called(first.extrinsic, "extrinsic"));
    let parts = [channel.clone(), called(second.prior, "prior"), called(second.extrinsic, "extrinsic")];
    let posterior = called(first.channel + first.extrinsic, "posterior");
    Argument::new("Why only the extrinsic values are handed on")
        .about(pictures::decoder(None))
        .line(
            text!("Decoder 1 adds two independent pieces of evidence about bit {bit}"),
            [equal(posterior.clone(), channel.clone() + found.clone())],
            "Independent probabilities multiply, so their log-likelihood ratios (LLRs) add. One piece is the bit's own \
             channel LLR. The other comes from parity 1 and the neighbouring bits.",
        )
        .line(
            "Passing on the whole posterior would count the channel LLR twice",
            [equal(channel.clone() + posterior, Op::Sum.of([channel.clone(), channel, found]))],
            "Decoder 2 adds the bit's channel LLR itself. If that LLR were counted again in every iteration, a wrong \
             value would soon look certain.",
        )
        .line(
            "With the extrinsic value as its prior, decoder 2 counts each piece once",
            [comes_to(Op::Sum.of(parts), second.posterior())],
            "In the same way, decoder 2 passes back only its own extrinsic value. So decoder 1 does not get its own \
             evidence about this bit straight back.",
        )
        .line(
            "The interleaver keeps the pieces nearly independent",
            None,
            "Each extrinsic value depends on the bit's neighbours, which differ in the two encoders. Some evidence \
             still returns by longer routes, so the method is not exact and the posteriors become overconfident.",
        )
}
