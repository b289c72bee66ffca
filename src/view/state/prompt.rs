//! A line of typed text, and the calculator that reads one.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use itertools::Itertools;
use tui_input::{Input, InputRequest};

use super::session::Session;
use crate::explain::scene::Value;
use crate::notation::text::harmless;
use crate::notation::{Alphabet, Notation, Reader};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Calculator,
    Symbol,
    Search,
}

pub struct Prompt {
    pub purpose: Purpose,
    pub input: Input,
    /// How far back in the history the text came from.
    pub recalled: usize,
    /// The pages by which the field table has been turned.
    pub turned: isize,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Prompt {
        Prompt { purpose, input: text.into(), recalled: 0, turned: 0 }
    }
}

/// Applies a key that edits text.
pub fn type_key(input: &mut Input, key: KeyEvent) {
    let control = key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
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
    let pasted = harmless(&text.trim_end().replace("\r\n", "\n").replace('\r', "\n"));
    let (before, after) = old.split_at(old.char_indices().nth(input.cursor()).map_or(old.len(), |(at, _)| at));
    *input = Input::new(format!("{before}{pasted}{after}")).with_cursor(input.cursor() + pasted.chars().count());
}

/// A value in every notation that suits its field, its own first.
pub fn spellings(value: &Value, most: usize) -> Vec<String> {
    let marked = |a: &Alphabet| match (a.notation, value) {
        (Notation::Hex | Notation::Binary, Value::Element(_, element)) => a.typed(*element),
        _ => value.rewritten(&|_| a.clone()).brief(most),
    };
    let others = value.alphabet().into_iter().flat_map(|a| {
        [a.notation]
            .into_iter()
            .chain(Notation::choices(&a.field).iter().copied())
            .map(|notation| a.in_notation(notation))
    });
    let spellings: Vec<String> = others.map(|a| marked(&a)).unique().collect();
    if spellings.is_empty() { vec![value.brief(most)] } else { spellings }
}

impl Session {
    /// Works out an expression, in which any fact may stand by its name.
    pub fn calculate(&self, text: &str) -> Result<Value, String> {
        let (plan, level) = (&self.problem.plan, self.level());
        let a = &plan.alphabet;
        let letters = self.problem.letters();
        let known = |name: &str| {
            let name = match name {
                _ if ["sigma", "Lambda", letters.locator].contains(&name) => "locator",
                _ if ["omega", "Omega", letters.evaluator].contains(&name) => "evaluator",
                _ if name == letters.erasures => "erasure_locator",
                name => name,
            };
            let (step, fact) =
                level.timeline.find_near(name, level.step).or_else(|| level.timeline.find_member(name))?;
            // In practice, what is still to be found is not to be had from here.
            let is_spoiler = self.quiz.is_some() && (step > level.step || self.hidden().contains(&fact.name));
            let fits = fact.value.alphabet().is_some_and(|own| own.field == a.field || own.field.degree() == 1);
            fact.value.as_poly().filter(|_| fits && !is_spoiler)
        };
        match (Reader { alphabet: a, root: plan.root, radix: a.radix(), known: &known })
            .expression(text.into())
            .map_err(|mistake| mistake.message)?
        {
            constant if constant.len() <= 1 => Ok(a.of(constant.coefficient(0))),
            poly => Ok(a.of_poly(&poly)),
        }
    }
}
