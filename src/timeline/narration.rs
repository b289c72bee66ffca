//! An engine iterator, with the way in which its steps are told.

use super::{Stage, Step};
use crate::scene::Index;

/// A list of steps whose clones share their items, so that every checkpoint can keep one.
pub type Past<T> = rpds::VectorSync<T>;

/// One step, as its scene is made.
pub struct Moment<'a, I: Iterator> {
    pub before: &'a I,
    pub after: &'a I,
    pub step: &'a I::Item,
    /// This part's steps so far, this one included, unless it is [forgetful](Narration::forgetful).
    pub past: &'a Past<I::Item>,
    /// From 0 within the part.
    pub index: usize,
}

type Teller<I> = Box<dyn Fn(Moment<I>) -> Step + Send + Sync>;
type Grouping<I> = Box<dyn Fn(&I, &<I as Iterator>::Item) -> usize + Send + Sync>;
type Event<T> = (&'static str, Box<dyn Fn(&T, Option<usize>) -> bool + Send + Sync>);
type Order<T> = Box<dyn Fn(usize, &T, &str, Index) -> Option<bool> + Send + Sync>;

pub struct Narration<I: Iterator> {
    stage: Stage,
    pub(super) tell: Teller<I>,
    pub(super) group: Option<Grouping<I>>,
    pub(super) events: Vec<Event<I::Item>>,
    pub(super) order: Option<Order<I::Item>>,
    pub(super) remembers: bool,
    most_checkpoints: usize,
}

/// What a part says that does not depend on its iterator's type.
pub struct Outline {
    pub stage: Stage,
    pub events: Vec<&'static str>,
    pub is_grouped: bool,
    pub is_ordered: bool,
    pub most_checkpoints: usize,
}

impl<I: Iterator> Narration<I> {
    pub fn new<S: Into<Step>>(stage: Stage, tell: impl Fn(Moment<I>) -> S + Send + Sync + 'static) -> Narration<I> {
        Narration {
            stage,
            tell: Box::new(move |now| tell(now).into()),
            group: None,
            events: Vec::new(),
            order: None,
            remembers: true,
            most_checkpoints: 512,
        }
    }

    /// Neighbouring steps that get the same number make a group. Otherwise each step is its own.
    pub fn grouped(self, group: impl Fn(&I, &I::Item) -> usize + Send + Sync + 'static) -> Narration<I> {
        Narration { group: Some(Box::new(group)), ..self }
    }

    /// Something that `:until` can wait for, perhaps with a number after it.
    pub fn event(
        mut self,
        name: &'static str,
        happens: impl Fn(&I::Item, Option<usize>) -> bool + Send + Sync + 'static,
    ) -> Narration<I> {
        self.events.push((name, Box::new(happens)));
        self
    }

    /// For a part too long to index. Given a step's number, the step, and a name's key and index, `reached` says
    /// whether the name is made at or before that step, and nothing if this part never makes it.
    pub fn ordered(
        self,
        reached: impl Fn(usize, &I::Item, &str, Index) -> Option<bool> + Send + Sync + 'static,
    ) -> Narration<I> {
        Narration { order: Some(Box::new(reached)), ..self }
    }

    /// For a part too long to index, whose step i makes the names with these keys and the first index i.
    pub fn numbering(self, keys: &'static [&'static str]) -> Narration<I> {
        self.ordered(move |step, _, key, index| match index {
            _ if !keys.contains(&key) => None,
            Index::At(i) | Index::Pair(i, _) => Some(step >= i),
            Index::Sub(i) => Some(step as i64 >= i),
            _ => None,
        })
    }

    /// Keeps no list of past steps, because there may be millions.
    pub fn forgetful(self) -> Narration<I> {
        Narration { remembers: false, ..self }
    }

    /// Keeps few checkpoints, because each is large.
    pub fn heavy(self) -> Narration<I> {
        Narration { most_checkpoints: 16, ..self }
    }

    pub(super) fn outline(&self) -> Outline {
        Outline {
            stage: self.stage,
            events: self.events.iter().map(|event| event.0).collect(),
            is_grouped: self.group.is_some(),
            is_ordered: self.order.is_some(),
            most_checkpoints: self.most_checkpoints,
        }
    }
}
