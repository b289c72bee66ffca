//! How the beliefs change from turn to turn.

use std::sync::Arc;

use super::decode::Run;
use super::pictures::MOST_WIRED;
use crate::explain::bcjr::beliefs::{CHANNEL, POSTERIOR, short};
use crate::scene::{Cell, Pane, Table, Tone};
use crate::text::Text;

pub fn label(turn: usize) -> Text {
    text!("{} · decoder {}", turn / 2 + 1, turn % 2 + 1)
}

fn brief_label(turn: usize) -> Text {
    text!("{} · {}", turn / 2 + 1, turn % 2 + 1)
}

/// A row for the channel and for each turn so far, and a column for each message bit.
pub fn beliefs(run: &Arc<Run>, last: usize) -> Pane {
    let this = run.clone();
    let entry = move |row: usize, bit: usize| {
        let ratio = |row: usize| row.checked_sub(1).map_or(this.channel(bit), |turn| this.turn(turn).posterior(bit));
        let has_turned = row > 0 && (ratio(row) < 0.0) != (ratio(row - 1) < 0.0);
        let name = if row == 0 { CHANNEL.at(bit) } else { POSTERIOR.pair(row, bit) };
        let cell = Cell::text(short(ratio(row))).named(name).tone_if(has_turned, Tone::Marked);
        cell.tone_if(this.is_wrong(bit, ratio(row)), Tone::Bad)
    };
    // Beside the table of progress, which spells the turns out, there is less room.
    let is_brief = run.code().k() > MOST_WIRED;
    let row = move |row: usize| match row.checked_sub(1) {
        None => "channel".into(),
        Some(turn) if is_brief => brief_label(turn),
        Some(turn) => label(turn),
    };
    Table::grid((last + 2, run.code().k()), "-0.00", |bit| text!("bit {bit}"), row, entry)
        .focused_on(last + 1, run.turn(last).watched)
        .growing_to(run.turns() + 1)
        .titled("Posteriors")
        .detailed("by iteration")
}

/// A row for each turn so far.
pub fn progress(run: &Arc<Run>, last: usize) -> Pane {
    let k = run.code().k();
    let mut columns = Vec::from(columns![("iteration", label(last)), ("changed", k), ("mean $|L|$", "")]);
    columns.extend(run.turn(last).wrong.map(|_| ("wrong".into(), k.into())));
    let table = Table::tableau_with(&columns, last + 1, run, |run, i| {
        let turn = run.turn(i);
        let wrong = turn.wrong.map(|wrong| Cell::text(wrong).tone(if wrong == 0 { Tone::Good } else { Tone::Bad }));
        [Cell::text(label(i)), Cell::text(turn.turned), Cell::text(short(turn.mean))].into_iter().chain(wrong).collect()
    });
    table.growing_to(run.turns()).titled("Progress")
}
