//! Figures in TikZ.

use itertools::Itertools;
use ratatui::style::Color;
use ratatui::widgets::{Clear, Widget};

use super::Medium;
use crate::draw::panes::graph::place;
use crate::draw::theme::Theme;
use crate::export::shapes::{self, Point, Shape, TextRun};
use crate::scene::{Body, Cell, Content, Edge, Graph, Pane, Tone};
use crate::text::Letters;
use crate::text::latex::escaped;

fn colour(colour: Color) -> &'static str {
    match colour {
        Color::DarkGray => "black!45",
        Color::Cyan | Color::Blue => "blue!70!black",
        Color::LightCyan => "cyan!25",
        Color::Green => "green!50!black",
        Color::LightGreen => "green!25",
        Color::Red => "red!80!black",
        Color::LightRed => "red!25",
        Color::Magenta | Color::LightMagenta => "violet",
        Color::Yellow => "yellow",
        Color::White => "white",
        _ => "black",
    }
}

pub fn tikz(options: &str, body: &str) -> String {
    format!("\\begin{{tikzpicture}}[{options}]\n{body}\\end{{tikzpicture}}\n\n")
}

/// A pane as the screen has it, with real lines. Its font is never shrunk, so a tall one comes in several parts.
pub fn figure(pane: &Pane, letters: Letters, medium: Medium) -> Vec<String> {
    // The width of a character's cell in 9 points, and in 8.
    const USUAL_MM: f64 = 1.8;
    const MIN_MM: f64 = 1.55;
    let upright = medium.room_mm();
    let is_wide = matches!(&pane.body, Body::Sketch(sketch) if sketch.size.0 as f64 * MIN_MM > upright.0);
    let is_turned = is_wide && medium == Medium::Paper;
    let (width, height) = if is_turned { (upright.1, upright.0) } else { upright };
    // A grid of modules has no text in it, so it can be scaled down freely.
    let least = if matches!(pane.body, Body::Grid(_)) { width / 190.0 } else { MIN_MM };
    let mut picture = shapes::picture(pane, (width / least) as usize, Theme { letters, ..Theme::default() }, false);
    let [columns, lines] = [picture.buffer.area.width, picture.buffer.area.height].map(|cells| f64::from(cells.max(1)));
    let unit = USUAL_MM.min(width / columns).min(height / (2.0 * lines)).max(least);
    let font = if unit < USUAL_MM { "footnotesize" } else { "small" };
    let point = |(x, y): Point| format!("({x:.1},{y:.2})");
    let node = |(x, y): Point, ink: Color, source: String| {
        let (ink, centre) = (colour(ink), point((x, y + 0.5)));
        ([y + 0.5; 2], format!("\\node[text={ink},fill=white,inner sep=0.3pt] at {centre} {{{source}}};\n"))
    };
    // Formulas are set from their trees, and not from the characters that stand for them on a screen.
    let mut formulas = Vec::new();
    for (place, formula) in &picture.formulas {
        let centre = (f64::from(place.x) + f64::from(place.width) / 2.0, place.y.into());
        formulas.push(node(centre, picture.buffer[place.as_position()].fg, formula.latex(letters)));
        Clear.render(*place, &mut picture.buffer);
    }
    // Each mark comes with the heights of its two ends.
    let mark = |shape: Shape| match shape {
        Shape::Line { from, to, colour: ink, heavy } => {
            let weight = if heavy { "thick" } else { "thin" };
            ([from.1, to.1], format!("\\draw[{},{weight}] {} -- {};\n", colour(ink), point(from), point(to)))
        }
        Shape::Block { from, to, colour: ink } => {
            ([from.1, to.1], format!("\\fill[{}] {} rectangle {};\n", colour(ink), point(from), point(to)))
        }
        Shape::Text(TextRun { x, y, text, style, cells }) => {
            node((x as f64 + cells as f64 / 2.0, y as f64), style.fg.unwrap_or_default(), escaped(&text))
        }
    };
    let marks = shapes::of(&picture).into_iter().map(mark).chain(formulas).collect_vec();
    let tallest = (height / (2.0 * unit)).round();
    let part = |top: usize| {
        let (top, bottom) = (top as f64, top as f64 + tallest);
        let within = marks.iter().filter(|([a, b], _)| a.max(*b) > top && a.min(*b) < bottom);
        let clip =
            (lines > tallest).then(|| format!("\\clip (0,{top}) rectangle ({columns},{});\n", bottom.min(lines)));
        let body = clip.iter().chain(within.map(|(_, source)| source)).join("");
        let drawn = tikz(&format!("x={unit:.2}mm,y=-{:.2}mm,font=\\{font}", 2.0 * unit), &body);
        if is_turned { format!("\\rotatebox{{90}}{{{}}}\n\n", drawn.trim_end()) } else { drawn }
    };
    (0..lines as usize).step_by(tallest as usize).map(part).collect()
}

/// A state diagram, for which TikZ has better circles and curves than a terminal.
pub fn state_diagram(graph: &Graph) -> String {
    let node = |(state, node): (usize, &Cell)| {
        let (x, y) = place(graph.nodes.len(), state);
        let name = if let Content::Text(name) = &node.content { name.latex(Letters::default()) } else { String::new() };
        format!("\\node[draw,circle] (s{state}) at ({x},{y}) {{{name}}};\n")
    };
    let edge = |Edge { from, to, tone, label }: &Edge| {
        let course = match (from == to, from) {
            (true, 0) => "loop left",
            (true, _) => "loop right",
            _ if graph.edges.iter().any(|other| (&other.from, &other.to) == (to, from)) => "bend left=15,auto",
            _ => "auto",
        };
        let ink = if *tone == Tone::Good { "very thick,green!50!black" } else { "black" };
        format!("\\path[->,{ink}] (s{from}) edge[{course}] node {{{}}} (s{to});\n", escaped(label))
    };
    let body = graph.nodes.iter().enumerate().map(node).chain(graph.edges.iter().map(edge)).join("");
    tikz(
        if graph.nodes.len() > 4 {
            "x=125mm,y=-45mm,>=stealth,font=\\small"
        } else {
            "x=70mm,y=-26mm,>=stealth,font=\\small"
        },
        &body,
    )
}
