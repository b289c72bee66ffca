//! Where several codewords are equally near, the reader may choose. All their answers must then go with that choice.

use std::collections::HashMap;

use itertools::Itertools;

use super::key::AnswerKey;
use super::sheet::{Claim, claimed};
use crate::algebra::{Element, weight};
use crate::explain::block::RATIO;
use crate::model::{Block, Frame, hard_value};
use crate::notation::Alphabet;
use crate::problem::code::Code;
use crate::problem::decoders::Guarantee;
use crate::scene::{Quantity, Value};

/// The results that follow from the reader's choice.
type TieBreak = HashMap<Quantity, Value>;

/// The reader's choice, if they break a tie otherwise than the decoder does.
pub fn choice(key: &AnswerKey, claims: &[Claim]) -> Option<TieBreak> {
    let theirs = |quantity| claimed(key, claims, quantity);
    let plan = &key.problem.plan;
    let mut choice = match (plan.block(), &plan.frame) {
        (Some(block), _) => of_codeword(key, block, &theirs),
        (_, Some(frame)) => of_path(key, frame, &theirs),
        _ if plan.is_soft => None,
        _ => of_leaders(key, &theirs),
    }?;
    choice.retain(|&quantity, value| key.report.get(quantity).is_some_and(|ours| ours != value));
    Some(choice).filter(|choice| !choice.is_empty())
}

type ReaderResults<'a> = &'a dyn Fn(Quantity) -> Option<Value>;

fn word(theirs: ReaderResults, quantity: Quantity, length: usize) -> Option<Vec<Element>> {
    Some(theirs(quantity)?.symbols()?.to_vec()).filter(|word| word.len() == length)
}

fn of_codeword(key: &AnswerKey, block: &Block, theirs: ReaderResults) -> Option<TieBreak> {
    let plan = &key.problem.plan;
    let algorithm = plan.algorithm.filter(|algorithm| algorithm.is_complete() || algorithm.reach == Guarantee::List)?;
    let (a, n, layout) = (&block.symbols, block.code.n(), block.layout);
    // If only the syndrome is given, the decoder's error pattern serves as a received word with that syndrome.
    let ours = key.report.symbols(Quantity::Error)?;
    let received = key.received().unwrap_or(ours.to_vec());
    let is_erased = |place: usize| plan.word.as_ref().is_some_and(|word| word.transmission.received[place].is_none());
    let places = |error: &[Element]| (0..n).filter(|&i| is_erased(i) || !error[i].is_zero()).collect_vec();
    let less = |word: Vec<Element>| a.field.sub_words(&received, &word);
    let from_positions = || {
        let (positions, mut error) = (theirs(Quantity::Positions)?.numbers()?, vec![Element::ZERO; n]);
        let ones = (a.field.size() == 2).then(|| vec![Element::ONE; positions.len()]);
        for (position, value) in
            positions.iter().sorted().zip(ones.or(word(theirs, Quantity::Values, positions.len()))?)
        {
            *error.get_mut(position.checked_sub(layout.base)?)? = value;
        }
        Some(error)
    };
    let encoded = |message: Vec<Element>| layout.arrange(&block.code.encode(&layout.arrange(&message)));
    let errors = [
        word(theirs, Quantity::Codeword, n).map(less),
        word(theirs, Quantity::Message, block.code.k()).map(encoded).map(less),
        word(theirs, Quantity::Error, n),
        from_positions(),
    ];
    let codeword_of = |error: &[Element]| layout.arrange(&less(error.to_vec()));
    // For a soft decoder, the cost of changing a bit is the magnitude of its log-likelihood ratio.
    let prices = match plan.is_soft && algorithm.is_soft() {
        true => key.timeline.find_typed(RATIO.key)?.1.value.members().filter(|ratios| ratios.len() == n)?,
        false => vec![1.into(); n],
    };
    let cost =
        |error: &[Element]| Value::Real(places(error).iter().filter_map(|&i| prices[i].real()).map(f64::abs).sum());
    let is_tied = |error: &Vec<_>| cost(error) == cost(ours) && block.code.contains(&codeword_of(error));
    let error = errors.into_iter().flatten().find(is_tied)?;
    Some(TieBreak::from([
        (Quantity::Positions, places(&error).into_iter().map(|place| place + layout.base).collect()),
        (Quantity::Values, a.of_word(places(&error).into_iter().map(|place| error[place]).collect_vec())),
        (Quantity::Codeword, block.word(&codeword_of(&error))),
        (Quantity::Message, block.word(&block.code.message_of(&codeword_of(&error)))),
        (Quantity::Error, a.of_word(error)),
    ]))
}

fn of_path(key: &AnswerKey, frame: &Frame, theirs: ReaderResults) -> Option<TieBreak> {
    let (ours, k) = (key.report.symbols(Quantity::Codeword)?, key.report.symbols(Quantity::Message)?.len());
    let encoded = || Some(frame.framing.encode(theirs(Quantity::Message)?.symbols()?.get(..k)?));
    let cost = |word: &[Element]| frame.contradicted(word).sum::<u64>();
    let words = [word(theirs, Quantity::Codeword, ours.len()), encoded()].into_iter().flatten();
    words.filter(|word| cost(word) == cost(ours)).find_map(|word| {
        // A word is a codeword if decoding leaves it unchanged.
        let message = Frame::new(&frame.framing, word.iter().map(|&bit| hard_value(Some(bit))).collect()).decode();
        if frame.framing.encode(&message) != word {
            return None;
        }
        let bits = Alphabet::bits();
        Some(TieBreak::from([(Quantity::Codeword, bits.of_word(word)), (Quantity::Message, bits.of_word(message))]))
    })
}

/// Each inner block has its own ties, and the outer decoder goes on from the symbols that the reader chose.
fn of_leaders(key: &AnswerKey, theirs: ReaderResults) -> Option<TieBreak> {
    let Some(Code::Concatenated(code)) = &key.problem.plan.code else { return None };
    let (a, received) = (&code.inner.symbols, key.received()?);
    let mut leaders = key.report.get(Quantity::InnerLeaders)?.members()?;
    let mut symbols = key.report.symbols(Quantity::OuterReceived)?.to_vec();
    let their_leaders = theirs(Quantity::InnerLeaders).and_then(|leaders| leaders.members()).unwrap_or_default();
    let their_symbols = word(theirs, Quantity::OuterReceived, symbols.len()).unwrap_or(symbols.clone());
    for (i, block) in received.chunks(code.inner.code.n()).enumerate() {
        let leader = |symbol: Element| a.field.sub_words(block, &code.whole.block(symbol));
        let by_leader = their_leaders.get(i).filter(|given| **given != leaders[i]).and_then(|given| {
            code.outer.code.field().elements().find(|&symbol| given.symbols() == Some(&leader(symbol)))
        });
        let symbol = by_leader.unwrap_or(their_symbols[i]);
        if weight(&leader(symbol)) == weight(leaders[i].symbols()?) {
            (leaders[i], symbols[i]) = (a.of_word(leader(symbol)), symbol);
        }
    }
    let outer = code.outer.symbols.of_word(symbols);
    Some(TieBreak::from([(Quantity::InnerLeaders, Value::List(leaders)), (Quantity::OuterReceived, outer)]))
}
