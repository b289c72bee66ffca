//! Cyclic redundancy checks: one remainder, found on paper, by a register and by a table.

mod conclusion;
mod inspect;
mod paper;
mod reasons;
mod register;
mod table;

use std::sync::Arc;

pub use inspect::tell_inspection;
use num_bigint::BigInt;

use crate::algebra::Element;
use crate::codes::Bits;
use crate::codes::Crc;
use crate::codes::crc::polynomial;
use crate::model::{CrcJob, NamedCrc};
use crate::notation::{Alphabet, Order};
use crate::scene::{Cell, Method, Name, Pane, PaneId, Scene, Strip, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Recorder, Stage};

/// A longer message is shown only by the table.
const MOST_ON_PAPER: usize = 256;
/// The words of a longer frame are left out of the results.
pub const MOST_LISTED: usize = 1 << 20;

const MESSAGE: Name = Name::of("m");
const RECEIVED: Name = Name::of("received");
const GENERATOR: Name = Name::of("g");

static METHOD: Method = Method {
    name: "A cyclic redundancy check",
    lines: &[
        "put $r$ zeros after the message, or the CRC that came with it",
        "divide by $g$: on paper,",
        "or by a register, a bit at a time,",
        "or by a table, a byte at a time",
        "send the remainder, or check that it is 0",
    ],
    invariant: "A good frame is a multiple of $g(x)$, so an error is missed only if it is a multiple too.",
};

/// The low `count` bits of a number, the highest first.
fn bits(value: u128, count: usize) -> Value {
    Alphabet::bits().of_word((0..count).rev().map(|bit| Element::from(value >> bit & 1 == 1)).collect::<Vec<_>>())
}

fn bit(is_set: bool) -> Value {
    Alphabet::bits().of(is_set.into())
}

fn hex(value: u128, count: usize) -> String {
    format!("0x{value:00$X}", count.div_ceil(4))
}

fn integer(value: u128) -> Value {
    i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Value::Count)
}

impl NamedCrc {
    /// A remainder, as its r bits.
    fn bits(&self, value: u128) -> Value {
        bits(value, self.crc.width())
    }

    fn hex(&self, value: u128) -> String {
        hex(value, self.crc.width())
    }

    /// A remainder in bits, or in hex if it has more than 8.
    fn shown(&self, value: u128) -> Text {
        if self.crc.width() <= 8 { self.bits(value).into() } else { self.hex(value).into() }
    }

    /// A word or a message, as the reader writes it.
    fn word(&self, word: &Bits) -> Value {
        Alphabet::bits().of_word(self.layout.arrange(&word.iter().rev().map(Element::from).collect::<Vec<_>>()))
    }

    pub fn definition(&self) -> Vec<(Text, Cell)> {
        let (crc, r) = (self.crc, self.crc.width());
        let g = Alphabet::bits().descending(&polynomial(crc.generator));
        let written = match r {
            ..=8 => text!("{}, so the CRC has $r = {r}$ bits", bits(crc.generator, r + 1)),
            _ => text!("{} below its top bit; the CRC has $r = {r}$ bits", self.hex(crc.generator & crc.mask())),
        };
        let mut rows =
            vec![Cell::text(g).named(GENERATOR).labelled("generator $g(x)$"), Cell::text(written).labelled("that is")];
        if !crc.is_plain() {
            let constants = format!("{} and {}", self.hex(crc.init), self.hex(crc.xor_out));
            rows.push(Cell::text(constants).labelled("init and xor-out"));
            let reflected = [["nothing", "the result"], ["each byte", "each byte, and the result"]];
            let reflected = reflected[usize::from(crc.reflect_in)][usize::from(crc.reflect_out)];
            rows.push(Cell::text(reflected).labelled("reflected"));
        }
        rows
    }

    fn pane(&self) -> Pane {
        Table::list(self.definition()).titled(self.name.clone())
    }
}

impl CrcJob {
    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        reasons::register_all(out, self);
        out.method(&METHOD).show(Stage::Start, || self.start())?;
        if self.is_on_paper() {
            paper::tell(out, self)?;
            register::tell(out, self)?;
        }
        let register = self.crc().register(&self.message);
        if self.has_table() {
            table::tell(out, self, register)?;
        }
        conclusion::tell(out, self, register)
    }

    fn crc(&self) -> Crc {
        self.code.crc
    }

    fn is_on_paper(&self) -> bool {
        self.message.len() <= MOST_ON_PAPER
    }

    fn has_table(&self) -> bool {
        self.message.len() >= 8
    }

    /// What the register would have to hold to give the CRC that arrived.
    fn tail(&self) -> u128 {
        self.arrived.as_ref().map_or(0, |arrived| self.crc().register_of(arrived.carried))
    }

    /// A frame or a message: in bytes if it is long and has them, with what lies past the message picked out.
    fn strip(&self, name: Name, word: &Bits) -> Strip {
        let (word, k, base) = (word.clone(), self.message.len(), self.code.layout.base);
        if word.len() > 32 && word.len().is_multiple_of(8) && k.is_multiple_of(8) {
            return Strip::new("byte", base as i64, word.len() / 8).row(name.symbol(), "FF", move |i| {
                Cell::text(format!("{:02X}", word.whole_bytes()[i])).named(name).tone_if(8 * i >= k, Tone::Marked)
            });
        }
        let is_turned = self.code.layout.order == Order::Ascending;
        Strip::new("bit", base as i64, word.len()).row(name.symbol(), "1", move |place| {
            let i = if is_turned { word.len() - 1 - place } else { place };
            name.at(place + base).cell(bit(word.bit(i))).tone_if(i >= k, Tone::Marked)
        })
    }

    fn start(&self) -> Scene {
        let size = match self.message.len() {
            k if k > 32 && k.is_multiple_of(8) => counted(k / 8, "byte"),
            k => counted(k, "bit"),
        };
        let (name, word, title, mut why) = match &self.arrived {
            None => (
                MESSAGE,
                &self.message,
                PaneId::Message.with_title("Message"),
                text!(
                    "The message is {size} long, and its bits are the coefficients of a polynomial. The CRC comes from its remainder on \
                 division by $g(x)$, and is sent after it."
                ),
            ),
            Some(arrived) => (
                RECEIVED,
                &arrived.frame,
                PaneId::Received.with_title("Received"),
                text!(
                    "The frame has {size} of message, followed by the highlighted CRC. It was sent as a multiple of \
                     $g(x)$, so a non-zero remainder means that it was damaged."
                ),
            ),
        };
        if self.code.layout.order == Order::Ascending {
            why = why + " The working starts from the highest power, at the right of this word.";
        }
        if !self.is_on_paper() {
            why = why + " It is too long for long division, so only the table method is shown.";
        }
        let whole = (word.len() <= MOST_ON_PAPER).then(|| name.fact(self.code.word(word)).quiet());
        Scene::new("The problem")
            .pane(self.strip(name, word).titled(title))
            .illustrated(paper::blank(self))
            .pane(self.code.pane())
            .facts(whole)
            .why(why)
    }
}
