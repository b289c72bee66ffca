//! The notation in which we write text. It is read once, into a tree, and values are put into that tree whole.
//!
//! In a formula `^` and `_` take one item, or several in round brackets, and digits may be raised or lowered as
//! they are. Three letters or more make a word. σ, ω, Γ and α stand for their [roles](Role).

use std::borrow::Cow;
use std::iter::Peekable;
use std::str::Chars;

use itertools::Itertools;

use super::{Math, Role, Span, Text, subscript_digit, superscript_digit};

type Values<'a> = &'a mut dyn Iterator<Item = Text>;

const SHORT_WORDS: [&str; 3] = ["GF", "wt", "ln"];

/// A value that can fill a placeholder of [`text!`] or [`math!`].
pub trait ToText {
    fn to_text(&self) -> Text;
}

/// The value for each placeholder in turn.
fn in_order(indices: &[u8], values: &[&dyn ToText]) -> impl Iterator<Item = Text> {
    indices.iter().map(|&index| values[usize::from(index)].to_text())
}

impl Text {
    /// What [`text!`] expands to. Placeholder i takes `values[indices[i]]`.
    #[doc(hidden)]
    pub fn filled(template: &'static str, indices: &[u8], values: &[&dyn ToText]) -> Text {
        read(template, Cow::Borrowed, &mut in_order(indices, values))
    }

    /// From a template in a file, with a value for each of its placeholders.
    pub fn written(template: &str, values: Vec<Text>) -> Text {
        read(template, |words| words.to_owned().into(), &mut values.into_iter())
    }
}

fn read<'a>(template: &'a str, keep: fn(&'a str) -> Cow<'static, str>, values: Values) -> Text {
    let mut spans = Vec::new();
    for (i, part) in template.split('$').enumerate() {
        if i % 2 == 1 {
            spans.push(Span::Math(formula(part, values)));
            continue;
        }
        for (j, words) in part.split(['{', '}']).enumerate() {
            if j % 2 == 1 {
                spans.extend(values.next().unwrap_or_default().0);
            } else if !words.is_empty() {
                spans.push(Span::Words(keep(words)));
            }
        }
    }
    Text(spans)
}

impl Math {
    /// What [`math!`] expands to.
    #[doc(hidden)]
    pub fn filled(template: &str, indices: &[u8], values: &[&dyn ToText]) -> Math {
        formula(template, &mut in_order(indices, values))
    }
}

fn formula(template: &str, values: Values) -> Math {
    Parser { rest: template.chars().peekable(), values, depth: 0 }.row(None)
}

struct Parser<'a> {
    rest: Peekable<Chars<'a>>,
    values: Values<'a>,
    depth: usize,
}

impl Parser<'_> {
    /// A teacher's file could nest brackets without end.
    const DEEPEST: usize = 16;

    fn row(&mut self, closing: Option<char>) -> Math {
        let mut items: Vec<Math> = Vec::new();
        let mut scripts = 0;
        while let Some(c) = self.rest.next().filter(|&c| Some(c) != closing) {
            let (attach, script): (fn(Math, Math) -> Math, Math) = match c {
                '^' if scripts < Self::DEEPEST => (Math::raised, self.script()),
                '_' if scripts < Self::DEEPEST => (Math::lowered, self.script()),
                _ if superscript_digit(c).is_some() && scripts < Self::DEEPEST => {
                    (Math::raised, self.digits(c, superscript_digit))
                }
                _ if subscript_digit(c).is_some() && scripts < Self::DEEPEST => {
                    (Math::lowered, self.digits(c, subscript_digit))
                }
                _ => {
                    items.extend(self.item(c).items().iter().cloned());
                    scripts = 0;
                    continue;
                }
            };
            let base = items.pop().unwrap_or(Math::NOTHING);
            items.push(attach(base, script));
            scripts += 1;
        }
        Math::row(items)
    }

    fn script(&mut self) -> Math {
        match self.rest.next() {
            Some('(') => self.inside(')'),
            Some(letter) if letter.is_ascii_alphabetic() => Math::Letter(letter),
            Some(c) => self.item(c),
            None => Math::NOTHING,
        }
    }

    fn inside(&mut self, closing: char) -> Math {
        self.depth += 1;
        let inner = if self.depth < Self::DEEPEST { self.row(Some(closing)) } else { Math::NOTHING };
        self.depth -= 1;
        inner
    }

    fn run(&mut self, first: char, read: fn(char) -> Option<char>) -> String {
        [first].into_iter().chain(self.rest.peeking_take_while(|&c| read(c).is_some())).filter_map(read).collect()
    }

    fn digits(&mut self, first: char, read: fn(char) -> Option<char>) -> Math {
        Math::Number(self.run(first, read))
    }

    fn item(&mut self, c: char) -> Math {
        match c {
            '{' => {
                self.rest.find(|&c| c == '}');
                self.values.next().unwrap_or_default().into()
            }
            '(' => self.inside(')').bracketed(),
            '[' => Math::Bracketed(['[', ']'], Box::new(self.inside(']'))),
            ' ' => Math::Space,
            '0'..='9' => self.digits(c, |c| (c.is_ascii_digit() || c == '.').then_some(c)),
            'a'..='z' | 'A'..='Z' => match self.run(c, |c| c.is_ascii_alphabetic().then_some(c)) {
                word if word.len() > 2 || SHORT_WORDS.contains(&&*word) => Math::word(word),
                letters => Math::row(letters.chars().map(Math::Letter)),
            },
            _ if c.is_alphabetic() && c != 'Σ' => Role::usually(c).map_or(Math::Letter(c), Math::Symbol),
            _ => Math::Sign(c),
        }
    }
}
