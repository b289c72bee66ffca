//! What the reader is told beside a result: what was assumed where the keys are silent, and which keys had no effect.

use itertools::Itertools;

use super::code::{self, Code};
use super::decoders::{Algorithm, Guarantee, Ratios};
use super::plan::Plan;
use super::spec::{Key, Part, Spec, Task};
use super::usage::Usage;
use super::{decode, size};
use crate::codes::Cyclic;
use crate::codes::derive::Derivation;
use crate::engine::weights::quick_distance;
use crate::model::Block;
use crate::model::Origin;
use crate::notation::Order;

pub fn on_unused(names: &[String]) -> impl Iterator<Item = String> {
    names.iter().map(|name| format!("`{name}` does not apply here, and is ignored"))
}

/// On a code and its decoder.
pub fn on_usage(spec: &Spec, usage: Usage) -> Vec<String> {
    let Some(code) = usage.code else { return Vec::new() };
    let of_decoder = usage.algorithm.map(|algorithm| on_decoder(spec, code, algorithm, usage.is_soft));
    on_code(spec, code).into_iter().chain(of_decoder.into_iter().flatten()).unique().collect()
}

/// On the word that is decoded.
pub fn on_word(spec: &Spec, plan: &Plan) -> Option<String> {
    let code = plan.code.as_ref().filter(|code| spec.task() == Task::Decode && !matches!(code, Code::Crc(_)))?;
    let has = |keys: &[Key]| keys.iter().any(|&key| spec.has(key));
    let remark = match &plan.word {
        None if has(&[Key::Received]) && code.symbols().dual.is_some() => {
            "in the dual basis only the signs of the soft values are used"
        }
        Some(word) if has(&[Key::Errors]) && word.transmission.codeword.is_none() => {
            "`errors` is ignored, since with erasures only `message` can say what was sent"
        }
        Some(_) if !has(&[Key::Received, Key::Message, Key::RandomErrors, Key::RandomErasures]) => {
            "no message is given, so the zero codeword is sent"
        }
        _ => return None,
    };
    Some(remark.into())
}

fn on_code(spec: &Spec, code: &Code) -> Vec<String> {
    let of_part = |part, block| spec.part(part).map(|table| on_block(&table, block)).unwrap_or_default();
    let mut remarks = Vec::new();
    match code {
        Code::Block(block, None) => remarks = on_block(spec, block),
        Code::Block(block, Some(origin)) => {
            remarks = on_block(spec, &origin.parent);
            remarks.extend(on_derivation(spec, block, origin).map(String::from));
        }
        Code::Array(array) => match (&array.rows, code::product_tables(spec)) {
            (Some(rows), Ok([across, down])) => {
                remarks = [on_block(&across, rows), on_block(&down, &array.columns)].concat()
            }
            _ => remarks = on_block(spec, &array.columns),
        },
        Code::Concatenated(code) => {
            remarks = [of_part(Part::Outer, &code.outer), of_part(Part::Inner, &code.inner)].concat()
        }
        Code::Turbo(named) if !named.code.constituent().code().is_recursive() => {
            remarks.push("the encoders have no feedback, so the interleaver gains little; try turbo(5/7)".into());
        }
        Code::Trellis(_) | Code::Turbo(_) | Code::Crc(_) => {}
    }
    if matches!(code, Code::Trellis(_) | Code::Turbo(_)) && spec.order == Some(Order::Descending) {
        remarks.push("a frame and its message are always written in time order, so `order` is ignored".into());
    }
    remarks
}

fn on_block(spec: &Spec, Block { code, name, .. }: &Block) -> Vec<String> {
    let mut remarks = Vec::new();
    let is_one_of = |families: &[&str]| families.iter().any(|family| spec.is_of_family(family));
    if is_one_of(&["cyclic", "golay"])
        && let Some(zeros) = code.as_cyclic().and_then(Cyclic::zeros)
    {
        let (first, run, (best, longest)) = (zeros.first(), zeros.run(), zeros.longest_run());
        if run < longest {
            remarks.push(format!(
                "with first-root = {first} the decoder can use {run} consecutive zeros of the generator; with {best} it could use {longest}"
            ));
        }
    }
    // The other families promise a distance, which a stated one is checked against.
    if is_one_of(&["cyclic", "linear", "ldpc"])
        && let Ok(size) = size::stated(spec)
    {
        for label in ["d", "t"] {
            if let Some(value) = size.get(label)
                && quick_distance(code).is_none()
            {
                remarks.push(format!(
                    "{name} is too large to check {label} = {value} quickly, so that \
                    value is ignored"
                ));
            }
        }
    }
    if spec.design.is_some() && (spec.has(Key::Frozen) || spec.has(Key::Reliability) || is_one_of(&["nr-polar"])) {
        remarks.push("the frozen positions are fixed, so `design` changes only the Bhattacharyya parameters".into());
    }
    remarks
}

fn on_derivation(spec: &Spec, block: &Block, Origin { parent, derivation, rows }: &Origin) -> Option<&'static str> {
    let parity = block.layout.place(block.code.n() - 1, block.code.n());
    match derivation {
        Derivation::Extended if rows.rows().all(|row| row[parity].is_zero()) => {
            Some("every codeword adds up to 0 already, so the symbol that `derive` adds is always 0")
        }
        Derivation::Trace | Derivation::Subfield | Derivation::Image if parent.code.field().degree() == 1 => {
            Some("the symbols lie in a prime field already, so `derive` gives the same codewords")
        }
        // These keep the encoder, and an inspection shows how the rows of any other are made.
        Derivation::Extended | Derivation::Image => None,
        _ if spec.encoding.is_some() && spec.task() != Task::Inspect => {
            Some("`encoding` applies to the original code; the derived code encodes with its own G")
        }
        _ => None,
    }
}

fn on_decoder(spec: &Spec, code: &Code, algorithm: &Algorithm, is_soft: bool) -> Vec<String> {
    match code {
        Code::Block(block, _) => on_block_decoder(spec, block, algorithm, is_soft),
        Code::Array(array) if is_soft && !array.whole.is_interleaving() => {
            vec!["rows and columns are decoded from the signs of the soft values, not their magnitudes".into()]
        }
        Code::Array(array) => on_block_decoder(spec, &array.columns, algorithm, is_soft),
        Code::Concatenated(code) => {
            let inner = spec.part(Part::Inner).and_then(|table| decode::decoder(&table, &code.inner, is_soft));
            inner.map(|inner| on_block_decoder(spec, &code.inner, inner.algorithm, is_soft)).unwrap_or_default()
        }
        Code::Trellis(framing) if !is_soft => Vec::from_iter(on_hard_word(spec, algorithm, framing.rate())),
        Code::Turbo(named) if !is_soft => {
            Vec::from_iter(on_hard_word(spec, algorithm, (named.code.k(), named.code.n())))
        }
        Code::Trellis(_) | Code::Turbo(_) | Code::Crc(_) => Vec::new(),
    }
}

fn on_block_decoder(spec: &Spec, block: &Block, algorithm: &Algorithm, is_soft: bool) -> Vec<String> {
    let (name, mut remarks) = (algorithm.name, Vec::new());
    if name == "nearest" && algorithm.reach == Guarantee::Leaders {
        remarks.push("there are too many codewords to try, so a syndrome table finds the nearest".into());
    }
    let is_unasked = spec.algorithm.is_none() && decode::family_decoder(spec) != Some(name);
    if !is_soft {
        remarks.extend(on_hard_word(spec, algorithm, (block.code.k(), block.code.n())));
    } else if !algorithm.is_soft() {
        let advice = decode::advice(spec, block, Algorithm::is_soft);
        remarks.push(format!("{name} decodes the signs of the soft values, and cannot use their magnitudes{advice}"));
    } else if is_unasked && spec.task() == Task::Simulate && !spec.is_of_family("concatenated") {
        remarks.push(format!("the soft values are decoded by {name}, since no `algorithm` is named"));
    }
    remarks
}

fn on_hard_word(spec: &Spec, algorithm: &Algorithm, rate: (usize, usize)) -> Option<String> {
    match decode::assumed_crossover(spec, algorithm, rate) {
        Some(p) => Some(format!(
            "the word has no soft values, so `crossover` is taken to be {p}, the most that a code of this \
                rate can tolerate"
        )),
        None if algorithm.ratios == Ratios::Needed && spec.crossover.is_none() => {
            Some(format!("{} needs soft values, so each received bit is given the magnitude 1", algorithm.name))
        }
        None => None,
    }
}
