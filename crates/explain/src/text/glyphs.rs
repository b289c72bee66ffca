//! The characters beyond ASCII that we use, and how each is spelled without them.

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
pub const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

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

/// Prose, or what the reader typed, in ASCII: α⁵x² becomes a^5 x^2.
pub fn ascii(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut previous = ' ';
    let mut letters = text.chars().peekable();
    while let Some(c) = letters.next() {
        let after_exponent = superscript_digit(previous).is_some();
        if let Some(digit) = superscript_digit(c) {
            out.extend((!after_exponent).then_some('^').into_iter().chain([digit]));
        } else {
            if c.is_alphabetic() && (after_exponent || GREEK.iter().any(|(letter, _)| *letter == previous)) {
                out.push(' ');
            }
            match (subscript_digit(c), c) {
                (Some(digit), _) => out.push(digit),
                (_, '·') if previous == ' ' && letters.peek().is_none_or(|&next| next == ' ') => {
                    out.push(if text.len() > 3 { '|' } else { '.' })
                }
                _ if c.is_ascii() => out.push(c),
                // Inside a word such as "crêpe", the hat does not mark an estimate.
                (_, 'ĉ' | 'ê' | 'û')
                    if previous.is_alphabetic() || letters.peek().is_some_and(|next| next.is_alphabetic()) =>
                {
                    out.push_str(&spelled(c)[..1])
                }
                _ => out.push_str(spelled(c)),
            }
        }
        previous = c;
    }
    out
}

pub fn spelled(c: char) -> &'static str {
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
        '●' | '○' => "o",
        '□' | '░' => ".",
        '▒' => "=",
        'ĉ' => "c^",
        'ê' => "e^",
        'û' => "u^",
        '⊕' => "+",
        '⊗' => "(x)",
        _ => match GREEK.iter().find(|(letter, _)| *letter == c) {
            Some((_, name)) => name,
            None => deunicode::deunicode_char(c).unwrap_or("?"),
        },
    }
}
