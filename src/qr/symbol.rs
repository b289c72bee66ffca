//! A symbol's modules, and where its format word and its bytes lie among them.

use std::sync::Arc;

use itertools::{Itertools, iproduct};
use qrcode::canvas::{Canvas, Module};
use qrcode::{Color, EcLevel, QrCode, Version};

/// A row and a column.
pub type Place = (usize, usize);

/// By the two bits of the format word.
pub const LEVELS: [(&str, EcLevel); 4] = [("M", EcLevel::M), ("L", EcLevel::L), ("H", EcLevel::H), ("Q", EcLevel::Q)];

/// Added to the format word, so that it is never all light.
pub const FORMAT_MASK: u32 = 0x5412;

type Mask = (&'static str, fn(usize, usize) -> bool);

/// Each mask's rule for the modules that it inverts, with i the row and j the column.
pub const MASKS: [Mask; 8] = [
    ("(i + j) mod 2", |i, j| (i + j) % 2 == 0),
    ("i mod 2", |i, _| i % 2 == 0),
    ("j mod 3", |_, j| j % 3 == 0),
    ("(i + j) mod 3", |i, j| (i + j) % 3 == 0),
    ("(i div 2 + j div 3) mod 2", |i, j| (i / 2 + j / 3) % 2 == 0),
    ("ij mod 2 + ij mod 3", |i, j| i * j % 2 + i * j % 3 == 0),
    ("(ij mod 2 + ij mod 3) mod 2", |i, j| (i * j % 2 + i * j % 3) % 2 == 0),
    ("(i + j + ij mod 3) mod 2", |i, j| (i + j + i * j % 3) % 2 == 0),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub size: usize,
    /// Row by row: dark, light or erased.
    pub modules: Arc<[Option<bool>]>,
}

/// One Reed–Solomon block.
#[derive(Clone, Debug)]
pub struct Block {
    /// Which of the symbol's bytes are its own, in order.
    pub bytes: Vec<usize>,
    pub data: usize,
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
        self.modules
            .chunks(self.size)
            .map(|row| {
                row.iter().map(|module| module.map_or('?', |dark| if dark { '#' } else { '.' })).collect::<String>()
            })
            .join("\n")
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
        const TIMING_COLUMN: usize = 6;
        let mut patterns = Canvas::new(Version::Normal(self.version() as i16), EcLevel::L);
        patterns.draw_all_functional_patterns();
        let strips = (0..self.size).rev().filter(|&column| column != TIMING_COLUMN).tuples::<(_, _)>().enumerate();
        let places = strips.flat_map(|(strip, (right, left))| {
            (0..self.size)
                .map(move |i| if strip % 2 == 0 { self.size - 1 - i } else { i })
                .flat_map(move |row| [(row, right), (row, left)])
        });
        places.filter(|&(row, column)| patterns.get(column as i16, row as i16) == Module::Empty).collect()
    }

    /// The blocks take the data bytes in turn, the longer ones last, and then the check bytes in turn.
    pub fn blocks(&self, level: EcLevel) -> Vec<Block> {
        let version = Version::Normal(self.version() as i16);
        let data = qrcode::bits::Bits::new(version).max_len(level).unwrap_or(0) / 8;
        // The encoder has the table of sizes. Where it puts the first block's second byte is the number of blocks.
        let marked: Vec<u8> = (0..data).map(|i| u8::from(i == 1)).collect();
        let (interleaved, checks) = qrcode::ec::construct_codewords(&marked, version, level).unwrap_or_default();
        let count = interleaved.iter().position(|&byte| byte == 1).unwrap_or(1);
        let short = data / count;
        let shorter_blocks = count - data % count;
        let block = |i: usize| {
            let own = (0..short)
                .map(|j| j * count + i)
                .chain(i.checked_sub(shorter_blocks).map(|longer| short * count + longer));
            Block {
                data: own.clone().count(),
                bytes: own.chain((data + i..data + checks.len()).step_by(count)).collect(),
            }
        };
        (0..count).map(block).collect()
    }
}
