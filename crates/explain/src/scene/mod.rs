//! What one step shows: a few panes, its facts with their workings, and why it is taken.

mod cell;
pub mod diagrams;
pub mod division;
mod evaluate;
mod expr;
mod fact;
pub mod figure;
mod json;
mod name;
pub mod results;

#[macro_use]
mod table;
mod hiding;
mod value;

pub use division::Division;
pub use expr::{Expr, Op};
pub use fact::Fact;
pub use figure::Figure;
pub use name::{Index, Name};
pub use results::Quantity;

pub use cell::{Cell, Content, Tone, leaning_bar};
pub use table::{Shape, Strip, Table};
pub use value::{Value, polynomial_of_numbers};

use std::sync::Arc;

use crate::text::Text;

/// A function that a pane keeps, so that it makes only the parts that are shown.
pub type Lookup<I, T> = Arc<dyn Fn(I) -> T + Send + Sync>;

/// Data that a table or a narration keeps, because it makes its cells or steps later and perhaps on another thread.
pub trait Shareable: Clone + Send + Sync + 'static {}
impl<T: Clone + Send + Sync + 'static> Shareable for T {}

#[derive(Clone, Default)]
pub struct Scene {
    pub title: Text,
    /// Rows of panes, from the top.
    pub bands: Vec<Band>,
    /// A picture to the left of them all.
    pub aside: Option<Pane>,
    pub facts: Vec<Fact>,
    pub why: Text,
    /// The line of the method that this step carries out.
    pub line: usize,
    pub tone: Tone,
    /// The true values, to compare with the decoder's estimates. It is made only if the reader asks.
    pub truth: Option<Lookup<(), Pane>>,
}

#[derive(Clone)]
pub struct Band {
    pub panes: Vec<Pane>,
}

#[derive(Clone)]
pub struct Pane {
    pub id: PaneId,
    pub title: Text,
    detail: Text,
    pub body: Body,
    /// Whether it is shown only when there is room to spare. Documents leave it out.
    pub is_optional: bool,
    /// Whether a small screen may drop it to make room for an optional picture.
    pub gives_way: bool,
    is_revealing: bool,
}

/// Tells whether two steps show the same pane. Code compares these, and only prints titles.
#[derive(Clone, Debug, PartialEq)]
pub enum PaneId {
    /// The word that a decoder was given.
    Received,
    /// The message that an encoder was given.
    Message,
    /// A pane that no other code looks for. It stays the same pane while its script gives it the same title.
    Other(Text),
}

/// A pane's title together with its identity. Any text converts to one, for a pane of the kind [`PaneId::Other`].
#[derive(Clone)]
pub struct PaneTitle {
    id: PaneId,
    text: Text,
}

impl PaneId {
    pub fn with_title(self, text: impl Into<Text>) -> PaneTitle {
        PaneTitle { id: self, text: text.into() }
    }
}

impl<T: Into<Text>> From<T> for PaneTitle {
    fn from(text: T) -> PaneTitle {
        let text = text.into();
        PaneTitle { id: PaneId::Other(text.clone()), text }
    }
}

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a scene has only a few panes")]
pub enum Body {
    Table(Table),
    Division(Division),
    Figure(Figure),
}

/// An algorithm in a few lines.
#[derive(Debug)]
pub struct Method {
    pub name: &'static str,
    /// Its pseudocode. Each line is a text template, and so is the invariant.
    pub lines: &'static [&'static str],
    /// What stays true from step to step, or what the method rests on.
    pub invariant: &'static str,
}

impl Scene {
    pub fn new(title: impl Into<Text>) -> Scene {
        Scene { title: title.into(), ..Scene::default() }
    }

    /// Adds a pane below the others.
    pub fn pane(mut self, pane: Pane) -> Scene {
        self.bands.push(Band { panes: vec![pane] });
        self
    }

    /// Adds a pane to the right of the last.
    pub fn beside(mut self, pane: impl Into<Option<Pane>>) -> Scene {
        match self.bands.last_mut() {
            Some(band) => band.panes.extend(pane.into()),
            None => return self.panes_across(pane.into()),
        }
        self
    }

    /// Adds panes side by side, below the others.
    pub fn panes_across(mut self, panes: impl IntoIterator<Item = Pane>) -> Scene {
        let panes = Vec::from_iter(panes);
        if !panes.is_empty() {
            self.bands.push(Band { panes });
        }
        self
    }

    /// Adds a pane, if there is one, that a small screen can do without.
    pub fn extra(self, pane: impl Into<Option<Pane>>) -> Scene {
        self.panes_across(pane.into().map(Pane::optional))
    }

    /// Puts a picture, if there is one, to the left of the other panes.
    pub fn aside(self, picture: impl Into<Option<Pane>>) -> Scene {
        Scene { aside: picture.into(), ..self }
    }

    /// Adds an algorithm's picture to a step that can do without it: at the side if it is upright, and otherwise below.
    pub fn illustrated(self, picture: impl Into<Option<Pane>>) -> Scene {
        match picture.into().map(Pane::optional) {
            Some(upright) if upright.is_upright() => self.aside(upright),
            other => self.extra(other),
        }
    }

    pub fn fact(self, fact: Fact) -> Scene {
        self.facts([fact])
    }

    pub fn facts(mut self, facts: impl IntoIterator<Item = Fact>) -> Scene {
        self.facts.extend(facts);
        self
    }

    pub fn why(self, why: impl Into<Text>) -> Scene {
        Scene { why: why.into(), ..self }
    }

    pub fn line(self, line: usize) -> Scene {
        Scene { line, ..self }
    }

    pub fn tone(self, tone: Tone) -> Scene {
        Scene { tone, ..self }
    }

    pub fn truth(self, is_known: bool, pane: impl Fn() -> Pane + Send + Sync + 'static) -> Scene {
        Scene { truth: is_known.then(|| Arc::new(move |()| pane()) as _), ..self }
    }

    /// Every pane, from the top left.
    pub fn panes(&self) -> impl Iterator<Item = &Pane> {
        self.bands.iter().flat_map(|band| &band.panes).chain(&self.aside)
    }

    /// The place among [`panes`](Self::panes) of the one that leads the scene. That is a figure if there is one, and
    /// of those the first that even a small screen shows. Otherwise it is the last pane, in which the work is done.
    pub fn main_pane(&self) -> Option<usize> {
        let rank = |(place, pane): &(usize, &Pane)| match pane.table() {
            None => (2, !pane.is_optional, usize::MAX - place),
            Some(table) => (u8::from(table.has_headings() || table.shape != Shape::Tableau), !pane.is_optional, *place),
        };
        self.panes().enumerate().max_by_key(rank).map(|(place, _)| place)
    }
}

impl Band {
    pub fn is_optional(&self) -> bool {
        self.panes.iter().all(|pane| pane.is_optional)
    }
}

impl Pane {
    /// Adds to its title something that changes from step to step.
    pub fn detailed(self, detail: impl Into<Text>) -> Pane {
        Pane { detail: detail.into(), ..self }
    }

    pub fn optional(self) -> Pane {
        Pane { is_optional: true, ..self }
    }

    pub fn giving_way(self) -> Pane {
        Pane { gives_way: true, ..self }
    }

    pub fn required(self) -> Pane {
        Pane { is_optional: false, ..self }
    }

    /// Marks a pane whose whole shape shows the result of the step, so that it must wait while the reader is asked.
    pub fn revealing(self) -> Pane {
        Pane { is_revealing: true, ..self }
    }

    pub fn figure(&self) -> Option<&Figure> {
        if let Body::Figure(figure) = &self.body { Some(figure) } else { None }
    }

    pub fn is_upright(&self) -> bool {
        self.figure().is_some_and(|figure| figure.size.is_upright())
    }

    pub fn heading(&self) -> Text {
        Text::joined([self.title.clone(), self.detail.clone()], " · ")
    }

    /// The same pane, with its table changed if it is one.
    pub fn with_table(self, change: impl FnOnce(Table) -> Table) -> Pane {
        match self.body {
            Body::Table(table) => Pane { body: Body::Table(change(table)), ..self },
            _ => self,
        }
    }

    pub fn table(&self) -> Option<&Table> {
        if let Body::Table(table) = &self.body { Some(table) } else { None }
    }
}

impl Body {
    pub fn titled(self, title: impl Into<PaneTitle>) -> Pane {
        let PaneTitle { id, text } = title.into();
        Pane {
            id,
            title: text,
            detail: Text::default(),
            body: self,
            is_optional: false,
            gives_way: false,
            is_revealing: false,
        }
    }
}
