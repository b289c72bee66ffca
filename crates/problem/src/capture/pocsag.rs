//! The calls that POCSAG's batches carry (ITU-R M.584-2, Annex 1).

use crate::text::sanitize_line;

/// The first 21 bits of the word 0x7A89C197, which fills a place with nothing to send.
const IDLE: u32 = 0x7A89_C197 >> 11;
/// The first of the 21 bits is set in a word of a message, and clear in an address.
const MESSAGE: u32 = 1 << 20;

/// A call whose message may go on into the next batch.
#[derive(Default)]
pub struct CallParser {
    /// The address and the function.
    current: Option<(u32, u32)>,
    /// The bits of its message that make no whole character yet, or that this batch has added.
    bits: Vec<bool>,
}

impl CallParser {
    /// A line for each call in a batch. A word that is lost ends its call.
    pub fn read(&mut self, words: &[Option<u32>], is_continuation: bool) -> Vec<String> {
        if !is_continuation {
            *self = CallParser::default();
        }
        let (mut lines, mut is_new) = (Vec::new(), false);
        for (index, word) in (0..).zip(words) {
            if let Some(word) = word.filter(|word| word & MESSAGE != 0) {
                self.bits.extend((0..20).rev().map(|bit| word >> bit & 1 == 1));
                continue;
            }
            lines.extend(self.line(is_new));
            // An address's lowest three bits are not sent: they are the pair of words in which it stands.
            let current = word.filter(|&word| word != IDLE).map(|word| (word >> 2 << 3 | (index / 2), word & 3));
            (*self, is_new) = (CallParser { current, bits: Vec::new() }, true);
        }
        lines.extend(self.line(is_new));
        lines
    }

    /// Function 0 is for digits, and the others are read as text. Each character comes lowest bit first.
    fn line(&mut self, is_new: bool) -> Option<String> {
        let (address, function) = self.current?;
        let width = if function == 0 { 4 } else { 7 };
        let whole: Vec<bool> = self.bits.drain(..self.bits.len() / width * width).collect();
        let codes = whole.chunks(width).map(|bits| bits.iter().rev().fold(0, |code, &bit| code << 1 | u8::from(bit)));
        let character =
            |code: u8| char::from(if function == 0 { b"0123456789.U -]["[usize::from(code)] } else { code });
        let text: String = codes.map(character).collect();
        let text = sanitize_line(text.trim_end_matches(|c: char| c.is_control()));
        match (is_new, text.is_empty()) {
            (true, true) => Some(format!("call to {address}, function {function}")),
            (true, false) => Some(format!("call to {address}, function {function}: {text}")),
            (false, is_empty) => (!is_empty).then(|| format!("call to {address} goes on: {text}")),
        }
    }
}
