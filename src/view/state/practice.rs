//! Practice: the stepper, with each new value hidden until the reader gives it.

use tui_input::Input;

use super::session::{Goal, Session};
use crate::explain::scene::{Fact, Name, Tone};
use crate::study::judge::{self, Judgement};
use crate::study::topics::Draw;

/// The rule, the numbers put in, and the answer.
pub const HINTS: usize = 3;

#[derive(Default)]
pub struct Quiz {
    pub input: Input,
    /// The questions of this step that are settled.
    pub settled: usize,
    pub hints: usize,
    slipped: bool,
    pub feedback: Option<(String, Tone)>,
    pub scores: Vec<Score>,
    /// Where the problem came from, if it was drawn.
    pub draw: Option<Draw>,
    pub is_over: bool,
}

#[derive(Clone, Debug)]
pub struct Score {
    pub stage: &'static str,
    pub asked: usize,
    /// Right at the first try, with no hint.
    pub right: usize,
}

impl Quiz {
    pub fn weakest(&self) -> Option<&Score> {
        self.scores
            .iter()
            .filter(|score| score.right < score.asked)
            .min_by_key(|score| score.right * 1000 / score.asked)
    }
}

impl Session {
    pub fn start_practice(&mut self, draw: Option<Draw>) {
        self.inner = Vec::new();
        self.comparison = None;
        self.editor = None;
        self.play(false);
        self.go(Goal::Step(0));
        self.quiz = Some(Quiz { draw, ..Quiz::default() });
    }

    /// The questions of this step that are still open, the current one first.
    pub fn questions(&self) -> Vec<&Fact> {
        let settled = self.quiz.as_ref().map_or(usize::MAX, |quiz| quiz.settled);
        judge::questions(&self.root.scene).skip(settled).collect()
    }

    pub fn hidden(&self) -> Vec<Name> {
        self.questions().iter().map(|fact| fact.name).collect()
    }

    fn settle_question(&mut self, feedback: (String, Tone)) {
        let stage = self.root.timeline.stage_name(self.root.step);
        let Some(quiz) = &mut self.quiz else { return };
        if !quiz.scores.iter().any(|score| score.stage == stage) {
            quiz.scores.push(Score { stage, asked: 0, right: 0 });
        }
        for score in quiz.scores.iter_mut().filter(|score| score.stage == stage) {
            (score.asked, score.right) = (score.asked + 1, score.right + usize::from(quiz.hints == 0 && !quiz.slipped));
        }
        quiz.settled += 1;
        quiz.hints = 0;
        quiz.slipped = false;
        quiz.feedback = Some(feedback);
        quiz.input = Input::default();
    }

    /// Moves on to a place, or to the summary from the last step.
    pub fn practise_at(&mut self, goal: Goal) {
        let is_over = self.root.is_last();
        self.go(goal);
        self.quiz = self.quiz.take().map(|Quiz { scores, draw, .. }| Quiz {
            scores,
            draw,
            is_over,
            settled: if is_over { usize::MAX } else { 0 },
            ..Quiz::default()
        });
    }

    pub fn answer(&mut self) {
        let Some(fact) = self.questions().first().map(|&fact| fact.clone()) else {
            return self.practise_at(Goal::Step(self.root.step + 1));
        };
        let Some(text) =
            self.quiz.as_ref().map(|quiz| quiz.input.value().to_owned()).filter(|text| !text.trim().is_empty())
        else {
            return;
        };
        let (message, is_slip) = match judge::fact(&self.problem, &self.root.timeline, &fact, &text) {
            Ok(Judgement::Right(None)) => return self.settle_question(("Right.".into(), Tone::Good)),
            Ok(Judgement::Right(Some(how))) => {
                return self.settle_question((format!("Right, in another form: {how}."), Tone::Good));
            }
            Ok(Judgement::Wrong { place, slip }) => (
                ["Not yet.".into()]
                    .into_iter()
                    .chain(place.map(|place| format!("Look at {}.", place.what)))
                    .chain(slip)
                    .collect::<Vec<_>>()
                    .join(" "),
                true,
            ),
            Err(mistake) => (format!("That cannot be read: {}.", mistake.message), false),
        };
        if let Some(quiz) = &mut self.quiz {
            quiz.slipped = quiz.slipped || is_slip;
            quiz.feedback = Some((message.clone(), Tone::Bad));
        }
    }

    pub fn give_hint(&mut self) {
        let Some(has_working) = self.questions().first().map(|fact| fact.working.is_some()) else { return };
        let Some(quiz) = &mut self.quiz else { return };
        quiz.hints = if has_working || quiz.hints == 0 { quiz.hints + 1 } else { HINTS };
        quiz.feedback = None;
        if quiz.hints == HINTS {
            self.settle_question(("That is the answer.".into(), Tone::Marked));
        }
    }
}
