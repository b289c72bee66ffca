//! Printing as LaTeX, for pdflatex.

use deunicode::{deunicode, deunicode_char};
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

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
        '◆' => "blacklozenge",
        '›' => "rangle",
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

/// A Latin letter as its base and its accents. The macros are those of the preamble, and the numbers are places in
/// TeX's text fonts (The TeXbook, appendix F).
fn accented(c: char) -> Option<String> {
    let mut parts = c.nfd();
    let base = match parts.next()? {
        'đ' | 'ð' => "\\barred{d}".into(),
        'Đ' | 'Ð' => "\\barred{D}".into(),
        'ħ' => "\\barred{h}".into(),
        'i' if c != 'ị' && c != 'į' => "\\i".into(),
        letter if letter.is_ascii_alphabetic() => letter.to_string(),
        _ => return None,
    };
    parts.try_fold(base, |letter, accent| {
        let above = "\u{300}\u{301}\u{30C}\u{306}\u{304}\u{30A}\u{309}\u{302}\u{307}\u{30B}\u{303}\u{308}".chars();
        let slot = above.zip([18, 19, 20, 21, 22, 23, 39, 94, 95, 125, 126, 127]).find(|entry| entry.0 == accent);
        let command = match accent {
            '\u{31B}' => "horn".into(),
            '\u{323}' => "d".into(),
            '\u{326}' => "textcommabelow".into(),
            '\u{327}' => "c".into(),
            '\u{328}' => "ogonek".into(),
            _ => format!("stacked{{{}}}", slot?.1),
        };
        Some(format!("\\{command}{{{letter}}}"))
    })
}

/// A character as pdflatex can print it: itself, or else its nearest spelling in ASCII.
fn glyph(c: char) -> String {
    let in_ascii =
        || deunicode_char(c).filter(|ascii| !ascii.is_empty()).unwrap_or("?").chars().map(exact_glyph).collect();
    exact_glyph(c).or_else(in_ascii).unwrap_or_default()
}

fn exact_glyph(c: char) -> Option<String> {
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
    Some(match c {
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
            None => accented(c)?,
        },
    })
}

/// Text in which nothing is a command, and in which even a very long word can break.
pub fn escaped(text: &str) -> String {
    let letter = |(i, c): (usize, char)| {
        glyph(if (i, c) == (0, '"') { '“' } else { c }) + if i % 24 == 23 { "\\allowbreak{}" } else { "" }
    };
    let letters = |word: &str| word.chars().enumerate().map(letter).collect::<String>();
    // A word in another script is given twice: as it is, for a TeX whose font has its letters, and in Latin ones.
    let word = |word: &str| match word.chars().any(|c| c.is_alphabetic() && exact_glyph(c).is_none()) {
        true => {
            let own = |c: char| if c.is_alphabetic() { c.into() } else { glyph(c) };
            let (bare, first) =
                (word.trim_end(), word.chars().find(|&c| exact_glyph(c).is_none()).map_or(0, u32::from));
            let (original, latin) = (bare.chars().map(own).join(""), letters(&deunicode(bare)));
            format!("\\foreign{{{first}}}{{{original}}}{{{latin}}}{}", &word[bare.len()..])
        }
        false => letters(word),
    };
    let letters = text.nfc().collect::<String>().split_inclusive([' ', '\n']).map(word).join("");
    // Two hyphens would be set as a dash. The second pass parts the pairs that the first leaves in a longer run.
    letters.replace("--", "-{}-").replace("--", "-{}-")
}
