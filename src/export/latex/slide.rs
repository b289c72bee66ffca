//! One step on one slide: its picture, with the working beside it or under it.

use itertools::Itertools;

use super::figure::{self, SMALLEST_MM};
use crate::draw::painter::{Emphasis, Painter, rect};
use crate::draw::panes::layout::Arrangement;
use crate::draw::panes::{self, FRAME_WIDTH};
use crate::export::summary;
use crate::scene::{Fact, Scene};
use crate::text::{Letters, Text, counted};

/// The characters and the lines that fit under the title of a slide.
const ROOM: (usize, usize) = (95, 25);
/// The columns of a picture that has the working beside it, and the rows of one that has it underneath.
const HALF_WIDTH: usize = 50;
const UPPER_HEIGHT: usize = 17;

pub fn of(scene: &Scene, letters: Letters) -> String {
    let theme = figure::theme(letters);
    let main = scene.main_pane().and_then(|index| scene.panes().nth(index)).filter(|pane| !pane.is_optional);
    let round = main.filter(|pane| {
        pane.figure().is_some_and(|figure| figure.size.keeps_shape)
            && panes::preferred_width(&pane.body, theme) + FRAME_WIDTH <= HALF_WIDTH
    });
    let (size, for_text) = match round {
        Some(_) => ((HALF_WIDTH, ROOM.1 - 1), (ROOM.0 - HALF_WIDTH - 3, ROOM.1 - 4)),
        None => ((ROOM.0, UPPER_HEIGHT), (ROOM.0, ROOM.1 - UPPER_HEIGHT - 1)),
    };
    let mut p = Painter::new(rect(0, 0, size.0, size.1), theme);
    p.emphasis = Emphasis::of(scene);
    match round {
        Some(pane) => panes::draw(&mut p, rect(0, 0, size.0, size.1), pane),
        None => Arrangement::new(scene, size, usize::MAX, theme).draw(&mut p, scene),
    }
    let (picture, words) = (figure::of_picture(p.finish(), letters, SMALLEST_MM), working(scene, for_text, letters));
    let layout = if round.is_some() { "picturebeside" } else { "pictureabove" };
    let title = scene.title.latex(letters);
    format!("\\begin{{step}}{{{title}}}\n\\{layout}{{%\n{}}}{{%\n{words}}}\n\\end{{step}}\n", picture.trim_end())
}

/// The facts and the reason for the step. Long workings are abbreviated, and then left out, until all fit.
fn working(scene: &Scene, (width, height): (usize, usize), letters: Letters) -> String {
    let facts: Vec<Fact> = scene.facts.iter().filter(|fact| !fact.quiet).take(64).map(summary::of_step).collect();
    let rows = |text: &Text| text.plain().chars().count().div_ceil(width);
    let room = height.saturating_sub(rows(&scene.why)).max(2);
    let with_terms = |most: usize| facts.iter().map(|fact| fact.line(most)).collect_vec();
    let fits = |lines: &[Text]| lines.iter().map(rows).sum::<usize>() <= room;
    let mut lines = [16, 8, 4].map(with_terms).into_iter().find(|lines| fits(lines)).unwrap_or_else(|| with_terms(2));
    if !fits(&lines) {
        let kept = (1..lines.len()).rfind(|&count| fits(&lines[..=count])).unwrap_or(1);
        let left_out = lines.drain(kept..).count();
        lines.extend((left_out > 0).then(|| format!("and {}", counted(left_out, "more line")).into()));
    }
    lines.iter().map(|line| format!("\\working{{{}}}\n", line.latex(letters))).join("") + &scene.why.latex(letters)
}
