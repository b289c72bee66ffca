//! One screen in a page: text that can be selected, over a drawing of its lines.

use itertools::Itertools;
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

use crate::draw::painter::{Picture, width};
use crate::export::palette::Palette;
use crate::export::shapes::{self, Shape};
use crate::export::svg::escaped;
use crate::scene::Name;

/// The number of a colour's class. The usual ink has none.
fn number(colour: Color) -> Option<usize> {
    Palette::ANSI.iter().position(|&own| own == colour)
}

/// The CSS rules that define the colours.
pub fn colours(palette: Palette) -> String {
    let classes =
        Palette::ANSI.iter().enumerate().map(|(i, &colour)| format!(".c{i}{{--ink:{}}}", palette.foreground(colour)));
    let (paper, ink, accent) =
        (palette.background(), palette.foreground(Color::Reset), palette.foreground(Color::Cyan));
    format!(":root{{--paper:{paper};--ink:{ink};--accent:{accent}}}{}", classes.format(""))
}

/// `note_of` gives the number of the note that holds a value's working.
pub fn html(class: &str, picture: Picture, note_of: &mut dyn FnMut(Name) -> Option<usize>) -> String {
    let area = picture.buffer.area;
    // The key bar names keys that only the terminal has.
    let height = usize::from(area.height).saturating_sub(1);
    let (mut rows, mut ends) = (vec![String::new(); height], vec![0; height]);
    let mut paths: Vec<(String, String)> = Vec::new();
    let tint = |colour: Color| number(colour).map(|number| format!(" c{number}")).unwrap_or_default();
    let mut draw = |class: String, part: String| match paths.iter_mut().find(|path| path.0 == class) {
        Some(path) => path.1 += &part,
        None => paths.push((class, part)),
    };
    let short = |number: f64| (number * 100.0).round() / 100.0;
    for shape in shapes::of(&picture) {
        match shape {
            Shape::Line { from, to, colour, heavy } => {
                let class = format!("{}{}", if heavy { "heavy" } else { "line" }, tint(colour));
                draw(class, format!("M{} {}L{} {}", short(from.0), short(from.1), short(to.0), short(to.1)));
            }
            Shape::Block { from, to, colour } => {
                draw(format!("block{}", tint(colour)), format!("M{} {}H{}V{}H{}z", from.0, from.1, to.0, to.1, from.0));
            }
            Shape::Text(word) if word.y < height => {
                let styles = [(Modifier::BOLD, " b"), (Modifier::UNDERLINED, " u"), (Modifier::REVERSED, " r")];
                let styles =
                    styles.iter().filter(|style| word.style.add_modifier.contains(style.0)).map(|style| style.1);
                let classes = tint(word.style.fg.unwrap_or_default()) + &styles.format("").to_string();
                let at = Position::new(word.x as u16, word.y as u16);
                let target = picture.targets.iter().rfind(|target| target.0.contains(at));
                let note = target
                    .and_then(|target| note_of(target.2?))
                    .map(|note| format!(r#" data-note="{note}" tabindex="0""#));
                let letters = word.text.chars().map(boxed).join("");
                rows[word.y] += &" ".repeat(word.x.saturating_sub(ends[word.y]));
                rows[word.y] += &match (classes.trim(), note.unwrap_or_default()) {
                    ("", note) if note.is_empty() && picture.strokes.is_empty() => letters,
                    (classes, note) => format!(r#"<span class="{classes}"{note}>{letters}</span>"#),
                };
                ends[word.y] = word.x + word.cells;
            }
            Shape::Text(_) => {}
        }
    }
    let paths = paths.iter().map(|(class, course)| format!(r#"<path class="{class}" d="{course}"/>"#)).join("");
    let drawing = format!(
        r#"<svg viewBox="0 0 {} {height}" preserveAspectRatio="none" aria-hidden="true">{paths}</svg>"#,
        area.width
    );
    let size = format!("--columns:{};--rows:{height}", area.width);
    format!(r#"<div class="screen {class}" style="{size}">{drawing}<pre>{}</pre></div>"#, rows.join("\n"))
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
