//! Recursive encoders, BCJR and turbo codes, against their definitions and against every message.

use std::ops::Range;

use errata::algebra::Element;
use errata::codes::Turbo;
use errata::engine::{Decode, Summation, TurboDecoder};
use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::{attempt, for_all, in_delays, numbers, solved};

/// For each input, its feedback and its numerators, each with the coefficient of Dⁱ as bit i.
type Rows = &'static [(u32, &'static [u32])];

const CODES: [Rows; 6] = [
    &[(7, &[7, 5])],
    &[(13, &[11, 13, 15])],
    &[(1, &[7, 5])],
    &[(7, &[1, 11])],
    &[(7, &[7, 0, 5]), (1, &[0, 1, 3])],
    &[(1, &[3, 2, 3]), (1, &[2, 1, 1])],
];

fn bits(number: u32, count: usize) -> Vec<u32> {
    (0..count).map(|bit| number >> bit & 1).collect()
}

/// The outputs of each step. A register holds w, with w·feedback = u, and a tail makes w 0. A tail-biting w is found by
/// trying all, and there may be none.
fn encode(code: Rows, termination: &str, message: &[u32]) -> Option<Vec<u32>> {
    let steps = message.len() / code.len();
    let memory = code.iter().flat_map(|(q, row)| row.iter().chain([q])).max().unwrap().ilog2() as usize;
    let times = |w: &[u32], taps: u32, time: usize| {
        let earlier = |age: usize| match termination {
            "tail-biting" => w[(time + 8 * steps - age) % steps],
            _ => time.checked_sub(age).and_then(|time| w.get(time)).copied().unwrap_or(0),
        };
        (0..=memory).map(|age| taps >> age & earlier(age)).sum::<u32>() % 2
    };
    let held = |(row, &(q, _)): (usize, &(u32, &[u32]))| {
        let fits = |w: &Vec<u32>| (0..steps).all(|time| times(w, q, time) == message[time * code.len() + row]);
        (0..1 << steps).map(|w| bits(w, steps)).filter(fits).exactly_one().ok()
    };
    let held: Vec<Vec<u32>> = code.iter().enumerate().map(held).collect::<Option<_>>()?;
    let tail = if termination == "zero" { memory } else { 0 };
    let output =
        |(time, j): (usize, usize)| code.iter().zip(&held).map(|(row, w)| times(w, row.1[j], time)).sum::<u32>() % 2;
    Some(iproduct!(0..steps + tail, 0..code[0].1.len()).map(output).collect())
}

fn keys(code: Rows, termination: &str) -> String {
    let row =
        |&(q, row): &(u32, &[u32])| row.iter().map(|&p| format!("({})/({})", in_delays(p), in_delays(q))).join(", ");
    format!("code=conv|generator={}|termination={termination}", code.iter().map(row).join("; "))
}

/// Each message bit's ratio, from the probability of every message.
fn posteriors(book: &[(Vec<u32>, Vec<u32>)], ratios: &[f64], priors: &[f64], algorithm: &str) -> Vec<f64> {
    let half =
        |bits: &[u32], ratios: &[f64]| bits.iter().zip(ratios).map(|(&bit, l)| l * (0.5 - f64::from(bit))).sum::<f64>();
    let total = |place: usize, bit: u32| {
        let logs = book.iter().filter(|(message, _)| message[place] == bit);
        let logs = logs.map(|(message, word)| half(message, priors) + half(word, ratios));
        if algorithm == "bcjr" { logs.map(f64::exp).sum::<f64>().ln() } else { logs.fold(f64::MIN, f64::max) }
    };
    (0..priors.len()).map(|place| total(place, 0) - total(place, 1)).collect()
}

fn book(code: Rows, termination: &str, length: usize) -> Option<Vec<(Vec<u32>, Vec<u32>)>> {
    (0..1 << length)
        .map(|message| Some((bits(message, length), encode(code, termination, &bits(message, length))?)))
        .collect()
}

fn reals(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

fn assert_close(found: &Value, expected: &[f64]) {
    assert!(reals(found).iter().zip_eq(expected).all(|(a, b)| (a - b).abs() < 1e-7), "{found} is not {expected:?}");
}

/// None is whole, so that no word of them can be taken for bits.
fn ratios(count: usize) -> impl Strategy<Value = Vec<f64>> {
    vec((-40..40).prop_map(|tenths| f64::from(tenths) / 10.0 + 0.05), count)
}

const ENDINGS: [&str; 3] = ["zero", "truncated", "tail-biting"];
const ALGORITHMS: [&str; 2] = ["bcjr", "max-log"];
const STEPS: Range<usize> = 1..5;

#[test]
fn bcjr_weighs_every_message_and_viterbi_finds_the_best() {
    let cases = (select(&CODES), select(&ENDINGS), select(&ALGORITHMS), STEPS, ratios(24), ratios(8), any::<bool>());
    for_all(200, cases, |(code, termination, algorithm, steps, ratios, priors, is_punctured)| {
        let (n, priors) = (code[0].1.len(), &priors[..steps * code.len()]);
        // The second output is sent inverted, and perhaps the first only at every other step.
        let pattern = (0..n).map(|j| if j == 0 && is_punctured { "1 0" } else { "1 1" }).join("; ");
        let keys = format!("{}|invert=1|puncture={pattern}", keys(code, termination));
        let Some(mut book) = book(code, termination, priors.len()) else {
            let refusal = attempt(&format!("{keys}|task=encode|message={}", "0".repeat(priors.len()))).unwrap_err();
            return assert!(refusal.to_string().contains("bite"), "{refusal}");
        };
        for (_, word) in &mut book {
            let kept = word.iter().enumerate().filter(|(i, _)| !is_punctured || i % (2 * n) != n);
            *word = kept.map(|(i, bit)| bit ^ u32::from(i % n == 1)).collect();
        }
        let ratios = &ratios[..book[0].1.len()];
        let posed = format!("{keys}|decision=soft|received={}", ratios.iter().join(" "));
        let found = solved(&format!("{posed}|algorithm={algorithm}|priors={}", priors.iter().join(" ")));
        assert_close(&found["posteriors"], &posteriors(&book, ratios, priors, algorithm));
        let best = solved(&posed);
        for decoded in [&found, &best] {
            assert!(book.contains(&(numbers(&decoded["message"]), numbers(&decoded["codeword"]))));
        }
        let fit = |word: &[u32]| word.iter().zip(ratios).map(|(&bit, l)| l * (0.5 - f64::from(bit))).sum::<f64>();
        assert!(book.iter().all(|(_, word)| fit(word) < fit(&numbers(&best["codeword"])) + 1e-9));
    });
}

#[test]
fn each_turn_of_a_turbo_decoder_weighs_every_message() {
    const K: usize = 5;
    let shuffled = Just((0..K).collect_vec()).prop_shuffle();
    let cases = (select(&ENDINGS), select(&ALGORITHMS), 1..4usize, select(&[1.0, 0.7]), shuffled, ratios(3 * K + 8));
    for_all(60, cases, |(termination, algorithm, iterations, scale, interleaver, ratios)| {
        let book = book(CODES[0], termination, K).unwrap();
        let tail = book[0].1.len() - 2 * K;
        let (mut extrinsic, mut last) = ([0.0; K], [0.0; K]);
        for decoder in (0..2 * iterations).map(|turn| turn % 2) {
            let place = |step: usize| if decoder == 0 { step } else { interleaver[step] };
            let body = (0..K).flat_map(|step| [ratios[3 * place(step)], ratios[3 * step + 1 + decoder]]);
            let frame = body.chain(ratios[3 * K + decoder * tail..][..tail].iter().copied()).collect_vec();
            let priors = (0..K).map(|step| scale * extrinsic[place(step)]).collect_vec();
            for (step, posterior) in posteriors(&book, &frame, &priors, algorithm).into_iter().enumerate() {
                (last[place(step)], extrinsic[place(step)]) = (posterior, posterior - priors[step] - frame[2 * step]);
            }
        }
        let code = format!("code=turbo(5/7)|termination={termination}|interleaver={}", interleaver.iter().join(" "));
        let decoder = format!("algorithm={algorithm}|iterations={iterations}|scale={scale}");
        let found = solved(&format!("{code}|{decoder}|received={}", ratios[..3 * K + 2 * tail].iter().join(" ")));
        assert_close(&found["posteriors"], &last);
    });
}

#[test]
fn huge_and_infinite_ratios_give_finite_beliefs() {
    let sizes = select(&[0.5, -0.5, 0.0, 1e-300, 1e8, -1e15, 1e308, -1e308, f64::INFINITY, f64::NEG_INFINITY]);
    for_all(60, (select(&ALGORITHMS), vec(sizes, 20)), |(algorithm, ratios)| {
        let word =
            format!("algorithm={algorithm}|received=-0.5 {}", ratios[1..].iter().map(|l| format!("{l:e}")).join(" "));
        for code in ["code=conv(1,5/7)|priors=inf", "code=turbo(5/7)|interleaver=2 0 3 1|iterations=20|scale=2"] {
            assert!(reals(&solved(&format!("{code}|{word}"))["posteriors"]).iter().all(|l| l.is_finite()));
        }
    });
    // A bit that is certain leaves the others as they would be if it had never been in doubt.
    let beliefs = |size: &str| {
        reals(&solved(&format!("code=conv(1,5/7)|algorithm=bcjr|received={size} .3 -.7 .2 .9 -.4 .1 .6"))["posteriors"])
    };
    assert!((beliefs("inf")[1] - beliefs("60")[1]).abs() < 1e-9);
}

#[test]
fn books_and_programs_name_one_encoder() {
    let encoded = |code: &str| numbers(&solved(&format!("task=encode|{code}|message=1001101"))["codeword"]);
    let expected = encode(&[(13, &[13, 11])], "zero", &[1, 0, 0, 1, 1, 0, 1]).unwrap();
    for code in [
        "code=conv(1,15/13)",
        "code=conv([1, 15 / 13])",
        "code=conv(1,13/15)|octal=newest-low",
        "code=conv(1,0b1101/0b1011)",
        "code=poly2trellis(4,[13 15],13)",
        "code=poly2trellis([4],[13 15],[13])",
        "code=conv|generator=[1, (1+D+D^3)/(1+D^2+D^3)]",
        "code=conv|generator=[1  (1 + D + D^3)/(1 + D^2 + D^3)]",
        "code=conv|generator=1, 1+D+D^3 / 1+D^2+D^3",
        r"code=conv|generator=1, \frac{1+D+D^3}{1+D^2+D^3}",
    ] {
        assert_eq!(encoded(code), expected, "{code}");
    }
}

#[test]
fn feedback_can_cancel_a_catastrophe() {
    // The numerators of each share 1 + D, and only the first has it in its feedback too.
    for (generator, expected) in [("1, (1+D)/(1+D^2)", false), ("(1+D)/(1+D+D^2), (1+D^2)/(1+D+D^2)", true)] {
        assert_eq!(solved(&format!("task=inspect|code=conv|generator={generator}"))["catastrophic"], expected);
    }
}

#[test]
fn a_short_turbo_code_has_the_weights_of_its_codewords() {
    let code = "code=turbo(5/7)|interleaver=3 0 5 1 4 2|puncture=1 1; 1 0; 0 1";
    let weight = |message: u32| {
        let encoded = solved(&format!("task=encode|{code}|message={}", bits(message, 6).iter().join("")));
        numbers(&encoded["codeword"]).iter().sum::<u32>()
    };
    let (found, weights) = (solved(&format!("task=inspect|{code}")), (0..64).map(weight).collect_vec());
    assert_eq!(
        numbers(&found["weights"]),
        (0..=20).map(|w| weights.iter().filter(|&&x| x == w).count() as u32).collect_vec()
    );
    let light = (1..64u32).filter(|message| message.count_ones() <= 2).map(|message| weights[message as usize]);
    assert_eq!(found["distance_bound"], light.min().unwrap());
}

#[test]
fn lte_has_188_sizes_and_each_is_a_permutation() {
    assert_eq!((0..7000).filter(|&k| Turbo::lte(k).is_ok()).count(), 188);
    // 3GPP TS 36.212, table 5.1.3-3, ends with f₁ = 263 and f₂ = 480.
    assert_eq!(Turbo::lte(6144).unwrap().interleaver()[..3], [0, 263 + 480, 2 * 263 + 4 * 480]);
}

#[test]
fn a_turbo_decoder_finishes_from_any_turn() {
    let code = Turbo::lte(48).unwrap();
    let codeword = code.encode(&(0..48).map(|bit| Element::from(bit % 5 < 2)).collect_vec());
    let ratio = |(i, bit): (usize, &Element)| if bit.is_zero() == (i % 17 != 3) { 2.0 } else { -2.0 };
    let mut decoder = TurboDecoder::new(&code, codeword.iter().enumerate().map(ratio).collect_vec(), Summation::MaxLog);
    while decoder.len() > 0 {
        assert_eq!(decoder.clone().finish().unwrap().positions, (3..code.n()).step_by(17).collect_vec());
        decoder.nth(4);
    }
}
