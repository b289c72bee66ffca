//! Decides by a vote which dialect another decoder uses for each value. The dialect that fits most lines wins, so that
//! a wrong value cannot pass by matching a different dialect by luck.

use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;
use rayon::prelude::*;

use super::line::LogLine;
use crate::algebra::weight;
use crate::study::check::{self, Dialect, Dialects};

/// A value's dialect is decided after this many lines.
const LINES_TO_DECIDE: usize = 32;

#[derive(Default)]
pub struct Votes {
    /// `None` stands for the value as it is written.
    fits: HashMap<(String, Option<Dialect>), usize>,
    looks: HashMap<String, usize>,
}

/// A clean frame's values are the same in most dialects.
fn is_informative(line: &LogLine, name: &String) -> bool {
    let is_plain = |value: &crate::scene::Value| match value.as_poly() {
        Some(poly) => weight(poly.coefficients()) == 0,
        None => value.members().is_some_and(|members| members.is_empty()),
    };
    line.differing.contains(name) || !line.report.named(name).is_some_and(is_plain)
}

impl Votes {
    pub fn add<'a>(&mut self, lines: impl Iterator<Item = &'a LogLine>) {
        let is_open = |name: &String| self.looks.get(name).is_none_or(|&looks| looks < LINES_TO_DECIDE);
        let ballot = |line: &LogLine| {
            let open =
                line.compared.iter().filter(|name| is_open(name) && is_informative(line, name)).cloned().collect_vec();
            let fits = match open.iter().any(|name| line.differing.contains(name)) {
                true => check::fitting_dialects(&line.problem)
                    .into_iter()
                    .filter(|(name, _)| open.contains(name))
                    .collect_vec(),
                false => open.iter().map(|name| (name.clone(), None)).collect(),
            };
            (open, fits)
        };
        let ballots: Vec<_> = lines.collect_vec().into_par_iter().map(ballot).collect();
        for (open, fits) in ballots {
            for name in open {
                *self.looks.entry(name).or_default() += 1;
            }
            for fit in fits {
                *self.fits.entry(fit).or_default() += 1;
            }
        }
    }

    pub fn dialects(&self) -> Dialects {
        let by_count = self.fits.iter().sorted_by_key(|((_, dialect), count)| (Reverse(**count), *dialect));
        let winners = by_count
            .filter(|((name, _), count)| 4 * **count >= self.looks[name])
            .map(|(fit, _)| fit)
            .unique_by(|(name, _)| name);
        winners.filter_map(|(name, dialect)| Some((name.clone(), (*dialect)?))).collect()
    }
}
