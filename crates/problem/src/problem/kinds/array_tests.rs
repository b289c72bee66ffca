use itertools::{Itertools, iproduct};

use crate::Outcome;
use crate::scene::Quantity;
use crate::testing::{attempt, problem};

fn outcome(keys: &str) -> Outcome {
    problem(keys).solve().outcome()
}

#[test]
fn every_burst_of_depth_times_t_is_corrected_and_no_longer_one() {
    for (order, start) in iproduct!(["ascending", "descending"], 0..15) {
        let keys = format!("code=rs(7,3)|order={order}|interleave=3|message=1 2 3 4 5 6 7 0 1|errors={start}..");
        assert_eq!(outcome(&format!("{keys}{}:5", start + 5)), Outcome::Corrected);
        assert!(!outcome(&format!("{keys}{}:5", start + 6)).is_success());
    }
}

#[test]
fn an_interleaved_frame_is_its_codewords_a_symbol_of_each_in_turn() {
    let codeword = |keys: &str| {
        let report = problem(&format!("task=encode|code=rs(7,3)|order=descending|{keys}")).solve().report;
        report.get(Quantity::Codeword).unwrap().symbols().unwrap().to_vec()
    };
    let apart = codeword("message=1 3 5").into_iter().interleave(codeword("message=2 4 6")).collect_vec();
    assert_eq!(codeword("interleave=2|message=1 2 3 4 5 6"), apart);
}

#[test]
fn rows_and_columns_correct_what_they_promise_and_a_square_defeats_them() {
    let hamming = "code=product|rows.code=hamming(7,4)|columns.code=hamming(6,3)|columns.order=descending";
    for seed in 0..30 {
        assert_eq!(outcome(&format!("{hamming}|random-errors=3|seed={seed}")), Outcome::Corrected);
        assert_eq!(outcome(&format!("{hamming}|random-erasures=8|seed={seed}")), Outcome::Corrected);
    }
    assert!(!outcome(&format!("{hamming}|errors=0,1,7,8")).is_success());
}

#[test]
fn two_parities_correct_one_error_detect_two_and_miss_a_rectangle() {
    let parity = "code=product|rows.code=linear|rows.parity-check=1 1 1|message=1011";
    for place in 0..9 {
        assert_eq!(outcome(&format!("{parity}|errors={place}")), Outcome::Corrected);
    }
    for [a, b] in (0..9).array_combinations() {
        assert_eq!(outcome(&format!("{parity}|errors={a},{b}")), Outcome::Failed);
    }
    assert_eq!(outcome(&format!("{parity}|errors=0,2,6,8")), Outcome::Miscorrected);
}

#[test]
fn what_makes_no_array_is_refused() {
    for (keys, cause) in [
        ("code=rs(7,3)|interleave=0", "at least 1"),
        ("code=rs(7,3)|interleave=99999999999", "limit"),
        ("code=conv(7,5)|interleave=2", "no such key"),
        ("code=product|rows.code=rs(7,3)|columns.code=hamming(7,4)", "one field"),
    ] {
        let error = attempt(&format!("task=inspect|{keys}")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
