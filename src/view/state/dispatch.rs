//! Key to command to new state.

use crossterm::event::{KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use itertools::Itertools;
use ratatui::layout::Rect;

use super::cursor::Cursor;
use super::edit::Edit;
use super::form::Form;
use super::home::{Home, Source};
use super::prompt::{Prompt, Purpose, type_key, type_text};
use super::session::{Goal, Session};
use crate::explain::scene::{Body, Index, Shape, Tone};
use crate::notation::text::plain;
use crate::problem::{Keys, Problem};
use crate::study::topics::Draw;
use crate::view::keymap::Direction::{self, Down, Left, Right, Up};
use crate::view::keymap::{self, Command, Mode};
use crate::view::{App, Effect, Overlay, Page, Writing, screens};

/// An effect, or a reason why nothing was done.
type Done = Result<Option<Effect>, String>;

fn possible(is_possible: bool, reason: &str) -> Done {
    if is_possible { Ok(None) } else { Err(reason.into()) }
}

impl App {
    pub fn mode(&self) -> Mode {
        match (&self.overlay, &self.home, &self.session) {
            (Some(Overlay::Page(..)), ..) => Mode::Dialog,
            (Some(Overlay::Prompt(_)), ..) => Mode::Typing,
            (Some(Overlay::Form(_)), ..) => Mode::Form,
            (Some(Overlay::Confirm(_)), ..) => Mode::Confirm,
            (None, ..) => self.mode_beneath(),
        }
    }

    pub fn mode_beneath(&self) -> Mode {
        match (&self.home, &self.session) {
            (None, Some(Session { quiz: Some(_), .. })) => Mode::Practice,
            (None, Some(Session { editor: Some(_), .. })) => Mode::Editing,
            (None, Some(Session { cursor: Some(_), .. })) => Mode::Cursor,
            (None, Some(_)) => Mode::Stepping,
            _ => Mode::Home,
        }
    }

    pub fn practise(&mut self, problem: Option<(Problem, Option<Draw>)>) {
        self.home = problem.is_none().then(|| Home::topics(self.seed));
        if let Some((problem, draw)) = problem {
            self.session.insert(Session::new(problem)).start_practice(draw);
        }
    }

    pub(in crate::view) fn press(&mut self, key: KeyEvent) -> Option<Effect> {
        let done = match (keymap::command(self.mode(), key), self.mode()) {
            (Some(Command::Quit), _) => Ok(Some(Effect::Quit)),
            (Some(Command::Suspend), _) => Ok(Some(Effect::Suspend)),
            (Some(Command::Help), _) => self.open(Overlay::Page(Page::Help, 0)),
            (Some(command), Mode::Stepping | Mode::Cursor) => self.look(command, key),
            (Some(command), Mode::Editing) => self.edit(command),
            (Some(command), Mode::Practice) => self.quiz(command),
            (Some(command), Mode::Home) => self.browse(command),
            (Some(command), _) => self.in_overlay(command),
            (None, _) => self.type_key(key),
        };
        if let Some(session) = &mut self.session {
            session.tick(false);
        }
        done.map_err(|reason| self.notify(reason, Tone::Bad)).ok().flatten()
    }

    fn open(&mut self, overlay: Overlay) -> Done {
        self.overlay = Some(overlay);
        Ok(None)
    }

    fn prompt(&mut self, purpose: Purpose, text: &str) -> Done {
        self.open(Overlay::Prompt(Prompt::new(purpose, text)))
    }

    fn type_key(&mut self, key: KeyEvent) -> Done {
        match (self.mode(), &mut self.overlay, &mut self.session, key.code) {
            (_, Some(Overlay::Prompt(prompt)), ..) => type_key(&mut prompt.input, key),
            (_, Some(Overlay::Form(form)), ..) => {
                type_key(&mut form.input, key);
                form.commit();
            }
            (Mode::Practice, _, Some(Session { quiz: Some(quiz), .. }), _) => type_key(&mut quiz.input, key),
            (Mode::Editing, _, Some(session), KeyCode::Char(c)) if c.is_alphanumeric() => {
                // A symbol of one digit needs no Enter.
                if !session.problem.plan.word.as_ref().is_some_and(|word| word.alphabet.runs_together()) {
                    return self.prompt(Purpose::Symbol, &c.to_string());
                }
                session.edit(session.typed_symbol(&c.to_string())?)?;
                return self.edit(Command::Go(Right));
            }
            _ => {}
        }
        self.follow_search();
        Ok(None)
    }

    pub(in crate::view) fn paste(&mut self, text: &str) {
        match (&mut self.overlay, &mut self.session) {
            (Some(Overlay::Prompt(prompt)), _) => type_text(&mut prompt.input, text),
            (Some(Overlay::Form(form)), _) => form.paste(text),
            (Some(_), _) => {}
            (None, Some(Session { quiz: Some(quiz), .. })) if self.home.is_none() => type_text(&mut quiz.input, text),
            (None, session) => {
                let keys = session
                    .as_ref()
                    .filter(|_| self.home.is_none())
                    .map_or_else(new_problem, |session| session.problem.keys.clone());
                let mut form = Form::new(keys.without(&["received"]));
                form.paste(text);
                self.overlay = Some(Overlay::Form(Box::new(form)));
            }
        }
        self.follow_search();
    }

    fn follow_search(&mut self) {
        if let (Some(Overlay::Prompt(Prompt { purpose: Purpose::Search, input, .. })), Some(home)) =
            (&self.overlay, &mut self.home)
            && home.search != input.value()
        {
            home.search = input.value().into();
            home.select(0);
        }
    }

    pub(in crate::view) fn point(&mut self, mouse: MouseEvent) {
        let arrow = match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollDown => Some(KeyCode::Down),
            MouseEventKind::ScrollUp => Some(KeyCode::Up),
            MouseEventKind::ScrollRight => Some(KeyCode::Right),
            MouseEventKind::ScrollLeft => Some(KeyCode::Left),
            _ => return,
        };
        let mode = self.mode();
        let targets = self.picture().targets;
        let distance = |area: &Rect| {
            (area.y.abs_diff(mouse.row) * 4)
                .saturating_add(mouse.column.clamp(area.x, area.right().max(area.x + 1) - 1).abs_diff(mouse.column))
        };
        let spot = targets
            .iter()
            .min_by_key(|(area, ..)| distance(area))
            .filter(|(area, ..)| distance(area) <= if arrow.is_some() { 8 } else { 1 })
            .map(|&(_, spot, _)| spot);
        match (mode, &mut self.session, &mut self.home, spot, arrow) {
            (Mode::Stepping | Mode::Cursor, Some(session), _, Some(spot), _) if session.comparison.is_none() => {
                if arrow.is_none()
                    || session.cursor.as_ref().and_then(|cursor| cursor.spot).is_none_or(|own| own.pane != spot.pane)
                {
                    session.put_cursor(spot);
                }
                // The wheel scrolls the pane under it, along a vector and down anything else.
                let is_vector = session
                    .level()
                    .scene
                    .panes()
                    .nth(spot.pane)
                    .is_some_and(|pane| matches!(&pane.body, Body::Table(table) if table.shape == Shape::Strip));
                let direction = |arrow| match (arrow, is_vector) {
                    (KeyCode::Down, false) => Down,
                    (KeyCode::Up, false) => Up,
                    (KeyCode::Down | KeyCode::Right, _) => Right,
                    _ => Left,
                };
                if let Some(arrow) = arrow {
                    session.move_cursor(direction(arrow), 3);
                }
            }
            (Mode::Editing, Some(Session { editor: Some(editor), .. }), _, Some(spot), None)
                if spot.pane == screens::EDITOR =>
            {
                editor.place = spot.column - 1
            }
            (Mode::Editing, Some(session), _, Some(spot), None)
                if session.side().is_some() && spot.pane + 1 == session.root.scene.panes().count() =>
            {
                let place = spot.row * session.side().unwrap_or(0) + spot.column;
                if let Some(editor) = &mut session.editor {
                    editor.place = place;
                }
            }
            (Mode::Home, _, Some(home), Some(spot), None) if spot.pane == screens::LIST => home.select(spot.row),
            (.., Some(arrow)) if mode != Mode::Typing => drop(self.press(arrow.into())),
            _ => {}
        }
    }

    /// Gives the cursor a place on the screen, if its value is shown.
    fn place_cursor(&mut self) {
        let targets = self.picture().targets;
        if let Some(Session { cursor: Some(cursor @ Cursor { spot: None, .. }), .. }) = &mut self.session {
            cursor.spot =
                targets.iter().rfind(|(.., name)| name.is_some() && *name == cursor.name).map(|&(_, spot, _)| spot);
        }
    }

    fn look(&mut self, command: Command, key: KeyEvent) -> Done {
        let shown: Vec<usize> = if matches!(command, Command::Tab | Command::BackTab | Command::Go(_))
            && self.mode() == Mode::Cursor
            || command == Command::Tab
        {
            self.picture().targets.iter().map(|(_, spot, _)| spot.pane).unique().collect()
        } else {
            Vec::new()
        };
        let Some(session) = &mut self.session else { return Ok(None) };
        if !matches!(command, Command::Play | Command::Faster | Command::Slower) {
            session.play(false);
        }
        let first_fact = session.level().scene.facts.iter().rfind(|fact| !fact.quiet).cloned();
        match (command, session.cursor.clone()) {
            (Command::Play, _) => session.play(!session.is_playing()),
            (Command::Faster | Command::Slower, _) => {
                session.change_speed(command == Command::Faster);
                let pace = session.pace().as_secs_f64();
                self.notify(format!("playing takes {pace} s for a step"), Tone::Plain);
            }
            (Command::Calculator, _) => return self.prompt(Purpose::Calculator, ""),
            (Command::Prompt, _) => return self.prompt(Purpose::Command, ""),
            (Command::Method, _) => return self.open(Overlay::Page(Page::Method, 0)),
            (Command::Working, _) => return self.open(Overlay::Page(Page::Working, 0)),
            (Command::Edit, cursor) if session.problem.plan.word.is_some() => {
                let position =
                    cursor.and_then(
                        |cursor| if let Index::At(position) = cursor.name?.index { Some(position) } else { None },
                    );
                session.start_editing(position, self.seed);
            }
            (Command::Form | Command::Edit, _) => {
                let form = Form::new(session.problem.keys.clone());
                return self.open(Overlay::Form(Box::new(form)));
            }
            (Command::Practise, _) => session.start_practice(None),
            (Command::Undo | Command::Redo, _) => {
                return possible(session.revert(command == Command::Redo), "there is no such change");
            }
            (Command::NextNotation, _) => {
                let notation = session.next_notation().ok_or("bits have only one notation")?;
                self.notify(format!("elements = {}", notation.name()), Tone::Plain);
            }
            (Command::ApplyHint, _) => {
                let problem = session.hint().ok_or("there is no hint")?.problem.clone();
                session.change_at(problem, Goal::End);
            }
            (Command::Copy, cursor) => {
                let value = cursor
                    .map_or(first_fact.map(|fact| fact.value), |cursor| cursor.value)
                    .ok_or("there is no value here to copy")?;
                self.notify(format!("copied {}", plain(&value.brief(8))), Tone::Plain);
                return Ok(Some(Effect::Copy(value.typed())));
            }
            _ if session.comparison.is_some() => return compare(session, command),
            (Command::Into, _) => return possible(session.step_into(), "there is nothing inside this to step into"),
            (Command::Out, _) => return possible(session.step_out(), "this is the top level"),
            (Command::Tab, None) if first_fact.is_some() => {
                session.cursor = first_fact.map(|fact| Cursor::on(fact.name, session.level()));
                self.place_cursor();
            }
            (Command::Tab | Command::BackTab, _) | (Command::Go(_), Some(Cursor { spot: None, .. })) => {
                session.next_pane(&shown, command != Command::BackTab)
            }
            (command, Some(cursor)) => {
                let followed = with_cursor(session, &cursor, command, key);
                self.place_cursor();
                return followed;
            }
            (Command::Back, None) if !session.step_out() => self.home = Some(Home::examples()),
            (command, None) => return step(session, command),
        }
        Ok(None)
    }

    fn edit(&mut self, command: Command) -> Done {
        let Some(session) = &mut self.session else { return Ok(None) };
        let place = session.editor.as_ref().map_or(0, |editor| editor.place);
        let last = session.word_length().saturating_sub(1);
        let side = session.side();
        let mut move_to = |place: usize| session.editor.iter_mut().for_each(|editor| editor.place = place.min(last));
        match command {
            Command::Go(Right) => move_to(place + 1),
            Command::Go(Left) => move_to(place.saturating_sub(1)),
            Command::First => move_to(0),
            Command::Last => move_to(last),
            Command::Go(Down) if side.is_some() => {
                move_to(side.map(|side| place + side).filter(|&below| below <= last).unwrap_or(place))
            }
            Command::Go(Up) if side.is_some() => {
                move_to(side.and_then(|side| place.checked_sub(side)).unwrap_or(place))
            }
            Command::Blot { erased } => session.edit(Edit::Blot { erased })?,
            Command::Go(direction) => {
                step(session, if direction == Down { Command::NextStage } else { Command::PreviousStage })?;
                let watched = session.root.place();
                if let Some(editor) = &mut session.editor {
                    editor.watched = watched;
                }
            }
            Command::Accept => return self.prompt(Purpose::Symbol, ""),
            Command::Erase => session.edit(Edit::Set(None))?,
            Command::Flip => session.edit(Edit::Flip)?,
            Command::Restore => session.edit(Edit::Restore)?,
            Command::AddError => session.edit(Edit::AddError)?,
            Command::RemoveError => session.edit(Edit::RemoveError)?,
            Command::Undo | Command::Redo => {
                return possible(session.revert(command == Command::Redo), "there is no such change");
            }
            _ => session.editor = None,
        }
        Ok(None)
    }

    fn quiz(&mut self, command: Command) -> Done {
        let Some(session) = &mut self.session else { return Ok(None) };
        match (command, session.quiz.as_ref().filter(|quiz| quiz.is_over)) {
            (Command::Calculator, _) => return self.prompt(Purpose::Calculator, ""),
            (Command::Accept, Some(quiz)) => {
                self.seed = quiz.draw.map_or(self.seed, |draw| draw.seed).wrapping_add(1);
                let next = Draw::after(quiz.draw, quiz.weakest().map(|score| score.stage), self.seed);
                self.practise(next.map(|draw| (draw.problem(), Some(draw))));
            }
            (Command::Accept, None) => session.answer(),
            (Command::Tab, _) => session.give_hint(),
            (Command::NextStage, _) => session.practise_at(Goal::StageAfter(session.root.step)),
            _ => session.quiz = None,
        }
        Ok(None)
    }

    fn browse(&mut self, command: Command) -> Done {
        let Some(home) = &mut self.home else { return Ok(None) };
        match command {
            Command::Go(direction) => {
                home.select(if direction == Up { home.selected.saturating_sub(1) } else { home.selected + 1 })
            }
            Command::NextStage | Command::PreviousStage => home.turn_topic(command == Command::NextStage),
            Command::First => home.select(0),
            Command::Last => home.select(usize::MAX),
            Command::Search => {
                let search = home.search.clone();
                return self.prompt(Purpose::Search, &search);
            }
            Command::NewProblem => return self.open(Overlay::Form(Box::new(Form::new(new_problem())))),
            Command::Practise => self.practise(None),
            Command::Accept => {
                let (problem, _) = home.preview.clone().ok_or("nothing matches the search")?;
                match home.shown()[home.selected].source {
                    Source::Practice(draw) => self.practise(Some((problem, Some(draw)))),
                    Source::Example(..) => (self.session, self.home) = (Some(Session::new(problem)), None),
                }
            }
            _ if !home.search.is_empty() || home.is_practice() => self.home = Some(Home::examples()),
            _ => self.home = self.home.take().filter(|_| self.session.is_none()),
        }
        Ok(None)
    }

    fn in_overlay(&mut self, command: Command) -> Done {
        let page_length = usize::from(self.area.height.saturating_sub(4));
        let last_line = screens::last_scroll(self);
        match (self.overlay.take(), command) {
            (None, _) | (_, Command::Back) => {}
            (Some(Overlay::Confirm(writing)), _) => {
                return Ok(Some(Effect::Write(Box::new(Writing { overwrite: true, ..*writing }))));
            }
            (Some(Overlay::Page(page, scroll)), command) => {
                let distance = if matches!(command, Command::Go(_)) { 1 } else { page_length };
                let forwards = matches!(command, Command::Go(Down) | Command::NextStage);
                self.overlay = Some(Overlay::Page(
                    page,
                    if forwards { (scroll + distance).min(last_line) } else { scroll.saturating_sub(distance) },
                ));
            }
            (Some(Overlay::Form(form)), command) => return self.in_form(form, command),
            (Some(Overlay::Prompt(prompt)), command) => return self.in_prompt(prompt, command),
        }
        Ok(None)
    }

    fn in_form(&mut self, mut form: Box<Form>, command: Command) -> Done {
        match (command, form.finished()) {
            (Command::Accept, Some(problem)) => {
                match self.session.as_mut().filter(|_| self.home.is_none()) {
                    Some(session) => (session.editor, _) = (None, session.change_at(problem, Goal::Step(0))),
                    None => (self.session, self.home) = (Some(Session::new(problem)), None),
                }
                return Ok(None);
            }
            (Command::Accept, None) => {
                let at_fault = form
                    .problem
                    .as_ref()
                    .err()
                    .and_then(|error| form.rows.iter().position(|row| Some(&**row) == error.key()));
                form.select(at_fault.unwrap_or(form.selected));
            }
            (Command::Tab, _) => form.next_choice(),
            (command, _) => form.select(if command == Command::Go(Up) {
                form.selected.saturating_sub(1)
            } else {
                form.selected + 1
            }),
        }
        self.open(Overlay::Form(form))
    }

    fn in_prompt(&mut self, mut prompt: Prompt, command: Command) -> Done {
        let text = prompt.input.value().to_owned();
        let history = &mut self.history[usize::from(prompt.purpose == Purpose::Calculator)];
        if command == Command::Accept
            && matches!(prompt.purpose, Purpose::Command | Purpose::Calculator)
            && !text.trim().is_empty()
        {
            history.push(text.clone());
        }
        match (command, prompt.purpose, &mut self.session) {
            (Command::Accept, Purpose::Search, _) => return self.browse(command),
            (Command::Go(_), Purpose::Search, _) => drop(self.browse(command)),
            (Command::Accept, Purpose::Command, Some(session)) => return session.run_command(&text),
            (Command::Accept, Purpose::Symbol, Some(session)) => {
                return session.edit(session.typed_symbol(&text)?).map(|()| None);
            }
            (Command::Accept, ..) => prompt = Prompt { turned: prompt.turned, ..Prompt::new(prompt.purpose, "") },
            (Command::Go(direction), Purpose::Command | Purpose::Calculator, _) => {
                prompt.recalled = if direction == Direction::Up {
                    (prompt.recalled + 1).min(history.len())
                } else {
                    prompt.recalled.saturating_sub(1)
                };
                prompt.input = history.get(history.len() - prompt.recalled).map_or("", String::as_str).into();
            }
            (Command::NextStage | Command::PreviousStage, ..) => {
                prompt.turned += if command == Command::NextStage { 1 } else { -1 }
            }
            (Command::Tab, Purpose::Command, Some(session)) => {
                let (start, words) = session.completions(&text);
                let shared = words
                    .iter()
                    .map(String::as_str)
                    .reduce(|a, b| &a[..a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()]);
                prompt.input = shared
                    .map_or(text.clone(), |shared| {
                        format!("{}{shared}{}", &text[..start], if words.len() == 1 { " " } else { "" })
                    })
                    .into();
            }
            _ => {}
        }
        self.open(Overlay::Prompt(prompt))
    }
}

fn new_problem() -> Keys {
    Keys::default().with("task", "decode").with("code", "rs(7,3)")
}

fn step(session: &mut Session, command: Command) -> Done {
    match command {
        Command::Go(direction) => session.advance(matches!(direction, Right | Down), matches!(direction, Up | Down)),
        Command::NextStage => session.go(Goal::StageAfter(session.level().step)),
        Command::PreviousStage => session.previous_stage(),
        Command::First => session.go(Goal::Step(0)),
        Command::Last => session.go(Goal::End),
        Command::NextAlgorithm => {
            return possible(session.next_algorithm(), "no other algorithm applies to this problem");
        }
        Command::Compare => {
            let rival = session
                .problem
                .alternatives()
                .next()
                .ok_or("no other algorithm applies; :compare KEY VALUE compares with any change")?;
            session.compare(rival);
        }
        _ => {}
    }
    Ok(None)
}

fn compare(session: &mut Session, command: Command) -> Done {
    let Some(comparison) = &session.comparison else { return Ok(None) };
    let position = comparison.position;
    let starts = comparison.starts();
    match command {
        Command::Go(Right) => session.compare_at(position + 1),
        Command::Go(Left) => session.compare_at(position.saturating_sub(1)),
        Command::NextStage | Command::Go(Down) => {
            session.compare_at(starts.into_iter().find(|&start| start > position).unwrap_or(position))
        }
        Command::PreviousStage | Command::Go(Up) => {
            session.compare_at(starts.into_iter().rfind(|&start| start < position).unwrap_or(0))
        }
        Command::First => session.compare_at(0),
        Command::Last => session.compare_at(usize::MAX),
        Command::NextAlgorithm => {
            let rival = comparison
                .problem
                .alternatives()
                .find(|rival| rival.method() != session.problem.method())
                .ok_or("no third algorithm applies")?;
            session.compare(rival);
        }
        Command::Compare | Command::Back => session.comparison = None,
        _ => return Err("press c to stop comparing first".into()),
    }
    Ok(None)
}

fn with_cursor(session: &mut Session, cursor: &Cursor, command: Command, key: KeyEvent) -> Done {
    match (command, key.code) {
        (Command::Go(direction), _) => session.move_cursor(direction, 1),
        (Command::First | Command::Last, _) => {
            session.move_cursor(if command == Command::First { Left } else { Right }, usize::MAX)
        }
        (Command::Accept, _) if cursor.made.as_ref().is_some_and(|(step, _)| *step == session.level().step) => {
            return Err("this step made it: a digit goes to one of its sources".into());
        }
        (Command::Accept, _) => {
            return possible(cursor.name.is_some_and(|name| session.follow(name)), "no step made this: it is given");
        }
        (Command::Follow, KeyCode::Char(digit)) => {
            let source = cursor
                .sources()
                .get(digit as usize - '1' as usize)
                .copied()
                .ok_or("there is no source with that number")?;
            return possible(session.follow(source), "no step made that: it is given");
        }
        (Command::Back, _) => session.come_back(),
        _ => {}
    }
    Ok(None)
}
