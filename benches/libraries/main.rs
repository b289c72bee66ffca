//! The fast paths beside libfec and the `fec` crate. The contestants take turns, and each ratio is the median of
//! those within a round, so that a machine whose speed drifts still gives a fair figure.

mod libfec;
mod scan;

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use errata::Workload;
use libfec::Libfec;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

const ROUNDS: usize = 15;

/// A name, and some work that gives the number of frames that it decoded.
type Contestant<'a> = (&'a str, Box<dyn FnMut() -> usize + 'a>);

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn race(title: &str, mut contestants: Vec<Contestant>) {
    let seconds_a_frame = |work: &mut dyn FnMut() -> usize| {
        let start = Instant::now();
        let mut frames = 0;
        while start.elapsed().as_millis() < 60 {
            frames += work();
        }
        start.elapsed().as_secs_f64() / frames as f64
    };
    let rounds: Vec<Vec<f64>> =
        (0..ROUNDS).map(|_| contestants.iter_mut().map(|(_, work)| seconds_a_frame(work)).collect()).collect();
    println!("{title}");
    for (i, (name, _)) in contestants.iter().enumerate() {
        let time = median(rounds.iter().map(|round| round[i]).collect());
        let ratio = median(rounds.iter().map(|round| round[0] / round[i]).collect());
        println!("  {name:32}{:9.2} µs a frame {ratio:7.1} × {}", time * 1e6, contestants[0].0);
    }
    if contestants.last().is_some_and(|(name, _)| name.ends_with("2 threads")) {
        let gains = rounds.iter().filter_map(|round| round.last_chunk().map(|[one, two]| one / two));
        println!("  two threads do {:.2} times the work of one", median(gains.collect()));
    }
}

/// The decoder alone, and then whole runs of the program on one thread and on two.
fn ours<'a>(keys: &'a [(&str, &str)], frames: usize) -> [Contestant<'a>; 3] {
    let workload = Workload::new(keys).expect("these keys have a fast path");
    let whole = move |threads: &'a str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_errata"));
        command
            .args(["simulate", "--threads", threads, "--frames", &frames.to_string()])
            .args(keys.iter().map(|(key, value)| format!("--{key}={value}")));
        Box::new(move || command.output().map(|output| assert!(output.status.success())).map_or(0, |()| frames))
    };
    let alone = move || {
        workload.decode();
        Workload::FRAMES
    };
    [
        ("errata, decoding", Box::new(alone)),
        ("errata simulate, 1 thread", whole("1")),
        ("errata simulate, 2 threads", whole("2")),
    ]
}

fn noise<const N: usize>(random: &mut Xoshiro256PlusPlus) -> [u8; N] {
    std::array::from_fn(|_| random.next_u32() as u8)
}

fn reed_solomon(libfec: Option<&Libfec>, random: &mut Xoshiro256PlusPlus) {
    let damaged = |_| {
        let mut word = [0; 255];
        fec::reed_solomon::Encoder::new_ccsds().encode(&noise::<223>(random), &mut word).unwrap();
        for stretch in word.chunks_exact_mut(15).take(16) {
            let [place, error] = noise(random);
            stretch[usize::from(place) % 15] ^= error | 1;
        }
        word
    };
    let words: Vec<[u8; 255]> = (0..64).map(damaged).collect();
    let mut decoder = fec::reed_solomon::Decoder::new_ccsds();
    let mut contestants: Vec<Contestant> = Vec::new();
    if let Some(libfec) = libfec {
        let work = || words.iter().map(|&word| assert_eq!(libfec.reed_solomon(word), 16)).count();
        contestants.push(("libfec", Box::new(work)));
    }
    let work = || words.iter().map(|word| black_box(decoder.decode(word, &mut [0; 223]).unwrap())).count();
    contestants.push(("the fec crate", Box::new(work)));
    contestants.extend(ours(&[("code", "ccsds"), ("channel", "weight"), ("at", "16")], 1_000_000));
    race("RS(255,223) with 16 errors", contestants);
}

fn viterbi(libfec: Option<&Libfec>, random: &mut Xoshiro256PlusPlus) {
    // The zero codeword with noise of about the size that 3 dB gives.
    let symbols =
        std::array::from_fn(|_| (noise::<3>(random).map(u32::from).iter().sum::<u32>() * 23 / 128 + 27) as u8);
    let padded = [&symbols[..], &[0; 4]].concat();
    let mut decoder = fec::convolutional::Decoder::new(2, 7, &[0o155, 0o117]);
    let mut contestants: Vec<Contestant> = Vec::new();
    if let Some(libfec) = libfec {
        contestants.push(("libfec", Box::new(|| libfec.viterbi(&symbols, 16))));
    }
    contestants.push(("the fec crate", Box::new(|| usize::from(decoder.decode_soft(&padded, &mut [0; 128]).is_ok()))));
    contestants.extend(ours(&[("code", "voyager"), ("decision", "soft"), ("at", "3")], 150_000));
    race("Soft Viterbi, K = 7, 1000 bits a frame", contestants);
}

fn main() {
    let libfec = Libfec::load();
    if libfec.is_none() {
        println!("libfec is not installed, and is skipped");
    }
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    // A word after `cargo bench --bench libraries --` picks one of the races.
    let word = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let is_wanted = |name: &str| word.as_ref().is_none_or(|word| word == name);
    if is_wanted("rs") {
        reed_solomon(libfec.as_ref(), &mut random);
    }
    if is_wanted("viterbi") {
        viterbi(libfec.as_ref(), &mut random);
    }
    if is_wanted("scan") {
        scan::run(libfec.as_ref());
    }
}
