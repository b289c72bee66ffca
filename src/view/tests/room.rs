//! The picture gets the room: zoom, the side panels, the map of a long word, and the timeline.

use std::time::Duration;

use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

use super::{after, open, press, screen};
use crate::testing::{example, problem};
use crate::view::App;
use crate::view::input::Event;

/// Where some text first stands on the screen.
fn place_of(app: &App, text: &str) -> Position {
    let shown = screen(app);
    let (y, line) = shown.lines().enumerate().find(|(_, line)| line.contains(text)).expect(text);
    Position::new(line[..line.find(text).unwrap()].chars().count() as u16, y as u16)
}

fn step(app: &App) -> usize {
    app.session.as_ref().unwrap().level().step
}

#[test]
fn zoom_shows_one_pane_while_stepping_and_then_all_again() {
    let mut app = after("viterbi", "Right*17");
    let before = screen(&app);
    press(&mut app, "z Right Left");
    assert!(screen(&app).contains("Trellis · time") && !screen(&app).contains("Add, compare"));
    press(&mut app, "z");
    assert_eq!(screen(&app), before);
}

#[test]
fn a_wider_window_never_shows_less_of_a_trellis() {
    let nodes = |width| {
        let mut app = open(problem("code=conv(7,5)|length=40|random-errors=2"), (width, 30));
        press(&mut app, "] ]");
        let trellis = app.picture().targets.into_iter().filter(|(_, address, _)| address.pane == 0);
        trellis.count()
    };
    let counts = [80, 100, 119, 120, 121, 140, 160, 200].map(nodes);
    assert!(counts.is_sorted() && counts[0] < counts[7], "{counts:?}");
}

#[test]
fn the_map_of_a_long_word_marks_each_error_and_a_click_goes_there() {
    let mut app = open(problem("code=rs(255,223)|errors=3:1 100:1 250:1"), (160, 45));
    press(&mut app, "End");
    let picture = app.picture();
    let is_corrected = |area: &Rect| picture.buffer[area.as_position()].fg == Color::Green;
    let in_map = picture
        .targets
        .iter()
        .filter(|(area, address, name)| address.pane == 0 && name.is_none() && is_corrected(area));
    let marked: Vec<_> = in_map.collect();
    assert_eq!(marked.iter().map(|target| target.1.column - 1).collect::<Vec<_>>(), [3, 100, 250]);
    app.handle(Event::Click(marked[2].0.as_position()));
    // Column 0 holds the labels.
    assert_eq!(app.session.unwrap().cursor.unwrap().address.unwrap().column, 251);
}

#[test]
fn the_stages_the_key_bar_and_the_timeline_can_be_clicked() {
    let mut app = open(example("viterbi"), (100, 30));
    let stages = app.session.as_ref().unwrap().level().timeline.stages();
    app.handle(Event::Click(place_of(&app, "Traceback")));
    assert_eq!(step(&app), stages[2].steps.start);
    app.handle(Event::Click(place_of(&app, "←→ step")));
    assert_eq!(step(&app), stages[2].steps.start + 1);

    app.handle(Event::Drag(Position::new(0, 1)));
    assert_eq!(step(&app), stages[2].steps.start + 1, "a drag that did not start on the timeline does nothing");
    app.handle(Event::Click(place_of(&app, "●")));
    app.handle(Event::Drag(Position::new(0, 9)));
    assert_eq!(step(&app), 0);
    app.handle(Event::Drag(Position::new(99, 1)));
    assert_eq!(step(&app), stages[3].steps.end - 1);
}

#[test]
fn every_screen_ends_a_viterbi_decode_with_the_whole_trellis() {
    for size in [(80, 24), (119, 30), (120, 30), (160, 45)] {
        let mut app = open(example("viterbi"), size);
        press(&mut app, "End");
        let shown = screen(&app);
        let axis = shown.lines().find_map(|line| line.strip_prefix("│ time")).expect("a time axis");
        // Nine message bits and a tail of two make eleven steps.
        assert!(axis.split_whitespace().filter_map(|time| time.parse::<usize>().ok()).eq(0..=11), "{shown}");
    }
}

#[test]
fn the_reader_opens_and_closes_each_panel_at_any_width() {
    for (key, text) in [("m", "In every row"), ("F", "α⁴"), ("L", "Earlier")] {
        let mut app = open(example("rs-euclid"), (120, 30));
        press(&mut app, "Right*5");
        let before = screen(&app);
        press(&mut app, key);
        assert!(screen(&app).matches(text).count() > before.matches(text).count(), "{key}");
        press(&mut app, key);
        assert_eq!(screen(&app), before);
        assert!(screen(&after("rs-euclid", &format!("Right*5 {key}"))).contains(text), "{key}");
    }
}

#[test]
fn a_message_moves_along_its_edge_for_a_moment_and_then_the_app_is_idle() {
    let mut app = after("sum-product", "Right*12");
    let (at_rest, mut frames) = (screen(&app), Vec::new());
    while let Some(wait) = app.next_tick() {
        app.tick(wait);
        frames.push(screen(&app));
        assert!(frames.len() < 10);
    }
    assert!(frames.iter().filter(|frame| **frame != at_rest).count() >= 4);
    assert_eq!(frames.last(), Some(&at_rest));
    press(&mut app, "M Right");
    let still = screen(&app);
    app.tick(Duration::from_millis(100));
    assert_eq!((app.next_tick(), screen(&app)), (None, still));
}

#[test]
fn the_belief_map_shows_the_channels_errors_and_then_none() {
    let mut app = open(problem("code=wifi-ldpc(648,540)|errors=10 300 600"), (160, 45));
    press(&mut app, "] ] ] Left z");
    let shown = screen(&app);
    assert!(shown.contains("Every bit's belief"), "{shown}");
    let wrong = |label: &str| shown.lines().rfind(|line| line.starts_with(label)).unwrap().matches('×').count();
    assert_eq!((wrong("│ channel"), wrong("│ iteration")), (3, 0));
}
