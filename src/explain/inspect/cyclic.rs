//! The algebra of a cyclic code: cosets, minimal polynomials, g and h, and the BCH bound.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Poly, cyclotomic_cosets};
use crate::codes::{Cyclic, Zeros};
use crate::engine::arithmetic::products;
use crate::explain::block::Block;
use crate::explain::scene::{Cell, Expr, Index, Method, Name, Op, Pane, Scene, Strip, Table, Tone, Value};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{power, sup};

const COSET: Name = Name::of("C");
const MINIMAL: Name = Name::of("M");
const GENERATOR: Name = Name::of("g");

static METHOD: Method = Method {
    name: "The zeros of a cyclic code",
    lines: &[
        "find a field with an element of order $n$",
        "sort its powers into cyclotomic cosets, each with a minimal polynomial",
        "multiply those of the code's zeros, giving $g(x)$",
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

pub fn tell(book: &mut Book, block: &Block, code: &Cyclic) -> Told<()> {
    let (a, period) = (block.plain(), code.period());
    let structure = code.zeros().map(|zeros| Arc::new(Structure::new(block, zeros)));
    book.method(&METHOD);
    if let Some(structure) = &structure {
        structure.field(book)?;
        structure.cosets(book)?;
        structure.generator(book)?;
    }
    let g = a.of_poly(code.generator());
    let h = a.of_poly(&code.check_polynomial());
    book.show("Generator", || {
        let cycle = a.of_poly(&Poly::cycle(period, &a.field)).called(format!("{} - 1", power("x", period)));
        let check = Name::of("h").fact(h.clone()).by(Op::Div.of([cycle, GENERATOR.is(g.clone())]));
        let rows = vec![
            ("generator $g(x)$".into(), GENERATOR.cell(g.clone())),
            ("check $h(x)$".into(), check.name.cell(h.clone())),
        ];
        let why = format!(
            "The codewords are the multiples of $g$. It divides ${} - 1$, and the quotient $h$ checks them: $c(x)h(x) \
             = 0$ modulo that.",
            power("x", period)
        );
        Scene::new("The check polynomial").pane(Table::list(rows).titled("Polynomials")).fact(check).why(why).line(2)
    })?;
    book.answer("generator", g);
    book.answer("check_polynomial", h);
    structure.map_or(Ok(()), |structure| structure.bound(book))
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

    fn field(&self, book: &mut Book) -> Told<()> {
        let a = &self.block.large;
        let n = self.zeros.order();
        let q = self.block.code.field().size();
        book.show("Cosets", || {
            let log = a.field.log(self.zeros.root()).map_or(0, |log| log.0);
            let root = Name::shown_as("root", "β")
                .fact(a.of(self.zeros.root()))
                .by(a.of(a.field.alpha()).called(a.letter).pow(log.into()))
                .note(format!("of order {n}"));
            let place = if a.field.size() == q {
                "The symbols' own field has".into()
            } else {
                format!("{:?} is the least extension of GF({q}) that has", a.field)
            };
            let why = format!(
                "{place} an element of order {n}. Its powers are all the roots of ${} - 1$, which splits there into \
                 linear factors.",
                power("x", n)
            );
            let rows = vec![
                ("symbols".into(), Cell::text(self.block.plain().definition())),
                ("zeros".into(), Cell::text(a.definition())),
            ];
            Scene::new("The splitting field").pane(Table::list(rows).titled("Fields")).fact(root).why(why)
        })
    }

    fn table(self: &Arc<Self>, rows: usize, focus: usize) -> Pane {
        let (this, a) = (self.clone(), self.block.plain());
        let longest = self.cosets.iter().max_by_key(|coset| coset.len()).map_or(1, Vec::len);
        let members = vec![self.zeros.order(); longest].iter().join(", ");
        let columns = [
            ("s", self.zeros.order().to_string()),
            ("coset", members),
            ("minimal polynomial", a.widest_poly(longest + 1)),
            ("", "zero of g".into()),
        ];
        let table = Table::tableau(&columns, rows, move |i| {
            let s = this.cosets[i][0];
            let coset = this.cosets[i].iter().copied().collect::<Value>();
            let mark = if this.is_zero(s) { Cell::text("zero of $g$").tone(Tone::Marked) } else { Cell::default() };
            vec![Cell::text(s), COSET.sub(s).cell(coset), MINIMAL.sub(s).cell(a.of_poly(&this.minimal[i])), mark]
        });
        table
            .focused(focus)
            .growing_to(self.cosets.len())
            .titled(format!("Cyclotomic cosets modulo {}", self.zeros.order()))
    }

    fn cosets(self: &Arc<Self>, book: &mut Book) -> Told<()> {
        let (this, that) = (self.clone(), self.clone());
        let scene = move |now: Moment<Range<usize>>| {
            let a = &this.block.large;
            let coset = &this.cosets[now.index];
            let q = this.block.code.field().size();
            let letter = this.block.root_letter();
            let members = COSET
                .sub(coset[0])
                .fact(coset.iter().copied().collect::<Value>())
                .from([Name::of("root")])
                .note(format!("each {q} times the last, modulo {}", this.zeros.order()));
            let factor = |&j: &usize| {
                Expr::from(a.of_poly(&Poly::x()))
                    - a.of(a.field.pow(this.zeros.root(), j as i64)).called(format!("{letter}{}", sup(j)))
            };
            let minimal = MINIMAL
                .sub(coset[0])
                .fact(a.of_poly(&this.zeros.embedding().lift(this.minimal[now.index].coefficients())));
            let why = match coset.len() {
                1 => format!(
                    "${letter}{}$ is its own only conjugate, because it lies in GF({q}). Its minimal polynomial is \
                     linear.",
                    sup(coset[0])
                ),
                size => format!(
                    "A polynomial over GF({q}) that is 0 at ${letter}{}$ is 0 at all {size} of these conjugates. \
                     Their product is the least such polynomial.",
                    sup(coset[0])
                ),
            };
            let minimal = minimal.by(Op::Product.of(coset.iter().map(factor))).from([members.name]);
            Scene::new(format!("The coset of {}", coset[0]))
                .pane(this.table(now.index + 1, now.index))
                .facts([members, minimal])
                .why(why)
                .line(1)
        };
        let part =
            Part::new("Cosets", scene).grouped(|_, i| i / 16).ordered(move |step, _, key, index| match (key, index) {
                ("C" | "M", Index::Sub(s)) => Some(that.cosets[step][0] as i64 >= s),
                _ => None,
            });
        book.narrate(0..self.cosets.len(), part)?;
        book.answer(
            "cosets",
            self.cosets.iter().map(|coset| coset.iter().copied().sorted().collect::<Value>()).collect::<Value>(),
        );
        book.answer("minimal_polynomials", self.block.plain().of_polys(&self.minimal));
        Ok(())
    }

    fn generator(self: &Arc<Self>, book: &mut Book) -> Told<()> {
        let chosen: Vec<usize> = (0..self.cosets.len()).filter(|&i| self.is_zero(self.cosets[i][0])).collect();
        let this = self.clone();
        let factors = chosen.iter().map(|&i| self.minimal[i].clone()).collect();
        let part = Part::new("Generator", move |now: Moment<_>| {
            let a = this.block.plain();
            let j = now.index;
            let row = chosen[now.index];
            let product: &Poly = now.step;
            let factor = MINIMAL.sub(this.cosets[row][0]).is(a.of_poly(&this.minimal[row]));
            let working = if j == 0 { factor } else { GENERATOR.sub(j).is(a.of_poly(&now.past[j - 1])) * factor };
            let (name, why) = if j + 1 == chosen.len() {
                (
                    GENERATOR,
                    "That is the last coset among the zeros, so the product is the generator. Its degree is the \
                     number of check symbols.",
                )
            } else {
                (
                    GENERATOR.sub(j + 1),
                    "The generator must be 0 at each of the code's zeros, so it takes in the minimal polynomial of \
                     each of their cosets.",
                )
            };
            Scene::new(format!("Factor {} of the generator", j + 1))
                .pane(this.table(this.cosets.len(), row))
                .fact(name.fact(a.of_poly(product)).by(working))
                .why(why)
                .line(2)
        });
        book.narrate(products(self.block.code.field(), factors), part.grouped(|_, product: &Poly| product.len() / 16))
    }

    fn bound(self: &Arc<Self>, book: &mut Book) -> Told<()> {
        let n = self.zeros.order();
        let (start, run) = self.zeros.longest_run();
        let this = self.clone();
        let defining: Value = self.defining.iter().copied().collect();
        book.show("Generator", || {
            let mark = move |j: usize| match (this.is_zero(j), (j + n - start) % n < run) {
                (true, true) => Cell::text("■").tone(Tone::Good).named(Name::of("Z")),
                (true, false) => Cell::text("□").named(Name::of("Z")),
                (false, _) => Cell::pending(),
            };
            let strip = Strip::new("exponent", 0, n).row("zero", String::new(), mark).focused(start);
            let facts = [
                Name::of("Z").fact(defining.clone()).from([GENERATOR]).note("the defining set"),
                Name::shown_as("bch_bound", "δ")
                    .fact(run + 1)
                    .by(Value::from(run).called("run") + 1)
                    .from([Name::of("Z")]),
            ];
            let why = format!(
                "The longest run of zeros, marked ■, has {run}. Any {run} columns of those checks are independent, so \
                 no codeword is lighter than {}.",
                run + 1
            );
            Scene::new("The BCH bound").pane(strip.titled("Zeros of the generator")).facts(facts).why(why).line(3)
        })?;
        book.answer("defining_set", defining);
        book.answer("bch_bound", run + 1);
        Ok(())
    }
}
