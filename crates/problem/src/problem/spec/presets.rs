//! Standards by name. Each stands for some keys, and a key given beside it wins.

use super::{Key, Setting};
use crate::notation::Order;

#[derive(Debug)]
pub struct Preset {
    pub name: &'static str,
    /// A bare `rs` takes its size from the brackets after the name.
    pub code: &'static str,
    pub keys: &'static [(Key, &'static str)],
    pub standard: &'static str,
    /// Puncturing patterns, by rate.
    pub rates: &'static [(&'static str, &'static str)],
}

const fn preset(
    name: &'static str,
    code: &'static str,
    keys: &'static [(Key, &'static str)],
    standard: &'static str,
) -> Preset {
    Preset { name, code, keys, standard, rates: &[] }
}

const BYTES_FROM_0: &[(Key, &str)] = &[(Key::Field, "256"), (Key::Modulus, "0x11D"), (Key::FirstRoot, "0")];
const BYTES_FROM_1: &[(Key, &str)] = &[(Key::Field, "256"), (Key::Modulus, "0x12D"), (Key::FirstRoot, "1")];
const TEN_BITS_FROM_0: &[(Key, &str)] = &[(Key::Field, "1024"), (Key::Modulus, "0x409"), (Key::FirstRoot, "0")];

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
    preset("qr-format", "bch(15,5)", &[(Key::Modulus, "0x13")], "ISO/IEC 18004, Annex C"),
    preset("qr-version", "cyclic(23)", &[(Key::Generator, "0x1F25"), (Key::Shorten, "5"), (Key::Algorithm, "syndrome-table")], "ISO/IEC 18004, Annex D"),
    preset("data-matrix", "rs", BYTES_FROM_1, "ISO/IEC 16022"),
    preset("pdf417", "rs", &[(Key::Field, "929"), (Key::Primitive, "3"), (Key::FirstRoot, "1")], "ISO/IEC 15438, Annex F"),
    preset("aztec-4", "rs", &[(Key::Field, "16"), (Key::Modulus, "0x13"), (Key::FirstRoot, "1")], "ISO/IEC 24778"),
    preset("aztec-6", "rs", &[(Key::Field, "64"), (Key::Modulus, "0x43"), (Key::FirstRoot, "1")], "ISO/IEC 24778"),
    preset("aztec-8", "rs", BYTES_FROM_1, "ISO/IEC 24778"),
    preset("aztec-10", "rs", &[(Key::Field, "1024"), (Key::Modulus, "0x409"), (Key::FirstRoot, "1")], "ISO/IEC 24778"),
    preset("aztec-12", "rs", &[(Key::Field, "4096"), (Key::Modulus, "0x1069"), (Key::FirstRoot, "1")], "ISO/IEC 24778"),
    preset("dvb", "rs(204,188)", BYTES_FROM_0, "ETSI EN 300 744, 4.3.2"),
    preset("g709", "rs(255,239)", BYTES_FROM_0, "ITU-T G.709, Annex A"),
    preset("ccsds", "rs(255,223)", &[(Key::Field, "256"), (Key::Modulus, "0x187"), (Key::Root, "a^11"), (Key::FirstRoot, "112"), (Key::Basis, "dual")], "CCSDS 131.0-B-5, 4.3"),
    preset("ccsds-239", "rs(255,239)", &[(Key::Field, "256"), (Key::Modulus, "0x187"), (Key::Root, "a^11"), (Key::FirstRoot, "120"), (Key::Basis, "dual")], "CCSDS 131.0-B-5, 4.3"),
    preset("cd-c1", "rs(32,28)", BYTES_FROM_0, "ECMA-130, Annex C"),
    preset("cd-c2", "rs(28,24)", BYTES_FROM_0, "ECMA-130, Annex C"),
    preset("ethernet-kr4", "rs(528,514)", TEN_BITS_FROM_0, "IEEE 802.3, 91.5.2.7"),
    preset("ethernet-kp4", "rs(544,514)", TEN_BITS_FROM_0, "IEEE 802.3, 91.5.2.7"),
    preset("pocsag", "bch(31,21)", &[(Key::Modulus, "0x25")], "ITU-R M.584-2"),
    preset("voyager", "conv(171,133)", &[], "NASA's code, with nothing inverted"),
    Preset { rates: CCSDS_AND_DVB_RATES, ..preset("ccsds-conv", "conv(171,133)", &[(Key::Invert, "1")], "CCSDS 131.0-B-5") },
    Preset { rates: CCSDS_AND_DVB_RATES, ..preset("dvb-conv", "conv(171,133)", &[], "ETSI EN 300 744, 4.3.3") },
    Preset {
        rates: &[("1/2", "1; 1"), ("2/3", "1 1; 1 0"), ("3/4", "1 1 0; 1 0 1"), ("5/6", "1 1 0 1 0; 1 0 1 0 1")],
        ..preset("wifi", "conv(133,171)", &[], "IEEE 802.11-2020, 17.3.5.6")
    },
    preset("gsm", "conv(23,33)", &[], "3GPP TS 45.003, 4.1.3"),
    preset("lte", "conv(133,171,165)", &[(Key::Termination, "tail-biting")], "3GPP TS 36.212, 5.1.3.1"),
];

impl Preset {
    pub fn get(&self, key: Key) -> Option<&'static str> {
        self.keys.iter().find(|(own, _)| *own == key).map(|&(_, value)| value)
    }

    /// A standard's block code is written with its highest power first.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        let order = self.is_block().then_some(Setting::Order(Order::Descending));
        self.keys.iter().map(|&(key, text)| Setting::known(key, text)).chain(order)
    }

    pub fn takes_size(&self) -> bool {
        self.code == "rs"
    }

    pub fn is_block(&self) -> bool {
        !self.code.starts_with("conv")
    }
}
