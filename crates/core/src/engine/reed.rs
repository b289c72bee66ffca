//! Majority logic: Reed 1954, "A class of multiple-error-correcting codes and the decoding scheme".

use std::cmp::Ordering;
use std::iter;

use super::{Correction, Decode, Failure, check_word, finished};
use crate::algebra::{Element, Field};
use crate::codes::{Received, ReedMuller};

/// Votes on each coefficient of a Reed–Muller word, from the highest degree down. A tied vote is a failure.
#[derive(Clone, Debug)]
pub struct Reed {
    code: ReedMuller,
    received: Received,
    /// The word, less the terms of the degrees that are done.
    pub rest: Vec<Element>,
    /// The current degree, or `None` once all are done or a vote is tied.
    degree: Option<usize>,
    /// Its monomials that are still to be voted on, the next one last.
    waiting: Vec<usize>,
    /// Those of them whose coefficient is 1.
    elected: Vec<usize>,
    is_tied: bool,
}

/// One step of [`Reed`].
#[derive(Clone, Debug)]
pub enum ReedStep {
    /// The votes on one coefficient are counted.
    Ballot(MajorityVote),
    /// All the terms of a degree are known, and are taken from the word.
    Removal {
        /// That degree.
        degree: usize,
        /// Its monomials whose coefficient is 1.
        terms: Vec<usize>,
    },
}

/// The votes on one coefficient.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MajorityVote {
    /// The monomial, as in [`ReedMuller`].
    pub monomial: usize,
    /// One sum for each setting of the other variables, ascending. A sum that includes an erasure is `None`.
    pub votes: Vec<Option<Element>>,
}

impl MajorityVote {
    /// How many votes a bit has.
    pub fn count(&self, bit: Element) -> usize {
        self.votes.iter().filter(|&&vote| vote == Some(bit)).count()
    }

    /// The coefficient, unless the vote is tied.
    pub fn winner(&self) -> Option<Element> {
        match self.count(Element::ONE).cmp(&self.count(Element::ZERO)) {
            Ordering::Equal => None,
            order => Some(order.is_gt().into()),
        }
    }
}

/// The numbers that have only bits of a mask, ascending.
fn within(mask: usize) -> impl Iterator<Item = usize> + Clone {
    iter::successors(Some(0), move |&last: &usize| (last != mask).then(|| last.wrapping_sub(mask) & mask))
}

/// The positions that each vote on a monomial adds up.
pub fn voters(monomial: usize, n: usize) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
    within((n - 1) & !monomial).map(move |others| within(monomial).map(move |own| others | own))
}

impl Reed {
    /// Starts on a word, which may have erasures.
    pub fn new(code: ReedMuller, received: &Received) -> Result<Reed, Failure> {
        check_word(received, &Field::binary(), code.n())?;
        let (received, rest) = (received.clone(), received.symbols().to_vec());
        let mut reed = Reed { code, received, rest, degree: None, waiting: vec![], elected: vec![], is_tied: false };
        reed.start(Some(code.r()));
        Ok(reed)
    }

    fn start(&mut self, degree: Option<usize>) {
        self.degree = degree;
        self.waiting = degree.map_or(Vec::new(), |degree| self.code.of_degree(degree).collect());
        self.waiting.reverse();
    }

    fn vote(&self, mut positions: impl Iterator<Item = usize>) -> Option<Element> {
        positions.try_fold(Element::ZERO, |sum, i| self.received.get(i).map(|_| (sum != self.rest[i]).into()))
    }
}

impl Iterator for Reed {
    type Item = ReedStep;
    fn next(&mut self) -> Option<ReedStep> {
        let degree = self.degree?;
        let Some(monomial) = self.waiting.pop() else {
            let terms = std::mem::take(&mut self.elected);
            for (bit, value) in self.rest.iter_mut().zip(self.code.values(&terms)) {
                *bit = (*bit != value).into();
            }
            self.start(degree.checked_sub(1));
            return Some(ReedStep::Removal { degree, terms });
        };
        let votes = voters(monomial, self.code.n()).map(|positions| self.vote(positions)).collect();
        let ballot = MajorityVote { monomial, votes };
        match ballot.winner() {
            None => (self.degree, self.is_tied) = (None, true),
            Some(Element::ONE) => self.elected.push(monomial),
            Some(_) => {}
        }
        Some(ReedStep::Ballot(ballot))
    }
}

impl Decode for Reed {
    fn finish(self) -> Result<Correction, Failure> {
        let Reed { received, rest, is_tied, .. } = finished(self);
        if is_tied { Err(Failure::TiedVote) } else { Ok(Correction::from_error(&received, rest, &Field::binary())) }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::codes::BlockCode;
    use crate::codes::random::SeededRng;

    #[test]
    fn twice_the_errors_plus_the_erasures_may_be_anything_below_the_distance() {
        let (mut rng, f) = (SeededRng::new(2), Field::binary());
        for (m, r, _) in iproduct!(1..=6, 0..=6, 0..6).filter(|(m, r, _)| r <= m) {
            let member = ReedMuller::new(r, m).unwrap();
            let (code, d) = (BlockCode::from(member.linear()), 1 << (m - r));
            let (message, errors) = (rng.word(code.k(), &f), rng.below((d - 1) / 2 + 1));
            let (sent, hit) = (code.encode(&message), rng.distinct(d - 1 - errors, code.n()));
            let arrived = |i: usize| match hit.iter().position(|&place| place == i) {
                Some(number) => (number < errors).then(|| f.add(sent[i], Element::ONE)),
                None => Some(sent[i]),
            };
            let found = Reed::new(member, &(0..code.n()).map(arrived).collect()).unwrap().finish().unwrap();
            assert_eq!(found.codeword.as_ref(), Some(&sent), "RM({r},{m})");
            assert!(code.contains(&sent) && code.message_of(&sent) == message);
            assert_eq!(code.parity_check().unwrap().rank(&f), code.n() - code.k());
        }
    }
}
