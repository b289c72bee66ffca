//! The command identify.

use std::io;

use itertools::Itertools;
use serde_json::json;

use super::{CommandResult, Request};
use crate::export::document::Writer;
use crate::export::json::Document;
use crate::problem::{Key, Keys, Spec};
use crate::study::conventions;
use crate::study::identify::{IdentifiedCode, identify};
use crate::text::{Text, counted};

pub fn run(request: &Request, keys: &Keys) -> CommandResult {
    let candidates = identify(keys)?;
    let results = json!({"candidates": candidates.iter().map(|found| conventions::json(&found.keys)).collect_vec()});
    if candidates.is_empty() {
        let reason = Some("no match is better than chance could give".into());
        let advice = "No code fits better than chance could. A word with no errors, several words, or --field would \
                      give more to go on. Above GF(1024), only the likelier moduli are tried.";
        request.report(Document { reason, ..Document::new("identify", "failed", results) }, |writer| {
            writer.paragraph(advice)
        })?;
        return Ok(false);
    }
    // The command names a file if the reader did, and the whole file is the word.
    let file = request.matches.get_one::<String>(Key::Received.name()).filter(|typed| typed.starts_with('@'));
    let word = |candidate: &IdentifiedCode| match file {
        Some(file) if keys.get(Key::Received) == Some(&candidate.word) => file.clone(),
        _ => candidate.word.clone(),
    };
    request.report(Document::new("identify", "done", results), |writer| {
        candidates.iter().try_for_each(|candidate| describe(writer, candidate, &word(candidate)))
    })?;
    Ok(true)
}

fn describe(writer: &mut Writer, candidate: &IdentifiedCode, word: &str) -> io::Result<()> {
    let keys = conventions::applied(&Spec::default(), &candidate.keys).to_keys().with(Key::Received, word);
    let standard = candidate.preset.as_ref().map(|names| format!(", which is {names}")).unwrap_or_default();
    writer.heading(1, Text::quoted(&format!("{}{standard}", keys.get(Key::Code).unwrap_or(""))))?;
    let errors = counted(candidate.errors, "error");
    writer.quote(&format!("It fits with {errors}; the odds of that by chance are 1 in 2^{:.0}.", candidate.bits))?;
    writer.command(&keys.command_line())
}
