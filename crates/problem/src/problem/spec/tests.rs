use super::chains::CHAINS;
use super::presets::PRESETS;
use super::values::Outputs;
use super::{Key, Part, Setting, Spec, Word};
use crate::notation::Order;
use crate::problem::{Keys, Problem};
use crate::testing::problem;

fn spec(keys: &str) -> Spec {
    Spec::parse(&Keys::from_pairs(keys.split('|').map(|pair| pair.split_once('=').unwrap())).unwrap()).unwrap()
}

#[test]
fn every_offered_value_prints_as_it_is_typed() {
    for &key in Key::ALL {
        for choice in key.choices() {
            assert_eq!(Setting::known(key, choice).text(), choice, "{key}");
        }
    }
}

#[test]
fn a_printed_value_reads_as_the_same_value() {
    for (key, typed, printed) in [
        (Key::Field, "GF(2^4)", "16"),
        (Key::Algorithm, "BM", "berlekamp-massey"),
        (Key::Ebn0, "2,5 dB", "2.5"),
        (Key::Crossover, "1e-100", "1e-100"),
        (Key::At, "1:0.5:2", "1 1.5 2"),
        (Key::Frames, "1e3", "1000"),
        (Key::Interleaver, "3 1 2", "2 0 1"),
        (Key::Invert, "none", "[]"),
        (Key::Sync, "1ACFFC1D", "hex:1ACFFC1D"),
        (Key::Sync, "0b10110", "10110"),
        (Key::Randomiser, "x^9 + x^5 + 1, 0x1FF", "0x221, 0x1FF"),
    ] {
        assert_eq!(Setting::known(key, typed).text(), printed);
        assert_eq!(Setting::known(key, printed).text(), printed);
    }
}

#[test]
fn every_standard_and_chain_has_valid_keys() {
    for preset in PRESETS {
        let size = if preset.takes_size() { "(12,8)" } else { "" };
        let spec = spec(&format!("code={}{size}", preset.name));
        assert!(preset.keys.iter().all(|&(key, _)| spec.has(key) && !spec.states(key)), "{}", preset.name);
    }
    for chain in &CHAINS {
        assert!(spec(&format!("code={}", chain.name)).is_of_standard(chain.code));
    }
}

#[test]
fn only_the_readers_own_keys_are_saved_and_in_their_own_spelling() {
    let spec = spec("code=QR(26,16)|first-root=0x1");
    assert_eq!((spec.field, spec.first_root, spec.order), (Some(256), Some(1), Some(Order::Descending)));
    assert_eq!(spec.to_keys().command_line(), "errata decode --code 'QR(26,16)' --first-root 0x1");

    let other = spec.with(Setting::known(Key::Code, "rs(7,3)")).resolved().unwrap();
    assert_eq!((other.field, other.first_root, other.order), (None, Some(1), None));
}

#[test]
fn a_part_inherits_how_words_are_written_but_not_the_field() {
    let whole = spec("code=concatenated|order=descending|field=8|outer.code=rs(3,1)|inner.order=ascending");
    let [outer, inner] = [Part::Outer, Part::Inner].map(|part| whole.part(part).unwrap());
    assert_eq!((outer.order, outer.field, inner.order), (Some(Order::Descending), None, Some(Order::Ascending)));
    assert_eq!(inner.family().err().unwrap().key(), Some("inner.code"));
}

#[test]
fn a_problem_that_was_changed_is_saved_as_text_that_asks_no_question() {
    let changes =
        [Setting::Invert(Outputs(vec![0, 1])), Setting::Received(Word::Soft([1.0, 1.0, 0.5, 0.25, 1.0, 1.0].into()))];
    let changed = Problem::pose(problem("code=conv(7,5)|received=000000").spec.with_all(changes)).unwrap();
    let reopened = Problem::from_toml(&changed.to_toml()).unwrap();
    assert!(changed.plan.is_soft && reopened.plan.is_soft);
    // With both outputs inverted, 00 00 00 arrives as 11 11 11. Of the two codewords, 11 10 11 is the nearer.
    assert_eq!(reopened.solve().result_json("message").unwrap(), "[1]");
    assert_eq!(changed.solve().result_json("message").unwrap(), "[1]");
}

#[test]
fn a_key_that_the_problem_does_not_take_is_named() {
    for (keys, unused) in [
        ("code=rs(7,3)|random-errors=1|seed=3|completion=linear", ""),
        ("code=rs(7,3)|received=0 0 0 0 0 0 0|seed=3|iterations=4", "seed iterations"),
        ("code=hamming(7,4)|random-errors=1|first-root=0|traceback=3", "first-root traceback"),
        ("code=conv(7,5)|random-errors=1|length=8|traceback=3|priors=1", "priors"),
        ("code=turbo(5/7)|interleaver=random|length=8|seed=2|message=10110011|task=encode", ""),
        (
            "code=product|rows.code=parity(3)|random-errors=1|outer.code=rs(7,3)|algorithm=nearest",
            "algorithm outer.code",
        ),
        ("task=field|field=8|received=1", "received"),
    ] {
        assert_eq!(problem(keys).unused.join(" "), unused, "{keys}");
    }
}
