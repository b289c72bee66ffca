//! The first and last steps of every block decode.

use std::cmp::Ordering;
use std::sync::Arc;

use super::reasons::nearness::{self, Lookahead};
use super::spheres::Spheres;
use super::{DecoderScript, Decoding, Found};
use crate::algebra::{Element, Poly};
use crate::codes::fit::Fit;
use crate::codes::{Encoding, Received};
use crate::engine::{Correction, Failure};
use crate::explain::doubt::{self, LIKE_NOISE};
use crate::model::{Block, hard_value};
use crate::notation::Order;
use crate::scene::{Cell, Fact, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, capitalised, counted, listed};
use crate::timeline::{Cancellable, Outcome, Recorder, Stage};

/// A word of up to this many symbols leaves room for the result beside it.
const SHORT_WORD: usize = 12;

static METHOD: Method = Method {
    name: "Decoding",
    lines: &[
        "take the received word $r = c + e$",
        "find the likeliest error $e$",
        "subtract the error, and read the message",
    ],
    invariant: "Codewords differ in at least $d$ places, so at most one is within $(d - 1)/2$ errors of any word.",
};

/// Decodes one word, from its first step to its outcome.
pub fn decode(out: &mut Recorder, this: &Arc<Decoding>, decoder: &DecoderScript) -> Cancellable<()> {
    let lookahead = Lookahead { decoding: this.clone(), decoder: decoder.clone() };
    for stage in [Stage::Start, Stage::Codeword, Stage::Failed] {
        out.reason(stage, &lookahead, nearness::spheres);
    }
    out.method(&METHOD).show(Stage::Start, || start(this, decoder))?;
    match decoder.run(out, this)? {
        Ok(found) => succeed(out.method(&METHOD), this, decoder, &found),
        Err(failure) => {
            let picture = out.take_picture();
            let blame = (!out.supposed.is_empty()).then(|| {
                text!(
                    "The decoder stops: {}. It went on from the supposed value, and not the true one.",
                    reason(&this.block, failure)
                )
            });
            out.method(&METHOD)
                .show(Stage::Failed, || blame.into_iter().fold(failed(this, failure, picture), Scene::why))?;
            out.fail(reason(&this.block, failure));
            Ok(())
        }
    }
}

fn start(this: &Arc<Decoding>, decoder: &DecoderScript) -> Scene {
    let scene = Scene::new("The problem").pane(this.plain_pane(None)).illustrated(decoder.opening(this));
    let scene = scene.panes_across(this.block.description());
    if !this.has_word() {
        return scene.why(
            "We are given only the syndromes, not the received word. The syndromes depend only on the error, so we can \
             still find the error.",
        );
    }
    let erasures = match this.received.erased().len() {
        _ if this.received.ratios().is_some() => text!(
            " The row {} holds each bit's log-likelihood ratio (LLR): its sign gives $r$ (minus means 1), and its \
             magnitude the reliability.",
            this.words.ratios.symbol()
        ),
        0 => Text::default(),
        1 => " The symbol marked * is erased: its place is known but not its value, and it is read as 0.".into(),
        count => text!(
            " The {count} symbols marked * are erased: their places are known but not their values, and they are read \
             as 0."
        ),
    };
    let why = text!(
        "The channel added an error $e$ to a codeword. The decoder sees only the sum $r$, and must find $e$ to get the \
         codeword $ĉ$.{erasures}"
    );
    scene.facts(this.ratios()).fact(this.words.received.fact(this.block.word(this.received.symbols()))).why(why)
}

/// Why the decoder gave up, in the reader's terms.
pub fn reason(block: &Block, failure: Failure) -> Text {
    match failure {
        Failure::TooManyErasures { erased, checks } => {
            text!(
                "{erased} symbols are erased, but {} can fill in only one erasure per \
                check",
                counted(checks, "check")
            )
        }
        Failure::TooManyErrors { needed, radius } => {
            text!(
                "it takes at least {} to explain the syndromes, but the checks can locate only \
                {radius}",
                counted(needed, "error")
            )
        }
        Failure::NoConstantTerm => "the last cofactor has constant term 0, so it cannot be a multiple of an error \
            locator"
            .into(),
        Failure::MissingRoots { degree, found: 0 } => {
            text!("$σ$ has degree {degree} but no roots at the positions of this code")
        }
        Failure::MissingRoots { degree, found } => {
            text!("$σ$ has degree {degree} but only {} at the positions of this code", counted(found, "root"))
        }
        Failure::NotASymbol { position } => {
            text!("the error found at position {} is not in {}", block.position(position), block.code.field())
        }
        Failure::NotACodeword => "subtracting the error that was found leaves a word that still fails a check".into(),
        Failure::BeyondRadius { errors, radius } => {
            text!("the word found is {} away, but the decoding radius is only {radius}", counted(errors, "error"))
        }
        Failure::NoSolution => {
            "the only solution of the equations is 0, so there is no error locator of small enough degree".into()
        }
        Failure::NoMessage => "the quotient is not a polynomial of degree below $k$, so it cannot be a message".into(),
        Failure::TiedVote => "a vote is tied, so one coefficient cannot be decided".into(),
        Failure::EmptyList { radius } => text!("no codeword lies within {}", counted(radius, "error")),
        Failure::NoRadius => "too few points are left to pass a curve through".into(),
        Failure::NoConvergence { iterations, failed } => {
            text!("after {} the word still fails {}", counted(iterations, "iteration"), counted(failed, "check"))
        }
        Failure::StoppingSet { erased } => text!(
            "{erased} bits are still erased, and no check contains exactly one of \
            them"
        ),
        Failure::NotOnlyErasures => "a check with no erased bit fails, so one of the received bits is wrong".into(),
        Failure::BrokenLines { lines } => text!("{} of the array cannot be corrected", counted(lines, "line")),
        Failure::NotTrapped => "no shift of the word shows an error pattern that this decoder knows".into(),
        other => other.to_string().into(),
    }
}

/// Where the word is wrong, if what was sent is known.
fn true_errors(this: &Decoding) -> Option<(Text, Cell)> {
    let sent = this.sent.as_ref()?;
    let is_wrong = |&i: &usize| this.received.get(i).is_some_and(|symbol| symbol != sent[i]);
    let text = match this.block.positions(&(0..sent.len()).filter(is_wrong).collect::<Vec<_>>()) {
        wrong if wrong.is_empty() => "none".into(),
        wrong => text!("{} at {}", wrong.len(), listed(wrong)),
    };
    Some(Cell::text(text).labelled("true errors"))
}

fn failed(this: &Arc<Decoding>, failure: Failure, picture: Option<Pane>) -> Scene {
    let lesson = match (failure, this.block.radius_beyond_bch_bound()) {
        (Failure::TooManyErasures { .. } | Failure::NoRadius, _) => {
            text!("Many codewords may agree with the symbols that are left, and this decoder cannot tell them apart.")
        }
        (Failure::NotTrapped | Failure::NoCandidate, _) => {
            text!("The word has more errors than this decoder can find, or they lie too far apart for it.")
        }
        (Failure::NoConvergence { .. }, _) => text!(
            "An iterative decoder has no guaranteed radius. If few checks fail, more iterations may help, unless some \
             wrong bits keep confirming each other."
        ),
        (Failure::StoppingSet { .. }, _) => text!("These erased bits form a stopping set."),
        (Failure::NotOnlyErasures, _) => text!(
            "The peeling decoder only fills in erasures. The sum-product decoder \
            also corrects errors."
        ),
        (_, Some(radius)) => text!(
            "This decoder corrects errors only up to the BCH bound. The code itself can correct {}, if you use a \
             syndrome table or Meggitt's decoder.",
            counted(radius, "error")
        ),
        _ => {
            text!(
                "This cannot happen within the decoding radius, so the word has too many errors. Reporting a failure \
                 is safer than guessing."
            )
        }
    };
    let outcome = Cell::text("failed: no codeword").tone(Tone::Bad).labelled("outcome");
    let rows = [outcome].into_iter().chain(true_errors(this));
    Scene::new("Failed")
        .pane(this.plain_pane(None))
        .extra(picture)
        .aside(Spheres::of(this, Err(failure)).pane(&this.block))
        .pane(Table::list(rows.collect()).titled("Result"))
        .why(text!("The decoder stops: {}. {lesson}", reason(&this.block, failure)))
        .tone(Tone::Bad)
        .line(1)
}

fn message(this: &Decoding, codeword: &[Element], message: &[Element]) -> Fact {
    let fact = this.words.message.fact(this.block.word(message)).from([this.words.codeword]);
    let k = this.block.code.k();
    let is_ascending = this.block.layout.order == Order::Ascending;
    match this.block.code.as_cyclic().map(|code| (code.encoding(), code.generator())) {
        Some((Encoding::Systematic, _)) => {
            fact.note(text!("the {} {}", if is_ascending { "last" } else { "first" }, counted(k, "symbol")))
        }
        Some((Encoding::Multiply, g)) if is_ascending => {
            let codeword = this.words.codeword.is(this.block.symbols.of_poly(&Poly::new(codeword)));
            fact.by(Op::Div.of([codeword, Name::of("g").is(this.block.plain().of_poly(g))]))
        }
        _ => fact.note("the message that encodes to it"),
    }
}

/// A polar code's decoders never give up, so only the fit can tell its frames from noise.
fn is_like_noise(this: &Decoding, decoder: &DecoderScript, codeword: &[Element]) -> bool {
    if this.block.code.as_polar().is_none() {
        return false;
    }
    let values = match this.received.ratios() {
        Some(ratios) => ratios.to_vec(),
        None => this.received.iter().map(|bit| hard_value(bit).into()).collect(),
    };
    let decode = decoder.silent(&this.block);
    Fit { values: &values, codeword, k: this.block.code.k() }
        .is_like_noise(|noise| decode(&Received::soft(this.block.code.field(), noise).ok()?).ok()?.codeword)
}

fn succeed(out: &mut Recorder, this: &Arc<Decoding>, decoder: &DecoderScript, found: &Found) -> Cancellable<()> {
    let Correction { positions, error, codeword, .. } = &found.correction;
    let outcome = match (&this.sent, codeword) {
        (Some(sent), Some(codeword)) if **sent != codeword[..] => Outcome::Miscorrected,
        _ if positions.is_empty() => Outcome::Clean,
        (None, Some(codeword)) if out.may_doubt() && is_like_noise(this, decoder, codeword) => Outcome::Doubtful,
        _ => Outcome::Corrected,
    };
    let message = codeword.as_ref().map(|codeword| message(this, codeword, &this.block.code.message_of(codeword)));
    let picture = out.take_picture();
    let warning =
        (!out.supposed.is_empty()).then_some("This is what the supposed value leads to. It need not be a codeword.");
    out.show(Stage::Codeword, || {
        warning.into_iter().fold(success(this, found, outcome, message.clone(), picture), Scene::why)
    })?;
    out.answer(Quantity::Positions, Value::list(this.block.positions(positions)));
    out.answer(Quantity::Values, this.block.word(&found.correction.values()));
    out.answer(Quantity::Error, this.block.word(error));
    if let Some((codeword, message)) = codeword.as_ref().zip(message) {
        out.answer(Quantity::Codeword, this.block.word(codeword));
        out.answer(Quantity::Message, message.value);
    }
    out.report.outcome = outcome;
    if outcome == Outcome::Doubtful {
        out.doubt(LIKE_NOISE.into());
    }
    Ok(())
}

fn how_misled(this: &Decoding, correction: &Correction) -> &'static str {
    let [found, sent] = [correction.codeword.as_deref(), this.sent.as_deref()].map(Option::unwrap_or_default);
    match this.received.cost(found).total_cmp(&this.received.cost(sent)) {
        Ordering::Greater if this.received.distance(found) <= this.received.distance(sent) => {
            "Judged by the signs alone, this codeword is at least as near. But the magnitudes of the LLRs make the \
             sent codeword more likely."
        }
        Ordering::Less => {
            "The errors moved the received word nearer to this codeword, so it looks more likely than \
            the one that was sent."
        }
        Ordering::Equal => "The two are equally near, and the decoder chose the wrong one.",
        Ordering::Greater => {
            "The sent codeword is nearer, but this decoder does not look for that kind of error \
            pattern."
        }
    }
}

fn success(
    this: &Arc<Decoding>,
    found: &Found,
    outcome: Outcome,
    message: Option<Fact>,
    picture: Option<Pane>,
) -> Scene {
    let erased = this.received.erased().len();
    let title = match (outcome, found.correction.positions.len() - erased, erased) {
        (Outcome::Corrected, errors, 0) => text!("Corrected {}", counted(errors, "error")),
        (Outcome::Corrected, 0, _) => text!("Corrected {}", counted(erased, "erasure")),
        (Outcome::Corrected, errors, _) => {
            text!("Corrected {} and {}", counted(errors, "error"), counted(erased, "erasure"))
        }
        _ => capitalised(outcome.name()).into(),
    };
    let why = match (outcome, &found.doubt) {
        (Outcome::Miscorrected, _) => {
            text!("This is a codeword, but not the one that was sent. {}", how_misled(this, &found.correction))
        }
        (Outcome::Doubtful, _) => doubt::explained(&LIKE_NOISE.into()),
        (Outcome::Clean, _) => text!("The word is a codeword as it stands, so nothing is changed."),
        (_, Some(doubt)) => doubt.clone(),
        _ if this.sent.is_some() => text!("This is the codeword that was sent."),
        _ => {
            text!(
                "No other codeword is as near to the received word. So this is the one that was sent, unless there \
                 were more errors than the code can correct."
            )
        }
    };
    let tone = if outcome.is_success() { Tone::Good } else { Tone::Bad };
    let mut rows = vec![Cell::text(title.plain().to_lowercase()).tone(tone).labelled("outcome")];
    let corrected = corrected(this, &found.correction);
    let is_wrong = outcome == Outcome::Miscorrected;
    rows.extend(corrected.iter().zip(["positions", "values"]).map(|(fact, label)| fact.cell().labelled(label)));
    rows.extend(message.iter().map(|message| message.cell().labelled("message")));
    if is_wrong && let Some(sent) = &this.sent {
        rows[0] = Cell::from(this.block.word(sent)).labelled("sent");
        rows.extend(true_errors(this));
    }
    let spheres = || Spheres::of(this, Ok(&found.correction)).pane(&this.block);
    // The step before this one has shown the corrected word, so on a small screen the decoder's picture comes first.
    let word = this.corrected_pane(&found.correction, true);
    let scene = Scene::new(title).pane(if picture.is_some() && !is_wrong { word.giving_way() } else { word });
    let result = Table::list(rows).titled("Result");
    let result = if is_wrong { result } else { result.giving_way() };

    let scene = match picture {
        _ if is_wrong => scene.aside(spheres()).pane(result),
        Some(wide) if !wide.is_upright() && this.block.code.n() <= SHORT_WORD => scene.beside(result).extra(wide),
        Some(wide) if !wide.is_upright() => scene.extra(wide).pane(result),
        upright => {
            let has_spheres = this.block.known_distance() > 2 && found.doubt.is_none();
            match (upright, has_spheres.then(spheres).flatten()) {
                (None, spheres) => scene.illustrated(spheres).pane(result),
                (upright, spheres) => scene.illustrated(upright).extra(spheres).pane(result),
            }
        }
    };
    scene.facts(corrected.into_iter().chain(message)).why(why).tone(tone).line(2)
}

/// The positions and the values, each resting on the symbols of the error.
fn corrected(this: &Decoding, correction: &Correction) -> Vec<Fact> {
    let sources = || correction.positions.iter().map(|&index| this.error_name(index));
    let results = [
        ("positions", Value::list(this.block.positions(&correction.positions))),
        ("values", this.block.word(&correction.values())),
    ];
    let facts = results.map(|(name, value)| Name::of(name).fact(value).from(sources()).captioned(name).quiet());
    if correction.positions.is_empty() { Vec::new() } else { facts.into() }
}
