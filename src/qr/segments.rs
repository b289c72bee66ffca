//! From a symbol's data bytes to its text (ISO/IEC 18004, section 7.4).

use encoding_rs::{Encoding, GB18030, SHIFT_JIS};

const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Numeric,
    Alphanumeric,
    Byte,
    Kanji,
    /// The Chinese standard's addition (GB/T 18284).
    Hanzi,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub mode: Mode,
    pub count: usize,
    bytes: Vec<u8>,
    /// The character set that the symbol names, if it does.
    named: Option<&'static Encoding>,
    /// Which of how many symbols this is, if the text runs over several.
    pub part: Option<(usize, usize)>,
}

impl Mode {
    pub fn name(self) -> &'static str {
        ["numeric", "alphanumeric", "byte", "Kanji", "Hanzi"][self as usize]
    }

    fn count_bits(self, version: usize) -> usize {
        let widths = match self {
            Mode::Numeric => [10, 12, 14],
            Mode::Alphanumeric => [9, 11, 13],
            Mode::Byte => [8, 16, 16],
            Mode::Kanji | Mode::Hanzi => [8, 10, 12],
        };
        widths[usize::from(version > 9) + usize::from(version > 26)]
    }
}

struct Bits<'a> {
    bytes: &'a [u8],
    taken: usize,
}

impl Bits<'_> {
    fn take(&mut self, count: usize) -> Option<usize> {
        self.taken += count;
        (self.taken - count..self.taken)
            .try_fold(0, |number, i| Some(number << 1 | usize::from(self.bytes.get(i / 8)? >> (7 - i % 8) & 1)))
    }

    /// Digits in a base, packed so many to a number, whose width in bits goes by how many it holds.
    fn digits(&mut self, count: usize, base: usize, widths: &[usize]) -> Option<Vec<u8>> {
        let mut digits = Vec::new();
        while digits.len() < count {
            let held = widths.len().min(count - digits.len());
            let number = self.take(widths[held - 1]).filter(|&number| number < base.pow(held as u32))?;
            digits.extend((0..held as u32).rev().map(|place| ALPHANUMERIC[number / base.pow(place) % base]));
        }
        Some(digits)
    }

    /// Characters of two bytes, each packed into 13 bits as its row and its place in the row. The rows come from
    /// two ranges of a character set, with `gap` the first row of the second.
    fn pairs(&mut self, count: usize, row_length: usize, gap: usize, offsets: [usize; 2]) -> Option<Vec<u8>> {
        let pair = |packed: usize| {
            let row = packed / row_length;
            (((row << 8) + packed % row_length + offsets[usize::from(row >= gap)]) as u16).to_be_bytes()
        };
        Some((0..count).map(|_| self.take(13).map(pair)).collect::<Option<Vec<_>>>()?.concat())
    }

    fn characters(&mut self, mode: Mode, count: usize) -> Option<Vec<u8>> {
        match mode {
            Mode::Numeric => self.digits(count, 10, &[4, 7, 10]),
            Mode::Alphanumeric => self.digits(count, 45, &[6, 11]),
            Mode::Byte => (0..count).map(|_| self.take(8).map(|byte| byte as u8)).collect(),
            Mode::Kanji => self.pairs(count, 0xC0, 0x1F, [0x8140, 0xC140]),
            Mode::Hanzi => self.pairs(count, 0x60, 0x0A, [0xA1A1, 0xA6A1]),
        }
    }

    /// The character set that an extended channel interpretation names. The outer `None` is the end of the bits.
    fn character_set(&mut self) -> Option<Option<&'static Encoding>> {
        let more_bytes = (0..3).take_while(|_| self.take(1) == Some(1)).count();
        let label = match self.take(7 + 7 * more_bytes)? {
            1 | 3 => "latin1".into(),
            assignment @ 4..=18 => format!("iso-8859-{}", assignment - 2),
            20 => "shift_jis".into(),
            assignment @ 21..=24 => format!("windows-{}", [1250, 1251, 1252, 1256][assignment - 21]),
            25 => "utf-16be".into(),
            26 => "utf-8".into(),
            28 => "big5".into(),
            29 => "gb18030".into(),
            30 => "euc-kr".into(),
            _ => String::new(),
        };
        Some(Encoding::for_label(label.as_bytes()))
    }
}

/// Nothing, if the bits break the rules.
pub fn segments(bytes: &[u8], version: usize) -> Option<Vec<Segment>> {
    let mut bits = Bits { bytes, taken: 0 };
    let mut found = Vec::new();
    let (mut named, mut part) = (None, None);
    while let Some(indicator) = bits.take(4).filter(|&indicator| indicator != 0) {
        let mode = match indicator {
            1 => Mode::Numeric,
            2 => Mode::Alphanumeric,
            4 => Mode::Byte,
            8 => Mode::Kanji,
            13 => bits.take(4).map(|_subset| Mode::Hanzi)?,
            7 => {
                named = bits.character_set()?;
                continue;
            }
            3 => {
                part = Some((bits.take(4)? + 1, bits.take(4)? + 1));
                let _parity = bits.take(8)?;
                continue;
            }
            // The headers of the two kinds of industry format hold no text.
            5 | 9 => {
                bits.take(if indicator == 9 { 8 } else { 0 })?;
                continue;
            }
            _ => return None,
        };
        let count = bits.take(mode.count_bits(version))?;
        found.push(Segment { mode, count, bytes: bits.characters(mode, count)?, named, part });
    }
    Some(found)
}

/// Most makers write UTF-8 without saying so, and some cut it across modes, so that is tried on the whole first.
pub fn text(segments: &[Segment]) -> String {
    let could_be_cut = segments.iter().all(|segment| segment.named.is_none())
        && segments.iter().any(|segment| segment.mode == Mode::Byte && !segment.bytes.is_ascii());
    match String::from_utf8(segments.iter().flat_map(|segment| segment.bytes.clone()).collect()) {
        Ok(whole) if could_be_cut => whole,
        _ => segments.iter().map(Segment::text).collect(),
    }
}

impl Segment {
    fn text(&self) -> String {
        let encoding = match self.mode {
            Mode::Numeric | Mode::Alphanumeric => None,
            Mode::Byte => self.named,
            Mode::Kanji => Some(SHIFT_JIS),
            Mode::Hanzi => Some(GB18030),
        };
        match encoding {
            Some(encoding) => encoding.decode_without_bom_handling(&self.bytes).0.into_owned(),
            None => guessed(&self.bytes),
        }
    }
}

/// The standard's default is Latin-1, which has no characters where Shift JIS has most of its first bytes.
fn guessed(bytes: &[u8]) -> String {
    let japanese = || {
        let is_latin = !bytes.iter().any(|byte| (0x80..0xA0).contains(byte));
        SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes).filter(|_| !is_latin).map(String::from)
    };
    String::from_utf8(bytes.into())
        .ok()
        .or_else(japanese)
        .unwrap_or_else(|| bytes.iter().map(|&byte| char::from(byte)).collect())
}
