//! The first and last steps of every block decode.

use std::sync::Arc;

use super::{Block, Decode, Decoding, Found, Verdict};
use crate::algebra::{Element, Poly};
use crate::codes::{BlockCode, Encoding};
use crate::engine::{Correction, Failure};
use crate::explain::scene::{Cell, Fact, Method, Name, Op, Pane, Scene, Table, Tone, Value};
use crate::explain::timeline::{Book, Outcome, Told};
use crate::notation::Order;
use crate::notation::text::{counted, listed, power, sup};

static METHOD: Method = Method {
    name: "Decoding",
    lines: &[
        "take the received word $r = c + e$",
        "find the likeliest error $e$",
        "take it away, and read the message",
    ],
    invariant: "Codewords differ in at least $d$ places, so at most one is within $(d - 1)/2$ errors of any word.",
};

/// Decodes one word, from its first step to its outcome.
pub fn decode(book: &mut Book, this: &Arc<Decoding>, decoder: &Decode) -> Told<Verdict> {
    book.method(&METHOD).show("Start", || start(this))?;
    let verdict = decoder(book, this)?;
    book.method(&METHOD);
    match &verdict {
        Ok(found) => succeed(book, this, found)?,
        Err(failure) => {
            book.show("Failed", || failed(this, *failure))?;
            book.fail(reason(this, *failure));
        }
    }
    Ok(verdict)
}

impl Block {
    /// What defines the code, as the reader's keys were understood.
    pub fn summary(&self) -> Pane {
        let (n, k) = (self.code.n(), self.code.k());
        let size =
            ("size".to_owned(), Cell::text(format!("$n = {n}$ symbols: $k = {k}$ of message and {} of check", n - k)));
        Table::list([size].into_iter().chain(self.definition()).collect()).titled(format!("The code {}", self.name))
    }

    /// Labelled values, the generator or the locators first.
    pub fn definition(&self) -> Vec<(String, Cell)> {
        let n = self.code.n();
        let mut rows = Vec::new();
        match &self.code {
            BlockCode::Cyclic(code) => {
                rows.push(("generator $g(x)$".into(), Name::of("g").cell(self.plain().of_poly(code.generator()))));
                if let Some(zeros) = code.zeros().filter(|zeros| zeros.run() > 0) {
                    let letter = self.root_letter().to_string();
                    let nth = |j: usize| format!("${letter}{}$", sup(zeros.first() + j as i64));
                    let run = if zeros.run() <= 6 {
                        listed((0..zeros.run()).map(nth))
                    } else {
                        format!("{}, {}, …, {}", nth(0), nth(1), nth(zeros.run() - 1))
                    };
                    let log = self.large.field.log(zeros.root()).map_or(0, |log| log.0);
                    let root = if letter.starts_with(self.large.letter) {
                        String::new()
                    } else {
                        format!(", where ${letter} = {}$", power(&self.large.letter.to_string(), log))
                    };
                    rows.push(("zeros in a row".into(), Cell::text(run + &root)));
                }
                let form = if self.layout.order == Order::Ascending {
                    format!("$x⁰$ first, up to ${}$", power("x", n - 1))
                } else {
                    format!("${}$ first, down to $x⁰$", power("x", n - 1))
                };
                rows.push(("word as $r(x)$".into(), Cell::text(format!("the coefficient of {form}"))));
            }
            BlockCode::Grs(code) => {
                let points =
                    code.points().iter().map(|point| point.finite().map_or(Value::Label("∞"), |x| self.large.of(x)));
                rows.push(("locators".into(), Name::of("X").cell(points.collect::<Value>())));
                rows.push((
                    "multipliers of $G$".into(),
                    Name::of("u").cell(self.large.of_word(code.generator_multipliers())),
                ));
                rows.push((
                    "multipliers of $H$".into(),
                    Name::of("v").cell(self.large.of_word(code.check_multipliers())),
                ));
            }
            BlockCode::Linear(code) => {
                rows.push((
                    "generator $G$".into(),
                    Name::of("G").cell(self.symbols.of_matrix(code.generator_matrix())),
                ));
                rows.push(("parity check $H$".into(), Name::of("H").cell(self.symbols.of_matrix(code.parity_check()))));
            }
        }
        rows
    }
}

fn start(this: &Arc<Decoding>) -> Scene {
    let scene = Scene::new("The problem").pane(this.plain_pane(None)).pane(this.summary());
    if !this.has_word() {
        return scene.why(
            "The word itself is not given, only its syndromes. They depend on the error alone, so the error can still \
             be found.",
        );
    }
    let erasures = match this.received.erased().len() {
        0 => String::new(),
        1 => " The symbol marked * is erased: its place is known but not its value, and it is read as 0.".into(),
        count => format!(
            " The {count} symbols marked * are erased: their places are known but not their values, and they are read \
             as 0."
        ),
    };
    let Decoding { words, .. } = **this;
    let (r, e) = (words.received.letter, words.error.letter);
    let why = format!(
        "A codeword was sent, and the channel added an error ${e}$ to it. The decoder sees only the sum ${r}$, and \
         must find ${e}$.{erasures}"
    );
    scene.fact(words.received.fact(this.word(this.received.symbols()))).why(why)
}

/// Why the decoder gave up, in the reader's terms.
pub fn reason(block: &Block, failure: Failure) -> String {
    block.letters.apply(&match failure {
        Failure::TooManyErasures { erased, checks } => {
            format!("{erased} symbols are erased, but {} can fill in only as many", counted(checks, "check"))
        }
        Failure::TooManyErrors { needed, room } => {
            format!("the syndromes need at least {}, but the checks can place only {room}", counted(needed, "error"))
        }
        Failure::NoConstantTerm => "the last cofactor has constant term 0, so it is no multiple of a locator".into(),
        Failure::MissingRoots { degree, found: 0 } => {
            format!("$σ$ has degree {degree} but no roots at the positions of this code")
        }
        Failure::MissingRoots { degree, found } => {
            format!("$σ$ has degree {degree} but only {} at the positions of this code", counted(found, "root"))
        }
        Failure::NotASymbol { position } => {
            format!("the error found at position {} is not in {:?}", block.position(position), block.code.field())
        }
        Failure::OutsideTheWord => "an error falls in the part of the code that was shortened away".into(),
        Failure::NotACodeword => {
            "the error found does not account for every check, so what is left is no codeword".into()
        }
        Failure::BeyondRadius { errors, room } => {
            format!("the word found is {} away, and the decoder can vouch for only {room}", counted(errors, "error"))
        }
        Failure::NoSolution => {
            "the equations have no solution but 0, so no locator of a small enough degree fits".into()
        }
        Failure::NoMessage => "the quotient is not a polynomial of degree below $k$, so it is no message".into(),
        Failure::NotTrapped => "no shift of the word shows an error pattern that this decoder knows".into(),
    })
}

fn sent_rows(this: &Decoding) -> Option<(String, Cell)> {
    let sent = this.sent.as_ref()?;
    let wrong: Vec<usize> =
        (0..sent.len()).filter(|&i| this.received.get(i).is_some_and(|symbol| symbol != sent[i])).collect();
    Some((
        "true errors".into(),
        Cell::text(format!("{} at {}", wrong.len(), listed(this.positions(&wrong))).replace("0 at none", "none")),
    ))
}

fn failed(this: &Arc<Decoding>, failure: Failure) -> Scene {
    let lesson = match failure {
        Failure::TooManyErasures { .. } => {
            "Many codewords agree with the symbols that are left, and nothing tells them apart."
        }
        Failure::NotTrapped => "The word has more errors than this decoder can find, or they lie too far apart for it.",
        _ => {
            "That cannot happen within the code's radius, so the word has too many errors. Saying so is safer than \
             guessing."
        }
    };
    let rows = [("outcome".into(), Cell::text("failed: no codeword is given").tone(Tone::Bad))]
        .into_iter()
        .chain(sent_rows(this));
    Scene::new("Failed")
        .pane(this.plain_pane(None))
        .pane(Table::list(rows.collect()).titled("Result"))
        .why(format!("The decoder stops: {}. {lesson}", reason(this, failure)))
        .tone(Tone::Bad)
        .line(1)
}

fn message(this: &Decoding, codeword: &[Element], message: &[Element]) -> Fact {
    let fact = this.words.message.fact(this.word(message)).from([this.words.codeword]);
    let k = this.code.k();
    match this.code.as_cyclic().map(|code| (code.encoding(), code.generator())) {
        Some((Encoding::Systematic, _)) => fact.note(format!(
            "the {} {}",
            if this.layout.order == Order::Ascending { "last" } else { "first" },
            counted(k, "symbol")
        )),
        Some((Encoding::Multiply, g)) if this.layout.order == Order::Ascending => fact.by(Op::Div.of([
            this.words.codeword.is(this.symbols.of_poly(&Poly::new(codeword))),
            Name::of("g").is(this.plain().of_poly(g)),
        ])),
        _ => fact.note("the message that encodes to it"),
    }
}

fn succeed(book: &mut Book, this: &Arc<Decoding>, Found { correction, doubt }: &Found) -> Told<()> {
    let Correction { positions, error, codeword } = correction;
    let values: Vec<_> = positions.iter().map(|&i| error[i]).collect();
    let decoded = codeword.as_ref().map(|codeword| (codeword, this.code.message_of(codeword)));
    let missed = this.sent.as_ref().zip(codeword.as_ref()).is_some_and(|(sent, codeword)| **sent != codeword[..]);
    let outcome = if missed {
        Outcome::Miscorrected
    } else if positions.is_empty() {
        Outcome::Clean
    } else {
        Outcome::Corrected
    };
    book.show("Codeword", || {
        let erased = this.received.erased().len();
        let doubt = doubt.as_deref();
        let mended = match (positions.len() - erased, erased) {
            (errors, 0) => counted(errors, "error"),
            (0, erased) => counted(erased, "erasure"),
            (errors, erased) => format!("{} and {}", counted(errors, "error"), counted(erased, "erasure")),
        };
        let (title, tone, why) = match outcome {
            Outcome::Miscorrected => (
                "Miscorrected".into(),
                Tone::Bad,
                "This is a codeword, but not the one that was sent. The errors took the word too close to it, and no \
                 decoder could tell from the word alone.",
            ),
            Outcome::Clean => {
                ("Clean".into(), Tone::Good, "The word is a codeword as it stands, so nothing is changed.")
            }
            _ if this.sent.is_some() => {
                (format!("Corrected {mended}"), Tone::Good, doubt.unwrap_or("This is the codeword that was sent."))
            }
            _ => (
                format!("Corrected {mended}"),
                Tone::Good,
                doubt.unwrap_or(
                    "No other codeword needs so few changes, so this is the one that was sent, unless the channel did \
                     more harm than the code is built for.",
                ),
            ),
        };
        let mut rows = vec![("outcome".to_owned(), Cell::text(title.to_lowercase()).tone(tone))];
        if !positions.is_empty() {
            rows.push(("positions".into(), this.positions(positions).into_iter().collect::<Value>().into()));
            rows.push((
                "values".into(),
                this.layout.arrange(&values).into_iter().map(|value| this.symbols.of(value)).collect::<Value>().into(),
            ));
        }
        let message = decoded.as_ref().map(|(codeword, found)| message(this, codeword, found));
        rows.extend(message.iter().map(|message| ("message".into(), message.name.cell(message.value.clone()))));
        rows.extend(
            this.sent
                .iter()
                .filter(|_| missed)
                .map(|sent| ("sent".into(), this.word(sent).into()))
                .chain(sent_rows(this).filter(|_| missed)),
        );
        Scene::new(title)
            .pane(this.corrected_pane(correction, true))
            .pane(Table::list(rows).titled("Result"))
            .facts(message)
            .why(why)
            .tone(tone)
            .line(2)
    })?;
    if book.report.get("positions").is_none() {
        book.answer("positions", this.positions(positions).into_iter().collect::<Value>());
    }
    book.answer("values", this.word(&values));
    book.answer("error", this.word(error));
    if let Some((codeword, message)) = decoded {
        book.answer("codeword", this.word(codeword));
        book.answer("message", this.word(&message));
    }
    book.report.outcome = outcome;
    Ok(())
}
