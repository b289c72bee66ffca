use std::process::Command;

use super::PROGRAM;
use super::pty::Pty;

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
