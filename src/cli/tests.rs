use std::io::{BufReader, Read};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::terminal::Screen;

/// The test runs itself again on a pseudo-terminal, and that second run has the bug.
#[test]
fn our_own_bug_is_reported_after_the_terminal_is_restored() {
    const SECOND_RUN: &str = "ERRATA_TEST_PANIC";
    if std::env::var_os(SECOND_RUN).is_some() {
        super::report_bugs();
        let _screen = Screen::open().unwrap();
        panic!("a bug on purpose");
    }
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let settings = format!("{:?}", pair.master.get_termios());
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["our_own_bug_is_reported", "--nocapture"]);
    command.env(SECOND_RUN, "1");
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let bytes: Vec<u8> =
        BufReader::new(pair.master.try_clone_reader().unwrap()).bytes().map_while(Result::ok).collect();
    let output = String::from_utf8_lossy(&bytes);
    let (_, after_leaving_the_screen) = output.split_once("\x1b[?1049l").unwrap();
    for part in ["The application panicked", "a bug on purpose", "This is a bug in errata"] {
        assert!(after_leaving_the_screen.contains(part), "{output}");
    }
    assert_eq!(child.wait().unwrap().exit_code(), 101);
    assert_eq!(format!("{:?}", pair.master.get_termios()), settings);
}
