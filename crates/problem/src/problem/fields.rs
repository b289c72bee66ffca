//! From keys to fields, and to the alphabets in which their elements are written.

use std::sync::Arc;

use itertools::Itertools;

use super::Choice;
use super::source::{Read, Source};
use crate::algebra::{Element, Embedding, Field, FieldError, Log, Poly, cyclotomic_coset};
use crate::notation::{Alphabet, DualBasis, Layout, Mistake, Notation, Order, Piece, Reader, integer};
use crate::text::{GREEK, Letters, Printer, ascii};

/// 8, GF(8), F_8, 2^3, GF(2³) or \mathbb{F}_{8}.
pub fn size(text: Piece) -> Result<u32, Mistake> {
    let spelled = ascii(&text.text.replace('𝔽', "F")).to_lowercase().replace("**", "^");
    let bare: String = ["\\mathbb", "\\mathrm", "gf", "f", "z"]
        .iter()
        .fold(spelled.clone(), |text, word| text.replace(word, ""))
        .chars()
        .filter(|c| !" ()_{}$/".contains(*c))
        .collect();
    let is_split = spelled.split(|c: char| !c.is_ascii_digit() && c != ' ').any(|run| run.trim().contains(' '));
    let (base, exponent) = bare.split_once('^').unwrap_or((&bare, "1"));
    let (Ok(base), Ok(exponent), false) = (integer::<u64>(base.into()), exponent.parse(), is_split) else {
        return Err(text.mistake("expected the size of a field, such as 8, GF(8) or 2^3"));
    };
    let size = base.checked_pow(exponent).and_then(|size| u32::try_from(size).ok()).unwrap_or(u32::MAX);
    let (p, _) = Field::prime_power(size.min(Field::MAX_SIZE + 1)).map_err(|error| text.mistake(error.to_string()))?;
    if spelled.contains('z') && u64::from(p) != base {
        return Err(
            text.mistake(format!("the integers modulo {base} are no field; the field of that size is GF({base})"))
        );
    }
    Ok(size)
}

impl Source<'_> {
    pub fn field_size(&self) -> Read<Option<u32>> {
        self.get("field", size)
    }

    /// The modulus in its most usual reading, which is enough to tell the field's size.
    fn modulus(&self, p: u32) -> Read<Option<Poly>> {
        self.modulus_that(p, |_| false)
    }

    fn modulus_that(&self, p: u32, fits: impl Fn(&Poly) -> bool) -> Read<Option<Poly>> {
        let order = self.order_of_lists()?;
        let prime = Alphabet { letter: '\0', ..Alphabet::new(&self.blame("field", Field::new(p))?) };
        // A modulus is often written in the letter of its root.
        let symbol = self.symbol()?.unwrap_or('α');
        let as_x = |letter: &str| (["a", "α"].contains(&letter) || letter.starts_with(symbol)).then(Poly::x);
        self.get("modulus", |text| {
            let respelled = text.text.replace(['a', 'α', symbol], "x");
            let in_x = !text.text.starts_with("0x")
                && !text.text.contains('\\')
                && text.text.chars().any(|c| as_x(&c.to_string()).is_some());
            Reader::new(&prime).defining_polynomial(
                if in_x { Piece { text: &respelled, ..text } } else { text },
                order,
                fits,
            )
        })
    }

    /// The size of the field that the modulus defines over GF(p), if one is given.
    pub fn size_by_modulus(&self, p: u32) -> Read<Option<u32>> {
        Ok(self.modulus(p)?.and_then(|modulus| modulus.degree()).map(|degree| p.saturating_pow(degree as u32)))
    }

    /// The field of α, which `modulus` and `primitive` describe.
    pub fn field_of_size(&self, size: u32) -> Read<Field> {
        let (p, degree) = self.blame(
            if self.has("field") { "field" } else { "modulus" },
            Field::prime_power(size.min(Field::MAX_SIZE + 1)),
        )?;
        // Read as bits, 111 is of another degree, which matters only where nothing else fixes the size.
        let is_free = !self.has("field") && self.typed("modulus").is_some_and(|text| !text.contains(|c| c > '1'));
        let fits = |other: &Poly| {
            let own = p.saturating_pow(other.degree().unwrap_or(0) as u32);
            (own == size || is_free && own > p) && Field::with(own, Some(other), None).is_ok()
        };
        let modulus = self.modulus_that(p, fits)?;
        let prime = Alphabet::new(&self.blame("field", Field::new(p))?);
        let given = modulus.clone().unwrap_or_default();
        let top_bit = if p == 2 && given.len() <= degree {
            format!("; as an integer it must include the top bit, 0x{size:X}")
        } else {
            String::new()
        };
        Field::with(size, modulus.as_ref(), self.number("primitive")?).map_err(|error| match &error {
            FieldError::Reducible(factors) => {
                let factors = factors.iter().map(|factor| format!("({})", prime.descending(factor))).join("");
                let steps = format!(
                    "errata factor --field {p} --polynomial '{}'",
                    Printer::ASCII.math(&prime.descending(&given))
                );
                self.error("modulus", format!("{error}: it is {factors}, as `{steps}` shows step by step"))
            }
            FieldError::WrongDegree { .. } => {
                self.error("modulus", format!("{error}, and this is {}{top_bit}", prime.of_poly(&given).brief(8)))
            }
            _ => self.error("primitive", error),
        })
    }

    /// The field of a Reed–Solomon code of length n: by default the least binary one with n elements other than 0.
    pub fn field_for_length(&self, n: usize) -> Read<Field> {
        let f = self.field((n as u32 + 1).next_power_of_two().clamp(4, 1 << 16))?;
        // Copied from a page, 2³ comes as 23.
        let is_bare = self.keys.get(&self.spelled("field")).is_some_and(|text| !text.contains('^'));
        if (f.size(), n) == (23, 7) && is_bare && !self.has("modulus") {
            let choices = [
                Choice::new("the integers modulo 23").setting("field", "23^1"),
                Choice::new("GF(8)").setting("field", "2^3"),
            ];
            return Err(self.question(
                "field",
                "for a code of length 7, this could be 2^3 with its exponent lowered",
                choices,
            ));
        }
        Ok(f)
    }

    /// `field`, or else the binary field that `modulus` defines, or else the default.
    pub fn field(&self, default: u32) -> Read<Field> {
        let size = match self.field_size()? {
            Some(size) => size,
            None if self.lacks_top_bit(default)? => default,
            None => self.size_by_modulus(2)?.unwrap_or(default),
        };
        self.field_of_size(size)
    }

    /// Whether the modulus is one for a binary field of this size, but for its highest term. Libraries often give it so.
    fn lacks_top_bit(&self, size: u32) -> Read<bool> {
        let top = Poly::x_to(size.max(1).ilog2() as usize);
        let whole =
            self.modulus(2)?.filter(|given| given.len() < top.len()).map(|given| given.plus(&top, &Field::binary()));
        Ok(whole.is_some_and(|whole| Field::with(size, Some(&whole), None).is_ok()))
    }

    /// The symbols' field inside the splitting field of xⁿ − 1, or why there is none within the limit.
    pub fn splitting(&self, q: u32, n: usize) -> Read<Result<Embedding, String>> {
        let (p, _) = self.blame("field", Field::prime_power(q))?;
        if n.is_multiple_of(p as usize) {
            return Ok(Err(format!(
                "the length {n} is a multiple of the characteristic {p}, so x^{n} - 1 has repeated roots"
            )));
        }
        let degree = cyclotomic_coset(1, q, n).len();
        let Some(least) = q.checked_pow(degree as u32).filter(|&size| size <= Field::MAX_SIZE) else {
            return Ok(Err(format!("x^{n} - 1 splits only in GF({q}^{degree}), above the limit of 2^16 elements")));
        };
        let holds_it =
            |size: &u32| *size <= Field::MAX_SIZE && *size >= least && size.ilog(p).is_multiple_of(least.ilog(p));
        let large = self.field_of_size(self.size_by_modulus(p)?.filter(holds_it).unwrap_or(least))?;
        let small = if large.size() == q { large.clone() } else { self.blame("field", Field::new(q))? };
        Ok(Embedding::new(&small, &large).map_err(|error| error.to_string()))
    }

    /// β, which by default has order n.
    pub fn root(&self, f: &Field, n: usize) -> Read<Element> {
        let given =
            self.get("root", |text| Reader::new(&self.written(f).unwrap_or_else(|_| Alphabet::new(f))).element(text))?;
        Ok(given.unwrap_or_else(|| f.exp(Log((f.size() - 1) / n.max(1) as u32))))
    }

    fn symbol(&self) -> Read<Option<char>> {
        self.get("symbol", |text| {
            let named =
                GREEK.iter().find(|(_, name)| *name == text.text.trim_start_matches('\\')).map(|(letter, _)| *letter);
            let letter = named
                .or(text.text.chars().exactly_one().ok())
                .filter(|letter| letter.is_alphabetic() && !"xX".contains(*letter));
            letter.ok_or_else(|| text.mistake("expected one letter other than x, such as λ"))
        })
    }

    /// How the reader writes the elements of a field.
    pub fn written(&self, f: &Field) -> Read<Alphabet> {
        let usual = Alphabet::new(f);
        let chosen = self.choice("elements", &Notation::NAMED)?;
        Ok(Alphabet {
            letter: self.symbol()?.unwrap_or('α'),
            notation: chosen.filter(|_| f.size() > 2).unwrap_or(usual.notation),
            ..usual
        })
    }

    /// How the reader writes the symbols of words, which may be in the dual basis.
    pub fn symbols(&self, f: &Field) -> Read<Alphabet> {
        let is_dual = self.choice("basis", &[("conventional", false), ("dual", true)])?.unwrap_or(false);
        let refusal = || {
            self.error("basis", "CCSDS's dual basis is one of GF(256), in which 1, a^117, …, a^819 must be independent")
        };
        Ok(Alphabet {
            dual: is_dual.then(|| DualBasis::new(f).map(Arc::new).ok_or_else(refusal)).transpose()?,
            ..self.written(f)?
        })
    }

    pub fn layout(&self) -> Read<Layout> {
        let order = self.choice("order", &[("ascending", Order::Ascending), ("descending", Order::Descending)])?;
        Ok(Layout {
            order: order.unwrap_or_default(),
            base: self.choice("index-base", &[("0", 0), ("1", 1)])?.unwrap_or(0),
        })
    }

    pub fn letters(&self) -> Read<Letters> {
        Ok(self.choice("names", &Letters::NAMED)?.unwrap_or(Letters::NAMED[0].1))
    }
}
