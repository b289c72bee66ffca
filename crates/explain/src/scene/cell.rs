//! One value or phrase on the screen, with its tone. Tables and figures are both made of these.

use super::{Name, Value};
use crate::text::Text;

/// What a colour means. Each tone has one colour, in every pane and in every format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    /// Background, or still to come.
    Faint,
    #[default]
    Plain,
    /// Set apart from its neighbours, with no verdict on it.
    Marked,
    Erased,
    /// In hand at this step.
    Active,
    /// Kept or right.
    Good,
    /// Dropped or wrong.
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Content {
    #[default]
    Blank,
    Text(Text),
    Value(Value),
    /// A bar of this share of the column's width.
    Bar(f64),
    /// A bar from an axis: to the left as far as −1, and to the right as far as 1.
    Lean(f64),
}

/// A [lean](Content::Lean) in characters, with so many on either side of the axis.
pub fn leaning_bar(share: f64, half: usize) -> String {
    let bar = "█".repeat(((half as f64 * share.abs()).round() as usize).max((share != 0.0).into()).min(half));
    let (left, right) = if share < 0.0 { (&*bar, "") } else { ("", &*bar) };
    format!("{left:>half$}│{right:half$}")
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub content: Content,
    /// The fact that it shows, or is part of.
    pub name: Option<Name>,
    pub tone: Tone,
}

impl Cell {
    pub fn text(text: impl Into<Text>) -> Cell {
        Cell { content: Content::Text(text.into()), ..Cell::default() }
    }

    pub fn bar(share: f64) -> Cell {
        Cell { content: Content::Bar(share), ..Cell::default() }
    }

    pub fn lean(share: f64) -> Cell {
        Cell { content: Content::Lean(share), ..Cell::default() }
    }

    /// The place of a value that is not known yet.
    pub fn pending() -> Cell {
        Cell::text("·").tone(Tone::Faint)
    }

    /// A symbol that is erased.
    pub fn erased() -> Cell {
        Cell::text("*").tone(Tone::Erased)
    }

    /// The first word in the good tone, or the second in the bad tone.
    pub fn verdict(is_good: bool, [good, bad]: [&'static str; 2]) -> Cell {
        if is_good { Cell::text(good).tone(Tone::Good) } else { Cell::text(bad).tone(Tone::Bad) }
    }

    /// As a row of a [list](Table::list).
    pub fn labelled(self, label: impl Into<Text>) -> (Text, Cell) {
        (label.into(), self)
    }

    /// The tone of an error, which is faint where there is none.
    pub fn error_toned(self, is_zero: bool) -> Cell {
        self.tone(if is_zero { Tone::Faint } else { Tone::Bad })
    }

    pub fn tone(self, tone: Tone) -> Cell {
        Cell { tone, ..self }
    }

    pub fn tone_if(self, condition: bool, tone: Tone) -> Cell {
        if condition { self.tone(tone) } else { self }
    }

    pub fn named(self, name: Name) -> Cell {
        Cell { name: Some(name), ..self }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Content::Value(value) = &self.content { Some(value) } else { None }
    }
}

impl<T: Into<Value>> From<T> for Cell {
    fn from(value: T) -> Cell {
        Cell { content: Content::Value(value.into()), ..Cell::default() }
    }
}

impl Name {
    pub fn cell(self, value: impl Into<Value>) -> Cell {
        Cell::from(value).named(self)
    }
}
