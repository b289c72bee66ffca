//! The frames and events of a scan as a table, JSON, CSV or the payload. Each is written as it is found.

use std::io::{self, Seek, Write};

use serde::Serialize;
use serde_json::json;

use super::json::SCHEMA;
use super::{Format, csv};
use crate::capture::scan_log::LogRow;
use crate::capture::transmit::CaptureWriter;
use crate::capture::{Capture, Event, ScanItem, ScannedFrame, Scanner};
use crate::codes::Bits;
use crate::draw::theme::Theme;
use crate::notation::hex;
use crate::problem::input::raw::width_in_bytes;
use crate::text::capitalised;
use crate::timeline::Outcome;

/// The hex digits of each message that the table shows.
const DIGITS_SHOWN: usize = 24;

pub fn write(
    out: &mut dyn Write,
    capture: &Capture,
    scanner: &mut Scanner,
    format: Format,
    theme: Theme,
) -> io::Result<()> {
    match format {
        Format::Json => json(out, capture, scanner),
        Format::Csv => write_csv(out, capture, scanner),
        Format::Bytes => payload(out, scanner),
        _ => table(out, capture, scanner, theme),
    }
}

/// What the scan comes to, in sentences.
pub fn conclusion(capture: &Capture, summary: &crate::capture::Summary) -> Vec<String> {
    let reason = if summary.frames == 0 { summary.reason(capture) } else { None };
    let lines = capture.remarks.iter().cloned().chain([reason.unwrap_or_else(|| summary.line())]);
    lines.chain(summary.advice.iter().cloned()).collect()
}

fn table(out: &mut dyn Write, capture: &Capture, scanner: &mut Scanner, theme: Theme) -> io::Result<()> {
    for (layer, text) in capture.chain.layers().iter().rev() {
        writeln!(out, "{:13}{}", layer.name(), theme.print(text))?;
    }
    writeln!(out, "\n{:>7}  {:>12}  {:12}  {:>6}  message", "frame", "offset", "outcome", "errors")?;
    for item in &mut *scanner {
        let row = LogRow::of(&item?, &capture.chain);
        let ([number, errors], LogRow { offset, outcome, notes, message, .. }) = (row.figures(), row);
        let start = if message.len() > DIGITS_SHOWN {
            format!("{}…  ", &message[..DIGITS_SHOWN])
        } else {
            format!("{message}  ")
        };
        let line = format!("{number:>7}  {offset:>12}  {outcome:12}  {errors:>6}  {}{notes}", start.trim_start());
        writeln!(out, "{}", theme.words(line.trim_end()))?;
    }
    writeln!(out)?;
    conclusion(capture, &scanner.summary)
        .iter()
        .try_for_each(|line| writeln!(out, "{}.", theme.words(capitalised(line).trim_end_matches('.'))))
}

fn write_csv(out: &mut dyn Write, capture: &Capture, scanner: &mut Scanner) -> io::Result<()> {
    csv::write(out, ["frame", "offset", "outcome", "errors", "message", "notes"], |csv| {
        for item in scanner {
            let ScanItem::Frame(frame) = item? else { continue };
            // The prefix keeps a spreadsheet from reading the digits as a number.
            let message = if !frame.message.is_empty() {
                format!("hex:{}", hex::of_bytes(&frame.message.filled()))
            } else {
                String::new()
            };
            let row = LogRow::of(&ScanItem::Frame(frame), &capture.chain);
            let [number, errors] = row.figures().map(|figure| figure.replace('-', ""));
            // The notes hold only our own words, so they need no escaping.
            csv.row([number, row.offset.to_string(), row.outcome, errors, message, row.notes])?;
        }
        Ok(())
    })
}

/// The messages of the frames that are clean or corrected.
fn payload(out: &mut dyn Write, scanner: &mut Scanner) -> io::Result<()> {
    let mut file = CaptureWriter::plain();
    for item in scanner {
        if let ScanItem::Frame(frame) = item?
            && frame.outcome.is_success()
        {
            file.send(out, &frame.message)?;
        }
    }
    file.finish(out)
}

#[derive(Serialize)]
struct FrameRecord<'a> {
    offset: usize,
    outcome: &'static str,
    errors: usize,
    message: Option<Vec<u32>>,
    inverted: bool,
    marker_errors: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    failed_words: Vec<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    doubtful: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
struct EventRecord {
    #[serde(flatten)]
    event: Event,
    text: String,
}

fn json(out: &mut dyn Write, capture: &Capture, scanner: &mut Scanner) -> io::Result<()> {
    let scheme = &capture.chain.scheme;
    let symbols = |message: &Bits| message.numbers(width_in_bytes(&scheme.symbols.field)).collect();
    // The events follow the frames, and there may be too many to hold.
    let (mut events, mut separator) = (io::BufWriter::new(tempfile::spooled_tempfile(1 << 20)), "");
    write!(out, r#"{{"schema":{SCHEMA},"task":"scan","results":{{"frames":["#)?;
    for item in &mut *scanner {
        match item? {
            ScanItem::Frame(ScannedFrame {
                number,
                location,
                outcome,
                errors,
                failed_words,
                message,
                reason,
                notes,
            }) => {
                let record = FrameRecord {
                    offset: location.offset,
                    outcome: outcome.name(),
                    errors,
                    message: (outcome != Outcome::Failed).then(|| symbols(&message)),
                    inverted: location.marker_match.is_inverted,
                    marker_errors: location.marker_match.wrong,
                    failed_words: failed_words.iter().map(|word| word + scheme.layout.base).collect(),
                    doubtful: outcome == Outcome::Doubtful,
                    reason,
                    notes: &notes,
                };
                write!(out, "{}\n{}", if number > 1 { "," } else { "" }, serde_json::to_string(&record)?)?;
            }
            ScanItem::Event(event) => {
                let record = serde_json::to_string(&EventRecord { event, text: event.to_string() })?;
                write!(events, "{}\n{record}", std::mem::replace(&mut separator, ","))?;
            }
        }
    }
    write!(out, r#"],"events":["#)?;
    let mut events = events.into_inner()?;
    events.rewind()?;
    io::copy(&mut events, out)?;
    let summary = &scanner.summary;
    let counts = json!({"clean": summary.clean, "corrected": summary.corrected(), "doubtful": summary.doubtful, "failed": summary.failed, "errors": summary.errors});
    write!(out, r#"],"totals":{counts}}},"outcome":"{}""#, summary.outcome().name())?;
    if let Some(reason) = summary.reason(capture) {
        write!(out, r#","reason":{}"#, json!(reason))?;
    }
    let ending = (!summary.events.is_empty() && summary.frames > 0).then(|| summary.line());
    let remarks: Vec<&String> = capture.remarks.iter().chain(&ending).chain(&summary.advice).collect();
    writeln!(out, r#","remarks":{}}}"#, json!(remarks))
}
