//! Students' names, as they stand in the names of files and folders.

use deunicode::deunicode;
use itertools::{Itertools, iproduct};
use unicode_normalization::UnicodeNormalization;

/// File systems allow 255 bytes, and a letter may take four.
const LONGEST_STEM: usize = 60;

/// In lower case, and with each accent joined to its letter. macOS keeps the two apart in the name of a file.
fn composed(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// A name as it stands in the name of a file: its letters and digits in lower case, with hyphens between the words.
pub fn file_stem(name: &str) -> String {
    words(&composed(name)).join("-").chars().take(LONGEST_STEM).collect()
}

/// The words of a name or a path: first as written, and then under each common conversion to ASCII.
pub struct Spellings(Vec<Vec<String>>);

impl Spellings {
    pub fn of(name: &str) -> Spellings {
        let name = composed(name);
        let in_german = name.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue");
        let mut spellings = vec![name.clone(), deunicode(&name), deunicode(&in_german)];
        // Some sites drop each letter that they cannot store, or replace it by `_`. That spelling is used only if most
        // of the letters survive.
        let letters = || name.chars().filter(|c| c.is_alphabetic());
        if 2 * letters().filter(char::is_ascii).count() > letters().count() {
            spellings.extend(["", "_"].map(|gap| name.replace(|c: char| !c.is_ascii(), gap)));
        }
        let spellings = spellings.iter().map(|spelling| words(spelling)).filter(|words| !words.is_empty());
        Spellings(spellings.unique().collect())
    }

    /// The number of words, and then of letters.
    pub fn length(&self) -> (usize, usize) {
        self.0.first().map_or((0, 0), |words| (words.len(), words.concat().chars().count()))
    }

    /// Whether a path contains this name in any spelling, with its words in any order, or run together.
    pub fn are_in(&self, path: &Spellings) -> bool {
        iproduct!(&self.0, &path.0).any(|(name, path)| {
            let is_reordered = |run: &[String]| name.contains(&run[0]) && run.iter().sorted().eq(name.iter().sorted());
            let is_run_together =
                |word: &String| name.iter().try_fold(&**word, |rest, part| rest.strip_prefix(&**part)) == Some("");
            path.windows(name.len()).any(is_reordered) || path.iter().any(is_run_together)
        })
    }

    /// Whether a path contains this name just as it was written.
    pub fn is_exactly_in(&self, path: &Spellings) -> bool {
        self.0.first().zip(path.0.first()).is_some_and(|(name, path)| path.windows(name.len()).contains(&&name[..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_in_a_path_that_lost_its_accents() {
        let is_in = |name: &str, path: &str| Spellings::of(name).are_in(&Spellings::of(path));
        let paths = [
            "Zoe Muller",
            "12_ZOË_MÜLLER",
            "Zoe\u{308} Mu\u{308}ller",
            "Mueller, Zoe",
            "Zo_ M_ller",
            "Zo Mller",
            "zoemuller",
        ];
        for path in paths {
            assert!(is_in("zoë-müller", &format!("{path}/homework.toml")), "{path}");
        }
        assert!(is_in("łukasz-strauß", "Lukasz Strauss.toml") && is_in("jose", "José.toml"));
        assert!(!is_in("zoë-müller", "Zoe Miller.toml") && !is_in("ann", "Anna.toml") && !is_in("李-1", "1.toml"));
        assert_eq!(file_stem("Zoe\u{308} Mu\u{308}ller"), "zoë-müller");
    }
}
