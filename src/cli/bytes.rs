//! `--format bytes`: a decoded message or an encoded word, raw.

use super::{CommandResult, Request};
use crate::capture::transmit;
use crate::problem::input::raw::{RawType, width_in_bytes};
use crate::problem::question::Choice;
use crate::problem::{InputError, Key, Keys, Problem, Task};
use crate::scene::{Quantity, Value};
use crate::study::hints;
use crate::timeline::Outcome;

/// The file's extension says what it holds, unless a key does.
pub fn encode(request: &Request, keys: Keys) -> CommandResult {
    let keys = match request.output.and_then(|path| RawType::of_path(path)) {
        Some(named) if keys.get(Key::OutputType).is_none() => keys.with(Key::OutputType, named.name()),
        _ => keys,
    };
    let remarks = request.print(|out| transmit::write_capture(out, &keys))?;
    request.warn(|| remarks);
    Ok(true)
}

/// A decode that failed or is doubtful writes nothing.
pub fn message(request: &Request, problem: &Problem) -> CommandResult {
    let solution = problem.solve();
    let trouble = solution.reason().map(|reason| match solution.outcome() {
        Outcome::Doubtful => format!("nothing is written: the decode is doubtful, because {reason}"),
        _ => format!("the decode failed, because {reason}"),
    });
    if trouble.is_none() {
        let (Task::Decode, Some(Value::Word(a, message))) = (problem.task, solution.report.get(Quantity::Message))
        else {
            let refusal = "--format: bytes are a decoded message or an encoded word, and here is neither";
            return Err(InputError::new(refusal).into());
        };
        refuse_filling(problem, message.len())?;
        request.print(|out| out.write_all(&a.packed(message, width_in_bytes(&a.field)).filled()))?;
    }
    let hint = || hints::line(problem, &solution.report);
    request.warn(|| solution.remarks().iter().cloned().chain(trouble).chain(hint()).collect());
    Ok(solution.outcome().is_success())
}

/// A convolutional frame in packed bytes may end in zeros that only fill its last byte. They would be decoded as more
/// message bits, and written as one more byte.
fn refuse_filling(problem: &Problem, bits: usize) -> Result<(), InputError> {
    let (Some(frame), Some(received)) = (&problem.plan.frame, problem.spec.typed(Key::Received)) else {
        return Ok(());
    };
    let (framing, whole) = (&frame.framing, bits / 8 * 8);
    let sent = framing.bits_in(whole / framing.code().k() + framing.tail());
    let is_packed = ["hex:", "\\x"].iter().any(|prefix| received.starts_with(prefix));
    let is_open = is_packed && problem.spec.length.is_none();
    if is_open && whole > 0 && whole < bits && sent.next_multiple_of(8) == frame.arrived.len() {
        let filling = frame.arrived.len() - sent;
        let choices = [
            Choice::new("zeros that only fill the last byte").setting(Key::Length, whole),
            Choice::new("bits of the frame").setting(Key::Length, bits),
        ];
        return Err(InputError::new(format!("the last {filling} bits can be read in two ways")).offering(choices));
    }
    Ok(())
}
