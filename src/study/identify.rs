//! Finds the code that some words belong to. A codeword of a Reed–Solomon or BCH code has a run of zeros in its
//! spectrum; a lightly damaged one can still be decoded by a standard's code.

use itertools::{Itertools, iproduct};

use super::chance::CONVINCING;
use super::conventions::{Changes, changed, modulus_text};
use super::hints::strength;
use crate::algebra::modulus::{gcd, monic_polynomials, prime_factors};
use crate::algebra::{Field, Poly, cyclotomic_coset};
use crate::explain::block::Block;
use crate::notation::{Alphabet, DualBasis, Order, Reader, Vector};
use crate::problem::file::REPEATED;
use crate::problem::presets::{PRESETS, Preset};
use crate::problem::source::{Notes, Source};
use crate::problem::{InputError, Keys, Problem};

/// The multiplications spent on spectra for one size of field, and the checks tried for a code of unknown size.
const WORK_FOR_A_FIELD: usize = 1 << 25;
const MOST_CHECKS: usize = 68;
const MOST_CANDIDATES: usize = 5;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub keys: Changes,
    /// −log₂ of the chance that some match as good as this would turn up by accident.
    pub bits: f64,
    pub errors: usize,
    pub preset: Option<String>,
}

struct Search<'a> {
    words: Vec<&'a str>,
    /// The field's size, if the reader gave it.
    size: Option<u32>,
}

pub fn identify(keys: &Keys) -> Result<Vec<Candidate>, InputError> {
    let notes = Notes::default();
    let source = Source::new(keys, "", &notes)?;
    source.require("received", "hex:40d2754776173206272696c6c69670ec", |_| Ok(()))?;
    let search =
        Search { words: keys.get("received").unwrap_or("").split(REPEATED).collect(), size: source.field_size()? };
    let sizes = search.sizes();
    if sizes.is_empty() {
        let widest = Alphabet::new(&source.field(1 << 16)?);
        let unread = search.words.iter().find_map(|word| {
            Reader::new(&widest)
                .vector((*word).into(), None, Order::Ascending)
                .err()
                .map(|mistake| InputError::pointing(word, mistake))
        });
        return Err(unread
            .unwrap_or_else(|| InputError::new("expected words of one length, from 3 to 65537 symbols"))
            .of_key("received"));
    }
    let mut found: Vec<Candidate> =
        (1..).zip(&sizes).flat_map(|(rank, &(size, n))| search.by_spectrum(size, n, f64::from(rank).log2())).collect();
    found.extend(search.by_decoding(&sizes));
    let found = found
        .into_iter()
        .filter(|candidate| candidate.bits >= CONVINCING - 1.0)
        .sorted_by(|a, b| b.bits.total_cmp(&a.bits));
    let verified = found
        .unique_by(|candidate| candidate.keys.clone())
        .take(4 * MOST_CANDIDATES)
        .filter(|candidate| search.decode(&candidate.keys).is_some())
        .collect_vec();
    // Far behind the best, a candidate is only a weaker way to say the same.
    let floor = verified.first().map_or(0.0, |best| best.bits * 0.75);
    let distinct = verified.into_iter().filter(|candidate| candidate.bits >= floor).take(MOST_CANDIDATES);
    Ok(distinct.map(|candidate| Candidate { preset: preset_of(&candidate.keys), ..candidate }).collect())
}

/// A code's keys, in full and in one spelling.
fn spelled(code: String, f: &Field, root: usize, first: usize, order: Order, dual: bool) -> Changes {
    let defining = if f.degree() > 1 {
        ("modulus", modulus_text(f.modulus(), &f.prime_field()))
    } else {
        ("primitive", f.alpha().value().to_string())
    };
    let field = if code.starts_with("rs") { f.size() } else { 2 };
    let keys = [
        ("code", code),
        ("field", field.to_string()),
        defining,
        ("first-root", first.to_string()),
        ("order", format!("{order:?}").to_lowercase()),
    ];
    keys.into_iter()
        .chain((root != 1).then(|| ("root", format!("a^{root}"))))
        .chain(dual.then(|| ("basis", "dual".into())))
        .collect()
}

fn preset_keys(preset: &Preset, code: String) -> Changes {
    let value = |key: &str| preset.keys.iter().find(|pair| pair.0 == key).map(|pair| pair.1.to_owned());
    let own = |key: &'static str| Some((key, value(key)?));
    let is_bch = code.starts_with("bch");
    let usual = [
        own("field").or(is_bch.then(|| ("field", "2".into()))),
        own("modulus"),
        own("primitive"),
        own("first-root").or(is_bch.then(|| ("first-root", "1".into()))),
        Some(("order", "descending".into())),
    ];
    [("code", code)]
        .into_iter()
        .chain(usual.into_iter().flatten())
        .chain(["root", "basis", "generator", "shorten", "algorithm"].into_iter().filter_map(own))
        .collect()
}

/// The standards whose keys these are.
fn preset_of(keys: &Changes) -> Option<String> {
    let code = &keys[0].1;
    let fits = |preset: &&Preset| {
        (preset.code == code || preset.takes_size() && code.starts_with("rs"))
            && preset_keys(preset, code.clone()) == *keys
    };
    let names = PRESETS.iter().filter(fits).sorted_by_key(|preset| preset.takes_size());
    Some(
        names
            .map(|preset| format!("{}{}", preset.name, if preset.takes_size() { &code[2..] } else { "" }))
            .join(" or "),
    )
    .filter(|names| !names.is_empty())
}

/// For a hint: the other Reed–Solomon codes of the same size that the standards use, or that the word itself points to.
pub fn same_size(problem: &Problem, block: &Block) -> Vec<Changes> {
    let code = format!("rs({},{})", block.code.n(), block.code.k());
    let search =
        Search { words: problem.keys.get("received").into_iter().collect(), size: Some(block.code.field().size()) };
    let standards = PRESETS
        .iter()
        .filter(|preset| preset.code == code || preset.takes_size())
        .map(|preset| preset_keys(preset, code.clone()));
    let pointed_to = search
        .by_spectrum(block.code.field().size(), block.code.n(), 0.0)
        .into_iter()
        .filter(|candidate| candidate.bits >= CONVINCING)
        .map(|candidate| candidate.keys);
    let same_field = |keys: &Changes| {
        keys[0].1 == code && keys[1].1 == block.code.field().size().to_string() && block.code.as_cyclic().is_some()
    };
    standards.chain(pointed_to).filter(same_field).map(|keys| keys[2..].to_vec()).unique().collect()
}

impl Search<'_> {
    fn read(&self, a: &Alphabet) -> Option<Vec<Vector>> {
        self.words.iter().map(|word| Reader::new(a).vector((*word).into(), None, Order::Ascending).ok()).collect()
    }

    /// The sizes of the fields over which the words can be read, each with their length there, likeliest first.
    fn sizes(&self) -> Vec<(u32, usize)> {
        let length = |size: u32| {
            let words = self.read(&Alphabet::new(&Field::new(size).ok()?))?;
            words
                .iter()
                .map(|word| word.symbols.len())
                .all_equal_value()
                .ok()
                .filter(|n| (3..=65537).contains(n))
                .map(|n| (size, n))
        };
        if let Some(size) = self.size {
            return length(size).into_iter().collect();
        }
        let is_hex = self
            .read(&Alphabet::new(&Field::new(256).expect("2^8")))
            .is_some_and(|words| words.iter().all(|word| word.hex));
        let bits = length(2);
        // Noughts and ones would fit a code over a larger field far more often than chance suggests.
        if bits.is_some() && !is_hex {
            return bits.into_iter().collect();
        }
        let mut binary =
            (2..=16).filter_map(|m| length(1 << m)).filter(|&(size, n)| size as usize > n).take(2).collect_vec();
        binary.extend(length(256).filter(|&(_, n)| n < 256));
        binary.sort_by_key(|&(size, _)| !(is_hex && size == 256));
        let least = binary.iter().map(|&(size, _)| size).min().unwrap_or(4);
        let prime = (least / 2 + 1..=65537)
            .filter(|&p| p > 7 && prime_factors(p) == [p])
            .take(48)
            .filter_map(length)
            .find(|&(p, n)| p as usize > n && !is_hex);
        binary.into_iter().chain(bits).chain(prime).chain(length(929).filter(|_| !is_hex)).unique().collect()
    }

    /// The bits of evidence and the errors, if every word decodes.
    fn decode(&self, keys: &Changes) -> Option<(f64, usize)> {
        self.words.iter().try_fold((0.0, 0), |(bits, errors), word| {
            let problem = changed(&Keys::default().with("received", word), keys)?;
            let solution = problem.solve();
            let (more_bits, more_errors) =
                strength(&problem, &solution.report).or(solution.outcome().is_success().then_some((0.0, 0)))?;
            Some((bits + more_bits, errors + more_errors))
        })
    }

    /// The standards' codes, and the textbook ones, which may correct a few errors on the way.
    fn by_decoding(&self, sizes: &[(u32, usize)]) -> Vec<Candidate> {
        let mut tries: Vec<Vec<Changes>> = Vec::new();
        for &(size, n) in sizes.iter().filter(|&&(_, n)| n <= 4096) {
            let codes = (2..=MOST_CHECKS.min(n - 1)).map(|checks| format!("rs({n},{})", n - checks)).collect_vec();
            let of_size = |preset: &&Preset| {
                preset.is_block()
                    && preset.keys.iter().find(|pair| pair.0 == "field").map_or("2", |pair| pair.1) == size.to_string()
            };
            let ladder = |preset: &Preset| {
                if preset.takes_size() {
                    codes.iter().map(|code| preset_keys(preset, code.clone())).collect()
                } else {
                    vec![preset_keys(preset, preset.code.into())]
                }
            };
            tries.extend(PRESETS.iter().filter(of_size).map(ladder));
            if let Some(f) =
                Field::new(size).ok().filter(|f| f.characteristic() == 2 && n < size as usize && size <= 4096)
            {
                tries.extend(iproduct!([0, 1], [Order::Descending, Order::Ascending]).map(|(b, order)| {
                    codes.iter().map(|code| spelled(code.clone(), &f, 1, b, order, false)).collect()
                }));
            }
        }
        let tries = tries.into_iter().unique().collect_vec();
        let families = 16.0f64;
        let best = |ladder: &Vec<Changes>| {
            let cost = (families * ladder.len() as f64).log2();
            let scored = ladder.iter().filter_map(|keys| {
                self.decode(keys).map(|(bits, errors)| Candidate {
                    keys: keys.clone(),
                    bits: bits - cost,
                    errors,
                    preset: None,
                })
            });
            scored.max_by(|a, b| a.bits.total_cmp(&b.bits))
        };
        tries.iter().filter_map(best).collect()
    }

    /// `cost` is the bits that choosing this size of field takes from the evidence.
    fn by_spectrum(&self, size: u32, n: usize, cost: f64) -> Vec<Candidate> {
        let periods: Vec<usize> = if size == 2 {
            [n, (n + 1).next_power_of_two() - 1].into_iter().filter(|period| period % 2 == 1).unique().collect()
        } else {
            vec![size as usize - 1]
        };
        let mut found = Vec::new();
        for period in periods {
            let large = if size == 2 {
                2u32.checked_pow(cyclotomic_coset(1, 2, period).len() as u32).unwrap_or(0)
            } else {
                size
            };
            let fields = fields(large, WORK_FOR_A_FIELD / (period * n * self.words.len()).max(8 * large as usize));
            for (i, f) in fields.iter().enumerate() {
                let cost = cost + if i == 0 { 0.3 } else { (4.0 * fields.len() as f64).log2() };
                let bases = [None].into_iter().chain(
                    DualBasis::new(f)
                        .filter(|_| size == 256 && modulus_text(f.modulus(), &f.prime_field()) == "0x187")
                        .map(|dual| Some(dual.into())),
                );
                for dual in bases {
                    let symbols = if size == 2 { Alphabet::bits() } else { Alphabet { dual, ..Alphabet::new(f) } };
                    found.extend(
                        self.runs(&symbols, f, n, period)
                            .map(|candidate| Candidate { bits: candidate.bits - cost, ..candidate }),
                    );
                }
            }
        }
        found
    }

    /// The most telling run of zeros that all the words share, in its most usual spelling.
    fn runs(&self, symbols: &Alphabet, f: &Field, n: usize, period: usize) -> Option<Candidate> {
        let words: Vec<Poly> =
            self.read(symbols)?.into_iter().map(|word| word.symbols.into_iter().collect()).collect::<Option<_>>()?;
        let words = words.into_iter().filter(|word| !word.is_zero()).unique().collect_vec();
        let is_binary = symbols.field.size() == 2;
        let unit = f.pow(f.alpha(), ((f.size() as usize - 1) / period) as i64);
        let is_zero = f
            .powers(unit)
            .take(period)
            .map(|x| !words.is_empty() && words.iter().all(|word| word.at(x, f).is_zero()))
            .collect_vec();
        let zeros = (0..period).filter(|&i| is_zero[i]).collect_vec();
        // Over GF(2) another root is the same as another modulus.
        let steps = if is_binary {
            vec![1, period - 1]
        } else {
            (1..period).filter(|&step| period / gcd(period, step) >= n).collect()
        };
        let candidate = |(step, start): (usize, usize)| {
            let length = (0..n - 1).take_while(|j| is_zero[(start + j * step) % period]).count();
            // Read from the other end, the word has the inverse zeros, which make a run for the inverse root.
            let spellings =
                [(Order::Ascending, step, start), (Order::Descending, period - step, (period - start) % period)];
            let spelling = |(order, root, start): (Order, usize, usize)| {
                let first = (0..period).find(|b| b * root % period == start).filter(|_| !is_binary || root == 1)?;
                let checks = if is_binary {
                    (0..length).flat_map(|j| cyclotomic_coset(first + j, 2, period)).unique().count()
                } else {
                    length
                };
                let code = if is_binary {
                    format!("bch({period},{})", period.checked_sub(checks)?)
                } else {
                    format!("rs({n},{})", n - checks)
                };
                let mut keys = spelled(code, f, root, first, order, symbols.dual.is_some());
                if is_binary && n < period {
                    keys.push(("shorten", (period - n).to_string()));
                }
                let is_standard = preset_of(&keys).is_some();
                let choices = if root == 1 || is_standard { 2.5 } else { 5.0 * steps.len() as f64 }
                    * if first <= 1 || is_standard { 2.5 } else { 5.0 * period as f64 };
                // Between spellings that are as usual, the wire's order and the smaller numbers win.
                let taste = if is_standard { 0.1 } else { 0.0 } + if order == Order::Descending { 0.01 } else { 0.0 }
                    - (root + first) as f64 * 1e-7;
                Some(Candidate {
                    keys,
                    bits: (checks * words.len()) as f64 * f64::from(symbols.field.size()).log2() - choices.log2()
                        + taste,
                    errors: 0,
                    preset: None,
                })
            };
            spellings.into_iter().filter(move |_| length >= 2).filter_map(spelling).collect_vec()
        };
        let starts = iproduct!(steps.iter().copied(), zeros.iter().copied())
            .filter(|&(step, start)| is_zero[(start + step) % period] && !is_zero[(start + period - step) % period]);
        let length =
            |&(step, start): &(usize, usize)| (0..n - 1).take_while(|j| is_zero[(start + j * step) % period]).count();
        starts.k_largest_by_key(16, length).flat_map(candidate).max_by(|a, b| a.bits.total_cmp(&b.bits))
    }
}

/// Up to so many fields of one size: the usual one, then the standards', then the others in turn.
fn fields(size: u32, most: usize) -> Vec<Field> {
    let Ok(usual) = Field::new(size) else { return Vec::new() };
    let prime = usual.prime_field();
    let standard = PRESETS
        .iter()
        .flat_map(|preset| preset.keys)
        .filter(|pair| pair.0 == "modulus")
        .filter_map(|pair| crate::notation::integer(pair.1.into()).ok());
    let moduli = standard
        .map(|integer| Poly::from_integer(integer, &prime))
        .chain(monic_polynomials(usual.degree(), &prime))
        .unique();
    let others = moduli
        .filter(|modulus| usual.degree() > 1 && modulus != usual.modulus())
        .filter_map(|modulus| Field::with(size, Some(&modulus), None).ok());
    [usual.clone()].into_iter().chain(others).take(most.max(usize::from(size <= 1 << 12))).collect()
}
