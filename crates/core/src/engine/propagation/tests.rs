use itertools::Itertools;

use super::exact::exact_beliefs;
use super::*;
use crate::codes::random::SeededRng;
use crate::codes::{BlockCode, Ldpc};
use crate::engine::girth::shortest_cycle;
use crate::engine::{BitFlipping, Peeling};

const RULES: [CheckRule; 2] = [CheckRule::SumProduct, CheckRule::MinSum { scale: 1.0 }];
const SCHEDULES: [Schedule; 2] = [Schedule::Flooding, Schedule::Layered];

/// Rows may be empty, repeated or dependent.
fn random_graph(rng: &mut SeededRng) -> Tanner {
    let n = 3 + rng.below(7);
    let row = |rng: &mut SeededRng| {
        let weight = rng.below(5);
        rng.distinct(weight, n)
    };
    Tanner::new(n, (0..1 + rng.below(n)).map(|_| row(rng)).collect()).unwrap()
}

/// Each check joins one old bit to one or two new ones.
fn random_tree(rng: &mut SeededRng) -> Tanner {
    let (mut n, mut checks) = (1, Vec::new());
    while n < 8 {
        let new = n..n + 1 + rng.below(2);
        checks.push(new.clone().chain([rng.below(n)]).collect());
        n = new.end;
    }
    Tanner::new(n, checks).unwrap()
}

fn codewords(graph: &Tanner) -> Vec<Vec<Element>> {
    let words = (0..graph.bits()).map(|_| [Element::ZERO, Element::ONE]).multi_cartesian_product();
    let holds = |word: &[Element], check| graph.bits_of(check).iter().map(|&bit| word[bit].0).sum::<u32>() % 2 == 0;
    words.filter(|word| (0..graph.checks()).all(|check| holds(word, check))).collect()
}

fn random_ratios(rng: &mut SeededRng, n: usize, size: f64) -> Vec<f64> {
    (0..n).map(|_| size * (rng.below(2001) as f64 / 1000.0 - 1.0)).collect()
}

/// The beliefs after so many iterations, whether or not the checks hold before.
fn beliefs_after(graph: &Tanner, ratios: &[f64], passing: Passing) -> Vec<f64> {
    let mut run = Propagation::new(graph, &Received::soft(&Field::binary(), ratios).unwrap(), passing).unwrap();
    for _ in 0..passing.iterations {
        run.round.failed = [0].into();
        run.next().unwrap();
    }
    run.round.beliefs.to_vec()
}

fn assert_near(found: &[f64], expected: &[f64]) {
    assert!(found.iter().zip_eq(expected).all(|(a, b)| (a - b).abs() < 1e-8), "{found:?} is not {expected:?}");
}

#[test]
fn on_a_tree_the_beliefs_are_those_of_all_the_codewords() {
    let rng = &mut SeededRng::new(1);
    for size in [0.5, 5.0, 60.0, 1500.0].repeat(10) {
        let graph = random_tree(rng);
        let (words, ratios) = (codewords(&graph), random_ratios(rng, graph.bits(), size));
        let generator = BlockCode::from(Ldpc::new(graph.clone()).unwrap()).generator_matrix().unwrap();
        for (rule, schedule) in RULES.into_iter().cartesian_product(SCHEDULES) {
            let weight = |bit: usize, value: u32| {
                let log = |word: &Vec<Element>| word.iter().zip(&ratios).map(|(c, l)| -f64::from(c.0) * l).sum::<f64>();
                let logs = words.iter().filter(|word| word[bit].0 == value).map(log).collect_vec();
                let most = logs.iter().copied().fold(f64::MIN, f64::max);
                let rest = logs.iter().map(|log| (log - most).exp()).sum::<f64>().ln();
                if rule == CheckRule::SumProduct { most + rest } else { most }
            };
            let expected = (0..graph.bits()).map(|bit| weight(bit, 0) - weight(bit, 1)).collect_vec();
            assert_near(&beliefs_after(&graph, &ratios, Passing { rule, schedule, iterations: 8 }), &expected);
            assert_near(&exact_beliefs(&generator, &ratios, rule), &expected);
        }
    }
}

#[test]
fn with_cycles_each_message_follows_the_textbook_formula() {
    let rng = &mut SeededRng::new(2);
    for _ in 0..30 {
        let graph = Tanner::new(8, (0..5).map(|_| rng.distinct(4, 8)).collect()).unwrap();
        let ratios = random_ratios(rng, 8, 3.0);
        let rules = [CheckRule::SumProduct, CheckRule::MinSum { scale: 0.8 }];
        for (rule, schedule) in rules.into_iter().cartesian_product(SCHEDULES) {
            let mut said = [[0.0; 8]; 5];
            for _ in 0..3 {
                let before = said;
                for (check, bit) in (0..graph.edges()).map(|edge| graph.ends(edge)) {
                    let heard = if schedule == Schedule::Flooding { before } else { said };
                    let from = |j: usize| ratios[j] + (0..5).filter(|&i| i != check).map(|i| heard[i][j]).sum::<f64>();
                    let others = graph.bits_of(check).iter().filter(|&&j| j != bit).map(|&j| from(j));
                    said[check][bit] = match rule {
                        CheckRule::SumProduct => 2.0 * others.map(|q| (q / 2.0).tanh()).product::<f64>().atanh(),
                        CheckRule::MinSum { scale } => {
                            scale * others.reduce(|a, b| a.abs().min(b.abs()).copysign(a * b)).unwrap()
                        }
                    };
                }
            }
            let expected = (0..8).map(|j| ratios[j] + said.iter().map(|row| row[j]).sum::<f64>()).collect_vec();
            assert_near(&beliefs_after(&graph, &ratios, Passing { rule, schedule, iterations: 3 }), &expected);
        }
    }
}

#[test]
fn no_ratio_is_too_large_or_too_small() {
    let rng = &mut SeededRng::new(3);
    let sizes = [f64::INFINITY, f64::MAX, 1e9, 710.0, 601.0, 38.0, 1.0, 1e-300, 0.0];
    let dense = Tanner::new(1100, vec![(0..1100).collect(); 2]).unwrap();
    for graph in (0..100).map(|_| random_graph(rng)).chain([dense]).collect_vec() {
        let spread = if graph.bits() > 1000 { &sizes[7..] } else { &sizes[..] };
        let ratios = (0..graph.bits()).map(|_| rng.pick(spread) * rng.pick(&[1.0, -1.0])).collect_vec();
        for (rule, schedule) in RULES.into_iter().cartesian_product(SCHEDULES) {
            let beliefs = beliefs_after(&graph, &ratios, Passing { rule, schedule, iterations: 20 });
            assert!(beliefs.iter().all(|belief| belief.is_finite()), "{ratios:?} gives {beliefs:?}");
        }
    }
}

#[test]
fn a_tie_decides_for_0_whatever_its_rounding_error() {
    let graph = Tanner::new(3, vec![vec![0, 1], vec![0, 2]]).unwrap();
    let received = Received::soft(&Field::binary(), &[0.3, -0.1, -0.2]).unwrap();
    let passing = Passing { rule: RULES[1], schedule: Schedule::Flooding, iterations: 1 };
    assert_eq!(Propagation::new(&graph, &received, passing).unwrap().next().unwrap().word[0], Element::ZERO);
}

#[test]
fn the_encoder_of_any_graph_makes_every_codeword_from_the_earliest_free_positions() {
    let rng = &mut SeededRng::new(4);
    for graph in (0..300).map(|_| random_graph(rng)) {
        let words = codewords(&graph);
        let Ok(code) = Ldpc::new(graph.clone()) else {
            assert!([1, 1 << graph.bits()].contains(&words.len()));
            continue;
        };
        let starts = |length: usize| words.iter().map(|word| &word[..length]).unique().count();
        assert_eq!(code.information(), (0..graph.bits()).filter(|&i| starts(i + 1) > starts(i)).collect_vec());
        let code = BlockCode::from(code);
        assert!(words.iter().all(|word| code.encode(&code.message_of(word)) == *word));
    }
}

#[test]
fn the_shortest_cycle_is_a_cycle_and_no_set_of_edges_makes_a_shorter_one() {
    let rng = &mut SeededRng::new(5);
    for graph in (0..400).map(|_| random_graph(rng)).filter(|graph| graph.edges() < 14) {
        let is_closed = |edges: &Vec<usize>| {
            let ends = edges.iter().map(|&edge| graph.ends(edge)).flat_map(|(check, bit)| [(0, check), (1, bit)]);
            ends.counts().values().all(|&degree| degree == 2)
        };
        let cycle = shortest_cycle(&graph);
        let girth = (0..graph.edges()).powerset().skip(1).find(is_closed).map(|edges| edges.len());
        assert_eq!(cycle.as_ref().map(Vec::len), girth, "{graph:?}");
        assert!(cycle.iter().all(is_closed));
    }
    let ring = Tanner::new(60_000, (0..60_000).map(|i| vec![i, (i + 1) % 60_000]).collect()).unwrap();
    assert_eq!(shortest_cycle(&ring).unwrap().len(), 120_000);
}

#[test]
fn peeling_leaves_the_largest_stopping_set_and_is_right_elsewhere() {
    let rng = &mut SeededRng::new(6);
    for _ in 0..200 {
        let graph = random_graph(rng);
        let sent = rng.pick(&codewords(&graph)).clone();
        let received: Received = sent.iter().map(|&bit| (rng.below(2) == 0).then_some(bit)).collect();
        let stops =
            |set: &Vec<usize>| set.iter().flat_map(|&bit| graph.checks_of(bit)).counts().values().all(|&n| n > 1);
        let largest = received.erased().iter().copied().powerset().filter(stops).last().unwrap();
        let end = finished(Peeling::new(&graph, &received).unwrap());
        assert_eq!((&end.word().erased()[..], end.word().distance(&sent)), (&largest[..], 0));
        assert_eq!(end.finish().is_ok(), largest.is_empty());
    }
}

/// Any two lines of the Fano plane share one point, so a wrong bit is in three failed checks and the others in one.
#[test]
fn flipping_corrects_any_one_error_where_no_two_checks_share_two_bits() {
    let graph = Tanner::new(7, (0..7).map(|i| [0, 1, 3].map(|j| (i + j) % 7).to_vec()).collect()).unwrap();
    for (sent, wrong) in codewords(&graph).into_iter().cartesian_product(0..7) {
        let received = (0..7).map(|bit| Some(Element(sent[bit].0 ^ u32::from(bit == wrong)))).collect();
        assert_eq!(BitFlipping::new(&graph, &received, 1).unwrap().finish().unwrap().codeword, Some(sent));
    }
}

/// To add any word with the syndrome turns the search for the error into an ordinary decode.
#[test]
fn a_syndrome_gives_the_beliefs_of_a_word_that_has_it_with_the_signs_of_its_ones_turned() {
    let (rng, f) = (&mut SeededRng::new(7), Field::binary());
    for (rule, schedule, size) in itertools::iproduct!(RULES, SCHEDULES, [3.0, 5000.0]) {
        for _ in 0..60 {
            let graph = random_graph(rng);
            let (word, priors) = (rng.word(graph.bits(), &f), random_ratios(rng, graph.bits(), size));
            let turned = |ratios: &[f64]| {
                ratios.iter().zip(&word).map(|(&ratio, bit)| if bit.is_zero() { ratio } else { -ratio }).collect_vec()
            };
            let odd = graph.failed(&word);
            let syndrome = (0..graph.checks()).map(|check| odd.contains(&check).into()).collect_vec();
            let passing = Passing { rule, schedule, iterations: 4 };
            let soft = |ratios: &[f64]| Received::soft(&f, ratios).unwrap();
            let search = Propagation::from_syndrome(&graph, &syndrome, &soft(&priors), passing).unwrap();
            let decode = Propagation::new(&graph, &soft(&turned(&priors)), passing).unwrap();
            for (ours, theirs) in search.clone().zip(decode) {
                let expected = turned(&theirs.beliefs);
                assert!(ours.beliefs.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-6), "{graph:?}");
            }
            if let Ok(found) = search.finish() {
                assert_eq!((graph.failed(&found.error), found.codeword), (odd, None));
            }
        }
    }
}
