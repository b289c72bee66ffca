//! The steps of encoding: the outer codeword, and then each block.

use std::sync::Arc;

use super::{OUTER, SENT};
use crate::algebra::Element;
use crate::explain::block::encode::{EncoderCircuit, encode};
use crate::model::{Block, ConcatenatedBlocks};
use crate::scene::{Quantity, Scene};
use crate::text::counted;
use crate::timeline::{Cancellable, Child, Narration, Recorder, Stage, Step};

pub fn tell_encoding(out: &mut Recorder, code: &Arc<ConcatenatedBlocks>, message: &[Element]) -> Cancellable<()> {
    code.argue(out);
    let outer_message = code.whole.outer_message(message);
    let outer_codeword = code.outer.code.encode(&outer_message);
    out.show(Stage::Outer, || {
        let facts = [
            OUTER.message.fact(code.outer.word(&outer_message)),
            OUTER.codeword.fact(code.outer.word(&outer_codeword)).from([OUTER.message]),
        ];
        let symbols = counted(code.inner.code.k(), "symbol");
        let why = text!(
            "Each group of {symbols} of the message forms one outer symbol. The outer code then encodes \
            these outer symbols."
        );
        let child = encoder("the outer encoder", &code.outer, outer_message);
        code.both_codes("The outer codeword").facts(facts).why(why).child(child)
    })?;
    let word = outer_codeword.clone();
    out.narrate(
        0..word.len(),
        Narration::with_context(Stage::Inner, code, move |code, now| block_scene(code, &word, now.index)),
    )?;
    out.answer(Quantity::Codeword, code.inner.symbols.of_word(code.whole.blocks(&outer_codeword)));
    Ok(())
}

fn encoder(title: &'static str, block: &Block, message: Vec<Element>) -> Child {
    Child::with_context(title, block, move |block, out| encode(out, block, &message, EncoderCircuit::Generator))
}

fn block_scene(code: &Arc<ConcatenatedBlocks>, outer_codeword: &[Element], place: usize) -> Step {
    let (inner, number) = (&code.inner, code.number(place));
    let symbol = outer_codeword[code.outer.place(place)];
    Scene::new(text!("Block {number}"))
        .pane(code.encoded_pane(outer_codeword, place + 1, None))
        .fact(SENT.at(number).fact(inner.symbols.of_word(code.whole.block(symbol))).from([OUTER.codeword.at(number)]))
        .why("We write the outer symbol as a vector, and encode that vector as one message of the inner code.")
        .child(encoder("the inner encoder", inner, inner.layout.arrange(&code.whole.coordinates(symbol))))
}
