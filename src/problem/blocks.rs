//! From keys to each kind of block code.

use itertools::Itertools;

use super::family::Family;
use super::source::{Read, Source};
use crate::algebra::{Element, Embedding, Field, Poly};
use crate::codes::{BlockCode, CodeError, Cyclic, Encoding, Grs, Linear, Multipliers, Point};
use crate::engine::factor::factors;
use crate::notation::{Alphabet, Order, Piece, Reader};

impl Source<'_> {
    /// The code, and what its kind is called.
    pub(super) fn block_code(&self, family: &Family) -> Read<(BlockCode, &'static str)> {
        Ok(match *family {
            Family::Rs(n, k) => (self.finished(self.reed_solomon(n, k)?)?, "RS"),
            Family::Bch(n, k) => (self.finished(self.bch(n, k, Cyclic::bch)?)?, "BCH"),
            Family::BchCorrecting(n, t) => (self.finished(self.bch(n, t, Cyclic::bch_correcting)?)?, "BCH"),
            Family::Cyclic(n, k) => {
                let code = self.cyclic(self.field_size()?.unwrap_or(2), n, None)?;
                if k.is_some_and(|k| k != code.k()) {
                    return Err(self.error("code", format!("this generator gives k = {}", code.k())));
                }
                (self.finished(code)?, "cyclic")
            }
            Family::Golay { ternary } => (self.finished(self.golay(ternary)?)?, "Golay"),
            Family::Grs(n, k) => (self.grs(&self.field(binary_above(n))?, n, k)?.into(), "GRS"),
            Family::Hamming(n, k) if !self.has("parity-check") => {
                (self.blame("code", Linear::hamming(&self.field(2)?, n, k))?.into(), "Hamming")
            }
            Family::Hamming(..) | Family::Linear => (self.linear(&self.field(2)?)?.into(), "linear"),
            Family::Conv(_) | Family::Concatenated => return Err(self.error("code", "expected a block code here")),
        })
    }

    /// A cyclic code, shortened and with its encoding.
    fn finished(&self, code: Cyclic) -> Read<BlockCode> {
        let encodings = [
            ("systematic", Encoding::Systematic),
            ("multiply", Encoding::Multiply),
            ("evaluation", Encoding::Evaluation),
        ];
        let shortened = self.blame("shorten", code.shortened(self.number("shorten")?.unwrap_or(0)))?;
        let encoded = shortened.encoded_by(self.choice("encoding", &encodings)?.unwrap_or_default());
        self.blame("encoding", encoded).map(Into::into)
    }

    fn first_root(&self) -> Read<Option<i64>> {
        Ok(self.number::<i32>("first-root")?.map(i64::from))
    }

    fn reed_solomon(&self, n: usize, k: usize) -> Read<Cyclic> {
        let f = self.field(binary_above(n))?;
        let root = self.root(&f, f.size() as usize - 1)?;
        let reason = |error: CodeError| match error {
            CodeError::RootTooSmall { order, .. } if !self.has("root") => {
                format!("a Reed–Solomon code over {f:?} has length at most {order}; grs allows two more")
            }
            error => error.to_string(),
        };
        self.blame("root", Cyclic::reed_solomon(&f, n, k, root, self.first_root()?.unwrap_or(1)).map_err(reason))
    }

    /// `size` is the dimension or the errors to correct, whichever `build` takes.
    fn bch(&self, n: usize, size: usize, build: BuildBch) -> Read<Cyclic> {
        let embedding = self.blame("code", self.splitting(self.field_size()?.unwrap_or(2), n)?)?;
        let code = build(&embedding, n, size, self.root(embedding.large(), n)?, self.first_root()?.unwrap_or(1));
        self.blame(if matches!(code, Err(CodeError::RootOrder { .. })) { "root" } else { "code" }, code)
    }

    fn golay(&self, ternary: bool) -> Read<Cyclic> {
        let (q, n, generator) = if ternary { (3, 11, "x^5 + x^4 - x^3 + x^2 - 1") } else { (2, 23, "0xAE3") };
        if self.field_size()?.is_some_and(|size| size != q) {
            return Err(self.error("field", format!("this Golay code is over GF({q})")));
        }
        self.cyclic(q, n, Some(generator))
    }

    fn cyclic(&self, q: u32, n: usize, usual: Option<&str>) -> Read<Cyclic> {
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
            Ok(embedding) => {
                self.blame("root", code.with_zeros(&embedding, self.root(embedding.large(), n)?, self.first_root()?))
            }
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

type BuildBch = fn(&Embedding, usize, usize, Element, i64) -> Result<Cyclic, CodeError>;

/// The size of the least binary field that has n elements other than 0.
fn binary_above(n: usize) -> u32 {
    (n as u32 + 1).next_power_of_two().clamp(4, 1 << 16)
}

/// Adds the factors of xⁿ − 1, from which a generator can be made.
fn divisor_hint(error: CodeError, a: &Alphabet, n: usize) -> String {
    if !matches!(error, CodeError::NotADivisor { .. }) || !(1..=32).contains(&n) || a.field.size() > 256 {
        return error.to_string();
    }
    let factors = factors(&a.field, &Poly::cycle(n, &a.field));
    format!("{error}; the factors are {}", factors.iter().map(|factor| format!("({})", a.poly(factor))).join(""))
}
