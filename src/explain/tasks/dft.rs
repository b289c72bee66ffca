//! The Fourier transform of a vector, its locator and evaluator, and the recursion that they imply.

use std::sync::Arc;

use crate::algebra::{Element, Poly, support};
use crate::engine::dft::{PartialLocators, Transform};
use crate::engine::spectrum::Extension;
use crate::explain::algebraic::extension;
use crate::explain::block::Letters;
use crate::explain::scene::{Cell, Expr, Method, Name, Op, Pane, Scene, Strip, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{counted, sup};
use crate::notation::{Alphabet, Layout};

const VECTOR: Name = Name::of("v");
const SPECTRUM: Name = Name::of("V");

static METHOD: Method = Method {
    name: "The Fourier transform",
    lines: &[
        "evaluate the vector, as a polynomial, at each power of $β$",
        "multiply $1 - β^i x$ together over its support",
        "sum each entry times the product of the other factors",
        "the locator is a recursion for the spectrum",
    ],
    invariant: "The locator times $V(x)$ is the evaluator times $1 - x^n$. A vector of weight $w$ has a spectrum with \
                a recursion of length $w$.",
};

#[derive(Clone)]
pub struct Dft {
    pub alphabet: Alphabet,
    pub letters: Letters,
    pub layout: Layout,
    pub vector: Vec<Element>,
    pub root: Element,
    pub inverse: bool,
    pub shift: Option<i64>,
}

/// The working of one output of a transform whose input has this name.
pub fn working(a: &Alphabet, input: Name, root: char, transform: &Transform, index: usize) -> Expr {
    let exponent = if transform.inverse { -(index as i64) } else { index as i64 };
    let sum = input
        .is(a.of_poly(&transform.input))
        .at(a.of(transform.point(index)).called(format!("{root}{}", sup(exponent))));
    match a.field.integer(transform.n as i64) {
        n if transform.inverse && n != Element::ONE => sum / a.of(n).called("n"),
        _ => sum,
    }
}

impl Dft {
    fn letter(&self) -> char {
        if self.root == self.alphabet.field.alpha() { self.alphabet.letter } else { 'β' }
    }

    fn pane(&self, rows: &[(Name, &[Element])], focus: usize) -> Pane {
        let strip = rows.iter().fold(Strip::new("index", 0, self.vector.len()), |strip, (name, known)| {
            strip.elements(*name, 0, &self.alphabet, known)
        });
        let root = if self.letter() == 'β' {
            format!(" · $β = {}$", self.alphabet.element(self.root))
        } else {
            String::new()
        };
        strip.focused(focus).titled(format!("Transform of length {}{root}", self.vector.len()))
    }

    fn transform(
        self: &Arc<Self>,
        book: &mut Book,
        stage: &'static str,
        input: &[Element],
        [from, to]: [Name; 2],
        above: Vec<(Name, Vec<Element>)>,
    ) -> Told<Vec<Element>> {
        let (this, given) = (self.clone(), input.to_vec());
        let scene = move |now: Moment<Transform>| {
            let (j, letter) = (now.index, this.letter());
            let rows: Vec<(Name, &[Element])> = above
                .iter()
                .map(|(name, row)| (*name, &row[..]))
                .chain([(from, &given[..]), (to, &now.after.output[..])])
                .collect();
            let why = match this.shift.filter(|_| !above.is_empty()) {
                Some(shift) => format!(
                    "Scaling entry $i$ by ${letter}^(μi)$ moves the whole spectrum along by $μ = {shift}$, so this is \
                     ${}$ again.",
                    SPECTRUM.sub((j as i64 + shift % given.len() as i64).rem_euclid(given.len() as i64)).label()
                ),
                None if this.inverse => format!(
                    "The inverse transform is the same sum with $1/{letter}$ in place of ${letter}$, divided by $n$."
                ),
                None if j == 0 => format!(
                    "The transform takes the vector as a polynomial, and evaluates it at each power of ${letter}$. At \
                     the power 0 that just adds the entries."
                ),
                None => format!("Term {j} of the spectrum is the vector's value at ${letter}{}$.", sup(j)),
            };
            let fact =
                to.sub(j).fact(this.alphabet.of(*now.step)).by(working(&this.alphabet, from, letter, now.after, j));
            Scene::new(format!("Term {j}")).pane(this.pane(&rows, j)).fact(fact).why(why)
        };
        let machine = Transform::new(&self.alphabet.field, input, self.root, self.inverse);
        Ok(book
            .run(
                machine,
                Part::new(stage, scene).grouped(|transform: &Transform, _| (transform.output.len() - 1) / 16),
            )?
            .output)
    }

    pub fn tell(self: &Arc<Self>, book: &mut Book) -> Told<()> {
        let a = &self.alphabet;
        let names = if self.inverse { [SPECTRUM, VECTOR] } else { [VECTOR, SPECTRUM] };
        let output = self.transform(
            book.method(&METHOD),
            if self.inverse { "Inverse" } else { "Transform" },
            &self.vector,
            names,
            Vec::new(),
        )?;
        book.answer("spectrum", a.of_word(&output[..]));
        let (vector, spectrum) = if self.inverse { (&output, &self.vector) } else { (&self.vector, &output) };
        let locator = self.polynomials(book, vector, spectrum)?;
        self.recursion(book, locator, spectrum)?;
        if let Some(shift) = self.shift {
            let scaled: Vec<Element> = self
                .vector
                .iter()
                .zip(a.field.powers(a.field.pow(self.root, shift)))
                .map(|(&v, factor)| a.field.mul(v, factor))
                .collect();
            let shifted = self.transform(
                book,
                "Shift",
                &scaled,
                [Name::of("w"), Name::of("W")],
                vec![(names[0], self.vector.clone()), (names[1], output.clone())],
            )?;
            book.answer("shifted_spectrum", a.of_word(shifted));
        }
        Ok(())
    }

    fn polynomials(self: &Arc<Self>, book: &mut Book, vector: &[Element], spectrum: &[Element]) -> Told<Poly> {
        let a = &self.alphabet;
        let places = support(vector);
        let name = Name::shown_as("locator", self.letters.locator);
        let machine = PartialLocators::new(&a.field, vector, self.root);
        let pane = self.pane(&[(VECTOR, vector), (SPECTRUM, spectrum)], 0);
        let alphabet = a.clone();
        let root = self.root;
        let letter = self.letter();
        let factor = move |i: usize| {
            Expr::from(alphabet.of(Element::ONE))
                - alphabet.of(alphabet.field.pow(root, i as i64)).called(format!("{letter}{}", sup(i)))
                    * alphabet.of_poly(&Poly::x())
        };
        let locator = name.fact(a.of_poly(&machine.locator));
        let locator = if places.is_empty() {
            locator
        } else {
            locator.by(Op::Product.of(places.iter().map(|&i| factor(i)))).from([VECTOR])
        };
        let why = format!(
            "The locator has one factor for each entry that is not 0, so it records the vector's support, here {}, \
             and nothing of the values.",
            counted(places.len(), "place")
        );
        book.show("Locator", || Scene::new("The locator").pane(pane.clone()).fact(locator.clone()).why(why).line(1))?;
        book.answer(
            "support",
            self.layout.arrange(&places).iter().map(|&i| self.layout.position(i, vector.len())).collect::<Value>(),
        );
        book.answer("locator", locator.value.clone());
        let this = self.clone();
        let entries = vector.to_vec();
        let count = places.len();
        let scene = move |now: Moment<PartialLocators>| {
            let a = &this.alphabet;
            let partial_name = Name::shown_as("partial", this.letters.locator);
            let (i, partial) = now.step;
            let sum_name = |terms: usize| {
                if terms == count {
                    Name::shown_as("evaluator", this.letters.evaluator)
                } else {
                    Name::of("sum").sub(terms)
                }
            };
            let partial = partial_name.sub(*i).fact(a.of_poly(partial)).by(Op::Div.of([locator.known(), factor(*i)]));
            let term = VECTOR.sub(*i).is(a.of(entries[*i])) * partial.known();
            let sum = sum_name(now.index + 1).fact(a.of_poly(&now.after.evaluator)).by(if now.index == 0 {
                term
            } else {
                sum_name(now.index).is(a.of_poly(&now.before.evaluator)) + term
            });
            let (alphabet, past) = (a.clone(), now.past.clone());
            let table = Table::tableau(
                &[("i", entries.len().to_string()), ("partial locator", a.widest_poly(count))],
                past.len(),
                move |row| {
                    vec![Cell::text(past[row].0), partial_name.sub(past[row].0).cell(alphabet.of_poly(&past[row].1))]
                },
            );
            let why = "A partial locator leaves out one place's factor, so it is 0 at every root but that one. The \
                       evaluator adds them up, each times its entry.";
            Scene::new(format!("The partial locator of {i}"))
                .pane(pane.clone())
                .pane(table.growing_to(count).titled("Partial locators"))
                .facts([partial, sum])
                .why(why)
                .line(2)
        };
        let done = book.run(machine, Part::new("Evaluator", scene).heavy())?;
        book.answer("evaluator", a.of_poly(&done.evaluator));
        Ok(done.locator)
    }

    fn recursion(self: &Arc<Self>, book: &mut Book, locator: Poly, spectrum: &[Element]) -> Told<()> {
        const PREDICTED: Name = Name::of("P");
        let this = self.clone();
        let known = spectrum.to_vec();
        let length = locator.len() - 1;
        let scene = move |now: Moment<Extension>| {
            let (a, (j, value)) = (&this.alphabet, *now.step);
            let working = extension(a, this.letters.locator, |j| SPECTRUM.sub(j), now.after);
            let why = format!(
                "Each term of the spectrum follows from the {length} before it, weighted by the locator's \
                 coefficients. This is what lets a decoder find a light error from a few syndromes."
            );
            Scene::new(format!("Predict term {j}"))
                .pane(this.pane(&[(SPECTRUM, &known), (PREDICTED, &now.after.terms)], j))
                .fact(
                    PREDICTED
                        .sub(j)
                        .fact(a.of(value))
                        .by(working)
                        .note(format!("which is ${}$", SPECTRUM.sub(j).label()))
                        .tone(Tone::Good),
                )
                .why(why)
                .line(3)
        };
        let machine = Extension::new(&self.alphabet.field, locator, &spectrum[..length], 0, spectrum.len());
        book.narrate(
            machine,
            Part::new("Recursion", scene).grouped(|extension: &Extension, _| extension.terms.len() / 16),
        )
    }
}
