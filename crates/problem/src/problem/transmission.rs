//! From keys to what was sent and what arrived, for any code. Words are in the order in which they are typed.

use itertools::Itertools;

use super::pager;
use super::source::{Read, Source};
use crate::algebra::Element;
use crate::codes::random::SeededRng;
use crate::notation::{Alphabet, Layout, Mistake, Order, Piece, Reader, Vector, items, numbers};
use crate::text::counted;

type Rule<'a> = Box<dyn Fn(usize) -> Result<(), String> + 'a>;

type Encoder<'a> = Box<dyn Fn(&[Element]) -> Vec<Element> + 'a>;

/// What must be known of a code to send a word through it.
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

    fn read(&self, text: Piece, length: Option<usize>) -> Result<Vector, Mistake> {
        self.reader().vector(text, length, self.powers)
    }
}

fn place(position: usize, layout: Layout, length: usize, at: Mistake) -> Result<usize, Mistake> {
    let message = format!("positions run from {} to {}", layout.base, (length + layout.base).saturating_sub(1));
    position.checked_sub(layout.base).filter(|&place| place < length).ok_or(Mistake { message, ..at })
}

/// A list of positions, or a 0 or 1 for each, as places from the left.
fn places(text: Piece, layout: Layout, length: usize) -> Result<Vec<usize>, Mistake> {
    // No list of positions has one twice, and so none is as many zeros and ones as a word has symbols.
    let flags = Reader::new(&Alphabet::bits()).elements(text, None, layout.order).ok();
    let is_plain = !text.text.contains(['x', 'X', '$', 'h']);
    if let Some(flags) = flags.filter(|flags| is_plain && flags.len() == length && length > 2) {
        return Ok(flags.iter().positions(|flag| !flag.is_zero()).collect());
    }
    let is_run =
        |item: &Piece| item.text.len() > 2 && item.text.starts_with('0') && item.text.chars().all(|c| "01".contains(c));
    if let Some(run) = items(text).into_iter().find(is_run) {
        return Err(run.mistake(format!("expected positions, or else a 0 or 1 for each of the {length} symbols")));
    }
    numbers(text)?.into_iter().map(|(position, at)| place(position, layout, length, at)).collect()
}

/// `2:a, 3:a^2`, a whole error pattern or polynomial, or over GF(2) positions alone, as places and values.
pub fn errors(text: Piece, link: &Link, length: usize) -> Result<Vec<(usize, Element)>, Mistake> {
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
        Some(twice) => Err(text.mistake(format!("position {} is given twice", twice + link.layout.base))),
        None => Ok(found),
    }
}

fn listed_errors(text: Piece, link: &Link, length: usize) -> Result<Vec<(usize, Element)>, Mistake> {
    let mut found = Vec::new();
    // Python's braces hold such pairs too.
    let text =
        if text.text.starts_with('{') && text.text.ends_with('}') { text.slice(1..text.text.len() - 1) } else { text };
    // Between commas, a value may have spaces in it.
    let is_single = |group: Piece| {
        group.split_once(':').is_some_and(|(position, value)| !position.text.contains(' ') && !value.text.contains(':'))
    };
    for item in
        text.split(|c| ",;[]\n".contains(c)).flat_map(|group| if is_single(group) { vec![group] } else { items(group) })
    {
        let (position, value) = match item.split_once(':') {
            Some((position, value)) => (position, link.reader().element(value)?),
            None if link.symbols.field.size() == 2 => (item, Element::ONE),
            None => {
                return Err(item
                    .mistake(format!("expected position:value, such as 2:a^3, or all {length} symbols of the error")));
            }
        };
        for (position, at) in numbers(position)? {
            found.push((place(position, link.layout, length, at)?, value));
        }
    }
    Ok(found)
}

impl Source<'_> {
    /// A list of positions, or a 0 or 1 for each, as places from the left.
    pub fn positions(&self, key: &str, layout: Layout, length: usize) -> Read<Vec<usize>> {
        Ok(self.get(key, |text| places(text, layout, length))?.unwrap_or_default())
    }

    fn word(&self, key: &str, link: &Link, length: Option<usize>) -> Read<Option<Vector>> {
        let word = self.vector(key, link.reader(), length, link.powers)?;
        if let Some(word) = &word {
            self.note_form(word.form);
        }
        Ok(word)
    }

    /// The message, if one is given.
    pub fn message(&self, link: &Link) -> Read<Option<Vec<Element>>> {
        if let Some(message) = self.boolean_message()? {
            return Ok(Some(message));
        }
        let Some(Vector { symbols, .. }) = self.word("message", link, link.sizes.map(|(_, k)| k))? else {
            return Ok(None);
        };
        self.blame("message", (link.check_message)(symbols.len()))?;
        let message = symbols.into_iter().collect::<Option<_>>();
        message.map(Some).ok_or_else(|| self.error("message", "nothing can be erased here"))
    }

    /// The 32 bits of a pager's word, if it is given with its parity.
    pub(super) fn with_parity(&self, link: &Link) -> Option<Vector> {
        if self.preset.as_ref()?.preset.name != "pocsag" || link.sizes?.0 + 1 != pager::BITS {
            return None;
        }
        let text = Piece::from(self.text("received")?);
        let word = link.read(text, Some(pager::BITS)).ok().filter(|word| word.symbols.len() == pager::BITS)?;
        // A polynomial takes whatever length is asked for.
        (word.is_hex() || link.read(text, Some(pager::BITS - 1)).ok()?.symbols.len() == pager::BITS).then_some(word)
    }

    fn received(&self, link: &Link) -> Read<Option<Vec<Option<Element>>>> {
        if let Some(mut word) = self.with_parity(link) {
            word.symbols.pop();
            return Ok(Some(word.symbols));
        }
        let Some(Vector { symbols, .. }) = self.word("received", link, link.sizes.map(|(n, _)| n))? else {
            return Ok(None);
        };
        if let Some(sizes) = link.sizes.filter(|&(n, _)| n != symbols.len()) {
            let (expected, found) = (counted(sizes.0, "symbol"), symbols.len());
            let advice = self.length_advice(sizes, found).map(|advice| format!("; {advice}")).unwrap_or_default();
            return Err(self.error("received", format!("expected {expected}, the code's n, but found {found}{advice}")));
        }
        Ok(Some(symbols))
    }

    /// What arrived, and what was sent if that is known.
    pub fn transmission(&self, link: &Link) -> Read<Transmission> {
        match self.received(link)? {
            Some(received) => self.transmission_of(link, received),
            None => self.as_sent(link),
        }
    }

    /// The same, for a word that has been read already.
    pub(super) fn transmission_of(&self, link: &Link, received: Vec<Option<Element>>) -> Read<Transmission> {
        let mut transmission = self.as_received(link, received)?;
        for place in self.positions("erasures", link.layout, transmission.received.len())? {
            transmission.received[place] = None;
        }
        Ok(transmission)
    }

    /// What may have been meant by a word of the wrong length.
    fn length_advice(&self, (n, k): (usize, usize), found: usize) -> Option<String> {
        if found == k {
            return Some("that is the length of a message, which goes in `message`".into());
        }
        if found == n + 1 {
            return Some("if the last is an overall parity, leave it out".into());
        }
        let dropped = n.checked_sub(found).filter(|&dropped| dropped < k)?;
        let size = format!("({found},{})", k - dropped);
        match (self.preset.as_ref().map(|expanded| expanded.preset), self.family().ok()?) {
            (Some(preset), _) if preset.takes_size() => {
                Some(format!("shortened to this length the code is {}{size}", preset.name))
            }
            (None, family) if family.name == "rs" => Some(format!("shortened to this length the code is rs{size}")),
            (_, family) if family.takes("shorten") && !self.has("shorten") => {
                Some(format!("if the code is shortened, add shorten = {dropped}"))
            }
            _ => None,
        }
    }

    fn as_received(&self, link: &Link, received: Vec<Option<Element>>) -> Read<Transmission> {
        let (f, message) = (&link.symbols.field, self.message(link)?);
        let less_errors = self.get("errors", |text| errors(text, link, received.len()))?.map(|errors| {
            let mut sent = received.clone();
            for (place, value) in errors {
                sent[place] = sent[place].map(|symbol| f.sub(symbol, value));
            }
            sent
        });
        let codeword = match (message.as_ref().map(|message| (link.encode)(message)), less_errors) {
            (Some(codeword), Some(sent)) => {
                let erased = self.positions("erasures", link.layout, received.len())?;
                let differs = |&place: &usize| {
                    sent[place].is_some_and(|symbol| symbol != codeword[place]) && !erased.contains(&place)
                };
                if let Some(place) = (0..sent.len().min(codeword.len())).find(differs) {
                    let position = place + link.layout.base;
                    let clash =
                        format!("the message with these errors is not the received word: see position {position}");
                    return Err(self.error("errors", clash));
                }
                Some(codeword)
            }
            (None, Some(sent)) => {
                if sent.contains(&None) {
                    self.remark("`errors` is ignored, since with erasures only `message` can say what was sent".into());
                }
                sent.into_iter().collect()
            }
            (codeword, None) => codeword,
        };
        Ok(Transmission { received, message, codeword })
    }

    /// The message that is given, or else one that is drawn.
    fn sent_message(&self, link: &Link, rng: &mut SeededRng) -> Read<Vec<Element>> {
        if let Some(message) = self.message(link)? {
            Ok(message)
        } else if self.has("random-errors") || self.has("random-erasures") {
            self.blame("length", (link.check_message)(link.drawn))?;
            Ok(rng.word(link.drawn, &link.symbols.field))
        } else if link.sizes.is_some() && (self.has("errors") || self.has("erasures")) {
            self.remark("no message is given, so the zero codeword is sent".into());
            Ok(vec![Element::ZERO; link.drawn])
        } else {
            Err(self
                .error("received", "this is needed, unless a message with errors, random-errors or syndromes is given"))
        }
    }

    fn as_sent(&self, link: &Link) -> Read<Transmission> {
        let is_drawn = self.has("random-errors") || self.has("random-erasures");
        let mut rng = SeededRng::new(if is_drawn { self.number("seed")? } else { None }.unwrap_or(0));
        let message = self.sent_message(link, &mut rng)?;
        let codeword = (link.encode)(&message);
        let (f, n) = (&link.symbols.field, codeword.len());
        let mut received: Vec<Option<Element>> = codeword.iter().copied().map(Some).collect();
        for (place, value) in self.get("errors", |text| errors(text, link, n))?.unwrap_or_default() {
            received[place] = Some(f.add(codeword[place], value));
        }
        for place in self.positions("erasures", link.layout, n)? {
            received[place] = None;
        }
        // For each place that is damaged already, the number of intact ones before it.
        let damaged = (0..n).filter(|&place| received[place] != Some(codeword[place]));
        let gaps: Vec<usize> = damaged.enumerate().map(|(earlier, place)| place - earlier).collect();
        let wrong = self.number::<usize>("random-errors")?.unwrap_or(0);
        let count = wrong.saturating_add(self.number("random-erasures")?.unwrap_or(0));
        let intact = n - gaps.len();
        if count > intact {
            let key = if wrong > 0 { "random-errors" } else { "random-erasures" };
            return Err(self.error(key, format!("there is room for only {intact}")));
        }
        for (i, choice) in rng.distinct(count, intact).into_iter().enumerate() {
            let place = choice + gaps.partition_point(|&before| before <= choice);
            received[place] = (i < wrong).then(|| f.add(codeword[place], rng.nonzero(f)));
        }
        Ok(Transmission { received, message: Some(message), codeword: Some(codeword) })
    }
}
