//! Asking the reader which of several things the keys mean.

use std::io::{self, IsTerminal, Write};

use super::{CommandResult, Error, Request, interact, new_app};
use crate::problem::{Choice, InputError, Keys};

/// Runs a command on some keys. In a terminal, any question that they raise is put to the reader.
pub fn answered(request: &Request, mut keys: Keys, run: impl Fn(Keys) -> CommandResult) -> CommandResult {
    let can_ask = io::stdin().is_terminal() && io::stdout().is_terminal() && io::stderr().is_terminal();
    loop {
        match run(keys.clone()) {
            Err(Error::Input(error)) if can_ask && error.is_question() => match ask(request, &error)? {
                Some(choice) => keys = choice.applied_to(keys),
                None => return Err(InputError::new("no choice was made").into()),
            },
            done => return done,
        }
    }
}

/// Opens the keys in the form, which offers the choices and then starts the stepper.
pub fn in_the_form(request: &Request, keys: Keys) -> CommandResult {
    let mut app = new_app(None, request.options.theme);
    app.open_form(keys);
    interact(&mut app, false)
}

fn ask<'a>(request: &Request, error: &'a InputError) -> io::Result<Option<&'a Choice>> {
    let (mut out, theme) = (io::stderr(), request.options.theme);
    writeln!(out, "{}", theme.words(&error.headline()))?;
    for (number, choice) in (1..).zip(error.choices()) {
        writeln!(out, "  {number}. {}\n     {}", theme.words(&choice.meaning), theme.words(&error.spelling(choice)))?;
    }
    write!(out, "Type the number of the one that you mean, or just Enter to stop: ")?;
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let index = line.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    Ok(index.and_then(|index| error.choices().get(index)))
}
