//! List decoding: a curve through all the points, whose factors are the messages.

mod conditions;
mod count;
mod reasons;
mod tree;

use super::plot::Curve;
use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::{MESSAGE, Points, reed_solomon};
use crate::algebra::Element;
use crate::algebra::bivariate::Bivariate;
use crate::codes::limits;
use crate::engine::list::{Candidate, Shape};
use crate::engine::{Aim, Correction, Failure, GuruswamiSudan};
use crate::explain::block::{Attempt, DecoderScript, Decoding, Found, Prepared};
use crate::model::Block;
use crate::notation::Alphabet;
use crate::scene::{Cell, Method, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::text::{Math, Precedence, Text, counted, elided, power};
use crate::timeline::{Narration, Recorder, Stage};

const CURVE: Name = Name::of("Q");
const RADIUS: Name = Name::shown_as("radius", "τ");
const CODEWORD: Name = Name::of("w");
const DISTANCE: Name = Name::of("distance");
const LIST: Name = Name::of("list");

static METHOD: Method = Method {
    name: "List decoding",
    lines: &[
        "divide out the multipliers: $y_i = r_i/u_i$",
        "allow $Q(x, y)$ more monomials than it has conditions",
        "make $Q$ pass $s$ times through each point $(X_i, y_i)$",
        "find each $f$ with $Q(x, f(x)) = 0$, a coefficient at a time",
        "keep each message whose codeword is within the radius",
    ],
    invariant: "If $f$ goes through enough of the points, $Q(x, f(x))$ has more roots than its degree, so it is the \
        zero polynomial.",
};

pub fn prepare(block: &Block, aim: Aim) -> Prepared {
    let code = reed_solomon(block, limits::QUADRATIC_LENGTH)?;
    Ok(DecoderScript::new(move |out, this| tell(out, this, GuruswamiSudan::new(&code, &this.received, aim)?)))
}

/// The data that all stages share.
#[derive(Clone)]
struct ListDecoding {
    points: Points,
    shape: Shape,
}

/// The roots that the factorisation found, and the codewords that they give.
struct Factorisation {
    search: ListDecoding,
    q: Bivariate,
    candidates: Vec<Candidate>,
    /// The numbers of those that are within the radius, in the list's order.
    list: Vec<usize>,
}

fn tell(out: &mut Recorder, this: &Arc<Decoding>, mut decoder: GuruswamiSudan) -> Attempt {
    let points = Points::tell(out.method(&METHOD), this, &decoder.samples)?;
    let search = ListDecoding { points, shape: decoder.shape };
    count::tell(out, &search)?;
    out.answer(Quantity::Radius, decoder.radius());
    decoder.interpolation = conditions::tell(out, &search, decoder.interpolation)?;
    let q = decoder.interpolation.basis[decoder.interpolation.least()].clone();
    decoder.tree = Some(tree::tell(out, &search, decoder.root_tree())?);

    let candidates = decoder.candidates();
    let as_typed = |word: &[Element]| {
        this.block.layout.arrange(word).into_iter().map(|a| this.block.symbols.integer(a)).collect_vec()
    };
    let near = candidates.iter().positions(|candidate| candidate.distance <= search.shape.radius);
    let list = near.sorted_by_key(|&i| (candidates[i].distance, as_typed(&candidates[i].codeword))).collect();
    let factorisation = Arc::new(Factorisation { search, q, candidates, list });
    let narration = Narration::with_context(Stage::List, &factorisation, |factorisation, now| {
        factorisation.candidate_scene(now.index)
    });
    out.reason(Stage::List, &factorisation, reasons::completeness)
        .narrate(0..factorisation.candidates.len(), narration)?;
    out.show(Stage::List, || factorisation.list_scene())?;
    out.keep_picture(|| factorisation.plot(&factorisation.list));
    out.answer(Quantity::List, factorisation.words());

    let &first = factorisation.list.first().ok_or(Failure::EmptyList { radius: decoder.radius() })?;
    let Candidate { message, codeword, .. } = &factorisation.candidates[first];
    out.answer(Quantity::MessagePolynomial, this.block.large.of_poly(message));
    let correction = Correction::from_codeword(&this.received, codeword.clone(), this.block.code.field());
    out.show(Stage::Codeword, || {
        let word = this.block.word(codeword);
        let mut scene = this.difference(&correction).illustrated(factorisation.plot(&[first])).line(4);
        scene.facts.insert(0, this.words.codeword.fact(word.clone()).by(CODEWORD.sub(first + 1).is(word)).from([LIST]));
        scene.fact(MESSAGE.fact(this.block.large.of_poly(message)).from([MESSAGE.sub(first + 1)]).quiet())
    })?;
    Ok(Found { doubt: factorisation.doubt(), ..correction.into() })
}

/// xⁱyʲ.
fn monomial([i, j]: [usize; 2]) -> Math {
    let factors = [('x', i), ('y', j)].into_iter().filter(|factor| factor.1 > 0);
    if i + j == 0 { Math::number(1) } else { Math::row(factors.map(|(letter, exponent)| power(letter, exponent))) }
}

/// The terms from the highest weighted degree down.
fn written(a: &Alphabet, q: &Bivariate, weight: usize) -> Math {
    let terms = q.terms().sorted_by_key(|&([i, j], _)| Reverse((i + j * weight, j))).collect_vec();
    let term = |&([i, j], c): &([usize; 2], Element)| match (i, j) {
        (_, 0) => a.term(c, i),
        (0, _) => a.in_variable('y').term(c, j),
        _ => Math::row([a.term(c, i).bound(Precedence::Product), power('y', j)]),
    };
    if terms.is_empty() { Math::number(0) } else { elided(&terms, 12, " + ", term) }
}

impl ListDecoding {
    fn decoding(&self) -> &Arc<Decoding> {
        &self.points.decoding
    }

    fn alphabet(&self) -> &Alphabet {
        &self.points.decoding.block.large
    }
}

impl Factorisation {
    fn words(&self) -> Value {
        self.list.iter().map(|&i| self.search.decoding().block.word(&self.candidates[i].codeword)).collect()
    }

    /// The points and Q, with the curves of some candidates.
    fn plot(&self, numbers: &[usize]) -> Pane {
        let curve = |&number: &usize| {
            let tone = match self.list.iter().position(|&listed| listed == number) {
                Some(0) => Tone::Good,
                Some(_) => Tone::Marked,
                None => Tone::Plain,
            };
            Curve { name: MESSAGE.sub(number + 1), message: self.candidates[number].message.clone(), tone }
        };
        self.search.points.plot().through(&self.q).with_curves(numbers.iter().map(curve)).pane()
    }

    /// The word, with some candidates under it.
    fn strip(&self, numbers: impl Iterator<Item = usize>) -> Pane {
        let d = self.search.decoding();
        let row = |strip: Strip, number: usize| {
            let (d, word, name) = (d.clone(), self.candidates[number].codeword.clone(), CODEWORD.sub(number + 1));
            strip.row(name.label(), d.block.symbols.widest(), move |place| {
                let symbol = word[d.block.place(place)];
                let is_wrong = d.received.get(d.block.place(place)).is_some_and(|received| received != symbol);
                name.cell(d.block.symbols.of(symbol)).tone_if(is_wrong, Tone::Bad)
            })
        };
        numbers.fold(d.strip(), row).titled(d.title())
    }

    fn table(self: &Arc<Self>, rows: usize) -> Table {
        let columns = columns![("", "$f₁$"), ("message", " ".repeat(24)), ("distance", ""), ("", "too far")];
        let table = Table::tableau_with(&columns, rows, self, |this, i| {
            let Candidate { message, distance, .. } = &this.candidates[i];
            vec![
                Cell::text(MESSAGE.sub(i + 1).label()),
                MESSAGE.sub(i + 1).cell(this.search.alphabet().of_poly(message)),
                DISTANCE.sub(i + 1).cell(*distance),
                Cell::verdict(this.list.contains(&i), ["listed", "too far"]),
            ]
        });
        table.growing_to(self.candidates.len())
    }

    fn candidate_scene(self: &Arc<Self>, number: usize) -> Scene {
        let (d, radius) = (self.search.decoding(), self.search.shape.radius);
        let Candidate { message, codeword, distance } = &self.candidates[number];
        let message = MESSAGE.sub(number + 1).fact(d.block.large.of_poly(message)).note("read along its branch");
        let word = CODEWORD.sub(number + 1).fact(d.block.word(codeword)).from([message.name]);
        let distance = DISTANCE.sub(number + 1).fact(*distance);
        let distance = match d.received.erased().is_empty() {
            true => distance.by(Op::Distance.of([word.known(), d.word_leaf()])),
            false => distance.from([word.name, d.words.received]).note("erasures aside"),
        };
        let why = match self.list.contains(&number) {
            true => text!("Its codeword is within the radius, {radius}, so it goes on the list."),
            false => {
                text!(
                    "Its codeword is beyond the radius, {radius}, so it is left off the list. Not every root that \
                    the tree finds is near the received word."
                )
            }
        };
        Scene::new(text!("Candidate {}", number + 1))
            .pane(self.strip(number..=number))
            .pane(self.table(number + 1).titled("Candidates"))
            .beside(self.plot(&[number]))
            .facts([message, word.quiet(), distance])
            .why(why)
            .line(4)
    }

    fn list_scene(self: &Arc<Self>) -> Scene {
        const MOST_SHOWN: usize = 6;
        let (d, radius) = (self.search.decoding(), self.search.shape.radius);
        let sources = (1..=self.candidates.len()).map(|number| DISTANCE.sub(number));
        let why = match self.list.len() {
            0 => text!("Any codeword within {} would have been found, so there is none.", counted(radius, "error")),
            1 => text!("This is the only codeword within {}.", counted(radius, "error")),
            count => {
                text!("These {count} are all the codewords within {}, the nearest first.", counted(radius, "error"))
            }
        };
        let truth = self.clone();
        let scene = Scene::new("The list").pane(self.strip(self.list.iter().copied().take(MOST_SHOWN)));
        let candidates = self.table(self.candidates.len()).unfocused().titled("Candidates");
        scene
            .panes_across(
                (!self.candidates.is_empty()).then_some(candidates).into_iter().chain([self.plot(&self.list)]),
            )
            .fact(LIST.fact(self.words()).from(sources).quiet())
            .why(why)
            .truth(d.sent.is_some(), move || truth.truth())
            .line(4)
    }

    fn truth(&self) -> Pane {
        let d = self.search.decoding();
        let sent = d.sent.as_deref().unwrap_or_default();
        let place = match self.list.iter().find(|&&i| self.candidates[i].codeword == sent) {
            Some(&i) => Cell::text(text!("listed, as ${}$", CODEWORD.sub(i + 1).label())).tone(Tone::Good),
            None => Cell::text("not listed").tone(Tone::Bad),
        };
        let rows = vec![
            place.labelled("the word really sent"),
            Cell::from(d.received.distance(sent)).labelled("its distance"),
        ];
        Table::list(rows).titled("The truth")
    }

    fn doubt(&self) -> Option<Text> {
        let [first, second] = [self.list.first()?, self.list.get(1)?].map(|&i| self.candidates[i].distance);
        Some(match first == second {
            true => text!("It is a tie: another codeword of the list is just as near, so this one is a guess."),
            false => text!(
                "This is the nearest of the {} on the list. The received word alone cannot rule out the others.",
                self.list.len()
            ),
        })
    }
}
