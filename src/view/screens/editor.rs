//! The word while it is edited, with a count of its errors and erasures.

use std::sync::Arc;

use ratatui::style::Style;

use super::EDITOR;
use crate::algebra::Element;
use crate::draw::painter::{CellAddress, Painter, rect};
use crate::draw::panes::draw_body;
use crate::draw::panes::explanation::{draw_lines, paragraph};
use crate::problem::plan::EditableWord;
use crate::scene::{Body, Cell, Strip, Tone};
use crate::text::{Text, counted};
use crate::timeline::Outcome;
use crate::view::Session;
use crate::view::state::edit::Editor;

pub const HEIGHT: usize = 6;
/// The indices, what arrived and what was sent.
const WORD_ROWS: usize = 3;

pub fn draw(p: &mut Painter, session: &Session, editor: &Editor) -> String {
    let Some(word) = session.problem.editable() else { return String::new() };
    let (received, sent) = (&word.transmission.received, editor.sent(word));
    let note = if let Some(side) = word.side {
        let place =
            format!("The cursor is in the picture, at row {} and column {}.", editor.place / side, editor.place % side);
        p.put_text(0, 0, place, Style::new());
        p.put_text(0, 1, "A scratched byte costs two checks, and one marked as erased only one.", Style::new());
        String::new()
    } else {
        p.pane = EDITOR;
        p.emphasis.cursor = Some(CellAddress { pane: EDITOR, row: 1, column: editor.place + 1 });
        p.within(rect(0, 0, p.width(), WORD_ROWS), |p| draw_body(p, &symbols(word, sent.map(Arc::from), editor.place)))
    };
    let erased = received.iter().filter(|symbol| symbol.is_none()).count();
    let wrong =
        |sent: &[Element]| received.iter().zip(sent).filter(|&(own, sent)| own.is_some_and(|own| own != *sent)).count();
    match (sent.map(wrong), word.checks) {
        (Some(errors), Some(checks)) => meter(p, errors, erased, checks),
        (Some(errors), None) => {
            let noun = if word.soft.is_some() { "sign" } else { word.side.map_or("symbol", |_| "module") };
            p.put_text(0, WORD_ROWS, format!("{} changed, and {erased} erased", counted(errors, noun)), Style::new());
        }
        (None, _) => {
            _ = p.put_text(
                0,
                WORD_ROWS,
                "What was sent is not known, so the errors cannot be counted.",
                p.theme.faint(),
            )
        }
    }
    let (verdict, tone) = verdict(session);
    draw_lines(p, WORD_ROWS + 1, &paragraph(&p.theme.prose(&verdict), p.theme.tone(tone).bold(), p.width()));
    note
}

fn symbols(word: &Arc<EditableWord>, sent: Option<Arc<[Element]>>, place: usize) -> Body {
    let (shown, known) = (word.clone(), sent.clone());
    let received = move |place: usize| match shown.transmission.received[place] {
        Some(symbol) => {
            let value = shown.soft.as_ref().map_or(shown.alphabet.of(symbol), |soft| soft.values[place].into());
            Cell::from(value).tone_if(known.as_ref().is_some_and(|sent| sent[place] != symbol), Tone::Bad)
        }
        None => Cell::erased(),
    };
    let a = word.alphabet.clone();
    let mut strip =
        Strip::new("i", word.base as i64, word.transmission.received.len()).row("received", a.widest(), received);
    if let Some(sent) = sent {
        strip = strip.row("sent", a.widest(), move |place| Cell::from(a.of(sent[place])).tone(Tone::Faint));
    }
    strip.focused(place).titled("").body
}

fn verdict(session: &Session) -> (Text, Tone) {
    let Some(report) = session.root.timeline.report() else { return ("decoding".into(), Tone::Faint) };
    match (report.outcome, &report.reason) {
        (outcome, Some(reason)) => (text!("{}: {reason}", outcome.name()), Tone::Bad),
        (Outcome::Miscorrected, _) => ("miscorrected: the decoder is sure of the wrong codeword".into(), Tone::Bad),
        (outcome, _) => (outcome.name().into(), Tone::Good),
    }
}

/// A bar that compares 2 × errors + erasures with d − 1.
fn meter(p: &mut Painter, errors: usize, erased: usize, checks: usize) {
    const LONGEST: usize = 16;
    let cost = 2 * errors + erased;
    let cells = |count: usize| (count * LONGEST.min(checks.max(1))).div_ceil(checks.max(1));
    let (tone, sign) = if cost <= checks { (Tone::Good, "≤") } else { (Tone::Bad, ">") };
    let spent = cells(cost.min(checks));
    let over = cells(cost.saturating_sub(checks)).min(6);
    let bar = format!("[{}{}]{}", "■".repeat(spent), "□".repeat(cells(checks) - spent), "■".repeat(over));
    let x = p.put_text(0, WORD_ROWS, bar, p.theme.tone(tone));
    let sum = format!("2 × {} + {} = {cost}", counted(errors, "error"), counted(erased, "erasure"));
    p.put_text(x + 2, WORD_ROWS, format!("{sum} {sign} d - 1 = {checks}"), Style::new());
}
