//! The event loop, which owns the real terminal and carries out the app's effects.

pub mod environment;
mod frames;
mod input;
mod live;
mod persistence;
mod saving;
#[cfg_attr(not(unix), allow(unused))]
mod screen;
#[cfg(unix)]
pub mod signals;
mod threads;

use std::time::{Duration, Instant};
use std::{io, mem};

use crossterm::event;
pub use frames::browse;
pub use live::watch;
use persistence::Persistence;
pub use persistence::stored_progress;
pub use saving::write;
pub use screen::Screen;
pub use threads::Threads;

use crate::problem::InputError;
use crate::view::input::Event;
use crate::view::{App, Effect};

/// Runs the app until the reader quits or, if `ends_with_play`, until playing reaches the last step.
pub fn run(screen: &mut Screen, app: &mut App, ends_with_play: bool) -> io::Result<()> {
    let mut exit_at: Option<Instant> = None;
    let mut persistence = Persistence::load(app);
    let mut last_tick = Instant::now();
    let mut tick = |app: &mut App| {
        let previous = mem::replace(&mut last_tick, Instant::now());
        app.tick(last_tick - previous);
    };
    loop {
        let (width, height) = screen.size()?;
        app.handle(Event::Resize(width, height));
        screen.show(app.picture())?;
        if ends_with_play
            && let Some(session) = &app.session
            && !session.is_playing()
            && session.has_played_out()
        {
            exit_at.get_or_insert(Instant::now() + 2 * session.pace());
        }
        let wait =
            app.next_tick().into_iter().chain(exit_at.map(|at| at.saturating_duration_since(Instant::now()))).min();
        // With nothing due this blocks, so an idle app uses no CPU. Queued keys are all taken before the next frame.
        let mut is_ready = wait.map_or(Ok(true), event::poll)?;
        while is_ready {
            let event = input::read()?;
            // The time that was spent waiting for this event must not count towards anything that the event starts.
            tick(app);
            let effect = event.and_then(|event| app.handle(event));
            is_ready = effect.is_none() && event::poll(Duration::from_micros(1))?;
            if !is_ready {
                persistence.update(app);
            }
            match effect {
                Some(Effect::Quit) => return Ok(()),
                Some(Effect::Suspend) => screen.suspend()?,
                Some(Effect::Copy(text)) => screen.copy(&text)?,
                Some(Effect::Write(request)) => {
                    write(app, request);
                    persistence.update(app);
                }
                None => {}
            }
        }
        if exit_at.is_some_and(|at| at <= Instant::now()) {
            return Ok(());
        }
        tick(app);
    }
}

/// Why something could not be written, on one line.
fn reason(error: io::Error) -> String {
    error.downcast::<InputError>().map_or_else(|error| error.to_string(), |error| error.brief())
}
