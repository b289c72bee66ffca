//! Successive cancellation. No library of it installs, so the fast path races our own stepping engine.

use std::hint::black_box;

use errata::Workload;
use errata::algebra::Field;
use errata::codes::{Polar, Received};
use errata::engine::{Decode, PolarRule, SuccessiveCancellation};

use crate::race::race;

fn heat(n: usize, rule: PolarRule, rule_name: &str) {
    let name = format!("nr-polar({n},{})", n / 2);
    let keys = [("code", &*name), ("at", "2.5"), ("check-rule", rule_name)];
    let workload = Workload::new(&keys).expect("these keys have a fast path");
    let code = Polar::nr(n, n / 2).expect("5G has this size");
    let words: Vec<Received> =
        workload.ratios().iter().flat_map(|ratios| Received::soft(&Field::binary(), ratios)).collect();
    let ours = || {
        workload.decode();
        words.len()
    };
    let engine =
        || words.iter().flat_map(|word| black_box(SuccessiveCancellation::new(&code, word, rule)?.finish())).count();
    race(
        &format!("{name}, sc, {rule_name}"),
        vec![("errata", Box::new(ours)), ("errata's stepping engine", Box::new(engine))],
    );
}

pub fn races() {
    heat(1024, PolarRule::MinSum, "min-sum");
    heat(128, PolarRule::MinSum, "min-sum");
    heat(1024, PolarRule::Exact, "exact");
}
