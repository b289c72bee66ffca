//! Reading the message off the trellis, and the outcome.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::forward::{SIGHT, lattice, merge, metric_name};
use super::{Context, INPUT, RECEIVED, bit_string, bits, strand};
use crate::algebra::Element;
use crate::codes::Branch;
use crate::engine::viterbi::{Decision, Decisions};
use crate::engine::{Link, Traceback, Viterbi};
use crate::explain::inspect::convolutional::radius;
use crate::explain::scene::{Body, Cell, Fact, Index, Lattice, Name, Pane, Scene, Strip, Table, Tone};
use crate::explain::timeline::{Book, Moment, Outcome, Part, Told};
use crate::notation::Alphabet;
use crate::notation::text::{capitalised, counted};

/// The branch chosen at each step, in three bytes, since there may be millions.
#[derive(Clone)]
struct Path {
    cx: Arc<Context>,
    steps: Arc<Vec<([u8; 2], u8)>>,
}

impl Path {
    fn new(cx: &Arc<Context>, links: impl Iterator<Item = Link>) -> Path {
        let mut steps = vec![Default::default(); cx.trellis.steps()];
        for Link { step, branch } in links {
            steps[step] = ((branch.from as u16).to_le_bytes(), branch.input as u8);
        }
        Path { cx: cx.clone(), steps: Arc::new(steps) }
    }

    fn branch(&self, step: usize) -> Branch {
        let (from, input) = self.steps[step];
        self.cx.code().leaving(u16::from_le_bytes(from).into())[usize::from(input)]
    }

    fn message(&self) -> Vec<Element> {
        let k = self.cx.code().k();
        self.steps[..self.cx.trellis.free_steps()]
            .iter()
            .flat_map(|&(_, input)| (0..k).map(move |bit| Element(u32::from(input) >> bit & 1)))
            .collect()
    }

    fn input_cell(&self, step: usize) -> Cell {
        let input = Alphabet::bits().of_word(bits(self.branch(step).input, self.cx.code().k()));
        INPUT.at(step).cell(input).tone(if step < self.cx.trellis.free_steps() { Tone::Good } else { Tone::Faint })
    }

    /// The whole trellis, with the inputs of some steps written under it.
    fn lattice(&self, viterbi: &Viterbi, focus: (usize, u32), known: Range<usize>) -> Lattice {
        let mut picture = lattice(&self.cx, viterbi, focus, (usize::MAX, 0));
        let this = self.clone();
        picture.rows.push((
            "input",
            Arc::new(move |step| if known.contains(&step) { this.input_cell(step) } else { Cell::default() }),
        ));
        picture
    }

    fn input_fact(&self, Link { step, branch }: Link) -> Fact {
        let cx = &self.cx;
        let input = Alphabet::bits().of_word(bits(branch.input, self.cx.code().k()));
        let caption = format!("input from {} to {}", cx.state(branch.from), cx.state(branch.to));
        INPUT
            .at(step)
            .fact(input)
            .captioned(caption)
            .from([metric_name(step + 1, branch.to)])
            .note(if step < cx.trellis.free_steps() { "" } else { "tail" })
    }

    /// How the branch's output compares with what arrived.
    fn verdict(&self, Link { step, branch }: Link) -> String {
        let cx = &self.cx;
        let sent = bit_string(self.cx.sent(branch.output), self.cx.code().n());
        match cx.trellis.cost(step, branch.output) {
            0 => format!("The branch sends {sent}, which agrees with what arrived."),
            _ => format!(
                "The branch sends {sent} but {} arrived, so an error is corrected here.",
                cx.received_text(step)
            ),
        }
    }
}

pub fn tell(book: &mut Book, cx: &Arc<Context>, viterbi: Viterbi) -> Told<()> {
    let start = viterbi.traceback();
    let steps = cx.trellis.steps();
    let key = |key: &str, index| if let ("u", Index::At(step)) = (key, index) { Some(step) } else { None };
    let path = match cx.frame.depth.filter(|&depth| depth < steps) {
        None => {
            let path = Path::new(cx, start.clone());
            let shown = path.clone();
            let part = Part::new("Traceback", move |now| link(&shown, &now)).grouped(|_, link: &Link| link.step / 8);
            let part = part.event("time", |link, time| time.is_none_or(|time| link.step <= time));
            book.narrate(
                start.clone(),
                part.ordered(move |_, link, name, index| Some(link.step <= key(name, index)?)).forgetful(),
            )?;
            path
        }
        Some(depth) => {
            let decisions = Decisions::new(start.clone(), depth);
            let path = Path::new(cx, decisions.clone().map(|decision| decision.link));
            let viterbi = start.viterbi().clone();
            let shown = path.clone();
            let part = Part::new("Decisions", move |now: Moment<Decisions>| decision(&shown, &viterbi, *now.step))
                .grouped(|_, decision| decision.link.step / 8);
            book.narrate(
                decisions,
                part.ordered(move |step, _, name, index| Some(step >= key(name, index)?)).forgetful(),
            )?;
            path
        }
    };
    conclude(book, &path, start.viterbi())
}

fn link(path: &Path, now: &Moment<Traceback>) -> Scene {
    let cx = &path.cx;
    let Link { step, branch } = *now.step;
    let shown = path.clone();
    let label = bit_string(cx.sent(branch.output), cx.code().n());
    let strands = move |at: usize| match at.cmp(&step) {
        Ordering::Less => Vec::new(),
        Ordering::Equal => vec![strand(branch, Tone::Good, label.clone())],
        Ordering::Greater => vec![strand(shown.branch(at), Tone::Marked, String::new())],
    };
    let picture = Lattice {
        strands: Arc::new(strands),
        looks_ahead: true,
        ..path.lattice(now.after.viterbi(), (step, branch.from), step..cx.trellis.steps())
    };
    let why = match (now.index, cx.trellis.ends().len()) {
        (0, 1) => format!(
            "The frame is known to end in state {}, so the survivor there is the best path. Each node remembers where \
             its survivor came from.",
            cx.state(branch.to)
        ),
        (0, _) => format!(
            "The frame may end anywhere, and state {} has the least metric. Each node remembers where its survivor \
             came from.",
            cx.state(branch.to)
        ),
        _ if step >= cx.trellis.free_steps() => {
            "This step is in the tail, so its input is 0 and no part of the message.".into()
        }
        _ => "The survivor leads one step further back, and its input is part of the message.".into(),
    };
    Scene::new(format!("Back to time {step}"))
        .pane(Body::Lattice(picture).titled(format!("Traceback · time {step} of {}", cx.trellis.steps())))
        .fact(path.input_fact(*now.step))
        .why(format!("{why} {}", path.verdict(*now.step)))
        .line(3)
}

fn decision(path: &Path, viterbi: &Viterbi, Decision { link, from: (time, state) }: Decision) -> Scene {
    let (cx, step) = (&path.cx, link.step);
    let followed: Vec<Branch> = viterbi.path(time, state).take(time - step).collect();
    let followed: Vec<Branch> = followed.into_iter().rev().take(SIGHT).collect();
    let strands = move |at: usize| {
        let branch = at.checked_sub(step).and_then(|ahead| followed.get(ahead));
        branch
            .map(|&branch| strand(branch, if at == step { Tone::Good } else { Tone::Marked }, String::new()))
            .into_iter()
            .collect()
    };
    let merged = merge(viterbi, time);
    let picture = Lattice {
        strands: Arc::new(strands),
        merge: merged,
        looks_ahead: true,
        ..path.lattice(viterbi, (step, link.branch.from), 0..step + 1)
    };
    let certainty = match merged {
        _ if time == cx.trellis.steps() => "That is the end of the frame, so this is the final path.".into(),
        Some((merge, _)) if merge > step => {
            format!("All its rivals have merged with it by time {merge}, so waiting longer would change nothing.")
        }
        _ => "The survivors have not merged this far back, so waiting longer might have changed the decision.".into(),
    };
    Scene::new(format!("Decide step {}", step + 1))
        .pane(Body::Lattice(picture).titled(format!("Decisions · time {step} of {}", cx.trellis.steps())))
        .fact(path.input_fact(link).from([metric_name(time, state)]))
        .why(format!("The path is followed back from {}, the best state at time {time}. {certainty}", cx.state(state)))
        .line(3)
}

/// Whether the path won some node only by the rule for ties, or ended beside another as cheap.
fn is_tied(path: &Path, viterbi: &Viterbi) -> bool {
    const CHUNK: usize = 128;
    let trellis = &path.cx.trellis;
    let steps = path.steps.len();
    let last = viterbi.columns(steps..=steps).pop().unwrap_or_default();
    let best = viterbi.best_end().map(|end| end.1);
    let tied_at = |step: usize, metrics: &[u64]| {
        let own = path.branch(step);
        let rivals = trellis.code().entering(path.branch(step).to);
        rivals
            .iter()
            .any(|rival| *rival != own && trellis.via(step, rival, metrics) == trellis.via(step, &own, metrics))
    };
    trellis.ends().filter(|&state| Some(last[state as usize]) == best).count() > 1
        || (0..steps).step_by(CHUNK).any(|first| {
            (first..steps)
                .zip(viterbi.columns(first..=steps.min(first + CHUNK) - 1))
                .any(|(step, metrics)| tied_at(step, &metrics))
        })
}

fn result_pane(path: &Path, codeword: &Arc<[Element]>) -> Pane {
    let cx = &path.cx;
    let shown = path.clone();
    let this = path.cx.clone();
    let that = path.cx.clone();
    let codeword = codeword.clone();
    let sent = move |step: usize| {
        let framing = &that.frame.framing;
        let mut next = codeword[that.frame.framing.bits_in(step)..].iter();
        let bits: Vec<Option<&Element>> =
            (0..that.code().n()).map(|j| framing.sends(step, j).then(|| next.next()).flatten()).collect();
        let corrected = that
            .arrivals(step)
            .zip(&bits)
            .any(|pair| matches!(pair, (Some(value), Some(bit)) if value == 0 || (value < 0) == bit.is_zero()));
        let text: String =
            bits.iter().map(|bit| bit.map_or('·', |bit| if bit.is_zero() { '0' } else { '1' })).collect();
        Cell::text(text).named(Name::shown_as("c", "ĉ").at(step)).tone_if(corrected, Tone::Good)
    };
    Strip::new("step", 1, path.steps.len())
        .row("received", cx.sample(), move |step| Cell::text(this.received_text(step)).named(RECEIVED.at(step)))
        .row("codeword", "0".repeat(cx.code().n()), sent)
        .row("input", "0".repeat(cx.code().k()), move |step| {
            shown.input_cell(step).tone_if(step < shown.cx.trellis.free_steps(), Tone::Plain)
        })
        .titled("Decoded")
}

/// How far the decoded message can be trusted.
fn certainty(path: &Path, viterbi: &Viterbi, outcome: Outcome, errors: usize) -> (Tone, String) {
    let frame = &path.cx.frame;
    let is_hard = frame.decimals.is_none() && !frame.arrived.contains(&0);
    let (tone, why) = match (outcome, radius(&frame.framing).filter(|_| is_hard)) {
        (Outcome::Miscorrected, _) => {
            (Tone::Bad, "This is not the message that was sent: the errors made another path look cheaper.")
        }
        (Outcome::Clean, _) => (Tone::Good, "One path agrees with every received bit, so nothing is changed."),
        _ if frame.depth.is_some() => (
            Tone::Good,
            "Each input was decided a fixed number of steps late, and the codeword is those inputs encoded again.",
        ),
        _ if is_tied(path, viterbi) => {
            (Tone::Marked, "It is a tie: another path costs just as little, so this message is a guess.")
        }
        (_, Some(t)) if errors > t => {
            let guarantee = format!("The free distance guarantees only {}", counted(t, "error"));
            let why =
                format!("No other path is as cheap. {guarantee}, but more are usually corrected when they lie apart.");
            return (Tone::Good, why);
        }
        _ => (Tone::Good, "No other path is as cheap, so this is the likeliest message."),
    };
    (tone, why.into())
}

fn conclude(book: &mut Book, path: &Path, viterbi: &Viterbi) -> Told<()> {
    let cx = &path.cx;
    let a = Alphabet::bits();
    let frame = &path.cx.frame;
    let message: Arc<[Element]> = path.message().into();
    let codeword: Arc<[Element]> = frame.framing.encode(&message).into();
    let errors = frame.contradicted(&codeword).count();
    let metric = frame.contradicted(&codeword).sum();
    let erased = frame.arrived.iter().filter(|&&value| value == 0).count();
    let outcome = match &frame.sent {
        Some(sent) if *sent != message => Outcome::Miscorrected,
        _ if errors + erased == 0 => Outcome::Clean,
        _ => Outcome::Corrected,
    };
    book.show("Message", || {
        let title = match outcome {
            Outcome::Corrected => format!("Corrected {}", counted(errors, "bit")),
            other => capitalised(other.name()),
        };
        let (tone, why) = certainty(path, viterbi, outcome, errors);
        let facts = [
            Name::of("m").fact(a.of_word(message.clone())).from([INPUT]).note("the inputs, without the tail"),
            Name::shown_as("c", "ĉ").fact(a.of_word(codeword.clone())).from([Name::of("m")]).quiet(),
        ];
        let wrong = frame.sent.iter().map(|sent| sent.iter().zip(&*message).filter(|(a, b)| a != b).count());
        let mut rows = vec![
            ("outcome".to_owned(), Cell::text(title.to_lowercase()).tone(tone)),
            ("metric".into(), cx.cost(metric).into()),
            ("message".into(), facts[0].name.cell(facts[0].value.clone())),
        ];
        rows.extend(wrong.map(|wrong| ("wrong message bits".into(), wrong.into())));
        Scene::new(title)
            .pane(result_pane(path, &codeword))
            .pane(Table::list(rows).titled("Result"))
            .facts(facts)
            .why(why)
            .tone(tone)
            .line(3)
    })?;
    book.answer("metric", cx.cost(metric));
    book.answer("message", a.of_word(message));
    book.answer("codeword", a.of_word(codeword));
    book.report.outcome = outcome;
    Ok(())
}
