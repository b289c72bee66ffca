//! One screen as a picture. Every character has its own place, so no font can spoil the alignment.

use std::io::{self, Write};

use ratatui::style::Modifier;
use unicode_segmentation::UnicodeSegmentation;

use super::palette::{Palette, Rgb};
use super::shapes::{self, Point, Shape, TextRun};
use crate::draw::painter::{Picture, width};

const CELL: (f64, f64) = (9.0, 19.0);
const FONTS: &str = "DejaVu Sans Mono, Menlo, Consolas, monospace";

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// From character cells to pixels.
fn place((x, y): Point) -> Point {
    (x * CELL.0, y * CELL.1)
}

fn rectangle(from: Point, to: Point, fill: Rgb) -> String {
    let ((x, y), (right, bottom)) = (place(from), place(to));
    let (w, h) = (right - x, bottom - y);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{w:.1}" height="{h:.1}" fill="{fill}" shape-rendering="crispEdges"/>"#
    )
}

pub fn write(out: &mut dyn Write, picture: &Picture, title: &str, palette: Palette) -> io::Result<()> {
    let (w, h) = place((picture.buffer.area.width.into(), picture.buffer.area.height.into()));
    let (w, h, title) = (w + 16.0, h + 16.0, escaped(title));
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 {w} {h}" width="{w}" height="{h}" "#)?;
    writeln!(out, r#"font-family="{FONTS}" font-size="14.5" text-anchor="middle">"#)?;
    writeln!(
        out,
        r#"<title>{title}</title><rect x="-8" y="-8" width="100%" height="100%" rx="8" fill="{}"/>"#,
        palette.background()
    )?;
    for shape in shapes::of(picture) {
        let element = match shape {
            Shape::Line { from, to, colour, heavy } => {
                let ((x1, y1), (x2, y2)) = (place(from), place(to));
                let (ink, weight) = (palette.foreground(colour), if heavy { 2 } else { 1 });
                format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{ink}" stroke-width="{weight}"/>"#)
            }
            Shape::Block { from, to, colour } => rectangle(from, to, palette.foreground(colour)),
            Shape::Text(word) => text(&word, picture, palette),
        };
        writeln!(out, "{element}")?;
    }
    writeln!(out, "</svg>")
}

fn text(word: &TextRun, picture: &Picture, palette: Palette) -> String {
    let has = |modifier| word.style.add_modifier.contains(modifier);
    let ink = palette.foreground(word.style.fg.unwrap_or_default());
    let (left, right, top) = (word.x as f64, (word.x + word.cells) as f64, word.y as f64);
    let overlaps = |(a, b): (f64, f64), (low, high): (f64, f64)| a.min(b) < high && low < a.max(b);
    let is_over_line = picture.strokes.iter().any(|line| {
        overlaps((line.from.0, line.to.0), (left, right)) && overlaps((line.from.1, line.to.1), (top, top + 1.0))
    });
    let (fill, ground) = if has(Modifier::REVERSED) {
        (palette.background(), Some(ink))
    } else {
        (ink, is_over_line.then_some(palette.background()))
    };
    let band = |from: f64, to: f64, fill| rectangle((left, top + from), (right, top + to), fill);
    let ground = ground.map(|fill| band(0.1, 0.9, fill)).unwrap_or_default();
    let underline = if has(Modifier::UNDERLINED) { band(0.88, 0.93, ink) } else { String::new() };
    // Each character gets an element, since librsvg reads only the first of a list of places.
    let mut edge = left;
    let letters = word.text.graphemes(true).filter_map(|letter| {
        let cells = width(letter) as f64;
        edge += cells;
        (letter != " ").then(|| format!(r#"<tspan x="{}">{}</tspan>"#, (edge - cells / 2.0) * CELL.0, escaped(letter)))
    });
    let weight = if has(Modifier::BOLD) { r#" font-weight="bold""# } else { "" };
    let (y, letters) = ((top + 0.76) * CELL.1, letters.collect::<String>());
    format!(r#"{ground}{underline}<text y="{y:.1}" fill="{fill}"{weight}>{letters}</text>"#)
}
