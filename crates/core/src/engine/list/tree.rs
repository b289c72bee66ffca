//! The roots y = f(x) of Q, a coefficient at a time: Roth and Ruckenstein 2000, "Efficient decoding of Reed–Solomon
//! codes beyond half the minimum distance".

use std::collections::VecDeque;
use std::iter;

use crate::algebra::bivariate::Bivariate;
use crate::algebra::{Element, Field, Poly};

/// Grows the tree level by level. No level has more nodes than Q's degree in y.
#[derive(Clone, Debug)]
pub struct RootTree {
    f: Field,
    pub k: usize,
    /// The root first, and then each level in turn.
    pub nodes: Vec<Node>,
    /// The nodes whose children are still to be found, each with what Q has become there.
    pub open: VecDeque<(usize, Bivariate)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub parent: usize,
    /// The number of coefficients that are fixed here.
    pub depth: usize,
    /// The last of them.
    pub coefficient: Element,
}

/// One step of the search for roots: the possible next coefficients of a partial message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootSearchStep {
    /// The number of the node that is extended.
    pub node: usize,
    /// The coefficients so far, from x⁰ up.
    pub start: Vec<Element>,
    /// The polynomial in y of which the next coefficient must be a root.
    pub equation: Poly,
    /// Its roots.
    pub roots: Vec<Element>,
}

impl RootTree {
    /// Looks for the roots of degree below k.
    pub fn new(q: &Bivariate, k: usize, f: &Field) -> RootTree {
        RootTree { f: f.clone(), k, nodes: vec![Node::default()], open: [(0, q.without_x())].into() }
    }

    /// A node and those above it, but for the root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(node), |&node| Some(self.nodes[node].parent)).take(self.nodes[node].depth)
    }

    /// The coefficients that are fixed at a node, from x⁰ up.
    pub fn path(&self, node: usize) -> Vec<Element> {
        let mut path: Vec<Element> = self.lineage(node).map(|node| self.nodes[node].coefficient).collect();
        path.reverse();
        path
    }

    /// The nodes that have all k coefficients. Every root of Q is among them.
    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].depth == self.k)
    }
}

impl Iterator for RootTree {
    type Item = RootSearchStep;
    fn next(&mut self) -> Option<RootSearchStep> {
        let (node, q) = self.open.pop_front()?;
        let (f, equation, depth) = (&self.f, q.at_x_zero(), self.nodes[node].depth + 1);
        let roots = match *equation.coefficients() {
            [_] => vec![],
            [constant, slope] => vec![f.neg(f.div(constant, slope))],
            _ => f.elements().filter(|&y| equation.at(y, f).is_zero()).collect(),
        };
        for &coefficient in &roots {
            if depth < self.k {
                self.open.push_back((self.nodes.len(), q.substituted(coefficient, f).without_x()));
            }
            self.nodes.push(Node { parent: node, depth, coefficient });
        }
        Some(RootSearchStep { node, start: self.path(node), equation, roots })
    }
}
