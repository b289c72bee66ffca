//! One moment of a recording: the screen, with the key just pressed, a value picked out and a caption.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Style};

use crate::draw::painter::{Picture, width, wrap};
use crate::scene::Name;
use crate::text::{Text, listed, lowered, sanitize_line};
use crate::view::App;

pub struct Screenshot {
    pub app: App,
    pub caption: Text,
    pub key: Option<String>,
    pub pointed: Option<Name>,
    /// The rows under the screen, which are as many as the longest caption needs.
    caption_rows: u16,
}

fn caption_lines(app: &App, caption: &Text) -> Vec<String> {
    wrap(&app.theme().prose(caption), usize::from(app.area.width).saturating_sub(4), "")
}

/// Whether a character is a space, a box line or a block.
fn is_drawing(character: char) -> bool {
    matches!(character, ' ' | '\u{2500}'..='\u{259F}')
}

impl Screenshot {
    /// A size that was asked for includes the captions.
    pub fn new<'a>(mut app: App, captions: impl Iterator<Item = &'a Text>, is_sized: bool) -> Screenshot {
        let lines = captions.map(|caption| caption_lines(&app, caption).len()).max();
        let caption_rows = lines.map_or(0, |lines| (lines + 1).min(usize::from(app.area.height) / 2) as u16);
        app.area.height -= if is_sized { caption_rows } else { 0 };
        Screenshot { app, caption: Text::default(), key: None, pointed: None, caption_rows }
    }

    pub fn area(&self) -> Rect {
        Rect { height: self.app.area.height + self.caption_rows, ..self.app.area }
    }

    /// Picks out a value in a pane, by its name or its letter.
    pub fn point(&mut self, typed: &str) -> Result<(), String> {
        self.app.wait_until_idle();
        let shown = self.app.picture().targets.into_iter().filter_map(|(.., name)| name).unique().collect_vec();
        let key = self.app.theme().letters.key_of(typed).unwrap_or(typed);
        let is_meant = |name: &Name| name.typed() == key || lowered(&name.label().to_string()) == typed;
        self.pointed = shown.iter().copied().chain(shown.iter().map(|name| name.family())).find(is_meant);
        let step = self.app.session.as_ref().map_or(0, |session| session.level().step + 1);
        let choices = listed(shown.iter().rev().unique_by(|name| name.key).map(|name| name.typed()));
        self.pointed
            .map(drop)
            .ok_or_else(|| format!("point: no pane shows `{typed}` at step {step}; they show such values as {choices}"))
    }

    /// The screen alone.
    pub fn screen(&self) -> Picture {
        let mut picture = self.app.picture();
        let marked = if self.app.theme.has_colour() { Style::reset().fg(Color::Magenta) } else { Style::reset() };
        for (place, _, name) in &picture.targets {
            if self.pointed.zip(*name).is_some_and(|(pointed, name)| pointed.covers(name)) {
                let is_text = |&at: &Position| !picture.buffer[at].symbol().starts_with(is_drawing);
                let letters = place.positions().filter(is_text).map(|at| Rect::new(at.x, at.y, 1, 1));
                picture.buffer.set_style(letters.reduce(Rect::union).unwrap_or(*place), marked.bold().reversed());
            }
        }
        if let Some(key) = &self.key {
            let label = format!(" {} ", self.app.theme.words(&sanitize_line(key)));
            let x = self.app.area.width.saturating_sub(width(&label) as u16);
            picture.buffer.set_string(x, 0, label, Style::reset().bold().reversed());
        }
        picture
    }

    /// The screen, with the caption under it.
    pub fn picture(&self) -> Picture {
        let mut picture = self.screen();
        picture.buffer.resize(self.area());
        let rows = self.app.area.height + 1..self.area().height;
        for (y, line) in rows.zip(caption_lines(&self.app, &self.caption)) {
            let x = self.app.area.width.saturating_sub(width(&line) as u16) / 2;
            picture.buffer.set_string(x, y, line, Style::new().bold());
        }
        picture
    }
}
