use std::collections::HashSet;

use itertools::iproduct;

use super::{Estimate, Point, Simulation};
use crate::Outcome;
use crate::problem::{Key, Keys};

fn parsed(keys: &str) -> Keys {
    Keys::from_pairs(keys.split('|').map(|pair| pair.split_once('=').unwrap())).unwrap()
}

fn simulation(keys: &str) -> Simulation {
    Simulation::new(&parsed(keys)).unwrap_or_else(|error| panic!("{error}"))
}

fn measured(keys: &str) -> Vec<Point> {
    let simulation = simulation(keys);
    simulation.run();
    simulation.points()
}

#[test]
fn each_fast_path_and_its_fallback_give_the_engines_own_result() {
    let cases = [
        "code=ccsds|channel=weight|at=0 1 16 17",
        "code=rs(12,9)|field=256|first-root=0|channel=symbol|at=0.1 0.5",
        "code=rs(255,253)|channel=weight|at=1 2 5",
        "code=rs(40,39)|field=256|channel=weight|at=1",
        "code=rs(255,251)|algorithm=gao|channel=weight|at=2 3",
        "code=rs(255,250)|algorithm=peterson|channel=weight|at=2 3 4",
        "code=dvb|channel=awgn|at=5.5",
        "code=rs(64,42)|field=256|channel=burst|at=11 12",
        "code=voyager|decision=soft|length=120|at=-20 0 2",
        "code=ccsds-conv|length=90|at=2",
        "code=wifi|rate=3/4|decision=soft|length=100|termination=truncated|at=2",
        "code=conv(3,2)|channel=symbol|length=9|at=0.2",
        "code=conv(7,5,7,3)|channel=erasure|length=1|at=0.8",
        "code=conv(753,561,711)|decision=soft|length=70|at=-3",
        "code=ccsds-ldpc(128,64)|iterations=8|at=-9 3 9",
        "code=ccsds-ldpc(128,64)|schedule=layered|iterations=20|at=2",
        "code=ccsds-ldpc(128,64)|algorithm=min-sum|scale=0.8|schedule=layered|iterations=9|at=2",
        "code=ccsds-ldpc(128,64)|algorithm=min-sum|channel=symbol|iterations=9|at=0.05",
        "code=ldpc|parity-check=100000; 110100; 011010; 001101|channel=erasure|at=0.5",
        "code=hamming(7,4)|algorithm=sum-product|iterations=0|at=2",
        "code=bch(15,7)|encoding=multiply|algorithm=min-sum|at=1",
        "code=conv(1,15/13)|decision=soft|length=40|at=0",
        "code=conv(7/3,5/3)|length=20|termination=truncated|at=1",
        "code=lte-turbo(40)|algorithm=max-log|scale=0.7|iterations=3|at=0",
        "code=turbo(5/7)|interleaver=random|length=20|iterations=2|puncture=11;10;01|at=1",
        "code=turbo(21/37)|interleaver=random|length=9|algorithm=max-log|iterations=2|termination=truncated|channel=symbol|crossover=0.2|at=0.2",
        "code=turbo(1/3)|interleaver=random|length=12|iterations=2|channel=erasure|at=0.6",
        "code=nr-polar(128,64)|at=0 2",
        "code=polar(32,20)|check-rule=exact|at=1",
        "code=polar(16)|frozen=1 2 7 8 9 10 11 15|channel=erasure|at=0.2",
        "code=polar(32,9)|check-rule=exact|channel=symbol|at=0.2",
        "code=polar(2,1)|decision=hard|channel=awgn|at=0",
    ];
    for keys in cases {
        let curve = &simulation(keys).curves[0];
        for &at in &curve.at {
            let (frames, numbers) = (curve.frames(at), 5..65);
            let portable = curve.pipeline.fast.as_ref().unwrap().count_portably(&frames.channel, numbers.clone());
            let by_engine = frames.count_by_engine(numbers.clone());
            assert_eq!(portable, by_engine, "{keys}, at {at}");
            assert_eq!(frames.count(numbers, &false.into()), Some(by_engine), "{keys}, at {at}");
        }
    }
}

#[test]
fn on_erasures_sum_product_fails_just_where_peeling_does() {
    let points = measured("code=ccsds-ldpc(128,64)|channel=erasure|at=0.35|frames=16|versus=algorithm=peeling");
    assert!(points[0].counts.failed > 0 && points[0].counts.examples == points[1].counts.examples);
}

#[test]
fn the_counts_do_not_depend_on_the_threads() {
    let [one, three] = [1, 3]
        .map(|threads| measured(&format!("code=conv(7,5)|length=100|at=2 4|versus=decision=soft|threads={threads}")));
    assert_eq!(one, three);
    assert!(one.iter().all(|point| point.counts.wrong() >= 100));
}

#[test]
fn rates_agree_with_the_formulas_and_with_published_figures() {
    // The first two are binomial tails beyond t errors. For Golay's perfect code it is the tail beyond 3.
    for (keys, rate) in
        [("code=rs(15,9)|at=0.1", 0.05556), ("code=bch(31,21)|at=0.03", 0.06507), ("code=golay(23,12)|at=0.1", 0.19273)]
    {
        let point = &measured(&format!("{keys}|frames=6000"))[0];
        let Estimate { low, high, .. } = point.counts.frame_error_rate();
        assert!((point.theory.unwrap() - rate).abs() < 1e-5 && (low..high).contains(&rate), "{keys}: {point:?}");
    }
    // AFF3CT's reference curves, each of which is itself uncertain by a fifth.
    for (keys, rate) in [("ccsds-ldpc(128,64)|at=2", 0.333), ("wifi-ldpc(648,540)|iterations=10|at=3", 0.444)] {
        let point = &measured(&format!("code={keys}|schedule=layered|frames=200"))[0];
        let Estimate { low, high, .. } = point.counts.frame_error_rate();
        assert!(low < 1.2 * rate && 0.8 * rate < high, "{keys}: {low} to {high}");
    }
    for (keys, rate) in [("decision=soft|at=2", 4.93e-3), ("decision=hard|at=4", 5.04e-3)] {
        let point = &measured(&format!("code=conv(171,133)|channel=awgn|{keys}|frames=600"))[0];
        let Estimate { low, high, .. } = point.counts.bit_error_rate(1000);
        assert!((low..high).contains(&rate), "{keys}: {low} to {high}");
    }
}

#[test]
fn a_wrong_frame_goes_wrong_in_the_stepper_in_the_same_way() {
    let concatenated = "code=concatenated|outer.code=rs(7,3)|inner.code=hamming(6,3)|at=0.2";
    for keys in [
        "code=ccsds|at=0.07",
        "code=rs(7,5)|order=descending|at=0.3",
        "code=voyager|decision=soft|length=50|at=0",
        "code=lte|length=12|at=-1",
        "code=ccsds-ldpc(128,64)|schedule=layered|iterations=10|at=2",
        "code=hamming(7,4)|algorithm=min-sum|at=-8",
        "code=nr-polar(64,32)|at=1",
        "code=polar(16,8)|list=2|check-rule=exact|order=descending|at=0",
        "code=turbo(5/7)|interleaver=random|length=24|seed=3|algorithm=max-log|scale=0.7|iterations=3|at=0",
        "code=rs(15,9)|channel=erasure|at=0.5",
        concatenated,
    ] {
        let simulation = simulation(&format!("{keys}|frames=16"));
        simulation.run();
        let point = &simulation.points()[0];
        let outcomes: Vec<Outcome> = (0..point.counts.examples.len())
            .map(|which| simulation.replay(point, which).unwrap().unwrap().solve().outcome())
            .collect();
        let count = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count() as u64;
        assert!(
            !outcomes.is_empty()
                && (count(Outcome::Failed), count(Outcome::Miscorrected))
                    == (point.counts.failed, point.counts.miscorrected),
            "{keys}"
        );
    }
}

#[test]
fn a_key_that_no_curve_uses_is_named() {
    assert!(simulation("code=rs(7,3)|channel=symbol|decision=soft|at=0.1").remarks[0].contains("`decision`"));
    assert!(simulation("code=conv(7,5)|at=3|versus=burst=2").remarks[0].contains("`burst`"));
    assert!(simulation("code=conv(7,5)|decision=soft|at=0.1|versus=channel=symbol|threads=1").remarks.is_empty());
}

#[test]
fn every_decoder_simulates_hard_and_soft_and_replays_its_wrong_frames() {
    let mut seen: HashSet<&str> = HashSet::new();
    for (code, name, decision) in iproduct!(
        [
            "bch(15,7)|order=descending",
            "rs(7,2)",
            "rm(1,3)",
            "goppa(3)|generator=x^2+x+1",
            "polar(8,4)",
            "conv(7,5)|length=20"
        ],
        Key::Algorithm.choices(),
        ["hard", "soft"]
    ) {
        let keys = format!("code={code}|algorithm={name}|decision={decision}|channel=awgn|at=-1|frames=16|threads=1");
        let Ok(simulation) = Simulation::new(&parsed(&keys)) else { continue };
        simulation.run();
        let (point, counts) = (&simulation.points()[0], &simulation.points()[0].counts);
        let replayed = (0..counts.examples.len()).map(|which| simulation.replay(point, which).unwrap().unwrap());
        let outcomes = replayed.map(|problem| problem.solve().outcome()).collect::<Vec<_>>();
        let count = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count() as u64;
        assert_eq!(
            (count(Outcome::Failed), count(Outcome::Miscorrected)),
            (counts.failed, counts.miscorrected),
            "{keys}"
        );
        seen.extend((!outcomes.is_empty()).then_some(name));
    }
    assert_eq!(seen.len(), Key::Algorithm.choices().len());
}

#[test]
fn a_code_with_punctured_bits_is_refused_and_not_simulated_at_another_rate() {
    let simulated = |file: &str| {
        let keys = [("code", "ldpc"), ("parity-check", file), ("at", "3")];
        super::Simulation::new(&crate::problem::Keys::from_pairs(keys).unwrap())
    };
    assert!(simulated("3 1 4\n\n0 1 2\n").is_ok());
    assert!(simulated("3 1 4\n\n0 1 2\n\n1 1 0\n").err().unwrap().message().contains("cannot puncture"));
}
