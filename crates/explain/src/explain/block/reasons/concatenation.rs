//! Why one code inside another multiplies their distances (Roth, *Introduction to Coding Theory*, section 12.1).

use std::sync::Arc;

use super::weight;
use crate::algebra;
use crate::model::ConcatenatedBlocks;
use crate::scene::{Op, Value};
use crate::text::counted;
use crate::timeline::{Argument, comes_to, equal};

pub fn distances(code: &Arc<ConcatenatedBlocks>) -> Argument {
    let (inner, light) = (&code.inner, code.outer.light_codeword());
    let [outer_distance, inner_distance] = [&code.outer, inner].map(|block| block.known_distance());
    let blocks: Vec<_> =
        light.iter().filter(|symbol| !symbol.is_zero()).map(|&symbol| code.whole.block(symbol)).collect();
    let weigh = |block: &Vec<_>| weight(inner.symbols.of_word(&block[..]).into());
    let whole = weight(inner.symbols.of_word(code.whole.blocks(&light)).called("c"));
    let [blocks_needed, errors_needed] = [outer_distance, inner_distance].map(|distance| distance.div_ceil(2));
    let needed = Value::from(blocks_needed).called("bad blocks") * Value::from(errors_needed).called("errors each");
    Argument::new("Why the two codes are stronger together")
        .line(
            text!("An outer codeword other than 0 has at least {} not 0", counted(outer_distance, "symbol")),
            [comes_to(weight(code.outer.word_called("w", &light)), blocks.len())],
            "The codes are linear, so the weight of one codeword stands for the distance between any two.",
        )
        .line(
            text!("Each of those becomes a block of weight at least {inner_distance}"),
            blocks.iter().take(3).map(|block| comes_to(weigh(block), algebra::weight(block))),
            "A symbol that is not 0 is an inner message that is not 0, and its block is an inner codeword.",
        )
        .line(
            text!("So the distances multiply, to at least {}", outer_distance * inner_distance),
            [equal(whole, Op::Sum.of(blocks.iter().map(weigh)))],
            "Yet each decoder has only a short word to deal with.",
        )
        .line(
            "To defeat the decoder, errors must defeat several blocks",
            [comes_to(needed, blocks_needed * errors_needed).note("errors at the least")],
            "A block is wrong only beyond the inner radius, and the outer decoder only beyond its own. More errors in one \
             block cost nothing more, which is why bursts do little harm.",
        )
}
