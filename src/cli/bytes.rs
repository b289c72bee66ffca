//! `--format bytes`: a decoded message or an encoded word, raw.

use super::{Done, Request};
use crate::capture::maker;
use crate::problem::raw::{RawType, width_in_bytes};
use crate::problem::{InputError, Keys, Problem, Task};
use crate::scene::{Quantity, Value};
use crate::study::hints;

/// The file's extension says what it holds, unless a key does.
pub fn encode(request: &Request, keys: Keys) -> Done {
    let extension = request.output.and_then(|path| path.extension()?.to_str()).map(str::to_lowercase);
    let named = extension
        .filter(|name| RawType::NAMED.iter().any(|named| named.0 == name) && keys.get("output-type").is_none());
    let keys = named.into_iter().fold(keys, |keys, name| keys.with("output-type", name));
    let remarks = request.print(|out| maker::make(out, &keys))?;
    request.warn(|| remarks);
    Ok(true)
}

/// A failed decode has no message, and writes nothing.
pub fn message(request: &Request, problem: &Problem) -> Done {
    let solution = problem.solve();
    let message = solution.report.symbols(Quantity::Message).unwrap_or_default();
    let is_odd = problem.plan.frame.is_some() && !message.len().is_multiple_of(8);
    let filled = is_odd.then(|| {
        format!("the message has {} bits, so its last byte is filled; length says how many were sent", message.len())
    });
    let failure = solution.reason().map(|reason| format!("the decode failed, because {reason}"));
    match solution.report.get(Quantity::Message).filter(|_| problem.task == Task::Decode && failure.is_none()) {
        Some(Value::Word(a, message)) => {
            request.print(|out| out.write_all(&a.packed(message, width_in_bytes(&a.field)).filled()))?
        }
        _ if failure.is_some() => {}
        _ => {
            return Err(InputError::new(
                "--format: bytes are a decoded message or an encoded word, and here is neither",
            )
            .into());
        }
    }
    request.warn(|| {
        solution
            .remarks()
            .iter()
            .cloned()
            .chain(filled)
            .chain(failure)
            .chain(hints::line(problem, &solution.report))
            .collect()
    });
    Ok(solution.outcome().is_success())
}
