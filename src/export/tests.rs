use itertools::Itertools;

use super::*;
use crate::testing::{every_example, example, timeline};
use crate::view::Goal;

fn written(problem: &Problem, format: Format, options: &Options) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes, problem, format, options).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_cast_replayed_in_an_emulator_shows_the_steppers_own_screens() {
    for name in ["rs-euclid", "viterbi", "meggitt"] {
        let problem = example(name);
        let theme = Theme { has_motion: false, ..Theme::default() };
        let options = Options { size: Some((90, 26)), detail: Some(Detail::Steps), theme, ..Options::default() };
        let cast = written(&problem, Format::Cast, &options);
        assert_eq!(cast, written(&problem, Format::Cast, &options));
        let events = events(&cast);
        let mut app = options.app(&problem).unwrap();
        let mut emulator = vt100::Parser::new(26.try_into().unwrap(), 90.try_into().unwrap(), 0);
        let markers = events.iter().filter(|event| event.1 == "m").map(|event| event.2.as_str());
        assert!(
            markers.eq(timeline(&problem).stages().iter().map(|span| span.stage.title()))
                && events.is_sorted_by_key(|event| event.0)
        );
        let output = events.iter().filter(|event| event.1 == "o").collect_vec();
        emulator.process(output[0].2.as_bytes());
        for (step, event) in output[1..output.len() - 1].iter().enumerate() {
            emulator.process(event.2.as_bytes());
            app.session.as_mut().unwrap().go(Goal::Step(step));
            assert_eq!(
                emulator.screen().rows(0, 90).map(|row| row.trim_end().to_owned()).collect_vec(),
                app.picture().lines()
            );
        }
        assert!(app.session.unwrap().level().is_last());
    }
}

#[test]
fn a_recording_follows_its_script_its_range_and_its_pace() {
    let problem = example("rs-euclid");
    let length = |cast: &str| serde_json::from_str::<(f64, String, String)>(cast.lines().last().unwrap()).unwrap().0;
    let range = Options { from: Some("euclid".into()), to: Some("Locator".into()), ..Options::default() };
    let cast = written(&problem, Format::Cast, &range);
    assert_eq!(cast.matches(r#""m""#).count(), 2);
    assert!(
        (length(&written(&problem, Format::Cast, &Options { pace: Some(0.5), ..range })) * 2.0 - length(&cast)).abs()
            < 0.01
    );
    let scripted = written(
        &problem,
        Format::Cast,
        &Options { keys: Some(Action::script("Right 100s i").unwrap()), ..Options::default() },
    );
    assert!(length(&scripted) > 100.0 && scripted.contains("Horner") && scripted.contains("Right"));
}

#[test]
fn the_readers_text_stays_text_in_every_format() {
    let hostile = "<script>x</script> \\input{secret} $y$ \u{1b}[31m [link](z) **b** \u{9b}";
    let problem = example("rs-euclid").with("title", hostile).unwrap().with("notes", hostile).unwrap();
    for (format, name, _) in Format::ALL
        .into_iter()
        .filter(|format| ![Format::Csv, Format::Gif, Format::Png, Format::Bytes].contains(&format.0))
    {
        let text = written(&problem, format, &Options::default());
        let banned: &[&str] = match format {
            Format::Latex | Format::Beamer => &["\\input", " $y$"],
            Format::Markdown => &["<script", "[link](", " $y$", "**b**"],
            Format::Svg => &["<script"],
            Format::Html => &["<script>x"],
            Format::Cast => &["\\u001b[31m "],
            _ => &[],
        };
        assert!(!text.contains(['\u{1b}', '\u{9b}']) && !banned.iter().any(|banned| text.contains(banned)), "{name}");
    }
}

#[test]
fn every_example_can_be_written_in_ascii_with_balanced_markup() {
    let options = Options {
        theme: Theme { ascii: true, ..Theme::default().without_colour() },
        detail: Some(Detail::Stages),
        ..Options::default()
    };
    for (name, problem) in every_example() {
        let [text, markdown, latex] =
            [Format::Text, Format::Markdown, Format::Latex].map(|format| written(&problem, format, &options));
        assert!(text.is_ascii() && markdown.is_ascii(), "{name}");
        let in_unicode = written(&problem, Format::Text, &Options { theme: Theme::default(), ..options.clone() });
        for printed in [&text, &markdown, &latex] {
            assert!(printed.matches('?').count() <= in_unicode.matches('?').count(), "{name} loses a letter");
        }
        assert!(latex.matches('{').count() == latex.matches('}').count() && !latex.contains("[}U+"), "{name}");
    }
}

#[test]
fn a_model_answer_has_each_table_once_and_every_stage() {
    let text = written(&example("rs-euclid"), Format::Text, &Options::default());
    let titles = text.lines().filter_map(|line| line.strip_prefix("╭ ")?.split(['·', '─']).next()).collect_vec();
    assert!(titles.iter().all_unique() && titles.contains(&"Euclid ") && titles.contains(&"Chien search "), "{text}");
    assert!(
        example("rs-euclid").timeline().stages().iter().all(|stage| text.contains(&format!("\n{}\n", stage.stage)))
    );
    let trellises = written(&example("viterbi"), Format::Latex, &Options::default());
    assert_eq!(trellises.matches("\\exhibit{Trellis").count(), 1);
    let long =
        written(&example("rs-euclid"), Format::Text, &Options { detail: Some(Detail::Steps), ..Options::default() });
    assert!(long.contains("Try position 5") && !text.contains("Try position 5"));
}

#[test]
fn no_handout_speaks_of_keys_unless_the_teacher_does() {
    let keys = regex::Regex::new(r"\b([Pp]ress|Tab|Esc|cursor|Step in(to)?)\b|; step in| :[a-z]").unwrap();
    for (name, problem) in every_example() {
        let text = written(&problem, Format::Text, &Options::default());
        assert_eq!(text.lines().find(|line| keys.is_match(line)), None, "{name}");
    }
    let own = example("rs-euclid").with("notes", "Press on to the end.").unwrap();
    assert!(written(&own, Format::Text, &Options::default()).contains("Press on to the end."));
}

#[test]
fn a_small_trellis_is_printed_whole_in_rows() {
    let mut out = Vec::new();
    let problem = crate::testing::problem("code=conv(7,5)|message=1011001110100101");
    super::write(&mut out, &problem, super::Format::Markdown, &super::Options::default()).unwrap();
    let text = String::from_utf8(out).unwrap();
    let times = text.lines().filter_map(|line| line.strip_prefix("time ")).flat_map(str::split_whitespace);
    assert!(times.map(|time| time.parse::<usize>().unwrap()).dedup().eq(0..=18), "{text}");
}

#[test]
fn a_sheet_that_asks_for_a_trellis_draws_a_blank_one() {
    let problem = crate::testing::problem("code=conv(7,5)|received=11 10 10 10 11 00");
    let (markup, mut bytes) = (Format::Text.markup(&Options::default()).unwrap(), Vec::new());
    let exercises = [sheet::Exercise { label: "Ada".into(), problem }];
    Writer::whole(&mut bytes, &*markup, |writer| sheet::write(writer, &exercises)).unwrap();
    // There are four states, at each of the times from 0 to 6.
    assert_eq!(String::from_utf8(bytes).unwrap().matches("(   )").count(), 4 * 7);
}

fn events(cast: &str) -> Vec<(f64, String, String)> {
    cast.lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_default_recording_covers_every_stage_in_under_a_minute() {
    for name in ["viterbi", "qr-symbol", "voyager", "ccsds", "interleaved-burst"] {
        let problem = example(name);
        let (events, timeline) = (events(&written(&problem, Format::Cast, &Options::default())), timeline(&problem));
        let markers = events.iter().filter(|event| event.1 == "m").map(|event| event.2.as_str());
        assert!(markers.eq(timeline.stages().iter().map(|span| span.stage.title())), "{name}");
        assert!(events.last().unwrap().0 < 58.0, "{name}");
        assert_eq!(tour::steps(&timeline, 0..=timeline.len() - 1, 32).last(), Some(&(timeline.len() - 1)));
    }
}

#[test]
fn a_recording_has_motion_unless_that_is_turned_off() {
    let frames = |has_motion: bool| {
        let options = Options { theme: Theme { has_motion, ..Theme::default() }, ..scripted("go:12 Right") };
        events(&written(&example("sum-product"), Format::Cast, &options)).len()
    };
    assert!(frames(true) >= frames(false) + 4);
}

#[test]
fn a_figure_has_the_main_picture_and_nothing_round_it() {
    let figure = Options { is_figure: true, step: Some(25), ..Options::default() };
    let latex = written(&example("viterbi"), Format::Latex, &figure);
    assert_eq!(latex.matches("\\begin{tikzpicture}").count(), 1);
    assert!(latex.contains("received") && !["Add, compare", "quit", "Encoder"].iter().any(|word| latex.contains(word)));
    // Each of the six beliefs is one rectangle, and not a line that traces characters.
    let svg = written(&example("sum-product"), Format::Svg, &Options { step: Some(1), ..figure });
    let bars = svg.lines().filter(|line| line.contains("crispEdges") && line.contains("#adbce9"));
    assert_eq!(bars.map(|line| line.matches('M').count()).sum::<usize>(), 6);
}

#[test]
fn a_caption_sets_its_mathematics() {
    let page = written(&example("rs-euclid"), Format::Html, &scripted("say:'So $S_1 = α^2$, for {all}.'"));
    assert!(page.contains("So S₁ = α², for {all}."));
}

fn scripted(script: &str) -> Options {
    Options { keys: Some(Action::script(script).unwrap()), ..Options::default() }
}

#[test]
fn a_caption_stands_under_the_screen_for_as_long_as_it_takes_to_read() {
    let problem = example("rs-euclid");
    let with = |caption: &str| {
        events(&written(&problem, Format::Cast, &scripted(&format!("go:syndromes say:“{caption}” point:S₁"))))
    };
    let (short, long) = (with("It's $1"), with(&"word ".repeat(15)));
    assert!(long.last().unwrap().0 > short.last().unwrap().0 + 3.0);
    let mut emulator = vt100::Parser::new(26.try_into().unwrap(), 80.try_into().unwrap(), 0);
    short.iter().filter(|event| event.1 == "o").for_each(|event| emulator.process(event.2.as_bytes()));
    assert_eq!(emulator.screen().rows(0, 80).last().unwrap().trim(), "It's $1");
    let error = write(&mut Vec::new(), &problem, Format::Cast, &scripted("point:S9")).unwrap_err();
    assert!(error.to_string().contains("no pane shows `S9` at step 1"), "{error}");
}

#[cfg(feature = "gif")]
#[test]
fn a_gif_loops_has_a_frame_for_each_step_and_is_small() {
    let (problem, mut bytes) = (example("rs-euclid"), Vec::new());
    let still = Options { theme: Theme { has_motion: false, ..Theme::default() }, ..Options::default() };
    write(&mut bytes, &problem, Format::Gif, &still).unwrap();
    let mut decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
    let frames = std::iter::from_fn(|| decoder.read_next_frame().unwrap().map(drop)).count();
    assert_eq!((frames, decoder.repeat()), (problem.steps().len(), gif::Repeat::Infinite));
    assert!(bytes.len() < 1_000_000);
}

#[test]
fn a_page_has_every_step_and_its_workings_and_fetches_nothing() {
    let problem = example("rs-euclid");
    let page = written(&problem, Format::Html, &Options::default());
    assert_eq!(page.matches("<section").count(), problem.steps().len());
    assert!(page.contains("S₁ = r(α¹) = ") && page.contains("Why does this work?"));
    assert!(!["http", "src=", "url("].iter().any(|mark| page.contains(mark)));
    assert_eq!(page, written(&problem, Format::Html, &Options::default()));
}

#[test]
fn a_lesson_records_itself_with_every_prediction_answered() {
    for listing in crate::learn::course::all().iter().step_by(6) {
        let (lesson, mut page) = (listing.lesson().unwrap(), Vec::new());
        let beats = lesson.beats.len();
        record_lesson(&mut page, lesson, Format::Cast, &Options::default()).unwrap();
        let mut emulator = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        let screens = String::from_utf8(page)
            .unwrap()
            .lines()
            .skip(1)
            .filter_map(|line| {
                let (_, kind, data): (f64, String, String) = serde_json::from_str(line).unwrap();
                (kind == "o").then(|| emulator.process(data.as_bytes())).map(|()| emulator.screen().contents())
            })
            .collect_vec();
        assert!(screens.len() > beats && screens.iter().any(|screen| screen.contains("Right")), "{}", listing.name);
        assert!(
            !screens.iter().any(|screen| screen.contains("Not yet") || screen.contains("cannot be read")),
            "{}",
            listing.name
        );
    }
}

#[test]
fn no_letter_is_lost_in_a_printed_lesson_or_in_the_glossary() {
    let assert_whole = |name: &str, write: &dyn Fn(&mut Writer) -> io::Result<()>| {
        let printed = |format: Format, ascii: bool| {
            let options = Options { theme: Theme { ascii, ..Theme::default() }, ..Options::default() };
            let mut bytes = Vec::new();
            Writer::whole(&mut bytes, &*format.markup(&options).unwrap(), write).unwrap();
            String::from_utf8(bytes).unwrap()
        };
        let marks = printed(Format::Text, false).matches('?').count();
        for (format, ascii) in
            [(Format::Text, true), (Format::Markdown, false), (Format::Markdown, true), (Format::Latex, false)]
        {
            let document = printed(format, ascii);
            assert!(document.matches('?').count() <= marks && !document.contains("U+"), "{name} in {format:?}");
        }
    };
    for listing in crate::learn::course::all() {
        assert_whole(listing.name, &|writer| lesson::write(writer, listing.lesson().unwrap()));
    }
    assert_whole("the glossary", &|writer| {
        lesson::entries(writer, &crate::learn::glossary::all().iter().collect_vec())
    });
}
