//! A sum, difference or product of polynomials, words or matrices, as the working of each entry of the result.

use std::sync::Arc;

use crate::algebra::Element;
use crate::notation::Alphabet;
use crate::scene::{Cell, Expr, Name, Op, Scene, Strip, Value};
use crate::timeline::{Child, Narration, Stage};

const LEFT: Name = Name::of("u");
const RIGHT: Name = Name::of("v");
const RESULT: Name = Name::of("w");

struct EntrywiseOperation {
    alphabet: Alphabet,
    op: Op,
    operands: [Value; 2],
}

pub fn of(op: Op, operands: &[&Value]) -> Option<Child> {
    let [left, right] = *operands else { return None };
    let alphabet = right.alphabet().and(left.alphabet())?.clone();
    // A code with no checks has a syndrome with no entries.
    if matches!(left, Value::Matrix(_, matrix) if matrix.height() == 0) {
        return None;
    }
    let is_entrywise =
        matches!((op, right), (Op::Sum | Op::Difference | Op::Product, _) | (Op::Quotient, Value::Element(..)));
    let operation =
        Arc::new(is_entrywise.then(|| EntrywiseOperation { alphabet, op, operands: [left.clone(), right.clone()] })?);
    let title = if operation.is_on_polynomials() { "coefficient by coefficient" } else { "entry by entry" };
    Some(Child::new(title, move |out| {
        let result = op.apply(&operation.operands).map(|value| entries(&value)).unwrap_or_default();
        let operation = operation.clone();
        out.narrate(0..result.len(), Narration::new(Stage::Entries, move |now| operation.scene(&result, now.index)))
    }))
}

/// A matrix has none of its own.
fn entries(value: &Value) -> Arc<[Element]> {
    match value {
        Value::Word(_, word) => word.clone(),
        other => other.as_poly().map_or_else(Arc::default, |poly| poly.padded(poly.len().max(1)).into()),
    }
}

impl EntrywiseOperation {
    fn is_on_polynomials(&self) -> bool {
        self.operands.iter().any(|operand| matches!(operand, Value::Poly(..)))
    }

    /// The working of one entry, and why it is so.
    fn working(&self, k: usize) -> (Expr, &'static str) {
        let a = &self.alphabet;
        let [left, right] = self.operands.each_ref().map(entries);
        let u = |i: usize| LEFT.sub(i).is(a.of(left.get(i).copied().unwrap_or_default()));
        let v = |j: usize| RIGHT.sub(j).is(a.of(right.get(j).copied().unwrap_or_default()));
        match (self.op, &self.operands) {
            (Op::Product, [Value::Matrix(_, m), _]) => (
                Op::Sum.of((0..right.len()).map(|j| Expr::from(a.of(m[(k, j)])) * v(j))),
                "Each entry is one row of the matrix times the vector.",
            ),
            (Op::Product, [_, Value::Matrix(_, m)]) => (
                Op::Sum.of((0..left.len()).map(|i| u(i) * a.of(m[(i, k)]))),
                "Each entry is the vector times one column of the matrix.",
            ),
            (Op::Product, [Value::Word(..), Value::Word(..)]) => (
                Op::Sum.of((0..left.len()).map(|i| u(i) * v(i))),
                "Matching entries are multiplied, and the products are added.",
            ),
            (Op::Product, _) => (
                Op::Sum.of(((k + 1).saturating_sub(right.len())..left.len().min(k + 1)).map(|i| u(i) * v(k - i))),
                "Each entry is the sum of the products whose two indices add up to that entry's index.",
            ),
            (Op::Quotient, _) => (u(k) / v(0), "Every entry is divided by the same element."),
            (op, _) => (op.of([u(k), v(k)]), "Entries with the same index are combined, each on its own."),
        }
    }

    fn scene(&self, result: &[Element], k: usize) -> Scene {
        let [left, right] = self.operands.each_ref().map(entries);
        let length = left.len().max(right.len()).max(result.len());
        let mut strip = Strip::new(if self.is_on_polynomials() { "power" } else { "i" }, 0, length);
        for (name, known) in [(LEFT, left), (RIGHT, right), (RESULT, result[..=k].into())] {
            let a = self.alphabet.clone();
            let cell = move |i: usize| known.get(i).map_or_else(Cell::default, |&entry| name.sub(i).cell(a.of(entry)));
            strip = strip.row(name.key, self.alphabet.widest(), cell);
        }
        let (working, why) = self.working(k);
        Scene::new(text!("Entry {k}"))
            .pane(strip.focused(k).titled("Entries"))
            .fact(RESULT.sub(k).fact(self.alphabet.of(result[k])).by(working))
            .why(why)
    }
}
