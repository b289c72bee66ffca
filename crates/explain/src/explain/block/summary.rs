//! What defines a block code, as the reader's keys were understood.

use crate::algebra::Matrix;
use crate::codes::{BlockCode, Cyclic, Grs, Zeros};
use crate::explain::{ldpc, polar};
use crate::model::Block;
use crate::notation::{Notation, Order};
use crate::scene::{Cell, Name, Pane, Table, Value};
use crate::text::{Text, listed, power};

impl Block {
    /// Panes to stand side by side.
    pub fn description(&self) -> Vec<Pane> {
        if let BlockCode::Ldpc(code) = &self.code {
            return vec![ldpc::structure::matrix(self, code)];
        }
        if let BlockCode::Polar(code) = &self.code {
            return vec![polar::description(self, code)];
        }
        let BlockCode::Linear(code) = &self.code else { return vec![self.summary()] };
        if let Some(monomials) = super::muller::generator(self) {
            return vec![monomials];
        }
        let matrix = |name, matrix: &Matrix| Table::matrix(Name::of(name), &self.symbols, matrix);
        vec![
            matrix("G", &self.generator_as_written(code.generator_matrix()))
                .titled(text!("Generator $G$ of {}", self.name)),
            matrix("H", &self.columns_as_written(code.parity_check())).titled("Parity checks $H$"),
        ]
    }

    pub fn summary(&self) -> Pane {
        let (n, k, f) = (self.code.n(), self.code.k(), self.code.field());
        let checks = n - k;
        let size = if self.code.is_reed_solomon() {
            text!("$n = {n}$ symbols, $k = {k}$ of them message; distance $d = {}$", checks + 1)
        } else {
            text!("$n = {n}$ symbols: $k = {k}$ of message and {checks} of check")
        };
        let symbols = (self.symbols.notation == Notation::Power).then(|| {
            let text = text!("the elements of {f}, which are 0 and the powers of ${}$", self.symbols.letter);
            Cell::text(text).labelled("symbols")
        });
        let rows = [Cell::text(size).labelled("size")].into_iter().chain(symbols);
        Table::list(rows.chain(self.definition()).collect()).titled(text!("The code {}", self.name))
    }

    /// Labelled values, the generator or the locators first.
    pub fn definition(&self) -> Vec<(Text, Cell)> {
        match &self.code {
            BlockCode::Cyclic(code) => self.cyclic_rows(code),
            BlockCode::Grs(code) => self.grs_rows(code),
            BlockCode::Ldpc(code) => ldpc::structure::definition(code),
            BlockCode::Polar(code) => polar::definition(self, code),
            BlockCode::Linear(code) => vec![
                Name::of("G")
                    .cell(self.symbols.of_matrix(&self.generator_as_written(code.generator_matrix())))
                    .labelled("generator $G$"),
                Name::of("H")
                    .cell(self.symbols.of_matrix(&self.columns_as_written(code.parity_check())))
                    .labelled("parity check $H$"),
            ],
        }
    }

    fn cyclic_rows(&self, code: &Cyclic) -> Vec<(Text, Cell)> {
        let generator = Name::of("g").cell(self.plain().of_poly(code.generator())).labelled("generator $g(x)$");
        let zeros = code.zeros().filter(|zeros| zeros.run() > 0);
        let zeros = zeros.map(|zeros| Cell::text(self.run_of(zeros)).labelled("zeros in a row"));
        let highest = power('x', code.n() - 1);
        let form = match self.layout.order {
            Order::Ascending => text!("the coefficient of $x⁰$ first, up to ${highest}$"),
            Order::Descending => text!("the coefficient of ${highest}$ first, down to $x⁰$"),
        };
        [generator].into_iter().chain(zeros).chain([Cell::text(form).labelled("word as $r(x)$")]).collect()
    }

    fn run_of(&self, zeros: &Zeros) -> Text {
        let (letter, alpha) = (self.root_letter(), self.large.letter);
        let nth = |j: usize| text!("${letter}^{}$", zeros.first() + j as i64);
        let run = match zeros.run() {
            length @ ..=6 => listed((0..length).map(nth)),
            length => text!("{}, {}, …, {}", nth(0), nth(1), nth(length - 1)),
        };
        let root = self.large.in_notation(Notation::Power).element(zeros.root());
        if letter == alpha { run } else { text!("{run}, where ${letter} = {root}$") }
    }

    fn grs_rows(&self, code: &Grs) -> Vec<(Text, Cell)> {
        let a = &self.large;
        let points = self
            .layout
            .arrange(code.points())
            .into_iter()
            .map(|point| point.finite().map_or(Value::Label("∞"), |x| a.of(x)));
        vec![
            Name::of("X").cell(Value::list(points)).labelled("locators"),
            Name::of("u")
                .cell(a.of_word(self.layout.arrange(code.generator_multipliers())))
                .labelled("multipliers of $G$"),
            Name::of("v").cell(a.of_word(self.layout.arrange(code.check_multipliers()))).labelled("multipliers of $H$"),
        ]
    }
}
