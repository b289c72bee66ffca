//! The families whose codes are the multiples of a polynomial: Reed–Solomon, BCH, Golay and any cyclic code.

use std::iter;

use itertools::Itertools;

use super::Built;
use crate::algebra::{Embedding, Field, Poly, cyclotomic_cosets};
use crate::codes::derive::Derivation;
use crate::codes::{CodeError, Cyclic};
use crate::engine::factor::factors;
use crate::notation::{Alphabet, Reader};
use crate::problem::size::{self, Size};
use crate::problem::{Choice, InputError, Key, Read, Spec, fields, written};
use crate::text::counted;

/// The highest degree of a generator whose period is searched for.
const MOST_SEARCHED: usize = 256;

pub fn reed_solomon(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, k) = size::needed(spec, size.of_mds())?;
    let f = fields::for_length(spec, n)?;
    let root = fields::root(spec, &f, f.size() as usize - 1)?;
    let reason = |error: CodeError| match error {
        CodeError::RootTooSmall { order, .. } if !spec.has(Key::Root) => {
            let q = f.size();
            let is_bits = q <= 16 && n.next_power_of_two() == 1 << q;
            let advice = if is_bits {
                format!("for symbols of {q} bits write field = 2^{q}")
            } else {
                "a grs code can be two symbols longer".into()
            };
            format!("a Reed–Solomon code over {f:?} has length at most {order}; {advice}")
        }
        error => error.to_string(),
    };
    let code = Cyclic::reed_solomon(&f, n, k, root, first_root(spec).unwrap_or(1)).map_err(reason);
    finished(spec, "RS", with_own_generator(spec, spec.blame(Key::Root, code)?)?, |_| true)
}

pub fn bch(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, k) = (size::needed(spec, size.get("n"))?, size.get("k"));
    let (q, first) = (fields::stated_size(spec)?.unwrap_or(2), first_root(spec).unwrap_or(1));
    let by_modulus = fields::size_by_modulus(spec, spec.blame(Key::Field, Field::prime_power(q))?.0)?;
    let length = full_length(q, n, k, first, by_modulus);
    let others = |n, k| other_bch_sizes(q, n, k, first);
    let with_others = |error: InputError| error.offering(others(n, k).into_iter().map(|choice| spec.in_table(choice)));
    let embedding = spec.blame(Key::Code, fields::splitting(spec, q, length)?).map_err(with_others)?;
    let root = fields::root(spec, embedding.large(), length)?;
    let code = match k {
        Some(k) => Cyclic::bch(&embedding, length, k + length - n, root, first),
        None => Cyclic::bch_designed(&embedding, length, size::needed(spec, size.distance())?, root, first),
    };
    let key = if matches!(code, Err(CodeError::RootOrder { .. })) { Key::Root } else { Key::Code };
    let full = spec.blame(key, code).map_err(with_others)?;
    if length > n && size.unlabelled() > 1 && !others(n, k).is_empty() {
        let by = length - n + spec.shorten.unwrap_or(0);
        let shortened = Choice::new("a shortened code").setting(Key::Code, format!("bch({length},{})", full.k()));
        let choices = [shortened.setting(Key::Shorten, by)].into_iter().chain(others(n, k));
        return Err(spec.question(Key::Code, "no BCH code has exactly this size", choices));
    }
    let is_reed_solomon = q > 2 && q.is_power_of_two() && q as usize == length + 1;
    if is_reed_solomon && spec.typed(Key::Field).is_some() {
        let choices = [
            Choice::new("symbols in that field, which make a Reed–Solomon code")
                .setting(Key::Code, format!("rs({n},{})", full.k() + n - length)),
            Choice::new("a binary code whose zeros lie in that field").removing(Key::Field),
        ];
        return Err(spec.question(Key::Field, "this could be the field of the symbols, or that of the zeros", choices));
    }
    let code = spec.blame(Key::Code, full.shortened(length - n))?;
    let is_implied = |code: &Cyclic| {
        full_length(q, code.n(), Some(code.k()), first, by_modulus) == length
            && others(code.n(), Some(code.k())).is_empty()
    };
    finished(spec, if is_reed_solomon { "RS" } else { "BCH" }, with_own_generator(spec, code)?, is_implied)
}

/// n if a BCH code has this size, and otherwise the length of the one that is shortened to it: the next qᵐ − 1, or
/// that of the field which the modulus defines.
fn full_length(q: u32, n: usize, k: Option<usize>, first: i64, by_modulus: Option<u32>) -> usize {
    let exists = |length: usize| {
        let dimensions = Cyclic::bch_dimensions(q, length, first);
        k.map_or(!dimensions.is_empty(), |k| k > 0 && dimensions.contains(&(k + length - n)))
    };
    let sizes = iter::successors(Some(q), |size| size.checked_mul(q)).take_while(|&size| size <= Field::MAX_SIZE);
    let mut sizes = sizes.filter(|&size| size as usize > n && by_modulus.is_none_or(|given| given == size));
    let longer = sizes.next().map(|size| size as usize - 1);
    longer.filter(|&longer| !exists(n) && exists(longer)).unwrap_or(n)
}

/// What a size that is no BCH code's may mean, besides a shortened one.
fn other_bch_sizes(q: u32, n: usize, k: Option<usize>, first: i64) -> Vec<Choice> {
    let has = |n: usize, k: usize| Cyclic::bch_dimensions(q, n, first).contains(&k);
    match k {
        Some(k) if has(n, k) => Vec::new(),
        Some(k) if q == 2 && n.is_power_of_two() && has(n - 1, k) => {
            vec![
                Choice::new("the extended code")
                    .setting(Key::Code, format!("bch({},{k})", n - 1))
                    .setting(Key::Derive, "extended"),
            ]
        }
        Some(k) if k > 0 && 4 * k <= n + 1 && !Cyclic::bch_dimensions(q, n, first).is_empty() => {
            vec![
                Choice::new(format!("the code that corrects {}", counted(k, "error")))
                    .setting(Key::Code, format!("bch({n},t={k})")),
            ]
        }
        _ => Vec::new(),
    }
}

pub fn golay(spec: &Spec, size: &Size) -> Read<Built> {
    let field = fields::stated_size(spec)?;
    let stated = size.get("n").unwrap_or(if field == Some(3) || size.get("k") == Some(6) { 11 } else { 23 });
    let known = [(2, 23, "0xAE3", 7), (3, 11, "x^5 + x^4 - x^3 + x^2 - 1", 5)];
    let (q, n, generator, d) =
        size::needed(spec, known.into_iter().find(|code| [code.1, code.1 + 1].contains(&stated)))?;
    if field.is_some_and(|size| size != q) {
        return Err(spec.error(Key::Field, format!("this Golay code is over GF({q})")));
    }
    size::needed(spec, size.get("k").is_none_or(|k| k == n.div_ceil(2)).then_some(()))?;
    let code = by_generator(spec, q, n, Some(generator))?;
    if code.k() != n.div_ceil(2) {
        return Err(spec.error(Key::Generator, format!("this gives k = {}, so write cyclic({n})", code.k())));
    }
    if stated > n && spec.has(Key::Shorten) {
        return Err(spec.error(
            Key::Shorten,
            format!(
                "to shorten this code, write golay({n},{}) with \
            derive = extended",
                code.k()
            ),
        ));
    }
    let built = finished(spec, "Golay", code, |_| false)?;
    if stated == n {
        return Ok(Built { designed: Some(d), ..built });
    }
    let extended = spec.blame(Key::Code, Derivation::Extended.apply(&built.code))?.code;
    Ok(Built { is_extended: true, ..Built::new("Golay", extended, Some(d + 1)) })
}

pub fn cyclic(spec: &Spec, size: &Size) -> Read<Built> {
    let (n, q) = (size::needed(spec, size.get("n"))?, fields::stated_size(spec)?.unwrap_or(2));
    let code = match by_generator(spec, q, n, None) {
        Err(error) if error.is_question() => return Err(error),
        Err(error) => shortened_to(spec, q, n, size.get("k")).ok_or(error)??,
        Ok(code) => code,
    };
    size::check_dimensions(spec, size, Key::Generator, (code.n(), code.k()))?;
    let is_implied = |code: &Cyclic| {
        period(code.generator(), code.field()) == Some(code.period())
            && !has_cyclic_code(q, code.n(), code.n() - code.k())
    };
    let built = finished(spec, "cyclic", code, is_implied)?;
    // Its run of zeros is only a bound, and was never promised.
    Ok(Built { designed: None, ..built })
}

/// The least N for which g(x) divides xᴺ − 1.
fn period(g: &Poly, f: &Field) -> Option<usize> {
    let is_searched = (2..=MOST_SEARCHED + 1).contains(&g.len()) && !g.coefficient(0).is_zero();
    let powers = iter::successors(is_searched.then(Poly::one), |power| Some(power.shifted(1).rem(g, f)));
    powers.take(Field::MAX_SIZE as usize).skip(1).position(|power| power == Poly::one()).map(|place| place + 1)
}

/// The (n,k) code that a generator of a longer cyclic code makes, if both numbers were stated and it has them.
fn shortened_to(spec: &Spec, q: u32, n: usize, k: Option<usize>) -> Option<Read<Cyclic>> {
    let alphabet =
        fields::alphabet(spec, &symbols_field(spec, q, &fields::splitting(spec, q, n).ok().and_then(Result::ok)).ok()?);
    let checks = n.checked_sub(k?)?;
    let g = match written::polynomial(spec, Key::Generator, &alphabet, |g| g.degree() == Some(checks)) {
        Err(question) if question.is_question() => return Some(Err(question)),
        g => g.ok()??,
    };
    let length = (k? + g.degree()? == n).then(|| period(&g, &alphabet.field))?.filter(|&length| length > n)?;
    let full = by_generator(spec, q, length, None).ok()?;
    // Where a cyclic code of this size exists, a slip in its generator would lead here.
    if has_cyclic_code(q, n, checks) {
        let by = length - n + spec.shorten.unwrap_or(0);
        let choice = Choice::new("the shortened code that it generates")
            .setting(Key::Code, format!("cyclic({length})"))
            .setting(Key::Shorten, by);
        let message = format!(
            "this does not divide x^{n} - 1, so it gives no cyclic code of this length{}",
            divisors(&alphabet, n)
        );
        return Some(Err(spec.question(Key::Generator, message, [choice])));
    }
    full.shortened(length - n).ok().map(Ok)
}

/// Whether xⁿ − 1 has distinct roots, and a divisor of some degree. Each coset gives a factor of its own size.
fn has_cyclic_code(q: u32, n: usize, degree: usize) -> bool {
    if Field::prime_power(q).is_ok_and(|(p, _)| n.is_multiple_of(p as usize)) {
        return false;
    }
    let mut is_reached = vec![false; degree + 1];
    is_reached[0] = true;
    for coset in cyclotomic_cosets(q, n) {
        for total in (coset.len()..=degree).rev() {
            is_reached[total] |= is_reached[total - coset.len()];
        }
    }
    is_reached[degree]
}

fn first_root(spec: &Spec) -> Option<i64> {
    spec.first_root.map(i64::from)
}

fn symbols_field(spec: &Spec, q: u32, embedding: &Option<Embedding>) -> Read<Field> {
    match embedding {
        Some(embedding) => Ok(embedding.small().clone()),
        None if fields::size_by_modulus(spec, spec.blame(Key::Field, Field::prime_power(q))?.0)? == Some(q) => {
            fields::of_size(spec, q)
        }
        None => spec.blame(Key::Field, Field::new(q)),
    }
}

/// The code of the key `generator`, or else of the usual one, with its zeros where they lie within the limit.
fn by_generator(spec: &Spec, q: u32, n: usize, usual: Option<&str>) -> Read<Cyclic> {
    let embedding = fields::splitting(spec, q, n)?.ok();
    let alphabet = fields::alphabet(spec, &symbols_field(spec, q, &embedding)?);
    let code = match usual {
        Some(usual) if spec.generator.is_none() => {
            let generator = Reader::new(&alphabet).polynomial(usual.into()).unwrap_or_default();
            spec.blame(Key::Code, Cyclic::new(&alphabet.field, n, &generator))?
        }
        _ => typed_code(spec, &alphabet, n)?,
    };
    let Some(embedding) = embedding else { return Ok(code) };
    let root = fields::root(spec, embedding.large(), n)?;
    spec.blame(Key::Root, code.with_zeros(&embedding, root, first_root(spec)))
}

/// The cyclic code of length n that the key `generator` gives.
fn typed_code(spec: &Spec, a: &Alphabet, n: usize) -> Read<Cyclic> {
    let fits = |g: &Poly| Cyclic::new(&a.field, n, g).is_ok();
    let Some(generator) = written::polynomial(spec, Key::Generator, a, fits)? else {
        return Err(spec.error(Key::Generator, format!("this is needed: a divisor of x^{n} - 1{}", divisors(a, n))));
    };
    let code = Cyclic::new(&a.field, n, &generator).map_err(|error| match error {
        CodeError::NotADivisor { .. } => format!("{error}{}", divisors(a, n)),
        error => error.to_string(),
    });
    spec.blame(Key::Generator, code)
}

/// The code that a `generator` beside rs or bch gives, which must have as many checks and as long a run of zeros.
fn with_own_generator(spec: &Spec, usual: Cyclic) -> Read<Cyclic> {
    let (Some(zeros), Some(_)) = (usual.zeros(), &spec.generator) else { return Ok(usual) };
    let own = typed_code(spec, &fields::alphabet(spec, usual.field()), usual.period())?;
    if own.generator() == usual.generator() {
        return Ok(usual);
    }
    let own = spec.blame(Key::Root, own.with_zeros(zeros.embedding(), zeros.root(), first_root(spec)))?;
    let (degree, checks) = (own.n() - own.k(), usual.n() - usual.k());
    let run = own.zeros().map_or(0, |zeros| zeros.run());
    let fault = match (degree == checks, run >= zeros.run()) {
        (true, true) => return spec.blame(Key::Code, own.shortened(usual.period() - usual.n())),
        (true, false) => {
            format!(
                "its run of consecutive zeros has length {run}, not {}: check modulus, root \
                and first-root",
                zeros.run()
            )
        }
        (false, _) => format!("its degree is {degree}, but this code has n - k = {checks}"),
    };
    Err(spec.error(Key::Generator, format!("{fault}; cyclic({}) takes any generator", usual.period())))
}

/// The code, shortened and with its encoding. A shortened one is named by its size only where that `is_implied`:
/// BCH(31,21) less 16 is not BCH(15,5).
fn finished(spec: &Spec, kind: &str, code: Cyclic, is_implied: impl Fn(&Cyclic) -> bool) -> Read<Built> {
    let (n, k, by) = (code.n(), code.k(), spec.shorten.unwrap_or(0));
    let shortened = spec.blame(Key::Shorten, code.shortened(by))?;
    let encoding = spec.encoding.unwrap_or_default();
    let code = spec.blame(Key::Encoding, shortened.encoded_by(encoding))?;
    let is_standard = spec.standard().is_some_and(|standard| !standard.takes_size());
    let is_sized = by == 0 || is_implied(&code) && !(is_standard && spec.states(Key::Shorten));
    let designed = code.zeros().map(|zeros| zeros.run() + 1);
    let built = Built::new(kind, code, designed);
    Ok(if is_sized { built } else { Built { name: format!("{kind}({n},{k}) shortened by {by}"), ..built } })
}

/// The factors of xⁿ − 1, from which a generator can be made, if they are few. It follows a message.
fn divisors(a: &Alphabet, n: usize) -> String {
    if !(1..=32).contains(&n) || a.field.size() > 256 {
        return String::new();
    }
    let factors = factors(&a.field, &Poly::cycle(n, &a.field));
    format!("; the factors are {}", factors.iter().map(|factor| format!("({})", a.poly(factor))).join(""))
}
