//! The checkpoints of one narration, and replay from them. Steps are counted from the start of the narration.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, OnceLock};
use std::{iter, mem};

use super::narration::NarrationInfo;
use super::replay::Replay;
use super::{Step, locked};
use crate::scene::Name;

const FIRST_SPACING: usize = 16;
/// The facts of any later steps can be found only if the narration is [ordered](super::Narration::ordered).
const MAX_INDEXED_STEPS: usize = 10_000;

pub struct Track {
    pub info: NarrationInfo,
    /// Evenly spaced, from the first step.
    checkpoints: Mutex<Vec<Box<dyn Replay>>>,
    /// Where the last replay ended, so that reading in order replays nothing.
    recent: Mutex<Option<Box<dyn Replay>>>,
    index: OnceLock<FactIndex>,
}

#[derive(Default)]
struct FactIndex {
    step_of: HashMap<String, usize>,
    /// Each letter with its key.
    families: BTreeSet<(&'static str, &'static str)>,
    last_of: HashMap<&'static str, usize>,
}

/// The number of each step from a cursor on, with what `ask` finds out about it.
fn steps_from<T>(
    mut cursor: Box<dyn Replay>,
    ask: impl Fn(&mut dyn Replay) -> Option<T>,
) -> impl Iterator<Item = (usize, T)> {
    (cursor.position()..).zip(iter::from_fn(move || ask(&mut *cursor)))
}

impl Track {
    pub fn new(info: NarrationInfo, start: &dyn Replay) -> Track {
        Track { info, checkpoints: Mutex::new(vec![start.fork()]), recent: Mutex::default(), index: OnceLock::new() }
    }

    /// The step at which the next checkpoint is due.
    pub fn next_checkpoint_step(&self) -> usize {
        let checkpoints = locked(&self.checkpoints);
        checkpoints.len() * checkpoints.get(1).map_or(FIRST_SPACING, |second| second.position())
    }

    /// Keeps a checkpoint. When there are too many, every second one goes.
    pub fn add_checkpoint(&self, cursor: &dyn Replay) {
        let mut checkpoints = locked(&self.checkpoints);
        checkpoints.push(cursor.fork());
        if checkpoints.len() > self.info.max_checkpoints {
            *checkpoints = mem::take(&mut *checkpoints).into_iter().step_by(2).collect();
        }
    }

    /// The last checkpoint that is early enough, or else the first.
    fn last_checkpoint(&self, is_early_enough: impl Fn(&dyn Replay) -> bool) -> Box<dyn Replay> {
        let checkpoints = locked(&self.checkpoints);
        checkpoints[checkpoints.partition_point(|checkpoint| is_early_enough(&**checkpoint)).saturating_sub(1)].fork()
    }

    fn checkpoint(&self, step: usize) -> Box<dyn Replay> {
        self.last_checkpoint(|checkpoint| checkpoint.position() <= step)
    }

    fn cursor(&self, step: usize) -> Box<dyn Replay> {
        let checkpoint = self.checkpoint(step);
        let mut recent = locked(&self.recent);
        let nearer = recent.take().filter(|recent| (checkpoint.position()..=step).contains(&recent.position()));
        let mut cursor = nearer.unwrap_or(checkpoint);
        cursor.advance_to(step);
        recent.insert(cursor).fork()
    }

    fn index(&self) -> &FactIndex {
        self.index.get_or_init(|| {
            let mut index = FactIndex::default();
            for (step, Step { scene, .. }) in
                steps_from(self.checkpoint(0), |cursor| cursor.tell()).take(MAX_INDEXED_STEPS)
            {
                for fact in scene.facts {
                    index.step_of.entry(fact.name.typed()).or_insert(step);
                    index.last_of.insert(fact.name.key, step);
                    index.families.insert((fact.name.letter, fact.name.key));
                }
            }
            index
        })
    }

    pub fn step(&self, step: usize) -> Option<Step> {
        let mut cursor = self.cursor(step);
        if cursor.position() == step { cursor.tell() } else { None }
    }

    pub fn group_start(&self, step: usize) -> usize {
        if !self.info.is_grouped {
            return step;
        }
        let Some(own) = self.cursor(step).probe_group() else { return step };
        let mut end = step;
        while end > 0 {
            let checkpoint = self.checkpoint(end - 1);
            let start = checkpoint.position();
            let earlier = steps_from(checkpoint, |cursor| cursor.probe_group());
            match earlier.take(end - start).filter(|&(_, other)| other != own).last() {
                Some((last_outside, _)) => return last_outside + 1,
                None => end = start,
            }
        }
        0
    }

    pub fn group_end(&self, step: usize) -> usize {
        if !self.info.is_grouped {
            return step;
        }
        let mut steps = steps_from(self.cursor(step), |cursor| cursor.probe_group());
        let own = steps.next().map(|(_, own)| own);
        steps.take_while(|&(_, other)| Some(other) == own).last().map_or(step, |(number, _)| number)
    }

    pub fn find(&self, typed: &str) -> Option<usize> {
        if !self.info.is_ordered {
            return self.index().step_of.get(typed).copied();
        }
        let (key, index) = Name::split(typed)?;
        self.checkpoint(0).probe_reached(key, index)?;
        let start = self.last_checkpoint(|checkpoint| checkpoint.fork().probe_reached(key, index) == Some(false));
        steps_from(start, |cursor| cursor.probe_reached(key, index)).find_map(|(step, reached)| reached.then_some(step))
    }

    /// The keys of the facts that are shown with a letter. An ordered narration has the same keys at each step.
    pub fn keys_of(&self, letter: &str) -> Vec<&'static str> {
        let families = if self.info.is_ordered {
            let first = self.step(0).unwrap_or_default();
            first.scene.facts.iter().map(|fact| (fact.name.letter, fact.name.key)).collect()
        } else {
            self.index().families.clone()
        };
        families.into_iter().filter(|family| family.0 == letter).map(|family| family.1).collect()
    }

    pub fn last_of(&self, key: &str) -> Option<usize> {
        if self.info.is_ordered { None } else { self.index().last_of.get(key).copied() }
    }

    pub fn until(&self, event: &str, argument: Option<usize>, from: usize) -> Option<usize> {
        let event = self.info.events.iter().position(|&name| name == event)?;
        let mut steps = steps_from(self.cursor(from), |cursor| cursor.probe_event(event, argument));
        steps.find_map(|(step, happens)| happens.then_some(step))
    }
}
