//! Gao 2003, "A new algorithm for decoding Reed-Solomon codes".

use super::interpolation::{Interpolation, Quotient, Samples};
use super::{Correction, Decode, Division, Euclid, Failure, finished};
use crate::algebra::Element;
use crate::codes::{Grs, Received};

/// Interpolates through every point, and runs Euclid's algorithm part of the way to find the message.
/// It succeeds exactly when some codeword has 2·errors + erasures ≤ n − k.
#[derive(Clone, Debug)]
pub struct Gao {
    /// The received symbols, as points that the message polynomial should pass through.
    pub samples: Samples,
    /// The first stage.
    pub interpolation: Interpolation,
    /// The second stage, once it has begun.
    pub euclid: Option<Euclid>,
}

/// One step of [`Gao`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaoStep {
    /// One more point is passed through, by adding this multiple of the polynomial that is 0 at the earlier ones.
    Point(Element),
    /// A row of Euclid's tableau.
    Division(Division),
}

impl Gao {
    /// Starts on a received word.
    pub fn new(code: &Grs, received: &Received) -> Result<Gao, Failure> {
        let samples = Samples::new(code, received)?;
        Ok(Gao { interpolation: samples.interpolation(), samples, euclid: None })
    }

    /// The second stage, once the first is over.
    pub fn partial_gcd(&mut self) -> &mut Euclid {
        let (code, Interpolation { points, vanishing, through, .. }) = (&self.samples.code, &self.interpolation);
        self.euclid.get_or_insert_with(|| {
            // Without the point at infinity there is one point fewer, and one coefficient fewer.
            let terms = code.k() - usize::from(self.samples.known_term().is_some());
            Euclid::new(code.field(), vanishing.clone(), through.clone(), (points.len() + terms).div_ceil(2))
        })
    }

    /// The last remainder over its cofactor, once both stages are over.
    pub fn quotient(&mut self) -> Quotient {
        let euclid = self.partial_gcd().clone();
        self.samples.divide(&euclid.remainders()[1], &euclid.cofactors()[1], self.samples.known_term())
    }
}

impl Iterator for Gao {
    type Item = GaoStep;
    fn next(&mut self) -> Option<GaoStep> {
        self.interpolation.next().map(GaoStep::Point).or_else(|| self.partial_gcd().next().map(GaoStep::Division))
    }
}

impl Decode for Gao {
    fn finish(self) -> Result<Correction, Failure> {
        let mut done = finished(self);
        let quotient = done.quotient();
        done.samples.correction(&quotient)
    }
}
