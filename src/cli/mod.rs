//! From the command line to an exit status.

mod against;
mod arguments;
mod bytes;
mod check;
mod class;
mod commands;
mod identify;
mod learn;
mod practice;
mod question;
mod request;
mod roster;
mod scan;
mod simulate;
mod vectors;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::UNIX_EPOCH;

use clap::ArgMatches;
use request::Request;

use crate::draw::theme::Theme;
use crate::export::{self, Format};
use crate::learn::Progress;
use crate::problem::{InputError, Keys, Problem, Task, examples};
use crate::study::hints;
use crate::terminal::{self, Screen};
use crate::timeline::Outcome;
use crate::view::{App, Goal};

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}")]
    Input(#[from] InputError),
    #[error("error: {0}")]
    Io(io::Error),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        error.downcast::<InputError>().map_or_else(Error::Io, Error::Input)
    }
}

/// Whether all went well, which is exit status 0; otherwise it is 1.
type Done = Result<bool, Error>;

/// Runs the program on the process's own arguments.
pub fn main() -> ExitCode {
    let matches = arguments::parse(std::env::args_os().collect());
    match run(&matches) {
        Ok(is_success) => ExitCode::from(u8::from(!is_success)),
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "{}", arguments::theme(&matches).words(&error.to_string()));
            ExitCode::from(2)
        }
    }
}

fn run(matches: &ArgMatches) -> Done {
    let theme = arguments::theme(matches);
    let whole = || commands::command(|_| true);
    let mut text = Vec::new();
    match matches.subcommand() {
        None if io::stdout().is_terminal() => return interact(&mut new_app(None, theme), false),
        None => write!(text, "{}", whole().render_help())?,
        Some(("examples", _)) => {
            for example in examples::all() {
                writeln!(text, "{:30}{}", example.name, theme.words(example.keys().get("title").unwrap_or("")))?;
            }
        }
        Some(("completions", own)) => {
            if let Some(&shell) = own.get_one::<clap_complete::Shell>("shell") {
                clap_complete::generate(shell, &mut whole(), "errata", &mut text);
            }
        }
        Some(("man", _)) => man_page(&mut text, whole())?,
        Some(("learn", own)) => return learn::run(&Request::new(own)?),
        Some(("glossary", own)) => return learn::define(&Request::new(own)?),
        Some((name, own)) => return run_problem(name, &Request::new(own)?),
    }
    io::stdout().write_all(&text)?;
    Ok(true)
}

/// One page, with the flags of `decode` standing for those of every command.
fn man_page(out: &mut dyn Write, command: clap::Command) -> io::Result<()> {
    let flags: Vec<_> = command
        .find_subcommand("decode")
        .into_iter()
        .flat_map(|decode| decode.get_arguments())
        .filter(|flag| !flag.is_positional())
        .cloned()
        .collect();
    clap_mangen::Man::new(command.args(flags).override_usage("errata [COMMAND] [OPTIONS]")).render(out)
}

fn run_problem(command: &str, request: &Request) -> Done {
    if let Ok(Some(path)) = request.matches.try_get_one::<PathBuf>("against") {
        return against::run(request, &request.keys(command)?, path);
    }
    if command == "check" && class::is_wanted(request) {
        return class::run(request);
    }
    question::answered(request, request.keys(command)?, |keys| run_task(command, request, keys))
}

fn run_task(command: &str, request: &Request, keys: Keys) -> Done {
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

fn solve(request: &Request, problem: Problem) -> Done {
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
    let file = Progress::usual_file();
    let mut app = App::resuming(problem, theme, (80, 24), file.as_deref().map(Progress::read).unwrap_or_default());
    app.progress_file = file;
    app.seed = fresh_seed();
    app
}

/// Short enough to read off the screen and pass on.
fn fresh_seed() -> u64 {
    UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64 % 100_000)
}

/// Runs the app, and says whether the problem that it was left on ended well.
fn interact(app: &mut App, ends_with_play: bool) -> Done {
    terminal::run(&mut Screen::open()?, app, ends_with_play)?;
    Ok(app.outcome().is_none_or(Outcome::is_success))
}
