//! The picture gets the room: zoom, the side panels, the map of a long word, and the timeline.

use ratatui::layout::Position;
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
    assert_eq!(screen(&app).matches('╭').count(), 1);
    assert!(screen(&app).contains("Trellis · time"));
    press(&mut app, "z");
    assert_eq!(screen(&app), before);
}

#[test]
fn a_wider_window_never_shows_less_of_a_trellis() {
    let nodes = |width| {
        let mut app = open(example("viterbi"), (width, 30));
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
    assert_eq!(screen(&app).matches('█').count(), 3);
    let last = app.picture().buffer.content.iter().rposition(|cell| cell.symbol() == "█").unwrap() as u16;
    app.handle(Event::Click(Position::new(last % 160, last / 160)));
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
fn a_large_screen_ends_a_viterbi_decode_with_the_whole_trellis() {
    let mut app = open(example("viterbi"), (160, 45));
    press(&mut app, "End");
    // Nine message bits and a tail of two make eleven steps.
    assert!(screen(&app).contains("The path that was chosen") && screen(&app).contains("times 0 to 11"));
}

#[test]
fn the_belief_map_shows_the_channels_errors_and_then_none() {
    let mut app = open(problem("code=wifi-ldpc(648,540)|errors=10 300 600"), (160, 45));
    press(&mut app, "] ] ] Left z");
    let shown = screen(&app);
    assert!(shown.contains("Every bit's belief"), "{shown}");
    let buffer = app.picture().buffer;
    let wrong = |y: u16| (0..160).filter(|&x| buffer[(x, y)].fg == Color::Red).count();
    let lowest = shown.lines().collect::<Vec<_>>().iter().rposition(|line| line.contains("after ")).unwrap();
    assert_eq!((wrong(place_of(&app, "channel").y), wrong(lowest as u16)), (3, 0));
}
