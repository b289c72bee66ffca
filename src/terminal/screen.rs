//! Takes the terminal over, and returns it however the program ends.

use std::io::{self, Stdout, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::{self, Receiver, Sender};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use crate::draw::painter::Picture;

static IS_OPEN: AtomicBool = AtomicBool::new(false);
static IS_FULL_SCREEN: AtomicBool = AtomicBool::new(false);
/// Set when the terminal has been away, and no longer shows the last frame.
static NEEDS_REDRAW: AtomicBool = AtomicBool::new(false);

pub struct Screen {
    terminal: Terminal<CrosstermBackend<io::BufWriter<Stdout>>>,
    shown: Option<(Buffer, Option<Position>)>,
    /// Gets a message each time that the process goes on after it was stopped.
    resumed: Receiver<io::Result<()>>,
}

fn enter_full_screen() -> io::Result<()> {
    enable_raw_mode()?;
    IS_FULL_SCREEN.store(true, SeqCst);
    NEEDS_REDRAW.store(true, SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, EnableMouseCapture, cursor::Hide)
}

fn restore_terminal() {
    if IS_FULL_SCREEN.swap(false, SeqCst) {
        // If the terminal is gone there is nothing left to restore, and nobody to tell.
        let _ = execute!(io::stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
        let _ = disable_raw_mode();
    }
}

/// Gives the terminal back before a panic is reported, and before a signal ends or stops the process.
fn install_restore_hooks(resumed: Sender<io::Result<()>>) -> io::Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // Holding the lock keeps another thread from drawing over the report.
        let _stdout = io::stdout().lock();
        restore_terminal();
        report(panic);
        std::process::exit(101);
    }));
    #[cfg(unix)]
    super::signals::watch(restore_terminal, move || {
        if IS_OPEN.load(SeqCst) {
            let _ = resumed.send(enter_full_screen());
        }
    })?;
    Ok(())
}

impl Screen {
    pub fn open() -> io::Result<Screen> {
        let (sender, resumed) = mpsc::channel();
        install_restore_hooks(sender)?;
        let screen = Screen {
            terminal: Terminal::new(CrosstermBackend::new(io::BufWriter::with_capacity(1 << 16, io::stdout())))?,
            shown: None,
            resumed,
        };
        IS_OPEN.store(true, SeqCst);
        enter_full_screen().map(|()| screen)
    }

    /// Does what Ctrl-Z does in any program, and returns when the shell lets the program go on.
    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        {
            self.resumed.try_iter().for_each(drop);
            // The shell may take the terminal as soon as any process of the job has stopped, so it is restored first.
            restore_terminal();
            super::signals::stop_job()?;
            self.resumed.recv().map_err(io::Error::other)??;
        }
        Ok(())
    }

    pub fn size(&self) -> io::Result<(u16, u16)> {
        self.terminal.size().map(|size| (size.width, size.height))
    }

    /// Writes what has changed, and nothing at all if nothing has.
    pub fn show(&mut self, Picture { buffer, caret, .. }: Picture) -> io::Result<()> {
        if NEEDS_REDRAW.swap(false, SeqCst) && self.shown.take().is_some() {
            self.terminal.resize(buffer.area)?;
        }
        if self.shown.as_ref().is_none_or(|shown| (&shown.0, shown.1) != (&buffer, caret)) {
            self.terminal.draw(|frame| {
                for position in frame.area().intersection(buffer.area).positions() {
                    frame.buffer_mut()[position] = buffer[position].clone();
                }
                if let Some(caret) = caret {
                    frame.set_cursor_position(caret);
                }
            })?;
            self.shown = Some((buffer, caret));
        }
        Ok(())
    }

    /// Asks the terminal to put text on the clipboard, by OSC 52.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(self.terminal.backend_mut(), CopyToClipboard::to_clipboard_from(text))?;
        self.terminal.backend_mut().flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        IS_OPEN.store(false, SeqCst);
        restore_terminal();
    }
}
