//! The reader's place in the course and how well each lesson went, which are kept between runs.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::course::{self, CourseEntry};

/// A lesson that went well comes up again after this many days, and then after twice as many each time.
const FIRST_INTERVAL: u64 = 4;
/// A sitting begins with at most this many problems.
const MOST_REVIEWED: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Progress {
    /// The lesson that was open last, and the beats of it that were passed.
    pub lesson: String,
    pub beat: usize,
    /// The questions of that lesson that were not answered at the first try.
    pub slips: usize,
    pub finished: BTreeSet<String>,
    /// The lesson that the reader is taking the short way to, if any.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub goal: String,
    pub records: BTreeMap<String, Record>,
}

/// How the reader last did on a lesson, or on a problem for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Record {
    /// Counted from 1 January 1970.
    day: u64,
    /// How many times in a row it has gone well.
    streak: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mastery {
    New,
    /// It is finished, but it has not gone well yet.
    Finished,
    Mastered,
}

impl Progress {
    /// The next lesson on the way to the goal. Without one, it is the first lesson that is not finished, starting at
    /// the last one opened and wrapping round.
    pub fn due(&self) -> Option<&'static CourseEntry> {
        let is_open = |listing: &&CourseEntry| !self.finished.contains(listing.name);
        let (before, after) = course::all().split_at(course::named(&self.lesson).map_or(0, |last| last.number - 1));
        self.way().into_iter().find(is_open).or_else(|| after.iter().chain(before).find(is_open))
    }

    /// The lessons that lead to the goal, until that is reached.
    pub fn way(&self) -> Vec<&'static CourseEntry> {
        let goal = course::named(&self.goal).filter(|goal| !self.finished.contains(goal.name));
        goal.map(CourseEntry::short_way).unwrap_or_default()
    }

    /// The beat at which a lesson opens.
    pub fn beat_of(&self, lesson: &str) -> usize {
        if self.lesson == lesson { self.beat } else { 0 }
    }

    pub fn mastery(&self, lesson: &str) -> Mastery {
        match self.records.get(lesson) {
            _ if !self.finished.contains(lesson) => Mastery::New,
            Some(record) if record.streak > 0 => Mastery::Mastered,
            _ => Mastery::Finished,
        }
    }

    /// Notes that the reader has been through a lesson or a problem for it. Doing well twice in one day counts once.
    pub fn record(&mut self, lesson: &str, today: u64, went_well: bool) {
        let record = self.records.entry(lesson.into()).or_default();
        let streak = if went_well { (record.streak + u32::from(today > record.day)).max(1) } else { 0 };
        *record = Record { day: today, streak };
    }

    /// The finished lessons to practise again: first those that went badly, and then those not seen for longest.
    pub fn to_review(&self, today: u64) -> Vec<&'static CourseEntry> {
        let record = |listing: &CourseEntry| self.records.get(listing.name).copied().unwrap_or_default();
        let is_due = |Record { day, streak }: Record| {
            today.saturating_sub(day) >= streak.checked_sub(1).map_or(1, |times| FIRST_INTERVAL << times.min(8))
        };
        let due =
            course::all().iter().filter(|listing| self.finished.contains(listing.name) && is_due(record(listing)));
        let worst_first = due.sorted_by_key(|listing| (record(listing).streak > 0, record(listing).day));
        worst_first.unique_by(|listing| listing.practice.map(|topic| topic.name)).take(MOST_REVIEWED).collect()
    }

    /// Adds what another window has done meanwhile.
    pub fn merge(&mut self, other: Progress) {
        self.finished.extend(other.finished);
        for (lesson, theirs) in other.records {
            let own = self.records.entry(lesson).or_insert(theirs);
            *own = if theirs.day > own.day { theirs } else { *own };
        }
    }
}
