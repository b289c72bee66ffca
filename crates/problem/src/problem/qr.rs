//! The keys of the task qr.

use std::sync::Arc;

use qrcode::EcLevel;

use super::plan::{EditableWord, Plan};
use super::spec::{CodeName, Word};
use super::transmission::Transmission;
use super::{Key, Problem, Read, Setting, Spec};
use crate::algebra::{Element, Field};
use crate::explain::qr::{Codeword, Reading};
use crate::notation::{Alphabet, Notation};
use crate::qr::Symbol;
use crate::timeline::Script;

/// The reader's keys that the blocks' decodes take over.
const PASSED_ON: [Key; 4] = [Key::Algorithm, Key::Elements, Key::Names, Key::Symbol];

/// The decode of one of a symbol's words, as a problem of its own. A block's takes the keys in `passed_on`.
fn decode(word: Codeword, passed_on: &Spec) -> Script {
    let spec = match word {
        Codeword::Format(bits) => Spec::default().with_all([
            Setting::Code(CodeName::known("qr-format")),
            Setting::Masked(false),
            Setting::Received(Word::Symbols(Alphabet::bits(), bits.into())),
        ]),
        Codeword::Block { bytes, data } => {
            let code = CodeName::known(&format!("qr({},{data})", bytes.len()));
            let a =
                Alphabet::new(&Field::new(256).expect("there is a field of 256 elements")).in_notation(Notation::Hex);
            passed_on.clone().with(Setting::Code(code)).with(Setting::Received(Word::Symbols(a, bytes.into())))
        }
    };
    Problem::pose(spec).expect("the keys were tried").plan.script
}

pub fn plan(spec: &Spec) -> Read<Plan> {
    let symbol = qr_symbol(spec)?;
    let passed_on = Spec::default().with(Setting::Elements(Notation::Hex)).taking(spec, &PASSED_ON);
    // Whatever is wrong with those keys is found now, and not in the middle of the steps.
    let trial = [Setting::Code(CodeName::known("qr(26,16)")), Setting::RandomErasures(1)];
    let trial = Problem::pose(passed_on.clone().with_all(trial))?;
    let received = symbol.modules.iter().map(|module| module.map(Element::from)).collect();
    let transmission = Transmission { received, message: None, codeword: None };
    let word = EditableWord { side: Some(symbol.size), ..EditableWord::new(&Alphabet::bits(), 0, transmission) };
    let heading =
        vec![text!("QR code, version {}", symbol.version()), text!("{} × {} modules", symbol.size, symbol.size)];
    let reading = Reading { symbol, decoder: Box::new(move |word| decode(word, &passed_on)) };
    Ok(Plan {
        word: Some(Arc::new(word)),
        algorithm: trial.plan.algorithm,
        ..Plan::new(heading, &trial.plan.alphabet, move |out| reading.tell(out))
    })
}

fn qr_symbol(spec: &Spec) -> Read<Symbol> {
    match (&spec.modules, &spec.text) {
        (Some(symbol), _) => Ok(symbol.clone()),
        (None, Some(text)) => spec.blame(Key::Text, Symbol::of_text(text, spec.level.unwrap_or(EcLevel::M))),
        (None, None) => Err(spec.error(Key::Text, "this is needed, unless a picture is given")),
    }
}
