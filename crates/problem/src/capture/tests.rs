use std::io::Write;

use itertools::Itertools;

use super::{Capture, Event, ScanItem, ScannedFrame, transmit};
use crate::codes::Bits;
use crate::codes::random::SeededRng;
use crate::problem::Keys;
use crate::problem::input::raw::width_in_bytes;
use crate::scene::Quantity;
use crate::timeline::Outcome;

fn keys(text: &str) -> Keys {
    Keys::from_pairs(text.split('|').map(|pair| pair.split_once('=').unwrap())).unwrap()
}

fn made(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    transmit::write_capture(&mut bytes, &keys(text).with("task", "encode")).unwrap();
    bytes
}

struct Scanned {
    frames: Vec<ScannedFrame>,
    events: Vec<Event>,
}

impl Scanned {
    fn messages(&self) -> Vec<Vec<u8>> {
        self.frames.iter().filter(|frame| frame.outcome.is_success()).map(|frame| frame.message.filled()).collect()
    }
}

/// Every third frame is also posed as a problem, where the engine must agree with the fast paths.
fn scanned(text: &str, bytes: &[u8]) -> Scanned {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let capture = Capture::open(&keys(text).with("received", format!("@{}", file.path().display())), false).unwrap();
    let (frames, events): (Vec<ScannedFrame>, _) = capture.scan().unwrap().partition_map(|item| match item.unwrap() {
        ScanItem::Frame(frame) => itertools::Either::Left(frame),
        ScanItem::Event(event) => itertools::Either::Right(event),
    });
    for frame in frames.iter().rev().step_by(3).take(4) {
        let (a, report) = (
            &capture.chain.scheme.symbols,
            capture.pose(1, frame.location, frame.reason.clone()).unwrap().solve().report,
        );
        let message = a.packed(report.symbols(Quantity::Message).unwrap_or_default(), width_in_bytes(&a.field));
        assert_eq!(
            (report.outcome, message.filled()),
            (frame.outcome, frame.message.filled()),
            "{text}: {:?}",
            frame.location
        );
    }
    Scanned { frames, events }
}

fn noise(count: usize, seed: u64) -> Vec<u8> {
    let mut rng = SeededRng::new(seed);
    (0..count).map(|_| rng.below(2) as u8).collect()
}

#[test]
fn every_chain_gives_its_payload_back_through_noise() {
    let depths = [1, 2, 3, 4, 5, 8].map(|depth| (format!("code=ccsds-tm|interleave={depth}"), "ebn0=3.2", "i8"));
    let others = [
        ("code=ccsds-cadu|interleave=4", "random-errors=16", "bytes"),
        ("code=dvb-outer", "crossover=0.001", "bytes"),
        ("code=dvb-s|rate=7/8", "ebn0=6.5", "f32"),
        ("code=pocsag-batch", "random-errors=2", "bits"),
        ("code=rs(15,9)|sync=0x1ACFFC1D|inner.code=conv(7,5)", "ebn0=9", "u8"),
        ("code=ccsds-ldpc(128,64)|sync=0x034776C7272895B0|randomiser=ccsds|algorithm=min-sum", "ebn0=9", "f32"),
        ("code=ethernet-kr4|symbol-bits=10", "random-errors=7", "bytes"),
        ("code=rs(20,10)|field=256|interleave=3", "random-errors=5", "bytes"),
        ("code=qr(20,10)|codewords=3", "random-errors=5", "bytes"),
    ];
    for (chain, channel, raw_type) in
        depths.into_iter().chain(others.map(|(chain, channel, raw_type)| (chain.into(), channel, raw_type)))
    {
        let payload = format!("{chain}|message={}", payload_for(&chain));
        let [clean, noisy] = ["seed=0", channel].map(|channel| {
            scanned(
                &format!("{chain}|input-type={raw_type}"),
                &made(&format!("{payload}|{channel}|output-type={raw_type}")),
            )
        });
        assert!(
            clean.frames.len() == 10 && clean.frames.iter().all(|frame| frame.outcome == Outcome::Clean),
            "{chain}"
        );
        assert_eq!(noisy.messages(), clean.messages(), "{chain}");
        let width = width_in_bytes(&capture_field(&chain));
        let symbols = clean.frames.iter().flat_map(|frame| frame.message.numbers(width)).join(", ");
        assert_eq!(format!("[{symbols}]"), payload_for(&chain), "{chain}");
    }
}

fn open(chain: &str) -> Capture {
    Capture::open(&keys(chain).with("received", "0101"), false).unwrap()
}

fn capture_field(chain: &str) -> crate::algebra::Field {
    open(chain).chain.scheme.symbols.field.clone()
}

/// Ten frames' worth, each starting as a transport packet does if it can.
fn payload_for(chain: &str) -> String {
    let (chain, mut rng) = (open(chain).chain, SeededRng::new(7));
    let (length, q) = (chain.words * chain.scheme.k, chain.scheme.symbols.field.size() as usize);
    format!("[{}]", (0..10 * length).map(|i| if i % length == 0 { 0x47 % q } else { rng.below(q) }).join(", "))
}

#[test]
fn damage_is_reported_and_costs_only_the_frames_that_it_touches() {
    for (chain, period) in [("code=ccsds-cadu", 2072), ("code=ccsds-tm", 4144), ("code=pocsag-batch", 544)] {
        let (whole, reading) =
            (made(&format!("{chain}|frames=12|output-type=bits")), format!("{chain}|input-type=bits"));
        let sent = scanned(&reading, &whole).messages();
        let without = |lost: &[usize]| (0..12).filter(|i| !lost.contains(i)).map(|i| sent[i].clone()).collect_vec();
        let (middle, end) = (4 * period + period / 2, 11 * period + period / 2);

        let inverted = whole.iter().map(|bit| 1 - bit).collect_vec();
        let late = scanned(&reading, &[&noise(13, 1), &inverted[..end]].concat());
        assert_eq!(late.messages(), without(&[11]), "{chain}");
        assert!(late.frames.iter().map(|frame| frame.location.offset).eq((0..11).map(|i| 13 + i * period)));
        assert!(matches!(late.events[..], [Event::Gap { bits: 13, .. }, Event::CutOff { .. }]), "{:?}", late.events);

        for (bits, spliced) in
            [(-1, [&whole[..middle], &whole[middle + 1..]]), (1, [&whole[..middle + 1], &whole[middle..]])]
        {
            let slipped = scanned(&reading, &spliced.concat());
            assert_eq!((slipped.messages(), slipped.frames[4].outcome), (without(&[4]), Outcome::Failed), "{chain}");
            assert_eq!(slipped.events, [Event::Slip { offset: (5 * period as i64 + bits) as usize, bits }]);
        }

        let faded =
            scanned(&reading, &[&whole[..middle], &noise(3 * period, 2), &whole[middle + 3 * period..]].concat());
        assert_eq!(faded.messages(), without(&[4, 5, 6, 7]), "{chain}");
        assert!(matches!(faded.events[..], [Event::Gap { bits, .. }] if bits == 3 * period), "{:?}", faded.events);

        let lured = scanned(&reading, &[&noise(50, 3), &whole[..period / 8], &noise(90, 4), &whole].concat());
        assert_eq!((lured.frames.len(), lured.messages()), (12, sent.clone()), "{chain}");
        assert!(lured.events.iter().any(|event| event.name() == "false marker"), "{:?}", lured.events);
    }
}

#[test]
fn a_marker_in_every_frames_data_does_not_capture_the_scan() {
    let chain = "code=ccsds|sync=hex:1ACFFC1D";
    let message = |i: u8| {
        [
            &[i, 2, 3, 0x1A, 0xCF, 0xFC, 0x1D][..],
            &Bits::of_numbers(noise(1728, i.into()).into_iter().map(u32::from), 1).filled(),
        ]
        .concat()
    };
    let payload = crate::notation::hex::of_bytes(&(0..6).flat_map(message).collect_vec());
    // From here the false marker comes first. Its frame decodes too, since the code is cyclic.
    let found = scanned(chain, &made(&format!("{chain}|message=hex:{payload}"))[5..]);
    assert_eq!(found.messages(), (1..6).map(message).collect_vec());
    assert_eq!(
        found.events.iter().filter(|event| matches!(event, Event::FalseMarker { in_frame: true, .. })).count(),
        5
    );
}

#[test]
fn a_marker_is_taken_with_up_to_so_many_wrong_bits() {
    let mut bytes = made("code=ccsds-cadu|frames=4");
    bytes[2 * 259] ^= 0b0111_1100;
    let count = |tolerance: &str| scanned(&format!("code=ccsds-cadu|sync-errors={tolerance}"), &bytes).frames.len();
    assert_eq!(["4", "5", ""].map(count), [3, 4, 4]);
}

#[test]
fn dvb_shares_a_burst_out_and_finds_its_group_again_after_a_slip() {
    let whole = made("code=dvb-outer|frames=60|output-type=bits");
    let (reading, middle) = ("code=dvb-outer|input-type=bits", 30 * 1632 + 100);
    let sent = scanned(reading, &whole).messages();
    let burst =
        scanned(reading, &[&whole[..middle - 400], &noise(8 * 95, 5), &whole[middle - 400 + 8 * 95..]].concat());
    assert_eq!((sent.len(), burst.messages()), (60, sent.clone()));
    let slipped = scanned(reading, &[&whole[..middle], &whole[middle + 1..]].concat()).messages();
    assert!(slipped.len() >= 48 && slipped.iter().all(|packet| sent.contains(packet)));
}

#[test]
fn a_short_last_block_is_a_shortened_codeword() {
    // reedsolo's documentation encodes this with 10 checks.
    let block = b"hello world\xed%T\xc4\xfd\xfd\x89\xf3\xa8\xaa";
    let code = "code=rs(255,245)|first-root=0|order=descending";
    let mut bytes = [&made(&format!("{code}|frames=2"))[..], block].concat();
    bytes[512] ^= 9;
    let last = scanned(code, &bytes).frames.remove(2);
    assert_eq!((last.location.offset, last.errors, last.message.filled()), (4080, 1, b"hello world".to_vec()));
    assert_eq!(made(&format!("{code}|message=text:hello world")), block);
    assert!(matches!(scanned(code, &bytes[..515]).events[..], [Event::CutOff { bits: 40, .. }]));
}

#[test]
fn silence_is_no_frame() {
    let found =
        scanned("code=ccsds-cadu", &[vec![0; 1000], made("code=ccsds-cadu|frames=3"), vec![0x55; 1000]].concat());
    assert!(found.frames.iter().map(|frame| frame.location.offset).eq([8000, 10072, 12144]));
}

#[test]
fn a_frame_that_decodes_to_the_wrong_message_is_doubtful() {
    // A lost byte turns a cyclic code's word round, and a lost packet moves DVB's sequence.
    let cuts = [
        ("code=ccsds-cadu", 259 + 8, 1),
        ("code=dvb|randomiser=dvb", 11 * 204, 204),
        ("code=dvb|randomiser=dvb", 15 * 204, 204),
    ];
    for (chain, from, lost) in cuts {
        let whole = made(&format!("{chain}|frames=30"));
        let (sent, found) =
            (scanned(chain, &whole).messages(), scanned(chain, &[&whole[..from], &whole[from + lost..]].concat()));
        let (doubtful, sure): (Vec<_>, Vec<_>) =
            found.frames.iter().partition(|frame| frame.outcome == Outcome::Doubtful);
        assert!(
            sure.iter().all(|frame| sent.contains(&frame.message.filled())) && (1..8).contains(&doubtful.len()),
            "{chain}"
        );
    }
}
