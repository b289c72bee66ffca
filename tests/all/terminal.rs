use std::fs;
use std::io::Read;
use std::process::Command;
use std::time::Duration;

use portable_pty::{PtySize, native_pty_system};

use super::PROGRAM;
use super::pty::{Pty, isolated};

fn assert_restored(pty: &mut Pty) {
    pty.wait_until(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    assert!(
        !pty.emulator.screen().bracketed_paste()
            && pty.emulator.screen().mouse_protocol_mode() == vt100::MouseProtocolMode::None
    );
}

fn signal(pty: &Pty, name: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", pty.child.process_id().unwrap())])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn the_terminal_is_given_back_however_the_program_ends() {
    for ending in ["q", "\x03", "TERM"] {
        let mut pty = Pty::run(&[PROGRAM, "rs-euclid"]);
        pty.wait_for("step 1/23");
        pty.press("\x1b[C");
        pty.wait_for("Syndrome S₁");
        assert!(pty.emulator.screen().alternate_screen());
        if ending == "TERM" {
            signal(&pty, ending);
        } else {
            pty.press(ending);
        }
        assert_restored(&mut pty);
        assert_eq!(pty.child.wait().unwrap().success(), ending != "TERM");
        assert_eq!(format!("{:?}", pty.master.get_termios()), pty.settings);
    }
}

#[test]
fn it_can_be_suspended_and_resumed() {
    let mut pty = Pty::run(&["sh", "-mc", &format!("'{PROGRAM}' rs-euclid --step 8; echo stopped; read line; fg")]);
    pty.wait_for("Division 2");
    pty.press("\x1a");
    assert_restored(&mut pty);
    pty.wait_for("stopped");
    pty.press("\n");
    pty.wait_for("Division 2");
}

#[test]
fn a_piped_problem_takes_its_keys_from_the_terminal_and_play_ends_by_itself() {
    let mut pty = Pty::run(&["sh", "-c", &format!("echo 'task = \"field\"\nfield = 4' | '{PROGRAM}' open -")]);
    pty.wait_for("step 1/");
    pty.press("G");
    pty.wait_for("The cycle closes");
    let mut played = Pty::run(&[PROGRAM, "rs-failure", "--play", "--pace", "0.005"]);
    played.wait_for("[Failed]");
    assert_eq!(played.child.wait().unwrap().exit_code(), 1);
}

#[test]
fn a_wrong_frame_opens_from_the_chart_and_what_was_measured_is_printed() {
    let mut pty = Pty::run(&[PROGRAM, "simulate", "--code", "rs(15,9)", "--at", "0.3 0.4"]);
    pty.wait_for("done");
    pty.press("\r");
    pty.wait_for("true errors");
    pty.press("q");
    pty.wait_for("Frame error rate");
    pty.press("q");
    pty.wait_for("Bit error rate");
    let mut endless = Pty::run(&[
        PROGRAM,
        "simulate",
        "--code",
        "ccsds",
        "--at",
        "0.01",
        "--frames",
        "100000000000",
        "--format",
        "csv",
    ]);
    endless.wait_until(|screen| screen.contents().contains(" frames") && !screen.contents().contains(" 0 frames"));
    endless.press("\x03");
    endless.wait_for("\"ccsds RS(255,223)\",0.01,");
}

#[test]
fn ctrl_z_stops_the_whole_pipeline() {
    let pipeline = format!("sleep 600 | '{PROGRAM}' rs-euclid --step 8; echo stopped; read line; fg");
    let mut pty = Pty::run(&["sh", "-mc", &pipeline]);
    pty.wait_for("Division 2");
    pty.press("\x1a");
    assert_restored(&mut pty);
    pty.wait_for("stopped");
    pty.press("\n");
    pty.wait_for("Division 2");
}

#[test]
fn a_closed_terminal_ends_the_program_even_if_sighup_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let command = format!("trap '' HUP; exec '{PROGRAM}' rs-euclid");
    let mut child = pair.slave.spawn_command(isolated(folder.path(), &["sh", "-c", &command])).unwrap();
    pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 500]).unwrap();
    drop(pair);
    let has_ended = (0..600).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        child.try_wait().unwrap().is_some()
    });
    if !has_ended {
        child.kill().unwrap();
    }
    assert!(has_ended);
}

#[test]
fn a_dumb_terminal_gets_plain_text() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in ["", "rs-euclid", "--help", "--wrong", "learn", "simulate 'rs(7,3)' --at 0.3"] {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        // clap takes the variable CI as a promise of colour, whatever the terminal is.
        let command = format!("CI=true TERM=dumb '{PROGRAM}' {arguments}");
        let mut child = pair.slave.spawn_command(isolated(folder.path(), &["sh", "-c", &command])).unwrap();
        drop(pair.slave);
        let bytes = std::io::BufReader::new(pair.master.try_clone_reader().unwrap()).bytes().map_while(Result::ok);
        assert!(bytes.inspect(|&byte| assert_ne!(byte, 0x1b, "{arguments}")).count() > 50, "{arguments}");
        child.wait().unwrap();
    }
}

#[test]
fn what_was_typed_is_offered_next_time_however_the_program_ended() {
    for ending in ["\x03", "TERM", "HUP"] {
        let folder = tempfile::tempdir().unwrap();
        let mut pty = Pty::run_in(folder.path(), &[PROGRAM]);
        pty.wait_for("Start the course");
        pty.press("n1 2 3");
        pty.wait_for("1 2 3");
        if ending == "\x03" {
            pty.press(ending);
        } else {
            signal(&pty, ending);
        }
        pty.child.wait().unwrap();

        let mut pty = Pty::run_in(folder.path(), &[PROGRAM]);
        pty.wait_for("Unfinished · 1 2 3");
        pty.press("\r 4 5 6 7\r");
        pty.wait_for("step 1/");
        pty.press("q");
        pty.child.wait().unwrap();
        let count_kept = || fs::read_dir(folder.path().join("unsaved")).unwrap().count();
        assert_eq!(count_kept(), 1);

        let mut pty = Pty::run_in(folder.path(), &[PROGRAM]);
        pty.wait_for("1 2 3 4 5 6 7");
        pty.press("\rsmine\r");
        pty.wait_for("saved;");
        assert_eq!(count_kept(), 0);
    }
}

#[test]
fn saving_over_the_opened_file_keeps_its_answers_and_nothing_else_that_was_read_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let file = "# Week 3\ncode = 'hamming(7,4)'\nreceived = '@word.txt' # from the board\n[answers]\npositions = [2]\n";
    fs::write(at("hw.toml"), file).unwrap();
    fs::write(at("word.txt"), "1011011").unwrap();
    let mut pty = Pty::run_in(folder.path(), &["env", "LC_ALL=C", PROGRAM, "hw.toml"]);
    pty.wait_for("step 1/");
    assert!(pty.emulator.screen().contents().is_ascii());
    for command in ["save", "export"] {
        pty.press(&format!(":{command} word.txt\r"));
        pty.wait_for("would be lost");
        pty.press(":export");
        pty.wait_until(|screen| !screen.contents().contains("would be lost"));
        pty.press(&format!(" {command}.txt\r"));
        pty.wait_for(&format!("wrote {command}.txt"));
    }
    assert!(!fs::read_to_string(at("export.txt")).unwrap().is_ascii());
    pty.press(":set received 1111111\r:save hw.toml\ry");
    pty.wait_for("saved;");
    let saved = fs::read_to_string(at("hw.toml")).unwrap();
    for part in ["# Week 3\n", "received = \"1111111\" # from the board\n", "[answers]\npositions = [2]\n"] {
        assert!(saved.contains(part), "{saved}");
    }
}
