//! A convolutional generator's minors, and what they say of it.

use itertools::Itertools;

use super::convolutional::{degree_fact, matrix_pane};
use crate::algebra::{Field, Poly};
use crate::codes::Convolutional;
use crate::engine::canonical::{cancelled_by_feedback, common_factor, external_degree, minors};
use crate::explain::trellis::in_delays;
use crate::scene::{Cell, Expr, Name, Op, Quantity, Scene, Table, Tone, Value};
use crate::text::listed;
use crate::timeline::{Cancellable, Narration, Past, Recorder, Stage};

const MINOR: Name = Name::shown_as("minor", "Δ");

const GCD: Name = Name::of("gcd");

/// Some columns, and their determinant.
type Minor = (Vec<usize>, Poly);

fn minors_pane(g: &[Vec<Poly>], found: &Past<Minor>) -> Table {
    let found = found.clone();
    let widest = in_delays().widest_poly(external_degree(g) + 1);
    let columns = columns![("", found.len()), ("columns", ""), ("minor", widest)];
    Table::tableau(&columns, found.len(), move |i| {
        let (columns, minor) = &found[i];
        let columns = Cell::text(columns.iter().map(|j| j + 1).join(" "));
        vec![Cell::text(i + 1), columns, MINOR.sub(i + 1).cell(in_delays().of_poly(minor))]
    })
}

/// Returns whether the encoder is catastrophic, which it is if the minors have a common factor other than a delay.
pub fn tell(out: &mut Recorder, code: &Convolutional) -> Cancellable<bool> {
    let g = code.generator();
    let rows = g.to_vec();
    let (_, found) = out.collect(minors(g), Narration::new(Stage::Minors, move |now| minor_scene(&rows, now.past)))?;
    let internal = found.iter().filter_map(|(_, minor)| minor.degree()).max().unwrap_or(0);
    let external = external_degree(g);
    let gcd = common_factor(found.iter().map(|(_, minor)| minor.clone()));
    let has_silent_loop = gcd.terms().count() > 1;
    let catastrophic =
        has_silent_loop && gcd.div_rem(&cancelled_by_feedback(code), &Field::binary()).0.terms().count() > 1;
    let verdict = Properties { reduced: internal == external, basic: gcd == Poly::one(), catastrophic };
    let nonzero = (1..).zip(&found).filter(|(_, (_, minor))| !minor.is_zero());
    let nonzero = nonzero.map(|(i, (_, minor))| MINOR.sub(i).is(in_delays().of_poly(minor))).collect_vec();
    let framed = |scene: Scene| {
        scene
            .pane(matrix_pane(g, |_, _| None))
            .pane(minors_pane(g, &found.iter().cloned().collect()).unfocused().titled("Minors"))
    };
    out.show(Stage::Minors, || framed(verdict.degrees_scene(g, internal, &nonzero)))?;
    out.show(Stage::Minors, || framed(verdict.factor_scene(&gcd, &nonzero)))?;
    out.answer(Quantity::InternalDegree, internal);
    out.answer(Quantity::ExternalDegree, external);
    out.answer(Quantity::Reduced, verdict.reduced);
    out.answer(Quantity::Basic, verdict.basic);
    out.answer(Quantity::Canonical, verdict.basic && verdict.reduced);
    out.answer(Quantity::Catastrophic, verdict.catastrophic);
    Ok(has_silent_loop)
}

fn minor_scene(g: &[Vec<Poly>], found: &Past<Minor>) -> Scene {
    let a = in_delays();
    let (columns, minor) = found[found.len() - 1].clone();
    let square = Value::list(g.iter().map(|row| a.of_polys(columns.iter().map(|&j| &row[j]))));
    let numbers = columns.iter().map(|j| j + 1).collect_vec();
    let noun = if numbers.len() > 1 { "columns" } else { "column" };
    let working = Op::Determinant.of([square.called(math!("{noun} {}", numbers.iter().join(", ")))]);
    let why = "A minor is the determinant of $k$ columns. Adding one row to another does not change the minors, so \
               they tell us about the code rather than about one particular encoder.";
    Scene::new(text!("The minor of {noun} {}", listed(numbers)))
        .pane(matrix_pane(g, move |_, j| columns.contains(&j).then(|| Cell::default().tone(Tone::Active))))
        .pane(minors_pane(g, found).growing_to(g[0].len()).titled("Minors"))
        .fact(MINOR.sub(found.len()).fact(a.of_poly(&minor)).by(working))
        .why(why)
}

struct Properties {
    reduced: bool,
    basic: bool,
    catastrophic: bool,
}

impl Properties {
    fn degrees_scene(&self, g: &[Vec<Poly>], internal: usize, minors: &[Expr]) -> Scene {
        let highest = Op::Max.of(minors.iter().map(|minor| Op::Degree.of([minor.clone()])));
        let internal = Name::of("internal_degree").fact(internal).captioned("internal degree").by(highest);
        let external = degree_fact("external_degree", g).captioned("external degree");
        let why = if self.reduced {
            "The external degree is the number of cells in the encoder, and is never less than the internal degree. \
             Here they are equal, so the generator is reduced."
        } else {
            "The external degree is the number of cells in the encoder. It is greater than the internal degree, so the \
             generator is not reduced: row operations can save cells."
        };
        let reduced = Name::of("reduced").fact(self.reduced).from([internal.name, external.name]);
        Scene::new("The two degrees").facts([internal, external, reduced]).why(why).line(1)
    }

    fn factor_scene(&self, gcd: &Poly, minors: &[Expr]) -> Scene {
        let why = match (self.basic, self.catastrophic) {
            (true, _) => {
                "The minors share no factor, so the generator is basic: a circuit without feedback can undo it, and it \
                 is not catastrophic."
            }
            (_, false) if gcd.terms().count() > 1 => {
                "The minors share a factor, so the generator is not basic. But the feedback has that factor too, and \
                 cancels it, so the encoder is not catastrophic."
            }
            (_, false) => {
                "The minors share a power of $D$, so the generator is not basic. That is only a delay, so it is not \
                 catastrophic."
            }
            (_, true) => {
                "The minors share a factor that is not just a delay. So some input with infinitely many 1s has an \
                 output with only a few, and a few errors can ruin a whole message."
            }
        };
        let flags = [("basic", self.basic), ("catastrophic", self.catastrophic)];
        Scene::new("The common factor")
            .fact(GCD.fact(in_delays().of_poly(gcd)).by(Op::Gcd.of(minors.to_vec())))
            .facts(flags.map(|(name, flag)| Name::of(name).fact(flag).from([GCD])))
            .why(why)
            .line(2)
    }
}
