//! The parity bit that follows a word of a code whose distance is odd, and lets one more error be detected.

use super::{DecoderScript, Found};
use crate::algebra::{Element, weight};
use crate::engine::Failure;
use crate::scene::{Cell, Name, Scene, Table, Tone};
use crate::text::counted;
use crate::timeline::Stage;

const PARITY: Name = Name::of("parity");

/// A decoder of radius t, followed by a check of the parity bit that `arrived`.
pub fn checked(decoder: DecoderScript, arrived: Element, t: usize) -> DecoderScript {
    DecoderScript::new(move |out, this| {
        let found: Found = decoder.run(out, this)??;
        let Some(codeword) = &found.correction.codeword else { return Ok(found) };
        let (ones, erased) = (weight(codeword), this.received.erased().len());
        let own = Element::from(ones % 2 == 1);
        let errors = found.correction.positions.len() - erased + usize::from(own != arrived);
        // With the parity bit, the distance is 2t + 2.
        let is_within_reach = 2 * errors + erased <= 2 * t + 1;
        out.show(Stage::Codeword, || {
            let verdict = match (own == arrived, is_within_reach) {
                (true, _) => text!("That is the bit that arrived."),
                (false, true) => text!("The opposite bit was received, so the parity bit itself is wrong."),
                (false, false) => text!(
                    "The opposite bit was received. That makes {} in all, which is more than the code can correct.",
                    counted(errors, "error")
                ),
            };
            let rows = vec![
                PARITY.cell(this.block.symbols.of(own)).labelled("parity of the codeword"),
                Cell::from(this.block.symbols.of(arrived)).tone_if(own != arrived, Tone::Bad).labelled("parity bit that arrived"),
            ];
            Scene::new("Check the parity bit")
                .pane(this.corrected_pane(&found.correction, false))
                .pane(Table::list(rows).titled("Parity"))
                .fact(PARITY.fact(this.block.symbols.of(own)).from([this.words.codeword]))
                .why(text!(
                    "One more bit is sent after the codeword, to make the number of ones even. This codeword has {}, so \
                     that bit should be {}. {verdict}",
                    counted(ones, "one"),
                    this.block.symbols.of(own)
                ))
        })?;
        if is_within_reach { Ok(found) } else { Err(Failure::BeyondRadius { errors, radius: t }.into()) }
    })
}
