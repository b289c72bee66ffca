//! Results in the form in which the word was typed.

use itertools::Itertools;

use super::code::Code;
use super::kinds::crc_word;
use super::{Key, Problem, written};
use crate::algebra::Element;
use crate::codes::Bits;
use crate::notation::{Alphabet, Notation, Order, Reader, WordForm};
use crate::scene::{Quantity, Value};

#[doc(hidden)]
impl Problem {
    /// How the received word was typed, or else the message.
    fn form(&self) -> WordForm {
        let of = |key: Key| match self.plan.code.as_ref()? {
            Code::Crc(code) => crc_word::form(code, &self.spec, key),
            code => {
                let length = code.size().map(|(n, k)| if key == Key::Received { n } else { k });
                let a = code.symbols();
                Some(written::vector(&self.spec, key, Reader::new(&a), length, Order::Ascending).ok()??.form)
            }
        };
        *self.form.get_or_init(|| of(Key::Received).or_else(|| of(Key::Message)).unwrap_or_default())
    }

    /// A result as the reader would write it: in hex if the word was in hex, and in integers if it was in integers.
    pub fn in_typed_form(&self, quantity: Quantity, value: &Value) -> Value {
        if let (Quantity::Crc, Some(Code::Crc(code)), Some(crc)) = (quantity, &self.plan.code, value.whole()) {
            let r = code.crc.width();
            return match self.form() {
                WordForm::Symbols => {
                    Alphabet::bits().of_word(Vec::from_iter((0..r as u64).rev().map(|i| crc.bit(i).into())))
                }
                _ => Value::Text(format!("0x{crc:00$X}", r.div_ceil(4))),
            };
        }
        let is_word = matches!(quantity, Quantity::Codeword | Quantity::Message | Quantity::Error);
        match (value, self.form()) {
            (Value::Word(a, bits), WordForm::Hex) if is_word && a.field.size() == 2 && bits.len().is_multiple_of(8) => {
                let bytes = Bits::of_word(bits).filled().into_iter().map(|byte| format!("{byte:02X}")).join(" ");
                Value::Text(format!("hex:{bytes}"))
            }
            (Value::Word(a, bits), WordForm::Number) if is_word && a.field.size() == 2 => Value::Text(number(bits)),
            (Value::Word(..), WordForm::Integers)
                if (is_word || quantity == Quantity::Values) && self.spec.elements.is_none() =>
            {
                value.rewritten(&|a| a.in_notation(Notation::Integer))
            }
            _ => value.clone(),
        }
    }
}

/// Bits as one number in hex, with the last bit lowest.
fn number(bits: &[Element]) -> String {
    let digit = |bits: &[Element]| bits.iter().fold(0, |digit, bit| 2 * digit + bit.value());
    format!("0x{:X}", bits.rchunks(4).rev().map(digit).format(""))
}
