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
            text!("A non-zero outer codeword has a weight of at least {}", counted(outer_distance, "symbol")),
            [comes_to(weight(code.outer.word_called("w", &light)), blocks.len())],
            "The codes are linear, so the distance between any two codewords equals the weight of some codeword.",
        )
        .line(
            text!("Each non-zero symbol becomes a block of weight at least {inner_distance}"),
            blocks.iter().take(3).map(|block| comes_to(weigh(block), algebra::weight(block))),
            "A non-zero outer symbol is a non-zero message for the inner code, so its block is a non-zero inner \
             codeword.",
        )
        .line(
            text!("So the minimum distance is at least the product, {}", outer_distance * inner_distance),
            [equal(whole, Op::Sum.of(blocks.iter().map(weigh)))],
            "Yet each decoder has only a short word to deal with.",
        )
        .line(
            "Decoding fails only if several blocks have too many errors",
            [comes_to(needed, blocks_needed * errors_needed).note("errors at the least")],
            "A block is decoded wrongly only if its errors exceed the inner radius, and the outer decoder fails only \
             if too many blocks are wrong. Extra errors in a wrong block change nothing, so bursts do little harm.",
        )
}
