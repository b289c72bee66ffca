//! Extracts the JSON objects from a log, skipping other text such as a title, a simulator's prefix or list brackets.

use std::io::{self, BufRead};

/// An object that is still open after this many bytes is abandoned.
const LONGEST: usize = 64 << 20;

/// Yields each object's text with its line number. Further objects on the same line get the following numbers.
pub fn objects(log: impl BufRead) -> impl Iterator<Item = (usize, io::Result<String>)> {
    let (mut bytes, mut line, mut last) = (log.bytes(), 1, 0);
    std::iter::from_fn(move || {
        let (mut text, mut depth, mut is_quoted, mut is_escaped) = (Vec::new(), 0usize, false, false);
        for byte in bytes.by_ref() {
            let byte = match byte {
                Ok(byte) => byte,
                Err(error) => return Some((line, Err(error))),
            };
            line += usize::from(byte == b'\n');
            match byte {
                b'{' if depth == 0 => (depth, last) = (1, line.max(last + 1)),
                _ if depth == 0 => continue,
                b'"' if !is_escaped => is_quoted = !is_quoted,
                b'{' if !is_quoted => depth += 1,
                b'}' if !is_quoted => depth -= 1,
                _ => {}
            }
            is_escaped = byte == b'\\' && !is_escaped;
            text.push(byte);
            if depth == 0 || text.len() > LONGEST {
                break;
            }
        }
        (!text.is_empty()).then(|| (last, String::from_utf8(text).map_err(io::Error::other)))
    })
}
