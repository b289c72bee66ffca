//! Printing as LaTeX, for pdflatex.

use itertools::Itertools;

use super::{GREEK, Letters, Math, Span, Text, subscript_digit, superscript_digit};

/// The digits of a long word between two places where a line may break.
const UNBROKEN: usize = 16;

impl Text {
    pub fn latex(&self, letters: Letters) -> String {
        let span = |span: &Span| match span {
            Span::Words(words) => escaped(words),
            Span::Figure(words) | Span::Quoted(words) => escaped(words),
            Span::Math(math) => format!("\\({}\\)", math.latex(letters, "\\allowbreak ")),
        };
        self.0.iter().map(span).collect()
    }
}

impl Math {
    /// `breakable` is put wherever a long word or vector may be broken.
    pub(super) fn latex(&self, letters: Letters, breakable: &str) -> String {
        let inner = |math: &Math| math.latex(letters, breakable);
        // A second script of one kind needs a group to stand on.
        let scripted = |[base, script]: &[Math; 2], mark: char| {
            let is_bare = base.items().len() == 1 && std::mem::discriminant(base) != std::mem::discriminant(self);
            let base = if is_bare { inner(base) } else { format!("{{{}}}", inner(base)) };
            format!("{base}{mark}{{{}}}", script.latex(letters, ""))
        };
        match self {
            Math::Number(hex) if hex.contains(char::is_alphabetic) => format!("\\mathrm{{{hex}}}"),
            Math::Number(digits) => digits.as_bytes().chunks(UNBROKEN).map(String::from_utf8_lossy).join(breakable),
            Math::Letter(c) | Math::Sign(c) => in_formula(*c),
            Math::Symbol(role) => in_formula(letters.of(*role)),
            Math::Word(word) if word == "mod" || word == "div" => format!("\\mathbin{{\\mathrm{{{word}}}}}"),
            Math::Word(word) => format!("\\mathrm{{{}}}", word.chars().map(in_formula).join("")),
            Math::Space => format!("\\ {breakable}"),
            Math::Row(items) => {
                // TeX spaces its operators itself.
                let is_spaced = |i: usize| match items.get(i) {
                    Some(Math::Sign(sign)) => "+-=<>≤≥≠≈·×".contains(*sign),
                    Some(Math::Word(word)) => word == "mod" || word == "div",
                    Some(_) => false,
                    None => true,
                };
                let item = |(i, item): (usize, &Math)| match item {
                    Math::Space if is_spaced(i.wrapping_sub(1)) || is_spaced(i + 1) => " ".into(),
                    Math::Sign('′') if i > 0 && matches!(items[i - 1], Math::Raised(_)) => "{}'".into(),
                    _ => inner(item),
                };
                items.iter().enumerate().map(item).collect()
            }
            Math::Raised(parts) => scripted(parts, '^'),
            Math::Lowered(parts) => scripted(parts, '_'),
            Math::Bracketed(['|', _], within) => format!("\\lvert {}\\rvert ", inner(within)),
            Math::Bracketed([open, close], within) => format!("{open}{}{close}", inner(within)),
        }
    }
}

/// One character of a formula, in a form that is safe in Markdown too.
fn in_formula(c: char) -> String {
    match c {
        '′' => "'".into(),
        '<' => "< ".into(),
        '*' => "\\ast ".into(),
        ' ' => "\\ ".into(),
        '#' | '%' | '&' | '{' | '}' | '_' => format!("\\{c}"),
        ' '..='}' if !"\\|$^`".contains(c) => c.into(),
        '\\' => "\\backslash ".into(),
        _ => command(c).unwrap_or_else(|| format!("\\text{{{}}}", glyph(c))),
    }
}

fn command(c: char) -> Option<String> {
    let command = match c {
        'Σ' => "sum",
        '∏' => "prod",
        '∞' => "infty",
        '·' => "cdot",
        '×' => "times",
        '…' => "dots",
        '≤' => "le",
        '≥' => "ge",
        '≠' => "ne",
        '≈' => "approx",
        '≡' => "equiv",
        '∈' => "in",
        '±' => "pm",
        '⊕' => "oplus",
        '→' | '▶' => "rightarrow",
        '←' | '◀' => "leftarrow",
        '↑' | '▲' => "uparrow",
        '↓' | '▼' => "downarrow",
        '■' | '█' => "blacksquare",
        '□' => "square",
        '●' => "bullet",
        '○' => "circ",
        '⌊' => "lfloor",
        '⌋' => "rfloor",
        'ê' => "hat e",
        'ĉ' => "hat c",
        'û' => "hat u",
        '⊗' => "otimes",
        '⌈' => "lceil",
        '⌉' => "rceil",
        '|' => "mid",
        _ => GREEK.iter().find(|(letter, _)| *letter == c)?.1,
    };
    Some(format!("\\{command} "))
}

/// The characters beyond ASCII that pdflatex's usual fonts have.
fn has_glyph(c: char) -> bool {
    "–—‘’“”ÿĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž".contains(c)
        || ('À'..='ý').contains(&c) && !"Ð×Þð÷".contains(c)
}

/// A character that pdflatex has no glyph for is given by its code point.
fn glyph(c: char) -> String {
    let as_maths = || match c {
        '<' | '>' | '|' => Some(c.into()),
        '−' => Some("-".into()),
        '′' => Some("'".into()),
        '°' => Some("{}^\\circ".into()),
        _ => superscript_digit(c)
            .map(|digit| format!("{{}}^{digit}"))
            .or(subscript_digit(c).map(|digit| format!("{{}}_{digit}")))
            .or(command(c)),
    };
    match c {
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '[' | ']' | '`' | '*' => format!("{{{c}}}"),
        '"' => "''".into(),
        '▁'..='▇' => format!("\\rule{{0.5em}}{{{:.1}ex}}", f64::from(c as u32 - '▀' as u32) / 5.0),
        // The empty group keeps two formulas side by side from reading as $$.
        _ => match as_maths() {
            Some(maths) => format!("${maths}${{}}"),
            None if matches!(c, ' '..='~' | '\n') || has_glyph(c) => c.into(),
            None => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
        },
    }
}

/// Text in which nothing is a command, and in which even a very long word can break.
pub fn escaped(text: &str) -> String {
    let letter = |(i, c): (usize, char)| {
        glyph(if (i, c) == (0, '"') { '“' } else { c }) + if i % 24 == 23 { "\\allowbreak{}" } else { "" }
    };
    let letters = text.split_inclusive([' ', '\n']).flat_map(|word| word.chars().enumerate().map(letter));
    // Two hyphens would be set as a dash. The second pass parts the pairs that the first leaves in a longer run.
    letters.collect::<String>().replace("--", "-{}-").replace("--", "-{}-")
}
