//! From keys to the bounds on a code's size.

use num_bigint::BigInt;

use super::plan::Plan;
use super::source::{Read, Source};
use crate::codes::limits;
use crate::engine::bounds::CodeParameters;
use crate::engine::weights::distance;
use crate::explain::tasks::bounds::{self, Candidate};
use crate::notation::Alphabet;
use crate::text::Text;

impl Source<'_> {
    pub fn bounds(&self) -> Read<Plan> {
        let (packing, own, name) = if self.has("code") { self.built_code()? } else { self.stated_code()? };
        let CodeParameters { q, n, d } = packing;
        let size = text!("$n = {n}$, $d = {d}$, $q = {}$", q as usize);
        let heading = name.into_iter().chain([size]).collect();
        Ok(Plan::new(heading, &Alphabet::bits(), move |out| bounds::tell(out, packing, own.clone())))
    }

    fn built_code(&self) -> Read<(CodeParameters, Option<Candidate>, Option<Text>)> {
        let code = self.code()?;
        let block = code.block().ok_or_else(|| self.error("code", "these bounds are for block codes"))?;
        let (q, n, k) = (block.code.field().size(), block.code.n(), block.code.k());
        self.blame("code", limits::BOUNDED_LENGTH.check(n))?;
        let (found, designed) = (distance(&block.code), block.code.designed_distance());
        if found.is_none() && !self.has("distance") {
            if designed < 2 {
                return Err(self.error("distance", "this is needed, since the code is too large to find its own"));
            }
            self.remark(format!("the true distance is too costly to find, so the designed one, {designed}, is used"));
        }
        let d = found.or(self.number("distance")?).unwrap_or(designed);
        for (key, own) in [("n", n), ("k", k), ("distance", d)] {
            if self.number::<usize>(key)?.is_some_and(|stated| stated != own) {
                return Err(self.error(key, format!("{} has {key} = {own}", block.name)));
            }
        }
        let packing = self.packing(q, n, d)?;
        let own = Candidate { words: packing.words(k), is_linear: true, exists: true };
        Ok((packing, Some(own), Some(block.name.clone().into())))
    }

    fn stated_code(&self) -> Read<(CodeParameters, Option<Candidate>, Option<Text>)> {
        let needed =
            |key, example| self.error(key, format!("this is needed, unless a code is named; for example {example}"));
        let n =
            self.number("n")?.map_or_else(|| self.number("length"), |n| Ok(Some(n)))?.ok_or_else(|| needed("n", 15))?;
        let d = self.number("distance")?.ok_or_else(|| needed("distance", 5))?;
        self.blame("n", limits::BOUNDED_LENGTH.check(n))?;
        // A code that need not be linear needs no field, so 6 or 10 symbols will do.
        let q = match self.number::<u16>("field") {
            Ok(Some(q)) if q >= 2 => q.into(),
            _ => self.field_size()?.unwrap_or(2),
        };
        let packing = self.packing(q, n, d)?;
        let own = match (self.number::<usize>("k")?, self.number::<u64>("words")?) {
            (Some(_), Some(_)) => return Err(self.error("words", "give either this or the dimension k")),
            (Some(k), _) if k > n => {
                return Err(self.error("k", format!("the dimension cannot exceed the length, {n}")));
            }
            (_, Some(0)) => return Err(self.error("words", "a code has at least one word")),
            (Some(k), _) => Some(Candidate { words: packing.words(k), is_linear: true, exists: false }),
            (_, words) => words.map(|words| Candidate { words: BigInt::from(words), is_linear: false, exists: false }),
        };
        Ok((packing, own, None))
    }

    fn packing(&self, q: u32, n: usize, d: usize) -> Read<CodeParameters> {
        match (n, d) {
            (0, _) => Err(self.error("n", "the length must be at least 1")),
            _ if (1..=n).contains(&d) => Ok(CodeParameters { q, n, d }),
            _ => Err(self.error("distance", format!("expected a number from 1 to the length, {n}"))),
        }
    }
}
