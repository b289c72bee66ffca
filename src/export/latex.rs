//! The worked solution in LaTeX, for pdflatex, with its figures in TikZ.

use itertools::Itertools;
use ratatui::style::Color;

use super::document::{Markup, TERMS, Words, blocks};
use super::maths::{formula, symbol};
use super::shapes::{self, Shape, Word};
use crate::explain::scene::{Body, Cell, Content, Fact, Pane, Table};
use crate::notation::text::{plain, subscript_digit, superscript_digit};
use crate::view::theme::Theme;

/// The characters that fit on a line of a table, with some to spare.
const PAGE_WIDTH: usize = 70;

const PREAMBLE: &str = r"\documentclass[10pt]{article}
\usepackage[utf8]{inputenc}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\tabcolsep}{4pt}
\setlength{\LTleft}{0pt}
\setlength{\LTpre}{2pt}
\setlength{\LTpost}{6pt}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}
\newcommand{\working}[1]{{\leftskip=3em\parindent=-1.5em\parskip=1pt #1\par}}
\begin{document}
\raggedright
";

pub struct Latex;

/// Text in which nothing is a command. A character that pdflatex has no glyph for is given by its code point.
fn escaped(text: &str) -> String {
    let escape = |(i, c): (usize, char)| {
        let glyph = match c {
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            '<' | '>' | '|' => format!("${c}$"),
            '[' | ']' | '`' | '*' => format!("{{{c}}}"),
            '"' => "''".into(),
            '−' => "$-$".into(),
            '′' => "$'$".into(),
            ' '..='~'
            | '\n'
            | '–'
            | '—'
            | '‘'
            | '’'
            | '“'
            | '”'
            | 'À'..='Ï'
            | 'Ñ'..='Ö'
            | 'Ø'..='Ý'
            | 'ß'..='ï'
            | 'ñ'..='ö'
            | 'ø'..='ý' => c.to_string(),
            _ => match (superscript_digit(c), subscript_digit(c), symbol(c)) {
                (Some(digit), ..) => format!("${{}}^{digit}$"),
                (_, Some(digit), _) => format!("${{}}_{digit}$"),
                (.., Some(command)) => format!("${command}$"),
                _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
            },
        };
        // Two formulas side by side would read as $$, and a very long word must be able to break.
        format!(
            "{glyph}{}{}",
            if glyph.ends_with('$') { "{}" } else { "" },
            if i % 24 == 23 { "\\allowbreak{}" } else { "" }
        )
    };
    text.split_inclusive([' ', '\n']).flat_map(|word| word.chars().enumerate().map(escape)).collect()
}

fn shown(words: Words) -> String {
    match words {
        Words::Theirs(text) => escaped(text),
        Words::Ours(text) => {
            text.split('$')
                .enumerate()
                .map(|(i, part)| {
                    if i % 2 == 1 { format!("\\({}\\)", formula(part, "\\allowbreak ")) } else { escaped(&plain(part)) }
                })
                .collect()
        }
    }
}

fn cell(cell: &Cell) -> (String, usize) {
    let text = match &cell.content {
        Content::Blank => String::new(),
        Content::Text(text) => text.clone(),
        Content::Value(value) => format!("${}$", value.brief(TERMS)),
        Content::Bar(share) => return (format!("\\rule{{{:.1}mm}}{{1.5ex}}", (share * 60.0).max(0.3)), 34),
    };
    (shown(Words::Ours(&text)), text.chars().filter(|&c| c != '$').count())
}

fn table(table: &Table) -> String {
    let (blocks, cut) = blocks(table, PAGE_WIDTH);
    let block = |rows: Vec<Vec<Cell>>| {
        let rows: Vec<Vec<(String, usize)>> = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        let widths = (0..rows.first().map_or(0, Vec::len))
            .map(|j| rows.iter().map(|row| row[j].1).max().unwrap_or(0) + 2)
            .collect_vec();
        // When the table is too wide, its widest columns share what is left, and their formulas break into lines.
        let limit = (8..=PAGE_WIDTH)
            .rev()
            .find(|&limit| widths.iter().map(|&width| width.min(limit)).sum::<usize>() <= PAGE_WIDTH)
            .unwrap_or(8);
        let column = |&width: &usize| {
            if width > limit {
                format!("L{{{:.2}\\linewidth}}", (limit - 2) as f64 / PAGE_WIDTH as f64)
            } else {
                "l".into()
            }
        };
        let line = |(i, row): (usize, &Vec<(String, usize)>)| {
            format!(
                "{} \\\\{}\n",
                row.iter().map(|cell| &cell.0).join(" & "),
                if i == 0 && table.has_headings() { " \\hline" } else { "" }
            )
        };
        let environment = if rows.len() > 12 { "longtable" } else { "tabular" };
        let body = rows.iter().enumerate().map(line).join("");
        format!("\\begin{{{environment}}}{{{}}}\n{body}\\end{{{environment}}}\n\n", widths.iter().map(column).join(""))
    };
    blocks.into_iter().filter(|rows| !rows.is_empty()).map(block).chain(cut.map(|cut| cut + "\n\n")).join("")
}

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

fn figure(pane: &Pane) -> String {
    const LINE_WIDTH_MM: f64 = 168.0;
    let picture = shapes::picture(pane, 150, Theme::default(), false);
    let unit = (LINE_WIDTH_MM / f64::from(picture.buffer.area.width.max(1)))
        .min(1.8)
        .min(100.0 / f64::from(picture.buffer.area.height.max(1)));
    let shape = |shape: Shape| match shape {
        Shape::Line { from, to, colour: ink, heavy } => format!(
            "\\draw[{},{}] ({:.1},{:.2}) -- ({:.1},{:.2});\n",
            colour(ink),
            if heavy { "thick" } else { "thin" },
            from.0,
            from.1,
            to.0,
            to.1
        ),
        Shape::Block { from, to, colour: ink } => {
            format!("\\fill[{}] ({:.1},{:.2}) rectangle ({:.1},{:.2});\n", colour(ink), from.0, from.1, to.0, to.1)
        }
        Shape::Text(Word { x, y, text, style, cells }) => {
            format!(
                "\\node[text={},inner sep=0.3pt,scale={:.2}] at ({:.1},{y}.5) {{{}}};\n",
                colour(style.fg.unwrap_or_default()),
                unit / 1.8,
                x as f64 + cells as f64 / 2.0,
                escaped(&text)
            )
        }
    };
    format!(
        "\\begin{{tikzpicture}}[x={unit:.2}mm,y=-{:.2}mm,font=\\small]\n{}\\end{{tikzpicture}}\n\n",
        2.0 * unit,
        shapes::of(&picture).into_iter().map(shape).join("")
    )
}

impl Markup for Latex {
    fn open(&self) -> String {
        PREAMBLE.into()
    }

    fn close(&self) -> String {
        "\\end{document}\n".into()
    }

    fn heading(&self, level: usize, words: Words) -> String {
        format!("\\{}section*{{{}}}\n", "sub".repeat(level), shown(words))
    }

    fn paragraph(&self, words: Words) -> String {
        shown(words) + "\n\n"
    }

    fn facts(&self, facts: &[&Fact]) -> String {
        facts
            .iter()
            .map(|fact| {
                format!(
                    "\\working{{{}}}\n",
                    shown(Words::Ours(&fact.line(if fact.is_derived() { TERMS } else { 1 << 9 })))
                )
            })
            .join("")
    }

    fn pane(&self, pane: &Pane) -> String {
        let body = if let Body::Table(rows) = &pane.body { table(rows) } else { figure(pane) };
        format!("\\medskip\\textit{{{}}}\\par\\nopagebreak\n{body}", shown(Words::Ours(&pane.title)))
    }

    fn new_page(&self) -> String {
        "\\clearpage\n".into()
    }
}
