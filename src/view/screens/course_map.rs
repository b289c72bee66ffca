//! The map of the course: a row of lessons for each part, with those that the selected one builds on picked out.

use itertools::Itertools;

use crate::learn::course::{self, CourseEntry};
use crate::learn::{Mastery, Progress};
use crate::scene::figure::{Canvas, Outline, Paint, Point, Size};
use crate::scene::{Cell, Figure, Pane, Tone};

/// With fewer columns, the parts are not named.
const NARROWEST_WITH_NAMES: usize = 76;

#[derive(Clone)]
struct Map {
    selected: &'static CourseEntry,
    progress: Progress,
}

fn parts() -> Vec<&'static [CourseEntry]> {
    course::all().chunk_by(|a, b| a.part == b.part).collect()
}

pub fn pane(selected: &'static CourseEntry, progress: &Progress) -> Pane {
    let map = Map { selected, progress: progress.clone() };
    Figure::new(Size::new(36, parts().len() + 1), map, Map::draw).without_values().titled("The map")
}

impl Map {
    fn draw(&self, canvas: &mut Canvas) {
        let (parts, way, mut area) = (parts(), self.selected.short_way(), canvas.area());
        let legend = area.take_bottom(1);
        let longest_name = parts.iter().map(|part| part[0].part.chars().count()).max().unwrap_or(0);
        let names = area.take_left(if area.columns() >= NARROWEST_WITH_NAMES { longest_name + 1 } else { 0 });
        let (across, down) =
            (area.across(parts.iter().map(|part| part.len()).max().unwrap_or(1)), area.down(parts.len()));
        let place = |listing: &CourseEntry| -> Point {
            let row = parts.partition_point(|part| part[0].number <= listing.number) - 1;
            (across.at(listing.number - parts[row][0].number), down.at(row))
        };
        for (row, part) in parts.iter().enumerate().filter(|_| names.columns() > 0) {
            canvas.caption((names.left, down.at(row)), part[0].part.clone()).left();
        }
        // Lines need a free row between two parts.
        for listing in way.iter().filter(|_| down.pitch >= 2.0) {
            for needed in listing.needs.iter().filter_map(|name| course::named(name)) {
                canvas.line([place(needed), place(listing)], Tone::Active);
            }
        }
        for listing in course::all() {
            let is_on_the_way = way.iter().map(|own| own.number).contains(&listing.number);
            let (tone, fill) = match self.progress.mastery(listing.name) {
                _ if listing.number == self.selected.number => (Tone::Active, None),
                Mastery::Mastered => (Tone::Good, None),
                Mastery::Finished => (Tone::Marked, None),
                Mastery::New if is_on_the_way => (Tone::Plain, Some(Paint::SET)),
                Mastery::New => (Tone::Faint, None),
            };
            let size = (if across.pitch >= 5.0 { 4 } else { 2 }, 1);
            canvas.node(place(listing), Cell::text(listing.number).tone(tone), Outline::None, size).filled(fill);
        }
        let key =
            [(Paint::SET, "needed"), (Paint::Solid(Tone::Good), "mastered"), (Paint::Solid(Tone::Marked), "done")];
        canvas.legend((legend.left, legend.top), key.map(|(paint, words)| (paint, words.into())));
    }
}
