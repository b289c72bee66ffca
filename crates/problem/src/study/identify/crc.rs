//! The CRCs that some frames end with: those of the catalogue, and those of a generator that the reader gives.

use itertools::{Itertools, iproduct};

use super::IdentifiedCode;
use crate::codes::crc::Framed;
use crate::codes::crc::catalogue::{ENTRIES, Entry};
use crate::codes::{Bits, Crc};
use crate::notation::Order;
use crate::problem::code::{self, Code};
use crate::problem::kinds::crc::BYTE_ORDERS;
use crate::problem::kinds::crc_word;
use crate::problem::spec::{CodeName, Written};
use crate::problem::{InputError, Key, Read, Setting, Spec};
use crate::study::conventions::{Changes, applied};

/// The keys that describe a CRC.
pub const KEYS: [Key; 8] =
    [Key::Code, Key::Generator, Key::Width, Key::Init, Key::ReflectIn, Key::ReflectOut, Key::XorOut, Key::ByteOrder];
/// The most widely used CRCs. Together they get half of the prior probability.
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
const MAX_TEXT: usize = 1 << 18;

/// A CRC to try, with the keys that name it.
struct CrcHypothesis {
    crc: Crc,
    keys: Changes,
    /// The number of CRCs that share this one's part of the prior probability.
    rivals: usize,
    alias: Option<&'static str>,
}

/// The frames in each way that they can all be read, such as in hex and in decimal.
fn readings(words: &[&str]) -> Vec<Vec<(String, Bits)>> {
    let bits = |text: &str| {
        let word = crc_word::read(text.into(), Order::Descending, None).ok()?;
        Some((text.to_owned(), word.symbols.into_iter().map(|bit| Some(!bit?.is_zero())).collect::<Option<Bits>>()?))
    };
    let frame = |text: &str, choice: usize| match crc_word::read(text.into(), Order::Descending, None) {
        Err(question) => bits(&question.readings.get(choice).or(question.readings.first())?.spelling),
        Ok(_) => bits(text),
    };
    if words.iter().any(|text| text.len() > MAX_TEXT) {
        return Vec::new();
    }
    (0..2).filter_map(|choice| words.iter().map(|text| frame(text, choice)).collect()).collect()
}

/// Whether the words could be several frames, whatever their lengths.
pub fn are_frames(words: &[&str]) -> bool {
    words.len() > 1 && !readings(words).is_empty()
}

fn crc_of(spec: Spec) -> Read<Option<Crc>> {
    Ok(if let Code::Crc(code) = code::build(&spec.resolved()?)? { Some(code.crc) } else { None })
}

/// The CRCs that agree with the reader's keys.
fn hypotheses(given: &Spec) -> Read<Vec<CrcHypothesis>> {
    let as_named = |entry: &'static Entry| {
        let rivals = if COMMON.contains(&&*entry.name()) { COMMON.len() } else { ENTRIES.len() };
        CrcHypothesis {
            crc: entry.crc,
            keys: vec![Setting::Code(CodeName::known(&entry.name().to_lowercase()))],
            rivals,
            alias: entry.aliases().next(),
        }
    };
    let own = given.own_keys().collect_vec();
    let with_given = |keys: &Changes| applied(&Spec::default(), keys).taking(given, &own);
    let agrees = |it: &CrcHypothesis| own.is_empty() || crc_of(with_given(&it.keys)) == Ok(Some(it.crc));
    let mut hypotheses = ENTRIES.iter().map(as_named).filter(agrees).collect_vec();
    if given.generator.is_some() {
        for (init, is_reflected, xor_out) in iproduct!(["0", "-1"], [false, true], ["0", "-1"]) {
            let whole = with_given(&vec![
                Setting::Code(CodeName::known("crc")),
                Setting::Init(Written(init.into())),
                Setting::ReflectIn(is_reflected),
                Setting::ReflectOut(is_reflected),
                Setting::XorOut(Written(xor_out.into())),
            ]);
            let keys = KEYS.into_iter().filter_map(|key| whole.setting(key)).collect();
            hypotheses.extend(crc_of(whole)?.map(|crc| CrcHypothesis { crc, keys, rivals: 0, alias: None }));
        }
    }
    let left = hypotheses.len();
    let narrowed =
        |it: CrcHypothesis| CrcHypothesis { rivals: if it.rivals == 0 { left } else { it.rivals.min(left) }, ..it };
    let mut distinct: Vec<CrcHypothesis> = Vec::new();
    for hypothesis in hypotheses {
        if distinct.iter().all(|earlier| earlier.crc != hypothesis.crc) {
            distinct.push(narrowed(hypothesis));
        }
    }
    Ok(distinct)
}

/// The CRCs that every frame satisfies. The keys in `given` constrain the search.
pub fn candidates(words: &[&str], given: &Spec) -> Result<Vec<IdentifiedCode>, InputError> {
    let orders = [None].into_iter().chain(BYTE_ORDERS.map(Some));
    let orders = orders.filter(|&order| given.byte_order.is_none() || order == given.byte_order).collect_vec();
    let (hypotheses, readings) = (hypotheses(given)?, readings(words));
    let mut found = Vec::new();
    for (hypothesis, frames, order) in iproduct!(&hypotheses, &readings, orders) {
        let holds = |(_, frame): &(String, Bits)| {
            let usual = Framed::usual(hypothesis.crc, frame.len().is_multiple_of(8));
            let framed = order.map_or(usual, |trailer| Framed { trailer, ..usual });
            frame.len() > framed.trailer_bits() && framed.holds(frame)
        };
        if !frames.iter().all(holds) {
            continue;
        }
        // Zeros pass many CRCs, and a frame that has been seen already tells nothing new.
        let telling =
            frames.iter().filter(|(_, frame)| frame.iter().any(|bit| bit)).unique_by(|(_, frame)| frame.word());
        // Each half of the prior probability costs one bit, and an unusual byte order costs another.
        let cost = (hypothesis.rivals as f64).log2() + if order.is_some() { 2.5 } else { 1.5 };
        let keys = hypothesis.keys.iter().cloned().chain(order.map(Setting::ByteOrder));
        let candidate = IdentifiedCode {
            keys: keys.unique().collect(),
            bits: (telling.count() * hypothesis.crc.width()) as f64 - cost,
            errors: 0,
            preset: hypothesis.alias.map(|alias| format!("also called {alias}")),
            word: frames[0].0.clone(),
            codewords: Vec::new(),
        };
        found.push((&hypothesis.keys, candidate));
    }
    Ok(found.into_iter().unique_by(|(keys, _)| *keys).map(|(_, candidate)| candidate).collect())
}
