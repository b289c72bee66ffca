//! Cyclic codes and their shortenings, Reed–Solomon and BCH codes among them
//! (Lin and Costello, *Error Control Coding*, 2nd edition, chapters 5 to 7).

use std::sync::Arc;

use itertools::Itertools;

use super::{CodeError, Grs, check_dimensions, check_elements, limits};
use crate::algebra::{Element, Embedding, Field, Poly, cyclotomic_coset, cyclotomic_cosets};

/// How a message m(x) becomes a codeword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// xⁿ⁻ᵏm(x), less its remainder modulo g(x).
    #[default]
    Systematic,
    /// m(x)g(x).
    Multiply,
    /// The values uᵢm(αᵢ); for Reed–Solomon codes only.
    Evaluation,
}

/// The roots of a generator, as powers of an element β.
#[derive(Clone, Debug)]
pub struct Zeros {
    embedding: Embedding,
    root: Element,
    first: i64,
    run: usize,
    is_zero: Arc<[bool]>,
}

impl Zeros {
    /// `first` defaults to the start of the longest run.
    fn new(embedding: Embedding, root: Element, is_zero: Vec<bool>, first: Option<i64>) -> Zeros {
        let mut zeros = Zeros { embedding, root, first: 0, run: 0, is_zero: is_zero.into() };
        zeros.first = first.unwrap_or_else(|| zeros.longest_run().0 as i64);
        zeros.run = zeros.run_from(zeros.first.rem_euclid(zeros.order() as i64) as usize);
        zeros
    }

    /// How the symbols lie in the field of β.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    /// β.
    pub fn root(&self) -> Element {
        self.root
    }

    /// The order of β, which is the length of the code before it is shortened.
    pub fn order(&self) -> usize {
        self.is_zero.len()
    }

    /// b, where the run of zeros that the decoders use starts.
    pub fn first(&self) -> i64 {
        self.first
    }

    /// How many of β^b, β^(b+1), … are zeros: the designed distance less 1.
    pub fn run(&self) -> usize {
        self.run
    }

    /// β^(b+j).
    pub fn nth(&self, j: usize) -> Element {
        self.embedding.large().pow(self.root, self.first + j as i64)
    }

    /// The exponents of all the zeros, ascending.
    pub fn defining_set(&self) -> Vec<usize> {
        (0..self.order()).filter(|&i| self.is_zero[i]).collect()
    }

    /// The start and the length of the longest run of consecutive zeros, wrapping round; the first of several.
    pub fn longest_run(&self) -> (usize, usize) {
        let n = self.order();
        let starts = (0..n).rev().filter(|&i| self.is_zero[i] && !self.is_zero[(i + n - 1) % n]);
        starts.map(|start| (start, self.run_from(start))).max_by_key(|&(_, length)| length).unwrap_or((0, 0))
    }

    fn run_from(&self, start: usize) -> usize {
        (0..self.order()).take_while(|j| self.is_zero[(start + j) % self.order()]).count()
    }
}

/// The multiples of a generator g(x) that divides xᴺ − 1, up to some length n ≤ N.
#[derive(Clone, Debug)]
pub struct Cyclic {
    field: Field,
    n: usize,
    period: usize,
    generator: Poly,
    zeros: Option<Zeros>,
    /// The same code as a set of evaluations, when it is encoded in that way.
    evaluation: Option<Grs>,
    encoding: Encoding,
}

impl Cyclic {
    /// The Reed–Solomon code with zeros β^b, …, β^(b+n−k−1). It is shortened if n is below the order of β.
    pub fn reed_solomon(f: &Field, n: usize, k: usize, root: Element, first: i64) -> Result<Cyclic, CodeError> {
        check_dimensions(n, k)?;
        check_elements(f, [&root])?;
        let order = f.order(root).unwrap_or(0);
        if order < n {
            return Err(CodeError::RootTooSmall { order, n });
        }
        let code = Cyclic::from_cosets(&Embedding::identity(f), order, root, first, |zeros, _| zeros == n - k)?;
        Ok(Cyclic { n, ..code })
    }

    /// The BCH code whose zeros are the cosets of b, b + 1, … until there are n − k of them.
    pub fn bch(embedding: &Embedding, n: usize, k: usize, root: Element, first: i64) -> Result<Cyclic, CodeError> {
        check_dimensions(n, k)?;
        check_root(embedding, n, root)?;
        let possible = Cyclic::bch_dimensions(embedding.small().size(), n, first);
        if !possible.contains(&k) {
            return Err(CodeError::NoSuchBch { n, k, possible });
        }
        Cyclic::from_cosets(embedding, n, root, first, |zeros, _| zeros == n - k)
    }

    /// The dimensions of the BCH codes of length n over GF(q), the greatest first.
    pub fn bch_dimensions(q: u32, n: usize, first: i64) -> Vec<usize> {
        if Field::prime_power(q).is_ok_and(|(p, _)| n.is_multiple_of(p as usize)) {
            return Vec::new();
        }
        coset_growth(q, n, first).map(|(_, zeros)| n - zeros).filter(|&k| k > 0).dedup().collect()
    }

    /// The BCH code designed for t errors: its zeros are the cosets of b, …, b + 2t − 1.
    pub fn bch_correcting(
        embedding: &Embedding,
        n: usize,
        t: usize,
        root: Element,
        first: i64,
    ) -> Result<Cyclic, CodeError> {
        Cyclic::bch_designed(embedding, n, t.saturating_mul(2).saturating_add(1), root, first)
    }

    /// The BCH code of designed distance δ: its zeros are the cosets of b, …, b + δ − 2.
    pub fn bch_designed(
        embedding: &Embedding,
        n: usize,
        delta: usize,
        root: Element,
        first: i64,
    ) -> Result<Cyclic, CodeError> {
        limits::LENGTH.check(n)?;
        check_root(embedding, n, root)?;
        Cyclic::from_cosets(embedding, n, root, first, |_, taken| taken + 1 >= delta)
    }

    /// Takes cosets until `enough(zeros so far, consecutive exponents taken)`.
    fn from_cosets(
        embedding: &Embedding,
        n: usize,
        root: Element,
        first: i64,
        enough: impl Fn(usize, usize) -> bool,
    ) -> Result<Cyclic, CodeError> {
        let (mut leaders, mut zeros) = (Vec::new(), 0);
        for (taken, (exponent, total)) in coset_growth(embedding.small().size(), n, first).enumerate() {
            if enough(zeros, taken) {
                break;
            }
            if total > zeros {
                leaders.push(exponent);
            }
            zeros = total;
        }
        check_dimensions(n, n - zeros)?;
        limits::CHECK_SYMBOLS.check(zeros)?;
        let f = embedding.small();
        let mut generator = Poly::one();
        let mut is_zero = vec![false; n];
        for exponent in leaders {
            generator = embedding.minimal_polynomial(embedding.large().pow(root, exponent as i64)).times(&generator, f);
            for member in cyclotomic_coset(exponent, f.size(), n) {
                is_zero[member] = true;
            }
        }
        let zeros = Some(Zeros::new(embedding.clone(), root, is_zero, Some(first)));
        Ok(Cyclic {
            field: f.clone(),
            n,
            period: n,
            generator,
            zeros,
            evaluation: None,
            encoding: Encoding::Systematic,
        })
    }

    /// The cyclic code of length n that a divisor of xⁿ − 1 generates. Its zeros are unknown until
    /// [`with_zeros`](Cyclic::with_zeros) finds them.
    pub fn new(f: &Field, n: usize, generator: &Poly) -> Result<Cyclic, CodeError> {
        limits::LENGTH.check(n)?;
        check_elements(f, generator.coefficients())?;
        limits::CHECK_SYMBOLS.check(generator.len().saturating_sub(1))?;
        if generator.is_zero() || !Poly::cycle(n, f).rem(generator, f).is_zero() {
            return Err(CodeError::NotADivisor { n });
        }
        check_dimensions(n, (n + 1).saturating_sub(generator.len()))?;
        let generator = generator.monic(f);
        Ok(Cyclic {
            field: f.clone(),
            n,
            period: n,
            generator,
            zeros: None,
            evaluation: None,
            encoding: Encoding::Systematic,
        })
    }

    /// Finds which powers of β are zeros. `first` defaults to the start of their longest run.
    pub fn with_zeros(self, embedding: &Embedding, root: Element, first: Option<i64>) -> Result<Cyclic, CodeError> {
        check_root(embedding, self.period, root)?;
        check_elements(embedding.small(), self.generator.coefficients())?;
        let f = embedding.large();
        let generator = embedding.lift(self.generator.coefficients());
        let mut is_zero = vec![false; self.period];
        for coset in cyclotomic_cosets(self.field.size(), self.period) {
            let vanishes = generator.at(f.pow(root, coset[0] as i64), f).is_zero();
            for member in coset {
                is_zero[member] = vanishes;
            }
        }
        Ok(Cyclic { zeros: Some(Zeros::new(embedding.clone(), root, is_zero, first)), ..self })
    }

    /// The code without its `by` highest message symbols.
    pub fn shortened(self, by: usize) -> Result<Cyclic, CodeError> {
        let n = self.n.saturating_sub(by);
        let encoding = self.encoding;
        check_dimensions(n, self.k().saturating_sub(by))?;
        Cyclic { n, ..self }.encoded_by(encoding)
    }

    /// The same codewords, matched to messages in another way.
    pub fn encoded_by(self, encoding: Encoding) -> Result<Cyclic, CodeError> {
        let evaluation = (encoding == Encoding::Evaluation).then(|| self.as_grs()).transpose()?;
        Ok(Cyclic { evaluation, encoding, ..self })
    }

    /// Whether every zero is in one run and in the symbols' own field.
    pub fn is_reed_solomon(&self) -> bool {
        self.zeros
            .as_ref()
            .is_some_and(|zeros| *zeros.embedding.large() == self.field && zeros.run == self.n - self.k())
    }

    /// A Reed–Solomon code as the values uᵢm(βⁱ).
    pub fn as_grs(&self) -> Result<Grs, CodeError> {
        let zeros = match &self.zeros {
            Some(zeros) if self.is_reed_solomon() => zeros,
            _ => return Err(CodeError::NoEvaluation),
        };
        let (f, n) = (&self.field, self.n);
        let points = f.powers(zeros.root).take(n).map(super::Point::Finite).collect();
        let multipliers = if n == self.period {
            super::Multipliers::Generator(f.powers(f.pow(zeros.root, 1 - zeros.first)).take(n).collect())
        } else {
            super::Multipliers::Check(f.powers(zeros.nth(0)).take(n).collect())
        };
        Grs::new(f, self.k(), points, multipliers)
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The dimension.
    pub fn k(&self) -> usize {
        self.n + 1 - self.generator.len()
    }

    /// The length before shortening.
    pub fn period(&self) -> usize {
        self.period
    }

    /// g(x), which is monic.
    pub fn generator(&self) -> &Poly {
        &self.generator
    }

    /// h(x) = (xᴺ − 1)/g(x), for N the length before shortening.
    pub fn check_polynomial(&self) -> Poly {
        Poly::cycle(self.period, &self.field).div_rem(&self.generator, &self.field).0
    }

    /// The zeros of g(x), if they are known.
    pub fn zeros(&self) -> Option<&Zeros> {
        self.zeros.as_ref()
    }

    /// How messages become codewords.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub(super) fn encode(&self, message: &[Element]) -> Vec<Element> {
        let (f, m) = (&self.field, Poly::new(message));
        match (&self.evaluation, self.encoding) {
            (Some(grs), _) => grs.encode(message),
            (None, Encoding::Multiply) => m.times(&self.generator, f).padded(self.n),
            (None, _) => {
                let raised = m.shifted(self.n - self.k());
                raised.minus(&raised.rem(&self.generator, f), f).padded(self.n)
            }
        }
    }

    pub(super) fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        match (&self.evaluation, self.encoding) {
            (Some(grs), _) => grs.message_of(codeword),
            (None, Encoding::Multiply) => Poly::new(codeword).div_rem(&self.generator, &self.field).0.padded(self.k()),
            (None, _) => codeword[self.n - self.k()..].to_vec(),
        }
    }
}

fn check_root(embedding: &Embedding, n: usize, root: Element) -> Result<(), CodeError> {
    check_elements(embedding.large(), [&root])?;
    match embedding.large().order(root).unwrap_or(0) {
        order if order == n && n > 0 => Ok(()),
        order => Err(CodeError::RootOrder { order, n }),
    }
}

/// Each exponent b, b + 1, … modulo n, with the number of zeros once its coset is taken.
fn coset_growth(q: u32, n: usize, first: i64) -> impl Iterator<Item = (usize, usize)> {
    let mut taken = vec![false; n];
    let mut total = 0;
    (0..n).map(move |j| {
        let exponent = (first.rem_euclid(n as i64) as usize + j) % n;
        if !taken[exponent] {
            for member in cyclotomic_coset(exponent, q, n) {
                taken[member] = true;
                total += 1;
            }
        }
        (exponent, total)
    })
}
