//! Block decoders, against the list of all codewords.

use errata::algebra::{Element, Field};
use errata::codes::{BlockCode, Cyclic, Received};
use errata::engine::{Completion, Decode, Decoder, Solver};
use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::json;

use super::{algebra, attempt, for_all, numbers, results, solved};

/// Keys, the field's size, k, and d − 1 by the construction.
const CODES: [(&str, u32, usize, usize); 11] = [
    ("code=rs(7,2)", 8, 2, 5),
    ("code=rs(6,2)|field=9|first-root=-2|order=descending", 9, 2, 4),
    ("code=rs(5,1)|field=16|root=a^3|first-root=0|encoding=multiply", 16, 1, 4),
    ("code=rs(8,2)|field=11|encoding=evaluation|index-base=1", 11, 2, 6),
    ("code=grs(7,2)|field=7|locators=3 0 1 2 6 4 5|check-multipliers=1 2 3 4 5 6 1", 7, 2, 5),
    ("code=grs(6,2)|field=5|locators=0 inf 1 2 3 4|generator-multipliers=1 2 3 4 1 2", 5, 2, 4),
    ("code=grs(5,1)|field=4|locators=1 a inf a^2 0|order=descending", 4, 1, 4),
    ("code=bch(15,5)|order=descending", 2, 5, 6),
    ("code=bch(15,7)|shorten=2", 2, 5, 4),
    ("code=bch(8,3)|field=3", 3, 3, 4),
    ("code=bch(5,2)|field=4|first-root=4", 4, 2, 3),
];

fn codebook(keys: &str) -> Vec<Vec<u32>> {
    let book = solved(&format!("task=inspect|{keys}"))["codebook"].clone();
    book.as_array().unwrap().iter().map(numbers).collect()
}

/// A damaged word of one of the codes.
#[derive(Debug)]
struct Case {
    keys: &'static str,
    checks: usize,
    book: Vec<Vec<u32>>,
    word: Vec<Option<u32>>,
}

impl Case {
    fn any() -> impl Strategy<Value = Case> {
        let damage = vec((any::<Index>(), weighted(0.6, 0..16u32)), 0..6);
        (select(&CODES), any::<Index>(), damage).prop_map(|((keys, q, k, checks), sent, damage)| {
            let book = codebook(keys);
            assert_eq!(book.iter().unique().count(), q.pow(k as u32) as usize);
            let mut word = sent.get(&book).iter().copied().map(Some).collect_vec();
            for (place, symbol) in damage {
                *place.get_mut(&mut word) = symbol.map(|symbol| symbol % q);
            }
            Case { keys, checks, book, word }
        })
    }

    fn errors(&self, codeword: &[u32]) -> usize {
        self.word.iter().zip(codeword).filter(|&(own, sent)| own.is_some_and(|own| own != *sent)).count()
    }

    /// Nothing, if the decoder does not apply.
    fn decoded(&self, decoder: &str) -> Option<serde_json::Value> {
        let received = self.word.iter().map(|symbol| symbol.map_or("*".into(), |symbol| symbol.to_string())).join(", ");
        attempt(&format!("{}|received={received}|algorithm={decoder}", self.keys)).ok().as_ref().map(results)
    }
}

#[test]
fn bounded_decoders_find_the_codeword_within_the_radius_and_nothing_else() {
    let algebraic = iproduct!(["euclid", "bm", "peterson"], ["forney", "linear", "frequency"]);
    let algebraic = algebraic.map(|(solver, completion)| format!("{solver}|completion={completion}"));
    let decoders = algebraic.chain(["welch-berlekamp", "gao", "meggitt"].map(String::from)).collect_vec();
    for_all(500, Case::any(), |case| {
        let erased = case.word.iter().filter(|symbol| symbol.is_none()).count();
        let within = case.book.iter().find(|codeword| 2 * case.errors(codeword) + erased <= case.checks);
        let all = decoders.iter().filter_map(|decoder| Some((decoder, case.decoded(decoder)?))).collect_vec();
        assert!(all.len() >= 2);
        for (decoder, found) in all {
            assert_eq!(found["codeword"], json!(within), "{decoder}");
            if within.is_some() {
                let encoded = solved(&format!("task=encode|{}|message={}", case.keys, found["message"]));
                assert_eq!(encoded["codeword"], found["codeword"], "{decoder}");
            }
        }
    });
}

#[test]
fn the_other_decoders_find_a_nearest_codeword() {
    for_all(300, Case::any(), |case| {
        let least = case.book.iter().map(|codeword| case.errors(codeword)).min();
        for decoder in ["nearest", "syndrome-table", "error-trapping"] {
            match case.decoded(decoder).map(|found| found.get("codeword").map(numbers)) {
                Some(Some(found)) => {
                    assert!(case.book.contains(&found) && Some(case.errors(&found)) == least, "{decoder}")
                }
                // Trapping may miss errors that lie far apart, but what it finds is right.
                Some(None) => assert_eq!(decoder, "error-trapping"),
                None => assert_ne!(decoder, "nearest"),
            }
        }
    });
}

#[test]
fn long_codes_correct_every_pattern_within_the_radius() {
    let cases = (select(&[27, 256, 929, 1024]), any::<[u32; 26]>(), -3..200i64, 1..20usize, 0..20usize);
    for_all(500, cases, |(size, raw, first, checks, erased)| {
        let (f, erased) = (Field::new(size).unwrap(), erased.min(checks));
        let code = BlockCode::from(Cyclic::reed_solomon(&f, 26, 26 - checks, f.alpha(), first).unwrap());
        let sent = code.encode(&algebra::elements(&f, &raw[checks..]));
        let mut word: Vec<Option<Element>> = sent.iter().copied().map(Some).collect();
        for (i, place) in (0..26).sorted_by_key(|&place| raw[place]).take(erased + (checks - erased) / 2).enumerate() {
            word[place] = (i >= erased).then(|| f.element(raw[i] % size).unwrap());
        }
        let solvers = [Solver::Euclid, Solver::BerlekampMassey, Solver::Peterson];
        for (solver, completion) in
            solvers.into_iter().zip([Completion::Forney, Completion::Forney, Completion::Linear])
        {
            let decoder = Decoder::new(&code, &Received::from_iter(word.clone())).unwrap();
            assert_eq!(decoder.solver(solver).completion(completion).finish().unwrap().codeword, Some(sent.clone()));
        }
    });
}

#[test]
fn each_circuit_gives_the_algebraic_encoders_word() {
    let integers = |word: &[Element]| word.iter().map(|symbol| symbol.value()).collect_vec();
    for_all(500, (select(&[8, 9, 11, 16]), any::<[u32; 6]>(), 1..6usize), |(size, raw, k)| {
        let f = Field::new(size).unwrap();
        let code = BlockCode::from(Cyclic::reed_solomon(&f, 6, k, f.alpha(), 1).unwrap());
        let message = algebra::elements(&f, &raw[..k]);
        for circuit in ["generator", "check"] {
            let keys =
                format!("task=encode|code=rs(6,{k})|field={size}|circuit={circuit}|message={:?}", integers(&message));
            assert_eq!(numbers(&solved(&keys)["codeword"]), integers(&code.encode(&message)));
        }
    });
}

#[test]
fn weights_and_bursts_match_their_definitions() {
    let binary = [
        "code=bch(15,7)",
        "code=hamming(7,4)",
        "code=hamming(12,8)",
        "code=bch(15,5)|shorten=1",
        "code=rs(3,2)|derive=image",
        "code=rs(7,5)|derive=subfield",
    ];
    for (keys, is_cyclic) in binary.into_iter().zip([true, false, false, false, false, true]) {
        let found = solved(&format!("task=inspect|{keys}"));
        let book = codebook(keys);
        let n = book[0].len();
        let words = book.iter().map(|word| word.iter().fold(0u32, |bits, bit| bits << 1 | bit)).collect_vec();
        assert_eq!(
            numbers(&found["weights"]),
            (0..=n as u32).map(|w| words.iter().filter(|word| word.count_ones() == w).count() as u32).collect_vec(),
            "{keys}"
        );
        let bursts = |b: usize| {
            iproduct!(0..1u32 << b, 0..if is_cyclic { n } else { n - b + 1 })
                .map(|(bits, at)| (bits << at | bits << at >> n) % (1 << n))
                .unique()
                .collect_vec()
        };
        let collide =
            |b: &usize| bursts(*b).iter().array_combinations().any(|[first, second]| words.contains(&(first ^ second)));
        assert_eq!(found["burst_length"], json!((1..).find(collide).unwrap() - 1), "{keys}");
    }
    // MacWilliams and Sloane, chapter 11: an MDS code has (q − 1)·C(n, d) words of least weight.
    assert_eq!(solved("task=inspect|code=rs(15,7)")["weights"][9], json!(15 * 5005));
}
