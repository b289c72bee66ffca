//! The command man: one manual page, which describes every command itself.

use std::io::{self, Write};

use clap::{Arg, Command};
use clap_mangen::Man;
use itertools::Itertools;
use roff::{Roff, bold, italic, roman};

/// The flags of `decode` stand for those that the commands share. Any other flag is described under its own command.
pub fn write(out: &mut dyn Write, program: &Command) -> io::Result<()> {
    let of_decode = program.find_subcommand("decode").into_iter().flat_map(Command::get_arguments);
    let shared = of_decode.filter(|flag| !flag.is_positional() && !flag.is_hide_set()).cloned().collect_vec();
    let mut commands = Roff::new();
    commands.control("SH", ["COMMANDS"]);
    for command in program.get_subcommands() {
        describe(&mut commands, command, &shared);
    }
    commands.control("SH", ["EXIT STATUS"]);
    commands.text([roman(program.get_after_help().map(ToString::to_string).unwrap_or_default())]);

    let mut opening = Roff::new();
    opening.control("SH", ["NAME"]).text([roman("errata - a debugger for error-correcting decoders")]);
    opening.control("SH", ["SYNOPSIS"]).text([bold("errata"), roman(" [COMMAND] [OPTIONS]")]);

    let page = Man::new(program.clone().args(shared));
    page.render_title(out)?;
    opening.to_writer(out)?;
    page.render_description_section(out)?;
    commands.to_writer(out)?;
    page.render_options_section(out)?;
    page.render_version_section(out)
}

fn describe(page: &mut Roff, command: &Command, shared: &[Arg]) {
    page.control("SS", [command.get_name()]);
    page.text([roman(format!("{}.", command.get_about().unwrap_or_default()))]);
    let is_shared = |own: &Arg| shared.iter().any(|flag| flag.get_id() == own.get_id());
    for argument in command.get_arguments().filter(|own| !own.is_hide_set() && !is_shared(own)) {
        let flag = argument.get_long().map(|name| format!("--{name} ")).unwrap_or_default();
        let values = argument.get_value_names().unwrap_or_default().iter().join(" ");
        let values =
            if values.is_empty() && flag.is_empty() { argument.get_id().as_str().to_uppercase() } else { values };
        page.control("TP", []).text([bold(flag), italic(values)]);
        page.text([roman(argument.get_help().map(ToString::to_string).unwrap_or_default())]);
    }
    for paragraph in command.get_after_help().map(ToString::to_string).unwrap_or_default().split("\n\n") {
        page.control("PP", []).text([roman(paragraph.split_whitespace().join(" "))]);
    }
}
