use std::path::Path;

use itertools::Itertools;

use crate::Outcome;
use crate::problem::{Keys, Problem};
use crate::testing::{attempt, problem};

fn result(keys: &str, name: &str) -> String {
    problem(keys).solve().result_json(name).unwrap()
}

#[test]
fn a_crc_is_the_same_however_it_is_typed() {
    for generator in
        ["110011", "1 1 0 0 1 1", "0x33|width=5", "51", "D^5 + D^4 + D + 1", "[1,1,0,0,1,1]", "0x13|width=5"]
    {
        assert_eq!(result(&format!("task=encode|code=crc|message=11100011|generator={generator}"), "crc"), "26");
    }
    let by_hand = "crc(16)|poly=0x8005|init=FFFF|refin=true|refout=true";
    let line = r#"width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0000 check=0x4b37 residue=0x0000 name="CRC-16/MODBUS""#;
    let restated = ["crc-16|poly=0x8005|xor-in=0xFFFF", "crc-16|poly=0xA001|init=-1"];
    for code in
        ["CRC_16_MODBUS", "crc16-modbus", "modbus", "crc-16/arc|init=-1", by_hand, line].into_iter().chain(restated)
    {
        for message in [
            "text:123456789",
            "[49, 50, 51, 52, 53, 54, 55, 56, 57]",
            "313233343536373839",
            "b'123456789'",
            "base64:MTIzNDU2Nzg5",
        ] {
            assert_eq!(result(&format!("task=encode|code={code}|message={message}"), "crc"), 0x4B37.to_string());
        }
    }
    // Lin and Costello's systematic (7,4) code, with its checks first.
    assert_eq!(
        result("task=encode|code=crc|generator=1101|order=ascending|message=1011", "codeword"),
        "[1,0,0,1,0,1,1]"
    );
}

/// USB 2.0 sends each byte from its lowest bit. The tokens are those of the USB-IF's paper on its CRCs.
#[test]
fn a_usb_token_is_read_as_bytes_or_as_a_number() {
    // The address 0x15 and the endpoint 0xE are sent as 10101000111, and their CRC as 10111.
    for message in ["10101000111", "hex:1507|length=11", "0x715|length=11"] {
        let frame = result(&format!("task=encode|code=crc-5/usb|message={message}"), "codeword");
        assert_eq!(frame.replace(['[', ',', ']'], ""), "1010100011110111", "{message}");
    }
    assert_eq!(problem("code=crc-5/usb|received=hex:15EF").solve().outcome(), Outcome::Clean);
    assert_eq!(problem("code=crc-5/usb|received=hex:15EE").solve().outcome(), Outcome::Failed);
}

#[test]
fn a_length_says_how_many_bits_of_some_bytes_count() {
    let crc = |message: &str| result(&format!("task=encode|code=crc(6)|poly=0x21|message={message}"), "crc");
    assert_eq!(crc("hex:ACE8|length=13"), crc("1010110011101"));
    assert_eq!(crc("0x159D|length=13"), crc("1010110011101"));
    assert_eq!(crc(&format!("hex:{}", "0100".repeat(8))), crc(&"0000000100000000".repeat(8)));
}

#[test]
fn the_error_that_inspect_gives_is_missed_in_any_frame() {
    let codes = ["crc-16/modbus", "crc-16/xmodem", "crc-12/umts", "crc-5/usb", "crc-82/darc", "crc|generator=11000110"];
    for (code, length) in codes.into_iter().chain(["crc|generator=1101|order=ascending"]).cartesian_product([8, 11]) {
        let keys = format!("code={code}|length={length}|index-base=1");
        let missed = result(&format!("task=inspect|{keys}"), "missed");
        assert_eq!(
            problem(&format!("{keys}|random-errors=0|errors={missed}")).solve().outcome(),
            Outcome::Miscorrected
        );
        assert_eq!(problem(&format!("{keys}|random-errors=1")).solve().outcome(), Outcome::Failed);
    }
}

#[test]
fn a_file_is_its_own_bytes() {
    let keys = Keys::from_pairs([("task", "encode"), ("code", "crc-32"), ("message", "@Cargo.toml")]).unwrap();
    let problem = Problem::new(keys.beside(Path::new(env!("CARGO_MANIFEST_DIR"))).with_files().unwrap()).unwrap();
    let tick = |crc: u32, _| crc >> 1 ^ ((crc & 1) * 0xEDB8_8320);
    let crc =
        include_bytes!("../../../Cargo.toml").iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), tick));
    assert_eq!(problem.solve().result_json("crc"), Some((!crc).to_string()));
}

#[test]
fn what_makes_no_crc_is_refused() {
    for (keys, cause) in [
        ("code=crc-16/modbis|received=1", "crc-16/modbus"),
        ("code=crc|generator=1|received=1", "degree 1"),
        ("code=crc|generator=x^128 + 1|received=1", "127"),
        ("code=crc|generator=0x1021|init=0xFFFF|received=1", "width"),
        ("code=crc-32|received=hex:0102", "only 16"),
        ("task=encode|code=crc-32|message=hex:010203|length=3", "has 24"),
        ("task=inspect|code=width=16 poly=0x8005 init=0 check=0x4b37", "check value 0xfee8"),
        ("code=crc|generator=1011|received=10*1101", "erasure"),
    ] {
        let error = attempt(keys).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
