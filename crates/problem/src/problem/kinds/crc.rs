//! The tasks of a CRC, whose words have any length.

use std::sync::Arc;

use itertools::Itertools;

use super::{Arrives, Kind, Scheme, crc_word, plan};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::codes::crc::{Framed, Trailer};
use crate::codes::limits;
use crate::codes::random::SeededRng;
use crate::explain::crc::{MOST_LISTED, tell_inspection};
use crate::model::{CrcJob, NamedCrc, ReceivedCrcFrame};
use crate::notation::{Alphabet, Layout, Order};
use crate::problem::decoders::Reach;
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::source::{Read, Source};
use crate::problem::transmission::{Link, Transmission, errors};
use crate::scene::Cell;
use crate::text::Text;

pub const BYTE_ORDERS: [(&str, Trailer); 2] = [("big", Trailer::BigEndian), ("little", Trailer::LittleEndian)];
/// The bits in a message whose length is not given: one that is drawn, and one that is inspected or simulated.
const DRAWN: usize = 16;
const USUAL: usize = 1024;

impl Kind for NamedCrc {
    fn heading(&self) -> Vec<Text> {
        vec![self.name.clone().into()]
    }

    fn summary(&self) -> Vec<(Text, Cell)> {
        self.definition().into_iter().take(2).collect()
    }

    fn working(&self) -> (Alphabet, Option<Element>) {
        (Alphabet::bits(), None)
    }

    fn decode(&self, keys: &Source) -> Read<Plan> {
        keys.refuse_unread(&["erasures", "random-erasures"], |_| {
            "a CRC only detects errors, and fills in no erasure".into()
        })?;
        let (frame, sent) = transmission(self, keys)?;
        let framed = framed(self, keys, frame.len())?;
        let short = || {
            format!("a frame ends with its CRC of {} bits, but this has only {}", framed.trailer_bits(), frame.len())
        };
        let (message, carried) = framed.split(&frame).ok_or_else(|| keys.error("received", short()))?;
        if sent.as_ref().is_some_and(|sent| sent.len() != frame.len() || !framed.holds(sent)) {
            let key = if keys.has("message") { "message" } else { "errors" };
            return Err(keys.error(key, "by this, what was sent is no good frame as long as the one received"));
        }

        if sent.is_none() && frame.len() <= MOST_LISTED && !framed.holds(&frame) {
            let holds = |(_, trailer): &&(_, Trailer)| Framed { trailer: *trailer, ..framed }.holds(&frame);
            let other = BYTE_ORDERS.iter().find(holds).filter(|_| frame.len().is_multiple_of(8) && !self.is_textbook());
            other.into_iter().for_each(|(name, _)| keys.remark(format!("the CRC would hold with byte-order = {name}")));
        }
        let word = (frame.len() <= MOST_LISTED).then(|| {
            let codeword = sent.as_ref().map(|sent| self.typed(sent));
            let message = sent.as_ref().map(|sent| self.typed(&sent.start(message.len())));
            let received = self.typed(&frame).into_iter().map(Some).collect();
            EditableWord::new(&Alphabet::bits(), self.layout.base, Transmission { received, message, codeword }).into()
        });
        let job = Arc::new(CrcJob {
            code: self.clone(),
            framed,
            message,
            arrived: Some(ReceivedCrcFrame { frame, carried, sent }),
        });
        Ok(Plan { word, ..plan(self, move |out| job.tell(out)) })
    }

    fn encode(&self, keys: &Source) -> Read<Plan> {
        let needed = || keys.error("message", "this is needed: bits, hex:…, text:… or @FILE");
        let message = word(self, keys, "message")?.ok_or_else(needed)?;

        let framed = framed(self, keys, message.len() + self.crc.width())?;
        let job = Arc::new(CrcJob { code: self.clone(), framed, message, arrived: None });
        Ok(plan(self, move |out| job.tell(out)))
    }

    fn inspect(&self, keys: &Source) -> Read<Plan> {
        let given = if keys.has("length") { None } else { word(self, keys, "message")? };
        let given = given.map(|message| message.len().max(1));
        let (code, k) = (self.clone(), length(keys, given.unwrap_or(USUAL), limits::CRC_MESSAGE)?);
        Ok(plan(self, move |out| tell_inspection(out, &code, k)))
    }

    /// A frame that is thrown away has failed, and one that passes with errors in it is miscorrected.
    fn scheme(&self, keys: &Source, arrives: Arrives) -> Read<Scheme> {
        if arrives == Arrives::Erasures {
            return Err(keys.error("channel", "a CRC only detects errors, and fills in no erasure"));
        }
        let k = length(keys, USUAL, limits::CRC_DAMAGED)?;
        let framed = framed(self, keys, k + self.crc.width())?;
        let layout = Layout {
            order: if self.layout.order == Order::Ascending { Order::Descending } else { Order::Ascending },
            ..self.layout
        };
        Ok(Scheme {
            symbols: Alphabet::bits(),
            layout,
            n: k + framed.trailer_bits(),
            k,
            rate: k as f64 / (k + framed.trailer_bits()) as f64,
            is_soft: false,
            reach: Reach::Unstated,
            script: None,
            encode: Box::new(move |message| framed.frame(&Bits::of_word(message)).word()),
            decode: Box::new(move |received, _| {
                let message = received.symbols()[..k].to_vec();
                if framed.holds(&Bits::of_word(received.symbols())) { Ok(message) } else { Err(message) }
            }),
        })
    }
}

fn length(keys: &Source, usual: usize, limit: limits::Limit) -> Read<usize> {
    let length = keys.number("length")?.unwrap_or(usual);
    keys.blame("length", limit.check(length))?;
    if length == 0 { Err(keys.error("length", "expected 1 message bit or more")) } else { Ok(length) }
}

/// The CRC's place in a frame that has so many bits with just the CRC's own.
fn framed(code: &NamedCrc, keys: &Source, bits: usize) -> Read<Framed> {
    let usual = Framed::usual(code.crc, bits.is_multiple_of(8));
    let spellings = [&BYTE_ORDERS[..], &[("big-endian", Trailer::BigEndian), ("little-endian", Trailer::LittleEndian)]];
    Ok(Framed { trailer: keys.choice("byte-order", &spellings.concat())?.unwrap_or(usual.trailer), ..usual })
}

/// A key's bits, in the order in which they are sent.
fn word(code: &NamedCrc, keys: &Source, key: &str) -> Read<Option<Bits>> {
    if !keys.has(key) {
        return Ok(None);
    }
    let length = keys.number::<usize>("length")?;
    let room = if key == "received" { framed(code, keys, code.crc.width())?.trailer_bits() } else { 0 };
    crc_word::word(code, keys, key, room, length)
}

/// The frame that arrived, and the one that was sent if that is known.
fn transmission(code: &NamedCrc, keys: &Source) -> Read<(Bits, Option<Bits>)> {
    let (received, mut message) = (word(code, keys, "received")?, word(code, keys, "message")?);
    let is_drawn = received.is_none() && keys.has("random-errors");
    let mut rng = SeededRng::new(if is_drawn { keys.number("seed")? } else { None }.unwrap_or(0));
    if is_drawn && message.is_none() {
        message = Some(Bits::of_word(&rng.word(length(keys, DRAWN, limits::CRC_DAMAGED)?, &Alphabet::bits().field)));
    }
    let sent = message.map(|message| {
        keys.blame("message", limits::CRC_DAMAGED.check(message.len()))?;
        Ok(framed(code, keys, message.len() + code.crc.width())?.frame(&message))
    });
    match (received, sent.transpose()?) {
        (Some(received), None) if keys.has("errors") => {
            Ok((received.clone(), Some(flipped(code, keys, &received, None)?)))
        }
        (Some(received), Some(sent))
            if keys.has("errors") && !flipped(code, keys, &sent, None)?.iter().eq(received.iter()) =>
        {
            Err(keys.error("errors", "the message with these errors is not the received word"))
        }
        (Some(received), sent) => Ok((received, sent)),
        (None, Some(sent)) => Ok((flipped(code, keys, &sent, is_drawn.then_some(&mut rng))?, Some(sent))),
        (None, None) => {
            Err(keys.error("received", "this is needed, unless a message with errors or random-errors is given"))
        }
    }
}

/// A frame with the errors that are listed, and any that are to be drawn.
fn flipped(code: &NamedCrc, keys: &Source, frame: &Bits, rng: Option<&mut SeededRng>) -> Read<Bits> {
    let n = frame.len();
    keys.blame("errors", limits::CRC_DAMAGED.check(n.saturating_sub(128)))?;
    let link = Link::of_block(&Alphabet::bits(), None, code.layout, (n, n), <[Element]>::to_vec);
    let mut error = vec![false; n];
    for (place, value) in keys.get("errors", |text| errors(text, &link, n))?.unwrap_or_default() {
        error[place] = !value.is_zero();
    }
    if let Some(rng) = rng {
        let (count, intact) =
            (keys.number("random-errors")?.unwrap_or(0), error.iter().positions(|&wrong| !wrong).collect_vec());
        if count > intact.len() {
            return Err(keys.error("random-errors", format!("there is room for only {}", intact.len())));
        }
        rng.distinct(count, intact.len()).into_iter().for_each(|choice| error[intact[choice]] = true);
    }
    Ok(frame.iter().zip(code.turned(error)).map(|(bit, wrong)| bit ^ wrong).collect())
}
