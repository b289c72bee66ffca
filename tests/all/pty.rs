//! The real program on a pseudo-terminal, with an emulator to read its screen.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    pub emulator: vt100::Parser,
    /// The terminal's settings before the program started.
    pub settings: String,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    /// The folder that stands for the reader's own, unless the test names one.
    _folder: Option<TempDir>,
}

impl Pty {
    pub fn run(command: &[&str]) -> Pty {
        let folder = tempfile::tempdir().unwrap();
        let mut pty = Pty::run_in(folder.path(), command);
        pty._folder = Some(folder);
        pty
    }

    /// Runs a command in a folder, which also holds what the program keeps between runs.
    pub fn run_in(folder: &Path, command: &[&str]) -> Pty {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 14];
            while reader.read(&mut bytes).is_ok_and(|count| count > 0 && sender.send(bytes[..count].to_vec()).is_ok()) {
            }
        });
        let settings = format!("{:?}", pair.master.get_termios());
        let keys = pair.master.take_writer().unwrap();
        let child = pair.slave.spawn_command(isolated(folder, command)).unwrap();
        Pty {
            child,
            master: pair.master,
            emulator: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
            settings,
            keys,
            output,
            _folder: None,
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    pub fn wait_until(&mut self, is_ready: impl Fn(&vt100::Screen) -> bool) {
        while !is_ready(self.emulator.screen()) {
            let bytes = self.output.recv_timeout(Duration::from_secs(60));
            self.emulator.process(
                &bytes.unwrap_or_else(|_| panic!("the screen stayed as\n{}", self.emulator.screen().contents())),
            );
        }
    }

    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(|screen| screen.contents().contains(text));
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

/// A command that depends on neither the real reader's state nor their terminal.
pub fn isolated(folder: &Path, command: &[&str]) -> CommandBuilder {
    let mut builder = CommandBuilder::from_argv(command.iter().map(Into::into).collect());
    builder.cwd(folder);
    builder.env("ERRATA_STATE", folder);
    builder.env("TERM", "xterm-256color");
    builder.env("LC_ALL", "C.UTF-8");
    builder
}
