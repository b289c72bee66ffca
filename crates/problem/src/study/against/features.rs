//! What the frames that another decoder gets wrong have in common, and the right ones lack.

use std::collections::HashMap;

use itertools::Itertools;

use super::line::LogLine;
use crate::scene::Quantity;
use crate::text::counted;
use crate::timeline::Outcome;

/// A property of a frame that might trigger a bug. If several fit equally well, the earliest in this list is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feature {
    Undecodable,
    Clean,
    Erasures,
    CorrectableErasures,
    ErasuresAlone,
    ErrorsAndErasures,
    First,
    Last,
    AtTheLimit,
    FirstSyndromeZero,
    SyndromeZero,
    DiscrepancyZero,
    ZeroAtAnError,
    Correctable,
    Damaged,
    AtLeast(usize),
    Exactly(usize),
    Even,
    Odd,
    Neighbours,
    At(usize),
    From(usize),
    Value(u32),
}

/// The limit on the number of errors in one frame that are turned into features.
const MAX_POSITIONS: usize = 1024;

impl Feature {
    /// The words that describe this feature, to follow the word "all".
    fn phrase(self) -> String {
        match self {
            Feature::Undecodable => "are beyond correction, so a decoder must give up".into(),
            Feature::Clean => "have no errors".into(),
            Feature::Erasures => "have erasures".into(),
            Feature::CorrectableErasures => "have erasures, and can be corrected".into(),
            Feature::ErasuresAlone => "have erasures alone".into(),
            Feature::ErrorsAndErasures => "have both errors and erasures".into(),
            Feature::First => "have an error in the first position".into(),
            Feature::Last => "have an error in the last position".into(),
            Feature::AtTheLimit => "have exactly as much damage as the code can correct".into(),
            Feature::FirstSyndromeZero => "have a first syndrome of 0".into(),
            Feature::SyndromeZero => "have a zero syndrome among others".into(),
            Feature::DiscrepancyZero => "have a zero discrepancy in an early Berlekamp–Massey iteration".into(),
            Feature::ZeroAtAnError => "have a wrong symbol that arrived as 0".into(),
            Feature::Correctable => "have damage that can be corrected".into(),
            Feature::Damaged => "are damaged".into(),
            Feature::AtLeast(count) => format!("have at least {}", counted(count, "error")),
            Feature::Exactly(count) => format!("have exactly {}", counted(count, "error")),
            Feature::Even => "have an even number of errors".into(),
            Feature::Odd => "have an odd number of errors".into(),
            Feature::Neighbours => "have two errors side by side".into(),
            Feature::At(position) => format!("have an error at position {position}"),
            Feature::From(position) => format!("have an error at position {position} or later"),
            Feature::Value(value) => format!("have an error of value {value}"),
        }
    }
}

/// Returns a frame's sorted features, and a measure of its damage for choosing the simplest wrong frame. An erasure
/// counts as an error at its position.
pub fn of(line: &LogLine) -> (Vec<Feature>, usize) {
    let (report, word) = (&line.report, line.problem.editable());
    let Some(word) = word else { return (Vec::new(), 0) };
    let (received, base) = (&word.transmission.received, word.base);
    let codeword = report.symbols(Quantity::Codeword).filter(|codeword| codeword.len() == received.len());
    let places = codeword
        .iter()
        .flat_map(|it| it.iter().zip(received).positions(|(&sent, &got)| Some(sent) != got))
        .collect_vec();
    let (erased, has_failed) =
        (received.iter().filter(|symbol| symbol.is_none()).count(), report.outcome == Outcome::Failed);
    let errors = places.iter().filter(|&&place| received[place].is_some()).count();
    let syndromes =
        report.symbols(Quantity::Syndromes).filter(|all| all.iter().any(|it| !it.is_zero())).unwrap_or_default();
    let massey = match report.get(Quantity::Syndromes).and_then(|it| it.alphabet()) {
        Some(a) if erased == 0 => Some(crate::engine::Massey::new(&a.field, syndromes)),
        _ => None,
    };
    let stride = if word.alphabet.field.size() == 2 { 2 } else { 1 };
    let mut early = massey.into_iter().flatten().take((2 * errors).saturating_sub(1)).step_by(stride);
    let plain = [
        (Feature::Undecodable, has_failed),
        (Feature::Clean, report.outcome == Outcome::Clean),
        (Feature::Erasures, erased > 0),
        (Feature::CorrectableErasures, erased > 0 && !has_failed),
        (Feature::ErasuresAlone, erased > 0 && errors == 0 && !has_failed),
        (Feature::ErrorsAndErasures, erased > 0 && errors > 0),
        (Feature::First, places.first() == Some(&0)),
        (Feature::Last, places.last() == Some(&(received.len() - 1))),
        (
            Feature::AtTheLimit,
            !has_failed && word.checks.is_some_and(|checks| 2 * errors + erased + usize::from(erased == 0) >= checks),
        ),
        (Feature::FirstSyndromeZero, syndromes.first().is_some_and(|it| it.is_zero())),
        (Feature::SyndromeZero, syndromes.iter().any(|it| it.is_zero())),
        (Feature::DiscrepancyZero, early.any(|iteration| iteration.discrepancy.is_zero())),
        (
            Feature::ZeroAtAnError,
            stride == 1 && places.iter().any(|&place| received[place].is_some_and(|it| it.is_zero())),
        ),
        (Feature::Correctable, !places.is_empty()),
        (Feature::Damaged, report.outcome != Outcome::Clean),
        (Feature::Exactly(errors), errors > 0),
        (if errors.is_multiple_of(2) { Feature::Even } else { Feature::Odd }, errors > 0),
        (Feature::Neighbours, places.iter().tuple_windows().any(|(a, b)| a + 1 == *b)),
    ];
    let counts = (2..=errors.min(MAX_POSITIONS)).map(Feature::AtLeast);
    let at = places.iter().take(MAX_POSITIONS).map(|place| Feature::At(place + base));
    let from = (3..usize::BITS)
        .map(|bits| 1 << bits)
        .take_while(|power| places.last() >= Some(power))
        .map(|power| Feature::From(power + base));
    let error_values = if stride == 1 { report.symbols(Quantity::Values).unwrap_or_default() } else { &[] };
    let values = error_values.iter().map(|&it| Feature::Value(word.alphabet.integer(it)));
    let features = plain.into_iter().filter(|it| it.1).map(|it| it.0).chain(counts).chain(at).chain(from).chain(values);
    (features.sorted().dedup().collect(), if has_failed { received.len() + erased } else { places.len() + erased })
}

/// How often each feature occurs in the right frames and in the wrong frames.
#[derive(Default)]
pub struct FeatureCounts {
    frames: [usize; 2],
    features: HashMap<Feature, [usize; 2]>,
    /// The features of the first wrong frames, for testing whether two causes explain them all.
    wrong: Vec<Vec<Feature>>,
}

impl FeatureCounts {
    pub fn add(&mut self, features: Vec<Feature>, is_wrong: bool) {
        self.frames[usize::from(is_wrong)] += 1;
        for &feature in &features {
            self.features.entry(feature).or_default()[usize::from(is_wrong)] += 1;
        }
        if is_wrong && self.wrong.len() < 4096 {
            self.wrong.push(features);
        }
    }

    /// A different convention would make almost every frame with errors wrong.
    pub fn could_be_a_convention(&self) -> bool {
        self.features.get(&Feature::Correctable).is_none_or(|&[right, wrong]| right <= wrong)
    }

    /// What all the wrong frames share, as sentences without a full stop. A feature counts only if the same number of
    /// frames, chosen at random, would seldom all have it.
    pub fn shared(&self) -> Vec<String> {
        let [right, wrong] = self.frames;
        let is_informative = |&(&own, counts): &(&Feature, &[usize; 2])| {
            // There are many positions and values, so one of them fits by chance more often.
            let tries = if own < Feature::At(0) { 1.0 } else { self.features.len() as f64 };
            counts[1] == wrong
                && tries * ((counts[0] + wrong) as f64 / (right + wrong) as f64).powi(wrong.min(1000) as i32) < 0.2
        };
        let telling =
            self.features.iter().filter(is_informative).map(|(&it, counts)| (counts[0], it)).sorted().collect_vec();
        let sentence = |&(others, it): &(usize, Feature)| {
            let contrast = if others == 0 {
                "no right frame does".into()
            } else {
                format!("so do {others} of the {right} right frames")
            };
            format!("all {}, and {contrast}", it.phrase())
        };
        match telling.first() {
            Some(&(0, it)) if wrong == 1 => {
                vec![format!("it is the only frame to {}", it.phrase().replacen("are ", "be ", 1))]
            }
            _ if wrong == 1 => Vec::new(),
            Some(&(0, _)) => telling[..1].iter().map(sentence).collect(),
            Some(_) => self.either().map_or_else(
                || {
                    telling
                        .iter()
                        .take(2)
                        .enumerate()
                        .filter(|(i, it)| *i == 0 || it.1 != Feature::Damaged)
                        .map(|(_, it)| sentence(it))
                        .collect()
                },
                |both| vec![both],
            ),
            None if right == 0 => vec!["every frame differs, which suggests a different convention".into()],
            None => self.either().into_iter().collect(),
        }
    }

    /// Finds two features that no right frame has, such that every wrong frame has at least one of them.
    fn either(&self) -> Option<String> {
        let sure = self
            .features
            .iter()
            .filter(|(it, counts)| counts[0] == 0 && counts[1] > 1 && **it < Feature::At(0))
            .map(|(&it, _)| it)
            .sorted();
        let covers = |pair: &[Feature; 2]| {
            self.frames[0] > 0 && self.wrong.iter().all(|features| pair.iter().any(|it| features.contains(it)))
        };
        let [one, other] = sure.take(64).array_combinations().find(covers)?;
        Some(format!("all either {} or {}, and no right frame does", one.phrase(), other.phrase()))
    }
}
