//! The families of codes. Each is one row here and one builder; help, completion, the form and errors follow.

pub mod convolutional;
pub mod crc;
mod crc_generator;
mod cyclic;
mod fractions;
pub mod goppa;
mod grs;
pub mod ldpc;
mod linear;
pub mod polar;
pub mod reed_muller;
mod simple;
mod turbo;
pub mod word_list;

use itertools::Itertools;

use super::code::{self, Code};
use super::size::Size;
use super::spec::chains::CHAINS;
use super::spec::presets::PRESETS;
use super::spec::task::Group;
use super::spec::values::Value as _;
use super::spec::vocabulary::normalised;
use super::{Key, Read, Spec};
use crate::codes::{BlockCode, Encoding};
use crate::notation::{ParseError, TextSlice, nearest};

pub struct Family {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// One member, for help and completion.
    pub example: &'static str,
    /// How it is written, to follow "expected".
    pub form: &'static str,
    /// What the numbers in its brackets are called. Those with no label take these in turn.
    pub labels: &'static [&'static str],
    /// Its own keys, beside those of every code of its kind.
    pub keys: &'static [Key],
    /// Keys that it takes too, but that are seldom wanted and so are not offered.
    pub also: &'static [Key],
    /// The default decoder, where the code's structure would suggest another.
    pub decoder: fn(&Spec) -> Option<&'static str>,
    pub build: Build,
}

#[derive(Clone, Copy)]
pub enum Build {
    /// The caller checks the code against its stated size, and sees to `derive` and to the reader's notation.
    Block(fn(&Spec, &Size) -> Read<Built>),
    /// A code of another kind, which reads its own brackets.
    Other(fn(&Spec) -> Read<Code>),
}

/// A block code, as its family's builder leaves it.
pub struct Built {
    pub code: BlockCode,
    /// Such as "RS(7,3)". As the value of `code`, it gives this code again.
    pub name: String,
    /// The distance that the construction promises, if it promises one.
    pub designed: Option<usize>,
    /// Whether its last symbol is an overall parity.
    pub is_extended: bool,
}

impl Built {
    fn new(kind: &str, code: impl Into<BlockCode>, designed: Option<usize>) -> Built {
        let code = code.into();
        Built { name: format!("{kind}({},{})", code.n(), code.k()), code, designed, is_extended: false }
    }
}

const fn family(name: &'static str, example: &'static str, form: &'static str, build: Build) -> Family {
    Family {
        name,
        aliases: &[],
        example,
        form,
        labels: &["n", "k", "d", "t"],
        keys: &[],
        also: &[],
        decoder: |_| None,
        build,
    }
}

use Build::{Block, Other};

#[rustfmt::skip]
pub const FAMILIES: &[Family] = &[
    Family {
        aliases: &["reed-solomon", "reedsolomon"],
        keys: &[Key::Root, Key::FirstRoot, Key::Shorten, Key::Encoding, Key::Circuit, Key::Burst],
        also: &[Key::Generator],
        ..family("rs", "rs(7,3)", "rs(n,k), rs(n,t=2) or rs(n,d=5)", Block(cyclic::reed_solomon))
    },
    Family {
        keys: &[Key::Root, Key::FirstRoot, Key::Shorten, Key::Encoding, Key::Circuit, Key::Burst],
        also: &[Key::Generator],
        ..family("bch", "bch(15,7)", "bch(n,k), bch(n,t=2) or bch(n,d=5)", Block(cyclic::bch))
    },
    Family {
        aliases: &["generalised-reed-solomon", "generalized-reed-solomon"],
        keys: &[Key::Locators, Key::GeneratorMultipliers, Key::CheckMultipliers, Key::Encoding],
        ..family("grs", "grs(7,3)", "grs(n,k), grs(n,t=2) or grs(n,d=5)", Block(grs::grs))
    },
    Family {
        keys: &[Key::Generator, Key::Root, Key::FirstRoot, Key::Shorten, Key::Encoding, Key::Circuit, Key::Burst],
        ..family("cyclic", "cyclic(7)", "cyclic(n), with a generator", Block(cyclic::cyclic))
    },
    Family {
        labels: &["n", "k", "d", "t", "r"],
        decoder: linear::hamming_decoder,
        also: &[Key::Generator, Key::ParityCheck, Key::Encoding],
        ..family("hamming", "hamming(7,4)", "hamming(n,k), or hamming(r) for r checks", Block(linear::hamming))
    },
    Family {
        aliases: &["extended-hamming"],
        decoder: linear::hamming_decoder,
        also: &[Key::Generator, Key::ParityCheck, Key::Encoding],
        ..family("secded", "secded(8,4)", "secded(n,k), such as (8,4), (39,32) or (72,64)", Block(linear::secded))
    },
    Family {
        keys: &[Key::Root, Key::FirstRoot, Key::Shorten, Key::Encoding, Key::Circuit, Key::Burst],
        decoder: |_| Some("syndrome-table"),
        also: &[Key::Generator],
        ..family("golay", "golay(23,12)", "golay(23,12), (24,12), (11,6) or (12,6)", Block(cyclic::golay))
    },
    Family {
        aliases: &["rep", "repeat"],
        decoder: simple::by_search,
        ..family("repetition", "repetition(5)", "repetition(n), of length n", Block(simple::repetition))
    },
    Family {
        aliases: &["spc", "parity-check", "single-parity-check", "even-weight"],
        decoder: simple::parity_decoder,
        ..family("parity", "parity(5)", "parity(n), of length n with its check last", Block(simple::parity))
    },
    Family {
        labels: &["n", "k", "d", "t", "r"],
        decoder: simple::by_search,
        ..family("simplex", "simplex(3)", "simplex(r) or simplex(n,k), the dual of hamming(r)", Block(simple::simplex))
    },
    Family {
        aliases: &["reed-muller", "reedmuller", "r"],
        labels: &["r", "m", "d", "n", "k", "t"],
        keys: &[Key::Generator, Key::Variables],
        decoder: reed_muller::decoder,
        ..family("rm", "rm(1,3)", "rm(r,m), of order r and length 2^m", Block(reed_muller::reed_muller))
    },
    Family {
        keys: &[Key::Generator, Key::ParityCheck, Key::Encoding],
        ..family("linear", "linear", "linear or linear(n,k), with a generator or a parity-check", Block(linear::linear))
    },
    Family {
        labels: &["m", "d", "t"],
        keys: &[Key::Generator, Key::Locators],
        decoder: goppa::decoder,
        ..family("goppa", "goppa(3)", "goppa(m), with a generator over GF(2^m)", Block(goppa::goppa))
    },
    family("words", "{000, 111}", "words in braces, as {000, 111}", Other(word_list::refuse)),
    Family {
        keys: &[Key::ParityCheck, Key::BaseMatrix, Key::Lifting],
        decoder: |_| Some("sum-product"),
        ..family("ldpc", "ldpc", "ldpc or ldpc(n,k), with a parity-check, or a base-matrix and its lifting", Block(ldpc::ldpc))
    },
    Family {
        labels: &["n", "k"],
        keys: &[Key::Rate],
        decoder: |_| Some("sum-product"),
        ..family("wifi-ldpc", "wifi-ldpc(648,540)", "wifi-ldpc(n,k), or wifi-ldpc(n) with a rate", Block(ldpc::wifi))
    },
    Family {
        labels: &["n", "k"],
        keys: &[Key::Rate],
        decoder: |_| Some("sum-product"),
        ..family("ccsds-ldpc", "ccsds-ldpc(128,64)", "ccsds-ldpc(128,64), (256,128) or (512,256)", Block(ldpc::ccsds))
    },
    Family {
        labels: &["n", "k"],
        keys: &[Key::Frozen, Key::Reliability, Key::Design],
        decoder: polar::decoder,
        ..family("polar", "polar(8,4)", "polar(n,k), or polar(n) with its frozen positions", Block(polar::polar))
    },
    Family {
        aliases: &["polar-nr"],
        labels: &["n", "k"],
        keys: &[Key::Design],
        decoder: polar::decoder,
        ..family("nr-polar", "nr-polar(32,16)", "nr-polar(n,k), for n up to 1024", Block(polar::nr))
    },
    Family {
        aliases: &["convolutional", "poly2trellis"],
        labels: &["n", "k", "m"],
        keys: &[Key::Generator, Key::Octal, Key::Termination, Key::Puncture, Key::Rate, Key::Invert, Key::Traceback, Key::Priors, Key::Length],
        also: &[Key::Field, Key::Algorithm],
        ..family("conv", "conv(7,5)", "conv(171,133), conv(7,[171,133]), conv(1,5/7), or conv with a generator", Other(convolutional::conv))
    },
    Family {
        keys: &[Key::Generator, Key::Octal, Key::Interleaver, Key::Termination, Key::Puncture, Key::Length],
        also: &[Key::Field, Key::Algorithm],
        ..family("turbo", "turbo(5/7)", "turbo(5/7), the parity over the feedback, with an interleaver", Other(turbo::turbo))
    },
    Family {
        aliases: &["turbo-lte"],
        keys: &[Key::Puncture],
        also: &[Key::Field, Key::Algorithm, Key::Length],
        ..family("lte-turbo", "lte-turbo(40)", "lte-turbo(K), for K from 40 to 6144", Other(turbo::lte_turbo))
    },
    Family {
        labels: &["n", "k"],
        ..family("concatenated", "concatenated", "concatenated, with tables outer and inner", Other(code::concatenated))
    },
    Family {
        labels: &["n", "k"],
        ..family("product", "product", "product, with tables rows and columns", Other(code::product))
    },
    Family {
        keys: &[Key::Generator, Key::Width, Key::Init, Key::ReflectIn, Key::ReflectOut, Key::XorOut, Key::ByteOrder, Key::Length, Key::Order],
        ..family("crc", "crc-32", "crc with a generator, or a name such as crc-16/modbus", Other(crc::crc))
    },
];

/// The keys of every block code.
const OF_BLOCKS: [Key; 13] = [
    Key::Interleave,
    Key::Field,
    Key::Modulus,
    Key::Primitive,
    Key::Derive,
    Key::Basis,
    Key::Order,
    Key::Syndromes,
    Key::Algorithm,
    Key::Completion,
    Key::Elements,
    Key::Symbol,
    Key::Names,
];

/// The keys that would make another code of any family, so that one that a family does not take is refused.
pub const DEFINING: [Key; 20] = [
    Key::Init,
    Key::ReflectIn,
    Key::ReflectOut,
    Key::XorOut,
    Key::Interleave,
    Key::Interleaver,
    Key::Generator,
    Key::ParityCheck,
    Key::BaseMatrix,
    Key::Lifting,
    Key::Frozen,
    Key::Reliability,
    Key::Design,
    Key::Locators,
    Key::GeneratorMultipliers,
    Key::CheckMultipliers,
    Key::Shorten,
    Key::Puncture,
    Key::Encoding,
    Key::Derive,
];

impl Family {
    /// The family with this name, or what may have been meant.
    pub fn named(name: TextSlice) -> Result<&'static Family, ParseError> {
        let spelled = if crc::is_named(name.text) { "crc".into() } else { normalised(name.text) };
        let is_it = |family: &&Family| family.name == spelled || family.aliases.contains(&&*spelled);
        FAMILIES.iter().find(is_it).ok_or_else(|| {
            let kinds = || FAMILIES.iter().map(|family| family.name);
            let names =
                kinds().chain(PRESETS.iter().map(|preset| preset.name)).chain(CHAINS.iter().map(|chain| chain.name));
            let hint = nearest(&spelled, names).map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
            name.error(format!("{hint}expected {}, or a standard's name", kinds().join(", ")))
        })
    }

    fn has_key(&self, key: Key) -> bool {
        self.keys.contains(&key) || matches!(self.build, Block(_)) && OF_BLOCKS.contains(&key)
    }

    /// Whether a key is worth offering for a code of this family.
    pub fn takes(&self, key: Key) -> bool {
        self.has_key(key) || !FAMILIES.iter().any(|other| other.has_key(key))
    }

    /// Whether a key can have an effect on a code of this family.
    pub fn accepts(&self, key: Key) -> bool {
        self.takes(key) || self.also.contains(&key) || key.group() == Group::Reader
    }
}

/// Whether `encoding` asks for the systematic form, in a family whose only other encoding is `usual`.
fn is_systematic(spec: &Spec, usual: Encoding) -> Read<bool> {
    match spec.encoding {
        Some(Encoding::Systematic) => Ok(true),
        Some(other) if other != usual => {
            Err(spec.error(Key::Encoding, format!("expected one of {}, systematic", usual.print())))
        }
        _ => Ok(false),
    }
}

/// To ignore such a key would be to answer for another code than the reader's.
pub(super) fn refuse_foreign_keys(spec: &Spec, family: &Family) -> Read<()> {
    let foreign = DEFINING.into_iter().filter(|&key| !family.accepts(key)).collect_vec();
    spec.refuse(&foreign, |key| {
        let owners = FAMILIES.iter().filter(|other| other.has_key(key)).map(|other| other.name).join(", ");
        format!("{} takes no such key: leave it out, or choose a code that takes it ({owners})", family.name)
    })
}
