//! The types of binary files: reading them, writing them, and telling one from another.

use std::path::Path;

use itertools::Itertools;

use crate::algebra::Field;
use crate::codes::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RawType {
    /// Symbols, or packed bits with the first highest.
    Bytes,
    /// One to a byte.
    Bits,
    /// libfec's soft values: 0 is a sure 0, 128 is unsure, and 255 a sure 1.
    U8,
    I8,
    /// Little-endian.
    F32,
}

/// A file is judged by so much of its start.
pub const SAMPLE: usize = 1 << 16;
/// Fewer bytes than this could be anything.
const FEWEST: usize = 32;

impl RawType {
    pub const NAMED: [(&str, RawType); 5] = [
        ("bytes", RawType::Bytes),
        ("bits", RawType::Bits),
        ("u8", RawType::U8),
        ("i8", RawType::I8),
        ("f32", RawType::F32),
    ];

    pub fn name(self) -> &'static str {
        RawType::NAMED[self as usize].0
    }

    /// The type that a file's extension names, such as `.i8`.
    pub fn of_path(path: &Path) -> Option<RawType> {
        let extension = path.extension()?.to_str()?;
        RawType::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(extension)).map(|&(_, raw_type)| raw_type)
    }

    pub fn is_soft(self) -> bool {
        !matches!(self, RawType::Bytes | RawType::Bits)
    }

    /// The bits of the file that each bit or soft value takes.
    pub fn width(self) -> usize {
        match self {
            RawType::Bytes => 1,
            RawType::F32 => 32,
            _ => 8,
        }
    }

    /// A number for each bit, positive for 0. `zero` is the sign that stands for 0 in the types that have signs.
    pub fn values(self, bytes: &[u8], zero: f32) -> Vec<f32> {
        let sign = |bit: bool| if bit { -1.0 } else { 1.0 };
        match self {
            RawType::Bytes => Bits::of_bytes(bytes.to_vec()).iter().map(sign).collect(),
            // GNU Radio's correlator puts a flag in the second bit.
            RawType::Bits => bytes.iter().map(|byte| sign(byte & 1 == 1)).collect(),
            RawType::U8 => bytes.iter().map(|&byte| 128.0 - f32::from(byte)).collect(),
            RawType::I8 => bytes.iter().map(|&byte| zero * f32::from(byte as i8)).collect(),
            RawType::F32 => bytes.as_chunks().0.iter().map(|&four| zero * f32::from_le_bytes(four)).collect(),
        }
    }

    /// What a file of this type holds, in a few words.
    pub fn described(self) -> &'static str {
        match self {
            RawType::Bytes => "plain bytes",
            RawType::Bits => "bits, one to a byte",
            RawType::U8 => "unsigned soft bytes",
            RawType::I8 => "signed soft bytes",
            RawType::F32 => "32-bit floats",
        }
    }

    /// The type that a file has, where its contents make that plain.
    pub fn guess(bytes: &[u8]) -> Option<RawType> {
        let bytes = &bytes[..bytes.len().min(SAMPLE)];
        let changes_often =
            |bit: u8| 5 * bytes.iter().tuple_windows().filter(|&(a, b)| (a ^ b) & bit != 0).count() > bytes.len();
        if are_floats(bytes) && bytes.len() >= FEWEST / 2 {
            Some(RawType::F32)
        } else if bytes.len() < FEWEST {
            None
        } else if bytes.iter().all(|&byte| byte <= 1) && changes_often(1) {
            Some(RawType::Bits)
        } else {
            let sizes = sizes(bytes);
            // One type's sizes are the other's from the far end. Unsigned values reach the ends, and signed seldom do.
            let soft =
                if is_misread(&sizes) || sizes[..=1].iter().sum::<f64>() > 0.1 { RawType::U8 } else { RawType::I8 };
            (changes_often(128) && is_uneven(&sizes, bytes.len())).then_some(soft)
        }
    }

    /// Refuses a file that cannot be of this type. For one that can, gives any other type that it looks more like.
    pub fn check(self, bytes: &[u8]) -> Result<Option<RawType>, String> {
        let (guess, sample) = (RawType::guess(bytes), &bytes[..bytes.len().min(SAMPLE)]);
        let other = guess.filter(|&guess| guess != self).map(RawType::advice);
        let refusal = |cause: String| {
            let advice = other.clone().unwrap_or("input-type can be bytes, bits, u8, i8 or f32".into());
            Err(format!("this file is not of input-type {}: {cause}; {advice}", self.name()))
        };
        match (self, guess) {
            (RawType::Bits, _) => match sample.iter().position(|&byte| byte > 3) {
                Some(at) => refusal(format!("byte {at} is {}", sample[at])),
                None => Ok(None),
            },
            (RawType::F32, _) if !are_floats(sample) && sample.iter().any(|&byte| byte != 0) => {
                refusal("its numbers make no sense as soft values".into())
            }
            (RawType::F32, _) => {
                let values = self.values(sample, 1.0);
                let is_gapped = |first: usize| {
                    values.len() >= FEWEST && values.iter().skip(first).step_by(2).all(|&value| value == 0.0)
                };
                if is_gapped(0) != is_gapped(1) {
                    return Err("every other value in this file is 0, so it holds 64-bit floats or complex samples; input-type f32 takes one real 32-bit float for each bit".into());
                }
                Ok(None)
            }
            (RawType::I8 | RawType::U8, Some(RawType::Bits | RawType::F32)) => {
                refusal("it looks like another type".into())
            }
            (RawType::I8, _)
                if sample.len() >= FEWEST
                    && sample.iter().all(|byte| [0, 255].contains(byte))
                    && !sample.iter().all_equal() =>
            {
                Err(format!("this file is not of input-type i8: its values are all 0 and -1; {}", RawType::U8.advice()))
            }
            (RawType::U8, _)
                if sample.len() >= FEWEST && sample.iter().all(|&byte| byte < 32) && !sample.iter().all_equal() =>
            {
                Err("this file is not of input-type u8: all its values are below 32, and so mean 0; \
                     scale them so that 128 means unknown and 255 a certain 1"
                    .into())
            }
            (RawType::I8 | RawType::U8, _) => {
                let mut sizes = sizes(sample);
                if self == RawType::U8 {
                    sizes.reverse();
                }
                let rival = if guess.is_none() {
                    RawType::Bytes
                } else if self == RawType::U8 {
                    RawType::I8
                } else {
                    RawType::U8
                };
                let is_doubtful = sample.len() >= 8 * FEWEST && is_misread(&sizes);
                Ok(is_doubtful.then_some(rival))
            }
            (RawType::Bytes, _) => Ok(guess),
        }
    }

    pub fn advice(self) -> String {
        let rival = match self {
            RawType::I8 => ", or u8 if 128 means unknown",
            RawType::U8 => ", or i8 if 0 means unknown",
            _ => "",
        };
        format!("it looks like {}, for which input-type is {}{rival}", self.described(), self.name())
    }
}

/// Whether the top byte of each four is that of a float of an ordinary size, where the second byte is no such thing.
fn are_floats(bytes: &[u8]) -> bool {
    let numbers = bytes.as_chunks::<4>().0.iter().filter(|four| u32::from_le_bytes(**four) << 1 != 0).collect_vec();
    let is_ordinary = |byte: u8| (0x30..0x50).contains(&(byte & 127));
    let tops = numbers.iter().filter(|four| is_ordinary(four[3]) || f32::from_le_bytes(***four).is_infinite()).count();
    let seconds = numbers.iter().filter(|four| is_ordinary(four[1]) && is_ordinary(four[0])).count();
    !numbers.is_empty()
        && 20 * tops >= 19 * numbers.len()
        && (numbers.len() < 8 || 2 * seconds < numbers.len() || numbers.iter().map(|four| four[0]).all_equal())
}

/// The share of the bytes that have each size, were they signed.
fn sizes(bytes: &[u8]) -> [f64; 129] {
    let mut shares = [0.0; 129];
    for &byte in bytes {
        shares[usize::from((byte as i8).unsigned_abs())] += 1.0 / bytes.len() as f64;
    }
    shares
}

/// Pearson's test against packed bits, which have every size alike.
fn is_uneven(sizes: &[f64; 129], count: usize) -> bool {
    let share = |band: usize| sizes[16 * band..][..if band == 7 { 17 } else { 16 }].iter().sum::<f64>();
    let effect: f64 = (0..8).map(|band| 8.0 * (share(band) - 0.125).powi(2)).sum();
    effect > 0.02 + 40.0 / count as f64
}

/// Noise that reaches the largest size is clipped, and piles up there. So the sizes are those of the other soft type
/// if they pile up beside 0, or if they reach the far end and do not.
fn is_misread(sizes: &[f64; 129]) -> bool {
    let mean = |band: &[f64]| band.iter().sum::<f64>() / band.len() as f64;
    let (near, far) = (mean(&sizes[3..11]), mean(&sizes[118..126]));
    near > 0.001 && sizes[1] > 0.02 + 5.0 * near || far > 0.004 && sizes[127] + sizes[128] < 2.5 * far
}

/// The bits that a symbol takes in a file of bytes: one over GF(2), and otherwise whole bytes.
pub fn width_in_bytes(f: &Field) -> usize {
    if f.size() == 2 { 1 } else { width_in_bits(f).next_multiple_of(8) }
}

/// The fewest bits that hold a symbol.
pub fn width_in_bits(f: &Field) -> usize {
    f.size().next_power_of_two().ilog2() as usize
}

/// The `f64` with the same shortest decimals, so that a sample of 0.1 is not saved as 0.10000000149011612.
pub fn widened(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}
