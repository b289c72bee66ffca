//! Saves a problem over the file that it came from, and keeps that file's answers and comments.

use std::collections::HashMap;
use std::io;
use std::mem;

use toml_edit::{Decor, DocumentMut, Item, RawString, TableLike, Value};

use crate::problem::input::file;
use crate::problem::spec::vocabulary::canonical;

const ANSWERS: &str = "answers";

/// The old text of a problem file, changed so that it has exactly the keys of the new text.
pub fn updated(old: &str, new: &str) -> io::Result<String> {
    let has_carriage_returns = old.contains("\r\n");
    let old = file::tidied(old);
    let mut document: DocumentMut = old.parse().map_err(io::Error::other)?;
    let mut update = Update {
        old_texts: file::texts(&old),
        new_texts: file::texts(new),
        remaining: new.parse().map_err(io::Error::other)?,
        comments: String::new(),
    };
    if document.iter().any(|(name, _)| canonical(name) == ANSWERS) {
        update.remaining.remove(ANSWERS);
    }
    update.table(document.as_table_mut(), "");
    add(document.as_table_mut(), update.remaining.as_table());
    let text = format!("{document}{}", update.comments);
    Ok(if has_carriage_returns { text.replace('\n', "\r\n") } else { text })
}

struct Update {
    old_texts: HashMap<String, String>,
    new_texts: HashMap<String, String>,
    /// The new keys that have not found their place in the old file yet.
    remaining: DocumentMut,
    /// The comments of keys that were removed. They move to the next key that stays.
    comments: String,
}

impl Update {
    /// Gives each key of an old table its new value, or removes the key if it has none.
    fn table(&mut self, table: &mut dyn TableLike, prefix: &str) {
        let mut removed = Vec::new();
        for (mut key, item) in table.iter_mut() {
            let name = canonical(&format!("{prefix}{}", key.get()));
            if name.split('.').next() == Some(ANSWERS) {
                continue;
            }
            if let Some(inner) = item.as_table_like_mut() {
                self.table(inner, &format!("{name}."));
                continue;
            }
            let Some(old) = item.as_value_mut() else { continue };
            let Some(mut new) = self.take(&name) else {
                self.comments += &comments(key.leaf_decor(), old.decor());
                removed.push(key.get().to_owned());
                continue;
            };
            // A value that has not changed keeps its spelling, such as a matrix with a line for each row.
            if self.old_texts.get(&name) != self.new_texts.get(&name) {
                *new.decor_mut() = old.decor().clone();
                *old = new;
            }
            // The key of a part may stand in an inline table, where no comment can go.
            if prefix.is_empty() && !self.comments.is_empty() {
                let above = mem::take(&mut self.comments) + raw_text(key.leaf_decor().prefix());
                key.leaf_decor_mut().set_prefix(above);
            }
        }
        for name in removed {
            table.remove(&name);
        }
    }

    fn take(&mut self, name: &str) -> Option<Value> {
        let item = match name.split_once('.') {
            Some((part, key)) => self.remaining.get_mut(part)?.as_table_mut()?.remove(key),
            None => self.remaining.remove(name),
        };
        item?.into_value().ok()
    }
}

fn raw_text(decoration: Option<&RawString>) -> &str {
    decoration.and_then(RawString::as_str).unwrap_or_default()
}

/// The comments above a key and after its value, as whole lines.
fn comments(key: &Decor, value: &Decor) -> String {
    let lines = raw_text(key.prefix()).lines().chain([raw_text(value.suffix())]).map(str::trim);
    lines.filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect()
}

/// Adds keys at the end of a table, and the keys of each part at the end of that part's table.
fn add(table: &mut dyn TableLike, additions: &toml_edit::Table) {
    for (name, item) in additions {
        match item {
            Item::Table(inner) if inner.is_empty() => {}
            Item::Table(inner) => {
                if let Some(own) = table.entry(name).or_insert_with(toml_edit::table).as_table_like_mut() {
                    add(own, inner);
                }
            }
            _ => drop(table.insert(name, item.clone())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::updated;

    #[test]
    fn answers_comments_and_unchanged_values_stay_as_they_were_written() {
        let old = "# Homework 3\ntitle = 'Old' # by Ann\nCode = 'linear'\ngenerator = [\n  '1011', # first row\n  '0101',\n]\n\
                   # from the sheet\nreceived = '1111' # check this\n\n[answers]\n# my try\nS1 = 'a'\n";
        let new = "version = 2\ncode = \"linear\"\ngenerator = \"[1011; 0101]\"\nreceived = \"1110\"\n";
        let expected = "# Homework 3\n# by Ann\nCode = 'linear'\ngenerator = [\n  '1011', # first row\n  '0101',\n]\n\
                        # from the sheet\nreceived = \"1110\" # check this\nversion = 2\n\n[answers]\n# my try\nS1 = 'a'\n";
        assert_eq!(updated(old, new).unwrap(), expected);
        assert_eq!(updated(&old.replace('\n', "\r\n"), new).unwrap(), expected.replace('\n', "\r\n"));
    }

    #[test]
    fn the_keys_of_a_part_are_found_however_they_were_written() {
        let new = "code = 'concatenated'\n[outer]\ncode = 'rs(7,5)'\nfield = 8\n[inner]\ncode = 'hamming(3)'\n";
        let olds = [
            "code = 'x'\n[outer]\ncode = 'rs(7,3)'\nmodulus = 11\n",
            "code = 'x'\nouter.code = 'rs(7,3)'\nouter.modulus = 11\n",
            "outer = { code = 'rs(7,3)', modulus = 11 }\ncode = 'x'\n",
        ];
        for old in olds {
            assert_eq!(updated(old, new).unwrap().parse::<toml::Table>(), new.parse(), "{old}");
        }
    }
}
