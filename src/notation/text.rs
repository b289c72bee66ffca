//! Our own text is Unicode, with its mathematics between dollar signs. This turns it into what is shown.

use std::fmt::Display;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// The characters that are marks in our text, and the noncharacters that stand for them when they are not.
const STAND_INS: [(&str, char); 2] = [("$", '\u{FDD0}'), ("_", '\u{FDD1}')];

/// Each Greek letter with its name, which is also its LaTeX command.
#[rustfmt::skip]
pub const GREEK: [(char, &str); 33] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"), ('η', "eta"),
    ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"),
    ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

pub fn superscript_digit(c: char) -> Option<char> {
    SUPERSCRIPTS.iter().position(|&digit| digit == c).map(|digit| (b'0' + digit as u8) as char)
}

pub fn subscript_digit(c: char) -> Option<char> {
    SUBSCRIPTS.iter().position(|&digit| digit == c).map(|digit| (b'0' + digit as u8) as char)
}

/// A name as it is typed: S₂ becomes S2.
pub fn lowered(name: &str) -> String {
    name.chars().map(|c| subscript_digit(c).unwrap_or(c)).collect()
}

fn raised(number: impl Display, digits: [char; 10], mark: char) -> String {
    match number.to_string() {
        // Many fonts have no raised or lowered minus sign.
        text if text.starts_with('-') => format!("{mark}({text})"),
        text => text.bytes().map(|digit| digits[usize::from(digit - b'0')]).collect(),
    }
}

pub fn sup(exponent: impl Display) -> String {
    raised(exponent, SUPERSCRIPTS, '^')
}

pub fn sub(index: impl Display) -> String {
    raised(index, SUBSCRIPTS, '_')
}

/// 1, x, x², ….
pub fn power(base: &str, exponent: impl Display) -> String {
    match exponent.to_string().as_str() {
        "0" => "1".into(),
        "1" => base.into(),
        exponent => format!("{base}{}", sup(exponent)),
    }
}

/// "1 error", "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "2", "2 and 3", "2, 3 and 5"; a long list is cut short.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_else(|| "none".into()),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// Without the marks round its mathematics.
pub fn plain(text: &str) -> String {
    let unmarked = text.replace('$', "");
    STAND_INS.iter().fold(
        unmarked,
        |text, (own, stand_in)| if text.contains(*stand_in) { text.replace(*stand_in, own) } else { text },
    )
}

/// The reader's text, made fit to stand inside ours: [`plain`] gives it back.
pub fn literal(text: &str) -> String {
    STAND_INS.iter().fold(harmless_line(text), |text, (own, stand_in)| text.replace(own, &stand_in.to_string()))
}

/// The reader's text, with nothing in it that could command a terminal or reorder a line.
pub fn harmless(text: &str) -> String {
    let is_control = |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let safe = |c: char| match c {
        '\n' => c,
        '\t' => ' ',
        _ if is_control(c) => '\u{FFFD}',
        _ => c,
    };
    text.chars().filter(|&c| c != '\r').map(safe).collect()
}

/// The reader's text on one line.
pub fn harmless_line(text: &str) -> String {
    harmless(text).replace('\n', " ")
}

/// The same text in ASCII: α⁵x² becomes a^5 x^2.
pub fn ascii(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut previous = ' ';
    let mut letters = text.chars().peekable();
    while let Some(c) = letters.next() {
        let after_exponent = superscript_digit(previous).is_some();
        if let Some(digit) = superscript_digit(c) {
            out.extend((!after_exponent).then_some('^').into_iter().chain([digit]));
        } else {
            if c.is_alphabetic() && (after_exponent || !previous.is_ascii() && previous.is_alphabetic()) {
                out.push(' ');
            }
            match (subscript_digit(c), c) {
                (Some(digit), _) => out.push(digit),
                (_, '·') if previous == ' ' && letters.peek().is_none_or(|&next| next == ' ') => {
                    out.push(if text.len() > 3 { '|' } else { '.' })
                }
                _ if c.is_ascii() => out.push(c),
                _ => out.push_str(spelled(c)),
            }
        }
        previous = c;
    }
    out
}

fn spelled(c: char) -> &'static str {
    match c {
        'α' => "a",
        'β' => "b",
        'Σ' => "sum",
        '∏' => "prod",
        '∞' => "inf",
        '·' => "*",
        '×' => "x",
        '−' | '–' | '—' | '─' => "-",
        '′' | '’' | '‘' => "'",
        '“' | '”' => "\"",
        '…' => "...",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '≈' => "~",
        '±' => "+-",
        '→' => "->",
        '←' => "<-",
        '↑' | '▲' => "^",
        '↓' | '▼' => "v",
        '›' | '▶' => ">",
        '‹' | '◀' => "<",
        '│' => "|",
        '█' | '■' | '▇' | '▆' => "#",
        '▁' | '▂' => "_",
        '▃' | '▄' | '▅' => "=",
        '●' => "o",
        '□' | '░' => ".",
        '▒' => "=",
        'ĉ' => "c^",
        'ê' => "e^",
        _ => GREEK.iter().find(|(letter, _)| *letter == c).map_or("?", |(_, name)| name),
    }
}
