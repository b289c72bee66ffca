//! From a symbol's data bytes to its text (ISO/IEC 18004, section 7.4).
//!
//! rxing unpacks each segment and knows the character sets. We go through the segments' headers ourselves, because the
//! steps show them, and because rxing's own loop fails on the `%%` of a GS1 symbol.

use itertools::Itertools;
use rxing::common::string_utils::guessCharset;
use rxing::common::{BitSource, CharacterSet, ECIStringBuilder};
use rxing::qrcode::common::{Mode, Version};
use rxing::qrcode::cpp_port::decoder as zxing;
use rxing::{DecodeHints, Exceptions};

/// What ends a field of variable length in an industry format such as GS1's.
const GROUP_SEPARATOR: &str = "\u{1D}";
/// The one character set in use that rxing has no number for. GB 18030 contains it.
const ECI_OF_GBK: u32 = 31;

/// The decoded contents of a symbol's data bytes.
#[derive(Debug)]
pub struct Payload {
    pub text: String,
    pub segments: Vec<Segment>,
    /// This symbol's number and the total, if the text is split over several (structured append).
    pub part: Option<(u32, u32)>,
}

#[derive(Debug)]
pub struct Segment {
    mode: Mode,
    pub count: usize,
    bytes: Vec<u8>,
    /// The character set that the symbol names, if it does.
    named: Option<CharacterSet>,
}

impl Segment {
    pub fn mode_name(&self) -> &'static str {
        match self.mode {
            Mode::NUMERIC => "numeric",
            Mode::ALPHANUMERIC => "alphanumeric",
            Mode::KANJI => "Kanji",
            Mode::HANZI => "Hanzi",
            _ => "byte",
        }
    }
}

impl Payload {
    /// Gives an error if the bits break the rules.
    pub fn read(bytes: &[u8], version: usize) -> Result<Payload, Exceptions> {
        let version = Version::getVersionForNumber(version as u32)?;
        let mut bits = BitSource::new(bytes);
        let mut payload = Payload { text: String::new(), segments: Vec::new(), part: None };
        let (mut named, mut has_fields) = (None, false);
        while !zxing::IsEndOfStream(&mut bits, version)? {
            match Mode::forBits(bits.readBits(4)? as u8)? {
                Mode::ECI => named = character_set(&mut bits)?,
                Mode::FNC1_FIRST_POSITION => has_fields = true,
                Mode::FNC1_SECOND_POSITION => {
                    has_fields = true;
                    payload.text += &application_indicator(bits.readBits(8)? as u8)?;
                }
                Mode::STRUCTURED_APPEND => {
                    payload.part = Some((bits.readBits(4)? + 1, bits.readBits(4)? + 1));
                    let _parity = bits.readBits(8)?;
                }
                mode => {
                    if mode == Mode::HANZI {
                        let _subset = bits.readBits(4)?;
                    }
                    let count = bits.readBits(mode.CharacterCountBits(version) as usize)?;
                    let mut bytes = unpacked(&mut bits, mode, count)?;
                    if has_fields && mode == Mode::ALPHANUMERIC {
                        bytes = with_separators(&bytes);
                    }
                    payload.segments.push(Segment { mode, count: count as usize, bytes, named });
                }
            }
        }
        for run in payload.segments.chunk_by(|a, b| a.named == b.named) {
            payload.text += &decoded(run)?;
        }
        Ok(payload)
    }
}

/// The character set that an extended channel interpretation names, if it is a known one.
fn character_set(bits: &mut BitSource) -> Result<Option<CharacterSet>, Exceptions> {
    let is_gbk = bits.peak_bits(8)? == ECI_OF_GBK;
    Ok(match CharacterSet::from(zxing::ParseECIValue(bits)?) {
        _ if is_gbk => Some(CharacterSet::GB18030),
        CharacterSet::Unknown => None,
        known => Some(known),
    })
}

/// The two digits or the letter that name an industry's format. They are sent on as the start of the text.
fn application_indicator(number: u8) -> Result<String, Exceptions> {
    match number.checked_sub(100) {
        None => Ok(format!("{number:02}")),
        Some(letter) if letter.is_ascii_alphabetic() => Ok(char::from(letter).into()),
        Some(_) => Err(Exceptions::FORMAT),
    }
}

fn unpacked(bits: &mut BitSource, mode: Mode, count: u32) -> Result<Vec<u8>, Exceptions> {
    let unpack = match mode {
        Mode::NUMERIC => zxing::DecodeNumericSegment,
        Mode::ALPHANUMERIC => zxing::DecodeAlphanumericSegment,
        Mode::KANJI => zxing::DecodeKanjiSegment,
        Mode::HANZI => zxing::DecodeHanziSegment,
        _ => zxing::DecodeByteSegment,
    };
    let mut result = ECIStringBuilder::default();
    unpack(bits, count, &mut result)?;
    Ok(result.bytes().to_vec())
}

/// The alphanumeric mode has no separator, so an industry format writes `%` for that, and `%%` for a per cent sign.
fn with_separators(characters: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(characters);
    text.split("%%").map(|part| part.replace('%', GROUP_SEPARATOR)).join("%").into_bytes()
}

/// The text of some segments under one character set.
///
/// A mode is only a way to pack bytes, and a character may be cut between two segments, so the bytes are first read
/// together. Most makers write UTF-8 without saying so. Where that reading fails, each mode has its own character set.
fn decoded(run: &[Segment]) -> Result<String, Exceptions> {
    let named = run[0].named;
    let bytes: Vec<u8> = run.iter().flat_map(|segment| segment.bytes.clone()).collect();
    let has_hanzi = run.iter().any(|segment| segment.mode == Mode::HANZI);
    if !has_hanzi && let Ok(text) = named.unwrap_or(CharacterSet::UTF8).decode(&bytes) {
        return Ok(text);
    }
    let in_byte_mode = run.iter().filter(|segment| segment.mode == Mode::BYTE);
    let in_byte_mode: Vec<u8> = in_byte_mode.flat_map(|segment| segment.bytes.clone()).collect();
    let of_bytes = named.or_else(|| guessCharset(&in_byte_mode, &DecodeHints::default()));
    let text = |segment: &Segment| match segment.mode {
        Mode::KANJI => CharacterSet::Shift_JIS.decode_replace(&segment.bytes),
        Mode::HANZI => CharacterSet::GB18030.decode_replace(&segment.bytes),
        _ => of_bytes.unwrap_or(CharacterSet::ISO8859_1).decode_replace(&segment.bytes),
    };
    run.iter().map(text).collect()
}

#[cfg(test)]
mod tests {
    use qrcode::bits::Bits;
    use qrcode::{EcLevel, Version};

    use super::*;

    enum Piece<'a> {
        Eci(u32),
        Gs1,
        Industry(u8),
        Digits(&'a [u8]),
        Letters(&'a [u8]),
        Bytes(&'a [u8]),
        Kanji(&'a [u8]),
    }
    use Piece::*;

    /// The text of some segments, as another crate packs them.
    fn text(pieces: &[Piece]) -> String {
        let mut bits = Bits::new(Version::Normal(5));
        for piece in pieces {
            match *piece {
                Eci(number) => bits.push_eci_designator(number),
                Gs1 => bits.push_fnc1_first_position(),
                Industry(indicator) => bits.push_fnc1_second_position(indicator),
                Digits(data) => bits.push_numeric_data(data),
                Letters(data) => bits.push_alphanumeric_data(data),
                Bytes(data) => bits.push_byte_data(data),
                Kanji(data) => bits.push_kanji_data(data),
            }
            .unwrap();
        }
        bits.push_terminator(EcLevel::L).unwrap();
        Payload::read(&bits.into_bytes(), 5).unwrap().text
    }

    #[test]
    fn an_industry_format_has_separators_only_in_the_alphanumeric_mode() {
        assert_eq!(text(&[Gs1, Digits(b"10"), Letters(b"AB%21X%%Y%%%Z")]), "10AB\u{1D}21X%Y%\u{1D}Z");
        assert_eq!(text(&[Gs1, Bytes(b"10a%b\x1D21")]), "10a%b\u{1D}21");
        assert_eq!(text(&[Industry(7), Letters(b"A%B")]), "07A\u{1D}B");
        assert_eq!(text(&[Industry(b'z' + 100), Digits(b"12")]), "z12");
        assert_eq!(text(&[Letters(b"50%%")]), "50%%");
    }

    #[test]
    fn each_character_set_is_known_by_its_number() {
        let cases: [(u32, &[u8], &str); 16] = [
            (2, b"\x82", "é"),
            (3, b"\xC3\xA9", "Ã©"),
            (7, b"\xB6", "Ж"),
            (8, b"\xC7", "ا"),
            (13, b"\xA1", "ก"),
            (17, b"\xA4", "€"),
            (20, b"\x93\x5F", "点"),
            (22, b"\xC6", "Ж"),
            (25, b"\x04\x16", "Ж"),
            (28, b"\xA4\xA4", "中"),
            (29, b"\xD6\xD0", "中"),
            (31, b"\xD6\xD0", "中"),
            (32, b"\x94\x39\xFC\x36", "😀"),
            (33, b"\x16\x04", "Ж"),
            (34, b"\0\0\x04\x16", "Ж"),
            (35, b"\x16\x04\0\0", "Ж"),
        ];
        for (number, bytes, expected) in cases {
            assert_eq!(text(&[Eci(number), Bytes(bytes)]), expected, "ECI {number}");
        }
        assert_eq!(text(&[Bytes(b"\xE9"), Eci(7), Bytes(b"\xB6"), Eci(26), Bytes(b"\xC3\xA9")]), "éЖé");
    }

    #[test]
    fn a_mode_only_packs_the_bytes_of_the_character_set() {
        assert_eq!(text(&[Eci(25), Digits(b"0001")]), "\u{3030}\u{3031}");
        assert_eq!(text(&[Eci(26), Kanji("あい".as_bytes())]), "あい");
        assert_eq!(text(&[Kanji(b"\xE3\x81"), Bytes(b"\x82")]), "あ");
        assert_eq!(text(&[Kanji("あい".as_bytes())]), "あい");
    }

    #[test]
    fn shift_jis_is_read_where_no_character_set_says_so() {
        assert_eq!(text(&[Kanji(b"\x93\x5F\xE4\xAA")]), "点茗");
        assert_eq!(text(&[Bytes(b"\xC3\xDE\xBB\xDE\xB2\xDDQR")]), "ﾃﾞｻﾞｲﾝQR");
        assert_eq!(text(&[Eci(26), Bytes("é".as_bytes()), Kanji(b"\x93\x5F")]), "é点");
    }

    #[test]
    fn bits_that_break_the_rules_have_no_text() {
        // An unknown mode, a count that runs past the end, and three digits whose number is 1023.
        for bytes in [&[0x60, 0, 0][..], &[0x4F, 0xF0, 0], &[0x10, 0x0F, 0xFF, 0]] {
            assert!(Payload::read(bytes, 1).is_err(), "{bytes:?}");
        }
    }
}
