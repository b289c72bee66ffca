//! The terminal's sixteen colours, for formats that have no terminal to choose them.

use std::fmt;

use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    /// For projectors and paper.
    Light,
    Dark,
}

#[derive(Clone, Copy)]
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

    pub fn foreground(self, colour: Color) -> Rgb {
        self.either(match colour {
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
            Color::Yellow | Color::LightYellow => [0xE8C300, 0xE8C300],
            Color::White => [0xFFFFFF, 0xFFFFFF],
            _ => [0x1F2328, 0xE2E6EB],
        })
    }

    fn either(self, light_and_dark: [u32; 2]) -> Rgb {
        let [_, red, green, blue] = light_and_dark[self as usize].to_be_bytes();
        Rgb([red, green, blue])
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
