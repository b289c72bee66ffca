//! The fast paths beside libfec and the `fec` crate. The contestants take turns, and each ratio is the median of
//! those within a round, so that a machine whose speed drifts still gives a fair figure.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use errata::Workload;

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

#[allow(unsafe_code, reason = "libfec is a C library, and is loaded only if it is installed")]
mod libfec {
    use std::ffi::{c_int, c_uint, c_void};

    pub struct Library(libloading::Library);

    impl Library {
        pub fn load() -> Option<Library> {
            // SAFETY: loading libfec runs no code of its own.
            unsafe { libloading::Library::new("libfec.so.0") }.ok().map(Library)
        }

        pub fn reed_solomon(&self, word: &mut [u8; 255]) -> c_int {
            // SAFETY: the type is that in fec.h, and the word has the 255 bytes that it reads and writes.
            unsafe {
                self.0.get::<unsafe extern "C" fn(*mut u8, *mut c_int, c_int, c_int) -> c_int>("decode_rs_8").unwrap()(
                    word.as_mut_ptr(),
                    std::ptr::null_mut(),
                    0,
                    0,
                )
            }
        }

        /// Decodes so many frames of 1000 bits and their tail.
        pub fn viterbi(&self, symbols: &[u8; 2012], frames: usize) {
            let mut message = [0u8; 128];
            // SAFETY: the types are those in fec.h, the decoder is made for 1000 bits, and both buffers hold that many.
            unsafe {
                let decoder =
                    self.0.get::<unsafe extern "C" fn(c_int) -> *mut c_void>("create_viterbi27").unwrap()(1000);
                let start = self.0.get::<unsafe extern "C" fn(*mut c_void, c_int)>("init_viterbi27").unwrap();
                let update =
                    self.0.get::<unsafe extern "C" fn(*mut c_void, *const u8, c_int)>("update_viterbi27_blk").unwrap();
                let finish = self
                    .0
                    .get::<unsafe extern "C" fn(*mut c_void, *mut u8, c_uint, c_uint)>("chainback_viterbi27")
                    .unwrap();
                for _ in 0..frames {
                    start(decoder, 0);
                    update(decoder, symbols.as_ptr(), 1006);
                    finish(decoder, message.as_mut_ptr(), 1000, 0);
                }
                self.0.get::<unsafe extern "C" fn(*mut c_void)>("delete_viterbi27").unwrap()(decoder);
            }
        }
    }
}

fn main() {
    let library = libfec::Library::load();
    if library.is_none() {
        println!("libfec is not installed, and is skipped");
    }
    let mut noise = std::iter::successors(Some(1u64), |state| {
        Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407))
    })
    .map(|state| (state >> 56) as u8);
    let word = |_| {
        let mut word = [0; 255];
        let message = noise.by_ref().take(223).collect::<Vec<u8>>();
        fec::reed_solomon::Encoder::new_ccsds().encode(&message, &mut word).unwrap();
        for i in 0..16 {
            word[i * 15 + usize::from(message[i]) % 15] ^= message[i + 16] | 1;
        }
        word
    };
    let words: Vec<[u8; 255]> = (0..64).map(word).collect();
    let mut decoder = fec::reed_solomon::Decoder::new_ccsds();
    let mut contestants: Vec<Contestant> = Vec::new();
    if let Some(library) = &library {
        contestants.push((
            "libfec",
            Box::new(|| words.iter().map(|word| assert_eq!(library.reed_solomon(&mut word.clone()), 16)).count()),
        ));
    }
    contestants.push((
        "the fec crate",
        Box::new(|| words.iter().map(|word| black_box(decoder.decode(word, &mut [0; 223]).unwrap())).count()),
    ));
    contestants.extend(ours(&[("code", "ccsds"), ("channel", "weight"), ("at", "16")], 400_000));
    race("RS(255,223) with 16 errors", contestants);

    // The zero codeword with noise of about the size that 3 dB gives.
    let symbols: [u8; 2012] =
        std::array::from_fn(|_| (noise.by_ref().take(3).map(u32::from).sum::<u32>() * 23 / 128 + 27) as u8);
    let padded = [&symbols[..], &[0; 4]].concat();
    let mut decoder = fec::convolutional::Decoder::new(2, 7, &[0o155, 0o117]);
    let mut contestants: Vec<Contestant> = Vec::new();
    if let Some(library) = &library {
        contestants.push(("libfec", Box::new(|| (library.viterbi(&symbols, 16), 16).1)));
    }
    contestants.push(("the fec crate", Box::new(|| usize::from(decoder.decode_soft(&padded, &mut [0; 128]).is_ok()))));
    contestants.extend(ours(&[("code", "voyager"), ("decision", "soft"), ("at", "3")], 60_000));
    race("Soft Viterbi, K = 7, 1000 bits a frame", contestants);
}
