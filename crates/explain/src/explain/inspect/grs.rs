//! The two kinds of multiplier of a generalised Reed–Solomon code.

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::Element;
use crate::codes::Grs;
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Name, Op, Quantity, Scene, Strip};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const POINT: Name = Name::of("X");

/// Beyond this length a product of differences is too long to be worth writing.
const LONGEST_WORKED: usize = 256;

/// uᵢ from vᵢ, or vᵢ from uᵢ.
pub fn multiplier(block: &Block, code: &Grs, index: usize, of_generator: bool) -> Fact {
    let a = &block.large;
    let position = block.position(index);
    let mut pair =
        [(Name::of("u"), code.generator_multipliers()[index]), (Name::of("v"), code.check_multipliers()[index])];
    pair.rotate_left(usize::from(!of_generator));
    let [(name, value), (other, other_value)] = pair;
    let fact = name.sub(position).fact(a.of(value));
    let point = |i: usize| Some(POINT.sub(block.position(i)).is(a.of(code.points()[i].finite()?)));
    let differences: Vec<Expr> = match (block.code.as_cyclic(), point(index)) {
        (Some(cyclic), Some(x)) if cyclic.n() == cyclic.period() => {
            return match cyclic.zeros() {
                Some(zeros) => fact.by(x.pow(1 - zeros.first())),
                None => fact,
            };
        }
        _ if code.n() > LONGEST_WORKED => return fact,
        (_, Some(x)) => {
            (0..code.n()).filter(|&i| i != index).filter_map(point).map(|other| x.clone() - other).collect()
        }
        (_, None) => vec![-Expr::from(a.of(Element::ONE))],
    };
    fact.by(Expr::from(a.of(Element::ONE))
        / Op::Product.of([other.sub(position).is(a.of(other_value))].into_iter().chain(differences)))
}

pub fn tell(out: &mut Recorder, block: &Block, code: &Grs) -> Cancellable<()> {
    // Whichever kind is not all ones is the more instructive to work out.
    let of_generator = code.generator_multipliers().iter().any(|&u| u != Element::ONE);
    let this = Arc::new((block.clone(), code.clone()));
    let scene = move |now: Moment<Range<usize>>| {
        let ((block, code), index) = (&*this, now.index);
        let row = |name: &'static str, worked_out: bool, value: fn(&Grs, usize) -> Option<Element>| {
            let this = this.clone();
            move |place: usize| match (this.0.place(place), value(&this.1, this.0.place(place))) {
                (i, _) if worked_out && i > index => Cell::pending(),
                (i, value) => value
                    .map_or_else(|| Cell::text("∞"), |value| this.0.large.of(value).into())
                    .named(Name::of(name).sub(this.0.position(i))),
            }
        };
        let strip = Strip::new("i", block.layout.base as i64, code.n())
            .row("X", block.large.widest(), row("X", false, |code, i| code.points()[i].finite()))
            .row("u", block.large.widest(), row("u", of_generator, |code, i| Some(code.generator_multipliers()[i])))
            .row("v", block.large.widest(), row("v", !of_generator, |code, i| Some(code.check_multipliers()[i])));
        let why = match code.points()[index].finite() {
            Some(_) => {
                "The dual of such a code is a code of the same kind, on the same points. Its multipliers $v$ are \
                 related to this code's multipliers by $u_i v_i ∏(X_i - X_j) = 1$."
            }
            None => {
                "At the point at infinity the product of differences counts as $-1$, and the other products leave this \
                 point out."
            }
        };
        Scene::new(text!("The multipliers at position {}", block.position(index)))
            .pane(strip.focused(block.place(index)).titled("Points and multipliers"))
            .fact(multiplier(block, code, index, of_generator))
            .why(why)
    };
    out.reason(Stage::Multipliers, &(block.clone(), code.clone()), super::reasons::multipliers);
    out.narrate(0..code.n(), Narration::new(Stage::Multipliers, scene).grouped(|_, i| i / 16))?;
    out.answer(Quantity::GeneratorMultipliers, block.large.of_word(block.layout.arrange(code.generator_multipliers())));
    out.answer(Quantity::CheckMultipliers, block.large.of_word(block.layout.arrange(code.check_multipliers())));
    Ok(())
}
