//! From keys to the bounds on a code's size.

use num_bigint::BigInt;

use super::plan::Plan;
use super::{Key, Read, Spec, code};
use crate::codes::limits;
use crate::engine::bounds::CodeParameters;
use crate::engine::weights::distance;
use crate::explain::tasks::bounds::{self, Candidate};
use crate::notation::Alphabet;
use crate::text::Text;

/// The size that is to be bounded, and any code to set beside the bounds.
struct Bounded {
    parameters: CodeParameters,
    own: Option<Candidate>,
    name: Option<Text>,
    /// Whether d is the true distance, and not only the designed one.
    is_exact: bool,
}

pub fn plan(spec: &Spec) -> Read<Plan> {
    let Bounded { parameters: packing, own, name, is_exact } =
        if spec.code.is_some() { built_code(spec)? } else { stated_code(spec)? };
    let CodeParameters { q, n, d } = packing;
    let size = text!("$n = {n}$, $d = {d}$, $q = {}$", q as usize);
    let heading = name.clone().into_iter().chain([size]).collect();
    let is_designed = name.is_some() && spec.distance.is_none() && !is_exact;
    let remark = is_designed.then(|| {
        format!(
            "the true distance would take too long to find, so the designed \
            distance, {d}, is used"
        )
    });
    Ok(Plan { remark, ..Plan::new(heading, &Alphabet::bits(), move |out| bounds::tell(out, packing, own.clone())) })
}

fn built_code(spec: &Spec) -> Read<Bounded> {
    let code = code::build(spec)?;
    let block = code.block().ok_or_else(|| spec.error(Key::Code, "these bounds are for block codes"))?;
    let (q, n, k) = (block.code.field().size(), block.code.n(), block.code.k());
    spec.blame(Key::Code, limits::BOUNDED_LENGTH.check(n))?;
    let (found, designed) = (distance(&block.code), block.code.designed_distance());
    if found.is_none() && spec.distance.is_none() && designed < 2 {
        return Err(spec.error(
            Key::Distance,
            "this is needed, since the code is too large for its distance \
            to be computed",
        ));
    }
    let d = found.or(spec.distance).unwrap_or(designed);
    for (key, stated, own) in [(Key::N, spec.n, n), (Key::K, spec.k, k), (Key::Distance, spec.distance, d)] {
        if stated.is_some_and(|stated| stated != own) {
            return Err(spec.error(key, format!("{} has {key} = {own}", block.name)));
        }
    }
    let packing = packing(spec, q, n, d)?;
    let own = Candidate { words: packing.words(k), is_linear: true, exists: true };
    Ok(Bounded {
        parameters: packing,
        own: Some(own),
        name: Some(block.name.clone().into()),
        is_exact: found.is_some(),
    })
}

fn stated_code(spec: &Spec) -> Read<Bounded> {
    let needed =
        |key, example| spec.error(key, format!("this is needed, unless a code is named; for example {example}"));
    let n = spec.n.or(spec.length).ok_or_else(|| needed(Key::N, 15))?;
    let d = spec.distance.ok_or_else(|| needed(Key::Distance, 5))?;
    spec.blame(Key::N, limits::BOUNDED_LENGTH.check(n))?;
    // A code that need not be linear needs no field, so 6 or 10 symbols will do.
    let q = spec.field.unwrap_or(2);
    let packing = packing(spec, q, n, d)?;
    let own = match (spec.k, spec.words) {
        (Some(_), Some(_)) => return Err(spec.error(Key::Words, "give either this or the dimension k")),
        (Some(k), _) if k > n => {
            return Err(spec.error(Key::K, format!("the dimension cannot exceed the length, {n}")));
        }
        (_, Some(0)) => return Err(spec.error(Key::Words, "a code has at least one word")),
        (Some(k), _) => Some(Candidate { words: packing.words(k), is_linear: true, exists: false }),
        (_, words) => words.map(|words| Candidate { words: BigInt::from(words), is_linear: false, exists: false }),
    };
    Ok(Bounded { parameters: packing, own, name: None, is_exact: true })
}

fn packing(spec: &Spec, q: u32, n: usize, d: usize) -> Read<CodeParameters> {
    match (n, d) {
        (0, _) => Err(spec.error(Key::N, "the length must be at least 1")),
        _ if (1..=n).contains(&d) => Ok(CodeParameters { q, n, d }),
        _ => Err(spec.error(Key::Distance, format!("expected a number from 1 to the length, {n}"))),
    }
}
