//! The totals of a scan, and advice for a scan that decoded few frames or none.

use itertools::Itertools;

use super::Capture;
use super::scan_item::{Event, FrameLocation, ScannedFrame};
use crate::codes::marker::Marker;
use crate::explain::chain::spelled;
use crate::problem::input::raw::RawType;
use crate::problem::spec::chains::CHAINS;
use crate::text::counted;
use crate::timeline::Outcome;

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub frames: usize,
    pub clean: usize,
    pub failed: usize,
    pub doubtful: usize,
    pub errors: usize,
    /// The number of events of each kind.
    pub events: Vec<(&'static str, usize)>,
    /// The reason why the first doubtful frame is doubtful.
    first_doubt: Option<String>,
    /// The distance in bits between the first two markers. It is measured only if the first frame failed.
    pub spacing: Option<usize>,
    first: Option<FrameLocation>,
    /// The length of the capture in bits or soft values. It is set when the scan ends.
    pub length: usize,
    pub advice: Vec<String>,
}

impl Summary {
    /// Adds a frame to the totals, and assigns its number.
    pub(super) fn count(&mut self, frame: &mut ScannedFrame) {
        self.frames += 1;
        frame.number = self.frames;
        self.first.get_or_insert(frame.location);
        self.clean += usize::from(frame.outcome == Outcome::Clean);
        self.failed += usize::from(frame.outcome == Outcome::Failed);
        self.doubtful += usize::from(frame.outcome == Outcome::Doubtful);
        if self.first_doubt.is_none() {
            self.first_doubt.clone_from(&frame.reason);
        }
        self.errors += frame.errors;
    }

    pub(super) fn note(&mut self, event: Event) {
        match self.events.iter_mut().find(|(name, _)| *name == event.name()) {
            Some((_, count)) => *count += 1,
            None => self.events.push((event.name(), 1)),
        }
    }

    pub fn corrected(&self) -> usize {
        self.frames - self.clean - self.failed - self.doubtful
    }

    pub fn outcome(&self) -> Outcome {
        match self.failed {
            0 if self.doubtful > 0 => Outcome::Doubtful,
            0 if self.frames > 0 && self.corrected() > 0 => Outcome::Corrected,
            0 if self.frames > 0 => Outcome::Clean,
            _ => Outcome::Failed,
        }
    }

    /// A one-line summary of the numbers of frames and events.
    pub fn line(&self) -> String {
        let outcomes = [
            (self.clean, "clean"),
            (self.corrected(), "corrected"),
            (self.doubtful, "doubtful"),
            (self.failed, "failed"),
        ];
        let outcomes = outcomes.iter().filter(|it| it.0 > 0).map(|(count, name)| format!("{count} {name}")).join(", ");
        let event = |&(name, count): &(&str, usize)| {
            if name == "cut off" { "the end cut off".into() } else { counted(count, name) }
        };
        let frames = if self.frames == 0 {
            "no frames".into()
        } else {
            format!("{}: {outcomes}", counted(self.frames, "frame"))
        };
        [frames].into_iter().chain(self.events.iter().map(event)).join("; ")
    }

    /// Why the scan counts as failed or doubtful, if it does.
    pub fn reason(&self, capture: &Capture) -> Option<String> {
        let (chain, failed) = (&capture.chain, self.failed);
        if self.frames > 0 {
            if failed == 0 {
                return self.first_doubt.clone();
            }
            return Some(format!("{failed} of {} failed", counted(self.frames, "frame")));
        }
        let wanted = chain.marker.as_ref().map(|marker| {
            let what = match marker {
                Marker::Before(pattern) => format!("the marker {}", spelled(pattern)),
                Marker::Packets(period) => {
                    format!("the sync bytes B8 47 47 47 47 47 47 47, {} bytes apart", period / 8)
                }
            };
            let wrong = counted(chain.tolerance.unwrap_or(marker.usual_tolerance()), "wrong bit");
            let under = if chain.stream.is_some() { " under the inner code" } else { "" };
            format!("{what}{under}, at any bit and in either polarity, with up to {wrong}")
        });
        let read = format!("{} read as input-type {}", counted(self.length, "bit"), capture.raw_type.name());
        let wanted = wanted.map(|wanted| format!(", and starts with {wanted}")).unwrap_or_default();
        Some(format!(
            "no frame was found in {read}: a frame takes {}{wanted}",
            counted(chain.sent_bits(chain.reach()), "bit")
        ))
    }

    pub(super) fn advice_on(&self, capture: &Capture) -> Vec<String> {
        let chain = &capture.chain;
        let mut advice = Vec::new();
        if let Some(reason) = &self.first_doubt {
            advice.push(format!("doubtful frames are left out of the payload; the first is doubtful because {reason}"));
        }
        let lost = self.failed + self.doubtful;
        if 2 * lost < self.frames || self.clean > 0 {
            return advice;
        }
        advice.extend(capture.resembles.map(RawType::advice));
        advice
            .extend(capture.unnamed_marker.iter().filter(|&marker| Some(marker) != self.first_doubt.as_ref()).cloned());
        // Random data contains a few markers by chance, but three frames show that the sample format is right.
        if self.frames < 3 {
            advice.extend(capture.guess.map(RawType::advice));
        }
        if self.frames == 0 && chain.stream.as_ref().is_some_and(|stream| stream.rate().0 == 1) {
            advice.push(
                "if the inner code is punctured, give its rate; if it is a different code, \
                set inner.code"
                    .into(),
            );
        }
        if let Some(spacing) = self.spacing.filter(|&spacing| spacing != chain.period()) {
            let (body, word) = (spacing.saturating_sub(chain.lead()), chain.word_length() * chain.symbol_bits);
            let depth = (body > 0 && body.is_multiple_of(word))
                .then(|| format!(", which interleave = {} would give", body / word));
            advice.push(format!(
                "the markers are {spacing} bits apart, and not {}{}",
                chain.period(),
                depth.unwrap_or_default()
            ));
        } else if lost == self.frames {
            advice.extend(self.first.and_then(|location| capture.hint(location)));
        }
        if self.failed == self.frames && advice.is_empty() {
            let names = CHAINS.iter().map(|chain| chain.name).join(", ");
            let layers =
                if chain.marker.is_none() { "with no sync, frames are taken from the first bit on; " } else { "" };
            advice.push(format!("{layers}the named chains are {names}"));
        }
        advice
    }
}
