//! Long division as on paper. The quotient and the dividend stay at the top, and the rest follows the current line.

use crate::scene::figure::{Area, Canvas, Paint, Shape};
use std::ops::Range;

use super::{Heights, figure, overflow_note};
use crate::algebra::Element;
use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::division::{Division, Line};
use crate::scene::{Cell, Name, Tone};
use crate::text::Text;

/// The quotient, the bar and the dividend.
const HEAD: usize = 3;
/// The rows of one step: a multiple of the divisor, a rule and the remainder.
const STEP: usize = 3;
/// The bracket, or a minus sign, with a space on each side.
const BRACKET: usize = 3;

pub fn heights(division: &Division) -> Heights {
    let most = HEAD + STEP * division.steps().max(division.length.saturating_sub(division.span()));
    Heights { min: most.min(HEAD + 1 + STEP), preferred: most.min(HEAD + 1 + 4 * STEP), max: most }
}

/// The rows that it fills so far.
pub fn filled(division: &Division) -> usize {
    HEAD + STEP * division.steps()
}

/// How the terms are written.
#[derive(Clone, Copy)]
struct TermStyle {
    shows_powers: bool,
    /// The columns from one power to the next.
    pitch: usize,
    /// Whether the bits that are 1 stand on filled tiles.
    has_tiles: bool,
}

impl TermStyle {
    /// The possible styles, from the widest to the narrowest.
    fn choices(division: &Division, theme: Theme) -> Vec<TermStyle> {
        let a = &division.alphabet;
        let term = theme.width(&a.term(a.widest_element(), division.length.max(3) - 1).into());
        let digit = theme.width(&a.widest().into());
        let spelled =
            (!division.is_bare).then_some(TermStyle { shows_powers: true, pitch: term + 3, has_tiles: false });
        let pitches = [digit + 1].into_iter().chain((a.field.size() == 2).then_some(1));
        spelled
            .into_iter()
            .chain(pitches.map(|pitch| TermStyle { shows_powers: false, pitch, has_tiles: false }))
            .collect()
    }

    /// The same style, with its bits spread out as tiles if there is room for that.
    fn widened(self, division: &Division, room: usize) -> TermStyle {
        const WIDEST_TILE: usize = 8;
        let pitch = (room.saturating_sub(BRACKET) / (division.span() + 1 + division.length)).min(WIDEST_TILE) / 2 * 2;
        let has_tiles = !self.shows_powers && division.alphabet.field.size() == 2 && pitch >= 4;
        if has_tiles { TermStyle { pitch, has_tiles, ..self } } else { self }
    }

    fn width(self, division: &Division) -> usize {
        (division.span() + 1 + division.length) * self.pitch + BRACKET
    }
}

pub fn preferred_width(division: &Division, theme: Theme) -> usize {
    TermStyle::choices(division, theme)[0].width(division)
}

/// The part of the paper that is in sight.
struct Viewport<'a> {
    division: &'a Division,
    style: TermStyle,
    left: usize,
    /// Counted from the dividend's highest power.
    places: Range<usize>,
}

impl Viewport<'_> {
    /// The places of a line that are in sight.
    fn places_of(&self, line: Line) -> Range<usize> {
        let (top, lowest) = self.division.powers(line);
        self.place(line, top).max(self.places.start)..(self.place(line, lowest) + 1).min(self.places.end)
    }

    /// The place of a power in a line. If the quotient would not fit, each of its terms is put above the term it
    /// cancels.
    fn place(&self, line: Line, power: usize) -> usize {
        let span = self.division.span();
        let lead = if line == Line::Quotient && span + 2 > self.places.len() { span } else { 0 };
        self.division.length.saturating_sub(1 + power + lead)
    }

    fn x(&self, place: usize) -> usize {
        self.left + (place - self.places.start) * self.style.pitch
    }

    /// A term, set against the right of its column. `follows` is whether one that is not 0 came before it.
    fn term(&self, p: &mut Painter, (x, y): (usize, usize), term: Term, follows: bool, row: usize) {
        let (a, Term { coefficient, power, name }) = (&self.division.alphabet, term);
        let text: Text = match self.style.shows_powers {
            true if coefficient.is_zero() => "0".into(),
            true => a.term(coefficient, power).into(),
            false => a.element(coefficient).into(),
        };
        let is_idle = coefficient.is_zero() && (self.style.shows_powers || !follows);
        let cell = Cell { name, ..Cell::text(text) }.tone_if(is_idle, Tone::Faint);
        if self.style.has_tiles {
            let mut canvas = Canvas::new(figure::room(p));
            let tile = canvas.tile(Area::new((x as f64 + 1.0, y as f64), (self.style.pitch as f64 - 1.0, 1.0)), cell);
            tile.filled((!coefficient.is_zero()).then_some(Paint::SET).or(is_idle.then_some(Paint::Paper)));
            tile.selectable((row, self.division.length - 1 - power));
            figure::draw_canvas(p, canvas);
            return;
        }
        let width = p.width_of(&cell, self.style.pitch);
        if self.style.shows_powers && follows {
            p.put(x + 1, y, "+", p.theme.faint());
        }
        p.cell((x + self.style.pitch - width, y), width, &cell, (row, self.division.length - 1 - power));
    }

    fn line(&self, p: &mut Painter, row: usize, y: usize) {
        let line = self.division.line(row);
        let mut follows = self.place(line, self.division.powers(line).0) < self.places.start;
        for place in self.places_of(line) {
            let power = self.place(line, 0) - place;
            let (coefficient, name) = self.division.entry(line, power);
            self.term(p, (self.x(place), y), Term { coefficient, power, name }, follows, row);
            follows |= !coefficient.is_zero();
        }
    }

    fn head(&self, p: &mut Painter, shows_divisor: bool) {
        let (division, bracket) = (self.division, self.left - 2);
        if division.steps() > 0 {
            self.line(p, 0, 0);
        }
        let (x, length) = (bracket as f64 + 0.5, (self.places.len() * self.style.pitch + 1) as f64);
        p.within(rect(0, 0, p.width(), HEAD), |p| {
            p.shapes(&[Shape::Line(vec![(x, 3.0), (x, 1.5), (x + length, 1.5)], Tone::Plain.into())])
        });
        if self.places.start > 0 {
            p.put_text(bracket + 1, 2, if p.theme.ascii { "~" } else { "…" }, p.theme.faint());
        }
        self.line(p, 1, 2);
        if !shows_divisor {
            return;
        }
        for (i, power) in (0..=division.span()).rev().enumerate() {
            let term =
                Term { coefficient: division.divisor.1.coefficient(power), power, name: Some(division.divisor.0) };
            // The cursor cannot select the divisor.
            self.term(p, (i * self.style.pitch, 2), term, i > 0, usize::MAX);
        }
    }

    /// A multiple of the divisor over its rule.
    fn subtraction(&self, p: &mut Painter, step: usize, y: usize) {
        let places = self.places_of(Line::Multiple(step));
        if !places.is_empty() {
            self.line(p, 2 + 2 * step, y);
            let x = self.x(places.start);
            p.put(if self.style.shows_powers { x } else { x - 2 }, y, "-", p.theme.faint());
            p.rule((x, y + 1), (places.len() * self.style.pitch, 0), Tone::Faint.into());
        }
    }

    /// The outline of a subtraction that is still to come, by the power of its term of the quotient.
    fn outline(&self, p: &mut Painter, power: usize, y: usize) {
        let first = self.division.length - 1 - power - self.division.span();
        for place in (first..=first + self.division.span()).filter(|place| self.places.contains(place)) {
            let x = self.x(place) + if self.style.has_tiles { self.style.pitch / 2 } else { self.style.pitch - 1 };
            p.put(x, y, "·", p.theme.faint());
            p.rule((self.x(place), y + 1), (self.style.pitch, 0), Tone::Faint.dashed());
            p.put(x, y + 2, if place > first { "·" } else { " " }, p.theme.faint());
        }
    }
}

struct Term {
    coefficient: Element,
    power: usize,
    name: Option<Name>,
}

pub fn draw(p: &mut Painter, division: &Division) -> String {
    let choices = TermStyle::choices(division, p.theme);
    let style = *choices.iter().find(|style| style.width(division) <= p.width()).unwrap_or(&choices[choices.len() - 1]);
    let style = if p.theme.has_colour() { style.widened(division, p.width()) } else { style };
    let to_come = if p.emphasis.shows_truth { division.powers_to_come() } else { Vec::new() };
    let (width, height) = (style.width(division).min(p.width()), filled(division) + STEP * to_come.len());
    let margins =
        ((p.width() - width) / 2, if p.emphasis.shows_truth { p.height().saturating_sub(height) / 2 } else { 0 });
    p.within(rect(margins.0, margins.1, width, p.height() - margins.1), |p| draw_paper(p, division, style, &to_come))
}

fn draw_paper(p: &mut Painter, division: &Division, style: TermStyle, to_come: &[usize]) -> String {
    let divisor = (division.span() + 1) * style.pitch;
    let shows_divisor = 2 * divisor + BRACKET <= p.width();
    let left = BRACKET + if shows_divisor { divisor } else { 0 };
    let across = (p.width().saturating_sub(left) / style.pitch).clamp(1, division.length.max(1));
    let (row, place) = p.cursor().unwrap_or(focus(division));
    // Once the first steps are out of sight, the remainder that they left needs a row.
    let fit = if filled(division) <= p.height() {
        division.steps()
    } else {
        (p.height().saturating_sub(HEAD + 1) / STEP).max(1)
    };
    let end = (row / 2).max(fit).min(division.steps());
    let steps = end.saturating_sub(fit)..end;
    let reach = if p.cursor().is_some() { across / 2 } else { (division.span() + 2).min(across) };
    let start = (place + reach).min(division.length).saturating_sub(across).min(place.saturating_sub(1));
    let viewport = Viewport { division, style, left, places: start..division.length.min(start + across) };
    viewport.head(p, shows_divisor);
    let top = HEAD + usize::from(steps.start > 0);
    if steps.start > 0 {
        p.put(left - 2, HEAD, ":", p.theme.faint());
        viewport.line(p, 1 + 2 * steps.start, HEAD);
    }
    for (y, step) in (top..).step_by(STEP).zip(steps.clone()) {
        viewport.subtraction(p, step, y);
        viewport.line(p, 3 + 2 * step, y + 2);
    }
    for (y, &power) in (top + STEP * steps.len()..p.height()).step_by(STEP).zip(to_come) {
        viewport.outline(p, power, y);
    }
    let notes = [
        if style.shows_powers || division.is_bare { String::new() } else { "coefficients, highest power first".into() },
        overflow_note(&steps, division.steps(), ["↑", "↓"]),
        overflow_note(&viewport.places, division.length, ["←", "→"]),
    ];
    notes.into_iter().filter(|note| !note.is_empty()).collect::<Vec<_>>().join("  ")
}

/// The last line, at the place that was last cancelled.
pub fn focus(division: &Division) -> (usize, usize) {
    let row = division.lines() - 1;
    let top = division.powers(division.line(row)).0;
    (row, division.length.saturating_sub(top + 1))
}
