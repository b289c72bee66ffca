//! The commands check, practice and identify.

use std::io::{self, IsTerminal, Write};

use itertools::Itertools;
use serde_json::{Map, Value as Json, json};

use super::{Done, Request, interact, new_app};
use crate::explain::scene::Tone;
use crate::export::Format;
use crate::export::document::{self, Markup, Words};
use crate::export::json::Document;
use crate::notation::integer;
use crate::notation::text::{capitalised, counted, harmless_line, plain};
use crate::problem::file::REPEATED;
use crate::problem::{InputError, Keys, Problem};
use crate::study::check::{self, Checked, Mark, Verdict};
use crate::study::conventions::{self, Changes};
use crate::study::judge::Judgement;
use crate::study::topics::{self, Draw, TOPICS};
use crate::view::Goal;

impl Request<'_> {
    /// Prints a report as JSON, or as a document in any markup.
    pub(super) fn report(
        &self,
        task: &str,
        outcome: &str,
        results: Json,
        body: impl FnOnce(&mut dyn Write, &dyn Markup) -> io::Result<()>,
    ) -> Result<(), super::Error> {
        match (self.format, self.format.unwrap_or(Format::Text).markup(&self.options)) {
            (Some(Format::Json), _) => {
                let reason = (outcome == "failed").then(|| "no match is better than chance could give".to_owned());
                self.print(|out| {
                    Document::new(task, outcome, reason, results, (!self.options.no_steps).then_some([(); 0]))
                        .write(out, self.options.theme.ascii)
                })
            }
            (_, Some(markup)) => self.print(|out| {
                write!(out, "{}", markup.open())
                    .and_then(|()| body(out, &*markup))
                    .and_then(|()| write!(out, "{}", markup.close()))
            }),
            _ => {
                Err(InputError::new(format!("--format: {task} can be written as text, markdown, latex or json")).into())
            }
        }
    }
}

fn keys_json(changes: &Changes) -> Json {
    changes.iter().map(|(key, value)| (key.to_string(), conventions::json(value))).collect::<Map<_, _>>().into()
}

pub fn check(request: &Request, problem: Problem) -> Done {
    if request.matches.get_flag("stub") {
        return request.print(|out| write!(out, "{}", check::stub(&problem))).map(|()| true);
    }
    let checked = check::check(&problem)?;
    let first = checked.first_mistake();
    let mut results = Map::from_iter([(
        "verdicts".to_owned(),
        checked.marks.iter().map(|mark| (mark.name.clone(), json!(mark.verdict.name()))).collect::<Map<_, _>>().into(),
    )]);
    results.extend(first.map(|mark| ("first_mistake".to_owned(), json!(mark.name))));
    results.extend(checked.explained_by.as_ref().map(|changes| ("explained_by".to_owned(), keys_json(changes))));
    let remarks: Map<_, _> =
        checked.marks.iter().filter_map(|mark| Some((mark.name.clone(), json!(plain(&remark(mark)?))))).collect();
    results.insert("remarks".into(), remarks.into());
    if let Some(mark) = first.filter(|_| request.matches.get_flag("open") && io::stdout().is_terminal()) {
        let mut app = new_app(Some(problem.clone()), request.options.theme);
        if let Some(session) = &mut app.session {
            session.go(Goal::Step(mark.step));
        }
        app.notify(plain(&format!("{}: {}", mark.name, remark(mark).unwrap_or_default())), Tone::Bad);
        interact(&mut app, false)?;
    }
    request.report("check", if first.is_none() { "right" } else { "wrong" }, results.into(), |out, markup| {
        marks(out, markup, &problem, &checked)
    })?;
    Ok(first.is_none())
}

/// What there is to say about an answer beyond its verdict.
fn remark(mark: &Mark) -> Option<String> {
    match (&mark.judgement, mark.verdict, &mark.expected, &mark.given) {
        (Judgement::Right(how), ..) => how.as_ref().map(|how| format!("in another form: {how}")),
        (_, Verdict::Carried, ..) => Some("it follows from an earlier wrong answer".into()),
        (Judgement::Wrong { place, slip }, _, Some(expected), Some(given)) => {
            let whole = || format!("you have ${}$, and it is ${}$.", given.brief(16), expected.brief(16));
            let difference = place.as_ref().map_or_else(whole, |place| {
                format!("at {} you have ${}$, and it is ${}$.", place.what, place.given, place.expected)
            });
            Some([difference].into_iter().chain(slip.clone()).join(" "))
        }
        _ => Some("the working ends before there is such a value.".into()),
    }
}

fn marks(out: &mut dyn Write, markup: &dyn Markup, problem: &Problem, checked: &Checked) -> io::Result<()> {
    use crate::explain::scene::{Cell, Table};
    let name = |mark: &Mark| harmless_line(&mark.name).replace('$', "");
    let rows = checked.marks.iter().map(|mark| (name(mark), Cell::text(mark.verdict.name()))).collect();
    write!(
        out,
        "{}{}",
        markup.heading(0, Words::Theirs(&problem.name())),
        markup.pane(&Table::list(rows).titled("In the order of working"))
    )?;
    let first = checked.first_mistake();
    if let Some(mark) = first {
        write!(out, "{}", markup.heading(1, Words::Ours(&format!("The first mistake is in {}", name(mark)))))?;
        write!(
            out,
            "{}{}",
            markup.facts(&mark.fact.iter().collect_vec()),
            markup.paragraph(Words::Ours(&capitalised(&remark(mark).unwrap_or_default())))
        )?;
        write!(
            out,
            "{}",
            markup.paragraph(Words::Ours(&format!(
                "That is step {}. In a terminal, --open opens the stepper there.",
                mark.step + 1
            )))
        )?;
    }
    if let Some(changes) = &checked.explained_by {
        write!(
            out,
            "{}",
            markup.paragraph(Words::Theirs(&format!(
                "Every answer would be right with {}: your course may use that convention.",
                conventions::described(changes)
            )))
        )?;
    }
    let others = checked
        .marks
        .iter()
        .filter(|mark| first.is_none_or(|first| !std::ptr::eq(*mark, first)) && mark.verdict != Verdict::Carried);
    others
        .filter_map(|mark| Some(format!("{}: {}", name(mark), remark(mark)?)))
        .try_for_each(|line| write!(out, "{}", markup.paragraph(Words::Ours(&line))))?;
    if first.is_none() { write!(out, "{}", markup.paragraph(Words::Ours("Every answer is right."))) } else { Ok(()) }
}

pub fn practice(request: &Request, keys: Keys) -> Done {
    let mut app = new_app(None, request.options.theme);
    let matches = request.matches;
    let given_seed = keys
        .get("seed")
        .map(|seed| integer(seed.into()).map_err(|mistake| InputError::pointing(seed, mistake).of_key("seed")));
    app.seed = given_seed.transpose()?.unwrap_or(app.seed);
    let level = matches.get_one::<u64>("level").map_or(1, |&level| level as usize);
    let has_problem = keys.iter().any(|entry| entry.name != "seed");
    let topic = matches.get_one::<String>("topic").and_then(|name| TOPICS.iter().find(|topic| topic.name == name));
    let draw = topic.map(|topic| Draw { topic, level, seed: app.seed });
    let count = matches.get_one::<u64>("count").map(|&count| count as usize);
    if count.is_some() || !request.is_interactive() {
        return sheet(request, &keys, draw, has_problem, (count.unwrap_or(1), app.seed));
    }
    let given = has_problem.then(|| Problem::new(keys)).transpose()?.map(|problem| (problem, None));
    app.practise(draw.map(|draw| (draw.problem(), Some(draw))).or(given));
    interact(&mut app, false).map(|_| true)
}

/// Different problems, and apart from them their answers.
fn sheet(request: &Request, keys: &Keys, draw: Option<Draw>, has_problem: bool, (count, seed): (usize, u64)) -> Done {
    let given = match (draw, has_problem) {
        (None, false) => {
            return Err(InputError::new(format!(
                "a sheet needs a problem to vary, or --topic: {}",
                TOPICS.iter().map(|topic| topic.name).join(", ")
            ))
            .into());
        }
        (None, true) => Some(Problem::new(keys.clone())?),
        (Some(_), _) => None,
    };
    let nth = |i: usize| match (draw, &given) {
        (Some(draw), _) => Some(Draw { seed: seed.wrapping_add(i as u64), ..draw }.problem()),
        (_, Some(given)) if count > 1 => topics::drawn(&topics::template(given)?, seed.wrapping_add(i as u64)),
        (_, given) => given.clone(),
    };
    let problems = (0..count * 20).map_while(nth).unique_by(Problem::to_toml).take(count).collect_vec();
    if problems.len() < count {
        return Err(InputError::new(format!(
            "--count: only {} different problems of this kind were found",
            problems.len()
        ))
        .into());
    }
    let entry = |problem: &Problem| {
        let keys: Map<_, _> = problem.keys.iter().map(|entry| (entry.name.clone(), json!(&*entry.text))).collect();
        (
            keys,
            problem
                .solve()
                .report
                .answers
                .iter()
                .map(|answer| (answer.name.to_owned(), json!(answer.value)))
                .collect::<Map<_, _>>(),
        )
    };
    let (posed, answers): (Vec<_>, Vec<_>) = problems.iter().map(entry).unzip();
    request.report(
        "practice",
        "done",
        json!({"seed": seed, "problems": posed, "answers": answers}),
        |out, markup| {
            (1..).zip(&problems).try_for_each(|(i, problem)| {
                document::exercise(out, markup, problem, &format!("Problem {i}. {}", problem.name()))
            })?;
            write!(
                out,
                "{}{}",
                markup.new_page(),
                markup.heading(0, Words::Ours(&format!("Answer key, for seed {seed}")))
            )?;
            (1..).zip(&problems).try_for_each(|(i, problem)| {
                write!(out, "{}", markup.heading(1, Words::Ours(&format!("Problem {i}"))))?;
                document::results(out, markup, &problem.solve().report).and_then(|()| writeln!(out))
            })
        },
    )?;
    Ok(true)
}

pub fn identify(request: &Request, keys: &Keys) -> Done {
    let candidates = crate::study::identify::identify(keys)?;
    let results = json!({"candidates": candidates.iter().map(|candidate| keys_json(&candidate.keys)).collect_vec()});
    let word = keys.get("received").and_then(|words| words.split(REPEATED).next()).unwrap_or("");
    request.report("identify", if candidates.is_empty() { "failed" } else { "done" }, results, |out, markup| {
        if candidates.is_empty() {
            let advice = "No code fits better than chance could. A word with no errors, several words, or --field \
                          would give more to go on.";
            write!(out, "{}", markup.paragraph(Words::Ours(advice)))?;
        }
        candidates.iter().try_for_each(|candidate| {
            let standard = candidate.preset.as_ref().map(|names| format!(", which is {names}")).unwrap_or_default();
            let odds = format!(
                "It fits with {}; the odds of that by chance are 1 in 2^{:.0}.",
                counted(candidate.errors, "error"),
                candidate.bits
            );
            let command = candidate
                .keys
                .iter()
                .fold(Keys::default(), |keys, (key, value)| keys.with(key, value))
                .with("received", word)
                .command_line();
            write!(
                out,
                "{}{}{}",
                markup.heading(1, Words::Theirs(&format!("{}{standard}", candidate.keys[0].1))),
                markup.paragraph(Words::Theirs(&odds)),
                markup.command(&command)
            )
        })
    })?;
    Ok(!candidates.is_empty())
}
