//! What standards and other programs write: punctured streams, `.qc` files, masked format words and logs.

use itertools::Itertools;
use serde_json::{Value, json};

use super::command_line::run;
use super::{attempt, numbers, solved};

fn bits(word: &Value) -> String {
    numbers(word).iter().join("")
}

/// The outputs of G1 = 171 and G2 = 133 at each step of a message and its tail, by the definition.
fn nasa_outputs(message: &str) -> Vec<[u32; 2]> {
    let mut register = 0;
    let step = |bit: char| {
        register = register >> 1 | u32::from(bit == '1') << 6;
        [0o171, 0o133].map(|taps: u32| (register & taps).count_ones() % 2)
    };
    message.chars().chain("000000".chars()).map(step).collect()
}

#[test]
fn ccsds_inverts_its_second_output_only_when_nothing_is_punctured() {
    let message = "101100111000101";
    let outputs = nasa_outputs(message);
    let encoded =
        |keys: &str| numbers(&solved(&format!("task=encode|code=ccsds-conv|message={message}|{keys}"))["codeword"]);
    for (rate, rows) in
        [("2/3", ["10", "11"]), ("3/4", ["101", "110"]), ("5/6", ["10101", "11010"]), ("7/8", ["1000101", "1111010"])]
    {
        let is_sent = |step: usize, j: usize| rows[j].as_bytes()[step % rows[j].len()] == b'1';
        let sent = (0..outputs.len()).cartesian_product(0..2).filter(|&(step, j)| is_sent(step, j));
        let expected = sent.clone().map(|(step, j)| outputs[step][j]).collect_vec();
        assert_eq!(encoded(&format!("rate={rate}")), expected);
        assert_eq!(encoded(&format!("puncture={}", rows.join("; "))), expected);
        let inverted = sent.map(|(step, j)| outputs[step][j] ^ j as u32).collect_vec();
        assert_eq!(encoded(&format!("rate={rate}|invert=1")), inverted);
    }
    let basic = outputs.iter().flat_map(|&[first, second]| [first, second ^ 1]).collect_vec();
    assert_eq!(encoded("rate=1/2"), basic);
    assert_eq!(encoded("puncture=1; 1"), basic);
}

#[test]
fn a_punctured_telemetry_stream_inverts_nothing() {
    let stream = |keys: &[&str]| {
        let ran = run(
            &[&["encode", "ccsds-tm", "--frames", "1", "--format", "bytes", "--output-type", "bits"], keys].concat(),
            "",
        );
        assert!(!ran.out.is_empty(), "{}", ran.error);
        ran.out
    };
    let expected = stream(&["--rate", "3/4", "--invert", "none"]);
    assert_eq!(stream(&["--rate", "3/4"]), expected);
    assert_eq!(stream(&["--puncture", "101; 110"]), expected);
    assert_ne!(stream(&["--rate", "3/4", "--invert", "1"]), expected);
}

#[test]
fn a_qc_file_gives_the_code_of_its_base_matrix() {
    let expected = solved("task=inspect|code=ldpc|base-matrix=0 0 0 -1; 0 1 -1 0; -1 2 1 0|lifting=3");
    for key in ["parity-check", "base-matrix"] {
        let problem =
            attempt(&format!("task=inspect|code=ldpc|{key}=4 3 3\n\n0 0 0 -1\n0 1 -1 0\n-1 2 1 0\n")).unwrap();
        assert_eq!(super::results(&problem), expected);
        assert_eq!(super::results(&errata::Problem::from_toml(&problem.to_toml()).unwrap()), expected);
    }
}

#[test]
fn a_word_may_leave_out_the_bits_that_a_qc_file_punctures() {
    let code = "code=ldpc|parity-check=4 2 3\n0 1 0 -1\n2 0 -1 0\n\n1 1 1 0";
    let codeword = bits(&solved(&format!("task=encode|{code}|message=101100"))["codeword"]);
    let soft = codeword[..9].chars().map(|bit| if bit == '1' { "-2.5" } else { "2.5" }).join(" ");
    for received in [&codeword[..], &codeword[..9], &soft] {
        assert_eq!(bits(&solved(&format!("{code}|received={received}"))["codeword"]), codeword);
    }
    assert!(attempt(&format!("{code}|received=1010")).unwrap_err().to_string().contains("a word has 9"));
}

/// The protograph of CCSDS's AR4JA codes, lifted by 4 and then by 512 with arbitrary shifts.
#[test]
fn a_long_code_with_no_staircase_encodes_and_decodes() {
    const PROTOGRAPH: [[usize; 5]; 3] = [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]];
    let shift = |i: usize, j: usize| {
        let is_edge = (j + 4 - i % 4) % 4 < PROTOGRAPH[i / 4][j / 4];
        if is_edge { ((i * 131 + j * 71 + i * j * j * 17) % 512).to_string() } else { "-1".into() }
    };
    let rows = (0..12).map(|i| (0..20).map(|j| shift(i, j)).join(" ")).join("\n");
    let found = solved(&format!("code=ldpc|parity-check=20 12 512\n{rows}|random-errors=200|crossover=0.02"));
    assert_eq!((&found["outcome"], numbers(&found["positions"]).len()), (&json!("corrected"), 200));
}

#[test]
fn propagation_finds_each_single_error_from_its_syndrome() {
    // Any two lines of the Fano plane share one point, so the graph has no cycle of four edges.
    let rows =
        (0..7).map(|i| (0..7).map(|j| u8::from([0, 1, 3].contains(&((j + 7 - i) % 7)))).collect_vec()).collect_vec();
    let h = rows.iter().map(|row| row.iter().join("")).join("; ");
    for (algorithm, schedule, wrong) in itertools::iproduct!(["sum-product", "min-sum"], ["flooding", "layered"], 0..7)
    {
        let syndrome = rows.iter().map(|row| row[wrong]).join("");
        let decoder = format!("algorithm={algorithm}|schedule={schedule}|crossover=0.05");
        let found = solved(&format!("code=ldpc|parity-check={h}|syndromes={syndrome}|{decoder}"));
        assert_eq!((&found["positions"], found.get("codeword")), (&json!([wrong]), None), "{decoder}");
    }
    assert_eq!(solved(&format!("code=ldpc|parity-check={h}|syndromes=1000000"))["outcome"], "failed");
}

/// A format word without its mask: five bits, and their remainder modulo 0x537.
fn format_word(data: u32) -> u32 {
    let divided = (10..15)
        .rev()
        .fold(data << 10, |rest, bit| if rest >> bit & 1 == 1 { rest ^ 0x537 << (bit - 10) } else { rest });
    data << 10 | divided
}

#[test]
fn a_format_word_is_read_with_its_mask_or_without_and_is_a_question_if_both_fit() {
    let nearest = |word: u32| (0..32).map(|data| ((format_word(data) ^ word).count_ones(), data)).min().unwrap();
    let mut questions = 0;
    for word in (0..1 << 15).step_by(61) {
        let keys = format!("code=qr-format|received={word:015b}");
        let (plain, masked) = (nearest(word), nearest(word ^ 0x5412));
        let (distance, data) = plain.min(masked);
        if distance > 3 {
            assert_eq!(solved(&keys)["outcome"], "failed");
        } else if plain.0.max(masked.0) <= 3 {
            assert!(attempt(&keys).unwrap_err().to_string().contains("masked"));
            assert_eq!(bits(&solved(&format!("{keys}|masked=true"))["message"]), format!("{:05b}", masked.1));
            assert_eq!(bits(&solved(&format!("{keys}|masked=false"))["message"]), format!("{:05b}", plain.1));
            questions += 1;
        } else {
            assert_eq!(bits(&solved(&keys)["message"]), format!("{data:05b}"), "{keys}");
        }
    }
    assert!(questions > 0);
}

/// The exit status and the results of comparing some lines.
fn compared(keys: &[&str], lines: impl Iterator<Item = Value>) -> (i32, Value) {
    let ran = run(
        &[&["check", "--against", "-", "--format", "json"], keys].concat(),
        &lines.map(|line| format!("{line}\n")).join(""),
    );
    let report: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.error));
    (ran.status, report["results"].clone())
}

#[test]
fn an_encoder_is_judged_by_its_own_messages() {
    let code = ["--code", "qr-format"];
    let line = |data: u32, slip: u32| json!({"message": format!("{data:05b}"), "codeword": format!("{:015b}", format_word(data) ^ slip)});
    assert_eq!(compared(&code, (0..32).map(|data| line(data, 0))).0, 0);
    let (status, results) = compared(&code, (0..32).map(|data| line(data, u32::from(data == 9))));
    assert_eq!((status, &results["wrong"], &results["first_mistake"]), (1, &json!([10]), &json!("codeword")));

    let vectors = run(&["vectors", "--code", "rs(15,9)", "--count", "40"], "").out;
    let vectors = vectors.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect_vec();
    assert_eq!(
        compared(&["--code", "rs(15,9)"], vectors.iter().map(|vector| json!({"codeword": vector["sent"]}))).0,
        0
    );
    // A decoder that corrects nothing is still found out.
    let idle = vectors.iter().map(|vector| json!({"codeword": vector["received"], "message": vector["message"]}));
    assert_eq!(compared(&["--code", "rs(15,9)"], idle).0, 1);
}

#[test]
fn positions_may_count_the_bits_of_each_byte_from_the_lowest() {
    let code = ["--code", "bch(255,t=4)", "--shorten", "95", "--order", "descending"];
    let line = |frame: usize, numbering: fn(usize) -> usize| {
        let wrong = (0..1 + frame % 4).map(|i| (frame * 13 + i * 37) % 160).collect_vec();
        let received = (0..160).map(|bit| u8::from(wrong.contains(&bit))).collect_vec();
        json!({"received": received, "positions": wrong.into_iter().map(numbering).collect_vec()})
    };
    let linux: fn(usize) -> usize = |bit| bit / 8 * 8 + (7 - bit % 8);
    let (status, results) = compared(&code, (0..40).map(|frame| line(frame, linux)));
    assert!(status == 0 && results["forms"]["positions"].as_str().unwrap().contains("lowest"), "{results}");
    let one_differs = (0..40).map(|frame| line(frame, if frame == 6 { |bit| bit ^ 6 } else { linux }));
    assert_eq!(compared(&code, one_differs).1["wrong"], json!([7]));
}

#[test]
fn a_file_with_no_version_never_changes_its_meaning_silently() {
    let open = |file: &str| errata::Problem::from_toml(file).map(|problem| super::results(&problem));
    for file in [
        "task = 'encode'\ncode = 'ccsds-conv'\nmessage = '101100'\npuncture = '10; 11'",
        "task = 'encode'\ncode = 'ccsds-tm'\nmessage = 'text:a'\nshorten = 222\npuncture = '10; 11'",
        "code = 'qr-format'\nreceived = '110001100011000'",
    ] {
        assert!(open(file).unwrap_err().to_string().contains("version = 2"), "{file}");
        open(&format!("version = 2\n{file}")).unwrap();
    }
    // Three errors take the zero word to within two of the mask.
    assert_eq!(bits(&open("code = 'qr-format'\nreceived = '101010000000000'").unwrap()["positions"]), "024");
}
