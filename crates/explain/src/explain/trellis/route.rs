//! The path of a message, from which any step can be looked up.

use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::frame::pack;
use crate::codes::{Branch, Convolutional, Framing};

/// The encoder's path through the trellis. With feedback a state depends on every earlier input, so all are kept.
pub struct EncoderPath {
    code: Convolutional,
    message: Arc<[Element]>,
    states: Vec<u16>,
}

impl EncoderPath {
    pub fn new(framing: &Framing, message: &Arc<[Element]>) -> EncoderPath {
        let states = framing.path(message.clone()).map(|branch| branch.from as u16).collect();
        EncoderPath { code: framing.code().clone(), message: message.clone(), states }
    }

    /// The number of steps, tail included.
    pub fn steps(&self) -> usize {
        self.states.len()
    }

    pub fn is_in_tail(&self, step: usize) -> bool {
        step * self.code.k() >= self.message.len()
    }

    pub fn branch(&self, step: usize) -> Branch {
        let (state, k) = (self.states[step].into(), self.code.k());
        let input = self.message.get(step * k..(step + 1) * k).map_or_else(|| self.code.tail_input(state), pack);
        self.code.leaving(state)[input as usize]
    }
}
