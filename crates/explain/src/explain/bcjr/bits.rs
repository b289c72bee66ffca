//! Each bit's posterior, from the two passes.

use crate::scene::diagrams::Edge;
use std::sync::Arc;

use super::beliefs::{CHANNEL, EXTRINSIC, POSTERIOR, PRIOR, bars, leaning, parts_pane};
use super::picture::Picture;
use super::{ALPHA, BETA, Context, RATIOS, reasons};
use crate::engine::bcjr::{IMPOSSIBLE, Node};
use crate::engine::{Belief, Summation};
use crate::explain::trellis::strand;
use crate::scene::{Expr, Fact, Name, Op, Scene, Tone, Value};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage, Step};

const TOTALS: [Name; 2] = [Name::of("zeros"), Name::of("ones")];
const TONES: [Tone; 2] = [Tone::Active, Tone::Marked];

pub fn tell(out: &mut Recorder, cx: &Arc<Context>) -> Cancellable<Arc<[Belief]>> {
    let bits = 0..cx.weights.free_steps * cx.code().k();
    let beliefs: Arc<[Belief]> = bits.clone().map(|bit| cx.weights.belief(bit)).collect();
    let all = beliefs.clone();
    out.keep_picture(|| Picture::at_rest(true).pane(cx));
    let narration = Narration::with_context(Stage::Bits, cx, move |cx, now: Moment<_>| scene(cx, &all, now.index))
        .grouped(|_, bit| bit / 8)
        .event("bit", |&now, bit| bit.is_none_or(|bit| now >= bit))
        .numbering(&["zeros", "ones", CHANNEL.key, PRIOR.key, EXTRINSIC.key, POSTERIOR.key]);
    out.narrate(bits, narration.without_history()).map(|()| beliefs)
}

/// The branches of one step, by the bit that they carry.
struct BranchesByBit {
    /// α + γ + β for each, with the bit's own part of γ left out.
    terms: [Vec<Expr>; 2],
    sources: Vec<Name>,
    /// The start state of the most probable branch, and all the branches in that branch's copy of the trellis.
    focus: Node,
    strands: Vec<Edge>,
}

impl BranchesByBit {
    fn of(cx: &Context, step: usize, input: usize) -> BranchesByBit {
        let w = &cx.weights;
        let (mut terms, mut sources, mut strands) = ([Vec::new(), Vec::new()], Vec::new(), Vec::new());
        let (mut best, mut focus) = (IMPOSSIBLE, Node { time: step, ..Node::default() });
        w.for_each_crossing(step, |layer, branch, alpha, beta| {
            let from = Node { layer, time: step, state: branch.from };
            let to = Node { layer, time: step + 1, state: branch.to };
            let (bit, gamma) = (branch.input as usize >> input & 1, w.gamma_without(step, branch, Some(input)));
            terms[bit].push(Op::Sum.of([cx.weight(ALPHA, from), Value::from(gamma).into(), cx.weight(BETA, to)]));
            strands.push((layer, strand(*branch, TONES[bit], bit.to_string())));
            sources.extend([cx.name(ALPHA, from), cx.name(BETA, to)]);
            let whole = alpha + w.gamma(step, branch) + beta;
            if whole > best {
                (best, focus) = (whole, from);
            }
        });
        let strands = strands.into_iter().filter(|(layer, _)| *layer == focus.layer).map(|(_, strand)| strand);
        // A long list of sources would only light up the whole picture.
        sources.truncate(if sources.len() > 64 { 0 } else { sources.len() });
        BranchesByBit { terms, sources, focus, strands: strands.collect() }
    }
}

fn scene(cx: &Arc<Context>, beliefs: &Arc<[Belief]>, bit: usize) -> Step {
    let (w, belief) = (&cx.weights, beliefs[bit]);
    let (step, input) = (bit / cx.code().k(), bit % cx.code().k());
    let BranchesByBit { terms, sources, focus, strands } = BranchesByBit::of(cx, step, input);
    let (values, this) = (w.totals(bit), cx.clone());
    let totals = [0, 1].map(|value: usize| {
        let fact = TOTALS[value].at(bit).fact(values[value]).by(cx.sum(terms[value].clone())).from(sources.clone());
        fact.captioned(text!("with a {value}")).tone(TONES[value])
    });
    let known = |fact: &Fact| Expr::Unnamed(fact.name, fact.value.clone());
    let extrinsic = EXTRINSIC.at(bit).fact(belief.extrinsic).by(known(&totals[0]) - known(&totals[1]));
    let extrinsic = extrinsic.captioned("extrinsic").from(totals.iter().map(|total| total.name));
    let is_systematic = w.systematic[input].is_some();
    let channel = is_systematic.then(|| CHANNEL.at(bit).fact(belief.channel).captioned("channel").quiet());
    let prior = PRIOR.at(bit).fact(belief.prior).captioned("prior").quiet();
    let parts: Vec<Fact> = channel.into_iter().chain([prior]).collect();
    let posterior =
        POSTERIOR.at(bit).fact(belief.posterior()).by(Op::Sum.of(parts.iter().chain([&extrinsic]).map(known)));
    let posterior = posterior.from(parts.iter().map(|part| part.name).chain([extrinsic.name, RATIOS.at(step)]));
    let picture = Picture { focus, step, strands, ..Picture::at_rest(true) };
    let place = cx.places.as_ref().map(|places| text!(", which is message bit {}", places[bit]));
    Scene::new(text!("The posterior of bit {bit}{}", place.unwrap_or_default()))
        .pane(picture.pane(cx))
        .extra(bars(beliefs, Some(bit), None, &[]))
        .beside(parts_pane(belief, is_systematic).optional())
        .facts(totals)
        .facts(parts)
        .facts([extrinsic, posterior.captioned("posterior").note(leaning(belief.posterior()))])
        .why(why(cx, belief))
        .line(2)
        .reason(move || reasons::split(&this, belief))
}

fn why(cx: &Context, belief: Belief) -> &'static str {
    let own = belief.channel + belief.prior;
    match cx.weights.summation {
        Summation::Exact if belief.bit == 0 => {
            "Every path takes one branch at this step, and $α + γ + β$ is the total weight of the paths through a \
             branch. We leave the bit's own channel LLR and prior out of $γ$, and add them at the end."
        }
        _ if belief.bit == 0 => {
            "Every path takes one branch at this step, and $α + γ + β$ is the weight of the best path through a \
             branch. We leave the bit's own channel LLR and prior out of $γ$, and add them at the end."
        }
        _ if belief.posterior() == 0.0 => {
            "This is a tie: the paths with a 0 here are exactly as likely as those with a 1. The decoder chooses 0."
        }
        _ if own * belief.posterior() < 0.0 => {
            "The extrinsic LLR, from the rest of the frame, disagrees with this bit's own channel LLR plus prior. The \
             extrinsic LLR is stronger, so it changes the decision."
        }
        _ if own * belief.extrinsic < 0.0 => {
            "The extrinsic LLR, from the rest of the frame, disagrees with this bit's own channel LLR plus prior. The \
             extrinsic LLR is too weak to change the decision."
        }
        _ => {
            "The extrinsic LLR is what the rest of the frame tells us about this bit. It does not depend on the bit's \
             own channel LLR or prior."
        }
    }
}
