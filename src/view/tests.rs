//! These press keys and read the screen.

mod changing;
mod exploring;
mod lessons;
mod room;
mod studying;

use std::time::Duration;

use itertools::{Itertools, iproduct};
use ratatui::layout::Position;

use super::input::{Direction, Event, KeyCode};
use super::keymap::{BINDINGS, Mode, parse};
use super::{App, Effect, Session};
use crate::Problem;
use crate::codes::random::SeededRng;
use crate::draw::panes;
use crate::draw::theme::Theme;

use crate::export::recording::script::Action;
use crate::problem::Task;
use crate::study::topics::{Draw, LEVELS, TOPICS};
use crate::terminal::{Threads, write};
use crate::testing::{every_example, example, problem, some_steps};
use crate::timeline::Inline;

fn open(problem: Problem, size: (u16, u16)) -> App {
    let mut app = App::new(Some(problem), Theme::default(), size, &Inline);
    app.wait_until_idle();
    app
}

fn press(app: &mut App, script: &str) -> Vec<Effect> {
    let keys = Action::script(script).unwrap().iter().flat_map(Action::keys).collect_vec();
    keys.into_iter().filter_map(|key| (app.handle(Event::Key(key)), app.wait_until_idle()).0).collect()
}

fn screen(app: &App) -> String {
    app.picture().lines().join("\n")
}

fn after(name: &str, script: &str) -> App {
    let mut app = open(example(name), (80, 24));
    press(&mut app, script);
    app
}

#[track_caller]
fn assert_shows(app: &App, texts: &[&str]) {
    let screen = screen(app);
    for text in texts {
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
    }
}

#[test]
fn each_kind_of_pane_looks_as_it_did() {
    let shots = [
        ("euclid", "rs-euclid", "Right*7"),
        ("roots", "rs-euclid", "Right*13"),
        ("values", "rs-euclid", "Right*18"),
        ("massey", "rs-berlekamp-massey", "Right*8"),
        ("long_code", "ccsds", "] ] Right*9"),
        ("matrix", "grs-welch-berlekamp", "Right*20"),
        ("trellis", "viterbi", "Right*17"),
        ("many_states", "voyager", "] Down*20 Right*9"),
        ("dividing_circuit", "burst-trapping", "] ] Right*3"),
        ("tapped_circuit", "conv-encode", "Right*3"),
        ("state_diagram", "conv-free-distance", "Right"),
        ("chart", "cyclic-15-7", ": 'until distance' Enter"),
        ("ldpc", "sum-product", "Right*6"),
        ("bcjr", "bcjr", "Right*12"),
        ("turbo", "turbo", "Right*4"),
        ("polar", "polar", "Right*8"),
        ("crc", "crc-on-paper", "Right*4"),
        ("qr", "qr-symbol", "Right*3"),
        ("editor", "rs-euclid", "Right*7 e Right Space"),
        ("form", "rs-euclid", "E"),
        ("home", "rs-euclid", "Esc"),
    ];
    for (shot, name, script) in shots {
        insta::assert_snapshot!(shot, screen(&after(name, script)));
    }
    let mut wide = open(example("rs-euclid"), (140, 40));
    press(&mut wide, "Right*7");
    insta::assert_snapshot!("wide", screen(&wide));
}

#[test]
fn a_step_back_restores_the_same_screen_and_ascii_stays_ascii() {
    for (name, problem) in every_example() {
        let mut app = open(problem, (80, 24));
        let timeline = &app.session.as_ref().unwrap().level().timeline;
        let steps = some_steps(timeline, 2);
        let last = timeline.len() - 1;
        for step in steps.into_iter().filter(|&step| step < last) {
            app.session.as_mut().unwrap().go(super::Goal::Step(step));
            let before = app.picture().buffer;
            press(&mut app, "Right Left");
            assert_eq!(app.picture().buffer, before, "{name}");
            app.theme = Theme { ascii: true, ..Theme::default().without_colour() };
            let plain = app.picture().buffer;
            assert!(
                plain.content.iter().all(|cell| cell.symbol().is_ascii()
                    && cell.fg == Default::default()
                    && cell.bg == Default::default()),
                "{name}"
            );
            app.theme = Theme::default();
        }
    }
}

#[test]
fn playing_follows_the_time_that_the_front_end_reports() {
    let mut app = after("rs-euclid", "p");
    let step_after = |app: &mut App, milliseconds| {
        app.tick(Duration::from_millis(milliseconds));
        app.session.as_ref().unwrap().level().step
    };
    // The usual pace is one step a second.
    assert_eq!(step_after(&mut app, 600), 0);
    assert_eq!(app.next_tick(), Some(Duration::from_millis(400)));
    assert_eq!(step_after(&mut app, 400), 1);
    // A long pause, such as Ctrl-Z, skips no steps.
    assert_eq!(step_after(&mut app, 60_000), 2);
    press(&mut app, "?");
    assert_eq!((step_after(&mut app, 5000), app.next_tick()), (2, None));
    press(&mut app, "Esc p");
    assert_eq!((step_after(&mut app, 5000), app.next_tick()), (2, None));
}

#[test]
fn the_screens_are_the_same_with_and_without_threads() {
    // These keys reach each place that starts a job or waits for one. The word needs a hint: its first root is 0.
    let needs_hint = problem("code=rs(15,7)|first-root=0|message=[1, 2, 3, 4, 5, 6, 7]|errors=3:1");
    let received = needs_hint.plan.word.as_ref().unwrap();
    let received = received.alphabet.typed_word(received.transmission.received.iter().copied());
    let cases = [
        (example("rs-euclid"), "Right*7 i n o a c End Esc e + u Esc Esc Down Down"),
        (problem(&format!("code=rs(15,7)|received={received}")), "End !"),
    ];
    for (problem, script) in cases {
        let mut inline = open(problem.clone(), (80, 24));
        let mut threaded = App::new(Some(problem), Theme::default(), (80, 24), &Threads);
        threaded.wait_until_idle();
        for key in script.split(' ') {
            press(&mut inline, key);
            press(&mut threaded, key);
            assert_eq!(screen(&inline), screen(&threaded), "{key} in {script}");
        }
        assert_eq!(inline.outcome(), Some(crate::Outcome::Corrected), "{script}");
    }
}

#[test]
fn no_size_panics() {
    let scripts = ["", "Right*7 Tab", "Right*7 c", "e", "E", "f", "?", "P Enter", "Esc", "End"];
    for (name, script) in iproduct!(["rs-euclid", "voyager", "conv-free-distance", "meggitt"], scripts) {
        let mut app = after(name, if name == "conv-free-distance" && script.is_empty() { "Right" } else { script });
        for (width, height) in iproduct!([0, 1, 2, 3, 5, 9, 17, 40, 121], [0, 1, 2, 3, 4, 6, 11, 50]) {
            app.handle(Event::Resize(width, height));
            assert_eq!(app.picture().buffer.content.len(), usize::from(width * height));
        }
    }
}

#[test]
fn random_keys_pastes_and_resizes_always_lead_back_to_a_known_screen() {
    let keys = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys.split(' '))
        .chain(["0", "^", "s", "é", "Ctrl-u"])
        .filter_map(parse)
        .collect_vec();
    let pastes = [
        "a^3",
        "code = 'bch(15,7)'\nrandom-errors = 2",
        "\u{1b}[2J\u{202e}漢",
        "errata gcd --polynomials 'x^2; x'",
        "set seed 3",
    ];
    let mut rng = SeededRng::new(std::env::var("ERRATA_SEED").map_or(4, |seed| seed.parse().unwrap()));
    for (name, problem) in every_example() {
        // With threads, keys also arrive while steps and hints are still being worked out.
        let mut app = App::new(Some(problem), Theme::default(), (80, 24), &Threads);
        app.wait_until_idle();
        for _ in 0..70 {
            let pointer = |rng: &mut SeededRng| Position::new(rng.below(80) as u16, rng.below(24) as u16);
            app.handle(match rng.below(24) {
                0 => Event::Resize(rng.below(150) as u16, rng.below(50) as u16),
                1 => Event::Paste(rng.pick(&pastes).to_string()),
                2 => Event::Click(pointer(&mut rng)),
                3 => Event::Scroll(pointer(&mut rng), Direction::Down),
                4..=7 => Event::Key(KeyCode::Right.into()),
                _ => Event::Key(*rng.pick(&keys)),
            });
            assert!(!screen(&app).contains(['\u{1b}', '\u{202e}']), "{name}");
        }
        assert!((0..40).any(|_| press(&mut app, "Esc").is_empty() && app.mode() == Mode::Home), "{name}");
    }
}
