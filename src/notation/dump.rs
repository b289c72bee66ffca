//! The bytes in a dump by `xxd`, `hexdump`, `od` or a debugger. The offsets are what mark a text as a dump: each must
//! be the last plus the bytes between.

use itertools::Itertools;

const MOST_BYTES: usize = 1 << 23;

pub struct Dump {
    pub bytes: Vec<u8>,
    /// How its words of several bytes were read, if the reader should know.
    pub remark: Option<&'static str>,
}

enum Line<'a> {
    Data(Data<'a>),
    /// `*`: the line above again, up to the next offset.
    Repeat,
}

struct Data<'a> {
    offset: &'a str,
    groups: Vec<Vec<u8>>,
    /// Whether each group has its first byte last, if the line shows that.
    is_swapped: Option<bool>,
}

/// `length` is the number of bytes expected, which settles whether the offsets are hex or octal where nothing else does.
pub fn read(text: &str, length: Option<usize>) -> Option<Dump> {
    let lines: Vec<Line> =
        text.lines().map(str::trim).filter(|line| !line.is_empty()).map(line).collect::<Option<_>>()?;
    let Line::Data(Data { offset, groups, .. }) = lines.first()? else { return None };
    let width = groups.first()?.len();
    let has_colon = text.lines().next()?.contains(':');
    let is_debugger = text.starts_with("0x") && has_colon;
    let is_labelled = offset.starts_with("000") && (offset.len() >= 6 || lines.len() > 1 || has_colon) || is_debugger;
    let shown = lines.iter().find_map(|line| if let Line::Data(data) = line { data.is_swapped } else { None });
    // xxd has a colon and keeps the order. hexdump, od and gdb print the machine's own words.
    let is_swapped = shown.unwrap_or(width > 1 && (!has_colon || is_debugger));
    let remark = match (is_swapped, shown) {
        (true, _) => Some("was read as little-endian words, so that the bytes of each are taken from the right"),
        (false, None) if width >= 4 => Some("was read from left to right, which is wrong for a dump by xxd -e"),
        _ => None,
    };
    // Only od prints seven digits before single bytes, and it counts in octal.
    let radices = if offset.len() == 7 && !is_swapped { [8, 16, 10] } else { [16, 8, 10] };
    let readings = radices.into_iter().filter(|_| is_labelled).filter_map(|radix| joined(&lines, radix, is_swapped));
    Some(Dump { bytes: readings.find_or_first(|bytes| Some(bytes.len()) == length)?, remark })
}

/// Whether a text starts with the offset of a dump, whatever follows it.
pub fn has_offset(text: &str) -> bool {
    matches!(text.split_once(' '), Some(("0000000" | "00000000:", _)))
}

fn in_order(groups: &[Vec<u8>], is_swapped: bool) -> Vec<u8> {
    let turned = |group: &Vec<u8>| if is_swapped { group.iter().rev().copied().collect() } else { group.clone() };
    groups.iter().flat_map(turned).collect()
}

fn joined(lines: &[Line], radix: u32, is_swapped: bool) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut start = None;
    let mut above = Vec::new();
    let mut is_repeating = false;
    for line in lines {
        let Line::Data(Data { offset, groups, .. }) = line else {
            is_repeating = !above.is_empty();
            continue;
        };
        let address = usize::from_str_radix(offset, radix).ok()?;
        let offset = address.checked_sub(*start.get_or_insert(address)).filter(|&offset| offset < MOST_BYTES)?;
        while is_repeating && bytes.len() < offset {
            bytes.extend(&above);
        }
        // A last word that the data does not fill is padded with a zero.
        if groups.is_empty() && bytes.len() == offset + 1 && bytes.ends_with(&[0]) {
            bytes.pop();
        }
        above = in_order(groups, is_swapped);
        (bytes.len() == offset).then(|| bytes.extend(&above))?;
        is_repeating = false;
    }
    Some(bytes)
}

fn line(text: &str) -> Option<Line<'_>> {
    if text == "*" {
        return Some(Line::Repeat);
    }
    let (offset, rest) = text.split_once(|c: char| c == ':' || c.is_whitespace()).unwrap_or((text, ""));
    // A debugger puts a symbol's name between the address and its colon.
    let named = rest.strip_prefix('<').and_then(|rest| rest.split_once(">:"));
    let has_colon = named.is_some() || text[offset.len()..].starts_with(':');
    let rest = named.map_or(rest, |(_, rest)| rest);
    let offset = offset.trim_start_matches("0x");
    let is_offset = offset.len() >= 4
        && (has_colon || rest.split_whitespace().next().is_none_or(|group| group.len() < offset.len()));
    is_offset.then(|| Line::Data(data(offset, rest)))
}

/// The hex on one line, without the column of text. That column has a character for each byte, which tells it from
/// more hex even when it looks like some, and can show which way round the words are.
fn data<'a>(offset: &'a str, text: &str) -> Data<'a> {
    let mut groups: Vec<Vec<u8>> = Vec::new();
    let mut rest = text.trim_start();
    while let Some((group, after)) = hex_group(rest) {
        groups.push(group);
        rest = after.trim_start();
        if after.starts_with("  ") && groups.len() <= 64 {
            let [as_shown, swapped] =
                [false, true].map(|is_swapped| shown(&in_order(&groups, is_swapped)).trim() == rest);
            if as_shown || swapped {
                return Data { offset, groups, is_swapped: (as_shown != swapped).then_some(swapped) };
            }
        }
    }
    Data { offset, groups, is_swapped: None }
}

fn hex_group(text: &str) -> Option<(Vec<u8>, &str)> {
    let (group, after) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    let group = group.strip_prefix("0x").unwrap_or(group);
    let pairs = (0..group.len()).step_by(2).map(|i| u8::from_str_radix(group.get(i..i + 2)?, 16).ok());
    Some((pairs.collect::<Option<Vec<u8>>>().filter(|bytes| !bytes.is_empty())?, after))
}

fn shown(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { byte.into() } else { '.' }).collect()
}
