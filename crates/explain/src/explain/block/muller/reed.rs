//! Reed's decoder: each coefficient is put to a vote.

use super::cube::Cube;
use std::sync::Arc;

use itertools::Itertools;

use super::{bits, coefficient, polynomial, reasons, recognised, sum_of_rows, variables, written};
use crate::algebra::Element;
use crate::codes::ReedMuller;
use crate::engine::reed::voters;
use crate::engine::{Decode, MajorityVote, Reed, ReedStep};
use crate::explain::block::reasons::encoding;
use crate::explain::block::{Attempt, DecoderScript, Decoding, Found, Prepared};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Method, Name, Op, Pane, Scene, Strip, Table, Tone, Value};
use crate::text::{Math, Text, counted, elided, listed};
use crate::timeline::{Argument, Child, Moment, Narration, Past, Recorder, Stage, Step};

/// y₂ is the word whose terms above degree 2 have been taken away.
const REST: Name = Name::of("y");
const VOTES: Name = Name::of("votes");

static METHOD: Method = Method {
    name: "Reed's majority logic",
    lines: &[
        "for each degree, from the highest down to 0:",
        "  for each monomial, add up $y$ over each setting of the other variables",
        "  the majority of those sums is its coefficient",
        "  subtract the terms of this degree from $y$",
        "what is left of $y$ is the error",
    ],
    invariant: "No position is in two votes on the same coefficient, so each error changes only one of those votes.",
};

pub fn prepare(block: &Block) -> Prepared {
    let code = recognised(block)?;
    let script = DecoderScript::new(move |out, this| tell(out, this, code));
    Ok(script.with_opening(move |this| cube(this, code, this.words.received, this.received.symbols()).pane()))
}

fn cube(this: &Arc<Decoding>, code: ReedMuller, name: Name, word: &[Element]) -> Cube {
    Cube { decoding: this.clone(), code, word: (name, word.into()), vote: None, is_error: false }
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, code: ReedMuller) -> Attempt {
    let degree = |_: &Reed, step: &ReedStep| match step {
        ReedStep::Ballot(ballot) => ballot.monomial.count_ones() as usize,
        ReedStep::Removal { degree, .. } => *degree,
    };
    // A vote has an argument of its own. Subtracting rows is justified by the linearity of the encoder.
    out.reason(Stage::Votes, this, |this| encoding::linear(&this.block, &vec![Element::ONE; this.block.code.k()]));
    let narration = Narration::with_context(Stage::Votes, this, move |this, now| step(this, code, &now))
        .grouped(degree)
        .landmark("tie", |step| matches!(step, ReedStep::Ballot(ballot) if ballot.winner().is_none()));
    let correction = out.method(&METHOD).run(Reed::new(code, &this.received)?, narration)?.finish()?;
    let errors = || Cube { is_error: true, ..cube(this, code, this.words.error, &correction.error) }.pane();
    out.keep_picture(errors);
    out.show(Stage::Codeword, || {
        let error = this.words.error.fact(this.block.word(&correction.error)).from([REST.sub(0), coefficient(code, 0)]);
        let terms = code.terms(correction.codeword.as_deref().unwrap_or_default());
        let mut scene = this.subtraction(&correction).illustrated(errors()).line(4);
        scene.facts.insert(0, error.quiet());
        scene.why(text!(
            "What was left of $y$ is the error. The codeword lists the values of ${}$.",
            polynomial(code, &terms)
        ))
    })?;
    let is_sure = 2 * correction.positions.len() - this.received.erased().len() < code.distance();
    let doubt = "Every vote had a winner, but with so many errors a majority can be wrong. Another codeword may be as \
                 near, or nearer.";
    Ok(Found { doubt: (!is_sure).then(|| doubt.into()), ..correction.into() })
}

/// The majority vote on one coefficient, with the word whose bits are summed.
#[derive(Clone)]
pub struct CoefficientVote {
    pub decoding: Arc<Decoding>,
    pub code: ReedMuller,
    pub ballot: MajorityVote,
    pub word: Arc<[Element]>,
    /// The positions in each vote.
    pub groups: Arc<[Vec<usize>]>,
}

fn step(this: &Arc<Decoding>, code: ReedMuller, now: &Moment<Reed>) -> Step {
    let found = coefficients(this, code, now.past);
    match now.step {
        ReedStep::Removal { degree, terms } => removal(this, code, now, *degree, terms).pane(found).into(),
        ReedStep::Ballot(ballot) => {
            let groups = voters(ballot.monomial, code.n()).map(Iterator::collect).collect();
            let word = now.before.rest[..].into();
            let vote = CoefficientVote { decoding: this.clone(), code, ballot: ballot.clone(), word, groups };
            let for_reason = vote.clone();
            let child = Child::with_context("each vote", &vote, |vote, out| {
                let narration = Narration::with_context(Stage::Sums, vote, |vote, now| vote.vote_scene(now.index));
                out.method(&METHOD).narrate(0..vote.groups.len(), narration)
            });
            let reason = Some(Argument::lazily(move || reasons::votes(&for_reason)));
            Step { reason, ..vote.scene(found, now.index == 0).child(child) }
        }
    }
}

fn rest(this: &Decoding, code: ReedMuller, degree: usize) -> Name {
    if degree == code.r() { this.words.received } else { REST.sub(degree) }
}

fn removal(this: &Arc<Decoding>, code: ReedMuller, now: &Moment<Reed>, degree: usize, terms: &[usize]) -> Scene {
    let old = rest(this, code, degree);
    let new = degree.checked_sub(1).map_or(Name::of("left"), |lower| REST.sub(lower));
    let before = old.is(this.block.word(&now.before.rest));
    let working = match sum_of_rows(&this.block, code, terms) {
        Some(rows) => before - rows,
        None => before,
    };
    let left = new
        .fact(this.block.word(&now.after.rest))
        .by(working)
        .from(code.of_degree(degree).map(|monomial| coefficient(code, monomial)));
    let taken = match terms {
        [] => text!("Every coefficient of degree {degree} is 0, so there is nothing to take away."),
        _ => text!("We subtract the values of ${}$ from the word.", polynomial(code, terms)),
    };
    let left_over = match degree {
        0 => text!("No term is left, so only the errors remain."),
        _ => {
            text!(
                "What is left has degree at most {} and contains the same errors, so we can now vote on its \
                coefficients.",
                degree - 1
            )
        }
    };
    let strip = with_rest(this, this.strip(), new, &now.after.rest);
    Scene::new(text!("Take away degree {degree}"))
        .pane(strip.titled(this.title()))
        .illustrated(cube(this, code, new, &now.after.rest).pane().map(Pane::revealing))
        .fact(left)
        .why(text!("{taken} {left_over}"))
        .line(3)
}

fn with_rest(this: &Arc<Decoding>, strip: Strip, name: Name, word: &[Element]) -> Strip {
    let word = word.to_vec();
    strip.row_with(name.label(), "0", this, move |this, place| match this.received.get(this.block.place(place)) {
        Some(_) => name.cell(this.block.symbols.of(word[this.block.place(place)])),
        None => Cell::text("*").tone(Tone::Faint),
    })
}

fn coefficients(this: &Arc<Decoding>, code: ReedMuller, past: &Past<ReedStep>) -> Pane {
    let counted = |step: &ReedStep| match step {
        ReedStep::Ballot(ballot) => {
            Some((ballot.monomial, [Element::ZERO, Element::ONE].map(|bit| ballot.count(bit)), ballot.winner()))
        }
        ReedStep::Removal { .. } => None,
    };
    let rows = past.iter().filter_map(counted).collect_vec();
    let widest = written(code, code.monomials()[code.k() - 1]);
    let columns = columns![("term", widest), ("0s", code.n()), ("1s", code.n()), ("$a$", "tie")];
    let table = Table::tableau_with(&columns, rows.len(), this, move |this, i| {
        let (monomial, [zeros, ones], winner) = rows[i];
        let name = coefficient(code, monomial);
        let winner = winner.map_or(Cell::text("tie").tone(Tone::Bad), |bit| name.cell(this.block.symbols.of(bit)));
        let count = |count: usize| Cell::from(count).named(VOTES.with(name.index));
        vec![Cell::text(written(code, monomial)), count(zeros), count(ones), winner]
    });
    table.growing_to(code.k()).titled("Coefficients")
}

impl CoefficientVote {
    fn name(&self) -> Name {
        rest(&self.decoding, self.code, self.ballot.monomial.count_ones() as usize)
    }

    pub fn votes_name(&self) -> Name {
        VOTES.with(coefficient(self.code, self.ballot.monomial).index)
    }

    /// The sum of some word's bits over one vote's positions.
    pub fn sum(&self, name: Name, word: &[Element], vote: usize) -> Expr {
        let d = &self.decoding;
        let bit = |&i: &usize| d.block.symbols.of(word[i]).called(math!("{}[{}]", name.label(), d.block.position(i)));
        Op::Sum.of(self.groups[vote].iter().map(bit))
    }

    pub fn vote(&self, vote: usize) -> Option<Fact> {
        let value = self.decoding.block.symbols.of(self.ballot.votes[vote]?);
        Some(Name::of("v").sub(vote + 1).fact(value).by(self.sum(self.name(), &self.word, vote)))
    }

    /// The word, and under each position the vote that it is in.
    pub fn strip(&self, focus: Option<usize>) -> Pane {
        let d = &self.decoding;
        let mut numbers = vec![0; self.word.len()];
        for (vote, group) in self.groups.iter().enumerate() {
            for &i in group {
                numbers[d.block.place(i)] = vote;
            }
        }
        let is_top = self.name() == d.words.received;
        let strip = if is_top { d.strip() } else { with_rest(d, d.strip(), self.name(), &self.word) };
        let cell = move |place: usize| {
            Cell::text(numbers[place] + 1).tone(if focus == Some(numbers[place]) { Tone::Active } else { Tone::Faint })
        };
        let place = focus.map_or(0, |vote| d.block.place(self.groups[vote][0]));
        strip.row("vote", self.groups.len(), cell).focused(place).titled(d.title())
    }

    fn table(&self, rows: usize) -> Table {
        let (this, count) = (self.clone(), self.groups.len());
        let positions = |this: &CoefficientVote, vote: usize| {
            elided(&this.groups[vote], 8, " ", |&i| Math::number(this.decoding.block.position(i)))
        };
        let columns = columns![("vote", count), ("positions", positions(self, count - 1)), ("bits", ""), ("sum", "")];
        let winner = if rows == count { self.ballot.winner() } else { None };
        let table = Table::tableau(&columns, rows, move |vote| {
            let d = &this.decoding;
            let sum = match this.ballot.votes[vote] {
                Some(bit) => {
                    this.votes_name().cell(d.block.symbols.of(bit)).tone_if(winner.is_some_and(|w| w != bit), Tone::Bad)
                }
                None => Cell::text("*").tone(Tone::Faint),
            };
            let read = bits(&d.block, this.groups[vote].iter().map(|&i| d.received.get(i).map(|_| this.word[i])));
            vec![Cell::text(vote + 1), Cell::text(positions(&this, vote)), read, sum]
        });
        table.growing_to(count)
    }

    fn vote_scene(&self, vote: usize) -> Scene {
        let others = variables(self.code, (self.code.n() - 1) & !self.ballot.monomial);
        let setting = others
            .map(|i| text!("$x_{i} = {}$", usize::from(self.groups[vote][0] & self.code.variable(i) != 0)))
            .collect_vec();
        let why = match self.ballot.votes[vote] {
            None => text!("One of these positions is erased, so this vote is not counted."),
            Some(_) if setting.is_empty() => {
                text!(
                    "The monomial contains every variable, so there is only one vote: the sum of all the bits of the \
                    word."
                )
            }
            Some(_) => text!(
                "These are the positions at which {}. With no error among them, their sum is ${}$.",
                listed(setting),
                coefficient(self.code, self.ballot.monomial).label()
            ),
        };
        Scene::new(text!("Vote {}", vote + 1))
            .pane(self.strip(Some(vote)))
            .pane(self.table(vote + 1).titled("Votes"))
            .facts(self.vote(vote))
            .why(why)
            .line(1)
    }

    fn scene(&self, found: Pane, is_first: bool) -> Scene {
        let (d, ballot, monomial) = (&self.decoding, &self.ballot, self.ballot.monomial);
        let cast = ballot.votes.iter().flatten().copied().collect_vec();
        let [zeros, ones] = [Element::ZERO, Element::ONE].map(|bit| ballot.count(bit));
        let votes =
            (!cast.is_empty()).then(|| self.votes_name().fact(d.block.symbols.of_word(cast)).from([self.name()]));
        let winner = ballot.winner().map(|bit| {
            let fact = coefficient(self.code, monomial).fact(d.block.symbols.of(bit)).from([self.votes_name()]);
            fact.note(text!("by {} to {}", counted(zeros.max(ones), "vote"), zeros.min(ones)))
        });
        let varying = listed(variables(self.code, monomial).map(|i| math!("x_{i}")));
        let why = match (ballot.winner(), monomial) {
            (None, _) => text!("The vote is tied, {ones} to {zeros}, so this coefficient cannot be decided."),
            (_, 0) => text!("Only the constant is left, so each bit is a vote by itself."),
            _ if is_first => text!(
                "Each vote adds up a group of bits in which only {varying} {}. The other terms cancel in this sum, \
                 which leaves the coefficient of ${}$.",
                if monomial.count_ones() == 1 { "changes" } else { "change" },
                written(self.code, monomial)
            ),
            _ if zeros.min(ones) == 0 => {
                text!("Each vote adds up bits that differ only in {varying}. All the votes agree.")
            }
            _ => text!(
                "Each vote adds up bits that differ only in {varying}. Errors have changed some votes, so we \
                follow the majority."
            ),
        };
        let truth = self.clone();
        let picture = Cube { vote: Some(self.clone()), ..cube(d, self.code, self.name(), &self.word) }.pane();
        let votes_pane =
            self.table(self.groups.len()).unfocused().titled("Votes").detailed(written(self.code, monomial));
        Scene::new(if monomial == 0 {
            Text::from("The constant")
        } else {
            text!("The term ${}$", written(self.code, monomial))
        })
        .extra(self.strip(None))
        .pane(votes_pane)
        .beside(if picture.as_ref().is_some_and(|cube| !cube.is_optional) { found.optional() } else { found })
        .aside(picture)
        .facts(votes.into_iter().chain(winner))
        .why(why)
        .tone(if ballot.winner().is_some() { Tone::Plain } else { Tone::Bad })
        .truth(d.sent.is_some(), move || truth.truth())
        .line(2)
    }

    fn truth(&self) -> Pane {
        let (d, sent) = (&self.decoding, self.decoding.sent.as_deref().unwrap_or_default());
        let is_wrong = |&&i: &&usize| d.received.get(i).is_some_and(|bit| bit != sent[i]);
        let spoiled = self.groups.iter().positions(|group| group.iter().filter(is_wrong).count() % 2 == 1);
        let bit = Element::from(self.code.terms(sent).contains(&self.ballot.monomial));
        let tone = if self.ballot.winner() == Some(bit) { Tone::Good } else { Tone::Bad };
        let rows = vec![
            Cell::from(d.block.symbols.of(bit)).tone(tone).labelled("coefficient really sent"),
            Cell::from(Value::list(spoiled.map(|vote| vote + 1))).labelled("votes that errors turn"),
        ];
        Table::list(rows).titled("The truth")
    }
}
