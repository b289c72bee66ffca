//! Finds the code that some words belong to.
//!
//! The syndromes of a lightly damaged Reed–Solomon or BCH codeword obey a short recurrence, and those of a clean one
//! are zero. Each convention that is worth trying is scored by how far that holds, less what it cost to choose it.

mod convention;
mod crc;
mod fit;
mod shape;
mod standards;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use rayon::prelude::*;

use self::shape::{CodeShape, ReceivedWords};
use super::conventions::{Changes, changed};
use crate::algebra::Element;
use crate::codes::chance::CONVINCING;
use crate::model::Block;
use crate::problem::input::file::REPEATED;
use crate::problem::{InputError, Key, Keys, Problem, Setting, Spec, fields};
use crate::scene::Quantity;
use crate::timeline::Recorder;

/// The keys that describe a block code. Any that the user gives constrain the search.
const CONVENTIONS: [Key; 8] =
    [Key::Code, Key::Generator, Key::Modulus, Key::Primitive, Key::Root, Key::FirstRoot, Key::Order, Key::Basis];
const MAX_CANDIDATES: usize = 5;
const MAX_DECODED: usize = 16;
/// The budget of field operations for the likeliest field size.
const WORK: usize = 1 << 26;
/// The longest word over GF(256).
const BYTE_CODE: usize = 255;

/// A possible code, which has not yet been tested by decoding the words.
#[derive(Clone, Debug)]
struct CodeHypothesis {
    keys: Changes,
    /// −log₂ of how likely the code was before the words were seen.
    cost: f64,
    /// The estimated evidence for the code, in bits.
    evidence: f64,
}

#[derive(Clone, Debug)]
pub struct IdentifiedCode {
    pub keys: Changes,
    /// −log₂ of the chance that some match as good as this would turn up by accident.
    pub bits: f64,
    pub errors: usize,
    pub preset: Option<String>,
    /// The first word, in the spelling that fits.
    pub word: String,
    codewords: Vec<Vec<Element>>,
}

/// Finds the codes that the received words could belong to, the likeliest first.
pub fn identify(keys: &Keys) -> Result<Vec<IdentifiedCode>, InputError> {
    let spec = &Spec::parse(keys)?;
    spec.require(Key::Received, "hex:40d2754776173206272696c6c69670ec", |_| Ok(()))?;
    let given = spec.clone().without(&[Key::Task, Key::Received, Key::Field, Key::Title, Key::Notes]);
    if let Some(key) = given.own_keys().find(|key| !CONVENTIONS.contains(key) && !crc::KEYS.contains(key)) {
        return Err(spec.error(key, "identify cannot use this key: leave it out"));
    }
    // Several lines may be one word or one word each. Both readings are tried, and the better fit wins.
    let whole = words(spec);
    let lines = whole
        .iter()
        .flat_map(|word| word.lines())
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines = lines.collect_vec();
    let (q, are_lines_words) =
        (fields::stated_size(spec)?, lines.len() > whole.len() && lines.iter().all(|line| line.len() > 4));
    let as_given = search(&ReceivedWords(whole), q, &given);
    if !are_lines_words {
        return as_given;
    }
    let strength = |found: &[IdentifiedCode]| found.first().map_or(0.0, |best| best.bits);
    match (as_given, search(&ReceivedWords(lines), q, &given)) {
        (Ok(as_given), Ok(by_lines)) if strength(&as_given) >= strength(&by_lines) => Ok(as_given),
        (as_given, Err(_)) => as_given,
        (_, by_lines) => by_lines,
    }
}

/// The words as text, since the search has yet to find the field that they are written in.
fn words(spec: &Spec) -> Vec<&str> {
    spec.text(Key::Received).into_iter().flat_map(|all| all.split(REPEATED)).collect()
}

/// The codes that some words fit, of those that agree with the `given` keys.
fn search(words: &ReceivedWords, q: Option<u32>, given: &Spec) -> Result<Vec<IdentifiedCode>, InputError> {
    let are_all_of = |keys: &[Key]| given.own_keys().all(|key| keys.contains(&key));
    let may_be_block = are_all_of(&CONVENTIONS) && !given.is_of_family("crc");
    let checked = match are_all_of(&crc::KEYS) {
        true if may_be_block && given.code.is_some() => Vec::new(),
        true => crc::candidates(&words.0, given)?,
        false => Vec::new(),
    };
    // Frames with a CRC may differ in length, as the words of one block code cannot.
    let shapes = match words.shapes(q) {
        _ if !may_be_block => Vec::new(),
        Err(error) if checked.is_empty() && !crc::are_frames(&words.0) => return Err(error.of_key(Key::Received)),
        shapes => shapes.unwrap_or_default(),
    };
    // A longer word lies in a larger field with more moduli, and is worth a longer wait.
    let patience = shapes.first().map_or(1, |shape| shape.n.div_ceil(BYTE_CODE).clamp(1, 4));
    let guesses = guesses(words, &shapes, WORK * patience).chain(standards::of_fixed_size(&shapes));
    let guesses = guesses.map(|guess| CodeHypothesis { keys: with_given_keys(given, guess.keys), ..guess });
    let decoded = guesses.unique_by(|guess| guess.keys.clone()).filter_map(|guess| decoded(words, guess));
    let ranked = decoded.chain(checked).sorted_by(|a, b| b.bits.total_cmp(&a.bits)).collect_vec();
    // A candidate that is far behind the best is only a weaker description of the same code.
    let floor = ranked.first().map_or(0.0, |best| 0.75 * best.bits).max(CONVINCING - 1.0);
    let strong = ranked.into_iter().filter(|candidate| candidate.bits >= floor);
    // Several sets of keys may describe one code. Keep the first, which is the most usual.
    let distinct = strong.unique_by(|candidate| (candidate.keys[0].clone(), candidate.codewords.clone()));
    Ok(distinct.take(MAX_CANDIDATES).collect())
}

/// Overrides a hypothesis's keys with those that the user gave.
fn with_given_keys(given: &Spec, mut keys: Changes) -> Changes {
    for setting in given.own_keys().filter(|key| CONVENTIONS.contains(key)).filter_map(|key| given.setting(key)) {
        match keys.iter_mut().find(|own| own.key() == setting.key()) {
            Some(own) => *own = setting,
            None => keys.push(setting),
        }
    }
    keys
}

/// For a hint: the conventions that the standards use for a Reed–Solomon code of this size, or that the word points to.
pub fn same_size(problem: &Problem, block: &Block) -> Vec<Changes> {
    let (code, size) = (&block.code, block.code.field().size());
    if code.as_cyclic().is_none() || code.n() >= size as usize || code.n() * (code.n() - code.k()) > 1 << 20 {
        return Vec::new();
    }
    let words = ReceivedWords(words(&problem.spec));
    let shapes = words.shapes(Some(size)).unwrap_or_default();
    let pointed_to = guesses(&words, &shapes, WORK).map(|guess| guess.keys);
    let standard = standards::spellings(&format!("rs({},{})", code.n(), code.k()));
    let same_field = standard.chain(pointed_to).filter(|keys| keys.contains(&Setting::Field(size)));
    same_field.map(|keys| keys[2..].to_vec()).unique().collect()
}

/// The most promising codes of the shapes, which come likeliest first.
fn guesses(words: &ReceivedWords, shapes: &[CodeShape], work: usize) -> impl Iterator<Item = CodeHypothesis> + use<> {
    let searches = (1..).zip(shapes).flat_map(|(rank, shape)| shape.searches(words, work / rank));
    let found: Vec<CodeHypothesis> = searches.collect_vec().par_iter().flat_map_iter(fit::guesses).collect();
    let net = |guess: &CodeHypothesis| guess.evidence - guess.cost;
    let promising = found.into_iter().filter(|guess| net(guess) >= CONVINCING - 1.0);
    promising.sorted_by(|a, b| net(b).total_cmp(&net(a))).take(MAX_DECODED)
}

/// Tests a hypothesis with the real decoder. Returns `None` unless every word decodes.
fn decoded(words: &ReceivedWords, guess: CodeHypothesis) -> Option<IdentifiedCode> {
    let preset = standards::names(&guess.keys);
    let mut candidate = IdentifiedCode {
        keys: guess.keys,
        bits: -guess.cost,
        errors: 0,
        preset,
        word: words.0[0].into(),
        codewords: Vec::new(),
    };
    for word in &words.0 {
        let problem = changed(&Spec::parse(&Keys::default().with(Key::Received, word)).ok()?, &candidate.keys)?;
        let report = problem.report(Recorder::trusting());
        let codeword = report.get(Quantity::Codeword)?.symbols()?.to_vec();
        let strength = problem.strength(&report).filter(|strength| !strength.is_periodic).unwrap_or_default();
        candidate.errors += strength.errors;
        // A codeword that has been seen already tells nothing new.
        if !candidate.codewords.contains(&codeword) {
            candidate.bits += strength.bits;
            candidate.codewords.push(codeword);
        }
    }
    Some(candidate)
}
