//! Parses the output of `xxd`, `hexdump`, `od` or a debugger. A dump is recognised by its offsets: each must equal the
//! previous offset plus the number of bytes between them. If several formats are consistent, all are returned.

use itertools::{Itertools, iproduct};

const MAX_BYTES: usize = 1 << 23;

/// One reading of a dump.
pub struct Dump {
    pub bytes: Vec<u8>,
    pub meaning: String,
}

/// How the groups of digits are written.
#[derive(Clone, Copy, PartialEq)]
enum GroupFormat {
    Hex,
    /// Numbers in another base, each of which stands for `width` bytes.
    Other {
        radix: u32,
        width: usize,
    },
}

impl GroupFormat {
    /// The formats that fit the layout of a dump's first line. Hex digits come in pairs, and are more closely spaced
    /// than decimal.
    fn allowed(line: &str) -> Vec<GroupFormat> {
        let other = |(radix, width)| GroupFormat::Other { radix, width };
        let cells =
            line.split("  >").next().unwrap_or(line).split("  ").flat_map(|cell| cell.split_whitespace().skip(1));
        let closely_spaced = cells.map(str::len).next();
        if line.contains(':') && !line.contains('\t') {
            vec![other((2, 1)), GroupFormat::Hex]
        } else if line.contains("\t0x") || matches!(closely_spaced, Some(2 | 4 | 8 | 16)) || line.contains('|') {
            vec![GroupFormat::Hex]
        } else {
            iproduct!([8, 10], [1, 2]).map(other).collect()
        }
    }

    /// A group's bytes, the highest first.
    fn bytes(self, group: &str) -> Option<Vec<u8>> {
        let GroupFormat::Other { radix, width } = self else {
            let group = group.strip_prefix("0x").unwrap_or(group);
            let pairs = (0..group.len()).step_by(2).map(|i| u8::from_str_radix(group.get(i..i + 2)?, 16).ok());
            return pairs.collect::<Option<Vec<u8>>>().filter(|bytes| !bytes.is_empty());
        };
        let has_length = match radix {
            10 => group.len() == 5 || group == "0" || !group.starts_with('0'),
            _ => group.len() == width * 8usize.div_ceil(radix.ilog2() as usize),
        };
        let (number, size) = (i32::from_str_radix(group, radix).ok()?, 1 << (8 * width));
        (has_length && (-size / 2..size).contains(&number)).then(|| number.to_be_bytes()[4 - width..].to_vec())
    }

    fn name(self) -> &'static str {
        match self {
            GroupFormat::Hex => "hex",
            GroupFormat::Other { radix: 2, .. } => "bits",
            GroupFormat::Other { radix: 8, .. } => "octal",
            GroupFormat::Other { .. } => "decimal",
        }
    }
}

enum DumpLine<'a> {
    Data(DataLine<'a>),
    /// `*`: the line above again, up to the next offset.
    Repeat,
}

struct DataLine<'a> {
    offset: &'a str,
    groups: Vec<Vec<u8>>,
    /// Whether each group has its first byte last, if the line's column of text shows that.
    is_swapped: Option<bool>,
}

/// The different strings of bytes that a text could be a dump of.
pub fn readings(text: &str) -> Vec<Dump> {
    if !text.starts_with("000") && !text.starts_with("0x") {
        return Vec::new();
    }
    let formats = GroupFormat::allowed(text.lines().next().unwrap_or_default()).into_iter();
    let mut all = formats.filter_map(|format| Some((format, in_format(text, format)?))).collect_vec();
    // Eight binary digits could be four bytes in hex, but a dump with only those digits comes from `xxd -b`.
    if all.first().is_some_and(|(format, dumps)| format.name() == "bits" && !dumps.is_empty()) {
        all.truncate(1);
    }
    all.into_iter().flat_map(|(_, dumps)| dumps).unique_by(|dump| dump.bytes.clone()).collect()
}

/// The two readings of what `od -An` prints in words of two bytes: a space, and groups of four or six digits.
pub fn without_offsets(text: &str) -> Option<[Dump; 2]> {
    let format = match text.strip_prefix(' ')?.split_whitespace().map(str::len).all_equal_value() {
        Ok(4) => GroupFormat::Hex,
        Ok(6) => GroupFormat::Other { radix: 8, width: 2 },
        _ => return None,
    };
    let groups =
        |format: GroupFormat| text.split_whitespace().map(|group| format.bytes(group)).collect::<Option<Vec<_>>>();
    let by_od = Dump { bytes: in_order(&groups(format)?, true), meaning: described(format, true) };
    let as_written = Dump { bytes: groups(GroupFormat::Hex)?.concat(), meaning: described(GroupFormat::Hex, false) };
    Some(if format == GroupFormat::Hex { [as_written, by_od] } else { [by_od, as_written] })
}

/// Whether a text starts with the offset of a dump, whatever follows it.
pub fn has_offset(text: &str) -> bool {
    matches!(text.split_once(' '), Some(("0000000" | "00000000:", _)))
}

fn described(format: GroupFormat, is_swapped: bool) -> String {
    match is_swapped {
        true => format!("little-endian words in {}, as hexdump, od and xxd -e print them", format.name()),
        false => format!("bytes in {}, from left to right", format.name()),
    }
}

fn in_format(text: &str, format: GroupFormat) -> Option<Vec<Dump>> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let lines: Vec<DumpLine> = lines.map(|text| line(text, format)).collect::<Option<_>>()?;
    let DumpLine::Data(DataLine { offset, groups, .. }) = lines.first()? else { return None };
    let (width, has_colon) = (groups.first()?.len(), text.lines().next()?.contains(':'));
    let is_debugger = text.starts_with("0x") && has_colon;
    if !(is_debugger || offset.starts_with("000") && (offset.len() >= 6 || lines.len() > 1 || has_colon)) {
        return None;
    }
    // Words in decimal come only from od, whose offsets have no 0x.
    if is_debugger && matches!(format, GroupFormat::Other { radix: 10, width: 2.. }) {
        return None;
    }
    let shown = lines.iter().find_map(|line| if let DumpLine::Data(data) = line { data.is_swapped } else { None });
    let is_xxd = has_colon && !is_debugger;
    let orders = match shown {
        Some(is_swapped) => vec![is_swapped],
        None if width == 1 || is_xxd && width == 2 => vec![false],
        None if format != GroupFormat::Hex => vec![true],
        None => vec![!is_xxd, is_xxd],
    };
    // Only od counts in anything but hex, and it has no colon.
    let radices = if has_colon { &[16][..] } else { &[8, 16, 10] };
    let dump = |(is_swapped, &radix): (bool, &u32)| {
        let bytes = joined(&lines, radix, is_swapped)?;
        Some(Dump { meaning: format!("{} ({} in all)", described(format, is_swapped), bytes.len()), bytes })
    };
    Some(iproduct!(orders, radices).filter_map(dump).collect())
}

fn in_order(groups: &[Vec<u8>], is_swapped: bool) -> Vec<u8> {
    let turned = |group: &Vec<u8>| if is_swapped { group.iter().rev().copied().collect() } else { group.clone() };
    groups.iter().flat_map(turned).collect()
}

fn joined(lines: &[DumpLine], radix: u32, is_swapped: bool) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut start = None;
    let mut above = Vec::new();
    let mut is_repeating = false;
    for line in lines {
        let DumpLine::Data(DataLine { offset, groups, .. }) = line else {
            is_repeating = !above.is_empty();
            continue;
        };
        let address = usize::from_str_radix(offset, radix).ok()?;
        let offset = address.checked_sub(*start.get_or_insert(address)).filter(|&offset| offset < MAX_BYTES)?;
        while is_repeating && bytes.len() < offset {
            bytes.extend(&above);
        }
        // A last word that the data does not fill is padded with a zero.
        if groups.is_empty() && bytes.len() == offset + 1 && bytes.ends_with(&[0]) {
            bytes.pop();
        }
        above = in_order(groups, is_swapped);
        if bytes.len() != offset {
            return None;
        }
        bytes.extend(&above);
        is_repeating = false;
    }
    Some(bytes)
}

fn line(text: &str, format: GroupFormat) -> Option<DumpLine<'_>> {
    if text == "*" {
        return Some(DumpLine::Repeat);
    }
    let (offset, rest) = text.split_once(|c: char| c == ':' || c.is_whitespace()).unwrap_or((text, ""));
    // A debugger puts a symbol's name between the address and its colon.
    let named = rest.strip_prefix('<').and_then(|rest| rest.split_once(">:"));
    let has_colon = named.is_some() || text[offset.len()..].starts_with(':');
    let rest = named.map_or(rest, |(_, rest)| rest);
    let offset = offset.trim_start_matches("0x");
    let is_offset = offset.len() >= 4
        && (has_colon || rest.split_whitespace().next().is_none_or(|group| group.len() < offset.len()));
    is_offset.then(|| data(offset, rest, format))?.map(DumpLine::Data)
}

/// The bytes on one line, without the column of text. That column has a character for each byte, which tells it from
/// more hex even when it looks like some, and can show which way round the words are.
fn data<'a>(offset: &'a str, text: &str, format: GroupFormat) -> Option<DataLine<'a>> {
    let mut groups: Vec<Vec<u8>> = Vec::new();
    let mut rest = text.trim_start();
    while let Some((group, after)) = first_group(rest, format) {
        groups.push(group);
        rest = after.trim_start();
        if after.starts_with("  ") && groups.len() <= 64 {
            let [as_shown, swapped] =
                [false, true].map(|is_swapped| shown(&in_order(&groups, is_swapped)).trim() == rest);
            if as_shown || swapped {
                return Some(DataLine { offset, groups, is_swapped: (as_shown != swapped).then_some(swapped) });
            }
        }
    }
    // The text column may differ from our rendering, but apart from its delimiters it has at most one character for
    // each byte.
    let is_text = format == GroupFormat::Hex && rest.chars().count() <= 3 + 9 * groups.concat().len() / 8;
    (rest.is_empty() || rest.starts_with('>') || is_text).then_some(DataLine { offset, groups, is_swapped: None })
}

fn first_group(text: &str, format: GroupFormat) -> Option<(Vec<u8>, &str)> {
    let (group, after) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    Some((format.bytes(group)?, after))
}

fn shown(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { byte.into() } else { '.' }).collect()
}
