//! One word to decode, and the pane that shows it.

use std::sync::Arc;

use super::{RATIO, counting};

use crate::algebra::Element;
use crate::codes::Received;
use crate::engine::Correction;
use crate::model::Block;
use crate::scene::{Cell, Expr, Name, Pane, PaneId, PaneTitle, Scene, Strip, Tone};

/// The names of the words in a decode.
#[derive(Clone, Copy, Debug)]
pub struct WordNames {
    /// The title of the pane that shows them, if the decoder works on some other word than the one that was received.
    pub title: Option<&'static str>,
    pub ratios: Name,
    pub received: Name,
    pub error: Name,
    pub codeword: Name,
    pub message: Name,
}

impl WordNames {
    pub const USUAL: WordNames = WordNames {
        title: None,
        ratios: RATIO,
        received: Name::of("r"),
        error: Name::of("e"),
        codeword: Name::shown_as("c", "ĉ"),
        message: Name::of("m"),
    };

    /// For a decoder that sees only a soft word's signs, and may have another use for the letter L.
    pub const SIGNS_ONLY: WordNames = WordNames { ratios: Name::shown_as(RATIO.key, "soft"), ..WordNames::USUAL };
}

#[derive(Clone, Debug)]
pub struct Decoding {
    pub block: Block,
    /// All zeros, where the syndromes are given in its place.
    pub received: Received,
    pub syndromes: Option<Vec<Element>>,
    /// The codeword that was sent, if it is known.
    pub sent: Option<Arc<[Element]>>,
    pub words: WordNames,
}

impl Decoding {
    pub fn of(block: &Block, received: Received) -> Decoding {
        Decoding { block: block.clone(), received, syndromes: None, sent: None, words: WordNames::USUAL }
    }

    pub fn has_word(&self) -> bool {
        self.syndromes.is_none()
    }

    /// The received word, with erasures read as 0.
    pub fn word_leaf(&self) -> Expr {
        self.words.received.is(self.block.word(self.received.symbols()))
    }

    pub fn symbol_leaf(&self, index: usize) -> Expr {
        self.words.received.at(self.block.position(index)).is(self.block.symbols.of(self.received.symbols()[index]))
    }

    pub fn error_name(&self, index: usize) -> Name {
        self.words.error.at(self.block.position(index))
    }

    /// The positions, with the received word under them.
    pub fn strip(self: &Arc<Self>) -> Strip {
        let strip = Strip::new("i", self.block.layout.base as i64, self.block.code.n());
        if !self.has_word() {
            return strip;
        }
        let strip = match self.received.ratios() {
            Some(_) => self.with_ratios(strip),
            None => strip,
        };
        strip
            .row_with(self.words.received.symbol(), self.block.symbols.widest(), self, |this, place| {
                let name = this.words.received.at(place + this.block.layout.base);
                this.received
                    .get(this.block.place(place))
                    .map_or_else(|| Cell::erased().named(name), |symbol| name.cell(this.block.symbols.of(symbol)))
            })
            .leading()
    }

    /// The title of a pane that shows the word, which says how its positions are counted.
    pub fn title(&self) -> PaneTitle {
        let with_positions = |title: &'static str| text!("{title} · positions {}", counting(self.block.layout.base));
        match self.words.title {
            _ if !self.has_word() => with_positions("Error").into(),
            Some(title) => with_positions(title).into(),
            None => PaneId::Received.with_title(with_positions("Received")),
        }
    }

    /// The word with what is known so far of its error, by index, and of its codeword.
    pub fn pane(
        self: &Arc<Self>,
        focus: Option<usize>,
        error: impl Fn(usize) -> Cell + Send + Sync + 'static,
        codeword: Option<&[Element]>,
    ) -> Pane {
        let sample = self.block.symbols.widest();
        let mut strip = self.strip().row_with(self.words.error.symbol(), sample.clone(), self, move |this, place| {
            error(this.block.place(place))
        });
        if self.has_word() {
            let known = codeword.unwrap_or_default().to_vec();
            strip = strip.row_with(self.words.codeword.symbol(), sample, self, move |this, place| {
                this.codeword_cell(&known, this.block.place(place))
            });
        }
        strip.focused(focus.map_or(0, |index| self.block.place(index))).titled(self.title())
    }

    fn codeword_cell(&self, known: &[Element], index: usize) -> Cell {
        let Some(&symbol) = known.get(index) else { return Cell::pending() };
        let cell = self.words.codeword.at(self.block.position(index)).cell(self.block.symbols.of(symbol));
        cell.tone_if(self.received.get(index) != Some(symbol), Tone::Good)
    }

    /// The word before anything is known of its error.
    pub fn plain_pane(self: &Arc<Self>, focus: Option<usize>) -> Pane {
        self.pane(focus, |_| Cell::pending(), None)
    }

    pub fn corrected_pane(self: &Arc<Self>, correction: &Correction, with_codeword: bool) -> Pane {
        let this = self.clone();
        let error = correction.error.clone();
        let cell =
            move |i: usize| this.error_name(i).cell(this.block.symbols.of(error[i])).error_toned(error[i].is_zero());
        let leftmost = correction.positions.iter().copied().min_by_key(|&index| self.block.place(index));
        self.pane(leftmost, cell, if with_codeword { correction.codeword.as_deref() } else { None })
    }

    /// The step that takes the error from the word.
    pub fn subtraction(self: &Arc<Self>, correction: &Correction) -> Scene {
        let error = self.words.error.is(self.block.word(&correction.error));
        let codeword = correction
            .codeword
            .as_ref()
            .map(|codeword| self.words.codeword.fact(self.block.word(codeword)).by(self.word_leaf() - error));
        let why = match (self.has_word(), self.received.erased().is_empty(), correction.positions.is_empty()) {
            (false, ..) => "Only the syndromes were given, so decoding ends when the error is found.",
            (_, _, true) => "There is no error to take away.",
            (_, true, _) => "The channel added the error to the codeword, so taking it away gives the codeword back.",
            (_, false, _) => {
                "Subtracting the error gives the codeword back. An erased symbol was read as 0, so its error value is \
                 the negative of its true value."
            }
        };
        Scene::new("Take the error away").pane(self.corrected_pane(correction, true)).facts(codeword).why(why)
    }

    /// The step that finds the error, for the decoders that find the codeword first.
    pub fn difference(self: &Arc<Self>, correction: &Correction) -> Scene {
        let codeword = self.words.codeword.is(self.block.word(correction.codeword.as_deref().unwrap_or_default()));
        Scene::new("The error")
            .pane(self.corrected_pane(correction, true))
            .fact(self.words.error.fact(self.block.word(&correction.error)).by(self.word_leaf() - codeword))
            .why("The error is the received word minus the codeword.")
    }
}
