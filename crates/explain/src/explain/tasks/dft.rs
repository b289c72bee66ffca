//! The Fourier transform of a vector, its locator and evaluator, and the recursion that they imply.

use std::sync::Arc;

use super::spectra;
use crate::algebra::{Element, Poly, support, weight};
use crate::engine::dft::{PartialLocators, Transform};
use crate::engine::spectrum::RecursiveExtension;
use crate::explain::algebraic::extension;
use crate::notation::{Alphabet, Layout};
use crate::scene::{Cell, Expr, Method, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::text::{Text, counted};
use crate::timeline::{Cancellable, Moment, Narration, Recorder, Stage};

const VECTOR: Name = Name::of("v");
const LOCATOR: Name = Name::shown_as("locator", "σ");
const SPECTRUM: Name = Name::of("V");

static METHOD: Method = Method {
    name: "The Fourier transform",
    lines: &[
        "evaluate the vector, as a polynomial, at each power of $β$",
        "multiply $1 - β^i x$ together over the non-zero positions",
        "sum each entry times the product of the other factors",
        "the locator's coefficients give a recursion for the spectrum",
    ],
    invariant: "The locator times $V(x)$ is the evaluator times $1 - x^n$. The spectrum has a recursion whose \
                length is the vector's weight.",
};

#[derive(Clone)]
pub struct Dft {
    pub alphabet: Alphabet,
    pub layout: Layout,
    pub vector: Vec<Element>,
    pub root: Element,
    pub inverse: bool,
    pub shift: Option<i64>,
}

/// The working of one output of a transform whose input has this name.
pub fn working(a: &Alphabet, input: Name, root: char, transform: &Transform, index: usize) -> Expr {
    let exponent = if transform.inverse { -(index as i64) } else { index as i64 };
    let sum = input.is(a.of_poly(&transform.input)).at(a.of(transform.point(index)).called(math!("{root}^{exponent}")));
    match a.field.integer(transform.n as i64) {
        n if transform.inverse && n != Element::ONE => sum / a.of(n).called("n"),
        _ => sum,
    }
}

impl Dft {
    pub(super) fn letter(&self) -> char {
        if self.root == self.alphabet.field.alpha() { self.alphabet.letter } else { 'β' }
    }

    fn pane(&self, rows: &[(Name, &[Element])], focus: usize) -> Pane {
        let strip = rows.iter().fold(Strip::new("index", 0, self.vector.len()), |strip, (name, known)| {
            strip.elements(*name, 0, &self.alphabet, known)
        });
        let root =
            if self.letter() == 'β' { text!("$β = {}$", self.alphabet.element(self.root)) } else { Text::default() };
        strip.focused(focus).titled(text!("Transform of length {}", self.vector.len())).detailed(root)
    }

    /// The names of the transform's input and output.
    fn names(&self) -> [Name; 2] {
        if self.inverse { [SPECTRUM, VECTOR] } else { [VECTOR, SPECTRUM] }
    }

    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let a = &self.alphabet;
        let stage = if self.inverse { Stage::Inverse } else { Stage::Transform };
        out.reason(stage, self, spectra::inverse).reason(Stage::Shift, self, spectra::shift);
        for stage in [Stage::Locator, Stage::Evaluator, Stage::Recursion] {
            out.reason(stage, self, spectra::recursion);
        }
        let output = self.transform(
            out.method(&METHOD),
            &self.vector,
            Narration::with_context(stage, self, |this, now| this.term_scene(&now)),
        )?;
        out.answer(Quantity::Spectrum, a.of_word(&output[..]));
        let (vector, spectrum) = if self.inverse { (&output, &self.vector) } else { (&self.vector, &output) };
        let locator = self.polynomials(out, vector, spectrum)?;
        self.recursion(out, locator, spectrum)?;
        let Some(shift) = self.shift else { return Ok(()) };
        let factors = a.field.powers(a.field.pow(self.root, shift));
        let scaled: Vec<Element> = self.vector.iter().zip(factors).map(|(&v, factor)| a.field.mul(v, factor)).collect();
        let narration =
            Narration::with_context(Stage::Shift, self, move |this, now| this.shifted_scene(shift, &output, &now));
        let shifted = self.transform(out, &scaled, narration)?;
        out.answer(Quantity::ShiftedSpectrum, a.of_word(shifted));
        Ok(())
    }

    fn transform(
        &self,
        out: &mut Recorder,
        input: &[Element],
        part: Narration<Transform>,
    ) -> Cancellable<Vec<Element>> {
        let machine = Transform::new(&self.alphabet.field, input, self.root, self.inverse);
        Ok(out.run(machine, part.grouped(|transform, _| (transform.output.len() - 1) / 16))?.output)
    }

    /// One output of a transform, under some rows that are kept in sight.
    fn output_scene(&self, [from, to]: [Name; 2], above: &[(Name, &[Element])], now: &Moment<Transform>) -> Scene {
        let (a, j) = (&self.alphabet, now.index);
        let input = now.after.input.padded(self.vector.len());
        let rows = [above, &[(from, &input), (to, &now.after.output)]].concat();
        let fact = to.sub(j).fact(a.of(*now.step)).by(working(a, from, self.letter(), now.after, j));
        Scene::new(text!("Term {j}")).pane(self.pane(&rows, j)).fact(fact)
    }

    fn term_scene(&self, now: &Moment<Transform>) -> Scene {
        let letter = self.letter();
        self.output_scene(self.names(), &[], now).why(match now.index {
            _ if self.inverse => {
                text!("The inverse transform is the same sum with $1/{letter}$ in place of ${letter}$, divided by $n$.")
            }
            0 => text!(
                "The transform treats the vector as a polynomial, and evaluates it at each power of ${letter}$. The \
                 0th power is 1, so the first term is just the sum of the entries."
            ),
            j => text!("Term {j} of the spectrum is the vector's value at ${letter}^{j}$."),
        })
    }

    fn shifted_scene(&self, shift: i64, output: &[Element], now: &Moment<Transform>) -> Scene {
        let [from, to] = self.names();
        let moved = if self.inverse { -shift } else { shift };
        let same = to.sub((now.index as i64 + moved).rem_euclid(output.len() as i64)).label();
        let why = text!(
            "We get $w$ by multiplying entry $i$ by ${}^(si)$. This shifts the whole transform by $s = {shift}$, so \
             this term equals ${same}$.",
            self.letter()
        );
        self.output_scene([Name::of("w"), Name::of("W")], &[(from, &self.vector), (to, output)], now).why(why)
    }

    /// 1 − βⁱx.
    pub(super) fn factor(&self, i: usize) -> Expr {
        let a = &self.alphabet;
        let locator = a.of(a.field.pow(self.root, i as i64)).called(math!("{}^{i}", self.letter()));
        Expr::from(a.of(Element::ONE)) - locator * a.of_poly(&Poly::x())
    }

    /// Gives the locator.
    fn polynomials(
        self: &Arc<Self>,
        out: &mut Recorder,
        vector: &[Element],
        spectrum: &[Element],
    ) -> Cancellable<Poly> {
        let (a, places) = (&self.alphabet, support(vector));
        let machine = PartialLocators::new(&a.field, vector, self.root);
        let pane = self.pane(&[(VECTOR, vector), (SPECTRUM, spectrum)], 0);
        out.show(Stage::Locator, || {
            let mut locator = LOCATOR.fact(a.of_poly(&machine.locator));
            if !places.is_empty() {
                locator = locator.by(Op::Product.of(places.iter().map(|&i| self.factor(i)))).from([VECTOR]);
            }
            let why = text!(
                "The locator has one factor for each non-zero entry. So it records the positions of those entries (the \
                 support, here {}), but not their values.",
                counted(places.len(), "place")
            );
            Scene::new("The locator").pane(pane.clone()).fact(locator).why(why).line(1)
        })?;
        let positions = self.layout.arrange(&places).into_iter().map(|i| self.layout.position(i, vector.len()));
        out.answer(Quantity::Support, Value::list(positions));
        out.answer(Quantity::Locator, a.of_poly(&machine.locator));
        let vector = vector.to_vec();
        let narration = Narration::with_context(Stage::Evaluator, self, move |this, now| {
            this.partial_scene(&vector, pane.clone(), &now)
        });
        let done = out.run(machine, narration.with_few_checkpoints())?;
        out.answer(Quantity::Evaluator, a.of_poly(&done.evaluator));
        Ok(done.locator)
    }

    fn partial_scene(&self, vector: &[Element], above: Pane, now: &Moment<PartialLocators>) -> Scene {
        let (a, count) = (self.alphabet.clone(), weight(vector));
        let (i, partial) = (now.step.0, &now.step.1);
        let name = Name::shown_as("partial", "σ");
        let locator = LOCATOR.is(a.of_poly(&now.after.locator));
        let partial = name.sub(i).fact(a.of_poly(partial)).by(Op::Div.of([locator, self.factor(i)]));
        let evaluator = Name::shown_as("evaluator", "ω");
        let sum = |terms: usize, poly| {
            if terms == count { evaluator } else { Name::of("sum").sub(terms) }.fact(a.of_poly(poly))
        };
        let term = VECTOR.sub(i).is(a.of(vector[i])) * partial.known();
        let working = if now.index == 0 { term } else { sum(now.index, &now.before.evaluator).known() + term };
        let sum = sum(now.index + 1, &now.after.evaluator).by(working);
        let past = now.past.clone();
        let columns = columns![("i", vector.len()), ("partial locator", a.widest_poly(count))];
        let table = Table::tableau(&columns, past.len(), move |row| {
            let (i, partial) = &past[row];
            vec![Cell::text(*i), name.sub(*i).cell(a.of_poly(partial))]
        });
        let why = "A partial locator leaves out the factor for one position, so it is 0 at all the other roots. To get \
                   the evaluator, multiply each partial locator by its entry and add the results.";
        Scene::new(text!("The partial locator of {i}"))
            .pane(above)
            .pane(table.growing_to(count).titled("Partial locators"))
            .facts([partial, sum])
            .why(why)
            .line(2)
    }

    fn recursion(self: &Arc<Self>, out: &mut Recorder, locator: Poly, spectrum: &[Element]) -> Cancellable<()> {
        let start = &spectrum[..locator.len() - 1];
        let machine = RecursiveExtension::new(&self.alphabet.field, locator, start, 0, spectrum.len());
        let spectrum = spectrum.to_vec();
        let narration =
            Narration::with_context(Stage::Recursion, self, move |this, now| this.prediction_scene(&spectrum, &now));
        out.narrate(machine, narration.grouped(|extension: &RecursiveExtension, _| extension.terms.len() / 16))
    }

    fn prediction_scene(&self, spectrum: &[Element], now: &Moment<RecursiveExtension>) -> Scene {
        const PREDICTED: Name = Name::of("P");
        let (j, value) = *now.step;
        let working = extension(&self.alphabet, |j| SPECTRUM.sub(j), now.after);
        let fact = PREDICTED.sub(j).fact(self.alphabet.of(value)).by(working);
        let why = text!(
            "Each term of the spectrum follows from the {} before it, weighted by the locator's coefficients. This is \
             why a decoder can find a low-weight error from only a few syndromes.",
            now.after.locator.len() - 1
        );
        Scene::new(text!("Predict term {j}"))
            .pane(self.pane(&[(SPECTRUM, spectrum), (PREDICTED, &now.after.terms)], j))
            .fact(fact.note(text!("which is ${}$", SPECTRUM.sub(j).label())).tone(Tone::Good))
            .why(why)
            .line(3)
    }
}
