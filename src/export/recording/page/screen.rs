//! One screen in a page: text that can be selected, over a drawing of its lines.

use itertools::Itertools;
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

use crate::draw::painter::{Picture, width};
use crate::draw::vector::{self, Ink, TextRun};
use crate::export::palette::Palette;
use crate::export::svg::{self, CELL, LINE_STYLE, escaped};
use crate::scene::Name;

/// The class that sets the colour. The usual ink needs none.
fn class_of(colour: Color) -> Option<String> {
    let index = if let Color::Indexed(index) = colour { Some(index.into()) } else { None };
    index.or(Palette::ANSI.iter().position(|&own| own == colour)).map(|index| format!("c{index}"))
}

/// The CSS rules that define the colours.
pub fn colours(palette: Palette) -> String {
    let rule = |colour: Color| Some(format!(".{}{{--ink:{}}}", class_of(colour)?, palette.foreground(colour)));
    let classes = Palette::ANSI.into_iter().chain(Palette::indexed().map(Color::Indexed)).filter_map(rule);
    let (paper, ink, accent) =
        (palette.background(), palette.foreground(Color::Reset), palette.foreground(Color::Cyan));
    format!(":root{{--paper:{paper};--ink:{ink};--accent:{accent}}}{}", classes.format(""))
}

/// `note_of` gives the number of the note that holds a value's working.
pub fn html(class: &str, picture: Picture, note_of: &mut dyn FnMut(Name) -> Option<usize>) -> String {
    // The key bar names keys that only the terminal has.
    let (columns, height) = (picture.buffer.area.width, usize::from(picture.buffer.area.height).saturating_sub(1));
    let (mut rows, mut ends) = (vec![String::new(); height], vec![0; height]);
    for run in vector::text_runs(&picture.buffer).iter().filter(|run| run.y < height) {
        let target =
            picture.targets.iter().rfind(|target| target.0.contains(Position::new(run.x as u16, run.y as u16)));
        rows[run.y] += &" ".repeat(run.x.saturating_sub(ends[run.y]));
        rows[run.y] += &span(run, target.and_then(|target| note_of(target.2?)));
        ends[run.y] = run.x + run.cells;
    }
    let paths = svg::paths(&picture.vectors, |property, ink| match ink {
        Ink::Paper => r#"class="paper""#.into(),
        Ink::Colour(colour) | Ink::Tint(colour) => {
            format!(r#"class="{property} {}""#, class_of(colour).unwrap_or_default())
        }
    });
    let view = format!("0 0 {} {}", f64::from(columns) * CELL.0, height as f64 * CELL.1);
    let drawing =
        format!(r#"<svg viewBox="{view}" preserveAspectRatio="none" {LINE_STYLE} aria-hidden="true">{paths}</svg>"#);
    let size = format!("--columns:{columns};--rows:{height}");
    format!(r#"<div class="screen {class}" style="{size}">{drawing}<pre>{}</pre></div>"#, rows.join("\n"))
}

fn span(run: &TextRun, note: Option<usize>) -> String {
    let styles = [(Modifier::BOLD, "b"), (Modifier::UNDERLINED, "u"), (Modifier::REVERSED, "r")];
    let styles = styles.iter().filter(|style| run.has(style.0)).map(|style| style.1.into());
    let classes = class_of(run.style.fg.unwrap_or_default()).into_iter().chain(styles).join(" ");
    let letters = run.text.chars().map(boxed).join("");
    match note {
        Some(note) => format!(r#"<span class="{classes}" data-note="{note}" tabindex="0">{letters}</span>"#),
        None if classes.is_empty() => letters,
        None => format!(r#"<span class="{classes}">{letters}</span>"#),
    }
}

/// Gives a fixed width to a character that the browser may take from a fallback font.
fn boxed(letter: char) -> String {
    let text = escaped(&letter.to_string());
    match width(&letter.to_string()) {
        cells if letter.is_ascii() || cells == 0 => text,
        1 => format!("<i>{text}</i>"),
        _ => format!(r#"<i class="double">{text}</i>"#),
    }
}
