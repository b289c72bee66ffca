//! Standards by name. Each stands for some keys, and a key given beside it wins.

use super::keys::Keys;
use super::name::{Name, dimensions};
use crate::notation::Mistake;

#[derive(Debug)]
pub struct Preset {
    pub name: &'static str,
    /// A bare `rs` takes its size from the brackets after the name.
    pub code: &'static str,
    pub keys: &'static [(&'static str, &'static str)],
    pub standard: &'static str,
    /// Puncturing patterns, by rate.
    pub rates: &'static [(&'static str, &'static str)],
}

#[derive(Debug, Clone)]
pub struct Expanded {
    pub preset: &'static Preset,
    pub keys: Keys,
    /// The n and k that were typed after a standard whose size is fixed.
    pub stated: Option<(usize, usize)>,
}

const fn preset(
    name: &'static str,
    code: &'static str,
    keys: &'static [(&'static str, &'static str)],
    standard: &'static str,
) -> Preset {
    Preset { name, code, keys, standard, rates: &[] }
}

const BYTES_FROM_0: &[(&str, &str)] = &[("field", "256"), ("modulus", "0x11D"), ("first-root", "0")];
const BYTES_FROM_1: &[(&str, &str)] = &[("field", "256"), ("modulus", "0x12D"), ("first-root", "1")];
const TEN_BITS_FROM_0: &[(&str, &str)] = &[("field", "1024"), ("modulus", "0x409"), ("first-root", "0")];

const CCSDS_AND_DVB_RATES: &[(&str, &str)] = &[
    ("1/2", "1; 1"),
    ("2/3", "1 0; 1 1"),
    ("3/4", "1 0 1; 1 1 0"),
    ("5/6", "1 0 1 0 1; 1 1 0 1 0"),
    ("7/8", "1 0 0 0 1 0 1; 1 1 1 1 0 1 0"),
];

#[rustfmt::skip]
pub static PRESETS: &[Preset] = &[
    preset("qr", "rs", BYTES_FROM_0, "ISO/IEC 18004"),
    preset("qr-format", "bch(15,5)", &[("modulus", "0x13")], "ISO/IEC 18004, Annex C"),
    preset("qr-version", "cyclic(23)", &[("generator", "0x1F25"), ("shorten", "5"), ("algorithm", "syndrome-table")], "ISO/IEC 18004, Annex D"),
    preset("data-matrix", "rs", BYTES_FROM_1, "ISO/IEC 16022"),
    preset("pdf417", "rs", &[("field", "929"), ("primitive", "3"), ("first-root", "1")], "ISO/IEC 15438, Annex F"),
    preset("aztec-4", "rs", &[("field", "16"), ("modulus", "0x13"), ("first-root", "1")], "ISO/IEC 24778"),
    preset("aztec-6", "rs", &[("field", "64"), ("modulus", "0x43"), ("first-root", "1")], "ISO/IEC 24778"),
    preset("aztec-8", "rs", BYTES_FROM_1, "ISO/IEC 24778"),
    preset("aztec-10", "rs", &[("field", "1024"), ("modulus", "0x409"), ("first-root", "1")], "ISO/IEC 24778"),
    preset("aztec-12", "rs", &[("field", "4096"), ("modulus", "0x1069"), ("first-root", "1")], "ISO/IEC 24778"),
    preset("dvb", "rs(204,188)", BYTES_FROM_0, "ETSI EN 300 744, 4.3.2"),
    preset("g709", "rs(255,239)", BYTES_FROM_0, "ITU-T G.709, Annex A"),
    preset("ccsds", "rs(255,223)", &[("field", "256"), ("modulus", "0x187"), ("root", "a^11"), ("first-root", "112"), ("basis", "dual")], "CCSDS 131.0-B-5, 4.3"),
    preset("ccsds-239", "rs(255,239)", &[("field", "256"), ("modulus", "0x187"), ("root", "a^11"), ("first-root", "120"), ("basis", "dual")], "CCSDS 131.0-B-5, 4.3"),
    preset("cd-c1", "rs(32,28)", BYTES_FROM_0, "ECMA-130, Annex C"),
    preset("cd-c2", "rs(28,24)", BYTES_FROM_0, "ECMA-130, Annex C"),
    preset("ethernet-kr4", "rs(528,514)", TEN_BITS_FROM_0, "IEEE 802.3, 91.5.2.7"),
    preset("ethernet-kp4", "rs(544,514)", TEN_BITS_FROM_0, "IEEE 802.3, 91.5.2.7"),
    preset("pocsag", "bch(31,21)", &[("modulus", "0x25")], "ITU-R M.584-2"),
    preset("voyager", "conv(171,133)", &[], "NASA's code, with nothing inverted"),
    Preset { rates: CCSDS_AND_DVB_RATES, ..preset("ccsds-conv", "conv(171,133)", &[("invert", "1")], "CCSDS 131.0-B-5") },
    Preset { rates: CCSDS_AND_DVB_RATES, ..preset("dvb-conv", "conv(171,133)", &[], "ETSI EN 300 744, 4.3.3") },
    Preset {
        rates: &[("1/2", "1; 1"), ("2/3", "1 1; 1 0"), ("3/4", "1 1 0; 1 0 1"), ("5/6", "1 1 0 1 0; 1 0 1 0 1")],
        ..preset("wifi", "conv(133,171)", &[], "IEEE 802.11-2020, 17.3.5.6")
    },
    preset("gsm", "conv(23,33)", &[], "3GPP TS 45.003, 4.1.3"),
    preset("lte", "conv(133,171,165)", &[("termination", "tail-biting")], "3GPP TS 36.212, 5.1.3.1"),
];

impl Preset {
    pub fn get(&self, key: &str) -> Option<&'static str> {
        self.keys.iter().find(|(name, _)| *name == key).map(|&(_, value)| value)
    }

    pub fn takes_size(&self) -> bool {
        self.code == "rs"
    }

    pub fn is_block(&self) -> bool {
        !self.code.starts_with("conv")
    }
}

/// The keys that a code's name stands for, if it is a standard's.
pub fn expand(name: &Name) -> Result<Option<Expanded>, Mistake> {
    let (Some(preset), size) = (name.standard, name.arguments) else { return Ok(None) };
    let (code, stated) = match (preset.takes_size(), size.text) {
        (true, "") => {
            let example = format!("{}(26,16)", preset.name);
            return Err(name.word.mistake(format!("expected the size of one block after the name, as in {example}")));
        }
        (true, size) => (format!("{}({size})", preset.code), None),
        (false, size_text) if size_text.is_empty() || preset.is_block() => (preset.code.into(), dimensions(size)?),
        (false, _) => return Err(size.mistake(format!("{} takes no size: it is {}", preset.name, preset.code))),
    };
    let keys = Keys::default().with("code", code).with("order", if preset.is_block() { "descending" } else { "" });
    let keys = preset.keys.iter().fold(keys, |keys, (name, value)| keys.with(name, value));
    Ok(Some(Expanded { preset, keys, stated }))
}
