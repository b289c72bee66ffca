//! A lesson, the reader's place in it, and their answers to its questions.

use std::mem;
use std::rc::Rc;

use tui_input::Input;

use crate::learn::{Beat, Challenge, Choice, Lesson, Prediction, Verdict, shuffle};
use crate::scene::{Name, Tone};
use crate::text::Text;
use crate::view::keymap::Mode;

/// Where the stepper is, closely enough to tell whether the reader has moved.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct StepperPosition {
    pub steps: [usize; 2],
    pub depth: usize,
    pub cursor: Option<Option<Name>>,
}

pub struct LessonRun {
    pub lesson: Rc<Lesson>,
    /// One past the last beat is the lesson's end.
    pub index: usize,
    /// Whether the beat's page is on the screen, and not the stepper.
    pub is_on_page: bool,
    /// The lines by which the page's text is scrolled.
    pub scroll: usize,
    pub input: Input,
    /// Whether the line still holds a wrong answer, untouched.
    holds_wrong_answer: bool,
    /// The choices in the order in which they are shown, and the place in it of the one that is selected.
    order: Vec<usize>,
    pub selected: usize,
    hints: usize,
    /// Whether the reader has given a wrong answer or taken a hint.
    pub has_slipped: bool,
    pub feedback: Option<(Text, Tone)>,
    /// Whether the beat's challenge is met, or at the end whether the practice was taken.
    pub is_met: bool,
    pub(super) start_position: StepperPosition,
}

impl LessonRun {
    /// A page's choices are shuffled by the seed, unless that is 0, as it is in a recording.
    pub fn new(lesson: Rc<Lesson>, index: usize, start_position: StepperPosition, seed: u64) -> LessonRun {
        let count = match lesson.beats.get(index).and_then(|beat| beat.challenge.as_ref()) {
            Some(Challenge::Choose { choices, .. }) => choices.len(),
            _ => 0,
        };
        let is_shuffled = lesson.has_pages && seed != 0;
        LessonRun {
            is_on_page: lesson.has_pages,
            lesson,
            index,
            scroll: 0,
            input: Input::default(),
            holds_wrong_answer: false,
            order: if is_shuffled { shuffle(count, seed.wrapping_add(index as u64)) } else { (0..count).collect() },
            selected: 0,
            hints: 0,
            has_slipped: false,
            feedback: None,
            is_met: false,
            start_position,
        }
    }

    pub fn beat(&self) -> Option<&Beat> {
        self.lesson.beats.get(self.index)
    }

    pub fn open_challenge(&self) -> Option<&Challenge> {
        if self.is_met { None } else { self.beat()?.challenge.as_ref() }
    }

    pub fn prediction(&self) -> Option<&Prediction> {
        if let Some(Challenge::Predict(prediction)) = self.open_challenge() { Some(prediction) } else { None }
    }

    /// The choices of an open question, in the order in which they are shown.
    pub fn choices(&self) -> Vec<&Choice> {
        match self.open_challenge() {
            Some(Challenge::Choose { choices, .. }) => self.order.iter().map(|&place| &choices[place]).collect(),
            _ => Vec::new(),
        }
    }

    /// The mode, if the lesson has the keyboard to itself.
    pub fn mode(&self) -> Option<Mode> {
        match (self.beat(), self.open_challenge()) {
            (None, _) => Some(Mode::LessonEnd),
            (_, Some(Challenge::Predict(_) | Challenge::Choose { .. })) => Some(Mode::Predicting),
            _ => self.is_on_page.then_some(Mode::Reading),
        }
    }

    pub fn is_practice_due(&self) -> bool {
        self.lesson.practice.is_some() && !self.is_met
    }

    /// The input field. A wrong answer can still be edited, but typing a new character replaces it.
    pub fn line(&mut self, for_new_text: bool) -> &mut Input {
        if mem::take(&mut self.holds_wrong_answer) && for_new_text {
            self.input.reset();
        }
        &mut self.input
    }

    pub(super) fn mark_as_met(&mut self, feedback: Text, tone: Tone) {
        (self.is_met, self.feedback, self.scroll) = (true, Some((feedback, tone)), 0);
    }

    /// Moves through the choices, or else scrolls the text.
    pub(super) fn move_by(&mut self, lines: isize) {
        match self.choices().len() {
            0 => self.scroll = self.scroll.saturating_add_signed(lines),
            count => {
                self.selected = self.selected.saturating_add_signed(lines).min(count - 1);
                self.input.reset();
            }
        }
    }

    pub(super) fn answer(&mut self) {
        let (lesson, typed) = (self.lesson.clone(), self.input.value().trim().to_owned());
        let beat = &lesson.beats[self.index];
        let complaint: Text = match &beat.challenge {
            Some(Challenge::Choose { choices, right }) => match self.chosen(&typed) {
                Some(chosen) if chosen == *right => {
                    return self.mark_as_met(text!("Right: {}", sentence(&choices[chosen].text)), Tone::Good);
                }
                Some(chosen) => {
                    self.has_slipped = true;
                    let reply = Some(choices[chosen].reply.clone()).filter(|reply| !reply.is_empty());
                    reply.unwrap_or("Not that one. Try again, or press Tab to be told.".into())
                }
                None if self.is_on_page => "Choose with ↑ and ↓, and then press Enter.".into(),
                None => text!("Type a number from 1 to {}.", choices.len()),
            },
            _ if typed.is_empty() => "Make a guess: a wrong one costs nothing, and Tab helps.".into(),
            Some(Challenge::Predict(asked)) => match asked.judge(&beat.problem, &typed) {
                Verdict::Right => return self.mark_as_met("Right.".into(), Tone::Good),
                Verdict::Wrong(cause) => {
                    self.has_slipped = true;
                    text!("Not yet. {}", if cause.is_empty() { self.first_step(asked) } else { cause })
                }
                Verdict::Unreadable(reason) => text!("That cannot be read: {}.", Text::quoted(&reason)),
            },
            _ => return,
        };
        (self.feedback, self.holds_wrong_answer) = (Some((complaint, Tone::Bad)), true);
    }

    /// A page has a selected choice, and a caption has numbered ones. In both, a choice can be typed out.
    fn chosen(&self, typed: &str) -> Option<usize> {
        let by_words = self.choices().iter().position(|choice| choice.text.plain().eq_ignore_ascii_case(typed));
        let place = match self.is_on_page {
            true => by_words.or(typed.is_empty().then_some(self.selected)),
            false => (0..self.order.len()).find(|i| typed.parse() == Ok(i + 1)).or(by_words),
        };
        place.map(|place| self.order[place])
    }

    /// The next hint, or the last one again, for a wrong answer whose cause is not known.
    fn first_step(&mut self, asked: &Prediction) -> Text {
        self.hints = (self.hints + 1).min(asked.hints().count());
        asked.hints().take(self.hints).last().unwrap_or("Try again, or press Tab to see the answer.".into())
    }

    /// Gives the next hint, and after the last one the answer.
    pub(super) fn hint(&mut self) {
        let hint = self.prediction().and_then(|asked| asked.hints().nth(self.hints));
        (self.hints, self.has_slipped) = (self.hints + 1, true);
        let answer = match (hint, self.open_challenge()) {
            (Some(hint), _) => return self.feedback = Some((hint, Tone::Marked)),
            (_, Some(Challenge::Predict(asked))) => text!("It is {}.", asked.shown_value()),
            (_, Some(Challenge::Choose { choices, right })) => text!("The answer: {}", sentence(&choices[*right].text)),
            _ => return,
        };
        self.mark_as_met(answer, Tone::Marked);
    }
}

/// A text that ends in a full stop, unless it has its own.
fn sentence(text: &Text) -> Text {
    text.clone() + if text.plain().ends_with(['.', '?']) { "" } else { "." }
}
