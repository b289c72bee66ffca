//! Codes as graphs of bits and checks, and the decoders that work along the edges.

pub mod beliefs;
mod cycle;
mod exchange;
mod figure;
pub mod flipping;
mod graph;
mod matrix;
mod messages;
pub mod peeling;
mod reasons;
pub mod structure;
mod walk;

use crate::timeline::Recorder;
use std::sync::Arc;

use itertools::Itertools;

use super::block::{Attempt, DecoderScript, Decoding};
use crate::algebra::Element;
use crate::codes::{CodeError, Tanner};
use crate::engine::Correction;
use crate::model::Block;
use crate::scene::{Expr, Fact, Name, Op, Pane, Scene, Value};
use crate::text::counted;

const DECISIONS: Name = Name::of("y");
const FAILED: Name = Name::of("failed");

/// A binary code with the graph of its checks.
pub struct GraphCode {
    block: Block,
    graph: Tanner,
}

impl GraphCode {
    fn of(block: &Block) -> Result<Arc<GraphCode>, CodeError> {
        Ok(GraphCode::by(block, &block.code.tanner()?))
    }

    fn by(block: &Block, graph: &Tanner) -> Arc<GraphCode> {
        Arc::new(GraphCode { block: block.clone(), graph: graph.clone() })
    }

    /// Whether the whole graph can be drawn in 80 columns.
    fn is_small(&self) -> bool {
        self.graph.bits() <= 24 && self.graph.checks() <= 18 && self.graph.edges() <= 100
    }

    /// A decoder's script, with the bare graph as the picture of its first step.
    fn script(
        self: Arc<Self>,
        tell: impl Fn(&mut Recorder, &Arc<Decoding>, &Arc<GraphCode>) -> Attempt + Send + Sync + 'static,
    ) -> DecoderScript {
        let code = self.clone();
        DecoderScript::new(move |out, this| tell(out, this, &code)).with_opening(move |_| Some(self.figure().picture()))
    }

    /// The reader counts the checks as they do the positions.
    fn check_number(&self, check: usize) -> usize {
        check + self.block.layout.base
    }

    fn check_list(&self, checks: &[usize]) -> Value {
        Value::list(checks.iter().map(|&check| self.check_number(check)))
    }

    fn failed(&self, iteration: usize, checks: &[usize]) -> Fact {
        let fact = FAILED.sub(iteration).fact(self.check_list(checks));
        if checks.is_empty() { fact } else { fact.note(text!("{} with an odd sum", counted(checks.len(), "check"))) }
    }

    fn bit_list(&self, bits: &[usize]) -> Value {
        Value::list(bits.iter().map(|&bit| self.block.position(bit)).sorted())
    }

    /// The sum of some bits, of which there may be none.
    fn sum(&self, terms: impl Iterator<Item = Expr>) -> Expr {
        let terms = terms.collect_vec();
        if terms.is_empty() { self.block.symbols.of(Element::ZERO).into() } else { Op::Sum.of(terms) }
    }
}

/// The step that takes a word which satisfies every check as the codeword.
fn accepted(this: &Arc<Decoding>, correction: &Correction, sources: Vec<Name>, picture: Option<Pane>) -> Scene {
    let word = this.block.word(correction.codeword.as_deref().unwrap_or_default());
    let mut scene = this.difference(correction).illustrated(picture);
    scene.facts.insert(0, this.words.codeword.fact(word).from(sources));
    scene.why(
        "Every check holds, so this word is a codeword. The errors are the positions where it differs from the \
               received word.",
    )
}
