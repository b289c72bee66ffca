//! A code that is written out, as `{000, 111}`. It has no encoder, so it can only be inspected or decoded.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Field;
use crate::explain::word_list::WordList;
use crate::notation::{Alphabet, ParseError, TextSlice};
use crate::problem::code::Code;
use crate::problem::plan::Plan;
use crate::problem::{Key, Read, Spec};
use crate::text::{counted, is_control};
use crate::timeline::{Cancellable, Recorder};

const MOST_WORDS: usize = 256;
const LONGEST: usize = 256;

/// What any other task makes of it.
pub fn refuse(spec: &Spec) -> Read<Code> {
    Err(spec.error(Key::Code, "a list of words, such as {000, 111}, can only be inspected or decoded"))
}

/// Letter case does not tell words apart.
fn letters(word: TextSlice) -> Vec<char> {
    word.text
        .to_uppercase()
        .chars()
        .filter(|&c| !c.is_whitespace() && !is_control(c) && !"()[],'\"".contains(c))
        .collect()
}

fn read(text: TextSlice) -> Result<Vec<Vec<char>>, ParseError> {
    let separators = match text.text {
        all if all.contains([')', ']']) => ")]",
        all if all.contains([';', ',', '\n']) => ";,\n",
        _ => " \t",
    };
    let typed = text
        .split(|c| separators.contains(c))
        .map(|word| word.trimmed_of(|c| ";, ".contains(c)))
        .filter(|word| !letters(*word).is_empty())
        .collect_vec();
    let words = typed.iter().copied().map(letters).collect_vec();
    if !(2..=MOST_WORDS).contains(&words.len()) || words[0].len() > LONGEST {
        return Err(
            text.error(format!("expected from 2 to {MOST_WORDS} words of up to {LONGEST} letters, as in {{000, 111}}"))
        );
    }
    for (i, word) in words.iter().enumerate() {
        let fault = match word.len() {
            length if length != words[0].len() => {
                format!("this has {}, but the first word has {}", counted(length, "letter"), words[0].len())
            }
            _ if words[..i].contains(word) => "this word is listed twice".into(),
            _ if word.contains(&'*') => "* marks an erasure, so it cannot be in a codeword".into(),
            _ => continue,
        };
        return Err(typed[i].error(fault));
    }
    Ok(words)
}

fn word_list(spec: &Spec) -> Read<Arc<WordList>> {
    super::refuse_foreign_keys(spec, spec.family()?)?;
    spec.refuse(&[Key::Crossover, Key::Order, Key::Algorithm, Key::Suppose], |_| {
        "a list of words does not take this key".into()
    })?;
    let words = spec.arguments(read)?;
    let highest = words.iter().flatten().try_fold(1, |highest: u32, letter| Some(highest.max(letter.to_digit(10)?)));
    let field = highest
        .and_then(|highest| [2, 3, 5, 7, 11].into_iter().find(|&p| p > highest))
        .and_then(|p| Field::new(p).ok());
    Ok(Arc::new(WordList { words, base: spec.layout().base, digits: field.as_ref().map(Alphabet::new) }))
}

fn plan(
    list: &Arc<WordList>,
    script: impl Fn(&Arc<WordList>, &mut Recorder) -> Cancellable<()> + Send + Sync + 'static,
) -> Plan {
    let (list, heading) = (list.clone(), vec![text!("{} words of length {}", list.words.len(), list.words[0].len())]);
    Plan::new(heading, &list.digits.clone().unwrap_or_else(Alphabet::bits), move |out| script(&list, out))
}

pub fn inspect(spec: &Spec) -> Read<Plan> {
    Ok(plan(&word_list(spec)?, WordList::inspect))
}

pub fn decode(spec: &Spec) -> Read<Plan> {
    let list = word_list(spec)?;
    spec.refuse(&[Key::Message, Key::Errors, Key::Erasures, Key::RandomErrors, Key::RandomErasures], |_| {
        "a list of words has no messages: give the received word, with * for an erasure".into()
    })?;
    let typed =
        spec.text(Key::Received).ok_or_else(|| spec.missing(Key::Received, &String::from_iter(&list.words[0])))?;
    let (received, n): (Arc<[char]>, _) = (letters(typed.into()).into(), list.words[0].len());
    if received.len() != n {
        return Err(
            spec.error(Key::Received, format!("expected {}, but found {}", counted(n, "letter"), received.len()))
        );
    }
    Ok(plan(&list, move |list, out| list.decode(out, &received)))
}
