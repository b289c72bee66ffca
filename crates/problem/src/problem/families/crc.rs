//! A CRC by its name in the catalogue, or by its parameters.

use itertools::Itertools;

use super::crc_generator::generator;
use crate::codes::crc::catalogue::{self, ENTRIES, Entry};
use crate::codes::{Crc, limits};
use crate::model::NamedCrc;
use crate::notation::{Layout, Order, integer, nearest};
use crate::problem::code::Code;
use crate::problem::spec::is_catalogue_line;
use crate::problem::{Choice, Key, Read, Spec};

/// Whether the value of `code` is meant for a CRC, rightly or not.
pub fn is_named(code: &str) -> bool {
    catalogue::letters(code).starts_with("crc") || catalogue::find(code).is_some() || is_catalogue_line(code)
}

pub fn crc(spec: &Spec) -> Read<Code> {
    let (entry, stated) = named(spec)?;
    let order = spec.order.unwrap_or(Order::Descending);
    let width = match (spec.width, stated) {
        (Some(width), Some(stated)) if width != stated => {
            return Err(spec.error(Key::Width, format!("the code's name says {stated}")));
        }
        (width, stated) => width.or(stated),
    };
    spec.blame(Key::Width, limits::CRC_WIDTH.check(width.unwrap_or(0)))?;
    let generator = match entry {
        Some(entry) if !spec.has(Key::Generator) => entry.crc,
        _ => generator(spec, width, order, entry)?,
    };
    let crc = with_parameters(spec, generator, entry.map_or(generator, |entry| entry.crc))?;
    if let Some(entry) = entry {
        refuse_name_as_width(spec, entry, crc, with_parameters(spec, generator, generator)?)?;
    }
    check_against_line(spec, crc)?;
    if order == Order::Ascending && !crc.is_plain() {
        return Err(
            spec.error(Key::Order, "this CRC is defined on bits as they are sent: leave this out, or see reflect-in")
        );
    }
    let own = ENTRIES.iter().find(|entry| entry.crc == crc).map(Entry::name);

    let name = own.unwrap_or_else(|| format!("a {}-bit CRC", crc.width()));
    Ok(Code::Crc(NamedCrc { crc, name, layout: Layout { order, ..spec.layout() } }))
}

/// The entry that a name stands for, and the width that it states.
fn named(spec: &Spec) -> Read<(Option<&'static Entry>, Option<usize>)> {
    let word = &spec.name()?.word;
    let letters = catalogue::letters(word);
    let in_brackets = spec.arguments(|text| match text.text {
        "" => Ok(None),
        _ if letters == "crc" => integer(text).map(Some),
        _ => Err(text.error("a CRC's name takes nothing in brackets")),
    })?;
    let width = letters.strip_prefix("crc").and_then(|digits| digits.parse().ok());
    match catalogue::find(word) {
        _ if letters == "crc" => Ok((None, in_brackets)),
        Some(entry) => Ok((Some(entry), Some(entry.crc.width()))),
        None if spec.generator.is_some() && width.is_some() => Ok((None, width)),
        None => {
            let names = ENTRIES.iter().map(|entry| entry.name().to_lowercase()).collect_vec();
            let typed = word.to_lowercase();
            let digits: String = letters.chars().skip(3).take_while(char::is_ascii_digit).collect();
            let as_wide = names.iter().filter(|name| name.starts_with(&format!("crc-{digits}/"))).join(", ");
            let hint = if width.is_none() { nearest(&typed, names.iter().map(String::as_str)) } else { None };
            let hint = hint.map(|name| format!("did you mean `{name}`? ")).unwrap_or_default();
            let known =
                if as_wide.is_empty() { "a name of the RevEng catalogue, such as crc-16/modbus" } else { &as_wide };
            Err(spec.error(Key::Code, format!("{hint}expected {known}; or crc with a generator")))
        }
    }
}

/// The CRC of a generator, with the parameters that the keys give, and those of `usual` for the rest.
fn with_parameters(spec: &Spec, generator: Crc, usual: Crc) -> Read<Crc> {
    let reflect_in = spec.reflect_in.unwrap_or(usual.reflect_in);
    let reflect_out = spec.reflect_out.unwrap_or(usual.reflect_out);
    let init = constant(spec, Key::Init, generator)?.unwrap_or(usual.init);
    let xor_out = constant(spec, Key::XorOut, generator)?.unwrap_or(usual.xor_out);
    Ok(generator.with_constants(init, xor_out).with_reflection(reflect_in, reflect_out))
}

/// Beside another generator, a name such as CRC-32 may say only how wide the CRC is. A file of version 1 always took it so.
fn refuse_name_as_width(spec: &Spec, entry: &Entry, by_name: Crc, plain: Crc) -> Read<()> {
    let is_only_width = catalogue::letters(spec.text(Key::Code).unwrap_or_default()) == format!("crc{}", plain.width());
    let is_restated = plain.generator == entry.crc.generator && !spec.is_version_1(Key::Generator);
    if !spec.has(Key::Generator) || !is_only_width || is_restated || by_name == plain {
        return Ok(());
    }
    let choices = [
        Choice::new("a CRC of this width, with only the parameters that are given")
            .setting(Key::Code, format!("crc({})", plain.width())),
        Choice::new(format!("{} with this generator, and its other parameters as they are", entry.name()))
            .setting(Key::Code, entry.name().to_lowercase()),
    ];
    Err(spec.question(
        Key::Code,
        "with a generator given, this name could set just the width, or the other parameters too",
        choices,
    ))
}

/// A line of the catalogue ends with the CRC of the text 123456789, which shows any slip in the rest.
fn check_against_line(spec: &Spec, crc: Crc) -> Read<()> {
    let found = crc.of_bytes(b"123456789");
    match spec.name()?.check {
        Some(check) if check != found => {
            Err(spec.error(Key::Code, format!("these parameters give the check value {found:#x}")))
        }
        _ => Ok(()),
    }
}

/// A number of at most r bits, or just those bits. As in C, −1 is all ones.
fn constant(spec: &Spec, key: Key, crc: Crc) -> Read<Option<u128>> {
    spec.read(key, |text| {
        let (r, is_digits) = (crc.width(), text.text.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let as_bits = if text.text.len() == r { u128::from_str_radix(text.text, 2).ok() } else { None };
        let has_letter = is_digits && text.text.contains(char::is_alphabetic);
        let value = match (as_bits, integer::<u128>(text)) {
            _ if text.text == "-1" => crc.mask(),
            (Some(value), _) | (_, Ok(value)) => value,
            (_, Err(mistake)) if has_letter => u128::from_str_radix(text.text, 16).map_err(|_| mistake)?,
            (_, Err(mistake)) => return Err(mistake),
        };
        let too_wide = || {
            text.error(format!(
                "this has more bits than the CRC's {r}; if the generator lacks its top term, give `width`"
            ))
        };
        Some(value).filter(|&value| value <= crc.mask()).ok_or_else(too_wide)
    })
}
