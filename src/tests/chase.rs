//! Chase's decoder finds what a search of all the codewords finds.

use itertools::Itertools;

use crate::algebra::Element;
use crate::codes::random::SeededRng;
use crate::testing::problem;

/// BCH(15,7) has d = 5. A codeword is a candidate exactly when it has at most 2 errors outside the 2 weakest bits.
#[test]
fn the_result_is_the_cheapest_codeword_within_reach_of_a_test_word() {
    let code = problem("task=inspect|code=bch(15,7)").plan.block().unwrap().code.clone();
    let messages = (0..7).map(|_| [Element::ZERO, Element::ONE]).multi_cartesian_product();
    let book = messages.map(|message| code.encode(&message)).collect_vec();
    let (mut rng, mut failures) = (SeededRng::new(5), 0);
    for _ in 0..200 {
        let sizes = rng.distinct(15, 999).into_iter().map(|size| size as i32 + 1).collect_vec();
        let values = sizes.iter().map(|size| size * rng.pick(&[1, -1])).collect_vec();
        let third = *sizes.iter().sorted().nth(2).unwrap();
        let paid = |word: &[Element]| {
            (0..15).filter(|&i| (values[i] < 0) == word[i].is_zero()).map(|i| sizes[i]).collect_vec()
        };
        let reached =
            book.iter().map(|word| paid(word)).filter(|paid| paid.iter().filter(|&&size| size >= third).count() <= 2);
        let solution = problem(&format!("code=bch(15,7)|algorithm=chase|received={}", values.iter().join(" "))).solve();
        let found = solution.report.named("codeword").map(|word| paid(word.symbols().unwrap()).iter().sum::<i32>());
        assert_eq!(found, reached.map(|paid| paid.iter().sum()).min(), "{values:?}");
        failures += usize::from(found.is_none());
    }
    assert!((1..100).contains(&failures));
}
