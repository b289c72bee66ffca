//! One line of another decoder's or encoder's output, as a problem with answers.

use itertools::Itertools;
use serde_json::{Map, Value as Json, json};

use crate::algebra::Element;
use crate::problem::input::keys::Entry;
use crate::problem::spec::vocabulary::normalised;
use crate::problem::{InputError, Key, Keys, Problem, Read};
use crate::scene::Quantity;
use crate::study::check::{self, Dialects, Grade};
use crate::study::vectors::VectorGenerator;
use crate::timeline::{Outcome, Report};

/// Fields that only label a line, and are not compared.
const LABELS: [&str; 6] = ["case", "vector", "frame", "index", "id", "sent"];
/// Results that are undefined after a decoder has failed.
const UNDEFINED_ON_FAILURE: [&str; 7] = ["locator", "evaluator", "positions", "values", "error", "codeword", "message"];

/// What an encoder makes of a message.
const ENCODER_OUTPUTS: [&str; 3] = ["codeword", "sent", "crc"];

/// We read an erased symbol as 0. A correct decoder that keeps the received value there gets different values for
/// these.
const DEPEND_ON_ERASED_VALUES: [&str; 6] =
    ["syndromes", "modified_syndromes", "remainders", "evaluator", "values", "error"];

pub struct LogLine {
    pub json: String,
    /// The index of this line among those that hold a frame, from 0.
    pub ordinal: usize,
    /// The frame as a problem, with the line's results as its answers.
    pub problem: Problem,
    pub report: Report,
    /// The names of those answers, and `outcome` if that agrees with ours.
    pub compared: Vec<String>,
    /// The answers whose text differs from ours, and which must therefore be judged.
    pub differing: Vec<String>,
}

fn text(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Array(items) => format!("[{}]", items.iter().map(text).join(", ")),
        Json::Null => "*".into(),
        // MATLAB and numpy write 3.0 for 3.
        Json::Number(number) => number.as_f64().map_or_else(|| number.to_string(), |real| real.to_string()),
        other => other.to_string(),
    }
}

/// Whether an outcome says that the decoder gave up.
fn is_failure(outcome: &Json) -> Read<bool> {
    match &*normalised(&text(outcome)) {
        "clean" | "corrected" | "miscorrected" | "ok" | "success" | "true" => Ok(false),
        "failed" | "fail" | "failure" | "uncorrectable" | "false" => Ok(true),
        other => Err(InputError::new(format!("expected clean, corrected or failed, not {other}")).of_key("outcome")),
    }
}

/// The fields of a line under our own spelling of their names.
fn fields(json: &str) -> Read<Map<String, Json>> {
    let parsed: Map<String, Json> = serde_json::from_str(json).map_err(|error| {
        let cause = error.to_string().split(" at line").next().unwrap_or_default().to_owned();
        InputError::new(format!("expected a JSON object for each frame: {cause}"))
    })?;
    let spelled = |name: String| {
        let usual = normalised(&name).replace('-', "_");
        let is_ours =
            Quantity::named(&usual).is_some() || ["received", "erasures", "outcome", "sent"].contains(&&*usual);
        if is_ours && name.len() > 1 { usual } else { name }
    };
    Ok(parsed.into_iter().map(|(name, value)| (spelled(name), value)).collect())
}

/// Whether a line has what an encoder makes, and nothing that only a decoder finds.
fn could_be_an_encoders(fields: &Map<String, Json>) -> bool {
    let is_a_decoders = |(name, value): (&String, &Json)| {
        let is_result =
            Quantity::named(name).is_some() || ["outcome", "erasures", "decoded_message"].contains(&&**name);
        is_result && (value.is_null() || name != "message" && !ENCODER_OUTPUTS.contains(&&**name))
    };
    ENCODER_OUTPUTS.iter().any(|&name| fields.contains_key(name)) && !fields.iter().any(is_a_decoders)
}

impl LogLine {
    /// Parses a line. If it has no `received` field, it is either a decoder's output for the test vector with the same
    /// index, or an encoder's output.
    pub fn read(json: String, ordinal: usize, keys: &Keys, generator: &VectorGenerator) -> Read<LogLine> {
        let fields = fields(&json)?;
        if fields.contains_key("received") {
            return LogLine::of_decoder(json, ordinal, fields, keys, generator);
        }
        let vector: Map<String, Json> =
            generator.vector(ordinal)?.fields().into_iter().map(|(name, value)| (name.into(), json!(value))).collect();
        let mut with_word = fields.clone();
        let given = vector.iter().filter(|(name, _)| ["received", "erasures", "sent"].contains(&name.as_str()));
        with_word.extend(given.map(|(name, value)| (name.clone(), value.clone())));
        let decoded = LogLine::of_decoder(json.clone(), ordinal, with_word, keys, generator);
        let is_a_decoders = |line: &LogLine| line.compared.iter().any(|name| name == "codeword") && line.is_right();
        if !could_be_an_encoders(&fields) || decoded.as_ref().is_ok_and(is_a_decoders) {
            return decoded;
        }
        let message = fields.get("message").unwrap_or(&vector["message"]);
        let encoded = LogLine::of_encoder(json, ordinal, message, &fields, keys);
        match decoded {
            // A decoder that gives up leaves the word as it was.
            Ok(decoded) if fields.get("codeword") == Some(&vector["received"]) && decoded.is_right() => Ok(decoded),
            _ if fields.contains_key("message") || encoded.as_ref().is_ok_and(LogLine::is_right) => encoded,
            _ => decoded,
        }
    }

    fn is_right(&self) -> bool {
        self.differing.is_empty()
            || check::marked(&self.problem, Some(&Dialects::new())).marks.iter().all(|mark| {
                mark.grade == Grade::Right || mark.grade == Grade::Unread && self.report.named(&mark.name).is_none()
            })
    }

    fn of_encoder(
        json: String,
        ordinal: usize,
        message: &Json,
        fields: &Map<String, Json>,
        keys: &Keys,
    ) -> Read<LogLine> {
        let problem = check::posed(keys.clone().with(Key::Task, "encode").with(Key::Message, text(message)))?;
        let report = problem.solve().report;
        let mut results = fields.clone();
        if let Some(sent) = results.remove("sent") {
            results.entry("codeword").or_insert(sent);
        }
        results.retain(|name, _| name != "message" && !LABELS.contains(&name.as_str()));
        let compared = results.keys().cloned().collect();
        Ok(LogLine::answering(json, ordinal, problem, report, &results, compared))
    }

    /// Builds a line from a problem and the other program's results for it.
    fn answering(
        json: String,
        ordinal: usize,
        mut problem: Problem,
        report: Report,
        results: &Map<String, Json>,
        compared: Vec<String>,
    ) -> LogLine {
        let is_ours = |(name, value): (&String, &Json)| report.named(name).is_some_and(|ours| json!(ours) == *value);
        let differing = results.iter().filter(|&field| !is_ours(field)).map(|(name, _)| name.clone()).collect();
        problem.spec.answers = results.iter().map(|(name, value)| Entry::new(name, &text(value))).collect();
        LogLine { json, ordinal, problem, report, compared, differing }
    }

    fn of_decoder(
        json: String,
        ordinal: usize,
        mut fields: Map<String, Json>,
        keys: &Keys,
        generator: &VectorGenerator,
    ) -> Read<LogLine> {
        let mut take =
            |name: &str| fields.remove(name).filter(|value| !value.is_null() && *value != Json::Array(Vec::new()));
        let (received, erasures, outcome) = (take("received").unwrap_or_default(), take("erasures"), take("outcome"));
        let mut keys = keys
            .clone()
            .with(Key::Received, text(&received))
            .with(Key::Erasures, erasures.as_ref().map(text).unwrap_or_default());
        let has_reals = received
            .as_array()
            .is_some_and(|values| values.iter().any(|value| value.as_f64().is_some_and(|real| real.fract() != 0.0)));
        keys = if has_reals && keys.get(Key::Decision).is_none() { keys.with(Key::Decision, "soft") } else { keys };
        keys.answers = fields.keys().map(|name| Entry::new(name, "")).collect();
        let problem = check::posed(keys)?;
        let report = problem.solve().report;

        let is_null = |name: &str| fields.get(name).is_some_and(Json::is_null);
        let stated = outcome.as_ref().map(is_failure).transpose()?;
        let has_codeword = fields.get("codeword").is_some_and(|codeword| !codeword.is_null() && *codeword != received);
        let gave_up =
            stated.or((is_null("codeword") || is_null("message")).then_some(true)).or(has_codeword.then_some(false));
        let (we_fail, word) =
            (report.outcome == Outcome::Failed, outcome.as_ref().map(|outcome| normalised(&text(outcome))));
        if let Some(decoded) = fields.remove("decoded_message") {
            fields.insert("message".into(), decoded);
        } else if word.as_deref() == Some("miscorrected")
            || holds_what_was_sent(&fields, &problem, &report, generator) == Some(true)
        {
            fields.remove("message");
        }
        let erased = erasures.iter().filter_map(Json::as_array).flatten().filter_map(Json::as_u64);
        let base = problem.plan.word.as_ref().map_or(0, |word| word.base);
        let has_junk = erased
            .filter_map(|position| received.get((position as usize).checked_sub(base)?)?.as_u64())
            .any(|symbol| symbol != 0);
        let has_searched = fields.contains_key("locator");
        let is_moot = |name: &str, value: &Json| match (we_fail, gave_up) {
            _ if has_junk && DEPEND_ON_ERASED_VALUES.contains(&name) => true,
            (true, _) => UNDEFINED_ON_FAILURE.contains(&name),
            (false, Some(true)) => {
                ["error", "codeword", "message"].contains(&name)
                    || value.as_array().is_some_and(Vec::is_empty) && !(name == "positions" && has_searched)
            }
            _ => false,
        };
        fields.retain(|name, value| !LABELS.contains(&&**name) && !value.is_null() && !is_moot(name, value));
        let mut compared = fields.keys().cloned().chain(gave_up.map(|_| "outcome".into())).collect_vec();
        let is_changed =
            report.symbols(Quantity::Error).is_some_and(|error| error.iter().any(|symbol| !symbol.is_zero()));
        if gave_up.is_some_and(|gave_up| gave_up != we_fail)
            || word.as_deref() == Some("clean") && is_changed && erasures.is_none()
        {
            let theirs = if gave_up == Some(true) {
                "failed"
            } else if word.as_deref() == Some("clean") {
                "clean"
            } else {
                "corrected"
            };
            fields.insert("outcome".into(), theirs.into());
        }
        compared.sort();
        Ok(LogLine::answering(json, ordinal, problem, report, &fields, compared))
    }
}

/// Whether the field `message` holds the transmitted message, copied from our test vector, on a miscorrected frame.
fn holds_what_was_sent(
    fields: &Map<String, Json>,
    problem: &Problem,
    report: &Report,
    generator: &VectorGenerator,
) -> Option<bool> {
    let a = report.get(Quantity::Message)?.alphabet()?;
    let word = |name: &str| -> Option<Vec<Element>> {
        fields.get(name)?.as_array()?.iter().map(|symbol| a.with_integer(symbol.as_u64()?.try_into().ok()?)).collect()
    };
    let theirs =
        generator.encode(&word("message")?).filter(|theirs| Some(&theirs[..]) != report.symbols(Quantity::Codeword))?;
    if let Some(sent) = word("sent") {
        return Some(sent == theirs);
    }
    // A faulty decoder that corrects too few errors seldom fails at exactly t + 1 errors, unless t is 1.
    let received = &problem.plan.word.as_ref()?.transmission.received;
    let distance = received.iter().zip(&theirs).filter(|(got, sent)| got.is_some_and(|got| got != **sent)).count();
    Some(distance == generator.radius()? + 1 && (distance > 2 || fields.contains_key("codeword")))
}
