//! The Viterbi algorithm, against every message.

use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{for_all, in_delays, numbers, solved};

/// Generators by rows, each entry's bit i the coefficient of Dⁱ.
const CODES: [&[&[u32]]; 5] =
    [&[&[7, 5]], &[&[3, 5, 7]], &[&[13, 15]], &[&[3, 2, 3], &[2, 1, 1]], &[&[1, 0, 1], &[0, 7, 5]]];

/// A code with its second output inverted, and perhaps its first left out at every other step.
#[derive(Debug)]
struct Link {
    code: &'static [&'static [u32]],
    termination: &'static str,
    punctured: bool,
}

impl Link {
    fn any() -> impl Strategy<Value = Link> {
        let choices = (select(&CODES), select(&["zero", "truncated", "tail-biting"]), any::<bool>());
        choices.prop_map(|(code, termination, punctured)| Link { code, termination, punctured })
    }

    fn keeps(&self, time: usize, output: usize) -> bool {
        !self.punctured || output != 0 || time.is_multiple_of(2)
    }

    fn keys(&self) -> String {
        let generator = self.code.iter().map(|row| row.iter().copied().map(in_delays).join(", ")).join("; ");
        let pattern = (0..self.code[0].len()).map(|j| format!("1 {}", u8::from(self.keeps(1, j)))).join("; ");
        format!("code=conv|generator={generator}|puncture={pattern}|invert=1|termination={}", self.termination)
    }

    /// Each output is a convolution of the inputs, which is circular for a tail-biting frame.
    fn encode(&self, message: &[u32]) -> Vec<u32> {
        let (k, n) = (self.code.len(), self.code[0].len());
        let steps = message.len() / k;
        let memory = self.code.concat().iter().max().unwrap().ilog2() as usize;
        let input = |row: usize, time: usize, age: usize| match self.termination {
            "tail-biting" => message[(time + 8 * steps - age) % steps * k + row],
            _ => time.checked_sub(age).and_then(|time| message.get(time * k + row)).copied().unwrap_or(0),
        };
        let output = |(time, j): (usize, usize)| {
            let taps = iproduct!(0..k, 0..=memory).map(|(row, age)| self.code[row][j] >> age & input(row, time, age));
            (taps.sum::<u32>() + u32::from(j == 1)) % 2
        };
        let tail = if self.termination == "zero" { memory } else { 0 };
        iproduct!(0..steps + tail, 0..n).filter(|&(time, j)| self.keeps(time, j)).map(output).collect()
    }
}

#[test]
fn no_message_is_nearer() {
    for_all(400, (Link::any(), 1..5usize, any::<bool>(), vec(-9..=9i32, 24)), |(link, steps, soft, tenths)| {
        let messages = (0..steps * link.code.len()).map(|_| 0..2).multi_cartesian_product();
        let all = messages.map(|message| link.encode(&message)).collect_vec();
        let values =
            tenths[..all[0].len()].iter().map(|&value| if soft { value } else { value.signum() }).collect_vec();
        let typed =
            |&value: &i32| if soft { format!("{value:+}e-1") } else { ["1", "*", "0"][(value + 1) as usize].into() };
        let decision = if soft { "soft" } else { "hard" };
        let found =
            solved(&format!("{}|decision={decision}|received={}", link.keys(), values.iter().map(typed).join(" ")));
        let correlation =
            |word: &Vec<u32>| word.iter().zip(&values).map(|(&bit, value)| value * (1 - 2 * bit as i32)).sum::<i32>();
        assert_eq!(numbers(&found["codeword"]), link.encode(&numbers(&found["message"])));
        assert_eq!(Some(correlation(&numbers(&found["codeword"]))), all.iter().map(correlation).max());
    });
}

#[test]
fn a_late_decision_is_that_of_the_frame_cut_off_there() {
    for_all(400, (vec(0..2u8, 24), 0..5usize), |(bits, depth)| {
        let decoded = |steps: usize, more: &str| {
            let received = bits[..2 * steps].iter().join("");
            numbers(&solved(&format!("code=conv(7,5)|termination=truncated|received={received}{more}"))["message"])
        };
        let cut_off = (0..12).map(|step| decoded((step + 1 + depth).min(12), "")[step]);
        assert_eq!(decoded(12, &format!("|traceback={depth}")), cut_off.collect_vec());
    });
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

/// The distances are those of ETSI EN 300 421, table 2.
#[test]
fn a_punctured_code_has_its_own_free_distance() {
    for (rate, distance) in [("1/2", "10"), ("2/3", "6"), ("3/4", "5"), ("5/6", "4"), ("7/8", "3")] {
        let problem = errata::Problem::from_keys([("task", "inspect"), ("code", "dvb-conv"), ("rate", rate)]).unwrap();
        assert_eq!(problem.solve().result_json("free_distance").unwrap(), distance, "{rate}");
    }
}
