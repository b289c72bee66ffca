//! A question in practice, and the summary at the end.

use itertools::Itertools;
use ratatui::style::Style;

use super::bars;
use crate::draw::painter::Painter;
use crate::draw::panes::explanation::{Explanation, draw_lines};
use crate::draw::theme::Theme;
use crate::learn::glossary::symbols;
use crate::scene::{Expr, Fact, Name, Tone, Value};
use crate::text::{Text, listed};
use crate::view::Session;
use crate::view::state::practice::Quiz;

/// A question that needs more values than this needs a whole vector, and a pane already shows that.
const MAX_GIVEN: usize = 5;

/// The values from earlier steps that a question needs, since the panes may have moved on from them.
fn given(session: &Session, question: &Fact) -> Option<Text> {
    let level = session.level();
    let known = |name: Name| {
        let mut leaves = question.working.iter().flat_map(Expr::leaves);
        let in_working = leaves.find(|leaf| matches!(leaf, Expr::Known(own, _) if *own == name)).and_then(Expr::value);
        let made = || level.timeline.find_near(&name.typed(), level.step).filter(|(step, _)| *step < level.step);
        in_working.map(|value| name.fact(value.clone())).or_else(|| Some(made()?.1))
    };
    let earlier =
        question.uses().into_iter().filter(|&name| level.shown.scene.facts.iter().all(|fact| fact.name != name));
    let earlier = earlier.take(MAX_GIVEN + 1).collect_vec();
    let known = earlier.iter().filter_map(|&name| known(name)).filter(|fact| !matches!(fact.value, Value::Matrix(..)));
    let stated = known.map(|fact| text!("{} {}", fact.lead(), fact.value.brief(8)));
    let stated = stated.collect_vec();
    (earlier.len() <= MAX_GIVEN && !stated.is_empty()).then(|| text!("From earlier steps: {}.", listed(stated)))
}

/// What stands above the question: the step so far, what it needs, and any hints.
pub fn preamble(session: &Session, quiz: &Quiz, question: &Fact, theme: Theme) -> Explanation {
    let scene = &session.level().shown.scene;
    let rule = match question.rule() {
        Some(rule) => text!("The rule: {} {rule}", question.lead()),
        None => text!("It follows from {}.", listed(question.uses().iter().map(|name| name.label()))),
    };
    let numbers = question.numbers().map(|numbers| text!("With the numbers: {numbers}"));
    let hints = [rule].into_iter().chain(numbers).take(quiz.hints).map(|hint| (hint, Tone::Marked));
    let mut prose = Vec::new();
    if quiz.hints < 2
        && let Some(text) = given(session, question)
    {
        prose.push((text, Tone::Plain));
    }
    // A letter alone does not make a clear question, so the glossary is asked what it stands for.
    let is_bare_letter = question.label() == question.name.label().into();
    if is_bare_letter
        && quiz.hints == 0
        && quiz.feedback.is_none()
        && let Some(letter) = symbols(&[question.name.symbol().into()]).next()
        && let Some(entry) = session.context().meaning(&letter)
    {
        prose
            .push((text!("Work out {}, which Ctrl-G explains under “{}”.", question.label(), entry.term), Tone::Plain));
    }
    let prose = prose.into_iter().chain(hints).chain(quiz.feedback.clone());
    let answered = session.known_and_hidden().0.iter().filter(|fact| !fact.quiet);
    Explanation {
        // Some titles give the outcome away.
        title: if scene.tone == Tone::Plain { scene.title.clone() } else { "The result".into() },
        tone: Tone::Plain,
        // So can the notes and colours of the earlier facts, such as "survives".
        facts: answered.map(|fact| fact.clone().note("").tone(Tone::Plain)).collect(),
        prose: prose.map(|(text, tone)| (theme.prose(&text), theme.tone(tone))).collect(),
    }
}

/// How an answer of this kind is typed.
pub fn form_of(value: &Value) -> &'static str {
    let has_powers = value.alphabet().is_some_and(|a| a.field.degree() > 1);
    match value {
        Value::Element(..) if has_powers => "an element, such as a^3",
        Value::Poly(..) if has_powers => "a polynomial, such as 1 + a^2 x",
        Value::Poly(..) => "a polynomial, such as 1 + x^2",
        Value::Word(..) if has_powers => "a row, such as 1 0 a^2",
        Value::Word(..) => "a row of digits, such as 1 0 1",
        Value::Matrix(..) => "its rows, with ; between them",
        Value::Flag(_) => "yes or no",
        Value::List(items) if items.iter().any(|item| item.alphabet().is_some()) => "a list, with ; between its items",
        Value::List(_) => "a list of numbers, or none",
        Value::Label(_) | Value::Text(_) => "a word",
        _ => "a number",
    }
}

pub fn ask(p: &mut Painter, text: &Explanation, question: &Fact, quiz: &Quiz) -> String {
    let (lines, _) = text.fitted(p.width(), p.height().saturating_sub(1), p.theme);
    draw_lines(p, 0, &lines);
    let y = lines.len().min(p.height().saturating_sub(1));
    let x = p.put_text(0, y, question.lead(), p.theme.accent());
    bars::input(p, x + 1, y, &quiz.input);
    format!("type {}", form_of(&question.value))
}

pub fn summary(quiz: &Quiz, theme: Theme) -> Explanation {
    let scores = quiz.scores.iter().map(|score| format!("{} {}/{}", score.stage, score.right, score.asked)).join(" · ");
    let advice = match quiz.weakest() {
        Some(score) => format!("The weakest stage was {}. Enter draws another problem for it.", score.stage),
        None if quiz.scores.is_empty() => "No question was answered. Enter offers another problem.".into(),
        None => "All right at the first try. Enter offers another problem.".into(),
    };
    let mut prose = vec![(theme.words(&scores), Style::new()), (advice, theme.tone(Tone::Marked))];
    prose.extend(quiz.draw.map(|draw| (format!("This one again: {}", draw.command()), theme.faint())));
    Explanation { title: "Right at the first try, by stage".into(), tone: Tone::Good, facts: Vec::new(), prose }
}
