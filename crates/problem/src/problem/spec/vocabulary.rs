//! The one table of keys. Each row gives a [`Key`], a field of [`Spec`] and a [`Setting`], and from those come the
//! flags, the problem file, the form and `:set`.

use std::sync::LazyLock;

use qrcode::EcLevel;

use super::options::{Basis, Decision, DecoderName, IndexBase, InputType, Octal, Polarity, Variables};
use super::task::Group::{Chain, Code, Field, Of, Reader, Trellis};
use super::task::Task::{
    Bounds, Calc, Capacity, Decode, Dft, Encode, Factor, Gcd, Hats, Identify, Inspect, Lfsr, Qr, Scan, Simulate,
    Threshold,
};
use super::task::{Group, Task};
use super::values::{
    Interleaver, Outputs, Rate, Value, alphabet_size, count, decibels, erasure_probability, factor, sweep, variance,
};
use super::{CodeName, Given, Modulus, Part, Word, Written};
use crate::codes::crc::Trailer;
use crate::codes::derive::Derivation;
use crate::codes::interleaver::ConvolutionalInterleaver;
use crate::codes::randomiser::Randomiser;
use crate::codes::{Bits, Encoding, Termination};
use crate::engine::hats::Strategy;
use crate::engine::{Completion, PolarRule, Schedule};
use crate::explain::block::encode::EncoderCircuit;
use crate::explain::inspect::Crossover;
use crate::notation::{Notation, Order, ParseError, TextSlice};
use crate::problem::input::keys::Entry;
use crate::problem::input::raw::RawType;
use crate::qr::Symbol;
use crate::simulate::Channel;
use crate::text::Letters;

/// A row is the key, its field, its type, any parser other than the type's own, the tasks that take it, and its help.
macro_rules! keys {
    (@parser $type:ty) => { <$type as Value>::parse };
    (@parser $type:ty, $parser:ident) => { $parser };
    ($($key:ident $field:ident: $type:ty $(= $parser:ident)?, $group:expr, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Key {
            $($key,)*
        }

        /// A key with a value.
        #[derive(Clone)]
        pub enum Setting {
            $($key($type),)*
        }

        /// A problem as typed values. Its fields are read directly, and changed by [`Spec::with`].
        #[derive(Clone, Default)]
        pub struct Spec {
            $(pub $field: Option<$type>,)*
            /// The reader's own results, for checking.
            pub answers: Vec<Entry>,
            /// Where each value came from, in the order in which they were given.
            pub(super) given: Vec<Given>,
            /// The codes that this one is made of.
            pub(super) parts: Vec<Spec>,
            /// Which of those this is, if it is one.
            pub(super) table: Option<Part>,
        }

        impl Key {
            pub const ALL: &[Key] = &[$(Key::$key),*];

            pub fn name(self) -> &'static str {
                static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| [$(stringify!($field)),*].map(normalised).into());
                &NAMES[self as usize]
            }

            pub fn group(self) -> Group {
                const GROUPS: &[Group] = &[$($group),*];
                GROUPS[self as usize]
            }

            pub fn help(self) -> &'static str {
                const HELP: &[&str] = &[$($help),*];
                HELP[self as usize]
            }

            /// The usual values, for completion.
            pub fn choices(self) -> Vec<&'static str> {
                match self {
                    $(Key::$key => <$type as Value>::choices(),)*
                }
            }

            pub fn parse(self, text: &str) -> Result<Setting, ParseError> {
                let (whole, trimmed) = (TextSlice::from(text), TextSlice::from(text).trimmed());
                match self {
                    $(Key::$key => keys!(@parser $type $(, $parser)?)(if <$type as Value>::KEEPS_SPACES { whole } else { trimmed }).map(Setting::$key),)*
                }
            }
        }

        impl Setting {
            pub fn key(&self) -> Key {
                match self {
                    $(Setting::$key(_) => Key::$key,)*
                }
            }

            /// The value as it would be typed.
            pub fn text(&self) -> String {
                match self {
                    $(Setting::$key(value) => Value::print(value),)*
                }
            }
        }

        impl Spec {
            pub fn setting(&self, key: Key) -> Option<Setting> {
                match key {
                    $(Key::$key => self.$field.clone().map(Setting::$key),)*
                }
            }

            pub(super) fn store(&mut self, setting: Setting) {
                match setting {
                    $(Setting::$key(value) => self.$field = Some(value),)*
                }
            }

            pub(super) fn clear(&mut self, key: Key) {
                match key {
                    $(Key::$key => self.$field = None,)*
                }
            }
        }
    };
}

const DECODING: Group = Of(&[Decode, Simulate, Scan]);
const WORD: Group = Of(&[Decode]);

keys! {
    Task task: Task, Of(&[]), "What to do";
    Code code: CodeName, Code, "The code: a standard's name, or one such as";
    Received received: Word, Of(&[Decode, Identify]), "The received word, such as a^3 1 a 0 *, where a is α and * an erasure; or hex:… for bytes, or @FILE";
    InputType input_type: InputType, Of(&[Decode, Encode, Identify, Scan]), "What a file holds: symbols or packed bits, one bit per byte, soft values, or a word written as text";
    OutputType output_type: RawType, Of(&[Encode]), "What --format bytes writes for each bit (default: bytes, or f32 with ebn0)";
    Message message: Word, Of(&[Decode, Encode]), "The message to encode; with a received word, the message that was really sent";
    Errors errors: Written, WORD, "Errors to add to the message's codeword, as position:value; positions alone over GF(2)";
    Erasures erasures: Written, WORD, "Erased positions, besides any * in the word";
    Syndromes syndromes: Written, WORD, "The syndromes, in place of a word";
        Suppose suppose: Written, WORD, "Go on from this value in place of the decoder's own, as in S3 = a^4. Several stand between ;";
    Masked masked: bool, WORD, "For qr-format: whether the word still has the mask 0x5412 (default: whichever fits better)";
    RandomErrors random_errors: usize, Of(&[Decode, Encode]), "How many random errors to add to each codeword; the message is random too if none is given";
    RandomErasures random_erasures: usize, WORD, "How many random erasures to add";
    Seed seed: u64, Of(&[Decode, Encode, Inspect, Simulate]), "The seed for random choices (default 0)";
    Algorithm algorithm: DecoderName, Of(&[Decode, Simulate, Qr, Scan]), "The decoder";
    Completion completion: Completion, DECODING, "How the error values are found";
    Burst burst: usize, DECODING, "For burst-trapping: the longest burst (default: what the code corrects)";
    Iterations iterations: usize, DECODING, "For an iterative decoder: the iteration limit (default 50); a turbo decoder always runs them all (default 8)";
    Schedule schedule: Schedule, DECODING, "Whether the bits are updated after all the checks, or after each check";
    Scale scale: f64 = factor, DECODING, "The factor that scales min-sum's check messages, or a turbo decoder's extrinsic values (default 1)";
    Radius radius: usize, DECODING, "For sudan and guruswami-sudan: the most errors in a listed codeword (default: as many as possible)";
    Multiplicity multiplicity: usize, DECODING, "For guruswami-sudan: the multiplicity at each interpolation point (default: the smallest that works)";
    List list: usize, DECODING, "The longest list that a list decoder keeps";
    Field field: u32 = alphabet_size, Field, "The field of the symbols: 8, GF(8) or 2^3. Also --q";
    CheckRule check_rule: PolarRule, DECODING, "For sc and scl: how the LLR of a sum of two bits is computed";
    Modulus modulus: Modulus, Field, "The polynomial that defines α's field: x^3 + x + 1, or 0x11D";
    Primitive primitive: u32, Field, "The element called α, as an integer";
    Root root: Written, Of(&[Decode, Encode, Inspect, Simulate, Dft, Scan, Bounds]), "β, whose powers are the locators: a^11";
    FirstRoot first_root: i32, Code, "b: the generator's zeros start at β^b (default 1)";
    Shorten shorten: usize, Code, "For bch, cyclic and rs: how many of the highest message symbols are dropped";
    Generator generator: Written, Code, "For cyclic, crc and goppa, g(x); for linear, the matrix G; for conv, a matrix in D. Separate rows with ;";
    ParityCheck parity_check: Written, Code, "For linear and ldpc: the matrix H. It may be an alist or a .qc file, as @FILE";
    BaseMatrix base_matrix: Written, Code, "For ldpc: H in blocks; each entry shifts an identity matrix right by that much, and -1 is a zero block";
    Lifting lifting: usize, Code, "For ldpc: the size Z of each Z × Z block of the base matrix";
    Frozen frozen: Written, Code, "For polar: the positions of u that are always 0";
    Reliability reliability: Written, Code, "For polar: all n positions of u, the most reliable first, or @FILE. The last n - k are frozen";
    Design design: f64 = erasure_probability, Code, "For polar: the erasure probability used to choose the frozen positions (default: 0.5)";
    Variables variables: Variables, Code, "For rm: which bit of the position is x1";
    Locators locators: Written, Code, "For grs: the points, which may include 0 and inf. Also --points";
    GeneratorMultipliers generator_multipliers: Written, Code, "For grs: the column multipliers of G (default all 1)";
    CheckMultipliers check_multipliers: Written, Code, "For grs: the column multipliers of H";
    Derive derive: Derivation, Code, "Replace the code with one derived from it";
    Interleave interleave: usize, Code, "For a block code: the number of codewords in a frame, interleaved symbol by symbol";
    Width width: usize, Code, "For crc: the number of CRC bits; with it, the generator may omit its top term";
    Init init: Written, Code, "For crc: what the register holds at the start, before any reflection (default 0)";
    ReflectIn reflect_in: bool, Code, "For crc: read each byte lowest bit first";
    ReflectOut reflect_out: bool, Code, "For crc: reverse the bits of the remainder";
    XorOut xor_out: Written, Code, "For crc: the value XORed with the result (default 0)";
    ByteOrder byte_order: Trailer, Code, "For crc: which of its bytes comes first in a frame (default: little if reflect-out)";
    Encoding encoding: Encoding, Code, "How a message becomes a codeword";
    Circuit circuit: EncoderCircuit, Of(&[Encode]), "The shift register that encodes a cyclic code";
    Basis basis: Basis, Code, "The basis in which symbols are written as integers; dual is CCSDS's";
    Order order: Order, Reader, "Whether a word starts with the coefficient of x^0, or of the highest power";
    IndexBase index_base: IndexBase, Reader, "The number of the first position";
    Termination termination: Termination, Trellis, "How a convolutional frame ends";
    Decision decision: Decision, Of(&[Decode, Simulate, Scan, Capacity]), "Whether the word arrives as symbols, or as a real number for each bit";
    Polarity polarity: Polarity, Of(&[Decode, Encode, Scan]), "Which bit a positive soft value stands for";
    Variance variance: f64 = variance, Of(&[Decode, Scan, Capacity]), "The noise's σ²: the soft values are then samples y, whose log-likelihood ratios are 2y/σ²";
    Ebn0 ebn0: f64 = decibels, Of(&[Decode, Encode, Scan, Capacity]), "The noise as Eb/N0 in dB, by the code's true rate; encode adds that much";
    Crossover crossover: Crossover, Of(&[Decode, Encode, Simulate, Inspect, Scan, Capacity, Threshold]), "The probability that a symbol is wrong or, on an erasure channel, that it is erased. For inspect it may be the letter p";
    Puncture puncture: Written, Trellis, "The pattern of bits that are kept, a row for each output: 1 1 0; 1 0 1";
    Rate rate: Rate, Trellis, "A standard's puncturing pattern, by its rate; for capacity, the rate whose Shannon limit is wanted";
    Invert invert: Outputs, Trellis, "The outputs that are sent inverted, numbered from 0";
    Octal octal: Octal, Trellis, "Which end of the numbers in conv(…) is the newest input";
    Traceback traceback: usize, DECODING, "The traceback depth: decide each bit this many steps later (default: after the whole frame)";
    Length length: usize, Trellis, "The number of message bits in a random convolutional frame, in a random interleaver, or covered by a CRC";
    Interleaver interleaver: Interleaver, Trellis, "For turbo: the message bit that each input of the second encoder takes, or random";
    Priors priors: Vec<f64>, WORD, "For bcjr and max-log: each message bit's log-likelihood ratio before the frame arrived (default 0)";
    Sync sync: Option<Bits>, Chain, "The marker before each frame, as hex:1ACFFC1D or in bits; or none";
    SyncErrors sync_errors: usize, Chain, "The most wrong bits allowed in a marker (default: 3 in 32, or more if an expected frame decodes there)";
    Randomiser randomiser: Option<Randomiser>, Chain, "The sequence added to each frame: a polynomial and its first bits, as x^9 + x^5 + 1, 0x1FF; or";
    Forney forney: Option<ConvolutionalInterleaver>, Chain, "A convolutional byte interleaver: the number of branches and the delay that each adds, such as 12 17";
    Codewords codewords: usize, Chain, "The number of codewords in a frame, sent one after another";
    SymbolBits symbol_bits: usize, Chain, "The bits per symbol (default: as few as possible, but whole bytes in a file of bytes with no marker)";
    Offset offset: usize, WORD, "The bit of the received word at which the marker starts (default: where it fits best)";
    Inverted inverted: bool, WORD, "Whether every bit of the frame arrived inverted (default: judged from its marker)";
    Packet packet: usize, WORD, "For the randomiser dvb: the packet's place in its group, from 0 to 7 (default: by the sync bytes)";
        Lines lines: Written, Of(&[Calc]), "Expressions, or NAME = expression, with ; or line breaks between them";
    Polynomials polynomials: Written, Of(&[Gcd]), "Two polynomials, with ; between them";
    Polynomial polynomial: Written, Of(&[Factor]), "The polynomial to factor";
    Sequence sequence: Written, Of(&[Lfsr]), "The sequence";
    Vector vector: Written, Of(&[Dft]), "The vector to transform";
    Inverse inverse: bool, Of(&[Dft]), "Take the inverse transform";
    Shift shift: i32, Of(&[Dft]), "μ: also transform the vector with entry i times β^(μi)";
    N n: usize, Of(&[Bounds]), "The length of the words";
    Distance distance: usize, Of(&[Bounds]), "The minimum distance between two words. Also --d";
    K k: usize, Of(&[Bounds]), "The dimension of a linear code to compare with the bounds";
    Words words: u64, Of(&[Bounds]), "The number of words in any code to compare with the bounds";
    Players players: usize, Of(&[Hats]), "The number of players, one less than a power of 2";
    Hats hats: Written, Of(&[Hats]), "The hats in one round: a 0 or 1 for each player";
    Strategy strategy: Strategy, Of(&[Hats]), "How the players guess";
    Degrees degrees: Written, Of(&[Threshold]), "The degrees of the bits and of the checks, as 3 6; or λ(x) and ρ(x), as 0.5x + 0.5x^2; x^5";
    Channel channel: Channel, Of(&[Simulate, Capacity]), "What damages the symbols";
    At at: Vec<f64> = sweep, Of(&[Simulate]), "The channel's settings: 0.01 0.02, or from:step:to";
    Frames frames: u64 = count, Of(&[Simulate, Encode]), "The most frames at each setting (default 10000000); for encode, the number of random frames";
    FrameErrors frame_errors: u64 = count, Of(&[Simulate]), "Stop after this many wrong frames (default 100, unless frames is given)";
    Threads threads: usize, Of(&[Simulate]), "The number of threads (default: one for each core)";
    Versus versus: String, Of(&[Simulate]), "Another curve, with these keys changed: 'KEY=VALUE …'";
    Text text: String, Of(&[Qr]), "Make a QR code of this text";
    Level level: EcLevel, Of(&[Qr]), "The error-correction level of a QR code that is made (default M)";
    Modules modules: Symbol, Of(&[Qr]), "A QR code's modules, one row per line: # dark, . light, ? erased";
    Elements elements: Notation, Reader, "How elements are shown";
    Symbol symbol: char, Reader, "The letter shown for α";
    Names names: Letters, Reader, "The letters for locator and evaluator: σ and ω, Λ and Ω, or Λ and Γ";
    Title title: String, Reader, "A title for the problem";
    Notes notes: String, Reader, "Notes shown with the first step";
}

/// Other names for keys.
const ALIASES: [(&str, Key); 11] = [
    ("randomizer", Key::Randomiser),
    ("scrambler", Key::Randomiser),
    ("poly", Key::Generator),
    ("refin", Key::ReflectIn),
    ("refout", Key::ReflectOut),
    ("xorout", Key::XorOut),
    ("xor-in", Key::Init),
    ("xorin", Key::Init),
    ("points", Key::Locators),
    ("d", Key::Distance),
    ("q", Key::Field),
];

impl Key {
    /// The keys that make a received word, and so replace one that a file or an example gives.
    pub const MAKING_A_WORD: [Key; 4] = [Key::Errors, Key::RandomErrors, Key::RandomErasures, Key::Syndromes];

    /// Its help, with its values if it has usual ones.
    pub fn described(self) -> String {
        match &self.choices()[..] {
            [] => self.help().into(),
            choices => format!("{}: {}", self.help(), choices.join(", ")),
        }
    }

    /// Whether its flag may stand with no value.
    pub fn is_switch(self) -> bool {
        self.choices() == bool::choices()
    }
}

impl AsRef<str> for Key {
    fn as_ref(&self) -> &str {
        self.name()
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

/// A name in small letters, with hyphens for its spaces, underscores and dashes.
pub fn normalised(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' ', '–', '—', '−'], "-")
}

/// The one spelling of a key's name, which may be in a table.
pub fn canonical(name: &str) -> String {
    let name = normalised(name);
    let (table, key) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
    format!("{table}{}", ALIASES.iter().find(|alias| alias.0 == key).map_or(key, |alias| alias.1.name()))
}

/// The key with this name, which may be in the table of a part.
pub fn lookup(name: &str) -> Option<Key> {
    let (_, name) = Part::split(name);
    Key::ALL.iter().copied().find(|key| key.name() == name)
}
