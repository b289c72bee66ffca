//! Why a stage works: a few claims in a row, each checked on the problem's own numbers.

use std::sync::Arc;

use super::{Child, Narration, Stage};
use crate::scene::{Cell, Expr, Fact, Name, Pane, Scene, Table, Tone, Value};
use crate::text::Text;

const EQUATION: Name = Name::of("equation");

pub struct Argument {
    title: Text,
    /// The pane that shows what the argument is about.
    pub subject: Option<Pane>,
    lines: Vec<Claim>,
}

struct Claim {
    claim: Text,
    facts: Vec<Fact>,
    why: Text,
}

/// The claim that two expressions agree. The left gives the value, so the working on the right is a true test of it.
pub fn equal(left: impl Into<Expr>, right: impl Into<Expr>) -> Fact {
    let left = left.into();
    let value = left.evaluate().unwrap_or(Value::Label("undefined"));
    EQUATION.fact(value).captioned(left.rule(8)).by(right.into())
}

/// The same claim, with each side worked out.
pub fn both(left: Expr, right: Expr) -> [Fact; 2] {
    let value = equal(left.clone(), right.clone()).value;
    [left, right].map(|side| comes_to(side, value.clone()))
}

/// The claim that an expression comes to a value.
pub fn comes_to(working: Expr, value: impl Into<Value>) -> Fact {
    EQUATION.fact(value).captioned(working.rule(8)).by(working)
}

impl Argument {
    pub fn new(title: impl Into<Text>) -> Argument {
        Argument { title: title.into(), subject: None, lines: Vec::new() }
    }

    pub fn about(self, subject: impl Into<Option<Pane>>) -> Argument {
        Argument { subject: subject.into(), ..self }
    }

    /// Adds a claim of at most 70 characters, with the facts that show it here and the reason that it always holds.
    pub fn line(
        mut self,
        claim: impl Into<Text>,
        facts: impl IntoIterator<Item = Fact>,
        why: impl Into<Text>,
    ) -> Argument {
        let numbered = |(i, fact): (usize, Fact)| match fact.name {
            name if name == EQUATION => fact.renamed(name.pair(self.lines.len() + 1, i + 1)),
            _ => fact,
        };
        let facts = facts.into_iter().enumerate().map(numbered).collect();
        self.lines.push(Claim { claim: claim.into(), facts, why: why.into() });
        self
    }

    /// The argument as a timeline. It is made only when that is opened.
    pub fn lazily(argue: impl Fn() -> Argument + Send + Sync + 'static) -> Child {
        Child::new("why it works", move |out| {
            let argument = Arc::new(argue());
            out.narrate(0..argument.lines.len(), Narration::new(Stage::Reason, move |now| argument.scene(now.index)))
        })
    }

    fn scene(self: &Arc<Self>, index: usize) -> Scene {
        let (this, line, count) = (self.clone(), &self.lines[index], self.lines.len());
        let claims = Table::tableau(&columns![("", count), ("", " ".repeat(60))], index + 1, move |i| {
            let claim = Cell::text(this.lines[i].claim.clone());
            vec![Cell::text(i + 1), claim.tone_if(i == index, if i + 1 == count { Tone::Good } else { Tone::Active })]
        });
        let mut scene = Scene::new(text!("Line {} of {count}", index + 1));
        if let Some(subject) = &self.subject {
            scene = scene.pane(subject.clone());
        }
        let claims = claims.unfocused().growing_to(count).titled(self.title.clone());
        scene.pane(claims).facts(line.facts.clone()).why(line.why.clone())
    }
}
