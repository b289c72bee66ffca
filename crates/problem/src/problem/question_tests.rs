//! Text with one ordinary reading is read with no note, and text with two is a question.

use itertools::Itertools;

use super::{Keys, Problem};
use crate::Outcome;
use crate::testing::{attempt, problem};

fn result(problem: &Problem, name: &str) -> String {
    problem.solve().result_json(name).unwrap_or_else(|| panic!("{problem:?} has no {name}"))
}

fn keys(text: &str) -> Keys {
    Keys::from_pairs(text.split('|').map(|pair| pair.split_once('=').unwrap())).unwrap()
}

/// The problem that each choice gives, or the reason why it gives none.
fn answers(keys: &Keys) -> Vec<Result<Problem, String>> {
    let error = Problem::new(keys.clone()).err().unwrap_or_else(|| panic!("no question: {}", keys.command_line()));
    let answer = |choice: &super::Choice| Problem::new(choice.applied_to(keys.clone())).map_err(|it| it.to_string());
    error.choices().iter().map(answer).collect()
}

/// Each case has some keys, a result, and plain spellings of what the keys may mean.
#[test]
fn each_choice_gives_the_problem_that_it_names() {
    let encode = "task=encode|message=1011";
    let inspect = "task=inspect";
    let soft = "code=conv(7,5)|decision=soft";
    let cases: &[(&str, &str, &str, &[&str])] = &[
        (encode, "code=conv(111,101)", "codeword", &["code=conv|generator=1+D^3+D^6, 1+D^6", "code=conv(7,5)"]),
        (encode, "code=conv(7,171,133)", "codeword", &["code=conv(7,[7,171,133])", "code=conv(171,133)"]),
        (encode, "code=conv(5/7)", "codeword", &["code=conv|generator=(1+D^2)/(1+D+D^2)", "code=conv(1,5/7)"]),
        (encode, "code=conv(7,5)|invert=0 1", "codeword", &["code=conv(7,5)|invert=0-1", "code=conv(7,5)|invert=1"]),
        (encode, "code=conv(4,[16,12])", "codeword", &["code=conv(7,5)"]),
        (inspect, "code=hamming(7)", "n", &["code=hamming(127,120)", "code=hamming(7,4)"]),
        (inspect, "code=hamming(15)", "k", &["code=hamming(15,11)"]),
        (inspect, "code=hamming(5,2)", "n", &["code=hamming(n=5,k=2)", "code=hamming(31,26)"]),
        (inspect, "code=simplex(7)", "n", &["code=simplex(127,7)", "code=simplex(3)"]),
        (inspect, "code=bch(16,11)", "distance", &["code=bch(31,26)|shorten=15", "code=hamming(16,11)"]),
        (inspect, "code=bch(15,11)|field=16", "distance", &["code=rs(15,11)", "code=hamming(15,11)"]),
        (inspect, "code=rs(7,3)|field=23", "generator", &["code=rs(7,3) over GF(23)", "code=rs(7,3)"]),
        (inspect, "code=cyclic(7)|generator=11", "generator", &["code=bch(7,4)", "code=cyclic(7)|generator=1+x"]),
        (inspect, "code=cyclic(15)|generator=23", "generator", &["code=bch(15,11)"]),
        (inspect, "code=cyclic(7)|generator=1011", "generator", &["code=bch(7,4)", "code=bch(7,4)|modulus=0xD"]),
        (inspect, "code=rs(7,3)|modulus=13", "generator", &["code=rs(7,3)|modulus=0xD", "code=rs(7,3)"]),
        (inspect, "code=linear|generator=000;110;011", "k", &["code=parity(3)"]),
        (inspect, "code=linear|parity-check=0x55; 0x33; 0x0F", "n", &["code=hamming(8,4)", "code=hamming(7,4)"]),
        (
            "task=inspect|order=descending",
            "code=cyclic(7)|generator=[1, 0, 1, 1]",
            "generator",
            &["code=cyclic(7)|generator=1+x^2+x^3", "code=cyclic(7)|generator=1+x+x^3"],
        ),
        ("task=factor", "polynomial=23", "factors", &["polynomial=x^4+x^2+x+1", "polynomial=x^4+x+1"]),
        (soft, "received=255 250 240 10 251 255", "message", &["received=+1 1 1 1 1 1", "received=-1 -1 -1 1 -1 -1"]),
        (soft, "received=7 6 7 1 5 7", "message", &["received=+1 1 1 1 1 1", "received=-1 -1 -1 1 -1 -1"]),
        (soft, "received=0.9 0.8 0.7 0.1 0.6 1", "message", &["received=+1 1 1 1 1 1", "received=-1 -1 -1 1 -1 -1"]),
        ("code=hamming(7,4)", "received=hex:5A", "positions", &["received=0101101", "received=1011010"]),
        ("task=encode|code=hamming(7,4)", "message=1 -1 -1 1", "codeword", &["message=1111", "message=0110"]),
        ("task=encode|code=qr(5,3)", "message=a1 10 25", "codeword", &["message=2 10 25", "message=161 16 37"]),
        ("task=encode|code=qr(5,3)", "message=010 020 7", "codeword", &["message=10 20 7", "message=8 16 7"]),
        ("task=encode|code=qr(5,3)", "message=0x48 69 20", "codeword", &["message=72 69 20", "message=72 105 32"]),
        ("task=encode|code=qr(4,2)", "message=0000000 6948", "codeword", &["message=text:Hi", "message=text:iH"]),
        (
            "task=lfsr",
            "field=8|sequence=GF([1, 2, 4, 3, 6], order=2^4)",
            "length",
            &["field=8|sequence=1 2 4 3 6", "field=16|sequence=1 2 4 3 6"],
        ),
        (
            "task=encode|code=crc-16/modbus",
            "message=01 01 00 10",
            "crc",
            &["message=0b01010010", "message=[1, 1, 0, 16]"],
        ),
        ("task=encode|code=crc-32", "message=49 50 51", "crc", &["message=text:IPQ", "message=text:123"]),
        (
            "task=encode|message=text:a",
            "code=crc-32|poly=0x1EDC6F41",
            "crc",
            &["code=crc|poly=0x11EDC6F41", "code=crc-32c"],
        ),
        ("task=encode|message=text:a", "code=crc|poly=0x1021", "crc", &["code=crc|poly=x^12+x^5+1", "code=xmodem"]),
        (
            "task=encode|message=text:a",
            "code=crc(16)|poly=0xA001",
            "crc",
            &["code=crc|poly=0x1A001", "code=crc-16/arc"],
        ),
    ];
    for (common, asked, name, plain) in cases {
        let found = answers(&keys(&format!("{common}|{asked}")));
        let found = found.iter().map(|answer| result(answer.as_ref().unwrap(), name)).collect_vec();
        let expected = plain.iter().map(|plain| result(&problem(&format!("{common}|{plain}")), name)).collect_vec();
        assert_eq!(found, expected, "{asked}");
        assert!(found.iter().all_unique(), "{asked}");
    }
}

#[test]
fn a_textbooks_sizes_lead_on_to_the_generator() {
    let found = answers(&keys("task=inspect|code=conv(2,1,3)"));
    assert!(found[0].is_ok() && found.last().unwrap().as_ref().unwrap_err().contains("generator: this is needed"));
}

#[test]
fn text_with_one_ordinary_reading_gets_no_note() {
    for keys in [
        "task=inspect|code=conv(3,7)",
        "task=inspect|code=conv(5,13,17)",
        "task=inspect|code=conv(1111001,1011011)",
        "task=inspect|code=conv(9,561,753)",
        "task=inspect|code=hamming(3)",
        "task=inspect|code=Ham(4,3)",
        "task=inspect|code=rs(6,2)",
        "task=inspect|code=rs(7,3)|root=3|modulus=11",
        "task=inspect|code=bch(250,202)",
        "task=inspect|code=cyclic(6,3)|generator=1+x+x^3",
        "task=inspect|code=cyclic(3)|generator=111",
        "task=inspect|code=crc-16",
        "task=encode|code=qr(5,3)|message=10 11 12",
        "task=encode|code=qr(5,3)|message=[-1, 0, 29]",
        "code=hamming(7,4)|received=0x5A",
        "code=pocsag|received=0x7A89C197",
        "code=conv(7,5)|received=-0,9; -1,1; -0,8; 0,7; -1,2; -0,4",
        "code=conv(7,5)|received=0.9 1.1 0.8 0.7 1.2 0.4",
    ] {
        assert_eq!(problem(keys).remarks, [""; 0], "{keys}");
    }
}

#[test]
fn a_slip_never_selects_another_reading() {
    for (keys, cause) in [
        ("code=rs(8,6)|field=256|received=100 101 102 103 104 105 106 256", "256 is not in GF(256)"),
        ("code=conv(7,5)|received=11 10 0.1 01 01 11", "`.` has no meaning"),
        ("code=hamming(7,4)|received=1 0 1 1 0.1 0 1", "`.` has no meaning"),
        ("code=hamming(7,4)|received=1 x 1", "α is written a"),
        ("task=inspect|code=cyclic(15,7)|generator=x^8+x^4+x^3+x^2+1", "does not divide"),
        ("task=encode|code=crc-32|message=01 03 0", "two hex digits"),
    ] {
        let error = attempt(keys).unwrap_err();
        assert!(error.message().contains(cause), "{keys}: {error}");
    }
}

#[test]
fn a_hard_decision_takes_the_signs_of_a_soft_word() {
    for (code, word, message) in [
        ("conv(7,5)", "-0.9 -1.1 -0.8 0.7 -1.2 -0.4", "[1]"),
        ("conv(7,5)|algorithm=bcjr", "-0.9 -1.1 -0.8 0.7 -1.2 -0.4", "[1]"),
        ("conv(7,5)|polarity=plus-is-one", "9 11 8 -7 12 4", "[1]"),
        // The sizes speak for 0, and the signs for 1.
        ("repetition(3)", "-0.1 -0.2 3.0", "[1]"),
    ] {
        assert_eq!(result(&problem(&format!("code={code}|received={word}|decision=hard")), "message"), message);
    }
    assert_eq!(result(&problem("code=repetition(3)|received=-0.1 -0.2 3.0"), "message"), "[0]");
}

fn matrix(problem: &Problem, name: &str) -> Vec<Vec<u32>> {
    serde_json::from_str(&result(problem, name)).unwrap()
}

#[test]
fn printed_matrices_stand_over_the_word_as_it_is_typed() {
    for (code, p) in [
        ("bch(15,7)", 2),
        ("hamming(7,4)", 2),
        ("hamming(8,4)", 2),
        ("golay(12,6)", 3),
        ("rm(1,3)", 2),
        ("polar(8,4)", 2),
        ("bch(7,4)|derive=extended", 2),
        ("grs(5,2)|field=7|locators=1 2 4 5 6|generator-multipliers=1 2 3 4 5", 7),
        ("linear|generator=100110; 010101; 001011", 2),
    ] {
        let keys = format!("code={code}|order=descending");
        let inspected = problem(&format!("task=inspect|{keys}"));
        let (g, h) = (matrix(&inspected, "generator_matrix"), matrix(&inspected, "parity_check"));
        for (i, row) in g.iter().enumerate() {
            let unit = (0..g.len()).map(|j| u8::from(i == j)).join(" ");
            let encoded = problem(&format!("task=encode|{keys}|message={unit}"));
            assert_eq!(result(&encoded, "codeword"), format!("[{}]", row.iter().join(",")), "{code}");
            assert!(h.iter().all(|check| check.iter().zip(row).map(|(a, b)| a * b).sum::<u32>() % p == 0), "{code}");
        }
    }
}

#[test]
fn typed_matrices_and_locators_stand_over_the_word_in_either_order() {
    for keys in [
        "code=linear|generator=100110; 010101; 001011|received=100110",
        "code=ldpc|parity-check=110100; 101010; 011001|received=100110",
        "code=grs(5,2)|field=7|locators=1 2 4 5 6|received=5 0 4 6 1",
        "code=grs(3,1)|field=7|locators=1 2 4|generator-multipliers=1 2 3|received=2 4 6",
    ] {
        assert_eq!(problem(&format!("{keys}|order=descending")).solve().outcome(), Outcome::Clean, "{keys}");
    }
}

/// The M17 specification's Golay code has the message, the remainder by 0xC75, and then the parity.
#[test]
fn an_overall_parity_is_last_in_either_order() {
    let m17 = problem("code=golay(24,12)|generator=0xC75|order=descending|received=0xD7880F");
    assert_eq!((m17.solve().outcome(), &*result(&m17, "message")), (Outcome::Clean, "[1,1,0,1,0,1,1,1,1,0,0,0]"));
    for (extended, plain) in [("hamming(8,4)", "hamming(7,4)"), ("bch(7,4)|derive=extended", "bch(7,4)")] {
        let [extended, plain] = [extended, plain].map(|code| {
            result(&problem(&format!("task=encode|code={code}|order=descending|message=1101")), "codeword")
        });
        let parity = plain.matches('1').count() % 2;
        assert_eq!(extended, plain.replace(']', &format!(",{parity}]")));
    }
}

/// Each case has a file with no version, a result, and its value in the first release and now. The first release
/// turned the whole word round, so its codewords are those of the ascending order read backwards.
#[test]
fn a_file_of_version_1_keeps_its_meaning_or_asks() {
    let encode = "task = 'encode'\norder = 'descending'";
    for (file, name, then, now) in [
        (
            format!("{encode}\ncode = 'linear'\ngenerator = '1011; 0110'\nmessage = '10'"),
            "codeword",
            "[0,1,1,0]",
            "[1,0,1,1]",
        ),
        (
            format!("{encode}\ncode = 'bch(7,4)'\nderive = 'extended'\nmessage = '0001'"),
            "codeword",
            "[1,0,0,0,1,0,1,1]",
            "[0,0,0,1,0,1,1,1]",
        ),
        (
            format!("{encode}\ncode = 'grs(3,2)'\nfield = 7\nlocators = '1 2 4'\nmessage = '1 0'"),
            "codeword",
            "[4,2,1]",
            "[1,2,4]",
        ),
        ("task = 'inspect'\ncode = 'linear'\ngenerator = \"3'h7\"".into(), "n", "4", "3"),
        // The check values of CRC-16/UMTS, which is plain, and of CRC-16/ARC.
        ("task = 'encode'\ncode = 'crc-16'\npoly = 0x8005\nmessage = 'text:123456789'".into(), "crc", "65256", "47933"),
        // x³·x³ and x³·x modulo x³ + x + 1.
        ("task = 'encode'\ncode = 'crc'\npoly = '1011'\nmessage = 'hex:80'\nlength = 2".into(), "crc", "3", "6"),
    ] {
        let found = answers(&Keys::from_toml(&file, "old").unwrap());
        assert_eq!(found.iter().map(|it| result(it.as_ref().unwrap(), name)).collect_vec(), [then, now], "{file}");
        assert_eq!(result(&Problem::from_toml(&format!("version = 2\n{file}")).unwrap(), name), now);
        for answer in found.into_iter().flatten() {
            assert!(answer.to_toml().starts_with("version = 2\n"));
            assert_eq!(result(&Problem::from_toml(&answer.to_toml()).unwrap(), name), result(&answer, name));
        }
        let in_a_lesson = Problem::with_first_choices(Keys::from_toml(&file, "old").unwrap()).unwrap();
        assert_eq!(result(&in_a_lesson, name), then);
    }
    assert!(Problem::from_toml("version = 3\ntask = 'field'\nfield = 8").unwrap_err().message().contains("later"));
}

#[test]
fn a_verilog_literal_has_the_width_that_it_states() {
    for rows in ["7'h55; 7'h33; 7'h0F", "7'b1010101, 7'o63, 7'd15"] {
        let code = problem(&format!("task=inspect|code=linear|parity-check={rows}"));
        assert_eq!([result(&code, "n"), result(&code, "distance")], ["7", "3"], "{rows}");
    }
    assert_eq!(result(&problem("task=inspect|code=linear(7,4)|parity-check=0x55; 0x33; 0x0F"), "distance"), "3");
    assert!(attempt("task=inspect|code=linear|generator=3'hF").unwrap_err().message().contains("needs 4 bits"));
}
