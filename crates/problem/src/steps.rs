//! A problem's steps and results, as typed values. They are the ones that the stepper shows.

use std::ops::Range;

use crate::algebra::{Element, Field, Matrix, Poly};
use crate::problem::{Problem, Solution};
use crate::scene;
use crate::text::Printer;
use crate::timeline::Timeline;

/// Anything that a step can find. Elements are in the conventional basis, whichever one the problem is typed in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A count or a position.
    Integer(i64),
    /// The decimal digits of a count that is too large for that.
    Digits(String),
    /// A real number.
    Real(f64),
    /// Yes or no.
    Flag(bool),
    /// A word such as "skip", or the text of a QR code.
    Text(String),
    /// An element of a field.
    Element(Field, Element),
    /// A polynomial over a field.
    Polynomial(Field, Poly),
    /// Symbols, in the problem's `order`.
    Word(Field, Vec<Element>),
    /// A matrix over a field.
    Matrix(Field, Matrix),
    /// Values in order.
    List(Vec<Value>),
    /// Values by name.
    Record(Vec<(&'static str, Value)>),
}

/// A value that a step finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// Its name in the JSON and in `[answers]`, such as `S2`.
    pub name: String,
    /// What it comes to.
    pub value: Value,
    /// Its rule and the numbers put in, on one line.
    pub working: String,
    /// The names of the facts that it rests on.
    pub uses: Vec<String>,
}

/// One line of a person's working.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The stage that it belongs to, such as "Syndromes".
    pub stage: &'static str,
    /// What it does.
    pub title: String,
    /// Why it is taken.
    pub text: String,
    /// What it finds.
    pub facts: Vec<Fact>,
}

/// The steps of a problem. Each is made when it is asked for, so they can be skipped or walked backwards.
pub struct Steps {
    timeline: Timeline,
    printer: Printer,
    left: Range<usize>,
}

impl Problem {
    /// Solves the problem, and gives its steps.
    pub fn steps(&self) -> Steps {
        let timeline = Timeline::complete(self.plan.script.clone());
        Steps { left: 0..timeline.len(), timeline, printer: Printer { ascii: false, letters: self.letters } }
    }
}

impl Solution {
    /// One result, by its name in the JSON.
    pub fn result(&self, name: &str) -> Option<Value> {
        self.report.named(name).map(typed)
    }
}

impl Steps {
    fn make(&self, step: usize) -> Step {
        let (scene, printer) = (self.timeline.scene(step), self.printer);
        let fact = |fact: &scene::Fact| Fact {
            name: fact.name.typed(),
            value: typed(&fact.value),
            working: printer.text(&fact.line(16)),
            uses: fact.uses().iter().map(|name| name.typed()).collect(),
        };
        let (title, text) = (printer.text(&scene.title), printer.text(&scene.why));
        Step { stage: self.timeline.stage(step).title(), title, text, facts: scene.facts.iter().map(fact).collect() }
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Step> {
        self.left.nth(skipped).map(|step| self.make(step))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl DoubleEndedIterator for Steps {
    fn next_back(&mut self) -> Option<Step> {
        self.left.next_back().map(|step| self.make(step))
    }
}

impl ExactSizeIterator for Steps {}

fn typed(value: &scene::Value) -> Value {
    use scene::Value::*;
    match value {
        Count(count) => Value::Integer(*count),
        Big(count) => count.try_into().map_or_else(|_| Value::Digits(count.to_string()), Value::Integer),
        Real(real) => Value::Real(*real),
        Flag(flag) => Value::Flag(*flag),
        Label(label) => Value::Text((*label).into()),
        Text(text) => Value::Text(text.clone()),
        Element(a, element) => Value::Element(a.field.clone(), *element),
        Poly(a, poly) => Value::Polynomial(a.field.clone(), poly.clone()),
        Word(a, word) => Value::Word(a.field.clone(), word.to_vec()),
        Matrix(a, matrix) => Value::Matrix(a.field.clone(), matrix.clone()),
        List(items) => Value::List(items.iter().map(typed).collect()),
        Record(fields) => Value::Record(fields.iter().map(|(name, value)| (*name, typed(value))).collect()),
    }
}
