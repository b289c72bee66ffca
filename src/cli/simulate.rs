//! The command simulate.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use itertools::{Itertools, chain};
use serde_json::{Value as Json, json};

use super::{CommandResult, Request};
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::export::{self, Format, csv};
use crate::problem::{InputError, Keys};
use crate::simulate::{Estimate, Point, Simulation};
use crate::terminal::{self, Screen};
use crate::view::chart::{self, Measure};

const REFRESH: Duration = Duration::from_millis(100);

pub fn run(request: &Request, keys: &Keys) -> CommandResult {
    let picture =
        request.format.filter(|&format| request.options.is_figure || matches!(format, Format::Svg | Format::Png));
    if picture.is_none() && request.format.is_some_and(|format| format.shows_screens() || format == Format::Bytes) {
        let formats = "text, markdown, latex, json, csv, svg or png";
        return Err(InputError::new(format!("--format: simulate can be written as {formats}")).into());
    }
    let simulation = Arc::new(Simulation::new(keys)?);
    measure(request, &simulation)?;
    let points = simulation.points().into_iter().filter(|point| point.counts.frames > 0).collect_vec();
    if let Some(format) = picture {
        request.warn(|| simulation.remarks.clone());
        let chart = Measure::usual(&simulation).chart(&simulation, &points, None);
        request.print(|out| export::picture::of_pane(out, &chart, format, &request.options))?;
    } else if request.format == Some(Format::Csv) {
        request.warn(|| simulation.remarks.clone());
        request.print(|out| write_csv(out, &simulation, &points))?;
    } else {
        let document = Document::new("simulate", "done", results(&simulation, &points));
        let document = Document { remarks: simulation.remarks.clone(), ..document };
        request.report(document, |writer| tables(writer, &simulation, &points))?;
    }
    Ok(true)
}

/// Runs the simulation on another thread, while this one shows how it goes. Nothing waits for a frame that is
/// under way when the reader stops the run, since one frame can take many seconds.
fn measure(request: &Request, simulation: &Arc<Simulation>) -> io::Result<()> {
    let ((finished, finish), running) = (mpsc::channel(), simulation.clone());
    std::thread::spawn(move || {
        running.run();
        finished.send(())
    });
    let shown = if request.is_interactive() {
        Screen::open().and_then(|mut screen| terminal::watch(&mut screen, simulation, request.options.theme))
    } else {
        wait(simulation, &finish)
    };
    simulation.stop.store(true, Relaxed);
    shown
}

/// Keeps a line of progress on standard error, if that is a terminal. Ctrl-C stops the run and keeps what it has.
fn wait(simulation: &Simulation, finish: &Receiver<()>) -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGINT, simulation.stop.clone())?;
    let show = |line: &str| {
        if io::stderr().is_terminal() {
            // Progress that cannot be shown is no reason to stop.
            let _ = write!(io::stderr(), "\r{line:32}\r");
        }
    };
    while finish.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) && !simulation.stop.load(Relaxed) {
        let frames: u64 = simulation.points().iter().map(|point| point.counts.frames).sum();
        show(&format!("{:3.0}%, {frames} frames", 100.0 * simulation.progress()));
    }
    show("");
    Ok(())
}

fn tables(writer: &mut Writer, simulation: &Simulation, points: &[Point]) -> io::Result<()> {
    let extent = if simulation.progress() < 1.0 { ", as far as they were measured" } else { "" };
    writer.heading(0, format!("Error rates by {}{extent}", simulation.curves[0].channel.quantity()))?;
    writer.quote(&chart::legend(simulation).map(|(label, _)| label).join("   "))?;
    for remark in &simulation.remarks {
        writer.quote(&format!("Note: {remark}."))?;
    }
    for measure in [Measure::Frames, Measure::Bits] {
        writer.pane(&measure.table(simulation, points).titled(measure.title()))?;
    }
    Ok(())
}

fn results(simulation: &Simulation, points: &[Point]) -> Json {
    let of_curve = |curve: usize| {
        points.iter().filter(|point| point.curve == curve).map(|point| described(simulation, point)).collect_vec()
    };
    let others = simulation.curves.iter().enumerate().skip(1);
    let versus = others.map(|(i, curve)| json!({"keys": curve.label, "points": of_curve(i)})).collect_vec();
    json!({"points": of_curve(0), "versus": versus, "complete": simulation.progress() >= 1.0})
}

fn described(simulation: &Simulation, point: &Point) -> Json {
    let counts = &point.counts;
    let (frames, bits) = (counts.frame_error_rate(), simulation.bit_errors(point));
    let mut described = json!({
        "at": point.at,
        "frames": counts.frames,
        "failed": counts.failed,
        "miscorrected": counts.miscorrected,
        "frame_error_rate": frames.rate,
        "interval": [frames.low, frames.high],
        "bit_errors": counts.bit_errors,
        "bit_error_rate": bits.rate,
        "bit_interval": [bits.low, bits.high],
    });
    if let Some(theory) = point.theory {
        described["theory"] = json!(theory);
    }
    described
}

fn write_csv(out: &mut dyn Write, simulation: &Simulation, points: &[Point]) -> io::Result<()> {
    let headings = chain!(
        ["curve", "at", "frames", "failed", "miscorrected", "frame_error_rate", "low", "high"],
        ["bit_errors", "bit_error_rate", "bit_low", "bit_high", "theory"],
    );
    let scientific = |rate: f64| format!("{rate:e}");
    let with_interval = |Estimate { rate, low, high }: Estimate| [rate, low, high].map(scientific);
    csv::write(out, headings, |csv| {
        for point @ Point { curve, at, counts, theory, .. } in points {
            csv.row(chain!(
                [csv::escape_formula(&simulation.curves[*curve].label), at.to_string()],
                [counts.frames, counts.failed, counts.miscorrected].map(|count| count.to_string()),
                with_interval(counts.frame_error_rate()),
                [counts.bit_errors.to_string()],
                with_interval(simulation.bit_errors(point)),
                [theory.map(scientific).unwrap_or_default()],
            ))?;
        }
        Ok(())
    })
}
