//! Minimum-distance decoding by trying every codeword (Roth, *Introduction to Coding Theory*, section 1.3).

use std::cmp::Ordering;
use std::mem;

use crate::algebra::{Element, Field, Matrix, weight};
use crate::codes::Received;

/// Every word that the rows of a matrix span, by message, the last symbol fastest.
#[derive(Clone, Debug)]
pub struct Codewords {
    f: Field,
    generator: Matrix,
    pub message: Vec<Element>,
    pub word: Vec<Element>,
    started: bool,
}

impl Codewords {
    pub fn new(f: &Field, generator: Matrix) -> Codewords {
        let message = vec![Element::ZERO; generator.height()];
        let word = vec![Element::ZERO; generator.width()];
        Codewords { f: f.clone(), generator, message, word, started: false }
    }

    /// Counts the message up as an odometer does, changing the word by one row for each wheel that moves.
    pub fn advance(&mut self) -> Option<&[Element]> {
        if mem::replace(&mut self.started, true) {
            let wheel = self.message.iter().rposition(|symbol| symbol.value() + 1 < self.f.size())?;
            for i in wheel..self.message.len() {
                let turned = Element((self.message[i].value() + 1) % self.f.size());
                self.f.add_multiple(&mut self.word, self.f.sub(turned, self.message[i]), self.generator.row(i));
                self.message[i] = turned;
            }
        }
        Some(&self.word)
    }
}

/// The message that [`Codewords`] reaches after so many turns.
pub fn nth_message(mut index: usize, k: usize, f: &Field) -> Vec<Element> {
    let mut message = vec![Element::ZERO; k];
    for symbol in message.iter_mut().rev() {
        *symbol = Element((index % f.size() as usize) as u32);
        index /= f.size() as usize;
    }
    message
}

#[derive(Clone, Debug)]
pub struct Nearest {
    pub codewords: Codewords,
    received: Received,
    tried: usize,
    /// The first codeword at the least distance so far: its number, and that distance.
    pub best: Option<(usize, usize)>,
    /// How many codewords are at that distance.
    pub ties: usize,
    /// The least weight seen but 0, which ends as the code's distance.
    pub lightest: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub index: usize,
    pub distance: usize,
    /// How this distance compares with the least before it.
    pub against_best: Ordering,
}

impl Nearest {
    pub fn new(f: &Field, generator: Matrix, received: &Received) -> Nearest {
        let lightest = generator.width();
        Nearest {
            codewords: Codewords::new(f, generator),
            received: received.clone(),
            tried: 0,
            best: None,
            ties: 0,
            lightest,
        }
    }
}

impl Iterator for Nearest {
    type Item = Comparison;
    fn next(&mut self) -> Option<Comparison> {
        let word = self.codewords.advance()?;
        let index = self.tried;
        let distance = self.received.distance(word);
        if index > 0 {
            self.lightest = self.lightest.min(weight(word));
        }
        let against_best = distance.cmp(&self.best.map_or(usize::MAX, |(_, least)| least));
        if against_best.is_lt() {
            self.best = Some((index, distance));
            self.ties = 0;
        }
        self.ties += usize::from(against_best.is_le());
        self.tried += 1;
        Some(Comparison { index, distance, against_best })
    }
}
