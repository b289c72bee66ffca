//! Text with mathematics in it, kept as a tree until it is printed.
//!
//! Scripts write it with [`text!`] and [`math!`]. The terminal's Unicode, ASCII, LaTeX and Markdown are printers of
//! the tree, and nothing reads what they print.

/// Makes a [`Text`] from a template, in which mathematics stands between dollar signs.
///
/// Placeholders work as in `format!`: `{}` takes the next positional argument, and `{name}` takes the argument
/// `name = value` or else the variable with that name. Values are borrowed and inserted whole. They are never read as
/// templates, so they may come from the user.
///
/// ```
/// # use errata_explain::text;
/// let i = 2;
/// assert_eq!(text!("$S_{i} = {}$ in row {row}", 5, row = i + 1).plain(), "S₂ = 5 in row 3");
/// ```
///
/// A missing argument does not compile:
///
/// ```compile_fail
/// errata_explain::text!("{} of {}", 1);
/// ```
///
/// Nor does an unused one:
///
/// ```compile_fail
/// let count = 1;
/// errata_explain::text!("{count} errors", 2);
/// ```
#[macro_export]
macro_rules! text {
    ($template:literal $(, $argument:expr)* $(,)?) => {
        $crate::text::fill_template!(($crate::text::Text::filled) $template $(($argument))*)
    };
}

/// Makes one formula from a template, which is written as between the dollar signs of [`text!`].
#[macro_export]
macro_rules! math {
    ($template:literal $(, $argument:expr)* $(,)?) => {
        $crate::text::fill_template!(($crate::text::Math::filled) $template $(($argument))*)
    };
}

mod glyphs;
pub mod latex;
mod letters;
mod markdown;
mod math;
mod prose;
mod template;
mod terminal;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Add;

#[doc(hidden)]
pub use errata_macros::fill_template;
pub use glyphs::{GREEK, ascii, lowered, subscript_digit, superscript_digit};
pub use letters::{Letters, Role};
pub use math::{Math, Precedence, elided, power};
pub use prose::{capitalised, counted, is_control, listed, sanitize, sanitize_line};
pub use template::ToText;
pub use terminal::Printer;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(Vec<Span>);

#[derive(Clone, Debug, PartialEq)]
pub enum Span {
    Words(Cow<'static, str>),
    /// A number, which is plain text in prose and a numeral in a formula.
    Figure(String),
    /// Text from the user, which every printer escapes completely.
    Quoted(String),
    Math(Math),
}

impl Text {
    pub fn quoted(theirs: &str) -> Text {
        Text(vec![Span::Quoted(sanitize(theirs))])
    }

    /// Several texts with a separator between them.
    pub fn joined(parts: impl IntoIterator<Item = impl Into<Text>>, separator: &'static str) -> Text {
        let parts = parts.into_iter().map(Into::into).filter(|part: &Text| !part.is_empty());
        parts.reduce(|so_far, next| so_far + separator + next).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Math> {
        self.0.iter().filter_map(|span| if let Span::Math(math) = span { Some(math) } else { None })
    }

    /// The formula that it ends in, such as the symbol after a column's heading.
    pub fn last_formula(&self) -> Option<&Math> {
        if let Some(Span::Math(math)) = self.0.last() { Some(math) } else { None }
    }

    pub fn capitalised(mut self) -> Text {
        if let Some(Span::Words(words)) = self.0.first_mut() {
            *words = capitalised(words).into();
        }
        self
    }

    /// In Unicode and the usual letters, for messages and for measuring.
    pub fn plain(&self) -> String {
        Printer::default().text(self)
    }
}

impl<T: Into<Text>> Add<T> for Text {
    type Output = Text;

    fn add(mut self, more: T) -> Text {
        self.0.extend(more.into().0);
        self
    }
}

/// A string literal is read as a template. A `String` never is, because it may come from the user.
impl From<&'static str> for Text {
    fn from(template: &'static str) -> Text {
        Text::filled(template, &[], &[])
    }
}

impl From<String> for Text {
    fn from(words: String) -> Text {
        Text(Vec::from_iter((!words.is_empty()).then(|| Span::Words(words.into()))))
    }
}

impl From<Math> for Text {
    fn from(math: Math) -> Text {
        Text(vec![Span::Math(math)])
    }
}

impl From<char> for Text {
    fn from(letter: char) -> Text {
        Math::Letter(letter).into()
    }
}

impl From<crate::algebra::Field> for Text {
    fn from(field: crate::algebra::Field) -> Text {
        format!("{field:?}").into()
    }
}

/// Lets types that convert into [`Text`], and references to them, fill a placeholder.
macro_rules! to_text {
    ($($type:ty),*) => {$(
        impl $crate::text::ToText for $type {
            fn to_text(&self) -> $crate::text::Text {
                self.clone().into()
            }
        }

        impl $crate::text::ToText for &$type {
            fn to_text(&self) -> $crate::text::Text {
                (*self).to_text()
            }
        }
    )*};
}

to_text!(Text, Math, String, char, crate::algebra::Field);

/// Unlike `Text::from`, this does not read the string as a template.
impl ToText for &str {
    fn to_text(&self) -> Text {
        self.to_string().into()
    }
}

macro_rules! figures {
    ($($number:ty)*) => {$(
        impl From<$number> for Text {
            fn from(number: $number) -> Text {
                Text(vec![Span::Figure(number.to_string())])
            }
        }

        to_text!($number);
    )*};
}

figures!(u8 u32 u64 usize i32 i64 num_bigint::BigInt);
