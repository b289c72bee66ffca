//! Carries out `:save` and `:export`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::export::outputs::Outputs;
use crate::export::{self, Format, Options, problem_file};
use crate::problem::Keys;
use crate::problem::input::{file, files};
use crate::scene::Tone;
use crate::view::{App, WriteRequest};

pub fn write(app: &mut App, mut request: Box<WriteRequest>) {
    let mut typed = PathBuf::from(&request.file_name);
    if request.export.is_none() && typed.extension().is_none() {
        typed.set_extension("toml");
        request.file_name = typed.display().to_string();
    }
    let path = expand_tilde(&typed);
    let format = match (request.export, Format::of(&path)) {
        (None, _) => None,
        (Some(_), Some(format)) => Some(format),
        (Some(_), None) => {
            return app
                .notify("the format comes from the extension: .txt, .md, .tex, .json, .svg, .png or .cast", Tone::Bad);
        }
    };
    let opened = if format.is_none() { opened_problem(&path) } else { None };
    let outputs = Outputs::default();
    let output = match if opened.is_some() { outputs.open_over_input(&path) } else { outputs.open(&path) } {
        Ok(output) if output.is_standard() => return app.notify("that is the screen: name a file", Tone::Bad),
        Ok(output) => output,
        Err(error) => return app.notify(error.brief(), Tone::Bad),
    };
    if !request.overwrite && path.exists() {
        return app.confirm(request);
    }
    let (problem, size) = (&request.problem, Some((app.area.width, app.area.height)));
    let options = Options { theme: app.theme.for_files(), size, step: request.export, ..Options::default() };
    let written = outputs.write(&output, |out| match (format, &opened) {
        (Some(format), _) => export::write(out, problem, format, &options).map(drop),
        (None, Some(old)) => out.write_all(problem_file::updated(old, &problem.to_toml())?.as_bytes()),
        (None, None) => out.write_all(problem.to_toml().as_bytes()),
    });
    // The thread that ends the process on a signal waits for this lock, so the file is not left half written.
    let _stdout = io::stdout().lock();
    match written.and_then(|()| outputs.commit()) {
        Ok(()) if format.is_none() => {
            app.mark_saved(&problem.keys());
            app.notify(format!("saved; to open it again, run: errata {}", path.display()), Tone::Good)
        }
        Ok(()) => app.notify(format!("wrote {}", path.display()), Tone::Good),
        Err(error) => app.notify(super::reason(error), Tone::Bad),
    }
}

/// Expands `~`, as a shell would have done.
fn expand_tilde(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

/// The text of a file, if it is the problem file that was opened. That is the only input that may be written.
fn opened_problem(path: &Path) -> Option<String> {
    if !files::was_read(path) {
        return None;
    }
    let text = file::unicode(&fs::read(path).ok()?)?;
    let is_problem = Keys::from_toml(&text, "").is_ok_and(|keys| keys != Keys::default());
    is_problem.then_some(text)
}
