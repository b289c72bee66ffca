//! From keys to a code.

use std::sync::Arc;

use itertools::Itertools;

use super::presets::PRESETS;
use super::source::{Read, Source};
use super::vocabulary::normalised;
use crate::algebra::{Element, Field, Poly};
use crate::codes::derive::Derivation;
use crate::codes::{BlockCode, CodeError, Cyclic, Encoding, Framing, Grs, Linear, Multipliers, Point, limits};
use crate::explain::block::Block;
use crate::explain::block::concatenated::Concatenated;
use crate::explain::inspect::Origin;
use crate::notation::{Alphabet, Layout, Mistake, Order, Piece, Reader, integer, items, nearest};

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a problem has only one code")]
pub enum Code {
    Block(Block, Option<Box<Origin>>),
    Trellis(Framing),
    Concatenated(Arc<Concatenated>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Family {
    Rs(usize, usize),
    Grs(usize, usize),
    Bch(usize, usize),
    BchCorrecting(usize, usize),
    Cyclic(usize, Option<usize>),
    Hamming(usize, usize),
    Golay {
        ternary: bool,
    },
    Linear,
    /// With its octal numbers, if it has any.
    Conv(Vec<u32>),
    Concatenated,
}

const FORMS: [(&str, &str); 9] = [
    ("rs", "rs(n,k)"),
    ("grs", "grs(n,k)"),
    ("bch", "bch(n,k) or bch(n,t=2)"),
    ("cyclic", "cyclic(n), with a generator"),
    ("hamming", "hamming(n,k)"),
    ("golay", "golay(23,12) or golay(11,6); derive = extended lengthens either by one"),
    ("linear", "linear, with a generator or a parity-check"),
    ("conv", "conv(171,133), or conv with a generator"),
    ("concatenated", "concatenated, with tables outer and inner"),
];

pub fn family(text: Piece) -> Result<Family, Mistake> {
    let name = text.slice(0..text.text.find(['(', '[']).unwrap_or(text.text.len())).trimmed();
    let rest = text.after(text.text.find(['(', '[']).unwrap_or(text.text.len()));
    let spelled = normalised(name.text).replace("reed-solomon", "rs").replace("convolutional", "conv");
    let Some((kind, form)) = FORMS.iter().find(|(kind, _)| *kind == spelled) else {
        let names = FORMS.iter().map(|form| form.0).chain(PRESETS.iter().map(|preset| preset.name));
        let hint = nearest(&spelled, names).map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
        return Err(name
            .mistake(format!("{hint}expected {}, or a standard's name", FORMS.iter().map(|form| form.0).join(", "))));
    };
    if !rest.text.is_empty() && !rest.text.ends_with([')', ']']) {
        return Err(rest.slice(0..1).mistake("this bracket is never closed"));
    }
    let arguments: Vec<Piece> = rest.split(|c| "()[],".contains(c)).collect();
    if *kind == "conv" {
        let octal = |number: Piece| {
            u32::from_str_radix(number.text.trim_start_matches("0o"), 8)
                .map_err(|_| number.mistake("expected an octal number, with digits 0 to 7"))
        };
        return arguments
            .into_iter()
            .flat_map(|argument| argument.split(char::is_whitespace))
            .map(octal)
            .collect::<Result<_, _>>()
            .map(Family::Conv);
    }
    let by_errors = arguments
        .get(1)
        .and_then(|second| second.split_once('='))
        .is_some_and(|(name, _)| name.text.eq_ignore_ascii_case("t"));
    let numbers: Vec<usize> = arguments
        .iter()
        .map(|&argument| integer(argument.split_once('=').map_or(argument, |(_, value)| value)))
        .collect::<Result<_, _>>()?;
    numbers.first().map_or(Ok(()), |&n| limits::LENGTH.check(n)).map_err(|error| text.mistake(error.to_string()))?;
    Ok(match (*kind, &numbers[..], by_errors) {
        ("rs" | "grs", &[n, k, d], false) if n.checked_sub(k).is_some_and(|checks| checks + 1 != d) => {
            return Err(arguments[2].mistake(format!("the distance of this code is n - k + 1 = {}", n - k + 1)));
        }
        ("rs", &[n, t], true) => Family::Rs(n, n.saturating_sub(t.saturating_mul(2))),
        ("bch", &[n, t], true) => Family::BchCorrecting(n, t),
        ("rs", &[n, k] | &[n, k, _], false) => Family::Rs(n, k),
        ("grs", &[n, k] | &[n, k, _], false) => Family::Grs(n, k),
        ("bch", &[n, k] | &[n, k, _], false) => Family::Bch(n, k),
        ("hamming", &[n, k] | &[n, k, 3], false) => Family::Hamming(n, k),
        ("cyclic", &[n], false) => Family::Cyclic(n, None),
        ("cyclic", &[n, k], false) => Family::Cyclic(n, Some(k)),
        ("golay", [23, 12] | [23, 12, 7], false) => Family::Golay { ternary: false },
        ("golay", [11, 6] | [11, 6, 5], false) => Family::Golay { ternary: true },
        ("linear", [], _) => Family::Linear,
        ("concatenated", [], _) => Family::Concatenated,
        _ => return Err(text.mistake(format!("expected {form}"))),
    })
}

impl Source<'_> {
    pub fn family(&self) -> Read<Family> {
        self.require("code", "rs(7,3), bch(15,7) or conv(7,5)", family)
    }

    pub fn code(&self) -> Read<Code> {
        match self.family()? {
            Family::Conv(taps) => self.framing(&taps).map(Code::Trellis),
            Family::Concatenated => self.concatenated().map(|code| Code::Concatenated(Arc::new(code))),
            family => self.block(&family).map(|(block, origin)| Code::Block(block, origin.map(Box::new))),
        }
    }

    fn concatenated(&self) -> Read<Concatenated> {
        let [outer, inner] = ["outer.", "inner."].map(|prefix| {
            let table = self.table(prefix)?;
            table.block(&table.family()?).map(|(block, _)| block)
        });
        let (outer, inner) = (outer?, inner?);
        let f = outer.code.field();
        let m = outer.code.field().degree();
        if inner.code.field().size() != f.characteristic() || inner.code.k() != m {
            let message = format!(
                "a symbol of {f:?} has {m} coordinates, so the inner code must be over GF({}) with k = {m}",
                f.characteristic()
            );
            return Err(self.error("inner.code", message));
        }
        self.blame(
            "inner.code",
            limits::MATRIX_ROWS.check(inner.code.n()).and(limits::BITS.check(inner.code.n() * outer.code.n())),
        )?;
        let layout = Layout {
            order: if self.has("order") { self.layout()?.order } else { outer.layout.order },
            ..self.layout()?
        };
        Ok(Concatenated { outer, inner, layout })
    }

    fn block(&self, family: &Family) -> Read<(Block, Option<Origin>)> {
        let (code, kind) = self.block_code(family)?;
        let name = format!("{kind}({},{})", code.n(), code.k());
        let block = self.presented(
            code,
            self.preset.as_ref().map_or(name.clone(), |preset| format!("{} {name}", preset.preset.name)),
        )?;
        let derivations = [
            ("dual", Derivation::Dual),
            ("trace", Derivation::Trace),
            ("subfield", Derivation::Subfield),
            ("image", Derivation::Image),
            ("extended", Derivation::Extended),
        ];
        let Some(derivation) = self.choice("derive", &derivations)? else { return Ok((block, None)) };
        let derived = self.blame("derive", derivation.apply(&block.code))?;
        let name =
            format!("{} [{},{}] of {name}", derivations[derivation as usize].0, derived.code.n(), derived.code.k());
        Ok((self.presented(derived.code, name)?, Some(Origin { parent: block, derivation, rows: derived.rows })))
    }

    fn presented(&self, code: BlockCode, name: String) -> Read<Block> {
        let large = self.written(
            code.as_cyclic().and_then(Cyclic::zeros).map_or(code.field(), |zeros| zeros.embedding().large()),
        )?;
        let symbols = match code.field() {
            f if *f == large.field => self.symbols(f)?,
            f if f.degree() == 1 => Alphabet::new(f),
            // α belongs to the large field, so the symbols' own primitive element needs another letter.
            f => Alphabet { letter: 'γ', ..self.written(f)? },
        };
        Ok(Block { code, name, symbols, large, layout: self.layout()?, letters: self.letters()? })
    }

    fn block_code(&self, family: &Family) -> Read<(BlockCode, &'static str)> {
        let binary_above = |n: usize| (n as u32 + 1).next_power_of_two().clamp(4, 1 << 16);
        let first = self.number::<i32>("first-root").map(|first| first.map(i64::from));
        let (cyclic, kind) = match *family {
            Family::Rs(n, k) => {
                let f = self.field(binary_above(n))?;
                let code = Cyclic::reed_solomon(&f, n, k, self.root(&f, f.size() as usize - 1)?, first?.unwrap_or(1));
                let too_long = |error: CodeError| match error {
                    CodeError::RootTooSmall { order, .. } if !self.has("root") => {
                        format!("a Reed–Solomon code over {f:?} has length at most {order}; grs allows two more")
                    }
                    error => error.to_string(),
                };
                (self.blame("root", code.map_err(too_long))?, "RS")
            }
            Family::Bch(n, size) | Family::BchCorrecting(n, size) => {
                let embedding = self.blame("code", self.splitting(self.field_size()?.unwrap_or(2), n)?)?;
                let build = if matches!(family, Family::Bch(..)) { Cyclic::bch } else { Cyclic::bch_correcting };
                let code = build(&embedding, n, size, self.root(embedding.large(), n)?, first?.unwrap_or(1));
                (
                    self.blame(if matches!(code, Err(CodeError::RootOrder { .. })) { "root" } else { "code" }, code)?,
                    "BCH",
                )
            }
            Family::Cyclic(n, k) => match self.cyclic(self.field_size()?.unwrap_or(2), n, None, first?)? {
                code if k.is_some_and(|k| k != code.k()) => {
                    return Err(self.error("code", format!("this generator gives k = {}", code.k())));
                }
                code => (code, "cyclic"),
            },
            Family::Golay { ternary } => {
                let (q, n, generator) = if ternary { (3, 11, "x^5 + x^4 - x^3 + x^2 - 1") } else { (2, 23, "0xAE3") };
                if self.field_size()?.is_some_and(|size| size != q) {
                    return Err(self.error("field", format!("this Golay code is over GF({q})")));
                }
                (self.cyclic(q, n, Some(generator), first?)?, "Golay")
            }
            Family::Grs(n, k) => return Ok((self.grs(&self.field(binary_above(n))?, n, k)?.into(), "GRS")),
            Family::Hamming(n, k) if !self.has("parity-check") => {
                return Ok((self.blame("code", Linear::hamming(&self.field(2)?, n, k))?.into(), "Hamming"));
            }
            Family::Hamming(..) | Family::Linear => return Ok((self.linear(&self.field(2)?)?.into(), "linear")),
            Family::Conv(_) | Family::Concatenated => return Err(self.error("code", "expected a block code here")),
        };
        let encodings = [
            ("systematic", Encoding::Systematic),
            ("multiply", Encoding::Multiply),
            ("evaluation", Encoding::Evaluation),
        ];
        let shortened = self.blame("shorten", cyclic.shortened(self.number("shorten")?.unwrap_or(0)))?;
        Ok((
            self.blame("encoding", shortened.encoded_by(self.choice("encoding", &encodings)?.unwrap_or_default()))?
                .into(),
            kind,
        ))
    }

    fn cyclic(&self, q: u32, n: usize, usual: Option<&str>, first: Option<i64>) -> Read<Cyclic> {
        let embedding = self.splitting(q, n)?;
        let f = match &embedding {
            Ok(embedding) => embedding.small().clone(),
            Err(_) if self.size_by_modulus(self.blame("field", Field::prime_power(q))?.0)? == Some(q) => {
                self.field_of_size(q)?
            }
            Err(_) => self.blame("field", Field::new(q))?,
        };
        let alphabet = self.written(&f)?;
        let read = |text: Piece| Reader::new(&alphabet).polynomial(text);
        let generator = match (self.get("generator", read)?, usual.and_then(|text| read(text.into()).ok())) {
            (Some(generator), _) | (None, Some(generator)) => generator,
            (None, None) => self.require("generator", "1 + x + x^3", read)?,
        };
        let code =
            self.blame("generator", Cyclic::new(&f, n, &generator).map_err(|error| divisor_hint(error, &alphabet, n)))?;
        match embedding {
            Ok(embedding) => self.blame("root", code.with_zeros(&embedding, self.root(embedding.large(), n)?, first)),
            Err(_) => Ok(code),
        }
    }

    fn grs(&self, f: &Field, n: usize, k: usize) -> Read<Grs> {
        self.choice("encoding", &[("evaluation", ())])?;
        let alphabet = self.written(f)?;
        let reader = Reader::new(&alphabet);
        let points = self.get("locators", |text| {
            // Read as an erasure, the point at infinity can stand in any form of vector.
            let marked = ["\\infty", "infinity", "Infinity", "inf", "Inf", "INF", "∞", "oo"]
                .iter()
                .fold(text.text.to_owned(), |text, word| text.replace(word, &format!("{:1$}", "?", word.len())));
            let points = reader.vector(Piece { text: &marked, ..text }, Some(n), Order::Ascending)?.symbols;
            Ok(points.into_iter().map(|point| point.map_or(Point::Infinity, Point::Finite)).collect::<Vec<_>>())
        })?;
        let points = match points {
            Some(points) if points.len() != n => {
                return Err(
                    self.error("locators", CodeError::Count { what: "locators", expected: n, found: points.len() })
                );
            }
            Some(points) => points,
            None if n >= f.size() as usize => {
                return Err(self.error(
                    "locators",
                    format!("{f:?} has only {} powers of α, so these are needed; 0 and inf are allowed", f.size() - 1),
                ));
            }
            None => f.powers(f.alpha()).take(n).map(Point::Finite).collect(),
        };
        let [u, v] = ["generator-multipliers", "check-multipliers"]
            .map(|key| self.get(key, |text| reader.elements(text, Some(n), Order::Ascending)));
        let (key, multipliers, also) = match (u?, v?) {
            (None, Some(v)) => ("check-multipliers", Multipliers::Check(v), None),
            (u, v) => ("generator-multipliers", Multipliers::Generator(u.unwrap_or(vec![Element::ONE; n])), v),
        };
        match Grs::new(f, k, points, multipliers) {
            Ok(code) if also.is_some_and(|v| v != code.check_multipliers()) => Err(self
                .error("check-multipliers", "these do not follow from the generator multipliers: give only one kind")),
            Err(error @ CodeError::RepeatedLocator(..)) => Err(self.error("locators", error)),
            Err(error @ (CodeError::Count { .. } | CodeError::ZeroMultiplier)) => Err(self.error(key, error)),
            code => self.blame("code", code),
        }
    }

    fn linear(&self, f: &Field) -> Read<Linear> {
        let alphabet = self.written(f)?;
        let [g, h] = ["generator", "parity-check"].map(|key| self.get(key, |text| Reader::new(&alphabet).matrix(text)));
        match (g?, h?) {
            (Some(g), h) => {
                h.into_iter().try_fold(self.blame("generator", Linear::from_generator(f, g))?, |code, h| {
                    self.blame("parity-check", code.checked_by(h))
                })
            }
            (None, Some(h)) => self.blame("parity-check", Linear::from_parity_check(f, h)),
            (None, None) => {
                Err(self.error("generator", "this or parity-check is needed; for example 1 0 1 1; 0 1 0 1"))
            }
        }
    }
}

/// Adds the factors of xⁿ − 1, from which a generator can be made.
fn divisor_hint(error: CodeError, a: &Alphabet, n: usize) -> String {
    if !matches!(error, CodeError::NotADivisor { .. }) || !(1..=32).contains(&n) || a.field.size() > 256 {
        return error.to_string();
    }
    let factors = crate::engine::factor::factors(&a.field, &Poly::cycle(n, &a.field));
    format!("{error}; the factors are {}", factors.iter().map(|factor| format!("({})", a.poly(factor))).join(""))
}

/// A list of whole numbers, which never run together.
pub fn numbers(text: Piece) -> Result<Vec<(usize, Mistake)>, Mistake> {
    let list = text.split(|c| "[](){}".contains(c)).flat_map(items);
    list.map(|item| Ok((integer(item)?, item.mistake("")))).collect()
}
