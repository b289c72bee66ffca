//! The layers round a code: an inner code, a marker, an interleaver and a randomiser.

mod batch;
mod forney;
mod marker;
mod randomiser;
mod sending;
mod stream;

use std::sync::Arc;

pub use batch::{Batch, Word};
pub use forney::forney;
pub use marker::marker;
pub use randomiser::{randomiser, sequence_text};
pub use sending::Sending;
pub use stream::InnerDecode;

use crate::algebra::{Element, Field};
use crate::codes::Bits;
use crate::notation::{Alphabet, Notation, hex};
use crate::scene::{Cell, Method, Name, Pane, Scene, Strip, Table, Tone, Value};
use crate::text::Text;
use crate::timeline::{Argument, Cancellable, Recorder, Stage};

static METHOD: Method = Method {
    name: "Receiving a frame",
    lines: &[
        "decode the inner code, which runs continuously across the frames",
        "find the marker, and so the frame's start and polarity",
        "undo the interleaver",
        "remove the randomiser's sequence",
        "decode each codeword",
    ],
    invariant: "The receiver undoes the layers in reverse order, starting with the one that the sender applied last.",
};

/// In the order of sending.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layer {
    #[default]
    Message,
    Dispersal,
    Code,
    Randomiser,
    Marker,
    Forney,
    Stream,
}

impl Layer {
    /// The stage in which this layer is added or removed.
    pub fn stage(self) -> Stage {
        match self {
            Layer::Message => Stage::Message,
            Layer::Dispersal => Stage::Dispersal,
            Layer::Code => Stage::Code,
            Layer::Randomiser => Stage::Randomiser,
            Layer::Marker => Stage::Marker,
            Layer::Forney => Stage::Interleaver,
            Layer::Stream => Stage::InnerCode,
        }
    }

    pub fn name(self) -> &'static str {
        self.stage().title()
    }

    /// The layer's purpose, in one sentence.
    fn purpose(self) -> &'static str {
        match self {
            Layer::Message => "It is what the frame carries.",
            Layer::Dispersal | Layer::Randomiser => {
                "A known sequence is added, so that even a constant message has enough bit changes to keep the \
                 receiver's clock in step."
            }
            Layer::Code => "Check symbols are added, so that the receiver can correct wrong symbols.",
            Layer::Marker => "A known pattern shows where each frame starts, and whether its bits arrived inverted.",
            Layer::Forney => {
                "Each branch delays its bytes by a different amount, so that a burst is spread over many \
                              frames."
            }
            Layer::Stream => {
                "A convolutional code uses the soft values to clear up scattered errors, and leaves only bursts."
            }
        }
    }
}

/// How a string of bits is shown: as bytes, or bit by bit.
#[derive(Clone)]
pub struct Units {
    pub alphabet: Alphabet,
    width: usize,
}

impl Units {
    pub fn bytes() -> Units {
        let f = Field::new(256).expect("256 is a prime power");
        Units { alphabet: Alphabet::new(&f).in_notation(Notation::Hex), width: 8 }
    }

    pub fn bits() -> Units {
        Units { alphabet: Alphabet::bits(), width: 1 }
    }

    /// Bytes serve only for whole ones.
    fn fitting(&self, bits: &Bits) -> Units {
        if bits.len().is_multiple_of(self.width) { self.clone() } else { Units::bits() }
    }

    pub fn value(&self, bits: &Bits) -> Value {
        let units = self.fitting(bits);
        units.alphabet.of_word(bits.numbers(units.width).map(Element).collect::<Vec<_>>())
    }

    fn strip(&self, length: usize) -> Strip {
        Strip::new(if self.width == 8 { "byte" } else { "bit" }, 0, length / self.width)
    }

    /// Adds to a strip the bits that a fact names.
    fn row(
        &self,
        strip: Strip,
        name: Name,
        bits: &Bits,
        tone: impl Fn(usize) -> Tone + Send + Sync + 'static,
    ) -> Strip {
        let (Units { alphabet, width }, bits) = (self.clone(), bits.clone());
        strip.row(name.symbol(), alphabet.widest(), move |i| match (i + 1) * width {
            end if end > bits.len() => Cell::default(),
            end => name.at(i).cell(alphabet.of(Element(bits.number(end - width..end) as u32))).tone(tone(i)),
        })
    }
}

/// A marker as people write it.
pub fn spelled(bits: &Bits) -> String {
    match bits.len() % 4 {
        0 => hex::of_bytes(&bits.filled())[..bits.len() / 4].to_uppercase(),
        _ => Alphabet::bits().digit_string(&bits.word()),
    }
}

fn list(layers: &[(Layer, Text)], in_hand: Option<Layer>, title: &'static str) -> Pane {
    let row = |(layer, text): &(Layer, Text)| {
        Cell::text(text.clone()).tone_if(Some(*layer) == in_hand, Tone::Active).labelled(layer.name())
    };
    Table::list(layers.iter().map(row).collect()).titled(title)
}

fn purposes(layers: &Arc<[(Layer, Text)]>) -> Argument {
    let line = |argument: Argument, (layer, _): &(Layer, Text)| argument.line(layer.name(), [], layer.purpose());
    layers.iter().fold(Argument::new("What each layer is for").about(list(layers, None, "The chain")), line)
}

/// The first step of a decode. `layers` are in the order of sending.
pub fn overview(out: &mut Recorder, layers: Vec<(Layer, Text)>) -> Cancellable<()> {
    let layers: Arc<[_]> = layers.into_iter().rev().collect();
    out.method(&METHOD).reason(Stage::Chain, &layers, purposes).show(Stage::Chain, || {
        Scene::new("The chain").pane(list(&layers, None, "From the channel to the message")).why(
            "The sender applied these layers to the message, from the bottom of the list up. The receiver removes them \
             from the top down. Press r to see what each one is for.",
        )
    })
}
