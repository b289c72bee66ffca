//! Polar codes (Arıkan, "Channel polarization", IEEE Transactions on Information Theory 55, 2009).

use std::f64::consts::LN_2;
use std::ops::BitXorAssign;
use std::sync::Arc;

use itertools::Itertools;

use super::{CodeError, check_dimensions, limits};
use crate::algebra::{Element, Field, Matrix};

/// 3GPP TS 38.212, table 5.3.1.2-1: the positions below 1024, the least reliable first.
const NR_ORDER: &str = include_str!("../../assets/polar/nr-order.txt");

/// The words uF^⊗m, with F = \[1 0; 1 1\] and no bit reversal. The message fills the positions of u that are not frozen,
/// in order, and the others are 0. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Polar {
    field: Field,
    is_frozen: Arc<[bool]>,
    information: Arc<[usize]>,
    /// How the frozen positions were chosen.
    pub choice: Construction,
    /// The erasure probability at which its channels are shown.
    pub design: f64,
}

/// How the frozen positions were chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    Listed,
    Designed,
    Nr,
}

impl Polar {
    /// The default erasure probability for designing a code.
    pub const USUAL_DESIGN: f64 = 0.5;

    /// The code of length n with these positions frozen, counted from 0.
    pub fn new(n: usize, frozen: &[usize]) -> Result<Polar, CodeError> {
        check_length(n)?;
        let mut is_frozen = vec![false; n];
        for &bit in frozen {
            *is_frozen.get_mut(bit).ok_or(CodeError::NoSuchBit { bit, n })? = true;
        }
        let information: Arc<[usize]> = is_frozen.iter().positions(|is_frozen| !is_frozen).collect();
        check_dimensions(n, information.len())?;
        let (field, is_frozen) = (Field::binary(), is_frozen.into());
        Ok(Polar { field, is_frozen, information, choice: Construction::Listed, design: Polar::USUAL_DESIGN })
    }

    /// Freezes the n − k positions with the largest Bhattacharyya parameters, for an erasure channel of this
    /// probability.
    pub fn designed(n: usize, k: usize, erasure: f64) -> Result<Polar, CodeError> {
        check_length(n)?;
        check_dimensions(n, k)?;
        if !(0.0 < erasure && erasure < 1.0) {
            return Err(CodeError::NoProbability);
        }
        let channels = &polarised(n, erasure)[0];
        let worst = (0..n).sorted_by(|&a, &b| channels[b].log_odds().total_cmp(&channels[a].log_odds()));
        Ok(Polar {
            choice: Construction::Designed,
            design: erasure,
            ..Polar::new(n, &worst.take(n - k).collect_vec())?
        })
    }

    /// Freezes the n − k positions that come first in 5G's order of reliability. There is no rate matching.
    pub fn nr(n: usize, k: usize) -> Result<Polar, CodeError> {
        limits::NR_POLAR_LENGTH.check(n)?;
        check_dimensions(n, k)?;
        let frozen = nr_order().filter(|&position| position < n).take(n - k).collect_vec();
        Ok(Polar { choice: Construction::Nr, ..Polar::new(n, &frozen)? })
    }

    /// GF(2).
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The length.
    pub fn n(&self) -> usize {
        self.is_frozen.len()
    }

    /// The stages of its butterfly. Level 0 is u, and this level is the codeword.
    pub fn levels(&self) -> usize {
        self.n().ilog2() as usize
    }

    /// The positions of u that carry the message, ascending.
    pub fn information(&self) -> &[usize] {
        &self.information
    }

    /// The other positions, ascending.
    pub fn frozen(&self) -> Vec<usize> {
        self.is_frozen.iter().positions(|&is_frozen| is_frozen).collect()
    }

    /// Whether a position of u is frozen.
    #[inline]
    pub fn is_frozen(&self, position: usize) -> bool {
        self.is_frozen[position]
    }

    /// A sum of rows of F^⊗m weighs at least as much as the first of them, and row i has 2^wt(i) ones.
    pub fn distance(&self) -> usize {
        1 << self.information.iter().map(|i| i.count_ones()).min().unwrap_or(0)
    }

    /// The input vector u, with the message in the positions that are not frozen.
    pub fn placed(&self, message: &[Element]) -> Vec<bool> {
        let mut u = vec![false; self.n()];
        self.information.iter().zip(message).for_each(|(&i, bit)| u[i] = !bit.is_zero());
        u
    }

    pub(super) fn encode(&self, message: &[Element]) -> Vec<Element> {
        transformed(self.placed(message)).into_iter().map(Element::from).collect()
    }

    pub(super) fn message_of(&self, codeword: &[Element]) -> Vec<Element> {
        let u = inputs_of(codeword);
        self.information.iter().map(|&i| u[i].into()).collect()
    }

    pub(super) fn generator_matrix(&self) -> Matrix {
        Matrix::from_fn(self.information.len(), self.n(), |i, j| (j & !self.information[i] == 0).into())
    }

    /// Each parity check recomputes one frozen bit from the codeword.
    pub(super) fn parity_check(&self) -> Matrix {
        let frozen = self.frozen();
        Matrix::from_fn(frozen.len(), self.n(), |i, j| (frozen[i] & !j == 0).into())
    }
}

fn check_length(n: usize) -> Result<(), CodeError> {
    limits::POLAR_LENGTH.check(n)?;
    if n.is_power_of_two() { Ok(()) } else { Err(CodeError::NoPowerOfTwo { n }) }
}

pub(crate) fn nr_order() -> impl Iterator<Item = usize> {
    NR_ORDER.split_whitespace().flat_map(str::parse)
}

/// One stage of the butterfly: each row is added to the one that is `span` above it.
#[inline]
pub fn butterfly_stage<B: Copy + BitXorAssign>(bits: &mut [B], span: usize) {
    for pair in bits.chunks_exact_mut(2 * span) {
        let (upper, lower) = pair.split_at_mut(span);
        for i in 0..span {
            upper[i] ^= lower[i];
        }
    }
}

/// Multiplies by F^⊗m, which is its own inverse.
pub fn transformed<B: Copy + BitXorAssign>(mut bits: Vec<B>) -> Vec<B> {
    (0..bits.len().ilog2()).for_each(|level| butterfly_stage(&mut bits, 1 << level));
    bits
}

/// The u that gives a word.
pub fn inputs_of(word: &[Element]) -> Vec<bool> {
    transformed(word.iter().map(|bit| !bit.is_zero()).collect())
}

/// An erasure channel, as the logarithms of Z and of 1 − Z. Most channels of a long code are too near 0 or 1 for Z
/// itself to tell them apart.
#[derive(Clone, Copy)]
pub struct ErasureChannel {
    log_z: f64,
    log_capacity: f64,
}

impl ErasureChannel {
    /// Z, its Bhattacharyya parameter.
    pub fn z(self) -> f64 {
        libm::exp(self.log_z)
    }

    fn log_odds(self) -> f64 {
        self.log_z - self.log_capacity
    }

    /// The better of the two polarised channels. Its Z is Z², and 1 − Z² = (1 − Z)(1 + Z).
    fn better(self) -> ErasureChannel {
        let log_z = 2.0 * self.log_z;
        let log_capacity =
            if log_z < -LN_2 { libm::log1p(-libm::exp(log_z)) } else { self.log_capacity + libm::log1p(self.z()) };
        ErasureChannel { log_z, log_capacity }
    }

    /// The worse of the two polarised channels. Its Z is 2Z − Z², so its 1 − Z is the square of this one's.
    fn worse(self) -> ErasureChannel {
        let mirrored =
            |channel: ErasureChannel| ErasureChannel { log_z: channel.log_capacity, log_capacity: channel.log_z };
        mirrored(mirrored(self).better())
    }
}

/// The channels at each level: n of them at level 0, and at the last the one that they are made from.
pub fn polarised(n: usize, erasure: f64) -> Vec<Vec<ErasureChannel>> {
    let mut levels = vec![vec![ErasureChannel { log_z: libm::log(erasure), log_capacity: libm::log1p(-erasure) }]];
    while levels[0].len() < n {
        levels.insert(0, levels[0].iter().flat_map(|channel| [channel.worse(), channel.better()]).collect());
    }
    levels
}
