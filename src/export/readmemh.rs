//! Test vectors as files for Verilog's `$readmemh` (IEEE 1364-2005, 17.2.9): one for each value, with a row for each
//! vector. Rows have one length, so that entry i of vector v is at address v·length + i.

use itertools::Itertools;

use crate::scene::{Quantity, Value};
use crate::study::vectors::TestVector;
use crate::timeline::Outcome;

const OUTCOMES: [Outcome; 4] = [Outcome::Clean, Outcome::Corrected, Outcome::Failed, Outcome::Miscorrected];
/// Soft values are whole eighths, and are written as that many in two's complement.
const SOFT_BITS: u32 = 8;

/// One file: a row of numbers for each vector that has the value.
struct Memory {
    name: &'static str,
    note: &'static str,
    rows: Vec<Option<Vec<u32>>>,
    /// Whether a short row goes on in zeros, as a polynomial does.
    is_padded: bool,
}

fn numbers(value: &Value) -> Option<Vec<u32>> {
    match value {
        Value::Word(a, word) => Some(word.iter().map(|&symbol| a.integer(symbol)).collect()),
        Value::Poly(a, poly) => Some(poly.coefficients().iter().map(|&c| a.integer(c)).collect()),
        Value::Count(count) => Some(vec![u32::try_from(*count).ok()?]),
        Value::List(_) => value.numbers()?.into_iter().map(|number| u32::try_from(number).ok()).collect(),
        _ => None,
    }
}

fn memories(vectors: &[TestVector], base: usize) -> Vec<Memory> {
    let memory = |name, note, row: &dyn Fn(&TestVector) -> Option<Vec<u32>>| Memory {
        name,
        note,
        rows: vectors.iter().map(row).collect(),
        is_padded: false,
    };
    let eighths = |value: &Value| Some((8.0 * value.real()?) as i32 as u32 % (1 << SOFT_BITS));
    let received = |vector: &TestVector| match &vector.received {
        Value::List(values) => values.iter().map(eighths).collect(),
        word => numbers(word),
    };
    let erased = |vector: &TestVector| {
        Some((0..vector.sent.symbols()?.len()).map(|i| vector.erasures.contains(&(i + base)).into()).collect())
    };
    let outcome = |vector: &TestVector| Some(vec![OUTCOMES.iter().position(|&it| it == vector.report.outcome)? as u32]);
    let given = [
        memory("received", "What arrives: symbols with 0 for an erasure, or soft values in signed eighths", &received),
        memory("erased", "1 for each erased symbol", &erased),
        memory("sent", "The codeword that was sent", &|vector| numbers(&vector.sent)),
        memory("outcome", "0 clean, 1 corrected, 2 failed, 3 miscorrected", &outcome),
    ];
    let results =
        vectors.iter().flat_map(|vector| vector.report.quantities()).unique().map(|quantity: Quantity| Memory {
            is_padded: vectors.iter().any(|vector| matches!(vector.report.get(quantity), Some(Value::Poly(..)))),
            ..memory(quantity.name(), quantity.declared().meaning, &|vector| numbers(vector.report.get(quantity)?))
        });
    // Lists of polynomials and of real numbers have no such form.
    given.into_iter().chain(results).filter(|memory| memory.rows.iter().flatten().any(|row| !row.is_empty())).collect()
}

/// The name and the text of each file. `base` is the number of the first position.
pub fn files(vectors: &[TestVector], base: usize) -> Vec<(String, String)> {
    let file = |Memory { name, note, rows, is_padded }: Memory| {
        let length = rows.iter().flatten().map(Vec::len).max().unwrap_or(1);
        let bits = rows.iter().flatten().flatten().max().map_or(1, |most| most.max(&1).ilog2() as usize + 1);
        let digits = bits.div_ceil(4);
        let row = |(row, vector): (&Option<Vec<u32>>, &TestVector)| {
            let entry = |i: usize| row.as_ref().and_then(|row| row.get(i).copied().or(is_padded.then_some(0)));
            let entries =
                (0..length).map(|i| entry(i).map_or("x".repeat(digits), |number| format!("{number:0digits$x}")));
            format!("{} // {}\n", entries.format(" "), vector.case)
        };
        let heading = format!(
            "// {}. x stands where there is no value.\n// {} rows of {length}: reg [{}:0] {name} [0:{}];\n",
            crate::text::ascii(note),
            rows.len(),
            4 * digits - 1,
            rows.len() * length - 1
        );
        (format!("{name}.hex"), heading + &rows.iter().zip(vectors).map(row).join(""))
    };
    memories(vectors, base).into_iter().map(file).collect()
}
