//! One frame on its way out, a layer at a time.

use std::sync::Arc;

use super::{Layer, Units, list, purposes};
use crate::codes::Bits;
use crate::scene::{Method, Name, Scene, Tone};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Child, Narration, Recorder, Step};

static METHOD: Method = Method {
    name: "Sending a frame",
    lines: &["take the message", "pass it through each layer in turn"],
    invariant: "Every layer can be undone, so no stage loses any of the message.",
};

/// The output of each [`Layer`].
const NAMES: [&str; 7] = ["message", "dispersed", "encoded", "randomised", "marked", "interleaved", "sent"];

pub struct Sending {
    pub described: Vec<(Layer, Text)>,
    /// The message, and then the output of each layer.
    pub layers: Vec<(Layer, Bits)>,
    pub units: Units,
    /// The encoder's own steps.
    pub inside: Child,
}

impl Sending {
    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        for (index, (layer, _)) in self.layers.iter().enumerate() {
            out.method(&METHOD).reason(layer.stage(), &Arc::from(&self.described[..]), purposes);
            out.narrate(0..1, Narration::with_context(layer.stage(), self, move |this, _| this.step(index)))?;
        }
        Ok(())
    }

    fn step(&self, index: usize) -> Step {
        let (layer, bits) = &self.layers[index];
        let name = |layer: Layer| Name::of(NAMES[layer as usize]);
        let units = if *layer == Layer::Stream { Units::bits() } else { self.units.fitting(bits) };
        let (before, mut strip) = (index.checked_sub(1).map(|before| &self.layers[before]), units.strip(bits.len()));
        if let Some((earlier, bits)) = before {
            strip = units.row(strip, name(*earlier), bits, |_| Tone::Plain);
        }
        let held = if *layer == Layer::Forney {
            " The bytes that are delayed here are sent along with the next \
            frames."
        } else {
            ""
        };
        let fact = name(*layer).fact(units.value(bits)).from(before.map(|before| name(before.0)));
        Scene::new(layer.name())
            .pane(list(&self.described, Some(*layer), "From the message to the channel"))
            .pane(units.row(strip, name(*layer), bits, |_| Tone::Plain).titled("The frame"))
            .fact(fact.note(counted(bits.len(), "bit")))
            .why(Text::from(layer.purpose()) + held)
            .line(index.min(1))
            .child((*layer == Layer::Code).then(|| self.inside.clone()))
    }
}
