//! CSV files, as in RFC 4180.

use std::io::{self, Write};

pub struct CsvWriter<'a>(csv::Writer<&'a mut dyn Write>);

impl CsvWriter<'_> {
    pub fn row(&mut self, fields: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
        // The crate's own conversion to `io::Error` loses the kind, by which a closed pipe is recognised.
        self.0.write_record(fields).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        })
    }
}

/// Writes the headings, and then the rows that `body` adds.
pub fn write<'h>(
    out: &mut dyn Write,
    headings: impl IntoIterator<Item = &'h str>,
    body: impl FnOnce(&mut CsvWriter) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = CsvWriter(csv::Writer::from_writer(out));
    writer.row(headings)?;
    body(&mut writer)?;
    writer.0.flush()
}

/// Changes untrusted text so that no spreadsheet runs it as a formula. Semicolons become commas, because in some
/// locales a spreadsheet starts a new cell at each one.
pub fn escape_formula(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{}", if is_formula { "'" } else { "" }, text.replace(';', ","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_quoted_and_formulas_are_escaped() {
        let mut out = Vec::new();
        write(&mut out, ["a", "b", "c"], |csv| csv.row(["say \"hi\"", " =1+1", "x;@y"].map(escape_formula))).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), "a,b,c\n\"say \"\"hi\"\"\",' =1+1,\"x,@y\"\n");
    }

    #[test]
    fn a_closed_pipe_is_still_a_closed_pipe() {
        let (reader, mut pipe) = io::pipe().unwrap();
        drop(reader);
        let error = write(&mut pipe, ["a"], |csv| csv.row(["x".repeat(1 << 20)])).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::BrokenPipe);
    }
}
