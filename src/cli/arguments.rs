//! The command line. Every key in the vocabulary is a flag.

use std::ffi::OsString;
use std::mem;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use itertools::iproduct;

use crate::export::cast::Action;
use crate::export::{Detail, Format, Options};
use crate::problem::file::REPEATED;
use crate::problem::keys::Entry;
use crate::problem::vocabulary::{Group, KEYS, Key, PARTS, lookup, normalised};
use crate::problem::{InputError, Keys, Task};
use crate::study::topics::{LEVELS, TOPICS};
use crate::view::theme::Theme;

/// Each task's command, with what it does and an example.
const TASKS: [(Task, &str, &str); 12] = [
    (Task::Decode, "Decode a word, step by step", "--code 'rs(7,3)' --received 'a^3 1 a a^2 a^3 a 1'"),
    (Task::Encode, "Encode a message", "--code 'cyclic(7)' --generator '1 + x + x^3' --message 1011"),
    (Task::Inspect, "Show what a code is made of, and what it can correct", "--code 'bch(15,7)'"),
    (Task::Field, "Build a finite field's table", "--field 16"),
    (Task::Gcd, "Run Euclid's algorithm on two polynomials", "--polynomials 'x^6 + 1; x^4 + x'"),
    (Task::Factor, "Factor a polynomial by Berlekamp's algorithm", "--polynomial 'x^15 - 1'"),
    (Task::Dft, "Take a Fourier transform over a finite field", "--field 8 --vector '0 0 a a^2 0 0 0'"),
    (Task::Lfsr, "Find the shortest shift register that yields a sequence", "--sequence 001101110"),
    (Task::Hats, "Play the hat game", "--hats 1011001"),
    (
        Task::Identify,
        "Find the code that a word belongs to",
        "--received hex:10200c566180ec11ec11ec11ec11ec11a524d4c1ed36c7872c55",
    ),
    (Task::Simulate, "Measure error rates", "--code 'rs(15,9)' --channel symbol --at '0.1 0.2'"),
    (Task::Qr, "Correct a QR code in a picture, or make one to damage", "--text 'Hello, world'"),
];

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn size(text: &str) -> Result<(u16, u16), String> {
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some((width.parse().ok()?, height.parse().ok()?)));
    sides
        .filter(|(width, height)| (1..=1000).contains(width) && (1..=500).contains(height))
        .ok_or_else(|| "expected columns and rows such as 100x30, up to 1000x500".into())
}

fn pace(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|pace| (0.001..=100.0).contains(pace))
        .ok_or_else(|| "expected a factor from 0.001 to 100".into())
}

fn output_arguments() -> impl Iterator<Item = Arg> {
    [
        option("format", "FORMAT", "Print this instead of opening the stepper")
            .value_parser(PossibleValuesParser::new(Format::ALL.map(|format| format.1)))
            .ignore_case(true),
        option("output", "FILE", "Write to a file, in the format of its extension")
            .short('o')
            .value_parser(value_parser!(PathBuf)),
        flag("no-steps", "Leave the steps out, and give only the results"),
        option("detail", "DETAIL", "How much a document or recording shows [default: steps, or groups past 200]")
            .value_parser(["stages", "groups", "steps", "inner"]),
        option("step", "N", "Open the stepper, or draw the svg, at this step")
            .value_parser(value_parser!(u64).range(1..)),
        option("from", "STEP|STAGE", "Start a document or recording here"),
        option("to", "STEP|STAGE", "End a document or recording here"),
        option("size", "COLSxROWS", "The size of a recording or picture [default: 80x24]").value_parser(size),
        option("pace", "FACTOR", "Scale the time that each step of a recording stays up").value_parser(pace),
        option("keys", "SCRIPT", "Record these keys and pauses: 'Right*3 Tab 2s i'")
            .value_parser(Action::script)
            .allow_hyphen_values(true),
        flag("play", "Play through by itself, and exit"),
        flag("ascii", "Keep to ASCII everywhere"),
    ]
    .into_iter()
    .map(|argument| argument.help_heading("Output"))
}

fn key_argument(name: String, key: &Key) -> Arg {
    let choices = if key.choices.len() > 1 && key.name != "code" {
        format!(" [{}]", key.choices.join(", "))
    } else {
        String::new()
    };
    let argument = Arg::new(name.clone())
        .long(name)
        .value_name("VALUE")
        .help(format!("{}{choices}", key.help))
        .allow_hyphen_values(true)
        .action(ArgAction::Append);
    let argument = if key.name == "inverse" {
        argument.allow_hyphen_values(false).num_args(0..=1).default_missing_value("true")
    } else {
        argument
    };
    argument.help_heading(match key.group {
        Group::Reader => "Notation",
        Group::Field | Group::Code => "Code",
        Group::Trellis => "Convolutional code",
        Group::Of(_) => "Problem",
    })
}

/// Every key is accepted everywhere, but only those of a task are listed under it.
fn key_arguments(task: Option<Task>) -> impl Iterator<Item = Arg> {
    let own =
        KEYS.iter().map(move |key| key_argument(key.name.into(), key).hide(task.is_none_or(|task| !task.takes(key))));
    let of_parts = iproduct!(PARTS, KEYS)
        .filter(|(_, key)| Task::Simulate.takes(key))
        .map(|(part, key)| key_argument(format!("{part}.{}", key.name), key).hide(true));
    own.chain(of_parts)
}

fn subcommand(
    name: &'static str,
    about: &'static str,
    example: &str,
    task: Option<Task>,
    wanted: Option<&str>,
) -> Command {
    let more = if task.is_none() {
        "\n\nAny key is a flag here too, and overrides the file's: see `errata decode --help`."
    } else {
        ""
    };
    let command = Command::new(name)
        .about(about)
        .after_help(format!("Example:\n  errata {name} {example}{more}"))
        .args_override_self(true);
    // Two hundred flags for each of fifteen commands would be most of the time before the first frame.
    if wanted.is_none_or(|wanted| wanted == name) {
        command.args(key_arguments(task)).args(output_arguments())
    } else {
        command
    }
}

/// `wanted` is the one subcommand that needs its flags, if that is known.
pub fn command(wanted: Option<&str>) -> Command {
    let source = |help: &'static str| {
        Arg::new("source").value_name("FILE|EXAMPLE").help(help).value_parser(value_parser!(PathBuf))
    };
    let tasks = TASKS.map(|(task, about, example)| match subcommand(task.name(), about, example, Some(task), wanted) {
        command if task == Task::Qr => command.arg(source("A picture in PNG or JPEG").value_name("IMAGE")),
        command => command,
    });
    let practice = [
        option("topic", "TOPIC", "Draw a problem on this topic")
            .value_parser(PossibleValuesParser::new(TOPICS.iter().map(|topic| topic.name))),
        option("level", "LEVEL", "How hard it is, from 1 to 3")
            .value_parser(value_parser!(u64).range(1..=LEVELS as u64)),
        option("count", "N", "Write so many different problems, and after them their answers")
            .value_parser(value_parser!(u64).range(1..=1000)),
    ];
    // In practice, a level is the problem's and not a QR code's.
    let practise = subcommand(
        "practice",
        "Be asked for each value before it is shown",
        "--topic euclid --level 2 --seed 7",
        None,
        wanted,
    );
    let practise = Command::new("practice")
        .about(practise.get_about().cloned().unwrap_or_default())
        .after_help(practise.get_after_help().cloned().unwrap_or_default())
        .args(practise.get_arguments().filter(|argument| argument.get_id() != "level").cloned());
    let checking = [
        flag("stub", "Print the problem with empty answers, to fill in"),
        flag("open", "Open the stepper at the first mistake"),
    ];
    Command::new("errata")
        .version(env!("CARGO_PKG_VERSION"))
        .about(
            "A debugger for error-correcting decoders. With no command it shows the examples; `errata FILE` opens a \
             problem file.",
        )
        .after_help("Exit status: 0 done; 1 the decoder failed or miscorrected, or check found a mistake; 2 bad input.")
        .args([flag("ascii", "Keep to ASCII everywhere"), flag("no-steps", "").hide(true)])
        .subcommand(
            subcommand("open", "Run a problem file or a built-in example", "rs-euclid --algorithm bm", None, wanted)
                .arg(source("A problem file, - for standard input, or an example").required(true)),
        )
        .subcommands(tasks)
        .subcommand(
            subcommand("check", "Compare a file's [answers] with the truth", "rs-euclid --stub", None, wanted)
                .arg(source("A problem file with answers"))
                .args(checking),
        )
        .subcommand(practise.arg(source("The problem; without one, a topic is offered")).args(practice))
        .subcommand(
            Command::new("examples")
                .about("List the built-in examples")
                .after_help("Example:\n  errata examples")
                .args([flag("ascii", "Keep to ASCII"), flag("no-steps", "").hide(true)]),
        )
        .subcommand(
            Command::new("completions")
                .about("Print completions for a shell")
                .after_help("Example:\n  errata completions bash")
                .arg(Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell)))
                .arg(flag("no-steps", "").hide(true)),
        )
        .subcommand(
            Command::new("man")
                .about("Print the manual page")
                .after_help("Example:\n  errata man")
                .arg(flag("no-steps", "").hide(true)),
        )
}

/// Spells the flags of keys in the one way, and makes `errata FILE` into `errata open FILE`.
pub fn tidied(mut words: Vec<OsString>) -> Vec<OsString> {
    let mut is_value = false;
    for word in words.iter_mut().skip(1) {
        let flag = word
            .to_str()
            .and_then(|word| word.strip_prefix("--"))
            .filter(|_| !is_value)
            .map(|flag| flag.split_at(flag.find('=').unwrap_or(flag.len())));
        let respelled = flag
            .filter(|(name, _)| lookup(&normalised(name)).is_some())
            .map(|(name, value)| (format!("--{}{value}", normalised(name)), value.is_empty() && name != "inverse"));
        is_value = respelled.as_ref().is_some_and(|respelled| respelled.1);
        if let Some((flag, _)) = respelled {
            *word = flag.into();
        }
    }
    let is_command = |word: &str| {
        word.starts_with('-') && word != "-" || word == "help" || command(Some("")).find_subcommand(word).is_some()
    };
    if words.get(1).is_some_and(|word| !word.to_str().is_some_and(is_command)) {
        words.insert(1, "open".into());
    }
    words
}

/// Sets the keys that were given as flags.
pub fn apply(matches: &ArgMatches, keys: &mut Keys, folder: &Path) -> Result<(), InputError> {
    let mut given = Keys::default();
    for name in matches.ids().map(|id| id.as_str()).filter(|name| lookup(name).is_some()) {
        let Ok(Some(values)) = matches.try_get_many::<String>(name) else { continue };
        let each = values.map(|value| {
            let mut one = Keys::default().try_with(name, value)?;
            one.read_files(folder).map(|()| one.entry(name).cloned().unwrap_or_else(|| Entry::new(name, "")))
        });
        let mut entries = each.collect::<Result<Vec<Entry>, _>>()?;
        let is_repeatable = name == "versus" || name == "received" && keys.task() == Ok(Task::Identify);
        let joined = is_repeatable.then(|| {
            Entry::new(name, &itertools::Itertools::join(&mut entries.iter().map(|entry| &entry.text), REPEATED))
        });
        let entry = joined.or(entries.pop()).unwrap_or_else(|| Entry::new(name, ""));
        given.insert(entry.clone())?;
        keys.insert(entry)?;
    }
    // A word made anew replaces the file's, which would otherwise win.
    if given.get("received").is_none()
        && ["errors", "random-errors", "random-erasures", "syndromes"].iter().any(|key| given.get(key).is_some())
    {
        *keys = mem::take(keys).without(&["received"]);
    }
    Ok(())
}

pub fn theme(matches: &ArgMatches) -> Theme {
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    Theme { colour, ascii: matches.try_get_one::<bool>("ascii").ok().flatten() == Some(&true) }
}

pub fn options(matches: &ArgMatches) -> Options {
    let details =
        [("stages", Detail::Stages), ("groups", Detail::Groups), ("steps", Detail::Steps), ("inner", Detail::Inner)];
    Options {
        theme: theme(matches),
        size: matches.get_one("size").copied(),
        step: matches.get_one::<u64>("step").map(|step| *step as usize - 1),
        no_steps: matches.get_flag("no-steps"),
        detail: matches
            .get_one::<String>("detail")
            .and_then(|name| details.iter().find(|detail| detail.0 == name))
            .map(|detail| detail.1),
        from: matches.get_one("from").cloned(),
        to: matches.get_one("to").cloned(),
        pace: matches.get_one("pace").copied(),
        keys: matches.get_one("keys").cloned(),
    }
}
