//! A symbol's modules, and where its format word and its bytes lie among them.

use std::sync::Arc;

use itertools::{Itertools, iproduct};
use qrcode::canvas::{Canvas, Module};
use qrcode::{Color, EcLevel, QrCode, Version};

use crate::algebra::Element;

/// A row and a column.
pub type Place = (usize, usize);

/// The error correction levels, indexed by their two bits in the format word.
pub const LEVELS: [(&str, EcLevel); 4] = [("M", EcLevel::M), ("L", EcLevel::L), ("H", EcLevel::H), ("Q", EcLevel::Q)];

/// The row and the column in which dark and light alternate between the corner squares.
const TIMING_LINE: usize = 6;

/// Added to the format word, so that it is never all light.
const FORMAT_MASK: u32 = 0x5412;

/// The bits that are added to the format word, from the lowest.
pub fn format_mask() -> Vec<Element> {
    (0..15).map(|bit| Element(FORMAT_MASK >> bit & 1)).collect()
}

/// The rule for the modules that a mask inverts, with i the row and j the column.
pub struct Mask {
    /// This is 0 at those modules.
    pub formula: &'static str,
    pub inverts: fn(usize, usize) -> bool,
}

pub static MASKS: [Mask; 8] = [
    Mask { formula: "(i + j) mod 2", inverts: |i, j| (i + j) % 2 == 0 },
    Mask { formula: "i mod 2", inverts: |i, _| i % 2 == 0 },
    Mask { formula: "j mod 3", inverts: |_, j| j % 3 == 0 },
    Mask { formula: "(i + j) mod 3", inverts: |i, j| (i + j) % 3 == 0 },
    Mask { formula: "(i div 2 + j div 3) mod 2", inverts: |i, j| (i / 2 + j / 3) % 2 == 0 },
    Mask { formula: "ij mod 2 + ij mod 3", inverts: |i, j| i * j % 2 + i * j % 3 == 0 },
    Mask { formula: "(ij mod 2 + ij mod 3) mod 2", inverts: |i, j| (i * j % 2 + i * j % 3) % 2 == 0 },
    Mask { formula: "(i + j + ij mod 3) mod 2", inverts: |i, j| (i + j + i * j % 3) % 2 == 0 },
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub size: usize,
    /// Row by row: dark, light or erased.
    pub modules: Arc<[Option<bool>]>,
}

impl Symbol {
    pub fn new(modules: Vec<Option<bool>>) -> Result<Symbol, String> {
        match modules.len().isqrt() {
            size if size * size == modules.len() && (21..=177).contains(&size) && size % 4 == 1 => {
                Ok(Symbol { size, modules: modules.into() })
            }
            _ => {
                Err(format!("expected a square of 21, 25, … or 177 modules a side, but found {} in all", modules.len()))
            }
        }
    }

    pub fn of_text(text: &str, level: EcLevel) -> Result<Symbol, String> {
        let code = QrCode::with_error_correction_level(text, level)
            .map_err(|_| "this is more than the largest QR code holds at this level")?;
        Symbol::new(code.into_colors().into_iter().map(|colour| Some(colour == Color::Dark)).collect())
    }

    pub fn to_text(&self) -> String {
        let letter = |module: &Option<bool>| module.map_or('?', |dark| if dark { '#' } else { '.' });
        self.modules.chunks(self.size).map(|row| String::from_iter(row.iter().map(letter))).join("\n")
    }

    pub fn inverted_at(&self, places: &[Place]) -> Symbol {
        let mut modules = self.modules.to_vec();
        for &(row, column) in places {
            modules[row * self.size + column] = self.get((row, column)).map(|dark| !dark);
        }
        Symbol { size: self.size, modules: modules.into() }
    }

    pub fn get(&self, (row, column): Place) -> Option<bool> {
        self.modules[row * self.size + column]
    }

    pub fn mirrored(&self) -> Symbol {
        Symbol {
            size: self.size,
            modules: iproduct!(0..self.size, 0..self.size).map(|(row, column)| self.get((column, row))).collect(),
        }
    }

    pub fn version(&self) -> usize {
        (self.size - 17) / 4
    }

    /// Whether most of the timing lines are as they should be, which tells a damaged symbol from no symbol.
    pub fn keeps_time(&self) -> bool {
        let places = (8..self.size - 8).flat_map(|i| [(i, TIMING_LINE), (TIMING_LINE, i)]);
        let right = places.clone().filter(|&(i, j)| self.get((i, j)) == Some((i + j) % 2 == 0));
        10 * right.count() >= 7 * places.count()
    }

    /// The two copies of the format word, each from its highest bit.
    pub fn format_places(&self) -> [Vec<Place>; 2] {
        let (n, near) = (self.size, [0, 1, 2, 3, 4, 5, 7]);
        let round_the_corner = near
            .map(|column| (8, column))
            .into_iter()
            .chain([(8, 8)])
            .chain(near.map(|row| (row, 8)).into_iter().rev());
        [
            round_the_corner.collect(),
            (n - 7..n).rev().map(|row| (row, 8)).chain((n - 8..n).map(|column| (8, column))).collect(),
        ]
    }

    /// The modules that hold bits, in order: from the bottom right, up and down in strips two columns wide.
    pub fn data_places(&self) -> Vec<Place> {
        let mut patterns = Canvas::new(Version::Normal(self.version() as i16), EcLevel::L);
        patterns.draw_all_functional_patterns();
        let strips = (0..self.size).rev().filter(|&column| column != TIMING_LINE).tuples::<(_, _)>().enumerate();
        let places = strips.flat_map(|(strip, (right, left))| {
            (0..self.size)
                .map(move |i| if strip % 2 == 0 { self.size - 1 - i } else { i })
                .flat_map(move |row| [(row, right), (row, left)])
        });
        places.filter(|&(row, column)| patterns.get(column as i16, row as i16) == Module::Empty).collect()
    }
}
