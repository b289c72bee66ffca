//! Arithmetic on real numbers, as a calculator takes it: `2 atanh(tanh(L1/2) tanh(0.4))`.

use super::lexer::is_minus;
use super::{Mistake, Piece};

const DEEPEST: usize = 100;

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 10] = [
    ("ln", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
    ("exp", f64::exp),
    ("sqrt", f64::sqrt),
    ("tanh", f64::tanh),
    ("atanh", f64::atanh),
    ("artanh", f64::atanh),
    ("abs", f64::abs),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
];

/// The number that a name stands for, if any.
pub type Known<'a> = &'a dyn Fn(&str) -> Option<f64>;

struct Parser<'a> {
    rest: Piece<'a>,
    known: Known<'a>,
    depth: usize,
    /// Whether anything so far could only be meant as a real number.
    is_real: bool,
}

/// The value of an expression, and whether it has a point, a function or a name that rules out a finite field.
pub fn expression(text: Piece, known: Known) -> (Result<f64, Mistake>, bool) {
    let mut parser = Parser { rest: text.trimmed(), known, depth: 0, is_real: false };
    let value = parser.sum().and_then(|value| match parser.rest.text {
        "" if value.is_nan() => Err(text.mistake("this has no value among the real numbers")),
        "" => Ok(value),
        _ => Err(parser.rest.mistake("expected +, -, *, / or ^")),
    });
    (value, parser.is_real)
}

/// One number, which may have a decimal comma or be worked out, as `ln(9)` and `1/3` are.
pub fn number(text: Piece) -> Result<f64, Mistake> {
    let plain = text.text.replace(',', ".").parse().ok().filter(|number: &f64| !number.is_nan());
    plain.map_or_else(|| expression(text, &|_| None).0, Ok)
}

/// The numbers of a list. Commas part them, unless they are decimal commas with something else between.
pub fn items(text: Piece) -> Vec<Piece> {
    let text = text.trimmed_of(|c| c.is_whitespace() || "[]{}".contains(c));
    let is_wrapped = text.text.starts_with('(') && text.text.ends_with(')');
    let text = if is_wrapped { text.slice(1..text.text.len() - 1) } else { text };
    let words = || text.split(|c| c == ';' || c.is_whitespace()).map(|word| word.trimmed_of(|c| c == ','));
    let has_decimal_commas = !text.text.contains('.') && words().nth(1).is_some();
    let parts = words().flat_map(|word| word.split(move |c| c == ',' && !has_decimal_commas));
    parts.collect()
}

impl Parser<'_> {
    fn skip(&mut self, length: usize) {
        self.rest = self.rest.after(length).trimmed();
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.rest.text.chars().next().filter(|&c| wanted(c))?;
        self.skip(next.len_utf8());
        Some(next)
    }

    fn sum(&mut self) -> Result<f64, Mistake> {
        let mut sum = self.product()?;
        while let Some(sign) = self.take(|c| c == '+' || is_minus(c)) {
            sum += if sign == '+' { self.product()? } else { -self.product()? };
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<f64, Mistake> {
        let mut product = self.signed()?;
        loop {
            match self.take(|c| "*·×/".contains(c)) {
                Some('/') => match (self.rest, self.signed()?) {
                    (divisor, 0.0) => return Err(divisor.mistake("this divides by 0")),
                    (_, divisor) => product /= divisor,
                },
                None if !self.rest.text.starts_with(|c: char| c.is_alphabetic() || c == '(') => return Ok(product),
                _ => product *= self.signed()?,
            }
        }
    }

    fn signed(&mut self) -> Result<f64, Mistake> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.rest.mistake(format!("this is nested beyond the limit of {DEEPEST}")));
        }
        let value = match self.take(|c| c == '+' || is_minus(c)) {
            Some('+') => self.signed()?,
            Some(_) => -self.signed()?,
            None => match (self.atom()?, self.take(|c| c == '^')) {
                (base, Some(_)) => base.powf(self.signed()?),
                (value, None) => value,
            },
        };
        self.depth -= 1;
        Ok(value)
    }

    /// The values between a pair of brackets.
    fn arguments(&mut self) -> Result<Vec<f64>, Mistake> {
        let open = self.rest;
        self.take(|c| c == '(').ok_or_else(|| open.mistake("expected a bracket"))?;
        let mut values = vec![self.sum()?];
        while self.take(|c| c == ',').is_some() {
            values.push(self.sum()?);
        }
        self.take(|c| c == ')').map(|_| values).ok_or_else(|| open.mistake("this bracket is never closed"))
    }

    fn argument(&mut self) -> Result<f64, Mistake> {
        let start = self.rest;
        <[f64; 1]>::try_from(self.arguments()?).map(|[only]| only).map_err(|_| start.mistake("expected one number"))
    }

    fn atom(&mut self) -> Result<f64, Mistake> {
        let (start, text) = (self.rest, self.rest.text);
        let run = |is_part: fn(char) -> bool| text.find(|c| !is_part(c)).unwrap_or(text.len());
        if text.starts_with('(') {
            return self.argument();
        }
        if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let mut ends = (1..=run(|c| c.is_ascii_digit() || ".eE+-".contains(c)).min(400)).rev();
            let number = ends.find_map(|end| Some((end, text[..end].parse().ok()?)));
            let (end, number) = number.ok_or_else(|| start.mistake("expected a real number, such as -0.7"))?;
            self.is_real |= text[..end].contains('.') || text[..end].contains("e-");
            self.skip(end);
            return Ok(number);
        }
        let word = run(|c| c.is_alphanumeric() || "_∞".contains(c));
        let name = &text[..text[word..].strip_prefix('[').and(text.find(']')).map_or(word, |close| close + 1)];
        let function = FUNCTIONS.iter().find(|(known, _)| *known == name);
        let constant = [("inf", f64::INFINITY), ("∞", f64::INFINITY), ("e", std::f64::consts::E)];
        let known = (self.known)(&crate::text::lowered(name));
        self.is_real |= function.is_some() || known.is_some() || ["min", "max"].contains(&name);
        self.skip(name.len());
        match (name, function, known.or(constant.iter().find(|it| it.0 == name).map(|it| it.1))) {
            (_, Some((_, function)), _) => self.argument().map(function),
            ("min", ..) => Ok(self.arguments()?.into_iter().fold(f64::INFINITY, f64::min)),
            ("max", ..) => Ok(self.arguments()?.into_iter().fold(f64::NEG_INFINITY, f64::max)),
            (.., Some(value)) => Ok(value),
            _ => Err(start.slice(0..name.len()).mistake("expected a real number, such as -0.7, or the name of one")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_follow_the_usual_rules() {
        let known = |name: &str| (name == "M[1,0]").then_some(0.25);
        for (text, value) in [
            ("1 - 2*3 − 1/4", -5.25),
            ("-2^2 + 2^-1 + 2^3^2", 508.5),
            ("2 atanh(tanh(0.5))", 1.0),
            ("ln(e^2) + 1e-1", 2.1),
            ("min(3, M[1,0], 2) sign(-4)", -0.25),
        ] {
            assert!((expression(text.into(), &known).0.unwrap() - value).abs() < 1e-12, "{text}");
        }
        for text in ["", "1/0", "ln(-1)", "(1", "1 2", "x", "ln(1, 2)", &"(".repeat(50_000), &"-".repeat(50_000)] {
            assert!(expression(text.into(), &known).0.is_err());
        }
        let read = |text: &str| items(text.into()).into_iter().map(|item| number(item).unwrap()).collect::<Vec<_>>();
        for text in ["[0.5, -2, 3]", "0,5 -2 3", "(0.5,-2,3)", "1/2; −2; 3"] {
            assert_eq!(read(text), [0.5, -2.0, 3.0], "{text}");
        }
    }
}
