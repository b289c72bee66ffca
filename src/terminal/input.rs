//! Translates the terminal's events into the app's.

use std::io;

use crossterm::event::{self, Event as TerminalEvent, KeyCode as TerminalKey, KeyEvent, KeyModifiers};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::view::input::{Direction, Event, KeyCode, KeyPress};

/// Waits for the terminal's next event. Returns `None` for one that the app has no use for, such as a key's release.
pub fn read() -> io::Result<Option<Event>> {
    Ok(match event::read()? {
        TerminalEvent::Key(event) if !event.is_release() => Some(Event::Key(key(event))),
        TerminalEvent::Mouse(event) => mouse(event),
        TerminalEvent::Paste(text) => Some(Event::Paste(text)),
        TerminalEvent::Resize(width, height) => Some(Event::Resize(width, height)),
        _ => None,
    })
}

fn key(event: KeyEvent) -> KeyPress {
    let code = match event.code {
        TerminalKey::Char(c) => KeyCode::Char(c),
        TerminalKey::Right => KeyCode::Right,
        TerminalKey::Left => KeyCode::Left,
        TerminalKey::Up => KeyCode::Up,
        TerminalKey::Down => KeyCode::Down,
        TerminalKey::Home => KeyCode::Home,
        TerminalKey::End => KeyCode::End,
        TerminalKey::PageUp => KeyCode::PageUp,
        TerminalKey::PageDown => KeyCode::PageDown,
        TerminalKey::Tab => KeyCode::Tab,
        TerminalKey::BackTab => KeyCode::BackTab,
        TerminalKey::Enter => KeyCode::Enter,
        TerminalKey::Esc => KeyCode::Esc,
        TerminalKey::Backspace => KeyCode::Backspace,
        TerminalKey::Delete => KeyCode::Delete,
        TerminalKey::F(number) => KeyCode::F(number),
        _ => KeyCode::Other,
    };
    KeyPress {
        code,
        control: event.modifiers.contains(KeyModifiers::CONTROL),
        alt: event.modifiers.contains(KeyModifiers::ALT),
    }
}

fn mouse(event: MouseEvent) -> Option<Event> {
    let pointer = Position::new(event.column, event.row);
    match event.kind {
        MouseEventKind::Down(MouseButton::Left) => Some(Event::Click(pointer)),
        MouseEventKind::Drag(MouseButton::Left) => Some(Event::Drag(pointer)),
        MouseEventKind::ScrollUp => Some(Event::Scroll(pointer, Direction::Up)),
        MouseEventKind::ScrollDown => Some(Event::Scroll(pointer, Direction::Down)),
        MouseEventKind::ScrollLeft => Some(Event::Scroll(pointer, Direction::Left)),
        MouseEventKind::ScrollRight => Some(Event::Scroll(pointer, Direction::Right)),
        _ => None,
    }
}
