//! Viterbi's algorithm on a block code's syndrome trellis.

use crate::scene::diagrams::{Edge, Node, TrellisDiagram};
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{Attempt, DecoderScript, Decoding, Found, Prepared, table};
use crate::algebra::Element;
use crate::engine::weights::quick_distance;
use crate::engine::{Decode, Survivor, SyndromeTrellis, Wolf};
use crate::model::Block;
use crate::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Argument, Moment, Narration, Recorder, Stage, comes_to, equal};

const METRIC: Name = Name::of("M");
const SYMBOL: Name = Name::of("v");

static METHOD: Method = Method {
    name: "Viterbi on the syndrome trellis",
    lines: &[
        "draw each codeword as a path through its partial syndromes",
        "at each node, add each branch's cost and keep the cheapest",
        "follow the survivors back from state 0",
    ],
    invariant: "$M[t,s]$ is the lowest cost of any choice of the first $t$ symbols that has the partial syndrome $s$.",
};

pub fn prepare(block: &Block) -> Prepared {
    SyndromeTrellis::check_size(&block.code)?;
    let built = OnceLock::new();
    Ok(DecoderScript::new(move |out, this| {
        let (trellis, radius) = built.get_or_init(|| {
            let order = (0..this.block.code.n()).map(|place| this.block.place(place)).collect();
            let trellis = SyndromeTrellis::along(&this.block.code, order).expect("the size was checked");
            (Arc::new(trellis), quick_distance(&this.block.code).map_or(usize::MAX, |d| (d - 1) / 2))
        });
        tell(out, WolfDecoding { this: this.clone(), wolf: Wolf::new(trellis, &this.received)? }, *radius)
    }))
}

/// The state of a decode at one step.
#[derive(Clone)]
struct WolfDecoding {
    this: Arc<Decoding>,
    wolf: Wolf,
}

fn tell(out: &mut Recorder, start: WolfDecoding, radius: usize) -> Attempt {
    let (this, n) = (start.this.clone(), start.this.block.code.n());
    out.method(&METHOD).reason(Stage::Paths, &start, why_paths).show(Stage::Paths, || start.paths())?;
    let d = this.clone();
    let node = move |now: Moment<Wolf>| WolfDecoding { this: d.clone(), wolf: now.after.clone() }.selection(*now.step);
    let narration = Narration::new(Stage::Nodes, node)
        .grouped(|_, node| node.time)
        .event("time", |node, time| time.is_none_or(|time| node.time == time))
        .ordered(|_, node, key, index| match index {
            Index::Pair(time, state) if key == METRIC.key => Some((node.time, node.state as usize) >= (time, state)),
            _ => None,
        });
    let wolf = out.reason(Stage::Nodes, &start, why_survivors).run(start.wolf.clone(), narration.without_history())?;
    let end = WolfDecoding { this: this.clone(), wolf };
    let path = end.wolf.path_to(n, 0).collect_vec();
    let (metric, is_tied) = (end.cost(path[0].metric), path.iter().any(|link| end.wolf.is_tied(link)));
    let links = path.clone();
    out.reason(Stage::BestPath, &start, why_survivors);
    out.narrate(0..n, Narration::with_context(Stage::BestPath, &end, move |end, now| end.back(&links[..=now.index])))?;
    out.answer(Quantity::Metric, metric.clone());
    let correction = end.wolf.clone().finish()?;
    out.show(Stage::Codeword, || {
        let codeword = this.words.codeword.fact(this.block.word(correction.codeword.as_deref().unwrap_or_default()));
        let cost = Quantity::Metric.fact().fact(metric).by(end.leaf(n, 0));
        let mut scene = this.difference(&correction).pane(end.diagram((n, 0), (n, 0), end.route(&path), n));
        scene.facts.splice(0..0, [codeword.from([SYMBOL]), cost]);
        scene.why("The symbols along the best path form the codeword. The error is $r$ minus this codeword.").line(2)
    })?;
    let doubt = match this.received.ratios() {
        _ if is_tied => Some("It is a tie: another codeword costs just as little, so this one is a guess.".into()),
        Some(_) => Some("No other path has such a low cost, so this is the most likely codeword.".into()),
        None => table::doubt(path[0].metric as usize, false, radius),
    };
    Ok(Found { doubt, ..correction.into() })
}

impl WolfDecoding {
    fn cost(&self, cost: f64) -> Value {
        if self.this.received.ratios().is_some() { cost.into() } else { (cost as usize).into() }
    }

    fn leaf(&self, time: usize, state: u32) -> Expr {
        METRIC.pair(time, state as usize).is(self.cost(self.wolf.metric(time, state)))
    }

    fn state(&self, state: u32) -> Value {
        self.this.block.plain().of_word(self.wolf.trellis.syndrome(state))
    }

    fn symbol(&self, symbol: Element) -> Value {
        self.this.block.symbols.of(symbol)
    }

    /// The column of H under a step.
    fn column(&self, step: usize) -> Expr {
        let column = self.this.block.plain().of_word(self.wolf.trellis.checks.column(step));
        column.called(math!("h_{}", step + self.this.block.layout.base))
    }

    fn route(&self, links: &[Survivor]) -> Vec<(usize, Edge)> {
        let strand = |link: &Survivor| Edge {
            from: link.from,
            to: link.state,
            tone: Tone::Good,
            label: String::new(),
            is_dashed: !link.symbol.is_zero(),
        };
        links.iter().map(|link| (link.time - 1, strand(link))).collect()
    }

    /// The nodes of one time. Those up to `known` have their metrics.
    fn nodes(&self, time: usize, known: (usize, u32)) -> Vec<Option<Node>> {
        let mut column = vec![None; self.wolf.trellis.states];
        for &state in &self.wolf.trellis.nodes[time] {
            column[state as usize] = Some(if (time, state) <= known {
                let metric = self.wolf.metric(time, state);
                let from = (time > 0).then(|| self.wolf.survivor(time, state).from);
                Node {
                    cell: METRIC.pair(time, state as usize).cell(self.cost(metric)),
                    from,
                    cost: Some(metric.min(1e9)),
                    below: None,
                }
            } else {
                Node { cell: Cell::text("○"), ..Node::default() }
            });
        }
        column
    }

    /// Every branch of a step, with those of the symbol 0 solid.
    fn branches(&self, step: usize, tone: Tone) -> Vec<Edge> {
        const MOST_STATES: usize = 64;
        let trellis = &self.wolf.trellis;
        let into = |&to: &u32| {
            let live =
                trellis.sources(step + 1, to).filter(|(_, from)| trellis.nodes[step].binary_search(from).is_ok());
            live.map(move |(symbol, from)| Edge { from, to, tone, label: String::new(), is_dashed: !symbol.is_zero() })
        };
        trellis.nodes[step + 1].iter().take(MOST_STATES).flat_map(into).collect()
    }

    /// With some lines that stand out, or else all the branches, and with the last `decided` symbols below.
    fn diagram(&self, focus: (usize, u32), known: (usize, u32), lines: Vec<(usize, Edge)>, decided: usize) -> Pane {
        let (n, base, is_bare) = (self.this.block.code.n(), self.this.block.layout.base, lines.is_empty());
        let path = self.wolf.path_to(n, 0).take(decided).collect_vec();
        let [names, nodes, branches, arrived, chosen] = [(); 5].map(|()| self.clone());
        let arrived = move |step: usize| {
            let (this, index) = (&arrived.this, arrived.this.block.place(step));
            match this.received.ratios_at(index) {
                [] => this.received.get(index).map_or_else(
                    || Cell::text("*"),
                    |symbol| this.words.received.at(step + base).cell(arrived.symbol(symbol)),
                ),
                &[ratio] => super::RATIO.at(step + base).cell(ratio),
                ratios => super::RATIO.cell(Value::list(this.block.layout.arrange(ratios))),
            }
        };
        let sample = (0..n).filter_map(|step| Some(arrived(step).value()?.to_string())).max_by_key(String::len);
        let chosen = move |step: usize| {
            path.get(n - 1 - step)
                .map_or_else(Cell::pending, |link| SYMBOL.at(step + base).cell(chosen.symbol(link.symbol)))
        };
        let diagram = TrellisDiagram {
            states: self.wolf.trellis.states,
            steps: n,
            state_name: Arc::new(move |state| names.state(state).to_string()),
            focus,
            columns: Arc::new(move |times: RangeInclusive<usize>| times.map(|time| nodes.nodes(time, known)).collect()),
            skeleton: Arc::new(move |step| branches.branches(step, if is_bare { Tone::Plain } else { Tone::Faint })),
            strands: Arc::new(move |step| {
                lines.iter().filter(|line| line.0 == step).map(|line| line.1.clone()).collect()
            }),
            rows: vec![
                (if self.this.received.ratios().is_some() { "L" } else { "r" }, Arc::new(arrived)),
                ("v", Arc::new(chosen)),
            ],
            sample: sample.unwrap_or_default(),
            merge: None,
            runs_backwards: decided > 0,
        };
        diagram.titled("Syndrome trellis").detailed("solid for the symbol 0")
    }

    fn checks(&self, step: usize) -> Pane {
        let (h, plain, base) = (self.wolf.trellis.checks.clone(), self.this.block.plain(), self.this.block.layout.base);
        let (size, sample) = ((h.height(), h.width()), plain.widest());
        let entry = move |i, j| Cell::from(plain.of(h[(i, j)])).tone_if(j == step, Tone::Active);
        let grid = Table::grid(size, sample, move |j| text!("$h_{}$", j + base), |_| Text::default(), entry);
        grid.scrolled_to(step).titled("The columns of $H$")
    }

    fn paths(&self) -> Scene {
        let widths = self.wolf.trellis.nodes.iter().map(Vec::len);
        Scene::new("The codewords as paths")
            .pane(self.diagram((0, 0), (0, 0), Vec::new(), 0))
            .extra(self.checks(0))
            .fact(Name::of("states").fact(Value::list(widths)).note("at each time"))
            .fact(METRIC.pair(0, 0).fact(self.cost(0.0)).note("nothing is paid yet"))
            .why(
                "A state is the syndrome of the symbols so far. A 0 keeps the state, and any other symbol adds that \
                 multiple of its column of $H$. The paths from state 0 back to state 0 are the codewords.",
            )
    }

    fn selection(&self, best: Survivor) -> Scene {
        let Survivor { time, state, .. } = best;
        let rivals = self.wolf.rivals(time, state).collect_vec();
        let total = |way: &Survivor| {
            let price = self.cost(self.wolf.price(time - 1, way.symbol));
            self.leaf(time - 1, way.from) + price.called(math!("cost({})", self.symbol(way.symbol)))
        };
        let strand = |way: &Survivor| {
            let tone = if way.symbol == best.symbol { Tone::Good } else { Tone::Bad };
            (
                time - 1,
                Edge {
                    from: way.from,
                    to: state,
                    tone,
                    label: self.symbol(way.symbol).to_string(),
                    is_dashed: !way.symbol.is_zero(),
                },
            )
        };
        let (symbol, from) = (self.symbol(best.symbol), self.state(best.from));
        let choice = match rivals.len() {
            1 => text!("Only the symbol {symbol} leads here, from state {from}."),
            _ if self.wolf.is_tied(&best) => {
                text!("The best paths into this node tie. We keep the one from state {from}, with the symbol {symbol}.")
            }
            count => {
                text!(
                    "Of the {count} paths into this node, the one from state {from} with the symbol {symbol} has the \
                    lowest cost, so it survives."
                )
            }
        };
        let rule = match self.this.received.get(self.this.block.place(time - 1)) {
            None if self.this.received.width() < 2 => "This position is erased, so every symbol costs 0.",
            _ if self.this.received.ratios().is_some() => {
                "A bit that disagrees with the sign of the LLR $L$ costs the \
                magnitude of $L$."
            }
            _ => "A symbol costs 1 if it is not the one received.",
        };
        Scene::new(text!("Time {time}, state {}", self.state(state)))
            .pane(self.diagram((time, state), (time, state), rivals.iter().map(strand).collect(), 0))
            .extra(self.checks(time - 1))
            .fact(
                METRIC.pair(time, state as usize).fact(self.cost(best.metric)).by(Op::Min.of(rivals.iter().map(total))),
            )
            .why(text!("{choice} {}", Text::from(rule)))
            .line(1)
    }

    /// The last of these links has just been followed.
    fn back(&self, links: &[Survivor]) -> Scene {
        let (n, link) = (self.this.block.code.n(), links[links.len() - 1]);
        let position = link.time - 1 + self.this.block.layout.base;
        let start = if links.len() == 1 { "A codeword's syndrome is 0, so the path ends in state 0. " } else { "" };
        let symbol = self.symbol(link.symbol);
        Scene::new(text!("Position {position}"))
            .pane(self.diagram((link.time, link.state), (n, 0), self.route(links), links.len()))
            .extra(self.checks(link.time - 1))
            .fact(SYMBOL.at(position).fact(symbol.clone()).from([METRIC.pair(link.time, link.state as usize)]))
            .why(text!(
                "{start}The survivor at this node came from state {}, along the branch with the symbol {symbol}.",
                self.state(link.from)
            ))
            .line(2)
    }
}

fn why_paths(start: &WolfDecoding) -> Argument {
    let (this, plain, n) = (&start.this, start.this.block.plain(), start.this.block.code.n());
    let word = this.block.layout.arrange(&this.block.code.encode(&vec![Element::ONE; this.block.code.k()]));
    let terms = |steps: usize| Op::Sum.of((0..steps).map(|step| Expr::from(plain.of(word[step])) * start.column(step)));
    let half = n.div_ceil(2);
    Argument::new("Why the paths are the codewords")
        .about(start.checks(half - 1))
        .line(
            text!("The state after {} is the syndrome of those symbols alone", counted(half, "symbol")),
            terms(half).evaluate().map(|state| comes_to(terms(half), state).captioned("state")),
            text!(
                "$H$ times a word is the sum of the columns of $H$, each times its symbol. We can add these terms one \
                 at a time. Here the word is {}.",
                plain.of_word(&word[..]).text(8)
            ),
        )
        .line(
            "The last state is the whole syndrome, which is 0 for a codeword",
            [comes_to(terms(n), start.state(0)).captioned("state")],
            "Only codewords have the syndrome 0. So the nodes from which state 0 cannot be reached are left out.",
        )
        .line(
            "So a few states are enough to represent all the codewords",
            [comes_to(
                Expr::from(plain.field.size() as usize).pow((n - this.block.code.k()) as i64),
                start.wolf.trellis.states,
            )
            .captioned("states, at most")],
            "Each time step has at most one state for each syndrome, however many codewords there are.",
        )
}

fn why_survivors(start: &WolfDecoding) -> Argument {
    let end = WolfDecoding { wolf: crate::engine::finished(start.wolf.clone()), ..start.clone() };
    let n = end.this.block.code.n();
    let path = end.wolf.path_to(n, 0).collect_vec();
    let prices = path.iter().rev().map(|link| Expr::from(end.cost(end.wolf.price(link.time - 1, link.symbol))));
    Argument::new("Why one survivor at each node is enough")
        .about(end.diagram((n, 0), (n, 0), end.route(&path), n))
        .line(
            "A path's cost is the sum of its branches' costs",
            [equal(end.leaf(n, 0), Op::Sum.of(prices))],
            "The channel affects each symbol independently of the others.",
        )
        .line(
            "Two paths into the same node have the same possible continuations",
            [],
            "The rest of the word must cancel the syndrome so far, and the state is that syndrome.",
        )
        .line(
            "So the path with the higher cost cannot begin the best codeword",
            [],
            "Any continuation of that path also fits the path with the lower cost, and gives a lower total there.",
        )
}
