//! The ways in which sparse matrices are published: MacKay's alist files, base matrices of shifts, and the `.qc` files
//! of AFF3CT, which hold a base matrix with its size.

use itertools::Itertools;

use super::lexer::is_minus;
use super::{ParseError, TextSlice, integer, items, rows};

/// A binary matrix by the places of its ones, from 0.
#[derive(Debug, PartialEq, Eq)]
pub struct Alist {
    pub columns: Vec<Vec<usize>>,
    pub rows: Vec<Vec<usize>>,
}

/// What a `.qc` file holds.
#[derive(Debug, PartialEq, Eq)]
pub struct QuasiCyclic {
    pub shifts: Vec<Vec<Vec<usize>>>,
    pub lifting: usize,
    /// The block columns that are not sent.
    pub punctured: Vec<usize>,
}

fn lines(text: TextSlice<'_>) -> impl Iterator<Item = TextSlice<'_>> {
    text.split(|c| c == '\n' || c == '\r').filter(|line| !line.text.starts_with(['#', '%']))
}

fn words(line: TextSlice<'_>) -> impl Iterator<Item = TextSlice<'_>> {
    line.split(char::is_whitespace)
}

/// An alist starts with its two sizes, and unlike the rows of a binary matrix it has digits above 1.
pub fn is_alist(text: TextSlice) -> bool {
    let sizes: Vec<TextSlice> = lines(text).take(1).flat_map(words).take(2).collect();
    let is_size = |word: &TextSlice| word.text.parse::<usize>().is_ok();
    matches!(&sizes[..], [first, _] if sizes.iter().all(is_size) && !["0", "1"].contains(&first.text))
        && !lines(text).any(|line| line.text.contains(';'))
        && lines(text).any(|line| line.text.contains(|c| ('2'..='9').contains(&c)))
}

struct Numbers<'a, I: Iterator> {
    words: std::iter::Peekable<I>,
    /// The word that was read last.
    at: TextSlice<'a>,
}

impl<'a, I: Iterator<Item = TextSlice<'a>>> Numbers<'a, I> {
    fn next(&mut self, what: &str) -> Result<usize, ParseError> {
        self.at = self.words.next().ok_or_else(|| self.at.error(format!("the alist ends here, before {what}")))?;
        integer(self.at)
    }

    fn is_at_end(&mut self) -> bool {
        while self.words.next_if(|word| word.text == "0").is_some() {}
        self.words.peek().is_none()
    }

    /// The ones of a row or a column, each from 1 to `most`, with any padding zeros before them passed over.
    fn list(&mut self, weight: usize, most: usize, what: &str) -> Result<Vec<usize>, ParseError> {
        let mut ones = std::collections::BTreeSet::new();
        while ones.len() < weight {
            match self.next(&format!("all the ones of {what}, which count from 1"))? {
                0 => {}
                one if one > most => {
                    return Err(self.at.error(format!(
                        "the positions of the ones in {what} must be \
                    from 1 to {most}"
                    )));
                }
                one if !ones.insert(one - 1) => return Err(self.at.error(format!("{what} lists this position twice"))),
                _ => {}
            }
        }
        Ok(ones.into_iter().collect())
    }
}

/// The sizes, the largest weights, each column's weight and each row's, and then the ones of each column and of each
/// row. The rows say nothing new, so they may be left out, but if they are there they must agree.
pub fn alist(text: TextSlice) -> Result<Alist, ParseError> {
    if let Some(first) = lines(text).next().filter(|&line| words(line).count() == 3) {
        return Err(first.error("a third number here gives a field size, but only a binary alist can be read"));
    }
    let mut numbers = Numbers { words: lines(text).flat_map(words).peekable(), at: text };
    let (n, m) = (numbers.next("its sizes")?, numbers.next("its sizes")?);
    let mut read = |count: usize, what: &str| (0..count).map(|_| numbers.next(what)).collect::<Result<Vec<_>, _>>();
    read(2, "its largest weights")?;
    let column_weights = read(n, &format!("the weights of all {n} columns"))?;
    let row_weights = read(m, &format!("the weights of all {m} rows"))?;
    let mut matrix = Alist { columns: Vec::new(), rows: vec![Vec::new(); m] };
    for (j, weight) in column_weights.into_iter().enumerate() {
        matrix.columns.push(numbers.list(weight, m, &format!("column {}", j + 1))?);
        for &i in &matrix.columns[j] {
            matrix.rows[i].push(j);
        }
    }
    let has_rows = !numbers.is_at_end();
    for (i, (weight, row)) in row_weights.into_iter().zip(&matrix.rows).enumerate() {
        let what = format!("row {}", i + 1);
        if has_rows && numbers.list(weight, n, &what)? != *row || weight != row.len() {
            return Err(numbers.at.error(format!("{what} does not agree with the lists of the columns")));
        }
    }
    numbers.is_at_end();
    match numbers.words.next() {
        Some(extra) => Err(extra.error(format!("expected nothing after the alist's {m} rows"))),
        None => Ok(matrix),
    }
}

/// A block's shifts: one, several joined by +, or for −1 none. The standards print a bare dash for that.
fn block(entry: TextSlice) -> Result<Vec<usize>, ParseError> {
    match entry.text.strip_prefix(is_minus) {
        Some("" | "1") => Ok(Vec::new()),
        Some(_) => Err(entry.error("expected a shift of 0 or more, or -1 for a block of zeros")),
        None => entry.split(|c| c == '+').map(integer).collect(),
    }
}

/// The shifts of each block.
pub fn base_matrix(text: TextSlice) -> Result<Vec<Vec<Vec<usize>>>, ParseError> {
    let mut width = None;
    let matrix = rows(text, |row| {
        let has_dashes = row.split(|c| c == ',' || c.is_whitespace()).any(|word| word.text.chars().all(is_minus));
        let entries = if has_dashes { row.split(|c| c == ',' || c.is_whitespace()).collect() } else { items(row) };
        let (expected, found) = (*width.get_or_insert(entries.len()), entries.len());
        if found != expected {
            return Err(row.error(format!("expected {expected} entries, as in the first row, but found {found}")));
        }
        entries.into_iter().map(block).collect()
    })?;
    width.map(|_| matrix).ok_or_else(|| text.error("expected a matrix of shifts, with ; between its rows"))
}

/// The lines of a `.qc` file, without comments. On a command line they may stand between semicolons.
fn qc_lines(text: TextSlice<'_>) -> Vec<TextSlice<'_>> {
    let bare = lines(text).map(|line| line.slice(0..line.text.find(['#', '%']).unwrap_or(line.text.len())));
    bare.flat_map(|line| line.split(|c| c == ';')).filter(|line| !line.text.trim().is_empty()).collect()
}

fn entries(line: TextSlice<'_>) -> Vec<TextSlice<'_>> {
    line.split(|c| c == ',' || c.is_whitespace()).collect()
}

/// A `.qc` file starts with three sizes, which cannot be taken for a row of bits.
pub fn is_qc(text: TextSlice) -> bool {
    let lines = qc_lines(text);
    let [header, second, ..] = lines[..] else { return false };
    let sizes: Option<Vec<usize>> = entries(header).iter().map(|word| word.text.parse().ok()).collect();
    let Some(&[columns, _, _]) = sizes.as_deref() else { return false };
    match entries(second).len() {
        width if width == columns => columns > 1,
        // An alist over a larger field also starts with three sizes, and then has its two largest weights.
        2 => false,
        _ => header.text.contains(|c| ('2'..='9').contains(&c)),
    }
}

/// The block columns, the block rows and the lifting, then the base matrix, and perhaps a line with a 1 for each block
/// column that is sent.
pub fn qc(text: TextSlice) -> Result<QuasiCyclic, ParseError> {
    let lines = qc_lines(text);
    let expected = || text.error("expected the block columns, the block rows and the lifting, then the base matrix");
    let [header, first_row, ..] = lines[..] else { return Err(expected()) };
    let [first, second, side] = entries(header)[..] else { return Err(expected()) };
    let (mut width, mut height, lifting) = (integer::<usize>(first)?, integer::<usize>(second)?, integer(side)?);
    if lifting == 0 {
        return Err(side.error("expected a lifting of 1 or more"));
    }
    // Some programs write the number of rows first.
    if entries(first_row).len() == height && width < height {
        (width, height) = (height, width);
    }
    let body = &lines[1..];
    if let Some(line) = body.iter().find(|&&line| entries(line).len() != width) {
        let found = entries(*line).len();
        return Err(line.error(format!("expected {width} entries, as the first line says, but found {found}")));
    }
    let is_pattern = |line: TextSlice| entries(line).iter().all(|entry| ["0", "1"].contains(&entry.text));
    let punctured = match body.get(height..) {
        Some([]) => Vec::new(),
        Some(&[pattern]) if is_pattern(pattern) => entries(pattern).iter().positions(|sent| sent.text == "0").collect(),
        _ => return Err(header.error(format!("this says that {height} rows follow, but there are {}", body.len()))),
    };
    let shifts = body[..height].iter().map(|&line| entries(line).into_iter().map(block).collect()).try_collect()?;
    Ok(QuasiCyclic { shifts, lifting, punctured })
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEAD: &str = "4 2\n2 3\n1 2 1 1\n3 2\n";

    #[test]
    fn an_alist_is_the_same_matrix_however_it_is_laid_out() {
        let plain = format!("{HEAD}1\n1 2\n2\n1\n1 2 4\n2 3\n");
        let padded = format!("# a comment; 9\r\n{HEAD}1 0\r\n2\t1 \r\n2 0\r\n1 0\r\n\r\n1 2 4\r\n2 3 0");
        for text in [&plain, &padded, &plain.replace('\n', " "), &format!("{HEAD}1\n1 2\n2\n1\n")] {
            assert!(is_alist(text.as_str().into()), "{text}");
            assert_eq!(alist(text.as_str().into()).unwrap().rows, [vec![0, 1, 3], vec![1, 2]], "{text}");
        }
        for rows in ["110 011", "1 1\n1 0", "1 0 2\n0 1 1", "110\n012", "10 11; 2"] {
            assert!(!is_alist(rows.into()), "{rows}");
        }
    }

    #[test]
    fn a_damaged_alist_is_refused_with_the_cause() {
        for (text, cause) in [
            (format!("{HEAD}1\n1 2\n2\n"), "before all the ones of column 4"),
            (format!("{HEAD}1\n1 3\n2\n1\n"), "from 1 to 2"),
            (format!("{HEAD}1\n2 2\n2\n1\n"), "twice"),
            (format!("{HEAD}1\n1 2\n2\n1\n1 2 3\n2 3\n"), "row 1 does not"),
            (format!("{HEAD}1\n1 2\n2\n1\n1 2 4\n2 3\n7"), "nothing after"),
            ("4 2 64\n2 3".into(), "binary"),
            ("99999999999 99999999999\n2 3".into(), "before the weights"),
        ] {
            assert!(alist(text.as_str().into()).unwrap_err().message.contains(cause), "{text}");
        }
    }

    #[test]
    fn a_qc_file_is_the_same_matrix_however_it_was_saved() {
        for text in [
            "3 2 5\n\n0 -1 2\n1 4 -1\n",
            "# a comment; 9\r\n3\t2\t5  % its size\r\n 0  -1   2 \r\n 1   4  -1\r\n\r\n1 1 1\r\n",
            "3,2,5\n0,-1,2\n1,4,-1",
            "3 2 5; 0 -1 2; 1 4 -1",
            "2 3 5\n0 -1 2\n1 4 -1",
        ] {
            let shifts = vec![vec![vec![0], vec![], vec![2]], vec![vec![1], vec![4], vec![]]];
            assert!(is_qc(text.into()), "{text}");
            assert_eq!(qc(text.into()).unwrap(), QuasiCyclic { shifts, lifting: 5, punctured: Vec::new() }, "{text}");
        }
        assert_eq!(qc("3 1 5\n0 1 2\n0 1 0".into()).unwrap().punctured, [0, 2]);
        for other in ["1 1 0\n0 1 1", "110 011 101\n011 110 000", HEAD, "4 2 64\n2 3"] {
            assert!(!is_qc(other.into()), "{other}");
        }
        for (text, cause) in [
            ("3 2 5\n0 1 2", "2 rows follow, but there are 1"),
            ("3 1 5\n0 1 2\n0 1 2", "but there are 2"),
            ("3 2 5\n0 1 2\n0 1", "expected 3 entries"),
            ("3 1 0\n0 1 2", "lifting of 1 or more"),
        ] {
            assert!(qc(text.into()).unwrap_err().message.contains(cause), "{text}");
        }
    }

    #[test]
    fn a_base_matrix_is_read_as_standards_and_programs_print_it() {
        for text in ["0+7 -1 2; 1 0 -1", "[[0 + 7, -1, 2], [1, 0, -1]]", "0+7 – 2\n1 0 -", "B = [0+7 −1 2; 1 0 −1];"]
        {
            let expected = [[vec![0, 7], vec![], vec![2]], [vec![1], vec![0], vec![]]];
            assert_eq!(base_matrix(text.into()).unwrap(), expected, "{text}");
        }
    }
}
