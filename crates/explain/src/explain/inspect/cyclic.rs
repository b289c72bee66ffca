//! The algebra of a cyclic code: cosets, minimal polynomials, g and h, and the BCH bound.

use std::sync::Arc;

use itertools::Itertools;

use super::reasons;
use crate::algebra::{Poly, cyclotomic_cosets};
use crate::codes::{Cyclic, Zeros};
use crate::engine::arithmetic::products;
use crate::model::Block;
use crate::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Quantity, Scene, Strip, Table, Tone, Value};
use crate::text::power;
use crate::timeline::{Cancellable, Narration, Past, Recorder, Stage};

const COSET: Name = Name::of("C");
const MINIMAL: Name = Name::of("M");
const GENERATOR: Name = Name::of("g");

static METHOD: Method = Method {
    name: "The zeros of a cyclic code",
    lines: &[
        "find a field with an element of order $n$",
        "sort its powers into cyclotomic cosets, each with a minimal polynomial",
        "multiply the minimal polynomials of the code's zeros, giving $g(x)$",
        "find the longest run of zeros",
    ],
    invariant: "If a polynomial over $GF(q)$ is 0 at some element, it is 0 at that element's $q$th power too.",
};

struct Structure {
    block: Block,
    zeros: Zeros,
    cosets: Vec<Vec<usize>>,
    minimal: Vec<Poly>,
    defining: Vec<usize>,
}

pub fn tell(out: &mut Recorder, block: &Block, code: &Cyclic) -> Cancellable<()> {
    let (a, period) = (block.plain(), code.period());
    let structure = code.zeros().map(|zeros| Arc::new(Structure::new(block, zeros)));
    out.method(&METHOD).reason(Stage::Generator, &(block.clone(), code.clone()), reasons::generator);
    if let Some(structure) = &structure {
        out.reason(Stage::Cosets, &(block.clone(), structure.zeros.clone()), reasons::conjugates);
        structure.field(out)?;
        structure.cosets(out)?;
        structure.generator(out)?;
    }
    let g = a.of_poly(code.generator());
    let h = a.of_poly(&code.check_polynomial());
    out.show(Stage::Generator, || {
        let cycle = a.of_poly(&Poly::cycle(period, &a.field)).called(math!("{} - 1", power('x', period)));
        let check = Name::of("h").fact(h.clone()).by(Op::Div.of([cycle, GENERATOR.is(g.clone())]));
        let rows = vec![
            ("generator $g(x)$".into(), GENERATOR.cell(g.clone())),
            ("check $h(x)$".into(), check.name.cell(h.clone())),
        ];
        let why = text!(
            "The codewords are the multiples of $g$, which divides ${} - 1$. The quotient $h$ is the check polynomial: \
             modulo that same polynomial, every codeword has $c(x)h(x) = 0$.",
            power('x', period)
        );
        Scene::new("The check polynomial").pane(Table::list(rows).titled("Polynomials")).fact(check).why(why).line(2)
    })?;
    out.answer(Quantity::Generator, g);
    out.answer(Quantity::CheckPolynomial, h);
    idempotent(out, block, code)?;
    structure.map_or(Ok(()), |structure| structure.bound(out, code))
}

/// MacWilliams and Sloane, *The Theory of Error-Correcting Codes*, chapter 8, section 3.
fn idempotent(out: &mut Recorder, block: &Block, code: &Cyclic) -> Cancellable<()> {
    const LONGEST: usize = 1023;
    let (a, g, h) = (block.plain(), code.generator(), code.check_polynomial());
    let is_wanted = code.n() == code.period() && code.n() <= LONGEST;
    let Some(inverse) = is_wanted.then(|| g.inverse_mod(&h, &a.field)).flatten() else { return Ok(()) };
    let value = a.of_poly(&inverse.times(g, &a.field));
    out.show(Stage::Generator, || {
        let u = Name::of("inverse").fact(a.of_poly(&inverse)).from([GENERATOR, Name::of("h")]).note("of $g$ modulo $h$");
        let fact = Quantity::Idempotent.fact().fact(value.clone()).by(u.known() * GENERATOR.is(a.of_poly(g)));
        let rows = [("generator $g(x)$", GENERATOR.cell(a.of_poly(g))), ("idempotent", fact.cell())];
        let why = "This codeword is 0 modulo $g$ and 1 modulo $h$. So multiplying by it leaves every codeword as it is, \
                   itself included, and its multiples are the whole code.";
        let table = Table::list(rows.map(|(label, cell)| cell.labelled(label)).into());
        Scene::new("The idempotent").pane(table.titled("Polynomials")).facts([u, fact]).why(why).line(2)
    })?;
    out.answer(Quantity::Idempotent, value);
    Ok(())
}

impl Structure {
    fn new(block: &Block, zeros: &Zeros) -> Structure {
        let cosets = cyclotomic_cosets(block.code.field().size(), zeros.order());
        let minimal = cosets
            .iter()
            .map(|coset| zeros.embedding().minimal_polynomial(block.large.field.pow(zeros.root(), coset[0] as i64)))
            .collect();
        Structure { block: block.clone(), zeros: zeros.clone(), cosets, minimal, defining: zeros.defining_set() }
    }

    fn is_zero(&self, exponent: usize) -> bool {
        self.defining.binary_search(&exponent).is_ok()
    }

    fn field(&self, out: &mut Recorder) -> Cancellable<()> {
        let a = &self.block.large;
        let n = self.zeros.order();
        let q = self.block.code.field().size();
        out.show(Stage::Cosets, || {
            let log = a.field.log(self.zeros.root()).map_or(0, |log| log.0);
            let root = Name::shown_as("root", "β")
                .fact(a.of(self.zeros.root()))
                .by(a.of(a.field.alpha()).called(a.letter).pow(log.into()))
                .note(text!("of order {n}"));
            let place = if a.field.size() == q {
                "The symbols' own field has".into()
            } else {
                text!("{} is the least extension of GF({q}) that has", a.field)
            };
            let why = text!(
                "{place} an element of order {n}. Its powers are all the roots of ${} - 1$, which splits there into \
                 linear factors.",
                power('x', n)
            );
            let rows = vec![
                ("symbols".into(), Cell::text(self.block.plain().definition())),
                ("zeros".into(), Cell::text(a.definition())),
            ];
            Scene::new("The splitting field").pane(Table::list(rows).titled("Fields")).fact(root).why(why)
        })
    }

    fn table(self: &Arc<Self>, rows: usize, focus: usize) -> Pane {
        let a = self.block.plain();
        let longest = self.cosets.iter().max_by_key(|coset| coset.len()).map_or(1, Vec::len);
        let members = vec![self.zeros.order(); longest].iter().join(", ");
        let columns = columns![
            ("least", self.zeros.order()),
            ("coset", members),
            ("minimal polynomial", a.widest_poly(longest + 1)),
            ("", "zero of g"),
        ];
        let table = Table::tableau_with(&columns, rows, self, move |this, i| {
            let s = this.cosets[i][0];
            let coset = this.cosets[i].iter().copied().collect::<Value>();
            let mark = if this.is_zero(s) { Cell::text("zero of $g$").tone(Tone::Marked) } else { Cell::default() };
            vec![Cell::text(s), COSET.sub(s).cell(coset), MINIMAL.sub(s).cell(a.of_poly(&this.minimal[i])), mark]
        });
        table
            .focused(focus)
            .growing_to(self.cosets.len())
            .titled(text!("Cyclotomic cosets modulo {}", self.zeros.order()))
    }

    fn cosets(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let this = self.clone();
        let narration = Narration::with_context(Stage::Cosets, self, |context, now| context.coset_scene(now.index))
            .grouped(|_, i: &usize| i / 16);
        let narration = narration.ordered(move |step, _, key, index| match (key, index) {
            ("C" | "M", Index::Sub(s)) => Some(this.cosets[step][0] as i64 >= s),
            _ => None,
        });
        out.narrate(0..self.cosets.len(), narration)?;
        out.answer(
            Quantity::Cosets,
            Value::list(self.cosets.iter().map(|coset| Value::list(coset.iter().copied().sorted()))),
        );
        out.answer(Quantity::MinimalPolynomials, self.block.plain().of_polys(&self.minimal));
        Ok(())
    }

    fn coset_scene(self: &Arc<Self>, row: usize) -> Scene {
        let (a, coset) = (&self.block.large, &self.cosets[row]);
        let (s, q) = (coset[0], self.block.code.field().size());
        let label = |j: usize| math!("{}^{j}", self.block.root_letter());
        let members = COSET.sub(s).fact(Value::list(coset.iter().copied())).from([Name::of("root")]);
        let members = members.note(text!("each {q} times the last, modulo {}", self.zeros.order()));
        let zero = |j: usize| a.of(a.field.pow(self.zeros.root(), j as i64)).called(label(j));
        let factors = coset.iter().map(|&j| Expr::from(a.of_poly(&Poly::x())) - zero(j));
        let minimal = MINIMAL
            .sub(s)
            .fact(a.of_poly(&self.zeros.embedding().lift(self.minimal[row].coefficients())))
            .by(Op::Product.of(factors))
            .from([members.name])
            .also(self.block.plain().of_poly(&self.minimal[row]));
        let first = label(s);
        let why = match coset.len() {
            1 => text!(
                "${first}$ lies in GF({q}), so it has no conjugates other than itself. Its minimal polynomial has \
                 degree 1."
            ),
            size => text!(
                "A polynomial over GF({q}) that is 0 at ${first}$ is 0 at all {size} of these conjugates. Multiplying \
                 their linear factors gives the minimal polynomial."
            ),
        };
        Scene::new(text!("The coset of {s}")).pane(self.table(row + 1, row)).facts([members, minimal]).why(why).line(1)
    }

    fn generator(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let chosen = self.cosets.iter().positions(|coset| self.is_zero(coset[0])).collect_vec();
        let factors = chosen.iter().map(|&row| self.minimal[row].clone()).collect();
        let narration =
            Narration::with_context(Stage::Generator, self, move |this, now| this.factor_scene(&chosen, now.past));
        out.narrate(
            products(self.block.code.field(), factors),
            narration.grouped(|_, product: &Poly| product.len() / 16),
        )
    }

    /// `chosen` has the rows of the code's own cosets, and `products` the generator as far as each so far.
    fn factor_scene(self: &Arc<Self>, chosen: &[usize], products: &Past<Poly>) -> Scene {
        let (a, count) = (self.block.plain(), products.len());
        let row = chosen[count - 1];
        let name = |count: usize| if count == chosen.len() { GENERATOR } else { GENERATOR.sub(count) };
        let product = |count: usize| name(count).fact(a.of_poly(&products[count - 1]));
        let factor = MINIMAL.sub(self.cosets[row][0]).is(a.of_poly(&self.minimal[row]));
        let why = if count == chosen.len() {
            "That is the last coset among the zeros, so the product is the generator. Its degree is the number of \
             check symbols."
        } else {
            "The generator must be 0 at each of the code's zeros, so the minimal polynomial of each of their cosets is \
             one of its factors."
        };
        Scene::new(text!("Factor {count} of the generator"))
            .pane(self.table(self.cosets.len(), row))
            .fact(product(count).by(if count == 1 { factor } else { product(count - 1).known() * factor }))
            .why(why)
            .line(2)
    }

    fn bound(self: &Arc<Self>, out: &mut Recorder, code: &Cyclic) -> Cancellable<()> {
        let n = self.zeros.order();
        let (start, run) = self.zeros.longest_run();
        let this = self.clone();
        let defining: Value = self.defining.iter().copied().collect();
        out.show(Stage::Generator, || {
            let mark = move |j: usize| match (this.is_zero(j), (j + n - start) % n < run) {
                (true, true) => Cell::text("■").tone(Tone::Good).named(Name::of("Z")),
                (true, false) => Cell::text("□").named(Name::of("Z")),
                (false, _) => Cell::pending(),
            };
            let strip = Strip::new("exponent", 0, n).row("zero", "", mark).focused(start);
            let facts = [
                Name::of("Z").fact(defining.clone()).from([GENERATOR]).note("the defining set"),
                Name::shown_as("bch_bound", "δ")
                    .fact(run + 1)
                    .by(Value::from(run).called("run") + 1)
                    .from([Name::of("Z")]),
            ];
            let why = text!(
                "The longest run of zeros, marked ■, has {run}; any others are marked □. Any {run} columns of those \
                 checks are independent, so every non-zero codeword has weight at least {}.",
                run + 1
            );
            let scene = Scene::new("The BCH bound").pane(strip.titled("Zeros of the generator")).facts(facts).why(why);
            let (this, code) = (self.clone(), code.clone());
            scene.line(3).reason(move || reasons::bch_bound(&this.block, &code, &this.zeros))
        })?;
        out.answer(Quantity::DefiningSet, defining);
        out.answer(Quantity::BchBound, run + 1);
        Ok(())
    }
}
