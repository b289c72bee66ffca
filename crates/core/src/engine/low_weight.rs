//! The lightest codeword of a turbo code that comes from one or two 1s. Such messages set the error floor
//! (Benedetto and Montorsi 1996, "Unveiling turbo codes: some results on parallel concatenated coding schemes").

use crate::codes::{Termination, Turbo};

/// A message, by the places of its 1s, and the weight of its codeword.
#[derive(Clone, Debug)]
pub struct LowWeightWord {
    pub ones: Vec<usize>,
    pub weight: usize,
}

struct WeightSearch<'a> {
    code: &'a Turbo,
    /// For each encoder and step, the outputs that are sent, as bits.
    sent: [Vec<u32>; 2],
    /// For each message bit, the step at which the second encoder takes it.
    steps: Vec<usize>,
}

impl WeightSearch<'_> {
    /// The weight of one encoder's output when its input is 1 at two steps, which may coincide. Counting stops at
    /// `most`.
    fn weight(&self, encoder: usize, [first, last]: [usize; 2], most: usize) -> usize {
        let (trellis, k) = (self.code.constituent().code(), self.code.k());
        let (mut step, mut state, mut weight) = (first, 0, 0);
        while step < self.code.steps() && weight < most {
            let input = if step < k { u32::from(step == first || step == last) } else { trellis.tail_input(state) };
            let branch = trellis.leaving(state)[input as usize];
            weight += (branch.output & self.sent[encoder][step]).count_ones() as usize;
            state = branch.to;
            step = match state {
                0 if step >= last => break,
                0 => last,
                _ => step + 1,
            };
        }
        weight
    }

    fn total(&self, [first, last]: [usize; 2], most: usize) -> usize {
        let (a, b) = (self.steps[first], self.steps[last]);
        self.weight(0, [first, last], most) + self.weight(1, [a.min(b), a.max(b)], most)
    }
}

/// The lightest codeword whose message is a single 1, or two 1s at most `reach` apart. Tail-biting codes are not
/// searched.
pub fn lightest(code: &Turbo, reach: usize) -> Option<LowWeightWord> {
    if code.constituent().termination() == Termination::TailBiting {
        return None;
    }
    let mut search = WeightSearch { code, sent: [0, 1].map(|_| vec![0; code.steps()]), steps: vec![0; code.k()] };
    code.sources().iter().for_each(|source| search.sent[source.encoder][source.step] |= 1 << source.output);
    code.interleaver().iter().enumerate().for_each(|(step, &bit)| search.steps[bit] = step);
    // The last bit alone gives a light word quickly. Starting with it lets every later count stop early.
    let mut best = ([code.k() - 1; 2], search.total([code.k() - 1; 2], usize::MAX));
    for first in (0..code.k()).rev() {
        for last in first..code.k().min(first + reach + 1) {
            let weight = search.total([first, last], best.1);
            best = if weight < best.1 { ([first, last], weight) } else { best };
        }
    }
    let ([first, last], weight) = best;
    Some(LowWeightWord { ones: if first == last { vec![first] } else { vec![first, last] }, weight })
}
