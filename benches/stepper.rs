//! The stepper as its user feels it: the real program on a pseudo-terminal, from a key to the finished screen.
//! Each figure is a median, and includes the emulator's own work. Memory and idle time are read from Linux's /proc.

#[cfg(unix)]
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/all/pty.rs"]
mod pty;

#[cfg(not(unix))]
fn main() {}

#[cfg(unix)]
fn main() {
    use std::time::{Duration, Instant};

    use pty::Pty;

    const PROGRAM: &str = env!("CARGO_BIN_EXE_errata");

    fn report(what: &str, mut work: impl FnMut(usize)) -> f64 {
        let time = |i| {
            let start = Instant::now();
            work(i);
            start.elapsed().as_secs_f64() * 1e3
        };
        let mut times: Vec<f64> = (0..21).map(time).collect();
        times.sort_by(f64::total_cmp);
        println!("{what:52}{:8.2} ms  (slowest {:.2})", times[10], times[20]);
        times[10]
    }

    fn key(pty: &mut Pty, keys: &str, shows: &str) {
        pty.press(keys);
        pty.wait_for(shows);
    }

    let status = |pty: &Pty, file: &str| {
        std::fs::read_to_string(format!("/proc/{}/{file}", pty.child.process_id().unwrap())).unwrap_or_default()
    };
    let mut open = Vec::new();
    report("starting any program on a pseudo-terminal", |_| {
        open.push(Pty::run(&["echo", "q quit"]));
        open.last_mut().unwrap().wait_for("q quit");
    });
    for (what, arguments) in [("the home screen", &[][..]), ("RS(7,3)", &["rs-euclid"]), ("RS(255,223)", &["ccsds"])] {
        report(&format!("first frame, {what}"), |_| {
            open.push(Pty::run(&[&[PROGRAM], arguments].concat()));
            open.last_mut().unwrap().wait_for("q quit");
        });
    }
    let mut pty = Pty::run(&[PROGRAM, "ccsds", "--step", "30"]);
    pty.wait_for("step 30/");
    report("a key to its frame, RS(255,223)", |i| key(&mut pty, "l", &format!("step {}/", 31 + i)));
    key(&mut pty, "e", "16 errors");
    report("an edit to its frame, RS(255,223)", |i| {
        if i % 2 == 0 { key(&mut pty, "-", "15 errors") } else { key(&mut pty, "+", "16 errors") }
    });
    drop(open);

    let long = |length: &'static str| {
        [PROGRAM, "decode", "--code", "conv(171,133)", "--random-errors", "1000", "--length", length]
    };
    report("first frame, a million bits", |_| Pty::run(&long("1000000")).wait_for("step 1/"));
    let mut pty = Pty::run(&long("1000000"));
    key(&mut pty, "G", "[Message]");
    report("seeking, a million bits", |i| {
        key(
            &mut pty,
            &format!(":{}\r", 1 + (i * 8 % 21 + 1) * 2_999_999),
            &format!("step {}/", 1 + (i * 8 % 21 + 1) * 2_999_999),
        );
    });
    key(&mut pty, ":50000000\r", "step 50000000/");
    report("a step back, a million bits", |i| key(&mut pty, "h", &format!("step {}/", 49_999_999 - i)));
    println!(
        "{}",
        status(&pty, "status")
            .lines()
            .find(|line| line.starts_with("VmHWM"))
            .unwrap_or("")
            .replace("VmHWM", "peak memory, a million bits")
    );
    let busy = |pty: &Pty| {
        status(pty, "schedstat").split(' ').next().and_then(|time| time.parse::<f64>().ok()).unwrap_or(f64::NAN)
    };
    std::thread::sleep(Duration::from_millis(100));
    let before = busy(&pty);
    std::thread::sleep(Duration::from_secs(2));
    println!("CPU time in two idle seconds: {} ns", busy(&pty) - before);

    let whole = |length| {
        report(&format!("decoding {length} bits, with no steps"), |_| {
            drop(
                std::process::Command::new(PROGRAM)
                    .args(&long(length)[1..])
                    .args(["--no-steps", "--format", "json"])
                    .output(),
            );
        })
    };
    let (short, long) = (whole("50000"), whole("500000"));
    println!("ten times the input takes {:.1} times the time", long / short);
}
