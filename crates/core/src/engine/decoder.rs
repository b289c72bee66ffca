//! The chain of stages that decodes errors and erasures in Reed–Solomon, BCH and generalised
//! Reed–Solomon codes (Roth, *Introduction to Coding Theory*, chapter 6).

use std::sync::Arc;

use super::berlekamp::{Berlekamp, BerlekampRow};
use super::dft::Transform;
use super::peterson::{self, Peterson};
use super::reduction::RowReduction;
use super::spectrum::RecursiveExtension;
use super::{
    Chien, ChienTrial, Correction, Decode, Division, ErasureStep, Erasures, ErrorValue, Euclid, Failure, Forney,
    Iteration, KeySolution, Locator, LocatorStep, Massey, Syndrome, Syndromes, Verify, VerifyStep, check_word,
};
use crate::algebra::{Element, Poly};
use crate::codes::{BlockCode, Checks, Received};

/// How the key equation is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solver {
    /// By Euclid's algorithm, as Sugiyama and others showed.
    #[default]
    Euclid,
    /// By the Berlekamp–Massey algorithm.
    BerlekampMassey,
    /// As a linear system.
    Peterson,
    /// By Berlekamp's iteration for binary BCH codes whose zeros start from β, which needs no completion. Any other
    /// code, or a word with erasures, falls back on Berlekamp–Massey.
    BinaryBerlekamp,
}

/// How the error values are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Completion {
    /// By Forney's formula.
    #[default]
    Forney,
    /// By extending the error's spectrum and inverting it. A code that is not cyclic falls back on Forney's formula.
    Frequency,
    /// By solving the syndrome equations.
    Linear,
}

/// What the finished stages have found. The rest is empty.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The d − 1 syndromes.
    pub syndromes: Vec<Element>,
    /// Γ(x), if any symbol is erased.
    pub erasure_locator: Option<Poly>,
    /// Γ(x)S(x) mod x^(d−1), which is S(x) if none is.
    pub modified_syndromes: Poly,
    /// σ(x), of errors and erasures together.
    pub locator: Poly,
    /// ω(x).
    pub evaluator: Poly,
    /// The error's Fourier transform, if that is how the values are found.
    pub spectrum: Vec<Element>,
    /// The positions in error or erased, ascending.
    pub positions: Vec<usize>,
    /// The error at each, in the field of the locators.
    pub values: Vec<Element>,
}

/// One step of any stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A syndrome.
    Syndrome(Syndrome),
    /// Part of the erasure locator.
    Erasure(ErasureStep),
    /// A row of Euclid's tableau.
    Division(Division),
    /// An iteration of Berlekamp–Massey.
    Iteration(Iteration),
    /// The size and the determinant of one of Peterson's matrices.
    Determinant(usize, Element),
    /// A row operation in a linear system.
    RowOperation,
    /// The locator or the evaluator.
    Locator(LocatorStep),
    /// A position tried.
    Trial(ChienTrial),
    /// The index and the value of a term of the error's spectrum.
    SpectrumTerm(usize, Element),
    /// An error value.
    Value(ErrorValue),
    /// Part of the final check.
    Verify(VerifyStep),
    /// A row of the table of a binary BCH decode.
    Row(BerlekampRow),
}

/// The stage that a [`Decoder`] is running.
#[derive(Clone, Debug)]
pub enum Stage {
    /// Computing the syndromes.
    Syndromes(Syndromes),
    /// The syndromes were given.
    Given,
    /// Building the erasure locator.
    Erasures(Erasures),
    /// Solving the key equation by Euclid's algorithm.
    Euclid(Euclid),
    /// Solving it by Berlekamp–Massey.
    Massey(Massey),
    /// Solving it by Berlekamp's binary iteration.
    Berlekamp(Berlekamp),
    /// Every error is 1.
    Flip,
    /// Finding the number of errors by Peterson's method.
    Rank(Peterson),
    /// Solving Peterson's system for the locator.
    SolveLocator(RowReduction),
    /// Normalising the locator and computing the evaluator.
    Locator(Locator),
    /// Searching for the locator's roots.
    Roots(Chien),
    /// Finding the error values by Forney's formula.
    Forney(Forney),
    /// Finding the error values from a linear system.
    SolveValues(RowReduction),
    /// Extending the error's spectrum.
    Extension(RecursiveExtension),
    /// Inverting that spectrum.
    Inverse(Transform),
    /// Checking the result.
    Verify(Verify),
    /// The decode is over.
    Done(Result<Correction, Failure>),
}

/// Decodes one word. It succeeds exactly when some codeword has 2·errors + erasures ≤ d − 1.
///
/// ```
/// # use errata_core::{algebra::*, codes::*, engine::*};
/// let f = Field::new(8)?;
/// let code = BlockCode::from(Cyclic::reed_solomon(&f, 7, 3, f.alpha(), 1)?);
/// let received: Received = [3, 0, 1, 2, 3, 1, 0].iter().map(|&log| Some(f.exp(Log(log)))).collect();
///
/// let mut decoder = Decoder::new(&code, &received)?;
/// for step in decoder.by_ref() {
///     if let Step::Division(row) = step {
///         println!("remainder {}", row.remainder);
///     }
/// }
/// assert_eq!(decoder.finish()?.positions, [2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    code: BlockCode,
    checks: Checks,
    solver: Solver,
    completion: Completion,
    word: Option<Arc<[Element]>>,
    erased: Arc<[usize]>,
    /// What the finished stages have found.
    pub findings: Findings,
    /// The stage that is running.
    pub stage: Stage,
}

impl Decoder {
    /// Starts on a received word. The code must have [`checks`](BlockCode::checks), as Reed–Solomon and BCH codes do.
    pub fn new(code: &BlockCode, received: &Received) -> Result<Decoder, Failure> {
        check_word(received, code.field(), code.n())?;
        Ok(Decoder::with_checks(code, code.checks().ok_or(Failure::NoAlgebraicChecks)?, received))
    }

    /// Starts on a word that is known to fit the code, with the code's checks already computed.
    pub fn with_checks(code: &BlockCode, checks: Checks, received: &Received) -> Decoder {
        Decoder {
            code: code.clone(),
            stage: Stage::Syndromes(Syndromes::new(&checks, received.symbols())),
            checks,
            solver: Solver::default(),
            completion: Completion::default(),
            word: Some(received.symbols().clone()),
            erased: received.erased().clone(),
            findings: Findings::default(),
        }
    }

    /// Starts from the syndromes, with no word. The decode then ends at the error.
    pub fn given(self, syndromes: &[Element]) -> Decoder {
        let findings =
            Findings { syndromes: syndromes.to_vec(), modified_syndromes: Poly::new(syndromes), ..Findings::default() };
        Decoder { word: None, stage: Stage::Given, findings, ..self }
    }

    /// Chooses how the key equation is solved.
    pub fn solver(self, solver: Solver) -> Decoder {
        let is_binary = self.checks.are_binary_from_one() && self.erased.is_empty();
        let solver = if solver == Solver::BinaryBerlekamp && !is_binary { Solver::BerlekampMassey } else { solver };
        let stage = match self.stage {
            Stage::Syndromes(stage) => Stage::Syndromes(stage.squaring(solver == Solver::BinaryBerlekamp)),
            stage => stage,
        };
        Decoder { solver, stage, ..self }
    }

    /// Chooses how the error values are found.
    pub fn completion(self, completion: Completion) -> Decoder {
        Decoder { completion, ..self }
    }

    /// What the finished stages have found.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// Copies the results of the stage that has just finished into the findings.
    pub fn take_findings(&mut self) {
        let found = &mut self.findings;
        match &self.stage {
            Stage::Syndromes(stage) => found.syndromes = stage.values().to_vec(),
            Stage::Erasures(stage) => {
                found.erasure_locator = Some(stage.locator().clone());
                found.modified_syndromes = stage.modified_syndromes().cloned().unwrap_or_default();
            }
            Stage::Locator(stage) => {
                found.locator = stage.locator.clone().unwrap_or_default();
                found.evaluator = stage.evaluator.clone().unwrap_or_default();
            }
            Stage::Berlekamp(stage) => found.locator = stage.row.locator.clone(),
            Stage::Flip => found.values = vec![Element::ONE; found.positions.len()],
            Stage::Roots(stage) => found.positions = stage.positions().to_vec(),
            Stage::Forney(stage) => {
                let mut errors = stage.found().to_vec();
                errors.sort_unstable();
                (found.positions, found.values) = errors.into_iter().unzip();
            }
            Stage::SolveValues(stage) => found.values = stage.solution(),
            Stage::Extension(stage) => found.spectrum = stage.spectrum(),
            Stage::Inverse(stage) => {
                let wrong = |(i, value): &(usize, Element)| !value.is_zero() || self.erased.contains(i);
                (found.positions, found.values) = stage.output.iter().copied().enumerate().filter(wrong).unzip();
            }
            _ => {}
        }
    }

    /// Starts the stage that follows, from the findings.
    pub fn begin_next_stage(&mut self) {
        if matches!(self.stage, Stage::Syndromes(_) | Stage::Given) {
            self.findings.modified_syndromes = Poly::new(&self.findings.syndromes);
        }
        self.stage = self.next_stage().unwrap_or_else(|failure| Stage::Done(Err(failure)));
    }

    fn next_stage(&self) -> Result<Stage, Failure> {
        let checks = &self.checks;
        let f = self.checks.field();
        let found = &self.findings;
        let count = checks.count();
        let erased = self.erased.len();
        let radius = count.saturating_sub(erased) / 2;
        Ok(match &self.stage {
            Stage::Syndromes(_) | Stage::Given if erased > 0 => {
                Stage::Erasures(Erasures::new(checks, &self.erased, &found.syndromes))
            }
            Stage::Syndromes(_) | Stage::Given | Stage::Erasures(_) => {
                // The first modified syndromes still depend on the erased values. The rest see the errors alone.
                let of_errors = found.modified_syndromes.padded(count).split_off(erased.min(count));
                match self.solver {
                    Solver::Euclid => Stage::Euclid(Euclid::new(
                        f,
                        Poly::x_to(count),
                        found.modified_syndromes.clone(),
                        (count + erased).div_ceil(2),
                    )),
                    Solver::BerlekampMassey => Stage::Massey(Massey::new(f, &of_errors)),
                    Solver::BinaryBerlekamp => Stage::Berlekamp(Berlekamp::new(f, &of_errors)),
                    Solver::Peterson => Stage::Rank(Peterson::new(f, &of_errors)),
                }
            }
            Stage::Euclid(_) | Stage::Massey(_) | Stage::Rank(_) if erased > count => {
                return Err(Failure::TooManyErasures { erased, checks: count });
            }
            Stage::Euclid(stage) if stage.cofactors()[1].coefficient(0).is_zero() => {
                return Err(Failure::NoConstantTerm);
            }
            Stage::Euclid(stage) => self.locate(stage.cofactors()[1].clone(), Some(stage.remainders()[1].clone())),
            Stage::Massey(stage) if stage.length() > radius => {
                return Err(Failure::TooManyErrors { needed: stage.length(), radius });
            }
            Stage::Massey(stage) => self.locate(stage.connection().clone(), None),
            Stage::Berlekamp(stage) if stage.row.length > radius => {
                return Err(Failure::TooManyErrors { needed: stage.row.length, radius });
            }
            Stage::Berlekamp(_) => Stage::Roots(Chien::new(checks, found.locator.clone())),
            Stage::Rank(stage) => Stage::SolveLocator(RowReduction::new(f, stage.system())),
            Stage::SolveLocator(stage) => self.locate(peterson::locator(&stage.solution()), None),
            Stage::Locator(_) => match checks.zeros() {
                Some(zeros) if self.completion == Completion::Frequency => Stage::Extension(RecursiveExtension::new(
                    f,
                    found.locator.clone(),
                    &found.syndromes,
                    zeros.first(),
                    zeros.order(),
                )),
                _ => {
                    // An error at the locator 0 adds a multiple of σ to ω, which otherwise has the lower degree.
                    let zero_is_erased = checks.zero_position().is_some_and(|zero| self.erased.contains(&zero));
                    let zero_is_wrong = zero_is_erased || found.evaluator.len() >= found.locator.len();
                    Stage::Roots(Chien::new(checks, found.locator.clone()).with_zero(zero_is_wrong))
                }
            },
            Stage::Roots(stage) if stage.roots() + 1 < found.locator.len() => {
                return Err(Failure::MissingRoots { degree: found.locator.len() - 1, found: stage.roots() });
            }
            Stage::Roots(_) if self.solver == Solver::BinaryBerlekamp => Stage::Flip,
            Stage::Roots(_) if self.completion == Completion::Linear => Stage::SolveValues(RowReduction::new(
                f,
                peterson::value_system(checks, &found.positions, &found.syndromes),
            )),
            Stage::Roots(_) => {
                Stage::Forney(Forney::new(checks, &found.locator, found.evaluator.clone(), &found.positions))
            }
            Stage::Extension(_) => {
                let root = checks.zeros().map_or(Element::ONE, |zeros| zeros.root());
                Stage::Inverse(Transform::new(f, &found.spectrum, root, true))
            }
            Stage::Forney(_) | Stage::SolveValues(_) | Stage::Inverse(_) | Stage::Flip => {
                Stage::Verify(Verify::new(&self.code, checks, self.word.clone(), self.erased.clone(), found))
            }
            Stage::Verify(stage) => Stage::Done(stage.result().unwrap_or(Err(Failure::NotACodeword))),
            Stage::Done(result) => Stage::Done(result.clone()),
        })
    }

    fn locate(&self, locator: Poly, evaluator: Option<Poly>) -> Stage {
        let erasures = self.findings.erasure_locator.clone();
        let syndromes = Poly::new(&self.findings.syndromes);
        Stage::Locator(Locator::new(&self.checks, KeySolution { locator, evaluator }, erasures, syndromes))
    }
}

impl Decode for Decoder {
    fn finish(mut self) -> Result<Correction, Failure> {
        loop {
            if let Stage::Done(result) = self.stage {
                return result;
            }
            self.next();
        }
    }
}

impl Iterator for Decoder {
    type Item = Step;
    fn next(&mut self) -> Option<Step> {
        loop {
            let step = match &mut self.stage {
                Stage::Syndromes(stage) => stage.next().map(Step::Syndrome),
                Stage::Given | Stage::Flip => None,
                Stage::Berlekamp(stage) => stage.next().map(Step::Row),
                Stage::Erasures(stage) => stage.next().map(Step::Erasure),
                Stage::Euclid(stage) => stage.next().map(Step::Division),
                Stage::Massey(stage) => stage.next().map(Step::Iteration),
                Stage::Rank(stage) => stage.next().map(|trial| Step::Determinant(trial.size, trial.determinant)),
                Stage::SolveLocator(stage) | Stage::SolveValues(stage) => stage.next().map(|_| Step::RowOperation),
                Stage::Locator(stage) => stage.next().map(Step::Locator),
                Stage::Roots(stage) => stage.next().map(Step::Trial),
                Stage::Forney(stage) => stage.next().map(Step::Value),
                Stage::Extension(stage) => stage.next().map(|(index, value)| Step::SpectrumTerm(index, value)),
                Stage::Inverse(stage) => {
                    stage.next().map(|value| Step::Value(ErrorValue { position: stage.output.len() - 1, value }))
                }
                Stage::Verify(stage) => stage.next().map(Step::Verify),
                Stage::Done(_) => return None,
            };
            if step.is_some() {
                return step;
            }
            self.take_findings();
            self.begin_next_stage();
        }
    }
}
