//! Error trapping, burst trapping and Meggitt's decoder, which all shift the syndrome register.

use std::sync::{Arc, OnceLock};

use super::{Block, Decode, Decoding, Found, Options, Verdict, circuit};
use crate::algebra::{Element, Poly, weight};
use crate::codes::Cyclic;
use crate::engine::bursts::Bursts;
use crate::engine::circuits::{Divider, Register};
use crate::engine::trapping::{Examination, Meggitt, Patterns, Trap, Trapping};
use crate::engine::{Correction, Failure, finished, weights};
use crate::explain::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Scene, Table, Tone, Value, Wiring};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{counted, power};

const PARTIAL: Name = Name::of("p");
const SYNDROME: Name = Name::of("s");

static TRAPPING: Method = Method {
    name: "Trapping",
    lines: &[
        "divide the word by $g(x)$ in a register",
        "shift the register until it holds a correctable pattern",
        "turn that pattern back, and take it from the word",
    ],
    invariant: "After $j$ shifts the register holds the syndrome of the word turned $j$ places. An error that fits in \
                the register is its own syndrome.",
};

static MEGGITT: Method = Method {
    name: "Meggitt's decoder",
    lines: &[
        "divide the word by $g(x)$ in a register",
        "if the register matches the table, correct the highest symbol",
        "shift, which brings the next symbol to the top",
    ],
    invariant: "Shifting the register turns the word, so only errors in the highest position need a table.",
};

fn cyclic(block: &Block) -> Result<Cyclic, String> {
    block.code.as_cyclic().cloned().ok_or_else(|| "it needs a cyclic code".into())
}

/// From the true distance, or from the BCH bound where that is too costly to find.
fn radius(block: &Block) -> usize {
    (weights::distance(&block.code).unwrap_or(block.code.designed_distance()) - 1) / 2
}

pub fn error_trapping(block: &Block, _: Options) -> Result<Decode, String> {
    let (code, t) = (cyclic(block)?, OnceLock::new());
    Ok(Arc::new(move |book, this| trap(book, this, &code, Trap::Weight(*t.get_or_init(|| radius(this))))))
}

pub fn burst_trapping(block: &Block, options: Options) -> Result<Decode, String> {
    let code = cyclic(block)?;
    let checks = block.code.n() - block.code.k();
    let length = match options.burst {
        Some(length) if length > checks => {
            return Err(format!("a burst of {length} does not fit in the register's {}", counted(checks, "cell")));
        }
        Some(length) => length,
        None if block.code.is_reed_solomon() => checks / 2,
        None => {
            finished(
                Bursts::new(&block.code)
                    .ok_or("this code is too large to search for its burst length: give `burst`")?,
            )
            .length
        }
    };
    Ok(Arc::new(move |book, this| trap(book, this, &code, Trap::Burst(length))))
}

pub fn meggitt(block: &Block, _: Options) -> Result<Decode, String> {
    let code = cyclic(block)?;
    let t = radius(block);
    let patterns = OnceLock::new();
    Patterns::check_size(&code, t).map_err(|error| error.to_string())?;
    Ok(Arc::new(move |book, this| {
        examine(book, this, &code, patterns.get_or_init(|| Arc::new(Patterns::new(&code, t))))
    }))
}

fn register_pane(
    this: &Decoding,
    register: &Register,
    name: Name,
    change: impl FnOnce(&mut crate::explain::scene::Register),
) -> Pane {
    let mut picture = circuit::dividing(&this.plain(), register, name, Some(Cell::default()), false);
    change(&mut picture);
    circuit::pane("Syndrome register", picture, circuit::adders(&register.divisor))
}

fn divide(book: &mut Book, this: &Arc<Decoding>, code: &Cyclic) -> Told<Register> {
    let (d, n) = (this.clone(), code.n());
    let name = move |ticks: usize| if ticks == n { SYNDROME.sub(0) } else { PARTIAL.sub(ticks) };
    let scene = move |now: Moment<Divider>| {
        let a = d.plain();
        let tick = now.step;
        let register = &now.after.register;
        let ticks = now.index + 1;
        let working = circuit::shifted(
            &a,
            name(now.index).is(a.of_poly(&now.before.register.contents())),
            Some(d.symbol_leaf(tick.position)),
            &register.divisor,
        );
        let why = match tick.output {
            _ if ticks == n => {
                "The whole word is in, so the register holds $r(x) mod g(x)$. That is the syndrome: it is 0 for a \
                 codeword, and so depends on the error alone."
            }
            _ if ticks == 1 => {
                "The word enters the register with its highest power first. Each tick multiplies the contents by $x$ \
                 and adds the next symbol."
            }
            Element::ZERO => "Nothing falls off the far end, so the contents only move along.",
            _ => {
                "A symbol falls off the far end. The taps feed it back, which takes a multiple of $g(x)$ away: one \
                 line of long division."
            }
        };
        let pane = register_pane(&d, register, name(ticks), |picture| {
            picture.input =
                d.words.received.at(d.position(tick.position)).cell(d.symbols.of(tick.input.unwrap_or_default()));
            if let Wiring::Dividing { feedback, .. } = &mut picture.wiring {
                *feedback = Some(Cell::from(a.of(tick.output)));
            }
        });
        Scene::new(format!("Tick {ticks} of {n}"))
            .pane(d.plain_pane(Some(tick.position)))
            .pane(pane)
            .fact(name(ticks).fact(a.of_poly(&register.contents())).by(working))
            .why(why)
    };
    let part = Part::new("Remainder", scene).grouped(|_, tick| tick.position / 16).ordered(
        move |step, _, key, index| match (key, index) {
            ("p", Index::Sub(ticks)) if ticks > 0 => Some(step as i64 + 1 >= ticks),
            ("s", Index::Sub(0)) => Some(step + 1 == n),
            _ => None,
        },
    );
    let mut register = book.run(Divider::new(code, this.received.symbols().clone()), part)?.register;
    if let Some(supposed) =
        book.answer("remainder", this.plain().of_poly(&register.contents())).and_then(|value| value.as_poly())
    {
        register.cells = supposed.padded(register.cells.len());
    }
    Ok(register)
}

fn conclude(
    book: &mut Book,
    this: &Arc<Decoding>,
    error: Result<Vec<Element>, Failure>,
    found: impl FnOnce(Scene, Value) -> Scene,
) -> Told<Verdict> {
    let error = match error {
        Ok(error) => error,
        Err(failure) => return Ok(Err(failure)),
    };
    let codeword = this.code.field().sub_words(this.received.symbols(), &error);
    let correction = Correction::new(error, &[], Some(codeword));
    book.show("Codeword", || {
        found(Scene::new("The error").pane(this.corrected_pane(&correction, false)), this.word(&correction.error))
            .line(2)
    })?;
    book.show("Codeword", || this.subtraction(&correction).line(2))?;
    Ok(Ok(Found::from(correction)))
}

fn trap(book: &mut Book, this: &Arc<Decoding>, code: &Cyclic, trap: Trap) -> Told<Verdict> {
    let register = divide(book.method(&TRAPPING), this, code)?;
    let d = this.clone();
    let part = Part::new("Shifts", move |now| shift(&d, &now))
        .grouped(|trapping: &Trapping, _| trapping.shifts.unwrap_or(0) / 16);
    let done = book.run(Trapping::new(code, register, trap), part.ordered(numbered_syndrome))?;
    let shifts = done.shifts.unwrap_or(0);
    if done.error.is_ok() {
        book.answer("shifts", shifts);
    }
    let mut verdict = conclude(book, this, done.error.clone(), |scene, error| {
        let why = match shifts {
            0 => "No shift was needed, so the register holds the error as it stands.".into(),
            _ => format!(
                "The register holds the error turned {} up, so turning it back, round the end if need be, puts it in \
                 place.",
                counted(shifts, "place")
            ),
        };
        scene
            .pane(register_pane(this, &done.register, SYNDROME.sub(shifts), |_| ()))
            .fact(this.words.error.fact(error).from([SYNDROME.sub(shifts)]))
            .why(why)
    })?;
    if let (Ok(found), Trap::Burst(length)) = (&mut verdict, trap) {
        found.doubt = Some(format!(
            "One burst of at most {} explains the word. If the errors were scattered instead, another codeword may be \
             nearer.",
            counted(length, "symbol")
        ));
    }
    Ok(verdict)
}

fn numbered_syndrome<T>(step: usize, _: &T, key: &str, index: Index) -> Option<bool> {
    match (key, index) {
        ("s", Index::Sub(shifts)) if shifts > 0 => Some(step as i64 >= shifts),
        ("weight" | "span" | "match", Index::Sub(shifts)) => Some(step as i64 >= shifts),
        _ => None,
    }
}

fn shift(this: &Arc<Decoding>, now: &Moment<Trapping>) -> Scene {
    let a = this.plain();
    let j = now.index;
    let contents = now.step;
    let g = &now.after.register.divisor;
    let moved = (j > 0).then(|| {
        SYNDROME.sub(j).fact(a.of_poly(contents)).by(circuit::shifted(
            &a,
            SYNDROME.sub(j - 1).is(a.of_poly(&now.before.register.contents())),
            None,
            g,
        ))
    });
    let leaf = SYNDROME.sub(j).is(a.of_poly(contents));
    let (measure, fits, window, verdict) = match now.after.trap {
        Trap::Weight(t) => {
            let fact = Name::of("weight").sub(j).fact(weight(contents.coefficients())).by(Op::Weight.of([leaf]));
            (
                fact,
                weight(contents.coefficients()) <= t,
                (0..g.len() - 1, "trap"),
                [format!("More than {t} cells are in use"), format!("At most {t} cells are in use")],
            )
        }
        Trap::Burst(length) => {
            let fact =
                Name::of("span").sub(j).fact(contents.len()).from(leaf.names()).note("cells up to the last in use");
            (
                fact,
                contents.len() <= length,
                (0..length, "trap"),
                [
                    format!("Cells beyond the first {length} are in use"),
                    format!("All but the first {length} cells are 0"),
                ],
            )
        }
    };
    let why = match (fits, now.after.error.is_ok()) {
        (true, true) => format!(
            "{}, so the error is trapped: turned this far, it fits in the register and is its own syndrome.",
            verdict[1]
        ),
        (true, false) => format!(
            "{}, but turned back this pattern would lie outside the shortened word, so the search goes on.",
            verdict[1]
        ),
        (false, _) => format!(
            "{}, so this is not the error itself. Another shift gives the syndrome of the word turned one place \
             further.",
            verdict[0]
        ),
    };
    let (alphabet, past) = (a.clone(), now.past.clone());
    let history = Table::tableau(
        &[("j", this.code.n().to_string()), ("$x^j r mod g$", a.widest_poly(g.len() - 1))],
        j + 1,
        move |j| vec![Cell::text(j), SYNDROME.sub(j).cell(alphabet.of_poly(&past[j]))],
    );
    Scene::new(format!("After {}", counted(j, "shift")))
        .pane(register_pane(this, &now.after.register, SYNDROME.sub(j), |picture| picture.window = Some(window)))
        .pane(history.growing_to(this.code.n()).titled("Shifts"))
        .extra(this.plain_pane(None))
        .facts(moved)
        .fact(measure.tone(if fits { Tone::Good } else { Tone::Plain }))
        .why(why)
        .line(1)
}

fn examine(book: &mut Book, this: &Arc<Decoding>, code: &Cyclic, patterns: &Arc<Patterns>) -> Told<Verdict> {
    let register = divide(book.method(&MEGGITT), this, code)?;
    let d = this.clone();
    let table = patterns.clone();
    let part = Part::new("Shifts", move |now| examination(&d, &table, &now))
        .grouped(|meggitt: &Meggitt, step| meggitt.errors.len() - usize::from(step.matched.is_some()))
        .event("match", |step, _| step.matched.is_some());
    let done = book.run(Meggitt::new(code, register, patterns.clone()), part)?;
    conclude(book, this, done.error(code.n()), |scene, error| {
        scene.fact(this.words.error.fact(error)).why(
            "Every symbol has been examined and the register is empty, so the corrections account for the whole \
             syndrome.",
        )
    })
}

fn examination(this: &Arc<Decoding>, patterns: &Arc<Patterns>, now: &Moment<Meggitt>) -> Scene {
    let a = this.plain();
    let j = now.index;
    let Examination { position: index, seen, matched } = now.step;
    let register = &now.before.register;
    let top = power("x", this.code.n() - 1);
    let value = matched.map_or(Element::ZERO, |row| patterns.rows[row].errors[0].1);
    let error = this
        .error_name(*index)
        .fact(this.symbols.of(value))
        .from([SYNDROME.sub(j)])
        .note(if matched.is_some() { "from the table" } else { "no match" });
    let contents = SYNDROME.sub(j).is(a.of_poly(seen));
    let cleared = if matched.is_some() {
        contents - Expr::from(a.of_poly(&Poly::term(value, this.code.n() - 1)))
    } else {
        contents
    };
    let next = SYNDROME.sub(j + 1).fact(a.of_poly(&now.after.register.contents())).by(circuit::shifted(
        &a,
        cleared,
        None,
        &register.divisor,
    ));
    let why = match matched {
        Some(_) => format!(
            "The register matches a pattern with an error at ${top}$, where this symbol now stands. It is corrected, \
             and its share is taken out of the register."
        ),
        None if seen.is_zero() => "The register is empty, so no error is left.".into(),
        None => format!(
            "The table lists only patterns with an error at ${top}$. None matches, so this symbol is right, and a \
             shift brings the next one there."
        ),
    };
    let (alphabet, table) = (a.clone(), patterns.clone());
    let columns =
        [("", String::new()), ("error", a.widest_poly(3) + "¹"), ("syndrome", a.widest_poly(register.cells.len()))];
    let table = Table::tableau(&columns, patterns.rows.len(), move |row| {
        let pattern = table.rows[row]
            .errors
            .iter()
            .fold(Poly::zero(), |sum, &(place, value)| sum.plus(&Poly::term(value, place), &alphabet.field));
        vec![Cell::default(), alphabet.of_poly(&pattern).into(), alphabet.of_poly(&table.rows[row].remainder).into()]
    });
    let d = this.clone();
    let errors = now.after.errors.clone();
    let examined = *index;
    let known = move |i: usize| match errors.iter().find(|error| error.0 == i) {
        Some(&(_, value)) => d.error_name(i).cell(d.symbols.of(value)).tone(Tone::Bad),
        None if i >= examined => d.error_name(i).cell(d.symbols.of(Element::ZERO)).tone(Tone::Faint),
        None => Cell::pending(),
    };
    Scene::new(format!("Examine position {}", this.position(*index)))
        .pane(this.pane(Some(*index), known, None))
        .beside(matched.map_or(table.clone().unfocused(), |row| table.focused(row)).titled("Table"))
        .pane(register_pane(this, register, SYNDROME.sub(j), |_| ()))
        .facts([error, next])
        .why(why)
        .line(if matched.is_some() { 1 } else { 2 })
}
