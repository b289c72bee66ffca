//! Finds a symbol in a PNG or a JPEG, and samples its modules.

mod grey;
#[cfg(test)]
mod tests;

use std::iter;

use grey::GreyImage;
pub use grey::is_picture;
use itertools::{Itertools, iproduct};
use rxing::common::{BitMatrix, DetectorRXingResult, HybridBinarizer};
use rxing::qrcode::cpp_port::detector::{DetectPureQR, FindFinderPatterns, GenerateFinderPatternSets, SampleQR};
use rxing::{Binarizer, Luma8LuminanceSource};

use crate::explain::qr::is_corrected;
use crate::problem::{InputError, Key, Keys, Problem};
use crate::qr::Symbol;
use crate::scene::{Quantity, Value};

/// The sizes at which an image is searched, in order, as the length of its longer side. A small copy is fast and
/// smooths out noise. A large copy gives each module enough pixels for the detector.
const SIDES: [u32; 4] = [1200, 2400, 500, 4800];
const MAX_ENLARGEMENT: f64 = 6.0;
/// A page of QR codes has very many triples of finder patterns, so only this many of the likeliest are tried.
const MAX_CORNER_SETS: usize = 12;

/// Returns the keys for the first QR code that decodes, or else for the one with the most correctable blocks.
pub fn keys_of_picture(bytes: &[u8], name: &str) -> Result<Keys, InputError> {
    let picture = GreyImage::decode(bytes).map_err(|reason| InputError::new(format!("{name} {reason}")))?;
    let longer = picture.width.max(picture.height) as f64;
    let scales = SIDES.map(|side| (f64::from(side) / longer).min(MAX_ENLARGEMENT));
    // Enlarging a small image beyond the second size reveals nothing new.
    let is_worthwhile = |&scale: &f64| scale <= scales[1].max(MAX_ENLARGEMENT / 2.0);
    let scales = (scales[1] > 1.0).then_some(1.0).into_iter().chain(scales).filter(is_worthwhile);
    let scaled = scales.dedup().map(|scale| picture.scaled(scale));
    let views = scaled
        .flat_map(|picture| [false, true].into_iter().filter_map(move |inverted| picture.with_quiet_zone(inverted)));
    let found = views.flat_map(|view| {
        symbols(&view).into_iter().chain(iter::once_with(move || symbols(&view.adaptive_threshold())).flatten())
    });
    let mut nearest: Option<(usize, Keys)> = None;
    for symbol in found.flat_map(|symbol| [symbol.clone(), symbol.mirrored()]).unique() {
        let keys = Keys::default().with(Key::Task, "qr").with(Key::Modules, symbol.to_text());
        let report = Problem::new(keys.clone())?.solve().report;
        if report.outcome.is_success() {
            return Ok(keys);
        }
        let blocks = report.get(Quantity::Blocks).and_then(Value::members).unwrap_or_default();
        let corrected = blocks.into_iter().filter(is_corrected).count();
        if symbol.keeps_time() && nearest.as_ref().is_none_or(|(most, _)| corrected > *most) {
            nearest = Some((corrected, keys));
        }
    }
    let missing = || {
        InputError::new(format!(
            "no QR code was found in {name}: all three corner squares must be whole, and Micro QR \
            is not supported"
        ))
    };
    nearest.map(|(_, keys)| keys).ok_or_else(missing)
}

/// ZXing's method follows every alignment pattern, so it holds for large symbols and slanted ones.
fn symbols(picture: &GreyImage) -> Vec<Symbol> {
    let source = Luma8LuminanceSource::new(picture.pixels.clone(), picture.width as u32, picture.height as u32);
    let binarizer = source.map(HybridBinarizer::new);
    let Some(Ok(pixels)) = binarizer.as_ref().ok().map(Binarizer::get_black_matrix) else { return Vec::new() };
    let corners = GenerateFinderPatternSets(&mut FindFinderPatterns(pixels, true, 0));
    let grids = corners.iter().take(MAX_CORNER_SETS).map(|corners| SampleQR(pixels, corners));
    let symbol = |grid: &BitMatrix| {
        let places = iproduct!(0..grid.width(), 0..grid.width());
        Symbol::new(places.map(|(row, column)| Some(grid.get(column, row))).collect()).ok()
    };
    grids.chain([DetectPureQR(pixels)]).flatten().filter_map(|found| symbol(found.getBits())).collect()
}
