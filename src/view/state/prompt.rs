//! A line of typed text, and the calculator that reads one.

use itertools::Itertools;
use tui_input::{Input, InputRequest};

use super::level::Goal;
use super::session::Session;
use crate::algebra::Element;
use crate::explain::tasks::calc::{Calculator, function_names};
use crate::notation::{Alphabet, Notation, TextSlice};
use crate::problem::{InputError, Key, Problem};
use crate::scene::Value;
use crate::text::{Math, sanitize};
use crate::view::input::{KeyCode, KeyPress};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptKind {
    Command,
    Calculator,
    Symbol,
    Search,
}

/// What was typed earlier, the oldest first.
#[derive(Default)]
pub struct History {
    pub commands: Vec<String>,
    pub calculations: Vec<String>,
}

pub struct Prompt {
    pub kind: PromptKind,
    pub input: Input,
    /// How far back in the history the text came from.
    history_depth: usize,
    /// The pages by which the field table has been turned.
    pub page_offset: isize,
}

impl Prompt {
    pub fn new(kind: PromptKind, text: &str) -> Prompt {
        Prompt { kind, input: text.into(), history_depth: 0, page_offset: 0 }
    }

    pub fn clear(&mut self) {
        self.input.reset();
        self.history_depth = 0;
    }

    pub fn recall(&mut self, history: &[String], earlier: bool) {
        self.history_depth =
            if earlier { (self.history_depth + 1).min(history.len()) } else { self.history_depth.saturating_sub(1) };
        self.input = history.get(history.len() - self.history_depth).map_or("", String::as_str).into();
    }

    /// Extends the word that begins at `start` as far as all the words that could finish it agree.
    pub fn complete(&mut self, (start, words): (usize, Vec<String>)) {
        let Some(first) = words.first() else { return };
        let agreed = first.char_indices().take_while(|&(at, c)| words.iter().all(|word| word[at..].starts_with(c)));
        let shared: String = agreed.map(|(_, c)| c).chain((words.len() == 1).then_some(' ')).collect();
        self.input = format!("{}{shared}", &self.input.value()[..start]).into();
    }
}

/// Applies a key that edits text.
pub fn type_key(input: &mut Input, key: KeyPress) {
    // Windows reports AltGr, which types a character, as Ctrl and Alt together.
    let control = key.control && !key.alt;
    input.handle(match (key.code, control) {
        (KeyCode::Char(c), false) if !c.is_control() => InputRequest::InsertChar(c),
        (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => InputRequest::DeletePrevChar,
        (KeyCode::Delete, _) | (KeyCode::Char('d'), true) => InputRequest::DeleteNextChar,
        (KeyCode::Left, false) => InputRequest::GoToPrevChar,
        (KeyCode::Right, false) => InputRequest::GoToNextChar,
        (KeyCode::Left, true) => InputRequest::GoToPrevWord,
        (KeyCode::Right, true) => InputRequest::GoToNextWord,
        (KeyCode::Home, _) | (KeyCode::Char('a'), true) => InputRequest::GoToStart,
        (KeyCode::End, _) | (KeyCode::Char('e'), true) => InputRequest::GoToEnd,
        (KeyCode::Char('u'), true) => InputRequest::DeleteLine,
        (KeyCode::Char('w'), true) => InputRequest::DeletePrevWord,
        (KeyCode::Char('k'), true) => InputRequest::DeleteTillEnd,
        _ => return,
    });
}

/// Inserts text at the caret. Line ends are kept, since a matrix or a dump needs them.
pub fn type_text(input: &mut Input, text: &str) {
    let old = input.value();
    let pasted = sanitize(&text.trim_end().replace("\r\n", "\n").replace('\r', "\n"));
    let (before, after) = old.split_at(old.char_indices().nth(input.cursor()).map_or(old.len(), |(at, _)| at));
    *input = Input::new(format!("{before}{pasted}{after}")).with_cursor(input.cursor() + pasted.chars().count());
}

/// A value in every notation that suits its field, its own first.
pub fn in_each_notation(value: &Value, most: usize) -> Vec<Math> {
    let marked = |a: &Alphabet| match (a.notation, value) {
        (Notation::Hex | Notation::Binary, Value::Element(_, element)) => Math::Number(a.typed(*element)),
        // Coefficients that are all 0 or 1 are the same in every notation.
        (_, Value::Poly(_, poly)) if poly.terms().all(|(_, c)| c == Element::ONE) => value.brief(most),
        _ => value.rewritten(&|_| a.clone()).brief(most),
    };
    let others = value.alphabet().into_iter().flat_map(|a| {
        [a.notation]
            .into_iter()
            .chain(Notation::choices(&a.field).iter().copied())
            .map(|notation| a.in_notation(notation))
    });
    let in_each_notation: Vec<Math> = others.map(|a| marked(&a)).unique().collect();
    if in_each_notation.is_empty() { vec![value.brief(most)] } else { in_each_notation }
}

/// Where the last word of a calculation starts, and the functions that it could be.
pub fn function_completions(text: &str) -> (usize, Vec<String>) {
    let start = text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
    let names = function_names().into_iter().filter(|name| start < text.len() && name.starts_with(&text[start..]));
    (start, names.map(|name| format!("{name}(")).collect())
}

impl Session {
    pub fn is_notebook(&self) -> bool {
        self.problem.plan.notebook.is_some() && !self.is_exercise()
    }

    fn with_line(&self, line: &str) -> Result<Problem, InputError> {
        let lines = self.problem.spec.text(Key::Lines).unwrap_or_default();
        self.problem.with("lines", format!("{}\n{line}", lines.trim_end()).trim_start())
    }

    /// Whether the line could be worked out, and so was added to the notebook.
    pub(super) fn add_line(&mut self, line: &str) -> bool {
        self.with_line(line).map(|problem| self.change_at(problem, Goal::End)).is_ok()
    }

    /// Works out an expression, over the field or the real numbers, in which any fact may stand by its name.
    pub fn calculate(&self, text: &str) -> Result<Value, String> {
        let (plan, level) = (&self.problem.plan, self.level());
        let value = |name: &str| {
            let name = self.problem.letters.key_of(name).unwrap_or(name);
            let (step, fact) =
                level.timeline.find_written(name, level.step).or_else(|| level.timeline.find_member(name))?;
            // During practice, the calculator must not reveal a value that is still to be found.
            let is_asking = self.quiz.is_some() || self.lesson_run.as_ref().is_some_and(|at| at.prediction().is_some());
            let is_spoiler = is_asking && (step > level.step || self.hidden().contains(&fact.name));
            (!is_spoiler).then_some(fact.value)
        };
        let value = |name: &str| {
            plan.notebook.as_ref().and_then(|notebook| notebook.named(name).cloned()).or_else(|| value(name))
        };
        let calculator = Calculator { alphabet: &plan.alphabet, root: plan.root, known: &value };
        let expression = match TextSlice::from(text).split_once('=').filter(|_| self.is_notebook()) {
            Some((name, expression)) => calculator.new_name(name.trimmed()).map(|_| expression),
            None => Ok(text.into()),
        };
        expression.and_then(|expression| calculator.value(expression)).map_err(|mistake| mistake.message)
    }
}
