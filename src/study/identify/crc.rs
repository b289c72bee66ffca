//! The CRCs of the catalogue that some frames end with.

use itertools::{Itertools, iproduct};

use super::Candidate;
use crate::codes::Bits;
use crate::codes::crc::Framed;
use crate::codes::crc::catalogue::{ENTRIES, Entry};
use crate::notation::Order;
use crate::problem::kinds::crc::{BYTE_ORDERS, read_bits};

/// Those that most frames use. Between them they are given half of the prior chance.
const COMMON: [&str; 10] = [
    "CRC-8/SMBUS",
    "CRC-8/MAXIM-DOW",
    "CRC-16/ARC",
    "CRC-16/IBM-3740",
    "CRC-16/IBM-SDLC",
    "CRC-16/KERMIT",
    "CRC-16/MODBUS",
    "CRC-16/XMODEM",
    "CRC-32/ISCSI",
    "CRC-32/ISO-HDLC",
];
/// The text of a longer frame is not tried.
const MOST_TEXT: usize = 1 << 18;

fn frame(text: &str) -> Option<Bits> {
    let word = read_bits(Some(text).filter(|text| text.len() <= MOST_TEXT)?, Order::Descending).ok()?;
    word.symbols.into_iter().map(|bit| Some(!bit?.is_zero())).collect()
}

/// Whether the words could be several frames, whatever their lengths.
pub fn are_frames(words: &[&str]) -> bool {
    words.len() > 1 && words.iter().all(|text| frame(text).is_some())
}

pub fn candidates(words: &[&str]) -> Vec<Candidate> {
    let Some(frames) = words.iter().map(|text| frame(text)).collect::<Option<Vec<_>>>() else { return Vec::new() };
    // Zeros pass many CRCs, and a frame that has been seen already tells nothing new.
    let telling = frames.iter().filter(|frame| frame.iter().any(|bit| bit)).unique_by(|frame| frame.word()).count();
    let orders = [None].into_iter().chain(BYTE_ORDERS.map(Some)).collect_vec();
    let fitting = iproduct!(ENTRIES, orders).filter(|(entry, order)| {
        frames.iter().all(|frame| {
            let usual = Framed::usual(entry.crc, frame.len().is_multiple_of(8));
            let framed = order.map_or(usual, |(_, trailer)| Framed { trailer, ..usual });
            frame.len() > framed.room() && framed.holds(frame)
        })
    });
    let candidate = |(entry, order): (&Entry, Option<(&str, _)>)| {
        let name = entry.name();
        let rivals = if COMMON.contains(&&*name) { COMMON.len() } else { ENTRIES.len() };
        // The half of the prior chance costs a bit, and the byte order more if it is not the usual one.
        let bits =
            (telling * entry.crc.width()) as f64 - (rivals as f64).log2() - if order.is_some() { 2.5 } else { 1.5 };
        let keys =
            [("code", name.to_lowercase())].into_iter().chain(order.map(|(name, _)| ("byte-order", name.into())));
        let preset = entry.aliases().next().map(|alias| format!("also called {alias}"));
        Candidate { keys: keys.collect(), bits, errors: 0, preset, codewords: Vec::new() }
    };
    fitting.unique_by(|(entry, _)| entry.name()).map(candidate).collect()
}
