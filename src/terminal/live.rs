//! The event loop of a simulation's chart.

use std::io;
use std::time::Duration;

use crossterm::event;
use ratatui::layout::Rect;

use super::{Screen, Threads, input};
use crate::draw::theme::Theme;
use crate::scene::Tone;
use crate::simulate::Simulation;
use crate::view::chart::Chart;
use crate::view::input::Event;
use crate::view::keymap::Command;
use crate::view::{App, Goal};

const WELCOME: &str = "This is how the frame ended. Home goes to its first step, and Esc to the chart.";
const REFRESH: Duration = Duration::from_millis(100);

/// Shows a simulation that another thread is running, until the reader quits.
pub fn watch(screen: &mut Screen, simulation: &Simulation, theme: Theme) -> io::Result<()> {
    let mut chart = Chart::new(simulation);
    chart.notice = simulation.remarks.first().cloned();
    let mut opened = 0;
    loop {
        let is_running = simulation.progress() < 1.0;
        let (width, height) = screen.size()?;
        screen.show(chart.picture(simulation, Rect::new(0, 0, width, height), theme))?;
        if is_running && !event::poll(REFRESH)? {
            continue;
        }
        let Some(Event::Key(key)) = input::read()? else { continue };
        let points = simulation.points();
        match chart.handle_key(key, points.len()) {
            Some(Command::Quit) => return Ok(()),
            Some(Command::Suspend) => screen.suspend()?,
            Some(Command::Accept) => match simulation.replay(&points[chart.selected], opened) {
                Some(Ok(problem)) => {
                    let mut app = App::new(Some(problem), theme, (width, height), &Threads);
                    app.is_nested = true;
                    app.go(Goal::End);
                    app.notify(WELCOME, Tone::Plain);
                    super::run(screen, &mut app, false)?;
                    opened += 1;
                }
                Some(Err(error)) => chart.notice = Some(error.brief()),
                None => chart.notice = Some("no frame has gone wrong at this point".into()),
            },
            _ => {}
        }
    }
}
