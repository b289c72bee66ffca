//! Encoding and decoding block codes: what the decoders share, and the list of them.

mod circuit;
pub mod concatenated;
mod conclusion;
mod decoding;
pub mod encode;
mod interpolation;
mod nearest;
mod table;
mod trapping;

use std::sync::Arc;

pub use conclusion::{decode, reason};
pub use decoding::{Decoding, Words};

use super::algebraic;
use super::scene::Value;
use super::timeline::{Book, Told};
use crate::algebra::Element;
use crate::codes::BlockCode;
use crate::engine::{Completion, Correction, Failure, Solver};
use crate::notation::{Alphabet, Layout};

/// A block code, with the way in which the reader writes about it.
#[derive(Clone, Debug)]
pub struct Block {
    pub code: BlockCode,
    /// Such as "RS(7,3)".
    pub name: String,
    pub symbols: Alphabet,
    /// The field of the locators, which is always written in the conventional basis.
    pub large: Alphabet,
    pub layout: Layout,
    pub letters: Letters,
}

/// What a course calls the polynomials of the key equation.
#[derive(Clone, Copy, Debug)]
pub struct Letters {
    pub locator: &'static str,
    pub evaluator: &'static str,
    pub erasures: &'static str,
}

impl Letters {
    pub const NAMED: [(&str, Letters); 3] = [
        ("sigma", Letters { locator: "σ", evaluator: "ω", erasures: "Γ" }),
        ("lambda", Letters { locator: "Λ", evaluator: "Ω", erasures: "Γ" }),
        ("gamma", Letters { locator: "Λ", evaluator: "Γ", erasures: "Ψ" }),
    ];

    /// A text written with σ, ω and Γ, in these letters.
    pub fn apply(self, text: &str) -> String {
        text.replace('Γ', self.erasures).replace('σ', self.locator).replace('ω', self.evaluator)
    }
}

impl Block {
    pub fn position(&self, index: usize) -> usize {
        self.layout.position(index, self.code.n())
    }

    /// The place from the left at which an index is shown, or the other way round.
    pub fn place(&self, index: usize) -> usize {
        self.layout.place(index, self.code.n())
    }

    /// Some indices as the reader's positions, ascending.
    pub fn positions(&self, indices: &[usize]) -> Vec<usize> {
        self.layout.arrange(&indices.iter().map(|&index| self.position(index)).collect::<Vec<_>>())
    }

    /// A word or a message, as the reader writes it.
    pub fn word(&self, word: &[Element]) -> Value {
        self.symbols.of_word(self.layout.arrange(word))
    }

    /// The symbols' field, for values on the way, which are never in the dual basis.
    pub fn plain(&self) -> Alphabet {
        Alphabet { dual: None, ..self.symbols.clone() }
    }

    /// β, or α where they are the same.
    pub fn root_letter(&self) -> char {
        match self.code.as_cyclic().and_then(|code| code.zeros()) {
            Some(zeros) if zeros.root() != self.large.field.alpha() => {
                if self.large.letter == 'β' {
                    'ζ'
                } else {
                    'β'
                }
            }
            _ => self.large.letter,
        }
    }
}

/// The keys that steer a decoder.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub completion: Completion,
    pub burst: Option<usize>,
}

/// What a decoder that succeeds hands to the conclusion.
#[derive(Clone, Debug)]
pub struct Found {
    pub correction: Correction,
    /// Why this codeword may not be the one that was sent.
    pub doubt: Option<String>,
}

pub type Verdict = Result<Found, Failure>;

/// A decoder that is ready for any word of one code.
pub type Decode = Arc<dyn Fn(&mut Book, &Arc<Decoding>) -> Told<Verdict> + Send + Sync>;

pub struct Algorithm {
    /// The first is its name, and the others are accepted too.
    pub names: &'static [&'static str],
    pub title: &'static str,
    pub takes_erasures: bool,
    /// Whether it can start from the syndromes, with no word.
    pub takes_syndromes: bool,
    /// Says at once whether the algorithm applies to a code, and leaves all costly work for later.
    pub prepare: fn(&Block, Options) -> Result<Decode, String>,
}

impl Algorithm {
    /// The nearest codeword of a large code is found by a table, which has no place for erasures.
    pub fn allows_erasures(&self, block: &Block) -> bool {
        self.takes_erasures && (self.names[0] != "nearest" || nearest::searches(block))
    }
}

const fn algorithm(
    names: &'static [&'static str],
    title: &'static str,
    (takes_erasures, takes_syndromes): (bool, bool),
    prepare: fn(&Block, Options) -> Result<Decode, String>,
) -> Algorithm {
    Algorithm { names, title, takes_erasures, takes_syndromes, prepare }
}

const ANYTHING: (bool, bool) = (true, true);
const ERASURES: (bool, bool) = (true, false);
const SYNDROMES: (bool, bool) = (false, true);
const WHOLE_WORDS: (bool, bool) = (false, false);

pub static ALGORITHMS: [Algorithm; 10] = [
    algorithm(&["euclid", "sugiyama"], "Euclid", ANYTHING, |b, o| algebraic::prepare(b, Solver::Euclid, o)),
    algorithm(&["berlekamp-massey", "bm"], "Berlekamp–Massey", ANYTHING, |b, o| {
        algebraic::prepare(b, Solver::BerlekampMassey, o)
    }),
    algorithm(&["peterson", "pgz"], "Peterson", ANYTHING, |b, o| algebraic::prepare(b, Solver::Peterson, o)),
    algorithm(&["welch-berlekamp", "berlekamp-welch"], "Welch–Berlekamp", ERASURES, interpolation::welch_berlekamp),
    algorithm(&["gao"], "Gao", ERASURES, interpolation::gao),
    algorithm(&["syndrome-table"], "Syndrome table", SYNDROMES, table::prepare),
    algorithm(&["error-trapping"], "Error trapping", WHOLE_WORDS, trapping::error_trapping),
    algorithm(&["burst-trapping"], "Burst trapping", WHOLE_WORDS, trapping::burst_trapping),
    algorithm(&["meggitt"], "Meggitt", WHOLE_WORDS, trapping::meggitt),
    algorithm(&["nearest"], "Nearest codeword", ERASURES, nearest::prepare),
];

impl From<Correction> for Found {
    fn from(correction: Correction) -> Found {
        Found { correction, doubt: None }
    }
}
