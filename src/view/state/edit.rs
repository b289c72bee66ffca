//! Changing the received word in place.

use super::session::{Goal, Session};
use crate::algebra::Element;
use crate::codes::noise::Dice;
use crate::explain::scene::Value;
use crate::notation::Reader;
use crate::problem::Problem;
use crate::qr::Symbol;

/// How far a blot spreads on each side of the cursor.
const BLOT_REACH: usize = 2;

pub struct Editor {
    pub place: usize,
    /// The place in the decode to stay at, even while too many errors keep the decoder from reaching it.
    pub watched: Goal,
    /// The message and the codeword that errors are counted against, if there is one.
    pub sent: Option<(Option<Value>, Vec<Element>)>,
    dice: Dice,
}

pub enum Edit {
    Set(Option<Element>),
    Flip,
    Blot { erased: bool },
    Restore,
    AddError,
    RemoveError,
}

impl Session {
    /// Says whether the problem has a word to edit.
    pub fn start_editing(&mut self, place: Option<usize>, seed: u64) -> bool {
        let Some(word) = self.problem.plan.word.clone() else { return false };
        self.inner = Vec::new();
        self.cursor = None;
        self.comparison = None;
        self.play(false);
        let known = word
            .transmission
            .message
            .clone()
            .zip(word.transmission.codeword.clone())
            .map(|(message, codeword)| (Some(word.alphabet.of_word(message)), codeword));
        let known = known.or_else(|| {
            word.side.and_then(|_| Some((None, word.transmission.received.iter().copied().collect::<Option<_>>()?)))
        });
        // Unless the reader said what was sent, it is taken to be what the decoder finds now.
        let sent = known.or_else(|| {
            let report = self.root.timeline.wait();
            let Value::Word(_, codeword) = report.get("codeword")? else { return None };
            Some((report.get("message").cloned(), codeword.to_vec()))
        });
        let place = place
            .and_then(|position| position.checked_sub(word.base))
            .filter(|&place| place < word.transmission.received.len())
            .unwrap_or(0);
        self.editor = Some(Editor { place, watched: self.root.place(), sent, dice: Dice::new(seed) });
        true
    }

    pub fn word_length(&self) -> usize {
        self.problem.plan.word.as_ref().map_or(0, |word| word.transmission.received.len())
    }

    /// The side of the square, if the word is a QR code's modules.
    pub fn side(&self) -> Option<usize> {
        self.problem.plan.word.as_ref()?.side
    }

    pub fn typed_symbol(&self, text: &str) -> Result<Edit, String> {
        let word = self.problem.plan.word.as_ref().ok_or("there is no word to edit")?;
        let reader = Reader { radix: word.alphabet.radix(), ..Reader::new(&word.alphabet) };
        if ["*", "?"].contains(&text.trim()) {
            Ok(Edit::Set(None))
        } else {
            reader.element(text.into()).map(|symbol| Edit::Set(Some(symbol))).map_err(|mistake| mistake.message)
        }
    }

    pub fn edit(&mut self, edit: Edit) -> Result<(), String> {
        let (Some(editor), Some(word)) = (&mut self.editor, self.problem.plan.word.clone()) else { return Ok(()) };
        let f = &word.alphabet.field;
        let mut received = word.transmission.received.clone();
        let sent =
            editor.sent.as_ref().map(|(_, codeword)| codeword).filter(|codeword| codeword.len() == received.len());
        let is_right =
            |place: usize| sent.map_or(received[place].is_some(), |sent| received[place] == Some(sent[place]));
        let unknown = || "what was sent is not known, so nothing can be put right; E sets the message".to_owned();
        if let Edit::AddError | Edit::RemoveError = edit {
            let adding = matches!(edit, Edit::AddError);
            let places: Vec<usize> = (0..received.len()).filter(|&place| is_right(place) == adding).collect();
            if places.is_empty() {
                return Err(if adding {
                    "every symbol is wrong already".into()
                } else if sent.is_none() {
                    unknown()
                } else {
                    "no error is left".into()
                });
            }
            editor.place = *editor.dice.pick(&places);
        }
        let reach = if let Edit::Blot { .. } = edit { BLOT_REACH } else { 0 };
        let side = word.side.unwrap_or(received.len());
        let is_near = |place: &usize| {
            (place / side).abs_diff(editor.place / side) <= reach
                && (place % side).abs_diff(editor.place % side) <= reach
        };
        for place in (editor.place.saturating_sub(reach * (side + 1))
            ..received.len().min(editor.place + reach * (side + 1) + 1))
            .filter(is_near)
        {
            let old = received[place].unwrap_or_default();
            received[place] = match edit {
                Edit::Set(symbol) => symbol,
                Edit::Flip => Some(f.add(old, Element::ONE)),
                Edit::Blot { erased } => editor.dice.word(1, f).pop().filter(|_| !erased),
                Edit::AddError => Some(f.add(old, editor.dice.nonzero(f))),
                Edit::Restore | Edit::RemoveError => Some(sent.ok_or_else(unknown)?[place]),
            };
        }
        // The title, the notes and any answers spoke of the old word.
        let mut keys = self.problem.keys.clone().without(&[
            "errors",
            "erasures",
            "random-errors",
            "random-erasures",
            "seed",
            "length",
            "title",
            "notes",
        ]);
        keys.answers.clear();
        let keys = match word.side {
            Some(_) => keys.without(&["text", "level"]).with(
                "modules",
                Symbol::new(received.iter().map(|module| module.map(|bit| !bit.is_zero())).collect())?.to_text(),
            ),
            None => keys.with("received", word.alphabet.typed_word(received)),
        };
        let keys = editor
            .sent
            .iter()
            .filter_map(|sent| sent.0.as_ref())
            .fold(keys, |keys, message| keys.with("message", message.typed()));
        self.change(Problem::new(keys).map_err(|error| error.brief())?);
        Ok(())
    }
}
