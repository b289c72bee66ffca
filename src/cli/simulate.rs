//! The command simulate.

use std::io::{self, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::{Done, Request};
use crate::export::Format;
use crate::export::document::Words;
use crate::problem::Keys;
use crate::simulate::{Point, Simulation};
use crate::terminal::{self, Screen};
use crate::view::chart;

pub fn simulate(request: &Request, keys: &Keys) -> Done {
    let simulation = Simulation::new(keys)?;
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| simulation.run());
        let shown = if request.is_interactive() {
            Screen::open().and_then(|mut screen| terminal::watch(&mut screen, &simulation, request.options.theme))
        } else {
            wait(&simulation, || worker.is_finished())
        };
        simulation.stop.store(true, Relaxed);
        shown
    })?;
    let points = simulation.points().into_iter().filter(|point| point.counts.frames > 0).collect_vec();
    if request.format == Some(Format::Csv) {
        return request.print(|out| csv(out, &simulation, &points)).map(|()| true);
    }
    let of_curve = |curve: usize| {
        points.iter().filter(|point| point.curve == curve).map(|point| described(&simulation, point)).collect_vec()
    };
    let versus = (1..simulation.curves.len())
        .map(|curve| json!({"keys": simulation.curves[curve].label, "points": of_curve(curve)}))
        .collect_vec();
    let is_whole = simulation.points().iter().all(|point| point.progress >= 1.0);
    request.report(
        "simulate",
        "done",
        json!({"points": of_curve(0), "versus": versus, "complete": is_whole}),
        |out, markup| {
            let title = format!(
                "Error rates by {}{}",
                simulation.curves[0].channel.quantity(),
                if is_whole { "" } else { ", as far as they were measured" }
            );
            write!(
                out,
                "{}{}",
                markup.heading(0, Words::Ours(&title)),
                markup.paragraph(Words::Theirs(&chart::legend(&simulation).map(|(label, _)| label).join("   ")))
            )?;
            [("Frames", false), ("Message bits", true)].iter().try_for_each(|&(title, bits)| {
                write!(out, "{}", markup.pane(&chart::table(&simulation, &points, bits, !bits).titled(title)))
            })
        },
    )?;
    Ok(true)
}

/// Keeps a progress bar on standard error, if that is a terminal. Ctrl-C stops the run and keeps what it has.
fn wait(simulation: &Simulation, is_finished: impl Fn() -> bool) -> io::Result<()> {
    const STEPS: f64 = 1000.0;
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGINT, simulation.stop.clone())?;
    let style = indicatif::ProgressStyle::with_template("{wide_bar} {percent}% {msg}").map_err(io::Error::other)?;
    let bar = indicatif::ProgressBar::new(STEPS as u64).with_style(style.progress_chars("#-"));
    let mut pause = Duration::from_micros(100);
    while !is_finished() {
        let points = simulation.points();
        bar.set_position((STEPS * points.iter().map(|point| point.progress).sum::<f64>() / points.len() as f64) as u64);
        bar.set_message(format!("{} frames", points.iter().map(|point| point.counts.frames).sum::<u64>()));
        std::thread::sleep(pause);
        pause = (pause * 2).min(Duration::from_millis(10));
    }
    bar.finish_and_clear();
    Ok(())
}

fn described(simulation: &Simulation, Point { curve, at, counts, theory, .. }: &Point) -> Json {
    let bits = simulation.curves[*curve].message_bits();
    let mut point = json!({
        "at": at, "frames": counts.frames, "failed": counts.failed, "miscorrected": counts.miscorrected,
        "frame_error_rate": counts.frame_error_rate(), "interval": counts.interval(),
        "bit_errors": counts.bit_errors, "bit_error_rate": counts.bit_error_rate(bits), "bit_interval": counts.bit_interval(bits),
    });
    if let Some(theory) = theory {
        point["theory"] = json!(theory);
    }
    point
}

fn csv(out: &mut dyn Write, simulation: &Simulation, points: &[Point]) -> io::Result<()> {
    writeln!(
        out,
        "curve,at,frames,failed,miscorrected,frame_error_rate,low,high,bit_errors,bit_error_rate,bit_low,bit_high,\
         theory"
    )?;
    points.iter().try_for_each(|Point { curve, at, counts, theory, .. }| {
        let label = &simulation.curves[*curve].label;
        let bits = simulation.curves[*curve].message_bits();
        // A spreadsheet would take a label that starts with a sign for a formula.
        let label = format!(
            "{}{}",
            if label.starts_with(char::is_alphanumeric) { "" } else { "'" },
            label.replace('"', "\"\"")
        );
        let (low, high) = counts.interval();
        let (bit_low, bit_high) = counts.bit_interval(bits);
        let theory = theory.map(|rate| format!("{rate:e}")).unwrap_or_default();
        write!(
            out,
            "\"{label}\",{at},{},{},{},{:e},{low:e},{high:e},",
            counts.frames,
            counts.failed,
            counts.miscorrected,
            counts.frame_error_rate()
        )?;
        writeln!(out, "{},{:e},{bit_low:e},{bit_high:e},{theory}", counts.bit_errors, counts.bit_error_rate(bits))
    })
}
