//! A small code, listed whole.

use std::sync::Arc;

use crate::algebra::{Element, weight};
use crate::engine::nearest::nth_message;
use crate::model::Block;
use crate::scene::{Cell, Quantity, Scene, Table, Value};
use crate::timeline::{Cancellable, Recorder, Stage};

const LARGEST_CODEBOOK: usize = 256;

pub fn tell(out: &mut Recorder, block: &Arc<Block>) -> Cancellable<()> {
    let (f, k) = (block.code.field(), block.code.k());
    let Some(size) = (f.size() as usize).checked_pow(k as u32).filter(|&size| size <= LARGEST_CODEBOOK) else {
        return Ok(());
    };
    let entry = |index| {
        let message = block.layout.arrange(&nth_message(index, k, f));
        (block.word(&message), block.code.encode(&message))
    };
    let entries: Vec<(Value, Vec<Element>)> = (0..size).map(entry).collect();
    let words: Value = entries.iter().map(|(_, word)| block.word(word)).collect();
    out.show(Stage::Codebook, || {
        let columns = columns![
            ("", ""),
            ("message", block.symbols.widest_word(k)),
            ("codeword", block.symbols.widest_word(block.code.n())),
            ("weight", ""),
        ];
        let table = Table::tableau_with(&columns, size, block, move |block, i| {
            let (message, codeword) = &entries[i];
            vec![Cell::default(), message.clone().into(), block.word(codeword).into(), weight(codeword).into()]
        });
        Scene::new("The codebook")
            .pane(table.unfocused().titled(text!("All {size} codewords")))
            .why("The code is small enough to list in full, with each message beside its codeword.")
            .line(3)
    })?;
    out.answer(Quantity::Codebook, words);
    Ok(())
}
