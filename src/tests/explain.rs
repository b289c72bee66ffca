//! The screen never lies.

use std::collections::HashSet;
use std::mem;

use itertools::{Itertools, iproduct};

use crate::Problem;
use crate::draw::panes;
use crate::problem::Key;
use crate::problem::decoders::ALGORITHMS;
use crate::scene::{Content, Expr, Fact, Index, Name, Pane, Quantity, Scene, Value};
use crate::testing::{assert_no_letter_is_lost, attempt, every_example, example, problem, some_steps, timeline};
use crate::text::Text;
use crate::timeline::{Script, Stage, Timeline};
use std::sync::Arc;

/// What a scene says in our own words.
fn texts(scene: &Scene) -> Vec<Text> {
    let ours = scene.facts.iter().filter(|fact| !matches!(fact.value, Value::Text(_)));
    let tables = scene.panes().filter_map(Pane::table).flat_map(|table| {
        iproduct!(0..table.rows.min(4), 0..table.columns.min(6)).map(|(row, column)| table.cell(row, column).content)
    });
    let cells = tables.filter_map(|content| if let Content::Text(text) = content { Some(text) } else { None });
    let own = [scene.title.clone(), scene.why.clone()].into_iter().chain(scene.panes().map(Pane::heading));
    own.chain(ours.map(|fact| fact.line(4))).chain(cells).collect()
}

/// Every working evaluates to its value, in the step and in what can be stepped into from it.
fn assert_truthful(timeline: &Timeline, depth: usize, context: &str) {
    assert!(!timeline.is_empty(), "{context}: no steps");
    timeline.wait();
    let mut argued: Vec<Script> = Vec::new();
    for step in some_steps(timeline, if (1..usize::MAX).contains(&depth) { 2 } else { 60 }) {
        let shown = timeline.step(step);
        let scene = &shown.scene;
        let context = format!("{context} › {}", scene.title);
        assert!(!scene.title.is_empty() && !scene.why.is_empty(), "{context}");
        let printed = texts(scene).iter().join(" ");
        assert!(!["$", "_", "^"].iter().any(|mark| printed.contains(mark)), "{context}: a raw mark in {printed}");
        texts(scene).iter().for_each(|text| assert_no_letter_is_lost(text, &context));
        let method = timeline.method(step);
        assert!(
            scene.line < method.map_or(1, |method| method.lines.len()),
            "{context}: no line {} in {method:?}",
            scene.line
        );
        assert!(
            method.iter().flat_map(|method| method.lines.iter().chain([&method.invariant])).all(|line| !Text::from(
                *line
            )
            .plain()
            .contains(['_', '^'])),
            "{method:?}"
        );
        for (fact, working) in scene.facts.iter().filter_map(|fact| Some((fact, fact.working.as_ref()?))) {
            let value = working.evaluate();
            assert!(value.as_ref() == Some(&fact.value), "{context}: {} gives {value:?}", fact.line(8));
        }
        if let Some(reason) = shown.reason.clone().filter(|new| !argued.iter().any(|old| Arc::ptr_eq(old, &new.script)))
        {
            argued.push(reason.script.clone());
            assert_truthful(&Timeline::complete(reason.script), usize::MAX, &context);
        }
        if let Some(truth) = &scene.truth {
            assert!(truth(()).table().is_some(), "{context}");
        }
        if let Some(child) = shown.inside()
            && depth < 3
            && step % 4 == 1
        {
            assert_truthful(&Timeline::complete(child.script), depth + 1, &context);
        }
    }
}

#[test]
fn every_working_in_every_example_evaluates_to_its_value() {
    for (name, problem) in every_example() {
        assert_truthful(&timeline(&problem), 0, name);
    }
}

const CODES: [&str; 16] = [
    "code=goppa(3)|generator=x^2+x+1",
    "code=ldpc|parity-check=1000000; 1101000; 0110100; 0011010; 0000000; 0101110|order=descending|index-base=1",
    "code=rs(7,3)",
    "code=rs(6,3)|field=9|first-root=-1|order=descending|index-base=1",
    "code=rs(10,4)|field=11|first-root=0|encoding=multiply|names=gamma",
    "code=rs(5,2)|field=16|root=a^3|encoding=evaluation|elements=polynomial",
    "code=grs(7,2)|field=7|locators=3 0 1 2 6 4 5|check-multipliers=1 2 3 4 5 6 1",
    "code=grs(6,2)|field=5|locators=0 inf 1 2 3 4|generator-multipliers=1 2 3 4 1 2",
    "code=bch(15,7)|shorten=2|order=descending",
    "code=bch(5,3)|field=4|first-root=2",
    "code=bch(15,9)|field=4",
    "code=rm(1,3)|order=descending|index-base=1",
    "code=golay(11,6)",
    "code=polar(8,3)|order=descending|index-base=1",
    "code=cyclic(6)|generator=1 + x + x^2",
    "code=hamming(5,3)|field=4",
];

const SOFT_WORDS: [&str; 6] = [
    "code=hamming(7,4)|received=-3.75 3.54 2.24 -0.93 0.03 -0.5 2.72",
    "code=bch(15,5)|order=descending|index-base=1|ebn0=1|received=1 -.2 * .7 -1.1 .4 .9 -.3 1.2 .1 -.8 .6 -1 1 .5",
    "code=polar(8,4)|check-rule=exact|list=2|received=inf -0.4 * 1.5 -800 0.3 -2 1",
    "code=bch(7,4)|received=1 2 3 4 5 6 -0.0",
    "code=rs(3,1)|order=descending|received=0.3 -1 -0.2 0.9 1.5 -0.4",
    "code=conv(7,5)|received=-1 -0.8 0.2 0.9 -1.1 -0.3",
];

fn every_decoder() -> impl Iterator<Item = Problem> {
    let damages = [(0, 0), (1, 0), (2, 0), (3, 0), (1, 1), (0, 5)];
    let cases = iproduct!(CODES, Key::Algorithm.choices().into_iter().enumerate(), damages.into_iter().enumerate());
    let keys = cases.map(|(code, (i, name), (seed, (errors, erasures)))| {
        let choices = if code.contains("grs") { 2 } else { 3 };
        let completion = ["forney", "linear", "frequency"][(seed + i) % choices];
        let damage = format!("random-errors={errors}|random-erasures={erasures}|seed={seed}");
        format!("{code}|algorithm={name}|completion={completion}|{damage}")
    });
    let soft = iproduct!(SOFT_WORDS, Key::Algorithm.choices())
        .map(|(word, name)| format!("{word}|algorithm={name}|decision=soft"));
    keys.chain(soft).filter_map(|keys| attempt(&keys).ok())
}

#[test]
fn every_working_of_every_registered_algorithm_evaluates_to_its_value() {
    let mut seen = HashSet::new();
    for problem in every_decoder() {
        seen.insert(problem.method());
        let timeline = timeline(&problem);
        assert_truthful(&timeline, 0, &format!("{problem:?}"));
        let silent = problem.solve().report;
        let told = timeline.wait();
        assert!(
            silent.outcome == told.outcome
                && silent.answers.iter().map(|a| &a.value).eq(told.answers.iter().map(|a| &a.value)),
            "{problem:?}"
        );
    }
    assert_eq!(seen.len(), ALGORITHMS.iter().map(|row| row.title).unique().count());
}

#[test]
fn encoders_and_inspections_are_truthful_for_every_kind_of_code() {
    let derived = ["dual", "trace", "subfield", "image", "extended"].map(|how| format!("code=rs(7,4)|derive={how}"));
    for code in CODES.iter().map(|code| code.to_string()).chain(derived) {
        let inspected = problem(&format!("task=inspect|{code}"));
        assert_truthful(&timeline(&inspected), 0, &code);
        let Some(Value::Count(k)) = inspected.solve().report.get(Quantity::K).cloned() else { panic!() };
        for circuit in ["generator", "check"] {
            let message = (0..k).map(|i| i32::from(i != 1)).join(" ");
            let encoded = problem(&format!("task=encode|{code}|circuit={circuit}|message={message}"));
            assert_truthful(&timeline(&encoded), 0, &code);
        }
    }
    let others = [
        "task=inspect|code=conv|generator=1+D, D, 1+D; D+D^2, 1+D, 1+D^2",
        "task=inspect|code=conv|generator=1, 1+D, D; 1+D^2, D, 1",
        "task=inspect|code=conv(1,1)",
        "task=encode|code=conv|generator=1+D, D, 1+D; D, 1, 1|message=110110|termination=tail-biting|puncture=11;10;01",
        "code=conv|generator=1, 0, 1; 0, 1+D, D|random-errors=2|random-erasures=2|invert=1",
        "code=ldpc|parity-check=110100; 011010; 100011|syndromes=101|crossover=0.1",
        "code=ldpc|parity-check=110100; 011010; 100011|syndromes=110|algorithm=min-sum|scale=0.8|schedule=layered",
        "code=ldpc|parity-check=100000; 110000; 011110|syndromes=111|erasures=3|index-base=1|order=descending",
        "code=ldpc|parity-check=110; 110|syndromes=10|iterations=2",
        "code=ccsds-ldpc(128,64)|syndromes=hex:8100 0400 0200 1000|schedule=layered|iterations=3",
        "code=qr-format|received=1100*1100011001",
        "task=gcd|field=9|polynomials=0; a x + 1",
        "task=gcd|polynomials=x; 0",
        "task=encode|code=rs(3,1)|field=256|message=7|sync=47|forney=2 1|randomiser=ccsds|inner.code=conv(7,5)",
        "code=hamming(7,4)|codewords=2|sync=1110010|received=1 0001101 1001100 100110*",
        "task=factor|field=9|polynomial=a (x + 1)^3 (x^2 + a)^2 x",
        "task=dft|field=7|vector=0 0 0|shift=-2",
        "task=dft|field=7|vector=1 2 3 4 5 6|inverse=true",
        "task=field|field=2",
        "task=field|field=7",
        "task=lfsr|sequence=0000",
        "task=bounds|n=1|distance=1",
        "task=bounds|n=9|distance=6|field=3|k=3",
        "task=bounds|n=10|distance=10|field=6|words=7",
        "task=bounds|n=200|distance=131",
        "task=inspect|code=simplex(2)|field=4|crossover=0.75",
        "task=hats|players=31",
        "task=hats|hats=1",
        "task=inspect|code=conv|generator=1, (1+D)/(1+D^2)",
        "task=encode|code=conv|generator=1, 0, 1/(1+D+D^2); 0, 1, D|message=11011000|termination=tail-biting",
        "code=conv|generator=1, 0, 1/(1+D); 0, 1+D, D|algorithm=max-log|length=4|random-errors=1|invert=1|priors=1 0 -2 0",
        "code=conv(1,5/7)|algorithm=bcjr|termination=tail-biting|puncture=11;10|received=inf -1 0.5 * -2 1e300",
        "task=inspect|code=turbo(5/7)|interleaver=2 0 3 1",
        "code=turbo(5/7)|interleaver=random|length=12|algorithm=max-log|scale=0.7|iterations=2|random-errors=4",
    ];
    for keys in others {
        assert_truthful(&timeline(&problem(keys)), 0, keys);
    }
}

#[test]
fn a_name_means_one_value_and_leads_to_the_step_that_made_it() {
    for (name, problem) in every_example() {
        let timeline = timeline(&problem);
        for step in some_steps(&timeline, 24) {
            timeline.scene(step).facts.iter().for_each(|fact| assert_linked(&timeline, step, fact, name));
        }
    }
}

/// Whether a value that is given, and made by no step, stands in a pane at the start or about this step.
fn is_on_show(timeline: &Timeline, step: usize, name: Name) -> bool {
    let is_same_row = |shown: Name| matches!((shown.index, name.index), (Index::Version(row, _), Index::Version(given, 0)) if row == given);
    let shows = |pane: &Pane| {
        let [rows, columns] = panes::extent(&pane.body);
        let mut cells = iproduct!(rows.take(64), columns).map(|(row, column)| panes::cell(&pane.body, row, column));
        cells.any(|cell| cell.name.is_some_and(|shown| shown.covers(name) || name.covers(shown) || is_same_row(shown)))
    };
    let is_part = timeline.find_near(&name.family().typed(), step).is_some();
    is_part || [0, step.saturating_sub(1), step].into_iter().any(|step| timeline.scene(step).panes().any(shows))
}

fn assert_linked(timeline: &Timeline, step: usize, fact: &Fact, context: &str) {
    assert_eq!(timeline.find(fact.name, step).map(|found| found.0), Some(step), "{context}: {}", fact.name.typed());
    for leaf in fact.working.iter().flat_map(Expr::leaves) {
        let Expr::Known(source, value) = leaf else { continue };
        let typed = source.typed();
        let Some((made, original)) = timeline.find_near(&typed, step).or_else(|| timeline.find_member(&typed)) else {
            assert!(
                is_on_show(timeline, step, *source),
                "{context}: nothing makes or shows {typed} in {}",
                fact.line(8)
            );
            continue;
        };
        let agrees = mem::discriminant(value) != mem::discriminant(&original.value) || original.value == *value;
        assert!(made <= step && agrees, "{context}: {} in {}", source.typed(), fact.line(8));
    }
}

#[test]
fn a_long_run_is_the_same_from_any_direction() {
    let timeline = timeline(&problem("code=voyager|length=3000|random-errors=90"));
    let lines = |step: usize| timeline.scene(step).facts.iter().map(|fact| fact.line(8)).join("\n");
    let forwards = (100_000..100_200).map(lines).collect_vec();
    assert!((100_000..100_200).rev().map(lines).eq(forwards.into_iter().rev()));
    // A full column of the trellis has one step for each of the 64 states.
    let end = timeline.group_end(100_000);
    assert_eq!(timeline.group_start(end), end - 63);
    assert_eq!(
        timeline.find_typed("M[2000,5]").map(|(step, _)| step),
        timeline.until("time", Some(2000), 0).map(|first| first + 5)
    );
}

#[test]
fn operations_are_counted_as_they_are_done() {
    // Horner's rule takes 6 multiplications for each of the 4 syndromes, and one more finds the point.
    let stages = timeline(&example("rs-euclid")).stages();
    assert_eq!(stages.iter().find(|span| span.stage == Stage::Syndromes).unwrap().tally.multiplications, 4 * 7);
    // σ has degree 2, and there are 7 positions.
    assert_eq!(stages.iter().find(|span| span.stage == Stage::Roots).unwrap().tally.multiplications, 7 * 2);
}

#[test]
fn a_viterbi_decode_is_wrong_exactly_when_the_path_that_was_sent_is_lost() {
    for seed in 0..40 {
        let keys = format!("code=conv(15,17)|length=9|random-errors={}|seed={seed}", seed % 7);
        let timeline = problem(&keys).timeline();
        let is_wrong = timeline.wait().outcome == crate::Outcome::Miscorrected;
        assert_eq!(timeline.until("loss", None, 0).is_some(), is_wrong, "{keys}");
    }
}

#[test]
fn a_wrong_ending_is_blamed_on_its_true_cause() {
    for (keys, cause) in [
        ("code=conv(7,5)|message=101100|errors=2,3|traceback=1", "decided too early"),
        ("code=conv(7,5)|message=1011|errors=7|termination=truncated", "tie"),
        ("code=conv(7,5)|message=1|errors=0,1,2", "another path a lower metric"),
        ("code=golay(23,12)|algorithm=euclid|errors=0,1,2", "itself can correct 3 errors"),
        ("code=hamming(7,4)|errors=0,1", "nearer to this codeword"),
        ("code=hamming(7,4)|algorithm=syndrome-table|variance=1|message=0000|received=-.1 -.2 1 1 1 1 1", "LLRs"),
        ("code=bch(15,7)|algorithm=burst-trapping|random-errors=2|seed=4", "sent codeword is nearer"),
    ] {
        let timeline = problem(keys).timeline();
        timeline.wait();
        let why = timeline.scene(timeline.len() - 1).why.plain();
        assert!(why.contains(cause), "{keys}: {why}");
    }
}

#[test]
#[should_panic = "a bug"]
fn our_own_bug_is_no_outcome() {
    Timeline::complete(Arc::new(|_| panic!("a bug")));
}

#[test]
fn every_stage_of_every_example_has_a_reason() {
    let mut lacking = Vec::new();
    for (name, problem) in every_example() {
        let timeline = timeline(&problem);
        let steps = some_steps(&timeline, 4).into_iter().filter(|&step| timeline.step(step).reason.is_none());
        lacking.extend(steps.map(|step| format!("{name}: {}", timeline.stage(step))).unique());
    }
    assert!(lacking.is_empty(), "{lacking:#?}");
}

#[test]
fn a_letter_means_one_thing_in_a_problem_and_can_be_typed() {
    /// Keys for the same thing at the end, on the way, or in part.
    const KIN: [[&str; 2]; 4] =
        [["erasure_locator", "Gamma"], ["connection", "C"], ["length", "L"], ["locator", "partial"]];
    let mut faults = Vec::new();
    for (example, problem) in every_example() {
        let timeline = timeline(&problem);
        let names = some_steps(&timeline, 12).into_iter().flat_map(|step| timeline.scene(step).facts);
        let names = names.filter(|fact| fact.label() == fact.name.label().into()).map(|fact| fact.name);
        let names = names.unique_by(|name| (name.key, name.letter, mem::discriminant(&name.index))).collect_vec();
        for [one, other] in names.iter().array_combinations().filter(|[one, other]| one.letter == other.letter) {
            let is_kin = KIN.iter().any(|kin| kin.contains(&one.key) && kin.contains(&other.key));
            // A whole and its members may share a letter, but not two families that are numbered in different ways.
            let are_families = one.index != Index::None && other.index != Index::None;
            if one.key == other.key && are_families || one.key != other.key && !is_kin {
                faults.push(format!("{example}: {} is {} and {}", one.letter, one.typed(), other.typed()));
            }
        }
        for name in names {
            // These are the code's own figures in every problem, whether or not a step works them out.
            let has_a_code = problem.task != crate::problem::Task::Threshold;
            if has_a_code && ["n", "k", "d", "t", "q", "x"].contains(&name.letter) && name.index != Index::None {
                faults.push(format!("{example}: {} is a figure of the code, and {}", name.letter, name.typed()));
            }
            let shown = Name { key: name.letter, ..name }.typed();
            let is_plain = name.letter.chars().all(char::is_alphabetic);
            if is_plain && timeline.find_typed(&shown).is_none_or(|(_, fact)| fact.name != name) {
                faults.push(format!("{example}: typing {shown} does not give {}", name.typed()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
