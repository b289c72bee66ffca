//! The shortest cycle, and how far cycles have led the beliefs from the truth.

use std::sync::Arc;

use itertools::Itertools;

use super::GraphCode;
use super::exchange::MessagePassing;
use super::figure::GraphView;
use crate::engine::girth::shortest_cycle;
use crate::engine::propagation::exact::exact_beliefs;
use crate::engine::{CheckRule, Round, Schedule};
use crate::scene::{Name, Scene, Tone, Value};
use crate::text::{Text, counted, listed};

const EXACT: Name = Name::of("exact");
/// The largest k at which every codeword is weighed.
const MOST_WEIGHED: usize = 12;

impl GraphCode {
    /// A cycle's nodes in turn, back to the first.
    pub(super) fn route(&self, cycle: &[usize]) -> Text {
        const MOST_NAMED: usize = 6;
        let stop = |&edge: &usize| {
            let (check, bit) = self.graph.ends(edge);
            text!("bit {}, check {}", self.block.position(bit), self.check_number(check))
        };
        let stops = Text::joined(cycle.iter().step_by(2).take(MOST_NAMED).map(stop), ", ");
        stops + if cycle.len() > 2 * MOST_NAMED { " and so on" } else { " and back" }
    }

    pub(super) fn round_cycle(self: &Arc<Self>, cycle: Option<&[usize]>, tone: Tone) -> GraphView {
        self.figure()
            .titled(if cycle.is_some() { "The shortest cycle" } else { "A tree" })
            .edges(cycle.into_iter().flatten().copied(), tone)
    }
}

/// For a small code, the last beliefs beside those that weighing every codeword gives.
pub fn against_exact(exchange: &Arc<MessagePassing>, last: &Round) -> Option<Scene> {
    let (code, rule) = (&exchange.code, exchange.passing.rule);
    let is_weighable = code.is_small() && code.block.code.k() <= MOST_WEIGHED && last.number > 0;
    let generator = is_weighable.then(|| code.block.code.generator_matrix().ok())??;
    let exact: Arc<[f64]> = match exchange.syndrome {
        None => exact_beliefs(&generator, &exchange.channel, rule).into(),
        // The errors with the syndrome are the one that was found plus each codeword.
        Some(_) if last.failed.is_empty() => {
            let turned = |ratios: &[f64]| {
                ratios
                    .iter()
                    .zip(&*last.word)
                    .map(|(&ratio, bit)| if bit.is_zero() { ratio } else { -ratio })
                    .collect_vec()
            };
            turned(&exact_beliefs(&generator, &turned(&exchange.channel), rule)).into()
        }
        Some(_) => return None,
    };
    let is_misled = |bit: usize| exact[bit] * last.beliefs[bit] < -1e-9;
    let misled = (0..exact.len()).filter(|&bit| is_misled(bit)).collect_vec();
    let is_exact = exact.iter().zip(&*last.beliefs).all(|(a, b)| (a - b).abs() < 1e-6);
    let cycle = shortest_cycle(&code.graph);
    // Flooding moves evidence two edges in each iteration. A layered schedule may move it round the whole cycle in one.
    let has_closed = |cycle: &[usize]| 2 * last.number >= cycle.len() || exchange.passing.schedule == Schedule::Layered;
    let cause = match (&cycle, rule) {
        _ if is_exact => text!("The decoder found the same values with far less work."),
        (None, CheckRule::MinSum { scale }) if scale != 1.0 => {
            text!("This graph has no cycle, but the messages were scaled.")
        }
        (None, _) => text!("This graph has no cycle, so more iterations would reach the exact values."),
        (Some(cycle), _) if has_closed(cycle) => {
            text!("A bit's own evidence returns round a cycle of {} edges and is counted again.", cycle.len())
        }
        (Some(cycle), _) => text!(
            "After {}, not all the evidence has arrived. After {}, a cycle would repeat some of it.",
            counted(last.number, "iteration"),
            cycle.len() / 2
        ),
    };
    let effect = match misled[..] {
        [] if is_exact => Text::default(),
        [] => text!(" The signs agree."),
        [bit] => text!(" Bit {} has the wrong sign.", code.block.position(bit)),
        _ => text!(" Bits {} have the wrong sign.", listed(code.block.positions(&misled))),
    };
    let weighed = match (rule, &exchange.syndrome) {
        (CheckRule::SumProduct, None) => "all codewords",
        (CheckRule::SumProduct, Some(_)) => "all possible errors",
        (_, None) => "the best codeword",
        (_, Some(_)) => "the best possible error",
    };
    let fact = EXACT.fact(Value::list(code.block.layout.arrange(&exact)));
    let (named, last) = (exchange.clone(), last.clone());
    let belief = move |bit| named.belief_name(last.number, bit).cell(last.beliefs[bit]);
    let figure = code.round_cycle(cycle.as_deref(), Tone::Bad).row("$B$", belief);
    let figure = figure.row("exact", move |bit| EXACT.cell(exact[bit]).tone_if(misled.contains(&bit), Tone::Bad));
    let route = cycle.map(|cycle| Name::of("girth").fact(cycle.len()).note(code.route(&cycle)));
    let why = text!(
        "An exact LLR compares {weighed} with a 0 in that bit against {} with a 1. ",
        if rule == CheckRule::SumProduct { "those" } else { "the best" }
    );
    Some(figure.scene("Beliefs against the truth").fact(fact).facts(route).why(why + cause + effect).line(2))
}
