//! The terminal's colours, for formats that have no terminal to choose them.

use std::fmt;

use itertools::{Itertools, iproduct};
use ratatui::style::Color;

use crate::draw::theme::{DOUBT, HEAT, ON_HEAT, fill_colour};
use crate::draw::vector::{Ink, TINT};
use crate::scene::Tone;
use crate::scene::figure::Paint;

/// On a light background a heat map runs from pale to dark, so that more heat is still more ink.
const LIGHT_HEAT: [u32; HEAT.len()] = [0xE9EDF8, 0xD8DFF4, 0xC3CEEF, 0xADBCE9, 0x93A6E1, 0x7A90D8, 0x4760B9, 0x27398A];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    /// For projectors and paper.
    Light,
    Dark,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Palette {
    pub const NAMED: [(&str, Palette); 2] = [("light", Palette::Light), ("dark", Palette::Dark)];

    /// In the order of their numbers.
    #[rustfmt::skip]
    pub const ANSI: [Color; 16] = {
        use Color::*;
        [
            Black, Red, Green, Yellow, Blue, Magenta, Cyan, Gray,
            DarkGray, LightRed, LightGreen, LightYellow, LightBlue, LightMagenta, LightCyan, White,
        ]
    };

    pub fn background(self) -> Rgb {
        self.either([0xFDFDFB, 0x14171C])
    }

    /// The colours beyond the sixteen that a picture can have.
    pub fn indexed() -> impl Iterator<Item = u8> {
        let tones = [Tone::Plain, Tone::Marked, Tone::Erased, Tone::Active, Tone::Good, Tone::Bad];
        let modules = iproduct!(tones, [false, true]).filter_map(|(tone, is_dark)| {
            if let Some(Color::Indexed(index)) = fill_colour(Paint::Module { tone, is_dark }) {
                Some(index)
            } else {
                None
            }
        });
        HEAT.into_iter().chain(DOUBT).chain(ON_HEAT).chain(modules).unique()
    }

    pub fn ink(self, ink: Ink) -> Rgb {
        match ink {
            Ink::Paper => self.background(),
            Ink::Colour(colour) | Ink::Tint(colour) => self.foreground(colour),
        }
    }

    pub fn opacity(ink: Ink) -> f64 {
        if let Ink::Tint(_) = ink { TINT } else { 1.0 }
    }

    pub fn foreground(self, colour: Color) -> Rgb {
        self.either(match colour {
            Color::Indexed(index) if index == ON_HEAT[0] => [0x1F2328, 0xEEEEEE],
            Color::Indexed(index) if index == ON_HEAT[1] => [0xFFFFFF, 0x080808],
            Color::Indexed(index) => [
                HEAT.iter().position(|&own| own == index).map_or(xterm(index), |level| LIGHT_HEAT[level]),
                xterm(index),
            ],
            Color::Black => [0x1F2328, 0x000000],
            Color::DarkGray => [0x767C85, 0x868E99],
            Color::Cyan => [0x0A6FB0, 0x4CC9E8],
            Color::Blue | Color::LightBlue => [0x1A4FB4, 0x3B6FD8],
            Color::LightCyan => [0xBFE6F5, 0xBFE6F5],
            Color::Green => [0x1A7F37, 0x4AC86A],
            Color::LightGreen => [0xB9ECC4, 0xB9ECC4],
            Color::Red => [0xC62828, 0xF2605A],
            Color::LightRed => [0xF8C5C5, 0xF8C5C5],
            Color::Magenta | Color::LightMagenta => [0x8E3BB8, 0xD68CF5],
            Color::Yellow | Color::LightYellow => [0xB07D00, 0xE8C300],
            Color::White => [0xFFFFFF, 0xFFFFFF],
            _ => [0x1F2328, 0xE2E6EB],
        })
    }

    fn either(self, light_and_dark: [u32; 2]) -> Rgb {
        let [_, red, green, blue] = light_and_dark[self as usize].to_be_bytes();
        Rgb([red, green, blue])
    }
}

/// A colour of xterm's cube of 6 × 6 × 6, which has the numbers from 16 to 231.
fn xterm(index: u8) -> u32 {
    let level = |digit: u8| if digit == 0 { 0 } else { 55 + 40 * digit };
    let place = index.clamp(16, 231) - 16;
    u32::from_be_bytes([0, level(place / 36), level(place / 6 % 6), level(place % 6)])
}

impl Rgb {
    /// The colour that is a share of the way to another.
    #[cfg(feature = "gif")]
    pub fn towards(self, other: Rgb, share: f32) -> Rgb {
        Rgb([0, 1, 2].map(|i| (f32::from(self.0[i]) * (1.0 - share) + f32::from(other.0[i]) * share).round() as u8))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
