//! The one list of tasks and keys. The flags, the problem file, the form and `:set` all come from it.

use super::families::EXAMPLES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Decode,
    Encode,
    Inspect,
    Field,
    Gcd,
    Factor,
    Dft,
    Lfsr,
    Hats,
    Bounds,
    Identify,
    Simulate,
    Qr,
    Scan,
}

impl Task {
    pub const NAMED: [(&str, Task); 14] = [
        ("decode", Task::Decode),
        ("encode", Task::Encode),
        ("inspect", Task::Inspect),
        ("field", Task::Field),
        ("gcd", Task::Gcd),
        ("factor", Task::Factor),
        ("dft", Task::Dft),
        ("lfsr", Task::Lfsr),
        ("hats", Task::Hats),
        ("bounds", Task::Bounds),
        ("identify", Task::Identify),
        ("simulate", Task::Simulate),
        ("qr", Task::Qr),
        ("scan", Task::Scan),
    ];

    pub fn name(self) -> &'static str {
        Task::NAMED[self as usize].0
    }

    pub fn takes_decoder(self) -> bool {
        matches!(self, Task::Decode | Task::Simulate | Task::Scan)
    }

    pub fn takes(self, key: &Key) -> bool {
        use Task::*;
        match key.group {
            Group::Reader => !matches!(self, Identify),
            Group::Field => !matches!(self, Hats | Qr),
            Group::Code if self == Bounds => true,
            Group::Code | Group::Trellis => matches!(self, Decode | Encode | Inspect | Simulate | Scan),
            Group::Chain => matches!(self, Decode | Encode | Scan),
            Group::Of(tasks) => tasks.contains(&self),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// What is shown, and how.
    Reader,
    Field,
    /// Block codes.
    Code,
    /// Convolutional codes.
    Trellis,
    /// What lies between a code and the channel.
    Chain,
    Of(&'static [Task]),
}

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub group: Group,
    pub help: &'static str,
    /// The usual values, for completion.
    pub choices: &'static [&'static str],
}

impl Key {
    /// Its help, with its values if it has usual ones.
    pub fn described(&self) -> String {
        match self.choices {
            [] => self.help.into(),
            choices => format!("{}: {}", self.help, choices.join(", ")),
        }
    }

    /// Whether its flag may stand with no value.
    pub fn is_switch(&self) -> bool {
        self.choices == ["true", "false"]
    }
}

const fn key(name: &'static str, group: Group, help: &'static str) -> Key {
    Key { name, group, help, choices: &[] }
}

const fn choice(name: &'static str, group: Group, help: &'static str, choices: &'static [&'static str]) -> Key {
    Key { name, group, help, choices }
}

use Group::{Chain, Code, Field, Of, Reader, Trellis};
use Task::{Bounds, Decode, Dft, Encode, Factor, Gcd, Hats, Identify, Inspect, Lfsr, Qr, Scan, Simulate};

const DECODING: Group = Of(&[Decode, Simulate, Scan]);
const WORD: Group = Of(&[Decode]);

const RAW_TYPES: &[&str] = &["bytes", "bits", "u8", "i8", "f32"];

/// The tables of a concatenated code, and of a product.
pub const PARTS: [&str; 4] = ["outer", "inner", "rows", "columns"];

#[rustfmt::skip]
pub static KEYS: &[Key] = &[
    choice("task", Of(&[]), "What to do", &["decode", "encode", "inspect", "field", "gcd", "factor", "dft", "lfsr", "hats", "bounds"]),
    choice("code", Code, "The code: a standard's name, or one such as", &EXAMPLES),
    key("received", Of(&[Decode, Identify]), "The received word, such as a^3 1 a 0 *, where a is α and * an erasure; or hex:… for bytes, or @FILE"),
    choice("input-type", Of(&[Decode, Encode, Identify, Scan]), "What a file holds: symbols or packed bits, a bit to a byte, soft values, or a word as it is typed", &["bytes", "bits", "u8", "i8", "f32", "typed"]),
    choice("output-type", Of(&[Encode]), "What --format bytes writes for each bit (default: bytes, or f32 with ebn0)", RAW_TYPES),
    key("message", Of(&[Decode, Encode]), "The message to encode; beside a received word, the one that was really sent"),
    key("errors", WORD, "Errors to add to the message's codeword, as position:value; positions alone over GF(2)"),
    key("erasures", WORD, "Erased positions, besides any * in the word"),
    key("syndromes", WORD, "The syndromes, in place of a word"),
    choice("masked", WORD, "For qr-format: whether the word still has the mask 0x5412 (default: whichever fits better)", &["true", "false"]),
    key("random-errors", Of(&[Decode, Encode]), "How many errors to draw for each codeword, with a message if none is given"),
    key("random-erasures", WORD, "How many erasures to draw"),
    key("seed", Of(&[Decode, Encode, Inspect, Simulate]), "The seed of what is drawn (default 0)"),
    choice("algorithm", Of(&[Decode, Simulate, Qr, Scan]), "The decoder", super::decoders::NAMES),
    choice("completion", DECODING, "How the error values are found", &["forney", "frequency", "linear"]),
    key("burst", DECODING, "For burst-trapping: the longest burst (default: what the code corrects)"),
    key("iterations", DECODING, "For an iterative decoder: the most iterations (default 50); a turbo decoder runs them all (default 8)"),
    choice("schedule", DECODING, "Whether the bits hear from the checks all at once, or after each", &["flooding", "layered"]),
    key("scale", DECODING, "For min-sum: a factor for each check's messages; for a turbo code, for the extrinsic values (default 1)"),
    key("radius", DECODING, "For sudan and guruswami-sudan: the most errors in a listed codeword (default: all that it reaches)"),
    key("multiplicity", DECODING, "For guruswami-sudan: how often the curve passes through each point (default: the least that will do)"),
    key("list", DECODING, "The longest list that a list decoder keeps"),
    key("field", Field, "The field of the symbols: 8, GF(8) or 2^3. Also --q"),
    choice("check-rule", DECODING, "For sc and scl: how the ratio of a sum of two bits is found", &["min-sum", "exact"]),
    key("modulus", Field, "The polynomial that defines α's field: x^3 + x + 1, or 0x11D"),
    key("primitive", Field, "The element called α, as an integer"),
    key("root", Of(&[Decode, Encode, Inspect, Simulate, Dft, Scan]), "β, whose powers are the locators: a^11"),
    key("first-root", Code, "b: the generator's zeros start at β^b (default 1)"),
    key("shorten", Code, "For bch, cyclic and rs: how many of the highest message symbols are dropped"),
    key("generator", Code, "For cyclic and crc, g(x); for linear, the matrix G; for conv, a matrix in D. Rows stand between ;"),
    key("parity-check", Code, "For linear and ldpc: the matrix H. It may be an alist or a .qc file, as @FILE"),
    key("base-matrix", Code, "For ldpc: H in blocks, each the identity shifted so far to the right, or -1 for zeros"),
    key("lifting", Code, "For ldpc: the side of a block of the base matrix"),
    key("frozen", Code, "For polar: the positions of u that are always 0"),
    key("reliability", Code, "For polar: all n positions of u, the most reliable first, or @FILE. The last n - k are frozen"),
    key("design", Code, "For polar: the erasure probability at which the worst positions are frozen (default: 0.5)"),
    choice("variables", Code, "For rm: which bit of the position is x1", &["x1-lowest", "x1-highest"]),
    key("locators", Code, "For grs: the points, which may include 0 and inf. Also --points"),
    key("generator-multipliers", Code, "For grs: the column multipliers of G (default all 1)"),
    key("check-multipliers", Code, "For grs: the column multipliers of H"),
    choice("derive", Code, "Replace the code by one made from it", &["dual", "trace", "subfield", "image", "extended"]),
    key("interleave", Code, "For a block code: so many codewords make a frame, sent a symbol of each in turn"),
    key("width", Code, "For crc: its number of bits, so that the generator may be a number that lacks its top term"),
    key("init", Code, "For crc: what the register holds at the start, before any reflection (default 0)"),
    choice("reflect-in", Code, "For crc: take each byte from its lowest bit", &["true", "false"]),
    choice("reflect-out", Code, "For crc: turn the remainder round", &["true", "false"]),
    key("xor-out", Code, "For crc: what is added to the result (default 0)"),
    choice("byte-order", Code, "For crc: which of its bytes comes first in a frame (default: little if reflect-out)", &["big", "little"]),
    choice("encoding", Code, "How a message becomes a codeword", &["systematic", "multiply", "evaluation"]),
    choice("circuit", Of(&[Encode]), "The shift register that encodes a cyclic code", &["generator", "check"]),
    choice("basis", Code, "The basis of the integers of symbols; dual is CCSDS's", &["conventional", "dual"]),
    choice("order", Reader, "Whether a word starts with the coefficient of x^0, or of the highest power", &["ascending", "descending"]),
    choice("index-base", Reader, "The number of the first position", &["0", "1"]),
    choice("termination", Trellis, "How a convolutional frame ends", &["zero", "truncated", "tail-biting"]),
    choice("decision", DECODING, "Whether the word arrives as symbols, or as a real number for each bit", &["hard", "soft"]),
    choice("polarity", Of(&[Decode, Encode, Scan]), "Which bit a positive soft value stands for", &["plus-is-zero", "plus-is-one"]),
    key("variance", Of(&[Decode, Scan]), "The noise's σ²: the soft values are then samples y, whose log-likelihood ratios are 2y/σ²"),
    key("ebn0", Of(&[Decode, Encode, Scan]), "The noise as Eb/N0 in dB, by the code's true rate; encode adds that much"),
    key("crossover", Of(&[Decode, Encode, Simulate, Inspect, Scan]), "The probability that a symbol is wrong: for inspect's chances, a soft decoder on a hard word, or encode's bits"),
    key("puncture", Trellis, "The pattern of bits that are kept, a row for each output: 1 1 0; 1 0 1"),
    choice("rate", Trellis, "A standard's puncturing pattern, by its rate", &["1/2", "2/3", "3/4", "5/6", "7/8"]),
    key("invert", Trellis, "The outputs, from 0, that are sent inverted"),
    choice("octal", Trellis, "Which end of the numbers in conv(…) is the newest input", &["newest-high", "newest-low"]),
    key("traceback", DECODING, "Decide each bit so many steps late (default: after the whole frame)"),
    key("length", Trellis, "The message bits in a convolutional frame that is drawn, in a random interleaver, or under a CRC"),
    key("interleaver", Trellis, "For turbo: the message bit that each input of the second encoder takes, or random"),
    key("priors", WORD, "For bcjr and max-log: each message bit's log-likelihood ratio before the frame arrived (default 0)"),
    key("sync", Chain, "The marker before each frame, as hex:1ACFFC1D or in bits; or none"),
    key("sync-errors", Chain, "The most wrong bits in a marker (default: 3 in 32, and more where a frame is due and decodes)"),
    choice("randomiser", Chain, "The sequence added to each frame: a polynomial and its first bits, as x^9 + x^5 + 1, 0x1FF; or", &["ccsds", "dvb", "none"]),
    key("forney", Chain, "A convolutional interleaver of bytes: its branches, and the cells that each adds, as 12 17"),
    key("codewords", Chain, "So many codewords make a frame, sent one after another"),
    key("symbol-bits", Chain, "The bits that a symbol takes (default: the fewest, but whole bytes in a file of bytes with no marker)"),
    key("offset", WORD, "The bit of the received word at which the marker starts (default: where it fits best)"),
    choice("inverted", WORD, "Whether every bit of the frame arrived inverted (default: as its marker did)", &["true", "false"]),
    key("packet", WORD, "For the randomiser dvb: the packet's place in its group, from 0 to 7 (default: by the sync bytes)"),
    key("polynomials", Of(&[Gcd]), "Two polynomials, with ; between them"),
    key("polynomial", Of(&[Factor]), "The polynomial to factor"),
    key("sequence", Of(&[Lfsr]), "The sequence"),
    key("vector", Of(&[Dft]), "The vector to transform"),
    choice("inverse", Of(&[Dft]), "Take the inverse transform", &["true", "false"]),
    key("shift", Of(&[Dft]), "μ: also transform the vector with entry i times β^(μi)"),
    key("n", Of(&[Bounds]), "The length of the words"),
    key("distance", Of(&[Bounds]), "The least distance between two words. Also --d"),
    key("k", Of(&[Bounds]), "The dimension of a linear code to set beside the bounds"),
    key("words", Of(&[Bounds]), "The number of words of any code to set beside the bounds"),
    key("players", Of(&[Hats]), "The number of players, one less than a power of 2"),
    key("hats", Of(&[Hats]), "One deal: a 0 or 1 for each player"),
    choice("strategy", Of(&[Hats]), "How the players guess", &["hamming", "naive", "contrary"]),
    choice("channel", Of(&[Simulate]), "What damages the frames", &["symbol", "erasure", "weight", "burst", "awgn"]),
    key("at", Of(&[Simulate]), "The channel's settings: 0.01 0.02, or from:step:to"),
    key("frames", Of(&[Simulate, Encode]), "The most frames at each setting (default 10000000); for encode, so many random ones"),
    key("frame-errors", Of(&[Simulate]), "Stop at so many wrong frames (default 100, unless frames is given)"),
    key("threads", Of(&[Simulate]), "The number of threads (default: one for each core)"),
    key("versus", Of(&[Simulate]), "Another curve, with these keys changed: 'KEY=VALUE …'"),
    key("text", Of(&[Qr]), "Make a QR code of this text"),
    choice("level", Of(&[Qr]), "The error-correction level of a QR code that is made (default M)", &["L", "M", "Q", "H"]),
    key("modules", Of(&[Qr]), "A QR code's modules, a row to a line: # dark, . light, ? erased"),
    choice("elements", Reader, "How elements are shown", &["power", "polynomial", "integer", "hex", "binary"]),
    key("symbol", Reader, "The letter shown for α"),
    choice("names", Reader, "The letters for locator and evaluator: σ and ω, Λ and Ω, or Λ and Γ", &["sigma", "lambda", "gamma"]),
    key("title", Reader, "A title for the problem"),
    key("notes", Reader, "Notes shown with the first step"),
];

/// A name in small letters, with hyphens for its spaces, underscores and dashes.
pub fn normalised(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' ', '–', '—', '−'], "-")
}

/// Other names for keys.
const ALIASES: &[(&str, &str)] = &[
    ("randomizer", "randomiser"),
    ("scrambler", "randomiser"),
    ("poly", "generator"),
    ("refin", "reflect-in"),
    ("refout", "reflect-out"),
    ("xorout", "xor-out"),
    ("xor-in", "init"),
    ("xorin", "init"),
    ("points", "locators"),
    ("d", "distance"),
    ("q", "field"),
];

/// The one spelling of a key's name, which may be in a table.
pub fn canonical(name: &str) -> String {
    let name = normalised(name);
    let (table, key) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
    format!("{table}{}", ALIASES.iter().find(|alias| alias.0 == key).map_or(key, |alias| alias.1))
}

/// The key with this name, which may be in the table of one part of a concatenated code.
pub fn lookup(name: &str) -> Option<&'static Key> {
    let name = name.split_once('.').filter(|(part, _)| PARTS.contains(part)).map_or(name, |(_, name)| name);
    KEYS.iter().find(|key| key.name == name)
}
