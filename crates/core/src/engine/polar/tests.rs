use itertools::{Itertools, iproduct};
use num_bigint::BigInt;

use super::*;
use crate::algebra::Element;
use crate::codes::BlockCode;
use crate::codes::polar::nr_order;
use crate::codes::random::SeededRng;
use crate::engine::{Decode, finished};

const RULES: [PolarRule; 2] = [PolarRule::MinSum, PolarRule::Exact];

/// uF^⊗m, by the Kronecker product's definition.
fn by_definition(u: &[bool]) -> Vec<bool> {
    if u.len() == 1 {
        return u.to_vec();
    }
    let (upper, lower) = (by_definition(&u[..u.len() / 2]), by_definition(&u[u.len() / 2..]));
    upper.iter().zip(&lower).map(|(a, b)| a ^ b).chain(lower.iter().copied()).collect()
}

/// −ln P(x | L), or under min-sum the sizes that x goes against.
fn cost(u: &[bool], ratios: &[f64], rule: PolarRule) -> f64 {
    let against = by_definition(u).into_iter().zip(ratios).map(|(bit, &ratio)| if bit { ratio } else { -ratio });
    against.map(|x| if rule == PolarRule::Exact { x.exp().ln_1p() } else { x.max(0.0) }).sum()
}

fn every_input(n: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..n).map(|_| [false, true]).multi_cartesian_product()
}

fn drawn(n: usize, rng: &mut SeededRng) -> (Polar, Vec<f64>, Received) {
    let frozen = 1 + rng.below(n - 1);
    let code = Polar::new(n, &rng.distinct(frozen, n)).unwrap();
    let ratios = (0..n).map(|_| rng.below(81) as f64 / 10.0 - 4.0).collect_vec();
    let received = Received::soft(code.field(), &ratios).unwrap();
    (code, ratios, received)
}

#[test]
fn each_bits_ratio_weighs_every_way_to_go_on() {
    let mut rng = SeededRng::new(1);
    for (n, rule, _) in iproduct!([2, 4, 8], RULES, 0..8) {
        let (code, ratios, received) = drawn(n, &mut rng);
        let done = finished(SuccessiveCancellation::new(&code, &received, rule).unwrap());
        for i in 0..n {
            let [zero, one] = [false, true].map(|bit| {
                let inputs = every_input(n).filter(|u| u[..i] == done.bits()[..i] && u[i] == bit);
                let costs = inputs.map(|u| cost(&u, &ratios, rule));
                match rule {
                    PolarRule::Exact => -costs.map(|cost| (-cost).exp()).sum::<f64>().ln(),
                    PolarRule::MinSum => costs.fold(f64::MAX, f64::min),
                }
            });
            assert!((done.ratios()[0][i] - (one - zero)).abs() < 1e-9, "{ratios:?} {rule:?} {i}");
            assert_eq!(done.bits()[i], !code.is_frozen(i) && one < zero - 1e-9);
        }
        let expected = by_definition(done.bits()).into_iter().map(Element::from).collect();
        assert_eq!(done.finish().unwrap().codeword, Some(expected));
    }
}

#[test]
fn a_list_that_keeps_every_path_weighs_every_codeword() {
    let mut rng = SeededRng::new(2);
    for (n, rule, _) in iproduct!([2, 4, 8], RULES, 0..8) {
        let (code, ratios, received) = drawn(n, &mut rng);
        let done = finished(SuccessiveCancellationList::new(&code, &received, rule, 1 << n).unwrap());
        let paths = (0..).map_while(|rank| done.bits(rank)).collect_vec();
        assert!(paths.iter().cloned().sorted().eq(every_input(n).filter(|u| code.frozen().iter().all(|&i| !u[i]))));
        assert!(paths.iter().zip(done.metrics()).all(|(u, metric)| (cost(u, &ratios, rule) - metric).abs() < 1e-9));
        assert!(done.metrics().is_sorted_by(|a, b| *a - *b < 1e-9));
        let best = by_definition(&paths[0]).into_iter().map(Element::from).collect();
        assert_eq!(done.finish().unwrap().codeword, Some(best));
    }
}

#[test]
fn a_list_of_one_is_plain_cancellation_and_no_ratio_is_too_large() {
    let mut rng = SeededRng::new(3);
    for (rule, round) in iproduct!(RULES, 0..20) {
        let (code, mut ratios, _) = drawn(64, &mut rng);
        for i in rng.distinct(3 * round, 64) {
            ratios[i] = *rng.pick(&[f64::INFINITY, f64::NEG_INFINITY, 1e308, -800.0, 0.0, 1e-300]);
        }
        let received = Received::soft(code.field(), &ratios).unwrap();
        let plain = finished(SuccessiveCancellation::new(&code, &received, rule).unwrap());
        let [one, four] =
            [1, 4].map(|size| finished(SuccessiveCancellationList::new(&code, &received, rule, size).unwrap()));
        assert_eq!(one.bits(0).unwrap(), plain.bits());
        assert!(plain.ratios().concat().into_iter().chain(four.metrics()).all(f64::is_finite));
    }
}

#[test]
fn the_matrices_and_the_distance_are_those_of_the_codewords() {
    let mut rng = SeededRng::new(4);
    for _ in 0..20 {
        let (polar, ..) = drawn(8, &mut rng);
        let code = BlockCode::from(polar.clone());
        let (f, g, h) = (code.field(), code.generator_matrix().unwrap(), code.parity_check().unwrap());
        let mut weights = Vec::new();
        for u in every_input(8) {
            let word = by_definition(&u).into_iter().map(Element::from).collect_vec();
            let is_codeword = polar.frozen().iter().all(|&i| !u[i]);
            assert_eq!([code.contains(&word), h.apply(&word, f).iter().all(|bit| bit.is_zero())], [is_codeword; 2]);
            if is_codeword {
                assert_eq!(g.combine(&code.message_of(&word), f), word);
                weights.push(crate::algebra::weight(&word));
            }
        }
        assert_eq!(weights[1..].iter().min(), Some(&polar.distance()));
    }
}

#[test]
fn the_design_agrees_with_whole_numbers_where_floats_would_round_to_1() {
    let (mut lost, mut whole) = (vec![BigInt::from(1)], BigInt::from(2));
    while lost.len() < 128 {
        lost = lost.iter().flat_map(|z| [z * &whole * 2 - z * z, z * z]).collect();
        whole = &whole * &whole;
    }
    let worst = (0..128).sorted_by_key(|&i| -&lost[i]).collect_vec();
    for k in 1..128 {
        assert!(worst[..128 - k].iter().copied().sorted().eq(Polar::designed(128, k, 0.5).unwrap().frozen()), "{k}");
    }
}

#[test]
fn the_order_of_5g_has_each_position_after_those_within_it() {
    assert!(nr_order().sorted().eq(0..1024));
    let mut is_seen = [false; 1024];
    for position in nr_order() {
        is_seen[position] = true;
        assert!((0..10).all(|bit| is_seen[position & !(1 << bit)]), "{position}");
    }
}
