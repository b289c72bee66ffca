//! How the elements of a field are written.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Element, Field, Log, Poly};
use crate::codes::Bits;
use crate::text::{Math, Precedence, Printer, Text, power};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Power,
    Polynomial,
    Integer,
    Hex,
    Binary,
}

impl Notation {
    pub const NAMED: [(&str, Notation); 5] = [
        ("power", Notation::Power),
        ("polynomial", Notation::Polynomial),
        ("integer", Notation::Integer),
        ("hex", Notation::Hex),
        ("binary", Notation::Binary),
    ];

    pub fn name(self) -> &'static str {
        Notation::NAMED[self as usize].0
    }

    /// The notations that give distinct results for this field, with the default first.
    pub fn choices(f: &Field) -> &'static [Notation] {
        use Notation::*;
        match (f.characteristic(), f.degree()) {
            (2, 1) => &[Integer],
            (_, 1) => &[Integer, Power],
            (2, _) => &[Power, Polynomial, Integer, Hex, Binary],
            _ => &[Power, Polynomial, Integer],
        }
    }
}

/// The integers of Berlekamp's dual basis (CCSDS 131.0-B-5, section 4.3.9): the bits of z, from the top,
/// are the traces of z, zλ, …, zλ⁷ with λ = α¹¹⁷.
#[derive(Debug)]
pub struct DualBasis {
    integers: Vec<u32>,
    elements: Vec<Element>,
}

impl DualBasis {
    /// Only GF(256) has one, and only if the powers of λ are independent there.
    pub fn new(f: &Field) -> Option<DualBasis> {
        let lambda = (f.size() == 256).then(|| f.exp(Log(117)))?;
        let integer = |z| f.powers(lambda).take(8).fold(0, |bits, unit| bits << 1 | f.trace(f.mul(z, unit)).value());
        let integers: Vec<u32> = f.elements().map(integer).collect();
        let elements = f.elements().sorted_by_key(|z| integers[z.value() as usize]).collect();
        integers.iter().all_unique().then_some(DualBasis { integers, elements })
    }
}

/// A field, with all that is needed to write its elements and the polynomials over it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Alphabet {
    pub field: Field,
    pub notation: Notation,
    /// The letter for the primitive element.
    pub letter: char,
    pub variable: char,
    pub dual: Option<Arc<DualBasis>>,
}

impl Alphabet {
    /// Packs a word into bits, with `width` bits for each symbol.
    pub fn packed(&self, word: &[Element], width: usize) -> Bits {
        Bits::of_numbers(word.iter().map(|&symbol| self.integer(symbol)), width)
    }

    /// Unpacks a word from bits. A number that is outside the field becomes an erasure.
    pub fn unpacked(&self, bits: &Bits, width: usize) -> Vec<Option<Element>> {
        bits.numbers(width).map(|integer| self.with_integer(integer)).collect()
    }

    pub fn new(field: &Field) -> Alphabet {
        Alphabet {
            field: field.clone(), notation: Notation::choices(field)[0], letter: 'α', variable: 'x', dual: None
        }
    }

    pub fn bits() -> Alphabet {
        Alphabet::new(&Field::binary())
    }

    pub fn in_notation(&self, notation: Notation) -> Alphabet {
        Alphabet { notation, ..self.clone() }
    }

    pub fn in_variable(&self, variable: char) -> Alphabet {
        Alphabet { variable, ..self.clone() }
    }

    pub fn integer(&self, a: Element) -> u32 {
        self.dual.as_ref().map_or(a.value(), |dual| dual.integers[a.value() as usize])
    }

    pub fn with_integer(&self, integer: u32) -> Option<Element> {
        self.field.element(integer).map(|a| self.dual.as_ref().map_or(a, |dual| dual.elements[a.value() as usize]))
    }

    /// The base in which a bare number is shown, and so in which one typed at the screen is meant.
    pub fn radix(&self) -> u32 {
        match self.notation {
            Notation::Hex => 16,
            Notation::Binary => 2,
            _ => 10,
        }
    }

    /// The number of digits that the largest element takes.
    pub fn digits(&self, radix: u32) -> usize {
        (self.field.size() - 1).ilog(radix) as usize + 1
    }

    pub fn element(&self, a: Element) -> Math {
        let f = &self.field;
        match self.notation {
            Notation::Power => f.log(a).map_or(Math::number(0), |log| power(self.letter, log.0)),
            Notation::Polynomial if f.degree() > 1 => {
                let coordinates = Alphabet::new(f).in_notation(Notation::Integer).in_variable(self.basis_letter());
                coordinates.descending(&Poly::new(f.coordinates(a))).tight()
            }
            _ => Math::Number(self.numeral(a)),
        }
    }

    /// The element's integer, in the notation's radix.
    fn numeral(&self, a: Element) -> String {
        match self.notation {
            Notation::Hex => format!("{:01$X}", self.integer(a), self.digits(16)),
            Notation::Binary => format!("{:01$b}", self.integer(a), self.digits(2)),
            _ => self.integer(a).to_string(),
        }
    }

    /// The letter for the root of the modulus, which is α unless another element was made primitive.
    pub fn basis_letter(&self) -> char {
        if self.field.alpha().value() == self.field.characteristic() { self.letter } else { 'ξ' }
    }

    /// The element in a form that reads back the same under any notation.
    pub fn typed(&self, a: Element) -> String {
        match self.notation {
            Notation::Hex => format!("0x{}", self.numeral(a)),
            Notation::Binary => format!("0b{}", self.numeral(a)),
            // In the dual basis the element 1 is not the integer 1.
            Notation::Power | Notation::Polynomial if self.dual.is_some() => self.in_notation(Notation::Hex).typed(a),
            Notation::Polynomial if self.basis_letter() != self.letter => self.integer(a).to_string(),
            _ => Printer::ASCII.math(&Alphabet { letter: 'a', ..self.clone() }.element(a)),
        }
    }

    pub fn widest_element(&self) -> Element {
        let last = self.field.size() - 1;
        if self.notation == Notation::Power { self.field.exp(Log(last - 1)) } else { Element(last) }
    }

    /// An element that is as wide as any, so that a column need never grow.
    pub fn widest(&self) -> Math {
        Alphabet { dual: None, ..self.clone() }.element(self.widest_element())
    }

    /// The widest polynomial with this many terms, for sizing a column. Forty terms are enough to fill any screen.
    pub fn widest_poly(&self, terms: usize) -> Math {
        self.terms((terms.saturating_sub(40)..terms.max(1)).map(|i| (i, self.widest_element())))
    }

    pub fn term(&self, c: Element, exponent: usize) -> Math {
        let x = power(self.variable, exponent);
        match c {
            _ if exponent == 0 => self.element(c),
            Element::ONE => x,
            _ if matches!(self.notation, Notation::Hex | Notation::Binary) => {
                Math::Row(vec![self.element(c), Math::Sign('·'), x])
            }
            _ => Math::row([self.element(c).bound(Precedence::Product), x]),
        }
    }

    fn terms(&self, terms: impl Iterator<Item = (usize, Element)>) -> Math {
        let sum = Math::joined(terms.map(|(i, c)| self.term(c, i)), " + ");
        if sum == Math::NOTHING { Math::number(0) } else { sum }
    }

    pub fn poly(&self, poly: &Poly) -> Math {
        self.terms(poly.terms())
    }

    /// The highest power first, as moduli are usually written.
    pub fn descending(&self, poly: &Poly) -> Math {
        self.terms(poly.terms().rev())
    }

    pub fn typed_poly(&self, poly: &Poly) -> String {
        let term = |(i, c): (usize, Element)| match (i, self.typed(c), Printer::ASCII.math(&power(self.variable, i))) {
            (0, coefficient, _) => coefficient,
            (.., x) if c == Element::ONE => x,
            (_, coefficient, x) if self.element(c).precedence() == Precedence::Sum => format!("({coefficient}) {x}"),
            (_, coefficient, x) => format!("{coefficient} {x}"),
        };
        if poly.is_zero() { "0".into() } else { poly.terms().map(term).join(" + ") }
    }

    /// Whether a word is written as digits with nothing between them.
    pub fn runs_together(&self) -> bool {
        self.field.size() <= 7 && self.field.degree() == 1 && self.notation != Notation::Power
    }

    /// The digits of a word that [runs together](Alphabet::runs_together).
    pub fn digit_string(&self, word: &[Element]) -> String {
        word.iter().filter_map(|&a| char::from_digit(a.value(), 10)).collect()
    }

    /// A word with its erasures, in a form that reads back the same.
    pub fn typed_word(&self, word: impl IntoIterator<Item = Option<Element>>) -> String {
        let symbol = |a: Option<Element>| a.map_or("*".into(), |a| self.typed(a));
        word.into_iter().map(symbol).join(if self.runs_together() { "" } else { " " })
    }

    /// The field and what defines it: "GF(8), α³ = α + 1".
    pub fn definition(&self) -> Text {
        let (f, letter) = (&self.field, self.basis_letter());
        let prime = Alphabet::new(&f.prime_field()).in_variable(letter);
        let rest = prime.descending(&Poly::x_to(f.degree()).minus(f.modulus(), &prime.field));
        let alpha = math!("{} = {}", self.letter, self.in_notation(Notation::Polynomial).element(f.alpha()));
        match f.degree() {
            1 if f.size() == 2 => text!("{f}"),
            1 => text!("{f}, {alpha}"),
            m if letter == self.letter => text!("{f}, ${} = {rest}$", power(letter, m)),
            m => text!("{f}, ${} = {rest}$, {alpha}", power(letter, m)),
        }
    }
}
