//! Decoding an array by its rows and its columns in turn (Elias, "Error-free coding", 1954).

use std::sync::Arc;

use itertools::Itertools;

use super::{Correction, Decode, Failure, WordDecoder, check_word, finished};
use crate::algebra::{Element, Matrix};
use crate::codes::{ArrayLine, BlockCode, Product, Received};

/// A limit is needed, because rows and columns can undo each other's changes for ever.
const MOST_ROUNDS: usize = 32;

/// Decodes one line at each step: the rows, then the columns, and round again through those that have changed.
/// Interleaved codewords have only columns, and so only one round.
#[derive(Clone)]
pub struct ProductDecoder {
    code: Product,
    received: Received,
    decoders: [WordDecoder; 2],
    array: Arc<Vec<Option<Element>>>,
    /// The array at the start of this round.
    opening: Arc<Vec<Option<Element>>>,
    lines: Vec<(ArrayLine, LineStatus)>,
    next: usize,
    round: usize,
    has_crossed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineStatus {
    Unchecked,
    Codeword,
    Failed,
}

/// One step of [`ProductDecoder`].
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum ProductStep {
    /// A `line` held this `word`, and its decoder gave this `result`.
    Line { line: ArrayLine, word: Received, result: Result<Correction, Failure> },
    /// Only this `row` and this `column` still fail, so the symbol that they share is erased.
    Crossing { row: usize, column: usize },
}

impl ProductDecoder {
    /// Starts on a received word, with a function that decodes the rows and one for the columns.
    pub fn new(
        code: &Product,
        received: &Received,
        rows: impl Fn(&Received) -> Result<Correction, Failure> + Send + Sync + 'static,
        columns: impl Fn(&Received) -> Result<Correction, Failure> + Send + Sync + 'static,
    ) -> Result<ProductDecoder, Failure> {
        check_word(received, code.field(), code.n())?;
        let array = Arc::new(received.iter().collect_vec());
        Ok(ProductDecoder {
            code: code.clone(),
            received: received.clone(),
            decoders: [Arc::new(rows), Arc::new(columns)],
            opening: array.clone(),
            array,
            lines: code.lines().map(|line| (line, LineStatus::Unchecked)).collect(),
            next: 0,
            round: 1,
            has_crossed: false,
        })
    }

    /// The array so far, row by row, with `None` for an erasure.
    pub fn array(&self) -> &[Option<Element>] {
        &self.array
    }

    /// The current round, from 1.
    pub fn round(&self) -> usize {
        self.round
    }

    /// The lines that are not codewords as the array stands.
    pub fn broken(&self) -> Vec<ArrayLine> {
        let holds = |line: ArrayLine| {
            let word = self.word(line);
            word.erased().is_empty() && self.code.holds(line, word.symbols())
        };
        let doubtful = self.lines.iter().filter(|(_, status)| *status != LineStatus::Codeword);
        doubtful.map(|&(line, _)| line).filter(|&line| !holds(line)).collect()
    }

    /// What is known about a row or a column.
    pub fn status(&self, line: ArrayLine) -> LineStatus {
        self.lines[self.index(line)].1
    }

    fn index(&self, line: ArrayLine) -> usize {
        match line {
            ArrayLine::Row(i) => i,
            ArrayLine::Column(j) => self.lines.len() - self.code.width() + j,
        }
    }

    fn set(&mut self, line: ArrayLine, status: LineStatus) {
        let index = self.index(line);
        self.lines[index].1 = status;
    }

    /// The word in one line. Only interleaved words keep their soft values, since another line may have changed a
    /// symbol.
    fn word(&self, line: ArrayLine) -> Received {
        let places = self.code.places(line);
        if self.code.is_interleaving() {
            self.received.part(places.iter().copied())
        } else {
            places.iter().map(|&place| self.array[place]).collect()
        }
    }

    fn write(&mut self, place: usize, symbol: Option<Element>) {
        if self.array[place] == symbol {
            return;
        }
        Arc::make_mut(&mut self.array)[place] = symbol;
        if !self.code.is_interleaving() {
            self.set(ArrayLine::Row(place / self.code.width()), LineStatus::Unchecked);
            self.set(ArrayLine::Column(place % self.code.width()), LineStatus::Unchecked);
        }
    }

    fn decode(&mut self, line: ArrayLine) -> ProductStep {
        let word = self.word(line);
        let result = self.decoders[usize::from(matches!(line, ArrayLine::Column(_)))](&word);
        let codeword = result.as_ref().ok().and_then(|found| found.codeword.as_deref());
        for (place, &symbol) in self.code.places(line).into_iter().zip(codeword.unwrap_or_default()) {
            self.write(place, Some(symbol));
        }
        self.set(line, if codeword.is_some() { LineStatus::Codeword } else { LineStatus::Failed });
        ProductStep::Line { line, word, result }
    }

    /// If exactly one row and one column fail, erases the symbol that they share. This lets two codes that only detect
    /// errors, such as parity checks, correct one.
    fn cross(&mut self) -> Option<ProductStep> {
        let doubtful = self.lines.iter().copied().filter(|(_, status)| *status != LineStatus::Codeword);
        let ((ArrayLine::Row(row), LineStatus::Failed), (ArrayLine::Column(column), LineStatus::Failed)) =
            doubtful.collect_tuple()?
        else {
            return None;
        };
        let place = row * self.code.width() + column;
        if self.has_crossed || self.array[place].is_none() {
            return None;
        }
        self.write(place, None);
        self.has_crossed = true;
        self.start_round();
        Some(ProductStep::Crossing { row, column })
    }

    fn start_round(&mut self) {
        (self.next, self.round, self.opening) = (0, self.round + 1, self.array.clone());
    }

    fn unchecked(&self, from: usize) -> Option<usize> {
        (from..self.lines.len()).find(|&index| self.lines[index].1 == LineStatus::Unchecked)
    }
}

impl Iterator for ProductDecoder {
    type Item = ProductStep;
    fn next(&mut self) -> Option<ProductStep> {
        if self.unchecked(self.next).is_none() {
            if self.unchecked(0).is_none() || self.array == self.opening || self.round >= MOST_ROUNDS {
                return self.cross();
            }
            self.start_round();
        }
        let index = self.unchecked(self.next)?;
        self.next = index + 1;
        Some(self.decode(self.lines[index].0))
    }
}

impl Decode for ProductDecoder {
    fn finish(self) -> Result<Correction, Failure> {
        let done = finished(self);
        match done.broken().len() {
            0 => Ok(Correction::from_codeword(
                &done.received,
                done.array.iter().flatten().copied().collect(),
                done.code.field(),
            )),
            lines => Err(Failure::BrokenLines { lines }),
        }
    }
}

/// Solves the checks for the erased symbols, where every other symbol is right and one solution fits.
pub fn fill_erasures(code: &BlockCode, word: &Received) -> Result<Correction, Failure> {
    let (f, erased) = (code.field(), word.erased());
    let checks = code.parity_check().map_err(|_| Failure::NoCandidate)?;
    let equation =
        |row: &[Element]| erased.iter().map(|&i| row[i]).chain([f.dot(row, &**word.symbols())]).collect_vec();
    let solutions = Matrix::from_rows(erased.len() + 1, checks.rows().map(equation)).kernel(f);
    let solution = match solutions.rows().collect_vec()[..] {
        [only] if !only[erased.len()].is_zero() => only,
        [] => return Err(Failure::NotOnlyErasures),
        _ => return Err(Failure::Undetermined),
    };
    let mut codeword = word.symbols().to_vec();
    for (&i, &multiple) in erased.iter().zip(solution) {
        codeword[i] = f.div(multiple, solution[erased.len()]);
    }
    Ok(Correction::from_codeword(word, codeword, f))
}
