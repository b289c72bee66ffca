//! The command scan.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{CommandResult, Request, solve};
use crate::capture::scan_log::{LogRow, ScanLog};
use crate::capture::{Capture, ScanItem};
use crate::export::{Format, frames};
use crate::problem::{InputError, Keys};
use crate::terminal::{self, Screen};
use crate::text::capitalised;

pub fn run(request: &Request, keys: &Keys) -> CommandResult {
    let wanted = request.matches.try_get_one::<u64>("frame").ok().flatten().map(|&number| number as usize);
    let format = request.format.unwrap_or(Format::Text);
    if wanted.is_none() && !matches!(format, Format::Text | Format::Json | Format::Csv | Format::Bytes) {
        let refusal = "--format: a scan can be written as text, json, csv or bytes; --frame N writes one frame in any";
        return Err(InputError::new(refusal).into());
    }
    let capture = Capture::open(keys, request.is_interactive() || wanted.is_some())?;
    if let Some(number) = wanted {
        return open_frame(request, &capture, number);
    }
    if request.is_interactive() {
        return browse(request, Arc::new(capture));
    }
    let mut scanner = capture.scan()?;
    request.print(|out| frames::write(out, &capture, &mut scanner, format, request.options.theme))?;
    request.warn(|| frames::conclusion(&capture, &scanner.summary));
    Ok(scanner.summary.outcome().is_success())
}

fn open_frame(request: &Request, capture: &Capture, number: usize) -> CommandResult {
    let mut scanner = capture.scan()?;
    for item in &mut scanner {
        if let ScanItem::Frame(frame) = item?
            && frame.number == number
        {
            return solve(request, capture.pose(number, frame.location, frame.reason)?);
        }
    }
    Err(InputError::new(format!(
        "--frame: there is no frame {number}, since the scan found {}",
        frames::conclusion(capture, &scanner.summary).join("; ")
    ))
    .into())
}

fn locked(log: &Mutex<ScanLog>) -> MutexGuard<'_, ScanLog> {
    log.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Scans on another thread, which nothing waits for, since a pipe may never end.
fn browse(request: &Request, capture: Arc<Capture>) -> CommandResult {
    let log = Arc::new(Mutex::new(ScanLog::new(&capture.chain, tempfile::tempfile()?)));
    let (scanned, filled) = (capture.clone(), log.clone());
    std::thread::spawn(move || {
        let ending = fill(&scanned, &filled).map_err(|error| format!("the scan stopped: {error}"));
        locked(&filled).ending = Some(ending);
    });
    terminal::browse(&mut Screen::open()?, &capture, &log, request.options.theme)?;
    let log = locked(&log);
    let lines = match &log.ending {
        Some(Ok(())) => frames::conclusion(&capture, &log.summary),
        Some(Err(error)) => return Err(InputError::new(error).into()),
        None => vec![format!("as far as it was scanned, {}", log.summary.line())],
    };
    lines.iter().try_for_each(|line| writeln!(io::stdout(), "{}", request.options.theme.words(&capitalised(line))))?;
    Ok(log.summary.outcome().is_success())
}

fn fill(capture: &Capture, log: &Mutex<ScanLog>) -> io::Result<()> {
    let mut scanner = capture.scan()?;
    while let Some(item) = scanner.poll() {
        let row = item?.map(|item| LogRow::of(&item, &capture.chain));
        let mut log = locked(log);
        if let Some(row) = &row {
            log.add(row)?;
        }
        log.summary.clone_from(&scanner.summary);
        log.progress = scanner.progress();
    }
    locked(log).summary = scanner.summary;
    Ok(())
}
