//! The families that a sparse matrix defines: any LDPC code, and those of Wi-Fi and of CCSDS.

use include_dir::{Dir, include_dir};
use itertools::Itertools;

use super::Built;
use crate::algebra::{Element, Field};
use crate::codes::lifting::BaseMatrix;
use crate::codes::{BlockCode, Ldpc, Received, Tanner};
use crate::model::Block;
use crate::notation::Alphabet;
use crate::notation::sparse::{self, Alist, QuasiCyclic};
use crate::problem::arrival::{self, Arrival};
use crate::problem::kinds::block::link;
use crate::problem::size::{self, Size};
use crate::problem::spec::values::Rate;
use crate::problem::transmission::{self, Link};
use crate::problem::{Choice, Key, Read, Spec, fields, written};

/// The standards' base matrices, each in a file named for its standard, n and k.
static TABLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/ldpc");

pub fn ldpc(spec: &Spec, size: &Size) -> Read<Built> {
    refuse_other_fields(spec)?;
    let key = if spec.has(Key::BaseMatrix) { Key::BaseMatrix } else { Key::ParityCheck };
    let is_qc = spec.text(key).is_some_and(|text| sparse::is_qc(text.into()));
    let code = match (spec.has(Key::ParityCheck), spec.has(Key::BaseMatrix), spec.has(Key::Lifting)) {
        (true, true, _) => return Err(spec.error(Key::BaseMatrix, "this and `parity-check` both give H: give one")),
        (true, ..) | (_, _, false) if is_qc => lifted(spec, key, qc_file(spec, key)?)?,
        (_, true, _) => lifted(spec, key, base_matrix(spec)?)?,
        (_, _, true) => return Err(spec.error(Key::Lifting, "this needs a base-matrix")),
        _ => listed(spec)?,
    };
    let built = Built::new("LDPC", code, None);
    size::check_dimensions(spec, size, key, (built.code.n(), built.code.k()))?;
    Ok(built)
}

/// IEEE 802.11-2020, Annex F.
pub fn wifi(spec: &Spec, size: &Size) -> Read<Built> {
    standard(spec, size, "wifi")
}

/// CCSDS 231.1-O-1, the short codes for telecommand.
pub fn ccsds(spec: &Spec, size: &Size) -> Read<Built> {
    standard(spec, size, "ccsds")
}

fn refuse_other_fields(spec: &Spec) -> Read<()> {
    match fields::stated_size(spec)? {
        None | Some(2) => Ok(()),
        Some(_) => Err(spec.error(Key::Field, "an LDPC code is binary here; over another field, make the code linear")),
    }
}

fn base_matrix(spec: &Spec) -> Read<BaseMatrix> {
    let shifts = spec.require(Key::BaseMatrix, "0 -1 2; 1 0 -1", sparse::base_matrix)?;
    match spec.lifting.ok_or_else(|| spec.missing(Key::Lifting, "27, the size of a block"))? {
        0 => Err(spec.error(Key::Lifting, "expected 1 or more")),
        lifting => Ok(BaseMatrix { shifts, lifting, punctured: Vec::new() }),
    }
}

fn qc_file(spec: &Spec, key: Key) -> Read<BaseMatrix> {
    let QuasiCyclic { shifts, lifting, punctured } = spec.require(key, "@h.qc", sparse::qc)?;
    if spec.lifting.is_some_and(|stated| stated != lifting) {
        return Err(spec.error(Key::Lifting, format!("the matrix's own first line gives the lifting as {lifting}")));
    }
    Ok(BaseMatrix { shifts, lifting, punctured })
}

/// A shift of the lifting or more goes round its block, as in the tables of 5G.
fn lifted(spec: &Spec, key: Key, base: BaseMatrix) -> Read<Ldpc> {
    spec.blame(key, Ldpc::lifted(base))
}

/// The code of `parity-check`, which is an alist or the rows themselves.
fn listed(spec: &Spec) -> Read<Ldpc> {
    const KEY: Key = Key::ParityCheck;
    if !spec.text(KEY).is_some_and(|text| sparse::is_alist(text.into())) {
        let bits = Alphabet::new(&Field::binary());
        let example = "110100; 011010; 101001, or @FILE for an alist or a .qc file; or give base-matrix and lifting";
        let needed = || spec.error(KEY, format!("this is needed; for example {example}"));
        let h = written::matrix(spec, KEY, &bits, size::stated(spec)?.get("n"))?.ok_or_else(needed)?;
        let advice = if h.height() > h.width() { "; each row must be one check, so transpose it" } else { "" };
        let code = Tanner::of_matrix(&h).and_then(Ldpc::new);
        return spec.blame(KEY, code.map_err(|error| format!("{error}{advice}")));
    }
    let Alist { columns, rows } = spec.require(KEY, "", sparse::alist)?;
    let (n, m) = (columns.len(), rows.len());
    let code = Tanner::new(n, rows).and_then(Ldpc::new);
    if n >= m {
        return spec.blame(KEY, code);
    }
    // Some programs write the rows first. More checks than bits are rare, but a code may have them.
    let transposed = Tanner::new(m, columns).and_then(Ldpc::new);
    match (code, size::stated(spec)?.get("n")) {
        (Ok(code), Some(stated)) if stated == n => Ok(code),
        (Ok(_), None) if transposed.is_ok() => {
            let choice = |bits, checks| {
                Choice::new(format!("{bits} bits and {checks} checks")).setting(Key::Code, format!("ldpc(n={bits})"))
            };
            let message = "this alist could give the number of bits first, or the number of checks";
            Err(spec.question(KEY, message, [choice(n, m), choice(m, n)]))
        }
        _ => spec.blame(KEY, transposed),
    }
}

/// A standard's code, by any of n, k and `rate` that single it out.
fn standard(spec: &Spec, size: &Size, name: &str) -> Read<Built> {
    refuse_other_fields(spec)?;
    let tables = TABLES.files().filter_map(|file| {
        let (standard, n, k) = file.path().file_stem()?.to_str()?.split('-').collect_tuple()?;
        let (n, k): (usize, usize) = (n.parse().ok()?, k.parse().ok()?);
        (standard == name).then_some((n, k, file.contents_utf8()?))
    });
    let tables = tables.sorted().collect_vec();
    let rate = spec.rate;
    let fits = |&&(n, k, _): &&(usize, usize, &str)| {
        [("n", n), ("k", k)].into_iter().all(|(label, value)| size.get(label).is_none_or(|stated| stated == value))
            && rate.is_none_or(|Rate(above, below)| k * usize::from(below) == n * usize::from(above))
    };
    let Ok(&(n, _, table)) = tables.iter().filter(fits).exactly_one() else {
        let sizes = tables.iter().map(|(n, k, _)| format!("({n},{k})")).join(", ");
        let at_rate = if rate.is_some() { "that has this rate, chosen " } else { "" };
        return Err(spec.error(Key::Code, format!("expected {name}-ldpc(n,k), with one size {at_rate}from {sizes}")));
    };
    let shifts = sparse::base_matrix(table.into()).expect("a test reads every table");
    let code = Ldpc::lifted(BaseMatrix { lifting: n / shifts[0].len(), shifts, punctured: Vec::new() });
    Ok(Built::new(&format!("{name}-ldpc"), spec.blame(Key::Code, code)?, None))
}

/// The received word with its punctured bits put back as erasures, if the code has some and the word lacks them.
pub fn punctured_arrival(spec: &Spec, block: &Block, is_soft: bool) -> Read<Option<Arrival>> {
    let BlockCode::Ldpc(code) = &block.code else { return Ok(None) };
    let Some(base) = code.base().filter(|base| !base.punctured.is_empty()) else { return Ok(None) };
    let (n, layout, whole) = (block.code.n(), block.layout, link(block));
    let Err(refusal) = arrival::arrival(spec, &whole, is_soft) else { return Ok(None) };
    let sent_bits = (0..n).filter(|&bit| base.is_sent(bit)).collect_vec();
    let encode = |message: &[Element]| {
        let codeword = block.code.encode(&layout.arrange(message));
        layout.arrange(&sent_bits.iter().map(|&bit| codeword[bit]).collect_vec())
    };
    let shorter = Link::of_block(&block.symbols, None, layout, (sent_bits.len(), block.code.k()), encode);
    let advice = format!("; without its punctured bits, a word has {}", sent_bits.len());
    let arrived = arrival::arrival(spec, &shorter, is_soft).map_err(|_| refusal.advising(&advice))?.received;
    let received = match arrived.ratios() {
        Some(ratios) => {
            let mut all = vec![0.0; n];
            sent_bits.iter().zip(ratios).for_each(|(&bit, &ratio)| all[bit] = ratio);
            spec.blame(Key::Received, Received::soft(code.field(), &all))?
        }
        None => {
            let mut all = vec![None; n];
            sent_bits.iter().zip(arrived.iter()).for_each(|(&bit, symbol)| all[bit] = symbol);
            all.into_iter().collect()
        }
    };
    let sent = transmission::message(spec, &whole)?.map(|message| block.code.encode(&layout.arrange(&message)));
    Ok(Some(Arrival { received, sent, transmission: None }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{attempt, problem};

    fn code(keys: &str) -> BlockCode {
        problem(&format!("task=inspect|{keys}")).plan.block().unwrap().code.clone()
    }

    #[test]
    fn every_table_gives_the_size_in_its_name_with_the_message_first() {
        for file in TABLES.files() {
            let (name, n, k) = file.path().file_stem().unwrap().to_str().unwrap().split('-').collect_tuple().unwrap();
            let BlockCode::Ldpc(code) = code(&format!("code={name}-ldpc({n},{k})")) else { panic!() };
            assert_eq!(code.graph().bits().to_string(), n);
            assert_eq!(code.information(), (0..k.parse().unwrap()).collect_vec());
        }
        assert_eq!(code("code=wifi-ldpc(1296)|rate=3/4").k(), 972);
    }

    /// The standard also gives each G, and these are the check bits of its first row.
    #[test]
    fn the_ccsds_codes_have_their_published_generators() {
        for checks in [
            "0E69166BEF4C0BC2",
            "73F5E8390220CE5136ED68E9F39EB162",
            "1D21794A22761FAE59945014257E130D74D60540037940142DADEB9CA25EF12E",
        ] {
            let k = 4 * checks.len();
            let message = (0..k).map(|i| Element::from(i == 0)).collect_vec();
            let codeword = code(&format!("code=ccsds-ldpc(k={k})")).encode(&message);
            let digit = |bits: &[Element]| format!("{:X}", bits.iter().fold(0, |digit, bit| 2 * digit + bit.value()));
            assert_eq!(codeword[k..].chunks(4).map(digit).join(""), checks);
        }
    }

    #[test]
    fn an_alist_gives_the_code_of_its_rows_whichever_come_first() {
        let columns_first = "4 2\n2 3\n1 2 1 1\n3 2\n1\n1 2\n2\n1\n1 2 4\n2 3";
        let rows_first = "2 4\n3 2\n3 2\n1 2 1 1\n1 2 4\n2 3\n1\n1 2\n2\n1";
        let expected = code("code=ldpc|parity-check=1101; 0110").parity_check();
        for (family, alist) in [("ldpc", columns_first), ("ldpc", rows_first), ("linear", columns_first)] {
            assert_eq!(code(&format!("code={family}|parity-check={alist}")).parity_check(), expected);
        }
    }

    #[test]
    fn what_defines_no_code_or_too_large_a_one_is_refused_with_the_cause() {
        for (keys, cause) in [
            ("code=wifi-ldpc(648,541)", "(648,540)"),
            ("code=ldpc|base-matrix=0 1", "the size of a block"),
            ("code=ldpc|base-matrix=0 1|lifting=0", "1 or more"),
            ("code=ldpc|base-matrix=0 1|lifting=9999999999999", "above the limit"),
            ("code=ldpc|base-matrix=0 -2|lifting=3", "-1 for a block of zeros"),
            ("code=ldpc(6,2)|parity-check=110100; 011010; 100011", "a (6,3) code"),
            ("code=ldpc|field=3|parity-check=110", "binary"),
            ("code=wifi-ldpc(648,540)|iterations=9000", "above the limit"),
            ("code=ccsds-ldpc(128,64)|algorithm=min-sum|scale=1.25", "at most 1"),
        ] {
            let refusal = attempt(&format!("{keys}|random-errors=1")).unwrap_err().to_string();
            assert!(refusal.contains(cause), "{keys}: {refusal}");
        }
    }
}
