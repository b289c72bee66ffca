//! From the command line to an exit status.

mod arguments;
mod simulate;
mod study;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::UNIX_EPOCH;

use clap::ArgMatches;

use crate::export::{self, Format, Options};
use crate::notation::nearest;
use crate::problem::{InputError, Keys, Problem, Task, examples, file};
use crate::qr::{is_picture, keys_of_picture};
use crate::terminal::{self, Screen};
use crate::view::theme::Theme;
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
    // This only makes the report of a panic easier to read, so the program can do without it.
    let _ = color_eyre::config::HookBuilder::new().display_env_section(false).install();
    let words = arguments::tidied(std::env::args_os().collect());
    let wanted = words
        .get(1)
        .and_then(|word| word.to_str())
        .filter(|word| !word.starts_with('-') && *word != "help")
        .or(words.get(1).is_none().then_some(""));
    let matches = arguments::command(wanted).get_matches_from(&words);
    match run(&matches) {
        Ok(is_success) => ExitCode::from(u8::from(!is_success)),
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            let theme = arguments::theme(matches.subcommand().map_or(&matches, |(_, own)| own));
            let _ = writeln!(io::stderr(), "{}", theme.theirs(&error.to_string()));
            ExitCode::from(2)
        }
    }
}

fn run(matches: &ArgMatches) -> Done {
    let mut out = io::stdout();
    match matches.subcommand() {
        None if out.is_terminal() => interact(&mut new_app(None, arguments::theme(matches)), false),
        None => Ok(write!(out, "{}", arguments::command(None).render_help()).map(|()| true)?),
        Some(("examples", own)) => {
            let line = |example: examples::Example| {
                arguments::theme(own).theirs(&format!(
                    "{:30}{}",
                    example.name,
                    example.keys().get("title").unwrap_or("")
                ))
            };
            Ok(examples::all().try_for_each(|example| writeln!(out, "{}", line(example))).map(|()| true)?)
        }
        Some(("completions", own)) => {
            let mut script = Vec::new();
            if let Some(&shell) = own.get_one::<clap_complete::Shell>("shell") {
                clap_complete::generate(shell, &mut arguments::command(None), "errata", &mut script)
            }
            Ok(out.write_all(&script).map(|()| true)?)
        }
        Some(("man", _)) => Ok(clap_mangen::Man::new(arguments::command(None)).render(&mut out).map(|()| true)?),
        Some((name, own)) => {
            let request = Request::new(
                own,
                Theme {
                    ascii: arguments::theme(matches).ascii || arguments::theme(own).ascii,
                    ..arguments::theme(own)
                },
            )?;
            let keys = request.keys(name)?;
            match (name, keys.task()?) {
                ("check", _) => study::check(&request, Problem::new(keys)?),
                ("practice", _) => study::practice(&request, keys),
                (_, Task::Identify) => study::identify(&request, &keys),
                (_, Task::Simulate) => simulate::simulate(&request, &keys),
                _ => request.solve(Problem::new(keys)?),
            }
        }
    }
}

fn new_app(problem: Option<Problem>, theme: Theme) -> App {
    let mut app = App::new(problem, theme, (80, 24));
    app.seed = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64 % 100_000);
    app
}

/// Runs the app, and says whether the problem that it was left on ended well.
fn interact(app: &mut App, ends_with_play: bool) -> Done {
    terminal::run(&mut Screen::open()?, app, ends_with_play)?;
    Ok(app.session.as_ref().and_then(|session| session.outcome()).is_none_or(|outcome| outcome.is_success()))
}

/// A subcommand's arguments, and where its output goes.
struct Request<'a> {
    matches: &'a ArgMatches,
    options: Options,
    /// None for the stepper in a terminal, and for text anywhere else.
    format: Option<Format>,
    output: Option<&'a PathBuf>,
}

impl<'a> Request<'a> {
    fn new(matches: &'a ArgMatches, theme: Theme) -> Result<Request<'a>, InputError> {
        let output = matches.get_one::<PathBuf>("output").filter(|path| path.as_os_str() != "-");
        let named = matches
            .get_one::<String>("format")
            .and_then(|name| Format::ALL.iter().find(|format| format.1.eq_ignore_ascii_case(name)))
            .map(|format| format.0);
        let format = named.or(output.and_then(|path| Format::of(path)));
        if format.is_none() && output.is_some() && matches.try_get_one::<bool>("stub").ok().flatten() != Some(&true) {
            return Err(InputError::new(
                "--output: expected the extension .txt, .md, .tex, .json, .cast, .svg or .csv, or else --format",
            ));
        }
        // A recording or a picture should not depend on the terminal that it was made in.
        let theme = Theme { colour: theme.colour || matches!(format, Some(Format::Cast | Format::Svg)), ..theme };
        Ok(Request { matches, options: Options { theme, ..arguments::options(matches) }, format, output })
    }

    fn is_interactive(&self) -> bool {
        self.format.is_none() && self.output.is_none() && !self.options.no_steps && io::stdout().is_terminal()
    }

    fn keys(&self, command: &str) -> Result<Keys, InputError> {
        let source = self.matches.try_get_one::<PathBuf>("source").ok().flatten();
        let mut keys = match source {
            Some(path) if command == "qr" => keys_of_picture(&file::read_file(path)?, &path.to_string_lossy())?,
            Some(path) => load(path)?,
            None if ["check", "practice", "decode"].contains(&command) => Keys::default(),
            None => Keys::default().with("task", command),
        };
        arguments::apply(self.matches, &mut keys, Path::new(""))?;
        Ok(keys)
    }

    fn print<T>(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T, Error> {
        let Some(path) = self.output else {
            let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
            let result = write(&mut out)?;
            return Ok(out.flush().map(|()| result)?);
        };
        export::to_file(path, true, write).map_err(|error| match Error::from(error) {
            Error::Io(error) => InputError::new(format!("cannot write {}: {error}", path.display())).into(),
            input => input,
        })
    }

    fn solve(&self, problem: Problem) -> Done {
        if !self.is_interactive() {
            return Ok(self
                .print(|out| export::write(out, &problem, self.format.unwrap_or(Format::Text), &self.options))?
                .is_success());
        }
        let mut app = new_app(Some(problem), self.options.theme);
        let plays = self.matches.get_flag("play");
        if let Some(session) = &mut app.session {
            session.go(Goal::Step(self.options.step.unwrap_or(0)));
            session.pace_factor = self.options.pace.unwrap_or(1.0);
            session.play(plays);
        }
        interact(&mut app, plays)
    }
}

/// The keys of a file, of standard input, of a picture of a QR code, or of an example.
fn load(path: &Path) -> Result<Keys, InputError> {
    let name = path.to_string_lossy();
    let bytes = match examples::named(&name) {
        _ if name == "-" => file::read_limited(io::stdin(), "standard input")?,
        Some(example) if !path.is_file() => return Ok(example.keys()),
        _ if !path.exists() => {
            let commands = Task::NAMED.iter().map(|task| task.0).chain(["open", "check", "practice", "examples"]);
            let hint = nearest(&name, examples::all().map(|example| example.name).chain(commands))
                .map_or("`errata examples` lists the examples".into(), |near| format!("did you mean `{near}`?"));
            return Err(InputError::new(format!("there is no file, example or command `{name}`; {hint}")));
        }
        _ => file::read_file(path)?,
    };
    if is_picture(&bytes) {
        return keys_of_picture(&bytes, &name);
    }
    let mut keys = Keys::from_bytes(&bytes, &name)?;
    keys.read_files(path.parent().unwrap_or(Path::new("")))?;
    Ok(keys)
}
