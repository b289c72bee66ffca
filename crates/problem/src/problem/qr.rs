//! The keys of the task qr.

use std::sync::Arc;

use itertools::Itertools;

use super::plan::{EditableWord, Plan};
use super::source::{Read, Source};
use super::transmission::Transmission;
use super::{Keys, Problem};
use crate::algebra::Element;
use crate::explain::qr::{Codeword, Reading};
use crate::notation::{Alphabet, Mistake, Piece};
use crate::qr::{LEVELS, Symbol};
use crate::timeline::Script;

/// The reader's keys that the blocks' decodes take over.
const PASSED_ON: [&str; 4] = ["algorithm", "elements", "names", "symbol"];

fn modules(text: Piece) -> Result<Vec<Option<bool>>, Mistake> {
    let module = |(at, c): (usize, char)| match c {
        '#' | '1' => Ok(Some(true)),
        '.' | '0' => Ok(Some(false)),
        '?' | '*' => Ok(None),
        _ => Err(text.slice(at..at + c.len_utf8()).mistake("expected # for dark, . for light or ? for erased")),
    };
    text.text.char_indices().filter(|&(_, c)| !c.is_whitespace() && c != ';').map(module).collect()
}

/// The decode of one of a symbol's words, as a problem of its own. A block's takes the reader's `keys`.
fn decode(word: Codeword, keys: &Keys) -> Script {
    let keys = match word {
        Codeword::Format(bits) => Keys::default()
            .with("code", "qr-format")
            .with("masked", false)
            .with("received", Alphabet::bits().typed_word(bits)),
        Codeword::Block { bytes, data } => {
            let typed = |byte: &Option<Element>| byte.map_or("*".into(), |byte| format!("{:02x}", byte.value()));
            let received = format!("hex:{}", bytes.iter().map(typed).join(" "));
            keys.clone().with("code", format!("qr({},{data})", bytes.len())).with("received", received)
        }
    };
    Problem::new(keys).expect("the keys were tried").plan.script
}

impl Source<'_> {
    pub fn qr(&self) -> Read<Plan> {
        let symbol = self.qr_symbol()?;
        let given = PASSED_ON.iter().filter_map(|key| Some((key, self.text(key)?)));
        let keys = given.fold(Keys::default().with("elements", "hex"), |keys, (key, text)| keys.with(key, text));
        // Whatever is wrong with those keys is found now, and not in the middle of the steps.
        let trial = Problem::new(keys.clone().with("code", "qr(26,16)").with("random-erasures", 1))?;
        let received = symbol.modules.iter().map(|module| module.map(Element::from)).collect();
        let transmission = Transmission { received, message: None, codeword: None };
        let word = EditableWord { side: Some(symbol.size), ..EditableWord::new(&Alphabet::bits(), 0, transmission) };
        let heading =
            vec![text!("QR code, version {}", symbol.version()), text!("{} × {} modules", symbol.size, symbol.size)];
        let reading = Reading { symbol, decoder: Box::new(move |word| decode(word, &keys)) };
        Ok(Plan {
            word: Some(Arc::new(word)),
            algorithm: trial.plan.algorithm,
            ..Plan::new(heading, &trial.plan.alphabet, move |out| reading.tell(out))
        })
    }

    fn qr_symbol(&self) -> Read<Symbol> {
        if let Some(modules) = self.get("modules", modules)? {
            return Symbol::new(modules).map_err(|reason| self.error("modules", reason));
        }
        let text = self.text("text").ok_or_else(|| self.error("text", "this is needed, unless a picture is given"))?;
        let level = self.choice("level", &LEVELS)?.unwrap_or(LEVELS[0].1);
        Symbol::of_text(text, level).map_err(|reason| self.error("text", reason))
    }
}
