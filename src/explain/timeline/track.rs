//! The checkpoints of one part, and replay from them.

use std::collections::HashMap;
use std::mem;
use std::sync::{Mutex, OnceLock};

use imbl::Vector;

use super::{Moment, Part, locked};
use crate::explain::scene::{Name, Scene};

/// An engine iterator that can be told.
pub trait Machine: Iterator<Item: Clone + Send + Sync + 'static> + Clone + Send + 'static {}
impl<I: Iterator<Item: Clone + Send + Sync + 'static> + Clone + Send + 'static> Machine for I {}

/// A part, with its iterator's type forgotten. Steps count from 0 within it.
pub trait Track: Send + Sync {
    fn scene(&self, step: usize) -> Option<Scene>;
    fn group_start(&self, step: usize) -> usize;
    fn group_end(&self, step: usize) -> usize;
    fn find(&self, typed: &str) -> Option<usize>;
    fn last_of(&self, key: &str) -> Option<usize>;
    fn events(&self) -> Vec<&'static str>;
    fn until(&self, event: &str, argument: Option<usize>, from: usize) -> Option<usize>;
}

/// A machine that is about to take the step numbered `next`.
#[derive(Clone)]
pub struct Cursor<I: Machine> {
    pub machine: I,
    pub past: Option<Vector<I::Item>>,
    pub next: usize,
}

impl<I: Machine> Cursor<I> {
    #[inline]
    fn advance(&mut self) -> Option<I::Item> {
        let step = self.machine.next()?;
        if let Some(past) = &mut self.past {
            past.push_back(step.clone());
        }
        self.next += 1;
        Some(step)
    }

    /// Goes on to a step, and says whether the machine lasted.
    pub fn advance_to(&mut self, step: usize) -> bool {
        (self.next..step).all(|_| self.advance().is_some())
    }
}

pub struct Recording<I: Machine> {
    part: Part<I>,
    /// Evenly spaced, from the first step.
    checkpoints: Mutex<Vec<Cursor<I>>>,
    /// Where the last replay ended, so that reading in order replays nothing.
    recent: Mutex<Option<Cursor<I>>>,
    index: OnceLock<Index>,
}

#[derive(Default)]
struct Index {
    step_of: HashMap<String, usize>,
    last_of: HashMap<&'static str, usize>,
}

impl<I: Machine> Recording<I> {
    const FIRST_SPACING: usize = 16;
    /// A longer part finds its facts only if it is [ordered](Part::ordered).
    const MOST_INDEXED: usize = 10_000;

    pub fn new(part: Part<I>, machine: I) -> (Recording<I>, Cursor<I>) {
        let first = Cursor { machine, past: part.remembers.then(Vector::new), next: 0 };
        (
            Recording {
                part,
                checkpoints: Mutex::new(vec![first.clone()]),
                recent: Mutex::default(),
                index: OnceLock::new(),
            },
            first,
        )
    }

    /// The step at which the next checkpoint is due.
    pub fn due(&self) -> usize {
        let checkpoints = locked(&self.checkpoints);
        checkpoints.len() * checkpoints.get(1).map_or(Self::FIRST_SPACING, |second| second.next)
    }

    /// Keeps a checkpoint. When there are too many, every second one goes.
    pub fn keep(&self, cursor: &Cursor<I>) {
        let mut checkpoints = locked(&self.checkpoints);
        checkpoints.push(cursor.clone());
        if checkpoints.len() > self.part.most_checkpoints {
            *checkpoints = mem::take(&mut *checkpoints).into_iter().step_by(2).collect();
        }
    }

    fn checkpoint(&self, step: usize) -> Cursor<I> {
        let checkpoints = locked(&self.checkpoints);
        checkpoints[checkpoints.partition_point(|checkpoint| checkpoint.next <= step) - 1].clone()
    }

    fn cursor(&self, step: usize) -> Cursor<I> {
        let checkpoint = self.checkpoint(step);
        let mut recent = locked(&self.recent);
        let mut cursor =
            recent.take().filter(|recent| (checkpoint.next..=step).contains(&recent.next)).unwrap_or(checkpoint);
        cursor.advance_to(step);
        recent.insert(cursor).clone()
    }

    /// Each step from a cursor on, with its number, passed through `read`.
    fn replay<T>(mut cursor: Cursor<I>, read: impl Fn(&I, &I::Item) -> T) -> impl Iterator<Item = (usize, T)> {
        (cursor.next..)
            .map_while(move |number| cursor.machine.next().map(|step| (number, read(&cursor.machine, &step))))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for (step, scene) in (0..Self::MOST_INDEXED).map_while(|step| Some((step, self.scene(step)?))) {
                for fact in scene.facts {
                    index.step_of.entry(fact.name.typed()).or_insert(step);
                    index.last_of.insert(fact.name.key, step);
                }
            }
            index
        })
    }
}

impl<I: Machine> Track for Recording<I> {
    fn scene(&self, index: usize) -> Option<Scene> {
        let mut after = self.cursor(index);
        let before = after.machine.clone();
        let step = after.advance().filter(|_| after.next == index + 1)?;
        Some((self.part.tell)(Moment {
            before: &before,
            after: &after.machine,
            step: &step,
            past: &after.past.unwrap_or_default(),
            index,
        }))
    }

    fn group_start(&self, step: usize) -> usize {
        let Some(group) = &self.part.group else { return step };
        let Some((_, own)) = Self::replay(self.cursor(step), group).next() else { return step };
        let mut end = step;
        while end > 0 {
            let checkpoint = self.checkpoint(end - 1);
            let start = checkpoint.next;
            let earlier = Self::replay(checkpoint, group);
            match earlier.take(end - start).filter(|&(_, other)| other != own).last() {
                Some((last_outside, _)) => return last_outside + 1,
                None => end = start,
            }
        }
        0
    }

    fn group_end(&self, step: usize) -> usize {
        let Some(group) = &self.part.group else { return step };
        let mut steps = Self::replay(self.cursor(step), group);
        let own = steps.next().map(|(_, own)| own);
        steps.take_while(|&(_, other)| Some(other) == own).last().map_or(step, |(number, _)| number)
    }

    fn find(&self, typed: &str) -> Option<usize> {
        let Some(order) = &self.part.order else { return self.index().step_of.get(typed).copied() };
        let (key, index) = Name::split(typed)?;
        let reached = |cursor: Cursor<I>| {
            Self::replay(cursor, |_, step| step.clone())
                .map(|(number, step)| (number, order(number, &step, key, index)))
        };
        reached(self.checkpoint(0)).next()?.1?;
        let start = {
            let checkpoints = locked(&self.checkpoints);
            let too_early = |checkpoint: &Cursor<I>| {
                reached(checkpoint.clone()).next().is_some_and(|(_, reached)| reached == Some(false))
            };
            checkpoints[checkpoints.partition_point(too_early).saturating_sub(1)].clone()
        };
        reached(start).find(|&(_, reached)| reached == Some(true)).map(|(number, _)| number)
    }

    fn last_of(&self, key: &str) -> Option<usize> {
        self.part.order.is_none().then(|| self.index().last_of.get(key).copied())?
    }

    fn events(&self) -> Vec<&'static str> {
        self.part.events.iter().map(|event| event.0).collect()
    }

    fn until(&self, event: &str, argument: Option<usize>, from: usize) -> Option<usize> {
        let (_, happens) = self.part.events.iter().find(|(name, _)| *name == event)?;
        Self::replay(self.cursor(from), |_, step| happens(step, argument))
            .find(|&(_, happened)| happened)
            .map(|(number, _)| number)
    }
}
