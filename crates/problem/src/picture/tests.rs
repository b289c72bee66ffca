use std::io::Cursor;

use qrcode::bits::Bits;
use qrcode::{Color, QrCode, Version};

use super::keys_of_picture;
use crate::qr::{LEVELS, Symbol};
use crate::{Outcome, Problem};

fn read(symbol: &Symbol) -> (Outcome, Option<String>) {
    let solution = Problem::from_keys([("task", "qr"), ("modules", &*symbol.to_text())]).unwrap().solve();
    (solution.outcome(), solution.result_json("text").map(|text| serde_json::from_str(&text).unwrap()))
}

fn of_code(code: QrCode) -> Symbol {
    Symbol::new(code.into_colors().into_iter().map(|colour| Some(colour == Color::Dark)).collect()).unwrap()
}

#[test]
fn every_version_level_and_mode_reads_back() {
    for version in 1..=40 {
        let mut bits = Bits::new(Version::Normal(version));
        let level = LEVELS[version as usize % 4].1;
        bits.push_numeric_data(b"0123").unwrap();
        bits.push_alphanumeric_data(b"A $").unwrap();
        bits.push_byte_data(b"z").unwrap();
        // The standard's own example of a Kanji.
        bits.push_kanji_data(&[0x93, 0x5F]).unwrap();
        bits.push_terminator(level).unwrap();
        assert_eq!(
            read(&of_code(QrCode::with_bits(bits, level).unwrap())),
            (Outcome::Clean, Some("0123A $z点".into())),
            "version {version}"
        );
    }
}

#[test]
fn twice_as_many_bytes_survive_when_they_are_marked_as_erased() {
    // Version 1 at level M has 10 check bytes.
    let symbol = Symbol::of_text("HELLO", LEVELS[0].1).unwrap();
    let damaged = |bytes: usize, erased: bool| {
        let mut modules = symbol.modules.to_vec();
        for &(i, j) in symbol.data_places()[..8 * bytes].iter() {
            modules[i * 21 + j] = if erased { None } else { symbol.get((i, j)).map(|dark| !dark) };
        }
        read(&Symbol::new(modules).unwrap()).0
    };
    assert_eq!(
        [damaged(5, false), damaged(6, false), damaged(10, true), damaged(11, true)],
        [Outcome::Corrected, Outcome::Failed, Outcome::Corrected, Outcome::Failed]
    );
}

#[test]
fn a_format_word_that_became_another_gives_way_to_its_copy() {
    // The complement of a format word is one too.
    let symbol = Symbol::of_text("HELLO", LEVELS[0].1).unwrap();
    for copy in symbol.format_places() {
        assert_eq!(read(&symbol.inverted_at(&copy)).1.unwrap(), "HELLO");
    }
}

#[test]
fn a_picture_is_read_in_either_format_however_it_lies() {
    let symbol = Symbol::of_text("größer", LEVELS[3].1).unwrap();
    for (format, scale, mirrored, ink) in [
        (image::ImageFormat::Png, 1, false, 0),
        (image::ImageFormat::Jpeg, 9, true, 0),
        (image::ImageFormat::Png, 5, false, 255),
    ] {
        let shown = if mirrored { symbol.mirrored() } else { symbol.clone() };
        let side = (symbol.size * scale) as u32;
        let picture = image::GrayImage::from_fn(side, side, |x, y| {
            [if shown.get((y as usize / scale, x as usize / scale)) == Some(true) { ink } else { 255 - ink }].into()
        });
        assert_eq!(text_in(&picture, format), "größer");
    }
}

#[test]
fn a_large_symbol_is_read_when_it_is_turned() {
    let text = "a long address/".repeat(50);
    let symbol = Symbol::of_text(&text, LEVELS[0].1).unwrap();
    let (sin, cos) = 0.3f64.sin_cos();
    let side = 8 * symbol.size as u32;
    let picture = image::GrayImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|pixel| (f64::from(pixel) - f64::from(side) / 2.0) / 5.0);
        let place = [y * cos - x * sin, x * cos + y * sin].map(|length| length + symbol.size as f64 / 2.0);
        let is_inside = place.iter().all(|length| (0.0..symbol.size as f64).contains(length));
        [if is_inside && symbol.get((place[0] as usize, place[1] as usize)) == Some(true) { 40 } else { 200 }].into()
    });
    assert_eq!(text_in(&picture, image::ImageFormat::Jpeg), text);
}

#[test]
fn a_symbol_is_read_across_a_deep_shadow() {
    let symbol = Symbol::of_text("half in the dark", LEVELS[0].1).unwrap();
    let side = 10 * (symbol.size as u32 + 8);
    let picture = image::GrayImage::from_fn(side, side, |x, y| {
        let [row, column] = [y, x].map(|pixel| (pixel as usize / 10).wrapping_sub(4));
        let is_dark = row.max(column) < symbol.size && symbol.get((row, column)) == Some(true);
        let light = 20.0 + 235.0 * (f64::from(x) / f64::from(side)).powi(2);
        [(light * if is_dark { 0.5 } else { 1.0 }) as u8].into()
    });
    assert_eq!(text_in(&picture, image::ImageFormat::Png), "half in the dark");
}

#[test]
fn bytes_in_no_named_character_set_are_told_apart() {
    for (bytes, text) in [(&b"caf\xE9"[..], "café"), (b"caf\xC3\xA9", "café"), (b"\x83\x65\x83\x58\x83\x67", "テスト")]
    {
        let mut bits = Bits::new(Version::Normal(1));
        bits.push_byte_data(bytes).unwrap();
        bits.push_terminator(LEVELS[0].1).unwrap();
        assert_eq!(read(&of_code(QrCode::with_bits(bits, LEVELS[0].1).unwrap())).1.unwrap(), text);
    }
}

fn text_in(picture: &image::GrayImage, format: image::ImageFormat) -> String {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    let problem = Problem::new(keys_of_picture(bytes.get_ref(), "picture").unwrap()).unwrap();
    serde_json::from_str(&problem.solve().result_json("text").unwrap()).unwrap()
}
