//! How the channels polarise, and which are frozen.

use crate::scene::diagrams::{Axis, Butterfly, Plot};
use crate::scene::figure::{Canvas, Figure, Outline, Paint, Size, Symbol};
use std::sync::Arc;

use itertools::Itertools;

use super::{reasons, tidied, widest};
use crate::codes::Polar;
use crate::codes::polar::{Construction, polarised};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Pane, Quantity, Scene, Table, Tone, Value};
use crate::timeline::{Cancellable, Narration, Recorder, Stage};

const PARAMETER: Name = Name::of("Z");
/// The same for an intermediate channel, by its level and its number in that level.
const PARTIAL: Name = Name::of("z");
const DESIGN: Name = Name::of("design");

static METHOD: Method = Method {
    name: "Polarisation",
    lines: &[
        "start from a channel that erases each bit with probability $z$",
        "turn two uses of it into a worse channel, $2z - z^2$, and a better one, $z^2$",
        "freeze the $n - k$ worst positions",
    ],
    invariant: "Each split makes one channel worse and the other better, but the mean erasure probability $z$ stays \
                the same.",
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

    /// The tree after a node is split.
    pub fn tree(self: &Arc<Self>, split: usize) -> Pane {
        let depth = self.code.levels().min(3);
        let size = Size::new(20 * depth + 12, 1 << depth);
        let figure = Figure::new(size, self.clone(), move |this, canvas| this.draw_tree(canvas, split));
        figure.titled("Chances of erasure").detailed("the worse channel is above")
    }

    /// A tree that does not fit is cut down to the few splits round the node.
    fn draw_tree(&self, canvas: &mut Canvas, split: usize) {
        const NODE: usize = 9;
        let area = canvas.area().inset((NODE / 2) as f64, 0.0);
        let depth =
            self.code.levels().min(area.rows().max(2).ilog2() as usize).min((area.columns() / (NODE + 5)).max(1));
        let level = split.max(1).ilog2() as usize;
        let root = split.max(1) >> (level - (level / depth.max(1) * depth).min(self.code.levels() - depth));
        let (across, leaves) = (area.edge_to_edge(depth + 1), area.down(1 << depth));
        let at = |column: usize, i: usize| {
            let [first, last] = [i << (depth - column), ((i + 1) << (depth - column)) - 1].map(|leaf| leaves.at(leaf));
            (across.at(column), (first.midpoint(last) - 0.25).floor() + 0.5)
        };
        for (column, i) in (0..=depth).flat_map(|column| (0..1 << column).map(move |i| (column, i))) {
            let (node, here) = ((root << column) + i, at(column, i));
            let is_known = node / 2 <= split;
            if column > 0 {
                let (from, tone) = (at(column - 1, i / 2), Butterfly::tone_for((node / 2).cmp(&split)));
                canvas.elbow(from, from.0.midpoint(here.0).floor() + 0.5, here, tone.pen());
            }
            let cell = if is_known { self.fact(node).cell() } else { Cell::pending() };
            let chance = cell.value().and_then(|value| value.real());
            let doubt = chance.map(|chance| Paint::Doubt((chance * f64::from(Paint::MOST_DOUBT)).round() as u8));
            canvas.node(here, cell, Outline::Round, (NODE, if leaves.pitch >= 3.0 { 3 } else { 1 })).filled(doubt);
        }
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
    fn scatter(self: &Arc<Self>) -> Pane {
        let draw = |this: &Arc<Self>, canvas: &mut Canvas| {
            let (n, base) = (this.code.n(), this.block.layout.base);
            let plot =
                Plot::new(canvas, canvas.area(), &Axis::whole("$i$", base, base + n - 1), &Axis::real("", 0.0, 1.0));
            // An odd stride samples the worse and the better channels alike.
            for (i, &z) in this.levels[0].iter().enumerate().step_by((n / 1024) | 1) {
                let (symbol, tone) =
                    if this.code.is_frozen(i) { (Symbol::Cross, Tone::Plain) } else { (Symbol::Disc, Tone::Good) };
                canvas.marker(canvas.exact(plot.at((base + i) as f64, z)), symbol, tone);
            }
        };
        let figure = Figure::new(Size::new(64, 10).at_least(6), self.clone(), draw).without_values();
        figure.titled("$Z$ by position").detailed("● carries the message, and × is frozen")
    }

    fn start(self: &Arc<Self>) -> Scene {
        Scene::new("One channel").pane(self.tree(0)).fact(self.fact(1).note("the erasure probability")).why(
            "The butterfly turns $n$ uses of one channel into $n$ different channels, one for each bit of $u$. On an \
             erasure channel, a bit's Bhattacharyya parameter $Z$ is simply the probability that it is erased.",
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
                "The upper bit of a pair is lost if either use of the channel is erased. Once the upper bit is known, \
                 the lower bit is lost only if both uses are erased.",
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
            Construction::Designed => (
                Some(PARAMETER),
                text!(
                    "The {} positions with the largest $Z$ are frozen to \
                                                               0.",
                    n - k
                ),
            ),
            Construction::Listed => (
                None,
                text!(
                    "The frozen positions were given as a list, so $Z$ was not used to \
                                                  choose them."
                ),
            ),
            Construction::Nr => (
                None,
                text!(
                    "5G does not use $Z$. It freezes the first {} positions in a fixed reliability \
                              order.",
                    n - k
                ),
            ),
        };
        let bars = self.bars(2 * n - 1, true).focused(worst.unwrap_or(0)).titled("The channels");
        let scene = Scene::new("Freeze the worst");
        let scene = if n <= 16 { scene.pane(bars) } else { scene.pane(self.scatter()).extra(bars) };
        let all = PARAMETER.fact(Value::list(self.levels[0].iter().copied())).quiet();
        scene
            .facts([all, frozen(&self.block, &self.code).from(sources)])
            .why(choice + " The decoder knows each frozen bit in advance, so a bad channel there does no harm.")
            .line(2)
    }
}
