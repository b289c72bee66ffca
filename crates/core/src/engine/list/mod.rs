//! List decoding: Sudan 1997, "Decoding of Reed Solomon codes beyond the error-correction bound", and Guruswami and
//! Sudan 1999, "Improved decoding of Reed–Solomon and algebraic-geometry codes".

mod koetter;
mod plan;
mod tree;

use itertools::Itertools;

pub use koetter::{Condition, Koetter};
pub use plan::{Aim, Shape, johnson, points};
pub use tree::{RootSearchStep, RootTree};

use super::interpolation::Samples;
use super::{Correction, Decode, Failure, finished};
use crate::algebra::{Element, Poly};
use crate::codes::{Grs, Received};

/// Finds every codeword within a radius: it passes a curve Q(x, y) = 0 through the word's points, and their messages
/// are then among Q's roots y = f(x).
///
/// ```
/// # use errata_core::{algebra::*, codes::*, engine::*};
/// let f = Field::new(16)?;
/// let code = Cyclic::reed_solomon(&f, 15, 3, f.alpha(), 1)?.as_grs()?;
/// let received: Received = [8, 3, 14, 8, 7, 5, 5, 10, 10, 11, 14, 6, 8, 7, 3].iter().map(|&a| f.element(a)).collect();
///
/// let mut sudan = Aim::default();
/// sudan.multiplicity = Some(1);
/// let decoder = GuruswamiSudan::new(&code, &received, sudan)?;
/// assert_eq!((decoder.radius(), decoder.list().len()), (8, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GuruswamiSudan {
    received: Received,
    /// The received symbols, as points that the message polynomial should pass through.
    pub samples: Samples,
    /// The multiplicity and the degrees of Q.
    pub shape: Shape,
    /// The first stage, which finds Q.
    pub interpolation: Koetter,
    /// None until Q is known.
    pub tree: Option<RootTree>,
}

/// One step of [`GuruswamiSudan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ListStep {
    /// Q is made to meet one more condition.
    Condition(Condition),
    /// The tree of Q's roots grows at one node.
    Fork(RootSearchStep),
}

/// A message that the tree gives, which may be too far from the word.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub message: Poly,
    pub codeword: Vec<Element>,
    pub distance: usize,
}

impl GuruswamiSudan {
    /// Starts on a word. If the radius of the `aim` is out of reach, it uses the largest possible
    /// [`radius`](Self::radius).
    pub fn new(code: &Grs, received: &Received, aim: Aim) -> Result<GuruswamiSudan, Failure> {
        let samples = Samples::new(code, received)?;
        let shape = aim.reach(points(code, received), code.k()).ok_or(Failure::NoRadius)?;
        let interpolation = Koetter::new(&samples, shape);
        Ok(GuruswamiSudan { received: received.clone(), samples, shape, interpolation, tree: None })
    }

    /// The most errors that a codeword of the list has, erasures aside.
    pub fn radius(&self) -> usize {
        self.shape.radius
    }

    /// Takes the steps that remain, and gives the codewords within the radius, the nearest first.
    pub fn list(self) -> Vec<Vec<Element>> {
        let radius = self.radius();
        let near = finished(self).candidates().into_iter().filter(|candidate| candidate.distance <= radius);
        near.map(|candidate| (candidate.distance, candidate.codeword)).sorted().map(|pair| pair.1).collect()
    }

    /// The tree at its root, once the interpolation is done.
    pub fn root_tree(&self) -> RootTree {
        let code = &self.samples.code;
        RootTree::new(&self.interpolation.basis[self.interpolation.least()], code.k(), code.field())
    }

    /// One for each leaf of the tree.
    pub fn candidates(&self) -> Vec<Candidate> {
        let code = &self.samples.code;
        let candidate = |message: Poly| {
            let codeword = (0..code.n()).map(|i| code.symbol(&message, i)).collect_vec();
            Candidate { distance: self.received.distance(&codeword), message, codeword }
        };
        let Some(tree) = &self.tree else { return Vec::new() };
        tree.leaves().map(|leaf| candidate(Poly::new(tree.path(leaf)))).collect()
    }
}

impl Iterator for GuruswamiSudan {
    type Item = ListStep;
    fn next(&mut self) -> Option<ListStep> {
        if let Some(condition) = self.interpolation.next() {
            return Some(ListStep::Condition(condition));
        }
        if self.tree.is_none() {
            self.tree = Some(self.root_tree());
        }
        self.tree.as_mut()?.next().map(ListStep::Fork)
    }
}

impl Decode for GuruswamiSudan {
    /// The first of the list.
    fn finish(self) -> Result<Correction, Failure> {
        let (received, f, radius) = (self.received.clone(), self.samples.code.field().clone(), self.radius());
        let nearest = self.list().into_iter().next().ok_or(Failure::EmptyList { radius })?;
        Ok(Correction::from_codeword(&received, nearest, &f))
    }
}
