//! Raw files, captures and other decoders' results, through the program.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::command_line::{Ran, run};

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(&self, name: &str, bytes: impl IntoIterator<Item = u8>) -> &Folder {
        std::fs::write(self.path(name), Vec::from_iter(bytes)).unwrap();
        self
    }

    /// `~` stands for the folder.
    fn run(&self, line: &str) -> Ran {
        let words = line.split(' ').map(|word| word.replace('~', self.0.path().to_str().unwrap())).collect::<Vec<_>>();
        run(&words.iter().map(String::as_str).collect::<Vec<_>>(), "")
    }

    fn json(&self, line: &str) -> Value {
        let ran = self.run(&format!("{line} --format json --no-steps"));
        serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{line}\n{}", ran.error))
    }
}

/// The frame of conv(7,5) for the message 1011 eight times over, as samples with a fixed ripple.
fn samples() -> (Vec<u32>, Vec<f32>) {
    let message = [1, 0, 1, 1].repeat(8);
    let bit =
        |step: usize, delay: usize| step.checked_sub(delay).and_then(|step| message.get(step)).copied().unwrap_or(0);
    let sent = (0..34).flat_map(|step| [bit(step, 0) ^ bit(step, 1) ^ bit(step, 2), bit(step, 0) ^ bit(step, 2)]);
    let values = sent
        .zip(0..)
        .map(|(bit, i)| (1.0 - 2.0 * bit as f32) * if i == 9 { -0.25 } else { 1.0 + (i % 5) as f32 / 8.0 });
    (message.clone(), values.collect())
}

#[test]
fn each_type_of_file_gives_the_same_message_and_the_wrong_type_is_named() {
    let (folder, (message, values)) = (Folder::new(), samples());
    folder.with("f32", values.iter().flat_map(|value| value.to_le_bytes()));
    folder.with("i8", values.iter().map(|value| (32.0 * value) as i8 as u8));
    folder.with("u8", values.iter().map(|value| (128.0 - 80.0 * value) as u8));
    folder.with("bits", values.iter().map(|&value| u8::from(value < 0.0)));
    folder.with("upside", values.iter().flat_map(|value| (-value).to_le_bytes()));
    for how in [
        "f32 --input-type f32",
        "i8 --input-type i8",
        "u8 --input-type u8",
        "bits --input-type bits",
        "upside --input-type f32 --polarity plus-is-one",
        "u8 --input-type u8 --polarity plus-is-one",
    ] {
        let decoded = folder.json(&format!("decode --code conv(7,5) --received @~/{how}"));
        assert_eq!(
            (&decoded["outcome"], &decoded["results"]["message"], decoded.get("remarks")),
            (&json!("corrected"), &json!(message), None),
            "{how}"
        );
        assert_eq!(decoded["received"].as_array().unwrap().len(), 68);
    }
    assert_eq!(
        folder.json("decode conv(7,5) @~/upside --input-type f32 --polarity plus-is-one")["received"],
        json!(values)
    );
    for how in [
        "f32",
        "f32 --decision soft",
        "i8",
        "u8",
        "f32 --input-type i8",
        "i8 --input-type f32",
        "u8 --input-type bits",
        "bits --input-type u8",
    ] {
        let ran = folder.run(&format!("decode --code conv(7,5) --received @~/{how}"));
        assert!(ran.status == 2 && ran.error.contains("input-type"), "{how}: {}", ran.error);
    }
    assert!(folder.run("decode rs(7,3) @~/f32").error.contains("input-type is f32"));
}

#[test]
fn bytes_go_out_and_come_back() {
    let folder = Folder::new();
    assert_eq!(folder.run("encode qr(26,16) text:abcdefghijklmnop --output ~/word.bin").status, 0);
    assert_eq!(folder.run("decode qr(26,16) @~/word.bin --format bytes").out, "abcdefghijklmnop");
    assert_eq!(run(&["decode", "hamming(7,4)", "@-", "--format", "json"], "0110111\n").status, 0);
    for (code, message, raw_type) in
        [("voyager --length 16", "text:Hi", "bytes"), ("nr-polar(512,16)", "text:Hi", "bits")]
    {
        folder.run(&format!("encode {code} {message} --output-type {raw_type} --output ~/word.bin"));
        assert_eq!(folder.run(&format!("decode {code} @~/word.bin --input-type {raw_type} --format bytes")).out, "Hi");
    }
    let failed = folder.with("noise", (0..26).map(|i| 9 * i)).run("decode qr(26,16) @~/noise --output ~/none.bin");
    assert!(failed.status == 1 && failed.error.contains("failed") && !folder.path("none.bin").exists());
}

#[test]
fn a_scan_is_a_table_json_csv_or_the_payload() {
    let (folder, text) = (Folder::new(), "All that glitters is not gold. ".repeat(15));
    folder.with("text", text.bytes()).run("encode ccsds-tm @~/text --input-type bytes --ebn0 4 --output ~/pass.i8");
    let scan = "scan ~/pass.i8 --input-type i8 --code ccsds-tm";
    assert_eq!(folder.run(&format!("{scan} --format bytes")).out.trim_end_matches('\0'), text);
    assert!(
        folder.run(scan).out.contains("3 frames")
            && folder.run(&format!("{scan} --format csv")).out.lines().count() == 4
    );
    let frame = folder.json(scan)["results"]["frames"][1].take();
    assert_eq!((&frame["offset"], &frame["message"]), (&json!(4144), &json!(text.as_bytes()[223..446])));
    assert_eq!(folder.json(&format!("{scan} --frame 2"))["results"]["message"], frame["message"]);
    assert!(folder.run(&format!("{scan} --randomiser none")).out.contains("still randomised"));
    assert!(folder.run(&format!("{scan} --basis conventional")).status == 1);
    let empty = folder.with("empty", []).run("scan ~/empty --code ccsds-cadu");
    assert!(empty.status == 1 && empty.out.contains("1ACFFC1D"), "{}", empty.out);
}

fn vectors(keys: &str) -> Vec<Value> {
    Folder::new().run(&format!("vectors {keys}")).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn compared(keys: &str, lines: &[Value]) -> Value {
    let text = lines.iter().map(|line| format!("{line}\r\n")).collect::<String>();
    Folder::new().with("lines", text.bytes()).json(&format!("check {keys} --against ~/lines"))["results"].take()
}

#[test]
fn vectors_cover_the_corners() {
    let all = vectors("--code rs(15,9) --count 16 --seed 3");
    let wrong = |line: &Value| (0..15).filter(|&i| line["sent"][i] != line["received"][i]).collect::<Vec<_>>();
    let (hard, erased): (Vec<_>, Vec<_>) = all.iter().partition(|line| line.get("erasures").is_none());
    for places in [&[][..], &[0], &[14]] {
        assert!(hard.iter().any(|line| wrong(line) == places));
    }
    assert!([3, 4].iter().all(|&count| hard.iter().any(|line| wrong(line).len() == count)));
    assert!(erased.iter().any(|line| line["positions"] == line["erasures"]));
    assert!(all.iter().any(|line| line["syndromes"][0] == 0 && line["outcome"] == "corrected"));
    assert!(all.iter().any(|line| line["outcome"] == "miscorrected" && line["codeword"] != line["sent"]));
    assert_eq!(vectors("--code rs(15,9) --count 5 --seed 3"), all[..5]);
    let folder = Folder::new();
    folder.run("vectors --code rs(15,9) --count 16 --seed 3 --readmemh ~");
    let memory = std::fs::read_to_string(folder.path("received.hex")).unwrap();
    let words = memory.lines().flat_map(|line| line.split("//").next().unwrap().split_whitespace());
    assert!(
        words
            .map(|word| u32::from_str_radix(word, 16).unwrap())
            .eq(all.iter().flat_map(|line| super::numbers(&line["received"])))
    );
}

/// A decoder for RS(15,9) that shares nothing with ours. It never divides in Berlekamp–Massey, writes its syndromes
/// as logarithms, and counts positions from the word's end.
fn their_decode(received: &[u32], bug: &str) -> Value {
    let exp = |power: i32| (0..power.rem_euclid(15)).fold(1, |a: u32, _| a << 1 ^ if a & 8 != 0 { 0x13 } else { 0 });
    let log = |a: u32| (0..15).find(|&power| exp(power) == a).unwrap_or(15);
    let times = |a: u32, b: u32| if a == 0 || b == 0 { 0 } else { exp(log(a) + log(b)) };
    let at = |poly: &[u32], power: i32| poly.iter().rev().fold(0, |sum, &c| times(sum, exp(power)) ^ c);
    let term = |a: &[u32], b: &[u32], power: usize| (0..=power).fold(0, |sum, i| sum ^ times(a[i], b[power - i]));
    let first = if bug == "first-root" { 1 } else { 0 };
    let syndromes: Vec<u32> = (0..6).map(|j| at(received, first + j)).collect();
    let (mut locator, mut length, mut scale, mut discrepancies) = (vec![1, 0, 0, 0, 0, 0, 0], 0, 1, Vec::new());
    let mut saved = locator.clone();
    for step in 0..6 {
        let discrepancy = term(&locator, &syndromes, step);
        discrepancies.push(discrepancy);
        if bug == "massey" && step == 0 && discrepancy == 0 {
            continue;
        }
        saved = [&[0], &saved[..6]].concat();
        let next = locator.iter().zip(&saved).map(|(&a, &b)| times(scale, a) ^ times(discrepancy, b)).collect();
        let old = std::mem::replace(&mut locator, next);
        if discrepancy != 0 && 2 * length <= step {
            (saved, length, scale) = (old, step + 1 - length, discrepancy);
        }
    }
    let roots: Vec<i32> = (0..if bug == "chien" { 14 } else { 15 }).filter(|&i| at(&locator, -i) == 0).collect();
    let logs: Vec<i32> = syndromes.iter().map(|&syndrome| log(syndrome)).collect();
    let positions: Vec<i32> = roots.iter().map(|i| 14 - i).collect();
    let mut line = json!({"received": received, "syndromes": logs, "discrepancies": discrepancies, "locator": locator, "positions": positions, "outcome": "failed"});
    if roots.len() == length && length <= 3 || bug == "roots" {
        let evaluator: Vec<u32> = (0..6).map(|power| term(&locator, &syndromes, power)).collect();
        let derivative: Vec<u32> = (1..7).map(|power| if power % 2 == 1 { locator[power] } else { 0 }).collect();
        let factor = |i: i32| if bug == "forney" { 0 } else { i * (1 - first) };
        let values: Vec<u32> =
            roots.iter().map(|&i| times(at(&evaluator, -i), exp(factor(i) - log(at(&derivative, -i))))).collect();
        (line["evaluator"], line["values"], line["outcome"]) = (json!(evaluator), json!(values), json!("corrected"));
    }
    line
}

#[test]
fn another_decoder_is_found_right_and_each_of_its_bugs_is_named() {
    let keys = "--code rs(15,9) --first-root 0";
    let words: Vec<_> = vectors(&format!("{keys} --count 80 --no-erasures"))
        .iter()
        .map(|line| super::numbers(&line["received"]))
        .collect();
    let with = |bug: &str| compared(keys, &words.iter().map(|word| their_decode(word, bug)).collect::<Vec<_>>());
    let right = with("");
    assert_eq!((&right["frames"], &right["wrong"]), (&json!(80), &json!([])), "{right}");
    for (bug, value, words) in [
        ("chien", "positions", "error in the last position"),
        ("forney", "values", "Forney's formula has the factor"),
        ("massey", "discrepancies", "first syndrome of 0"),
        ("roots", "outcome", "beyond correction"),
        ("first-root", "syndromes", r#""explained_by":{"first-root":1}"#),
    ] {
        let found = with(bug);
        assert!(found["first_mistake"] == value && found.to_string().contains(words), "{bug}: {found}");
        assert_eq!(found.get("explained_by").is_some(), bug == "first-root", "{bug}: {found}");
    }
}

#[test]
fn lines_may_hold_any_of_the_results_and_one_wrong_value_is_found() {
    for keys in ["--code rs(15,9)", "--code hamming(7,4)", "--code conv(7,5) --length 9 --decision soft"] {
        let mut lines = vectors(&format!("{keys} --count 24"));
        assert_eq!(compared(keys, &lines)["wrong"], json!([]), "{keys}");
        lines
            .iter_mut()
            .for_each(|line| line.as_object_mut().unwrap().retain(|name, _| name == "codeword" || name == "outcome"));
        lines[3]["codeword"][2] = json!(u32::from(lines[3]["codeword"][2] == 0));
        let found = compared(keys, &lines);
        assert_eq!((&found["wrong"], &found["first_mistake"]), (&json!([4]), &json!("codeword")), "{keys}");
    }
    let mut lines = vectors("--code rs(7,3) --count 3");
    lines[1]["syndromes"] = json!([0.0, 0.0, 0.0, 0.0]);
    for (text, line) in [(json!(lines).to_string(), 2), (format!("title\n# {}\n\n# {:#}", lines[0], lines[1]), 4)] {
        let found = Folder::new().with("lines", text.bytes()).json("check --code rs(7,3) --against ~/lines");
        assert_eq!(
            (&found["results"]["wrong"], &found["results"]["first_mistake"]),
            (&json!([line]), &json!("syndromes"))
        );
    }
    let ran = Folder::new()
        .with("lines", *b"# run 1\n{\"received\": [1, 2]}\n")
        .run("check --code rs(7,3) --against ~/lines");
    assert!(ran.status == 2 && ran.error.contains("lines:2") && ran.error.contains("expected 7"), "{}", ran.error);
}

#[test]
#[cfg(unix)]
fn a_frame_opens_from_the_list_even_when_the_capture_is_piped() {
    let folder = Folder::new();
    folder.run("encode ccsds-cadu --frames 700 --crossover 0.005 --output ~/pass.bin");
    let line = format!("cat '{}' | '{}' scan - --code ccsds-cadu", folder.path("pass.bin").display(), super::PROGRAM);
    let mut pty = super::pty::Pty::run(&["sh", "-c", &line]);
    for (keys, shown) in [
        ("", "700 frames"),
        ("n", "gave up"),
        ("\r", "[Chain]"),
        ("G", "[Failed]"),
        ("q", "over time"),
        ("G", "row 700 of 700"),
    ] {
        pty.press(keys);
        pty.wait_for(shown);
    }
    pty.press("q");
    assert_eq!(pty.child.wait().unwrap().exit_code(), 1);
}
