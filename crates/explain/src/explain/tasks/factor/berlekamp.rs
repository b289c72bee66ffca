//! Berlekamp's algorithm on one square-free part: its matrix, the kernel, and the gcds that split it.

use std::sync::Arc;

use super::{METHOD, PART};
use crate::algebra::{Matrix, Poly};
use crate::engine::factor::{Split, Splitting, fixed_point_system, frobenius_rows};
use crate::engine::reduction::RowReduction;
use crate::explain::reduction::ReductionView;
use crate::notation::Alphabet;
use crate::scene::{Expr, Fact, Name, Op, Scene, Table, Tone};
use crate::text::power;
use crate::timeline::{Cancellable, Moment, Narration, Past, Recorder, Stage};

/// One square-free part.
pub(super) struct Berlekamp {
    pub alphabet: Alphabet,
    /// From 1.
    pub number: usize,
    pub poly: Poly,
}

impl Berlekamp {
    fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    fn solution_name(&self, i: usize) -> Name {
        Name::of("h").pair(self.number, i)
    }

    pub(super) fn matrix(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<Matrix> {
        let narration = Narration::with_context(Stage::Matrix, self, |this, now| this.row_scene(now.past.clone()))
            .grouped(|_, _| 0);
        let (_, rows) = out.method(&METHOD).collect(frobenius_rows(&self.alphabet.field, &self.poly), narration)?;
        Ok(Matrix::from_rows(self.degree(), rows.iter().map(Poly::coefficients)))
    }

    fn row_scene(&self, rows: Past<Poly>) -> Scene {
        let (a, number) = (self.alphabet.clone(), self.number);
        let (i, q) = (rows.len() - 1, a.field.size() as usize);
        let name = move |i: usize| Name::of("Q").pair(number, i);
        let modulus = PART.sub(number).is(a.of_poly(&self.poly));
        let fact = name(i).fact(a.of_poly(&rows[i])).captioned(text!("${} mod p$", power('x', i * q)));
        let fact = match i {
            0 => fact,
            1 if q <= 256 => fact.by(Expr::from(a.of_poly(&Poly::x_to(q))) % modulus),
            1 => fact.from(modulus.names()).note("by repeated squaring"),
            _ => {
                let product = a.of_poly(&rows[i - 1]).called("last row") * a.of_poly(&rows[1]).called(power('x', q));
                fact.by(product % modulus).from([name(i - 1), name(1)])
            }
        };
        let sample = a.widest();
        let entry = move |i: usize, j: usize| {
            let coefficient = rows[i].coefficient(j);
            name(i).cell(a.of(coefficient)).tone_if(coefficient.is_zero(), Tone::Faint)
        };
        let table = Table::grid(
            (i + 1, self.degree()),
            sample,
            |j| power('x', j).into(),
            move |i| power('x', i * q).into(),
            entry,
        );
        let why = text!(
            "Raising to the power {q} is a linear map in this field, so it has a matrix. Row $i$ holds the result for \
             $x^i$."
        );
        Scene::new(text!("Row {i} of Berlekamp's matrix"))
            .pane(table.focused(i).growing_to(self.degree()).titled("$Q$"))
            .fact(fact)
            .why(why)
            .line(1)
    }

    /// Returns a basis of the polynomials that the Frobenius matrix fixes.
    pub(super) fn kernel(&self, out: &mut Recorder, matrix: &Matrix, earlier_steps: usize) -> Cancellable<Arc<[Poly]>> {
        const SYSTEM: Name = Name::of("R");
        let (a, f) = (&self.alphabet, &self.alphabet.field);
        let system = fixed_point_system(f, matrix);
        let reducing = ReductionView::new(Stage::Kernel, "$Q - I$, transposed", SYSTEM, a).headed(|j| text!("$h_{j}$"));
        let reducing = ReductionView { earlier_steps, ..reducing };
        out.show(Stage::Kernel, || {
            let why = text!(
                "A polynomial $h$ with $h^{} = h$ has $h(Q - I) = 0$. Transposed, each row is one equation in its \
                 coefficients $h₀, h₁, …$.",
                f.size()
            );
            reducing.scene("The equations", &system).why(why).line(2)
        })?;
        let reduced = reducing.run(out, RowReduction::new(f, system))?.matrix;
        let basis: Arc<[Poly]> = reduced.kernel(f).rows().map(Poly::new).collect();
        out.method(&METHOD).show(Stage::Kernel, || {
            let solution =
                |(i, h)| self.solution_name(i).fact(a.of_poly(h)).captioned(text!("solution {}", i + 1)).from([SYSTEM]);
            let verdict = match basis.len() {
                1 => "only the constants, so this part is irreducible".into(),
                count => text!("{count} independent ones, so this part has as many irreducible factors"),
            };
            let why = text!("Each column without a pivot gives a solution. There are {verdict}.");
            reducing.scene("The kernel", &reduced).facts(basis.iter().enumerate().map(solution)).why(why).line(2)
        })?;
        Ok(basis)
    }

    pub(super) fn split(self: &Arc<Self>, out: &mut Recorder, basis: Arc<[Poly]>) -> Cancellable<Vec<Poly>> {
        let splitting = Splitting::new(&self.alphabet.field, &self.poly, basis.clone());
        Ok(out
            .run(
                splitting,
                Narration::with_context(Stage::Split, self, move |this, now| this.split_scene(&basis, &now)),
            )?
            .factors)
    }

    fn split_scene(&self, basis: &[Poly], now: &Moment<Splitting>) -> Scene {
        let a = &self.alphabet;
        let Split { h, s, whole, gcd, cofactor } = now.step;
        let fact = |key, poly, caption| {
            Name::of(key).pair(self.number, now.index + 1).fact(a.of_poly(poly)).captioned(caption)
        };
        let shifted = a.of_poly(&basis[*h]).called("h") - a.of(*s);
        let found = [
            fact("gcd", gcd, "one factor")
                .by(Op::Gcd.of([a.of_poly(whole).into(), shifted]))
                .from([self.solution_name(*h)]),
            fact("cofactor", cofactor, "the other").by(Op::Div.of([whole, gcd].map(|poly| a.of_poly(poly).into()))),
        ];
        let row = |factor: &Poly| {
            let value = a.of_poly(factor);
            found.iter().find(|fact| fact.value == value).map_or(value.into(), Fact::cell).labelled("")
        };
        let title = text!("{} of {}", now.after.factors.len(), basis.len());
        let why = text!(
            "Modulo each irreducible factor, solution {} is a constant. This gcd is the product of the factors for \
             which that constant is ${}$.",
            h + 1,
            a.element(*s)
        );
        Scene::new(text!("Split {}", now.index + 1))
            .pane(Table::list(now.after.factors.iter().map(row).collect()).titled("Factors so far").detailed(title))
            .facts(found)
            .why(why)
            .line(3)
    }
}
