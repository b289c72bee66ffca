//! Changing the received word in place.

use super::dispatch::CommandResult;
use super::level::Goal;
use super::prompt::PromptKind;
use super::session::Session;
use crate::algebra::Element;
use crate::codes::random::SeededRng;
use crate::notation::{Reader, real};
use crate::problem::plan::EditableWord;
use crate::problem::spec::Word;
use crate::problem::{Key, Problem, Setting};
use crate::qr::Symbol;
use crate::scene::{Quantity, Value};
use crate::view::App;
use crate::view::input::Direction::{Down, Left, Right, Up};
use crate::view::keymap::Command;

/// How far a blot spreads on each side of the cursor.
const BLOT_REACH: usize = 2;
const SENT_UNKNOWN: &str = "what was sent is not known, so nothing can be put right; E sets the message";

pub struct Editor {
    pub place: usize,
    /// The step to show after each edit. It is remembered even while the decoder fails before reaching it.
    pub watched: Goal,
    /// The codeword that errors are counted against, if there is one, and its message.
    sent: Option<Vec<Element>>,
    message: Option<Value>,
    rng: SeededRng,
}

#[derive(Clone, Copy)]
pub enum Edit {
    Set(Option<Element>),
    /// Sets one value of a soft word.
    SetValue(f64),
    Flip,
    Blot {
        erased: bool,
    },
    Restore,
    AddError,
    RemoveError,
}

impl App {
    pub(super) fn edit(&mut self, command: Command) -> CommandResult {
        let Some(session @ Session { editor: Some(_), .. }) = &mut self.session else { return Ok(None) };
        let place = session.editor.as_ref().map_or(0, |editor| editor.place);
        match (command, session.side()) {
            (Command::Go(Right), _) => session.move_editor(place + 1),
            (Command::Go(Left), _) => session.move_editor(place.saturating_sub(1)),
            (Command::First, _) => session.move_editor(0),
            (Command::Last, _) => session.move_editor(usize::MAX),
            (Command::Go(Down), Some(side)) => {
                session.move_editor((place / side + 1).min(side - 1) * side + place % side)
            }
            (Command::Go(Up), Some(side)) => session.move_editor(place.checked_sub(side).unwrap_or(place)),
            (Command::Go(direction), _) => {
                session.step(if direction == Down { Command::NextStage } else { Command::PreviousStage })?;
                if let Some(editor) = &mut session.editor {
                    editor.watched = session.root.place();
                }
            }
            (Command::Accept, _) => return self.prompt(PromptKind::Symbol, ""),
            (Command::Blot { erased }, _) => return session.edit(Edit::Blot { erased }),
            (Command::Erase, _) => return session.edit(Edit::Set(None)),
            (Command::Flip, _) => return session.edit(Edit::Flip),
            (Command::Restore, _) => return session.edit(Edit::Restore),
            (Command::AddError, _) => return session.edit(Edit::AddError),
            (Command::RemoveError, _) => return session.edit(Edit::RemoveError),
            (Command::Undo | Command::Redo, _) => return session.revert(command == Command::Redo),
            _ => session.editor = None,
        }
        Ok(None)
    }

    /// Starts typing a new symbol. If symbols are single digits, it is set at once, without Enter.
    pub(super) fn retype(&mut self, first: char) -> CommandResult {
        let is_digit = |session: &&mut Session| {
            session.word().is_some_and(|word| word.alphabet.runs_together() && word.soft.is_none())
        };
        let Some(session) = self.session.as_mut().filter(is_digit) else {
            return self.prompt(PromptKind::Symbol, &first.to_string());
        };
        session.edit(session.typed_symbol(&first.to_string())?)?;
        self.edit(Command::Go(Right))
    }
}

impl Editor {
    /// The codeword, unless the word has changed its length since.
    pub fn sent(&self, word: &EditableWord) -> Option<&[Element]> {
        self.sent.as_deref().filter(|sent| sent.len() == word.transmission.received.len())
    }

    /// Moves to a randomly chosen symbol that is right, or to one that is wrong.
    fn jump(&mut self, word: &EditableWord, to_right: bool) -> Result<(), &'static str> {
        let (received, sent) = (&word.transmission.received, self.sent(word));
        let is_right =
            |place: usize| received[place].is_some_and(|symbol| sent.is_none_or(|sent| sent[place] == symbol));
        let places: Vec<usize> = (0..received.len()).filter(|&place| is_right(place) == to_right).collect();
        match (places.is_empty(), to_right, sent) {
            (false, ..) => self.place = *self.rng.pick(&places),
            (true, true, _) => return Err("every symbol is wrong already"),
            (true, false, None) => return Err(SENT_UNKNOWN),
            (true, false, Some(_)) => return Err("no error is left"),
        }
        Ok(())
    }

    fn edited(&mut self, word: &EditableWord, edit: Edit) -> Result<Vec<Option<Element>>, &'static str> {
        if let Edit::AddError | Edit::RemoveError = edit {
            self.jump(word, matches!(edit, Edit::AddError))?;
        }
        let f = &word.alphabet.field;
        let mut received = word.transmission.received.clone();
        // An ordinary word is treated as a grid with one row.
        let side = word.side.unwrap_or(received.len());
        let reach = if let Edit::Blot { .. } = edit { BLOT_REACH } else { 0 };
        let near = |centre: usize, count: usize| centre.saturating_sub(reach)..count.min(centre + reach + 1);
        let blot = itertools::iproduct!(near(self.place / side, received.len() / side), near(self.place % side, side));
        for place in blot.map(|(row, column)| row * side + column) {
            let old = received[place].unwrap_or_default();
            received[place] = match edit {
                Edit::Set(symbol) => symbol,
                Edit::SetValue(value) => word.soft.as_ref().and_then(|soft| soft.bit(value)),
                Edit::Flip => Some(f.add(old, Element::ONE)),
                Edit::Blot { erased } => {
                    let symbol = self.rng.word(1, f).pop();
                    if erased { None } else { symbol }
                }
                Edit::AddError => Some(f.add(old, self.rng.nonzero(f))),
                Edit::Restore | Edit::RemoveError => Some(self.sent(word).ok_or(SENT_UNKNOWN)?[place]),
            };
        }
        Ok(received)
    }
}

impl Session {
    pub fn word(&self) -> Option<&EditableWord> {
        self.problem.editable().map(|word| &**word)
    }

    /// The side of the square, if the word is a QR code's modules.
    pub fn side(&self) -> Option<usize> {
        self.word()?.side
    }

    pub fn start_editing(&mut self, position: Option<usize>, seed: u64) {
        let Some(word) = self.problem.editable().cloned() else { return };
        let known = &word.transmission;
        let (sent, message) = match (&known.codeword, &known.message) {
            (Some(codeword), Some(message)) => (Some(codeword.clone()), Some(word.alphabet.of_word(&message[..]))),
            (Some(codeword), None) if word.soft.is_some() => (Some(codeword.clone()), None),
            _ if word.side.is_some() => (known.received.iter().copied().collect(), None),
            // Unless the reader said what was sent, it is taken to be what the decoder finds now.
            _ => {
                let report = self.root.timeline.wait();
                (
                    report.get(Quantity::Codeword).and_then(Value::symbols).map(Vec::from),
                    report.get(Quantity::Message).cloned(),
                )
            }
        };
        // A QR code starts with its bottom right corner, where the data is.
        let usual = word.side.map_or(0, |side| (side - 1 - BLOT_REACH) * (side + 1));
        let place =
            if word.side.is_none() { position.and_then(|position| position.checked_sub(word.base)) } else { None };
        self.inner.clear();
        (self.cursor, self.comparison) = (None, None);
        self.editor = Some(Editor { place: 0, watched: self.root.place(), sent, message, rng: SeededRng::new(seed) });
        self.move_editor(place.unwrap_or(usual));
    }

    pub fn move_editor(&mut self, place: usize) {
        if let (Some(editor), Some(word)) = (&mut self.editor, self.problem.editable()) {
            editor.place = place.min(word.transmission.received.len() - 1);
        }
    }

    pub fn typed_symbol(&self, text: &str) -> Result<Edit, String> {
        let EditableWord { alphabet: a, soft, .. } = self.word().ok_or("there is no word to edit")?;
        if ["*", "?"].contains(&text.trim()) {
            return Ok(Edit::Set(None));
        }
        if soft.is_some() {
            return real::number(text.into()).map(Edit::SetValue).map_err(|mistake| mistake.message);
        }
        let symbol = Reader { radix: a.radix(), ..Reader::new(a) }.element(text.into());
        symbol.map(|symbol| Edit::Set(Some(symbol))).map_err(|mistake| mistake.message)
    }

    pub fn edit(&mut self, edit: Edit) -> CommandResult {
        let (Some(editor), Some(word)) = (&mut self.editor, self.problem.editable()) else { return Ok(None) };
        let received = editor.edited(word, edit)?;
        let as_word = |symbols: Vec<Option<Element>>| match &self.problem.plan.code {
            Some(code) => code.word(&word.alphabet, symbols),
            None => Word::Symbols(word.alphabet.clone(), symbols.into()),
        };
        let edited = if word.side.is_some() {
            Setting::Modules(Symbol::new(received.iter().map(|module| module.map(|bit| !bit.is_zero())).collect())?)
        } else if let Some(soft) = &word.soft {
            let mut values = soft.signed_as(&received);
            if let Edit::SetValue(value) = edit {
                values[editor.place] = value;
            }
            Setting::Received(Word::Soft(values.into()))
        } else {
            Setting::Received(as_word(received))
        };
        let message = match (&editor.message, &self.problem.plan.code) {
            (Some(Value::Word(a, symbols)), Some(code)) => {
                Some(Setting::Message(code.word(a, symbols.iter().copied().map(Some).collect())))
            }
            _ => None,
        };
        // These keys made or described the old word.
        let spec = word.bare.as_ref().unwrap_or(&self.problem.spec).clone().without_drawing().without_answers();
        let spec = spec.without(&[Key::Text, Key::Level, Key::Title, Key::Notes]).with_all(message).with(edited);
        self.change(Problem::pose(spec).map_err(|error| error.brief())?);
        // An edit that a lesson asked for does not make this the reader's own problem.
        self.is_edited |= self.lesson_run.is_none();
        Ok(None)
    }
}
