use std::collections::BTreeMap;

use itertools::Itertools;

use super::glossary::{self, Context};
use super::{Challenge, Lesson, Progress, course};

use crate::testing::{every_example, example, some_steps, timeline};
use crate::text::Printer;

/// Reading a lesson fills every hole, finds every place and tries every breakage.
fn faults(lesson: &Lesson) -> Vec<String> {
    let challenges = || lesson.beats.iter().filter_map(|beat| beat.challenge.as_ref());
    let is_break = |challenge: &Challenge| matches!(challenge, Challenge::Break { .. });
    let needs = [
        ("`practice`", lesson.practice.is_some()),
        ("`about`", !lesson.about.is_empty()),
        ("`version = 2`", lesson.has_pages),
        ("a `method`", lesson.beats.iter().any(|beat| !beat.method.is_empty())),
        ("three questions", challenges().filter(|challenge| !is_break(challenge)).count() >= 3),
        ("`until`", challenges().any(is_break)),
    ];
    let mut faults = needs.iter().filter(|need| !need.1).map(|need| format!("it needs {}", need.0)).collect_vec();
    for (number, beat) in (1..).zip(&lesson.beats) {
        if let Some(Challenge::Predict(asked)) = &beat.challenge
            && !matches!(asked.judge(&beat.problem, &asked.typed()), super::Verdict::Right)
        {
            faults.push(format!("beat {number} refuses its own answer"));
        }
        if let Some(Challenge::Choose { choices, .. }) = &beat.challenge
            && choices.iter().filter(|choice| choice.reply.is_empty()).count() != 1
        {
            faults.push(format!("beat {number} needs a reply to each wrong choice"));
        }
        if beat.keys.first() == Some(&"r") && timeline(&beat.problem).step(beat.step).reason.is_none() {
            faults.push(format!("beat {number} presses r at a step with no reason"));
        }
    }
    faults.into_iter().map(|fault| format!("{}: {fault}", lesson.name)).collect()
}

#[test]
fn every_lesson_resolves_and_has_a_prediction_a_breakage_and_practice() {
    let of =
        |listing: &course::CourseEntry| listing.lesson().map_or_else(|error| vec![error.to_string()], |it| faults(&it));
    let faults = course::all().iter().flat_map(of).collect_vec();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(course::all().len() >= 20 && course::all().iter().map(|listing| listing.name).all_unique());
}

#[test]
fn a_lesson_needs_only_earlier_ones() {
    for listing in course::all() {
        assert!(
            listing.needs.iter().all(|name| course::named(name).unwrap().number < listing.number),
            "{}",
            listing.name
        );
    }
}

#[test]
fn a_fault_in_a_teachers_file_is_named_with_its_line() {
    for (beat, wanted) in [
        ("say = 'It is {S9x}.'", "no value `S9x`"),
        ("say = '$x^{10}$'", "x^(10)"),
        ("say = '$\\alpha$'", "not LaTeX"),
        ("say = 'It costs $5.'", "no `$` closes"),
        ("say = ''\nat = 'Euclyd'", "Syndromes, Euclid"),
        ("say = ''\nkeys = 's'", "`s` is not one of"),
        ("say = ''\nchoices = ['a', 'b']\nanswer = 3", "the number of one"),
        ("say = ''\nuntil = 'failed'\nset = { algorithm = 'bm' }", "does not bring about"),
    ] {
        let file = format!("title = 'T'\n[[beat]]\nexample = 'rs-euclid'\n{beat}");
        let error = Lesson::from_text(&file, "own.toml").err().unwrap().to_string();
        assert!(error.contains(wanted) && error.contains("own.toml:2"), "{error}");
    }
}

#[test]
fn a_teachers_words_are_only_words() {
    let file =
        "\u{FEFF}title = 'T'\r\n[[beat]]\r\nexample = 'rs-euclid'\r\nsay = \"- <b>\\u001b[2J ![a](b) is {S1} here\"";
    let say = Lesson::from_text(file, "own.toml").unwrap().beats.remove(0).say.remove(0);
    assert_eq!(say.plain(), "- <b>\u{FFFD}[2J ![a](b) is α² here");
    assert!(say.markdown(Printer::default()).starts_with("\\- &lt;b&gt;\u{FFFD}\\[2J \\!\\[a\\]\\(b\\) is $"));
}

#[test]
fn the_lesson_that_is_due_is_the_next_unfinished_one() {
    let name = |i: usize| course::all()[i].name.to_owned();
    let due = |progress: Progress| progress.due().map(|due| due.number);
    assert_eq!(due(Progress::default()), Some(1));
    assert_eq!(
        due(Progress { lesson: name(3), beat: 0, finished: [name(3), name(4)].into(), ..Progress::default() }),
        Some(6)
    );
    assert_eq!(due(Progress { finished: (0..course::all().len()).map(name).collect(), ..Progress::default() }), None);
}

fn context(timeline: &crate::timeline::Timeline, step: usize) -> Context {
    Context { stage: timeline.stage(step), stages: timeline.stages().iter().map(|span| span.stage).collect() }
}

#[test]
fn every_symbol_on_a_screen_has_an_entry() {
    let mut missing: BTreeMap<(crate::timeline::Stage, String), &str> = BTreeMap::new();
    // The standards run the same scripts as the small examples do, for much longer.
    let is_small = |name: &str| crate::examples::named(name).is_some_and(|it| it.topic != "Standards");
    for (name, problem) in every_example().filter(|(name, _)| is_small(name)) {
        let timeline = timeline(&problem);
        for step in some_steps(&timeline, 4) {
            let (context, texts) = (context(&timeline, step), glossary::texts(&timeline.scene(step)));
            let letters = glossary::symbols(&texts).filter(|symbol| symbol.chars().map(char::is_alphabetic).eq([true]));
            missing.extend(letters.filter(|it| context.meaning(it).is_none()).map(|it| ((context.stage, it), name)));
        }
    }
    let lines = missing.iter().map(|((stage, letter), name)| format!("\"{letter} in {stage}\", for {name}")).join("\n");
    assert!(missing.is_empty(), "add each of these to the `symbols` of an entry in assets/glossary:\n{lines}");
}

#[test]
fn a_letter_gets_the_entry_that_fits_its_problem() {
    let meaning = |name: &str, letter: &str| {
        let timeline = timeline(&example(name));
        glossary::look_up(letter, Some(&context(&timeline, timeline.len() - 1))).unwrap()[0].term.as_str()
    };
    assert_eq!(meaning("viterbi", "M"), "path metric");
    assert_eq!(meaning("cyclic-7-4", "M₃"), "minimal polynomial");
    assert_eq!(meaning("rs-euclid", "Syndromes"), "syndrome");
    assert!(glossary::look_up("sindrome", None).unwrap_err().contains("did you mean `syndrome`"));
    let twice = glossary::all().iter().map(|entry| entry.term.to_lowercase()).duplicates().collect_vec();
    assert!(twice.is_empty(), "two files of assets/glossary define {twice:?}");
}
