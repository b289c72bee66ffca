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
            "With feedback, a single 1 makes parities to the end of the frame",
            [parity("single", 0, &[0])],
            "A code is as weak as its light codewords. A lone 1 goes round the register for ever, so it is seldom light.",
        )
        .line(
            text!("Only a few patterns stop early, such as 1s at {}", listed(pair.clone())),
            [parity("first", 0, &pair)],
            "They are the multiples of the feedback polynomial. The last 1 cancels what is going round.",
        )
        .line(
            text!("The interleaver moves those 1s to {}", listed(moved)),
            [parity("second", 1, &pair)],
            "Shuffled, the pattern is seldom such a multiple again. The longer the frame, the fewer messages are light in \
             both encoders.",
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
            text!("Independent evidence adds: decoder 1 has two pieces on bit {bit}"),
            [equal(posterior.clone(), channel.clone() + found.clone())],
            "Independent probabilities multiply, so their log-likelihood ratios add. One piece is the bit's own ratio, and \
             the other comes from parity 1 and the bit's neighbours.",
        )
        .line(
            "To hand on the whole posterior would count the channel twice",
            [equal(channel.clone() + posterior, Op::Sum.of([channel.clone(), channel, found]))],
            "Decoder 2 adds the bit's own ratio for itself. Round after round, a wrong ratio would come to look certain.",
        )
        .line(
            "With the extrinsic value as its prior, it counts each piece once",
            [comes_to(Op::Sum.of(parts), second.posterior())],
            "In the same way decoder 2 hands back only its own extrinsic value, so decoder 1 never hears its own news \
             about this bit.",
        )
        .line(
            "The interleaver keeps the pieces nearly independent",
            None,
            "Each piece rests on the bit's neighbours, and it has other neighbours in each encoder. Evidence does come \
             back by longer ways, so the posteriors end up too sure, and the method is not exact.",
        )
}
