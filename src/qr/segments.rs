//! From a symbol's data bytes to its text (ISO/IEC 18004, section 7.4).

use encoding_rs::{Encoding, SHIFT_JIS};

const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub mode: &'static str,
    pub count: usize,
    bytes: Vec<u8>,
    /// The character set, where the mode or the symbol names one.
    encoding: Option<&'static Encoding>,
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
}

fn character_set(assignment: usize) -> Option<&'static Encoding> {
    let label = match assignment {
        1 | 3 => "latin1".into(),
        4..=18 => format!("iso-8859-{}", assignment - 2),
        21..=23 => format!("windows-{}", assignment + 1229),
        _ => [(20, "shift_jis"), (25, "utf-16be"), (26, "utf-8"), (28, "big5"), (29, "gb18030"), (30, "euc-kr")]
            .iter()
            .find(|known| known.0 == assignment)?
            .1
            .into(),
    };
    Encoding::for_label(label.as_bytes())
}

/// Nothing, if the bits break the rules.
pub fn segments(bytes: &[u8], version: usize) -> Option<Vec<Segment>> {
    let mut bits = Bits { bytes, taken: 0 };
    let mut found = Vec::new();
    let mut encoding = None;
    let class = usize::from(version > 9) + usize::from(version > 26);
    while let Some(indicator) = bits.take(4).filter(|&indicator| indicator != 0) {
        let (mode, widths) = match indicator {
            1 => ("numeric", [10, 12, 14]),
            2 => ("alphanumeric", [9, 11, 13]),
            4 => ("byte", [8, 16, 16]),
            8 => ("Kanji", [8, 10, 12]),
            7 => {
                let more = (0..3).take_while(|_| bits.take(1) == Some(1)).count();
                encoding = character_set(bits.take(7 + 7 * more)?);
                continue;
            }
            // The headers of a sequence of symbols, and of the two kinds of industry format, hold no text.
            3 | 5 | 9 => {
                bits.take([16, 0, 0, 8][(indicator - 3) / 2])?;
                continue;
            }
            _ => return None,
        };
        let count = bits.take(widths[class])?;
        let kanji = |packed: usize| {
            ((packed / 0xC0 * 0x100 + packed % 0xC0 + if packed / 0xC0 < 0x1F { 0x8140 } else { 0xC140 }) as u16)
                .to_be_bytes()
        };
        let bytes = match indicator {
            1 => bits.digits(count, 10, &[4, 7, 10])?,
            2 => bits.digits(count, 45, &[6, 11])?,
            4 => (0..count).map(|_| bits.take(8).map(|byte| byte as u8)).collect::<Option<_>>()?,
            _ => (0..count).map(|_| bits.take(13).map(kanji)).collect::<Option<Vec<_>>>()?.concat(),
        };
        found.push(Segment { mode, count, bytes, encoding: encoding.or((indicator == 8).then_some(SHIFT_JIS)) });
    }
    Some(found)
}

/// Most makers write UTF-8 without saying so, and some cut it across modes, so that is tried on the whole first.
pub fn text(segments: &[Segment]) -> String {
    let is_unnamed = |segment: &Segment| segment.encoding.is_none() || segment.mode == "Kanji";
    let has_bytes = segments.iter().any(|segment| segment.mode == "byte" && !segment.bytes.is_ascii());
    let whole = String::from_utf8(segments.iter().flat_map(|segment| segment.bytes.clone()).collect())
        .ok()
        .filter(|_| has_bytes && segments.iter().all(is_unnamed));
    let one = |segment: &Segment| match (
        if segment.mode == "Kanji" { Some(SHIFT_JIS) } else { segment.encoding },
        std::str::from_utf8(&segment.bytes),
    ) {
        (Some(encoding), _) => encoding.decode_without_bom_handling(&segment.bytes).0.into_owned(),
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => segment.bytes.iter().map(|&byte| char::from(byte)).collect(),
    };
    whole.unwrap_or_else(|| segments.iter().map(one).collect())
}
