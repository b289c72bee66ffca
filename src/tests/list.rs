//! The list is what a search of all the codewords finds.

use itertools::{Itertools, iproduct};

use crate::algebra::Element;
use crate::codes::Received;
use crate::codes::random::SeededRng;
use crate::engine::{Aim, GuruswamiSudan, ListStep};
use crate::scene::Quantity;
use crate::testing::{attempt, problem};

const CODES: [&str; 10] = [
    "code=rs(7,2)",
    "code=rs(7,3)|first-root=0|order=descending",
    "code=rs(7,1)|root=a^3|first-root=-2",
    "code=rs(8,2)|field=9|first-root=3|encoding=multiply|index-base=1",
    "code=rs(10,3)|field=11|order=descending",
    "code=rs(12,2)|field=16|first-root=5",
    "code=rs(5,2)|field=16|root=a^3|encoding=evaluation",
    "code=grs(7,2)|field=7|locators=3 0 1 2 6 4 5|check-multipliers=1 2 3 4 5 6 1",
    "code=grs(9,2)|field=9|locators=0 1 2 3 4 5 6 7 8|generator-multipliers=1 2 3 4 5 6 7 8 2|elements=integer",
    "code=grs(8,2)|field=7|locators=0 inf 1 2 3 4 5 6|generator-multipliers=1 2 3 4 1 2 6 5",
];

#[test]
fn the_list_is_exactly_the_codewords_within_the_radius() {
    let (mut rng, mut lengths) = (SeededRng::new(14), Vec::new());
    for keys in CODES {
        let block = problem(&format!("task=inspect|{keys}")).plan.block().unwrap().clone();
        let (f, n, k) = (block.code.field(), block.code.n(), block.code.k());
        let messages = (0..k).map(|_| f.elements()).multi_cartesian_product();
        let book = messages.map(|message| block.layout.arrange(&block.code.encode(&message))).collect_vec();
        for (algorithm, erasures, parents) in iproduct!(["sudan", "guruswami-sudan"], 0..3, [1, 2, 3, n]) {
            // A word that is pieced together from a few codewords is near them all.
            let (parents, erased) = ((0..parents).map(|_| rng.pick(&book)).collect_vec(), rng.distinct(erasures, n));
            let word: Received = (0..n).map(|i| (!erased.contains(&i)).then(|| rng.pick(&parents)[i])).collect();
            let posed = format!("{keys}|algorithm={algorithm}|received={}", block.symbols.typed_word(word.iter()));
            let most = problem(&posed).solve().report;
            let reach = most.get(Quantity::Radius).unwrap().real().unwrap() as usize;
            let lesser = rng.below(reach + 1);
            for (radius, report) in
                [(reach, most), (lesser, problem(&format!("{posed}|radius={lesser}")).solve().report)]
            {
                let near =
                    book.iter().map(|codeword| (word.distance(codeword), codeword)).filter(|near| near.0 <= radius);
                let expected = near.sorted().map(|(_, codeword)| block.symbols.of_word(&codeword[..])).collect_vec();
                assert_eq!(report.get(Quantity::List).unwrap().members().unwrap(), expected, "{posed} {radius}");
                assert_eq!(report.get(Quantity::Codeword), expected.first(), "{posed} {radius}");
                lengths.push(expected.len());
            }
            let refusal = attempt(&format!("{posed}|radius={}", reach + 1)).unwrap_err().to_string();
            assert!(refusal.contains("out of reach") && refusal.contains(&format!("is {reach};")), "{refusal}");
            if algorithm != "sudan" && !keys.contains("inf") {
                let is_enough = |radius: usize| (n - erasures - radius).pow(2) > (n - erasures) * (k - 1);
                assert!(is_enough(reach) && !is_enough(reach + 1), "{posed}");
            }
        }
    }
    assert!((0..5).all(|length| lengths.contains(&length)));
}

#[test]
fn the_least_multiplicity_is_that_of_a_count_of_monomials() {
    for (points, k) in iproduct!(2..20, 2..8).filter(|(points, k)| k <= points) {
        for radius in 0..points {
            let is_enough = |s: usize| {
                let bound = s * (points - radius);
                iproduct!(0..bound, 0..bound).filter(|(i, j)| i + j * (k - 1) < bound).count()
                    > points * s * (s + 1) / 2
            };
            let found = Aim::default().shape(points, k, radius).map(|shape| shape.multiplicity);
            assert_eq!(found.filter(|&s| s < 4), (1..4).find(|&s| is_enough(s)), "{points} {k} {radius}");
        }
    }
}

#[test]
fn the_public_decoder_takes_one_step_for_each_condition() {
    let code = problem("task=inspect|code=rs(7,3)").plan.block().unwrap().code.clone();
    let mut word = code.encode(&[Element::ONE; 3]);
    let sent = word.clone();
    [0, 2, 5].into_iter().for_each(|i| word[i] = code.field().add(word[i], code.field().alpha()));
    let decoder = GuruswamiSudan::new(&code.as_grs().unwrap(), &Received::from(&word[..]), Aim::default()).unwrap();
    // Multiplicity 4 is 10 conditions at each point.
    assert_eq!(decoder.clone().filter(|step| matches!(step, ListStep::Condition(_))).count(), 70);
    assert!(decoder.list().contains(&sent));
}

#[test]
fn a_slow_decode_is_not_offered_unasked() {
    let is_offered = |keys: &str| problem(keys).alternatives().any(|rival| rival.method() == "Guruswami–Sudan");
    assert!(is_offered("code=rs(15,3)|random-errors=1") && !is_offered("code=rs(15,9)|random-errors=1"));
}

#[test]
fn too_much_work_is_refused_or_lowers_the_default_radius() {
    let keys = "code=rs(255,223)|algorithm=guruswami-sudan|random-errors=3";
    assert!(problem(keys).remarks.iter().any(|remark| remark.contains("the radius is 16")));
    for (more, cause) in [("radius=17", "multiplicity 112"), ("radius=18", "Johnson"), ("multiplicity=99", "limit")] {
        let refusal = attempt(&format!("{keys}|{more}")).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
