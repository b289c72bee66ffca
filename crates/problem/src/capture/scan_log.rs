//! The log of a scan, which the frame list pages through. It is kept in a file, because it may have millions of rows.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{FrameLocation, ScanItem, Summary};
use crate::notation::hex;
use crate::problem::chain::Chain;
use crate::timeline::Outcome;

/// The number of rows in a page. The file offset of each page is kept in memory.
const PAGE: usize = 256;
/// The overview of a capture has at most this many buckets. Beyond that, neighbouring buckets are merged.
const MAX_BUCKETS: usize = 2048;
const BYTES_SHOWN: usize = 48;

/// A frame or an event, formatted for display.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LogRow {
    pub offset: usize,
    /// The frame's number and location, or `None` for an event.
    pub frame: Option<(usize, FrameLocation)>,
    pub outcome: String,
    pub errors: usize,
    /// Whether it is an event, or a frame that failed or is doubtful.
    pub is_trouble: bool,
    /// The reason why the frame is doubtful, if it is. The notes repeat it.
    pub doubt: Option<String>,
    pub notes: String,
    /// The start of the message, in hex.
    pub message: String,
}

/// A summary of one interval of the capture, for the overview chart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bucket {
    pub first_row: Option<usize>,
    pub has_frames: bool,
    pub most_errors: usize,
    pub has_failure: bool,
    pub has_event: bool,
}

/// Where the rows are kept. The front end supplies it: the terminal gives a temporary file.
pub trait LogStorage: Read + Write + Seek + Send {}
impl<T: Read + Write + Seek + Send> LogStorage for T {}

pub struct ScanLog {
    writer: BufWriter<Box<dyn LogStorage>>,
    written: u64,
    /// The file offset of each page, and whether any of its rows has `is_trouble` set.
    pages: Vec<(u64, bool)>,
    pub rows: usize,
    pub buckets: Vec<Bucket>,
    /// The number of capture bits that each bucket covers.
    pub bucket_bits: usize,
    pub summary: Summary,
    /// The number of bits scanned so far.
    pub progress: usize,
    /// Set when the scan is over, with the error that ended it, if one did.
    pub ending: Option<Result<(), String>>,
}

impl LogRow {
    pub fn of(item: &ScanItem, chain: &Chain) -> LogRow {
        match item {
            ScanItem::Event(event) => LogRow {
                offset: event.offset(),
                outcome: event.name().into(),
                is_trouble: true,
                notes: event.to_string(),
                ..LogRow::default()
            },
            ScanItem::Frame(frame) => {
                let (marker_match, base) = (frame.location.marker_match, chain.scheme.layout.base);
                let lost =
                    (chain.words > 1 && !frame.failed_words.is_empty()).then(|| match frame.failed_words.len() {
                        all if all == chain.words => "every word fails".into(),
                        1 => format!("word {} fails", frame.failed_words[0] + base),
                        _ => format!("words {} fail", frame.failed_words.iter().map(|word| word + base).join(", ")),
                    });
                let marker = (marker_match.wrong > 0 && chain.lead() > 0)
                    .then(|| format!("{} wrong in the marker", marker_match.wrong));
                let notes = [frame.reason.clone(), marker_match.is_inverted.then(|| "inverted".into()), marker, lost]
                    .into_iter()
                    .flatten();
                LogRow {
                    offset: frame.location.offset,
                    frame: Some((frame.number, frame.location)),
                    outcome: frame.outcome.name().into(),
                    errors: frame.errors,
                    is_trouble: !frame.outcome.is_success(),
                    doubt: frame.reason.clone(),
                    notes: notes.chain(frame.notes.iter().cloned()).join("; "),
                    message: hex::of_bytes(&frame.message.start(8 * BYTES_SHOWN).filled()),
                }
            }
        }
    }

    pub fn has_failed(&self) -> bool {
        self.outcome == Outcome::Failed.name()
    }

    /// The frame's number and error count as text. A failed frame has no error count.
    pub fn figures(&self) -> [String; 2] {
        let errors = if self.has_failed() { "-".into() } else { self.errors.to_string() };
        self.frame.map_or_else(Default::default, |(number, _)| [number.to_string(), errors])
    }
}

impl Bucket {
    pub fn joined(self, later: Bucket) -> Bucket {
        Bucket {
            first_row: self.first_row.or(later.first_row),
            has_frames: self.has_frames || later.has_frames,
            most_errors: self.most_errors.max(later.most_errors),
            has_failure: self.has_failure || later.has_failure,
            has_event: self.has_event || later.has_event,
        }
    }
}

impl ScanLog {
    pub fn new(chain: &Chain, storage: impl LogStorage + 'static) -> ScanLog {
        ScanLog {
            writer: BufWriter::new(Box::new(storage)),
            written: 0,
            pages: Vec::new(),
            rows: 0,
            buckets: Vec::new(),
            bucket_bits: chain.sent_bits(chain.period()),
            summary: Summary::default(),
            progress: 0,
            ending: None,
        }
    }

    pub fn add(&mut self, row: &LogRow) -> io::Result<()> {
        self.pages.resize(self.rows / PAGE + 1, (self.written, false));
        self.pages[self.rows / PAGE].1 |= row.is_trouble;
        let line = serde_json::to_string(row)? + "\n";
        self.writer.write_all(line.as_bytes())?;
        while row.offset / self.bucket_bits >= MAX_BUCKETS {
            self.buckets =
                self.buckets.chunks(2).filter_map(|pair| pair.iter().copied().reduce(Bucket::joined)).collect();
            self.bucket_bits *= 2;
        }
        let (index, has_frames) = (row.offset / self.bucket_bits, row.frame.is_some());
        self.buckets.resize(self.buckets.len().max(index + 1), Bucket::default());
        let (has_failure, has_event) = (row.has_failed(), row.is_trouble && !row.has_failed());
        let own = Bucket { first_row: Some(self.rows), has_frames, most_errors: row.errors, has_failure, has_event };
        self.buckets[index] = self.buckets[index].joined(own);
        (self.written, self.rows) = (self.written + line.len() as u64, self.rows + 1);
        Ok(())
    }

    /// Reads up to `count` rows, starting at row `first`.
    pub fn read(&mut self, first: usize, count: usize) -> io::Result<Vec<LogRow>> {
        let Some(&(start, _)) = self.pages.get(first / PAGE) else { return Ok(Vec::new()) };
        self.writer.flush()?;
        let file = self.writer.get_mut();
        file.seek(SeekFrom::Start(start))?;
        let lines = BufReader::new(&mut *file).lines().skip(first % PAGE).take(count);
        let rows = lines.map(|line| Ok(serde_json::from_str(&line?)?)).collect();
        file.seek(SeekFrom::End(0)).and(rows)
    }

    /// Finds the next or the previous row that has `is_trouble` set, starting from `row`.
    pub fn trouble(&mut self, row: usize, is_forwards: bool) -> io::Result<Option<usize>> {
        let pages = if is_forwards {
            (row / PAGE..self.pages.len()).collect_vec()
        } else {
            (0..self.pages.len().min(row / PAGE + 1)).rev().collect()
        };
        for page in pages {
            let rows = if self.pages[page].1 { self.read(page * PAGE, PAGE)? } else { continue };
            let mut troubled = rows.iter().positions(|row| row.is_trouble).map(|index| page * PAGE + index);
            if let Some(found) =
                if is_forwards { troubled.find(|&other| other > row) } else { troubled.rfind(|&other| other < row) }
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
