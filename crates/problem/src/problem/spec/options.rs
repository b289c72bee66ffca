//! The keys whose value is one of a few words.

use itertools::Itertools;
use qrcode::EcLevel;

use super::values::{Named, Value, choose};
use crate::codes::crc::Trailer;
use crate::codes::derive::Derivation;
use crate::codes::{Encoding, Termination};
use crate::engine::hats::Strategy;
use crate::engine::{Completion, PolarRule, Schedule};
use crate::explain::block::encode::EncoderCircuit;
use crate::notation::{Notation, Order, ParseError, TextSlice};
use crate::problem::decoders::ALGORITHMS;
use crate::problem::input::raw::RawType;
use crate::simulate::Channel;
use crate::text::Letters;

/// Gives each variant of a type its name.
macro_rules! named {
    ($($type:ident { $($name:literal => $variant:ident),* })*) => {
        $(impl Named for $type {
            const NAMED: &[(&str, $type)] = &[$(($name, $type::$variant)),*];
        })*
    };
}

named! {
    Basis { "conventional" => Conventional, "dual" => Dual }
    Completion { "forney" => Forney, "frequency" => Frequency, "linear" => Linear }
    Decision { "hard" => Hard, "soft" => Soft }
    Derivation { "dual" => Dual, "trace" => Trace, "subfield" => Subfield, "image" => Image, "extended" => Extended }
    EcLevel { "L" => L, "M" => M, "Q" => Q, "H" => H }
    Encoding { "systematic" => Systematic, "multiply" => Multiply, "evaluation" => Evaluation }
    IndexBase { "0" => Zero, "1" => One }
    Octal { "newest-high" => NewestHigh, "newest-low" => NewestLow }
    Order { "ascending" => Ascending, "descending" => Descending }
    Polarity { "plus-is-zero" => PlusIsZero, "plus-is-one" => PlusIsOne }
    PolarRule { "min-sum" => MinSum, "exact" => Exact }
    Schedule { "flooding" => Flooding, "layered" => Layered }
    Strategy { "hamming" => Hamming, "naive" => Naive, "contrary" => Contrary }
    Termination { "zero" => Zero, "truncated" => Truncated, "tail-biting" => TailBiting }
    Variables { "x1-lowest" => FirstLowest, "x1-highest" => FirstHighest }
    EncoderCircuit { "generator" => Generator, "check" => Check }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Conventional,
    Dual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Hard,
    Soft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexBase {
    Zero,
    One,
}

/// Which end of an octal number is the tap on the newest input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Octal {
    NewestHigh,
    NewestLow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    PlusIsZero,
    PlusIsOne,
}

impl Polarity {
    pub fn sign_of_zero(self) -> f32 {
        if self == Polarity::PlusIsZero { 1.0 } else { -1.0 }
    }
}

/// Which bit of a position is the first variable of a Reed–Muller code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    FirstLowest,
    FirstHighest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputType {
    Raw(RawType),
    /// A text that is read as if it had been typed.
    Typed,
}

impl Named for InputType {
    const NAMED: &[(&str, InputType)] = &[
        ("bytes", InputType::Raw(RawType::Bytes)),
        ("bits", InputType::Raw(RawType::Bits)),
        ("u8", InputType::Raw(RawType::U8)),
        ("i8", InputType::Raw(RawType::I8)),
        ("f32", InputType::Raw(RawType::F32)),
        ("typed", InputType::Typed),
    ];
}

impl Named for bool {
    const NAMED: &[(&str, bool)] =
        &[("true", true), ("false", false), ("yes", true), ("no", false), ("1", true), ("0", false)];
    const OFFERED: usize = 2;
}

impl Named for Trailer {
    const NAMED: &[(&str, Trailer)] = &[
        ("big", Trailer::BigEndian),
        ("little", Trailer::LittleEndian),
        ("big-endian", Trailer::BigEndian),
        ("little-endian", Trailer::LittleEndian),
    ];
    const OFFERED: usize = 2;
}

impl Named for Channel {
    const NAMED: &[(&str, Channel)] = &Channel::NAMED;
}

impl Named for Letters {
    const NAMED: &[(&str, Letters)] = &Letters::NAMED;
}

impl Named for Notation {
    const NAMED: &[(&str, Notation)] = &Notation::NAMED;
}

impl Named for RawType {
    const NAMED: &[(&str, RawType)] = &RawType::NAMED;
}

/// The name of one or more rows of [`ALGORITHMS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecoderName(pub &'static str);

impl Value for DecoderName {
    fn parse(text: TextSlice) -> Result<DecoderName, ParseError> {
        let names = DecoderName::choices().into_iter().map(|name| (name, name));
        let aliases = ALGORITHMS.iter().filter_map(|row| Some((row.alias?, row.name)));
        choose(text, &names.chain(aliases).collect_vec()).map(DecoderName)
    }

    fn print(&self) -> String {
        self.0.into()
    }

    fn choices() -> Vec<&'static str> {
        ALGORITHMS.iter().map(|row| row.name).dedup().collect()
    }
}
