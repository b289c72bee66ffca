//! How the channels polarise, and which are frozen.

use std::sync::Arc;

use itertools::Itertools;

use super::{reasons, tidied, widest};
use crate::codes::Polar;
use crate::codes::polar::{Construction, polarised};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Pane, Quantity, Scene, Sketch, Table, Tone, Value};
use crate::timeline::{Cancellable, Narration, Recorder, Stage};

const PARAMETER: Name = Name::of("Z");
/// The same for an intermediate channel, by its level and its number in that level.
const PARTIAL: Name = Name::of("z");
const DESIGN: Name = Name::of("design");

static METHOD: Method = Method {
    name: "Polarisation",
    lines: &[
        "start from a channel that erases a share $z$ of its bits",
        "make two uses of it into a worse channel, $2z - z^2$, and a better, $z^2$",
        "freeze the $n - k$ worst positions",
    ],
    invariant: "Each split keeps the mean of $z$, and drives the two channels apart.",
};

pub struct Channels {
    block: Block,
    pub code: Polar,
    /// The chances of erasure at each level.
    pub levels: Vec<Vec<f64>>,
}

pub fn frozen(block: &Block, code: &Polar) -> Fact {
    Name::of("frozen").fact(Value::list(code.frozen().into_iter().map(|i| i + block.layout.base)))
}

pub fn tell(out: &mut Recorder, block: &Block, code: &Polar) -> Cancellable<()> {
    let shortened = |z: f64| if z < 1e-4 { z } else { tidied(z) };
    let levels = polarised(code.n(), code.design);
    let levels = levels.iter().map(|level| level.iter().map(|channel| shortened(channel.z())).collect()).collect();
    let this = Arc::new(Channels { block: block.clone(), code: code.clone(), levels });
    out.method(&METHOD).reason(Stage::Polarise, &this, reasons::polarisation).reason(
        Stage::Frozen,
        &this,
        reasons::freezing,
    );
    out.show(Stage::Polarise, || this.start())?;
    let order = this.clone();
    let narration = Narration::with_context(Stage::Polarise, &this, |this, now| this.split(*now.step))
        .grouped(|_, node: &usize| node.ilog2() as usize)
        .ordered(move |_, &node, key, index| Some(order.node_of(key, index)? / 2 <= node));
    out.narrate(1..code.n(), narration.without_history())?;
    out.show(Stage::Frozen, || this.freezing())?;
    out.answer(Quantity::Bhattacharyya, Value::list(this.levels[0].iter().copied()));
    out.answer(Quantity::Frozen, frozen(block, code).value);
    Ok(())
}

/// The channels are nodes of a tree. The root is 1, and node j splits into 2j and 2j + 1.
impl Channels {
    fn place(&self, node: usize) -> (usize, usize) {
        (self.code.levels() - node.ilog2() as usize, node - (1 << node.ilog2()))
    }

    fn node_of(&self, key: &str, index: Index) -> Option<usize> {
        let (level, i) = match (key, index) {
            ("Z", Index::At(i)) => (0, i),
            ("z", Index::Pair(level @ 1.., i)) if level < self.code.levels() => (level, i),
            _ => return None,
        };
        let count = self.code.n() >> level;
        i.checked_sub(self.block.layout.base).filter(|&i| i < count).map(|i| count + i)
    }

    pub fn fact(&self, node: usize) -> Fact {
        let (level, i) = self.place(node);
        let name = match level {
            _ if node == 1 => DESIGN,
            0 => PARAMETER.at(i + self.block.layout.base),
            _ => PARTIAL.pair(level, i + self.block.layout.base),
        };
        name.fact(self.levels[level][i])
    }

    /// The tree after a node is split. A large tree is cut down to the three splits round that node.
    pub fn tree(&self, split: usize) -> Pane {
        let depth = self.code.levels().min(3);
        let above = (split.max(1).ilog2() as usize / depth * depth).min(self.code.levels() - depth);
        let root = split.max(1) >> (split.max(1).ilog2() as usize - above);
        const PITCH: usize = 20;
        let mut sketch = Sketch { keeps_rows: true, ..Sketch::new(PITCH * depth + 12, 1 << depth) };
        let row = |column: usize, i: usize| (i << (depth - column)) + ((1 << (depth - column)) - 1) / 2;
        for (column, i) in (0..=depth).flat_map(|column| (0..1 << column).map(move |i| (column, i))) {
            let (node, middle) = ((root << column) + i, 5 + PITCH * column);
            let here = sketch.at(middle, row(column, i));
            if column > 0 {
                let tone = if node / 2 == split { Tone::Marked } else { Tone::Faint };
                let (from, to, fork) = (row(column - 1, i / 2), row(column, i), middle - PITCH / 2);
                let corners =
                    [(fork - 4, from), (fork, from), (fork, to), (fork + 4, to)].map(|(x, y)| sketch.at(x, y));
                corners.into_iter().dedup().tuple_windows().for_each(|(from, to)| sketch.wire(from, to, tone));
            }
            if node / 2 <= split {
                sketch.mark(here, self.fact(node).cell())
            } else {
                sketch.label(here, Cell::pending())
            }
        }
        sketch.titled("Chances of erasure").detailed("the worse channel is above")
    }

    /// The channels of one level as bars, as far as a node.
    fn bars(self: &Arc<Self>, node: usize, with_roles: bool) -> Table {
        let (this, (level, last)) = (self.clone(), self.place(node));
        let (count, base) = (self.levels[level].len(), self.block.layout.base);
        let sample = widest(
            self.levels[level].iter().copied().step_by(count.div_ceil(64)).chain([self.levels[level][count - 1]]),
        );
        let columns = columns![
            ("i", count),
            ("erased", sample),
            ("", " ".repeat(16)),
            ("", if with_roles { "message" } else { "" })
        ];
        let table = Table::tableau(&columns, last + 1, move |i| {
            let role = match this.code.is_frozen(i) {
                _ if !with_roles => Cell::default(),
                true => Cell::text("frozen").tone(Tone::Faint),
                false => Cell::text("message").tone(Tone::Good),
            };
            vec![
                Cell::text(i + base),
                this.fact(count + i).cell(),
                Cell::bar(this.levels[level][i]).tone(role.tone),
                role,
            ]
        });
        table.growing_to(count)
    }

    /// Each position's Z against the position, as in Arıkan's figure 4.
    fn scatter(&self) -> Pane {
        let mut sketch = Sketch { least_rows: 6, ..Sketch::new(64, 10) };
        for (row, label) in [(0, "1"), (9, "0")] {
            sketch.label(sketch.at(0, row), Cell::text(label).tone(Tone::Faint));
        }
        // An odd stride samples the worse and the better channels alike.
        for (i, &z) in self.levels[0].iter().enumerate().step_by((self.code.n() / 1024) | 1) {
            let cell = if self.code.is_frozen(i) { Cell::text("·") } else { Cell::text("o").tone(Tone::Good) };
            sketch.label((0.05 + 0.95 * i as f64 / (self.code.n() - 1) as f64, 1.0 - z), cell);
        }
        sketch.titled("$Z$ by position").detailed("o carries the message, and a dot is frozen")
    }

    fn start(self: &Arc<Self>) -> Scene {
        Scene::new("One channel").pane(self.tree(0)).fact(self.fact(1).note("the chance that a bit is erased")).why(
            "The butterfly turns $n$ uses of one channel into $n$ different channels, one for each bit of $u$. On an \
             erasure channel, a bit's Bhattacharyya parameter $Z$ is just its chance of being lost.",
        )
    }

    fn split(self: &Arc<Self>, node: usize) -> Scene {
        let z = self.fact(node).known();
        let worse = self.fact(2 * node).by(Expr::from(2) * z.clone() - z.clone().pow(2));
        Scene::new(text!("Split {node} of {}", self.code.n() - 1))
            .pane(self.tree(node))
            .extra(self.bars(2 * node + 1, false).titled("The channels of this level"))
            .facts([worse, self.fact(2 * node + 1).by(z.pow(2))])
            .why(
                "The upper bit of a pair is lost if either use is erased. Once it is known, the lower bit is lost only \
                 if both are.",
            )
            .line(1)
    }

    fn freezing(self: &Arc<Self>) -> Scene {
        let (n, k) = (self.code.n(), self.code.information().len());
        let worst = self
            .code
            .information()
            .iter()
            .copied()
            .sorted_by(|&a, &b| self.levels[0][b].total_cmp(&self.levels[0][a]))
            .next();
        let (sources, choice) = match self.code.choice {
            Construction::Designed => (Some(PARAMETER), text!("The {} with the largest $Z$ are frozen to 0.", n - k)),
            Construction::Listed => (None, text!("The frozen positions were given, whatever their $Z$.")),
            Construction::Nr => {
                (None, text!("5G does not go by $Z$: it freezes the first {} of one fixed order.", n - k))
            }
        };
        let bars = self.bars(2 * n - 1, true).focused(worst.unwrap_or(0)).titled("The channels");
        let scene = Scene::new("Freeze the worst");
        let scene = if n <= 16 { scene.pane(bars) } else { scene.pane(self.scatter()).extra(bars) };
        let all = PARAMETER.fact(Value::list(self.levels[0].iter().copied())).quiet();
        scene
            .facts([all, frozen(&self.block, &self.code).from(sources)])
            .why(choice + " The decoder knows a frozen bit beforehand, so its bad channel does no harm.")
            .line(2)
    }
}
