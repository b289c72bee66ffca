//! A queue of frames and events that are not reported yet, because later data may still make a frame doubtful.

use std::collections::VecDeque;

use crate::capture::scan_item::{Event, ScanItem, ScannedFrame};
use crate::problem::chain::{RandomiserCheck, RandomiserVerdict};

/// At most this many frames are held back, so that a scan streams its output.
pub const MAX_PENDING: usize = 64;

#[derive(Default)]
pub struct PendingItems {
    items: VecDeque<ScanItem>,
    frames: usize,
    /// How many of the newest frames have come since the last one whose alignment was confirmed.
    unconfirmed: usize,
    /// The total number of frames added so far.
    added: usize,
    /// Whether the last message that did not look random was plain or still randomised.
    look: Option<RandomiserVerdict>,
    watch: Option<RandomiserCheck>,
    is_draining: bool,
}

impl PendingItems {
    pub fn new(watch: Option<RandomiserCheck>) -> PendingItems {
        PendingItems { watch, ..PendingItems::default() }
    }

    pub fn added(&self) -> usize {
        self.added
    }

    pub fn unconfirmed(&self) -> usize {
        self.unconfirmed
    }

    pub fn add_event(&mut self, event: Event) {
        self.items.push_back(ScanItem::Event(event));
    }

    /// Queues a frame. If one message still shows the randomiser's sequence, the random-looking messages near it must
    /// be randomised too, so they all become doubtful.
    pub fn add_frame(&mut self, mut frame: ScannedFrame) {
        if let Some(watch) = &self.watch
            && frame.outcome.is_success()
        {
            let (reason, look) = (watch.reason, watch.look(&frame.message));
            if look == RandomiserVerdict::Randomised && self.look.is_none() {
                self.newest(self.frames).for_each(|earlier| earlier.doubt(reason));
            }
            if look != RandomiserVerdict::Random {
                self.look = Some(look);
            }
            if self.look == Some(RandomiserVerdict::Randomised) {
                frame.doubt(reason);
            }
        }
        self.items.push_back(ScanItem::Frame(frame));
        self.frames += 1;
        self.unconfirmed += 1;
        self.added += 1;
        self.is_draining = false;
    }

    fn newest(&mut self, count: usize) -> impl Iterator<Item = &mut ScannedFrame> {
        let frames = self.items.iter_mut().rev().filter_map(|item| match item {
            ScanItem::Frame(frame) => Some(frame),
            ScanItem::Event(_) => None,
        });
        frames.take(count)
    }

    /// Confirms the alignment of the newest frame, and therefore of all the frames before it.
    pub fn confirm(&mut self) {
        self.unconfirmed = 0;
    }

    /// Marks the unconfirmed frames as doubtful, up to the newest `count` of them.
    pub fn doubt(&mut self, count: usize, reason: &str) {
        self.newest(count.min(self.unconfirmed)).for_each(|frame| frame.doubt(reason));
    }

    /// Lets all the queued items be released, because no more frames are expected.
    pub fn drain(&mut self) {
        self.is_draining = true;
    }

    /// Removes and returns the oldest item, if it can no longer change.
    pub fn release(&mut self) -> Option<ScanItem> {
        if let ScanItem::Frame(frame) = self.items.front()? {
            let awaits_look = self.watch.is_some() && self.look.is_none() && self.added <= MAX_PENDING;
            let may_change = frame.outcome.is_success() && (awaits_look || self.unconfirmed >= self.frames);
            if may_change && self.frames <= MAX_PENDING && !self.is_draining {
                return None;
            }
            self.frames -= 1;
            self.unconfirmed = self.unconfirmed.min(self.frames);
        }
        self.items.pop_front()
    }
}
