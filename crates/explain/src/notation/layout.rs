//! Words are held with the coefficient of x⁰ first. This maps them to and from the way the reader writes them.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Order {
    #[default]
    Ascending,
    Descending,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub order: Order,
    /// The number of the first position.
    pub base: usize,
}

impl Layout {
    /// A word as typed from a word as held, or the other way round.
    pub fn arrange<T: Clone>(self, word: &[T]) -> Vec<T> {
        match self.order {
            Order::Ascending => word.to_vec(),
            Order::Descending => word.iter().rev().cloned().collect(),
        }
    }

    /// The place from the left at which an index is typed, or the other way round.
    pub fn place(self, index: usize, length: usize) -> usize {
        match self.order {
            Order::Ascending => index,
            Order::Descending => length - 1 - index,
        }
    }

    /// The number by which the reader knows an index.
    pub fn position(self, index: usize, length: usize) -> usize {
        self.place(index, length) + self.base
    }

    pub fn index(self, position: usize, length: usize) -> Option<usize> {
        position.checked_sub(self.base).filter(|&place| place < length).map(|place| self.place(place, length))
    }
}
