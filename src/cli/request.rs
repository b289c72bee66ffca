//! What one command is asked to work on, and where its output goes.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use itertools::Itertools;
use serde_json::Value as Json;

use super::{Error, arguments};
use crate::draw::theme::Colours;
use crate::examples;
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::export::outputs::{Output, Outputs};
use crate::export::{Format, Options};
use crate::notation::nearest;
use crate::picture::{is_picture, keys_of_picture};
use crate::problem::input::{file, files};
use crate::problem::spec::values::Named;
use crate::problem::{InputError, Key, Keys, Task};
use crate::terminal::environment;
use crate::text::sanitize;

#[derive(Clone)]
pub struct Request<'a> {
    pub matches: &'a ArgMatches,
    pub options: Options,
    /// None for the stepper in a terminal, and for text anywhere else.
    pub format: Option<Format>,
    /// The value of `--output`.
    pub output: Option<&'a PathBuf>,
    /// Opens and writes any other file that the command makes.
    pub outputs: &'a Outputs,
    pub answer_key: Option<Output>,
    /// Where the main output goes.
    destination: Output,
}

impl<'a> Request<'a> {
    /// Opens the outputs, so that a bad path is found before any work is done.
    pub fn new(matches: &'a ArgMatches, outputs: &'a Outputs) -> Result<Request<'a>, InputError> {
        let output = matches.get_one::<PathBuf>("output").filter(|path| path.as_os_str() != "-");
        let named = matches.get_one::<String>("format").and_then(|name| Format::named(name));
        let format = named.or(output.and_then(|path| Format::of(path)));
        let is_stub = matches!(matches.try_get_one::<bool>("stub"), Ok(Some(true)));
        if format.is_none() && output.is_some() && !is_stub {
            return Err(InputError::new(format!(
                "--output: expected one of the extensions {}, or else --format",
                Format::ALL.iter().map(|format| format.2).unique().join(", ")
            )));
        }
        if matches!(format, Some(Format::Gif | Format::Png | Format::Bytes))
            && output.is_none()
            && io::stdout().is_terminal()
        {
            return Err(InputError::new("--format: that is no text for a terminal: add --output FILE, or a pipe"));
        }
        // The folders come first, because the output may go into one of them.
        for flag in ["answer-files", "readmemh"] {
            if let Ok(Some(folder)) = matches.try_get_one::<PathBuf>(flag) {
                outputs.open_folder(folder)?;
            }
        }
        let destination = output.map_or_else(|| outputs.open_standard(), |path| outputs.open(path))?;
        let answer_key = matches.try_get_one::<PathBuf>("answer-key").ok().flatten();
        let answer_key = answer_key.map(|path| outputs.open(path)).transpose()?;
        let mut options = arguments::options(matches);
        let follows_locale = match format {
            None | Some(Format::Text) => destination.is_standard(),
            Some(Format::Markdown | Format::Csv) => destination.is_standard() && io::stdout().is_terminal(),
            Some(_) => false,
        };
        if !follows_locale {
            options.theme = options.theme.for_files();
        }
        // A recording or a picture should not depend on the terminal that it was made in.
        if format.is_some_and(Format::shows_screens) {
            options.theme.colours = Colours::Many;
        }
        if options.is_figure && !format.is_some_and(Format::can_hold_figure) {
            return Err(InputError::new("--figure: add --output FILE.svg, FILE.png or FILE.tex"));
        }
        Ok(Request { matches, options, format, output, outputs, answer_key, destination })
    }

    pub fn is_interactive(&self) -> bool {
        self.format.is_none() && self.output.is_none() && !self.options.no_steps && environment::has_screen()
    }

    pub fn keys(&self, command: &str) -> Result<Keys, InputError> {
        let keys = match self.matches.try_get_one::<PathBuf>("source").ok().flatten() {
            Some(path) if command == "qr" => keys_of_picture(&file::read_file(path)?, &path.to_string_lossy())?,
            Some(path) if command == "scan" && path.extension().is_none_or(|extension| extension != "toml") => {
                Keys::default().with(Key::Task, command).with(Key::Received, format!("@{}", path.display()))
            }
            Some(path) if command == "scan" => load(path)?.with(Key::Task, command),
            Some(path) => load(path)?,
            None if ["check", "practice", "decode", "vectors"].contains(&command) => Keys::default(),
            None => Keys::default().with(Key::Task, command),
        };
        arguments::apply(self.matches, keys)
    }

    pub fn print<T>(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T, Error> {
        let result = self.outputs.write(&self.destination, write)?;
        if self.outputs.is_untouched(&self.destination) {
            self.note(&format!("there is nothing to write, so {} is not touched", self.destination.path.display()));
        }
        Ok(result)
    }

    /// Prints a remark on standard error.
    pub fn note(&self, remark: &str) {
        // A closed standard error is no reason to lose the output.
        let _ = writeln!(io::stderr(), "note: {}", arguments::theme(self.matches).words(&sanitize(remark)));
    }

    /// Repeats remarks on standard error, if the output goes where nobody is looking or has no place for them.
    pub fn warn(&self, remarks: impl FnOnce() -> Vec<String>) {
        if self.output.is_some()
            || self.format.is_some_and(|format| format.shows_screens() || matches!(format, Format::Csv | Format::Bytes))
        {
            for remark in remarks() {
                self.note(&remark);
            }
        }
    }

    /// Prints what a command with no steps found: as JSON, or as a document in any markup.
    pub fn report(
        &self,
        json: Document<Json, [(); 0]>,
        body: impl FnOnce(&mut Writer) -> io::Result<()>,
    ) -> Result<(), Error> {
        let Options { no_steps, theme, .. } = self.options;
        self.warn(|| json.remarks.clone());
        if self.format == Some(Format::Json) {
            return self.print(|out| Document { steps: (!no_steps).then_some([]), ..json }.write(out, theme.ascii));
        }
        let refusal =
            || InputError::new(format!("--format: {} can be written as text, markdown, latex or json", json.task));
        if self.options.is_figure {
            return Err(InputError::new(format!("--figure: {} has no picture", json.task)).into());
        }
        let markup = self.format.unwrap_or(Format::Text).markup(&self.options).ok_or_else(refusal)?;
        self.print(|out| Writer::whole(out, &*markup, body))
    }
}

/// The keys of a file, of standard input, of a picture of a QR code, or of an example.
pub fn load(path: &Path) -> Result<Keys, InputError> {
    let name = path.to_string_lossy();
    let bytes = match examples::named(&name) {
        _ if name == "-" => file::read_limited(files::standard_input()?, "standard input")?,
        Some(example) if !path.is_file() => return Ok(example.keys()),
        _ if !path.exists() => return Err(unknown(&name)),
        _ => file::read_file(path)?,
    };
    if is_picture(&bytes) {
        return keys_of_picture(&bytes, &name);
    }
    Ok(Keys::from_bytes(&bytes, &name)?.beside(path.parent().unwrap_or(Path::new(""))))
}

fn unknown(name: &str) -> InputError {
    let commands = Task::NAMED
        .iter()
        .map(|task| task.0)
        .chain(["open", "vectors", "check", "practice", "learn", "glossary", "examples"]);
    let hint = match nearest(name, examples::all().map(|example| example.name).chain(commands)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "`errata examples` lists the examples".into(),
    };
    InputError::new(format!("there is no file, example or command `{name}`; {hint}"))
}
