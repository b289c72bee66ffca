//! Reading the message off the trellis.

use crate::scene::diagrams::TrellisDiagram;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::forward::{SIGHT, diagram, merge, metric_name, progress};
use super::outcome::conclude;
use super::{Context, INPUT, bits, strand};
use crate::algebra::Element;
use crate::codes::Branch;
use crate::engine::viterbi::{Decision, Decisions};
use crate::engine::{Traceback, TracebackStep, Viterbi};
use crate::notation::Alphabet;
use crate::scene::{Cell, Fact, Index, Pane, Scene, Tone};
use crate::text::Text;
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

/// The branch chosen at each step, in three bytes, since there may be millions.
#[derive(Clone)]
pub(super) struct Path {
    pub cx: Arc<Context>,
    steps: Arc<Vec<([u8; 2], u8)>>,
}

impl Path {
    pub(super) fn new(cx: &Arc<Context>, links: impl Iterator<Item = TracebackStep>) -> Path {
        let mut steps = vec![Default::default(); cx.trellis.steps()];
        for TracebackStep { step, branch, .. } in links {
            steps[step] = ((branch.from as u16).to_le_bytes(), branch.input as u8);
        }
        Path { cx: cx.clone(), steps: Arc::new(steps) }
    }

    pub(super) fn branch(&self, step: usize) -> Branch {
        let (from, input) = self.steps[step];
        self.cx.code().leaving(u16::from_le_bytes(from).into())[usize::from(input)]
    }

    pub(super) fn message(&self) -> Vec<Element> {
        let k = self.cx.code().k();
        self.steps[..self.cx.trellis.free_steps()]
            .iter()
            .flat_map(|&(_, input)| (0..k).map(move |bit| Element(u32::from(input) >> bit & 1)))
            .collect()
    }

    pub(super) fn input_cell(&self, step: usize) -> Cell {
        let input = Alphabet::bits().of_word(bits(self.branch(step).input, self.cx.code().k()));
        INPUT.at(step).cell(input).tone(if step < self.cx.trellis.free_steps() { Tone::Good } else { Tone::Faint })
    }

    /// The whole trellis, with the inputs of some steps written under it.
    fn diagram(&self, viterbi: &Viterbi, focus: (usize, u32), known: Range<usize>) -> TrellisDiagram {
        let mut picture = diagram(&self.cx, viterbi, focus, (usize::MAX, 0));
        let this = self.clone();
        let input = move |step| if known.contains(&step) { this.input_cell(step) } else { Cell::default() };
        picture.rows.push(("input", Arc::new(input)));
        picture
    }

    /// The finished trellis, with this path picked out from its start to its end.
    pub(super) fn pane(&self, viterbi: &Viterbi) -> Pane {
        let this = self.clone();
        let picture = TrellisDiagram {
            strands: Arc::new(move |step| vec![strand(this.branch(step), Tone::Good, String::new())]),
            runs_backwards: true,
            ..self.diagram(viterbi, (0, self.branch(0).from), 0..self.cx.trellis.steps())
        };
        picture.titled("Trellis").detailed("the path that was chosen")
    }

    fn input_fact(&self, TracebackStep { step, branch, .. }: TracebackStep) -> Fact {
        let cx = &self.cx;
        let input = Alphabet::bits().of_word(bits(branch.input, self.cx.code().k()));
        let caption = text!("input from {} to {}", cx.state(branch.from), cx.state(branch.to));
        INPUT
            .at(step)
            .fact(input)
            .captioned(caption)
            .from([metric_name(step + 1, branch.to)])
            .note(if step < cx.trellis.free_steps() { "" } else { "tail" })
    }

    /// How the branch's output compares with what arrived.
    fn verdict(&self, TracebackStep { step, branch, .. }: TracebackStep) -> Text {
        let cx = &self.cx;
        let sent = cx.output(branch);
        match cx.trellis.cost(step, branch.output) {
            0 => text!("The branch sends {sent}, which agrees with what arrived."),
            _ => {
                text!("The branch sends {sent} but {} arrived, so an error is corrected here.", cx.received_text(step))
            }
        }
    }
}

pub fn tell(out: &mut Recorder, cx: &Arc<Context>, viterbi: Viterbi) -> Cancellable<()> {
    let start = viterbi.traceback();
    let path = match cx.frame.depth.filter(|&depth| depth < cx.trellis.steps()) {
        None => trace_back(out, cx, start.clone())?,
        Some(depth) => decide_late(out, cx, &start, depth)?,
    };
    conclude(out, &path, start.viterbi())
}

fn trace_back(out: &mut Recorder, cx: &Arc<Context>, start: Traceback) -> Cancellable<Path> {
    let path = Path::new(cx, start.clone());
    let shown = path.clone();
    let narration = Narration::new(Stage::Traceback, move |now| link(&shown, &now))
        .grouped(|_, link: &TracebackStep| link.step / 8)
        .event("time", |link, time| time.is_none_or(|time| link.step <= time))
        .ordered(|_, link, key, index| match index {
            Index::At(step) if key == INPUT.key => Some(link.step <= step),
            _ => None,
        });
    out.narrate(start, narration.without_history()).map(|()| path)
}

fn decide_late(out: &mut Recorder, cx: &Arc<Context>, start: &Traceback, depth: usize) -> Cancellable<Path> {
    let decisions = Decisions::new(start.clone(), depth);
    let path = Path::new(cx, decisions.clone().map(|decision| decision.link));
    let (shown, viterbi) = (path.clone(), start.viterbi().clone());
    let narration =
        Narration::new(Stage::Decisions, move |now: Moment<Decisions>| decision(&shown, &viterbi, *now.step))
            .grouped(|_, decision| decision.link.step / 8)
            .numbering(&[INPUT.key]);
    out.narrate(decisions, narration.without_history()).map(|()| path)
}

fn link(path: &Path, now: &Moment<Traceback>) -> Scene {
    let cx = &path.cx;
    let TracebackStep { step, branch, .. } = *now.step;
    let shown = path.clone();
    let label = cx.output(branch);
    let strands = move |at: usize| match at.cmp(&step) {
        Ordering::Less => Vec::new(),
        Ordering::Equal => vec![strand(branch, Tone::Active, label.clone())],
        Ordering::Greater => vec![strand(shown.branch(at), Tone::Good, String::new())],
    };
    let picture = TrellisDiagram {
        strands: Arc::new(strands),
        runs_backwards: true,
        ..path.diagram(now.after.viterbi(), (step, branch.from), step..cx.trellis.steps())
    };
    let why = match (now.index, cx.trellis.ends().len()) {
        (0, 1) => text!(
            "The frame is known to end in state {}, so the survivor there is the best path. Each node remembers where \
             its survivor came from.",
            cx.state(branch.to)
        ),
        (0, _) => text!(
            "The frame may end in any state, so we start from state {}, which has the lowest metric. Each node records \
             where its survivor came from.",
            cx.state(branch.to)
        ),
        _ if step >= cx.trellis.free_steps() => {
            "This step is in the tail, so its input is not part of the message.".into()
        }
        _ => "We follow the survivor one step further back. The input on this branch is part of the message.".into(),
    };
    Scene::new(text!("Back to time {step}"))
        .pane(picture.titled("Trellis").detailed(text!("traceback · {}", progress(cx, step))))
        .fact(path.input_fact(*now.step))
        .why(text!("{why} {}", path.verdict(*now.step)))
        .line(3)
}

fn decision(path: &Path, viterbi: &Viterbi, Decision { link, from: (time, state) }: Decision) -> Scene {
    let (cx, step) = (&path.cx, link.step);
    let followed: Vec<Branch> = viterbi.path(time, state).take(time - step).collect();
    let followed: Vec<Branch> = followed.into_iter().rev().take(SIGHT).collect();
    let strands = move |at: usize| {
        let branch = at.checked_sub(step).and_then(|ahead| followed.get(ahead));
        branch
            .map(|&branch| strand(branch, if at == step { Tone::Active } else { Tone::Good }, String::new()))
            .into_iter()
            .collect()
    };
    let merged = merge(viterbi, time);
    let picture = TrellisDiagram {
        strands: Arc::new(strands),
        merge: merged,
        runs_backwards: true,
        ..path.diagram(viterbi, (step, link.branch.from), 0..step + 1)
    };
    let certainty = match merged {
        _ if time == cx.trellis.steps() => "That is the end of the frame, so this is the final path.".into(),
        Some((merge, _)) if merge > step => {
            text!(
                "All the survivors share this path up to time {merge}, so waiting longer would not change the \
                   decision."
            )
        }
        _ => "The survivors have not merged this far back, so waiting longer might have changed the decision.".into(),
    };
    Scene::new(text!("Decide step {}", step + 1))
        .pane(picture.titled("Trellis").detailed(text!("decisions · {}", progress(cx, step))))
        .fact(path.input_fact(link).from([metric_name(time, state)]))
        .why(text!(
            "We trace the path back from state {}, which has the lowest metric at time {time}. \
                    {certainty}",
            cx.state(state)
        ))
        .line(3)
}
