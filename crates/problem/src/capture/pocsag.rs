//! Extracts the pager calls from POCSAG batches (ITU-R M.584-2, Annex 1).

use crate::text::sanitize_line;

/// The first 21 bits of the idle codeword 0x7A89C197, which is sent when there is nothing else to send.
const IDLE: u32 = 0x7A89_C197 >> 11;
/// The flag bit, which is 1 in a message codeword and 0 in an address codeword.
const MESSAGE: u32 = 1 << 20;

/// Reassembles calls from codewords. A call's message may continue into the next batch.
#[derive(Default)]
pub struct CallParser {
    /// The address and the function bits of the call in progress.
    current: Option<(u32, u32)>,
    /// The message bits that have not been turned into characters yet.
    bits: Vec<bool>,
}

impl CallParser {
    /// Returns a line of text for each call in a batch. A codeword that failed to decode ends its call.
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
            // The lowest three bits of an address are not sent. They are the index of its pair of codewords in the
            // batch.
            let current = word.filter(|&word| word != IDLE).map(|word| (word >> 2 << 3 | (index / 2), word & 3));
            (*self, is_new) = (CallParser { current, bits: Vec::new() }, true);
        }
        lines.extend(self.line(is_new));
        lines
    }

    /// Formats the call in progress. Function 0 is numeric and the others are text. Characters are sent lowest bit
    /// first.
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
            (false, is_empty) => (!is_empty).then(|| format!("call to {address} continues: {text}")),
        }
    }
}
