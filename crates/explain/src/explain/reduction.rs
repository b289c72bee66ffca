//! Row reduction, wherever it is needed.

use std::sync::{Arc, OnceLock};

use crate::algebra::Matrix;
use crate::engine::reduction::{RowOperation, RowReduction};
use crate::notation::Alphabet;
use crate::scene::{Expr, Index, Method, Name, Pane, Scene, Table, Tone};
use crate::text::Text;
use crate::timeline::{Cancellable, Child, Moment, Narration, Past, Recorder, Stage};

static METHOD: Method = Method {
    name: "Row reduction",
    lines: &[
        "swap a row with a non-zero entry into the pivot's place",
        "divide that row by its pivot",
        "subtract multiples of it from the other rows",
        "move one row down and to the right",
    ],
    invariant: "The rows always span the same space, so the equations keep the same solutions.",
};

type History = Past<(usize, RowOperation)>;

/// How one matrix is shown while it is reduced.
#[derive(Clone)]
pub struct ReductionView {
    pub stage: Stage,
    pub title: Text,
    /// The name of the matrix. Its rows take its key, and the letter R.
    pub name: Name,
    pub alphabet: Alphabet,
    pub heading: Arc<dyn Fn(usize) -> Text + Send + Sync>,
    /// The first column after a rule.
    pub divider: Option<usize>,
    /// Panes that are shown above it at every step.
    pub above: Vec<Pane>,
    /// The steps that earlier reductions under the same name have taken.
    pub earlier_steps: usize,
}

impl ReductionView {
    pub fn new(stage: Stage, title: impl Into<Text>, name: Name, alphabet: &Alphabet) -> ReductionView {
        let heading = Arc::new(|_| Text::default());
        ReductionView {
            stage,
            title: title.into(),
            name,
            alphabet: alphabet.clone(),
            heading,
            divider: None,
            above: Vec::new(),
            earlier_steps: 0,
        }
    }

    pub fn headed(self, heading: impl Fn(usize) -> Text + Send + Sync + 'static) -> ReductionView {
        ReductionView { heading: Arc::new(heading), ..self }
    }

    /// A row after a given number of operations.
    fn row(&self, row: usize, history: &History, count: usize) -> Name {
        let changes = |&i: &usize| match history[i] {
            (pivot, RowOperation::Swap(other)) => row == pivot || row == other,
            (pivot, RowOperation::Divide(_)) => row == pivot,
            (_, RowOperation::Subtract(target, _)) => row == target,
        };
        let version = (0..count).rev().find(changes).map_or(0, |i| self.earlier_steps + i + 1);
        self.name.with(Index::Version(row + 1, version))
    }

    fn table(&self, matrix: &Matrix, history: &History, pivot: Option<(usize, usize)>) -> Table {
        let this = self.clone();
        let entries = matrix.clone();
        let history = history.clone();
        let heading = self.heading.clone();
        let names: Vec<OnceLock<Name>> = vec![Default::default(); matrix.height()];
        let entry = move |i: usize, j| {
            let cell =
                names[i].get_or_init(|| this.row(i, &history, history.len())).cell(this.alphabet.of(entries[(i, j)]));
            cell.tone_if(entries[(i, j)].is_zero(), Tone::Faint).tone_if(pivot == Some((i, j)), Tone::Active)
        };
        let name = self.name;
        let label = move |i: usize| name.sub(i + 1).label().into();
        let table =
            Table::grid((matrix.height(), matrix.width()), self.alphabet.widest(), move |j| heading(j), label, entry);
        match self.divider {
            Some(column) => table.divided_before(column),
            None => table,
        }
    }

    /// The matrix with no operation highlighted, for the steps before and after the reduction.
    pub fn pane(&self, matrix: &Matrix) -> Pane {
        self.table(matrix, &History::default(), None).titled(self.title.clone())
    }

    pub fn scene(&self, title: impl Into<Text>, matrix: &Matrix) -> Scene {
        Scene::new(title).panes_across(self.above.clone()).pane(self.pane(matrix))
    }

    pub fn run(&self, out: &mut Recorder, machine: RowReduction) -> Cancellable<RowReduction> {
        let key = self.name.key;
        let earlier = self.earlier_steps;
        let narration = Narration::with_context(self.stage, self, |this, now| this.tell(&now))
            .grouped(|_, step| step.0)
            .with_few_checkpoints();
        let narration = narration.ordered(move |step, _, wanted, index| match index {
            Index::Pair(_, version) if wanted == key && version > earlier => Some(earlier + step + 1 >= version),
            _ => None,
        });
        out.method(&METHOD).run(machine, narration)
    }

    fn tell(&self, now: &Moment<RowReduction>) -> Scene {
        let a = &self.alphabet;
        let (pivot, operation) = *now.step;
        let column = now.after.pivot.1;
        let old = |row: usize| self.row(row, now.past, now.index).is(a.of_word(now.before.matrix.row(row)));
        let new = |row: usize| self.row(row, now.past, now.index + 1).fact(a.of_word(now.after.matrix.row(row)));
        let (scene, focus) = match operation {
            RowOperation::Swap(other) => {
                let why = "The pivot position holds 0, and we cannot divide by 0. So we swap in a lower row that has a \
                     non-zero entry there.";
                let scene = Scene::new(text!("Swap rows {} and {}", pivot + 1, other + 1));
                (scene.facts([new(pivot).by(old(other)), new(other).by(old(pivot))]).why(why), pivot)
            }
            RowOperation::Divide(entry) => {
                let why = "Dividing the row by its first non-zero entry makes that entry 1. This is the pivot, and we \
                           use it to clear the rest of its column.";
                let scene = Scene::new(text!("Scale row {}", pivot + 1));
                (scene.fact(new(pivot).by(old(pivot) / a.of(entry))).why(why).line(1), pivot)
            }
            RowOperation::Subtract(target, factor) => {
                let effect = match now.after.row_to_clear() {
                    Some(_) => "0 in the pivot's column",
                    None => "the pivot as the only non-zero entry in its column, so this column is finished",
                };
                let why = text!("Subtracting this multiple of the pivot row leaves {effect}.");
                let scene = Scene::new(text!("Clear row {} with row {}", target + 1, pivot + 1));
                (
                    scene.fact(new(target).by(old(target) - Expr::from(a.of(factor)) * old(pivot))).why(why).line(2),
                    target,
                )
            }
        };
        let table = self.table(&now.after.matrix, now.past, Some((pivot, column))).focused_on(focus, column);
        scene.panes_across(self.above.clone()).pane(table.titled(self.title.clone()))
    }
}

/// The reduction of a square matrix, which shows whether its determinant is 0.
pub fn inside(a: &Alphabet, matrix: &Matrix) -> Child {
    let reducing = ReductionView::new(Stage::RowReduction, "Matrix", Name::of("M"), a);
    Child::with_context("row reduction", matrix, move |matrix, out| {
        let f = &reducing.alphabet.field;
        let why = "A square matrix has determinant 0 exactly when row reduction leaves a row of zeros.";
        out.method(&METHOD).show(reducing.stage, || reducing.scene("The matrix", matrix).why(why))?;
        let reduced = reducing.run(out, RowReduction::new(f, matrix.clone()))?.matrix;
        let rank = reduced.pivots().len();
        let why = if rank == matrix.height() {
            "Every row has a pivot, so the matrix is invertible. Its determinant is the product of the entries that we \
             divided by, with one change of sign for each row swap."
        } else {
            "A row has become all 0, so the rows were dependent and the determinant is 0."
        };
        out.show(reducing.stage, || {
            reducing.scene("The rank", &reduced).fact(Name::of("rank").fact(rank)).why(why).line(3)
        })
    })
}

/// The reduction of any matrix.
pub fn steps(a: &Alphabet, matrix: &Matrix) -> Child {
    let reducing = ReductionView::new(Stage::RowReduction, "Matrix", Name::of("M"), a);
    Child::with_context("row reduction", matrix, move |matrix, out| {
        let why = "Row operations bring the matrix to reduced row echelon form, one column at a time.";
        out.method(&METHOD).show(reducing.stage, || reducing.scene("The matrix", matrix).why(why))?;
        reducing.run(out, RowReduction::new(&reducing.alphabet.field, matrix.clone())).map(drop)
    })
}
