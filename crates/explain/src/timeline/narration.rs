//! How the items of an engine iterator are turned into steps on the screen.

use super::{Stage, Step};
use crate::scene::{Index, Shareable};

/// A list of steps whose clones share their items, so that every checkpoint can keep one.
pub type Past<T> = rpds::VectorSync<T>;

/// All that a narration can see of one step while it builds the scene.
pub struct Moment<'a, I: Iterator> {
    pub before: &'a I,
    pub after: &'a I,
    pub step: &'a I::Item,
    /// The steps so far, including this one. It is empty after [`Narration::without_history`].
    pub past: &'a Past<I::Item>,
    /// The step's number within this narration, from 0.
    pub index: usize,
}

type Describe<I> = Box<dyn Fn(Moment<I>) -> Step + Send + Sync>;
type Grouping<I> = Box<dyn Fn(&I, &<I as Iterator>::Item) -> usize + Send + Sync>;
type Event<T> = (&'static str, Box<dyn Fn(&T, Option<usize>) -> bool + Send + Sync>);
type Order<T> = Box<dyn Fn(usize, &T, &str, Index) -> Option<bool> + Send + Sync>;

pub struct Narration<I: Iterator> {
    stage: Stage,
    pub(super) tell: Describe<I>,
    pub(super) group: Option<Grouping<I>>,
    pub(super) events: Vec<Event<I::Item>>,
    /// The place among the events of the one that the timeline marks.
    pub(super) landmark: Option<usize>,
    pub(super) order: Option<Order<I::Item>>,
    pub(super) keeps_history: bool,
    max_checkpoints: usize,
}

/// The settings of a narration that do not depend on its iterator's type.
pub struct NarrationInfo {
    pub stage: Stage,
    pub events: Vec<&'static str>,
    pub is_grouped: bool,
    pub is_ordered: bool,
    pub max_checkpoints: usize,
}

impl<I: Iterator> Narration<I> {
    pub fn new<S: Into<Step>>(stage: Stage, tell: impl Fn(Moment<I>) -> S + Send + Sync + 'static) -> Narration<I> {
        Narration {
            stage,
            tell: Box::new(move |now| tell(now).into()),
            group: None,
            events: Vec::new(),
            landmark: None,
            order: None,
            keeps_history: true,
            max_checkpoints: 512,
        }
    }

    /// Like [`new`](Self::new), but keeps a clone of `context` and lends it to `tell`, which then need not own it.
    pub fn with_context<C: Shareable, S: Into<Step>>(
        stage: Stage,
        context: &C,
        tell: impl Fn(&C, Moment<I>) -> S + Send + Sync + 'static,
    ) -> Narration<I> {
        let context = context.clone();
        Narration::new(stage, move |now| tell(&context, now))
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

    /// An [event](Self::event) that is rare and notable enough to be marked on the timeline.
    pub fn landmark(
        self,
        name: &'static str,
        happens: impl Fn(&I::Item) -> bool + Send + Sync + 'static,
    ) -> Narration<I> {
        Narration { landmark: Some(self.events.len()), ..self }.event(name, move |step, _| happens(step))
    }

    /// Lets facts be found by binary search, in a narration that is too long to index.
    ///
    /// `reached` is given a step's number, the step, and a name's key and index. It returns whether the name has been
    /// computed by the end of that step, or `None` if this narration never computes it.
    pub fn ordered(
        self,
        reached: impl Fn(usize, &I::Item, &str, Index) -> Option<bool> + Send + Sync + 'static,
    ) -> Narration<I> {
        Narration { order: Some(Box::new(reached)), ..self }
    }

    /// The usual case of [`ordered`](Self::ordered): step i computes the names with these keys whose first index is i.
    pub fn numbering(self, keys: &'static [&'static str]) -> Narration<I> {
        self.ordered(move |step, _, key, index| match index {
            _ if !keys.contains(&key) => None,
            Index::At(i) | Index::Pair(i, _) => Some(step >= i),
            Index::Sub(i) => Some(step as i64 >= i),
            _ => None,
        })
    }

    /// Keeps no list of past steps, because there may be millions.
    pub fn without_history(self) -> Narration<I> {
        Narration { keeps_history: false, ..self }
    }

    /// Keeps few checkpoints, because each is large.
    pub fn with_few_checkpoints(self) -> Narration<I> {
        Narration { max_checkpoints: 16, ..self }
    }

    pub(super) fn info(&self) -> NarrationInfo {
        NarrationInfo {
            stage: self.stage,
            events: self.events.iter().map(|event| event.0).collect(),
            is_grouped: self.group.is_some(),
            is_ordered: self.order.is_some(),
            max_checkpoints: self.max_checkpoints,
        }
    }
}
