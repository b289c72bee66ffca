//! Welch–Berlekamp and Gao: decoding as the search for a polynomial through most of the points.

use std::ops::Range;
use std::sync::Arc;

use super::{Block, Decode, Decoding, Found, Options, Verdict};
use crate::algebra::{Element, Matrix, Poly};
use crate::codes::{Grs, limits};
use crate::engine::Failure;
use crate::engine::interpolation::{Interpolation, Samples};
use crate::engine::reduction::Reduction;
use crate::explain::algebraic::euclid::{self, Tableau};
use crate::explain::reduction::Reducing;
use crate::explain::scene::{Body, Cell, Expr, Fact, Index, Method, Name, Op, Pane, Scene, Table, Tone};
use crate::explain::timeline::{Book, Moment, Part, Told};
use crate::notation::text::{counted, sub};

const POINT: Name = Name::of("X");
const MULTIPLIER: Name = Name::of("u");
const VALUE: Name = Name::of("y");
const SYSTEM: Name = Name::of("R");
const MESSAGE: Name = Name::of("f");

static WELCH_BERLEKAMP: Method = Method {
    name: "Welch–Berlekamp",
    lines: &[
        "divide out the multipliers: $y_i = r_i/u_i$",
        "write $Q(X_i) = y_i E(X_i)$ for each point",
        "solve for $Q$ and a monic $E$ of least degree",
        "the message is $Q/E$; encode it again",
    ],
    invariant: "Where $y_i$ is right, $Q = f·E$ satisfies the equation; where it is wrong, $E$ is 0 and so is $Q$.",
};

static GAO: Method = Method {
    name: "Gao's algorithm",
    lines: &[
        "divide out the multipliers: $y_i = r_i/u_i$",
        "interpolate $P$ through all the points, and form $N = ∏(x - X_i)$",
        "run Euclid on $N$ and $P$ until the degree is below $(n + k)/2$",
        "the message is $r/t$; encode it again",
    ],
    invariant: "The locator times $P$ equals the locator times the message at every point, and so modulo $N$.",
};

pub fn welch_berlekamp(block: &Block, _: Options) -> Result<Decode, String> {
    prepare(block, &WELCH_BERLEKAMP, by_system)
}

pub fn gao(block: &Block, _: Options) -> Result<Decode, String> {
    prepare(block, &GAO, by_euclid)
}

type Finder = fn(&mut Book, &Points) -> Told<Result<Poly, Failure>>;

fn prepare(block: &Block, method: &'static Method, find: Finder) -> Result<Decode, String> {
    if !block.code.is_reed_solomon() {
        return Err("it needs a Reed–Solomon code, rs or grs".into());
    }
    let limit = if std::ptr::eq(method, &GAO) { limits::QUADRATIC_LENGTH } else { limits::MATRIX_ROWS };
    let code = limit.check(block.code.n()).and_then(|()| block.code.as_grs()).map_err(|error| error.to_string())?;
    Ok(Arc::new(move |book, decoding| {
        let points = match Samples::new(&code, &decoding.received) {
            Ok(samples) => Points { decoding: decoding.clone(), samples },
            Err(failure) => return Ok(Err(failure)),
        };
        points.introduce(book.method(method))?;
        match find(book, &points)? {
            Ok(message) => points.encode(book.method(method), &message),
            Err(failure) => Ok(Err(failure)),
        }
    }))
}

#[derive(Clone)]
struct Points {
    decoding: Arc<Decoding>,
    samples: Samples,
}

impl Points {
    fn code(&self) -> &Grs {
        &self.samples.code
    }

    /// The word with its points, and the values of the first so many samples.
    fn pane(&self, known: usize, focus: usize) -> Pane {
        let row = |cell: fn(&Points, usize, usize) -> Cell| {
            let this = self.clone();
            move |place: usize| cell(&this, this.decoding.place(place), known)
        };
        let point = row(|this, i, _| {
            let point =
                this.code().points()[i].finite().map_or_else(|| Cell::text("∞"), |x| this.decoding.large.of(x).into());
            point.named(POINT.sub(this.decoding.position(i)))
        });
        let value = row(|this, i, known| match this.samples.all.binary_search_by_key(&i, |sample| sample.position) {
            Ok(found) if found < known => {
                VALUE.sub(this.decoding.position(i)).cell(this.decoding.large.of(this.samples.all[found].y))
            }
            Ok(_) => Cell::pending(),
            Err(_) => Cell::text("*").tone(Tone::Faint),
        });
        let sample = self.decoding.large.widest();
        self.decoding
            .strip()
            .row("$X$", sample.clone(), point)
            .row("$y$", sample, value)
            .focused(self.decoding.place(focus))
            .titled("Points")
    }

    fn all_known(&self, focus: usize) -> Pane {
        self.pane(usize::MAX, focus)
    }

    fn multiplier(&self, index: usize) -> Expr {
        MULTIPLIER
            .sub(self.decoding.position(index))
            .is(self.decoding.large.of(self.code().generator_multipliers()[index]))
    }

    fn introduce(&self, book: &mut Book) -> Told<()> {
        let this = self.clone();
        let scene = move |now: Moment<Range<usize>>| {
            let sample = this.samples.all[now.index];
            let d = &this.decoding;
            let position = d.position(sample.position);
            let u = this.code().generator_multipliers()[sample.position];
            let multiplier = crate::explain::inspect::grs::multiplier(d, this.code(), sample.position, true);
            let value = VALUE.sub(position).fact(d.large.of(sample.y)).by(d
                .words
                .received
                .at(position)
                .is(d.large.of(d.received.symbols()[sample.position]))
                / this.multiplier(sample.position));
            let why = match now.index {
                0 => {
                    "A codeword lists the values of a message polynomial $f$ at the points $X$, each times a \
                     multiplier $u$. Dividing that out leaves $y$, which is $f(X)$ unless the symbol is wrong."
                }
                _ if u == Element::ONE => "The multiplier is 1, so the symbol itself is the claimed value of $f$ here.",
                _ => {
                    "The multipliers $u$ of the generator matrix follow from those of the checks, $v$. Dividing by $u$ \
                     leaves the claimed value of $f$ here."
                }
            };
            Scene::new(format!("The point at position {position}"))
                .pane(this.pane(now.index + 1, sample.position))
                .pane(d.summary())
                .facts([multiplier, value])
                .why(why)
        };
        book.narrate(0..self.samples.all.len(), Part::new("Points", scene).grouped(|_, i| i / 16))
    }

    /// The step that divides, which is the last of the search.
    fn divide(
        &self,
        book: &mut Book,
        numerator: Expr,
        locator: Expr,
        known: Option<Poly>,
    ) -> Told<Result<Poly, Failure>> {
        let a = &self.decoding.large;
        let poly = |leaf: &Expr| leaf.value().and_then(|value| value.as_poly()).unwrap_or_default();
        let (quotient, remainder) = poly(&numerator).div_rem(&poly(&locator), &a.field);
        let whole = quotient.plus(&known.clone().unwrap_or_default(), &a.field);
        let message = self.samples.message(&poly(&numerator), &poly(&locator)).map(|_| whole.clone());
        book.show("Message", || {
            let division = Op::Div.of([numerator.clone(), locator.clone()]);
            let found =
                MESSAGE.fact(a.of_poly(&whole)).by(known.iter().fold(division, |sum, term| sum + a.of_poly(term)));
            let rest = Name::of("rest").fact(a.of_poly(&remainder)).by(numerator.clone() % locator.clone());
            let why = match message {
                Ok(_) => {
                    "The division is exact. The divisor, whose roots are the wrong points, cancels, and the message \
                     polynomial is left."
                }
                Err(_) => {
                    "Within the radius this division would be exact, with a quotient of degree below $k$. Here it is \
                     not."
                }
            };
            let rows = [&numerator, &locator].map(|leaf| {
                (format!("${}$", leaf.rule(1)), Cell { name: leaf.names().pop(), ..a.of_poly(&poly(leaf)).into() })
            });
            let rows = rows.into_iter().chain([("message $f$".into(), MESSAGE.cell(a.of_poly(&whole)))]).collect();
            Scene::new("Divide")
                .pane(self.all_known(0))
                .pane(Table::list(rows).titled("Polynomials"))
                .facts([found, rest])
                .why(why)
                .line(3)
        })?;
        Ok(message)
    }

    fn encode(&self, book: &mut Book, message: &Poly) -> Told<Verdict> {
        let this = self.clone();
        let f = message.clone();
        let code = self.code().clone();
        let polynomial = message.clone();
        let symbols = (0..code.n()).map(move |i| code.symbol(&polynomial, i));
        let part = Part::new("Codeword", move |now: Moment<_>| {
            let d = &this.decoding;
            let i = now.index;
            let symbol: &Element = now.step;
            let known: Vec<Element> = now.past.iter().copied().collect();
            let why = match d.received.get(i) {
                None => "This symbol was erased, and the message polynomial fills it in.",
                Some(received) if received == *symbol => {
                    "Encoding the message again gives the same symbol as was received."
                }
                Some(_) => {
                    "Encoding the message again gives another symbol than was received, so this position was wrong."
                }
            };
            Scene::new(format!("Symbol {}", d.position(i)))
                .pane(d.pane(Some(i), |_| Cell::pending(), Some(&known)))
                .extra(this.all_known(i))
                .fact(d.words.codeword.at(d.position(i)).fact(d.large.of(*symbol)).by(evaluation(
                    d,
                    this.code(),
                    MESSAGE,
                    &f,
                    i,
                )))
                .why(why)
                .line(3)
        });
        let (_, codeword) = book.collect(symbols, part.grouped(|_, _| 0))?;
        let verdict = self.samples.correction(&self.decoding.received, codeword);
        if let Ok(correction) = &verdict {
            book.show("Codeword", || self.decoding.difference(correction).line(3))?;
        }
        Ok(verdict.map(Found::from))
    }
}

/// uᵢm(Xᵢ).
pub fn evaluation(block: &Block, code: &Grs, name: Name, message: &Poly, index: usize) -> Expr {
    let a = &block.large;
    let position = block.position(index);
    let value = match code.points()[index].finite() {
        Some(x) => name.is(a.of_poly(message)).at(POINT.sub(position).is(a.of(x))),
        None => a.of(message.coefficient(code.k() - 1)).called(format!("{}{}", name.letter, sub(code.k() - 1))),
    };
    match code.generator_multipliers()[index] {
        Element::ONE => value,
        u => MULTIPLIER.sub(position).is(a.of(u)) * value,
    }
}

fn by_system(book: &mut Book, points: &Points) -> Told<Result<Poly, Failure>> {
    let a = &points.decoding.large;
    let samples = &points.samples;
    let terms = points.samples.numerator_terms();
    let heading = move |j: usize| if j < terms { format!("Q{}", sub(j)) } else { format!("E{}", sub(j - terms)) };
    let reducing = Reducing {
        divider: Some(terms),
        ..Reducing::new("Equations", "Each row times the unknowns is 0", SYSTEM, a).headed(heading)
    };
    let system = samples.system();
    let this = points.clone();
    let shown = reducing.clone();
    let rows = system.clone();
    let equation = move |now: Moment<Range<usize>>| {
        let (i, d) = (now.index, &this.decoding);
        let position = d.position(this.samples.all[i].position);
        let row = Name::shown_as(SYSTEM.key, "R").with(Index::Version(i + 1, 0));
        let why = match i {
            0 => format!(
                "Let $E$, of degree at most {}, be 0 at the wrong points, and let $Q = f·E$. Then $Q(X) - yE(X) = 0$ \
                 at every point, right or wrong, which is linear in their coefficients.",
                this.samples.room
            ),
            _ if this.samples.all[i].x.finite().is_none() => "At infinity a polynomial's value is its highest \
                                                              coefficient, so this row ties the highest of $Q$ to \
                                                              that of $E$."
                .into(),
            _ => "The row holds the powers of $X$, for $Q$, and then those powers times $-y$, for $E$.".into(),
        };
        let mut scene = shown.scene(
            format!("The equation of position {position}"),
            &Matrix::from_rows(rows.width(), rows.rows().take(i + 1)),
        );
        if let Body::Table(table) = &mut scene.bands[0].panes[0].body {
            *table = table.clone().focused(i).growing_to(rows.height());
        }
        scene
            .extra(this.all_known(this.samples.all[i].position))
            .fact(row.fact(d.large.of_word(rows.row(i))).from([POINT.sub(position), VALUE.sub(position)]))
            .why(why)
            .line(1)
    };
    book.narrate(0..samples.all.len(), Part::new("Equations", equation).grouped(|_, i| i / 16))?;
    let reduced = reducing.run(book, Reduction::new(&a.field, system))?.matrix;
    let (numerator, locator) = match samples.solution(&reduced) {
        Ok(solution) => solution,
        Err(failure) => return Ok(Err(failure)),
    };
    let facts: [Fact; 2] =
        [("E", &locator), ("Q", &numerator)].map(|(name, poly)| Name::of(name).fact(a.of_poly(poly)).from([SYSTEM]));
    let why = format!(
        "The first column without a pivot is $E{}$. Setting that unknown to 1, and any later ones to 0, gives the \
         monic $E$ of least degree: {}.",
        sub(locator.len() - 1),
        counted(locator.len() - 1, "wrong point")
    );
    book.method(&WELCH_BERLEKAMP)
        .show("Equations", || reducing.scene("The solution", &reduced).facts(facts.clone()).why(why).line(2))?;
    book.answer("monic_locator", a.of_poly(&locator));
    book.answer("numerator", a.of_poly(&numerator));
    let message = points.divide(book, facts[1].known(), facts[0].known(), None)?;
    if let Ok(message) = &message {
        book.answer("message_polynomial", a.of_poly(message));
    }
    Ok(message)
}

fn by_euclid(book: &mut Book, points: &Points) -> Told<Result<Poly, Failure>> {
    const THROUGH: Name = Name::of("P");
    const VANISHING: Name = Name::of("N");
    let (this, a) = (points.clone(), &points.decoding.large);
    let scene = move |now: Moment<Interpolation>| {
        let a = &this.decoding.large;
        let j = now.index + 1;
        let (index, x, y) = now.after.points[now.index];
        let position = this.decoding.position(index);
        let through = THROUGH.sub(j - 1).is(a.of_poly(&now.before.through));
        let vanishing = VANISHING.sub(j - 1).is(a.of_poly(&now.before.vanishing));
        let x = POINT.sub(position).is(a.of(x));
        let y = if this.samples.known_term().is_some() {
            a.of(y).called(format!("y{}′", sub(position)))
        } else {
            VALUE.sub(position).is(a.of(y))
        };
        let multiple = Name::of("w")
            .sub(j)
            .fact(a.of(*now.step))
            .by((y - through.clone().at(x.clone())) / vanishing.clone().at(x.clone()));
        let through =
            THROUGH.sub(j).fact(a.of_poly(&now.after.through)).by(through + multiple.known() * vanishing.clone());
        let vanishing = VANISHING
            .sub(j)
            .fact(a.of_poly(&now.after.vanishing))
            .by(vanishing * (Expr::from(a.of_poly(&Poly::x())) - x));
        let rows = [("through the points $P$", &through), ("0 at the points $N$", &vanishing)]
            .map(|(label, fact)| (label.into(), fact.name.cell(fact.value.clone())));
        let why = match j {
            1 if this.samples.known_term().is_some() => {
                "The point at infinity gives the message's highest term. Each $y′$ is $y$ less that term, and $P$ is \
                 built to pass through them all."
            }
            1 => {
                "Gao's decoder first finds the polynomial $P$ through every point, right or wrong, starting from $P₀ = \
                 0$ and $N₀ = 1$."
            }
            _ => {
                "$N$ is 0 at the earlier points, so adding a multiple of it bends $P$ through this point and spoils \
                 none of those."
            }
        };
        Scene::new(format!("Pass through position {position}"))
            .pane(this.all_known(index))
            .pane(Table::list(rows.into()).titled("Interpolation"))
            .facts([multiple, through, vanishing])
            .why(why)
            .line(1)
    };
    let interpolated = book.run(
        points.samples.interpolation(),
        Part::new("Interpolate", scene).grouped(|done: &Interpolation, _| (done.vanishing.len() - 2) / 16),
    )?;
    let ending =
        "Now $t$ is the locator of the wrong points and $r$ is $t$ times the message, both up to one constant.".into();
    let tableau = Tableau {
        alphabet: a.clone(),
        start: points.samples.partial_gcd(&interpolated),
        above: vec![points.all_known(0)],
        ending,
    };
    book.show("Euclid", || {
        let [first, second] = tableau.first_rows();
        let count = interpolated.points.len();
        let facts = [
            first.by(VANISHING.sub(count).is(a.of_poly(&interpolated.vanishing))),
            second.by(THROUGH.sub(count).is(a.of_poly(&interpolated.through))),
        ];
        let why = "With no errors $P$ would be the message. Errors give it a high degree, but times their locator it \
                   is short again modulo $N$, and Euclid's algorithm finds such a multiple.";
        tableau.scene("The partial gcd", &imbl::Vector::new()).facts(facts).why(why).line(2)
    })?;
    let (done, rows) = tableau.run(book)?;
    let last = |name: Name, polys: &[Poly; 2]| name.sub(rows.len()).is(a.of_poly(&polys[1]));
    let message = points.divide(
        book.method(&GAO),
        last(euclid::REMAINDER, done.remainders()),
        last(euclid::COFACTOR, done.cofactors()),
        points.samples.known_term(),
    )?;
    if let Ok(message) = &message {
        book.answer("message_polynomial", a.of_poly(message));
    }
    Ok(message)
}
