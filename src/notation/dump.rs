//! The bytes in a dump by `xxd`, `hexdump`, `od` or a debugger. The offsets are what mark a text as a dump: each must
//! be the last plus the bytes between.

use itertools::Itertools;

const MOST_BYTES: usize = 1 << 23;

pub struct Dump {
    pub bytes: Vec<u8>,
    /// Whether it showed words of several bytes with the first byte last.
    pub is_swapped: bool,
}

enum Line<'a> {
    Data {
        offset: &'a str,
        dump: Dump,
    },
    /// `*`: the line above again, up to the next offset.
    Repeat,
}

/// `length` is the number of bytes expected, which settles whether the offsets are hex or octal where nothing else does.
pub fn read(text: &str, length: Option<usize>) -> Option<Dump> {
    let lines: Vec<Line> =
        text.lines().map(str::trim).filter(|line| !line.is_empty()).map(line).collect::<Option<_>>()?;
    let Line::Data { offset, dump: first } = lines.first()? else { return None };
    let has_colon = text.lines().next()?.contains(':');
    let is_labelled = offset.starts_with("000") && (offset.len() >= 6 || lines.len() > 1 || has_colon)
        || text.starts_with("0x") && has_colon;
    // Only od prints seven digits before single bytes, and it counts in octal.
    let radices = if offset.len() == 7 && !first.is_swapped { [8, 16, 10] } else { [16, 8, 10] };
    let readings = radices.into_iter().filter(|_| is_labelled && !first.bytes.is_empty());
    let bytes =
        readings.filter_map(|radix| joined(&lines, radix)).find_or_first(|bytes| Some(bytes.len()) == length)?;
    Some(Dump { bytes, is_swapped: first.is_swapped })
}

fn joined(lines: &[Line], radix: u32) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut start = None;
    let mut above = &[][..];
    let mut is_repeating = false;
    for line in lines {
        let Line::Data { offset, dump } = line else {
            is_repeating = !above.is_empty();
            continue;
        };
        let address = usize::from_str_radix(offset, radix).ok()?;
        let offset = address.checked_sub(*start.get_or_insert(address)).filter(|&offset| offset < MOST_BYTES)?;
        while is_repeating && bytes.len() < offset {
            bytes.extend(above);
        }
        // A last word that the data does not fill is padded with a zero.
        if dump.bytes.is_empty() && bytes.len() == offset + 1 && bytes.ends_with(&[0]) {
            bytes.pop();
        }
        (bytes.len() == offset).then(|| bytes.extend(&dump.bytes))?;
        above = &dump.bytes;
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
    is_offset.then(|| Line::Data { offset, dump: data(rest, has_colon) })
}

/// The hex on one line, without the column of text. That column has a character for each byte, which tells it from
/// more hex even when it looks like some, and shows which way round the words are.
fn data(text: &str, has_colon: bool) -> Dump {
    let mut groups: Vec<Vec<u8>> = Vec::new();
    let in_order = |groups: &[Vec<u8>], is_swapped: bool| {
        let turned = |group: &Vec<u8>| if is_swapped { group.iter().rev().copied().collect() } else { group.clone() };
        Dump { bytes: groups.iter().flat_map(turned).collect(), is_swapped }
    };
    let mut rest = text.trim_start();
    while let Some((group, after)) = hex_group(rest) {
        groups.push(group);
        rest = after.trim_start();
        let readings = [false, true].into_iter().filter(|_| after.starts_with("  ") && groups.len() <= 64);
        if let Some(dump) =
            readings.map(|is_swapped| in_order(&groups, is_swapped)).find(|dump| shown(dump).trim() == rest)
        {
            return dump;
        }
    }
    // xxd has a colon and keeps the order. hexdump, od and gdb print the machine's own words.
    let is_wide = groups.first().is_some_and(|group| group.len() > 1);
    in_order(&groups, is_wide && (!has_colon || text.trim_start().starts_with("0x")))
}

fn hex_group(text: &str) -> Option<(Vec<u8>, &str)> {
    let (group, after) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    let group = group.strip_prefix("0x").unwrap_or(group);
    let pairs = (0..group.len()).step_by(2).map(|i| u8::from_str_radix(group.get(i..i + 2)?, 16).ok());
    Some((pairs.collect::<Option<Vec<u8>>>().filter(|bytes| !bytes.is_empty())?, after))
}

fn shown(dump: &Dump) -> String {
    dump.bytes.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { byte.into() } else { '.' }).collect()
}
