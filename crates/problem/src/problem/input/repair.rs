//! Mends the TOML of a file with answers, so that a slip in one line costs at most that one answer.
//!
//! A student who has never written TOML leaves out a quote, types `\alpha`, or answers twice. A line that has one
//! ordinary reading is rewritten to say that. Any other line among the answers becomes an answer that cannot be read.

use std::collections::HashMap;
use std::sync::LazyLock;

use itertools::Itertools;
use regex::Regex;
use toml::de::{DeTable, DeValue};

use super::file::basic_string;
use crate::problem::spec::Part;
use crate::problem::spec::vocabulary::{canonical, lookup};

const QUOTES: [char; 9] = ['"', '\'', '`', '“', '”', '„', '‘', '’', '‚'];
const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

/// The heading of the answers, even if it has lost a bracket.
static ANSWERS: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?mi)^[ \t]*(\[+ *answers? *\]*|answers *[\]:])[ \t]*(#.*)?$"));
static TABLE: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s*\[\s*([A-Za-z][\w.-]{2,})\s*\]\s*(#.*)?$"));
/// `name = value`, or `name: value`, or a name and a quoted value with nothing between them.
static ASSIGNMENT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"(?s)^\s*(?:("[^"\n]*"?|[^\s=#"\[][^=#"\n]*?)\s*=|([\w.-]+) *:|([\w.-]+) +(")) *(.*)$"#)
});
/// The LaTeX commands that start like an escape of TOML, so that `"\beta"` would be a backspace and `eta`.
static LATEX: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|[^\\])\\([bef][a-z]|theta|times|tau|text|rho|right)"));

/// A line of the file, with the further lines over which its value runs.
struct Statement {
    /// Counted from 1.
    line: usize,
    text: String,
    height: usize,
}

/// Valid TOML that says what the text was meant to say. A file without answers is left alone, and so is any line of the
/// question that cannot be mended with certainty. Each line keeps its number.
pub fn repaired(text: String) -> String {
    let is_sound = is_toml(&text) && !(text.contains('\\') && LATEX.is_match(&text));
    if is_sound || !ANSWERS.is_match(&text) {
        return text;
    }
    let mut statements = statements(&text);
    let (mut is_in_answers, mut has_heading) = (false, false);
    let mut answered = HashMap::new();
    for place in 0..statements.len() {
        let statement = &mut statements[place];
        if ANSWERS.is_match(&statement.text) {
            statement.text = if has_heading { String::new() } else { "[answers]".into() };
            (is_in_answers, has_heading) = (true, true);
        } else if let Some(table) = TABLE.captures(&statement.text) {
            let name = canonical(&table[1]);
            if Part::ALL.iter().any(|part| part.name() == name) || name.starts_with("answers.") {
                is_in_answers = name.starts_with("answers.");
                answered.clear();
            } else if is_in_answers {
                // A heading of the student's own, such as `[part1]`.
                statement.comment_out();
            }
        } else if !statement.text.contains(char::is_alphanumeric) || is_comment(&statement.text) {
            statement.comment_out();
        } else if is_in_answers {
            let name = statement.mend_answer();
            let first = *answered.entry(name.clone()).or_insert(place);
            if let Ok([first, again]) = statements.get_disjoint_mut([first, place]) {
                first.merge(&name, again);
            }
        } else {
            statement.mend_question();
        }
    }
    statements.iter().map(Statement::at_its_height).join("\n")
}

/// The part of a file from the heading of its answers on.
pub fn answers_part(text: &str) -> Option<&str> {
    Some(&text[ANSWERS.find(text)?.start()..])
}

fn is_toml(text: &str) -> bool {
    DeTable::parse(text).is_ok()
}

/// A comment in TOML or in another language, or a fence of Markdown.
fn is_comment(line: &str) -> bool {
    ["#", "//", "%", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

fn statements(text: &str) -> Vec<Statement> {
    let lines = text.split('\n').collect_vec();
    let mut statements = Vec::new();
    let mut start = 0;
    while start < lines.len() {
        let height = height(&lines[start..]);
        statements.push(Statement { line: start + 1, text: lines[start..start + height].join("\n"), height });
        start += height;
    }
    statements
}

/// The number of lines that the first statement takes.
fn height(lines: &[&str]) -> usize {
    let (Some((_, value)), false) = (assignment(lines[0]), is_toml(lines[0])) else { return 1 };
    // Only a string in triple quotes can hold lines that look like statements.
    if let Some(quotes) = ["\"\"\"", "'''"].into_iter().find(|quotes| value.starts_with(quotes))
        && let Some(last) = lines.iter().skip(1).position(|line| line.contains(quotes))
        && is_toml(&lines[..last + 2].join("\n"))
    {
        return last + 2;
    }
    // Otherwise the value runs on as far as a line that closes it.
    let closing: &[char] = match value.chars().next() {
        Some('[') if value.matches('[').count() > value.matches(']').count() => &[']'],
        Some(first) if QUOTES.contains(&first) && !value.trim_start_matches(QUOTES).contains(QUOTES) => &QUOTES,
        _ => return 1,
    };
    let is_statement = |line: &str| ASSIGNMENT.is_match(line) || TABLE.is_match(line) || ANSWERS.is_match(line);
    let following = lines[1..].iter().take_while(|line| !is_statement(line));
    following.positions(|line| without_comment(line).ends_with(closing)).last().map_or(1, |last| last + 2)
}

/// The name and the value in a statement.
fn assignment(statement: &str) -> Option<(&str, &str)> {
    let parts = ASSIGNMENT.captures(statement)?;
    let name = parts.get(1).or(parts.get(2)).or(parts.get(3))?.as_str();
    let value = &statement[parts.get(4).or(parts.get(5))?.start()..];
    let name = if name.starts_with(QUOTES) { name.trim_matches(QUOTES) } else { name };
    Some((name.trim(), value.trim()))
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default().trim()
}

/// A value that is not TOML, as it was typed: without its comment and its outer quotes, and with backslashes as they are.
fn as_typed(value: &str) -> String {
    let text = value.lines().map(without_comment).join(" ");
    text.trim_end_matches([',', ';']).trim_matches(QUOTES).trim().replace("\\\\", "\\")
}

impl Statement {
    fn comment_out(&mut self) {
        let says_nothing = DeTable::parse(&self.text).is_ok_and(|table| table.get_ref().is_empty());
        if !says_nothing {
            self.text = format!("# {}", self.text.replace(char::is_control, " "));
        }
    }

    /// Mends a line above the answers, if it has only one reading.
    fn mend_question(&mut self) {
        if is_toml(&self.text) {
            return;
        }
        let is_key = |word: &str| lookup(&canonical(word)).is_some();
        match assignment(&self.text) {
            Some((name, value)) if is_key(name) => {
                // Quotes inside the value would tell the rows of a matrix apart, so they cannot just be dropped.
                let text = as_typed(value);
                if self.height == 1 && !text.is_empty() && !text.contains(QUOTES) {
                    self.text = format!("{} = {}", canonical(name), basic_string(&text));
                }
            }
            _ if self.text.contains('=') || self.text.split_whitespace().next().is_some_and(is_key) => {}
            // The student's name, or a greeting. The rest of a broken matrix or word does not start with a letter.
            _ if self.text.trim_start().starts_with(char::is_alphabetic) => self.comment_out(),
            _ => {}
        }
    }

    /// Makes a valid answer of a line, and gives the name of that answer.
    fn mend_answer(&mut self) -> String {
        let Some((name, value)) = assignment(&self.text) else {
            let name = format!("line {}", self.line);
            self.text = format!("{} = {}", basic_string(&name), basic_string(self.text.trim()));
            return name;
        };
        let is_latex = value.starts_with('"') && LATEX.is_match(without_comment(value));
        let name = name.to_owned();
        // In quotes, a name with a dot cannot clash with the name before the dot.
        if is_latex || name.contains('.') || !is_toml(&self.text) {
            let is_valid = !is_latex && is_toml(&format!("name = {value}"));
            let mut typed = as_typed(value).replace(DOUBLE_QUOTES, "");
            if typed.starts_with('[') && !typed.contains(']') {
                typed.push(']');
            }
            let value = if is_valid { value.into() } else { basic_string(&typed) };
            self.text = format!("{} = {value}", basic_string(&name));
        }
        name
    }

    /// The value of a valid statement.
    fn value(&self) -> String {
        let table = DeTable::parse(&self.text).ok();
        match table.as_ref().and_then(|table| table.get_ref().values().next()) {
            Some(value) => match value.get_ref() {
                DeValue::String(text) => text.trim().into(),
                _ => self.text[value.span()].into(),
            },
            None => String::new(),
        }
    }

    /// Takes in a second answer of the same name. Two that differ make one that cannot be read.
    fn merge(&mut self, name: &str, again: &mut Statement) {
        let values = [self.value(), again.value()].into_iter().filter(|value| !value.is_empty()).dedup().join(" or ");
        self.text = format!("{} = {}", basic_string(name), basic_string(&values.replace('\n', " ")));
        again.text.clear();
    }

    fn at_its_height(&self) -> String {
        self.text.clone() + &"\n".repeat(self.height.saturating_sub(self.text.split('\n').count()))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use crate::codes::random::SeededRng;
    use crate::problem::Keys;

    fn answers(lines: &str) -> Vec<String> {
        let file = format!("code = 'rs(7,3)'\n[answers]\nS1 = \"a\"\n{lines}\nS4 = \"1\"\n");
        let keys = Keys::from_toml(&file, "file").unwrap_or_else(|error| panic!("{lines}\n{error}"));
        let mut answers = keys.answers.iter().map(|entry| format!("{}|{}", entry.name, entry.text)).collect_vec();
        assert_eq!((&*answers.remove(0), answers.pop().as_deref()), ("S1|a", Some("S4|1")), "{lines}");
        assert_eq!(keys.answers.last().unwrap().origin, Some(format!("file:{}", file.lines().count())), "{lines}");
        answers
    }

    #[test]
    fn an_answer_that_has_one_ordinary_reading_gets_it() {
        let lines = [
            "S2 = \"a^6",
            "S2 = a^6\"",
            "S2 = a^6 # I'm not sure",
            "S2 = \"a^6'",
            "S2 = “a^6",
            "S2 = \"\"a^6",
            "S2 = \"\"a^6\"\"",
            "S2 = \"\"\"a^6",
            "S2 = \"a^6\";",
            "S2: a^6",
            "S2 \"a^6\"",
            "S2 = \"\"\nS2 = \"a^6\"",
            "S2 = \"a^6\"\n[answers]\n```",
        ];
        for line in lines {
            assert_eq!(answers(line), ["S2|a^6"], "{line}");
        }
        assert_eq!(answers("S2 = \"\\alpha^6\"\nS3 = \"\\beta\""), ["S2|\\alpha^6", "S3|\\beta"]);
        assert_eq!(answers("S3 = \"\\beta\""), ["S3|\\beta"]);
        assert_eq!(answers("[part2]\npositions = [2, 3"), ["positions|[2, 3]"]);
        assert_eq!(answers("σ(x) = \"1 + x\n  + x^2\""), ["σ(x)|1 + x + x^2"]);
        assert_eq!(
            answers("positions = 2, 3\nvalues = [\n  1,\n  2,\n]\nS2 ="),
            ["positions|2, 3", "values|[1, 2]", "S2|"]
        );
    }

    #[test]
    fn any_other_line_stays_in_sight_and_spoils_no_other() {
        assert_eq!(answers("I ran out of time"), ["line 4|I ran out of time"]);
        assert_eq!(answers("S2 = \"a\"\nS2 = \"a^6\""), ["S2|a or a^6"]);
    }

    #[test]
    fn no_line_at_all_costs_another_answer() {
        let pieces = [
            "S2", "S2", " = ", " = ", "\"", "'", "“", "[", "]", "{", "}", "\\", "#", ".", ",", ":", "a", "1", " ",
            "\n", "\u{1}",
        ];
        let mut rng = SeededRng::new(1);
        for _ in 0..3000 {
            let lines = (0..1 + rng.below(9)).map(|_| *rng.pick(&pieces)).join("");
            answers(&format!("{lines}\nS3 = a"));
        }
    }

    #[test]
    fn the_question_is_mended_only_where_that_is_certain() {
        let read = |question: &str| Keys::from_toml(&format!("{question}\n[answers\nS1 = 1"), "file");
        assert_eq!(read("Name: Ann Lee\ncode = rs(7,3)").unwrap().get("code"), Some("rs(7,3)"));
        for question in ["order descending", "ordr = descending", "generator = [\"10\", \"01]"] {
            assert!(read(question).is_err(), "{question}");
        }
    }
}
