//! Welch–Berlekamp, Gao and the list decoders: decoding as the search for a polynomial through most of the points.

pub mod gao;
pub mod list;
mod plot;
mod reasons;
pub mod welch_berlekamp;

use self::plot::Curve;
use std::error::Error;
use std::sync::Arc;

use crate::algebra::{Element, Poly};
use crate::codes::Grs;
use crate::codes::limits::Limit;
use crate::engine::Decode;
use crate::engine::interpolation::{Quotient, Samples};
use crate::explain::block::reasons::encoding;
use crate::explain::block::{Attempt, Decoding, counting};
use crate::explain::inspect::grs::multiplier;
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Name, Op, Pane, Quantity, Scene, Table, Tone};
use crate::timeline::{Cancellable, Narration, Recorder, Stage};

const POINT: Name = Name::of("X");

const MULTIPLIER: Name = Name::of("u");

const VALUE: Name = Name::of("y");

const MESSAGE: Name = Name::of("f");

fn reed_solomon(block: &Block, limit: Limit) -> Result<Grs, Box<dyn Error>> {
    if !block.code.is_reed_solomon() {
        return Err("it needs a Reed–Solomon code, rs or grs".into());
    }
    limit.check(block.code.n())?;
    Ok(block.code.as_grs()?)
}

#[derive(Clone)]
struct Points {
    decoding: Arc<Decoding>,
    samples: Samples,
}

impl Points {
    /// Records the steps that turn each symbol into a point.
    fn tell(out: &mut Recorder, decoding: &Arc<Decoding>, samples: &Samples) -> Cancellable<Points> {
        let points = Points { decoding: decoding.clone(), samples: samples.clone() };
        out.reason(Stage::Points, &points, |points| {
            let message = vec![Element::ONE; points.code().k()];
            encoding::few_roots(&points.decoding.block, points.code(), &message)
        });
        let narration = Narration::with_context(Stage::Points, &points, |points, now| points.point_scene(now.index))
            .grouped(|_, i| i / 16);
        out.narrate(0..samples.all.len(), narration).map(|()| points)
    }

    fn code(&self) -> &Grs {
        &self.samples.code
    }

    /// The word with its points, and the values of the first few samples.
    fn pane(&self, known: usize, focus: usize) -> Pane {
        let row = |cell: fn(&Points, usize, usize) -> Cell| {
            let this = self.clone();
            move |place: usize| cell(&this, this.decoding.block.place(place), known)
        };
        let sample = self.decoding.block.large.widest();
        let strip = self.decoding.strip().row("$X$", sample.clone(), row(|this, i, _| this.point_cell(i)));
        strip
            .row("$y$", sample, row(Points::value_cell))
            .focused(self.decoding.block.place(focus))
            .titled("Points")
            .detailed(text!("positions {}", counting(self.decoding.block.layout.base)))
    }

    fn all_known(&self, focus: usize) -> Pane {
        self.pane(usize::MAX, focus)
    }

    fn point_cell(&self, index: usize) -> Cell {
        let point = self.code().points()[index].finite().map(|x| self.decoding.block.large.of(x));
        point.map_or_else(|| Cell::text("∞"), Cell::from).named(POINT.sub(self.decoding.block.position(index)))
    }

    fn value_cell(&self, index: usize, known: usize) -> Cell {
        let (d, samples) = (&self.decoding, &self.samples.all);
        match samples.binary_search_by_key(&index, |sample| sample.position) {
            Ok(found) if found < known => VALUE.sub(d.block.position(index)).cell(d.block.large.of(samples[found].y)),
            Ok(_) => Cell::pending(),
            Err(_) => Cell::text("*").tone(Tone::Faint),
        }
    }

    fn point_scene(&self, number: usize) -> Scene {
        let (d, sample) = (&self.decoding, self.samples.all[number]);
        let (a, index) = (&d.block.large, sample.position);
        let position = d.block.position(index);
        let u = multiplier(&d.block, self.code(), index, true);
        let symbol = d.words.received.at(position).is(a.of(d.received.symbols()[index]));
        let value = VALUE.sub(position).fact(a.of(sample.y)).by(symbol / u.known());
        let why = match self.code().generator_multipliers()[index] {
            _ if number == 0 => {
                "A codeword lists the values of a message polynomial $f$ at the points $X$, each times a multiplier \
                 $u$. Dividing a received symbol by $u$ gives $y$, which equals $f(X)$ unless the symbol is wrong."
            }
            Element::ONE => {
                "The multiplier is 1, so the symbol itself is the received value of the message polynomial \
                $f$ at this point."
            }
            _ => {
                "The multipliers $u$ of the generator matrix are computed from the multipliers $v$ of the parity \
                 checks. Dividing by $u$ gives the received value of the message polynomial $f$ at this point."
            }
        };
        Scene::new(text!("The point at position {position}"))
            .pane(self.pane(number + 1, index))
            .pane(d.block.summary().giving_way())
            .aside(self.plot().up_to(index).pane())
            .facts([u, value])
            .why(why)
    }

    /// The step that divides, which is the last of the search, and those that encode the message again.
    fn conclude(
        &self,
        out: &mut Recorder,
        [numerator, locator]: [Fact; 2],
        quotient: &Quotient,
        decoder: impl Decode,
    ) -> Attempt {
        let (a, Quotient { message, known, remainder, is_message }) = (&self.decoding.block.large, quotient);
        out.show(Stage::Message, || {
            let division = Op::Div.of([numerator.known(), locator.known()]);
            let working = match known {
                Some(term) => division + a.of_poly(term),
                None => division,
            };
            let found = MESSAGE.fact(a.of_poly(message)).by(working);
            let rest = Name::of("rest").fact(a.of_poly(remainder)).by(numerator.known() % locator.known());
            let why = if *is_message {
                "The division leaves no remainder. The denominator is the error locator, whose roots are the wrong \
                 points. It cancels, and the message polynomial is left."
            } else {
                "If the errors were within the radius, this division would leave no remainder and give a quotient of \
                 degree below $k$. That does not happen here."
            };
            let mut rows = Vec::from([&numerator, &locator].map(|fact| fact.cell().labelled(fact.label())));
            rows.push(found.cell().labelled("message $f$"));
            Scene::new("Divide")
                .pane(self.all_known(0))
                .pane(Table::list(rows).titled("Polynomials"))
                .beside(is_message.then(|| self.curve_of(message)))
                .facts([found, rest])
                .why(why)
                .line(3)
        })?;
        if *is_message {
            out.answer(Quantity::MessagePolynomial, a.of_poly(message));
            let (code, encoded) = (self.code().clone(), message.clone());
            let told = message.clone();
            let narration = Narration::with_context(Stage::Codeword, self, move |context, now| {
                context.symbol_scene(&told, &Vec::from_iter(now.past.iter().copied()))
            });
            out.narrate((0..code.n()).map(move |i| code.symbol(&encoded, i)), narration.grouped(|_, _| 0))?;
        }
        let correction = decoder.finish()?;
        out.show(Stage::Codeword, || {
            self.decoding.difference(&correction).illustrated(self.curve_of(message)).line(3)
        })?;
        out.keep_picture(|| self.curve_of(message));
        Ok(correction.into())
    }

    fn curve_of(&self, message: &Poly) -> Pane {
        self.plot().with_curves([Curve { name: MESSAGE, message: message.clone(), tone: Tone::Good }]).pane()
    }

    fn symbol_scene(&self, message: &Poly, known: &[Element]) -> Scene {
        let (d, i) = (&self.decoding, known.len() - 1);
        let symbol = d.words.codeword.at(d.block.position(i)).fact(d.block.large.of(known[i]));
        let why = match d.received.get(i).map(|received| received == known[i]) {
            None => "This symbol was erased, and the message polynomial fills it in.",
            Some(true) => "Encoding the message again gives the same symbol as was received.",
            Some(false) => {
                "Encoding the message again gives a different symbol from the one received, so there was an error at \
                 this position."
            }
        };
        Scene::new(text!("Symbol {}", d.block.position(i)))
            .pane(d.pane(Some(i), |_| Cell::pending(), Some(known)))
            .illustrated(self.curve_of(message))
            .fact(symbol.by(evaluation(&d.block, self.code(), MESSAGE, message, i)))
            .why(why)
            .line(3)
    }
}

/// uᵢm(Xᵢ).
pub fn evaluation(block: &Block, code: &Grs, name: Name, message: &Poly, index: usize) -> Expr {
    let a = &block.large;
    let position = block.position(index);
    let value = match code.points()[index].finite() {
        Some(x) => name.is(a.of_poly(message)).at(POINT.sub(position).is(a.of(x))),
        None => a.of(message.coefficient(code.k() - 1)).called(math!("{}_{}", name.symbol(), code.k() - 1)),
    };
    match code.generator_multipliers()[index] {
        Element::ONE => value,
        u => MULTIPLIER.sub(position).is(a.of(u)) * value,
    }
}
