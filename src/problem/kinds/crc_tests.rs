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
    for generator in ["110011", "1 1 0 0 1 1", "0x33", "51", "D^5 + D^4 + D + 1", "[1,1,0,0,1,1]", "0x13|width=5"] {
        assert_eq!(result(&format!("task=encode|code=crc|message=11100011|generator={generator}"), "crc"), "26");
    }
    let by_hand = "crc(16)|poly=0x8005|init=FFFF|refin=true|refout=true";
    for code in ["CRC_16_MODBUS", "crc16-modbus", "modbus", "crc-16/arc|init=-1", by_hand] {
        for message in ["text:123456789", "31 32 33 34 35 36 37 38 39", "b'123456789'", "base64:MTIzNDU2Nzg5"] {
            assert_eq!(result(&format!("task=encode|code={code}|message={message}"), "crc"), 0x4B37.to_string());
        }
    }
    // Lin and Costello's systematic (7,4) code, with its checks first.
    assert_eq!(
        result("task=encode|code=crc|generator=1101|order=ascending|message=1011", "codeword"),
        "[1,0,0,1,0,1,1]"
    );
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
        ("code=crc|generator=1011|received=10*1101", "erasure"),
    ] {
        let error = attempt(keys).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
