//! The commands and their flags. Every key in the vocabulary is a flag.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, value_parser};
use itertools::{Itertools, iproduct};

use super::learn::PROBLEM_ONLY_FLAGS;
use crate::export::palette::Palette;
use crate::export::recording::script::Action;
use crate::export::{Detail, Format};
use crate::problem::spec::Part;
use crate::problem::spec::chains::CHAINS;
use crate::problem::spec::task::Group;
use crate::problem::{Key, Task};
use crate::study::topics::{LEVELS, TOPICS};

const ABOUT: &str = "A debugger for error-correcting decoders. With no command it shows the course and the examples; \
                     `errata FILE` opens a problem file, and `errata help TERM` explains a term.";
const STATUSES: &str =
    "Exit status: 0 done; 1 the decoder failed or miscorrected, or check found a mistake; 2 bad input.";

/// Each task's command, with what it does and an example.
const TASKS: [(Task, &str, &str); 17] = [
    (Task::Decode, "Decode a word, step by step", "'rs(7,3)' 'a^3 1 a a^2 a^3 a 1'"),
    (Task::Encode, "Encode a message", "--code 'cyclic(7)' --generator '1 + x + x^3' --message 1011"),
    (Task::Inspect, "Show what a code is made of, and what it can correct", "--code 'bch(15,7)'"),
    (Task::Field, "Build a finite field's table", "16"),
    (Task::Calc, "Calculate with elements, polynomials and matrices", "'M = [1 a; a^2 1]' 'inv(M)' --field 8"),
    (Task::Gcd, "Run Euclid's algorithm on two polynomials", "'x^6 + 1' 'x^4 + x'"),
    (Task::Factor, "Factor a polynomial by Berlekamp's algorithm", "'x^15 - 1'"),
    (Task::Dft, "Take a Fourier transform over a finite field", "'0 0 a a^2 0 0 0' --field 8"),
    (Task::Lfsr, "Find the shortest shift register that yields a sequence", "001101110"),
    (Task::Bounds, "Find how many words a code of some length and distance can have", "--n 15 --distance 5"),
    (Task::Capacity, "Find a channel's capacity, or the Shannon limit of a rate", "--channel awgn --rate 1/2"),
    (Task::Threshold, "Find the threshold of an LDPC ensemble by density evolution", "--degrees '3 6'"),
    (Task::Hats, "Play the hat game", "1011001"),
    (
        Task::Identify,
        "Find the code that a word belongs to",
        "hex:10200c566180ec11ec11ec11ec11ec11a524d4c1ed36c7872c55",
    ),
    (Task::Simulate, "Measure error rates", "--code 'rs(15,9)' --channel symbol --at '0.1 0.2'"),
    (Task::Qr, "Correct a QR code in a picture, or make one to damage", "--text 'Hello, world'"),
    (
        Task::Scan,
        "Find and decode every frame of a capture",
        "--code 'hamming(7,4)' --sync 11100010010 --received '00 11100010010 0110011 11100010010 1010111'",
    ),
];

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn path(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    option(name, value, help).value_parser(value_parser!(PathBuf))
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
        option(
            "detail",
            "DETAIL",
            "Show the ends of stages or groups, or every step [otherwise a model answer, or a short tour]",
        )
        .value_parser(Detail::NAMED.map(|detail| detail.0)),
        option("step", "N", "Open the stepper, or draw the picture, at this step")
            .value_parser(value_parser!(u64).range(1..)),
        flag("figure", "Write only the main picture of the step, as .svg, .png or TikZ in .tex"),
        option("from", "STEP|STAGE", "Start a document or recording here"),
        option("to", "STEP|STAGE", "End a document or recording here"),
        option("size", "COLSxROWS", "The size of a recording or picture [default: 80x24]").value_parser(size),
        option("pace", "FACTOR", "Scale the time that each step of a recording stays up").value_parser(pace),
        option("keys", "SCRIPT", "Record these keys, captions and pauses: 'Right say:\"Look\" point:S1 2s', or @FILE")
            .value_parser(Action::script)
            .allow_hyphen_values(true),
        option("theme", "THEME", "The colours of a recording or picture")
            .value_parser(Palette::NAMED.map(|named| named.0)),
        flag("play", "Play through by itself, and exit"),
    ]
    .into_iter()
    .map(|argument| argument.help_heading("Output"))
}

fn key_argument(name: String, key: Key) -> Arg {
    let heading = match key.group() {
        Group::Reader => "Notation",
        Group::Field | Group::Code => "Code",
        Group::Trellis => "Convolutional code",
        Group::Chain => "Frames",
        Group::Of(_) => "Problem",
    };
    let argument = Arg::new(name.clone()).long(name).value_name("VALUE").action(ArgAction::Append);
    let argument = argument.help(key.described()).help_heading(heading);
    if key.is_switch() {
        argument.num_args(0..=1).default_missing_value("true")
    } else {
        argument.allow_hyphen_values(true)
    }
}

/// Every key is accepted everywhere, but only those of a task are listed under it.
fn key_arguments(task: Option<Task>) -> impl Iterator<Item = Arg> {
    let is_listed = move |key: Key| task.is_some_and(|task| task.takes(key));
    let own = Key::ALL.iter().map(move |&key| key_argument(key.to_string(), key).hide(!is_listed(key)));
    let of_parts = iproduct!(Part::ALL, Key::ALL).filter(|&(_, &key)| Task::Simulate.takes(key));
    own.chain(of_parts.map(|(part, &key)| key_argument(format!("{}.{key}", part.name()), key).hide(true)))
}

fn source(help: &'static str) -> Arg {
    Arg::new("source").value_name("FILE|EXAMPLE").help(help).value_parser(value_parser!(PathBuf))
}

/// The keys that a task's bare words stand for, in order. The last takes all the words that are left.
pub fn operand_keys(task: Task) -> &'static [Key] {
    match task {
        Task::Decode => &[Key::Code, Key::Received],
        Task::Encode => &[Key::Code, Key::Message],
        Task::Inspect | Task::Bounds | Task::Simulate => &[Key::Code],
        Task::Identify => &[Key::Received],
        Task::Field => &[Key::Field],
        Task::Gcd => &[Key::Polynomials],
        Task::Factor => &[Key::Polynomial],
        Task::Dft => &[Key::Vector],
        Task::Lfsr => &[Key::Sequence],
        Task::Hats => &[Key::Hats],
        Task::Calc => &[Key::Lines],
        Task::Capacity => &[Key::Crossover],
        Task::Threshold => &[Key::Degrees],
        _ => &[],
    }
}

fn operands(task: Task) -> Option<Arg> {
    let keys = operand_keys(task);
    if keys.is_empty() {
        return None;
    }
    let help = format!("Short for {}", keys.iter().map(|key| format!("--{key}")).join(" and "));
    let argument = Arg::new("operands").value_names(keys.iter().map(|key| key.name().to_uppercase()));
    Some(argument.help(help).num_args(1..).action(ArgAction::Append))
}

fn scan_arguments() -> Vec<Arg> {
    let chains = CHAINS.iter().map(|chain| chain.name).join(", ");
    let capture = format!("The capture, or - for standard input. --code may name a whole chain: {chains}");
    let frame = option("frame", "N", "Open or print the decode of this frame, counted from 1");
    vec![source("").help(capture).value_name("FILE"), frame.value_parser(value_parser!(u64).range(1..))]
}

fn subcommand(name: &'static str, about: &'static str, example: &str) -> Command {
    Command::new(name).about(about).after_help(format!("Example:\n  errata {name} {example}")).args_override_self(true)
}

/// The commands that take a problem, before they are given the flags of its keys.
fn problem_commands() -> impl Iterator<Item = (Command, Option<Task>)> {
    let with_keys = |example: &str| {
        format!("{example}\n\nAny key is a flag here too, and overrides the file's: see `errata decode --help`.")
    };
    let open = subcommand("open", "Run a problem file or a built-in example", &with_keys("rs-euclid --algorithm bm"))
        .arg(source("A problem file, - for standard input, or an example").required(true));
    let check = subcommand(
        "check",
        "Mark the [answers] of a file or a class, or another decoder's results",
        &with_keys("rs-euclid --stub"),
    )
    .args([
        source("A problem file with answers, or a folder of them").value_name("FILE|FOLDER"),
        Arg::new("others").value_name("MORE").help("More of them").num_args(1..).value_parser(value_parser!(PathBuf)),
        path("problems", "FILE|FOLDER", "Mark against the problem that was set, or each student's own"),
        path("against", "FILE", "Compare another decoder's JSON lines, as `errata vectors` writes them, with ours")
            .conflicts_with_all(["others", "problems", "stub"]),
        flag("stub", "Print the problem with empty answers, to fill in"),
        flag("open", "Open the stepper at the first mistake"),
    ]);
    let example = with_keys("--topic euclid --level 2 --seed 7");
    let practice = subcommand("practice", "Be asked for each value before it is shown", &example).args([
        source("The problem; without one, a topic is offered"),
        option("topic", "TOPIC", "Draw a problem on this topic")
            .value_parser(PossibleValuesParser::new(TOPICS.iter().map(|topic| topic.name))),
        option("level", "LEVEL", "How hard it is, from 1 to 3")
            .value_parser(value_parser!(u64).range(1..=LEVELS as u64)),
        option("count", "N", "Write so many different problems, and after them their answers")
            .value_parser(value_parser!(u64).range(1..=1000)),
        path("names", "FILE", "Write a different problem for each name in this file").conflicts_with("count"),
        path("answer-key", "FILE", "Put the answers in this file, and not after the problems"),
        path("answer-files", "FOLDER", "Write each problem here as a file to fill in"),
    ]);
    let example = with_keys("--code 'rs(15,9)' --algorithm bm --count 20 --seed 1");
    let vectors =
        subcommand("vectors", "Write test vectors for another decoder, with every value on the way", &example).args([
            source("A problem file or an example, for its code and decoder"),
            option("count", "N", "So many, the corners first [default: 100]")
                .value_parser(value_parser!(u64).range(1..=10_000_000)),
            flag("no-erasures", "Leave out the vectors with erasures"),
            path("readmemh", "FOLDER", "Write a file for each value here, for Verilog's $readmemh")
                .conflicts_with("output"),
        ]);
    let tasks = TASKS.map(|(task, about, example)| {
        let own = match task {
            Task::Qr => vec![source("A picture in PNG or JPEG").value_name("IMAGE")],
            Task::Scan => scan_arguments(),
            _ => Vec::new(),
        };
        (subcommand(task.name(), about, example).args(own).args(operands(task)), Some(task))
    });
    [(open, None)].into_iter().chain(tasks).chain([(vectors, None), (check, None), (practice, None)])
}

/// The commands that are about the subject, and take no problem.
fn study_commands() -> [Command; 2] {
    let learn = subcommand("learn", "Take the course, from where you left it", "syndromes --format markdown").args([
        source("A lesson's name or number, or a lesson file").value_name("LESSON|FILE"),
        flag("list", "Print the lessons' names").conflicts_with("source"),
        flag("check", "Report pages that are too long, give an answer away or use a term too early").requires("source"),
    ]);
    let glossary = subcommand("glossary", "Explain a term or a symbol, as `errata help TERM` does", "error locator")
        .arg(Arg::new("term").value_name("TERM").num_args(1..).help("Without one, the whole glossary"));
    let hide_if_problem_only = |argument: Arg| {
        let is_idle = PROBLEM_ONLY_FLAGS.contains(&argument.get_id().as_str());
        argument.hide(is_idle)
    };
    [learn, glossary].map(|command| command.args(output_arguments().map(hide_if_problem_only)))
}

/// Only the commands that `needs_flags` picks get them: two hundred flags for each of fifteen commands would
/// be most of the time before the first frame.
pub fn command(needs_flags: impl Fn(&str) -> bool) -> Command {
    let with_flags = |(command, task): (Command, Option<Task>)| {
        if !needs_flags(command.get_name()) {
            return command;
        }
        // A command's own flag wins over a key of the same name: in practice, a level is not a QR code's.
        let is_free = |key: &Arg| command.get_arguments().all(|own| own.get_id() != key.get_id());
        let keys: Vec<Arg> = key_arguments(task).filter(is_free).collect();
        command.args(keys).args(output_arguments())
    };
    let everywhere = [
        flag("no-steps", "Leave the steps out, and give only the results"),
        flag("ascii", "Keep to ASCII everywhere"),
        flag("no-motion", "Show each step at once, with nothing moving"),
    ];
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell));
    Command::new("errata")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(STATUSES)
        .args(everywhere.map(|flag| flag.global(true).help_heading("Output")))
        .subcommands(problem_commands().map(with_flags))
        .subcommands(study_commands())
        .subcommand(subcommand("examples", "List the built-in examples", ""))
        .subcommand(subcommand("completions", "Print completions for a shell", "bash").arg(shell))
        .subcommand(subcommand("man", "Print the manual page", ""))
}
