//! What a reader keeps beside their working: the method, and the field's table.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::explanation::{StyledLine, draw_lines, paragraph};
use super::{overflow_note, page};
use crate::algebra::{Element, Log};
use crate::draw::painter::{Painter, wrap};
use crate::draw::theme::Theme;
use crate::notation::{Alphabet, Notation};
use crate::scene::{Expr, Fact, Method, Value};
use crate::text::Text;

const MARK: &str = "▶ ";

/// The whole method: its pseudocode, and under that its invariant.
pub fn method_lines(method: &Method, current: usize, room: usize, theme: Theme) -> Vec<StyledLine> {
    let invariant = paragraph(&theme.prose(&method.invariant.into()), theme.faint(), room);
    [pseudocode(method, current, room, theme), vec![StyledLine::new()], invariant].concat()
}

/// Draws as much of a method as fits, with its current line in sight.
pub fn method(p: &mut Painter, area: Rect, method: &Method, current: usize) {
    p.framed(area, method.name, Style::new().bold(), |p| {
        let whole = method_lines(method, current, p.width(), p.theme);
        let lines = if whole.len() <= p.height() { whole } else { pseudocode(method, current, p.width(), p.theme) };
        let marked = lines.iter().position(|line| line.first().is_some_and(|(text, _)| text.starts_with(MARK)));
        let start = (marked.unwrap_or(0) + 3).min(lines.len()).saturating_sub(p.height());
        draw_lines(p, 0, &lines[start..]);
        overflow_note(&(start..start + p.height()), lines.len(), ["↑", "↓"])
    });
}

fn pseudocode(method: &Method, current: usize, room: usize, theme: Theme) -> Vec<StyledLine> {
    let mut lines = Vec::new();
    for (i, text) in method.lines.iter().enumerate() {
        let is_current = i == current.min(method.lines.len() - 1);
        let indent = text.len() - text.trim_start().len();
        for (j, part) in wrap(&theme.prose(&Text::from(*text)), room.saturating_sub(2), &" ".repeat(indent + 1))
            .into_iter()
            .enumerate()
        {
            let mark = if is_current && j == 0 { MARK } else { "  " };
            lines.push(vec![(format!("{mark}{part}"), if is_current { theme.accent() } else { Style::new() })]);
        }
    }
    lines
}

/// The elements of a field that some facts make, and those that they use.
pub fn operands(facts: &[Fact], a: &Alphabet) -> [Vec<Element>; 2] {
    let element = |value: &Value| match value {
        Value::Element(alphabet, element) if alphabet.field == a.field => Some(*element),
        _ => None,
    };
    let leaves = facts.iter().filter_map(|fact| fact.working.as_ref()).flat_map(Expr::leaves);
    [
        facts.iter().filter_map(|fact| element(&fact.value)).collect(),
        leaves.filter_map(|leaf| element(leaf.value()?)).collect(),
    ]
}

/// Every element under each of its names, in as many columns as fit. `turned` moves on by whole pages.
pub fn field_table(p: &mut Painter, a: &Alphabet, [made, used]: &[Vec<Element>; 2], turned: isize) -> String {
    let f = &a.field;
    let conventional = Alphabet { dual: None, ..a.clone() };
    let third = if a.notation == Notation::Hex { Notation::Hex } else { Notation::Integer };
    let notations = match f.degree() {
        1 => vec![Notation::Power, third],
        2..=4 => vec![Notation::Power, Notation::Polynomial, third],
        _ if f.characteristic() == 2 => vec![Notation::Power, Notation::Binary, third],
        _ => vec![Notation::Power, third],
    };
    let columns: Vec<(Alphabet, usize)> = notations
        .into_iter()
        .map(|notation| conventional.in_notation(notation))
        .map(|a| (a.clone(), p.theme.width(&a.widest().into()) + 2))
        .collect();
    let pitch = columns.iter().map(|column| column.1).sum::<usize>() + 3;
    let total = f.size() as usize;
    let height = p.height().max(1);
    let shown = ((p.width() + 3) / pitch).max(1) * height;
    let own = made.iter().chain(used).next().and_then(|&element| f.log(element)).map_or(0, |log| log.0 as usize + 1);
    let rows = page(
        (own as isize + turned * shown as isize).rem_euclid(total.next_multiple_of(shown) as isize) as usize,
        shown,
        total,
    );
    for (i, row) in rows.clone().enumerate() {
        let element = row.checked_sub(1).map_or(Element::ZERO, |log| f.exp(Log(log as u32)));
        let (mark, style) = match (made.contains(&element), used.contains(&element)) {
            (true, _) => ("▶", p.theme.accent()),
            (_, true) => ("›", Style::new().underlined()),
            _ => (" ", Style::new()),
        };
        let mut x = p.put(i / height * pitch, i % height, mark, style.not_underlined()) + 1;
        for (a, width) in &columns {
            p.put_text(x, i % height, a.element(element), style);
            x += width;
        }
    }
    overflow_note(&rows, total, ["↑", "↓"])
}
