//! Extracts the data from text that was pasted from a program or a document. Everything else is replaced by spaces,
//! byte for byte, so that the spans of errors still refer to the original text.

use std::borrow::Cow;
use std::ops::Range;

use itertools::Itertools;
use regex::Regex;

use super::parser::{MAX_NESTING, too_deep};
use super::{ParseError, TextSlice, hex, integer, verilog};

use crate::text::subscript_digit;

/// Regular expressions for text to remove. If one has a capture group, that part is kept. Each is listed with trigger
/// strings, and is compiled only if the text contains one of them, so that plain input stays fast.
const WRAPPINGS: &[(&[&str], &str)] = &[
    // Comments, and the fences of Markdown.
    (&["/*", "//", "#", "```", "%"], r"(?s:/\*.*?(?:\*/|$))|(?://|#|```).*|(?m:^ *%.*)"),
    // A label, or the prompt of a session.
    (
        &[":", ">>"],
        r"(?im)^\s*(?:>>>?|(?:received|message|codeword|word|data|llrs?|rx|[rmy]|sage|(?:in|out) ?\[[0-9]+\]):)",
    ),
    // A line that describes the values: their columns, their size or their type.
    (
        &["Column", "×", " vector", "-element", "dtype: ", "_len", "sep="],
        r"(?:Columns? |[0-9]+[×x][0-9]+ [a-zA-Z]{2}|[0-9]+-element |.*dtype: |unsigned int \w+_len|^sep=).*",
    ),
    // The numbers of R's lines and columns.
    (&["[1"], r"(?m)^ *\[[0-9]+\] +([-0-9TF])|^ *\[[0-9]+,\] |\[,[0-9]+\]"),
    // A type round a value, before it, or after it.
    (&["np.", "order="], r"(?:np\.[a-z]+[0-9]+|GF)\(([-+.\w]+)(?:, *order=[^()]*)?\)"),
    (&["Poly("], r"Poly\((.*), *GF\([^()]*\)\)"),
    (
        &["byte", "_t)", "[]", "<Buffer"],
        r"\((?:byte|u?int[0-9]+_t)\)|new [a-z]+ ?\[\]|\[\](?:byte|u?int[0-9]*)|\.byte|<Buffer([^>]*)>",
    ),
    (&["u", "U", "L"], r"(0[xX][[:xdigit:]]+|\b[0-9]+)(?:_?u(?:8|16|32)?|U?LL?|U)\b"),
    // LaTeX's environments, type faces and spacing.
    (
        &["\\"],
        r"\\begin\{array\}\{[^}]*\}|\\(?:begin|end)\{[^}]*\}|\\(?:left|right|big[lr]|q?quad|math[bt][ft]|texttt|[,;:! \[\](){}])",
    ),
];

/// Strings to replace by our own notation, or to remove.
const RESPELLINGS: &[(&str, &str)] = &[
    ("\u{FEFF}", ""),
    ("\u{200B}", ""),
    ("\"", ""),
    ("...\n", ""),
    ("... \n", ""),
    ("..=", ".."),
    ("~", ""),
    ("\\\\", ";"),
    ("\\ast", "*"),
    ("\\star", "*"),
    ("\\infty", "inf"),
    ("&", ","),
    ("vec!", ""),
];

/// What a spreadsheet puts in a cell that it cannot work out. These would otherwise pass for comments.
const CELL_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the tests use every pattern")
}

/// Skips the prompt lines of an interactive session, and returns the output after them. With no output, returns the
/// whole text.
pub fn after_prompts(text: TextSlice) -> TextSlice {
    let is_typed =
        |line: &&str| [">>", "In [", "sage: ", "julia> ", "$ "].iter().any(|prompt| line.starts_with(prompt));
    let is_whole = |line: &&str| line.matches(['(', '[']).count() == line.matches([')', ']']).count();
    let typed: usize =
        text.text.split_inclusive('\n').take_while(|line| is_typed(line) && is_whole(line)).map(str::len).sum();
    Some(text.after(typed).trimmed()).filter(|printed| !printed.text.is_empty()).unwrap_or(text)
}

/// The text with a line feed for each of the line ends of Windows and of old Macs.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", " \n").replace('\r', "\n").into() } else { text.into() }
}

/// A list or a matrix without the mark that transposes it, if it has one.
pub fn untransposed(text: TextSlice) -> Option<TextSlice> {
    let marks = ["^T", "^{T}", "^t", "^\\top", "^{\\top}", "ᵀ", "'", ".'", ".T", ".transpose()"].into_iter();
    let bare = marks.filter_map(|mark| text.text.trim_end_matches(['$', ';']).strip_suffix(mark));
    let is_quoted = text.text.starts_with('\'');
    bare.filter(|bare| bare.ends_with([')', ']', '}']) && !is_quoted).map(|bare| text.slice(0..bare.len())).next()
}

/// What galois, Sage and MATLAB say of the field, beside the values that they print.
pub struct NamedField {
    pub size: Option<u32>,
    /// As an integer.
    pub modulus: Option<u32>,
}

pub fn named_field(text: &str) -> NamedField {
    let stated = |sign: &str, source: &str| {
        let found = text.contains(sign).then(|| pattern(source).captures(text))??;
        let number = |group: usize| found.get(group).map_or(Some(1), |digits| digits.as_str().parse().ok());
        u32::checked_pow(number(1)?, number(2)?)
    };
    let size = stated("order=", r"order=([0-9]+)(?:\^([0-9]+))?")
        .or_else(|| stated("GF(", r"GF\(([0-9]+)(?:\^([0-9]+))?\)"))
        .or_else(|| 1u32.checked_shl(stated("gf([", r"\], *([0-9]+)[),]")?));
    let modulus = stated(" decimal)", r"\(([0-9]+) decimal\)").or_else(|| stated("gf([", r"\], *[0-9]+, *([0-9]+)\)"));
    NamedField { size, modulus }
}

/// A copy of pasted text, in which everything except the data is overwritten with spaces.
pub struct PastedText {
    text: String,
    start: usize,
}

impl PastedText {
    /// The text without comments, LaTeX, names, calls and the brackets round lists.
    pub fn cleaned_up(text: TextSlice) -> Result<PastedText, ParseError> {
        let mut cleaned = PastedText { text: with_line_feeds(text.text).into_owned(), start: text.start };
        if text.text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()) {
            return Ok(cleaned);
        }
        let error =
            CELL_ERRORS.iter().find_map(|error| text.text.find(error).map(|at| text.slice(at..at + error.len())));
        if let Some(error) = error {
            return Err(error.error("a spreadsheet has no value here; write * for an erasure"));
        }
        for (mark, ours) in RESPELLINGS {
            cleaned.respell(mark, ours);
        }
        for (signs, wrapping) in WRAPPINGS {
            if signs.iter().any(|sign| cleaned.text.contains(sign)) {
                cleaned.drop_all(&pattern(wrapping));
            }
        }
        if !hex::has_dollar_marks(&cleaned.text) {
            cleaned.respell("$", "");
        }

        cleaned.drop_names()?;
        cleaned.unwrap_call()?;
        cleaned.drop_quotes();
        let end = cleaned.text.trim_end().trim_end_matches(['.', ';']).len();
        cleaned.blank(end..cleaned.text.len());
        cleaned.drop_list_brackets()?;
        Ok(cleaned)
    }

    pub fn slice(&self) -> TextSlice<'_> {
        TextSlice { text: &self.text, start: self.start }
    }

    /// What stands between semicolons and line ends.
    pub fn rows(&self) -> impl Iterator<Item = TextSlice<'_>> {
        let rows = self.slice().split(|c| matches!(c, ';' | '\n'));
        rows.map(|row| row.trimmed_of(|c| c == ',' || c.is_whitespace())).filter(|row| !row.text.is_empty())
    }

    pub(super) fn blank(&mut self, range: Range<usize>) {
        let spaces: String =
            self.text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(range, &spaces);
    }

    fn respell(&mut self, mark: &str, ours: &str) {
        if self.text.contains(mark) {
            self.text = self.text.replace(mark, &format!("{ours:<0$}", mark.len()));
        }
    }

    fn drop_quotes(&mut self) {
        let quotes = self.text.match_indices('\'').map(|(at, _)| at);
        for at in quotes.filter(|&at| !verilog::is_quote_of_literal(&self.text, at)).collect_vec() {
            self.blank(at..at + 1);
        }
    }

    fn drop_all(&mut self, wrapping: &Regex) {
        for found in wrapping.captures_iter(&self.text.clone()) {
            let whole = found.get_match().range();
            let kept = found.get(1).map_or(whole.end..whole.end, |kept| kept.range());
            self.blank(whole.start..kept.start);
            self.blank(kept.end..whole.end);
        }
    }

    /// Keeps the list in `GF([1, 2], order=8)`, `vector(GF(8), [1, 2])` or `np.array([1, 2], dtype=uint8)`.
    fn unwrap_call(&mut self) -> Result<(), ParseError> {
        let text = self.text.trim_start();
        let name = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c)).unwrap_or(0);
        let is_call = name > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) && text[name..].starts_with('(');
        if !is_call {
            return Ok(());
        }
        let Some(open) = self.text.find('[') else { return Ok(()) };
        let mut depth = 0;
        let close = self.text[open..].bytes().position(|byte| {
            depth += i32::from(byte == b'[') - i32::from(byte == b']');
            depth == 0
        });
        let Some(end) = close.map(|close| open + close + 1) else { return Ok(()) };
        let is_reordered = ["flip", "revers", "roll", "shift"].iter().any(|verb| self.text[..open].contains(verb));
        if is_reordered || self.text[end..].contains(['[', '+', '%']) {
            return Err(self.slice().trimmed().error("this is a calculation on a list: give the list that it prints"));
        }
        self.blank(end..self.text.len());
        self.blank(0..open);
        Ok(())
    }

    /// Drops `r =`, `uint8_t word[14] =`, MATLAB's lines up to `Array elements =`, or an equation's `= 0`.
    fn drop_names(&mut self) -> Result<(), ParseError> {
        if let Some((left, right)) = self.text.rsplit_once('=')
            && right.trim() == "0"
            && left
                .rsplit('=')
                .next()
                .is_some_and(|side| side.contains(['+', '-', '−']) && !side.contains([',', ';', '\n']))
        {
            self.blank(left.len()..self.text.len());
        }
        let before_call = self.text.find("([").or_else(|| self.text.find(", [")).unwrap_or(self.text.len());
        let Some(at) = self.text[..before_call].rfind('=') else { return Ok(()) };
        if self.text[..at].contains('=') {
            if self.drop_numbered_names()? {
                return Ok(());
            }
            if pattern(r"=\s*(?:[\[{(]|[01]{4}|[^=]*\^)[^=]*[,;\n] *[A-Za-z]\w*(?:\(\w\))? *$")
                .is_match(&self.text[..at])
            {
                return Err(self.slice().slice(at..at + 1).error("a second value is named here: give only one"));
            }
        }
        self.blank(0..at + 1);
        Ok(())
    }

    /// Drops the names in `S1 = a^3, S2 = a^4`, if every `=` follows such a one.
    fn drop_numbered_names(&mut self) -> Result<bool, ParseError> {
        let name = pattern(r"[A-Za-z]+_?[\[{]?([0-9]+|[₀-₉]+)[\]}]? *=");
        let found = name.captures_iter(&self.text).map(|found| {
            let digits: String = found[1].chars().map(|c| subscript_digit(c).unwrap_or(c)).collect();
            (integer::<i64>((*digits).into()).unwrap_or(0), found.get_match().range())
        });
        let names = found.collect_vec();
        if names.len() != self.text.matches('=').count() {
            return Ok(false);
        }
        if let Some((_, (_, place))) = names.iter().tuple_windows().find(|(last, next)| next.0 - last.0 != 1) {
            return Err(self.slice().slice(place.clone()).error("expected every value, in the order of their numbers"));
        }
        for (_, place) in names {
            self.blank(place);
        }
        Ok(true)
    }

    /// Blanks the brackets round a list, and keeps those that are part of an expression.
    fn drop_list_brackets(&mut self) -> Result<(), ParseError> {
        let mut bytes = self.text.clone().into_bytes();
        let mut open = Vec::new();
        for (at, bracket) in self.text.match_indices(['(', '[', '{', ')', ']', '}']) {
            if "([{".contains(bracket) {
                open.push(at);
                if open.len() > MAX_NESTING {
                    return Err(too_deep(self.slice().slice(at..at + 1)));
                }
            } else if let Some(start) = open.pop().filter(|&start| self.is_list(start, at)) {
                bytes[start] = b' ';
                bytes[at] = if self.ends_row(start, at) { b';' } else { b' ' };
            }
        }
        self.text = String::from_utf8(bytes).expect("only ASCII bytes were exchanged");
        Ok(())
    }

    /// Lists side by side are the rows of a matrix. Round brackets may hold a single entry instead.
    fn ends_row(&self, open: usize, close: usize) -> bool {
        let next = self.text[close + 1..].trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        let inside = &self.text[open..close];
        next.starts_with(['(', '[', '{']) && (!inside.starts_with('(') || inside.contains(',') || !inside.contains('+'))
    }

    fn is_list(&self, open: usize, close: usize) -> bool {
        let (before, after) = (&self.text[..open], &self.text[close + 1..]);
        let binds = |c: char| c.is_alphanumeric() || "^*/·".contains(c);
        let holds = |marks: &str| self.text[open..close].chars().take(256).any(|c| marks.contains(c));
        let is_factor = after.trim_start_matches(' ').starts_with(|c| binds(c) || "(⋅×%\\".contains(c))
            || before.trim_end_matches(' ').ends_with(|c| binds(c) || ")⋅×%".contains(c));
        let is_in_expression = before.ends_with(binds)
            || after.starts_with(binds)
            || before.trim_end().ends_with(['-', '−'])
            || is_factor && holds("+-−") && !holds(",");
        self.text[close..].starts_with(']') || !is_in_expression
    }
}
