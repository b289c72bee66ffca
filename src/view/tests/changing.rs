//! Typing, editing and saving a problem.

use super::*;
use crate::problem::Key;

#[test]
fn editing_decodes_again_at_the_same_stage() {
    let mut app = after("rs-euclid", "Right*7 e");
    assert_shows(&app, &["2 × 2 errors + 0 erasures = 4 ≤ d - 1 = 4", "corrected"]);
    press(&mut app, "'*'");
    assert_shows(&app, &["= 5 > d - 1 = 4", "[Euclid]"]);
    press(&mut app, "u Right Right Backspace");
    assert_shows(&app, &["2 × 1 error + 0 erasures = 2"]);
    press(&mut app, "a ^ 6 Enter u U - -");
    assert_shows(&app, &["2 × 0 errors", "clean"]);
}

#[test]
fn every_decoder_can_be_compared_and_edited() {
    for (name, problem) in
        every_example().filter(|(_, problem)| problem.task == Task::Decode && problem.editable().is_some())
    {
        let mut app = open(problem, (80, 24));
        // A CRC has only one way to check a frame.
        if !name.starts_with("crc") {
            press(&mut app, "c End");
            assert!(screen(&app).contains("[Cost]"), "{name}");
            press(&mut app, "c");
        }
        press(&mut app, "e Space");
        assert!(screen(&app).contains("Edit the word") && screen(&app).contains("received"), "{name}");
    }
}

#[test]
fn a_soft_word_is_edited_by_its_signs_or_its_values() {
    let received =
        |keys: &str| after("sum-product", keys).session.unwrap().problem.spec.text(Key::Received).unwrap().to_owned();
    assert_eq!(received("e Space Right x Right Enter '-0.25' Enter"), "+0.5 +0 -0.25 -0.9 -3.5 -2.5");
    assert_eq!(received("e - - Right '7' Enter"), "+0.5 +7 -4 +0.9 -3.5 -2.5");
    assert_shows(&after("sum-product", "e - -"), &["0 signs changed", "clean"]);
}

#[test]
fn commands_run_complete_and_are_remembered() {
    let mut app = after("rs-euclid", ": un Tab roo Tab Enter");
    assert_shows(&app, &["Try position 2"]);
    press(&mut app, ": Up Enter");
    assert_shows(&app, &["Try position 3"]);
    press(&mut app, ": 'set algorithm bm' Enter Home : 'until length' Enter");
    assert_shows(&app, &["Iteration 1"]);
    press(&mut app, ": 'set feild 8' Enter");
    assert_shows(&app, &["did you mean `field`?"]);
    assert_shows(&after("viterbi", ": 'until time 7' Enter"), &["time 7 of 11"]);
    assert_shows(&after("rs-euclid", ": '12' Enter"), &["step 12/23"]);
    // S₁S₃ + S₂² = α²α⁵ + α¹² = 1 + α⁵ = α⁴, and α⁵ is a root of σ.
    assert_shows(&after("rs-euclid", "f 'S1*S3 + S2^2'"), &["= α⁴"]);
    assert_shows(&after("rs-euclid", "f 'sigma(a^5) + r[2]'"), &["= α ="]);
}

#[test]
fn a_saved_problem_reopens_the_same_and_is_never_replaced_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut app = after("concatenated", "e + Esc");
    let save = |script: &str, app: &mut App| {
        for effect in press(app, script) {
            if let Effect::Write(request) = effect {
                write(app, request)
            }
        }
    };
    save(&format!(": 'export {}' Enter", path.display()), &mut app);
    assert_shows(&app, &["the format comes from the extension"]);
    let command = format!(": 'save {}' Enter", path.display());
    save(&command, &mut app);
    let saved = std::fs::read_to_string(&path).unwrap();
    assert_eq!(
        Problem::from_toml(&saved).unwrap().solve().result_json("error"),
        app.session.as_ref().unwrap().problem.solve().result_json("error")
    );
    save(&format!("u {command}"), &mut app);
    assert_shows(&app, &["Replace it?"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), saved);
    save("y", &mut app);
    assert_ne!(std::fs::read_to_string(&path).unwrap(), saved);
}

#[test]
fn a_newcomer_gets_from_home_to_a_problem() {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    assert_shows(&app, &["▶ Start the course", "Paste it here"]);
    press(&mut app, "] ] Enter Enter Right");
    assert_shows(&app, &["Syndrome S₁"]);
    press(&mut app, "Esc / golay Enter");
    assert_shows(&app, &["Three errors in the Golay code"]);
    press(&mut app, "Esc n");
    assert_shows(&app, &["Ready: Enter opens it"]);
    press(&mut app, "'1 2 3'");
    assert_shows(&app, &["n = 7, k = 3, d = 5", "expected 7 symbols"]);
    app.handle(Event::Paste(" 4 5 6 7".into()));
    assert_shows(&app, &["errata decode --code 'rs(7,3)' --received '1 2 3 4 5 6 7'"]);
    press(&mut app, "Enter");
    assert_shows(&app, &["[Start]"]);
}

#[test]
fn one_key_applies_a_hint() {
    let sent = problem("task=encode|code=qr(26,16)|message=hex:10200c566180ec11ec11ec11ec11ec11")
        .solve()
        .report
        .named("codeword")
        .unwrap()
        .typed();
    let mut app = open(problem(&format!("code=rs(26,16)|field=256|received={sent}")), (80, 24));
    press(&mut app, "End");
    assert_shows(&app, &["first-root = 0", "order = descending", "! apply hint"]);
    press(&mut app, "!");
    assert_shows(&app, &["Clean"]);
}

#[test]
fn a_problem_that_was_typed_or_edited_is_never_lost() {
    let keys = |app: &App| app.session.as_ref().unwrap().problem.to_toml();
    let mut app = after("rs-euclid", "Right*7 e Space Esc");
    let edited = keys(&app);
    press(&mut app, "Esc");
    assert_shows(&app, &["Your own problems", "Enter goes back to it"]);
    press(&mut app, "Enter");
    assert_shows(&app, &["[Euclid]"]);
    press(&mut app, "Esc ] ] ] Enter Down Enter");
    assert_ne!(keys(&app), edited);
    press(&mut app, "Esc Esc Home Enter");
    assert_eq!(keys(&app), edited);
    press(&mut app, "Esc n '1 2 3' Esc");
    assert_shows(&app, &["Unfinished · 1 2 3", "what you typed is kept"]);
    press(&mut app, "Enter ' 4 5 6 7' Enter");
    assert!(keys(&app).contains("1 2 3 4 5 6 7"));
    assert!(!screen(&after("rs-euclid", "E Esc Esc")).contains("Your own"));
}

#[test]
fn only_what_was_typed_or_edited_outlasts_the_program() {
    let cases = [
        ("Right a n", 0),
        ("E Esc E Enter", 0),
        ("e Space Esc u", 0),
        ("e Space Space Right Space", 1),
        ("E 1", 1),
        (": 'set algorithm bm' Enter Esc Enter e Space Esc Esc", 1),
        ("e Space Esc Esc P Enter", 1),
        ("e Space Esc Esc n 1 Esc", 2),
        ("e Space Esc Esc Delete", 0),
    ];
    for (script, expected) in cases {
        assert_eq!(after("rs-euclid", script).unsaved().count(), expected, "{script}");
    }
}

#[test]
fn many_kept_problems_leave_room_for_the_rest_of_the_home_screen() {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    app.offer((1..=30).map(|errors| problem(&format!("code=rs(255,223)|random-errors={errors}")).keys()));
    assert_shows(&app, &["Your own problems", "All of them", "Start the course", "random-errors = 1"]);
    press(&mut app, "Down*3 Enter End Enter");
    assert_eq!(app.session.unwrap().problem.spec.text(Key::RandomErrors), Some("30"));
}

#[test]
fn bits_are_not_decoded_by_the_forms_sample_code() {
    let mut app = App::new(None, Theme::default(), (80, 24), &Inline);
    press(&mut app, "n 1011011 Enter");
    assert!(app.session.is_none());
    assert_shows(&app, &["these are bits"]);
}

#[test]
fn the_calculator_adds_lines_to_a_notebook_and_keeps_a_wrong_one() {
    let mut app = after("notebook", "f 'N = tran' Tab 'M)' Enter");
    assert_shows(&app, &["Line 6: transpose"]);
    press(&mut app, "f 'inv(N - N)' Enter");
    assert_shows(&app, &["inv(N - N)", "so it has no inverse"]);
}
