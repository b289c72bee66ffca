//! Lessons as a reader takes them, and the course around them.

use super::*;
use crate::learn::{Lesson, Progress, course};
use crate::view::proofread;

fn at_page(lesson: &str, page: usize) -> App {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.learn(course::named(lesson).unwrap().lesson().unwrap());
    app.turn_to(page - 1);
    app
}

fn own_lesson(text: &str) -> Lesson {
    Lesson::from_text(text, "own.toml").unwrap()
}

#[test]
fn every_page_fits_uses_known_terms_and_keeps_its_answer_to_itself() {
    let of = |listing: &course::CourseEntry| {
        proofread::faults(listing.lesson().unwrap())
            .into_iter()
            .map(|fault| format!("{}: {fault}", listing.name))
            .collect_vec()
    };
    let faults = course::all().iter().flat_map(of).join("\n");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn proofreading_finds_each_kind_of_fault() {
    let wide = format!("say = 'Look.'\ntable = 'row{}'", " | a long phrase".repeat(8));
    for (beat, fault) in [
        ("say = 'It is {codeword}. What is it?'\nask = 'codeword'", "can be read off"),
        ("say = 'Take the syndrome.'", "“syndrome” is explained in"),
        ("say = 'Look.'\nshow = ['Nonsense']", "no pane `nonsense`"),
        (&format!("say = '{}'", "Words go on. ".repeat(200)), "too long"),
        (&wide, "too wide"),
    ] {
        let file = format!("version = 2\ntitle = 'T'\nneeds = ['repetition']\n[[beat]]\nexample = 'rs-euclid'\n{beat}");
        let faults = proofread::faults(own_lesson(&file)).join("\n");
        assert!(faults.contains(fault), "{fault}: {faults}");
    }
}

#[test]
fn a_lesson_answers_mistakes_notices_a_breakage_and_leads_on() {
    let mut app = at_page("repetition", 6);
    press(&mut app, "'2' Enter");
    assert_shows(&app, &["Not yet", "places in which they agree"]);
    press(&mut app, "'5' Enter");
    assert_shows(&app, &["Go along the two rows"]);
    press(&mut app, "'3' Enter");
    assert_shows(&app, &["Right"]);
    press(&mut app, "Enter '10' Enter Enter '11' Enter Enter e Home Space");
    assert_shows(&app, &["You did it"]);
    press(&mut app, "Enter Enter '3' Enter Enter Enter");
    assert!(app.progress.finished.contains("repetition"));
    press(&mut app, "Enter");
    assert_eq!(app.mode(), Mode::Practice);
    press(&mut app, "Esc Enter Enter Esc Esc Home");
    assert_shows(&app, &["Go on with lesson 2"]);
}

#[test]
fn the_stepper_and_the_method_are_one_key_away() {
    let mut app = at_page("repetition", 5);
    let page = screen(&app);
    press(&mut app, "x");
    assert_shows(&app, &["step 1/"]);
    press(&mut app, "Right x");
    assert_eq!(screen(&app), page);
    press(&mut app, "m");
    assert_shows(&app, &["Choose the codeword with the smallest count"]);
}

#[test]
fn the_right_choice_takes_every_place() {
    let place = |seed: u64| {
        let mut app = at_page("repetition", 1);
        app.seed = seed;
        app.turn_to(2);
        let run = app.session.unwrap().lesson_run.unwrap();
        run.choices().iter().position(|choice| choice.text.plain().starts_with("111")).unwrap()
    };
    assert_eq!((1..20).map(place).sorted().dedup().collect_vec(), [0, 1, 2]);
}

#[test]
fn a_lesson_in_the_first_format_is_a_caption_on_the_stepper() {
    let file = "title = 'Old'\n[[beat]]\nexample = 'rs-euclid'\nsay = 'Which?'\nchoices = ['this', 'that']\nanswer = 2\n\
                [[beat]]\nsay = 'Predict.'\nask = 'S1'";
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.seed = 7;
    app.learn(own_lesson(file));
    assert_shows(&app, &["Which?", "step 1/"]);
    press(&mut app, "'1' Enter");
    assert_shows(&app, &["Not that one"]);
    press(&mut app, "'2' Enter Enter 'a^2' Enter");
    assert_shows(&app, &["Right."]);
}

#[test]
fn progress_in_the_first_format_opens_where_it_was_left() {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.progress = toml::from_str("lesson = 'distance'\nbeat = 2\nfinished = ['parity', 'repetition']").unwrap();
    app.learn(app.progress.due().unwrap().lesson().unwrap());
    let run = app.session.unwrap().lesson_run.unwrap();
    assert_eq!((&*run.lesson.name, run.index, app.progress.finished.len()), ("distance", 2, 2));
}

#[test]
fn a_review_starts_with_what_went_badly_and_waits_longer_for_what_went_well() {
    let mut progress = Progress { finished: ["hamming", "viterbi"].map(String::from).into(), ..Progress::default() };
    progress.record("hamming", 100, true);
    progress.record("viterbi", 100, false);
    let due = |progress: &Progress, day| progress.to_review(day).iter().map(|listing| listing.name).join(" ");
    assert_eq!([100, 101, 104].map(|day| due(&progress, day)), ["", "viterbi", "viterbi hamming"]);
    progress.record("hamming", 104, true);
    assert_eq!([111, 112].map(|day| due(&progress, day)), ["viterbi", "viterbi hamming"]);
}

#[test]
fn the_short_way_to_viterbi_passes_no_finite_field() {
    let way = course::named("viterbi").unwrap().short_way().iter().map(|listing| listing.name).collect_vec();
    assert!(way.len() <= 10 && way.contains(&"convolutional") && !way.contains(&"extension-fields"), "{way:?}");
    assert_eq!(way.last(), Some(&"viterbi"));
}

#[test]
fn a_calculation_is_no_answer_to_itself() {
    let file = "version = 2\ntitle = 'T'\n[[beat]]\nexample = 'rs-euclid'\nsay = 'Add.'\ncalculate = 'a^3 + a^4'";
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.learn(own_lesson(file));
    press(&mut app, "'a^3+a^4' Enter");
    assert_shows(&app, &["still has to be worked out"]);
    press(&mut app, "'a^6' Enter");
    assert_shows(&app, &["Right"]);
}
