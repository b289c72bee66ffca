//! Beliefs about message bits: how they are shown, and how a decode ends with them.

use crate::scene::diagrams::{Bar, Bars};
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Element;
use crate::codes::fit::Fit;
use crate::engine::Belief;
use crate::explain::doubt::{self, LIKE_NOISE};
use crate::notation::Alphabet;
use crate::scene::{Cell, Name, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, capitalised, counted};
use crate::timeline::{Cancellable, Outcome, Recorder, Stage};

pub const CHANNEL: Name = Name::of("Lc");
pub const PRIOR: Name = Name::of("La");
pub const EXTRINSIC: Name = Name::of("Le");
pub const POSTERIOR: Name = Name::of("L");
const DECIDED: Name = Name::of("u");
pub const SIDES: [&str; 2] = ["for 0", "for 1"];

/// A real number in at most six characters or so, for a picture.
pub fn short(real: f64) -> String {
    match real.abs() {
        ..0.005 => "0".into(),
        ..99.995 => format!("{real:.2}"),
        ..99999.5 => format!("{real:.0}"),
        _ => format!("{real:.0e}"),
    }
}

/// The chance that the sign of a ratio is wrong.
pub fn chance_of_error(ratio: f64) -> f64 {
    1.0 / (1.0 + libm::exp(ratio.abs()))
}

/// The bit that a log-likelihood ratio favours, and how strongly.
pub fn leaning(ratio: f64) -> Text {
    let sure = match 100.0 * (1.0 - chance_of_error(ratio)) {
        ..99.0 => format!("{:.0}%", 100.0 * (1.0 - chance_of_error(ratio))),
        ..99.9 => "over 99%".into(),
        _ => "over 99.9%".into(),
    };
    text!("a {}, {sure} sure", u8::from(ratio < 0.0))
}

/// One belief's parts, each with a bar.
pub fn parts_pane(belief: Belief, is_systematic: bool) -> Pane {
    let parts = [
        ("channel", CHANNEL, belief.channel),
        ("prior", PRIOR, belief.prior),
        ("extrinsic", EXTRINSIC, belief.extrinsic),
        ("posterior", POSTERIOR, belief.posterior()),
    ];
    let largest = parts.iter().fold(2.0, |largest: f64, part| largest.max(part.2.abs()));
    let skipped = usize::from(!is_systematic);
    let columns = columns![("", "extrinsic"), ("", "-0.00"), ("1 ◀ ▶ 0", "")];
    let table = Table::tableau(&columns, parts.len() - skipped, move |i| {
        let (label, family, ratio) = parts[i + skipped];
        let name = family.at(belief.bit);
        vec![Cell::text(label), Cell::text(short(ratio)).named(name), Cell::lean(ratio / largest).named(name)]
    });
    table.unfocused().titled("Belief")
}

/// Each posterior as a bar, beside what the channel alone said. Those after the bit in hand are still to come.
pub fn bars(beliefs: &Arc<[Belief]>, in_hand: Option<usize>, turn: Option<usize>, wrong: &[usize]) -> Pane {
    let (all, focus, wrong) = (beliefs.clone(), in_hand.or(wrong.first().copied()).unwrap_or(0), wrong.to_vec());
    let has_channel = beliefs.iter().any(|belief| belief.channel != 0.0);
    let group = move |bit: usize| {
        let (belief, name) = (all[bit], turn.map_or(POSTERIOR.at(bit), |turn| POSTERIOR.pair(turn, bit)));
        let posterior = Cell::text(short(belief.posterior())).named(name);
        let posterior = posterior.tone_if(belief.channel * belief.posterior() < 0.0, Tone::Good);
        let posterior =
            posterior.tone_if(wrong.binary_search(&bit).is_ok(), Tone::Bad).tone_if(in_hand == Some(bit), Tone::Active);
        let channel = has_channel.then(|| Bar { height: belief.channel, cell: Cell::default().tone(Tone::Faint) });
        let bars = channel.into_iter().chain([Bar { height: belief.posterior(), cell: posterior }]);
        if in_hand.is_none_or(|last| bit <= last) { bars.collect() } else { Vec::new() }
    };
    let full = beliefs.iter().fold(2.0, |largest: f64, belief| largest.max(belief.posterior().abs()));
    let bars = Bars { count: beliefs.len(), group: Arc::new(group), full, sides: SIDES, places: ("bit", 0), focus };
    let legend = if has_channel { "each beside its channel LLR" } else { "" };
    bars.figure().titled("Posteriors").detailed(legend).optional()
}

/// The places of the bars, before any is known.
pub fn bars_to_come(count: usize) -> Pane {
    let bars = Bars { count, group: Arc::new(|_| Vec::new()), full: 1.0, sides: SIDES, places: ("bit", 0), focus: 0 };
    bars.figure().titled("Posteriors").detailed("they need both passes")
}

/// The final beliefs of a decode, from which the hard decisions are made.
pub struct FinalBeliefs<'a> {
    pub beliefs: Arc<[Belief]>,
    /// The log-likelihood ratios of the received bits.
    pub ratios: &'a [f64],
    pub sent: Option<&'a [Element]>,
    pub is_systematic: bool,
    /// How far the message can be trusted, if nothing is known of what was sent.
    pub verdict: Text,
    /// The decoder's own reason to doubt its message, if it has one.
    pub doubt: Option<Text>,
    pub line: usize,
    /// For a turbo decoder, the number of its last turn, by which the parts are named.
    pub turn: Option<usize>,
}

impl FinalBeliefs<'_> {
    fn table(&self, wrong: &[usize]) -> Table {
        let (beliefs, is_systematic, turn) = (self.beliefs.clone(), self.is_systematic, self.turn);
        let largest = beliefs.iter().fold(2.0, |largest: f64, belief| largest.max(belief.posterior().abs()));
        let mut columns = Vec::from(columns![
            ("bit", beliefs.len()),
            ("channel", ""),
            ("prior", "-00.00"),
            ("extrinsic", ""),
            ("posterior", ""),
            ("1 ◀       ▶ 0", ""),
            ("decided", "0, overruled"),
        ]);
        columns.drain(1..if is_systematic { 1 } else { 2 });
        let (focus, wrong) = (wrong.first().copied(), wrong.to_vec());
        let table = Table::tableau(&columns, beliefs.len(), move |bit| {
            let belief = beliefs[bit];
            let name = |family: Name| turn.map_or(family.at(bit), |turn| family.pair(turn, bit));
            let cell = |name: Name, ratio: f64| Cell::text(short(ratio)).named(name);
            let (note, tone) = match () {
                () if wrong.binary_search(&bit).is_ok() => (", wrong", Tone::Bad),
                () if belief.channel * belief.posterior() < 0.0 => (", overruled", Tone::Good),
                () => ("", Tone::Plain),
            };
            let decided = Cell::text(text!("{}{note}", u8::from(belief.posterior() < 0.0)));
            let mut cells = vec![
                Cell::text(bit),
                cell(CHANNEL.at(bit), belief.channel),
                cell(name(PRIOR), belief.prior),
                cell(name(EXTRINSIC), belief.extrinsic),
                cell(name(POSTERIOR), belief.posterior()),
                Cell::lean(belief.posterior() / largest).named(name(POSTERIOR)).tone(tone),
                decided.named(DECIDED.at(bit)).tone(tone),
            ];
            cells.drain(1..if is_systematic { 1 } else { 2 });
            cells
        });
        focus.map_or_else(|| table.clone().unfocused(), |bit| table.clone().focused(bit))
    }

    /// `decode` gives the message that the same decoder finds in other ratios.
    pub fn conclude(
        &self,
        out: &mut Recorder,
        encode: &dyn Fn(&[Element]) -> Vec<Element>,
        decode: &dyn Fn(&[f64]) -> Vec<Element>,
    ) -> Cancellable<()> {
        let a = Alphabet::bits();
        let message: Arc<[Element]> = self.beliefs.iter().map(Belief::decision).collect();
        let codeword: Arc<[Element]> = encode(&message).into();
        let erased = self.ratios.iter().filter(|&&ratio| ratio == 0.0).count();
        let is_against = |&(&ratio, bit): &(&f64, &Element)| ratio != 0.0 && (ratio < 0.0) == bit.is_zero();
        let errors = self.ratios.iter().zip(&*codeword).filter(is_against).count();
        let pairs = self.sent.into_iter().flatten().zip(&*message);
        let wrong = pairs.positions(|(sent, decoded)| sent != decoded).collect_vec();
        let fit = Fit { values: self.ratios, codeword: &codeword, k: message.len() };
        let doubt = if self.sent.is_some() || !out.may_doubt() || errors + erased == 0 {
            None
        } else if self.doubt.is_none() && fit.is_like_noise(|ratios| Some(encode(&decode(ratios)))) {
            Some(LIKE_NOISE.into())
        } else {
            self.doubt.clone()
        };
        let outcome = match errors + erased {
            _ if doubt.is_some() => Outcome::Doubtful,
            _ if !wrong.is_empty() => Outcome::Miscorrected,
            0 => Outcome::Clean,
            _ => Outcome::Corrected,
        };
        let posteriors = Value::list(self.beliefs.iter().map(Belief::posterior));
        let picture = out.take_picture();
        out.show(Stage::Message, || {
            let title = match (outcome, errors) {
                (Outcome::Corrected, 0) => text!("Filled in {}", counted(erased, "erasure")),
                (Outcome::Corrected, _) => text!("Corrected {}", counted(errors, "bit")),
                _ => capitalised(outcome.name()).into(),
            };
            let tie = self.beliefs.iter().position(|belief| belief.posterior() == 0.0);
            let (tone, why) = match (wrong.len(), tie, &doubt) {
                (.., Some(reason)) => (Tone::Bad, doubt::explained(reason)),
                (0, Some(bit), _) => (
                    Tone::Marked,
                    text!(
                        "Bit {bit} is a tie, so 0 is only a guess. \
                                                           {}",
                        self.verdict
                    ),
                ),
                (0, None, _) => (Tone::Good, self.verdict.clone()),
                (count, ..) => {
                    (Tone::Bad, text!("This differs from what was sent in {}. {}", counted(count, "bit"), self.verdict))
                }
            };
            let all = Quantity::Posteriors.fact().fact(posteriors.clone()).from([POSTERIOR]).quiet();
            let read = Name::of("m")
                .fact(a.of_word(message.clone()))
                .from([POSTERIOR])
                .note("1 where the posterior is below 0");
            let encoded = Name::shown_as("c", "ĉ").fact(a.of_word(codeword.clone())).from([read.name]);
            let (table, bars) = (self.table(&wrong).titled("Beliefs"), bars(&self.beliefs, None, self.turn, &wrong));
            // A small screen shows the table only if it holds every bit.
            let both =
                if self.beliefs.len() <= 8 { [table, bars] } else { [table.optional(), bars.required().giving_way()] };
            Scene::new(title)
                .illustrated(picture)
                .panes_across(both)
                .facts([all, read, encoded.note("the message, encoded again")])
                .why(why)
                .tone(tone)
                .line(self.line)
        })?;
        out.answer(Quantity::Posteriors, posteriors);
        out.answer(Quantity::Message, a.of_word(message));
        out.answer(Quantity::Codeword, a.of_word(codeword));
        out.report.outcome = outcome;
        if let Some(reason) = doubt {
            out.doubt(reason);
        }
        Ok(())
    }
}
