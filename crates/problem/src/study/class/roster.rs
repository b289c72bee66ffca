//! Reads the students' names from a class list: a name on each line, or a table that a spreadsheet saved.

use std::cmp::Reverse;

use deunicode::deunicode;
use itertools::Itertools;

use super::file_stem;
use crate::text::sanitize_line;

const MAX_STUDENTS: usize = 1000;
/// A spreadsheet may save many empty rows below the students.
const MAX_ROWS: usize = 100_000;
/// The headings are looked for in this many rows, since a title may stand above them.
const TOP_ROWS: usize = 10;
const ADVICE: &str = "put a row of headings on top, with `name`, or `first name` and `last name`";

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    FullName,
    FirstName,
    LastName,
    Other,
}

/// Each heading in lower case, without its accents, spaces and punctuation.
const HEADINGS: [(Heading, &str); 4] = [
    (
        Heading::FullName,
        "name names fullname studentname student students displayname participant participants naam nombre \
         nombrecompleto nome nomcomplet",
    ),
    (Heading::FirstName, "first firstname firstnames givenname givennames forename forenames vorname prenom voornaam"),
    (Heading::LastName, "last lastname surname familyname nachname nom apellido apellidos cognome achternaam"),
    (Heading::Other, "email emailaddress mail id studentid idnumber number studentnumber username login group section"),
];

/// A line above the names is a title if it has one of these words.
const TITLE_WORDS: &str = "class classlist course list roster students participants section semester term coding codes \
                           theory homework exported sep";

impl Heading {
    fn of(cell: &str) -> Option<Heading> {
        let stem = file_stem(&deunicode(cell));
        let joined = stem.replace('-', "");
        if let Some((heading, _)) = HEADINGS.iter().find(|(_, words)| words.split(' ').contains(&&*joined)) {
            return Some(*heading);
        }
        // A longer heading, such as `Name (last, first)` or `Preferred first name`.
        let has_any = |words: &str| words.split(' ').any(|word| stem.split('-').contains(&word));
        if !has_any("name names") || has_any("user login middle course class group team section") {
            return None;
        }
        Some(match (has_any("first given"), has_any("last family")) {
            (true, false) => Heading::FirstName,
            (false, true) => Heading::LastName,
            _ => Heading::FullName,
        })
    }
}

struct RosterRow {
    line: u64,
    /// Without the empty cells at the end.
    cells: Vec<String>,
    /// Whether a space follows the first comma, as in `Lee, Ann`. A spreadsheet never puts one there.
    is_spaced: bool,
}

impl RosterRow {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn headings(&self) -> Vec<Option<Heading>> {
        self.cells.iter().map(|cell| Heading::of(cell)).collect()
    }

    fn count_headings(&self) -> usize {
        self.headings().into_iter().flatten().count()
    }

    fn has_name_heading(&self) -> bool {
        self.headings().into_iter().flatten().any(|heading| heading != Heading::Other)
    }

    fn is_title(&self) -> bool {
        let text = self.filled().join(" ");
        let is_title_word = |word: &str| TITLE_WORDS.split(' ').contains(&word);
        self.filled().count() == 1 && (text.ends_with(':') || file_stem(&text).split('-').any(is_title_word))
    }

    fn is_total(&self) -> bool {
        self.filled().next().is_some_and(|first| file_stem(first).split('-').next() == Some("total"))
    }

    fn unclear(&self, doubt: &str) -> String {
        format!("line {} (`{}`) {doubt}", self.line, self.filled().join(", "))
    }
}

/// Whether a cell could be a name or a part of one, unlike an address or a number.
fn could_be_name(cell: &str) -> bool {
    cell.contains(char::is_alphabetic) && !cell.contains(|c: char| c == '@' || c.is_ascii_digit())
}

/// The rows that have a letter or a digit in them.
fn rows(text: &str, delimiter: u8) -> Result<Vec<RosterRow>, String> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let has_open_quote = text.matches('"').count() % 2 == 1;
    let mut rows = Vec::new();
    for record in reader.records().take(MAX_ROWS) {
        let record = record.map_err(|error| error.to_string())?;
        // A record's position is that of any empty lines before it.
        let Some(start) = record.position() else { continue };
        let empty_lines = text.as_bytes()[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let line = start.line() + empty_lines as u64;
        if has_open_quote && record.as_slice().contains('\n') {
            return Err(format!("line {line} has a quote that is never closed"));
        }
        let mut cells = record.iter().map(|cell| sanitize_line(cell).split_whitespace().join(" ")).collect_vec();
        if let Some(last) = cells.iter().rposition(|cell| cell.contains(char::is_alphanumeric)) {
            cells.truncate(last + 1);
            let is_spaced = delimiter == b',' && record.get(1).is_some_and(|cell| cell.starts_with(' '));
            rows.push(RosterRow { line, cells, is_spaced });
        }
    }
    if reader.is_done() { Ok(rows) } else { Err(format!("there are more rows than the limit of {MAX_ROWS}")) }
}

/// The names in a class list, or the reason why they cannot be found.
pub fn names(text: &str) -> Result<Vec<String>, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // A name may have a comma in it, so the other delimiters win a tie.
    let lines_with = |delimiter: &u8| text.lines().filter(|line| line.as_bytes().contains(delimiter)).count();
    let rows = rows(&text, b",;\t".iter().copied().max_by_key(lines_with).unwrap_or(b','))?;
    let is_heading = |row: &&RosterRow| row.count_headings() > 0 && row.filled().all(|cell| !cell.contains('@'));
    let heading = rows
        .iter()
        .take(TOP_ROWS)
        .filter(is_heading)
        .min_by_key(|row| Reverse((row.has_name_heading(), row.count_headings())));
    let is_student =
        |row: &&RosterRow| !row.is_total() && !["# ", "```"].iter().any(|mark| row.cells[0].starts_with(mark));
    let students = match heading {
        Some(heading) => {
            let is_heading_again =
                |row: &RosterRow| row.cells == heading.cells || row.count_headings() == row.filled().count();
            let below = rows.iter().filter(|row| row.line > heading.line && !is_heading_again(row));
            below.filter(is_student).collect_vec()
        }
        None => rows.iter().filter(is_student).skip_while(|row| row.is_title()).collect_vec(),
    };
    let columns = heading.map(|heading| name_columns(heading, &students)).unwrap_or_default();
    let names = match heading {
        Some(heading) if !columns.is_empty() => {
            students.iter().map(|row| in_columns(row, heading, &columns)).try_collect()?
        }
        _ => by_content(&students)?,
    };
    checked(names)
}

/// The columns whose cells make up the name, as far as the headings tell.
fn name_columns(heading: &RosterRow, students: &[&RosterRow]) -> Vec<usize> {
    let headings = heading.headings();
    // Of two columns such as `student` and `name`, one may hold numbers.
    let wordy_cells = |column: usize| {
        students.iter().filter(|row| row.cells.get(column).is_some_and(|cell| could_be_name(cell))).count()
    };
    let column = |wanted| {
        headings.iter().positions(|&own| own == Some(wanted)).min_by_key(|&column| Reverse(wordy_cells(column)))
    };
    match [Heading::FirstName, Heading::LastName, Heading::FullName].map(column) {
        [Some(first), Some(last), _] => vec![first, last],
        // Beside a first name, the heading `name` means the last name, as it does in German.
        [Some(first), None, Some(name)] => vec![first, name],
        [None, Some(last), Some(name)] => vec![name, last],
        columns => columns.into_iter().flatten().collect(),
    }
}

fn in_columns(row: &RosterRow, heading: &RosterRow, columns: &[usize]) -> Result<String, String> {
    if row.cells.len() > heading.cells.len() {
        return match heading.cells.len() {
            1 => Ok(row.filled().join(", ")),
            _ => Err(row.unclear("has more cells than there are headings: put quotes around a name that has a comma")),
        };
    }
    let parts =
        columns.iter().filter_map(|&column| row.cells.get(column)).filter(|part| !part.is_empty()).collect_vec();
    let includes =
        |whole: &str, part: &str| whole != part && part.split(' ').all(|word| whole.split([' ', ',']).contains(&word));
    match parts[..] {
        [] => Err(row.unclear("has no name")),
        // One of the columns holds the whole name after all.
        [whole, part] | [part, whole] if includes(whole, part) => Ok(whole.clone()),
        _ => Ok(parts.iter().join(" ")),
    }
}

/// The names in a table whose headings, if it has any, do not say where they are.
fn by_content(students: &[&RosterRow]) -> Result<Vec<String>, String> {
    let wordy = |row: &RosterRow| row.filled().filter(|cell| could_be_name(cell)).map(String::from).collect_vec();
    let most =
        |is_so: &dyn Fn(&RosterRow) -> bool| 2 * students.iter().filter(|row| is_so(row)).count() > students.len();
    let has_first_and_last =
        most(&|row| matches!(&wordy(row)[..], [first, last] if !first.contains(' ') && !last.contains(' ')));
    let has_other_columns = most(&|row| wordy(row).len() < row.filled().count() && !wordy(row).is_empty());
    let name = |(place, row): (usize, &&RosterRow)| match (row.filled().count(), &wordy(row)[..]) {
        // If the other rows have an address or a number, a first row without one is probably not a student.
        (cells, words) if place == 0 && has_other_columns && (cells == 1 || cells == words.len()) => {
            Err(row.unclear(&format!("may be a title, the headings or a student: {ADVICE}")))
        }
        (1, _) => Ok(row.filled().join("")),
        (_, [name]) => Ok(name.clone()),
        (_, [last, first]) if row.is_spaced => Ok(format!("{last}, {first}")),
        (_, [first, last]) if has_first_and_last => Ok(format!("{first} {last}")),
        _ => Err(row.unclear(&format!("has several cells, and it is not clear which is the name: {ADVICE}"))),
    };
    students.iter().enumerate().map(name).collect()
}

fn checked(names: Vec<String>) -> Result<Vec<String>, String> {
    if names.is_empty() || names.len() > MAX_STUDENTS {
        let found = if names.is_empty() { "none" } else { "more" };
        return Err(format!("expected from 1 to {MAX_STUDENTS} names, one on each line, but there are {found}"));
    }
    if let Some(name) = names.iter().find(|name| file_stem(name).is_empty()) {
        return Err(format!("`{name}` has no letter or digit to use in a file name"));
    }
    match names.iter().duplicates_by(|name| file_stem(name)).next() {
        Some(name) => Err(format!("two students are called `{name}`: add an initial or a number to one")),
        None => Ok(names),
    }
}

#[cfg(test)]
mod tests {
    use super::names;

    #[test]
    fn a_list_gives_its_names_however_it_was_saved() {
        let lists = [
            "Ann Lee\n\nBo Chen\n",
            "Name\rAnn Lee\rBo Chen",
            "Coding theory, spring\nname,email\nAnn Lee,a@example.org\n,\nBo Chen,b@example.org\nTotal,2\n",
            "Class list:\nAnn Lee\nBo Chen\n",
            "Students\n\nID;Last name;First name\n17;Lee;Ann\n18;Chen;Bo\n",
            "Name\tVorname\tNote\nLee\tAnn\t1,3\nChen\tBo\t2,0\n",
            "student,name,first name\n17,Ann Lee,Ann\n18,Bo Chen,Bo\n",
            "Teilnehmer,E-Mail\nAnn Lee,a@example.org\nBo Chen,b@example.org\n",
            "17,Ann Lee,a@example.org\n18,Bo Chen,\n",
            "Ann,Lee\nBo,Chen\n",
            "Students\nStudent's name\nAnn Lee\nBo Chen\n",
            "Section,A\nName,Role\nAnn Lee,Student\nBo Chen,Student\n",
            "```csv\nname,note\nAnn Lee,\"two\nlines\"\nBo Chen,\n```\n",
        ];
        for list in lists {
            assert_eq!(names(list), Ok(vec!["Ann Lee".into(), "Bo Chen".into()]), "{list}");
        }
        for list in ["Lee, Ann\n\"Chen, Bo\"\n", "name\nLee, Ann\nChen, Bo\n", "name;id\nLee, Ann;17\nChen, Bo;18\n"] {
            assert_eq!(names(list), Ok(vec!["Lee, Ann".into(), "Chen, Bo".into()]), "{list}");
        }
        assert_eq!(names("s17\nAnn Lee 2\n"), Ok(vec!["s17".into(), "Ann Lee 2".into()]));
    }

    #[test]
    fn a_list_that_is_not_clear_is_refused_with_its_line() {
        let lists = [
            ("Ann Lee,Physics\nBo Chen,Maths\n", "line 1"),
            ("Wer,Wo\nAnn Lee,a@example.org\nBo Chen,b@example.org\n", "line 1"),
            ("name,email\nAnn Lee,a@example.org\n,b@example.org\n", "line 3"),
            ("name,email\nLee, Ann,a@example.org\n", "line 2"),
            ("name,email\n", "none"),
            ("Ann Lee\n\n\"Bo Chen\nCy\n", "line 3"),
        ];
        for (list, expected) in lists {
            assert!(names(list).is_err_and(|reason| reason.contains(expected)), "{list}");
        }
    }
}
