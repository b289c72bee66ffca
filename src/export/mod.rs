//! One file for each format. The documents share one walk through the steps, and the pictures one list of vectors.

#[cfg(feature = "gif")]
mod bitmap;
pub mod csv;
pub mod document;
pub mod frames;
pub mod json;
mod latex;
pub mod lesson;
mod markdown;
pub mod marks;
mod model;
pub mod outputs;
pub mod palette;
pub mod picture;
pub mod problem_file;
pub mod readmemh;
pub mod recording;

pub mod sheet;
mod slides;
pub mod solution;
mod summary;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tour;

use std::io::{self, Write};
use std::iter;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use document::Writer;
use latex::{Latex, Medium};

use crate::draw::theme::Theme;
use crate::learn::Lesson;
use crate::problem::{InputError, Problem};
use crate::timeline::{Inline, MAX_SINGLE_STEPS, Outcome, Report, Timeline};
use crate::view::App;
use itertools::Itertools;
use palette::Palette;
use recording::Recording;
use recording::script::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Latex,
    Beamer,
    Json,
    Cast,
    Svg,
    Png,
    Csv,
    Gif,
    Html,
    Bytes,
}

impl Format {
    /// Each with its name and its extension.
    pub const ALL: [(Format, &str, &str); 12] = [
        (Format::Text, "text", "txt"),
        (Format::Markdown, "markdown", "md"),
        (Format::Latex, "latex", "tex"),
        (Format::Beamer, "beamer", "tex"),
        (Format::Json, "json", "json"),
        (Format::Cast, "cast", "cast"),
        (Format::Svg, "svg", "svg"),
        (Format::Png, "png", "png"),
        (Format::Gif, "gif", "gif"),
        (Format::Html, "html", "html"),
        (Format::Csv, "csv", "csv"),
        (Format::Bytes, "bytes", "bin"),
    ];

    pub fn named(name: &str) -> Option<Format> {
        let name = name.to_lowercase();
        Format::ALL.iter().find(|(_, long, short)| name == *long || name == *short).map(|found| found.0)
    }

    pub fn of(path: &Path) -> Option<Format> {
        const BINARY: [&str; 8] = ["raw", "dat", "cadu", "ts", "bits", "u8", "i8", "f32"];
        let extension = path.extension()?.to_str()?.to_lowercase();
        let is_json = ["jsonl", "ndjson"].contains(&&*extension);
        Format::named(if is_json { "json" } else { &extension })
            .or(BINARY.contains(&&*extension).then_some(Format::Bytes))
    }

    /// Whether it shows the stepper's own screens.
    pub fn shows_screens(self) -> bool {
        matches!(self, Format::Cast | Format::Svg | Format::Png | Format::Gif | Format::Html)
    }

    pub fn can_hold_figure(self) -> bool {
        matches!(self, Format::Svg | Format::Png | Format::Latex)
    }

    /// What writes a document in this format, if it is one.
    pub fn markup(self, options: &Options) -> Option<Box<dyn document::Markup>> {
        match self {
            Format::Text => Some(Box::new(text::Plain {
                theme: options.theme.without_colour(),
                width: options.size.map_or(100, |size| size.0.into()),
            })),
            Format::Markdown => Some(Box::new(markdown::Markdown { theme: options.theme.without_colour() })),
            Format::Latex => Some(Box::new(Latex { letters: options.theme.letters, medium: Medium::Paper })),
            Format::Beamer => Some(Box::new(Latex { letters: options.theme.letters, medium: Medium::Slides })),
            _ => None,
        }
    }
}

/// How much of the working a document or a recording shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Stages,
    Groups,
    Steps,
    Inner,
}

impl Detail {
    pub const NAMED: [(&str, Detail); 4] =
        [("stages", Detail::Stages), ("groups", Detail::Groups), ("steps", Detail::Steps), ("inner", Detail::Inner)];

    /// Every step, or every group of a long run.
    fn fullest(timeline: &Timeline) -> Detail {
        if timeline.len() > MAX_SINGLE_STEPS { Detail::Groups } else { Detail::Steps }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub theme: Theme,
    pub size: Option<(u16, u16)>,
    /// The step that a picture shows, from 0.
    pub step: Option<usize>,
    pub no_steps: bool,
    /// Whether a picture holds only the main figure of its step.
    pub is_figure: bool,
    /// By default a document is a model answer, slides and recordings are a tour, and a page has every step.
    pub detail: Option<Detail>,
    /// A step's number or a stage's name.
    pub from: Option<String>,
    pub to: Option<String>,
    pub pace: Option<f64>,
    pub keys: Option<Vec<Action>>,
    pub palette: Option<Palette>,
}

impl Options {
    const DEFAULT_SIZE: (u16, u16) = (80, 24);

    /// The report, and the steps unless they are left out.
    fn solve(&self, problem: &Problem) -> (Arc<Report>, Option<Timeline>) {
        if self.no_steps {
            return (problem.solve().report.into(), None);
        }
        let timeline = problem.timeline();
        (timeline.wait(), Some(timeline))
    }

    /// The first and the last step to show.
    pub fn range(&self, timeline: &Timeline) -> io::Result<RangeInclusive<usize>> {
        let find =
            |flag: &str, text: &Option<String>| text.as_ref().map(|text| place(flag, text, timeline)).transpose();
        let first = find("--from:", &self.from)?.map_or(0, |steps| steps.start);
        let end = find("--to:", &self.to)?.map_or(timeline.len(), |steps| steps.end);
        if first < end { Ok(first..=end - 1) } else { Err(input_error("--to comes before --from")) }
    }

    /// The steps to show, each the last of its group or stage where not all are.
    fn steps<'a>(&self, timeline: &'a Timeline) -> io::Result<impl Iterator<Item = usize> + use<'a>> {
        let range = self.range(timeline)?;
        let stages = timeline.stages();
        let detail = self.detail.unwrap_or(Detail::fullest(timeline));
        let (first, last) = range.into_inner();
        let end = move |step: usize| match detail {
            Detail::Stages => {
                stages.iter().map(|stage| stage.steps.end - 1).find(|&end| end >= step).unwrap_or(step).min(last)
            }
            Detail::Groups => timeline.group_end(step).min(last),
            Detail::Steps | Detail::Inner => step,
        };
        Ok(iter::successors(Some(end(first)), move |&step| (step < last).then(|| end(step + 1))))
    }

    /// The app, opened on a problem whose steps have all been recorded.
    fn app(&self, problem: &Problem) -> io::Result<App> {
        let mut app = App::new(Some(problem.clone()), self.theme, self.size.unwrap_or(Options::DEFAULT_SIZE), &Inline);
        app.wait_until_idle();
        match app.session.as_ref().map(|session| session.level().timeline.len()) {
            Some(count) if self.step.is_some_and(|step| step >= count) => {
                Err(input_error(format!("--step: expected a step from 1 to {count}")))
            }
            _ => Ok(app),
        }
    }
}

/// Bad input that is found only while writing.
fn input_error(message: impl ToString) -> io::Error {
    io::Error::other(InputError::new(message))
}

/// The steps that a number or a stage's name stands for.
fn place(flag: &str, text: &str, timeline: &Timeline) -> io::Result<Range<usize>> {
    let (stages, count) = (timeline.stages(), timeline.len());
    let is_named = |name: &str| [text, &text.replace('-', " ")].iter().any(|text| name.eq_ignore_ascii_case(text));
    let stage = stages.iter().find(|stage| is_named(stage.stage.title())).map(|stage| stage.steps.clone());
    stage.or(text.parse().ok().filter(|step| (1..=count).contains(step)).map(|step: usize| step - 1..step)).ok_or_else(
        || {
            let names = stages.iter().map(|span| span.stage.title()).join(", ");
            input_error(format!("{flag} expected a step from 1 to {count}, or one of {names}"))
        },
    )
}

/// Writes a problem's solution, and returns its outcome.
pub fn write(out: &mut dyn Write, problem: &Problem, format: Format, options: &Options) -> io::Result<Outcome> {
    let options = &Options { theme: Theme { letters: problem.letters, ..options.theme }, ..options.clone() };
    if let Some(markup) = format.markup(options).filter(|_| !options.is_figure) {
        let body = if format == Format::Beamer { slides::write } else { solution::steps };
        return Writer::whole(out, &*markup, |writer| solution::write(writer, problem, options, body));
    }
    match format {
        Format::Json => json::write(out, problem, options),
        Format::Csv => Err(input_error("csv is for simulate and scan only")),
        Format::Bytes => Err(input_error("bytes are for decode, encode and scan, on the command line")),
        _ => {
            let app = options.app(problem)?;
            let outcome = app.outcome().unwrap_or_default();
            record(out, app, problem.name(), format, options).map(|()| outcome)
        }
    }
}

/// Records a lesson as it is taken.
pub fn record_lesson(out: &mut dyn Write, lesson: Lesson, format: Format, options: &Options) -> io::Result<()> {
    let (title, keys) = (lesson.title.plain(), Some(Action::for_lesson(&lesson)));
    let mut app = App::new(None, options.theme, options.size.unwrap_or(Options::DEFAULT_SIZE), &Inline);
    app.learn(lesson);
    record(out, app, title, format, &Options { keys, ..options.clone() })
}

/// Writes the screens of an app, in a format that [shows screens](Format::shows_screens).
fn record(out: &mut dyn Write, mut app: App, title: String, format: Format, options: &Options) -> io::Result<()> {
    if format != Format::Cast {
        app.theme = app.theme.for_vectors();
    }
    app.theme.has_motion &= matches!(format, Format::Cast | Format::Gif);
    match format {
        Format::Cast => recording::cast::write(out, Recording::new(app, title, options)?, options.palette),
        Format::Html => {
            let fullest = app.session.as_ref().map(|session| Detail::fullest(&session.level().timeline));
            let options = Options { detail: options.detail.or(fullest), ..options.clone() };
            recording::page::write(out, Recording::new(app, title, &options)?, options.palette)
        }
        #[cfg(feature = "gif")]
        Format::Gif => {
            recording::gif::write(out, Recording::new(app, title, options)?, options.palette.unwrap_or(Palette::Dark))
        }
        #[cfg(not(feature = "gif"))]
        Format::Gif => Err(without_bitmaps()),
        _ => picture::of_app(out, app, &title, format, options),
    }
}

#[cfg(not(feature = "gif"))]
fn without_bitmaps() -> io::Error {
    input_error("this program was built without its feature gif, which draws GIFs and PNGs")
}
