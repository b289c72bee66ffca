//! The names of values.

use std::hash::{Hash, Hasher};

use crate::text::Math;

/// Names one value within a problem. The key is what the reader types, and the letter, a template, is what is shown.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub key: &'static str,
    pub letter: &'static str,
    pub index: Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    /// A single value, or a whole family.
    None,
    /// `S2`, shown as S₂.
    Sub(i64),
    /// `r[1]`.
    At(usize),
    /// `M[3,2]`.
    Pair(usize, usize),
    /// `R[2,5]`, shown as R₂: a row as a later step left it.
    Version(usize, usize),
    /// `B2[5]`, shown as B₂[5]: what an iteration makes of a position.
    SubAt(usize, usize),
    /// `E2[0,5]`, shown as E₂[0,5].
    SubPair(usize, usize, usize),
}

impl Name {
    pub const fn of(key: &'static str) -> Name {
        Name::shown_as(key, key)
    }

    pub const fn shown_as(key: &'static str, letter: &'static str) -> Name {
        Name { key, letter, index: Index::None }
    }

    pub fn with(self, index: Index) -> Name {
        Name { index, ..self }
    }

    #[allow(clippy::should_implement_trait, reason = "this is a subscript, not a subtraction")]
    pub fn sub(self, index: impl TryInto<i64>) -> Name {
        self.with(Index::Sub(index.try_into().unwrap_or(i64::MAX)))
    }

    pub fn at(self, position: usize) -> Name {
        self.with(Index::At(position))
    }

    pub fn pair(self, a: usize, b: usize) -> Name {
        self.with(Index::Pair(a, b))
    }

    pub fn family(self) -> Name {
        self.with(Index::None)
    }

    /// Whether this is the other name, or its family.
    pub fn covers(self, other: Name) -> bool {
        self == other || self == other.family()
    }

    /// Its letter, with no index.
    pub fn symbol(self) -> Math {
        if self.letter == self.key && self.key.len() > 1 { Math::word(self.key) } else { self.letter.into() }
    }

    pub fn label(self) -> Math {
        match self.index {
            Index::None => self.symbol(),
            Index::Sub(i) => self.symbol().lowered(Math::number(i)),
            Index::Version(i, _) => self.symbol().lowered(Math::number(i)),
            Index::At(i) => math!("{}[{i}]", self.symbol()),
            Index::Pair(a, b) => math!("{}[{a},{b}]", self.symbol()),
            Index::SubAt(t, i) => math!("{}[{i}]", self.sub(t).label()),
            Index::SubPair(t, a, b) => math!("{}[{a},{b}]", self.sub(t).label()),
        }
    }

    pub fn typed(self) -> String {
        let key = self.key;
        match self.index {
            Index::None => key.into(),
            Index::Sub(i) => format!("{key}{i}"),
            Index::At(i) => format!("{key}[{i}]"),
            Index::Pair(a, b) | Index::Version(a, b) => format!("{key}[{a},{b}]"),
            Index::SubAt(t, i) => format!("{key}{t}[{i}]"),
            Index::SubPair(t, a, b) => format!("{key}{t}[{a},{b}]"),
        }
    }

    /// The key and the index in a typed name.
    pub fn split(typed: &str) -> Option<(&str, Index)> {
        let (key, index) =
            typed.split_at(typed.find(|c: char| c.is_ascii_digit() || c == '[' || c == '-').unwrap_or(typed.len()));
        let index = match index.strip_prefix('[').and_then(|index| index.strip_suffix(']')) {
            _ if index.is_empty() => Index::None,
            None => match index.find('[').map(|open| index.split_at(open)) {
                None => Index::Sub(index.parse().ok()?),
                Some((t, brackets)) => match (t.parse().ok()?, Name::split(brackets)?.1) {
                    (t, Index::At(i)) => Index::SubAt(t, i),
                    (t, Index::Pair(a, b)) => Index::SubPair(t, a, b),
                    _ => return None,
                },
            },
            Some(inside) => match inside.split_once(',') {
                None => Index::At(inside.trim().parse().ok()?),
                Some((a, b)) => Index::Pair(a.trim().parse().ok()?, b.trim().parse().ok()?),
            },
        };
        Some((key, index))
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        (self.key, self.index) == (other.key, other.index)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.key, self.index).hash(hasher);
    }
}
