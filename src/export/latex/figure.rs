//! Pictures in TikZ.

use std::ops::Range;

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};

use super::Medium;
use crate::draw::painter::Picture;
use crate::draw::theme::Theme;
use crate::draw::vector::{self, DASH, Ink, Path, TextRun, Vector};
use crate::draw::{panes, still};
use crate::export::palette::{Palette, Rgb};
use crate::scene::Pane;
use crate::scene::figure::Point;
use crate::text::Letters;
use crate::text::latex::escaped;

/// The width of a character's cell, for type of 9 points and of 8.
const USUAL_MM: f64 = 1.8;
pub const SMALLEST_MM: f64 = 1.55;
/// A longer text is taken for a caption, and starts where its first letter is. A shorter one is centred.
const LONGEST_CENTRED: usize = 12;
/// TikZ slows down on a path of many parts.
const PARTS_IN_A_PATH: usize = 12;

pub fn theme(letters: Letters) -> Theme {
    Theme { letters, ..Theme::default() }.for_vectors()
}

/// A pane at its proper size. Its type is never shrunk, so a tall one comes in several parts.
pub fn of_pane(pane: &Pane, letters: Letters, medium: Medium) -> Vec<String> {
    let (width, height) = medium.room_mm();
    let widest = (width / SMALLEST_MM) as usize;
    // A bitmap has hardly any text in it, so it can be scaled down.
    let is_bitmap = pane.figure().is_some_and(|figure| figure.size.is_bitmap);
    let columns = if is_bitmap { panes::preferred_width(&pane.body, theme(letters)).max(widest) } else { widest };
    let drawing = Drawing::new(still::on_paper(pane, columns, theme(letters), false), letters);
    let fitting = USUAL_MM.min(width / drawing.columns as f64).min(height / (2 * drawing.rows) as f64);
    let unit = if is_bitmap { fitting } else { fitting.max(SMALLEST_MM) };
    let tallest = (height / (2.0 * unit)).round() as usize;
    (0..drawing.rows).step_by(tallest).map(|top| drawing.tikz(top..drawing.rows.min(top + tallest), unit)).collect()
}

pub fn of_picture(picture: Picture, letters: Letters, unit: f64) -> String {
    let drawing = Drawing::new(picture, letters);
    drawing.tikz(0..drawing.rows, unit)
}

/// A document whose page is just large enough for a picture. A picture that is wider than a page of text is scaled
/// down to the smallest type.
pub fn document(picture: Picture, letters: Letters) -> String {
    let (columns, rows) = (f64::from(picture.buffer.area.width), f64::from(picture.buffer.area.height));
    let unit = (Medium::Paper.room_mm().0 / columns).clamp(SMALLEST_MM, USUAL_MM);
    let page =
        format!("paperwidth={:.0}mm,paperheight={:.0}mm,margin=3mm", unit * columns + 8.0, 2.0 * unit * rows + 8.0);
    let preamble = format!("\\documentclass{{article}}\n\\usepackage[{page}]{{geometry}}\n\\pagestyle{{empty}}\n");
    format!("{preamble}{}{}\\end{{document}}\n", include_str!("preamble.tex"), of_picture(picture, letters, unit))
}

struct Drawing {
    columns: usize,
    rows: usize,
    vectors: Vec<Vector>,
    /// Each text, and its source.
    texts: Vec<(TextRun, String)>,
}

impl Drawing {
    /// A text is set from its tree, and not from the characters that stand for it on a screen.
    fn new(mut picture: Picture, letters: Letters) -> Drawing {
        let mut texts = Vec::new();
        for (place, text) in picture.texts.iter().rev().filter(|(place, _)| !place.is_empty()) {
            let (x, y, cells) = (place.x.into(), place.y.into(), place.width.into());
            let Some(first) = picture.buffer.cell(place.as_position()).filter(|cell| cell.symbol() != " ") else {
                continue;
            };
            texts.push((TextRun { x, y, cells, text: String::new(), style: first.style() }, text.latex(letters)));
            Clear.render(*place, &mut picture.buffer);
        }
        texts.extend(vector::text_runs(&picture.buffer).into_iter().map(|run| {
            let source = escaped(&run.text);
            (run, source)
        }));
        // An underline would run through the subscripts, so only the blocks under reversed text are kept.
        picture.vectors.extend(texts.iter().filter_map(|(run, _)| run.block()));
        let Rect { width, height, .. } = picture.buffer.area;
        Drawing { columns: width.max(1).into(), rows: height.max(1).into(), vectors: picture.vectors, texts }
    }

    /// Some rows of it, with characters that are `unit` millimetres wide.
    fn tikz(&self, rows: Range<usize>, unit: f64) -> String {
        let is_within = |vector: &&Vector| {
            let (top, bottom) = vector.path.levels();
            bottom >= rows.start as f64 && top <= rows.end as f64
        };
        let vectors = self.vectors.iter().filter(is_within).cloned().collect_vec();
        let texts = self.texts.iter().filter(|(run, _)| rows.contains(&run.y)).collect_vec();
        let inks = vectors.iter().map(|vector| vector.ink).chain(texts.iter().map(|(run, _)| run.ink()));
        let colours =
            inks.map(colour).unique().map(|name| format!("\\definecolor{{{name}}}{{HTML}}{{{}}}\n", &name[1..]));
        let font = if unit < USUAL_MM { "footnotesize" } else { "small" };
        let options = format!("x={unit:.3}mm,y=-{:.3}mm,font=\\{font},inner sep=0,line join=round", 2.0 * unit);
        let bounds = format!("(0,{}) rectangle ({},{})", rows.start, self.columns, rows.end);
        let bounds = format!("\\{} {bounds};\n", if rows.len() < self.rows { "clip" } else { "useasboundingbox" });
        let paths = vector::runs(&vectors).flat_map(|run| run.chunks(PARTS_IN_A_PATH)).map(|run| path(run, unit));
        let nodes = texts.iter().map(|(run, source)| node(run, source));
        let body: String = colours.chain([bounds]).chain(paths).chain(nodes).collect();
        format!("\\begin{{tikzpicture}}[{options}]\n{body}\\end{{tikzpicture}}\n\n")
    }
}

/// A colour's name is a letter and its six hexadecimal digits.
fn colour(ink: Ink) -> String {
    let Rgb([red, green, blue]) = if ink == Ink::Paper { Rgb([u8::MAX; 3]) } else { Palette::Light.ink(ink) };
    format!("c{red:02X}{green:02X}{blue:02X}")
}

fn point((x, y): Point) -> String {
    format!("({},{})", (x * 100.0).round() / 100.0, (y * 1000.0).round() / 1000.0)
}

fn path(run: &[Vector], unit: f64) -> String {
    let part = |vector: &Vector| match vector.path {
        Path::Through(ref points) => points.iter().map(|&at| point(at)).join("--"),
        Path::Box { area, radius } => {
            let corners = format!("{}rectangle{}", point((area.left, area.top)), point((area.right, area.bottom)));
            if radius == 0.0 {
                corners
            } else {
                format!("{{[rounded corners={:.2}mm]{corners}}}", 0.99 * radius * unit)
            }
        }
    };
    let (ink, parts) = (run[0].ink, run.iter().map(part).join(" "));
    let style = match run[0].stroke {
        Some(stroke) => {
            let dash = format!("{:.2}mm", DASH * unit);
            let dashes = if stroke.is_dashed { format!(",dash pattern=on {dash} off {dash}") } else { String::new() };
            format!("draw={},line width={:.2}mm{dashes}", colour(ink), stroke.width * unit)
        }
        None if Palette::opacity(ink) < 1.0 => format!("fill={},opacity={}", colour(ink), Palette::opacity(ink)),
        None => format!("fill={}", colour(ink)),
    };
    format!("\\path[{style}] {parts};\n")
}

fn node(run: &TextRun, source: &str) -> String {
    let (anchor, across) =
        if run.cells > LONGEST_CENTRED { ("base west", 0.0) } else { ("base", run.cells as f64 / 2.0) };
    let place = point((run.x as f64 + across, run.y as f64 + 0.76));
    format!("\\node[anchor={anchor},text={}] at {place} {{{source}}};\n", colour(run.ink()))
}
