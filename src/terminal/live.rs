//! The event loop of a simulation's chart.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyEventKind};
use ratatui::layout::Rect;

use super::{Screen, screen};
use crate::simulate::Simulation;
use crate::view::chart::Chart;
use crate::view::keymap::Command;
use crate::view::theme::Theme;
use crate::view::{App, Goal};

const REFRESH: Duration = Duration::from_millis(100);

/// Shows a simulation that another thread is running, until the reader quits.
pub fn watch(screen: &mut Screen, simulation: &Simulation, theme: Theme) -> io::Result<()> {
    let mut chart = Chart { selected: 0, shows_bits: simulation.curves[0].is_convolutional(), notice: None };
    let mut opened = 0;
    loop {
        let points = simulation.points();
        let (width, height) = screen.size()?;
        screen.show(chart.picture(simulation, Rect::new(0, 0, width, height), theme))?;
        if points.iter().any(|point| point.progress < 1.0) && !event::poll(REFRESH)? {
            continue;
        }
        let Event::Key(key) = event::read()? else { continue };
        match (key.kind != KeyEventKind::Release).then(|| chart.press(key, points.len())).flatten() {
            Some(Command::Quit) => return Ok(()),
            Some(Command::Suspend) => screen::suspend()?,
            Some(Command::Accept) => match simulation.replay(&simulation.points()[chart.selected], opened) {
                Some(Ok(problem)) => {
                    let mut app = App::new(Some(problem), theme, (width, height));
                    if let Some(session) = &mut app.session {
                        session.go(Goal::End);
                    }
                    app.notify(
                        "This is how the frame ended. Home goes to its first step, and q back to the chart.",
                        Default::default(),
                    );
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
