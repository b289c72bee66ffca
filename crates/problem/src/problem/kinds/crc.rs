//! The tasks of a CRC, whose words have any length.

use std::sync::Arc;

use itertools::Itertools;

use super::{ChannelOutput, Kind, Scheme, crc_word, plan};
use crate::algebra::Element;
use crate::codes::crc::{Framed, Trailer};
use crate::codes::random::SeededRng;
use crate::codes::{Bits, limits};
use crate::explain::crc::{MOST_LISTED, tell_inspection};
use crate::model::{CrcJob, NamedCrc, ReceivedCrcFrame};
use crate::notation::{Alphabet, Layout, Order};
use crate::problem::decoders::Guarantee;
use crate::problem::plan::{EditableWord, Plan};
use crate::problem::spec::values::Value as _;
use crate::problem::transmission::{Link, Transmission, errors};
use crate::problem::{Key, Read, Spec};
use crate::scene::Cell;
use crate::text::Text;

pub const BYTE_ORDERS: [Trailer; 2] = [Trailer::BigEndian, Trailer::LittleEndian];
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

    fn decode(&self, spec: &Spec) -> Read<Plan> {
        spec.refuse(&[Key::Erasures, Key::RandomErasures], |_| {
            "a CRC only detects errors, and cannot fill in erasures".into()
        })?;
        let (frame, sent) = transmission(self, spec)?;
        let framed = framed(self, spec, frame.len());
        let short = || {
            format!("a frame ends with its CRC of {} bits, but this has only {}", framed.trailer_bits(), frame.len())
        };
        let (message, carried) = framed.split(&frame).ok_or_else(|| spec.error(Key::Received, short()))?;
        if sent.as_ref().is_some_and(|sent| sent.len() != frame.len() || !framed.holds(sent)) {
            let key = if spec.has(Key::Message) { Key::Message } else { Key::Errors };
            return Err(spec.error(
                key,
                "this implies a sent frame that fails the CRC, or differs in length from the \
                received frame",
            ));
        }

        let mut remark = None;
        let has_bytes = frame.len().is_multiple_of(8) && !self.is_textbook();
        if sent.is_none() && frame.len() <= MOST_LISTED && has_bytes && !framed.holds(&frame) {
            let other = BYTE_ORDERS.into_iter().find(|&trailer| Framed { trailer, ..framed }.holds(&frame));
            remark = other.map(|trailer| format!("the CRC would match with byte-order = {}", trailer.print()));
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
        Ok(Plan { word, remark, ..plan(self, move |out| job.tell(out)) })
    }

    fn encode(&self, spec: &Spec) -> Read<Plan> {
        let needed = || spec.error(Key::Message, "this is needed: bits, hex:…, text:… or @FILE");
        let message = word(self, spec, Key::Message)?.ok_or_else(needed)?;

        let framed = framed(self, spec, message.len() + self.crc.width());
        let job = Arc::new(CrcJob { code: self.clone(), framed, message, arrived: None });
        Ok(plan(self, move |out| job.tell(out)))
    }

    fn inspect(&self, spec: &Spec) -> Read<Plan> {
        let given = if spec.has(Key::Length) { None } else { word(self, spec, Key::Message)? };
        let given = given.map(|message| message.len().max(1));
        let (code, k) = (self.clone(), length(spec, given.unwrap_or(USUAL), limits::CRC_MESSAGE)?);
        Ok(plan(self, move |out| tell_inspection(out, &code, k)))
    }

    /// A frame that is thrown away has failed, and one that passes with errors in it is miscorrected.
    fn scheme(&self, spec: &Spec, channel_output: ChannelOutput) -> Read<Scheme> {
        if channel_output == ChannelOutput::Erasures {
            return Err(spec.error(Key::Channel, "a CRC only detects errors, and cannot fill in erasures"));
        }
        let k = length(spec, USUAL, limits::CRC_DAMAGED)?;
        let framed = framed(self, spec, k + self.crc.width());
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
            reach: Guarantee::Unstated,
            algorithm: None,
            script: None,
            encode: Box::new(move |message| framed.frame(&Bits::of_word(message)).word()),
            decode: Box::new(move |received| {
                let message = received.symbols()[..k].to_vec();
                if framed.holds(&Bits::of_word(received.symbols())) { Ok(message) } else { Err(message) }
            }),
        })
    }
}

fn length(spec: &Spec, usual: usize, limit: limits::Limit) -> Read<usize> {
    let length = spec.length.unwrap_or(usual);
    spec.blame(Key::Length, limit.check(length))?;
    if length == 0 { Err(spec.error(Key::Length, "expected 1 message bit or more")) } else { Ok(length) }
}

/// The CRC's place in a frame that has so many bits with just the CRC's own.
fn framed(code: &NamedCrc, spec: &Spec, bits: usize) -> Framed {
    let usual = Framed::usual(code.crc, bits.is_multiple_of(8));
    Framed { trailer: spec.byte_order.unwrap_or(usual.trailer), ..usual }
}

/// A key's bits, in the order in which they are sent.
fn word(code: &NamedCrc, spec: &Spec, key: Key) -> Read<Option<Bits>> {
    if !spec.has(key) {
        return Ok(None);
    }
    let length = spec.length;
    let room = if key == Key::Received { framed(code, spec, code.crc.width()).trailer_bits() } else { 0 };
    crc_word::word(code, spec, key, room, length)
}

/// The frame that arrived, and the one that was sent if that is known.
fn transmission(code: &NamedCrc, spec: &Spec) -> Read<(Bits, Option<Bits>)> {
    let (received, mut message) = (word(code, spec, Key::Received)?, word(code, spec, Key::Message)?);
    let is_drawn = received.is_none() && spec.has(Key::RandomErrors);
    let mut rng = SeededRng::new(if is_drawn { spec.seed } else { None }.unwrap_or(0));
    if is_drawn && message.is_none() {
        message = Some(Bits::of_word(&rng.word(length(spec, DRAWN, limits::CRC_DAMAGED)?, &Alphabet::bits().field)));
    }
    let sent = message.map(|message| {
        spec.blame(Key::Message, limits::CRC_DAMAGED.check(message.len()))?;
        Ok(framed(code, spec, message.len() + code.crc.width()).frame(&message))
    });
    match (received, sent.transpose()?) {
        (Some(received), None) if spec.has(Key::Errors) => {
            Ok((received.clone(), Some(flipped(code, spec, &received, None)?)))
        }
        (Some(received), Some(sent))
            if spec.has(Key::Errors) && !flipped(code, spec, &sent, None)?.iter().eq(received.iter()) =>
        {
            Err(spec.error(Key::Errors, "the message with these errors is not the received word"))
        }
        (Some(received), sent) => Ok((received, sent)),
        (None, Some(sent)) => Ok((flipped(code, spec, &sent, is_drawn.then_some(&mut rng))?, Some(sent))),
        (None, None) => {
            Err(spec.error(Key::Received, "this is needed, unless a message with errors or random-errors is given"))
        }
    }
}

/// A frame with the errors that are listed, and any that are to be drawn.
fn flipped(code: &NamedCrc, spec: &Spec, frame: &Bits, rng: Option<&mut SeededRng>) -> Read<Bits> {
    let n = frame.len();
    spec.blame(Key::Errors, limits::CRC_DAMAGED.check(n.saturating_sub(128)))?;
    let link = Link::of_block(&Alphabet::bits(), None, code.layout, (n, n), <[Element]>::to_vec);
    let mut error = vec![false; n];
    for (place, value) in spec.read(Key::Errors, |text| errors(text, &link, n))?.unwrap_or_default() {
        error[place] = !value.is_zero();
    }
    if let Some(rng) = rng {
        let (count, intact) = (spec.random_errors.unwrap_or(0), error.iter().positions(|&wrong| !wrong).collect_vec());
        if count > intact.len() {
            return Err(spec.error(Key::RandomErrors, format!("there is room for only {}", intact.len())));
        }
        rng.distinct(count, intact.len()).into_iter().for_each(|choice| error[intact[choice]] = true);
    }
    Ok(frame.iter().zip(code.turned(error)).map(|(bit, wrong)| bit ^ wrong).collect())
}
