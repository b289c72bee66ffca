//! One screen as a picture. Every character has its own place, so no font can spoil the alignment.

use std::io::{self, Write};
use std::mem;

use itertools::Itertools;
use ratatui::style::{Color, Modifier};

use super::shapes::{self, Shape};
use crate::view::painter::{Picture, width};

const CELL: (f64, f64) = (9.0, 19.0);
const PAPER: &str = "#fdfdfb";

fn paint(colour: Color) -> &'static str {
    match colour {
        Color::DarkGray => "#868b93",
        Color::Cyan => "#0a6fb0",
        Color::Blue => "#1a4fb4",
        Color::LightCyan => "#bfe6f5",
        Color::Green => "#1a7f37",
        Color::LightGreen => "#b9ecc4",
        Color::Red => "#c62828",
        Color::LightRed => "#f8c5c5",
        Color::Magenta | Color::LightMagenta => "#8e3bb8",
        Color::Yellow => "#e8c300",
        Color::White => "#ffffff",
        _ => "#1f2328",
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

pub fn write(out: &mut dyn Write, picture: &Picture, title: &str) -> io::Result<()> {
    let place = |(x, y): (f64, f64)| (x * CELL.0, y * CELL.1);
    let (w, h) = place((picture.buffer.area.width.into(), picture.buffer.area.height.into()));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 {0} {1}" width="{0}" height="{1}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14.5" text-anchor="middle">"#,
        w + 16.0,
        h + 16.0
    )?;
    writeln!(
        out,
        r#"<title>{}</title><rect x="-8" y="-8" width="100%" height="100%" rx="8" fill="{PAPER}"/>"#,
        escaped(title)
    )?;
    let rectangle = |(x, y): (f64, f64), (right, bottom): (f64, f64), fill: &str| {
        format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" fill="{fill}" shape-rendering="crispEdges"/>"#,
            right - x,
            bottom - y
        )
    };
    for shape in shapes::of(picture) {
        match shape {
            Shape::Line { from, to, colour, heavy } => {
                let ((x1, y1), (x2, y2)) = (place(from), place(to));
                writeln!(
                    out,
                    r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{}" stroke-width="{}"/>"#,
                    paint(colour),
                    if heavy { 2 } else { 1 }
                )?;
            }
            Shape::Block { from, to, colour } => writeln!(out, "{}", rectangle(place(from), place(to), paint(colour)))?,
            Shape::Text { x, y, text, cells, style } => {
                let has = |modifier| style.add_modifier.contains(modifier);
                let ink = paint(style.fg.unwrap_or_default());
                let (x, y) = (x as f64, y as f64);
                let is_over_line = picture.strokes.iter().any(|line| {
                    line.from.0.min(line.to.0) < x + cells as f64
                        && x < line.from.0.max(line.to.0)
                        && line.from.1.min(line.to.1) < y + 1.0
                        && y < line.from.1.max(line.to.1)
                });
                if has(Modifier::REVERSED) || is_over_line {
                    write!(
                        out,
                        "{}",
                        rectangle(
                            place((x, y + 0.1)),
                            place((x + cells as f64, y + 0.9)),
                            if has(Modifier::REVERSED) { ink } else { PAPER }
                        )
                    )?;
                }
                if has(Modifier::UNDERLINED) {
                    write!(out, "{}", rectangle(place((x, y + 0.88)), place((x + cells as f64, y + 0.93)), ink))?;
                }
                let centres = text
                    .chars()
                    .scan(x, |left, c| {
                        Some((mem::replace(left, *left + width(&c.to_string()) as f64) + *left) / 2.0 * CELL.0)
                    })
                    .join(" ");
                let fill = if has(Modifier::REVERSED) { PAPER } else { ink };
                let weight = if has(Modifier::BOLD) { r#" font-weight="bold""# } else { "" };
                writeln!(
                    out,
                    r#"<text x="{centres}" y="{:.1}" fill="{fill}"{weight}>{}</text>"#,
                    (y + 0.76) * CELL.1,
                    escaped(&text).replace(' ', "\u{A0}")
                )?;
            }
        }
    }
    writeln!(out, "</svg>")
}
