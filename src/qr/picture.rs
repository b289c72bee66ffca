//! Finds a symbol in a PNG or a JPEG, and samples its modules.

use std::fmt::Display;
use std::io::Cursor;

use image::{ImageReader, imageops};
use itertools::iproduct;
use rqrr::{BitGrid, PreparedImage};

use super::Symbol;
use crate::problem::{InputError, Keys, Problem};

const MOST_PIXELS: u64 = 50_000_000;
/// The longer side at which a picture is searched, in turn. A symbol is found faster, and often better, in a small one.
const SIDES: [u32; 3] = [1200, 3000, 500];
const MARGIN: usize = 16;

pub fn is_picture(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_ok_and(|format| format.reading_enabled())
}

pub fn keys_of_picture(bytes: &[u8], name: &str) -> Result<Keys, InputError> {
    let unreadable =
        |error: &dyn Display| InputError::new(format!("{name} cannot be read as a PNG or a JPEG: {error}"));
    let reader = || ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| unreadable(&error));
    let (width, height) = reader()?.into_dimensions().map_err(|error| unreadable(&error))?;
    if u64::from(width) * u64::from(height) > MOST_PIXELS {
        return Err(InputError::new(format!("{name} has {width}×{height} pixels, above the limit of 50 megapixels")));
    }
    let picture = reader()?.decode().map_err(|error| unreadable(&error))?.into_luma_alpha8();
    // What is transparent is taken to lie on white paper.
    let grey = image::GrayImage::from_fn(width, height, |x, y| {
        [255 - (u16::from(255 - picture[(x, y)][0]) * u16::from(picture[(x, y)][1]) / 255) as u8].into()
    });
    let keys = |symbol: &Symbol| Keys::default().with("task", "qr").with("modules", symbol.to_text());
    let mut first = None;
    for (side, inverted) in iproduct!([false, true], SIDES).map(|(inverted, side)| (side, inverted)) {
        for symbol in symbols(&grey, side, inverted).into_iter().flat_map(|symbol| [symbol.clone(), symbol.mirrored()])
        {
            if Problem::new(keys(&symbol)).is_ok_and(|problem| problem.solve().outcome().is_success()) {
                return Ok(keys(&symbol));
            }
            first.get_or_insert(symbol);
        }
    }
    first.as_ref().map(keys).ok_or_else(|| {
        InputError::new(format!("no QR code was found in {name}: its three corner squares must be whole"))
    })
}

fn symbols(grey: &image::GrayImage, side: u32, inverted: bool) -> Vec<Symbol> {
    let longer = grey.width().max(grey.height());
    // The search needs a few pixels for each module, and a light margin.
    let scale = if longer < 200 { f64::from(side / 200) } else { (f64::from(side) / f64::from(longer)).min(1.0) };
    let [width, height] = [grey.width(), grey.height()].map(|length| ((f64::from(length) * scale) as u32).max(1));
    let scaled = if scale < 1.0 {
        imageops::thumbnail(grey, width, height)
    } else {
        imageops::resize(grey, width, height, imageops::FilterType::Nearest)
    };
    let pixel = |x: usize, y: usize| {
        scaled
            .get_pixel_checked(x.wrapping_sub(MARGIN) as u32, y.wrapping_sub(MARGIN) as u32)
            .map_or(255, |pixel| if inverted { 255 - pixel[0] } else { pixel[0] })
    };
    let mut prepared =
        PreparedImage::prepare_from_greyscale(width as usize + 2 * MARGIN, height as usize + 2 * MARGIN, pixel);
    let sampled = |grid: &dyn BitGrid| {
        Symbol::new(
            iproduct!(0..grid.size(), 0..grid.size()).map(|(row, column)| Some(grid.bit(row, column))).collect(),
        )
    };
    prepared.detect_grids().iter().filter_map(|found| sampled(&found.grid).ok()).collect()
}
