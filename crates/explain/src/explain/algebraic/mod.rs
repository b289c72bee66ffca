//! The decoders that use syndromes and a key equation. The engine's [`Decoder`] decides which stage comes
//! next; this module narrates each one, and reports its results.

mod binary;
mod erasures;
pub mod euclid;
mod frequency;
mod growth;
mod locator;
pub mod massey;
mod peterson;
mod reasons;
mod roots;
mod syndromes;
mod values;
mod verify;
mod wheel;

use std::sync::Arc;

pub use frequency::extension;

use super::block::{Attempt, DecoderScript, Decoding, Prepared};
use crate::algebra::{Element, Poly};
use crate::codes::{BlockCode, Checks, limits};
use crate::engine::{Completion, Decode, Decoder, Findings, Solver, Stage};
use crate::model::Block;
use crate::scene::{Cell, Expr, Fact, Name, Pane, Quantity, Scene, Strip, Value};
use crate::text::Text;
use crate::timeline::Recorder;

const SYNDROME: Name = Name::of("S");
const MODIFIED: Name = Name::of("T");
const LOCATOR: Name = Name::shown_as("locator", "σ");
const EVALUATOR: Name = Name::shown_as("evaluator", "ω");
const ERASURE_LOCATOR: Name = Name::shown_as("erasure_locator", "Γ");
const LOCATOR_OF: Name = Name::of("X");

/// Adds a pane to a scene that compares the given locator with the true one.
pub type AddTrueLocator = Arc<dyn Fn(Scene, &Poly) -> Scene + Send + Sync>;

/// The data that all stages share: the problem, and the results of the earlier stages.
#[derive(Clone)]
pub struct Context {
    decoding: Arc<Decoding>,
    checks: Checks,
    solver: Solver,
    completion: Completion,
    /// The decoder before its first step.
    start: Arc<Decoder>,
    found: Arc<Findings>,
}

pub fn prepare(block: &Block, solver: Solver, completion: Completion) -> Prepared {
    let checks = block.code.checks().ok_or(match block.code {
        BlockCode::Grs(_) => "its syndromes cannot locate an error at the locator inf: use welch-berlekamp or gao",
        BlockCode::Cyclic(_) => {
            "the zeros of its generator lie in no field within the limit of 2^16 elements, or n is a multiple of the \
             characteristic"
        }
        _ => "it needs a Reed–Solomon, BCH or cyclic code",
    })?;
    if solver == Solver::BinaryBerlekamp && !checks.are_binary_from_one() {
        return Err("it needs a binary BCH code with first-root 1".into());
    }
    if solver == Solver::Peterson {
        limits::PETERSON_ERRORS.check(checks.count() / 2)?;
    }
    match (completion, checks.zeros()) {
        (Completion::Frequency, None) => {
            return Err("frequency completion needs a cyclic code, such as rs or bch".into());
        }
        (Completion::Frequency, Some(zeros)) => limits::QUADRATIC_LENGTH.check(zeros.order())?,
        (Completion::Linear, _) => limits::MATRIX_ROWS.check(checks.count())?,
        _ => {}
    }
    let opening_checks = checks.clone();
    let script = DecoderScript::new(move |out, decoding| {
        let decoder = Decoder::with_checks(&decoding.block.code, checks.clone(), &decoding.received)
            .solver(solver)
            .completion(completion);
        let decoder = match &decoding.syndromes {
            Some(given) => decoder.given(given),
            None => decoder,
        };
        if out.wants_only_codeword {
            return Ok(decoder.finish()?.into());
        }
        let (decoding, checks, start) = (decoding.clone(), checks.clone(), Arc::new(decoder.clone()));
        let cx = Context { decoding, checks, solver, completion, start, found: Arc::default() };
        reasons::declare(out, &cx);
        tell(out, decoder, cx)
    });
    Ok(script.with_opening(move |decoding| wheel::checks(decoding, &opening_checks, &[])))
}

fn tell(out: &mut Recorder, mut decoder: Decoder, mut cx: Context) -> Attempt {
    loop {
        cx.found = Arc::new(decoder.findings.clone());
        decoder.stage = match decoder.stage {
            Stage::Syndromes(stage) => Stage::Syndromes(syndromes::tell(out, &cx, stage)?),
            Stage::Given => syndromes::given(out, &cx).map(|()| Stage::Given)?,
            Stage::Erasures(stage) => Stage::Erasures(erasures::tell(out, &cx, stage)?),
            Stage::Euclid(stage) => Stage::Euclid(euclid::tell(out, &cx, stage)?),
            Stage::Massey(stage) => Stage::Massey(massey::tell(out, &cx, stage)?),
            Stage::Berlekamp(stage) => Stage::Berlekamp(binary::tell(out, &cx, stage)?),
            Stage::Flip => binary::flip(out, &cx).map(|()| Stage::Flip)?,
            Stage::Rank(stage) => Stage::Rank(peterson::rank(out, &cx, stage)?),
            Stage::SolveLocator(stage) => Stage::SolveLocator(peterson::solve(out, &cx, stage)?),
            Stage::Locator(stage) => Stage::Locator(locator::tell(out, &cx, stage)?),
            Stage::Roots(stage) => Stage::Roots(roots::tell(out, &cx, stage)?),
            Stage::Forney(stage) => Stage::Forney(values::forney(out, &cx, stage)?),
            Stage::SolveValues(stage) => Stage::SolveValues(values::linear(out, &cx, stage)?),
            Stage::Extension(stage) => Stage::Extension(frequency::extend(out, &cx, stage)?),
            Stage::Inverse(stage) => Stage::Inverse(frequency::invert(out, &cx, stage)?),
            Stage::Verify(stage) => Stage::Verify(verify::tell(out, &cx, stage)?),
            Stage::Done(result) => return Ok(result?.into()),
        };
        decoder.take_findings();
        report(out, &cx, &decoder.stage, &mut decoder.findings);
        decoder.begin_next_stage();
    }
}

/// Records the results of a finished stage. If the recorder substitutes other values, the decoder continues from those.
fn report(out: &mut Recorder, cx: &Context, stage: &Stage, found: &mut Findings) {
    let mut word = |name, word: &mut Vec<Element>| {
        if let Some(overrides) =
            out.changeable_answer(name, cx.block().large.of_word(&word[..])).and_then(|value| value.as_poly())
        {
            *word = overrides.padded(word.len());
        }
    };
    match stage {
        Stage::Syndromes(_) | Stage::Given => word(Quantity::Syndromes, &mut found.syndromes),
        Stage::Extension(_) => word(Quantity::Spectrum, &mut found.spectrum),
        _ => {}
    }
    let mut poly = |name, poly: &mut Poly| {
        if let Some(overrides) =
            out.changeable_answer(name, cx.block().large.of_poly(poly)).and_then(|value| value.as_poly())
        {
            *poly = overrides;
        }
    };
    match (stage, &mut found.erasure_locator) {
        (Stage::Erasures(_), Some(erasure_locator)) => {
            poly(Quantity::ErasureLocator, erasure_locator);
            poly(Quantity::ModifiedSyndromes, &mut found.modified_syndromes);
        }
        (Stage::Berlekamp(_), _) => poly(Quantity::Locator, &mut found.locator),
        (Stage::Locator(_), _) => {
            poly(Quantity::Locator, &mut found.locator);
            poly(Quantity::Evaluator, &mut found.evaluator);
        }
        _ => {}
    }
}

impl Context {
    fn block(&self) -> &Block {
        &self.decoding.block
    }

    fn is_binary(&self) -> bool {
        self.solver == Solver::BinaryBerlekamp
    }

    fn erased(&self) -> usize {
        self.decoding.received.erased().len()
    }

    /// The subscript of the first syndrome.
    fn first(&self) -> i64 {
        self.checks.zeros().map_or(0, |zeros| zeros.first())
    }

    fn syndrome(&self, j: usize) -> Expr {
        SYNDROME.sub(self.first() + j as i64).is(self.block().large.of(self.found.syndromes[j]))
    }

    /// The name and the first subscript of the sequence that depends on the errors alone.
    fn sequence(&self) -> (Name, i64) {
        if self.erased() == 0 { (SYNDROME, self.first()) } else { (MODIFIED, self.erased() as i64) }
    }

    fn poly(&self, name: Name, poly: &Poly) -> Expr {
        name.is(self.block().large.of_poly(poly))
    }

    fn x_to(&self, power: usize) -> Value {
        self.block().large.of_poly(&Poly::x_to(power))
    }

    /// Xᵢ.
    fn locator_of(&self, index: usize) -> Expr {
        LOCATOR_OF.sub(self.block().position(index)).is(self.block().large.of(self.checks.locators()[index]))
    }

    /// Xᵢ = βⁱ, worked out at the step that first needs it. The locators of other codes are given.
    fn locator_fact(&self, index: usize) -> Option<Fact> {
        let root = self.block().large.of(self.checks.zeros()?.root()).called(self.block().root_letter());
        let locator = self.block().large.of(self.checks.locators()[index]);
        Some(LOCATOR_OF.sub(self.block().position(index)).fact(locator).by(root.pow(index as i64)))
    }

    fn syndrome_pane(&self, known: &[Element]) -> Pane {
        let strip = Strip::new("j", self.first(), self.checks.count()).elements(
            SYNDROME,
            self.first(),
            &self.block().large,
            known,
        );
        let large = self.block().large.clone();
        let modified = self.found.erasure_locator.as_ref().map(|_| self.found.modified_syndromes.clone());
        let count = self.checks.count();
        let strip = match self.erased() {
            0 => strip,
            _ => strip.row("T", large.widest(), move |j| {
                modified.as_ref().map_or_else(Cell::pending, |t| MODIFIED.sub(j).cell(large.of(t.coefficient(j))))
            }),
        };
        let is_growing = known.len() < count || self.found.syndromes.is_empty();
        strip.focused(if is_growing { known.len().saturating_sub(1) } else { 0 }).titled("Syndromes")
    }

    /// A scene with the word and its syndromes along the top.
    fn scene_with(&self, title: impl Into<Text>, word: Pane) -> Scene {
        Scene::new(title).pane(word).beside(self.syndrome_pane(&self.found.syndromes))
    }

    /// The circle with the roots that the search found.
    fn roots_found(&self) -> Pane {
        wheel::search(self, &self.found.positions, None).optional()
    }

    /// Adds the true locator, if it is known, beside the one that the decoder has so far.
    fn true_locator(&self) -> AddTrueLocator {
        let cx = self.clone();
        Arc::new(move |scene, belief| {
            let (this, belief) = (cx.clone(), belief.clone());
            scene.truth(cx.decoding.sent.is_some(), move || reasons::ErrorPattern::true_ones(&this).against(&belief))
        })
    }

    fn scene(&self, title: impl Into<Text>) -> Scene {
        self.scene_with(title, self.decoding.plain_pane(None))
    }
}
