//! The script that solves a problem, with what the screens need to know of it.

use std::sync::{Arc, OnceLock};

use super::Spec;
use super::code::Code;
use super::decoders::Algorithm;
use super::soft_word::SoftWord;
use super::transmission::Transmission;
use crate::algebra::Element;
use crate::explain::tasks::calc::Notebook;
use crate::model::{Block, Frame};
use crate::notation::Alphabet;
use crate::text::Text;
use crate::timeline::{Cancellable, Recorder, Script};

/// A problem, ready to be solved and shown.
#[derive(Clone)]
pub struct Plan {
    pub script: Script,
    /// What the problem is about, in a few phrases.
    pub heading: Vec<Text>,
    /// The field that the working is done in.
    pub alphabet: Alphabet,
    pub root: Option<Element>,
    pub code: Option<Code>,
    pub algorithm: Option<&'static Algorithm>,
    /// Whether the word arrived as real numbers.
    pub is_soft: bool,
    /// Whether the work is long enough to notice, so that it is done only if it is asked for by name.
    pub is_slow: bool,
    pub word: Option<Arc<EditableWord>>,
    /// The editable form of a soft word, which is made when it is first needed.
    pub soft_word: OnceLock<Option<Arc<EditableWord>>>,
    pub frame: Option<Frame>,
    pub notebook: Option<Arc<Notebook>>,
    /// Something that the reader should know, which only making the plan could show.
    pub remark: Option<String>,
}

/// The received word, for editing in place.
#[derive(Clone, Debug)]
pub struct EditableWord {
    pub alphabet: Alphabet,
    pub base: usize,
    pub transmission: Transmission,
    /// d − 1, where it is known at once.
    pub checks: Option<usize>,
    /// The side of the square, if it is a QR code's modules.
    pub side: Option<usize>,
    /// The numbers whose signs its symbols are, if it is soft.
    pub soft: Option<SoftWord>,
    /// The keys of the word alone, if it was taken out of a chain.
    pub bare: Option<Spec>,
}

impl EditableWord {
    pub fn new(alphabet: &Alphabet, base: usize, transmission: Transmission) -> EditableWord {
        EditableWord {
            alphabet: alphabet.clone(),
            base,
            transmission,
            checks: None,
            side: None,
            soft: None,
            bare: None,
        }
    }
}

impl Plan {
    pub fn new(
        heading: Vec<Text>,
        alphabet: &Alphabet,
        script: impl Fn(&mut Recorder) -> Cancellable<()> + Send + Sync + 'static,
    ) -> Plan {
        Plan {
            script: Arc::new(script),
            heading,
            alphabet: alphabet.clone(),
            root: None,
            code: None,
            algorithm: None,
            is_soft: false,
            is_slow: false,
            word: None,
            soft_word: OnceLock::new(),
            frame: None,
            notebook: None,
            remark: None,
        }
    }

    pub fn block(&self) -> Option<&Block> {
        self.code.as_ref()?.block()
    }
}
