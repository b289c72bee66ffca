//! Finds the data in what programs print and pages hold. Whatever is not data becomes spaces, byte for
//! byte, so that a mistake is still pointed at in the text as it was given.

use std::ops::Range;

use regex::Regex;

use super::Piece;
use crate::algebra::Field;

/// What is no part of the data, as patterns whose group, if they have one, is kept. Each has some text without which
/// it cannot match, so that none is compiled for a word that was simply typed.
const WRAPPINGS: &[(&str, &str)] = &[
    ("/*", r"(?s)/\*.*?(?:\*/|$)"),
    ("//", r"//.*"),
    ("#", r"#.*"),
    // The prompts of Python, IPython, Sage and MATLAB.
    (">>", r"(?m)^\s*>>>?"),
    ("]:", r"(?m)^\s*(?:In|Out) ?\[[0-9]+\]:"),
    ("sage:", r"sage:"),
    // The headings of MATLAB and Julia.
    ("Column", r"Columns? .*"),
    ("×", r"[0-9]+×[0-9]+ [a-zA-Z].*"),
    (" vector", r"[0-9]+x[0-9]+ [a-zA-Z].*"),
    ("-element", r"[0-9]+-element .*"),
    // The types of NumPy, galois, C and Java.
    ("np.", r"np\.(?:u?int|float)[0-9]+\(([^()]*)\)"),
    ("order=", r"GF\(([0-9]+), *order=[^()]*\)"),
    ("Poly(", r"Poly\((.*), *GF\([^()]*\)\)"),
    ("byte)", r"\(byte\)"),
    ("_t)", r"\(u?int[0-9]+_t\)"),
    ("[]", r"new [a-z]+ ?\[\]|\[\](?:byte|u?int[0-9]*)"),
    ("u", r"(0[xX][0-9a-fA-F]+|\b[0-9]+)_?u(?:8|16|32)?\b"),
    ("U", r"(0[xX][0-9a-fA-F]+)UL?\b"),
    ("<Buffer", r"<Buffer([^>]*)>"),
    // What xxd -i adds after the array.
    ("_len", r"unsigned int \w+_len = [0-9]+;"),
    // LaTeX's environments, type faces and spacing.
    ("\\", r"\\begin\{array\}\{[^}]*\}|\\(?:begin|end)\{[^}]*\}"),
    ("\\", r"\\(?:left|right|bigl|bigr|qquad|quad|mathbf|mathtt|texttt|[,;:! \[\](){}])"),
];

/// Marks that stand for ours, or for nothing.
const RESPELLINGS: &[(&str, &str)] = &[
    ("\u{FEFF}", ""),
    ("\u{200B}", ""),
    ("\"", ""),
    ("...\n", ""),
    ("...\r\n", ""),
    ("$", ""),
    ("~", ""),
    ("\\\\", ";"),
    ("\\ast", "*"),
    ("\\star", "*"),
    ("\\infty", "inf"),
    ("&", ","),
    ("vec!", ""),
    ("8'h", " 0x"),
];

pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the tests use every pattern")
}

/// What a session printed after the last line that was typed into it, if it printed anything.
pub fn after_prompts(text: Piece) -> Piece {
    let is_typed =
        |line: &&str| [">>", "In [", "sage: ", "julia> ", "$ "].iter().any(|prompt| line.starts_with(prompt));
    let is_whole = |line: &&str| line.matches(['(', '[']).count() == line.matches([')', ']']).count();
    let typed: usize =
        text.text.split_inclusive('\n').take_while(|line| is_typed(line) && is_whole(line)).map(str::len).sum();
    Some(text.after(typed).trimmed()).filter(|printed| !printed.text.is_empty()).unwrap_or(text)
}

/// The text without comments, LaTeX, names, calls and the brackets round lists.
pub fn unwrapped(text: &str) -> String {
    let mut page = Page(text.to_owned());
    if text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()) {
        return page.0;
    }
    for (mark, ours) in RESPELLINGS {
        page.respell(mark, ours);
    }
    for (sign, wrapping) in WRAPPINGS {
        if page.0.contains(sign) {
            page.drop_all(&pattern(wrapping));
        }
    }
    page.drop_assignment();
    page.unwrap_call();
    page.respell("'", "");
    let end = page.0.trim_end().trim_end_matches(['.', ';']).len();
    page.blank(end..page.0.len());
    page.drop_list_brackets();
    page.0
}

/// What to tell the reader, if the text names a field other than the one that it is read over.
pub fn other_field(text: &str, f: &Field) -> Option<String> {
    let stated = |sign: &str, source: &str| {
        let found = text.contains(sign).then(|| pattern(source).captures(text))??;
        let number = |group: usize| found.get(group).map_or(Some(1), |digits| digits.as_str().parse().ok());
        u32::checked_pow(number(1)?, number(2)?)
    };
    let size =
        stated("order=", r"order=([0-9]+)(?:\^([0-9]+))?").or_else(|| stated("GF(", r"GF\(([0-9]+)(?:\^([0-9]+))?\)"));
    let modulus = stated(" decimal)", r"\(([0-9]+) decimal\)");
    let own = f.modulus().terms().map(|(power, _)| 1 << power).sum::<u32>();
    match (size.filter(|&size| size != f.size()), modulus.filter(|&modulus| modulus != own && f.degree() > 1)) {
        (Some(size), _) => Some(format!("names GF({size}), but was read over {f:?}; set field = {size} to follow it")),
        (_, Some(modulus)) => {
            Some(format!("names the modulus {modulus}, but was read with {own}; set modulus = {modulus} to follow it"))
        }
        _ => None,
    }
}

struct Page(String);

impl Page {
    fn blank(&mut self, range: Range<usize>) {
        let spaces: String = self.0[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.0.replace_range(range, &spaces);
    }

    fn respell(&mut self, mark: &str, ours: &str) {
        if self.0.contains(mark) {
            self.0 = self.0.replace(mark, &format!("{ours:<0$}", mark.len()));
        }
    }

    fn drop_all(&mut self, wrapping: &Regex) {
        for found in wrapping.captures_iter(&self.0.clone()) {
            let whole = found.get_match().range();
            let kept = found.get(1).map_or(whole.end..whole.end, |kept| kept.range());
            self.blank(whole.start..kept.start);
            self.blank(kept.end..whole.end);
        }
    }

    /// Keeps the list in `GF([1, 2], order=8)`, `vector(GF(8), [1, 2])` or `np.array([1, 2], dtype=uint8)`.
    fn unwrap_call(&mut self) {
        let text = self.0.trim_start();
        let name = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c)).unwrap_or(0);
        let is_call = name > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) && text[name..].starts_with('(');
        let Some(open) = self.0.find('[').filter(|_| is_call) else { return };
        let mut depth = 0;
        let close = self.0[open..].bytes().position(|byte| {
            depth += i32::from(byte == b'[') - i32::from(byte == b']');
            depth == 0
        });
        if let Some(close) = close {
            self.blank(open + close + 1..self.0.len());
            self.blank(0..open);
        }
    }

    /// Drops `r =`, `uint8_t word[14] =`, or MATLAB's lines up to `Array elements =`.
    fn drop_assignment(&mut self) {
        let before_call = self.0.find("([").or_else(|| self.0.find(", [")).unwrap_or(self.0.len());
        if let Some(at) = self.0[..before_call].rfind('=') {
            self.blank(0..at + 1);
        }
    }

    /// Blanks the brackets round a list, and keeps those that are part of an expression.
    fn drop_list_brackets(&mut self) {
        let mut bytes = self.0.clone().into_bytes();
        let mut open = Vec::new();
        for (at, bracket) in self.0.match_indices(['(', '[', '{', ')', ']', '}']) {
            if "([{".contains(bracket) {
                open.push(at);
            } else if let Some(start) = open.pop().filter(|&start| self.is_list(start, at)) {
                bytes[start] = b' ';
                // Brackets inside brackets hold the rows of a matrix.
                bytes[at] = if open.is_empty() { b' ' } else { b';' };
            }
        }
        self.0 = String::from_utf8(bytes).expect("only ASCII bytes were exchanged");
    }

    fn is_list(&self, open: usize, close: usize) -> bool {
        let (before, after) = (&self.0[..open], &self.0[close + 1..]);
        let binds = |c: char| c.is_alphanumeric() || "^*/·".contains(c);
        let holds = |marks: &[u8]| self.0[open..close].bytes().take(256).any(|byte| marks.contains(&byte));
        let is_factor = after.trim_start().starts_with(['x', 'X', 'z', 'D'])
            || self.0[close..].starts_with(')') && after.trim_start().starts_with('(')
            || before.trim_end().ends_with(')');
        let is_in_expression = before.ends_with(binds)
            || after.starts_with(binds)
            || before.trim_end().ends_with(['-', '−'])
            || is_factor && holds(b"+-") && !holds(b",");
        self.0[close..].starts_with(']') || !is_in_expression
    }
}
