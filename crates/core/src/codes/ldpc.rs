//! Codes given by a sparse parity-check matrix, and an encoder that keeps it sparse (Richardson and Urbanke 2001,
//! "Efficient encoding of low-density parity-check codes").

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;

use itertools::Itertools;

use super::lifting::BaseMatrix;
use super::{CodeError, Tanner, check_dimensions, limits};
use crate::algebra::{Element, Field, Matrix};

/// The binary words that satisfy every check of a graph. The checks need not be independent.
///
/// The message fills the earliest positions that can be chosen freely, which in a standard's code are the first k.
#[derive(Clone, Debug)]
pub struct Ldpc {
    field: Field,
    graph: Tanner,
    base: Option<Arc<BaseMatrix>>,
    information: Arc<[usize]>,
    /// The bits that no single check determines: the message bits and the gap bits.
    assumed: Arc<[usize]>,
    /// The gap bits. Each is the sum of some earlier bits, which are listed by their indices in `assumed`.
    gap: Arc<[(usize, BitRow)]>,
    /// The order of back-substitution. Each edge joins a check to the last of its bits that was unknown.
    solved: Arc<[usize]>,
}

impl Ldpc {
    /// The code that a graph checks.
    pub fn new(graph: Tanner) -> Result<Ldpc, CodeError> {
        // The last m bits can usually be solved for, which leaves the message in the first n − m.
        let mut is_given: Vec<bool> = (0..graph.bits()).map(|bit| bit + graph.checks() < graph.bits()).collect();
        let mut code = Ldpc::solving(&graph, &is_given)?;
        let still_free = code.earliest_free(&is_given)?;
        if !still_free.is_empty() {
            still_free.into_iter().for_each(|bit| is_given[bit] = true);
            code = Ldpc::solving(&graph, &is_given)?;
        }
        check_dimensions(graph.bits(), code.information.len())?;
        Ok(code)
    }

    /// The code with an encoder that solves for as many of the bits that are not given as it can.
    fn solving(graph: &Tanner, is_given: &[bool]) -> Result<Ldpc, CodeError> {
        let (assumed, solved) = triangulate(graph, is_given);
        let gap = eliminate(graph, &assumed, &solved)?;
        let is_free = |&(place, _): &(usize, &usize)| !gap.contains_key(&place);
        Ok(Ldpc {
            field: Field::binary(),
            graph: graph.clone(),
            base: None,
            information: assumed.iter().enumerate().filter(is_free).map(|(_, &bit)| bit).collect(),
            gap: gap.into_iter().map(|(place, terms)| (assumed[place], terms)).collect(),
            assumed: assumed.into(),
            solved: solved.into(),
        })
    }

    /// The earliest bits that are still free once the given bits are fixed. They are the leading positions of the
    /// codewords that are 0 in all the given bits.
    fn earliest_free(&self, is_given: &[bool]) -> Result<Vec<usize>, CodeError> {
        let n = self.graph.bits();
        let free: Vec<usize> = self.information.iter().positions(|&bit| !is_given[bit]).collect();
        limits::ENCODER_WORK.check(free.len().saturating_mul(free.len() * n.div_ceil(64)))?;
        // The words are held backwards, since a row's pivot is its last 1.
        let mut echelon = Echelon::new();
        for group in free.chunks(64) {
            let mut messages = vec![0; self.information.len()];
            group.iter().enumerate().for_each(|(lane, &place)| messages[place] = 1 << lane);
            let backwards: Vec<u64> = self.encode_side_by_side(&messages).into_iter().rev().collect();
            (0..group.len()).for_each(|lane| insert(&mut echelon, BitRow::of_lane(&backwards, lane)));
        }
        Ok(echelon.keys().map(|place| n - 1 - place).collect())
    }

    /// The quasi-cyclic code of a base matrix.
    pub fn lifted(base: BaseMatrix) -> Result<Ldpc, CodeError> {
        let code = Ldpc::new(base.lifted()?)?;
        Ok(Ldpc { base: Some(Arc::new(base)), ..code })
    }

    /// GF(2).
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// H, as a graph.
    pub fn graph(&self) -> &Tanner {
        &self.graph
    }

    /// The positions of the message, ascending.
    pub fn information(&self) -> &[usize] {
        &self.information
    }

    /// The base matrix, if the code was lifted from one.
    pub fn base(&self) -> Option<&BaseMatrix> {
        self.base.as_deref()
    }

    /// The number of bits that the encoder finds by a sum of several checks.
    pub fn gap(&self) -> usize {
        self.gap.len()
    }

    /// How the encoder finds check bit number `index`, of n − k.
    pub fn equation(&self, index: usize) -> Equation {
        if let Some((bit, terms)) = self.gap.get(index) {
            return Equation { bit: *bit, check: None, terms: terms.ones().map(|place| self.assumed[place]).collect() };
        }
        let (check, bit) = self.graph.ends(self.solved[index - self.gap.len()]);
        let terms = self.graph.bits_of(check).iter().copied().filter(|&other| other != bit).collect();
        Equation { bit, check: Some(check), terms }
    }

    /// Encodes 64 messages at once: bit i of each number belongs to message i.
    pub fn encode_side_by_side(&self, messages: &[u64]) -> Vec<u64> {
        let mut words = vec![0; self.graph.bits()];
        for (&position, &bits) in self.information.iter().zip(messages) {
            words[position] = bits;
        }
        for (bit, terms) in self.gap.iter() {
            words[*bit] = terms.ones().fold(0, |sum, place| sum ^ words[self.assumed[place]]);
        }
        for (check, bit) in self.solved.iter().map(|&edge| self.graph.ends(edge)) {
            words[bit] = self.graph.bits_of(check).iter().fold(0, |sum, &term| sum ^ words[term]);
        }
        words
    }

    pub(super) fn encode(&self, message: &[Element]) -> Vec<Element> {
        let message: Vec<u64> = message.iter().map(|bit| u64::from(!bit.is_zero())).collect();
        self.encode_side_by_side(&message).into_iter().map(|bit| (bit == 1).into()).collect()
    }

    pub(super) fn generator_matrix(&self) -> Result<Matrix, CodeError> {
        limits::MATRIX_COLUMNS.check(self.graph.bits())?;
        let k = self.information.len();
        let units = |group: usize| (0..k).map(|i| u64::from(i / 64 == group) << (i % 64)).collect::<Vec<_>>();
        let groups: Vec<_> = (0..k.div_ceil(64)).map(|group| self.encode_side_by_side(&units(group))).collect();
        Ok(Matrix::from_fn(k, self.graph.bits(), |i, j| (groups[i / 64][j] >> (i % 64) & 1 == 1).into()))
    }

    pub(super) fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        self.information.iter().map(|&position| codeword[position]).collect()
    }
}

/// A check bit as the sum of bits that are known before it.
#[derive(Clone, Debug)]
pub struct Equation {
    pub bit: usize,
    /// The check that gives this equation, or `None` if it is a sum of several checks.
    pub check: Option<usize>,
    pub terms: Vec<usize>,
}

/// Peels a word of which only the given bits are known. Whenever no check can go on, a bit of the check with the fewest
/// unknowns is assumed known as well. Gives the given and the assumed bits, and the edges along which the others were
/// solved.
fn triangulate(graph: &Tanner, is_given: &[bool]) -> (Vec<usize>, Vec<usize>) {
    let mut assumed: Vec<usize> = is_given.iter().positions(|&is_given| is_given).collect();
    let mut solved = Vec::new();
    let mut is_known = is_given.to_vec();
    let count = |check: usize| graph.bits_of(check).iter().filter(|&&bit| !is_given[bit]).count();
    let mut unknowns: Vec<usize> = (0..graph.checks()).map(count).collect();
    let mut waiting: BinaryHeap<_> = unknowns.iter().enumerate().map(|(check, &left)| Reverse((left, check))).collect();
    while let Some(Reverse((left, check))) = waiting.pop() {
        // A check is queued again whenever its count falls, so this entry may be out of date.
        if left != unknowns[check] {
            continue;
        }
        let open = graph.edges_of_check(check).filter(|&edge| !is_known[graph.ends(edge).1]);
        let Some(edge) = open.max_by_key(|&edge| graph.edges_of_bit(graph.ends(edge).1).len()) else { continue };
        let bit = graph.ends(edge).1;
        if left == 1 {
            solved.push(edge);
        } else {
            assumed.push(bit);
        }
        is_known[bit] = true;
        for check in graph.checks_of(bit) {
            unknowns[check] -= 1;
            waiting.push(Reverse((unknowns[check], check)));
        }
    }
    // These bits are in no check.
    assumed.extend(is_known.iter().positions(|&is_known| !is_known));
    (assumed, solved)
}

/// The checks that were not used in peeling still constrain the assumed bits. Gaussian elimination on these few checks
/// gives the last bit of each as a sum of earlier ones. Bits are numbered by their indices in `assumed`.
fn eliminate(graph: &Tanner, assumed: &[usize], solved: &[usize]) -> Result<Echelon, CodeError> {
    let mut is_spare = vec![true; graph.checks()];
    solved.iter().for_each(|&edge| is_spare[graph.ends(edge).0] = false);
    let spare: Vec<usize> = is_spare.iter().positions(|&is_spare| is_spare).collect();
    let rank_bound = spare.len().min(assumed.len());
    limits::ENCODER_WORK.check(spare.len().saturating_mul(rank_bound * assumed.len().div_ceil(64)))?;
    let mut echelon = Echelon::new();
    for group in spare.chunks(64) {
        // Bit i of each number belongs to check i of the group.
        let mut columns = vec![0u64; graph.bits()];
        for (lane, &check) in group.iter().enumerate() {
            graph.bits_of(check).iter().for_each(|&bit| columns[bit] ^= 1 << lane);
        }
        for (solver, bit) in solved.iter().rev().map(|&edge| graph.ends(edge)) {
            let lanes = columns[bit];
            graph.bits_of(solver).iter().for_each(|&term| columns[term] ^= lanes);
        }
        let columns: Vec<u64> = assumed.iter().map(|&bit| columns[bit]).collect();
        (0..group.len()).for_each(|lane| insert(&mut echelon, BitRow::of_lane(&columns, lane)));
    }
    echelon.iter_mut().for_each(|(&pivot, row)| row.flip(pivot));
    Ok(echelon)
}

/// Independent rows, keyed by the position of their last 1.
type Echelon = BTreeMap<usize, BitRow>;

/// Adds a row, unless it is a sum of those that are there.
fn insert(echelon: &mut Echelon, mut row: BitRow) {
    for (&pivot, earlier) in echelon.iter().rev() {
        row.clear_by(pivot, earlier);
    }
    if let Some(pivot) = row.last() {
        echelon.insert(pivot, row);
    }
}

/// A row of bits, 64 to a word.
#[derive(Clone, Debug)]
struct BitRow(Vec<u64>);

impl BitRow {
    /// One of 64 rows that are held side by side.
    fn of_lane(columns: &[u64], lane: usize) -> BitRow {
        let word = |columns: &[u64]| columns.iter().rev().fold(0, |word, column| word << 1 | column >> lane & 1);
        BitRow(columns.chunks(64).map(word).collect())
    }

    fn has(&self, i: usize) -> bool {
        self.0[i / 64] >> (i % 64) & 1 == 1
    }

    fn flip(&mut self, i: usize) {
        self.0[i / 64] ^= 1 << (i % 64);
    }

    /// Adds a row whose last 1 is at `pivot`, if this one has a 1 there too.
    fn clear_by(&mut self, pivot: usize, row: &BitRow) {
        if self.has(pivot) {
            self.0[..=pivot / 64].iter_mut().zip(&row.0).for_each(|(word, other)| *word ^= other);
        }
    }

    fn last(&self) -> Option<usize> {
        self.0.iter().rposition(|&word| word != 0).map(|i| 64 * i + self.0[i].ilog2() as usize)
    }

    fn ones(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(i, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * i + rest.trailing_zeros() as usize)
        })
    }
}
