//! Words, polynomials and matrices. What such a text means depends on the code, so it is read when the code is built.

use std::sync::Arc;

use super::values::Value;
use crate::algebra::{Element, Field, Poly};
use crate::codes::Bits;
use crate::notation::{Alphabet, Notation, ParseError, ParsedWord, TextSlice, WordForm, hex, signed};
use crate::text::Printer;

/// Text that can be read only in a code's own field, or at its own length.
#[derive(Clone, Debug)]
pub struct Written(pub Arc<str>);

/// A received word or a message, in the order in which it is written. `None` is an erasure.
#[derive(Clone, Debug)]
pub enum Word {
    Typed(Arc<str>),
    Symbols(Alphabet, Arc<[Option<Element>]>),
    /// The bits of a frame of any length, which are printed so that they cannot pass for bytes.
    Bits(Arc<[Option<Element>]>),
    Bytes(Arc<[u8]>),
    /// A real number for each bit.
    Soft(Arc<[f64]>),
    /// A file that is taken as it is, and is saved by its name.
    File(Arc<Vec<u8>>),
}

#[derive(Clone, Debug)]
pub enum Modulus {
    Typed(Arc<str>),
    /// With the prime field of its coefficients.
    Polynomial(Poly, Field),
}

impl Word {
    /// A word with no erasures.
    pub fn of(a: &Alphabet, symbols: &[Element]) -> Word {
        Word::Symbols(a.clone(), symbols.iter().copied().map(Some).collect())
    }

    /// Its symbols in an alphabet, unless they have to be read from its text.
    pub fn vector(&self, a: &Alphabet) -> Option<ParsedWord> {
        let (symbols, form) = match (self, a.field.size()) {
            // Under another modulus or basis, what stays the same is the word as the reader sees it.
            (Word::Symbols(own, symbols), _) if own.field == a.field && own.dual.is_some() == a.dual.is_some() => {
                let form = match own.notation {
                    _ if a.field.degree() == 1 => WordForm::Symbols,
                    Notation::Hex => WordForm::Hex,
                    Notation::Integer => WordForm::Integers,
                    _ => WordForm::Symbols,
                };
                (symbols.to_vec(), form)
            }
            (Word::Bits(bits), 2) => (bits.to_vec(), WordForm::Symbols),
            (Word::Bytes(bytes), 2) => {
                (Bits::of_bytes(bytes.to_vec()).word().into_iter().map(Some).collect(), WordForm::Hex)
            }
            (Word::Bytes(bytes), 256) => {
                (bytes.iter().map(|&byte| a.with_integer(byte.into())).collect(), WordForm::Hex)
            }
            _ => return None,
        };
        Some(ParsedWord { symbols, form })
    }
}

impl Modulus {
    pub fn of(f: &Field) -> Modulus {
        Modulus::Polynomial(f.modulus().clone(), f.prime_field())
    }
}

impl Value for Written {
    const KEEPS_SPACES: bool = true;

    fn parse(text: TextSlice) -> Result<Written, ParseError> {
        Ok(Written(text.text.into()))
    }

    fn print(&self) -> String {
        self.0.to_string()
    }
}

impl Value for Word {
    const KEEPS_SPACES: bool = true;

    fn parse(text: TextSlice) -> Result<Word, ParseError> {
        Ok(Word::Typed(text.text.into()))
    }

    fn print(&self) -> String {
        match self {
            Word::Typed(text) => text.to_string(),
            Word::Symbols(a, symbols) => a.typed_word(symbols.iter().copied()),
            Word::Bits(bits) => format!("0b{}", Alphabet::bits().typed_word(bits.iter().copied())),
            Word::Bytes(bytes) => format!("hex:{}", hex::of_bytes(bytes)),
            Word::File(bytes) => format!("hex:{}", hex::of_bytes(bytes)),
            Word::Soft(values) => signed(values.iter().copied()),
        }
    }
}

impl Value for Modulus {
    fn parse(text: TextSlice) -> Result<Modulus, ParseError> {
        Ok(Modulus::Typed(text.text.into()))
    }

    fn print(&self) -> String {
        match self {
            Modulus::Typed(text) => text.to_string(),
            Modulus::Polynomial(modulus, prime) if prime.size() == 2 => {
                format!("0x{:X}", modulus.terms().map(|(power, _)| 1u32 << power).sum::<u32>())
            }
            Modulus::Polynomial(modulus, prime) => Printer::ASCII.math(&Alphabet::new(prime).descending(modulus)),
        }
    }
}
