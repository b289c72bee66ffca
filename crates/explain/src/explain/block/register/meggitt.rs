//! Meggitt's decoder: one symbol at a time, by a table of the errors in the highest position.

use std::sync::{Arc, OnceLock};

use super::{SYNDROME, conclude, cyclic, divide, empty_register, radius, syndrome_pane};
use crate::algebra::{Element, Poly};
use crate::codes::Cyclic;
use crate::engine::{Meggitt, MeggittStep, MeggittTable};
use crate::explain::block::reasons::shifts;
use crate::explain::block::{Attempt, DecoderScript, Decoding, Prepared, circuit};
use crate::model::Block;
use crate::scene::{Cell, Method, Pane, Scene, Table};
use crate::text::power;
use crate::timeline::{Moment, Narration, Recorder, Stage};

static METHOD: Method = Method {
    name: "Meggitt's decoder",
    lines: &[
        "divide the word by $g(x)$ in a register",
        "if the register matches the table, correct the highest symbol",
        "shift, which brings the next symbol to the top",
    ],
    invariant: "Shifting the register corresponds to rotating the word, so the table needs only the patterns with an \
        error in the highest position.",
};

pub fn prepare(block: &Block) -> Prepared {
    let (code, t, patterns) = (cyclic(block)?, radius(block), OnceLock::new());
    MeggittTable::check_size(&code, t)?;
    Ok(DecoderScript::new(move |out, this| {
        let build = || Arc::new(MeggittTable::new(&code, t).expect("the size was checked"));
        examine(out, this, &code, patterns.get_or_init(build))
    })
    .with_opening(empty_register)
    .with_reason(&[Stage::Remainder], shifts::remainder)
    .with_reason(&[Stage::Shifts], shifts::meggitt))
}

fn examine(out: &mut Recorder, this: &Arc<Decoding>, code: &Cyclic, patterns: &Arc<MeggittTable>) -> Attempt {
    let mut meggitt = Meggitt::new(patterns, &this.received)?;
    divide(out.method(&METHOD), this, code, &mut meggitt.register)?;
    let table = patterns.clone();
    let narration = Narration::with_context(Stage::Shifts, this, move |this, now| examination(this, &table, &now))
        .grouped(|meggitt: &Meggitt, step| meggitt.errors.len() - usize::from(step.matched.is_some()))
        .landmark("match", |step| step.matched.is_some());
    let done = out.run(meggitt, narration)?;
    conclude(
        out,
        this,
        done.clone(),
        || syndrome_pane(this, &done.register, code.n()),
        |scene, error| {
            scene.fact(error).why(
                "Every symbol has been examined and the register is empty, so the corrections account for the whole \
             syndrome.",
            )
        },
    )
}

fn examination(this: &Arc<Decoding>, patterns: &Arc<MeggittTable>, now: &Moment<Meggitt>) -> Scene {
    let (a, j, register) = (this.block.plain(), now.index, &now.before.register);
    let MeggittStep { position: index, ref seen, matched, .. } = *now.step;
    let value = matched.map_or(Element::ZERO, |row| patterns.rows[row].errors[0].1);
    let error = this.error_name(index).fact(this.block.symbols.of(value)).from([SYNDROME.sub(j)]);
    let error = error.note(if matched.is_some() { "from the table" } else { "no match" });
    let share = matched.map(|_| a.of_poly(&Poly::term(value, this.block.code.n() - 1)));
    let contents = SYNDROME.sub(j).is(a.of_poly(seen));
    let cleared = match share {
        Some(share) => contents - share,
        None => contents,
    };
    let next = SYNDROME.sub(j + 1).fact(a.of_poly(&now.after.register.contents()));
    let top = power('x', this.block.code.n() - 1);
    let why = match matched {
        Some(_) => text!(
            "The register matches a pattern with an error at ${top}$, which is where this symbol is now. We correct \
             the symbol, and subtract the syndrome of that error from the register."
        ),
        None if seen.is_zero() => "The register is empty, so no error is left.".into(),
        None => text!(
            "The table lists only patterns with an error at ${top}$. None of them matches, so this symbol is correct. \
             A shift brings the next symbol to that position."
        ),
    };
    Scene::new(text!("Examine position {}", this.block.position(index)))
        .pane(examined_pane(this, index, now.after.errors.clone()))
        .beside(patterns_pane(this, patterns.clone(), matched))
        .pane(syndrome_pane(this, register, j))
        .facts([error, next.by(circuit::shifted(&a, cleared, None, &register.divisor))])
        .why(why)
        .line(if matched.is_some() { 1 } else { 2 })
}

/// The word, with its error known from the highest index down to the current one.
fn examined_pane(this: &Arc<Decoding>, in_hand: usize, errors: Vec<(usize, Element)>) -> Pane {
    let d = this.clone();
    let error = move |i: usize| {
        let value = errors.iter().find(|&&(index, _)| index == i).map_or(Element::ZERO, |&(_, value)| value);
        if i < in_hand {
            Cell::pending()
        } else {
            d.error_name(i).cell(d.block.symbols.of(value)).error_toned(value.is_zero())
        }
    };
    this.pane(Some(in_hand), error, None)
}

fn patterns_pane(this: &Decoding, patterns: Arc<MeggittTable>, matched: Option<usize>) -> Pane {
    let a = this.block.plain();
    let checks = this.block.code.n() - this.block.code.k();
    let columns = columns![("", ""), ("error", math!("{}¹", a.widest_poly(3))), ("syndrome", a.widest_poly(checks))];
    let table = Table::tableau(&columns, patterns.rows.len(), move |row| {
        let terms = patterns.rows[row].errors.iter().map(|&(place, value)| Poly::term(value, place));
        let pattern = terms.fold(Poly::zero(), |sum, term| sum.plus(&term, &a.field));
        vec![Cell::default(), a.of_poly(&pattern).into(), a.of_poly(&patterns.rows[row].remainder).into()]
    });
    table.focused_if_any(matched).titled("Table")
}
