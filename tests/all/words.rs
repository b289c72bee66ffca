//! Words as people give them.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::command_line::run;
use super::{attempt, for_all, numbers, solved};

/// A decode's outcome, results and remarks.
fn decoded(arguments: &[&str]) -> Value {
    let ran = run(&[&["decode"], arguments, &["--format", "json", "--no-steps"]].concat(), "");
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{arguments:?}: {}", ran.error))
}

/// ITU-R M.584-2: 21 bits, their remainder by x¹⁰ + x⁹ + x⁸ + x⁶ + x⁵ + x³ + 1, and a bit for even parity.
fn pager_word(message: u32) -> u32 {
    let reduce = |rest: u32, bit: u32| if rest >> (bit + 10) & 1 == 1 { rest ^ 0x769 << bit } else { rest };
    let word = message << 10 | (0..21).rev().fold(message << 10, reduce);
    word << 1 | word.count_ones() & 1
}

#[test]
fn a_pagers_word_gives_its_message_in_every_spelling() {
    assert_eq!(pager_word(0x0F5138), 0x7A89C197);
    for_all(200, (0..1u32 << 21, 0..12u32, prop::collection::btree_set(0..32u32, 0..=2)), |(message, shift, wrong)| {
        let message = message >> shift;
        let word = wrong.iter().fold(pager_word(message), |word, bit| word ^ 1 << bit);
        let spellings = [
            format!("{word:#X}"),
            format!("hex:{word:08x}"),
            format!("{word:032b}"),
            format!("${word:08X}"),
            format!("{:031b}", word >> 1),
        ];
        for text in spellings {
            let found = solved(&format!("code=pocsag|received={text}"));
            assert_eq!(numbers(&found["message"]).iter().fold(0, |bits, bit| bits << 1 | bit), message, "{text}");
            assert_eq!(
                found["outcome"],
                if wrong.iter().all(|&bit| bit == 0) { "clean" } else { "corrected" },
                "{text}"
            );
        }
    });
}

#[test]
fn a_pagers_parity_detects_a_third_error() {
    for (wrong, outcome) in
        [(0b1, "clean"), (0b11, "corrected"), (0b110, "corrected"), (0b111, "failed"), (0b1110, "failed")]
    {
        assert_eq!(decoded(&["pocsag", &format!("{:#x}", 0x7A89C197 ^ wrong)])["outcome"], outcome, "{wrong:b}");
    }
}

#[test]
fn a_question_gives_each_spelling_and_the_status_2() {
    let ran = run(&["encode", "conv(111,101)", "1011"], "");
    assert_eq!((ran.status, &*ran.out), (2, ""));
    assert!(ran.error.contains("--code 'conv(0o111,0o101)'") && ran.error.contains("--code 'conv(0b111,0b101)'"));
    let ran = run(&["open", "-"], "task = 'inspect'\ncode = 'hamming(7)'");
    assert!(ran.status == 2 && ran.error.contains(r#"code = "hamming(7,4)""#), "{}", ran.error);
}

#[test]
fn a_file_of_text_is_its_symbols_or_its_bytes_as_the_reader_says() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "cafe babe").unwrap();
    let message = format!("@{}", file.path().display());
    let crc = |more: &[&str]| run(&[&["encode", "crc-32", "--no-steps"], more].concat(), "");
    assert_eq!(crc(&[&message]).status, 2);
    assert_eq!(crc(&[&message, "--input-type", "bytes"]).out, crc(&["text:cafe babe"]).out);
    assert_eq!(crc(&[&message, "--input-type", "typed"]).out, crc(&["hex:cafebabe"]).out);
    let output = tempfile::NamedTempFile::new().unwrap();
    let encode = ["encode", "qr(20,16)", &message, "--format", "bytes", "--output", output.path().to_str().unwrap()];
    assert!(run(&encode, "").error.contains("looks like hex"));
    for (input_type, start) in [("bytes", &b"cafe babe"[..]), ("typed", b"\xca\xfe\xba\xbe")] {
        assert_eq!(run(&[&encode[..], &["--input-type", input_type]].concat(), "").status, 0);
        assert!(std::fs::read(&output).unwrap().starts_with(start));
    }
}

#[test]
fn typed_levels_are_read_under_their_input_type() {
    assert_eq!(
        decoded(&["conv(7,5)", "255 250 240 10 251 255", "--input-type", "u8"])["results"]["message"],
        json!([1])
    );
}

#[test]
fn results_are_printed_as_the_word_was_typed() {
    for (arguments, line) in [
        (&["encode", "crc-16/modbus", "text:123456789"][..], "0x4B37"),
        (&["encode", "crc-16/modbus", "hex:01030000000A"], "01 03 00 00 00 0A C5 CD"),
        (&["encode", "crc", "11100011", "--generator", "110011"], "crc: 11010"),
        (&["decode", "golay(24,12)", "0xD7880F", "--generator", "0xC75", "--order", "descending"], "message: 0xD78"),
        (&["decode", "rs(7,3)", "3 1 2 4 3 2 1"], "(3 1 0 0 3 2 1)"),
    ] {
        let out = run(&[arguments, &["--no-steps"]].concat(), "").out;
        assert!(out.contains(line), "{out}");
    }
}

#[test]
fn bare_words_stand_for_the_keys_of_every_task() {
    for (short, long) in [
        (&["lfsr", "010111100010"][..], &["lfsr", "--sequence", "010111100010"][..]),
        (&["factor", "x^6", "-", "1"], &["factor", "--polynomial", "x^6-1"]),
        (&["gcd", "x^4+x^2+1", "x^2+1"], &["gcd", "--polynomials", "x^4+x^2+1; x^2+1"]),
        (&["dft", "0 0 a 0 0 0 0", "--field", "8"], &["dft", "--vector", "0 0 a 0 0 0 0", "--field", "8"]),
        (&["field", "GF(9)"], &["field", "--field", "9"]),
        (&["hats", "7"], &["hats", "--players", "7"]),
    ] {
        let [short, long] = [short, long].map(|words| run(&[words, &["--format", "json"]].concat(), ""));
        assert_eq!((short.status, &short.out), (0, &long.out), "{}", short.error);
    }
}

/// Two requests from the Modbus specification's examples, with their CRCs.
#[test]
fn identify_takes_several_frames_and_keeps_to_the_keys_that_it_is_given() {
    let frames = ["01030000000AC5CD", "1103006B00037687"];
    assert!(run(&["identify", frames[0], frames[1]], "").out.contains("crc-16/modbus"));
    assert!(run(&["identify", "@-"], &frames.join("\r\n\r\n")).out.contains("crc-16/modbus"));
    assert!(run(&["identify", frames[0], "--poly", "0x18005"], "").out.contains("crc-16/modbus"));
    assert_eq!(run(&["identify", frames[0], frames[1], "--poly", "0x11021"], "").status, 1);
    assert_eq!(run(&["identify", frames[0], "--traceback", "3"], "").status, 2);
}

#[test]
fn errors_and_erasures_may_be_patterns_polynomials_or_ranges() {
    for errors in ["13 14", "000000000000011", "x^13 + x^14", "13..14", "13-14", "{13: 1, 14: 1}"] {
        assert_eq!(solved(&format!("code=bch(15,7)|errors={errors}"))["positions"], json!([13, 14]), "{errors}");
    }
    for damage in ["errors=0 a 1 0 0 0 0", "errors=a x + x^2", "erasures=0110000", "erasures=1..2"] {
        assert_eq!(solved(&format!("code=rs(7,3)|{damage}"))["positions"], json!([1, 2]), "{damage}");
    }
    assert!(attempt("code=bch(15,7)|errors=0011").unwrap_err().message().contains("each of the 15"));
    let clash = attempt("code=hamming(7,4)|message=0000|received=0100000|errors=2").unwrap_err();
    assert!(clash.message().contains("position 1"));
}

#[test]
fn a_text_is_its_bytes_with_its_spaces() {
    let codeword = numbers(&solved("task=encode|code=qr(6,4)|message=text: é ")["codeword"]);
    assert_eq!(codeword[..4], [0x20, 0xC3, 0xA9, 0x20]);
}

#[test]
fn bare_words_are_the_code_and_then_the_word() {
    let by_flags = decoded(&["--code", "rs(7,3)", "--received", "3 1 2 4 3 2 1"]);
    assert_eq!(by_flags["results"]["positions"], json!([2, 3]));
    assert_eq!(decoded(&["rs(7,3)", "3 1 2 4 3 2 1"]), by_flags);
    assert_eq!(decoded(&["rs(7,3)", "3", "1", "2", "4", "3", "2", "1"]), by_flags);
    assert_eq!(decoded(&["--code", "rs(7,3)", "3 1 2 4 3 2 1"]), by_flags);
    let soft = decoded(&["conv(7,5)", "-0.9 -1 -1 1 -1 -1", "--decision", "soft"]);
    assert_eq!(soft["results"]["message"], json!([1]));
    assert!(run(&["encode", "conv(7,5)", "1", "--format", "json"], "").out.contains("[1,1,1,0,1,1]"));
    assert!(run(&["decode", "rs(7,3)", "--received", "3", "1"], "").error.contains("`1` belongs to no key"));
}

#[test]
fn remarks_reach_standard_error_when_the_output_is_a_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["out.svg", "out.json", "out.txt"] {
        let path = folder.path().join(name);
        let ran = run(&["decode", "hamming(7,4)", "0x5A", "--seed", "1", "--output", path.to_str().unwrap()], "");
        assert!(ran.error.contains("note: `seed` does not apply"), "{name}: {}", ran.error);
    }
}

#[test]
fn a_file_of_bits_with_a_slip_is_not_taken_for_raw_bytes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "11 10 00 12 11 00\n").unwrap();
    let ran = run(&["decode", "conv(7,5)", &format!("@{}", file.path().display())], "");
    assert!(ran.status == 2 && ran.error.contains("2 is not in GF(2)"), "{}", ran.error);
}

#[test]
fn soft_values_leave_the_letter_l_to_a_decoder_that_sees_only_their_signs() {
    let text = |algorithm| {
        let word = "0.9 -1.2 0.3 0.8 1.1 0.7 1.0";
        run(&["decode", "bch(7,4)", word, "--decision", "soft", "--algorithm", algorithm], "").out
    };
    assert!(text("berlekamp-massey").contains("soft = 0.9, -1.2"));
    assert!(text("chase").contains("L = 0.9, -1.2"));
}
