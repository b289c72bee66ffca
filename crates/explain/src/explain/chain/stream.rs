//! The inner code, which runs on through the frames.

use std::sync::Arc;

use super::{METHOD, Units};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::explain::trellis;
use crate::model::Frame;
use crate::scene::{Cell, Name, Scene, Strip, Tone, Value};
use crate::text::counted;
use crate::timeline::{Argument, Cancellable, Child, Recorder, Stage, Step};

const STAGE: Stage = Stage::InnerCode;
const SIGNS: Name = Name::of("signs");
const PATH: Name = Name::of("path");
const DECODED: Name = Name::of("decoded");

/// A part of the stream, with the result of Viterbi decoding it.
pub struct InnerDecode {
    /// The values, after some erased steps that let the path start in any state.
    frame: Frame,
    erased: usize,
    /// The values that were skipped, to start at the first of the code's pattern.
    shift: usize,
    /// The encoder's output along the best path.
    path: Vec<Element>,
    pub bits: Bits,
    /// The number of received values whose sign disagrees with the path.
    pub overruled: usize,
}

impl InnerDecode {
    pub fn new(stretch: Frame, shift: usize) -> InnerDecode {
        let framing = &stretch.framing;
        let lead = framing.code().memory().next_multiple_of(framing.rate().0);
        let (erased, whole) = (framing.bits_in(lead), framing.bits_in(framing.steps_in(stretch.arrived.len())));
        let arrived = std::iter::repeat_n(0, erased).chain(stretch.arrived[..whole].iter().copied()).collect();
        let frame = Frame { arrived, ..stretch };
        let message = frame.decode();
        let path = frame.framing.encode(&message);
        let (bits, overruled) = (Bits::of_word(&message[lead..]), frame.contradicted(&path).count());
        InnerDecode { path: path[erased..].to_vec(), frame, erased, shift, bits, overruled }
    }

    /// `focus` is the value to keep in sight.
    pub fn tell(self: &Arc<Self>, out: &mut Recorder, focus: usize) -> Cancellable<()> {
        out.method(&METHOD).reason(STAGE, self, reason).show(STAGE, || self.step(focus))
    }

    fn value(&self, index: usize) -> i32 {
        self.frame.arrived[self.erased + index]
    }

    /// The hard decision on a value. An erasure is given the path's bit, so that it never counts as an error.
    fn sign(&self, index: usize) -> Element {
        if self.value(index) == 0 { self.path[index] } else { Element::from(self.value(index) < 0) }
    }

    fn step(self: &Arc<Self>, focus: usize) -> Step {
        let (units, count, framing) = (Units::bits(), self.path.len(), &self.frame.framing);
        let signs = (0..count).map(|index| self.sign(index)).collect::<Vec<_>>();
        let mut strip = Strip::new("bit", self.shift as i64, count);
        if let Some(decimals) = self.frame.decimals {
            let this = self.clone();
            let real = move |index| Value::Real(f64::from(this.value(index)) / 10f64.powi(decimals as i32));
            strip = strip.row("soft", "-127", move |index| Cell::from(real(index)).tone(Tone::Faint));
        }
        let this = self.clone();
        let tone = move |index: usize| if this.sign(index) == this.path[index] { Tone::Plain } else { Tone::Bad };
        let strip = units.row(strip, SIGNS, &Bits::of_word(&signs), tone);
        let strip = units.row(strip, PATH, &Bits::of_word(&self.path), |_| Tone::Plain);
        let decoded = units.row(units.strip(self.bits.len()), DECODED, &self.bits, |_| Tone::Plain);
        let [signs, path] = [(SIGNS, &signs), (PATH, &self.path)]
            .map(|(name, bits)| name.fact(units.alphabet.of_word(&bits[..])).quiet());
        let overruled = Name::of("overruled").fact(self.overruled).from([SIGNS, PATH]);
        Scene::new("Decode the inner code")
            .pane(strip.focused(focus - self.shift).titled("What arrived, and what the best path sends"))
            .pane(decoded.focused(framing.steps_in(focus - self.shift)).titled("The bits along that path"))
            .facts([signs, path, DECODED.fact(units.value(&self.bits)).from([PATH]).quiet()])
            .fact(overruled.note(text!(
                "the signs that the path goes against: {}% of {}",
                format!("{:.1}", 100.0 * self.overruled as f64 / count as f64),
                counted(count, "value")
            )))
            .why(
                "The Viterbi algorithm finds the encoder's most likely path. The encoder never stops between frames, \
                 so the path may start and end in any state. Step in to see the trellis.",
            )
            .child(Child::with_context("the Viterbi decode", &self.frame, |frame, out| trellis::decode(out, frame)))
    }
}

fn reason(inner_decode: &Arc<InnerDecode>) -> Argument {
    Argument::new("Why two codes are better than one")
        .line(
            text!("The inner decoder overrules {} here", counted(inner_decode.overruled, "value")),
            [],
            "It trusts large received values more than small ones, so it is good at correcting scattered errors.",
        )
        .line(
            "Where it goes wrong, it leaves a burst",
            [],
            "A wrong path takes several steps to rejoin the right one. Those bits fall in one or two bytes.",
        )
        .line(
            "The outer code counts a byte as one error, however many bits are wrong",
            [],
            "So it corrects short bursts well, and an interleaver spreads a long burst over several codewords.",
        )
}
