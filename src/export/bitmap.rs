//! A picture in pixels, for GIFs and PNGs.

use std::collections::HashMap;

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};
use unicode_width::UnicodeWidthChar;

use super::palette::{Palette, Rgb};
use crate::draw::painter::Picture;
use crate::draw::vector::{self, DASH, Path, TextRun, Vector};
use crate::scene::figure::{Point, between};

/// How far down its line the letters stand.
const BASELINE: f32 = 0.75;

/// A pixel of a letter from its cell's corner, and the share of it that is covered.
type Dot = (isize, isize, f32);

/// Turns pictures into pixels, with a margin as wide as a character.
pub struct Renderer {
    palette: Palette,
    /// The width of a character, in pixels.
    cell: f32,
    /// DejaVu Sans Mono in bold and regular, and DejaVu Sans for what that lacks.
    fonts: [FontRef<'static>; 3],
    letters: HashMap<(char, bool), Vec<Dot>>,
}

impl Renderer {
    pub fn new(palette: Palette, cell: u16) -> Renderer {
        let files = [dejavu::sans_mono::bold(), dejavu::sans_mono::regular(), dejavu::sans::regular()];
        let fonts = files.map(|file| FontRef::try_from_slice(file).expect("the fonts are built in"));
        Renderer { palette, cell: cell.into(), fonts, letters: HashMap::new() }
    }

    pub fn size(&self, area: Rect) -> (u32, u32) {
        let (right, bottom) = self.place((area.width.into(), area.height.into()));
        ((right + self.cell) as u32, (bottom + self.cell) as u32)
    }

    pub fn render(&mut self, picture: &Picture) -> Pixmap {
        let (width, height) = self.size(picture.buffer.area);
        let mut pixmap = Pixmap::new(width, height).expect("the margins give it a size");
        let Rgb([red, green, blue]) = self.palette.background();
        pixmap.fill(tiny_skia::Color::from_rgba8(red, green, blue, u8::MAX));
        let runs = vector::text_runs(&picture.buffer);
        picture.vectors.iter().for_each(|vector| self.draw_vector(&mut pixmap, vector));
        runs.iter().flat_map(TextRun::decorations).for_each(|vector| self.draw_vector(&mut pixmap, &vector));
        runs.iter().for_each(|run| self.draw_text(&mut pixmap, run));
        pixmap
    }

    fn place(&self, (x, y): Point) -> (f32, f32) {
        (self.cell * (1.0 + x as f32), self.cell * (1.0 + 2.0 * y as f32))
    }

    fn course(&self, path: &Path) -> Option<tiny_skia::Path> {
        /// A cubic is closest to a quarter of a circle if its control points lie this far towards the corner.
        const REACH: f64 = 0.5523;
        let mut course = PathBuilder::new();
        let go_to = |course: &mut PathBuilder, point: Point| {
            let (x, y) = self.place(point);
            if course.is_empty() { course.move_to(x, y) } else { course.line_to(x, y) }
        };
        match *path {
            Path::Through(ref points) => points.iter().for_each(|&point| go_to(&mut course, point)),
            Path::Box { area, radius } => {
                for [from, corner, to] in vector::rounded_corners(area, radius) {
                    go_to(&mut course, from);
                    let [a, b, end] =
                        [between(from, corner, REACH), between(to, corner, REACH), to].map(|it| self.place(it));
                    if radius > 0.0 {
                        course.cubic_to(a.0, a.1, b.0, b.1, end.0, end.1);
                    }
                }
                course.close();
            }
        }
        course.finish()
    }

    fn draw_vector(&self, pixmap: &mut Pixmap, Vector { path, ink, stroke }: &Vector) {
        let Some(course) = self.course(path) else { return };
        // Smoothed edges would leave seams between the cells of a map.
        let anti_alias = stroke.is_some() || !matches!(path, Path::Box { radius: 0.0, .. });
        let (mut paint, Rgb([red, green, blue])) = (Paint { anti_alias, ..Paint::default() }, self.palette.ink(*ink));
        paint.set_color_rgba8(red, green, blue, (255.0 * Palette::opacity(*ink)) as u8);
        let Some(stroke) = stroke else {
            return pixmap.fill_path(&course, &paint, FillRule::Winding, Transform::identity(), None);
        };
        let dash = if stroke.is_dashed { StrokeDash::new(vec![DASH as f32 * self.cell; 2], 0.0) } else { None };
        let stroke =
            Stroke { width: stroke.width as f32 * self.cell, dash, line_join: LineJoin::Round, ..Stroke::default() };
        // A line that runs along the middles of pixels is sharp.
        pixmap.stroke_path(&course, &paint, &stroke, Transform::from_translate(0.5, 0.5), None);
    }

    fn font_with(&self, letter: char, is_bold: bool) -> Option<&FontRef<'static>> {
        self.fonts[usize::from(!is_bold)..].iter().find(|font| font.glyph_id(letter).0 != 0)
    }

    /// A letter from the proportional font is narrowed until it fits its cell.
    fn outline(&self, letter: char, is_bold: bool) -> Vec<Dot> {
        let (mono, font) = (&self.fonts[1], self.font_with(letter, is_bold).unwrap_or(&self.fonts[1]));
        let (id, room) = (font.glyph_id(letter), self.cell * letter.width().unwrap_or(1).max(1) as f32);
        let usual = self.cell / mono.as_scaled(1.0).h_advance(mono.glyph_id('0'));
        let advance = font.as_scaled(usual).h_advance(id);
        let scale = PxScale { x: usual * (room / advance).min(1.0), y: usual };
        let glyph =
            id.with_scale_and_position(scale, point((room - advance).max(0.0) / 2.0, BASELINE * 2.0 * self.cell));
        let mut dots = Vec::new();
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline
                .draw(|x, y, share| dots.push((corner.x as isize + x as isize, corner.y as isize + y as isize, share)));
        }
        dots.retain(|dot| dot.2 > 0.02);
        dots
    }

    fn draw_text(&mut self, pixmap: &mut Pixmap, run: &TextRun) {
        let (ink, width) = (self.palette.ink(run.ink()), pixmap.width() as isize);
        let ((mut x, y), pixels) = (self.place((run.x as f64, run.y as f64)), pixmap.data_mut());
        for key @ (letter, is_bold) in run.text.chars().map(|letter| (letter, run.has(Modifier::BOLD))) {
            if !self.letters.contains_key(&key) {
                self.letters.insert(key, self.outline(letter, is_bold));
            }
            for &(across, down, share) in &self.letters[&key] {
                let start = 4 * ((y as isize + down) * width + x as isize + across).max(0) as usize;
                if let Some(pixel) = pixels.get_mut(start..).and_then(|rest| rest.first_chunk_mut()) {
                    *pixel = Rgb(*pixel).towards(ink, share.min(1.0)).0;
                }
            }
            x += self.cell * letter.width().unwrap_or(0) as f32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::theme::Theme;
    use crate::testing::{every_example, some_steps};
    use crate::timeline::Inline;
    use crate::view::{App, Goal};

    #[test]
    fn the_fonts_have_every_glyph_that_the_examples_show_and_no_line_is_a_character() {
        let renderer = Renderer::new(Palette::Dark, 10);
        for (name, problem) in every_example() {
            let mut app = App::new(Some(problem), Theme::default().for_vectors(), (120, 36), &Inline);
            app.wait_until_idle();
            for step in some_steps(&app.session.as_ref().unwrap().level().timeline, 0) {
                app.go(Goal::Step(step));
                for letter in app.picture().lines().concat().chars().filter(|letter| !letter.is_ascii()) {
                    let is_line = matches!(letter, '\u{2500}'..='\u{257F}' | '\u{2800}'..='\u{28FF}');
                    assert!(!is_line && renderer.font_with(letter, false).is_some(), "{name}: {letter}");
                }
            }
        }
    }
}
