//! The keys of whatever lies over the screen: a page, a question, the form or a line of text.

use super::commands::help_argument;
use super::dispatch::CommandResult;
use super::form::Form;
use super::home::Section;
use super::level::Goal;
use super::prompt::{Prompt, PromptKind, function_completions};
use super::session::Session;
use crate::learn::glossary;
use crate::scene::Tone;
use crate::view::input::Direction::{Down, Up};
use crate::view::keymap::Command;
use crate::view::{App, Effect, Overlay, Page, WriteRequest, screens};

impl App {
    pub(super) fn in_overlay(&mut self, command: Command) -> CommandResult {
        let last_line = screens::last_scroll(self);
        match (self.overlay.take(), command) {
            (Some(Overlay::Form(form)), command) if form.chosen.is_some() => self.in_question(form, command),
            (Some(Overlay::Form(form)), Command::Back) if form.is_edited => {
                self.keep_form(form.keys);
                if self.home.is_some() {
                    self.show_section(Section::Front);
                }
                let way = if self.home.is_some() { "Enter goes back to it" } else { "Esc goes there" };
                self.notify(format!("what you typed is kept at the top of the list; {way}"), Tone::Plain);
                Ok(None)
            }
            (None, _) | (_, Command::Back) => Ok(None),
            (Some(Overlay::Confirm(request)), _) => {
                Ok(Some(Effect::Write(Box::new(WriteRequest { overwrite: true, ..*request }))))
            }
            (Some(Overlay::Page(page, scroll)), command) => {
                let screenful = usize::from(self.area.height.saturating_sub(4));
                let scroll = match command {
                    Command::Go(Down) => scroll + 1,
                    Command::Go(_) => scroll.saturating_sub(1),
                    Command::NextStage => scroll + screenful,
                    _ => scroll.saturating_sub(screenful),
                };
                self.open(Overlay::Page(page, scroll.min(last_line)))
            }
            (Some(Overlay::Form(form)), command) => self.in_form(form, command),
            (Some(Overlay::Prompt(prompt)), command) => self.in_prompt(prompt, command),
        }
    }

    fn in_question(&mut self, mut form: Box<Form>, command: Command) -> CommandResult {
        let (chosen, last) = (form.chosen.unwrap_or(0), form.choices().len() - 1);
        match command {
            Command::Accept => {
                form.answer(chosen);
                if form.problem.is_ok() {
                    return self.in_form(form, Command::Accept);
                }
            }
            Command::Go(Up) => form.chosen = Some(chosen.saturating_sub(1)),
            Command::Go(_) => form.chosen = Some(last.min(chosen + 1)),
            _ => (form.chosen, form.is_edited) = (None, true),
        }
        self.open(Overlay::Form(form))
    }

    fn in_form(&mut self, mut form: Box<Form>, command: Command) -> CommandResult {
        match (command, form.finished()) {
            (Command::Accept, Some(problem)) => {
                match &mut self.session {
                    Some(session) if self.home.is_none() => {
                        session.change_at(problem, Goal::Step(0));
                        session.is_edited |= form.is_edited;
                    }
                    _ => _ = self.open_session(Session::typed(problem, self.executor)),
                }
                self.home = None;
                self.notify("→ steps through it, and s saves it to a file", Tone::Plain);
                return Ok(None);
            }
            (Command::Accept, None) => {
                form.select(form.row_with_error().unwrap_or(form.selected));
                form.ask();
            }
            (Command::Tab, _) => form.next_choice(),
            (Command::Go(Up), _) => form.select(form.selected.saturating_sub(1)),
            _ => form.select(form.selected + 1),
        }
        self.open(Overlay::Form(form))
    }

    fn in_prompt(&mut self, mut prompt: Prompt, command: Command) -> CommandResult {
        let text = prompt.input.value().to_owned();
        let history = match prompt.kind {
            PromptKind::Command => &mut self.history.commands,
            PromptKind::Calculator => &mut self.history.calculations,
            PromptKind::Symbol | PromptKind::Search => &mut Vec::new(),
        };
        if command == Command::Accept && !text.trim().is_empty() {
            history.push(text.clone());
        }
        match (command, prompt.kind, &mut self.session) {
            (Command::Accept, PromptKind::Search, _) => return self.in_home(command),
            (Command::Accept, PromptKind::Calculator, Some(session)) if session.is_notebook() => {
                // A line with a mistake stays where it is, with the mistake under it.
                return if session.add_line(&text) { Ok(None) } else { self.open(Overlay::Prompt(prompt)) };
            }
            (Command::Tab, PromptKind::Calculator, _) => prompt.complete(function_completions(&text)),
            (Command::Go(_), PromptKind::Search, _) => drop(self.in_home(command)),
            (Command::Accept, PromptKind::Command, Some(session)) => {
                let page = match help_argument(&text) {
                    None => match session.ambiguous_keys(&text) {
                        Some(keys) => return self.open(Overlay::Form(Box::new(Form::new(keys)))),
                        None => return session.run_command(&text),
                    },
                    Some("") => Page::Terms,
                    Some(term) => Page::Entries(glossary::look_up(term, Some(&session.context()))?),
                };
                return self.open(Overlay::Page(page, 0));
            }
            (Command::Accept, PromptKind::Symbol, Some(session)) => return session.edit(session.typed_symbol(&text)?),
            (Command::Accept, ..) => prompt.clear(),
            (Command::Go(direction), PromptKind::Command | PromptKind::Calculator, _) => {
                prompt.recall(history, direction == Up)
            }
            (Command::NextStage, ..) => prompt.page_offset += 1,
            (Command::PreviousStage, ..) => prompt.page_offset -= 1,
            (Command::Tab, PromptKind::Command, Some(session)) => prompt.complete(session.completions(&text)),
            _ => {}
        }
        self.open(Overlay::Prompt(prompt))
    }
}
