//! How much information a channel carries, and the worst channel on which a rate is possible.

mod figures;
mod reasons;

use crate::engine::capacity::{Memoryless, Trial, wrong_sign};
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::Text;
use crate::timeline::{Cancellable, Narration, Past, Recorder, Stage};
use errata_core::fast::gaussian::variance_at;

const CROSSOVER: Name = Name::of("p");
const VARIANCE: Name = Name::of("variance");
const EBN0: Name = Name::of("ebn0");
const ENTROPY: Name = Name::of("H");
const CAPACITY: Name = Name::of("C");
const RATE: Name = Name::of("R");
const TRIAL: Name = Name::of("trial");
const LIMIT: Name = Name::of("limit");

/// The halvings that are shown. The limit itself is found by many more.
const TRIALS: usize = 8;

static METHOD: Method = Method {
    name: "Capacity",
    lines: &[
        "find $H$, the information about a bit that is still missing when it has arrived",
        "the capacity is what gets through: $C = 1 - H$",
        "for the Shannon limit of a rate $R$, find the noise at which $C = R$",
    ],
    invariant: "Codes of any rate below $C$ can make errors as rare as you wish. No code of a rate above $C$ can.",
};

/// A channel, with its setting, a code's rate, or both.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub channel: Memoryless,
    pub setting: Option<f64>,
    pub rate: Option<f64>,
}

fn real(number: f64) -> Expr {
    Value::Real(number).into()
}

/// The binary entropy of a probability, as a working.
fn entropy_of(p: &Expr) -> Expr {
    let term = |chance: Expr| chance.clone() * Op::Log2.of([Expr::from(1) / chance]);
    term(p.clone()) + term(Expr::from(1) - p.clone())
}

impl Capacity {
    pub fn tell(&self, out: &mut Recorder) -> Cancellable<()> {
        for stage in [Stage::Start, Stage::Entropy, Stage::Capacity, Stage::Search, Stage::Limit] {
            out.reason(stage, self, Capacity::argument);
        }
        out.method(&METHOD).show(Stage::Start, || self.opening())?;
        if let Some(setting) = self.setting {
            out.show(Stage::Entropy, || self.entropy_scene(setting))?;
            out.show(Stage::Capacity, || self.capacity_scene(setting))?;
        }
        out.answer(Quantity::Capacity, self.setting.map(|it| self.channel.capacity(it)).or(self.rate).unwrap_or(0.0));
        let Some(rate) = self.rate else { return Ok(()) };
        if self.channel != Memoryless::Erasure {
            let narration = Narration::with_context(Stage::Search, self, move |this, now| this.trial(rate, now.past));
            out.narrate(self.channel.search(rate).take(TRIALS), narration)?;
        }
        let limit = self.channel.limit(rate);
        out.show(Stage::Limit, || self.limit_scene(rate, limit))?;
        out.answer(if self.is_gaussian() { Quantity::Ebn0 } else { Quantity::Crossover }, limit);
        Ok(())
    }

    fn is_gaussian(&self) -> bool {
        matches!(self.channel, Memoryless::Gaussian { .. })
    }

    /// What the channel's setting is called.
    fn quantity(&self) -> &'static str {
        if self.is_gaussian() { "Eb/N0 in dB" } else { "p" }
    }

    /// The facts that describe the noise. The last is the one from which the entropy follows.
    fn noise(&self, setting: f64) -> Vec<Fact> {
        let Memoryless::Gaussian { rate, keeps_signs_only } = self.channel else {
            return vec![CROSSOVER.fact(setting)];
        };
        let variance = variance_at(setting, rate);
        let mut facts = match self.rate {
            Some(_) => vec![
                EBN0.fact(setting).captioned(self.quantity()),
                VARIANCE.fact(variance).from([EBN0, RATE]).note("1/(2·R·Eb/N0)"),
            ],
            None => vec![VARIANCE.fact(variance)],
        };
        let flips = CROSSOVER.fact(wrong_sign(variance)).from([VARIANCE]).note("the chance that the sign is wrong");
        facts.extend(keeps_signs_only.then_some(flips));
        facts
    }

    fn opening(&self) -> Scene {
        let channel = match self.channel {
            Memoryless::Symmetric { .. } => "The binary symmetric channel flips each bit with probability $p$.",
            Memoryless::Erasure => "The erasure channel loses each bit with probability $p$, and never changes one.",
            Memoryless::Gaussian { keeps_signs_only: false, .. } => {
                "A 0 is sent as +1 and a 1 as −1, and the channel adds Gaussian noise."
            }
            Memoryless::Gaussian { .. } => {
                "A 0 is sent as +1 and a 1 as −1. The channel adds Gaussian noise, and the receiver keeps only the sign."
            }
        };
        let question = match self.setting {
            Some(_) => "How much information does each bit carry through it?",
            None => "How noisy can it be, if a code of rate $R$ is still to be reliable?",
        };
        Scene::new("The channel")
            .pane(self.channel_figure())
            .facts(self.rate.map(|rate| RATE.fact(rate)))
            .facts(self.setting.into_iter().flat_map(|setting| self.noise(setting)))
            .why(text!("{} {}", Text::from(channel), Text::from(question)))
    }

    fn entropy(&self, setting: f64) -> Fact {
        let fact = ENTROPY.fact(self.channel.equivocation(setting));
        let Some(noise) = self.noise(setting).pop() else { return fact };
        match self.channel {
            Memoryless::Erasure => fact.by(noise.known() * real(1.0) + (Expr::from(1) - noise.known()) * real(0.0)),
            _ if noise.name == CROSSOVER && noise.value.real().is_some_and(|p| 0.0 < p && p < 1.0) => {
                fact.by(entropy_of(&noise.known()))
            }
            _ => fact.from([noise.name]),
        }
    }

    fn entropy_scene(&self, setting: f64) -> Scene {
        let why = match self.channel {
            Memoryless::Erasure => {
                "The receiver knows nothing of an erased bit, so 1 bit of information is missing. Of any other bit, \
                 nothing is missing. $H$ is the average."
            }
            Memoryless::Gaussian { keeps_signs_only: false, .. } => {
                "A sample near 0 leaves the bit in doubt, and one far from 0 hardly does. $H$ is the entropy of the bit \
                 once its sample is known, averaged over all samples by numerical integration."
            }
            _ => {
                "To know what was sent, the receiver would have to be told which bits were flipped. That takes $H$ bits \
                 of information for each bit sent, where $H$ is the entropy of $p$."
            }
        };
        let entropy = self.entropy(setting);
        Scene::new("The information that is lost")
            .pane(self.entropy_figure(setting, entropy.cell()))
            .fact(entropy)
            .why(why)
            .line(0)
    }

    fn capacity_scene(&self, setting: f64) -> Scene {
        let capacity = self.channel.capacity(setting);
        let fact = CAPACITY.fact(capacity).by(Expr::from(1) - self.entropy(setting).known());
        let verdict = match self.rate {
            None => text!("Any rate below $C$ can be made reliable with a long enough code, and no rate above it can."),
            Some(rate) if rate < capacity => text!("The rate $R$ is below $C$, so a long enough code can be reliable."),
            Some(_) => text!("The rate $R$ is not below $C$, so no code of that rate can be reliable here."),
        };
        Scene::new("The capacity")
            .pane(self.capacity_figure((setting, capacity), fact.cell(), None))
            .fact(fact)
            .why(text!("Each bit that is sent could carry 1 bit of information, and $H$ of that is lost. {verdict}"))
            .line(1)
    }

    fn trials(&self, past: &Past<Trial>) -> Pane {
        let columns = columns![("", ""), (self.quantity(), "0.000000"), ("$C$", "0.00000"), ("$C > R$", "yes")];
        let table = Table::tableau_with(&columns, past.len(), past, |past, i| {
            let trial = past[i];
            vec![
                Cell::default(),
                TRIAL.sub(i + 1).cell(trial.setting),
                CAPACITY.sub(i + 1).cell(trial.capacity),
                Cell::verdict(trial.is_enough, ["yes", "no"]).named(CAPACITY.sub(i + 1)),
            ]
        });
        table.growing_to(TRIALS).titled("Trials")
    }

    fn trial(&self, rate: f64, past: &Past<Trial>) -> Scene {
        let number = past.len();
        let Trial { between, setting, capacity, is_enough } = past[number - 1];
        let tried = TRIAL.sub(number).fact(setting).by((real(between[0]) + real(between[1])) / 2);
        let found = CAPACITY.sub(number).fact(capacity);
        let found = match self.channel {
            Memoryless::Symmetric { .. } => found.by(Expr::from(1) - entropy_of(&tried.known())),
            _ => found.from([tried.name]),
        };
        let (rate, noisier) = (Value::Real(rate), if is_enough { "noisier" } else { "quieter" });
        let comparison = if is_enough { "above" } else { "not above" };
        let why = text!(
            "We try the middle of the range that is known to hold the limit. The capacity there is {comparison} the rate \
             {rate}, so the limit lies in the {noisier} half."
        );
        Scene::new(text!("Halve the range: trial {number}"))
            .pane(self.capacity_figure((setting, capacity), found.cell(), Some(between)))
            .aside(self.trials(past))
            .facts([tried, found])
            .why(why)
            .line(2)
    }

    fn limit_scene(&self, rate: f64, limit: f64) -> Scene {
        let fact = LIMIT.fact(limit);
        let (fact, how) = match self.channel {
            Memoryless::Erasure => {
                (fact.by(Expr::from(1) - RATE.is(rate)), "The capacity is $1 - p$, which equals $R$ here.")
            }
            _ => (fact.from([TRIAL, RATE]).note(self.quantity()), "More halving closes in on the point where $C = R$."),
        };
        let why = text!(
            "{} On any quieter channel, long codes of this rate can make errors as rare as you wish. On any noisier \
             one, no code can.",
            Text::from(how)
        );
        let figure = self.capacity_figure((limit, rate), fact.cell().tone(Tone::Good), None);
        Scene::new("The Shannon limit").pane(figure).fact(fact).why(why).line(2)
    }
}
