//! The findings that are held back, because something later in the capture may yet make a frame doubtful.

use std::collections::VecDeque;

use crate::capture::scan_item::{Event, ScanItem, ScannedFrame};
use crate::problem::chain::{Look, Watch};

/// No more frames than this are held back, so that a scan stays a stream.
pub const MAX_PENDING: usize = 64;

#[derive(Default)]
pub struct PendingItems {
    items: VecDeque<ScanItem>,
    frames: usize,
    /// How many of the newest frames have come since the last one whose alignment was confirmed.
    unconfirmed: usize,
    /// All the frames that have ever been added.
    added: usize,
    /// What the last message that was not random said about the randomiser.
    look: Option<Look>,
    watch: Option<Watch>,
    is_draining: bool,
}

impl PendingItems {
    pub fn new(watch: Option<Watch>) -> PendingItems {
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

    /// A sequence that shows through one message is in the random messages round it too.
    pub fn add_frame(&mut self, mut frame: ScannedFrame) {
        if let Some(watch) = &self.watch
            && frame.outcome.is_success()
        {
            let (reason, look) = (watch.reason, watch.look(&frame.message));
            if look == Look::Randomised && self.look.is_none() {
                self.newest(self.frames).for_each(|earlier| earlier.doubt(reason));
            }
            if look != Look::Random {
                self.look = Some(look);
            }
            if self.look == Some(Look::Randomised) {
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

    /// The newest frame is aligned, which settles those before it too.
    pub fn confirm(&mut self) {
        self.unconfirmed = 0;
    }

    /// Doubts every frame since the last one that was confirmed, but at most the newest `count`.
    pub fn doubt(&mut self, count: usize, reason: &str) {
        self.newest(count.min(self.unconfirmed)).for_each(|frame| frame.doubt(reason));
    }

    /// Gives up waiting, because no frame is to follow.
    pub fn drain(&mut self) {
        self.is_draining = true;
    }

    /// The oldest finding, if nothing can change it any more.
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
