//! The decoders as a Rust program calls them.

use std::sync::Arc;

use errata::algebra::{Element, Embedding, Field, Matrix, Poly};
use errata::codes::*;
use errata::engine::*;

fn word(f: &Field, values: &[u32]) -> Vec<Element> {
    values.iter().map(|&value| f.element(value).unwrap()).collect()
}

/// The codeword, after some steps have been taken by hand.
fn after(steps: usize, decoder: Result<impl Decode, Failure>) -> Result<Vec<Element>, Failure> {
    let mut decoder = decoder?;
    decoder.by_ref().take(steps).for_each(drop);
    Ok(decoder.finish()?.codeword.unwrap())
}

fn by_each(cyclic: &Cyclic, received: &Received, steps: usize) -> [Result<Vec<Element>, Failure>; 7] {
    let (code, grs) = (BlockCode::from(cyclic.clone()), cyclic.as_grs().unwrap());
    [
        after(steps, Decoder::new(&code, received)),
        after(steps, Gao::new(&grs, received)),
        after(steps, WelchBerlekamp::new(&grs, received)),
        after(steps, Meggitt::new(&Arc::new(MeggittTable::new(cyclic, 2).unwrap()), received)),
        after(steps, Trapping::new(cyclic, Trap::Weight(2), received)),
        after(steps, SyndromeDecoder::new(&Arc::new(CosetTable::new(&code).unwrap()), received)),
        after(steps, NearestCodeword::new(&Codewords::new(&code).unwrap(), received)),
    ]
}

#[test]
fn every_decoder_finishes_from_any_step_and_refuses_what_is_no_word() {
    let (f, large) = (Field::new(8).unwrap(), Field::new(256).unwrap());
    let cyclic = Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1).unwrap();
    let sent = BlockCode::from(cyclic.clone()).encode(&word(&f, &[5, 0, 3]));
    let received = Received::from(&f.add_words(&sent, &word(&f, &[0, 6, 0, 1, 0, 0, 0]))[..]);
    for steps in [0, 3, 9, 1000] {
        assert!(by_each(&cyclic, &received, steps).iter().all(|found| found.as_ref() == Ok(&sent)), "{steps}");
    }
    for wrong in [&[1, 2, 200, 4, 5, 6, 7][..], &[1, 2, 3], &[]] {
        let results = by_each(&cyclic, &Received::from(&word(&large, wrong)[..]), 0);
        assert!(results.iter().all(|result| *result == Err(Failure::NotAWord)), "{wrong:?}");
    }
}

#[test]
fn no_code_is_built_from_an_element_of_another_field() {
    let (f, foreign) = (Field::new(9).unwrap(), Field::new(256).unwrap().element(200).unwrap());
    let row = || Matrix::from_rows(2, [[Element::ONE, foreign]]);
    let points = vec![Point::Finite(Element::ONE), Point::Finite(foreign)];
    let code = BlockCode::from(Cyclic::reed_solomon(&f, 2, 1, f.alpha(), 1).unwrap());
    let errors = [
        Cyclic::reed_solomon(&f, 8, 4, foreign, 1).err(),
        Cyclic::new(&f, 8, &Poly::new([foreign, Element::ONE])).err(),
        Grs::new(&f, 1, points, Multipliers::Generator(vec![Element::ONE; 2])).err(),
        Linear::from_generator(&f, row()).err(),
        Linear::from_parity_check(&f, row()).err(),
        Convolutional::new(vec![vec![Poly::one(), Poly::new([foreign])]]).err(),
    ];
    assert!(
        errors.iter().all(|error| matches!(error, Some(CodeError::ForeignElement { value: 200, .. }))),
        "{errors:?}"
    );
    assert!(!code.contains(&[foreign, foreign]));
}

#[test]
fn a_concatenated_code_survives_two_ruined_blocks() {
    let (f, bits) = (Field::new(8).unwrap(), Field::binary());
    let outer = Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1).unwrap();
    let inner = BlockCode::from(Linear::hamming(&bits, 6, 3).unwrap());
    let (table, grs) = (Arc::new(CosetTable::new(&inner).unwrap()), outer.as_grs().unwrap());
    let code = Concatenated::new(outer.into(), inner).unwrap();
    let message = word(&bits, &[1, 0, 1, 1, 0, 0, 0, 1, 1]);
    let mut arrived = code.encode(&message);
    for place in (6..18).chain([20, 40]) {
        arrived[place] = bits.add(arrived[place], Element::ONE);
    }
    let decoder = ConcatenatedDecoder::new(
        &code,
        &Received::from(&arrived[..]),
        move |block| SyndromeDecoder::new(&table, block)?.finish(),
        move |word| Gao::new(&grs, word)?.finish(),
    );
    assert_eq!(code.message_of(&after(2, decoder).unwrap()), message);
}

#[test]
fn viterbi_finishes_like_any_other_decoder() {
    let message = word(&Field::binary(), &[1, 1, 0, 1, 0, 0, 1, 0, 1, 1]);
    for termination in [Termination::Zero, Termination::Truncated, Termination::TailBiting] {
        let framing = Framing::new(Convolutional::from_taps(&[0o7, 0o5]).unwrap(), termination);
        let sent = framing.encode(&message);
        let mut arrived: Vec<i32> = sent.iter().map(|bit| if bit.is_zero() { 1 } else { -1 }).collect();
        arrived[5] *= -1;
        let correction = Viterbi::new(&Trellis::new(&framing, arrived)).finish().unwrap();
        assert_eq!((correction.positions, correction.codeword), (vec![5], Some(sent)));
    }
}

#[test]
fn the_trellis_decoders_take_a_received_word_like_any_other() {
    let bits = Field::binary();
    let framing = Framing::new(Convolutional::from_taps(&[0o7, 0o5]).unwrap(), Termination::Truncated);
    let (turbo, message) = (Turbo::lte(40).unwrap(), word(&bits, &[1, 0, 0, 1, 1].repeat(8)));
    type Run<'a> = &'a dyn Fn(&Received) -> Result<Correction, Failure>;
    let decoders: [(Vec<Element>, Run); 3] = [
        (framing.encode(&message), &|word| Viterbi::new(&Trellis::new(&framing, word)).finish()),
        (framing.encode(&message), &|word| Bcjr::new(&framing, word, &[], Summation::Exact).finish()),
        (turbo.encode(&message), &|word| TurboDecoder::new(&turbo, word, Summation::Exact).finish()),
    ];
    for (sent, decode) in decoders {
        let mut hard: Vec<_> = sent.iter().copied().map(Some).collect();
        (hard[7], hard[30]) = (Some(sent[7].is_zero().into()), None);
        assert_eq!(decode(&hard.into_iter().collect()).unwrap().positions, [7, 30]);

        // Four wrong bits are too many for hard decisions. Here they are weak, so any other codeword costs more.
        let size = |i| {
            if (10..14).contains(&i) {
                -0.001
            } else if i == 0 {
                f64::INFINITY
            } else {
                0.9
            }
        };
        let ratios: Vec<f64> = (0..sent.len()).map(|i| if sent[i].is_zero() { size(i) } else { -size(i) }).collect();
        let correction = decode(&Received::soft(&bits, &ratios).unwrap()).unwrap();
        assert_eq!((correction.positions, correction.codeword), ((10..14).collect(), Some(sent.clone())));

        for no_word in [vec![Element(2); sent.len()], sent[1..].to_vec(), Vec::new()] {
            assert_eq!(decode(&Received::from(&no_word[..])), Err(Failure::NotAWord));
        }
    }
}

#[test]
fn a_refusal_says_why_in_words() {
    let bits = Field::binary();
    let hamming = BlockCode::from(Linear::hamming(&bits, 7, 4).unwrap());
    let refusal = Decoder::new(&hamming, &Received::from(&[Element::ZERO; 7][..])).unwrap_err();
    assert!(refusal.to_string().starts_with("this decoder needs a Reed–Solomon or BCH code"));
    let (small, large) = (Field::new(4).unwrap(), Field::new(8).unwrap());
    assert_eq!(Embedding::new(&small, &large).unwrap_err().to_string(), "GF(4) does not lie in GF(8)");
    assert_eq!(Crc::named("CRC-99"), Err(CodeError::UnknownCrc("CRC-99".into())));
}
