//! Practice, lessons and the glossary.

use super::*;

#[test]
fn a_perfect_student_finishes_every_topic() {
    for (topic, level) in iproduct!(TOPICS, 1..=LEVELS) {
        let draw = Draw { topic, level, seed: 11 };
        let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
        assert_eq!(draw.problem().to_toml(), draw.problem().to_toml());
        app.practise(Some((draw.problem(), Some(draw))));
        app.wait_until_idle();
        let mut answered = 0;
        while !app.session.as_ref().unwrap().quiz.as_ref().unwrap().is_over {
            let answer = app.session.as_ref().unwrap().question().map(|fact| fact.value.typed());
            answered += usize::from(answer.is_some());
            if let Some(answer) = answer {
                drop(app.handle(Event::Paste(answer)));
            }
            press(&mut app, "Enter");
            assert!(answered < 250, "{}\n{}", draw.command(), screen(&app));
        }
        assert!(answered >= 5, "{}", draw.command());
        assert_shows(&app, &["All right at the first try"]);
    }
}

#[test]
fn practice_hides_the_value_and_gives_hints_in_order() {
    let mut app = after("bch-ternary", "P Enter");
    assert_shows(&app, &["practice", "S₀ ="]);
    press(&mut app, "1 Enter");
    assert_shows(&app, &["Not yet"]);
    press(&mut app, "Tab");
    assert_shows(&app, &["The rule: S₀ = r("]);
    press(&mut app, "Tab");
    assert_shows(&app, &["With the numbers"]);
    press(&mut app, "Tab PageDown*7");
    assert_shows(&app, &["Syndromes 0/1", "The weakest stage was Syndromes"]);
    press(&mut app, "Enter");
    assert_shows(&app, &["seed", "Reed–Solomon by Euclid"]);
}

#[test]
fn a_lesson_waits_for_a_prediction_notices_a_breakage_and_leads_on() {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    press(&mut app, "Enter Enter Enter '2' Enter");
    assert_shows(&app, &["Not yet"]);
    press(&mut app, "'1' Enter");
    assert_shows(&app, &["Right."]);
    press(&mut app, "Enter Enter e Home Space");
    assert_shows(&app, &["You did it"]);
    press(&mut app, "Enter Tab Enter");
    assert!(app.progress.finished.contains("repetition"));
    press(&mut app, "Enter");
    assert_eq!(app.mode(), Mode::Practice);
    press(&mut app, "Esc Enter Enter Esc Esc Home");
    assert_shows(&app, &["Go on with lesson 2"]);
    assert_eq!(app.progress.beat, 1);
}

#[test]
fn the_glossary_opens_from_a_step_a_command_and_a_search() {
    assert_shows(&after("rs-euclid", "Right d"), &["S · syndrome"]);
    assert_shows(&after("rs-euclid", ": 'help coset leader' Enter"), &["lightest"]);
    assert_shows(&after("rs-euclid", "Esc / syndrome"), &["▶ syndrome", "For example"]);
}
