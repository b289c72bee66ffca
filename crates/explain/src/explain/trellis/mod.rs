//! Convolutional codes: encoding, and the Viterbi algorithm.

pub mod encode;
mod filtering;
mod forward;

mod outcome;
mod reasons;
mod route;
mod starts;
mod traceback;

use crate::scene::diagrams::{Edge, TrellisDiagram};
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use self::route::EncoderPath;
use crate::algebra::modulus::gcd;
use crate::algebra::{Element, Field, Poly};
use crate::codes::{Branch, Convolutional, Framing, Termination};
use crate::engine::Trellis;
use crate::explain::inspect::state_diagram;
use crate::model::Frame;
use crate::notation::Alphabet;
use crate::scene::{Cell, Lookup, Name, PaneId, Scene, Strip, Table, Tone, Value};
use crate::text::{Math, Text, counted};
use crate::timeline::{Cancellable, Recorder, Stage};

const RECEIVED: Name = Name::of("r");
const METRIC: Name = Name::of("M");
const INPUT: Name = Name::of("u");
const DASHES: &str = "solid for input 0, dashed for 1";

/// A frame with its trellis.
struct Context {
    frame: Frame,
    trellis: Trellis,
    /// The path of the message that was sent, once it is asked for.
    route: OnceLock<EncoderPath>,
}

/// The low bits of a number, the lowest first.
pub fn bits(number: u32, count: usize) -> Vec<Element> {
    (0..count).map(|bit| Element(number >> bit & 1)).collect()
}

pub fn bit_string(number: u32, count: usize) -> String {
    Alphabet::bits().digit_string(&bits(number, count))
}

/// Each register's bits, newest first.
pub fn state_name(code: &Convolutional, state: u32) -> String {
    if code.cells() == 0 { "-".into() } else { bit_string(state, code.cells()) }
}

pub fn in_delays() -> Alphabet {
    Alphabet::bits().in_variable('D')
}

pub fn generator_value(generator: &[Vec<Poly>]) -> Value {
    generator.iter().map(|row| in_delays().of_polys(row)).collect()
}

/// An entry of the generator, as a numerator and, unless it cancels, a denominator.
fn entry(code: &Convolutional, row: usize, output: usize) -> (Poly, Option<&Poly>) {
    let (above, below) = (&code.generator()[row][output], &code.feedback()[row]);
    match above.div_rem(below, &Field::binary()) {
        (whole, rest) if rest.is_zero() => (whole, None),
        _ => (above.clone(), Some(below)),
    }
}

/// The generators spelled out in D: "(1 + D, 1 + D²)".
pub fn generator_text(code: &Convolutional) -> Math {
    let poly = |g: &Poly| in_delays().poly(g).tight();
    let side = |g: &Poly| if g.terms().count() > 1 { poly(g).bracketed() } else { poly(g) };
    let entry = |row: usize, output: usize| match entry(code, row, output) {
        (above, Some(below)) => math!("{}/{}", side(&above), side(below)),
        (whole, None) => poly(&whole),
    };
    let row = |row: usize| Math::joined((0..code.n()).map(|output| entry(row, output)), ", ");
    Math::joined((0..code.k()).map(row), "; ").bracketed()
}

/// Some outputs of one row of the generator, as they could be typed.
pub fn typed_row(code: &Convolutional, row: usize, outputs: impl Iterator<Item = usize>) -> String {
    let typed = |g: &Poly| in_delays().typed_poly(g);
    let entry = |output: usize| match entry(code, row, output) {
        (above, Some(below)) => format!("({})/({})", typed(&above), typed(below)),
        (whole, None) => typed(&whole),
    };
    outputs.map(entry).join(", ")
}

pub fn strand(branch: Branch, tone: Tone, label: String) -> Edge {
    Edge { from: branch.from, to: branch.to, tone, label, is_dashed: branch.input != 0 }
}

/// For each step of a frame, the branches that some path can take there.
pub fn skeleton(framing: &Framing, steps: usize) -> Lookup<usize, Vec<Edge>> {
    let (code, tail) = (framing.code().clone(), framing.tail());
    let starts_at_zero = framing.termination() != Termination::TailBiting;
    Arc::new(move |step| {
        let branches = |step: usize, states: Vec<u32>| {
            let is_allowed = |branch: &&Branch| step + tail < steps || branch.input == code.tail_input(branch.from);
            states.into_iter().flat_map(|state| code.leaving(state)).filter(is_allowed).copied().collect_vec()
        };
        // Which states can be reached depends only on the last few steps.
        let first = step.saturating_sub(code.cells() + tail);
        let states = (0..if first == 0 && starts_at_zero { 1 } else { code.states() as u32 }).collect();
        let reached = (first..step)
            .fold(states, |states, step| branches(step, states).iter().map(|branch| branch.to).unique().collect());
        branches(step, reached).into_iter().map(|branch| strand(branch, Tone::Faint, String::new())).collect()
    })
}

/// A trellis with its skeleton, and nothing else in it yet.
pub fn empty_diagram(framing: &Framing, steps: usize, focus: (usize, u32)) -> TrellisDiagram {
    let (code, states) = (framing.code().clone(), framing.code().states());
    TrellisDiagram {
        states,
        steps,
        sample: "0".repeat(code.n()),
        state_name: Arc::new(move |state| state_name(&code, state)),
        focus,
        columns: Arc::new(move |times| times.map(|_| vec![None; states]).collect()),
        skeleton: skeleton(framing, steps),
        strands: Arc::new(|_| Vec::new()),
        rows: Vec::new(),
        merge: None,
        runs_backwards: false,
    }
}

/// The rate on the channel, if puncturing raises it.
pub fn punctured_rate(framing: &Framing) -> Option<String> {
    let (message, sent) = framing.rate();
    let common = gcd(message, sent);
    (sent < message / framing.code().k() * framing.code().n())
        .then(|| format!("{}/{}", message / common, sent / common))
}

pub fn summary(framing: &Framing) -> Vec<(Text, Cell)> {
    let code = framing.code();
    let punctured = punctured_rate(framing).map_or_else(String::new, |rate| format!(", punctured to rate {rate}"));
    let inverted =
        (0..code.n()).filter(|j| framing.inverted() >> j & 1 == 1).map(|j| format!(", output {j} inverted")).join("");
    let ends = match framing.termination() {
        Termination::Zero => text!("from state 0, and back to it by a tail of {}", counted(framing.tail(), "step")),
        Termination::Truncated => "from state 0, ending in any state".into(),
        _ => "tail-biting: it ends in the state where it starts".into(),
    };
    let step = text!("{} in, {} out{punctured}{inverted}", counted(code.k(), "bit"), code.n());
    let (bits, states) = (counted(code.cells(), "bit"), counted(code.states(), "state"));
    let fed = if code.is_recursive() { " with feedback" } else { "" };
    vec![
        Cell::text(generator_text(code)).named(Name::of("G")).labelled("generator"),
        Cell::text(step).labelled("each step"),
        Cell::text(text!("{bits}{fed}, so {states}, written newest bit first")).labelled("memory"),
        Cell::text(ends).labelled("frame"),
    ]
}

impl Context {
    fn code(&self) -> &Convolutional {
        self.trellis.code()
    }

    fn state(&self, state: u32) -> String {
        state_name(self.code(), state)
    }

    fn cost(&self, cost: u64) -> Value {
        self.frame
            .decimals
            .map_or(Value::Count(cost as i64), |decimals| (cost as f64 / 10f64.powi(decimals as i32)).into())
    }

    /// The branch that the encoder really took, if the message is known.
    fn sent_branch(&self, step: usize) -> Option<Branch> {
        let message = self.frame.sent.as_ref()?;
        Some(self.route.get_or_init(|| EncoderPath::new(&self.frame.framing, message)).branch(step))
    }

    /// The outputs of a branch as they would be sent.
    fn sent(&self, output: u32) -> u32 {
        output ^ self.frame.framing.inverted()
    }

    fn output(&self, branch: Branch) -> String {
        bit_string(self.sent(branch.output), self.code().n())
    }

    /// What arrived for each output of a step, as it arrived; nothing for a punctured bit.
    fn arrivals(&self, step: usize) -> impl Iterator<Item = Option<i32>> {
        let framing = &self.frame.framing;
        let arrived = move |(j, &value): (usize, &i32)| {
            framing.sends(step, j).then_some(if framing.inverted() >> j & 1 == 1 { -value } else { value })
        };
        self.trellis.evidence(step).iter().enumerate().map(arrived)
    }

    fn received_text(&self, step: usize) -> String {
        let text = |arrived: Option<i32>| match (arrived, self.frame.decimals) {
            (None, _) => "·".into(),
            (Some(value), Some(decimals)) => {
                let value = f64::from(if self.frame.flipped { -value } else { value });
                format!("{:.*}", decimals.min(2) as usize, value / 10f64.powi(decimals as i32))
            }
            (Some(0), None) => "*".into(),
            (Some(value), None) => u8::from(value < 0).to_string(),
        };
        self.arrivals(step).map(text).join(if self.frame.decimals.is_some() { " " } else { "" })
    }

    fn received_cell(&self, step: usize) -> Cell {
        Cell::text(self.received_text(step)).named(RECEIVED.at(step))
    }

    /// The row above the trellis, and for soft values a row below with each one's likelier bit and a bar for its size.
    fn rows(self: &Arc<Self>) -> Vec<(&'static str, Lookup<usize, Cell>)> {
        const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
        let this = self.clone();
        let received: Lookup<usize, Cell> = Arc::new(move |step| this.received_cell(step));
        let size = |value: i32| value.unsigned_abs() as usize;
        let largest = self.frame.arrived.iter().copied().take(1 << 12).map(size).fold(1, usize::max);
        let bar = move |arrived: Option<i32>| match arrived {
            None | Some(0) => " ·".into(),
            Some(value) => format!("{}{}", u8::from(value < 0), BARS[(size(value) * 7 / largest).min(7)]),
        };
        let this = self.clone();
        let bars: Lookup<usize, Cell> =
            Arc::new(move |step| Cell::text(this.arrivals(step).map(bar).join(" ")).named(RECEIVED.at(step)));
        [("received", received)].into_iter().chain(self.frame.decimals.map(|_| ("leans to", bars))).collect()
    }

    fn sample(&self) -> String {
        let widest = (0..self.trellis.steps().min(64))
            .map(|step| self.received_text(step))
            .max_by_key(|text| text.chars().count());
        widest.unwrap_or_default()
    }

    /// The trellis under the received bits, before any metric is known.
    fn blank_diagram(self: &Arc<Self>, focus: (usize, u32)) -> TrellisDiagram {
        TrellisDiagram {
            rows: self.rows(),
            sample: self.sample(),
            ..empty_diagram(&self.frame.framing, self.trellis.steps(), focus)
        }
    }

    fn strip(self: &Arc<Self>) -> Strip {
        Strip::new("step", 1, self.trellis.steps())
            .row_with("received", self.sample(), self, |this, step| this.received_cell(step))
    }
}

pub fn decode(out: &mut Recorder, frame: &Frame) -> Cancellable<()> {
    let context = |trellis: Trellis| Arc::new(Context { frame: frame.clone(), trellis, route: OnceLock::new() });
    let mut cx = context(Trellis::from_integers(&frame.framing, frame.arrived.clone()));
    for stage in [Stage::Start, Stage::Starts, Stage::Trellis, Stage::Traceback, Stage::Decisions, Stage::Message] {
        out.reason(stage, &cx, reasons::first_contest);
    }
    out.method(&forward::METHOD).show(Stage::Start, || {
        let measure = match frame.decimals {
            None => "differs from the received bits in the fewest places",
            Some(_) => "best matches the received values",
        };
        let signs = frame.decimals.map(|_| {
            text!(" A negative value favours the bit {}, and a larger size is more reliable.", u8::from(!frame.flipped))
        });
        let why = text!(
            "Each message is a path through the encoder's states. Without trying every path, the Viterbi algorithm \
             finds the one whose output {measure}.{}",
            signs.unwrap_or_default()
        );
        Scene::new("The problem")
            .pane(cx.strip().titled(PaneId::Received.with_title("Received")))
            .illustrated(cx.blank_diagram((0, 0)).titled("Trellis").detailed(DASHES))
            .pane(Table::list(summary(&frame.framing)).titled("The code"))
            .why(why)
    })?;
    if let Some(diagram) = state_diagram::diagram(cx.code(), &[]) {
        out.show(Stage::Start, || {
            let why = "A state is what the encoder's register holds. Each arrow is one step, labelled with the bit that \
                       goes in and the bits that come out. A trellis is this diagram, drawn again for each time.";
            Scene::new("The encoder's states").pane(diagram).beside(encode::circuit(cx.code(), None).optional()).extra(cx.blank_diagram((0, 0)).titled("Trellis").detailed(DASHES)).why(why)
        })?;
    }
    if frame.framing.termination() == Termination::TailBiting {
        let start = starts::best_start(out, &cx)?;
        cx = context(cx.trellis.looping_at(start));
    }
    let viterbi = forward::tell(out, &cx)?;
    traceback::tell(out, &cx, viterbi)
}
