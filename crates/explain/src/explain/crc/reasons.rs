//! Why a CRC works, and why its three ways agree. A long message is argued on its first bits.

use std::sync::Arc;

use super::paper::as_poly;
use crate::algebra::Poly;
use crate::codes::Bits;
use crate::codes::Crc;
use crate::codes::crc::polynomial;
use crate::engine::crc::undetected::core;
use crate::engine::crc::{CrcRegister, dividend};
use crate::model::{CrcJob, NamedCrc};
use crate::notation::Alphabet;
use crate::scene::Expr;
use crate::timeline::{Argument, Recorder, Stage, equal};

const MOST_ARGUED: usize = 256;

pub fn register_all(out: &mut Recorder, job: &Arc<CrcJob>) {
    for stage in [Stage::Start, Stage::Dividend, Stage::Division, Stage::Result, Stage::Codeword, Stage::Verdict] {
        out.reason(stage, job, detection);
    }
    out.reason(Stage::Register, job, ticks).reason(Stage::Table, job, bytes);
}

fn called(symbol: &str, poly: &Poly) -> Expr {
    Alphabet::bits().of_poly(poly).called(symbol)
}

fn number(symbol: &str, value: u128) -> Expr {
    called(symbol, &polynomial(value))
}

fn x_to(power: usize) -> Expr {
    Alphabet::bits().of_poly(&Poly::x_to(power)).into()
}

fn zero() -> Expr {
    Alphabet::bits().of_poly(&Poly::zero()).into()
}

fn modulo(crc: Crc, dividend: Expr) -> Expr {
    dividend % number("g", crc.generator)
}

/// The start of the message. It is a whole number of bytes only if the message is.
fn sample(job: &CrcJob) -> Bits {
    let length = job.message.len();
    job.message.start(if length <= MOST_ARGUED { length } else { MOST_ARGUED + length % 8 })
}

fn detection(job: &Arc<CrcJob>) -> Argument {
    let (crc, message) = (job.crc(), sample(job));
    let (padded, rest) = (called("D", &as_poly(&dividend(crc, &message, 0))), number("R", crc.register(&message)));
    let error = number("e", 0b101);
    let which = if message.len() < job.message.len() { "the start of the message" } else { "the message" };
    Argument::new("Why a remainder detects errors")
        .line(
            "The sender divides $D$ by $g$, and keeps the remainder $R$.",
            [equal(rest.clone(), modulo(crc, padded.clone()))],
            text!("Here $D$ is {which} with $r$ zeros after it, and with any init added at its front."),
        )
        .line(
            "So the frame $D + R$ is a multiple of $g$.",
            [equal(modulo(crc, padded.clone() + rest.clone()), zero())],
            "Over GF(2), to add $R$ is to take it away. It fits into the zeros, so the message is still there to read.",
        )
        .line(
            "With an error $e$, the frame leaves just what $e$ alone would.",
            [equal(modulo(crc, padded + rest + error.clone()), modulo(crc, error))],
            "Remainders add. This $e$ flips two bits near the end. The message does not matter, and nor do init and \
             xor-out, which the receiver undoes.",
        )
}

fn ticks(job: &Arc<CrcJob>) -> Argument {
    let (crc, message, r) = (job.crc(), sample(job), job.crc().width());
    let bit = !message.is_empty() && crc.entering(&message, 0);
    let first = x_to(1) * number("R_0", crc.init) + number("b", bit.into()) * x_to(r);
    Argument::new("Why the register divides")
        .line(
            "Modulo $g$, the term $x^r$ equals the taps.",
            [equal(number("taps", crc.generator & crc.mask()), modulo(crc, x_to(r)))],
            "The taps are the lower terms of $g$. So a 1 that falls off the top can be replaced by adding them.",
        )
        .line(
            "A tick turns $R$ into $xR + bx^r$, modulo $g$.",
            [equal(number("R_1", crc.tick(crc.init, bit)), modulo(crc, first))],
            "A shift multiplies by $x$, and the bit $b$ enters at $x^r$. The feedback is their sum at that place.",
        )
        .line(
            "By Horner's rule, the last tick leaves $D$ modulo $g$.",
            [equal(number("R", crc.register(&message)), modulo(crc, called("D", &as_poly(&dividend(crc, &message, 0)))))],
            "Each bit gains an $x$ for every tick after it, and init one for every tick. That builds the dividend $D$ of \
             the long division, whose quotient is the row of feedbacks.",
        )
}

fn bytes(job: &Arc<CrcJob>) -> Argument {
    let (crc, r) = (job.crc(), job.crc().width());
    let argument = Argument::new("Why one look-up does eight ticks");
    let Some(shift) = CrcRegister::new(crc, &job.message, 8, 8).next() else { return argument };
    let ticked = CrcRegister::new(crc, &job.message, 1, 8).last().map_or(0, |last| last.kept ^ last.added);
    let (byte, leaving) = (number("byte", shift.entering.into()), number("leaves", shift.leaving.into()));
    let (moved, kept) = (x_to(8) * number("R_0", crc.init), number("shifted", shift.kept));
    argument
        .line(
            "Eight ticks turn $R$ into $x^8R + byte·x^r$, modulo $g$.",
            [equal(number("R_8", ticked), modulo(crc, moved.clone() + byte.clone() * x_to(r)))],
            "This is the first byte, with its bits in the order in which they enter.",
        )
        .line(
            "Of $x^8R$, only the byte that leaves reaches $x^r$.",
            [equal(moved, leaving.clone() * x_to(r) + kept.clone())],
            "The rest is shorter than $g$, and so is a remainder already.",
        )
        .line(
            "So only one byte needs dividing, and the table has done that.",
            [equal(number("R_8", ticked), kept + modulo(crc, (byte + leaving) * x_to(r)))],
            "Entry $j$ is $x^rj$ modulo $g$. A reflected table holds the same bits, read from the other end.",
        )
}

pub fn guarantees(code: &NamedCrc) -> Argument {
    let (crc, g) = (code.crc, number("g", code.crc.generator));
    let longest = core(crc).map_or(0, |core| core.width());
    let one = Alphabet::bits().of(true.into());
    let parity = Alphabet::bits().of((crc.generator.count_ones() % 2 == 1).into());
    let burst = number("burst", (1 << longest) - 1);
    Argument::new("Why these errors are caught")
        .line(
            "An error is missed exactly when it is a multiple of $g$.",
            [equal(modulo(crc, x_to(1) * g.clone()), zero())],
            "The frame that was sent leaves no remainder, so the frame that arrives leaves that of its error.",
        )
        .line(
            "A burst that is shorter than $g$ is no multiple of it.",
            [equal(burst.clone(), modulo(crc, burst))],
            "A burst is a short polynomial times a power of $x$. That power is no help towards a multiple, but for any \
             zeros with which $g$ ends.",
        )
        .line(
            "If $g(1) = 0$, every multiple has an even number of ones.",
            [equal(g.at(one), parity)],
            "Putting $x = 1$ counts a polynomial's terms modulo 2, and a multiple is 0 wherever $g$ is.",
        )
        .line(
            "Two errors are missed only if they are whole periods apart.",
            [],
            "They are a power of $x$ times $x^e + 1$, where $e$ is their distance. The period is the least $e$ that makes \
             a multiple.",
        )
}
