use itertools::Itertools;

use super::{IdentifiedCode, identify};
use crate::Outcome;
use crate::algebra::Field;
use crate::algebra::modulus::primitive_polynomials;
use crate::codes::random::SeededRng;
use crate::problem::input::file::REPEATED;
use crate::problem::spec::Modulus;
use crate::problem::{Key, Keys, Setting, Spec};
use crate::scene::Quantity;
use crate::study::conventions::{changed, described};
use crate::testing::encoded;

fn candidates(words: &[String]) -> Vec<IdentifiedCode> {
    identify(&Keys::default().with("received", words.join(REPEATED))).unwrap()
}

/// With its first so many symbols wrong.
fn damaged(word: &str, errors: usize) -> String {
    let wrong = |symbol: &str| u8::from(symbol == "0").to_string();
    word.split(',').enumerate().map(|(i, symbol)| if i < errors { wrong(symbol) } else { symbol.into() }).join(",")
}

/// The best candidate for some words has the code's size, and another of the code's words is clean under it.
fn assert_found(keys: &str, k: usize, q: u32, errors: &[usize], rng: &mut SeededRng) -> IdentifiedCode {
    let words = errors.iter().map(|&errors| damaged(&encoded(keys, k, q, rng), errors)).collect_vec();
    let best = candidates(&words).into_iter().next().unwrap_or_else(|| panic!("nothing for {keys}"));
    let other = changed(&Spec::default().with(Setting::known(Key::Received, &encoded(keys, k, q, rng))), &best.keys)
        .unwrap()
        .solve();
    let found_k = other.report.get(Quantity::Message).and_then(|message| message.symbols()).map(<[_]>::len);
    assert_eq!((other.outcome(), found_k), (Outcome::Clean, Some(k)), "{keys}: {}", described(&best.keys));
    assert_eq!(best.errors, errors.iter().sum::<usize>(), "{keys}");
    best
}

#[test]
fn drawn_parameters_are_recovered() {
    let mut rng = SeededRng::new(6);
    let prime = Field::binary();
    for m in [4, 5, 6, 7, 8, 8, 8, 8] {
        let modulus = Setting::Modulus(Modulus::Polynomial(
            rng.pick(&primitive_polynomials(&prime, m).collect_vec()).clone(),
            prime.clone(),
        ))
        .text();
        let n = (1 << m) - 1 - rng.below(1 << (m - 2));
        let order = rng.pick(&["ascending", "descending"]);
        let root = rng.pick(&[1, 1, 11]);
        let first = rng.below(n);
        let code = format!("code=rs({n},{})|field={}|modulus={modulus}", n - 8, 1 << m);
        let keys = format!("{code}|first-root={first}|order={order}|root=a^{root}");
        assert_found(&keys, n - 8, 1 << m, &[0, 2, 0], &mut rng);
    }
}

#[test]
fn usual_codes_are_found_from_one_word_even_if_it_is_damaged() {
    let mut rng = SeededRng::new(7);
    for (keys, k, q, errors) in [
        ("code=bch(31,16)|modulus=0x29", 16, 2, 0),
        ("code=bch(255,191)|order=descending", 191, 2, 3),
        ("code=bch(1023,943)|shorten=400", 543, 2, 2),
        ("code=bch(80,50)|field=3", 50, 3, 1),
        ("code=rs(26,16)|field=27", 16, 27, 1),
        ("code=rs(60,40)|field=256|modulus=0x171|first-root=0", 40, 256, 4),
        ("code=rs(132,100)|field=256|modulus=0x187|root=a^11|first-root=112|order=descending", 100, 256, 9),
    ] {
        assert_found(keys, k, q, &[errors], &mut rng);
    }
}

#[test]
fn bytes_are_taken_highest_first_where_either_order_fits() {
    let mut rng = SeededRng::new(5);
    for first in [120, 200] {
        let best = assert_found(&format!("code=qr(26,10)|first-root={first}"), 10, 256, &[0], &mut rng);
        assert!(
            best.keys.contains(&Setting::FirstRoot(first))
                && best.keys.contains(&Setting::known(Key::Order, "descending"))
        );
    }
}

#[test]
fn standards_are_named() {
    let mut rng = SeededRng::new(8);
    for (name, k, q, errors) in [("ccsds", 223, 256, 16), ("qr(26,16)", 16, 256, 5), ("pdf417(40,24)", 24, 929, 2)] {
        let best = assert_found(&format!("code={name}"), k, q, &[errors], &mut rng);
        assert_eq!(best.preset.as_deref(), Some(name));
    }
}

#[test]
fn noise_and_padding_give_nothing() {
    let mut rng = SeededRng::new(9);
    let noise = [7, 12, 26, 60, 255].map(|length| (0..length).map(|_| rng.below(256)).join(","));
    let padding = ["255,".repeat(255), "222,173,190,".repeat(85), "104,105,".to_owned() + &"32,".repeat(253)];
    for word in noise.into_iter().chain(padding) {
        assert!(candidates(&[word.clone(), word.clone()]).is_empty(), "{word}");
    }
}

#[test]
fn frames_name_their_crc_in_either_byte_order() {
    let best = |frames: &str| {
        let found = super::identify(&crate::problem::Keys::default().with("received", frames)).unwrap();
        found.first().map(|best| best.keys.iter().map(Setting::text).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(best("01 03 00 00 00 0A C5 CD").unwrap(), "crc-16/modbus");
    assert_eq!(best("hex:01030000000ACDC5 || hex:3132333435363738394B37").unwrap(), "crc-16/modbus big");
    assert_eq!(best("hex:3132333435363738392639F4CB").unwrap(), "crc-32/iso-hdlc");
    assert_eq!(best("hex:01030000000AC5CD || hex:3132333435363738391234"), None);
}
