//! Reads a vector in any of the forms in which people have one.

use itertools::Itertools;

use super::column::{empty_cell, hidden_rows};
use super::lists::range;
use super::pasted::{PastedText, after_prompts, untransposed, with_line_feeds};
use super::{Layout, Order, ParseError, Reader, TextSlice, hex, items, literal};
use crate::algebra::Element;

pub const MAX_SYMBOLS: usize = 1 << 26;
/// The size limit for the text of a word, except a frame of bits. It allows 64 bytes for each symbol of the longest
/// block.
const MAX_TEXT: usize = 1 << 22;

/// A vector as typed, with `None` for an erasure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParsedWord {
    pub symbols: Vec<Option<Element>>,
    pub form: WordForm,
}

/// How a vector was typed, so that results can be printed in the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WordForm {
    /// Bits, digits, or expressions in α.
    #[default]
    Symbols,
    /// A decimal integer for each symbol.
    Integers,
    /// Bytes, or a fixed number of hex digits for each symbol.
    Hex,
    /// One number in hex, whose last bit is the word's last.
    Number,
}

pub(super) fn is_erasure(c: char) -> bool {
    matches!(c, '*' | '?' | '∗')
}

impl ParsedWord {
    pub(super) fn in_hex(symbols: Vec<Option<Element>>) -> ParsedWord {
        ParsedWord { symbols, form: WordForm::Hex }
    }

    pub fn is_hex(&self) -> bool {
        matches!(self.form, WordForm::Hex | WordForm::Number)
    }

    /// Returns the symbols, or an error if any is erased. `text` is the source that the error points at.
    pub(super) fn whole(self, text: TextSlice) -> Result<Vec<Element>, ParseError> {
        self.symbols.into_iter().collect::<Option<_>>().ok_or_else(|| text.error("nothing can be erased here"))
    }
}

impl FromIterator<Option<Element>> for ParsedWord {
    fn from_iter<I: IntoIterator<Item = Option<Element>>>(symbols: I) -> ParsedWord {
        ParsedWord { symbols: symbols.into_iter().collect(), ..ParsedWord::default() }
    }
}

/// Suggests what may have been meant by a text that cannot be parsed.
fn advice(text: &str) -> Option<&'static str> {
    let is_blank = |c: char| "xXeE_-".contains(c);
    let is_base64 = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || "+/=".contains(c);
    let has_word = || {
        text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1 && word.contains(|c| !"aαxz".contains(c)))
    };
    if text.contains(is_blank) && text.chars().all(|c| is_blank(c) || c.is_ascii_digit() || " ,\n".contains(c)) {
        Some("an erasure is written * or ?")
    } else if text.chars().all(is_base64)
        && text.len() >= 8
        && !text.contains(' ')
        && text.contains(char::is_uppercase)
        && text.contains(char::is_lowercase)
        && text.contains(|c: char| !c.is_alphabetic())
    {
        Some("if this is base64, put base64: before it")
    } else {
        (text.starts_with(char::is_alphabetic) && !text.contains(['^', '(', '[', '=']) && has_word())
            .then_some("for the bytes of a text, put text: before it")
    }
}

impl Reader<'_> {
    /// Parses a word in any supported form. `length` is the expected length, if known. It chooses between readings of
    /// different lengths, and a polynomial is padded to it and then arranged in `order`.
    pub fn vector(&self, text: TextSlice, length: Option<usize>, order: Order) -> Result<ParsedWord, ParseError> {
        if text.text.len() > MAX_TEXT && (length.is_some() || !self.digits_run_together()) {
            return Err(text.error("this is above the limit of 4 MB for the text of one block"));
        }
        if let Some(vector) = self.prefixed(text, length) {
            return vector;
        }
        if let Some(vector) = self.dumped_without_offsets(text, length) {
            return vector;
        }
        let lines = with_line_feeds(text.text);
        let whole = TextSlice { text: &lines, ..text }.trimmed();
        if let Some(vector) = self.plain(whole, length) {
            return vector;
        }
        let text = after_prompts(whole);
        let vector = self.literal(text, length).or_else(|| self.dumped(text, length));
        vector.unwrap_or_else(|| self.pasted(text, length, order)).map_err(|error| match advice(text.text) {
            // Each suggested reading replaces the whole word, so the error must span the whole word.
            _ if !error.readings.is_empty() => ParseError { span: whole.error("").span, ..error },
            Some(advice) => ParseError { message: format!("{}; {advice}", error.message), ..error },
            None => error,
        })
    }

    /// A fast path for plain digits, so that a frame of millions of bits skips the other checks.
    fn plain(&self, text: TextSlice, length: Option<usize>) -> Option<Result<ParsedWord, ParseError>> {
        let list = text.text.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(text.text);
        let is_plain = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_whitespace() || b"*?,".contains(&byte);
        if !self.digits_run_together() || !list.bytes().all(is_plain) {
            return None;
        }
        // Only od's own last line, an offset alone, tells its dump from bits in groups.
        let is_od = list.starts_with("0000000 ") && list.lines().next_back().is_some_and(|last| last.len() == 7);
        let is_doubtful = [",,", ", ,", "\n*"].iter().any(|mark| list.contains(mark));
        let dumped = if is_od { self.dumped(text, length) } else { None };
        dumped.or_else(|| if is_doubtful { None } else { self.digits(text).collect::<Result<_, _>>().ok().map(Ok) })
    }

    /// Parses a list or a polynomial, after removing the syntax that a program or a document put around it.
    fn pasted(&self, text: TextSlice, length: Option<usize>, order: Order) -> Result<ParsedWord, ParseError> {
        let mut cleaned = PastedText::cleaned_up(untransposed(text).unwrap_or(text))?;
        let is_value = |cell: TextSlice| {
            self.expression(cell).is_ok() || hex::is_hex(cell.text) || literal::whole_number(cell.text).is_some()
        };
        cleaned.keep_values(length, is_value);
        let values = cleaned.slice().trimmed();
        if values.text.is_empty() && !text.text.trim_matches(|c| "[](){} ".contains(c)).is_empty() {
            return Err(text.error("there are no values here, only a name or a comment"));
        }
        let vector = self.bare(values, length, order);
        // If the word has the expected length, no value can be missing from it.
        let is_complete = vector.as_ref().is_ok_and(|vector| Some(vector.symbols.len()) == length);
        let gap = empty_cell(values).filter(|gap| {
            text.text
                .get(gap.span.start - text.start..gap.span.end - text.start)
                .is_some_and(|marks| marks.matches(',').count() != 1)
        });
        match gap.or_else(|| hidden_rows(values)) {
            Some(error) if !is_complete => Err(error),
            _ => vector,
        }
    }

    /// Parses text from which the surrounding syntax has been removed.
    fn bare(&self, text: TextSlice, length: Option<usize>, order: Order) -> Result<ParsedWord, ParseError> {
        if let Some(at) = text.text.find("...").or_else(|| text.text.find('…')) {
            return Err(text
                .slice(at..at + 3)
                .error("values are left out here: print the whole word, or save it to a file"));
        }
        let items = items(text);
        if let Some(vector) = self.in_bits(&items).or_else(|| self.signed_bytes(&items)) {
            return Ok(vector);
        }
        if self.is_bare_hex(text, length) {
            return self.typed_hex(text, length);
        }
        if let [run] = items[..]
            && let Some(length) = length
            && let Some(vector) = self.run(run, length)
        {
            return Ok(vector);
        }
        if self.has_variable(text) {
            return self.coefficients(text, &items, length, order);
        }
        if let Some(question) = self.question(text, &items, length) {
            return Err(question);
        }
        // Copied from a page, α³ may come as `α 3`, and then only the commas tell the symbols apart.
        let between_commas = text.split(|c| matches!(c, ',' | ';')).collect_vec();
        let is_spaced = items.len() > between_commas.len() && Some(between_commas.len()) == length;
        if is_spaced && let Ok(vector) = self.listed(&between_commas) {
            return Ok(vector);
        }
        let mut vector = self.listed(&items)?;
        // The number may come from a register that is wider than the word.
        if let (WordForm::Number, [_], Some(length)) = (vector.form, &items[..], length) {
            vector.symbols = hex::without_padding(vector.symbols, length, true);
        }
        Ok(vector)
    }

    /// The word of a polynomial.
    fn coefficients(
        &self,
        text: TextSlice,
        items: &[TextSlice],
        length: Option<usize>,
        order: Order,
    ) -> Result<ParsedWord, ParseError> {
        let poly = self.expression(text)?;
        // When x² is copied from a page, it may arrive as `x 2`. But with no sum, `1 x 1` is more likely a mistyped
        // list.
        let is_power = |(letter, next): &(&TextSlice, &TextSlice)| {
            letter.text.ends_with(char::is_alphabetic) && next.text.starts_with(|c: char| c.is_ascii_digit())
        };
        if let Some((letter, _)) = items.iter().tuple_windows().find(is_power)
            && !text.text.contains(['+', '-', '−'])
        {
            return Err(letter.error("expected a symbol; α is written a, and a power of x is written x^2"));
        }
        let coefficients = poly.padded(length.unwrap_or(0).max(poly.len()));
        Ok(Layout { order, base: 0 }.arrange(&coefficients).into_iter().map(Some).collect())
    }

    pub(super) fn digits_run_together(&self) -> bool {
        self.alphabet.field.size() <= 7 && self.alphabet.field.degree() == 1
    }

    /// A symbol for each digit and each erasure in a text.
    fn digits(&self, text: TextSlice) -> impl Iterator<Item = Result<Option<Element>, ParseError>> {
        let f = &self.alphabet.field;
        text.text.char_indices().filter(|&(_, c)| c.is_ascii_digit() || is_erasure(c)).map(move |(at, c)| {
            let message = || format!("{c} is not in {f:?}, whose digits run from 0 to {}", f.size() - 1);
            let element = |digit| f.element(digit).ok_or_else(|| text.slice(at..at + 1).error(message()));
            c.to_digit(10).map(element).transpose()
        })
    }

    /// Parses every item except erasures with `integer`. Returns `None` if any item fails, or if all are erased.
    fn each(&self, items: &[TextSlice], integer: impl Fn(&str) -> Option<u32>) -> Option<ParsedWord> {
        let symbol = |item: &TextSlice| match item.text {
            erased if erased.chars().all(is_erasure) => Some(None),
            text => self.alphabet.with_integer(integer(text)?).map(Some),
        };
        items
            .iter()
            .map(symbol)
            .collect::<Option<ParsedWord>>()
            .filter(|vector| vector.symbols.iter().any(Option::is_some))
    }

    /// Symbols of GF(2ᵐ) as m bits each: `0010 1001`.
    fn in_bits(&self, items: &[TextSlice]) -> Option<ParsedWord> {
        let f = &self.alphabet.field;
        let is_possible = f.characteristic() == 2 && f.degree() > 1 && self.radix == 10;
        if !is_possible {
            return None;
        }
        let bits = |text: &str| if text.len() == f.degree() { u32::from_str_radix(text, 2).ok() } else { None };
        self.each(items, bits)
    }

    /// Parses an unbroken run of digits over GF(pᵐ), if it has exactly one digit or exactly m bits for each symbol.
    fn run(&self, run: TextSlice, length: usize) -> Option<ParsedWord> {
        let f = &self.alphabet.field;
        let is_digits =
            length > 2 && f.degree() > 1 && run.text.chars().all(|c| c.is_ascii_digit() || "*?".contains(c));
        let cut = |width: usize| (0..length).map(|i| run.slice(i * width..(i + 1) * width)).collect_vec();
        match run.text.len() {
            digits if is_digits && digits == length && f.size() < 10 => self.each(&cut(1), |digit| digit.parse().ok()),
            digits if is_digits && digits == length * f.degree() => self.in_bits(&cut(f.degree())),
            _ => None,
        }
    }

    /// Bytes as Java prints them, from −128 to 127.
    fn signed_bytes(&self, items: &[TextSlice]) -> Option<ParsedWord> {
        let is_possible = self.alphabet.field.size() == 256 && self.radix == 10;
        let is_signed = is_possible && items.len() > 1 && items.iter().any(|item| item.text.starts_with('-'));
        if !is_signed {
            return None;
        }
        let byte = |text: &str| text.parse::<i8>().ok().map(|byte| byte.cast_unsigned().into());
        self.each(items, byte)
    }

    fn listed(&self, items: &[TextSlice]) -> Result<ParsedWord, ParseError> {
        let f = &self.alphabet.field;
        let (mut symbols, mut form) = (Vec::with_capacity(items.len()), None);
        for &item in items {
            let bits = if f.size() == 2 && item.text.starts_with("0b") { item.after(2) } else { item };
            let is_digit = |c: char| {
                self.digits_run_together()
                    && (c.is_ascii_digit()
                        || c == '_' && bits.text.len() > 2 && bits.text.starts_with(|c: char| c.is_ascii_digit()))
            };
            if let Some(literal) = self.verilog(item).transpose()? {
                symbols.extend(literal.symbols);
                form = Some(literal.form);
            } else if let Some(ends) = item.text.split_once("..") {
                for number in range(item, ends, symbols.len())? {
                    let element = u32::try_from(number).ok().and_then(|number| self.alphabet.with_integer(number));
                    symbols.push(Some(element.ok_or_else(|| item.error(format!("{number} is not in {f:?}")))?));
                }
            } else if bits.text.chars().all(|c| is_erasure(c) || is_digit(c)) {
                self.digits(bits).process_results(|digits| symbols.extend(digits))?;
            } else {
                symbols.push(Some(self.item(item)?));
            }
        }
        Ok(ParsedWord { symbols, form: form.unwrap_or_else(|| self.form_of(items)) })
    }

    fn form_of(&self, items: &[TextSlice]) -> WordForm {
        let known = || items.iter().filter(|item| !item.text.chars().all(is_erasure));
        let integers: Option<Vec<i64>> = known().map(|item| literal::whole_number(item.text)).collect();
        if 2 * known().filter_map(|&item| hex::marked_digits(item)).count() > items.len() {
            WordForm::Hex
        } else if self.alphabet.field.degree() > 1 && integers.is_some_and(|all| all.iter().any(|&it| it > 1)) {
            WordForm::Integers
        } else {
            WordForm::Symbols
        }
    }

    fn item(&self, item: TextSlice) -> Result<Element, ParseError> {
        let is_ours = self.radix != 10 || item.text.ends_with(self.alphabet.letter);
        let printed = if is_ours { None } else { literal::whole_number(item.text) };
        let element = printed.and_then(|number| self.alphabet.with_integer(number.try_into().ok()?));
        element.map_or_else(|| self.element(item), Ok)
    }

    /// A vector in which nothing may be erased.
    pub fn elements(&self, text: TextSlice, length: Option<usize>, order: Order) -> Result<Vec<Element>, ParseError> {
        self.vector(text, length, order)?.whole(text)
    }
}
