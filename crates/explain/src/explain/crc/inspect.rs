//! What a CRC is sure to detect at a length, and an error that it misses.

use std::sync::Arc;

use itertools::Itertools;

use super::{GENERATOR, MOST_LISTED, integer, reasons, table};
use crate::algebra::Poly;
use crate::codes::Bits;
use crate::codes::crc::{Framed, polynomial};
use crate::engine::crc::undetected::{UndetectedErrors, WeightResult, core, period, terms};
use crate::engine::factor::factors;
use crate::model::{CrcJob, NamedCrc, ReceivedCrcFrame};
use crate::notation::{Alphabet, Order};
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Math, Text, counted, power};
use crate::timeline::{Cancellable, Child, Narration, Recorder, Stage, Step};

static METHOD: Method = Method {
    name: "Inspecting a CRC",
    lines: &[
        "factor $g$",
        "find the bursts that it catches, and its period",
        "look for a multiple of $g$ of each weight in turn",
        "show the first that is found",
    ],
    invariant: "An error is missed exactly when it is a multiple of $g(x)$. Init, xor-out and the message play no part.",
};

/// `k` is the number of bits in the message.
pub fn tell_inspection(out: &mut Recorder, code: &NamedCrc, k: usize) -> Cancellable<()> {
    let (crc, a) = (code.crc, Alphabet::bits());
    let (n, g) = (k + crc.width(), polynomial(crc.generator));
    for stage in [Stage::Start, Stage::Promises, Stage::Weights, Stage::Missed, Stage::Table] {
        out.reason(stage, code, reasons::guarantees);
    }
    let factors = factors(&a.field, &g);
    out.method(&METHOD).show(Stage::Start, || start(code, k, &factors))?;
    out.answer(Quantity::N, n);
    out.answer(Quantity::K, k);
    out.answer(Quantity::Generator, a.of_poly(&g));
    out.answer(Quantity::Factors, a.of_polys(&factors));

    let (burst, period) = (core(crc).map_or(0, |core| core.width()), period(crc));
    out.show(Stage::Promises, || promises(code, burst, period))?;
    out.answer(Quantity::DetectedBurst, burst);
    if let Some(period) = period {
        out.answer(Quantity::Period, integer(period.into()));
    }

    let narration = Narration::new(Stage::Weights, move |now| weight(n, now.past.iter().cloned().collect()));
    let (_, findings) = out.collect(UndetectedErrors::new(crc, n, period), narration.with_few_checkpoints())?;
    let lightest = if let Some(WeightResult::Missed(powers)) = findings.last() { Some(powers.clone()) } else { None };
    let powers = lightest.clone().unwrap_or_else(|| terms(crc.generator));
    let positions = Value::list(powers.iter().map(|&power| position(code, k, power)).sorted());
    out.show(Stage::Missed, || missed(code, k, &powers, &positions, &findings))?;
    out.answer(Quantity::DetectedErrors, findings.len() - 1);
    if let Some(lightest) = lightest {
        out.answer(Quantity::Distance, lightest.len());
    }
    out.answer(Quantity::Missed, positions);
    out.show(Stage::Table, || {
        let check = crc.of_bytes(b"123456789");
        Scene::new("Its byte table")
            .pane(table::entries(crc, crc.reflect_in, None))
            .fact(
                Name::of("check")
                    .fact(integer(check))
                    .note(text!("{}, the CRC of the text 123456789", code.hex(check))),
            )
            .why(
                "A program looks up one entry for each byte. CRC catalogues list the check value so that you can test \
                  such a program.",
            )
    })
}

/// Where the coefficient of a power of x is typed in the usual frame.
fn position(code: &NamedCrc, k: usize, power: usize) -> usize {
    let (crc, has_bytes) = (code.crc, k.is_multiple_of(8));
    let (n, framed) = (k + crc.width(), Framed::usual(crc, has_bytes));
    let place = match power < crc.width() {
        _ if code.layout.order == Order::Ascending => power,
        true => n - 1 - framed.arranged(crc.output(1 << power) ^ crc.xor_out).trailing_zeros() as usize,
        false if crc.reflect_in && has_bytes => (n - 1 - power) ^ 7,
        false => n - 1 - power,
    };
    place + code.layout.base
}

fn start(code: &NamedCrc, k: usize, factors: &[Poly]) -> Scene {
    let (a, r) = (Alphabet::bits(), code.crc.width());
    let product = Op::Product.of(factors.iter().map(|factor| Expr::from(a.of_poly(factor))));
    let g = GENERATOR.fact(a.of_poly(&polynomial(code.crc.generator)));
    let g = if factors.len() > 1 { g.by(product) } else { g.note("irreducible") };
    let (message, checks) =
        (Name::of("k").fact(k).note("message bits, which --length sets"), Value::from(r).called("r"));
    let frame = Name::of("n").fact(k + r).by(message.known() + checks);
    Scene::new("The CRC").pane(code.pane()).facts([g, message, frame]).why(text!(
        "A CRC works at any length, but its guarantees get weaker as frames get longer. These results are for messages \
         of {}.",
        counted(k, "bit")
    ))
}

fn promises(code: &NamedCrc, burst: usize, period: Option<u64>) -> Scene {
    let is_even = code.crc.generator.count_ones().is_multiple_of(2);
    let sure = |is_sure: bool, text: Text| Cell::text(text).tone(if is_sure { Tone::Good } else { Tone::Bad });
    let pairs = match period {
        Some(period) => text!("caught if they are less than {} apart", integer(period.into())),
        None if burst == 0 => "not all caught".into(),
        None => "caught if they are up to $2^32$ apart, at least".into(),
    };
    let odd = if is_even {
        "always caught, since $x + 1$ divides $g$"
    } else {
        "not all caught: $x + 1$ does not divide $g$"
    };
    let rows = vec![
        sure(burst > 0, text!("always caught up to {}", counted(burst, "bit"))).labelled("a burst"),
        sure(is_even, odd.into()).labelled("an odd number of errors"),
        sure(burst > 0, pairs).labelled("two errors"),
        Cell::text(text!("missed once in $2^{}$", code.crc.width())).labelled("random damage"),
    ];
    let period = period.map(|period| Name::of("period").fact(integer(period.into())).from([GENERATOR]));
    Scene::new("What holds at any length")
        .pane(Table::list(rows).titled("Promises"))
        .extra(code.pane())
        .fact(Name::of("burst").fact(burst).from([GENERATOR]).note("the first 1 of $g$ to its last, less one"))
        .facts(period.map(|fact| fact.note("the powers of $x$ repeat after so many, modulo $g$")))
        .why("An error is missed only if it is a multiple of $g$, and no multiple is shorter than $g$ itself.")
        .line(1)
}

fn weights(n: usize, findings: &[WeightResult]) -> Pane {
    let (findings, rows) = (findings.to_vec(), findings.len());
    let table = Table::tableau(&columns![("errors", ""), ("", " ".repeat(44))], rows, move |i| {
        let verdict = match &findings[i] {
            WeightResult::Odd => Cell::text("all caught, as the number is odd").tone(Tone::Good),
            WeightResult::Caught => Cell::text("all caught").tone(Tone::Good),
            WeightResult::Missed(powers) => {
                Cell::text(text!("some missed, in frames from {} bits", powers[powers.len() - 1] + 1)).tone(Tone::Bad)
            }
            WeightResult::Unknown => Cell::text("too many to search").tone(Tone::Faint),
        };
        vec![Cell::text(i + 1), verdict]
    });
    table.titled(text!("In a frame of {n} bits"))
}

fn weight(n: usize, findings: Vec<WeightResult>) -> Scene {
    let why = match (findings.len(), &findings[findings.len() - 1]) {
        (_, WeightResult::Odd) => {
            "Every multiple of $x + 1$ has an even number of terms, so there is nothing to search."
        }
        (1, WeightResult::Caught) => {
            "A single error is a power of $x$, and no polynomial with two or more terms \
                                      divides that."
        }
        (2, WeightResult::Caught) => "No two bits of the frame are as far apart as the period.",
        (_, WeightResult::Caught) => {
            "A search of every pattern of this weight finds no multiple of $g$ that fits in the frame."
        }
        (_, WeightResult::Missed(_)) => {
            "A multiple of $g$ has this many terms and fits in the frame. So this is the distance."
        }
        (_, WeightResult::Unknown) => {
            "The search stops here, so we know only that the distance is at least this \
                                       large."
        }
    };
    Scene::new(text!("Patterns of {}", counted(findings.len(), "error"))).pane(weights(n, &findings)).why(why).line(2)
}

fn missed(code: &NamedCrc, k: usize, powers: &[usize], positions: &Value, findings: &[WeightResult]) -> Step {
    let n = k + code.crc.width();
    let is_lightest = findings.last() != Some(&WeightResult::Unknown);
    let distance =
        is_lightest.then(|| Name::of("d").fact(powers.len()).from([GENERATOR]).note("the distance at this length"));
    let terms = Math::joined(
        powers.iter().rev().map(|&exponent| if exponent == 0 { Math::number(1) } else { power('x', exponent) }),
        " + ",
    );
    let which = if is_lightest {
        "Every error with fewer wrong bits is \
                                  caught."
    } else {
        "This error is $g$ itself. One with fewer \
        wrong bits may also be missed."
    };
    let child = (n <= MOST_LISTED).then(|| passing(code, k, positions)).flatten();
    Scene::new("An error that it misses")
        .pane(weights(n, findings))
        .pane(
            Table::list(vec![Cell::text(terms).labelled("$e(x)$")])
                .titled(text!("A multiple of $g$, with {}", counted(powers.len(), "term"))),
        )
        .fact(Name::of("missed").fact(positions.clone()).note("positions in the frame"))
        .facts(distance)
        .why(text!("Flip these bits of any good frame, and it still passes. {}", Text::from(which)))
        .line(3)
        .child(child)
}

/// The check of a frame of zeros, with those bits flipped.
fn passing(code: &NamedCrc, k: usize, positions: &Value) -> Option<Child> {
    let (framed, wrong) = (Framed::usual(code.crc, k.is_multiple_of(8)), positions.numbers()?);
    let sent = framed.frame(&(0..k).map(|_| false).collect());
    let typed_at = |i: usize| code.layout.position(sent.len() - 1 - i, sent.len());
    let frame: Bits = sent.iter().enumerate().map(|(i, bit)| bit ^ wrong.contains(&typed_at(i))).collect();
    let (message, carried) = framed.split(&frame)?;
    let job = Arc::new(CrcJob {
        code: code.clone(),
        framed,
        message,
        arrived: Some(ReceivedCrcFrame { frame, carried, sent: Some(sent) }),
    });
    Some(Child::new("that frame's check", move |out| job.tell(out)))
}
