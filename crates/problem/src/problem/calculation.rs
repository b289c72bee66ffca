//! From keys to the script of a task that needs no code.

use std::sync::Arc;

use super::families::DEFINING;
use super::plan::Plan;
use super::spec::values::Value as _;
use super::{Key, Read, Spec, fields, size, written};
use crate::algebra::{Element, Poly};
use crate::codes::limits;
use crate::engine::hats::Strategy;
use crate::explain::inspect::all_cyclic::CyclicCodes;
use crate::explain::tasks::calc::Notebook;
use crate::explain::tasks::dft::Dft;
use crate::explain::tasks::hats::Game;
use crate::explain::tasks::{factor, field, gcd, lfsr};
use crate::notation::{Alphabet, Order, ParseError, Reader, TextSlice, rows};

const MOST_PLAYERS: usize = 1023;

/// Two polynomials as two rows, or with a comma between them.
fn pair(text: TextSlice, reader: Reader, order: Order) -> Result<[Poly; 2], ParseError> {
    let polynomial =
        |text: TextSlice| reader.defining_polynomial(text.trimmed_of(|c| c == ',' || c == ' '), order, |_| true);
    let by_commas = || rows(text, |row| row.split(|c| c == ',').map(polynomial).collect::<Result<Vec<_>, _>>());
    let found = match rows(text, polynomial) {
        Ok(two) if two.len() == 2 => two,
        Err(question) if !question.readings.is_empty() && text.text.contains([';', '\n']) => return Err(question),
        by_rows => by_commas()
            .map(|rows| rows.concat())
            .or_else(|mistake| if mistake.readings.is_empty() { by_rows } else { Err(mistake) })?,
    };
    let count = found.len();
    found.try_into().map_err(|_| text.error(format!("expected two polynomials with ; between them, but found {count}")))
}

fn field_alphabet(spec: &Spec) -> Read<Alphabet> {
    Ok(fields::alphabet(spec, &fields::field(spec, 2)?))
}

fn entries(spec: &Spec, key: Key, example: &str, a: &Alphabet, order: Order) -> Read<Vec<Element>> {
    let entries = written::elements(spec, key, Reader::new(a), None, order)?.filter(|entries| !entries.is_empty());
    let entries = entries.ok_or_else(|| spec.error(key, format!("this is needed; for example {example}")))?;
    spec.blame(key, limits::QUADRATIC_LENGTH.check(entries.len()))?;
    Ok(entries)
}

pub fn field_table(spec: &Spec) -> Read<Plan> {
    if !spec.has(Key::Field) && !spec.has(Key::Modulus) {
        return Err(spec.error(Key::Field, "this is needed; for example 8"));
    }
    let a = field_alphabet(spec)?;
    Ok(Plan::new(vec![a.definition()], &a.clone(), move |out| field::tell(out, &a)))
}

/// What `inspect` shows for `cyclic(n)`, if nothing picks out one code.
pub fn all_cyclic_codes(spec: &Spec) -> Read<Option<Plan>> {
    let is_bare =
        spec.is_of_family("cyclic") && spec.standard().is_none() && !DEFINING.iter().any(|&key| spec.has(key));
    let Some(n) = is_bare.then(|| size::stated(spec)).transpose()?.and_then(|size| size.lone()).filter(|&n| n > 0)
    else {
        return Ok(None);
    };
    let a = field_alphabet(spec)?;
    spec.refuse(&[Key::Crossover], |_| "this needs one code, so give its generator too".into())?;
    spec.blame(Key::Code, limits::check_factoring(a.field.size(), n))?;
    let heading = vec![text!("the cyclic codes of length {n}"), a.definition()];
    Ok(Some(Plan::new(heading, &a.clone(), move |out| CyclicCodes::tell(out, &a, n))))
}

pub fn notebook(spec: &Spec) -> Read<Plan> {
    let a = field_alphabet(spec)?;
    let notebook = Arc::new(spec.read(Key::Lines, |text| Notebook::read(&a, text))?.unwrap_or_default());
    let (heading, kept) = (vec!["notebook".into(), a.definition()], Some(notebook.clone()));
    Ok(Plan { notebook: kept, ..Plan::new(heading, &a, move |out| notebook.tell(out)) })
}

pub fn gcd(spec: &Spec) -> Read<Plan> {
    let a = field_alphabet(spec)?;
    let order = spec.layout().order;
    let [first, second] =
        spec.require(Key::Polynomials, "x^4 + x^2 + 1; x^3 + 1", |text| pair(text, Reader::new(&a), order))?;
    spec.blame(Key::Polynomials, limits::QUADRATIC_LENGTH.check(first.len().max(second.len()).saturating_sub(1)))?;
    if first.is_zero() && second.is_zero() {
        return Err(spec.error(Key::Polynomials, "0 and 0 have no greatest common divisor"));
    }
    Ok(Plan::new(vec!["greatest common divisor".into(), a.definition()], &a.clone(), move |out| {
        gcd::tell(out, &a, &first, &second)
    }))
}

pub fn factor(spec: &Spec) -> Read<Plan> {
    let a = field_alphabet(spec)?;
    let needed = || spec.error(Key::Polynomial, "this is needed; for example x^15 - 1");
    let poly = written::polynomial(spec, Key::Polynomial, &a, |_| true)?.ok_or_else(needed)?;
    let degree = poly
        .degree()
        .filter(|&degree| degree > 0)
        .ok_or_else(|| spec.error(Key::Polynomial, "a constant has no factors: expected degree 1 or more"))?;
    spec.blame(Key::Polynomial, limits::check_factoring(a.field.size(), degree))?;
    let heading = vec![text!("factors of ${}$", a.of_poly(&poly).brief(6)), a.definition()];
    Ok(Plan::new(heading, &a.clone(), move |out| factor::tell(out, &a, &poly)))
}

pub fn lfsr(spec: &Spec) -> Read<Plan> {
    let a = field_alphabet(spec)?;
    let sequence = entries(spec, Key::Sequence, "0 0 1 1 0 1 1 1 0", &a, Order::Ascending)?;
    Ok(Plan::new(vec!["shortest shift register".into(), a.definition()], &a.clone(), move |out| {
        lfsr::tell(out, &a, &sequence)
    }))
}

/// The field itself if it has an element of order n, or else the least extension of a prime field that does.
fn with_roots_of_unity(spec: &Spec, a: Alphabet, n: usize) -> Read<Alphabet> {
    let q = a.field.size();
    if (q as usize - 1).is_multiple_of(n) {
        Ok(a)
    } else if a.field.degree() == 1 && !spec.has(Key::Modulus) {
        Ok(fields::alphabet(spec, spec.blame(Key::Vector, fields::splitting(spec, q, n)?)?.large()))
    } else {
        let message =
            format!("a transform of length {n} needs an element of that order, and {n} does not divide {q} - 1");
        Err(spec.error(Key::Vector, message))
    }
}

pub fn dft(spec: &Spec) -> Read<Plan> {
    let alphabet = field_alphabet(spec)?;
    let layout = spec.layout();
    let inverse = spec.inverse.unwrap_or(false);
    let typed = entries(spec, Key::Vector, "0 0 a a^2 0 0 0, with field 8", &alphabet, layout.order)?;
    // A spectrum runs from index 0 whatever the order of words.
    let vector = if inverse { typed } else { layout.arrange(&typed) };
    let n = vector.len();
    let alphabet = with_roots_of_unity(spec, alphabet, n)?;
    let root = fields::root(spec, &alphabet.field, n)?;
    let order = alphabet.field.order(root).unwrap_or(0);
    if order != n {
        return Err(spec.error(Key::Root, format!("its order must be {n}, the vector's length, but is {order}")));
    }
    let dft =
        Arc::new(Dft { alphabet: alphabet.clone(), layout, vector, root, inverse, shift: spec.shift.map(i64::from) });
    let heading = vec![text!("{}Fourier transform", if inverse { "inverse " } else { "" }), alphabet.definition()];
    Ok(Plan { root: Some(root), ..Plan::new(heading, &alphabet, move |out| dft.tell(out)) })
}

pub fn hats(spec: &Spec) -> Read<Plan> {
    let bits = Alphabet::bits();
    let hats = written::elements(spec, Key::Hats, Reader::new(&bits), None, Order::Ascending)?;
    let hats: Option<Vec<bool>> = hats.map(|hats| hats.iter().map(|hat| !hat.is_zero()).collect());
    let players = spec
        .players
        .or(hats.as_ref().map(Vec::len))
        .ok_or_else(|| spec.error(Key::Players, "this is needed; for example 7"))?;
    if !(1..=MOST_PLAYERS).contains(&players) || !(players + 1).is_power_of_two() {
        let expected = "3, 7, 15 or another number one below a power of 2";
        return Err(spec.error(Key::Players, format!("expected {expected}, up to the limit of {MOST_PLAYERS}")));
    }
    if let Some(found) = hats.as_ref().map(Vec::len).filter(|&found| found != players) {
        return Err(spec.error(Key::Hats, format!("expected one for each of the {players} players, but found {found}")));
    }
    let strategy = spec.strategy.unwrap_or(Strategy::Hamming);
    let game = Arc::new(Game { players, hats, strategy });
    let heading = vec![text!("{players} players"), text!("the {} strategy", strategy.print())];
    Ok(Plan::new(heading, &bits, move |out| game.tell(out)))
}
