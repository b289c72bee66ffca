//! A CRC's generator. Books write it as its bits, data sheets as a number that lacks the top term, and programs that
//! shift to the right as that number reversed. Koopman's tables leave out the constant term instead.

use itertools::Itertools;

use crate::algebra::{Element, Poly};
use crate::codes::Crc;
use crate::codes::crc::catalogue::{ENTRIES, Entry};
use crate::codes::crc::{polynomial, reflected};
use crate::notation::verilog::VerilogLiteral;
use crate::notation::{Alphabet, Layout, Order, Reader, hex, integer};
use crate::problem::{Choice, Key, Read, Spec};
use crate::text::Printer;

/// `named` is the CRC that the code's name stands for, if any.
pub fn generator(spec: &Spec, width: Option<usize>, order: Order, named: Option<&Entry>) -> Read<Crc> {
    // An exercise says G = 1011, and a data sheet poly=0x1021.
    let text = spec.text(Key::Generator).unwrap_or_default().rsplit('=').next().unwrap_or_default().trim();
    let digits = text.split_whitespace().join("");
    let is_bits = digits.len() > 2 && digits.bytes().all(|digit| b"01".contains(&digit));
    let has_degree =
        |g: &Poly| g.degree().is_some_and(|degree| degree > 0 && width.is_none_or(|width| width == degree));
    let g = match integer::<u128>(text.into()) {
        _ if is_bits => {
            let bits = digits.bytes().map(|digit| Element::from(digit == b'1')).collect_vec();
            Layout { order, base: 0 }.arrange(&bits).into_iter().collect()
        }
        Ok(number) => polynomial(match width {
            Some(width) => of_width(spec, number, width, named)?,
            None => of_unknown_width(spec, number, text)?,
        }),
        Err(_) => spec.require(Key::Generator, "1011, x^3 + x + 1 or 0x104C11DB7", |text| {
            Reader::new(&Alphabet::bits()).defining_polynomial(text, order, has_degree)
        })?,
    };
    let degree = g.degree().unwrap_or(0);
    if let Some(width) = width.filter(|&width| width != degree) {
        return Err(
            spec.error(Key::Generator, format!("a {width}-bit CRC needs degree {width}, but this has {degree}"))
        );
    }
    spec.blame(Key::Generator, Crc::of_polynomial(&g))
}

fn without_top(generator: u128) -> u128 {
    generator ^ 1 << generator.ilog2()
}

fn reversed(generator: u128) -> u128 {
    reflected(without_top(generator), generator.ilog2() as usize)
}

fn in_catalogue(matches: impl Fn(u128) -> bool) -> Vec<u128> {
    ENTRIES.iter().map(|entry| entry.crc.generator).filter(|&generator| matches(generator)).unique().collect()
}

fn written(generator: u128) -> String {
    Printer::ASCII.math(&Alphabet::bits().of_poly(&polynomial(generator)).brief(7))
}

/// The choice of a generator, spelled with its top term so that it has only one reading.
fn whole(meaning: &str, generator: u128) -> Choice {
    let choice = Choice::new(format!("{meaning}, {}", written(generator)));
    choice.setting(Key::Generator, format!("0x{generator:X}")).setting(Key::Width, generator.ilog2())
}

/// The choice of a generator that a data sheet would give without its top term.
fn as_in_data_sheets(meaning: &str, generator: u128) -> Choice {
    let width = generator.ilog2() as usize;
    let choice = Choice::new(format!("{meaning}, {}", written(generator)));
    choice
        .setting(Key::Generator, format!("0x{:01$X}", without_top(generator), width.div_ceil(4)))
        .setting(Key::Width, width)
}

/// A program that uses the reversed number reflects its bytes and its result, unless the reader says otherwise.
fn as_reversed(spec: &Spec, generator: u128) -> Choice {
    let choice = as_in_data_sheets("a reversed polynomial", generator);
    let unset = [Key::ReflectIn, Key::ReflectOut].into_iter().filter(|&key| !spec.has(key));
    unset.fold(choice, |choice, key| choice.setting(key, "true"))
}

fn of_width(spec: &Spec, number: u128, width: usize, named: Option<&Entry>) -> Read<u128> {
    let top = 1 << width;
    if number >= top || !in_catalogue(|generator| generator == number | top).is_empty() {
        return Ok(if number >= top { number } else { number | top });
    }
    if let Some(own) = named.map(|entry| entry.crc.generator).filter(|&own| reversed(own) == number)
        && !spec.is_version_1(Key::Generator)
    {
        return Ok(own);
    }
    // Every generator in use has the term 1, so an even number is in another notation. Narrow ones match by chance.
    let (turned, is_even) = (reflected(number, width) | top, number & 1 == 0);
    let is_known = |generator: u128| !in_catalogue(|known| known == generator).is_empty();
    let mut others = Vec::new();
    if is_known(turned) && (is_even || width >= 8) || is_even && turned & 1 == 1 {
        others.push(as_reversed(spec, turned));
    }
    if number >> (width - 1) == 1 && is_known(number << 1 | 1) && (is_even || width >= 16) {
        others.push(as_in_data_sheets("a polynomial in Koopman's notation", number << 1 | 1));
    }
    if others.is_empty() {
        return Ok(number | top);
    }
    let choices = [whole("the number exactly as written", number | top)].into_iter().chain(others);
    Err(spec.question(Key::Generator, "this number could stand for more than one polynomial", choices))
}

fn of_unknown_width(spec: &Spec, number: u128, text: &str) -> Read<u128> {
    if ["10", "11"].contains(&text) {
        let choices = [whole("a decimal number", number), whole("two bits", number - 8)];
        return Err(spec.question(Key::Generator, "this could be a decimal number or two bits", choices));
    }
    let spelled_bits = match hex::marked_digits(text.into()) {
        Some(digits) => Some(4 * digits.text.replace('_', "").len()),
        None => VerilogLiteral::read(text).map(|literal| literal.width),
    };
    if number < 2 || spelled_bits.is_none() && number < 512 {
        return Ok(number);
    }
    let mut lacking_top = in_catalogue(|generator| without_top(generator) == number);
    let reversals = in_catalogue(|generator| reversed(generator) == number && !lacking_top.contains(&generator));
    let degree = number.ilog2() as usize;
    let is_plainly_whole = !in_catalogue(|generator| generator == number).is_empty()
        || spelled_bits.is_some_and(|bits| degree.is_multiple_of(4) && bits < degree + 8 && !bits.is_multiple_of(8));
    if lacking_top.is_empty() && reversals.is_empty() && !is_plainly_whole {
        lacking_top.extend(spelled_bits.and_then(|bits| Some(number | 1u128.checked_shl(bits as u32)?)));
    }
    if lacking_top.is_empty() && reversals.is_empty() {
        return Ok(number);
    }
    let choices = [whole("a number that includes its top term", number)]
        .into_iter()
        .chain(
            lacking_top.into_iter().map(|generator| as_in_data_sheets("a number that omits its top term", generator)),
        )
        .chain(reversals.into_iter().map(|generator| as_reversed(spec, generator)));
    Err(spec.question(Key::Generator, "with no width, this number could stand for more than one polynomial", choices))
}
