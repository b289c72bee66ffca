//! Finds the data in what programs print and pages hold. Whatever is not data becomes spaces, byte for
//! byte, so that a mistake is still pointed at in the text as it was given.

use std::ops::Range;

use super::{Mistake, Piece};

struct Page(String);

impl Page {
    fn blank(&mut self, range: Range<usize>) {
        let spaces: String = self.0[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.0.replace_range(range, &spaces);
    }

    /// Blanks from each `open` to the end of the `close` that follows, or of the text.
    fn blank_between(&mut self, open: &str, close: &str) {
        let mut from = 0;
        while let Some(start) = self.0[from..].find(open).map(|at| from + at) {
            let inside = start + open.len();
            from = self.0[inside..].find(close).map_or(self.0.len(), |at| inside + at + close.len());
            self.blank(start..from);
        }
    }

    fn replace(&mut self, patterns: &[&str], with: &str) {
        for pattern in patterns.iter().filter(|pattern| self.0.contains(**pattern)).collect::<Vec<_>>() {
            self.0 = self.0.replace(pattern, &format!("{with:<0$}", pattern.len()));
        }
    }

    fn drop_latex(&mut self) {
        self.replace(&["\\\\"], ";");
        if let Some(start) = self.0.find("\\begin{array}{") {
            self.blank(start..start + "\\begin{array}".len());
            self.0.replace_range(start..=start, "\u{1}");
            self.blank_between("\u{1}", "}");
        }
        self.blank_between("\\begin{", "}");
        self.blank_between("\\end{", "}");
        self.replace(
            &["\\left", "\\right", "\\bigl", "\\bigr", "\\qquad", "\\quad", "\\mathbf", "\\mathtt", "\\texttt"],
            "",
        );
        self.replace(&["\\,", "\\;", "\\:", "\\!", "\\ ", "\\[", "\\]", "\\(", "\\)", "\\{", "\\}", "$", "~"], "");
        self.replace(&["\\ast", "\\star"], "*");
        self.replace(&["\\infty"], "inf");
        self.replace(&["&"], ",");
    }

    /// Keeps the list in `GF([1, 2], order=8)`, `vector(GF(8), [1, 2])` or `np.array([1, 2], dtype=uint8)`.
    fn unwrap_call(&mut self) {
        let text = self.0.trim_start();
        let name = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c)).unwrap_or(0);
        let is_call = name > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) && text[name..].starts_with('(');
        if let (true, Some(open)) = (is_call, self.0.find('[')) {
            let mut depth = 0;
            let closes = |&(_, c): &(usize, char)| {
                depth += i32::from(c == '[') - i32::from(c == ']');
                depth == 0
            };
            if let Some((close, _)) = self.0[open..].char_indices().find(closes) {
                self.blank(open + close + 1..self.0.len());
                self.blank(0..open);
            }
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
        let binds = |c: char| c.is_alphanumeric() || "^*/·".contains(c);
        let mut bytes = self.0.clone().into_bytes();
        let mut open = Vec::new();
        for (at, c) in self.0.char_indices().filter(|(_, c)| "([{)]}".contains(*c)) {
            if "([{".contains(c) {
                open.push(at);
            } else if let Some(start) = open.pop() {
                let before = &self.0[..start];
                let after = &self.0[at + 1..];
                let is_factor = after.trim_start().starts_with(['x', 'X', 'z', 'D'])
                    || c == ')' && after.trim_start().starts_with('(');
                let is_sum = || {
                    self.0[start..at].bytes().take(256).any(|byte| b"+-".contains(&byte))
                        && !self.0[start..at].bytes().take(256).any(|byte| byte == b',')
                };
                let in_product = (is_factor || before.trim_end().ends_with(')')) && is_sum();
                let after_sign = before.trim_end().ends_with(['-', '−']);
                if c == ']' || !(before.ends_with(binds) || after.starts_with(binds) || in_product || after_sign) {
                    // Brackets inside brackets hold the rows of a matrix.
                    bytes[start] = b' ';
                    bytes[at] = if open.is_empty() { b' ' } else { b';' };
                }
            }
        }
        self.0 = String::from_utf8(bytes).expect("only ASCII bytes were exchanged");
    }
}

/// The text without comments, LaTeX, names, calls and the brackets round lists.
pub fn unwrapped(text: &str) -> String {
    let mut page = Page(text.to_owned());
    if text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()) {
        return page.0;
    }
    page.replace(&["\u{FEFF}", "\u{200B}", "\"", "...\n", "...\r\n"], "");
    for (open, close) in [("/*", "*/"), ("//", "\n"), ("#", "\n"), ("Columns ", "\n"), ("Column ", "\n")] {
        page.blank_between(open, close);
    }
    page.drop_latex();
    page.drop_assignment();
    page.unwrap_call();
    page.replace(&["'"], "");
    let end = page.0.trim_end().trim_end_matches(['.', ';']).len();
    page.blank(end..page.0.len());
    page.drop_list_brackets();
    page.0
}

/// The bytes of a Python literal such as `b'hi\xff'` or `bytearray(b"…")`, if the text is one.
pub fn byte_string(text: Piece) -> Option<Result<Vec<u8>, Mistake>> {
    let quote = text.text.find(['\'', '"'])?;
    let prefix = text.text[..quote].strip_suffix('b').filter(|before| !before.ends_with(char::is_alphanumeric));
    let is_escaped = text.text[quote + 1..].starts_with("\\x");
    let close = text
        .text
        .rfind(&text.text[quote..=quote])
        .filter(|&close| close > quote && (prefix.is_some() || is_escaped))?;
    Some(unescaped(text.slice(quote + 1..close)))
}

fn unescaped(body: Piece) -> Result<Vec<u8>, Mistake> {
    let (mut bytes, mut rest) = (Vec::new(), body);
    while let Some(at) = rest.text.find('\\') {
        bytes.extend(rest.text[..at].bytes());
        rest = rest.after(at);
        let (byte, length) = match rest.text.as_bytes().get(1) {
            Some(b'x') => (rest.text.get(2..4).and_then(|digits| u8::from_str_radix(digits, 16).ok()), 4),
            Some(escape) => (b"nrt0\\'\"".iter().position(|c| c == escape).map(|i| b"\n\r\t\0\\'\""[i]), 2),
            None => (None, 1),
        };
        bytes.push(byte.ok_or_else(|| rest.slice(0..1).mistake("expected an escape such as \\x1d or \\n"))?);
        rest = rest.after(length);
    }
    bytes.extend(rest.text.bytes());
    Ok(bytes)
}

/// The bytes of a dump by `xxd`, `hexdump -C` or `od -t x1`, if the text is one. The offsets are what mark it
/// as a dump: each must be the last plus the bytes between, and `*` repeats a line up to the next.
pub fn hex_dump(text: Piece) -> Option<Vec<u8>> {
    const MOST_BYTES: usize = 1 << 24;
    let mut lines = Vec::new();
    for line in text.text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (label, rest) = line.split_once([':', ' ']).unwrap_or((line, ""));
        let label = label.trim_start_matches("0x");
        let is_offset = label.len() >= 4
            && (line.contains(':')
                || rest.is_empty()
                || rest.trim_start().find(' ').is_none_or(|end| end < label.len()));
        lines.push((label, if label == "*" { Vec::new() } else { is_offset.then(|| dump_line(rest))? }));
    }
    let looks_labelled = |(label, bytes): &(&str, Vec<u8>)| {
        label.starts_with("000")
            && !bytes.is_empty()
            && (label.len() >= 6 || lines.len() > 1 || text.text.contains(':'))
    };
    lines.first().filter(|first| looks_labelled(first))?;
    [16, 8, 10].into_iter().find_map(|radix| {
        let first = usize::from_str_radix(lines[0].0, radix).ok()?;
        let mut bytes = Vec::new();
        let mut last = &[][..];
        let mut repeating = false;
        for (label, line) in &lines {
            if *label == "*" {
                repeating = !last.is_empty();
                continue;
            }
            let offset =
                usize::from_str_radix(label, radix).ok()?.checked_sub(first).filter(|&offset| offset < MOST_BYTES)?;
            while repeating && bytes.len() < offset {
                bytes.extend(last);
            }
            (bytes.len() == offset).then(|| bytes.extend(line))?;
            (last, repeating) = (line, false);
        }
        Some(bytes)
    })
}

/// The hex on one line of a dump, without the column of text. That column has a character for each byte,
/// which tells it from more hex even when it looks like some.
fn dump_line(rest: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = rest.trim_start();
    loop {
        let (group, after) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
        let pairs = (0..group.len()).step_by(2).map(|i| u8::from_str_radix(group.get(i..i + 2)?, 16).ok());
        let Some(group) = pairs.collect::<Option<Vec<u8>>>().filter(|group| !group.is_empty()) else { return bytes };
        bytes.extend(group);
        rest = after.trim_start();
        if after.starts_with("  ") && bytes.len() <= 64 {
            let shown: String = bytes
                .iter()
                .map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { byte as char } else { '.' })
                .collect();
            if shown.trim() == rest {
                return bytes;
            }
        }
    }
}
