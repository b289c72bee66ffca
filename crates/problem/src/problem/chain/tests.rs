use itertools::Itertools;

use super::{Medium, Sender, build_chain};
use crate::algebra::Element;
use crate::notation::hex;
use crate::problem::{Keys, Spec};
use crate::scene::Quantity;
use crate::testing::{attempt, problem};
use crate::timeline::Outcome;

/// What some frames put on the channel.
fn sent(pairs: &[(&str, &str)], messages: impl Iterator<Item = Vec<u8>>) -> Vec<u8> {
    let spec = Spec::parse(&Keys::from_pairs(pairs.iter().copied()).unwrap()).unwrap();
    let chain = build_chain(&spec, Medium::Bytes).unwrap();
    let mut sender = Sender::new(&chain, &spec).unwrap();
    let elements = |bytes: Vec<u8>| {
        bytes.iter().map(|&byte| chain.scheme.symbols.with_integer(byte.into()).unwrap()).collect_vec()
    };
    messages.flat_map(|message| sender.sent(&elements(message)).filled()).collect()
}

#[test]
fn the_chains_send_what_open_implementations_send() {
    // GNU Radio 3.10's DVB-T blocks for energy dispersal, Reed–Solomon and the interleaver.
    let packet = |number: u8| (0..188).map(|i| if i == 0 { 0x47 } else { (3 * number).wrapping_add(i) }).collect();
    let dvb = sent(&[("code", "dvb-outer")], (0..21).map(packet));
    assert_eq!(hex::of_bytes(&dvb[204 * 11..][..24]), "4702501327528aa4bff39abc7b130e8d07815cb721936b4d");
    assert_eq!(hex::of_bytes(&dvb[204 * 20..][..24]), "471616750012014bb7fb82b39d1f4c40b5c45511b55c2dcd");
    // The last checks of libfec's encode_rs_ccsds, interleaved and randomised.
    let ccsds = sent(&[("code", "ccsds-cadu"), ("interleave", "2")], [(0..446).map(|i| i as u8).collect()].into_iter());
    assert_eq!(hex::of_bytes(&ccsds[498..]), "3d5a421b81c825e44e42ab168ea3eb47");
    // The encoded marker that Meteor's receivers look for, whose code inverts nothing.
    let meteor = sent(&[("code", "ccsds-tm"), ("inner.code", "voyager")], [vec![0; 223]].into_iter());
    assert_eq!(hex::of_bytes(&meteor[..8]), "035d49c24ff2686b");
    // POCSAG's idle word, from its first 21 bits.
    let idle = (0..21).map(|bit| (0x7A89_C197u32 >> (31 - bit) & 1) as u8).collect_vec().repeat(16);
    assert_eq!(
        hex::of_bytes(&sent(&[("code", "pocsag-batch")], [idle].into_iter())),
        format!("7cd215d8{}", "7a89c197".repeat(16))
    );
}

#[test]
fn a_frame_that_is_encoded_decodes_to_its_message() {
    let chains = [
        ("code=ccsds|randomiser=ccsds", 223, 256),
        ("code=rs(15,9)|interleave=3|sync=0xEB90|randomiser=x^9+x^5+1, 0x1FF", 27, 16),
        ("code=rs(15,9)|order=descending|codewords=2", 18, 16),
        ("code=rs(12,8)|field=256|sync=47|forney=13 1", 8, 256),
        ("code=conv(7,5)|length=20|sync=1110010", 20, 2),
        ("code=bch(15,7)|sync=0xEB90|inner.code=conv(7,5)|puncture=11;10", 7, 2),
    ];
    for (keys, k, q) in chains {
        let message = (0..k).map(|i| (i * i + 1) % q).join(", ");
        let encoded = problem(&format!("task=encode|{keys}|message=[{message}]")).solve();
        let decoded = problem(&format!("{keys}|received={}", encoded.result_json("codeword").unwrap())).solve();
        assert_eq!(
            (decoded.outcome(), decoded.result_json("message")),
            (Outcome::Clean, Some(format!("[{}]", message.replace(' ', "")))),
            "{keys}"
        );
    }
}

#[test]
fn a_frame_that_is_still_randomised_is_doubtful() {
    let idle = sent(&[("code", "ccsds"), ("randomiser", "ccsds")], [vec![0x55; 223]].into_iter());
    let word = format!("code=ccsds|received=hex:{}", hex::of_bytes(&idle));
    let (wrong, right) = (problem(&word).solve(), problem(&format!("{word}|randomiser=ccsds")).solve());
    assert!(
        wrong.outcome() == Outcome::Doubtful
            && wrong.reason().unwrap().contains("still randomised")
            && right.outcome() == Outcome::Clean
    );
    assert!(right.report.symbols(Quantity::Message).unwrap().iter().all_equal());
}

#[test]
fn a_pagers_parity_catches_every_third_error() {
    let idle = 0x7A89_C197u32;
    for places in (0..32).step_by(3).combinations(3) {
        let word = places.iter().fold(idle, |word, place| word ^ 1 << place);
        assert_eq!(
            problem(&format!("code=pocsag|codewords=1|received=hex:{word:08X}")).solve().outcome(),
            Outcome::Failed
        );
    }
    let mended = problem(&format!("code=pocsag|codewords=1|received=hex:{:08X}", idle ^ 0x101)).solve().report;
    assert_eq!(mended.symbols(Quantity::Codeword).unwrap().last(), Some(&Element::ONE));
}

#[test]
fn a_chain_that_cannot_be_is_refused_with_its_cause() {
    for (keys, cause) in [
        ("code=ccsds|sync=hex:1ACFFC1D|sync-errors=16", "matches anywhere"),
        ("code=ccsds|randomiser=x^8+1", "first bits"),
        ("code=ccsds|randomiser=x^4+x+1, 0", "not all 0"),
        ("code=ccsds|inner.code=voyager", "this is needed"),
        ("code=ccsds|forney=12 17", "evenly"),
        ("code=voyager|sync=hex:1ACFFC1D", "inner.code"),
        ("code=ccsds-tm|task=inspect", "whole chain"),
    ] {
        let error = attempt(&format!("{keys}|random-errors=1")).unwrap_err();
        assert!(error.message().contains(cause), "{keys}: {error}");
    }
}

#[test]
fn damage_that_a_chain_cannot_apply_is_a_question_and_not_a_clean_frame() {
    for (key, value) in [("errors", "3:1"), ("random-erasures", "2")] {
        let error = crate::testing::attempt(&format!("code=ccsds-cadu|random-errors=0|{key}={value}")).unwrap_err();
        assert_eq!((error.key(), error.is_question()), (Some(key), true));
    }
}
