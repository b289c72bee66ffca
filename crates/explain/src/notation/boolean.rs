//! Polynomials in a few bits, as books write them: `1 + x₁x₃`, `X_1 X_2 ⊕ X_3` or `(x1 + 1)*x2`.

use super::{Mistake, Piece};
use crate::text::subscript_digit;

const LETTERS: [char; 4] = ['x', 'X', 'v', 'V'];
const DEEPEST: usize = 32;

fn digit(c: char) -> Option<char> {
    subscript_digit(c).or(Some(c).filter(char::is_ascii_digit))
}

/// Whether a text has a numbered variable in it, and so is no word of bits.
pub fn is_polynomial(text: &str) -> bool {
    let is_variable = |(at, _): (usize, &str)| {
        let is_numbered = text[at + 1..].trim_start_matches(['_', '{']).starts_with(|c| digit(c).is_some());
        is_numbered && !text[..at].ends_with('0')
    };
    !text.contains(':') && text.match_indices(LETTERS).any(is_variable)
}

/// The values of a polynomial, given those of each variable from x₁ on.
pub fn values(text: Piece, variables: &[Vec<bool>]) -> Result<Vec<bool>, Mistake> {
    let mut parser = Parser { rest: text.trimmed(), variables };
    let values = parser.sum(0)?;
    if parser.rest.text.is_empty() { Ok(values) } else { Err(parser.rest.mistake("expected + before this")) }
}

struct Parser<'a> {
    rest: Piece<'a>,
    variables: &'a [Vec<bool>],
}

impl Parser<'_> {
    /// Passes the next character, if it is one of these.
    fn take(&mut self, choices: &[char]) -> bool {
        let Some(next) = self.rest.text.chars().next().filter(|next| choices.contains(next)) else { return false };
        self.rest = self.rest.after(next.len_utf8()).trimmed();
        true
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<bool>, Mistake> {
        let mut sum = self.product(depth)?;
        while self.take(&['+', '⊕', '-', '−']) {
            sum.iter_mut().zip(self.product(depth)?).for_each(|(sum, term)| *sum ^= term);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Vec<bool>, Mistake> {
        let mut product = self.factor(depth)?;
        while self.take(&['*', '·']) || self.rest.text.starts_with(|c| c == '(' || LETTERS.contains(&c)) {
            product.iter_mut().zip(self.factor(depth)?).for_each(|(product, factor)| *product &= factor);
        }
        Ok(product)
    }

    fn factor(&mut self, depth: usize) -> Result<Vec<bool>, Mistake> {
        let start = self.rest;
        if depth < DEEPEST && self.take(&['(']) {
            let inner = self.sum(depth + 1)?;
            return if self.take(&[')']) { Ok(inner) } else { Err(start.mistake("this bracket is never closed")) };
        }
        if self.take(&['0', '1']) {
            return Ok(vec![start.text.starts_with('1'); self.variables.first().map_or(0, Vec::len)]);
        }
        let expected = format!("expected 0, 1 or a variable from x1 to x{}", self.variables.len());
        if !self.take(&LETTERS) {
            return Err(start.mistake(expected));
        }
        let is_braced = self.take(&['_']) && self.take(&['{']);
        let number: String = self.rest.text.chars().map_while(digit).collect();
        self.rest = self.rest.after(self.rest.text.find(|c| digit(c).is_none()).unwrap_or(self.rest.text.len()));
        let name = start.slice(0..self.rest.start - start.start);
        self.rest = self.rest.trimmed();
        let variable = number.parse::<usize>().ok().and_then(|number| self.variables.get(number.checked_sub(1)?));
        variable.filter(|_| !is_braced || self.take(&['}'])).cloned().ok_or_else(|| name.mistake(expected))
    }
}
