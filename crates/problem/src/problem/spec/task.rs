//! The tasks, and which keys each of them takes.

use super::Key;
use super::values::Named;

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
    Capacity,
    Threshold,
    Calc,

    Identify,
    Simulate,
    Qr,
    Scan,
}

impl Named for Task {
    const NAMED: &[(&str, Task)] = &[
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
        ("capacity", Task::Capacity),
        ("threshold", Task::Threshold),
        ("calc", Task::Calc),
        ("identify", Task::Identify),
        ("simulate", Task::Simulate),
        ("qr", Task::Qr),
        ("scan", Task::Scan),
    ];
    // The others have no steps, or need more than a form can give.
    const OFFERED: usize = 13;
}

impl Task {
    pub fn name(self) -> &'static str {
        Task::NAMED[self as usize].0
    }

    pub fn takes_decoder(self) -> bool {
        matches!(self, Task::Decode | Task::Simulate | Task::Scan)
    }

    pub fn takes(self, key: Key) -> bool {
        use Task::*;
        match key.group() {
            Group::Reader => !matches!(self, Identify),
            Group::Field => !matches!(self, Hats | Qr | Capacity | Threshold),
            Group::Code if self == Bounds => true,
            Group::Trellis if self == Capacity => key == Key::Rate,
            Group::Code | Group::Trellis => matches!(self, Decode | Encode | Inspect | Simulate | Scan),
            Group::Chain => matches!(self, Decode | Encode | Scan),
            Group::Of(tasks) => tasks.contains(&self),
        }
    }
}

/// The tasks that take a key.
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
