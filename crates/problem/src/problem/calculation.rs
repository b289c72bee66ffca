//! From keys to the script of a task that needs no code.

use std::sync::Arc;

use super::plan::Plan;
use super::source::{Read, Source};
use crate::algebra::{Element, Poly};
use crate::codes::limits;
use crate::engine::hats::Strategy;
use crate::explain::tasks::dft::Dft;
use crate::explain::tasks::hats::Game;
use crate::explain::tasks::{factor, field, gcd, lfsr};
use crate::notation::{Alphabet, Mistake, Order, Piece, Reader, rows};

const MOST_PLAYERS: usize = 1023;

/// Two polynomials as two rows, or with a comma between them.
fn pair(text: Piece, reader: Reader, order: Order) -> Result<[Poly; 2], Mistake> {
    let polynomial =
        |text: Piece| reader.defining_polynomial(text.trimmed_of(|c| c == ',' || c == ' '), order, |_| true);
    let by_commas = || rows(text, |row| row.split(|c| c == ',').map(polynomial).collect::<Result<Vec<_>, _>>());
    let found = match rows(text, polynomial) {
        Ok(two) if two.len() == 2 => two,
        Err(question) if !question.readings.is_empty() && text.text.contains([';', '\n']) => return Err(question),
        by_rows => by_commas()
            .map(|rows| rows.concat())
            .or_else(|mistake| if mistake.readings.is_empty() { by_rows } else { Err(mistake) })?,
    };
    let count = found.len();
    found
        .try_into()
        .map_err(|_| text.mistake(format!("expected two polynomials with ; between them, but found {count}")))
}

impl Source<'_> {
    fn alphabet(&self) -> Read<Alphabet> {
        self.written(&self.field(2)?)
    }

    fn entries(&self, key: &str, example: &str, a: &Alphabet, order: Order) -> Read<Vec<Element>> {
        let entries = self.elements(key, Reader::new(a), None, order)?.filter(|entries| !entries.is_empty());
        let entries = entries.ok_or_else(|| self.error(key, format!("this is needed; for example {example}")))?;
        self.blame(key, limits::QUADRATIC_LENGTH.check(entries.len()))?;
        Ok(entries)
    }

    pub fn field_table(&self) -> Read<Plan> {
        if !self.has("field") && !self.has("modulus") {
            return Err(self.error("field", "this is needed; for example 8"));
        }
        let a = self.alphabet()?;
        Ok(Plan::new(vec![a.definition()], &a.clone(), move |out| field::tell(out, &a)))
    }

    pub fn gcd(&self) -> Read<Plan> {
        let a = self.alphabet()?;
        let order = self.order_of_lists()?;
        let [first, second] =
            self.require("polynomials", "x^4 + x^2 + 1; x^3 + 1", |text| pair(text, Reader::new(&a), order))?;
        self.blame("polynomials", limits::QUADRATIC_LENGTH.check(first.len().max(second.len()).saturating_sub(1)))?;
        if first.is_zero() && second.is_zero() {
            return Err(self.error("polynomials", "0 and 0 have no greatest common divisor"));
        }
        Ok(Plan::new(vec!["greatest common divisor".into(), a.definition()], &a.clone(), move |out| {
            gcd::tell(out, &a, &first, &second)
        }))
    }

    pub fn factor(&self) -> Read<Plan> {
        let a = self.alphabet()?;
        let needed = || self.error("polynomial", "this is needed; for example x^15 - 1");
        let poly = self.polynomial("polynomial", &a, |_| true)?.ok_or_else(needed)?;
        let degree = poly
            .degree()
            .filter(|&degree| degree > 0)
            .ok_or_else(|| self.error("polynomial", "a constant has no factors: expected degree 1 or more"))?;
        self.blame("polynomial", limits::FACTOR_DEGREE.check(degree))?;
        self.blame("polynomial", limits::FACTOR_WORK.check(a.field.size() as usize * degree * degree))?;
        let heading = vec![text!("factors of ${}$", a.of_poly(&poly).brief(6)), a.definition()];
        Ok(Plan::new(heading, &a.clone(), move |out| factor::tell(out, &a, &poly)))
    }

    pub fn lfsr(&self) -> Read<Plan> {
        let a = self.alphabet()?;
        let sequence = self.entries("sequence", "0 0 1 1 0 1 1 1 0", &a, Order::Ascending)?;
        Ok(Plan::new(vec!["shortest shift register".into(), a.definition()], &a.clone(), move |out| {
            lfsr::tell(out, &a, &sequence)
        }))
    }

    /// The field itself if it has an element of order n, or else the least extension of a prime field that does.
    fn with_roots_of_unity(&self, a: Alphabet, n: usize) -> Read<Alphabet> {
        let q = a.field.size();
        if (q as usize - 1).is_multiple_of(n) {
            Ok(a)
        } else if a.field.degree() == 1 && !self.has("modulus") {
            self.written(self.blame("vector", self.splitting(q, n)?)?.large())
        } else {
            let message =
                format!("a transform of length {n} needs an element of that order, and {n} does not divide {q} - 1");
            Err(self.error("vector", message))
        }
    }

    pub fn dft(&self) -> Read<Plan> {
        let alphabet = self.alphabet()?;
        let layout = self.layout()?;
        let inverse =
            self.choice("inverse", &[("true", true), ("false", false), ("yes", true), ("no", false)])?.unwrap_or(false);
        let typed = self.entries("vector", "0 0 a a^2 0 0 0, with field 8", &alphabet, layout.order)?;
        // A spectrum runs from index 0 whatever the order of words.
        let vector = if inverse { typed } else { layout.arrange(&typed) };
        let n = vector.len();
        let alphabet = self.with_roots_of_unity(alphabet, n)?;
        let root = self.root(&alphabet.field, n)?;
        let order = alphabet.field.order(root).unwrap_or(0);
        if order != n {
            return Err(self.error("root", format!("its order must be {n}, the vector's length, but is {order}")));
        }
        let dft = Arc::new(Dft {
            alphabet: alphabet.clone(),
            layout,
            vector,
            root,
            inverse,
            shift: self.number::<i32>("shift")?.map(i64::from),
        });
        let heading = vec![text!("{}Fourier transform", if inverse { "inverse " } else { "" }), alphabet.definition()];
        Ok(Plan { root: Some(root), ..Plan::new(heading, &alphabet, move |out| dft.tell(out)) })
    }

    pub fn hats(&self) -> Read<Plan> {
        let bits = Alphabet::bits();
        let hats = self.elements("hats", Reader::new(&bits), None, Order::Ascending)?;
        let hats: Option<Vec<bool>> = hats.map(|hats| hats.iter().map(|hat| !hat.is_zero()).collect());
        let players = self
            .number("players")?
            .or(hats.as_ref().map(Vec::len))
            .ok_or_else(|| self.error("players", "this is needed; for example 7"))?;
        if !(1..=MOST_PLAYERS).contains(&players) || !(players + 1).is_power_of_two() {
            let expected = "3, 7, 15 or another number one below a power of 2";
            return Err(self.error("players", format!("expected {expected}, up to the limit of {MOST_PLAYERS}")));
        }
        if let Some(found) = hats.as_ref().map(Vec::len).filter(|&found| found != players) {
            return Err(
                self.error("hats", format!("expected one for each of the {players} players, but found {found}"))
            );
        }
        let strategies = [("naive", Strategy::Naive), ("hamming", Strategy::Hamming), ("contrary", Strategy::Contrary)];
        let strategy = self.choice("strategy", &strategies)?.unwrap_or(Strategy::Hamming);
        let game = Arc::new(Game { players, hats, strategy });
        let heading = vec![text!("{players} players"), text!("the {} strategy", strategies[strategy as usize].0)];
        Ok(Plan::new(heading, &bits, move |out| game.tell(out)))
    }
}
