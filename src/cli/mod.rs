//! From the command line to an exit status.

mod against;
mod arguments;
mod bytes;
mod check;
mod class;
mod commands;
mod identify;
mod learn;
mod manual;
mod practice;
mod question;
mod request;
mod roster;
mod scan;
mod simulate;
#[cfg(all(test, unix))]
mod tests;
mod vectors;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::UNIX_EPOCH;

use clap::ArgMatches;
use color_eyre::config::{HookBuilder, Theme as ReportTheme};
use request::Request;

use crate::draw::theme::Theme;
use crate::examples;
use crate::export::outputs::Outputs;
use crate::export::{self, Format};
use crate::problem::{InputError, Key, Keys, Problem, Task};
use crate::study::hints;
use crate::terminal::{self, Screen, environment};
use crate::text::{ascii, sanitize};
use crate::timeline::Outcome;
use crate::view::{App, Goal};

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}")]
    Input(#[from] InputError),
    #[error("error: {0}")]
    Io(io::Error),
}

impl Error {
    fn is_closed_pipe(&self) -> bool {
        matches!(self, Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        error.downcast::<InputError>().map_or_else(Error::Io, Error::Input)
    }
}

/// The result of a command. `Ok(true)` is exit status 0, `Ok(false)` is 1, and an error is 2.
type CommandResult = Result<bool, Error>;

/// Runs the program on the process's own arguments.
pub fn main() -> ExitCode {
    report_bugs();
    let matches = match arguments::parse(std::env::args_os().collect()) {
        Ok(matches) => matches,
        Err(message) => return print_usage(&message),
    };
    match run_and_commit(&matches) {
        Ok(is_success) => ExitCode::from(u8::from(!is_success)),
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "{}", arguments::theme(&matches).words(&sanitize(&error.to_string())));
            ExitCode::from(2)
        }
    }
}

/// Has color-eyre report a panic, which is always our own bug. The screen's hook is set later, and so runs first: it
/// restores the terminal, and then calls this one.
fn report_bugs() {
    let has_colour = io::stderr().is_terminal() && environment::has_colour();
    let hook = HookBuilder::new()
        .theme(if has_colour { ReportTheme::dark() } else { ReportTheme::new() })
        .panic_section("This is a bug in errata. Please report it, with the command or the problem that caused it.");
    // This fails only if a hook is installed already, and then that one reports the panic.
    let _ = hook.install();
}

/// Prints what clap has to say: the help, the version, or why the words make no command.
fn print_usage(message: &clap::Error) -> ExitCode {
    // An error quotes the reader's words, which may hold controls.
    let text = sanitize(&message.to_string());
    let text = if environment::needs_ascii() { ascii(&text) } else { text };
    // If the stream is closed, there is nobody to tell.
    let _ = if message.use_stderr() {
        write!(io::stderr(), "{text}")
    } else if environment::has_colour() && !environment::needs_ascii() {
        message.print()
    } else {
        write!(io::stdout(), "{text}")
    };
    ExitCode::from(if message.use_stderr() { 2 } else { 0 })
}

/// No file changes until the command has come to its end.
fn run_and_commit(matches: &ArgMatches) -> CommandResult {
    let outputs = Outputs::default();
    let done = run(matches, &outputs);
    // A reader that stops early, as `head` does, is no reason to lose the files.
    if done.as_ref().err().is_none_or(Error::is_closed_pipe) {
        #[cfg(unix)]
        terminal::signals::finish_with(|| outputs.commit())?;
        #[cfg(not(unix))]
        outputs.commit()?;
    }
    done
}

fn run(matches: &ArgMatches, outputs: &Outputs) -> CommandResult {
    let theme = arguments::theme(matches);
    let whole = || commands::command(|_| true);
    let mut text = Vec::new();
    match matches.subcommand() {
        None if environment::has_screen() => return interact(&mut new_app(None, theme), false),
        None => write!(text, "{}", theme.words(&whole().render_help().to_string()))?,
        Some(("examples", _)) => {
            for example in examples::all() {
                writeln!(text, "{:30}{}", example.name, theme.words(example.keys().get(Key::Title).unwrap_or("")))?;
            }
        }
        Some(("completions", own)) => {
            if let Some(&shell) = own.get_one::<clap_complete::Shell>("shell") {
                clap_complete::generate(shell, &mut whole(), "errata", &mut text);
            }
        }
        Some(("man", _)) => manual::write(&mut text, &whole())?,
        Some(("learn", own)) => return learn::run(&Request::new(own, outputs)?),
        Some(("glossary", own)) => return learn::define(&Request::new(own, outputs)?),
        Some((name, own)) => return run_problem(name, &Request::new(own, outputs)?),
    }
    io::stdout().write_all(&text)?;
    Ok(true)
}

fn run_problem(command: &str, request: &Request) -> CommandResult {
    if let Ok(Some(path)) = request.matches.try_get_one::<PathBuf>("against") {
        return against::run(request, &request.keys(command)?, path);
    }
    if command == "check" && class::is_wanted(request) {
        return class::run(request);
    }
    question::answered(request, request.keys(command)?, |keys| run_task(command, request, keys))
}

fn run_task(command: &str, request: &Request, keys: Keys) -> CommandResult {
    match (command, keys.task()?) {
        ("check", _) => check::run(request, &crate::study::check::posed(keys)?),
        ("vectors", _) => vectors::run(request, &keys),
        ("practice", _) => practice::run(request, keys),
        (_, Task::Identify) => identify::run(request, &keys),
        (_, Task::Simulate) => simulate::run(request, &keys),
        (_, Task::Scan) => scan::run(request, &keys),
        (_, Task::Encode) if request.format == Some(Format::Bytes) => bytes::encode(request, keys),
        _ => match Problem::new(keys.clone()) {
            Err(error) if error.is_question() && request.is_interactive() => question::in_the_form(request, keys),
            problem => solve(request, problem?),
        },
    }
}

fn solve(request: &Request, problem: Problem) -> CommandResult {
    let options = &request.options;
    if request.format == Some(Format::Bytes) {
        return bytes::message(request, &problem);
    }
    if !request.is_interactive() {
        let format = request.format.unwrap_or(Format::Text);
        let outcome = request.print(|out| export::write(out, &problem, format, options))?;
        request.warn(|| {
            let report = problem.solve().report;
            problem.remarks.iter().chain(&report.remarks).cloned().chain(hints::line(&problem, &report)).collect()
        });
        return Ok(outcome.is_success());
    }
    let plays = request.matches.get_flag("play");
    let mut app = new_app(Some(problem), options.theme);
    if let Some(session) = &mut app.session {
        let mut first = 0;
        if options.from.is_some() || options.to.is_some() {
            session.level().timeline.wait();
            (first, session.plays_until) = options.range(&session.level().timeline)?.into_inner();
        }
        session.go(Goal::Step(options.step.unwrap_or(first)));
        session.pace_factor = options.pace.unwrap_or(1.0);
        session.play(plays);
    }
    interact(&mut app, plays)
}

fn new_app(problem: Option<Problem>, theme: Theme) -> App {
    const SECONDS_IN_A_DAY: u64 = 24 * 60 * 60;
    let today = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() / SECONDS_IN_A_DAY);
    let mut app = App::resuming(problem, theme, (80, 24), &terminal::Threads, (terminal::stored_progress(), today));
    app.seed = fresh_seed();
    app
}

/// A seed from the clock, short enough for the reader to copy from the screen.
fn fresh_seed() -> u64 {
    UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64 % 100_000)
}

/// Runs the app, and returns whether the problem that it was left on ended well.
fn interact(app: &mut App, ends_with_play: bool) -> CommandResult {
    terminal::run(&mut Screen::open()?, app, ends_with_play)?;
    Ok(app.outcome().is_none_or(Outcome::is_success))
}
