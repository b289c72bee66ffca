//! The steps of decoding: each inner block, and then the outer word.

use super::picture::{BlockPicture, DecodedBlock};
use std::sync::Arc;

use super::OUTER;
use crate::algebra::{Element, Matrix, weight};
use crate::codes::Received;
use crate::engine::{ConcatenatedDecoder, Correction, InnerBlock};
use crate::explain::block::{DecoderScript, Decoding, counting, decode, reason};
use crate::model::{Block, ConcatenatedBlocks};
use crate::scene::{Cell, Method, Name, Pane, Quantity, Scene, Table, Tone, Value};
use crate::text::counted;
use crate::timeline::{Cancellable, Child, Narration, Outcome, Past, Recorder, Stage, Step};

const BLOCK: Name = Name::of("block");

const LEADER: Name = Name::of("leader");

const SYNDROME: Name = Name::of("inner");

static METHOD: Method = Method {
    name: "Concatenated decoding",
    lines: &[
        "decode each inner block, and read its message as one outer symbol",
        "decode the outer word",
        "encode the outer codeword again, block by block",
    ],
    invariant: "However many symbols of one block are wrong, the outer decoder sees at most one error there.",
};

/// One word to decode, with the decoders for it.
pub struct ReceivedBlocks {
    pub code: Arc<ConcatenatedBlocks>,
    pub inner: DecoderScript,
    pub outer: DecoderScript,
    pub received: Received,
    pub sent: Option<Vec<Element>>,
}

impl ReceivedBlocks {
    pub fn tell(self: &Arc<Self>, out: &mut Recorder) -> Cancellable<()> {
        let code = &self.code;
        code.argue(out);
        out.method(&METHOD).show(Stage::Start, || {
            let why = "Each symbol of an outer codeword was sent as one block of an inner code. The inner decoder \
                corrects scattered errors. The outer decoder then corrects the blocks that the inner decoder got \
                wrong.";
            code.both_codes("The two codes").illustrated(self.picture(&Past::default())).why(why)
        })?;
        let (inner, outer) = (self.inner.silent(&code.inner), self.outer.silent(&code.outer));
        let decoder = ConcatenatedDecoder::new(&code.whole, &self.received, inner, outer)
            .expect("the word was read for this code");
        let decoder = self.decode_blocks(out, decoder)?;
        let outer = Arc::new(Decoding { words: OUTER, ..Decoding::of(&code.outer, decoder.outer_word()) });
        out.show(Stage::Inner, || {
            let why = "The symbols from the blocks form a received word $y$ for the outer code. The outer decoder \
                looks for the error $z$, which shows the blocks that were decoded wrongly. Removing it gives the \
                codeword $w$.";
            Scene::new("The outer word").pane(outer.plain_pane(None)).pane(outer.block.summary()).why(why).line(1)
        })?;
        let overrides = out.changeable_answer(Quantity::OuterReceived, outer.block.word(outer.received.symbols()));
        let outer = match overrides.as_ref().and_then(Value::symbols).filter(|word| word.len() == outer.block.code.n())
        {
            Some(word) => Arc::new(Decoding {
                received: Received::from(&outer.block.layout.arrange(word)[..]),
                ..(*outer).clone()
            }),
            None => outer,
        };
        let result = self.outer.run(out, &outer)?.and_then(|found| Ok((decoder.correction(&found.correction)?, found)));
        // The outer decoder may have had stages of the same names.
        code.argue(out);
        match result {
            Ok((whole, found)) => self.conclude(out.method(&METHOD), &found.correction, whole),
            Err(failure) => {
                let reason = reason(&outer.block, failure);
                let why = text!("The outer decoder stops: {reason}. Too many inner blocks were decoded wrongly.");
                let scene = || Scene::new("Failed").pane(outer.plain_pane(None)).why(why).tone(Tone::Bad).line(1);
                out.method(&METHOD).show(Stage::Failed, scene)?;
                out.fail(text!("in the outer code, {reason}"));
                Ok(())
            }
        }
    }

    fn decode_blocks(
        self: &Arc<Self>,
        out: &mut Recorder,
        decoder: ConcatenatedDecoder,
    ) -> Cancellable<ConcatenatedDecoder> {
        let (inner, context) = (&self.code.inner, self.clone());
        let checks = inner.code.parity_check().unwrap_or_default();
        let narration = Narration::new(Stage::Inner, {
            let checks = checks.clone();
            move |now| context.inner_scene(&checks, now.past)
        });
        let (decoder, blocks) = out.collect(decoder, narration)?;
        let none = vec![Element::ZERO; inner.code.n()];
        let leader = |block: &InnerBlock| inner.word(block.decoded.as_ref().map_or(&none, |(leader, _)| leader));
        let syndrome = |block| inner.symbols.of_word(syndrome_of(block, &checks, inner));
        out.answer(Quantity::InnerSyndromes, Value::list(blocks.iter().map(syndrome)));
        out.answer(Quantity::InnerLeaders, Value::list(blocks.iter().map(leader)));
        Ok(decoder)
    }

    /// The blocks as their own decoder has read them so far.
    fn picture(&self, past: &Past<InnerBlock>) -> Pane {
        let (code, blocks) = (self.code.clone(), past.clone());
        let block = move |i: usize| {
            Some(match &blocks.get(i)?.decoded {
                Some((leader, symbol)) => DecodedBlock {
                    errors: code.inner.layout.arrange(leader).iter().map(|error| !error.is_zero()).collect(),
                    symbol: OUTER.received.at(code.number(i)).cell(code.outer.symbols.of(*symbol)),
                },
                None => DecodedBlock { errors: vec![false; code.inner.code.n()], symbol: Cell::erased() },
            })
        };
        let (code, received) = (self.code.clone(), self.received.clone());
        BlockPicture { code, received, block: Arc::new(block), in_hand: past.len().checked_sub(1) }.pane()
    }

    /// The blocks with all the errors that both decoders found, and the outer symbols that had to be corrected.
    fn final_picture(&self, outer: &Correction, whole: &Correction) -> Pane {
        let (code, errors) = (self.code.clone(), whole.error.clone());
        let [symbols, changes] =
            [outer.codeword.as_deref().unwrap_or_default(), &outer.error].map(|word| code.outer.layout.arrange(word));
        let block = move |i: usize| {
            let (length, name) = (code.inner.code.n(), OUTER.codeword.at(code.number(i)));
            let errors = errors[i * length..][..length].iter().map(|error| !error.is_zero()).collect();
            Some(DecodedBlock {
                errors,
                symbol: name.cell(code.outer.symbols.of(symbols[i])).tone_if(!changes[i].is_zero(), Tone::Good),
            })
        };
        BlockPicture { code: self.code.clone(), received: self.received.clone(), block: Arc::new(block), in_hand: None }
            .pane()
    }

    fn blocks_pane(&self, checks: &Matrix, past: &Past<InnerBlock>) -> Pane {
        let (code, rows) = (self.code.clone(), past.clone());
        let block = code.inner.symbols.widest_word(code.inner.code.n());
        let columns = columns![
            ("block", ""),
            ("received", block.clone()),
            ("syndrome", ""),
            ("leader", block),
            ("outer symbol", code.outer.symbols.widest()),
        ];
        let table = Table::tableau_with(&columns, past.len(), checks, move |checks, i| {
            let InnerBlock { received, decoded, .. } = &rows[i];
            let (inner, number) = (&code.inner, code.number(i));
            let [leader, symbol] = match decoded {
                Some((leader, symbol)) => [
                    LEADER.at(number).cell(inner.word(leader)).tone_if(weight(leader) == 0, Tone::Faint),
                    OUTER.received.at(number).cell(code.outer.symbols.of(*symbol)),
                ],
                None => [Cell::text("failed").tone(Tone::Bad), Cell::erased()],
            };
            let syndrome = SYNDROME.at(number).cell(inner.plain().of_word(syndrome_of(&rows[i], checks, inner)));
            vec![Cell::text(number), BLOCK.at(number).cell(inner.word(received.symbols())), syndrome, leader, symbol]
        });
        table.growing_to(self.code.outer.code.n()).titled("Inner blocks").detailed(text!(
            "{} · numbered {}",
            self.code.inner.name,
            counting(self.code.number(0))
        ))
    }

    fn inner_scene(&self, checks: &Matrix, past: &Past<InnerBlock>) -> Step {
        let ConcatenatedBlocks { inner, outer, .. } = &*self.code;
        let block = &past[past.len() - 1];
        let number = self.code.number(past.len() - 1);
        let [received, syndrome, leader] = [BLOCK, SYNDROME, LEADER].map(|name| name.at(number));
        let mut facts = vec![
            syndrome
                .fact(inner.plain().of_word(syndrome_of(block, checks, inner)))
                .from([received])
                .note("the block's syndrome"),
        ];
        if let Some((error, carried)) = &block.decoded {
            let symbol = OUTER.received.at(number).fact(outer.symbols.of(*carried)).from([received, leader]);
            facts.push(leader.fact(inner.word(error)).from([syndrome]));
            facts.push(symbol.note(text!("spelled {}", inner.symbols.of_word(self.code.whole.coordinates(*carried)))));
        }
        let why = match block.decoded.as_ref().map(|(error, _)| weight(error)) {
            None => "The inner decoder gives up on this block, so its outer symbol is erased.",
            Some(0) => "The block is an inner codeword, and its message gives one symbol of the outer word.",
            Some(_) => {
                "Subtracting the coset leader from the block gives an inner codeword, whose message is one outer \
                 symbol. If the block had too many errors, this symbol is wrong and the outer code must correct it."
            }
        };
        let decoding = Arc::new(Decoding::of(inner, block.received.clone()));
        Scene::new(text!("Inner block {number}"))
            .pane(self.picture(past).required())
            .pane(self.blocks_pane(checks, past))
            .facts(facts)
            .why(why)
            .child(Child::with_context("this block's decode", &self.inner, move |decoder, out| {
                decode(out, &decoding, decoder)
            }))
    }

    fn conclude(&self, out: &mut Recorder, outer_correction: &Correction, whole: Correction) -> Cancellable<()> {
        let ConcatenatedBlocks { inner, outer, layout, .. } = &*self.code;
        let a = &inner.symbols;
        let outer_codeword = outer_correction.codeword.clone().unwrap_or_default();
        let outer_message = outer.code.message_of(&outer_codeword);
        let codeword = whole.codeword.clone().unwrap_or_default();
        let outcome = match &self.sent {
            Some(sent) if *sent != codeword => Outcome::Miscorrected,
            _ if whole.positions.is_empty() => Outcome::Clean,
            _ => Outcome::Corrected,
        };
        let message = a.of_word(self.code.whole.message_in(&outer_codeword));
        out.show(Stage::Message, || {
            ending(outcome, whole.positions.len())
                .pane(self.final_picture(outer_correction, &whole).required())
                .pane(self.code.encoded_pane(&outer_codeword, outer.code.n(), Some(self.received.clone())))
                .fact(OUTER.message.fact(outer.word(&outer_message)).from([OUTER.codeword]))
                .fact(Name::of("m").fact(message.clone()).from([OUTER.message]).note("spelled out"))
                .line(2)
        })?;
        out.answer(Quantity::OuterPositions, Value::list(outer.positions(&outer_correction.positions)));
        out.answer(Quantity::OuterValues, outer.word(&outer_correction.values()));
        out.answer(Quantity::OuterCodeword, outer.word(&outer_codeword));
        out.answer(Quantity::OuterMessage, outer.word(&outer_message));
        out.answer(Quantity::Positions, Value::list(whole.positions.iter().map(|i| i + layout.base)));
        out.answer(Quantity::Values, a.of_word(whole.values()));
        out.answer(Quantity::Error, a.of_word(whole.error));
        out.answer(Quantity::Codeword, a.of_word(codeword));
        out.answer(Quantity::Message, message);
        out.report.outcome = outcome;
        Ok(())
    }
}

fn syndrome_of(block: &InnerBlock, checks: &Matrix, inner: &Block) -> Vec<Element> {
    checks.apply(block.received.symbols(), inner.code.field())
}

fn ending(outcome: Outcome, errors: usize) -> Scene {
    match outcome {
        Outcome::Miscorrected => Scene::new("Miscorrected").tone(Tone::Bad).why(
            "This is a codeword, but not the one that was sent. Too many inner blocks were decoded wrongly, so the \
             outer decoder miscorrected.",
        ),
        Outcome::Clean => {
            Scene::new("Clean").tone(Tone::Good).why("Every block was a codeword, and so was the outer word.")
        }
        _ => Scene::new(text!("Corrected {}", counted(errors, "error"))).tone(Tone::Good).why(
            "Encoding each outer symbol again gives the whole codeword. Each block that the inner decoder got wrong \
             was only one symbol error for the outer code.",
        ),
    }
}
