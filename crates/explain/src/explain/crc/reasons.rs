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
            "Over GF(2), adding $R$ is the same as subtracting it. It only replaces the zeros at the end, so the \
             message itself is unchanged.",
        )
        .line(
            "A frame with an error $e$ has the same remainder as $e$ alone.",
            [equal(modulo(crc, padded + rest + error.clone()), modulo(crc, error))],
            "The remainder of a sum is the sum of the remainders. This $e$ flips two bits near the end. The message \
             has no effect, and the receiver undoes init and xor-out.",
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
            "The taps are the lower terms of $g$. So when a 1 is shifted out of the top of the register, we add the \
             taps instead.",
        )
        .line(
            "A tick turns $R$ into $xR + bx^r$, modulo $g$.",
            [equal(number("R_1", crc.tick(crc.init, bit)), modulo(crc, first))],
            "A shift multiplies by $x$, and the input bit $b$ enters at $x^r$. The feedback is the sum of that bit and \
             the bit that is shifted out.",
        )
        .line(
            "By Horner's rule, the last tick leaves $D$ modulo $g$.",
            [equal(
                number("R", crc.register(&message)),
                modulo(crc, called("D", &as_poly(&dividend(crc, &message, 0)))),
            )],
            "Each bit is multiplied by $x$ at every later tick, and init is multiplied at every tick. This builds the \
             dividend $D$ of the long division. The feedback bits form the quotient.",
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
            "In $x^8R$, only the byte that is shifted out reaches $x^r$ or above.",
            [equal(moved, leaving.clone() * x_to(r) + kept.clone())],
            "The rest has a lower degree than $g$, so it needs no dividing.",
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
            "The frame that was sent has remainder 0, so the received frame has the same remainder as its error.",
        )
        .line(
            "A burst that is shorter than $g$ cannot be a multiple of it.",
            [equal(burst.clone(), modulo(crc, burst))],
            "A burst is a short polynomial times a power of $x$. That power shares no factor with $g$ (unless $g$ ends \
             in zeros), so the short polynomial would itself have to be a multiple.",
        )
        .line(
            "If $g(1) = 0$, every multiple has an even number of ones.",
            [equal(g.at(one), parity)],
            "Putting $x = 1$ counts a polynomial's terms modulo 2, and a multiple is 0 wherever $g$ is.",
        )
        .line(
            "Two errors are missed only if their distance is a multiple of the period.",
            [],
            "Two errors at distance $e$ form a power of $x$ times $x^e + 1$. The period is the smallest $e$ for which \
             the generator divides this.",
        )
}
