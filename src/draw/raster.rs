//! Shapes as characters: box lines where a line is straight, braille or blocks where it slants, and half blocks for
//! fills.

use itertools::{Itertools, iproduct};
use ratatui::style::{Color, Style};

use super::theme::{Look, Theme};
use crate::scene::Tone;
use crate::scene::figure::{Area, Circle, Outline, Paint, Pen, Point, Shape, between, distance};

/// By the sum of 1, 2, 4 and 8 for the arms to the left, to the right, up and down.
const LIGHT_JOINTS: [char; 16] = [' ', '─', '─', '─', '│', '┘', '└', '┴', '│', '┐', '┌', '┬', '│', '┤', '├', '┼'];
const HEAVY_JOINTS: [char; 16] = [' ', '━', '━', '━', '┃', '┛', '┗', '┻', '┃', '┓', '┏', '┳', '┃', '┫', '┣', '╋'];
/// By the sum of 1 and 2 for the upper quarters, and 4 and 8 for the lower.
const QUADRANTS: [char; 16] = [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
/// The bit of each dot of a braille cell, by its column and its row (Unicode, block U+2800).
const BRAILLE: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
/// The length of a dash, and of the gap after it, in widths of a character.
const DASH: f64 = 1.7;
const GAP: f64 = 1.0;

/// The part of a line that lies in one cell. Parts of the same kind join.
#[derive(Clone, Copy)]
enum Glyph {
    Arms(u8),
    Dots(u8),
    Quadrants(u8),
    Character(char),
}

#[derive(Clone, Copy, Default)]
struct Spot {
    halves: [Option<Paint>; 2],
    line: Option<(Glyph, Pen)>,
}

pub struct Raster {
    width: usize,
    height: usize,
    spots: Vec<Spot>,
    theme: Theme,
}

impl Raster {
    pub fn new(width: usize, height: usize, theme: Theme) -> Raster {
        Raster { width, height, spots: vec![Spot::default(); width * height], theme }
    }

    pub fn add(&mut self, shape: &Shape) {
        match *shape {
            Shape::Line(ref points, pen) => self.line(points, pen),
            Shape::Dots(ref points, tone) => points.iter().for_each(|&point| self.dot(point, tone.into(), '.')),
            Shape::Fill(area, paint) => self.fill(area, paint, |_| true),
            Shape::Disc(Circle { centre, radius }, paint) => {
                let square = Area::with_corners(centre, centre).inset(-radius, -radius / 2.0);
                self.fill(square, paint, |point| distance(point, centre) <= radius);
            }
            Shape::Node { area, outline, tone, fill } => self.node(area, outline, tone, fill),
            Shape::Marker(at, symbol, tone) => self.set(at, symbol.glyph(), tone),
        }
    }

    /// Each cell that something was drawn in, with its column and its row.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, char, Style)> {
        let used = self.spots.iter().enumerate().filter(|(_, spot)| spot.line.is_some() || spot.halves != [None; 2]);
        used.map(|(i, spot)| {
            let (character, style) = self.appearance(spot);
            (i % self.width, i / self.width, character, style)
        })
    }

    fn spot(&mut self, (x, y): Point) -> Option<&mut Spot> {
        let is_inside = x >= 0.0 && y >= 0.0 && (x as usize) < self.width && (y as usize) < self.height;
        is_inside.then(|| &mut self.spots[y as usize * self.width + x as usize])
    }

    fn set(&mut self, at: Point, character: char, tone: Tone) {
        if let Some(spot) = self.spot(at) {
            spot.line = Some((Glyph::Character(character), tone.into()));
        }
    }

    /// Where two lines cross and cannot share the cell, the one with the stronger tone shows.
    fn trace(&mut self, at: Point, glyph: Glyph, pen: Pen) {
        let Some(spot) = self.spot(at) else { return };
        spot.line = Some(match (spot.line, glyph) {
            (Some((Glyph::Arms(old), own)), Glyph::Arms(new)) => {
                (Glyph::Arms(old | new), if own.tone > pen.tone { own } else { pen })
            }
            (Some(old @ (_, own)), _) if own.tone > pen.tone => old,
            (Some((Glyph::Dots(old), own)), Glyph::Dots(new)) if own.tone == pen.tone => (Glyph::Dots(old | new), pen),
            (Some((Glyph::Quadrants(old), own)), Glyph::Quadrants(new)) if own.tone == pen.tone => {
                (Glyph::Quadrants(old | new), pen)
            }
            (Some(old @ (Glyph::Arms(_), own)), Glyph::Dots(_)) if own.tone == pen.tone => old,
            _ => (glyph, pen),
        });
    }

    /// Paints each half cell whose middle is in an area and passes a test.
    fn fill(&mut self, area: Area, paint: Paint, is_inside: impl Fn(Point) -> bool) {
        let steps = |from: f64, to: f64, limit: usize| {
            (from.round().max(0.0) as usize)..(to.round().max(0.0) as usize).min(limit)
        };
        for (half, x) in iproduct!(
            steps(2.0 * area.top, 2.0 * area.bottom, 2 * self.height),
            steps(area.left, area.right, self.width)
        ) {
            if is_inside((x as f64 + 0.5, half as f64 / 2.0 + 0.25)) {
                let spot = &mut self.spots[half / 2 * self.width + x];
                (spot.halves[half % 2], spot.line) = (Some(paint), None);
            }
        }
    }

    fn node(&mut self, area: Area, outline: Outline, tone: Tone, fill: Option<Paint>) {
        let colour = fill.filter(|&fill| matches!(self.theme.look(fill), Look::Colour(_)));
        let is_tall = area.rows() >= 3;
        self.fill(area, Paint::Paper, |_| true);
        match (outline, colour) {
            (Outline::None, _) => self.fill(area, fill.unwrap_or(Paint::Paper), |_| true),
            // A filled node reaches as far up and down as its outline would.
            (_, Some(colour)) if is_tall => self.fill(area.inset(0.0, 0.5), colour, |_| true),
            (_, Some(colour)) => self.fill(area, colour, |_| true),
            (_, None) if is_tall => {
                self.fill(area.inset(1.0, 1.0), fill.unwrap_or(Paint::Paper), |_| true);
                let corners = area.inset(0.5, 0.5).outline();
                self.line(&corners, tone.into());
                if outline == Outline::Round {
                    corners.into_iter().zip(['╭', '╮', '╯', '╰']).for_each(|(at, corner)| self.set(at, corner, tone));
                }
            }
            (_, None) => {
                let brackets = if outline == Outline::Round { ['(', ')'] } else { ['[', ']'] };
                self.set((area.left, area.top), brackets[0], tone);
                self.set((area.right - 1.0, area.top), brackets[1], tone);
            }
        }
    }

    fn line(&mut self, points: &[Point], pen: Pen) {
        let legs = || points.iter().copied().tuple_windows();
        if legs().all(|(a, b)| a.0 == b.0 || a.1 == b.1) {
            legs().for_each(|(a, b)| self.wire(a, b, pen));
        } else {
            legs().fold(0.0, |done, (a, b)| self.slant(a, b, pen, done));
        }
        if let Some((a, b)) = legs().last().filter(|_| pen.has_arrowhead) {
            let head = match ((b.0 - a.0).abs() > 2.0 * (b.1 - a.1).abs(), b.0 > a.0, b.1 > a.1) {
                (true, true, _) => '▶',
                (true, false, _) => '◀',
                (false, _, true) => '▼',
                (false, _, false) => '▲',
            };
            self.set(b, head, pen.tone);
        }
    }

    fn wire(&mut self, a: Point, b: Point, pen: Pen) {
        let Area { left, top, right, bottom } = Area::with_corners(a, b);
        let [left, top, right, bottom] = [left, top, right, bottom].map(|edge| edge.max(0.0) as usize);
        for (x, y) in iproduct!(left..=right.min(self.width), top..=bottom.min(self.height)) {
            let arms =
                [x > left, x < right, y > top, y < bottom].iter().rev().fold(0, |sum, &arm| 2 * sum + u8::from(arm));
            if arms != 0 {
                self.trace((x as f64, y as f64), Glyph::Arms(arms), pen);
            }
        }
    }

    /// `done` is the length of the line before this leg, so that the dashes run on. Returns the length after it.
    fn slant(&mut self, a: Point, b: Point, pen: Pen, done: f64) -> f64 {
        let (dx, dy, length) = (b.0 - a.0, b.1 - a.1, distance(a, b));
        let per_cell = match (self.theme.ascii, pen.is_heavy) {
            (true, _) => (0.5, 1.0),
            (false, true) => (2.0, 2.0),
            (false, false) => (2.0, 4.0),
        };
        let count = (dx.abs() * per_cell.0).max(dy.abs() * per_cell.1).ceil().clamp(1.0, 4096.0);
        let ascii = match () {
            () if pen.is_heavy => '#',
            () if pen.is_dashed => '.',
            () if dx * dy > 0.0 => '\\',
            () => '/',
        };
        for share in (0..=count as usize).map(|i| i as f64 / count) {
            let is_in_gap = pen.is_dashed && !self.theme.ascii && (done + share * length) % (DASH + GAP) >= DASH;
            if !is_in_gap {
                self.dot(between(a, b, share), pen, ascii);
            }
        }
        done + length
    }

    fn dot(&mut self, at: Point, pen: Pen, ascii: char) {
        let (column, down) = ((at.0.fract() * 2.0) as usize, at.1.fract());
        let glyph = match (self.theme.ascii, pen.is_heavy) {
            (true, _) => Glyph::Character(ascii),
            (false, true) => Glyph::Quadrants(1 << (column + 2 * (down * 2.0) as usize)),
            (false, false) => Glyph::Dots(BRAILLE[column][(down * 4.0) as usize]),
        };
        self.trace(at, glyph, pen);
    }

    fn appearance(&self, spot: &Spot) -> (char, Style) {
        let look = |paint: Option<Paint>| paint.map_or(Look::Blank, |paint| self.theme.look(paint));
        let strongest = spot.halves[0].max(spot.halves[1]);
        if let Some((glyph, pen)) = spot.line {
            let own = self.theme.tone(pen.tone);
            let style = match look(strongest) {
                Look::Colour(ground) if ground != Color::Reset && pen.tone == Tone::Plain => {
                    own.fg(Color::White).bg(ground)
                }
                Look::Colour(ground) if ground != Color::Reset => own.bg(ground),
                _ => own,
            };
            return (self.character(glyph, pen), style);
        }
        let over = |ink: Color, ground: Color| Style::new().fg(ink).bg(ground);
        match spot.halves.map(look) {
            [Look::Colour(top), Look::Colour(bottom)] if top == bottom => ('█', over(top, bottom)),
            // The usual ink cannot be a background.
            [Look::Colour(top), Look::Colour(Color::Reset)] => ('▄', over(Color::Reset, top)),
            [Look::Colour(top), Look::Colour(bottom)] => ('▀', over(top, bottom)),
            [Look::Colour(top), _] => ('▀', Style::new().fg(top)),
            [_, Look::Colour(bottom)] => ('▄', Style::new().fg(bottom)),
            _ => match look(strongest) {
                Look::Pattern(character, style) => (character, style),
                _ => (' ', Style::new()),
            },
        }
    }

    fn character(&self, glyph: Glyph, pen: Pen) -> char {
        match glyph {
            Glyph::Arms(1..=3) if pen.is_dashed => '╌',
            Glyph::Arms(4 | 8 | 12) if pen.is_dashed => '╎',
            Glyph::Arms(arms) if pen.is_heavy => HEAVY_JOINTS[usize::from(arms)],
            Glyph::Arms(arms) => LIGHT_JOINTS[usize::from(arms)],
            Glyph::Dots(dots) => char::from_u32(0x2800 + u32::from(dots)).expect("every byte is a braille pattern"),
            Glyph::Quadrants(quarters) => QUADRANTS[usize::from(quarters)],
            Glyph::Character(character) => character,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(width: usize, height: usize, shapes: &[Shape]) -> Vec<String> {
        let (mut raster, mut rows) = (Raster::new(width, height, Theme::default()), vec![vec![' '; width]; height]);
        shapes.iter().for_each(|shape| raster.add(shape));
        raster.cells().for_each(|(x, y, character, _)| rows[y][x] = character);
        rows.into_iter().map(String::from_iter).collect()
    }

    #[test]
    fn straight_lines_are_box_lines_that_join() {
        let wire = |points: &[Point]| Shape::Line(points.into(), Pen::default());
        let shapes = [wire(&[(0.5, 0.5), (4.5, 0.5), (4.5, 2.5)]), wire(&[(2.5, 0.5), (2.5, 1.5), (4.5, 1.5)])];
        assert_eq!(rows(5, 3, &shapes), ["──┬─┐", "  └─┤", "    │"]);
    }

    #[test]
    fn a_fill_is_exact_to_half_a_line() {
        let bar = Shape::Fill(Area::new((1.0, 0.5), (2.0, 2.0)), Paint::Solid(Tone::Good));
        assert_eq!(rows(4, 3, &[bar]), [" ▄▄ ", " ██ ", " ▀▀ "]);
    }

    #[test]
    fn shapes_that_lie_outside_are_cut_off() {
        let far = [
            Shape::Line(vec![(-5.0, -3.0), (-1.0, 90.0)], Pen::default()),
            Shape::Fill(Area::new((-9.0, -9.0), (5.0, 99.0)), Paint::SET),
        ];
        assert_eq!(rows(2, 2, &far), ["  ", "  "]);
    }
}
