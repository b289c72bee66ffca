//! The Roth–Ruckenstein tree.

use crate::notation::Alphabet;
use crate::scene::diagrams::page;
use crate::scene::figure::{Canvas, Figure, Outline, Size};
use std::sync::Arc;

use itertools::Itertools;

use super::conditions::parts;
use super::{CURVE, ListDecoding, reasons};
use crate::engine::finished;
use crate::engine::list::{RootSearchStep, RootTree};
use crate::scene::{Cell, Name, Pane, Scene, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage, Step};

const EQUATION: Name = Name::of("h");
const ROOTS: Name = Name::of("roots");

pub fn tell(out: &mut Recorder, search: &ListDecoding, root_tree: RootTree) -> Cancellable<RootTree> {
    if out.is_silent() {
        return Ok(finished(root_tree));
    }
    let tree_layout = Arc::new(TreeLayout::of(finished(root_tree.clone())));
    let narration = Narration::with_context(Stage::Tree, search, move |search, now| step(search, &tree_layout, &now))
        .grouped(|_, fork: &RootSearchStep| fork.start.len())
        .landmark("fork", |fork| fork.roots.len() > 1);
    out.run(root_tree, narration.without_history().with_few_checkpoints())
}

/// The whole tree, laid out beforehand so that nothing moves as it grows.
struct TreeLayout {
    tree: RootTree,
    /// Each leaf has a row of its own, and a node is in the same row as its first child.
    rows: Vec<usize>,
    height: usize,
}

impl TreeLayout {
    fn of(tree: RootTree) -> TreeLayout {
        let nodes = &tree.nodes;
        let mut ends = vec![0; nodes.len()];
        for node in (0..nodes.len()).rev() {
            ends[node] = ends[node].max(1);
            ends[nodes[node].parent] += if node > 0 { ends[node] } else { 0 };
        }
        let (mut rows, mut free) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for node in 1..nodes.len() {
            rows[node] = free[nodes[node].parent];
            free[node] = rows[node];
            free[nodes[node].parent] += ends[node];
        }
        TreeLayout { height: ends[0], rows, tree }
    }

    /// The tree after a fork, with its first `known` nodes.
    fn pane(self: &Arc<Self>, a: &Alphabet, fork: &RootSearchStep, known: usize) -> Pane {
        let pitch = Text::from(a.widest()).plain().chars().count() + 7;
        let size = Size::new(pitch * self.tree.k.min(4) + pitch / 2 + 2, self.height + 1);
        let subject = (self.clone(), a.clone(), fork.clone());
        Figure::new(size, subject, move |(this, a, fork), canvas| this.draw(canvas, a, fork, known))
            .titled("The tree of roots")
    }

    fn draw(&self, canvas: &mut Canvas, a: &Alphabet, fork: &RootSearchStep, known: usize) {
        let (nodes, k, mut area) = (&self.tree.nodes, self.tree.k, canvas.area());
        let headings = area.take_top(1).top;
        let text = canvas.text_width(&a.widest().into());
        let node = if area.rows() >= 4 * self.height { (text + 4, 3) } else { (text + 2, 1) };
        let levels = page(fork.start.len(), area.columns().saturating_sub(node.0) / (node.0 + 4), k);
        let (across, down) =
            (area.inset((node.0 / 2) as f64, 0.0).edge_to_edge(levels.len() + 1), area.down(self.height));
        let at = |i: usize| (across.at(nodes[i].depth - levels.start), down.at(self.rows[i]));
        for (column, depth) in (1..).zip(levels.clone()) {
            canvas.caption((across.at(column), headings), math!("f[{depth}]"));
        }
        let path = self.tree.lineage(fork.node).collect_vec();
        for (i, own) in
            nodes.iter().enumerate().take(known).filter(|(_, own)| (levels.start..=levels.end).contains(&own.depth))
        {
            if own.depth > levels.start {
                let (from, is_new) = (at(own.parent), own.parent == fork.node);
                let tone = if is_new || path.contains(&i) { Tone::Active } else { Tone::Plain };
                canvas.elbow(from, from.0.midpoint(at(i).0).floor() + 0.5, at(i), tone.pen());
            }
            let is_dead = own.depth < k && i <= fork.node && !nodes[i + 1..].iter().any(|child| child.parent == i);
            let cell = if i == 0 { Cell::text("$Q$") } else { ROOTS.sub(own.parent).cell(a.of(own.coefficient)) };
            canvas.node(
                at(i),
                cell.tone_if(is_dead, Tone::Bad).tone_if(own.depth == k, Tone::Good),
                Outline::Round,
                node,
            );
        }
    }
}

fn step(search: &ListDecoding, tree_layout: &Arc<TreeLayout>, now: &Moment<RootTree>) -> Step {
    let (a, fork, depth) = (search.alphabet(), now.step, now.step.start.len());
    let q = now.before.open[0].1.clone();
    let equation = EQUATION.sub(fork.node).fact(a.in_variable('y').of_poly(&fork.equation));
    let equation = match fork.node {
        0 => equation.from((0..q.0.len()).map(|j| CURVE.sub(j))),
        node => equation.from([ROOTS.sub(tree_layout.tree.nodes[node].parent)]),
    };
    let roots = ROOTS.sub(fork.node).fact(fork.roots.iter().map(|&root| a.of(root)).collect::<Value>());
    let roots = roots.from([equation.name]).captioned(text!("$f[{depth}]$ can be"));
    let start = match fork.start.last() {
        None => text!("Setting $x = 0$ in $Q(x, f(x)) = 0$ shows that $f[0]$ is a root of $h(y) = Q(0, y)$."),
        Some(&last) => text!(
            "We substitute ${} + xy$ for $y$ and divide out powers of $x$, to get a new $Q$ for the rest of $f$. So \
             $f[{depth}]$ is a root of the new $Q(0, y)$.",
            a.element(last)
        ),
    };
    let outcome = match fork.roots.len() {
        0 => text!(" There is no root, so this branch ends."),
        1 => Text::default(),
        count => text!(" Each of the {} starts a branch.", counted(count, "root")),
    };
    let scene = Scene::new(text!("The coefficient $f[{depth}]$"))
        .pane(tree_layout.pane(a, fork, now.after.nodes.len()).revealing())
        .beside(parts(search, &q, None).titled("$Q$ at this node"))
        .facts([equation.captioned(math!("h(y) = Q(0, y)")), roots])
        .why(start + outcome)
        .line(3);
    let (search, fork) = (search.clone(), fork.clone());
    scene.reason(move || reasons::descent(&search, &q, &fork))
}
