//! Asking where a value came from, and stepping into it.

use super::*;

#[test]
fn a_value_can_be_followed_to_its_sources_and_back() {
    let mut app = after("rs-euclid", "Right*18 Tab");
    assert_shows(&app, &["Why e[2]?", "e[2] = α = 2 = 0x2 = 0b010", "[1] ω"]);
    press(&mut app, "1");
    assert_shows(&app, &["[Locator]", "ω = ρ₂/τ₂(0)"]);
    press(&mut app, "1 1");
    assert_shows(&app, &["[Euclid]", "Why ρ₀?"]);
    press(&mut app, "Esc*3");
    assert_shows(&app, &["Why e[2]?", "step 19/23"]);
    press(&mut app, "Tab Tab Tab Right");
    assert_shows(&app, &["S₂ = r(α²)", "Made at step 3"]);
    assert!(matches!(&press(&mut app, "y")[..], [Effect::Copy(text)] if text == "a^6"));
    press(&mut app, "Enter");
    assert_shows(&app, &["step 3/23"]);
}

#[test]
fn a_click_selects_a_node_and_shows_the_bits_of_its_survivor() {
    let mut app = after("viterbi", "Right*17");
    let (area, ..) =
        *app.picture().targets.iter().find(|(.., name)| name.is_some_and(|name| name.typed() == "M[3,3]")).unwrap();
    app.handle(Event::Click(Position::new(area.x, area.y)));
    // State 11 means that the last two inputs were 1, and 111 111 101 then costs 4 where 000 111 010 costs 7.
    assert_shows(&app, &["metric of 11", "its path reads 111"]);
}

#[test]
fn stepping_in_goes_down_to_one_field_operation() {
    let mut app = after("rs-euclid", "Right*2 i");
    assert_shows(&app, &["Syndrome S₂ › [Horner's rule]", "depth 1"]);
    press(&mut app, "i i Right");
    assert_shows(&app, &["[multiplication]", "depth 3", "adds their exponents"]);
    press(&mut app, "n");
    assert_shows(&app, &["[multiplication]", "step 2/3"]);
    press(&mut app, "o Right i End");
    assert_shows(&app, &["[addition]", "Coordinates"]);
    press(&mut app, "o o o");
    assert_shows(&app, &["[Syndromes]", "step 3/23"]);
    assert_shows(&after("concatenated", "Right i End"), &["this block's decode", "orrected"]);
    assert_shows(&after("rs-peterson", "] ] i Right"), &["row reduction"]);
}

/// The cell that is drawn reversed, the value that the lower pane calls by a name, and the fact of that name agree.
#[track_caller]
fn assert_explains_what_it_points_at(session: &Session, place: &str) {
    let (Some(cursor), scene) = (&session.cursor, &session.level().shown.scene) else { return };
    let cell = cursor
        .address
        .map(|address| panes::cell(&scene.panes().nth(address.pane).unwrap().body, address.row, address.column));
    let pointed_at = cell.as_ref().and_then(|cell| cell.value());
    assert!(pointed_at.is_none_or(|value| Some(value) == cursor.value.as_ref()), "{place}");
    if let (Some(name), Some(value), Some((_, fact))) = (cursor.name, &cursor.value, &cursor.origin) {
        let is_kin = fact.name.covers(name) || name.covers(fact.name);
        assert!(if name == fact.name { *value == fact.value } else { is_kin }, "{place}: {}", name.typed());
    }
}

#[test]
fn the_value_explained_is_the_value_pointed_at() {
    assert_shows(&after("field-8", "Right*4 Tab"), &["Why α²?"]);
    // Beside the error value α stand the values of the evaluator and the derivative that make it.
    let beside = after("rs-euclid", "Right*18 Tab Left");
    assert_shows(&beside, &["the cursor's value goes with it"]);
    assert!(!screen(&beside).contains("Why e[2]?"));
    for (name, problem) in every_example() {
        let mut app = open(problem, (100, 30));
        for step in some_steps(&app.session.as_ref().unwrap().level().timeline, 2) {
            let place = format!("{name}, step {}", step + 1);
            app.go(crate::view::Goal::Step(step));
            for (_, address, _) in app.picture().targets.into_iter().step_by(3).take(24) {
                let session = app.session.as_mut().unwrap();
                session.put_cursor(address);
                assert_explains_what_it_points_at(session, &place);
            }
            app.go(crate::view::Goal::Step(step));
            for key in ["Tab", "1", "Tab"] {
                press(&mut app, key);
                assert_explains_what_it_points_at(app.session.as_ref().unwrap(), &place);
            }
        }
    }
}

#[test]
fn the_calculator_works_in_real_numbers_where_they_are_meant() {
    let mut app = open(problem("code=conv(7,5)|decision=soft|received=-0.25 1 1 1 1 1"), (80, 24));
    for (text, result) in
        [("4 M[1,0] + 1.5", "= 2.5"), ("ln(9)", "= 2.197"), ("1 + 1", "= 0"), ("1/0.0", "divides by 0")]
    {
        press(&mut app, &format!("f '{text}'"));
        assert_shows(&app, &[result]);
        press(&mut app, "Esc");
    }
}
