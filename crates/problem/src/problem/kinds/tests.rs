//! Every registered decoder keeps the promise in its row, as a search of all the codewords shows.

use std::collections::HashSet;

use itertools::{Itertools, iproduct};

use crate::algebra::Element;
use crate::codes::random::SeededRng;
use crate::problem::Key;
use crate::problem::decoders::{ALGORITHMS, Applies, Guarantee};
use crate::scene::Quantity;
use crate::testing::{attempt, problem};
use crate::{Outcome, Problem};

/// Keys, and the bits in a symbol.
const CODES: [(&str, usize); 9] = [
    ("code=goppa(3)|generator=x^2+x+1", 1),
    ("code=hamming(7,4)", 1),
    ("code=hamming(8,4)", 1),
    ("code=bch(15,5)|order=descending", 1),
    ("code=bch(15,7)|shorten=2|index-base=1", 1),
    ("code=rm(1,3)", 1),
    ("code=polar(8,4)", 1),
    ("code=rs(3,1)", 2),
    ("code=rs(7,2)", 3),
];

/// Every codeword as it is typed, with each symbol's bits from the lowest.
fn codebook(keys: &str, width: usize) -> Vec<Vec<bool>> {
    let inspected = problem(&format!("task=inspect|{keys}"));
    let block = inspected.plan.block().unwrap();
    let messages = (0..block.code.k()).map(|_| block.code.field().elements()).multi_cartesian_product();
    messages.map(|message| bits(&block.layout.arrange(&block.code.encode(&message)), width)).collect()
}

fn bits(word: &[Element], width: usize) -> Vec<bool> {
    iproduct!(word, 0..width).map(|(symbol, bit)| symbol.value() >> bit & 1 == 1).collect()
}

fn distance(a: &[bool], b: &[bool], width: usize) -> usize {
    a.chunks(width).zip(b.chunks(width)).filter(|(a, b)| a != b).count()
}

fn codeword(problem: &Problem, width: usize) -> Option<Vec<bool>> {
    Some(bits(problem.solve().report.get(Quantity::Codeword)?.symbols()?, width))
}

#[test]
fn every_block_decoder_reaches_as_far_as_its_row_says() {
    let (mut rng, mut seen) = (SeededRng::new(12), HashSet::new());
    for (keys, width) in CODES {
        let book = codebook(keys, width);
        let radius = (book[1..].iter().map(|word| distance(word, &book[0], width)).min().unwrap() - 1) / 2;
        for _ in 0..12 {
            // Odd numbers, so that none is 0, and about one in five has the wrong sign.
            let noisy = |&bit: &bool| (2 * rng.below(15) as i32 - 5) * if bit { -1 } else { 1 };
            let values = book[book.len() / 3].iter().map(noisy).collect_vec();
            let signs = values.iter().map(|&value| value < 0).collect_vec();
            let symbol = |bits: &[bool]| bits.iter().rev().fold(0, |value, &bit| 2 * value + u32::from(bit));
            let hard = format!("received=[{}]", signs.chunks(width).map(symbol).join(", "));
            let soft =
                format!("decision=soft|received={}", values.iter().map(|&value| f64::from(value) / 10.0).join(" "));
            let far = |word: &Vec<bool>| distance(word, &signs, width);
            let correlation =
                |word: &Vec<bool>| -> i32 { values.iter().zip(word).map(|(&y, &bit)| if bit { -y } else { y }).sum() };
            let within = book.iter().find(|word| far(word) <= radius);
            for (name, word) in iproduct!(Key::Algorithm.choices(), [&hard, &soft]) {
                let Ok(posed) = attempt(&format!("{keys}|{word}|algorithm={name}")) else { continue };
                let (row, found) = (posed.plan.algorithm.unwrap(), codeword(&posed, width));
                let is_weighed = posed.plan.is_soft && row.is_soft();
                seen.insert(row.title);
                assert!(found.as_ref().is_none_or(|found| book.contains(found)), "{posed:?}");
                assert_eq!(
                    posed.plan.is_soft && !is_weighed,
                    posed.remarks.iter().any(|remark| remark.contains("signs"))
                );
                let found = found.as_ref();
                match row.reach {
                    Guarantee::Checks | Guarantee::Radius => assert_eq!(found, within, "{posed:?}"),
                    Guarantee::Nearest if is_weighed => {
                        assert_eq!(found.map(correlation), book.iter().map(correlation).max(), "{posed:?}")
                    }
                    Guarantee::Nearest | Guarantee::Leaders => {
                        assert_eq!(found.map(far), book.iter().map(far).min(), "{posed:?}")
                    }
                    // The sizes must not lead to a worse fit than the signs alone do.
                    Guarantee::Unstated if is_weighed => {
                        assert!(found.map(correlation) >= within.map(correlation), "{posed:?}")
                    }
                    Guarantee::Unstated | Guarantee::Graph => {}
                    Guarantee::List => assert!(
                        found.map_or(within.is_none(), |found| Some(far(found)) == book.iter().map(far).min()),
                        "{posed:?}"
                    ),
                }
            }
        }
    }
    let of_blocks = ALGORITHMS.iter().filter(|row| matches!(row.applies, Applies::Blocks(_)));
    assert_eq!(seen, of_blocks.map(|row| row.title).collect());
}

#[test]
fn secded_corrects_every_single_error_and_detects_every_pair() {
    for (first, second) in iproduct!(0..13, 0..13).filter(|(first, second)| first <= second) {
        let errors = [first, second].iter().dedup().join(",");
        let outcome = problem(&format!("code=hamming(13,8)|message=10110010|errors={errors}")).solve().outcome();
        assert_eq!(outcome, if first == second { Outcome::Corrected } else { Outcome::Failed }, "{errors}");
    }
}

#[test]
fn samples_become_ratios() {
    let ratios = |keys: &str| {
        let posed = problem(&format!("code=hamming(7,4)|{keys}"));
        let start = crate::testing::timeline(&posed).scene(0);
        start.facts[0].value.members().unwrap()[0].real().unwrap()
    };
    let word = "received=0.5 1 1 1 1 1 -1";
    assert_eq!(ratios(&format!("{word}|decision=soft|polarity=plus-is-one")), -0.5);
    assert_eq!(ratios(&format!("{word}|variance=0.25")), 4.0);
    // At 0 dB and rate 4/7, σ² is 7/8.
    assert!((ratios(&format!("{word}|ebn0=0")) - 8.0 / 7.0).abs() < 1e-12);
}

#[test]
fn long_noise_is_doubtful_and_a_short_word_is_corrected_with_no_remark() {
    let mut rng = SeededRng::new(3);
    for (keys, length, is_soft, outcome) in [
        ("code=golay(23,12)", 23, false, Outcome::Corrected),
        ("code=bch(15,7)|decision=soft", 15, true, Outcome::Corrected),
        ("code=voyager", 400, false, Outcome::Doubtful),
        ("code=voyager|decision=soft", 400, true, Outcome::Doubtful),
        ("code=lte", 150, false, Outcome::Doubtful),
        ("code=polar(256,128)", 256, true, Outcome::Doubtful),
    ] {
        let mut draw = || if is_soft { rng.below(400) as f64 / 100.0 - 1.995 } else { rng.below(2) as f64 };
        for _ in 0..3 {
            let report = problem(&format!("{keys}|received={}", (0..length).map(|_| draw()).join(" "))).solve().report;
            assert_eq!((report.outcome, report.remarks.len()), (outcome, 0), "{keys}");
        }
    }
}
