//! Turbo decoding, one decoder's turn at a step. Inside each is its BCJR.

use crate::scene::diagrams::BeliefRow;
use std::sync::{Arc, Mutex, OnceLock};

use itertools::Itertools;

use super::pictures::{self, MOST_WIRED};
use super::{convergence, reasons, tables};
use crate::codes::Turbo;
use crate::engine::{Belief, HalfIteration, TurboDecoder};
use crate::explain::bcjr;
use crate::explain::bcjr::beliefs::{CHANNEL, EXTRINSIC, FinalBeliefs, POSTERIOR, PRIOR, leaning, short};
use crate::model::TurboFrame;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, PaneId, Scene, Strip, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Child, Moment, Narration, Recorder, Stage, Step};

/// In a longer frame only one bit's working is kept for each turn. The others are inside it.
const MOST_WORKED: usize = 256;

static METHOD: Method = Method {
    name: "Turbo decoding",
    lines: &[
        "decoder 1 runs BCJR on parity 1, with decoder 2's extrinsic values as its priors",
        "decoder 2 runs BCJR on parity 2, with decoder 1's extrinsic values as its priors",
        "after the last iteration, decide each bit by the sign of its posterior",
    ],
    invariant: "Each decoder passes on only its extrinsic values. It leaves out the channel LLR and the prior, because \
                the other decoder already has that evidence and would count it twice.",
};

/// One decoder's turn, and what it changed.
pub struct Turn {
    pub half: HalfIteration,
    /// The bits whose sign changed.
    pub turned: usize,
    /// The mean size of a posterior.
    pub mean: f64,
    /// The bits that are wrong, if the message is known.
    pub wrong: Option<usize>,
    /// The bit that best illustrates this turn.
    pub watched: usize,
    pub belief_row: BeliefRow,
}

impl Turn {
    pub fn posterior(&self, bit: usize) -> f64 {
        self.half.belief(bit).posterior()
    }
}

/// A turn of a long frame takes a while, so each is kept once it is made, and no step has to repeat it.
pub struct Run {
    frame: Arc<TurboFrame>,
    decoder: Mutex<TurboDecoder>,
    turns: Box<[OnceLock<Turn>]>,
}

impl Run {
    pub fn code(&self) -> &Turbo {
        &self.frame.named.code
    }

    pub fn turns(&self) -> usize {
        self.turns.len()
    }

    pub fn channel(&self, bit: usize) -> f64 {
        self.frame.decoder.frames()[0][2 * bit]
    }

    pub fn is_wrong(&self, bit: usize, ratio: f64) -> bool {
        self.frame.sent.as_ref().is_some_and(|sent| sent[bit].is_zero() == (ratio < 0.0))
    }

    /// One row of the map of beliefs, from each message bit's ratio.
    pub fn belief_row(&self, ratio: impl Fn(usize) -> f64) -> BeliefRow {
        BeliefRow::new(self.code().k(), |bit| (ratio(bit), self.is_wrong(bit, ratio(bit))))
    }

    pub fn turn(&self, number: usize) -> &Turn {
        self.turns[number].get_or_init(|| {
            let earlier = number.checked_sub(1).map(|earlier| self.turn(earlier));
            let half = self.decoder.lock().ok().and_then(|mut decoder| decoder.next()).expect("a turn for each place");
            let before = |bit: usize| earlier.map_or(self.channel(bit), |turn| turn.posterior(bit));
            let after = (0..self.code().k()).map(|bit| half.belief(bit).posterior()).collect_vec();
            let turned = (0..after.len()).filter(|&bit| (before(bit) < 0.0) != (after[bit] < 0.0)).collect_vec();
            let surest = turned.iter().copied().max_by(|&a, &b| after[a].abs().total_cmp(&after[b].abs()));
            let weakest = after.iter().position_min_by(|a, b| a.abs().total_cmp(&b.abs()));
            let wrong = (0..after.len()).filter(|&bit| self.is_wrong(bit, after[bit]));
            Turn {
                turned: turned.len(),
                mean: after.iter().map(|ratio| ratio.abs()).sum::<f64>() / after.len() as f64,
                wrong: self.frame.sent.as_ref().map(|_| wrong.count()),
                watched: surest.or(weakest).unwrap_or(0),
                belief_row: self.belief_row(|bit| after[bit]),
                half,
            }
        })
    }
}

pub fn tell(out: &mut Recorder, frame: &Arc<TurboFrame>) -> Cancellable<()> {
    let turns = (0..frame.decoder.len()).map(|_| OnceLock::new()).collect();
    let run = Arc::new(Run { frame: frame.clone(), decoder: Mutex::new(frame.decoder.clone()), turns });
    for stage in [Stage::Start, Stage::Iterations, Stage::Message] {
        out.reason(stage, &run, reasons::exchange);
    }
    out.method(&METHOD).show(Stage::Start, || start(frame, &run))?;
    let (this, judged) = (run.clone(), run.clone());
    let narration = Narration::with_context(Stage::Iterations, &run, |run, now: Moment<_>| step(run, now.index))
        .grouped(|_, turn| turn / 2)
        .event("iteration", |turn, iteration| iteration.is_none_or(|iteration| turn / 2 + 1 >= iteration))
        .event("agreement", move |&turn, _| turn > 0 && judged.turn(turn).turned == 0);
    out.run((0..run.turns()).inspect(move |&turn| _ = this.turn(turn)), narration).map(drop)?;
    let last = run.turn(run.turns() - 1);
    out.keep_picture(|| convergence::belief_map(&run, run.turns()));
    let (verdict, doubt) = match last.turned {
        0 => (text!("The two decoders agree on every bit. The posteriors come from decoder 2's last run."), None),
        turned => {
            let disagreement = text!("the two decoders still disagree on {}", counted(turned, "bit"));
            (text!("The decisions come from decoder 2, although {disagreement}."), Some(disagreement))
        }
    };
    let beliefs = (0..run.code().k()).map(|bit| last.half.belief(bit)).collect();
    let (ratios, sent, turn) = (&frame.ratios, frame.sent.as_deref(), Some(run.turns()));
    FinalBeliefs { beliefs, ratios, sent, is_systematic: true, verdict, doubt, line: 2, turn }.conclude(
        out,
        &|message| run.code().encode(message),
        &|noise| frame.decoder.restarted(noise).message(),
    )
}

fn start(frame: &Arc<TurboFrame>, run: &Arc<Run>) -> Scene {
    let code = &frame.named.code;
    let row = |strip: Strip, label: &'static str, encoder: usize, output: usize| {
        let k = code.k();
        strip.row_with(label, "-0.00", frame, move |frame, step| {
            let cell = Cell::text(short(frame.decoder.frames()[encoder][2 * step + output]));
            if (encoder, output) == (0, 0) && step < k { cell.named(CHANNEL.at(step)) } else { cell }
        })
    };
    let strip = row(row(row(Strip::new("bit", 0, code.k()), "message", 0, 0), "parity 1", 0, 1), "parity 2", 1, 1);
    let why = "The whole code is too large for one trellis, but each encoder has a small trellis. So two decoders take \
               turns and share their results. The values are log-likelihood ratios (LLRs): a positive one favours 0.";
    Scene::new("The problem")
        .pane(strip.titled(PaneId::Received.with_title("Received")).detailed(if code.steps() > code.k() {
            "without the tails"
        } else {
            ""
        }))
        .pane(pictures::decoder(None))
        .extra(convergence::belief_map(run, 0))
        .extra(frame.named.pane())
        .why(why)
}

/// One bit's prior, extrinsic value and posterior in a turn.
fn facts(run: &Run, number: usize, belief: Belief) -> [Fact; 3] {
    let (bit, scale) = (belief.bit, run.frame.decoder.scale());
    let name = |family: Name| family.pair(number + 1, bit);
    let caption = |part: Text| text!("bit {bit}, {part}");
    let mut prior = name(PRIOR).fact(belief.prior).captioned(caption("prior".into())).note("nothing is known yet");
    if let Some(earlier) = number.checked_sub(1) {
        let (source, value) = (EXTRINSIC.pair(number, bit), run.turn(earlier).half.belief(bit).extrinsic);
        let handed = Expr::Unnamed(source, value.into());
        let working = if scale == 1.0 { handed } else { Expr::from(Value::from(scale)) * handed };
        prior = prior.from([source]).note(text!("decoder {}'s extrinsic value", earlier % 2 + 1));
        // A value is clamped to the magnitude that stands for certainty.
        prior = if belief.prior == scale * value { prior.by(working) } else { prior };
    }
    let extrinsic = name(EXTRINSIC).fact(belief.extrinsic).captioned(caption("extrinsic".into()));
    let extrinsic = extrinsic.from([CHANNEL]).note(text!("by BCJR, from parity {} and the other bits", number % 2 + 1));
    let parts = [(CHANNEL.at(bit), belief.channel), (prior.name, belief.prior), (extrinsic.name, belief.extrinsic)];
    let posterior = name(POSTERIOR).fact(belief.posterior()).captioned(caption("posterior".into()));
    let posterior = posterior.by(Op::Sum.of(parts.map(|(name, part)| Expr::Unnamed(name, part.into()))));
    [prior, extrinsic, posterior.from(parts.map(|(name, _)| name)).note(leaning(belief.posterior()))]
}

/// The extrinsic values that a decoder passes through the interleaver.
fn exchange(run: &Run, number: usize) -> Pane {
    let (turn, scale) = (run.turn(number), run.frame.decoder.scale());
    let extrinsic = |bit: usize| turn.half.belief(bit).extrinsic;
    let cell =
        |bit: usize, factor: f64| Cell::text(short(factor * extrinsic(bit))).named(EXTRINSIC.pair(number + 1, bit));
    let (found, handed) = (|bit| cell(bit, 1.0), |bit| cell(bit, scale));
    let sides: [pictures::Side; 2] = match turn.half.decoder() {
        0 => [("decoder 1 finds  ▼".into(), &found), ("decoder 2's priors".into(), &handed)],
        _ => [("decoder 1's priors".into(), &handed), ("decoder 2 finds  ▲".into(), &found)],
    };
    pictures::wires(run.code(), sides, Some(turn.watched), turn.half.decoder() == 1)
        .detailed("extrinsic values pass through it")
}

fn why(run: &Run, number: usize) -> Text {
    let turn = run.turn(number);
    match (number, turn.turned) {
        (0, _) => {
            "Decoder 1 runs BCJR with no priors. It passes on only its extrinsic values, because decoder 2 already has \
             the channel LLRs. Step in to see the BCJR run."
                .into()
        }
        (1, _) => "Decoder 2 sees the bits in a different order, with different neighbours and parity bits. So its \
                   extrinsic values are new evidence, and it passes them back to decoder 1."
            .into(),
        (_, 0) => text!(
            "No posterior changes sign, so the decoders agree. The posteriors may still grow, partly because the same \
             evidence is counted again. Bit {} is the least reliable.",
            turn.watched
        ),
        (_, 1) => text!(
            "This decoder uses the same parity bits again, with the other decoder's latest extrinsic values as priors. \
             That changes the sign of the posterior of bit {}.",
            turn.watched
        ),
        (_, turned) => text!(
            "This decoder uses the same parity bits again, with the other decoder's latest extrinsic values as priors. \
             That changes the sign of {}. Of those, bit {} is now the most reliable.",
            counted(turned, "bit"),
            turn.watched
        ),
    }
}

fn step(run: &Arc<Run>, number: usize) -> Step {
    let (turn, k) = (run.turn(number), run.code().k());
    let (half, decoder) = (turn.half.clone(), turn.half.decoder());
    let others = (0..k).filter(|&bit| bit != turn.watched).take(if k <= MOST_WORKED { k } else { 0 });
    let scene = Scene::new(text!("Iteration {}: decoder {}", half.iteration() + 1, decoder + 1));
    let (beliefs, confidence) = (tables::beliefs(run, number), convergence::confidence(run, number));
    let scene = match k {
        ..=MOST_WIRED => scene
            .pane(exchange(run, number))
            .extra(convergence::opinions(run, number))
            .pane(beliefs)
            .beside(tables::progress(run, number).optional()),
        _ => scene
            .extra(pictures::decoder(Some(decoder)))
            .beside(confidence)
            .pane(convergence::belief_map(run, number + 1))
            .pane(tables::progress(run, number))
            .beside(beliefs),
    };
    let opening = match decoder {
        0 => "Decoder 1's priors are the latest extrinsic values from decoder 2.",
        _ => "Decoder 2 works in interleaved order: its bit $i$ is message bit $π(i)$.",
    };
    let opening = if number == 0 { "This is decoder 1's trellis. It has no priors yet." } else { opening };
    let code = run.code().clone();
    let title = ["decoder 1's BCJR", "decoder 2's BCJR"][decoder];
    scene
        .facts(facts(run, number, half.belief(turn.watched)))
        .facts(others.flat_map(|bit| facts(run, number, half.belief(bit))).map(Fact::quiet))
        .why(why(run, number))
        .line(decoder)
        .child(Child::new(title, move |out| {
            bcjr::tell(out, half.bcjr(), opening.into(), (decoder == 1).then(|| code.interleaver())).map(drop)
        }))
}
