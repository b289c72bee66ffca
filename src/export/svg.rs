//! A picture in SVG. Every character has its own place, so no font can spoil the alignment.

use std::io::{self, Write};

use itertools::Itertools;
use ratatui::style::Modifier;
use unicode_segmentation::UnicodeSegmentation;

use super::palette::Palette;
use crate::draw::painter::{Picture, width};
use crate::draw::vector::{self, DASH, Ink, Path, TextRun, Vector};
use crate::scene::figure::Point;

/// The size of a character's cell, in pixels.
pub const CELL: (f64, f64) = (9.0, 18.0);
const FONTS: &str = "DejaVu Sans Mono, Menlo, Consolas, monospace";

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

pub fn write(out: &mut dyn Write, picture: &Picture, title: &str, palette: Palette) -> io::Result<()> {
    let area = picture.buffer.area;
    let (w, h) = (f64::from(area.width) * CELL.0 + 16.0, f64::from(area.height) * CELL.1 + 16.0);
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 {w} {h}" width="{w}" height="{h}" "#)?;
    writeln!(out, r#"font-family="{FONTS}" font-size="14.5" text-anchor="middle" {LINE_STYLE}>"#)?;
    let (title, paper) = (escaped(title), palette.background());
    writeln!(out, r#"<title>{title}</title><rect x="-8" y="-8" width="100%" height="100%" rx="8" fill="{paper}"/>"#)?;
    let runs = vector::text_runs(&picture.buffer);
    let vectors = picture.vectors.iter().cloned().chain(runs.iter().flat_map(TextRun::decorations)).collect_vec();
    write!(out, "{}", paths(&vectors, |property, ink| format!(r#"{property}="{}""#, palette.ink(ink))))?;
    runs.iter().try_for_each(|run| writeln!(out, "{}", text(run, palette)))?;
    writeln!(out, "</svg>")
}

/// The attributes that [`paths`] expects on an element round them.
pub const LINE_STYLE: &str = r#"fill="none" stroke-linejoin="round""#;

/// `paint` gives the attribute that sets a property, `fill` or `stroke`, to an ink.
pub fn paths(vectors: &[Vector], paint: impl Fn(&str, Ink) -> String) -> String {
    let element = |run: &[Vector]| {
        let Vector { ink, stroke, path } = &run[0];
        let style = match stroke {
            Some(stroke) => {
                let dashes = stroke.is_dashed.then(|| format!(r#" stroke-dasharray="{}""#, pixels(DASH)));
                format!(
                    r#"{} stroke-width="{}"{}"#,
                    paint("stroke", *ink),
                    pixels(stroke.width),
                    dashes.unwrap_or_default()
                )
            }
            None if Palette::opacity(*ink) < 1.0 => {
                format!(r#"{} opacity="{}""#, paint("fill", *ink), Palette::opacity(*ink))
            }
            // Smoothed edges would leave seams between the cells of a map.
            None if matches!(path, Path::Box { radius: 0.0, .. }) => {
                paint("fill", *ink) + r#" shape-rendering="crispEdges""#
            }
            None => paint("fill", *ink),
        };
        format!("<path {style} d=\"{}\"/>\n", run.iter().map(|vector| course(&vector.path)).join(""))
    };
    vector::runs(vectors).map(element).collect()
}

/// A length that is given in widths of a character.
fn pixels(length: f64) -> f64 {
    (length * CELL.0 * 10.0).round() / 10.0
}

fn course(path: &Path) -> String {
    let place = |(x, y): Point| format!("{} {}", pixels(x), pixels(2.0 * y));
    match *path {
        Path::Through(ref points) => format!("M{}", points.iter().map(|&point| place(point)).join(" ")),
        Path::Box { area, radius: 0.0 } => {
            let [left, top, right, bottom] = [area.left, 2.0 * area.top, area.right, 2.0 * area.bottom].map(pixels);
            format!("M{left} {top}H{right}V{bottom}H{left}z")
        }
        Path::Box { area, radius } => {
            let (corners, r) = (vector::rounded_corners(area, radius), pixels(radius));
            let arcs = corners.iter().map(|[from, _, to]| format!("{}A{r} {r} 0 0 1 {}", place(*from), place(*to)));
            format!("M{}z", arcs.format("L"))
        }
    }
}

fn text(run: &TextRun, palette: Palette) -> String {
    // Each character gets an element, since librsvg reads only the first of a list of places.
    let mut edge = run.x as f64;
    let letters = run.text.graphemes(true).filter_map(|letter| {
        let cells = width(letter) as f64;
        edge += cells;
        (letter != " ").then(|| format!(r#"<tspan x="{}">{}</tspan>"#, pixels(edge - cells / 2.0), escaped(letter)))
    });
    let weight = if run.has(Modifier::BOLD) { r#" font-weight="bold""# } else { "" };
    let (y, letters) = (pixels(2.0 * (run.y as f64 + 0.77)), letters.collect::<String>());
    format!(r#"<text y="{y}" fill="{}"{weight}>{letters}</text>"#, palette.ink(run.ink()))
}
