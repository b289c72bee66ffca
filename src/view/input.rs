//! What the reader does. A front end translates its own events into these.

use ratatui::layout::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Key(KeyPress),
    /// A press of the left mouse button.
    Click(Position),
    /// A move of the pointer while the left button is held.
    Drag(Position),
    /// One notch of the mouse wheel.
    Scroll(Position, Direction),
    Paste(String),
    /// The new width and height of the screen, in character cells.
    Resize(u16, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

/// A key press. Shift is part of the code, as in `Char('G')` and `BackTab`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPress {
    pub code: KeyCode,
    pub control: bool,
    pub alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyCode {
    Char(char),
    Right,
    Left,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Tab,
    BackTab,
    Enter,
    Esc,
    Backspace,
    Delete,
    F(u8),
    /// A key that has no use here, except that any key dismisses a notice.
    Other,
}

impl KeyPress {
    pub fn is_char(self) -> bool {
        matches!(self.code, KeyCode::Char(_))
    }
}

impl From<KeyCode> for KeyPress {
    fn from(code: KeyCode) -> KeyPress {
        KeyPress { code, control: false, alt: false }
    }
}

impl From<Direction> for KeyPress {
    fn from(arrow: Direction) -> KeyPress {
        KeyPress::from(match arrow {
            Direction::Up => KeyCode::Up,
            Direction::Down => KeyCode::Down,
            Direction::Left => KeyCode::Left,
            Direction::Right => KeyCode::Right,
        })
    }
}
