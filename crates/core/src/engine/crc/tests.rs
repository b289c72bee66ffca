use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::undetected::{UndetectedErrors, WeightResult, period};
use super::*;
use crate::algebra::{Element, Field, Poly};
use crate::codes::crc::catalogue::{ENTRIES, find};
use crate::codes::crc::{Framed, Trailer, polynomial, reflected};
use crate::codes::random::SeededRng;
use crate::engine::finished;

fn three_ways(crc: Crc, message: &Bits) -> [u128; 3] {
    let by = |stride| finished(CrcRegister::new(crc, message, stride, usize::MAX)).contents;
    [finished(CrcDivision::new(crc, &dividend(crc, message, 0))).rest, by(1), by(8)]
}

#[test]
fn every_name_gives_the_catalogue_s_check_value_and_residue() {
    let digits = Bits::of_bytes(Arc::new(b"123456789".into()));
    for entry in ENTRIES {
        let (crc, (check, residue)) = (entry.crc, entry.published);
        assert_eq!(crc.of_bytes(b"123456789"), check, "{}", entry.name());
        assert_eq!(three_ways(crc, &digits).map(|register| crc.output(register)), [check; 3], "{}", entry.name());
        assert!(std::ptr::eq(find(&entry.name()).unwrap(), entry));
        assert!(entry.aliases().all(|name| std::ptr::eq(find(name).unwrap(), entry)));
        if crc.width().is_multiple_of(8) {
            let register = crc.register(&Framed::usual(crc, true).frame(&digits));
            assert_eq!(if crc.reflect_out { reflected(register, crc.width()) } else { register }, residue);
        }
    }
}

#[test]
fn paper_register_and_table_give_the_remainder_at_any_width_and_length() {
    let (mut rng, f) = (SeededRng::new(5), Field::new(2).unwrap());
    for (r, k, reflects) in iproduct!([1, 3, 8, 13, 64, 82, 127], [0, 1, 7, 8, 21, 2048, 2051], [false, true]) {
        let [taps, init] = [(); 2].map(|()| Bits::of_word(&rng.word(r, &f)).number(0..r));
        let crc = Crc::new(1 << r | taps).unwrap().with_constants(init, 1).with_reflection(reflects, reflects);
        let mut word = rng.word(k, &f);
        let message = Bits::of_word(&word);
        if reflects && k % 8 == 0 {
            word.chunks_mut(8).for_each(<[Element]>::reverse);
        }
        let whole = word.into_iter().rev().collect::<Poly>().shifted(r).plus(&polynomial(init).shifted(k), &f);
        assert_eq!(polynomial(crc.register(&message)), whole.rem(&polynomial(crc.generator), &f));
        assert_eq!(three_ways(crc, &message), [crc.register(&message); 3]);
        for trailer in [Trailer::Bits, Trailer::BigEndian, Trailer::LittleEndian] {
            assert!(Framed { crc, trailer }.holds(&Framed { crc, trailer }.frame(&message)));
        }
    }
}

fn missed(crc: Crc, n: usize) -> Vec<usize> {
    let Some(WeightResult::Missed(powers)) = UndetectedErrors::new(crc, n, period(crc)).last() else {
        panic!("{crc:?} at {n}")
    };
    assert_eq!(finished(CrcDivision::new(crc, &(0..n).rev().map(|power| powers.contains(&power)).collect())).rest, 0);
    assert!(powers.iter().all_unique() && powers.iter().all(|&power| power < n));
    powers
}

#[test]
fn the_error_that_is_missed_is_the_lightest_multiple() {
    let mut rng = SeededRng::new(1);
    let small = iproduct!(2..64, [1, 4, 21]);
    for (g, k) in small.chain((0..12).map(|_| (1 << 13 | rng.below(1 << 13) as u128, 21))) {
        let crc = Crc::new(g).unwrap();
        let n = crc.width() + k;
        let columns = (0..n).scan(1, |power, _| Some(std::mem::replace(power, crc.times_x(*power)))).collect_vec();
        let is_missed =
            |weight| columns.iter().combinations(weight).any(|set| set.iter().fold(0, |sum, &c| sum ^ c) == 0);
        assert_eq!(Some(missed(crc, n).len()), (1..).find(|&weight| is_missed(weight)), "{g:b} at {n}");
    }
}

/// Koopman (2002), table 1: CRC-32 has distance 7 up to 171 message bits, 6 up to 268 and 5 up to 2974.
#[test]
fn crc_32_has_the_published_distances_and_periods() {
    let crc = Crc::named("crc-32").unwrap();
    assert_eq!(
        [172, 269, 2975].map(|k| missed(crc, k + 32)).map(|error| (error.len(), error[error.len() - 1])),
        [(6, 203), (5, 300), (4, 3006)]
    );
    let periods = ["crc-32", "crc-32c", "crc-16/xmodem", "crc-64/xz"].map(|name| period(Crc::named(name).unwrap()));
    assert_eq!(periods, [Some((1 << 32) - 1), Some((1 << 31) - 1), Some((1 << 15) - 1), None]);
}
