//! Defines a decoder outside the library, and compares it with the library's own on every error of up to three bits.

use std::error::Error;

use errata::algebra::{Element, Embedding, Field};
use errata::codes::{BlockCode, Cyclic, Received};
use errata::engine::{Correction, Decode, Decoder, Failure};

/// Tries to correct one error in a binary word, by flipping each bit in turn until the word is a codeword.
struct SingleFlip {
    code: BlockCode,
    received: Received,
    next_position: usize,
    codeword: Option<Vec<Element>>,
}

impl SingleFlip {
    fn new(code: &BlockCode, received: &Received) -> Result<SingleFlip, Failure> {
        if !received.fits(&Field::binary(), code.n()) {
            return Err(Failure::NotAWord);
        }
        let codeword = code.contains(received.symbols()).then(|| received.symbols().to_vec());
        Ok(SingleFlip { code: code.clone(), received: received.clone(), next_position: 0, codeword })
    }
}

impl Iterator for SingleFlip {
    /// The position that was tried.
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let position = self.next_position;
        if self.codeword.is_some() || position == self.code.n() {
            return None;
        }
        let mut word = self.received.symbols().to_vec();
        word[position] = self.code.field().add(word[position], Element::ONE);
        if self.code.contains(&word) {
            self.codeword = Some(word);
        }
        self.next_position += 1;
        Some(position)
    }
}

impl Decode for SingleFlip {
    fn finish(mut self) -> Result<Correction, Failure> {
        while self.next().is_some() {}
        let codeword = self.codeword.ok_or(Failure::NoCandidate)?;
        Ok(Correction::from_codeword(&self.received, codeword, self.code.field()))
    }
}

/// Whether a decoder, yours or the library's, finds the codeword that was sent.
fn recovers(decoder: impl Decode, sent: &[Element]) -> bool {
    decoder.finish().is_ok_and(|correction| correction.codeword.as_deref() == Some(sent))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (bits, locators) = (Field::binary(), Field::new(16)?);
    let bch = Cyclic::bch(&Embedding::new(&bits, &locators)?, 15, 7, locators.alpha(), 1)?;
    println!("BCH(15,7) has the generator {}", bch.generator());
    let code = BlockCode::from(bch);
    let sent = code.encode(&[1, 0, 1, 1, 0, 0, 1].map(Element));

    for weight in 0..=3 {
        let (mut patterns, mut by_single_flip, mut by_euclid) = (0, 0, 0);
        for pattern in (0..1u32 << 15).filter(|pattern| pattern.count_ones() == weight) {
            let error: Vec<Element> = (0..15).map(|bit| Element(pattern >> bit & 1)).collect();
            let received = Received::from(&bits.add_words(&sent, &error)[..]);
            patterns += 1;
            by_single_flip += usize::from(recovers(SingleFlip::new(&code, &received)?, &sent));
            by_euclid += usize::from(recovers(Decoder::new(&code, &received)?, &sent));
        }
        println!("weight {weight}: of {patterns} errors, SingleFlip corrects {by_single_flip} and Euclid {by_euclid}");
        assert_eq!(by_single_flip, if weight <= 1 { patterns } else { 0 });
        assert_eq!(by_euclid, if weight <= 2 { patterns } else { 0 });
    }
    Ok(())
}

#[test]
fn each_decoder_corrects_exactly_the_errors_within_its_radius() {
    main().unwrap();
}
