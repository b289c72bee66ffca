//! The Roth–Ruckenstein tree.

use std::sync::Arc;

use itertools::Itertools;

use super::conditions::parts;
use super::{CURVE, ListDecoding, reasons};
use crate::engine::finished;
use crate::engine::list::{RootSearchStep, RootTree};
use crate::scene::{Cell, Name, Pane, Scene, Sketch, Tone, Value};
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
        .event("fork", |fork, _| fork.roots.len() > 1);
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

    /// The levels round a fork, as far as they are `known`.
    fn pane(&self, search: &ListDecoding, fork: &RootSearchStep, known: usize) -> Pane {
        const LEVELS: usize = 4;
        let (a, nodes, k) = (search.alphabet(), &self.tree.nodes, self.tree.k);
        let first = (fork.start.len() / LEVELS * LEVELS).min(k.saturating_sub(LEVELS));
        let depths = first..=k.min(first + LEVELS);
        let pitch = Text::from(a.widest()).plain().chars().count() + 7;
        let column = |depth: usize| 2 + (depth - first) * pitch;
        let mut sketch = Sketch::new(column(*depths.end()) + pitch / 2, self.height + 1);
        sketch.keeps_rows = true;
        for depth in depths.clone().filter(|&depth| depth > 0) {
            let heading = Cell::text(math!("f[{}]", depth - 1)).tone(Tone::Faint);
            sketch.label(sketch.at(column(depth), 0), heading);
        }
        let path = self.tree.lineage(fork.node).collect_vec();
        for (i, node) in nodes.iter().enumerate().take(known).filter(|(_, node)| depths.contains(&node.depth)) {
            let (x, y) = (column(node.depth), self.rows[i] + 1);
            let is_new = i > 0 && node.parent == fork.node;
            if node.depth > first {
                let tone = if is_new || path.contains(&i) { Tone::Marked } else { Tone::Plain };
                let (bend, above) = (x - pitch / 2 - 1, self.rows[node.parent] + 1);
                for [from, to] in [[(x - pitch, above), (bend, above)], [(bend, above), (bend, y)], [(bend, y), (x, y)]]
                {
                    sketch.wire(sketch.at(from.0, from.1), sketch.at(to.0, to.1), tone);
                }
            }
            let is_dead = node.depth < k && i <= fork.node && !nodes[i + 1..].iter().any(|child| child.parent == i);
            let cell = if i == 0 { Cell::text("$Q$") } else { ROOTS.sub(node.parent).cell(a.of(node.coefficient)) };
            sketch.mark(sketch.at(x, y), cell.tone_if(is_dead, Tone::Bad).tone_if(node.depth == k, Tone::Good));
        }
        sketch.titled("The tree of roots")
    }
}

fn step(search: &ListDecoding, tree_layout: &TreeLayout, now: &Moment<RootTree>) -> Step {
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
        None => text!("At $x = 0$, $Q(x, f(x)) = 0$ says that $f[0]$ is a root of $h(y) = Q(0, y)$."),
        Some(&last) => text!(
            "Putting ${} + xy$ for $y$, and dividing out $x$, leaves a $Q$ for the rest of $f$. So $f[{depth}]$ is a root of \
             its $Q(0, y)$.",
            a.element(last)
        ),
    };
    let outcome = match fork.roots.len() {
        0 => text!(" There is none, so this branch ends."),
        1 => Text::default(),
        count => text!(" Each of the {} starts a branch.", counted(count, "root")),
    };
    let scene = Scene::new(text!("The coefficient $f[{depth}]$"))
        .pane(tree_layout.pane(search, fork, now.after.nodes.len()))
        .beside(parts(search, &q, None).titled("$Q$ at this node"))
        .facts([equation.captioned(math!("h(y) = Q(0, y)")), roots])
        .why(start + outcome)
        .line(3);
    let (search, fork) = (search.clone(), fork.clone());
    scene.reason(move || reasons::descent(&search, &q, &fork))
}
