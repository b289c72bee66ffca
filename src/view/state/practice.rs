//! Practice: the stepper, with each new value hidden until the reader gives it.

use std::mem;

use tui_input::Input;

use super::dispatch::CommandResult;
use super::home::{Home, Section};
use super::level::Goal;
use super::prompt::PromptKind;
use super::review::Purpose;
use super::session::Session;
use crate::problem::Problem;
use crate::scene::{Fact, Name, Scene, Tone};
use crate::study::check::{self, Judgement};
use crate::study::topics::Draw;
use crate::text::Text;
use crate::timeline::Stage;
use crate::view::App;
use crate::view::keymap::Command;

/// The hints are the rule, then the rule with its numbers filled in, and then the answer.
const HINTS: usize = 3;

#[derive(Default)]
pub struct Quiz {
    pub input: Input,
    /// Whether the line still holds a wrong answer, untouched.
    holds_wrong_answer: bool,
    /// How many of this step's questions have been answered.
    answered: usize,
    pub hints: usize,
    was_wrong: bool,
    pub feedback: Option<(Text, Tone)>,
    pub scores: Vec<Score>,
    /// Where the problem came from, if it was drawn.
    pub draw: Option<Draw>,
    pub is_over: bool,
}

#[derive(Clone, Debug)]
pub struct Score {
    pub stage: Stage,
    pub asked: usize,
    /// Right at the first try, with no hint.
    pub right: usize,
}

impl Quiz {
    pub fn weakest(&self) -> Option<&Score> {
        let imperfect = self.scores.iter().filter(|score| score.right < score.asked);
        imperfect.min_by_key(|score| score.right * 1000 / score.asked)
    }

    /// The input field. A wrong answer can still be edited, but typing a new character replaces it.
    pub fn line(&mut self, for_new_text: bool) -> &mut Input {
        if mem::take(&mut self.holds_wrong_answer) && for_new_text {
            self.input.reset();
        }
        &mut self.input
    }

    fn questions<'a>(&self, scene: &'a Scene) -> impl Iterator<Item = &'a Fact> + use<'a> {
        let draw = self.draw;
        check::questions(scene).filter(move |fact| draw.is_none_or(|draw| draw.topic.asks_for(fact.name)))
    }

    /// The state for the next question, which takes over the scores.
    fn next_question(&mut self) -> Quiz {
        Quiz { scores: mem::take(&mut self.scores), draw: self.draw, ..Quiz::default() }
    }

    fn record_answer(&mut self, stage: Stage, feedback: Text, tone: Tone) {
        let right = usize::from(self.hints == 0 && !self.was_wrong);
        match self.scores.iter_mut().find(|score| score.stage == stage) {
            Some(score) => *score = Score { stage, asked: score.asked + 1, right: score.right + right },
            None => self.scores.push(Score { stage, asked: 1, right }),
        }
        *self = Quiz { answered: self.answered + 1, feedback: Some((feedback, tone)), ..self.next_question() };
    }
}

impl App {
    /// Starts on a problem, or else offers the topics.
    pub fn practise(&mut self, problem: Option<(Problem, Option<Draw>)>) {
        self.home = problem.is_none().then(|| Home::new(Section::Practice, self));
        self.practising_for = None;
        if let Some((problem, draw)) = problem {
            self.open_session(Session::new(problem, self.executor)).start_practice(draw);
        }
    }

    pub(super) fn in_practice(&mut self, command: Command) -> CommandResult {
        let Some(session) = &mut self.session else { return Ok(None) };
        match (command, session.quiz.as_ref().filter(|quiz| quiz.is_over)) {
            (Command::Calculator, _) => return self.prompt(PromptKind::Calculator, ""),
            (Command::Accept, Some(_)) if matches!(self.practising_for, Some(Purpose::Review(_))) => {
                if let Some(Purpose::Review(lessons)) = self.practising_for.take() {
                    self.review(lessons[1..].to_vec());
                }
            }
            (Command::Accept, Some(quiz)) => {
                self.seed = quiz.draw.map_or(self.seed, |draw| draw.seed).wrapping_add(1);
                let next = Draw::after(quiz.draw, quiz.weakest().map(|score| score.stage), self.seed);
                let lesson = self.practising_for.take();
                self.practise(next.map(|draw| (draw.problem(), Some(draw))));
                self.practising_for = lesson;
            }
            (Command::Accept, None) => session.answer(),
            (Command::Tab, _) => session.give_hint(),
            (Command::NextStage, _) => session.practise_at(Goal::StageAfter(session.root.step)),
            _ => {
                session.quiz = None;
                self.leave_practice();
            }
        }
        self.record_practice();
        Ok(None)
    }
}

impl Session {
    pub fn start_practice(&mut self, draw: Option<Draw>) {
        self.inner.clear();
        self.lesson_run = None;
        (self.comparison, self.editor) = (None, None);
        self.go(Goal::Step(0));
        self.quiz = Some(Quiz { draw, ..Quiz::default() });
    }

    /// The first question of this step that is still open.
    pub fn question(&self) -> Option<&Fact> {
        let quiz = self.quiz.as_ref().filter(|quiz| !quiz.is_over)?;
        quiz.questions(&self.root.shown.scene).nth(quiz.answered)
    }

    /// The facts of this step: those that are known, and those from the open question on.
    pub fn known_and_hidden(&self) -> (&[Fact], &[Fact]) {
        let predicted = || self.lesson_run.as_ref()?.prediction()?.fact.as_ref();
        let (facts, open) =
            (&self.root.shown.scene.facts, self.question().or_else(predicted).map(|question| question.name));
        facts.split_at(facts.iter().take_while(|fact| Some(fact.name) != open).count())
    }

    /// The step as the reader sees it: without the values that are being asked for, or with the truth beside it.
    pub fn visible_scene(&self) -> Scene {
        let level = self.level();
        let scene = &level.shown.scene;
        let (known, open) = self.known_and_hidden();
        if !open.is_empty() {
            let before = level.step.checked_sub(1).map(|step| level.timeline.scene(step)).unwrap_or_default();
            return scene.with_answers_hidden(&before, known, open);
        }
        match &scene.truth {
            Some(truth) if self.shows_truth && self.quiz.is_none() => scene.clone().pane(truth(())),
            _ => scene.clone(),
        }
    }

    /// Whether the reader may be asked for values, so that the screen must not show what lies ahead.
    pub fn is_exercise(&self) -> bool {
        self.quiz.is_some() || self.lesson_run.is_some()
    }

    pub fn hidden(&self) -> Vec<Name> {
        self.known_and_hidden().1.iter().map(|fact| fact.name).collect()
    }

    /// Moves on to a place, or to the summary from the last step.
    fn practise_at(&mut self, goal: Goal) {
        let is_over = self.root.is_last();
        self.go(goal);
        self.quiz = self.quiz.as_mut().map(|quiz| Quiz { is_over, ..quiz.next_question() });
    }

    /// Moves to the next step. A topic that asks for only some values skips the steps that have none of them.
    fn practise_on(&mut self) {
        let (timeline, next) = (&self.root.timeline, self.root.step + 1);
        let Some(quiz) = self.quiz.as_mut().filter(|quiz| quiz.draw.is_some_and(|draw| !draw.topic.asks.is_empty()))
        else {
            return self.practise_at(Goal::Step(next));
        };
        timeline.wait();
        match (next..timeline.len()).find(|&step| quiz.questions(&timeline.scene(step)).next().is_some()) {
            Some(step) => self.practise_at(Goal::Step(step)),
            None => *quiz = Quiz { is_over: true, ..quiz.next_question() },
        }
    }

    fn answer(&mut self) {
        let (stage, Some(question)) = (self.stage(), self.question().cloned()) else {
            return self.practise_on();
        };
        let Some(quiz) = self.quiz.as_mut().filter(|quiz| !quiz.input.value().trim().is_empty()) else { return };
        match check::answer(&self.problem, self.root.step, &question, quiz.input.value()) {
            Ok(Judgement::Right(None)) => quiz.record_answer(stage, "Right.".into(), Tone::Good),
            Ok(Judgement::Right(Some(how))) => {
                quiz.record_answer(stage, text!("Right, in another form: {how}."), Tone::Good)
            }
            Ok(Judgement::Wrong { mismatch, slip }) => {
                let mismatch = mismatch.map(|mismatch| text!(" Look at {}.", mismatch.what)).unwrap_or_default();
                // Where no slip explains the answer, the rule comes up as the first step of the working.
                quiz.hints = quiz.hints.max(slip.is_none().into());
                quiz.feedback = Some((text!("Not yet.{mismatch} {}", slip.unwrap_or_default()), Tone::Bad));
                (quiz.was_wrong, quiz.holds_wrong_answer) = (true, true);
            }
            Err(mistake) => quiz.feedback = Some((text!("That cannot be read: {}.", mistake.message), Tone::Bad)),
        }
    }

    fn give_hint(&mut self) {
        let (stage, has_working) = (self.stage(), self.question().map(|question| question.working.is_some()));
        let (Some(quiz), Some(has_working)) = (&mut self.quiz, has_working) else { return };
        quiz.feedback = None;
        // With no working there are no numbers to put in.
        quiz.hints = if has_working || quiz.hints == 0 { quiz.hints + 1 } else { HINTS };
        if quiz.hints == HINTS {
            quiz.record_answer(stage, "That is the answer.".into(), Tone::Marked);
        }
    }
}
