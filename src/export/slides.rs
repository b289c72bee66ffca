//! Slides that build the picture step by step, each with the working of its step.

use std::io;

use super::document::Writer;
use super::solution::{for_paper, inner_steps};
use super::{Detail, Options, tour};
use crate::scene::Scene;
use crate::timeline::Timeline;

/// A longer run is shown as a tour of about this many steps.
const MOST_SLIDES: usize = 80;

pub fn write(writer: &mut Writer, timeline: &Timeline, options: &Options) -> io::Result<()> {
    let steps = match options.detail {
        None => tour::steps(timeline, options.range(timeline)?, MOST_SLIDES),
        Some(_) => options.steps(timeline)?.collect(),
    };
    for step in steps {
        let scene = timeline.scene(step);
        writer.heading(1, format!("{} · step {} of {}", timeline.stage(step), step + 1, timeline.len()))?;
        let slide = writer.markup.slide(&Scene { why: for_paper(&scene.why), ..scene });
        writer.write_markup(&slide)?;
        if let Some(child) = timeline.step(step).inside().filter(|_| options.detail == Some(Detail::Inner)) {
            inner_steps(writer, child)?;
        }
    }
    Ok(())
}
