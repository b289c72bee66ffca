//! The event loop of a capture's list of frames.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crossterm::event;
use ratatui::layout::Rect;

use super::{Screen, Threads, input};
use crate::capture::Capture;
use crate::capture::scan_log::ScanLog;
use crate::draw::theme::Theme;
use crate::scene::Tone;
use crate::view::App;
use crate::view::frames::FrameList;
use crate::view::input::Event;
use crate::view::keymap::Command;

const WELCOME: &str = "→ steps through this frame, End goes to its outcome, and Esc back to the list.";
const REFRESH: Duration = Duration::from_millis(100);

/// Shows the scan log that another thread is filling, until the reader quits.
pub fn browse(screen: &mut Screen, capture: &Capture, log: &Mutex<ScanLog>, theme: Theme) -> io::Result<()> {
    let (mut list, locked) = (FrameList::default(), || log.lock().unwrap_or_else(PoisonError::into_inner));
    loop {
        let (is_running, (width, height)) = (locked().ending.is_none(), screen.size()?);
        list.capture_bits = capture.length();
        let area = Rect::new(0, 0, width, height);
        let picture = list.picture(&mut locked(), capture, area, theme)?;
        screen.show(picture)?;
        if is_running && !event::poll(REFRESH)? {
            continue;
        }
        let Some(Event::Key(key)) = input::read()? else { continue };
        let command = list.handle_key(key, &mut locked(), area)?;
        let frame = locked().read(list.selected, 1)?.pop().and_then(|row| Some((row.frame?, row.doubt)));
        match (command, frame) {
            (Some(Command::Quit), _) => return Ok(()),
            (Some(Command::Suspend), _) => screen.suspend()?,
            (Some(Command::Accept), None) => list.notice = Some("only a frame can be stepped through".into()),
            (Some(Command::Accept), Some(((number, location), doubt))) => match capture.pose(number, location, doubt) {
                Ok(problem) => {
                    let mut app = App::new(Some(problem), theme, (width, height), &Threads);
                    app.is_nested = true;
                    app.notify(WELCOME, Tone::Plain);
                    super::run(screen, &mut app, false)?;
                }
                Err(error) => list.notice = Some(error.brief()),
            },
            _ => {}
        }
    }
}
