//! A result is a success only when it is earned, and has no warning when it is.

use errata::{Outcome, Problem};
use itertools::Itertools;
use serde_json::Value;

use super::command_line::{Ran, run};

/// Bytes from a xorshift generator.
fn noise(count: usize, seed: u64) -> Vec<u8> {
    let mut state = 0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(seed + 1);
    let next = |_| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 32) as u8
    };
    (0..count).map(next).collect()
}

/// Runs a line in which `~` stands for a file that starts with some bytes, and gives the bytes that it ends with.
fn with_file(line: &str, extension: &str, bytes: &[u8]) -> (Ran, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("capture.{extension}"));
    std::fs::write(&path, bytes).unwrap();
    let words = line.split(' ').map(|word| word.replace('~', path.to_str().unwrap())).collect_vec();
    (run(&words.iter().map(String::as_str).collect_vec(), ""), std::fs::read(path).unwrap())
}

fn made(keys: &str, extension: &str) -> Vec<u8> {
    let (ran, bytes) = with_file(&format!("encode {keys} --format bytes --output ~"), extension, &[]);
    assert_eq!(ran.status, 0, "{keys}: {}", ran.error);
    bytes
}

fn json(line: &str, extension: &str, bytes: &[u8]) -> Value {
    let ran = with_file(&format!("{line} --format json --no-steps"), extension, bytes).0;
    let report: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{line}: {}", ran.error));
    assert_eq!(ran.status == 0, report["outcome"] == "clean" || report["outcome"] == "corrected", "{line}");
    report
}

fn frames(code: &str, extension: &str, bytes: &[u8]) -> Vec<Value> {
    json(&format!("scan ~ --code {code}"), extension, bytes)["results"]["frames"].as_array().unwrap().clone()
}

/// The messages that would be in the payload.
fn delivered(frames: &[Value]) -> Vec<&Value> {
    let is_good = |frame: &&Value| frame["outcome"] == "clean" || frame["outcome"] == "corrected";
    frames.iter().filter(is_good).map(|frame| &frame["message"]).collect()
}

#[test]
fn noise_is_doubtful_and_gives_no_payload() {
    for (code, length) in [
        ("voyager --length 294", 600),
        ("conv(7,5) --length 198 --algorithm bcjr", 400),
        ("lte-turbo(64)", 204),
        ("polar(256,128)", 256),
        ("polar(256,64) --list 2", 256),
    ] {
        let soft = noise(8 * length, 1).iter().map(|&byte| (byte as i8 / 4) as u8).collect_vec();
        for (extension, bytes) in [("i8", soft), ("bytes", noise(length, 2))] {
            let found = frames(code, extension, &bytes);
            assert!(found.len() == 8 && found.iter().all(|frame| frame["outcome"] == "doubtful"), "{code}");
            assert!(found[0]["message"].is_array());
            let payload = with_file(&format!("scan ~ --code {code} --format bytes"), extension, &bytes).0;
            assert_eq!((payload.status, &*payload.out), (1, ""), "{code}");
        }
        let opened = json(&format!("scan ~ --code {code} --frame 2"), "bytes", &noise(length, 2));
        assert_eq!(opened["outcome"], "doubtful", "{code}");
    }
}

#[test]
fn right_frames_are_hardly_ever_doubtful() {
    for (code, decibels, extension) in [
        ("dvb-conv --rate 7/8 --length 694", 4.0, "f32"),
        ("dvb-conv --rate 7/8 --length 106", 6.0, "bits"),
        ("polar(256,128)", 3.0, "i8"),
    ] {
        let [sent, found] = [40.0, decibels]
            .map(|at| frames(code, extension, &made(&format!("{code} --frames 200 --ebn0 {at}"), extension)));
        let right = found.iter().zip(&sent).filter(|(found, sent)| found["message"] == sent["message"]).collect_vec();
        let doubted = right.iter().filter(|(found, _)| found["outcome"] == "doubtful").count();
        assert!(right.len() > 100 && 100 * doubted < right.len(), "{code}: {doubted} of {}", right.len());
    }
}

fn solved(keys: &[(&str, &str)]) -> errata::Solution {
    Problem::from_keys(keys.iter().copied()).unwrap().solve()
}

#[test]
fn a_decode_that_did_its_job_has_no_warning() {
    let zeros = format!("0110{}", "0".repeat(196));
    for (code, received) in [("hamming(7,4)", "0000100"), ("conv(7,5)", "11 10 10 01 01 11"), ("voyager", &zeros)] {
        let report = json(&format!("decode {code} {}", received.replace(' ', "")), "bytes", &[]);
        assert_eq!((&report["outcome"], report.get("remarks")), (&"corrected".into(), None), "{code}");
    }
}

#[test]
fn what_was_sent_settles_every_doubt() {
    let outcome = |errors| solved(&[("code", "voyager"), ("length", "300"), ("random-errors", errors)]).outcome();
    assert_eq!(["10", "300"].map(outcome), [Outcome::Corrected, Outcome::Miscorrected]);
}

#[test]
fn inspect_gives_the_share_of_words_in_the_spheres() {
    // Hamming's spheres fill the space. Those of the extended code hold 1 + 8 of every 16 words.
    let share = |code| solved(&[("task", "inspect"), ("code", code)]).result_json("noise_passes").unwrap();
    assert_eq!(["hamming(7,4)", "hamming(8,4)"].map(|code| share(code).parse::<f64>().unwrap()), [1.0, 0.5625]);
}

#[test]
fn the_wrong_polarity_is_doubtful() {
    let one = made("voyager text:Hello --ebn0 9 --polarity plus-is-one", "f32");
    for decoder in ["viterbi", "bcjr"] {
        let report = json(&format!("decode voyager @~ --algorithm {decoder}"), "f32", &one);
        assert!(report["outcome"] == "doubtful" && report["reason"].to_string().contains("polarity"), "{report}");
    }
    let many = made("voyager --length 200 --frames 20 --ebn0 6 --polarity plus-is-one", "f32");
    assert!(delivered(&frames("voyager --length 200", "f32", &many)).is_empty());
    assert_eq!(delivered(&frames("voyager --length 200 --polarity plus-is-one", "f32", &many)).len(), 20);
}

#[test]
fn a_word_that_is_clean_in_the_other_order_is_not_corrected() {
    let mut corrected = 0;
    for seed in 0..4 {
        let word = made(&format!("rs(255,253) --order descending --frames 1 --seed {seed}"), "bytes");
        corrected += usize::from(json("decode rs(255,253) @~", "bytes", &word)["outcome"] == "corrected");
        assert_eq!(json("decode rs(255,253) @~ --order descending", "bytes", &word)["outcome"], "clean");
    }
    assert_eq!(corrected, 0);
}

#[test]
fn a_slip_costs_the_frames_after_it_and_none_that_a_clean_word_confirmed() {
    for (code, extension, length, slip) in [
        ("rs(255,245)", "bytes", 255, 1),
        ("rs(255,251)", "bytes", 255, 7),
        ("bch(63,45)", "bits", 63, 2),
        ("voyager --length 100", "bits", 212, 2),
    ] {
        let whole = made(&format!("{code} --frames 60"), extension);
        let (sent, cut) = (frames(code, extension, &whole), 30 * length);
        let lost = [&whole[..cut], &whole[cut + slip..]].concat();
        let gained = [&whole[..cut], &whole[7..7 + slip], &whole[cut..]].concat();
        for slipped in [lost, gained] {
            let found = frames(code, extension, &slipped);
            let delivered = delivered(&found);
            assert!((20..=30).contains(&delivered.len()), "{code}: {}", delivered.len());
            assert!(delivered.iter().zip(&sent).all(|(message, sent)| **message == sent["message"]), "{code}");
        }
    }
}

#[test]
fn markers_that_are_spaced_for_a_longer_frame_are_believed_over_a_word_of_zeros() {
    let marker = [0x1A, 0xCF, 0xFC, 0x1D];
    let (code, filling) = ("rs(255,223) --sync hex:1ACFFC1D", noise(100, 3));
    let zeros = [&marker[..], &[0; 255], &filling].concat().repeat(100);
    let report = json(&format!("scan ~ --code {code}"), "bytes", &zeros);
    assert!(report["results"]["totals"]["doubtful"] == 100 && report["reason"].to_string().contains("355 bytes"));
    // Words that are not plain show that the rest is only filling.
    let padded =
        made(&format!("{code} --frames 9"), "bytes").chunks(259).flat_map(|it| [it, &filling].concat()).collect_vec();
    assert_eq!(delivered(&frames(code, "bytes", &padded)).len(), 9);
}

#[test]
fn a_randomiser_that_shows_in_one_frame_spoils_the_frames_round_it() {
    let payload = [noise(223, 4), vec![0x55; 223], noise(223, 5)].concat();
    let hex = payload.iter().map(|byte| format!("{byte:02X}")).join("");
    for (sent, read) in [("none", "ccsds"), ("ccsds", "none"), ("ccsds", "ccsds")] {
        let capture = made(&format!("ccsds-cadu hex:{hex} --randomiser {sent}"), "bytes");
        let found = frames(&format!("ccsds-cadu --randomiser {read}"), "bytes", &capture);
        assert_eq!((found.len(), delivered(&found).len()), (3, if sent == read { 3 } else { 0 }));
    }
}

#[test]
fn our_own_captures_scan_with_the_same_keys() {
    for code in ["wifi-ldpc(648,324)", "lte-turbo(40)", "polar(128,64) --check-rule exact", "repetition(5)"] {
        let sent = frames(code, "bits", &made(&format!("{code} --frames 7"), "bits"));
        for extension in ["f32", "i8", "u8", "bits", "bytes"] {
            let decibels = if code == "repetition(5)" { 14 } else { 7 };
            let capture = made(&format!("{code} --frames 7 --ebn0 {decibels}"), extension);
            let found = frames(&format!("{code} --frames 7"), extension, &capture);
            assert!(delivered(&found).into_iter().eq(sent.iter().map(|frame| &frame["message"])), "{code} {extension}");
        }
    }
}

#[test]
fn zeros_that_may_fill_the_last_byte_are_a_question() {
    let ran = with_file("decode voyager @~ --format bytes", "bin", &made("voyager text:Hi", "bin")).0;
    assert!(ran.status == 2 && ran.error.contains("--length 16") && ran.error.contains("--length 18"), "{}", ran.error);
}

#[test]
fn silence_and_frames_that_are_cut_short_give_no_payload() {
    assert!(delivered(&frames("wifi-ldpc(648,324)", "i8", &[0; 1296])).is_empty());
    let capture = made("voyager --length 300 --sync 1ACFFC1D --frames 20 --ebn0 5", "i8");
    let count =
        |length| delivered(&frames(&format!("voyager --length {length} --sync 1ACFFC1D"), "i8", &capture)).len();
    assert_eq!([200, 300, 310].map(count), [0, 20, 0]);
}
