//! Peterson's method: the number of errors from a rank, and the locator from a linear system.

use super::Context;
use crate::engine::peterson::{self, Peterson, SizeTrial};
use crate::engine::reduction::RowReduction;
use crate::explain::reduction::ReductionView;
use crate::scene::{Method, Name, Op, Scene, Table};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

pub const SOLUTION: Name = Name::of("C");
const SYSTEM: Name = Name::of("R");

static METHOD: Method = Method {
    name: "Peterson's method",
    lines: &[
        "assume the largest correctable number of errors, $ν$",
        "while the $ν × ν$ matrix of syndromes is singular, lower $ν$",
        "solve the linear equations for the locator's coefficients",
    ],
    invariant: "With $ν$ errors the matrix of size $ν$ is invertible, and every larger one is singular.",
};

pub fn rank(out: &mut Recorder, cx: &Context, stage: Peterson) -> Cancellable<Peterson> {
    out.method(&METHOD).run(stage, Narration::with_context(Stage::Peterson, cx, |cx, now| trial(cx, &now)))
}

fn trial(cx: &Context, now: &Moment<Peterson>) -> Scene {
    let SizeTrial { size, determinant } = *now.step;
    let (sequence, first) = cx.sequence();
    let a = cx.block().large.clone();
    let matrix = now.after.matrix(size);
    let working = Op::Determinant.of([a.of_matrix(&matrix).called(math!("M_{size}"))]);
    let fact = Name::of("det")
        .sub(size)
        .fact(a.of(determinant))
        .by(working)
        .from((0..2 * size - 1).map(|i| sequence.sub(first + i as i64)));
    let none = |_| Text::default();
    let table = Table::grid((size, size), a.widest(), none, none, move |i, j| {
        sequence.sub(first + (i + j) as i64).cell(a.of(matrix[(i, j)]))
    });
    let layout = if now.index == 0 {
        "Each row holds the syndromes, shifted one place from the row \
                                      above. "
    } else {
        ""
    };
    let why = match (determinant.is_zero(), size) {
        (true, 1) => {
            text!(
                "{layout}Even the smallest matrix is singular, so if the word is within the decoding radius, it has \
                   no errors to locate."
            )
        }
        (true, _) => {
            text!("{layout}The matrix is singular, so there are not {size} errors. The next try is one size smaller.")
        }
        (false, _) => {
            text!(
                "{layout}The matrix is invertible, and no larger one is. So if the word is within the radius, it has {}.",
                counted(size, "error")
            )
        }
    };
    cx.scene(text!("Try {}", counted(size, "error")))
        .pane(table.growing_to(size + now.index).titled(text!("Syndrome matrix $M_{size}$")))
        .fact(fact)
        .why(why)
        .line(1)
}

pub fn solve(out: &mut Recorder, cx: &Context, stage: RowReduction) -> Cancellable<RowReduction> {
    let a = &cx.block().large;
    let size = stage.matrix.height();
    let reducing = ReductionView::new(Stage::Peterson, "Equations for the locator", SYSTEM, a)
        .headed(move |j| if j < size { text!("$σ_{}$", size - j) } else { "=".into() });
    let reducing = ReductionView { divider: Some(size), above: cx.scene("").panes().cloned().collect(), ..reducing };
    if size > 0 {
        let why = "Each syndrome is a linear combination of the ones before it, and the weights come from the \
                   locator's coefficients. Each row is one such equation.";
        let fact = SYSTEM.fact(a.of_matrix(&stage.matrix)).from([cx.sequence().0]);
        out.method(&METHOD)
            .show(Stage::Peterson, || reducing.scene("The equations", &stage.matrix).fact(fact).why(why).line(2))?;
    }
    let solved = reducing.run(out, stage)?;
    out.method(&METHOD).show(Stage::Peterson, || {
        let locator = SOLUTION.fact(a.of_poly(&peterson::locator(&solved.solution()))).from([SYSTEM]);
        if size == 0 {
            return cx
                .scene("No errors")
                .fact(locator)
                .why("There are no errors to locate, so the error locator is 1.")
                .line(2);
        }
        let monic = Name::of("monic")
            .fact(a.of_poly(&peterson::locator(&solved.solution()).reversed()))
            .by(Op::Reversed.of([locator.known()]));
        let why = "The last column now holds the coefficients of $C$. This is $∏(1 - X_i x)$, whose roots are the \
                   inverses of the locators. Reversing the coefficients gives $∏(x - X_i)$, whose roots are the \
                   locators themselves.";
        reducing.scene("The solution", &solved.matrix).facts([locator, monic]).why(why).line(2)
    })?;
    Ok(solved)
}
