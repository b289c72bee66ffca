//! The keys of the stepper.

use super::dispatch::{CommandResult, require};
use super::form::Form;
use super::level::Goal;
use super::prompt::PromptKind;
use super::session::Session;
use crate::scene::{Index, Tone};
use crate::view::input::Direction::{Down, Right, Up};
use crate::view::input::KeyPress;
use crate::view::keymap::Command;
use crate::view::{App, Effect, Overlay, Page};

impl App {
    /// The keys that mean the same with a cursor, in a comparison, and with neither.
    pub(super) fn in_stepper(&mut self, command: Command, key: KeyPress) -> CommandResult {
        let Some(session) = &mut self.session else { return Ok(None) };
        if !matches!(command, Command::Play | Command::Faster | Command::Slower) {
            session.play(false);
        }
        match command {
            Command::Play => session.play(!session.is_playing()),
            Command::Faster | Command::Slower => {
                session.change_speed(command == Command::Faster);
                let pace = session.pace().as_secs_f64();
                self.notify(format!("playing takes {pace} s for a step"), Tone::Plain);
            }
            Command::Calculator => return self.prompt(PromptKind::Calculator, ""),
            Command::Prompt => return self.prompt(PromptKind::Command, ""),
            Command::Save => return self.prompt(PromptKind::Command, "save "),
            Command::Toggle(panel) => return self.toggle_panel(panel),
            Command::Motion => {
                self.theme.has_motion ^= true;
                self.notify(if self.theme.has_motion { "motion is on" } else { "motion is off" }, Tone::Plain);
            }
            Command::Working => return self.open(Overlay::Page(Page::Working, 0)),
            Command::Edit if session.word().is_some() => {
                let index = session.cursor.as_ref().and_then(|cursor| cursor.name).map(|name| name.index);
                let position = if let Some(Index::At(position)) = index { Some(position) } else { None };
                session.start_editing(position, self.seed);
            }
            Command::Form | Command::Edit => {
                let form = Form::new(session.problem.keys());
                return self.open(Overlay::Form(Box::new(form)));
            }
            Command::Practise => session.start_practice(None),
            Command::Undo | Command::Redo => return session.revert(command == Command::Redo),
            Command::NextNotation => {
                let notation = session.next_notation().ok_or("bits have only one notation")?;
                self.notify(format!("elements = {}", notation.name()), Tone::Plain);
            }
            Command::ApplyHint => {
                let problem = session.hint().ok_or("there is no hint")?.problem.clone();
                session.change_at(problem, Goal::End);
            }
            Command::Copy => {
                let value = session.current_value().ok_or("there is no value here to copy")?;
                self.notify(format!("copied {}", value.brief(8)), Tone::Plain);
                return Ok(Some(Effect::Copy(value.typed())));
            }
            _ if session.comparison.is_some() => return session.in_comparison(command),
            Command::Into => return require(session.step_into(), "there is nothing inside this to step into"),
            Command::Reason => {
                return require(session.open_reason(), "this step has no argument of its own; m shows its method");
            }
            Command::Truth if session.level().shown.scene.truth.is_none() && !session.shows_truth => {
                return Err(
                    "it can be shown while a locator or a path is sought, if a message or errors are given".into()
                );
            }
            Command::Truth => session.shows_truth ^= true,
            Command::Zoom => session.toggle_zoom(),
            Command::Back if session.zoomed.is_some() && session.cursor.is_none() => session.zoomed = None,
            Command::Out => return require(session.step_out(), "this is the top level"),
            _ if command == Command::Tab || session.cursor.is_some() => return self.with_cursor(command, key),
            Command::Back if self.is_nested && session.inner.is_empty() && !session.is_changed() => {
                return Ok(Some(Effect::Quit));
            }
            Command::Back if !session.step_out() => self.go_home(),
            _ => return session.step(command),
        }
        Ok(None)
    }
}

impl Session {
    pub(super) fn step(&mut self, command: Command) -> CommandResult {
        match command {
            Command::Go(direction) => self.advance(matches!(direction, Right | Down), matches!(direction, Up | Down)),
            Command::NextStage => self.go(Goal::StageAfter(self.level().step)),
            Command::PreviousStage => self.previous_stage(),
            Command::First => self.go(Goal::Step(0)),
            Command::Last => self.go(Goal::End),
            Command::NextAlgorithm => {
                return require(self.next_algorithm(), "no other algorithm applies to this problem");
            }
            Command::Compare => {
                let alternative = self.problem.alternatives().next();
                self.compare(
                    alternative.ok_or("no other algorithm applies; :compare KEY VALUE compares with any change")?,
                );
            }
            _ => {}
        }
        Ok(None)
    }
}
