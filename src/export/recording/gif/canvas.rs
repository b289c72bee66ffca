//! From a screen to pixels. Lines and blocks are drawn as shapes, so they join whatever the font.

use std::collections::HashMap;

use ab_glyph::{Font, FontRef, ScaleFont, point};
use itertools::iproduct;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthChar;

use crate::draw::painter::Picture;
use crate::export::palette::Palette;
use crate::export::shapes::{self, Point, Shape, TextRun};

/// In pixels.
const CELL: (usize, usize) = (10, 20);
const MARGIN: usize = 10;
const BASELINE: f32 = 15.0;
/// The number of shades between the background and a colour. A pixel's palette index combines its colour and shade.
const SHADES: usize = 15;

/// Every shade of every ink: the sixteen colours, and then the usual ink.
pub fn colours(palette: Palette) -> Vec<u8> {
    let shade = |(colour, step, channel): (Color, usize, usize)| {
        let [paper, ink] = [palette.background(), palette.foreground(colour)].map(|rgb| usize::from(rgb.0[channel]));
        ((paper * (SHADES - 1 - step) + ink * step) / (SHADES - 1)) as u8
    };
    iproduct!(Palette::ANSI.into_iter().chain([Color::Reset]), 0..SHADES, 0..3).map(shade).collect()
}

/// A pixel of a letter from its cell's corner, and the share of it that is covered.
type Dot = (isize, isize, f64);

/// DejaVu Sans Mono, and DejaVu Sans for what that lacks.
pub struct Fonts {
    fonts: [FontRef<'static>; 3],
    drawn: HashMap<(char, bool), Vec<Dot>>,
}

impl Fonts {
    pub fn new() -> Fonts {
        let files = [dejavu::sans_mono::bold(), dejavu::sans_mono::regular(), dejavu::sans::regular()];
        Fonts {
            fonts: files.map(|file| FontRef::try_from_slice(file).expect("the fonts are built in")),
            drawn: HashMap::new(),
        }
    }

    fn font_with(&self, letter: char, is_bold: bool) -> Option<&FontRef<'static>> {
        self.fonts[usize::from(!is_bold)..].iter().find(|font| font.glyph_id(letter).0 != 0)
    }

    fn dots(&mut self, letter: char, is_bold: bool) -> &[Dot] {
        if !self.drawn.contains_key(&(letter, is_bold)) {
            let (mono, font) = (&self.fonts[1], self.font_with(letter, is_bold).unwrap_or(&self.fonts[1]));
            let (id, room) = (font.glyph_id(letter), (CELL.0 * letter.width().unwrap_or(1).max(1)) as f32);
            let usual = CELL.0 as f32 / mono.as_scaled(1.0).h_advance(mono.glyph_id('0'));
            let advance = font.as_scaled(usual).h_advance(id);
            let scale = ab_glyph::PxScale { x: usual * (room / advance).min(1.0), y: usual };
            let glyph = id.with_scale_and_position(scale, point((room - advance).max(0.0) / 2.0, BASELINE));
            let mut dots = Vec::new();
            if let Some(outline) = font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, share| {
                    dots.push((corner.x as isize + x as isize, corner.y as isize + y as isize, share.into()))
                });
            }
            self.drawn.insert((letter, is_bold), dots);
        }
        &self.drawn[&(letter, is_bold)]
    }
}

#[derive(Clone)]
pub struct Canvas {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u8>,
}

fn in_pixels((x, y): Point) -> Point {
    (MARGIN as f64 + x * CELL.0 as f64, MARGIN as f64 + y * CELL.1 as f64)
}

impl Canvas {
    pub fn new(area: Rect) -> Canvas {
        let (width, height) = in_pixels((area.width.into(), area.height.into()));
        let (width, height) = (width as usize + MARGIN, height as usize + MARGIN);
        Canvas { width, height, pixels: vec![0; width * height] }
    }

    pub fn painted(mut self, picture: &Picture, font: &mut Fonts) -> Canvas {
        for shape in shapes::of(picture) {
            match shape {
                Shape::Line { from, to, colour, heavy } => self.line(in_pixels(from), in_pixels(to), colour, heavy),
                Shape::Block { from, to, colour } => self.block(from, to, colour, 1.0),
                Shape::Text(word) => self.draw_text(&word, font),
            }
        }
        self
    }

    fn pixel(&mut self, x: isize, y: isize) -> Option<&mut u8> {
        let x = usize::try_from(x).ok().filter(|&x| x < self.width)?;
        self.pixels.get_mut(usize::try_from(y).ok()? * self.width + x)
    }

    fn set(&mut self, x: isize, y: isize, colour: Color, share: f64) {
        let ink = Palette::ANSI.iter().position(|&own| own == colour).unwrap_or(Palette::ANSI.len());
        let step = (share.clamp(0.0, 1.0) * (SHADES - 1) as f64).round() as usize;
        if let Some(pixel) = self.pixel(x, y) {
            *pixel = if step == 0 { 0 } else { (ink * SHADES + step) as u8 };
        }
    }

    /// Inks a pixel, unless it has more ink already.
    fn darken(&mut self, x: isize, y: isize, colour: Color, share: f64) {
        if self.pixel(x, y).is_some_and(|pixel| (usize::from(*pixel) % SHADES) as f64 <= share * (SHADES - 1) as f64) {
            self.set(x, y, colour, share);
        }
    }

    fn block(&mut self, from: Point, to: Point, colour: Color, share: f64) {
        let [from, to] = [from, to].map(in_pixels).map(|(x, y)| (x.round() as isize, y.round() as isize));
        for (y, x) in iproduct!(from.1..to.1, from.0..to.0) {
            self.set(x, y, colour, share);
        }
    }

    fn line(&mut self, from: Point, to: Point, colour: Color, is_heavy: bool) {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let reach = if is_heavy { 1.5 } else { 1.0 };
        let about = |a: f64, b: f64| (a.min(b) - reach) as isize..=(a.max(b) + reach) as isize;
        for (y, x) in iproduct!(about(from.1, to.1), about(from.0, to.0)) {
            let (across, down) = (x as f64 - from.0, y as f64 - from.1);
            let along = ((across * dx + down * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
            let share = reach - ((across - along * dx).powi(2) + (down - along * dy).powi(2)).sqrt();
            if share > 0.0 {
                self.darken(x, y, colour, share);
            }
        }
    }

    fn draw_text(&mut self, word: &TextRun, font: &mut Fonts) {
        let has = |modifier| word.style.add_modifier.contains(modifier);
        let (colour, is_reversed) = (word.style.fg.unwrap_or_default(), has(Modifier::REVERSED));
        let (left, right, top) = (word.x as f64, (word.x + word.cells) as f64, word.y as f64);
        // The background hides any line that runs under the letters.
        self.block((left, top + 0.05), (right, top + 0.95), colour, is_reversed.into());
        let (mut x, y) = in_pixels((left, top));
        for letter in word.text.chars() {
            for &(across, down, share) in font.dots(letter, has(Modifier::BOLD)) {
                let (x, y) = (x as isize + across, y as isize + down);
                match is_reversed {
                    true if share > 0.0 => self.set(x, y, colour, 1.0 - share),
                    true => {}
                    false => self.darken(x, y, colour, share),
                }
            }
            x += (CELL.0 * letter.width().unwrap_or(0)) as f64;
        }
        if has(Modifier::UNDERLINED) {
            self.block((left, top + 0.9), (right, top + 0.95), colour, 1.0);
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
    fn the_fonts_have_every_glyph_that_the_examples_show() {
        let font = Fonts::new();
        for (name, problem) in every_example() {
            let mut app = App::new(Some(problem), Theme::default(), (120, 36), &Inline);
            app.wait_until_idle();
            for step in some_steps(&app.session.as_ref().unwrap().level().timeline, 0) {
                app.go(Goal::Step(step));
                let words = shapes::of(&app.picture())
                    .into_iter()
                    .filter_map(|shape| if let Shape::Text(word) = shape { Some(word.text) } else { None });
                for letter in words.collect::<String>().chars().filter(|letter| !letter.is_ascii()) {
                    let is_line = ('\u{2500}'..='\u{257F}').contains(&letter);
                    assert!(!is_line && font.font_with(letter, false).is_some(), "{name}: {letter}");
                }
            }
        }
    }
}
