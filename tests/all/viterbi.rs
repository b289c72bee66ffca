//! The Viterbi algorithm, against every message.

use itertools::{Itertools, iproduct};
use proptest::prelude::*;

use super::{numbers, solved};

/// Generators by rows, each entry's bit i the coefficient of Dⁱ.
const CODES: [&[&[u32]]; 5] =
    [&[&[7, 5]], &[&[3, 5, 7]], &[&[13, 15]], &[&[3, 2, 3], &[2, 1, 1]], &[&[1, 0, 1], &[0, 7, 5]]];

/// Each output is a convolution of the inputs, which is circular for a tail-biting frame.
fn encoded(code: &[&[u32]], message: &[u32], termination: &str, keep: &dyn Fn(usize, usize) -> bool) -> Vec<u32> {
    let k = code.len();
    let steps = message.len() / code.len();
    let memory = code.concat().iter().max().unwrap().ilog2() as usize;
    let input = |row: usize, time: usize, age: usize| match termination {
        "tail-biting" => message[(time + 8 * steps - age) % steps * k + row],
        _ => time.checked_sub(age).and_then(|time| message.get(time * k + row)).copied().unwrap_or(0),
    };
    let output = |(time, j): (usize, usize)| {
        (iproduct!(0..k, 0..=memory).map(|(row, age)| code[row][j] >> age & input(row, time, age)).sum::<u32>() % 2)
            ^ u32::from(j == 1)
    };
    iproduct!(0..steps + if termination == "zero" { memory } else { 0 }, 0..code[0].len())
        .filter(|&(time, j)| keep(time, j))
        .map(output)
        .collect()
}

proptest! {
    #![proptest_config(super::seeded(400))]

    #[test]
    fn no_message_is_nearer(
        code in prop::sample::select(CODES.to_vec()),
        termination in prop::sample::select(vec!["zero", "truncated", "tail-biting"]),
        steps in 1..5usize,
        (soft, punctured) in any::<(bool, bool)>(),
        values in prop::collection::vec(-9..=9i32, 24),
    ) {
        let keep = |time: usize, j: usize| !punctured || j != 0 || time.is_multiple_of(2);
        let polynomial = |bits: &u32| (0..4).filter(|i| bits >> i & 1 == 1).map(|i| format!("D^{i}")).chain(["0".into()]).join("+");
        let generator = code.iter().map(|row| row.iter().map(polynomial).join(", ")).join("; ");
        let pattern = (0..code[0].len()).map(|j| format!("1 {}", u8::from(keep(1, j)))).join("; ");
        let all = (0..steps * code.len()).map(|_| 0..2).multi_cartesian_product().map(|message| encoded(code, &message, termination, &keep)).collect_vec();
        let values = values[..all[0].len()].iter().map(|&value| if soft { value } else { value.signum() }).collect_vec();
        let received = values.iter().map(|&value| if soft { format!("{:.1}", f64::from(value) / 10.0) } else { ["1", "*", "0"][(value + 1) as usize].into() }).join(" ");
        let keys = format!("code=conv|generator={generator}|puncture={pattern}|invert=1|termination={termination}|decision={}|received={received}", if soft { "soft" } else { "hard" });
        let (found, correlation) = (solved(&keys), |word: &Vec<u32>| word.iter().zip(&values).map(|(&bit, value)| value * (1 - 2 * bit as i32)).sum::<i32>());
        prop_assert_eq!(numbers(&found["codeword"]), encoded(code, &numbers(&found["message"]), termination, &keep));
        prop_assert_eq!(Some(correlation(&numbers(&found["codeword"]))), all.iter().map(correlation).max(), "{}", keys);
    }

    #[test]
    fn a_late_decision_is_that_of_the_frame_cut_off_there(bits in prop::collection::vec(0..2u8, 24), depth in 0..5usize) {
        let decoded = |steps: usize, more: &str| numbers(&solved(&format!("code=conv(7,5)|termination=truncated|received={}{more}", bits[..2 * steps].iter().join("")))["message"]);
        let late = decoded(12, &format!("|traceback={depth}"));
        prop_assert_eq!(late, (0..12).map(|step| decoded((step + 1 + depth).min(12), "")[step]).collect_vec());
    }
}

#[test]
fn free_distances_are_those_in_the_tables() {
    // Lin and Costello, 2nd edition, table 12.1.
    for (code, distance) in
        [("7,5", 5), ("15,17", 6), ("23,35", 7), ("171,133", 10), ("561,753", 12), ("5,7,7", 8), ("133,171,165", 15)]
    {
        assert_eq!(solved(&format!("task=inspect|code=conv({code})"))["free_distance"], distance, "{code}");
    }
}
