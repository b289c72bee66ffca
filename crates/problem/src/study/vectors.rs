//! Test vectors for another decoder. The corner cases come first, and each vector depends only on the seed and its
//! number.

use itertools::Itertools;

use crate::algebra::{Element, weight};
use crate::codes::random::SeededRng;
use crate::codes::{Checks, Received};
use crate::engine::Massey;
use crate::problem::code::{self, Code};
use crate::problem::kinds::{ChannelOutput, Scheme};
use crate::problem::spec::Word;
use crate::problem::spec::options::Decision;
use crate::problem::{Key, Keys, Problem, Read, Setting, Spec, Task, arrival, chain, qr_format, remarks, usage};
use crate::scene::{Quantity, Value};
use crate::timeline::Report;

/// The limit on random attempts to find a rare error pattern.
const MAX_DRAWS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CornerCase {
    Clean,
    Full,
    OneTooMany,
    First,
    Last,
    ErasuresAlone,
    ZeroSyndrome { is_first: bool },
    Miscorrection,
    BothEnds,
    Mixed,
    TooManyErasures,
    ZeroDiscrepancy,
    Burst,
    ZeroSymbol,
    Random,
}

const CORNER_CASES: [(CornerCase, &str); 16] = [
    (CornerCase::Clean, "no errors"),
    (CornerCase::Full, "exactly t errors"),
    (CornerCase::OneTooMany, "t + 1 errors"),
    (CornerCase::First, "an error in the first position"),
    (CornerCase::Last, "an error in the last position"),
    (CornerCase::ErasuresAlone, "erasures alone"),
    (CornerCase::ZeroSyndrome { is_first: true }, "the first syndrome is 0"),
    (CornerCase::Miscorrection, "a miscorrection"),
    (CornerCase::ZeroSyndrome { is_first: false }, "a later syndrome is 0"),
    (CornerCase::BothEnds, "errors at both ends"),
    (CornerCase::Mixed, "errors and erasures, at the limit"),
    (CornerCase::TooManyErasures, "one erasure too many"),
    (CornerCase::ZeroDiscrepancy, "a discrepancy is 0 too early"),
    (CornerCase::Burst, "a burst of t errors"),
    (CornerCase::ZeroSymbol, "an error makes a symbol 0"),
    (CornerCase::Random, "random"),
];

pub struct VectorGenerator {
    spec: Spec,
    code: Code,
    scheme: Scheme,
    checks: Option<Checks>,
    /// The number of erasures that the code can always correct, d − 1, if it is known.
    max_erasures: Option<usize>,
    /// The number of errors in each random vector, if the user gave one.
    weight: Option<usize>,
    takes_erasures: bool,
    /// A codeword of low weight, in the internal symbol order.
    lightest: Vec<Element>,
    seed: u64,
    /// The corner cases that are possible for this code.
    cases: Vec<(CornerCase, &'static str)>,
    pub remarks: Vec<String>,
}

pub struct TestVector {
    pub case: &'static str,
    /// What was sent, and what arrived with 0 for each erasure.
    pub message: Value,
    pub sent: Value,
    pub received: Value,
    pub erasures: Vec<usize>,
    pub report: Report,
}

/// Errors and erasures, by their index in the internal symbol order.
#[derive(Default)]
struct ErrorPattern {
    errors: Vec<(usize, Element)>,
    erased: Vec<usize>,
}

impl VectorGenerator {
    pub fn new(keys: &Keys, with_erasures: bool) -> Read<VectorGenerator> {
        let of_word =
            [Key::Task, Key::Received, Key::Message, Key::Errors, Key::Erasures, Key::Syndromes, Key::RandomErasures];
        let spec = Spec::parse(&keys.clone().without(&of_word))?.without_answers();
        let as_simulated = spec.clone().with(Setting::Task(Task::Simulate)).without(&[Key::RandomErrors]);
        chain::refuse_for_other_tasks(&as_simulated)?;
        let code = code::build(&spec)?;
        let is_soft = arrival::expects_soft(&spec, &spec) || matches!(code, Code::Turbo(_)) && !spec.has(Key::Decision);
        let scheme =
            code.kind().scheme(&spec, if is_soft { ChannelOutput::Samples } else { ChannelOutput::Symbols })?;
        let takes_erasures = code.kind().scheme(&spec, ChannelOutput::Erasures).is_ok();
        let (weight, seed) = (spec.random_errors, spec.seed.unwrap_or(0));
        if weight.is_some_and(|weight| weight > scheme.n) {
            return Err(spec.error(Key::RandomErrors, format!("there is room for only {}", scheme.n)));
        }
        let usage = scheme.usage(&code, is_soft);
        let mut remarks = remarks::on_usage(&spec, usage);
        remarks.extend(remarks::on_unused(&usage::unused(&as_simulated, usage)));
        let spec = qr_format::unmasked_by_default(spec.without(&[Key::RandomErrors, Key::Polarity]));
        let promised =
            Problem::pose(spec.clone().with(Setting::RandomErrors(0)))?.plan.word.and_then(|word| word.checks);
        let inspected = || {
            let report = Problem::pose(spec.clone().with(Setting::Task(Task::Inspect))).ok()?.solve().report;
            Some(report.get(Quantity::Distance).or(report.get(Quantity::FreeDistance))?.real()? as usize - 1)
        };
        let units = (0..scheme.k.min(64))
            .map(|one| (scheme.encode)(&(0..scheme.k).map(|i| Element::from(i == one)).collect_vec()));
        let mut generator = VectorGenerator {
            checks: code.block().and_then(|block| block.code.checks()),
            max_erasures: promised.or_else(|| (scheme.n <= 64 || code.framing().is_some()).then(inspected)?),
            lightest: units.min_by_key(|word| crate::algebra::weight(word)).unwrap_or_default(),
            takes_erasures: takes_erasures && with_erasures,
            cases: Vec::new(),
            spec,
            code,
            scheme,
            weight,
            seed,
            remarks,
        };
        let zero = vec![Element::ZERO; generator.scheme.n];
        let is_possible =
            |&(corner, _): &(CornerCase, &str)| generator.damage(corner, &zero, &mut SeededRng::new(0)).is_some();
        generator.cases = CORNER_CASES.into_iter().filter(is_possible).collect();
        Ok(generator)
    }

    pub fn length(&self) -> usize {
        self.scheme.n
    }

    /// The number of errors that the code can always correct.
    pub fn radius(&self) -> Option<usize> {
        self.max_erasures.map(|max_erasures| max_erasures / 2)
    }

    /// The codeword of a message, both as they are typed.
    pub fn encode(&self, message: &[Element]) -> Option<Vec<Element>> {
        let Scheme { layout, encode, k, .. } = &self.scheme;
        (message.len() == *k).then(|| layout.arrange(&encode(&layout.arrange(message))))
    }

    /// The vector with this number, from 0. Each corner case comes once, and then corner cases alternate with random
    /// vectors.
    pub fn vector(&self, number: usize) -> Read<TestVector> {
        let Scheme { symbols: a, layout, n, k, encode, is_soft, .. } = &self.scheme;
        let mut rng = SeededRng::new(self.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(number as u64));
        let (count, random) = (self.cases.len(), CORNER_CASES[CORNER_CASES.len() - 1]);
        let own = if number < count {
            self.cases[number]
        } else if number.is_multiple_of(2) {
            self.cases[number / 2 % count]
        } else {
            random
        };
        let message = rng.word(*k, &a.field);
        let sent = encode(&message);
        let mut drawn =
            [own, random].into_iter().filter_map(|(corner, case)| Some((self.damage(corner, &sent, &mut rng)?, case)));
        let (ErrorPattern { errors, erased }, case) = drawn.next().unwrap_or_default();
        let mut word = sent.iter().copied().map(Some).collect_vec();
        for &(index, value) in &errors {
            word[index] = Some(a.field.add(sent[index], value));
        }
        for &index in &erased {
            word[index] = None;
        }
        let (received, word) = if *is_soft {
            let values = layout.arrange(&self.softened(&word, &sent, &mut rng));
            (Value::list(values.clone()), Word::Soft(values.into()))
        } else {
            let word = layout.arrange(&word);
            (a.of_word(Received::from_iter(word.clone()).symbols().clone()), self.code.word(a, word))
        };
        let known = self.code.word(a, layout.arrange(&message).into_iter().map(Some).collect());
        let [message, sent] = [message, sent].map(|word| a.of_word(layout.arrange(&word)));
        let spec = self.spec.clone().with(Setting::Received(word)).with(Setting::Message(known));
        let report = Problem::pose(spec.with_all(is_soft.then_some(Setting::Decision(Decision::Soft))))?.solve().report;
        let erasures = erased.iter().map(|&index| layout.position(index, *n)).sorted().collect();
        Ok(TestVector { case, message, sent, received, erasures, report })
    }

    /// A soft value for each bit, in multiples of 1/8. Wrong bits tend to get smaller magnitudes.
    fn softened(&self, word: &[Option<Element>], sent: &[Element], rng: &mut SeededRng) -> Vec<f64> {
        let bits = word.iter().zip(sent).cartesian_product(0..self.scheme.symbols.field.degree());
        let value = |((symbol, sent), bit): ((&Option<Element>, &Element), usize)| {
            let Some(got) = symbol.map(|symbol| symbol.value() >> bit & 1) else { return 0.0 };
            let eighths = if got == sent.value() >> bit & 1 { 8 + rng.below(24) } else { 1 + rng.below(12) };
            eighths as f64 / if got == 0 { 8.0 } else { -8.0 }
        };
        bits.map(value).collect()
    }

    /// An error pattern for a corner case, or `None` if that case is impossible for this code.
    fn damage(&self, corner: CornerCase, sent: &[Element], rng: &mut SeededRng) -> Option<ErrorPattern> {
        let (Scheme { n, layout, symbols, .. }, t) = (&self.scheme, self.radius());
        let (n, f) = (*n, &symbols.field);
        let max_erasures = if self.takes_erasures { self.max_erasures } else { None };
        let [first, last] = [0, n - 1].map(|place| layout.place(place, n));
        let at = |indices: Vec<usize>, rng: &mut SeededRng| ErrorPattern {
            errors: indices.into_iter().map(|index| (index, rng.nonzero(f))).collect(),
            erased: Vec::new(),
        };
        let anywhere = |count: usize, rng: &mut SeededRng| at(rng.distinct(count, n), rng);
        Some(match corner {
            CornerCase::Clean => ErrorPattern::default(),
            CornerCase::Full => anywhere(t.filter(|&t| t > 0)?, rng),
            CornerCase::OneTooMany => anywhere(t? + 1, rng),
            CornerCase::First => at(vec![first], rng),
            CornerCase::Last => at(vec![last], rng),
            CornerCase::BothEnds => {
                let between = rng.distinct(t?.checked_sub(2)?, n - 2).into_iter().map(|index| index + 1);
                at(between.chain([first, last]).collect(), rng)
            }
            CornerCase::Burst => at((rng.below(n - t.filter(|&t| t > 1)?)..).take(t?).collect(), rng),
            CornerCase::ErasuresAlone => ErrorPattern {
                erased: rng.distinct(max_erasures.filter(|&max_erasures| max_erasures > 0)?, n),
                ..ErrorPattern::default()
            },
            CornerCase::TooManyErasures => {
                ErrorPattern { erased: rng.distinct(max_erasures? + 1, n), ..ErrorPattern::default() }
            }
            CornerCase::Mixed => {
                let wrong = 1 + rng.below((max_erasures.filter(|&max_erasures| max_erasures > 2)? - 1) / 2);
                let mut places = rng.distinct(max_erasures? - wrong, n);
                ErrorPattern { erased: places.split_off(wrong), ..at(places, rng) }
            }
            CornerCase::ZeroSymbol => {
                let index = (rng.below(n)..n).find(|&index| !sent[index].is_zero()).unwrap_or(0);
                let value = Some(f.neg(sent[index])).filter(|value| !value.is_zero()).unwrap_or(Element::ONE);
                (f.size() > 2).then(|| ErrorPattern { errors: vec![(index, value)], erased: Vec::new() })?
            }
            // Adding all but t symbols of a nonzero codeword puts the word within distance t of the wrong codeword.
            CornerCase::Miscorrection => {
                let (scale, support) =
                    (rng.nonzero(f), self.lightest.iter().positions(|symbol| !symbol.is_zero()).collect_vec());
                let chosen = rng
                    .distinct(weight(&self.lightest).checked_sub(t?).filter(|&count| Some(count) > t)?, support.len());
                let error = |i: usize| (support[i], f.mul(scale, self.lightest[support[i]]));
                ErrorPattern { errors: chosen.into_iter().map(error).collect(), erased: Vec::new() }
            }
            CornerCase::ZeroSyndrome { .. } | CornerCase::ZeroDiscrepancy => {
                let (t, checks) = (t.filter(|&t| t > 1)?, self.checks.as_ref()?);
                let mut draws = (0..MAX_DRAWS.min((1 << 22) / (t * t)))
                    .map(|_| self.with_zero(corner, checks, anywhere(t, rng), rng));
                draws.find_map(|damage| damage)?
            }
            CornerCase::Random => anywhere(self.weight.unwrap_or_else(|| rng.below(t.unwrap_or(n / 25) + 2)), rng),
        })
    }

    /// For a zero syndrome, adjusts the last error value to produce one, if possible. For a zero discrepancy, keeps the
    /// pattern only if it already has one.
    fn with_zero(
        &self,
        corner: CornerCase,
        checks: &Checks,
        mut damage: ErrorPattern,
        rng: &mut SeededRng,
    ) -> Option<ErrorPattern> {
        let (f, embedding) = (checks.field(), checks.embedding());
        let syndrome = |errors: &[(usize, Element)], j| {
            checks.sparse_syndrome(errors.iter().map(|&(i, value)| (i, embedding.up(value))), j)
        };
        if let CornerCase::ZeroSyndrome { is_first } = corner {
            let j = if is_first { 0 } else { 1 + rng.below(checks.count().checked_sub(1).filter(|&later| later > 0)?) };
            let ((index, value), others) = damage.errors.split_last_mut()?;
            let entry = Some(checks.entry(j, *index)).filter(|entry| !entry.is_zero())?;
            *value = embedding.down(f.neg(f.div(syndrome(others, j), entry))).filter(|value| !value.is_zero())?;
            return Some(damage);
        }
        let syndromes = (0..checks.count()).map(|j| syndrome(&damage.errors, j)).collect_vec();
        // These are the iterations at which the register would otherwise grow.
        let mut growing = Massey::new(f, &syndromes).step_by(2).take(damage.errors.len()).skip(1);
        growing.any(|iteration| iteration.discrepancy.is_zero()).then_some(damage)
    }
}

impl TestVector {
    /// Every value in the order in which it is written. `message` is what was sent, so a decoded one that differs
    /// has another name.
    pub fn fields(&self) -> Vec<(&'static str, Value)> {
        let erasures = (!self.erasures.is_empty()).then(|| ("erasures", Value::list(self.erasures.clone())));
        let given = [
            ("case", Value::Label(self.case)),
            ("message", self.message.clone()),
            ("sent", self.sent.clone()),
            ("received", self.received.clone()),
        ];
        let results = self.report.answers.iter().filter_map(|answer| match answer.quantity {
            Quantity::Message => (answer.value != self.message).then(|| ("decoded_message", answer.value.clone())),
            quantity => Some((quantity.name(), answer.value.clone())),
        });
        given
            .into_iter()
            .chain(erasures)
            .chain([("outcome", Value::Label(self.report.outcome.name()))])
            .chain(results)
            .collect()
    }
}
