//! Practice and the glossary.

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
        assert!(answered >= 2, "{}", draw.command());
        assert_shows(&app, &["All right at the first try"]);
    }
}

#[test]
fn practice_hides_the_value_and_gives_hints_in_order() {
    let mut app = after("bch-ternary", "P Enter");
    assert_shows(&app, &["practice", "S₀ ="]);
    press(&mut app, "1 Enter");
    assert_shows(&app, &["Not yet", "The rule: S₀ = r("]);
    press(&mut app, "Tab");
    assert_shows(&app, &["With the numbers"]);
    press(&mut app, "Tab PageDown*7");
    assert_shows(&app, &["Syndromes 0/1", "The weakest stage was Syndromes"]);
    press(&mut app, "Enter");
    assert_shows(&app, &["seed", "Reed–Solomon by Euclid"]);
}

#[test]
fn the_glossary_opens_from_a_step_a_command_and_a_search() {
    assert_shows(&after("rs-euclid", "Right d"), &["S · syndrome"]);
    assert_shows(&after("rs-euclid", ": 'help coset leader' Enter"), &["smallest weight"]);
    assert_shows(&after("rs-euclid", "Esc / syndrome"), &["▶ syndrome", "For example"]);
}

#[test]
fn a_topic_may_ask_for_only_some_values_and_a_power_must_be_reduced() {
    let draw = Draw { topic: TOPICS.iter().find(|topic| topic.name == "powers").unwrap(), level: 1, seed: 1 };
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.practise(Some((draw.problem(), Some(draw))));
    press(&mut app, "Enter");
    while let Some(question) = app.session.as_ref().unwrap().question().cloned() {
        assert_eq!(question.name.key, "power");
        if question.name.typed() == "power5" {
            press(&mut app, "'a^5' Enter");
            return assert_shows(&app, &["Not yet", "Use the modulus"]);
        }
        drop(app.handle(Event::Paste(question.value.typed())));
        press(&mut app, "Enter Enter");
    }
    panic!("α⁵ was not asked for:\n{}", screen(&app));
}
