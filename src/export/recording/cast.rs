//! A recording in asciicast v2, made from the stepper's own frames.

use std::io::{self, Write};
use std::mem;

use crossterm::style::force_color_output;
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;

use super::Recording;
use crate::export::json::to_string;
use crate::export::palette::Palette;

/// Without a palette, the player's own colours are used.
pub fn write(out: &mut dyn Write, recording: Recording, palette: Option<Palette>) -> io::Result<()> {
    let (area, title) = (recording.first.area(), to_string(&recording.first.app.theme.words(&recording.title))?);
    let theme = palette.map(|palette| {
        let colours = Palette::ANSI.map(|colour| palette.foreground(colour).to_string()).join(":");
        let ink = palette.foreground(Default::default());
        format!(r#", "theme": {{"fg": "{ink}", "bg": "{}", "palette": "{colours}"}}"#, palette.background())
    });
    let (width, height, theme) = (area.width, area.height, theme.unwrap_or_default());
    let env = r#"{"TERM": "xterm-256color"}"#;
    writeln!(out, r#"{{"version": 2, "width": {width}, "height": {height}, "title": {title}, "env": {env}{theme}}}"#)?;
    force_color_output(true);
    let mut event = |time: f64, kind: &str, data: &str| writeln!(out, "[{time:.3}, \"{kind}\", {}]", to_string(data)?);
    event(0.0, "o", "\x1b[?25l\x1b[2J\x1b[H")?;
    let (mut shown, mut stage, mut time) = (Buffer::empty(area), "", 0.0);
    recording.play(&mut |shot, seconds| {
        let now = shot.app.session.as_ref().map_or(stage, |session| session.stage().title());
        if mem::replace(&mut stage, now) != now {
            event(time, "m", now)?;
        }
        let (buffer, mut changes) = (shot.picture().buffer, Vec::new());
        if buffer != shown {
            CrosstermBackend::new(&mut changes).draw(shown.diff(&buffer).into_iter())?;
            event(time, "o", &String::from_utf8_lossy(&changes))?;
        }
        (shown, time) = (buffer, time + seconds);
        Ok(())
    })?;
    event(time, "o", &format!("\x1b[0m\x1b[{height};1H\x1b[?25h"))
}
