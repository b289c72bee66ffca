//! Whole chains by name, and the values of their layers.

use super::values::Value;
use super::{CodeName, Key, Setting};
use crate::codes::Bits;
use crate::codes::interleaver::ConvolutionalInterleaver;
use crate::codes::randomiser::Randomiser;
use crate::notation::{Alphabet, Order, ParseError, Reader, TextSlice, hex, integer, numbers};
use crate::problem::spec::vocabulary::normalised;

/// A name that stands for a standard's code, and for the layers round it.
pub struct NamedChain {
    pub name: &'static str,
    pub code: &'static str,
    /// The convolutional code that the whole stream goes through.
    inner: Option<&'static str>,
    layers: &'static [(Key, &'static str)],
}

/// CCSDS 131.0-B-5, sections 9 and 10.
const CCSDS: &[(Key, &str)] = &[(Key::Sync, "hex:1ACFFC1D"), (Key::Randomiser, "ccsds")];
/// ETSI EN 300 744, 4.3.1 and 4.3.2, which EN 300 421 shares.
const DVB: &[(Key, &str)] = &[(Key::Randomiser, "dvb"), (Key::Forney, "12 17")];
/// ITU-R M.584-2, Annex 1.
const POCSAG: &[(Key, &str)] = &[(Key::Sync, "hex:7CD215D8")];

pub static CHAINS: [NamedChain; 5] = [
    NamedChain { name: "ccsds-cadu", code: "ccsds", inner: None, layers: CCSDS },
    NamedChain { name: "ccsds-tm", code: "ccsds", inner: Some("ccsds-conv"), layers: CCSDS },
    NamedChain { name: "dvb-outer", code: "dvb", inner: None, layers: DVB },
    NamedChain { name: "dvb-s", code: "dvb", inner: Some("dvb-conv"), layers: DVB },
    NamedChain { name: "pocsag-batch", code: "pocsag", inner: None, layers: POCSAG },
];

impl NamedChain {
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.layers.iter().map(|&(key, text)| Setting::known(key, text))
    }

    pub fn inner(&self) -> Option<CodeName> {
        self.inner.map(CodeName::known)
    }

    pub fn marker(&self) -> Option<Bits> {
        self.settings().find_map(|setting| if let Setting::Sync(marker) = setting { marker } else { None })
    }
}

/// A marker. Its hex may be bare, as standards print it.
impl Value for Bits {
    fn parse(text: TextSlice) -> Result<Bits, ParseError> {
        let is_bare =
            text.text.contains(|c: char| c.is_ascii_hexdigit() && c > '1') && !text.text.contains([':', 'x', 'X']);
        let spelled = match text.text.strip_prefix("0b") {
            Some(bits) => bits.into(),
            None if is_bare || text.text.to_lowercase().starts_with("0x") => format!("hex:{}", text.text),
            None => text.text.to_owned(),
        };
        let bits = Reader::new(&Alphabet::bits()).elements((*spelled).into(), None, Order::Ascending);
        let bits = bits.map_err(|_| text.error("expected the marker in hex, as hex:1ACFFC1D, or in bits"))?;
        Some(Bits::of_word(&bits))
            .filter(|bits| (4..=256).contains(&bits.len()))
            .ok_or_else(|| text.error("a marker has from 4 to 256 bits"))
    }

    fn print(&self) -> String {
        if self.len().is_multiple_of(8) {
            format!("hex:{}", hex::of_bytes(self.whole_bytes()).to_uppercase())
        } else {
            Alphabet::bits().digit_string(&self.word())
        }
    }
}

impl Value for Randomiser {
    fn parse(text: TextSlice) -> Result<Randomiser, ParseError> {
        let usage = "expected ccsds, dvb, none, or a polynomial and its first bits, as x^9 + x^5 + 1, 0x1FF";
        match &*normalised(text.text) {
            "ccsds" => return Ok(Randomiser::CCSDS),
            "dvb" => return Ok(Randomiser::DVB),
            _ => {}
        }
        let cut =
            text.text.rfind([',', ';', ':', '=']).or_else(|| text.text.rfind(' ')).ok_or_else(|| text.error(usage))?;
        let (polynomial, seed) = (text.slice(0..cut).trimmed(), text.after(cut + 1).trimmed());
        let bare = polynomial.text.trim_end_matches("seed").trim_end_matches("from").trim_end_matches([' ', ',', ';']);
        let polynomial = polynomial.slice(0..bare.len());
        let h = Reader::new(&Alphabet::bits()).polynomial(polynomial).map_err(|_| text.error(usage))?;
        let degree = h.degree().filter(|degree| (2..64).contains(degree) && !h.coefficient(0).is_zero());
        let degree =
            degree.ok_or_else(|| polynomial.error("expected a polynomial of degree 2 to 63, with the term 1"))?;
        let in_bits = if seed.text.len() == degree { u64::from_str_radix(seed.text, 2).ok() } else { None };
        let first = in_bits.map_or_else(|| integer::<u64>(seed), Ok)?;
        if first == 0 || first >> degree != 0 {
            return Err(seed.error(format!("expected the sequence's first {degree} bits, not all 0")));
        }
        Ok(Randomiser { polynomial: h.terms().map(|(power, _)| 1 << power).sum(), seed: first })
    }

    fn print(&self) -> String {
        match *self {
            Randomiser::CCSDS => "ccsds".into(),
            Randomiser::DVB => "dvb".into(),
            Randomiser { polynomial, seed } => format!("0x{polynomial:X}, 0x{seed:X}"),
        }
    }

    fn choices() -> Vec<&'static str> {
        vec!["ccsds", "dvb"]
    }
}

impl Value for ConvolutionalInterleaver {
    fn parse(text: TextSlice) -> Result<ConvolutionalInterleaver, ParseError> {
        match numbers(text)?[..] {
            [(branches @ 2..=255, _), (cells @ 1..=255, _)] => Ok(ConvolutionalInterleaver { branches, cells }),
            _ => Err(text.error(
                "expected the number of branches and the delay that each adds, both up to 255, \
                such as 12 17",
            )),
        }
    }

    fn print(&self) -> String {
        format!("{} {}", self.branches, self.cells)
    }
}
