//! The one list of decoders. The choices of `algorithm`, its errors, `compare` and `simulate` all come from it.

use std::error::Error;

use super::families::{goppa, polar};
use super::{Key, Read, Spec, message_passing};
use crate::codes::BlockCode;
use crate::engine::{Completion, Solver, Summation};
use crate::explain::block::{self, Prepared};
use crate::explain::{algebraic, ldpc, trellis};
use crate::model::{Block, Frame};
use crate::notation::Alphabet;
use crate::timeline::{Cancellable, Recorder};

/// Rows that share a name stand together. The first of them that suits the code and the word is used.
#[rustfmt::skip]
pub const ALGORITHMS: &[Algorithm] = &[
    row("euclid", "Euclid", Blocks(|block, spec| key_equation(block, spec, Solver::Euclid)))
        .alias("sugiyama").by_key_equation(),
    row("berlekamp-massey", "Berlekamp–Massey", Blocks(|block, spec| key_equation(block, spec, Solver::BerlekampMassey)))
        .alias("bm").by_key_equation(),
    row("peterson", "Peterson", Blocks(|block, spec| key_equation(block, spec, Solver::Peterson)))
        .alias("pgz").by_key_equation(),
    row("binary-bch", "Binary BCH", Blocks(|block, _| Ok(algebraic::prepare(block, Solver::BinaryBerlekamp, Completion::Forney))))
        .syndromes(of_checks).reach(Guarantee::Checks),
    row("welch-berlekamp", "Welch–Berlekamp", Blocks(|block, _| Ok(block::interpolation::welch_berlekamp::prepare(block))))
        .alias("berlekamp-welch").erasures().reach(Guarantee::Checks),
    row("gao", "Gao", Blocks(|block, _| Ok(block::interpolation::gao::prepare(block))))
        .erasures().reach(Guarantee::Checks),
    row("sudan", "Sudan", Blocks(super::list_decoding::sudan)).keys(&[Key::Radius, Key::List]).erasures().reach(Guarantee::List),
    row("guruswami-sudan", "Guruswami–Sudan", Blocks(super::list_decoding::guruswami_sudan))
        .alias("gs").keys(&[Key::Radius, Key::List, Key::Multiplicity]).erasures().reach(Guarantee::List),
    row("patterson", "Patterson", Blocks(goppa::patterson)),
    row("reed", "Reed's majority logic", Blocks(|block, _| Ok(block::muller::reed::prepare(block))))
        .alias("majority-logic").erasures(),
    row("hadamard", "Hadamard transform", Blocks(|block, _| Ok(block::muller::hadamard::prepare(block))))
        .alias("fht").erasures().soft(Ratios::Used).reach(Guarantee::Nearest),
    row("syndrome-table", "Syndrome table", Blocks(|block, _| Ok(block::table::prepare(block, false))))
        .syndromes(rows_of_h).reach(Guarantee::Leaders),
    row("error-trapping", "Error trapping", Blocks(|block, _| Ok(block::register::trapping::error_trapping(block)))),
    row("burst-trapping", "Burst trapping", Blocks(|block, spec| Ok(block::register::trapping::burst_trapping(block, spec.burst))))
        .keys(&[Key::Burst]),
    row("meggitt", "Meggitt", Blocks(|block, _| Ok(block::register::meggitt::prepare(block)))),
    row("nearest", "Nearest codeword", Blocks(|block, _| Ok(block::nearest::prepare(block))))
        .erasures().reach(Guarantee::Nearest),
    // A coset leader gives the nearest codeword too, and there are fewer cosets if the dual code is the smaller.
    row("nearest", "Nearest codeword", Blocks(|block, _| Ok(block::table::prepare(block, false)))).reach(Guarantee::Leaders),
    row("nearest", "Likeliest codeword", Blocks(|block, _| Ok(block::maximum_likelihood::prepare(block))))
        .erasures().soft(Ratios::Used).reach(Guarantee::Nearest),
    row("chase", "Chase", Blocks(|block, _| Ok(block::chase::prepare(block)))).erasures().soft(Ratios::Needed),
    row("sum-product", "Sum-product", Blocks(|block, spec| message_passing::propagation(block, spec, "sum-product")))
        .alias("belief-propagation").keys(&[Key::Iterations, Key::Schedule]).erasures().syndromes(checks_of_graph).soft(Ratios::Needed).reach(Guarantee::Graph),
    row("min-sum", "Min-sum", Blocks(|block, spec| message_passing::propagation(block, spec, "min-sum")))
        .alias("normalized-min-sum").keys(&[Key::Iterations, Key::Schedule, Key::Scale]).erasures().syndromes(checks_of_graph).soft(Ratios::Needed).reach(Guarantee::Graph),
    row("bit-flipping", "Bit flipping", Blocks(message_passing::flipping)).alias("bit-flip").keys(&[Key::Iterations]).reach(Guarantee::Graph),
    row("peeling", "Peeling", Blocks(|block, _| Ok(ldpc::peeling::prepare(block)))).erasures().reach(Guarantee::Graph),
    row("sc", "Successive cancellation", Blocks(polar::plain_decoder))
        .alias("successive-cancellation").keys(&[Key::CheckRule]).erasures().soft(Ratios::Needed),
    row("scl", "Cancellation with a list", Blocks(polar::list_decoder))
        .alias("sc-list").keys(&[Key::CheckRule, Key::List]).erasures().soft(Ratios::Needed),
    row("bounded-table", "Bounded table", Blocks(|block, _| Ok(block::table::prepare(block, true))))
        .alias("secded").syndromes(rows_of_h).reach(Guarantee::Radius),
    row("standard-array", "Standard array", Blocks(|block, _| Ok(block::standard_array::prepare(block))))
        .alias("slepian").reach(Guarantee::Leaders),
    row("viterbi", "Syndrome trellis", Blocks(|block, _| Ok(block::wolf::prepare(block))))
        .alias("wolf").erasures().soft(Ratios::Used).reach(Guarantee::Nearest),
    row("viterbi", "Viterbi", Frames(trellis::decode))
        .keys(&[Key::Traceback]).erasures().soft(Ratios::Used).reach(Guarantee::Nearest),
    row("bcjr", "BCJR", SoftOutput(Summation::Exact))
        .alias("log-map").keys(&[Key::Priors, Key::Iterations, Key::Scale]).erasures().soft(Ratios::Needed),
    row("max-log", "Max-log", SoftOutput(Summation::MaxLog))
        .alias("max-log-map").keys(&[Key::Priors, Key::Iterations, Key::Scale]).erasures().soft(Ratios::Needed),
];

#[derive(Clone, Copy)]
pub struct Algorithm {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub title: &'static str,
    pub applies: Applies,
    /// The keys that steer it.
    pub keys: &'static [Key],
    pub takes_erasures: bool,
    /// If it can start from the syndromes, with no word.
    pub syndromes: Option<Syndromes>,
    pub ratios: Ratios,
    pub reach: Guarantee,
}

/// What a decoder applies to, with its script.
#[derive(Clone, Copy)]
pub enum Applies {
    /// Reads the decoder's keys, and says at once whether it suits the code.
    Blocks(fn(&Block, &Spec) -> Read<Prepared>),
    Frames(FrameScript),
    /// A convolutional code, or a turbo code.
    SoftOutput(Summation),
}

use Applies::{Blocks, Frames, SoftOutput};

pub type FrameScript = fn(&mut Recorder, &Frame) -> Cancellable<()>;

/// The field of a code's syndromes, and their number.
type Syndromes = fn(&Block) -> Result<(Alphabet, usize), Box<dyn Error>>;

/// What a decoder makes of soft values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ratios {
    /// It decodes their signs.
    Ignored,
    Used,
    /// It has nothing to go on without them.
    Needed,
}

/// The words that a decoder is known to correct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guarantee {
    /// Exactly those whose 2·errors + erasures is within the code's algebraic checks.
    Checks,
    /// Exactly those with at most (d − 1)/2 errors.
    Radius,
    /// Exactly those whose error leads its coset, so that every word gets a nearest codeword.
    Leaders,
    /// Every word gets a nearest codeword.
    Nearest,
    /// It depends on the graph of H, and the code's distance promises nothing.
    Graph,
    /// Every codeword within a radius is found, and the nearest is given.
    List,
    Unstated,
}

impl Guarantee {
    /// The most that 2·errors + erasures may be, for a decoder that stops at the algebraic checks.
    pub fn checks(self, code: &BlockCode) -> Option<usize> {
        (self == Guarantee::Checks).then(|| code.checks().map_or(code.n() - code.k(), |checks| checks.count()))
    }
}

/// A hard decoder that takes no keys and no erasures, until it is given more.
const fn row(name: &'static str, title: &'static str, applies: Applies) -> Algorithm {
    let (ratios, reach) = (Ratios::Ignored, Guarantee::Unstated);
    Algorithm { name, alias: None, title, applies, keys: &[], takes_erasures: false, syndromes: None, ratios, reach }
}

impl Algorithm {
    const fn alias(self, alias: &'static str) -> Algorithm {
        Algorithm { alias: Some(alias), ..self }
    }

    const fn keys(self, keys: &'static [Key]) -> Algorithm {
        Algorithm { keys, ..self }
    }

    const fn erasures(self) -> Algorithm {
        Algorithm { takes_erasures: true, ..self }
    }

    const fn syndromes(self, syndromes: Syndromes) -> Algorithm {
        Algorithm { syndromes: Some(syndromes), ..self }
    }

    const fn soft(self, ratios: Ratios) -> Algorithm {
        Algorithm { ratios, ..self }
    }

    const fn reach(self, reach: Guarantee) -> Algorithm {
        Algorithm { reach, ..self }
    }

    const fn by_key_equation(self) -> Algorithm {
        self.keys(&[Key::Completion]).erasures().syndromes(of_checks).reach(Guarantee::Checks)
    }

    /// Whether it gives a nearest codeword however far away that is.
    pub fn is_complete(&self) -> bool {
        matches!(self.reach, Guarantee::Leaders | Guarantee::Nearest)
    }

    pub fn is_soft(&self) -> bool {
        self.ratios != Ratios::Ignored
    }
}

fn of_checks(block: &Block) -> Result<(Alphabet, usize), Box<dyn Error>> {
    Ok((block.large.clone(), Guarantee::Checks.checks(&block.code).unwrap_or(0)))
}

fn rows_of_h(block: &Block) -> Result<(Alphabet, usize), Box<dyn Error>> {
    Ok((block.plain(), block.code.parity_check()?.height()))
}

fn checks_of_graph(block: &Block) -> Result<(Alphabet, usize), Box<dyn Error>> {
    Ok((block.plain(), block.code.tanner()?.checks()))
}

fn key_equation(block: &Block, spec: &Spec, solver: Solver) -> Read<Prepared> {
    match algebraic::prepare(block, solver, spec.completion.unwrap_or_default()) {
        Err(reason) if algebraic::prepare(block, solver, Completion::default()).is_ok() => {
            Err(spec.error(Key::Completion, format!("this cannot decode {}: {reason}", block.name)))
        }
        prepared => Ok(prepared),
    }
}
