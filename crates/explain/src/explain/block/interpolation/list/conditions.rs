//! Kötter's interpolation, a condition at a time.

use itertools::Itertools;

use super::count::{DEGREE, times};
use super::{CURVE, ListDecoding, monomial, reasons, written};
use crate::algebra::Element;
use crate::algebra::bivariate::Bivariate;
use crate::engine::list::{Condition, Koetter};
use crate::explain::block::interpolation::{POINT, VALUE};
use crate::scene::{Cell, Expr, Index, Name, Op, Pane, Scene, Table, Tone};
use crate::text::{Math, Precedence, Text};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage, Step};

const KEPT: Name = Name::of("P");
const MISS: Name = Name::shown_as("delta", "Δ");

pub fn tell(out: &mut Recorder, search: &ListDecoding, start: Koetter) -> Cancellable<Koetter> {
    out.reason(Stage::Conditions, &search.shape, reasons::counting).show(Stage::Conditions, || {
        let why = "Kötter's method keeps one polynomial $P_j$ for each power $y^j$. Of those that fail a \
                condition, the lowest in degree corrects the rest, then goes up one degree. $P_j[b]$ is the \
                coefficient of $y^b$ in $P_j$, a polynomial in $x$.";
        Scene::new("Start from the powers of $y$")
            .illustrated(search.points.plot().pane())
            .pane(basis(search, &start, None))
            .why(why)
            .line(2)
    })?;
    let narration = Narration::with_context(Stage::Conditions, search, |search, now| step(search, &now))
        .grouped(|_, condition: &Condition| condition.position)
        .ordered(|step, _, key, index| match index {
            Index::Version(_, made) | Index::Pair(_, made) if key == MISS.key => Some(step >= made),
            _ => None,
        });
    let done = out.run(
        start,
        if search.shape.is_slow() {
            narration.without_history().with_few_checkpoints()
        } else {
            narration.without_history()
        },
    )?;
    out.show(Stage::Conditions, || result(search, &done))?;
    Ok(done)
}

fn label(j: usize) -> Math {
    KEPT.sub(j).label()
}

/// The polynomials, with the update that the next condition makes to each.
pub fn basis(search: &ListDecoding, state: &Koetter, step: Option<(usize, &Condition)>) -> Pane {
    let (a, rows) = (search.alphabet().clone(), state.basis.len());
    let (step, focus) =
        (step.map(|(number, condition)| (number, condition.clone())), step.and_then(|step| step.1.pivot));
    let columns =
        columns![("", label(rows)), ("degree", ""), ("$Δ$", a.widest()), ("next", " ".repeat(8)), ("polynomial", ""),];
    let (most, weight) = (search.shape.degree(), search.shape.weight);
    let table = Table::tableau_with(&columns, rows, state, move |state, j| {
        let [miss, change] = step.as_ref().map_or_else(Default::default, |(number, condition)| {
            let miss = condition.discrepancies[j];
            let cell = MISS.with(Index::Version(j, *number)).cell(a.of(miss)).tone_if(miss.is_zero(), Tone::Faint);
            let change = match condition.pivot {
                Some(pivot) if pivot == j => {
                    Cell::text(math!("·(x - {})", a.element(condition.point[0]).bound(Precedence::Product)))
                        .tone(Tone::Active)
                }
                Some(pivot) if !miss.is_zero() => {
                    let factor = a.field.div(miss, condition.discrepancies[pivot]);
                    Cell::text(math!("- {}·{}", a.element(factor).bound(Precedence::Product), label(pivot)))
                }
                _ => Cell::default(),
            };
            [cell, change]
        });
        let degree = Cell::text(state.degree(j)).tone_if(state.degree(j) > most, Tone::Faint);
        let polynomial = Cell::text(written(&a, &state.basis[j], weight)).named(KEPT.sub(j));
        vec![Cell::text(label(j)), degree, miss, change, polynomial]
    });
    table.focused_if_any(focus).titled("Polynomials that meet the earlier conditions")
}

/// The working of a polynomial's value at a position's point, by its powers of y.
pub fn value_at(search: &ListDecoding, name: &Math, q: &Bivariate, position: usize, [x, y]: [Element; 2]) -> Expr {
    let (a, position) = (search.alphabet(), search.decoding().block.position(position));
    let parts = q.0.iter().enumerate().filter(|(_, part)| !part.is_zero()).map(|(j, part)| {
        let value = a.of_poly(part).called(math!("{name}[{j}]")).at(POINT.sub(position).is(a.of(x)));
        if j == 0 { value } else { value * VALUE.sub(position).is(a.of(y)).pow(j as i64) }
    });
    Some(parts.collect_vec())
        .filter(|parts| !parts.is_empty())
        .map_or(a.of(Element::ZERO).into(), |parts| Op::Sum.of(parts))
}

/// The discrepancy of one polynomial at one condition.
pub fn miss(search: &ListDecoding, p: &Bivariate, j: usize, condition: &Condition) -> Expr {
    let name = if condition.orders == [0, 0] { label(j) } else { math!("{}′", label(j)) };
    value_at(
        search,
        &name,
        &p.derivative(condition.orders, &search.alphabet().field),
        condition.position,
        condition.point,
    )
}

fn step(search: &ListDecoding, now: &Moment<Koetter>) -> Step {
    const MOST_WORKED: usize = 8;
    let (a, condition) = (search.alphabet(), now.step);
    let fact = |j: usize| {
        let fact = MISS.with(Index::Version(j, now.index)).fact(a.of(condition.discrepancies[j]));
        let is_pivot = condition.pivot == Some(j);
        let fact = if is_pivot || j < MOST_WORKED {
            fact.by(miss(search, &now.before.basis[j], j, condition)).from([KEPT.sub(j)])
        } else {
            fact
        };
        if is_pivot { fact } else { fact.quiet() }
    };
    let [x, y] = condition.point.map(|coordinate| a.element(coordinate));
    let demand = match condition.orders {
        [0, 0] => text!("$Q$ must be 0 at $({x}, {y})$. The discrepancy $Δ$ is each polynomial's value there."),
        orders => {
            text!(
                "Expanded about $({x}, {y})$, $Q$ must have no term in ${}$. That term's coefficient $Δ$ is the value \
                 of a Hasse derivative $P′$.",
                monomial(orders)
            )
        }
    };
    let remedy: Text = match condition.pivot {
        None => "Every polynomial already meets this condition.".into(),
        Some(pivot) => text!(
            "Of those that fail, ${}$ has the lowest degree. It corrects the rest, then gains a factor that is 0 here.",
            label(pivot)
        ),
    };
    let position = search.decoding().block.position(condition.position);
    let (with_reason, before, after, met) = (search.clone(), now.before.clone(), now.after.clone(), condition.clone());
    let scene =
        Scene::new(text!("Condition {} of {}, at position {position}", now.index + 1, search.shape.conditions()))
            .illustrated(
                search.points.plot().up_to(condition.position).through(&now.after.basis[now.after.least()]).pane(),
            )
            .pane(basis(search, now.before, Some((now.index, condition))))
            .facts((0..condition.discrepancies.len()).map(fact))
            .why(text!("{demand} {remedy}"))
            .line(2);
    scene.reason(move || reasons::mending(&with_reason, [&before, &after], &met))
}

/// Q by its powers of y.
pub fn parts(search: &ListDecoding, q: &Bivariate, name: Option<Name>) -> Table {
    let (a, q) = (search.alphabet().clone(), q.clone());
    let table = Table::tableau(&columns![("of", "$y^10$"), ("coefficient", " ".repeat(28))], q.0.len(), move |j| {
        vec![Cell::text(monomial([0, j])), Cell { name: name.map(|name| name.sub(j)), ..a.of_poly(&q.0[j]).into() }]
    });
    table.unfocused()
}

fn result(search: &ListDecoding, done: &Koetter) -> Scene {
    let (least, a) = (done.least(), search.alphabet());
    let q = &done.basis[least];
    let part = |j: usize| CURVE.sub(j).fact(a.of_poly(&q.0[j])).quiet();
    let why = text!(
        "Each polynomial now passes {} through every point. We take ${}$ as $Q$, because it has the lowest weighted \
         degree, {}. Counting the monomials guaranteed a degree of at most ${} = {}$.",
        times(search.shape.multiplicity),
        label(least),
        done.degree(least),
        DEGREE.label(),
        search.shape.degree()
    );
    Scene::new("The curve $Q$")
        .illustrated(search.points.plot().through(q).pane())
        .pane(parts(search, q, Some(CURVE)).titled("$Q(x, y)$"))
        .facts((0..q.0.len()).map(part))
        .why(why)
        .line(2)
}
