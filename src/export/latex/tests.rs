//! The tests that run pdflatex are skipped by default. `cargo test latex -- --ignored` runs them, as `.ci/run` does.

use std::process::Command;

use itertools::Itertools;

use crate::export::{Format, Options, write};
use crate::problem::Problem;
use crate::testing::{every_example, example};

const BEGIN: &str = "\\begin{document}";
const END: &str = "\\end{document}";

fn source(problem: &Problem, format: Format) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, problem, format, &Options::default()).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Sets some problems in one run, and returns its log, which has the page on which each ends.
fn typeset(problems: impl Iterator<Item = (&'static str, Problem)>, format: Format) -> String {
    let mut document = String::new();
    for (name, problem) in problems {
        let source = source(&problem, format);
        assert!(!source.contains("scale="), "{name} shrinks its type");
        let (preamble, body) = source.split_at(source.find(BEGIN).unwrap() + BEGIN.len());
        document += if document.is_empty() { preamble } else { "" };
        document += &body.replace(END, &format!("\\clearpage\\typeout{{after {name} comes page \\thepage.}}"));
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.tex"), document + END).unwrap();
    let flags = ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "all.tex"];
    let ran = Command::new("pdflatex").args(flags).current_dir(&folder).output().expect("pdflatex must be installed");
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("all.log")).unwrap()).into_owned();
    assert!(ran.status.success(), "{}", log.lines().tail(40).join("\n"));
    // The log ends with the fonts that were used, which have their sizes in their names.
    let fonts = log.replace('\n', "");
    assert!(!["5.pfb", "6.pfb", "r7.pfb", "i7.pfb", "y7.pfb"].iter().any(|small| fonts.contains(small)));
    log
}

#[test]
#[ignore = "needs pdflatex, with TikZ and beamer"]
fn every_example_compiles_in_type_of_8_points_or_more() {
    let log = typeset(every_example(), Format::Latex);
    assert_eq!(log.matches(" comes page ").count(), every_example().count());
}

#[test]
#[ignore = "needs pdflatex, with TikZ and beamer"]
fn the_first_examples_take_two_pages_each() {
    for name in ["rs-euclid", "viterbi"] {
        let log = typeset([(name, example(name))].into_iter(), Format::Latex);
        assert!(log.contains("comes page 3.") || log.contains("comes page 2."), "{name}");
        assert!(!log.contains("Overfull"), "{name}");
    }
}

#[test]
fn every_step_of_a_textbook_problem_has_a_slide_with_its_picture_and_its_working() {
    let problem = example("viterbi");
    let source = source(&problem, Format::Beamer);
    let slides = source.split("\\begin{step}").skip(1).collect_vec();
    assert_eq!(slides.len(), problem.steps().len());
    assert!(slides.iter().all(|slide| slide.contains("tikzpicture")) && slides.iter().all_unique());
    assert!(slides[25].contains("Add, compare, select") && slides[25].contains("survives"));
}

#[test]
fn a_name_keeps_its_accents_or_is_given_in_latin_letters_too() {
    use crate::text::latex::escaped;
    assert_eq!(escaped("Nguye\u{302}\u{303}n"), "Nguy\\stacked{126}{\\stacked{94}{e}}n");
    assert_eq!(escaped("Wałęsa"), "Wał\\ogonek{e}sa");
    assert_eq!(escaped("Иван Ivan"), "\\foreign{1048}{Иван}{Ivan} Ivan");
}

#[test]
#[ignore = "needs pdflatex, with TikZ and beamer"]
fn nothing_overflows_a_slide() {
    let names = ["rs-euclid", "viterbi", "hamming-syndrome", "sum-product"];
    let log = typeset(names.map(|name| (name, example(name))).into_iter(), Format::Beamer);
    assert!(!log.contains("Overfull"), "{log}");
}
