//! The messages and frames of a CRC, which have no fixed length to tell bits from bytes.

use itertools::Itertools;

use crate::algebra::{Element, Field};
use crate::codes::{Bits, Crc};
use crate::explain::crc::MOST_LISTED;
use crate::model::NamedCrc;
use crate::notation::{Alphabet, Order, ParseError, ParsedWord, Reader, Reading, TextSlice, WordForm, has_prefix, hex};
use crate::problem::input::attached::as_text;
use crate::problem::input::text_file::{OWN_BYTES, SPELLS_A_WORD, TYPED};
use crate::problem::spec::Word;
use crate::problem::spec::options::InputType;
use crate::problem::{Choice, InputError, Key, Read, Spec, version_1};

/// Bits or bytes, in any notation. Digits that could be either are a question, if `crc` is one that takes bytes.
pub fn read(text: TextSlice, order: Order, crc: Option<Crc>) -> Result<ParsedWord, ParseError> {
    if let Some(bytes) = bare_digits(text, crc)? {
        return Ok(of_bytes(bytes.into_iter().map(|byte| Some(byte.into()))));
    }
    let is_one_number = hex::marked_digits(text.trimmed()).is_some()
        || text.text.contains('\'') && text.text.starts_with(char::is_numeric);
    if !is_one_number && !text.text.bytes().all(|byte| b"01 ,\n".contains(&byte)) {
        let bytes = Alphabet::new(&Field::new(256).expect("there is a field of 256 elements"));
        match Reader::new(&bytes).vector(text, None, order) {
            Ok(word) if word.form != WordForm::Symbols => {
                return Ok(of_bytes(word.symbols.into_iter().map(|byte| byte.map(Element::value))));
            }
            Err(question) if !question.readings.is_empty() => return Err(question),
            _ => {}
        }
    }
    Reader::new(&Alphabet::bits()).vector(text, None, order).map_err(|mistake| {
        // A text that starts with a letter is told about `text:` already.
        let has_advice = text.trimmed().text.starts_with(char::is_alphabetic);
        if text.text.contains(':') || !mistake.readings.is_empty() || has_advice {
            return mistake;
        }
        ParseError { message: format!("{}; for bytes, put hex: or text: before them", mistake.message), ..mistake }
    })
}

fn of_bytes(bytes: impl Iterator<Item = Option<u32>>) -> ParsedWord {
    let bits = |byte: Option<u32>| (0..8).rev().map(move |bit| Some(Element(byte? >> bit & 1)));
    ParsedWord { symbols: bytes.flat_map(bits).collect(), form: WordForm::Hex }
}

/// The bytes of a text that is only groups of hex digits, unless those are bits or decimal numbers.
fn bare_digits(text: TextSlice, crc: Option<Crc>) -> Result<Option<Vec<u8>>, ParseError> {
    let inside = text.trimmed_of(|c| c.is_whitespace() || "[](){}".contains(c));
    let is_list = inside.text.len() < text.trimmed().text.len();
    let groups = inside.split(|c| c.is_whitespace() || ",:-".contains(c)).map(|group| group.text).collect_vec();
    let is_dump =
        inside.text.contains('\n') && groups.first().is_some_and(|first| first.len() > 4 && first.starts_with("000"));
    let is_marked = inside.text.starts_with("0b")
        && groups[0].len() > 2
        && groups[0][2..].bytes().all(|digit| b"01".contains(&digit));
    if groups.is_empty()
        || is_dump
        || is_marked
        || inside.text.starts_with('-')
        || !groups.iter().all(|group| hex::is_hex(group))
    {
        return Ok(None);
    }
    let digits = groups.concat();
    let are_pairs = groups.len() > 1 && groups.iter().all(|group| group.len() == 2);
    let are_bytes = groups.iter().all(|group| group.len() % 2 == 0);
    let in_hex = || Reading::new("bytes in hex", format!("hex:{}", groups.join(" ")));
    if digits.bytes().all(|digit| b"01".contains(&digit)) {
        // Bits for a CRC that reflects each byte would fill whole bytes.
        let is_odd = crc.is_some_and(|crc| crc.reflect_in && crc.width() % 8 == 0) && !digits.len().is_multiple_of(8);
        let as_bytes = match groups.iter().map(|group| group.parse::<u8>().ok()).collect::<Option<Vec<_>>>() {
            Some(bytes) if is_list && is_odd => Reading::new("decimal bytes", format!("hex:{}", hex::of_bytes(&bytes))),
            _ if are_pairs && crc.is_some_and(|crc| crc.width() >= 8) || are_bytes && is_odd => in_hex(),
            _ => return Ok(None),
        };
        let readings = [Reading::new("bits", format!("0b{digits}")), as_bytes];
        return Err(text.error("these digits could be bits or bytes").offering(readings));
    }
    let is_padded = groups.iter().any(|group| group.len() > 1 && group.starts_with('0'));
    let could_be_decimal = groups.iter().all(|group| group.parse::<u8>().is_ok()) && !is_padded;
    if are_pairs && could_be_decimal && !is_list && !inside.text.contains([':', '-']) {
        let readings = [in_hex(), Reading::new("decimal bytes", format!("[{}]", groups.join(", ")))];
        return Err(text.error("these bytes could be in hex or in decimal").offering(readings));
    }
    if !are_bytes && groups.len() == 1 && !is_list || !are_bytes && is_padded {
        let advice =
            "expected bits, or two hex digits for each byte; for the characters of a text, put text: before it";
        return Err(text.error(advice));
    }
    if !are_bytes || is_list && could_be_decimal {
        return Ok(None);
    }
    let byte = |at: usize| u8::from_str_radix(&digits[at..at + 2], 16).unwrap_or_default();
    Ok(Some((0..digits.len()).step_by(2).map(byte).collect()))
}

/// A message or a frame, with its bits in the order of the polynomial's terms from the highest.
struct Typed {
    bits: Bits,
    form: WordForm,
}

fn typed(code: &NamedCrc, spec: &Spec, key: Key) -> Read<Option<Typed>> {
    let read = |text: &str| read(text.into(), code.layout.order, Some(code.crc));
    let word = match spec.file(key) {
        None => match spec.word(key) {
            Some(Word::Bits(bits)) => Some(ParsedWord { symbols: bits.to_vec(), form: WordForm::Symbols }),
            _ => spec.read(key, |_| read(spec.text(key).unwrap_or_default()))?,
        },
        Some(bytes) => match spelled(spec, key, &bytes, read)? {
            None => return Ok(Some(Typed { bits: Bits::of_bytes(bytes), form: WordForm::Hex })),
            word => word,
        },
    };
    let Some(ParsedWord { symbols, form }) = word else { return Ok(None) };
    let bits = code.turned(symbols).into_iter().map(|bit| Some(!bit?.is_zero())).collect::<Option<Bits>>();
    let bits = bits.ok_or_else(|| spec.error(key, "a CRC only detects errors, and cannot fill in erasures"))?;
    Ok(Some(Typed { bits, form }))
}

/// How a message or a frame was typed.
pub fn form(code: &NamedCrc, spec: &Spec, key: Key) -> Option<WordForm> {
    Some(typed(code, spec, key).ok()??.form)
}

/// The word that a file spells out, if it is meant for that and not for its own bytes.
fn spelled(
    spec: &Spec,
    key: Key,
    bytes: &[u8],
    read: impl Fn(&str) -> Result<ParsedWord, ParseError>,
) -> Read<Option<ParsedWord>> {
    let is_typed = spec.input_type == Some(InputType::Typed);
    let text = if is_typed || spec.to_keys().input_type()?.is_none() && bytes.len() <= 2 * MOST_LISTED {
        as_text(bytes)
    } else {
        None
    };
    let Some(text) = text else {
        return if is_typed {
            Err(spec.error(key, "input-type typed needs a text file, and this file is not text"))
        } else {
            Ok(None)
        };
    };
    let word = read(&text);
    if is_typed || has_prefix(&text) {
        return word.map(Some).map_err(|mistake| InputError::in_key(key, &text, mistake));
    }
    let is_bits = text.chars().all(|c| c.is_whitespace() || "01,".contains(c));
    if !is_bits && word.map_or_else(|mistake| mistake.readings.is_empty(), |word| !word.is_hex()) {
        return Ok(None);
    }
    let mut choices = [
        Choice::new(OWN_BYTES).setting(Key::InputType, "bytes"),
        Choice::new(SPELLS_A_WORD).setting(Key::InputType, TYPED),
    ];
    if is_bits {
        choices.reverse();
    }
    let message =
        format!("this file is text that looks like {}", if is_bits { "bits" } else { "bytes in hex or decimal" });
    Err(spec.question(key, message, choices))
}

/// A key's bits, in the order in which they are sent. `room` is what the CRC takes of them, and `length` what the
/// message does, if the reader says.
pub fn word(code: &NamedCrc, spec: &Spec, key: Key, room: usize, length: Option<usize>) -> Read<Option<Bits>> {
    let Some(Typed { bits, form }) = typed(code, spec, key)? else { return Ok(None) };

    let wanted = length.map_or(bits.len(), |length| length.saturating_add(room));
    // A message of whole bytes is reflected later, as a step. Any other is put in the order of sending here.
    let is_reflected = code.crc.reflect_in && !wanted.saturating_sub(room).is_multiple_of(8);
    let spare = bits.len().checked_sub(wanted);
    let as_bytes = match spare {
        Some(..8) if form != WordForm::Symbols && bits.len().is_multiple_of(8) => {
            Some((0..bits.len()).map(|i| bits.bit(if is_reflected { i ^ 7 } else { i })).collect::<Bits>())
        }
        _ => None,
    };
    let is_filled_with_zeros = as_bytes.as_ref().is_some_and(|all| (wanted..all.len()).all(|i| !all.bit(i)));
    let is_number = form == WordForm::Number && length.is_some() && wanted <= 128 && spare != Some(0);
    let sent = match as_bytes {
        _ if is_number && !is_filled_with_zeros && (0..spare.unwrap_or(0)).all(|i| !bits.bit(i)) => {
            let bit = |power: usize| power < bits.len() && bits.bit(bits.len() - 1 - power);
            Ok((0..wanted).map(|i| bit(if is_reflected { i } else { wanted - 1 - i })).collect())
        }
        Some(all) if is_reflected || spare != Some(0) => Ok(all.start(wanted)),
        _ if spare == Some(0) => return Ok(Some(bits)),
        _ => {
            let besides = if room > 0 { format!(", of which the CRC takes {room}") } else { String::new() };
            Err(spec
                .error(Key::Length, format!("this counts the message's bits, but {key} has {}{besides}", bits.len())))
        }
    };
    if !spec.is_version_1(key) || length.is_some() && !spec.is_version_1(Key::Length) || bits.len() > MOST_LISTED {
        return sent.map(Some);
    }
    let digits = Alphabet::bits().digit_string(&code.turned(bits.word()));
    let mut before = Choice::new("all its bits, from left to right").setting(key, format!("0b{digits}"));
    if length.is_some() {
        before = before.removing(Key::Length);
    }
    Err(match sent {
        Ok(_) => version_1::changed(spec, key, before, "the bits in the order they would be transmitted"),
        Err(error) => error.offering([before]),
    })
}
