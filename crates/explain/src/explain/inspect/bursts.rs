//! The longest burst that a code corrects.

use std::sync::Arc;

use crate::algebra::Element;
use crate::engine::bursts::{BurstTrial, Bursts};
use crate::model::Block;
use crate::scene::{Cell, Name, Pane, Quantity, Scene, Strip, Table};
use crate::text::counted;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const BURST: Name = Name::of("burst");

pub fn tell(out: &mut Recorder, block: &Arc<Block>) -> Cancellable<()> {
    let checks = block.code.n() - block.code.k();
    let Ok(search) = Bursts::new(&block.code) else {
        let exact = block.code.is_reed_solomon();
        let verdict = if exact {
            "A Reed–Solomon code reaches that bound, because it corrects that many errors in any positions."
        } else {
            "This code is too large for a search to find its exact limit."
        };
        let why = text!(
            "By Reiger's bound, {} can correct no burst longer than {}. {verdict}",
            counted(checks, "check"),
            checks / 2
        );
        out.show(Stage::Bursts, || Scene::new("Bursts").pane(block.summary()).why(why).line(3))?;
        exact.then(|| out.answer(Quantity::BurstLength, checks / 2));
        return Ok(());
    };
    let found = out.run(search, Narration::with_context(Stage::Bursts, block, |block, now| burst(block, &now)))?;
    out.answer(Quantity::BurstLength, found.length);
    Ok(())
}

fn burst(block: &Block, now: &Moment<Bursts>) -> Scene {
    let BurstTrial { length, collision } = now.step;
    let past = now.past.clone();
    let columns = columns![("length", ""), ("syndromes", "all different")];
    let table = Table::tableau(&columns, past.len(), move |i| {
        vec![Cell::text(i + 1), Cell::verdict(past[i].collision.is_none(), ["all different", "two collide"])]
    });
    let h = &now.after.parity_check;
    let scene = Scene::new(text!("Bursts of up to {}", counted(*length, "symbol")))
        .pane(table.growing_to(h.height() / 2 + 1).titled("Bursts"))
        .line(3);
    let Some(pair) = collision else {
        let around = if now.after.end_around { ", even one that wraps round the end," } else { "" };
        return scene.why(text!(
            "A burst is a run of consecutive positions that contains all the errors. Every burst this short{around} \
             has a different syndrome, so they can all be corrected."
        ));
    };
    let a = block.plain();
    let syndromes = [1, 2].map(|number| {
        let burst = &pair[number - 1][..];
        let working = Name::of("H").is(a.of_matrix(&block.columns_as_written(h)))
            * BURST.sub(number).is(a.of_word(block.layout.arrange(burst)));
        Name::of("s").sub(number).fact(a.of_word(h.apply(burst, &a.field))).by(working)
    });
    let longest = Name::shown_as("burst_length", "b").fact(length - 1).from(syndromes.iter().map(|fact| fact.name));
    let why = text!(
        "These two differ by a codeword, so they have the same syndrome and cannot be told apart. The code corrects \
         bursts of up to {}.",
        counted(length - 1, "symbol")
    );
    scene.pane(collision_pane(block, pair)).facts(syndromes).fact(longest).why(why)
}

fn collision_pane(block: &Block, pair: &[Vec<Element>; 2]) -> Pane {
    let typed = pair.each_ref().map(|burst| block.layout.arrange(burst));
    let first = typed[0].iter().position(|symbol| !symbol.is_zero()).unwrap_or(0);
    let mut strip = Strip::new("i", block.layout.base as i64, block.code.n());
    for (number, burst) in (1..).zip(typed) {
        let (a, name) = (block.plain(), BURST.sub(number));
        strip = strip.row(name.label(), a.widest(), move |i| name.cell(a.of(burst[i])).error_toned(burst[i].is_zero()));
    }
    strip.focused(first).titled("Two bursts that collide")
}
