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

/// All that is needed to decode a frame again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FrameLocation {
    pub offset: usize,
    /// The track of the reel, and the values before its first step.
    pub phase: usize,
    pub shift: usize,
    /// Its marker, at a step of that track.
    pub marker_match: MarkerMatch,
    /// The symbols that each word lacks, if the frame is a short last block.
    pub shortened_by: usize,
}

#[derive(Clone, Debug, Default)]
pub struct ScannedFrame {
    /// From 1.
    pub number: usize,
    pub location: FrameLocation,
    pub outcome: Outcome,
    /// The symbols that were corrected, in the words that could be.
    pub errors: usize,
    /// Counted from 0.
    pub failed_words: Vec<usize>,
    /// As `--format bytes` writes it. It is empty if the frame failed, and only a guess if it is doubtful.
    pub message: Bits,
    /// Why it is doubtful, if it is.
    pub reason: Option<String>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Event {
    /// Bits that are in no frame. `marker_errors` is for the marker that was due there, if it nearly fits.
    Gap {
        offset: usize,
        bits: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        marker_errors: Option<usize>,
    },
    /// A marker that comes so many bits late, or early.
    Slip { offset: usize, bits: i64 },
    /// So many markers with no frame behind them, or inside one, from this one on.
    FalseMarker { offset: usize, count: usize, in_frame: bool },
    /// The capture ends after so many of a frame's bits.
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
                write!(out, "{} of noise or filling, in no frame", counted(bits, "bit"))
            }
            Event::Gap { bits, marker_errors: Some(wrong), .. } => {
                write!(
                    out,
                    "{} in no frame; the marker that was due has {wrong} wrong, above sync-errors",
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
                write!(out, "the marker's pattern is in this frame's data, and is passed over")
            }
            Event::FalseMarker { count: 1, .. } => write!(out, "the marker's pattern, with no frame behind it"),
            Event::FalseMarker { count, .. } => {
                write!(out, "the marker's pattern {count} times, with no frame behind it")
            }
            Event::CutOff { bits, needed, .. } => {
                write!(out, "the capture ends {} into a frame that needs {needed}", counted(bits, "bit"))
            }
        }
    }
}
