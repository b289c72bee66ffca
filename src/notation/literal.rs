//! Bytes as a program's source has them.

use super::{Mistake, Piece};

/// The inside of a string literal, and what stands before its opening quote.
fn quoted(text: Piece<'_>) -> Option<(&str, Piece<'_>)> {
    let open = text.text.find(['\'', '"'])?;
    let close = text.text.rfind(&text.text[open..=open]).filter(|&close| close > open)?;
    Some((&text.text[..open], text.slice(open + 1..close)))
}

/// The digits in `bytes.fromhex('4869')` or `unhexlify(b'4869')`.
pub fn hex_string(text: Piece) -> Option<Piece> {
    quoted(text).filter(|(before, _)| before.contains("hex") && before.contains('(')).map(|(_, digits)| digits)
}

/// The bytes of `b'hi\xff'`, `bytearray(b"…")`, `"\x68\x69"` or a bare `\x68\x69`, if the text is one of those.
pub fn byte_string(text: Piece) -> Option<Result<Vec<u8>, Mistake>> {
    if text.text.starts_with("\\x") {
        return Some(unescaped(text));
    }
    let (before, body) = quoted(text)?;
    let is_bytes = before.strip_suffix('b').is_some_and(|before| !before.ends_with(char::is_alphanumeric));
    (is_bytes || body.text.starts_with("\\x")).then(|| unescaped(body))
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

/// A whole number as programs print one: `-3`, `3u`, `3.`, `3.0e+00` or `True`.
pub fn whole_number(item: &str) -> Option<i64> {
    if let Some(truth) = ["false", "true"].iter().position(|word| item.eq_ignore_ascii_case(word)) {
        return Some(truth as i64);
    }
    let real = || item.parse::<f64>().ok().filter(|real| item.contains('.') && real.fract() == 0.0);
    item.trim_end_matches(['u', 'U', 'L']).parse().ok().or_else(|| real().map(|real| real as i64))
}
