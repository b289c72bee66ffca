//! From keys to what was sent and what arrived, for any code. Words are in the order in which they are typed.

use itertools::Itertools;

use super::families::reed_muller;
use super::{Key, Read, Spec, pocsag, written};
use crate::algebra::Element;
use crate::codes::random::SeededRng;
use crate::notation::{Alphabet, Layout, Order, ParseError, ParsedWord, Reader, TextSlice, items, numbers};
use crate::text::counted;

type Rule<'a> = Box<dyn Fn(usize) -> Result<(), String> + 'a>;

type Encoder<'a> = Box<dyn Fn(&[Element]) -> Vec<Element> + 'a>;

/// What is needed to read and encode the words of a code of any kind.
pub struct Link<'a> {
    pub symbols: Alphabet,
    pub root: Option<Element>,
    pub layout: Layout,
    /// Which end of a polynomial is its word's first symbol, and which bit of a symbol has the first soft value.
    pub powers: Order,
    /// n and k, where they are fixed.
    pub sizes: Option<(usize, usize)>,
    /// The length of a message that is drawn.
    pub drawn: usize,
    pub check_message: Rule<'a>,
    pub encode: Encoder<'a>,
}

#[derive(Clone, Debug)]
pub struct Transmission {
    pub received: Vec<Option<Element>>,
    pub message: Option<Vec<Element>>,
    pub codeword: Option<Vec<Element>>,
}

impl<'a> Link<'a> {
    pub fn of_block(
        symbols: &Alphabet,
        root: Option<Element>,
        layout: Layout,
        (n, k): (usize, usize),
        encode: impl Fn(&[Element]) -> Vec<Element> + 'a,
    ) -> Link<'a> {
        let check_message = move |length| {
            if length == k {
                Ok(())
            } else {
                Err(format!("expected {}, the code's k, but found {length}", counted(k, "symbol")))
            }
        };
        Link {
            symbols: symbols.clone(),
            root,
            layout,
            powers: layout.order,
            sizes: Some((n, k)),
            drawn: k,
            check_message: Box::new(check_message),
            encode: Box::new(encode),
        }
    }

    fn reader(&self) -> Reader<'_> {
        Reader { root: self.root, ..Reader::new(&self.symbols) }
    }

    fn read(&self, text: TextSlice, length: Option<usize>) -> Result<ParsedWord, ParseError> {
        self.reader().vector(text, length, self.powers)
    }
}

fn place(position: usize, layout: Layout, length: usize, at: ParseError) -> Result<usize, ParseError> {
    let message = format!("positions run from {} to {}", layout.base, (length + layout.base).saturating_sub(1));
    position.checked_sub(layout.base).filter(|&place| place < length).ok_or(ParseError { message, ..at })
}

/// A list of positions, or a 0 or 1 for each, as places from the left.
fn places(text: TextSlice, layout: Layout, length: usize) -> Result<Vec<usize>, ParseError> {
    // No list of positions has one twice, and so none is as many zeros and ones as a word has symbols.
    let flags = Reader::new(&Alphabet::bits()).elements(text, None, layout.order).ok();
    let is_plain = !text.text.contains(['x', 'X', '$', 'h']);
    if let Some(flags) = flags.filter(|flags| is_plain && flags.len() == length && length > 2) {
        return Ok(flags.iter().positions(|flag| !flag.is_zero()).collect());
    }
    let is_run = |item: &TextSlice| {
        item.text.len() > 2 && item.text.starts_with('0') && item.text.chars().all(|c| "01".contains(c))
    };
    if let Some(run) = items(text).into_iter().find(is_run) {
        return Err(run.error(format!("expected positions, or else a 0 or 1 for each of the {length} symbols")));
    }
    numbers(text)?.into_iter().map(|(position, at)| place(position, layout, length, at)).collect()
}

/// `2:a, 3:a^2`, a whole error pattern or polynomial, or over GF(2) positions alone, as places and values.
pub fn errors(text: TextSlice, link: &Link, length: usize) -> Result<Vec<(usize, Element)>, ParseError> {
    let pattern = || link.reader().elements(text, Some(length), link.powers).ok().filter(|all| all.len() == length);
    // Over GF(2), 0x1F is a position, and so is each of 0 and 1.
    let is_binary = link.symbols.field.size() == 2;
    let is_list = text.text.contains(':') || is_binary && numbers(text).is_ok();
    let found = match (!is_list).then(pattern).flatten() {
        Some(pattern) => pattern.into_iter().enumerate().filter(|(_, value)| !value.is_zero()).collect(),
        None if is_binary && !text.text.contains(':') => {
            places(text, link.layout, length)?.into_iter().map(|place| (place, Element::ONE)).collect()
        }
        None => listed_errors(text, link, length)?,
    };
    match found.iter().map(|error| error.0).duplicates().next() {
        Some(twice) => Err(text.error(format!("position {} is given twice", twice + link.layout.base))),
        None => Ok(found),
    }
}

fn listed_errors(text: TextSlice, link: &Link, length: usize) -> Result<Vec<(usize, Element)>, ParseError> {
    let mut found = Vec::new();
    // Python's braces hold such pairs too.
    let text =
        if text.text.starts_with('{') && text.text.ends_with('}') { text.slice(1..text.text.len() - 1) } else { text };
    // Between commas, a value may have spaces in it.
    let is_single = |group: TextSlice| {
        group.split_once(':').is_some_and(|(position, value)| !position.text.contains(' ') && !value.text.contains(':'))
    };
    for item in
        text.split(|c| ",;[]\n".contains(c)).flat_map(|group| if is_single(group) { vec![group] } else { items(group) })
    {
        let (position, value) = match item.split_once(':') {
            Some((position, value)) => (position, link.reader().element(value)?),
            None if link.symbols.field.size() == 2 => (item, Element::ONE),
            None => {
                return Err(
                    item.error(format!("expected position:value, such as 2:a^3, or all {length} symbols of the error"))
                );
            }
        };
        for (position, at) in numbers(position)? {
            found.push((place(position, link.layout, length, at)?, value));
        }
    }
    Ok(found)
}

/// A list of positions, or a 0 or 1 for each, as places from the left.
pub fn positions(spec: &Spec, key: Key, layout: Layout, length: usize) -> Read<Vec<usize>> {
    Ok(spec.read(key, |text| places(text, layout, length))?.unwrap_or_default())
}

fn word(spec: &Spec, key: Key, link: &Link, length: Option<usize>) -> Read<Option<ParsedWord>> {
    written::vector(spec, key, link.reader(), length, link.powers)
}

/// The message, if one is given.
pub fn message(spec: &Spec, link: &Link) -> Read<Option<Vec<Element>>> {
    if let Some(message) = reed_muller::boolean_message(spec)? {
        return Ok(Some(message));
    }
    let Some(ParsedWord { symbols, .. }) = word(spec, Key::Message, link, link.sizes.map(|(_, k)| k))? else {
        return Ok(None);
    };
    spec.blame(Key::Message, (link.check_message)(symbols.len()))?;
    let message = symbols.into_iter().collect::<Option<_>>();
    message.map(Some).ok_or_else(|| spec.error(Key::Message, "nothing can be erased here"))
}

/// The 32 bits of a pager's word, if it is given with its parity.
pub(super) fn with_parity(spec: &Spec, link: &Link) -> Option<ParsedWord> {
    if !spec.is_of_standard("pocsag") || link.sizes?.0 + 1 != pocsag::BITS {
        return None;
    }
    let text = TextSlice::from(spec.typed(Key::Received)?);
    let word = link.read(text, Some(pocsag::BITS)).ok().filter(|word| word.symbols.len() == pocsag::BITS)?;
    // A polynomial takes whatever length is asked for.
    (word.is_hex() || link.read(text, Some(pocsag::BITS - 1)).ok()?.symbols.len() == pocsag::BITS).then_some(word)
}

fn received(spec: &Spec, link: &Link) -> Read<Option<Vec<Option<Element>>>> {
    if let Some(mut word) = with_parity(spec, link) {
        word.symbols.pop();
        return Ok(Some(word.symbols));
    }
    let Some(ParsedWord { symbols, .. }) = word(spec, Key::Received, link, link.sizes.map(|(n, _)| n))? else {
        return Ok(None);
    };
    if let Some(sizes) = link.sizes.filter(|&(n, _)| n != symbols.len()) {
        let (expected, found) = (counted(sizes.0, "symbol"), symbols.len());
        let advice = length_advice(spec, sizes, found).map(|advice| format!("; {advice}")).unwrap_or_default();
        return Err(spec.error(Key::Received, format!("expected {expected}, the code's n, but found {found}{advice}")));
    }
    Ok(Some(symbols))
}

/// What arrived, and what was sent if that is known.
pub fn transmission(spec: &Spec, link: &Link) -> Read<Transmission> {
    match received(spec, link)? {
        Some(received) => transmission_of(spec, link, received),
        None => as_sent(spec, link),
    }
}

/// The same, for a word that has been read already.
pub(super) fn transmission_of(spec: &Spec, link: &Link, received: Vec<Option<Element>>) -> Read<Transmission> {
    let mut transmission = as_received(spec, link, received)?;
    for place in positions(spec, Key::Erasures, link.layout, transmission.received.len())? {
        transmission.received[place] = None;
    }
    Ok(transmission)
}

/// What may have been meant by a word of the wrong length.
fn length_advice(spec: &Spec, (n, k): (usize, usize), found: usize) -> Option<String> {
    if found == k {
        return Some("that is the length of a message, which goes in `message`".into());
    }
    if found == n + 1 {
        return Some("if the last symbol is an overall parity check, leave it out".into());
    }
    let dropped = n.checked_sub(found).filter(|&dropped| dropped < k)?;
    let size = format!("({found},{})", k - dropped);
    match (spec.standard(), spec.family().ok()?) {
        (Some(preset), _) if preset.takes_size() => {
            Some(format!("shortened to this length the code is {}{size}", preset.name))
        }
        (None, family) if family.name == "rs" => Some(format!("shortened to this length the code is rs{size}")),
        (_, family) if family.takes(Key::Shorten) && !spec.has(Key::Shorten) => {
            Some(format!("if the code is shortened, add shorten = {dropped}"))
        }
        _ => None,
    }
}

fn as_received(spec: &Spec, link: &Link, received: Vec<Option<Element>>) -> Read<Transmission> {
    let (f, message) = (&link.symbols.field, message(spec, link)?);
    let less_errors = spec.read(Key::Errors, |text| errors(text, link, received.len()))?.map(|errors| {
        let mut sent = received.clone();
        for (place, value) in errors {
            sent[place] = sent[place].map(|symbol| f.sub(symbol, value));
        }
        sent
    });
    let codeword = match (message.as_ref().map(|message| (link.encode)(message)), less_errors) {
        (Some(codeword), Some(sent)) => {
            let erased = positions(spec, Key::Erasures, link.layout, received.len())?;
            let differs = |&place: &usize| {
                sent[place].is_some_and(|symbol| symbol != codeword[place]) && !erased.contains(&place)
            };
            if let Some(place) = (0..sent.len().min(codeword.len())).find(differs) {
                let position = place + link.layout.base;
                let clash = format!("the message with these errors is not the received word: see position {position}");
                return Err(spec.error(Key::Errors, clash));
            }
            Some(codeword)
        }
        (None, Some(sent)) => sent.into_iter().collect(),
        (codeword, None) => codeword,
    };
    Ok(Transmission { received, message, codeword })
}

/// The message that is given, or else one that is drawn.
fn sent_message(spec: &Spec, link: &Link, rng: &mut SeededRng) -> Read<Vec<Element>> {
    if let Some(message) = message(spec, link)? {
        Ok(message)
    } else if spec.has(Key::RandomErrors) || spec.has(Key::RandomErasures) {
        spec.blame(Key::Length, (link.check_message)(link.drawn))?;
        Ok(rng.word(link.drawn, &link.symbols.field))
    } else if link.sizes.is_some() && (spec.has(Key::Errors) || spec.has(Key::Erasures)) {
        Ok(vec![Element::ZERO; link.drawn])
    } else {
        Err(spec
            .error(Key::Received, "this is needed, unless a message with errors, random-errors or syndromes is given"))
    }
}

fn as_sent(spec: &Spec, link: &Link) -> Read<Transmission> {
    let is_drawn = spec.has(Key::RandomErrors) || spec.has(Key::RandomErasures);
    let mut rng = SeededRng::new(if is_drawn { spec.seed } else { None }.unwrap_or(0));
    let message = sent_message(spec, link, &mut rng)?;
    let codeword = (link.encode)(&message);
    let (f, n) = (&link.symbols.field, codeword.len());
    let mut received: Vec<Option<Element>> = codeword.iter().copied().map(Some).collect();
    for (place, value) in spec.read(Key::Errors, |text| errors(text, link, n))?.unwrap_or_default() {
        received[place] = Some(f.add(codeword[place], value));
    }
    for place in positions(spec, Key::Erasures, link.layout, n)? {
        received[place] = None;
    }
    // For each place that is damaged already, the number of intact ones before it.
    let damaged = (0..n).filter(|&place| received[place] != Some(codeword[place]));
    let gaps: Vec<usize> = damaged.enumerate().map(|(earlier, place)| place - earlier).collect();
    let wrong = spec.random_errors.unwrap_or(0);
    let count = wrong.saturating_add(spec.random_erasures.unwrap_or(0));
    let intact = n - gaps.len();
    if count > intact {
        let key = if wrong > 0 { Key::RandomErrors } else { Key::RandomErasures };
        return Err(spec.error(key, format!("there is room for only {intact}")));
    }
    for (i, choice) in rng.distinct(count, intact).into_iter().enumerate() {
        let place = choice + gaps.partition_point(|&before| before <= choice);
        received[place] = (i < wrong).then(|| f.add(codeword[place], rng.nonzero(f)));
    }
    Ok(Transmission { received, message: Some(message), codeword: Some(codeword) })
}
