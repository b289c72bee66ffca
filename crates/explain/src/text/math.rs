//! A formula, as a tree.

use std::borrow::Cow;

use super::{Role, Span, Text};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    /// Digits in any base, perhaps with a point.
    Number(String),
    Letter(char),
    /// A letter that is chosen when it is printed.
    Symbol(Role),
    /// A word that stands upright, such as deg.
    Word(Cow<'static, str>),
    /// An operator, a relation or a mark of punctuation.
    Sign(char),
    Space,
    /// Formulas side by side. None of them is a row itself.
    Row(Vec<Math>),
    /// A base and its exponent.
    Raised(Box<[Math; 2]>),
    /// A base and its subscript.
    Lowered(Box<[Math; 2]>),
    Bracketed([char; 2], Box<Math>),
}

/// How tightly a formula's outermost operator binds, which decides where it needs brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Phrase,
    Sum,
    Ratio,
    Product,
    Power,
    Atom,
}

impl Math {
    pub const NOTHING: Math = Math::Row(Vec::new());

    pub fn row(items: impl IntoIterator<Item = Math>) -> Math {
        let items = items.into_iter();
        let mut row = Vec::with_capacity(items.size_hint().0);
        for item in items {
            match item {
                Math::Row(inner) => row.extend(inner),
                item => row.push(item),
            }
        }
        if row.len() == 1 { row.swap_remove(0) } else { Math::Row(row) }
    }

    /// Formulas with a separator between them, which is written as in a template.
    pub fn joined(items: impl IntoIterator<Item = Math>, separator: &str) -> Math {
        Math::row(itertools::intersperse(items, Math::from(separator)))
    }

    /// A number as Rust prints it, whose minus is a sign of its own.
    pub fn number(number: impl ToString) -> Math {
        let digits = number.to_string();
        match digits.strip_prefix('-') {
            Some(size) => Math::Row(vec![Math::Sign('-'), Math::Number(size.into())]),
            None => Math::Number(digits),
        }
    }

    pub fn word(word: impl Into<Cow<'static, str>>) -> Math {
        Math::Word(word.into())
    }

    pub fn raised(self, exponent: Math) -> Math {
        Math::Raised(Box::new([self, exponent]))
    }

    pub fn lowered(self, index: Math) -> Math {
        Math::Lowered(Box::new([self, index]))
    }

    pub fn bracketed(self) -> Math {
        Math::Bracketed(['(', ')'], Box::new(self))
    }

    /// The items of a row, or else just this formula.
    pub fn items(&self) -> &[Math] {
        if let Math::Row(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// This formula and all its subformulas.
    pub fn nodes(&self) -> Vec<&Math> {
        let children = match self {
            Math::Row(items) => &items[..],
            Math::Raised(parts) | Math::Lowered(parts) => &parts[..],
            Math::Bracketed(_, inner) => std::slice::from_ref(&**inner),
            _ => &[],
        };
        [self].into_iter().chain(children.iter().flat_map(Math::nodes)).collect()
    }

    pub fn precedence(&self) -> Precedence {
        let precedence_of = |item: &Math| match item {
            Math::Word(word) if word == "mod" || word == "div" => Precedence::Phrase,
            Math::Sign('+' | '-') => Precedence::Sum,
            Math::Sign('/') => Precedence::Ratio,
            _ => Precedence::Product,
        };
        match self.items() {
            [Math::Raised(_)] => Precedence::Power,
            [_] | [_, Math::Sign('′')] => Precedence::Atom,
            // A function's value, or a member of a word.
            [Math::Letter(_) | Math::Symbol(_) | Math::Word(_) | Math::Lowered(_), Math::Bracketed(..)]
            | [_, Math::Sign('′'), Math::Bracketed(..)] => Precedence::Atom,
            items => items.iter().map(precedence_of).min().unwrap_or(Precedence::Atom),
        }
    }

    /// The formula, in brackets if its precedence is below `least`.
    pub fn bound(self, least: Precedence) -> Math {
        if self.precedence() < least { self.bracketed() } else { self }
    }

    /// Without its spaces, for a narrow column.
    pub fn tight(&self) -> Math {
        Math::row(self.items().iter().filter(|item| **item != Math::Space).cloned())
    }
}

/// 1, x, x², ….
pub fn power(base: impl Into<Math>, exponent: impl TryInto<i64>) -> Math {
    match exponent.try_into().unwrap_or(i64::MAX) {
        0 => Math::number(1),
        1 => base.into(),
        exponent => base.into().raised(Math::number(exponent)),
    }
}

/// Joins items with a separator. If there are more than `most`, an ellipsis replaces those before the last.
pub fn elided<T>(items: &[T], most: usize, separator: &str, write: impl Fn(&T) -> Math) -> Math {
    match items {
        [head @ .., last] if items.len() > most.max(2) => {
            Math::joined(head.iter().take(most.max(2) - 1).map(&write).chain([Math::Sign('…'), write(last)]), separator)
        }
        _ => Math::joined(items.iter().map(write), separator),
    }
}

impl From<&str> for Math {
    fn from(template: &str) -> Math {
        Math::filled(template, &[], &[])
    }
}

impl From<char> for Math {
    fn from(letter: char) -> Math {
        Math::Letter(letter)
    }
}

impl From<Text> for Math {
    fn from(text: Text) -> Math {
        Math::row(text.0.into_iter().map(|span| match span {
            Span::Words(words) => Math::Word(words),
            Span::Quoted(words) => Math::word(words),
            Span::Figure(number) => Math::number(number),
            Span::Math(math) => math,
        }))
    }
}
