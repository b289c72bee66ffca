//! Encoding and decoding block codes: what the decoders' scripts share.

pub mod array;
pub mod chase;
mod circles;
mod circuit;
pub mod concatenated;
mod conclusion;
mod decoding;
pub mod encode;
pub mod interpolation;
pub mod maximum_likelihood;
pub mod muller;
pub mod nearest;
pub mod parity;
pub mod patterson;
pub mod reasons;
pub mod register;
pub mod soft;
mod spheres;
pub mod standard_array;
mod summary;
pub mod table;
pub mod wolf;

use std::error::Error;
use std::sync::Arc;

pub use conclusion::{decode, reason};
pub use decoding::{Decoding, WordNames};
pub use soft::RATIO;

use self::reasons::nearness::Lookahead;
use crate::algebra::Element;
use crate::codes::Received;
use crate::engine::{Correction, Failure};
use crate::model::Block;
use crate::scene::{Pane, Value};
use crate::text::Text;
use crate::timeline::{Argument, Cancellable, Cancelled, Recorder, Stage};

/// How the reader's positions are counted, to stand after the word "positions".
pub fn counting(base: usize) -> String {
    format!("from {base} at the left")
}

impl Block {
    /// A word or a message, as the reader writes it.
    pub fn word(&self, word: &[Element]) -> Value {
        self.symbols.of_word(self.layout.arrange(word))
    }
}

/// A successful decoder's result, from which the last steps are made.
#[derive(Clone, Debug)]
pub struct Found {
    pub correction: Correction,
    /// Why this codeword may or may not be the one that was sent, if that is not simply its nearness.
    pub doubt: Option<Text>,
}

impl From<Correction> for Found {
    fn from(correction: Correction) -> Found {
        Found { correction, doubt: None }
    }
}

/// Why a decoder's script ends with no codeword.
pub enum Halt {
    Failed(Failure),
    Cancelled(Cancelled),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Halt {
        Halt::Failed(failure)
    }
}

impl From<Cancelled> for Halt {
    fn from(cancelled: Cancelled) -> Halt {
        Halt::Cancelled(cancelled)
    }
}

pub type Attempt = Result<Found, Halt>;

/// A decoder's script for a code, or the reason why it has none. It is made at once, with costly work left for later.
pub type Prepared = Result<DecoderScript, Box<dyn Error>>;

type ScriptFn = dyn Fn(&mut Recorder, &Arc<Decoding>) -> Attempt + Send + Sync;

type PictureFn = dyn Fn(&Arc<Decoding>) -> Option<Pane> + Send + Sync;

/// Runs one of the engine's decoders on any word of one code, and records its steps.
#[derive(Clone)]
pub struct DecoderScript {
    tell: Arc<ScriptFn>,
    opening: Option<Arc<PictureFn>>,
}

impl DecoderScript {
    pub fn new(tell: impl Fn(&mut Recorder, &Arc<Decoding>) -> Attempt + Send + Sync + 'static) -> DecoderScript {
        DecoderScript { tell: Arc::new(tell), opening: None }
    }

    /// Gives the first step the algorithm's picture, as it is before anything has been worked out.
    pub fn with_opening(
        self,
        picture: impl Fn(&Arc<Decoding>) -> Option<Pane> + Send + Sync + 'static,
    ) -> DecoderScript {
        DecoderScript { opening: Some(Arc::new(picture)), ..self }
    }

    fn opening(&self, decoding: &Arc<Decoding>) -> Option<Pane> {
        self.opening.as_ref()?(decoding)
    }

    /// Says why some stages work, by an argument that may look ahead to the end of the decode.
    pub fn with_reason(self, stages: &'static [Stage], argue: fn(&Lookahead) -> Argument) -> DecoderScript {
        let opening = self.opening.clone();
        let script = DecoderScript::new(move |out, this| {
            for &stage in if out.is_silent() { &[] } else { stages } {
                out.reason(stage, &Lookahead { decoding: this.clone(), decoder: self.clone() }, argue);
            }
            (self.tell)(out, this)
        });
        DecoderScript { opening, ..script }
    }

    /// Tells the decoder's own steps, without the first and the last, which all decoders share.
    pub fn run(&self, out: &mut Recorder, decoding: &Arc<Decoding>) -> Cancellable<Result<Found, Failure>> {
        match (self.tell)(out, decoding) {
            Ok(found) => Ok(Ok(found)),
            Err(Halt::Failed(failure)) => Ok(Err(failure)),
            Err(Halt::Cancelled(cancelled)) => Err(cancelled),
        }
    }

    /// The same decoder, as a plain function that records no steps.
    pub fn silent(&self, block: &Block) -> impl Fn(&Received) -> Result<Correction, Failure> + Clone + use<> {
        let (script, block) = (self.clone(), block.clone());
        move |received| {
            let result = script.run(&mut Recorder::codeword_only(), &Arc::new(Decoding::of(&block, received.clone())));
            Ok(result.expect("only a timeline cancels a script")?.correction)
        }
    }

    /// The same decoder, with a function applied to each received word first.
    pub fn fed(self, change: impl Fn(&Received) -> Received + Send + Sync + 'static) -> DecoderScript {
        DecoderScript::new(move |out, this| {
            (self.tell)(out, &Arc::new(Decoding { received: change(&this.received), ..Decoding::clone(this) }))
        })
    }
}
