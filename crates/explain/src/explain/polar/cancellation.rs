//! Successive cancellation, one junction of the butterfly at a time.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{BIT_RATIO, DECISION, SUM, bit, combined, encoded_again, headings, inputs, reasons, tidied, widest};
use crate::codes::Polar;
use crate::codes::polar::{butterfly_stage, inputs_of};
use crate::engine::polar::NodeSchedule;
use crate::engine::{ButterflyNode, Decode, PolarRule, SuccessiveCancellation, finished};
use crate::explain::block::{Attempt, DecoderScript, Decoding, Found, RATIO};
use crate::scene::diagrams::{BeliefMap, BeliefRow, Butterfly, Joint};
use crate::scene::{Cell, Expr, Fact, Index, Method, Name, Op, Pane, Quantity, Scene, Tone, Value};
use crate::text::Text;
use crate::timeline::{Moment, Narration, Recorder, Stage};

/// A ratio inside the butterfly, by its level and its row.
const INNER: Name = Name::of("v");

static METHOD: Method = Method {
    name: "Successive cancellation",
    lines: &[
        "upper row of a pair: this bit is the sum of two bits, so use the check rule",
        "lower row: cancel the upper bit, and add the two LLRs",
        "at the left, decide the bit by the sign of its LLR, unless it is frozen",
        "encode the decisions again",
    ],
    invariant: "Each bit is decided from the whole received word and the earlier decisions. A decision is never \
                changed later.",
};

/// One decode, with every value on the way.
pub struct Run {
    pub decoding: Arc<Decoding>,
    pub code: Polar,
    pub rule: PolarRule,
    pub done: SuccessiveCancellation,
    /// The rows of the map of beliefs, from the channel to the decisions, once they are asked for.
    beliefs: OnceLock<Vec<BeliefRow>>,
}

pub fn script(code: &Polar, rule: PolarRule) -> DecoderScript {
    let code = code.clone();
    DecoderScript::new(move |out, this| tell(out, this, &code, rule))
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: &Polar, rule: PolarRule) -> Attempt {
    let done = finished(SuccessiveCancellation::new(code, &this.received, rule)?);
    let run = Arc::new(Run {
        decoding: this.clone(),
        code: code.clone(),
        rule,
        done: done.clone(),
        beliefs: OnceLock::new(),
    });
    let (order, base) = (run.clone(), this.block.layout.base);
    let narration = Narration::with_context(Stage::Cancel, &run, |run, now: Moment<NodeSchedule>| run.scene(*now.step))
        .grouped(|_, at: &ButterflyNode| at.first_bit())
        .event("bit", move |at: &ButterflyNode, wanted| {
            at.level == 0 && wanted.is_none_or(|wanted| wanted == at.row + base)
        })
        .ordered(move |_, at, key, index| Some(order.junction_of(key, index)?.turn() <= at.turn()));
    out.method(&METHOD)
        .reason(Stage::Cancel, &run, reasons::cancellation)
        .narrate(NodeSchedule::of(code), narration.without_history())?;
    out.answer(Quantity::BitLlrs, Value::list(done.ratios()[0].iter().copied().map(tidied)));
    let correction = done.finish()?;
    let sources = || code.information().iter().map(|i| DECISION.at(i + base)).collect();
    out.keep_picture(|| {
        let last = ButterflyNode { level: 0, row: code.n() - 1 };
        run.belief_map(last).unwrap_or_else(|| run.butterfly(last, false))
    });
    let picture = out.picture();
    out.show(Stage::Codeword, || {
        encoded_again(this, &correction, run.done.bits(), sources()).illustrated(picture).line(3)
    })?;
    let doubt = match code.information().iter().find(|&&i| run.ratio(0, i) == 0.0) {
        Some(tied) => Some(text!("It is a tie: the LLR of $û[{}]$ is 0, so this codeword is a guess.", tied + base)),
        None => this.sent.is_none().then(|| {
            text!(
                "Each bit was decided once, without using the frozen bits that come after it. List decoding may find \
                   a more likely codeword."
            )
        }),
    };
    Ok(Found { doubt, ..correction.into() })
}

impl Run {
    fn position(&self, row: usize) -> usize {
        row + self.decoding.block.layout.base
    }

    pub fn ratio(&self, level: usize, row: usize) -> f64 {
        tidied(self.done.ratios()[level][row])
    }

    fn name(&self, level: usize, row: usize) -> Name {
        match level {
            0 => BIT_RATIO.at(self.position(row)),
            _ if level == self.code.levels() => RATIO.at(self.decoding.block.position(row)),
            _ => INNER.pair(level, self.position(row)),
        }
    }

    pub fn leaf(&self, level: usize, row: usize) -> Expr {
        self.name(level, row).is(self.ratio(level, row))
    }

    /// The junction at whose step a name is made.
    fn junction_of(&self, key: &str, index: Index) -> Option<ButterflyNode> {
        let (level, position) = match (key, index) {
            ("Lu" | "u", Index::At(position)) => (0, position),
            ("v" | "s", Index::Pair(level @ 1.., position)) if level < self.code.levels() => (level, position),
            _ => return None,
        };
        let row = position.checked_sub(self.decoding.block.layout.base).filter(|&row| row < self.code.n())?;
        Some(ButterflyNode { level, row: if key == "s" { row | 1 << level } else { row } })
    }

    fn decision(&self, row: usize) -> Fact {
        DECISION.at(self.position(row)).fact(bit(self.done.bits()[row]))
    }

    /// The upper bit of a pair, which is a sum of decisions, and whether it is 1.
    pub fn upper_bit(&self, at: ButterflyNode) -> (Fact, bool) {
        let upper = at.pair()[0];
        let rows = (upper..=upper | (at.span() - 1)).filter(|row| upper & !row == 0).collect_vec();
        let is_one = rows.iter().fold(false, |sum, &row| sum ^ self.done.bits()[row]);
        let sum = Op::Sum.of(rows.iter().map(|&row| self.decision(row).known()));
        let fact = SUM.pair(at.level, self.position(upper)).fact(bit(is_one)).by(sum);
        (if at.level == 0 { self.decision(upper) } else { fact }, is_one)
    }

    /// How many bits are decided once a junction has its ratio.
    fn decided(at: ButterflyNode) -> usize {
        at.first_bit() + usize::from(at.level == 0)
    }

    fn strip(self: &Arc<Self>, at: ButterflyNode) -> Pane {
        let this = self.clone();
        let cell = move |row: usize| match row < Run::decided(at) {
            true => this.decision(row).cell().tone_if(this.code.is_frozen(row), Tone::Faint),
            false => Cell::pending(),
        };
        inputs(&self.decoding.block, &self.code).row("$û$", "0", cell).focused(at.first_bit()).titled("Decisions")
    }

    /// The butterfly as far as one junction.
    pub fn butterfly(self: &Arc<Self>, at: ButterflyNode, is_in_hand: bool) -> Pane {
        let (n, levels, [values, notes]) = (self.code.n(), self.code.levels(), [self.clone(), self.clone()]);
        let sampled = self.done.ratios().iter().flat_map(|level| level.iter().rev().step_by((n / 32) | 1).copied());
        let is_known =
            move |level: usize, row: usize| level == levels || (ButterflyNode { level, row }).turn() <= at.turn();
        let value = move |(level, row): (usize, usize)| match is_known(level, row) {
            true => values.name(level, row).cell(values.ratio(level, row)),
            false => Cell::pending(),
        };
        let tone = move |(level, row): (usize, usize)| match is_known(level, row) {
            _ if is_in_hand && (level, row) == (at.level, at.pair()[0]) => Tone::Active,
            true => Tone::Plain,
            false => Tone::Faint,
        };
        let note = move |row: usize| match (notes.code.is_frozen(row), row < Run::decided(at)) {
            (true, _) => Cell::text("F").tone(Tone::Faint),
            (false, true) => notes.decision(row).cell().tone(Tone::Good),
            (false, false) => Cell::pending(),
        };
        let butterfly = Butterfly {
            headings: headings(&self.code, [BIT_RATIO, RATIO], INNER),
            joint: Joint::Xor,
            focus: (at.level, at.row),
            runs_leftwards: true,
            widest: widest(sampled).chars().count().max(3),
            first: self.decoding.block.layout.base,
            value: Arc::new(value),
            tone: Arc::new(tone),
            notes: Some(("$û$", Arc::new(note))),
        };
        butterfly.pane().detailed("F is frozen to 0")
    }

    /// An LLR is wrong if its sign disagrees with the bit that was sent there, or else with the bit that was decided.
    fn belief_rows(&self) -> Vec<BeliefRow> {
        let mut bits = self.decoding.sent.as_deref().map_or_else(|| self.done.bits().to_vec(), inputs_of);
        let mut rows = Vec::new();
        for level in 0..=self.code.levels() {
            let ratios = &self.done.ratios()[level];
            rows.push(BeliefRow::new(bits.len(), |row| {
                // A frozen input is known to be 0, whatever its LLR says.
                let ratio = if level == 0 && self.code.is_frozen(row) { f64::INFINITY } else { ratios[row] };
                (ratio, ratio != 0.0 && (ratio < 0.0) != bits[row])
            }));
            if level < self.code.levels() {
                butterfly_stage(&mut bits, 1 << level);
            }
        }
        rows.reverse();
        rows
    }

    /// Every ratio as far as one junction, for a code whose whole butterfly does not fit on a screen.
    fn belief_map(self: &Arc<Self>, at: ButterflyNode) -> Option<Pane> {
        let (this, n, levels) = (self.clone(), self.code.n(), Some(self.code.levels()).filter(|&levels| levels > 4)?);
        let row = move |line: usize| {
            let level = levels - line;
            let known = if line == 0 {
                n
            } else {
                (0..n).take_while(|&row| (ButterflyNode { level, row }).turn() <= at.turn()).count()
            };
            Some((this.beliefs.get_or_init(|| this.belief_rows())[line].clone(), known))
        };
        let label = move |line: usize| match levels - line {
            0 => "inputs $u$".into(),
            _ if line == 0 => "channel".into(),
            level => text!("level {level}"),
        };
        let (first, current) = (self.decoding.block.layout.base, levels - at.level);
        let map = BeliefMap { bits: n, first, rows: levels + 1, current, label: Arc::new(label), row: Arc::new(row) };
        Some(map.pane("Every LLR"))
    }

    fn scene(self: &Arc<Self>, at: ButterflyNode) -> Scene {
        let upper = at.is_lower().then(|| self.upper_bit(at));
        let operands = at.pair().map(|row| self.leaf(at.level + 1, row));
        let working = combined(self.rule, operands, upper.as_ref().map(|upper| upper.1));
        let ratio = self.name(at.level, at.row).fact(self.ratio(at.level, at.row)).by(working);
        let ratio = ratio.from(upper.iter().map(|upper| upper.0.name));
        let why = Text::from(match (&upper, self.rule) {
            (None, PolarRule::MinSum) => {
                "This bit is the sum of two bits, so it is about as reliable as the less \
                                          reliable of the two."
            }
            (None, PolarRule::Exact) => "This bit is the sum of two bits, so it is less reliable than either of them.",
            (Some((_, false)), _) => "The upper bit is 0, so both LLRs describe this bit, and we add them.",
            (Some((_, true)), _) => {
                "The upper bit is 1, so the upper LLR describes the opposite of this bit, and we \
                                     subtract it."
            }
        });
        let (this, position) = (self.clone(), self.position(at.row));
        let title = match (at.level, at.is_lower()) {
            (0, _) => text!("Decide bit {position}"),
            (level, false) => text!("Level {level}, row {position}: the check rule, $f$"),
            (level, true) => text!("Level {level}, row {position}: cancel and add, $g$"),
        };
        let scene = Scene::new(title)
            .pane(self.butterfly(at, true))
            .extra(self.belief_map(at).unwrap_or_else(|| self.strip(at)))
            .facts(if at.level > 0 { upper.map(|upper| upper.0) } else { None })
            .fact(ratio)
            .truth(self.decoding.sent.is_some(), move || this.truth(at));
        if at.level > 0 {
            return scene.why(why).line(at.is_lower().into());
        }
        let (decision, verdict) = (self.decision(at.row), self.verdict(at.row));
        let decision =
            if self.code.is_frozen(at.row) { decision.note("frozen") } else { decision.from([self.name(0, at.row)]) };
        scene.fact(decision).why(why + verdict).line(2)
    }

    fn verdict(&self, row: usize) -> &'static str {
        match (self.code.is_frozen(row), self.ratio(0, row)) {
            (true, ..0.0) => {
                " The result favours 1, but this bit is frozen, so the decoder sets it to 0 and avoids an \
                              error."
            }
            (true, _) => " This bit is frozen, so it is 0 whatever its LLR is.",
            (false, 0.0) => " The resulting LLR is 0, so the decoder guesses that the bit is 0.",
            (false, ..0.0) => " The resulting LLR is negative, so the decision is 1.",
            (false, _) => " The resulting LLR is positive, so the decision is 0.",
        }
    }

    fn truth(self: &Arc<Self>, at: ButterflyNode) -> Pane {
        let (this, sent) = (self.clone(), inputs_of(self.decoding.sent.as_deref().unwrap_or_default()));
        let really = sent.clone();
        let decided = move |row: usize| match row < Run::decided(at) {
            true => this.decision(row).cell().tone_if(this.done.bits()[row] != sent[row], Tone::Bad),
            false => Cell::pending(),
        };
        let strip =
            inputs(&self.decoding.block, &self.code).row("really sent", "0", move |row| bit(really[row]).into());
        strip.row("$û$", "0", decided).focused(at.first_bit()).titled("The truth")
    }
}
