//! `errata scan` beside libfec on the same capture, and how its time and memory grow.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use super::libfec::Libfec;
use super::{Contestant, median, race};

const DEPTH: usize = 4;
const MARKER: usize = 4;
const FRAME: usize = MARKER + DEPTH * 255;
const FRAMES: usize = 10_000;

fn errata(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_errata"));
    command
        .args(words.split(' '))
        .args(["--interleave", &DEPTH.to_string(), "--format", "bytes"])
        .stderr(Stdio::null());
    command
}

fn made(words: &str) -> Vec<u8> {
    errata(&format!("encode {words}")).output().expect("the program runs").stdout
}

fn scanning(words: &str, file: &Path) -> Child {
    errata(&format!("scan {words}"))
        .arg(file)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .expect("the program runs")
}

/// libfec is told where the frames are, and has only to derandomise, deal out and decode them.
fn by_libfec(libfec: &Libfec, capture: &[u8], sequence: &[u8], errors: i32) -> usize {
    for frame in capture.as_chunks::<FRAME>().0 {
        for word in 0..DEPTH {
            let mut bytes = std::array::from_fn(|i| frame[MARKER + i * DEPTH + word] ^ sequence[i * DEPTH + word]);
            assert_eq!(libfec.ccsds(&mut bytes), errors);
        }
    }
    capture.len() / FRAME
}

/// Pipes so many copies of a capture through, and gives the seconds and the peak memory.
fn streamed(words: &str, capture: &[u8], copies: usize) -> (f64, String) {
    let (start, mut child) = (Instant::now(), scanning(words, Path::new("-")));
    let mut pipe = child.stdin.take().expect("it is piped");
    (0..copies).for_each(|_| pipe.write_all(capture).expect("the scan reads it all"));
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    drop(pipe);
    child.wait().expect("the scan ends");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    (start.elapsed().as_secs_f64(), peak.trim().into())
}

pub fn run(libfec: Option<&Libfec>) {
    let sequence = made(&format!("ccsds-cadu hex:{}", "00".repeat(DEPTH * 223))).split_off(MARKER);
    for errors in [16, 0] {
        let capture = made(&format!("ccsds-cadu --frames {FRAMES} --random-errors {errors}"));
        let mut file = tempfile::NamedTempFile::new().expect("there is a folder for it");
        file.write_all(&capture).expect("there is room for it");
        let mut contestants: Vec<Contestant> = Vec::new();
        if let Some(libfec) = libfec {
            contestants.push(("libfec", Box::new(|| by_libfec(libfec, &capture[..1000 * FRAME], &sequence, errors))));
        }
        let whole = || {
            scanning("--code ccsds-cadu", file.path()).wait().map_or(0, |status| FRAMES * usize::from(status.success()))
        };
        contestants.push(("errata scan", Box::new(whole)));
        race(&format!("CCSDS frames of depth {DEPTH}, with {errors} errors in each word"), contestants);
    }
    let captures = [
        ("--code ccsds-cadu", format!("ccsds-cadu --frames {FRAMES} --random-errors 8")),
        ("--code ccsds-tm --input-type i8", format!("ccsds-tm --frames {} --ebn0 3 --output-type i8", FRAMES / 16)),
    ];
    for (words, making) in captures {
        let capture = made(&making);
        let rounds = [0; 3].map(|_| [10, 100].map(|copies| streamed(words, &capture, copies)));
        let seconds = median(rounds.iter().map(|[_, long]| long.0).collect());
        let ratio = median(rounds.iter().map(|[short, long]| long.0 / short.0).collect());
        let (size, peak) = (capture.len() / 10_000, &rounds[0][1].1);
        println!("scan {words}: {size} MB take {seconds:.1} s, {ratio:.1} times as long as a tenth, and {peak}");
    }
}
