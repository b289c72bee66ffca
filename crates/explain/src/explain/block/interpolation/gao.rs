//! Gao's decoder: the message from interpolation and a partial gcd.

use std::sync::Arc;

use super::{POINT, Points, VALUE, reasons};
use crate::algebra::Poly;
use crate::codes::limits;
use crate::engine::Gao;
use crate::engine::interpolation::Interpolation;
use crate::explain::algebraic::euclid::{self, Tableau};
use crate::explain::block::{Attempt, DecoderScript, Decoding, Prepared};
use crate::model::Block;
use crate::scene::{Expr, Method, Name, Scene, Table};
use crate::timeline::{Moment, Narration, Past, Recorder, Stage};

static METHOD: Method = Method {
    name: "Gao's algorithm",
    lines: &[
        "divide out the multipliers: $y_i = r_i/u_i$",
        "interpolate $P$ through all the points, and form $N = ∏(x - X_i)$",
        "run Euclid on $N$ and $P$ until the degree is below $(n + k)/2$",
        "the message $f$ is $ρ/τ$; encode it again",
    ],
    invariant: "The error locator times $P$ equals the error locator times the message at every point, so the two \
        products are equal modulo $N$.",
};

pub fn prepare(block: &Block) -> Prepared {
    let code = super::reed_solomon(block, limits::QUADRATIC_LENGTH)?;
    Ok(DecoderScript::new(move |out, this| tell(out, this, Gao::new(&code, &this.received)?)))
}

const THROUGH: Name = Name::of("P");

const VANISHING: Name = Name::of("N");

fn tell(out: &mut Recorder, this: &Arc<Decoding>, mut gao: Gao) -> Attempt {
    if !out.is_silent() {
        for stage in [Stage::Interpolate, Stage::Euclid, Stage::Message] {
            out.reason(stage, &(this.clone(), gao.clone()), reasons::gao);
        }
    }
    let points = Points::tell(out.method(&METHOD), this, &gao.samples)?;
    let (context, a) = (points.clone(), &points.decoding.block.large);
    let narration = Narration::new(Stage::Interpolate, move |now| pass_through(&context, &now));
    let narration = narration.grouped(|done: &Interpolation, _| (done.vanishing.len() - 2) / 16);
    gao.interpolation = out.run(gao.interpolation, narration)?;
    let tableau = Tableau {
        true_locator: None,
        alphabet: a.clone(),
        start: gao.partial_gcd().clone(),
        above: vec![points.all_known(0)],
        ending: "Now $τ$ is the error locator and $ρ$ is $τ$ times the message, apart from a common constant factor."
            .into(),
    };
    out.show(Stage::Euclid, || {
        let [first, second] = tableau.first_rows();
        let interpolated = &gao.interpolation;
        let count = interpolated.points.len();
        let facts = [
            first.by(VANISHING.sub(count).is(a.of_poly(&interpolated.vanishing))),
            second.by(THROUGH.sub(count).is(a.of_poly(&interpolated.through))),
        ];
        let why = "With no errors, $P$ would be the message. Errors give $P$ a high degree, but $P$ times the error \
            locator has a low degree modulo $N$. Euclid's algorithm finds such a multiple of $P$.";
        tableau.scene("The partial gcd", &Past::default()).facts(facts).why(why).line(2)
    })?;
    let (done, rows) = tableau.run(out)?;
    let last = [(euclid::REMAINDER, done.remainders()), (euclid::COFACTOR, done.cofactors())];
    let last = last.map(|(name, polys)| name.sub(rows.len()).fact(a.of_poly(&polys[1])));
    gao.euclid = Some(done);
    points.conclude(out.method(&METHOD), last, &gao.quotient(), gao)
}

fn pass_through(points: &Points, now: &Moment<Interpolation>) -> Scene {
    let (a, j) = (&points.decoding.block.large, now.index + 1);
    let (index, x, y) = now.after.points[now.index];
    let position = points.decoding.block.position(index);
    let has_infinity = points.samples.known_term().is_some();
    let p = THROUGH.sub(j - 1).recurring(a.of_poly(&now.before.through));
    let n = VANISHING.sub(j - 1).recurring(a.of_poly(&now.before.vanishing));
    let x = POINT.sub(position).is(a.of(x));
    let y = if has_infinity { a.of(y).called(math!("y_{position}′")) } else { VALUE.sub(position).is(a.of(y)) };
    let miss = y - p.clone().at(x.clone());
    let multiple = Name::of("w").sub(j).fact(a.of(*now.step)).by(miss / n.clone().at(x.clone()));
    let through = THROUGH.sub(j).fact(a.of_poly(&now.after.through)).by(p + multiple.known() * n.clone());
    let factor = Expr::from(a.of_poly(&Poly::x())) - x;
    let vanishing = VANISHING.sub(j).fact(a.of_poly(&now.after.vanishing)).by(n * factor);
    let rows =
        vec![through.cell().labelled("through the points $P$"), vanishing.cell().labelled("0 at the points $N$")];
    let why = match j {
        1 if has_infinity => {
            "The point at infinity gives the highest term of the message. Subtracting this term from each $y$ gives \
             $y′$, and we build $P$ to pass through these new values."
        }
        1 => {
            "Gao's decoder first finds the polynomial $P$ through every point, right or wrong, starting from $P₀ = 0$ \
             and $N₀ = 1$."
        }
        _ => {
            "$N$ is 0 at the earlier points. So we can add a multiple of $N$ to make $P$ pass through this point, \
             without changing its values at the earlier points."
        }
    };
    Scene::new(text!("Pass through position {position}"))
        .pane(points.all_known(index))
        .pane(Table::list(rows).titled("Interpolation"))
        .facts([multiple, through, vanishing])
        .why(why)
        .line(1)
}
