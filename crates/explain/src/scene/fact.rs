//! A named value with its working.

use itertools::Itertools;

use super::{Cell, Expr, Name, Op, Tone, Value};
use crate::text::{Math, Text};

#[derive(Clone)]
pub struct Fact {
    pub name: Name,
    pub value: Value,
    /// None, for a value that is read off or searched for.
    pub working: Option<Expr>,
    /// The facts that it depends on, besides those named in its working.
    sources: Vec<Name>,
    /// A few words to follow the value.
    pub note: Text,
    pub tone: Tone,
    /// Words that stand in place of its name.
    caption: Option<Text>,
    /// Whether the panes show it well enough, so that it needs no line of its own.
    pub quiet: bool,
}

impl Name {
    pub fn fact(self, value: impl Into<Value>) -> Fact {
        Fact {
            name: self,
            value: value.into(),
            working: None,
            sources: Vec::new(),
            note: Text::default(),
            tone: Tone::Plain,
            caption: None,
            quiet: false,
        }
    }
}

impl Fact {
    pub fn by(self, working: Expr) -> Fact {
        Fact { working: Some(working), ..self }
    }

    pub fn from(mut self, sources: impl IntoIterator<Item = Name>) -> Fact {
        self.sources.extend(sources);
        self
    }

    pub fn note(self, note: impl Into<Text>) -> Fact {
        Fact { note: note.into(), ..self }
    }

    pub fn tone(self, tone: Tone) -> Fact {
        Fact { tone, ..self }
    }

    pub fn captioned(self, caption: impl Into<Text>) -> Fact {
        Fact { caption: Some(caption.into()), ..self }
    }

    pub fn renamed(self, name: Name) -> Fact {
        Fact { name, ..self }
    }

    pub fn quiet(self) -> Fact {
        Fact { quiet: true, ..self }
    }

    /// Whether it is derived from other values, so that practice can ask for it.
    pub fn is_derived(&self) -> bool {
        self.working.is_some() || !self.sources.is_empty()
    }

    /// The fact as a leaf of a later working.
    pub fn known(&self) -> Expr {
        self.name.is(self.value.clone())
    }

    pub fn cell(&self) -> Cell {
        self.name.cell(self.value.clone())
    }

    /// Notes another way to write its value, if that looks different.
    pub fn also(self, spelling: Value) -> Fact {
        if spelling.math() == self.value.math() { self } else { self.note(text!("that is, {spelling}")) }
    }

    pub fn uses(&self) -> Vec<Name> {
        self.working.iter().flat_map(Expr::names).chain(self.sources.iter().copied()).unique().collect()
    }

    /// The name or caption that is printed before its working, with the sign between them.
    pub fn lead(&self) -> Text {
        self.left_side().map_or_else(|| self.label() + ":", |left| text!("${left} =$"))
    }

    /// Its name, or a formula that stands in place of that.
    fn left_side(&self) -> Option<Math> {
        let Some(caption) = &self.caption else { return Some(self.name.label()) };
        caption.last_formula().filter(|&formula| *caption == formula.clone().into()).cloned()
    }

    pub fn label(&self) -> Text {
        self.caption.clone().unwrap_or_else(|| self.name.label().into())
    }

    /// The rule, the numbers put in and the value, without repeats, to stand between equals signs.
    /// Long values are cut to `most` terms, and the result to twice that.
    pub fn sides(&self, most: usize) -> Vec<Math> {
        let workings = self.working.iter().flat_map(|working| [working.rule(most), put_in(working).numbers(most)]);
        let workings = workings.filter(|side| Some(side) != self.left_side().as_ref());
        workings.chain([self.value.brief(most.saturating_mul(2))]).dedup().collect()
    }

    /// The whole fact on one line.
    pub fn line(&self, most: usize) -> Text {
        let working = || Math::joined(self.sides(most), " = ");
        let line = match (&self.value, self.left_side()) {
            (Value::Text(_), _) => text!("{} {}", self.lead(), self.value),
            (_, None) => text!("{} {}", self.lead(), working()),
            (_, Some(left)) => text!("${left} = {}$", working()),
        };
        if self.note.is_empty() { line } else { text!("{line}  ({})", self.note) }
    }

    pub fn rule(&self) -> Option<Math> {
        self.working.as_ref().map(|working| working.rule(16))
    }

    pub fn numbers(&self) -> Option<Math> {
        self.working.as_ref().map(|working| put_in(working).numbers(16))
    }
}

/// A polynomial's value is spelled out term by term only when that is the whole working.
fn put_in(working: &Expr) -> Expr {
    fn collapse(expr: &Expr) -> Expr {
        match expr {
            Expr::Apply(Op::At | Op::Distance, _) => expr.evaluate().map_or_else(|| expr.clone(), Expr::Literal),
            Expr::Apply(op, operands) => Expr::Apply(*op, operands.iter().map(collapse).collect()),
            leaf => leaf.clone(),
        }
    }
    if matches!(working, Expr::Apply(Op::At | Op::Distance, _)) { working.clone() } else { collapse(working) }
}
