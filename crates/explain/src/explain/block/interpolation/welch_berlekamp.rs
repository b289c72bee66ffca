//! Welch–Berlekamp: the message from a linear system.

use std::sync::Arc;

use super::{POINT, Points, VALUE, reasons};
use crate::algebra::Matrix;
use crate::codes::limits;
use crate::engine::WelchBerlekamp;
use crate::explain::block::{Attempt, DecoderScript, Decoding, Prepared};
use crate::explain::reduction::ReductionView;
use crate::model::Block;
use crate::scene::{Index, Method, Name, Quantity, Scene};
use crate::text::counted;
use crate::timeline::{Narration, Recorder, Stage};

const SYSTEM: Name = Name::of("R");

static METHOD: Method = Method {
    name: "Welch–Berlekamp",
    lines: &[
        "divide out the multipliers: $y_i = r_i/u_i$",
        "write $Q(X_i) = y_i E(X_i)$ for each point",
        "solve for $Q$ and a monic $E$ of least degree",
        "the message $f$ is $Q/E$; encode it again",
    ],
    invariant: "Where $y_i$ is correct, $Q = f·E$ satisfies the equation. Where it is wrong, both $E$ and $Q$ are 0.",
};

pub fn prepare(block: &Block) -> Prepared {
    let code = super::reed_solomon(block, limits::MATRIX_ROWS)?;
    Ok(DecoderScript::new(move |out, this| tell(out, this, WelchBerlekamp::new(&code, &this.received)?)))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, mut decoder: WelchBerlekamp) -> Attempt {
    let about = (this.clone(), decoder.samples.clone());
    for stage in [Stage::Equations, Stage::Message] {
        out.reason(stage, &about, reasons::welch_berlekamp);
    }
    let points = Points::tell(out.method(&METHOD), this, &decoder.samples)?;
    let (a, samples, terms) = (&this.block.large, &points.samples, decoder.terms);
    let heading = move |j: usize| if j < terms { text!("$Q_{j}$") } else { text!("$E_{}$", j - terms) };
    let reducing = ReductionView::new(Stage::Equations, "Each row times the unknowns is 0", SYSTEM, a).headed(heading);
    let reducing = ReductionView { divider: Some(terms), ..reducing };

    let narration = Narration::new(Stage::Equations, {
        let (points, reducing, system) = (points.clone(), reducing.clone(), decoder.system().clone());
        move |now| equation(&points, &reducing, &system, now.index)
    });
    out.narrate(0..samples.all.len(), narration.grouped(|_, i| i / 16))?;
    decoder.reduction = reducing.run(out, decoder.reduction)?;
    let (numerator, locator) = decoder.solution()?;
    let [e, q] =
        [("E", &locator), ("Q", &numerator)].map(|(name, poly)| Name::of(name).fact(a.of_poly(poly)).from([SYSTEM]));
    out.method(&METHOD).show(Stage::Equations, || {
        let why = text!(
            "The first column without a pivot is $E_{}$. Setting that unknown to 1, and any later ones to 0, gives the \
             monic $E$ of least degree: {}{}.",
            locator.len() - 1,
            counted(locator.len() - 1, "wrong point"),
            if samples.all.iter().any(|sample| sample.x.finite().is_none()) { ", not counting ∞" } else { "" }
        );
        reducing.scene("The solution", decoder.system()).facts([e.clone(), q.clone()]).why(why).line(2)
    })?;
    out.answer(Quantity::MonicLocator, a.of_poly(&locator));
    out.answer(Quantity::Numerator, a.of_poly(&numerator));
    points.conclude(out, [q, e], &samples.divide(&numerator, &locator, None), decoder)
}

fn equation(points: &Points, reducing: &ReductionView, system: &Matrix, i: usize) -> Scene {
    let (d, sample) = (&points.decoding, points.samples.all[i]);
    let position = d.block.position(sample.position);
    let row = SYSTEM.with(Index::Version(i + 1, 0)).fact(d.block.large.of_word(system.row(i)));
    let why = match sample.x.finite() {
        _ if i == 0 => text!(
            "Let $E$ have degree at most {} and be 0 at the wrong points. Let $Q$ be $E$ times the message $f$. Then \
             $Q(X) - yE(X) = 0$ at every point, right or wrong. Each point gives one linear equation in their \
             coefficients.",
            points.samples.radius
        ),
        None => {
            text!(
                "The value of a polynomial at infinity is its highest coefficient. So this row relates the highest \
                 coefficients of $Q$ and $E$."
            )
        }
        Some(_) => text!(
            "The row holds the powers of $X$, which multiply the coefficients of $Q$. Then come the \
            powers times $-y$, which multiply the coefficients of $E$."
        ),
    };
    let so_far = Matrix::from_rows(system.width(), system.rows().take(i + 1));
    Scene::new(text!("The equation of position {position}"))
        .pane(reducing.pane(&so_far).with_table(|table| table.focused(i).growing_to(system.height())))
        .extra(points.all_known(sample.position))
        .fact(row.from([POINT.sub(position), VALUE.sub(position)]))
        .why(why)
        .line(1)
}
