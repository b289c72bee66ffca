//! The event loop, which owns the real terminal and carries out the app's effects.

mod frames;
mod live;
mod screen;

use std::io;
use std::time::{Duration, Instant};

use crossterm::event;
pub use frames::browse;
pub use live::watch;
pub use screen::Screen;

use crate::export::{self, Format, Options};
use crate::learn::Progress;
use crate::scene::Tone;
use crate::view::{App, Effect, Writing};

/// Runs the app until the reader quits or, if `ends_with_play`, until playing reaches the last step.
pub fn run(screen: &mut Screen, app: &mut App, ends_with_play: bool) -> io::Result<()> {
    let mut leaving: Option<Instant> = None;
    let mut remembered = app.progress.clone();
    loop {
        let (width, height) = screen.size()?;
        app.handle(event::Event::Resize(width, height));
        screen.show(app.picture())?;
        if let Some(session) =
            app.session.as_ref().filter(|session| ends_with_play && !session.is_playing() && session.has_played_out())
        {
            leaving.get_or_insert(Instant::now() + 2 * session.pace());
        }
        let wait =
            app.next_tick().into_iter().chain(leaving.map(|at| at.saturating_duration_since(Instant::now()))).min();
        // With nothing due this blocks, so an idle app uses no CPU. Queued keys are all taken before the next frame.
        let mut is_ready = wait.map_or(Ok(true), event::poll)?;
        while is_ready {
            let effect = app.handle(event::read()?);
            if app.progress != remembered {
                remembered = app.progress.clone();
                remember(app);
            }
            match effect {
                Some(Effect::Quit) => return Ok(()),
                Some(Effect::Suspend) => screen::suspend()?,
                Some(Effect::Copy(text)) => screen.copy(&text)?,
                Some(Effect::Write(writing)) => write(app, writing),
                None => {}
            }
            is_ready = event::poll(Duration::from_micros(1))?;
        }
        if leaving.is_some_and(|at| at <= Instant::now()) {
            return Ok(());
        }
        app.tick();
    }
}

/// Keeps the reader's place in the course. A folder that cannot be written costs only that, and is mentioned once.
fn remember(app: &mut App) {
    let Some(path) = app.progress_file.take() else { return };
    // Another window may have finished other lessons meanwhile.
    let mut progress = app.progress.clone();
    progress.finished.extend(Progress::read(&path).finished);
    let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| {
        export::to_file(&path, true, |out| {
            out.write_all(toml::to_string(&progress).map_err(io::Error::other)?.as_bytes())
        })
    });
    match written {
        Ok(()) => app.progress_file = Some(path),
        Err(error) => app.notify(format!("your place in the course cannot be kept: {error}"), Tone::Marked),
    }
}

pub fn write(app: &mut App, writing: Box<Writing>) {
    let Writing { path, problem, export: step, overwrite } = &*writing;
    let path = &match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.clone(),
    };
    let format = step.map(|_| Format::of(path));
    if format == Some(None) {
        return app.notify("the format comes from the extension: .txt, .md, .tex, .json, .svg or .cast", Tone::Bad);
    }
    if !overwrite && path.exists() {
        return app.confirm(writing);
    }
    let options =
        Options { theme: app.theme, size: Some((app.area.width, app.area.height)), step: *step, ..Options::default() };
    let written = export::to_file(path, *overwrite, |out| match format.flatten() {
        Some(format) => export::write(out, problem, format, &options).map(drop),
        None => out.write_all(problem.to_toml().as_bytes()),
    });
    match written {
        Ok(()) if step.is_none() => {
            app.notify(format!("saved; to open it again, run: errata {}", path.display()), Tone::Good)
        }
        Ok(()) => app.notify(format!("wrote {}", path.display()), Tone::Good),
        Err(error) => app.notify(format!("cannot write {}: {error}", path.display()), Tone::Bad),
    }
}
