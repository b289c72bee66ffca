//! The algorithms, each a lazy, cloneable iterator in which one item is one line of a person's working.
//!
//! An iterator's accessors show its state, and a step holds only what changed. Nothing here writes an explanation.
//! Each stage is built from plain values, and wrong values give a wrong result, never a panic.
//!
//! Every decoder is a [`Decode`]: walk as many of its steps as you like, and then [`finish`](Decode::finish) it.
//! [`Decoder`] is the one for Reed–Solomon and BCH codes, and that trait's page lists the others.

#[doc(hidden)]
pub mod arithmetic;
#[doc(hidden)]
pub mod bcjr;
#[doc(hidden)]
pub mod berlekamp;
#[doc(hidden)]
pub mod best_candidate;
#[doc(hidden)]
pub mod bounds;
#[doc(hidden)]
pub mod bursts;
#[doc(hidden)]
pub mod canonical;
#[doc(hidden)]
pub mod capacity;
mod chase;
mod chien;
#[doc(hidden)]
pub mod circuits;
mod concatenation;
#[doc(hidden)]
pub mod crc;
mod decoder;
#[doc(hidden)]
pub mod density;
#[doc(hidden)]
pub mod detours;
#[doc(hidden)]
pub mod dft;
mod erasures;
mod euclid;
#[doc(hidden)]
pub mod factor;
mod failure;
mod flipping;
mod forney;
#[doc(hidden)]
pub mod free_distance;
mod gao;
#[doc(hidden)]
pub mod girth;
#[doc(hidden)]
pub mod hadamard;
#[doc(hidden)]
pub mod hats;
#[doc(hidden)]
pub mod interpolation;
#[doc(hidden)]
pub mod list;
#[doc(hidden)]
pub mod locator;
#[doc(hidden)]
pub mod low_weight;
mod massey;
mod maximum_likelihood;
mod meggitt;
#[doc(hidden)]
pub mod nearest;
mod patterson;
mod peeling;
#[doc(hidden)]
pub mod peterson;
#[doc(hidden)]
pub mod polar;
#[doc(hidden)]
pub mod product;
#[doc(hidden)]
pub mod propagation;
#[doc(hidden)]
pub mod reduction;
#[doc(hidden)]
pub mod reed;
#[doc(hidden)]
pub mod spectrum;
mod syndromes;
#[doc(hidden)]
pub mod table;
mod trapping;
mod turbo;
mod verify;
#[doc(hidden)]
pub mod viterbi;
#[doc(hidden)]
pub mod weights;
mod welch_berlekamp;
mod wolf;

pub use bcjr::{Bcjr, BcjrStep, Belief, Summation};
pub use berlekamp::BerlekampRow;
pub use chase::{Chase, ChaseTrial};
pub use chien::{Chien, ChienTrial};
pub use concatenation::{ConcatenatedDecoder, InnerBlock};
#[doc(hidden)]
pub use decoder::Stage;
pub use decoder::{Completion, Decoder, Findings, Solver, Step};
pub use erasures::{ErasureStep, Erasures};
pub use euclid::{Division, Euclid};
pub use failure::Failure;
pub use flipping::{BitFlipping, Flips};
pub use forney::{ErrorValue, Forney};
pub use gao::{Gao, GaoStep};
pub use hadamard::{Hadamard, HadamardStep};
pub use list::{Aim, Condition, GuruswamiSudan, ListStep, RootSearchStep};
pub use locator::LocatorStep;
#[doc(hidden)]
pub use locator::{KeySolution, Locator};
pub use massey::{Case, Iteration, Massey};
pub use maximum_likelihood::{LikelihoodStep, MaximumLikelihood};
pub use meggitt::{Meggitt, MeggittStep, MeggittTable};
pub use nearest::{Codewords, Comparison, NearestCodeword};
pub use patterson::{Patterson, PattersonStep};
pub use peeling::{Peeled, Peeling};
pub use polar::{
    ButterflyNode, PathCandidate, PathExtension, PolarRule, SuccessiveCancellation, SuccessiveCancellationList,
};
pub use product::{ProductDecoder, ProductStep};
pub use propagation::{CheckRule, Passing, Propagation, Round, Schedule};
pub use reduction::RowOperation;
pub use reed::{MajorityVote, Reed, ReedStep};
pub use syndromes::{Syndrome, Syndromes};
pub use table::{CosetLeader, CosetTable, SyndromeDecoder};
pub use trapping::{Trap, Trapping};
pub use turbo::{HalfIteration, TurboDecoder};
pub use verify::{Correction, Verify, VerifyStep};
pub use viterbi::{Selection, Traceback, TracebackStep, Trellis, Viterbi};
pub use welch_berlekamp::WelchBerlekamp;
pub use wolf::{Survivor, SyndromeTrellis, Wolf};

use std::sync::Arc;

use crate::algebra::Field;
use crate::codes::Received;

/// A decoder at work on one word. Each item is one step.
///
/// Every decoder is built from its code and a [`Received`] word. To write your own, implement [`Iterator`] and this
/// trait, as `examples/own_decoder.rs` does.
///
/// ```
/// # use errata_core::{algebra::*, codes::*, engine::*};
/// fn errors(decoder: impl Decode) -> Result<Vec<usize>, Failure> {
///     Ok(decoder.finish()?.positions)
/// }
/// let f = Field::new(8)?;
/// let code = Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1)?;
/// let received: Received = [3, 0, 1, 2, 3, 1, 0].iter().map(|&log| Some(f.exp(Log(log)))).collect();
///
/// assert_eq!(errors(Gao::new(&code.as_grs()?, &received)?)?, [2, 3]);
/// assert_eq!(errors(Trapping::new(&code, Trap::Weight(2), &received)?)?, [2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Decode: Iterator {
    /// Takes the steps that remain, and gives the result.
    fn finish(self) -> Result<Correction, Failure>;
}

/// A function that decodes a whole word, for use inside another decoder.
type WordDecoder = Arc<dyn Fn(&Received) -> Result<Correction, Failure> + Send + Sync>;

/// Checks that a word has n symbols of the field. Every decoder starts with this.
fn check_word(received: &Received, f: &Field, n: usize) -> Result<(), Failure> {
    if received.fits(f, n) { Ok(()) } else { Err(Failure::NotAWord) }
}

/// A trellis decoder takes a frame of any length, so it checks only at the end that the frame has a codeword's length.
fn check_frame(received: &Received, n: usize) -> Result<(), Failure> {
    if n == 0 { Err(Failure::NotAWord) } else { check_word(received, &Field::binary(), n) }
}

/// Runs an algorithm to its end, and gives back its final state.
pub fn finished<I: Iterator>(mut algorithm: I) -> I {
    // A plain loop, so that an inlined `next` makes no item that nobody reads.
    while algorithm.next().is_some() {}
    algorithm
}
