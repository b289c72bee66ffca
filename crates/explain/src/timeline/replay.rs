//! Replays an engine iterator. The iterator's type is erased here, so that the code which replays is compiled only
//! once.

use std::sync::Arc;

use super::{Moment, Narration, Past, Step};
use crate::scene::Index;

/// An engine iterator that can be checkpointed and replayed.
pub trait Machine: Iterator<Item: Clone + Send + Sync + 'static> + Clone + Send + 'static {}
impl<I: Iterator<Item: Clone + Send + Sync + 'static> + Clone + Send + 'static> Machine for I {}

/// A machine that is paused before one of its steps.
///
/// Each `probe` method takes that step to answer one question about it, and returns `None` if there are no more steps.
/// A probe does not add the step to the history, so `tell` must not be called after one.
pub trait Replay: Send {
    /// The number of the step that it is about to take.
    fn position(&self) -> usize;
    fn fork(&self) -> Box<dyn Replay>;
    /// Runs on to a step. Returns false if the machine ends before it.
    fn advance_to(&mut self, step: usize) -> bool;
    /// The same, noting each step on the way that is a landmark.
    fn survey_to(&mut self, step: usize, landmarks: &mut Vec<usize>) -> bool;
    /// Takes the next step, and builds its scene.
    fn tell(&mut self) -> Option<Step>;
    fn probe_group(&mut self) -> Option<usize>;
    fn probe_event(&mut self, event: usize, argument: Option<usize>) -> Option<bool>;
    /// Whether a name has been computed by the end of this step. Also `None` if this narration never computes it.
    fn probe_reached(&mut self, key: &str, index: Index) -> Option<bool>;
}

#[derive(Clone)]
pub struct TypedReplay<I: Machine> {
    narration: Arc<Narration<I>>,
    pub machine: I,
    pub past: Past<I::Item>,
    position: usize,
}

impl<I: Machine> TypedReplay<I> {
    pub fn new(machine: I, narration: Narration<I>) -> TypedReplay<I> {
        TypedReplay { narration: Arc::new(narration), machine, past: Past::default(), position: 0 }
    }

    #[inline]
    fn next_unrecorded(&mut self) -> Option<I::Item> {
        let step = self.machine.next()?;
        self.position += 1;
        Some(step)
    }

    #[inline]
    fn advance(&mut self) -> Option<I::Item> {
        let step = self.next_unrecorded()?;
        if self.narration.keeps_history {
            self.past.push_back_mut(step.clone());
        }
        Some(step)
    }
}

impl<I: Machine> Replay for TypedReplay<I> {
    fn position(&self) -> usize {
        self.position
    }

    fn fork(&self) -> Box<dyn Replay> {
        Box::new(self.clone())
    }

    fn advance_to(&mut self, step: usize) -> bool {
        while self.position < step && self.advance().is_some() {}
        self.position >= step
    }

    fn survey_to(&mut self, step: usize, landmarks: &mut Vec<usize>) -> bool {
        let Some(event) = self.narration.landmark else { return self.advance_to(step) };
        while self.position < step
            && let Some(taken) = self.advance()
        {
            if self.narration.events[event].1(&taken, None) {
                landmarks.push(self.position - 1);
            }
        }
        self.position >= step
    }

    fn tell(&mut self) -> Option<Step> {
        let (before, index) = (self.machine.clone(), self.position);
        let step = self.advance()?;
        Some((self.narration.tell)(Moment {
            before: &before,
            after: &self.machine,
            step: &step,
            past: &self.past,
            index,
        }))
    }

    fn probe_group(&mut self) -> Option<usize> {
        let step = self.next_unrecorded()?;
        Some(self.narration.group.as_ref()?(&self.machine, &step))
    }

    fn probe_event(&mut self, event: usize, argument: Option<usize>) -> Option<bool> {
        let step = self.next_unrecorded()?;
        Some(self.narration.events[event].1(&step, argument))
    }

    fn probe_reached(&mut self, key: &str, index: Index) -> Option<bool> {
        let step = self.next_unrecorded()?;
        self.narration.order.as_ref()?(self.position - 1, &step, key, index)
    }
}
