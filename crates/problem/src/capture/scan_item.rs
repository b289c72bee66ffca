//! What a scan finds: frames, and the events between them. Offsets count the capture's bits or soft values.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::codes::Bits;
use crate::codes::marker::MarkerMatch;
use crate::text::counted;
use crate::timeline::Outcome;

pub enum ScanItem {
    Frame(ScannedFrame),
    Event(Event),
}

/// Where a frame lies in the capture. This is enough to decode the frame again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FrameLocation {
    pub offset: usize,
    /// The phase of the inner code, and the number of samples before that phase's first trellis step.
    pub phase: usize,
    pub shift: usize,
    /// The match of the frame's marker. Its position counts trellis steps in that phase.
    pub marker_match: MarkerMatch,
    /// The number of symbols that each word lacks, if the frame is a shortened last block.
    pub shortened_by: usize,
}

#[derive(Clone, Debug, Default)]
pub struct ScannedFrame {
    /// The frame's number, counted from 1.
    pub number: usize,
    pub location: FrameLocation,
    pub outcome: Outcome,
    /// The number of symbols corrected, in the words that decoded.
    pub errors: usize,
    /// The indices of the words that failed, counted from 0.
    pub failed_words: Vec<usize>,
    /// The message, as `--format bytes` writes it. It is empty if the frame failed, and only a guess if it is doubtful.
    pub message: Bits,
    /// Why it is doubtful, if it is.
    pub reason: Option<String>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Event {
    /// Bits that belong to no frame. If a marker was expected there and nearly matches, `marker_errors` counts its
    /// wrong bits.
    Gap {
        offset: usize,
        bits: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        marker_errors: Option<usize>,
    },
    /// A marker that is `bits` late, or early if `bits` is negative.
    Slip { offset: usize, bits: i64 },
    /// `count` copies of the marker that start no frame, of which the first is at `offset`.
    FalseMarker { offset: usize, count: usize, in_frame: bool },
    /// The capture ends after only `bits` of the `needed` bits of a frame.
    CutOff { offset: usize, bits: usize, needed: usize },
}

impl ScannedFrame {
    /// Makes it doubtful, unless it has failed or is doubtful already.
    pub fn doubt(&mut self, reason: &str) {
        if self.outcome.is_success() {
            (self.outcome, self.reason) = (Outcome::Doubtful, Some(reason.into()));
        }
    }
}

impl FrameLocation {
    pub fn unmarked(offset: usize) -> FrameLocation {
        FrameLocation {
            offset,
            marker_match: MarkerMatch { at: offset, ..MarkerMatch::default() },
            ..FrameLocation::default()
        }
    }
}

impl Event {
    pub fn offset(self) -> usize {
        let (Event::Gap { offset, .. }
        | Event::Slip { offset, .. }
        | Event::FalseMarker { offset, .. }
        | Event::CutOff { offset, .. }) = self;
        offset
    }

    pub fn name(self) -> &'static str {
        match self {
            Event::Gap { .. } => "gap",
            Event::Slip { .. } => "slip",
            Event::FalseMarker { .. } => "false marker",
            Event::CutOff { .. } => "cut off",
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Event::Gap { bits, marker_errors: None, .. } => {
                write!(out, "{} of noise or padding, in no frame", counted(bits, "bit"))
            }
            Event::Gap { bits, marker_errors: Some(wrong), .. } => {
                write!(
                    out,
                    "{} in no frame; the expected marker has {wrong} wrong, more than sync-errors",
                    counted(bits, "bit")
                )
            }
            Event::Slip { bits, .. } => {
                let (when, what) = if bits < 0 { ("early", "lost") } else { ("late", "gained") };
                write!(
                    out,
                    "the next marker is {} {when}, so the receiver {what} that much",
                    counted(bits.unsigned_abs() as usize, "bit")
                )
            }
            Event::FalseMarker { in_frame: true, .. } => {
                write!(out, "the marker's pattern occurs in this frame's data, and is ignored")
            }
            Event::FalseMarker { count: 1, .. } => write!(out, "the marker's pattern, with no frame after it"),
            Event::FalseMarker { count, .. } => {
                write!(out, "the marker's pattern {count} times, with no frame after it")
            }
            Event::CutOff { bits, needed, .. } => {
                write!(out, "the capture ends {} into a frame that needs {needed}", counted(bits, "bit"))
            }
        }
    }
}
