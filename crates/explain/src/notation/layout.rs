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
    /// Converts a word from the internal order to the user's order, or back.
    pub fn arrange<T: Clone>(self, word: &[T]) -> Vec<T> {
        match self.order {
            Order::Ascending => word.to_vec(),
            Order::Descending => word.iter().rev().cloned().collect(),
        }
    }

    /// Converts an internal index to its offset from the left in the user's order, or back.
    pub fn place(self, index: usize, length: usize) -> usize {
        match self.order {
            Order::Ascending => index,
            Order::Descending => length - 1 - index,
        }
    }

    /// The position number that the user sees for an internal index.
    pub fn position(self, index: usize, length: usize) -> usize {
        self.place(index, length) + self.base
    }

    pub fn index(self, position: usize, length: usize) -> Option<usize> {
        position.checked_sub(self.base).filter(|&place| place < length).map(|place| self.place(place, length))
    }
}
