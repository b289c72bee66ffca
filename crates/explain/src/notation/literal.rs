//! Bytes as a program's source has them.

use super::{ParseError, TextSlice};

/// The inside of a string literal, and what stands before its opening quote.
fn quoted(text: TextSlice<'_>) -> Option<(&str, TextSlice<'_>)> {
    let open = text.text.find(['\'', '"'])?;
    let close = text.text.rfind(&text.text[open..=open]).filter(|&close| close > open)?;
    Some((&text.text[..open], text.slice(open + 1..close)))
}

/// The string argument of a function whose name contains `name`, as in `bytes.fromhex('4869')` or `unhexlify(b'4869')`.
pub fn argument_of<'a>(name: &str, text: TextSlice<'a>) -> Option<TextSlice<'a>> {
    quoted(text).filter(|(before, _)| before.contains(name) && before.contains('(')).map(|(_, digits)| digits)
}

/// The bytes of `b'hi\xff'`, `bytearray(b"…")`, `"\x68" "\151"` or a bare `\x68\x69`, if the text is one of those.
pub fn byte_string(text: TextSlice) -> Option<Result<Vec<u8>, ParseError>> {
    if text.text.starts_with("\\x") {
        return Some(unescaped(text, None));
    }
    let (before, body) = quoted(text)?;
    let is_bytes = before.strip_suffix('b').is_some_and(|before| !before.ends_with(char::is_alphanumeric));
    let is_escaped = matches!(body.text.as_bytes(), [b'\\', b'x' | b'0'..=b'3', ..]);
    (is_bytes || is_escaped).then(|| unescaped(body, text.text[before.len()..].chars().next()))
}

/// A `quote` that is not escaped ends one string, and the next one starts the string that continues it.
fn unescaped(body: TextSlice, quote: Option<char>) -> Result<Vec<u8>, ParseError> {
    let (mut bytes, mut rest) = (Vec::new(), body);
    while let Some(at) = rest.text.find(|c| c == '\\' || Some(c) == quote) {
        bytes.extend(rest.text[..at].bytes());
        rest = rest.after(at);
        let length = match quote.filter(|&quote| rest.text.starts_with(quote)) {
            Some(quote) => {
                2 + rest.text[1..].find(quote).ok_or_else(|| rest.slice(0..1).error("the string ends here"))?
            }
            None => {
                let escape = escape(rest.text);
                let (byte, length) =
                    escape.ok_or_else(|| rest.slice(0..1).error("expected an escape such as \\x1d or \\n"))?;
                bytes.push(byte);
                length
            }
        };
        rest = rest.after(length);
    }
    bytes.extend(rest.text.bytes());
    Ok(bytes)
}

/// The byte that the escape at the start of a text stands for, and the length of the escape.
fn escape(text: &str) -> Option<(u8, usize)> {
    let octal_digits = text.bytes().skip(1).take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
    match text.as_bytes().get(1)? {
        b'x' => Some((u8::from_str_radix(text.get(2..4)?, 16).ok()?, 4)),
        _ if octal_digits > 0 => Some((u8::from_str_radix(&text[1..=octal_digits], 8).ok()?, 1 + octal_digits)),
        letter => Some((b"\n\r\t\x07\x08\x0b\x0c\\'\""[b"nrtabvf\\'\"".iter().position(|c| c == letter)?], 2)),
    }
}

/// A whole number as programs print one: `-3`, `3u`, `3.`, `3.0e+00` or `True`.
pub fn whole_number(item: &str) -> Option<i64> {
    if let Some(truth) = ["false", "true"].iter().position(|word| item.eq_ignore_ascii_case(word)) {
        return Some(truth as i64);
    }
    let real = || item.parse::<f64>().ok().filter(|real| item.contains('.') && real.fract() == 0.0);
    item.trim_end_matches(['u', 'U', 'L']).parse().ok().or_else(|| real().map(|real| real as i64))
}
