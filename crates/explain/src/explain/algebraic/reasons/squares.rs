//! Why a binary BCH code needs only half of the work (Berlekamp, *Algebraic Coding Theory*, section 7.6).

use super::{ErrorPattern, SHOWN};
use crate::algebra::Element;
use crate::engine::berlekamp::Berlekamp;
use crate::explain::algebraic::Context;
use crate::explain::algebraic::binary::miss;
use crate::timeline::{Argument, comes_to, equal};

pub fn squares(cx: &Context) -> Argument {
    let (e, zero) = (ErrorPattern::of(cx), cx.block().large.of(Element::ZERO));
    let (t, syndromes) = (cx.checks.count() / 2, &e.cx.found.syndromes);
    // Syndromes that were given need not be those of any binary word.
    let is_binary = (0..t).all(|j| syndromes[2 * j + 1] == cx.block().large.field.pow(syndromes[j], 2));
    let halves = || 0..if is_binary { t.min(SHOWN) } else { 0 };
    let summed = |j: usize| {
        let is_bit = |&(_, value): &(usize, Element)| value == Element::ONE;
        let term = |error: &(usize, Element)| {
            if is_bit(error) { e.cx.locator_of(error.0).pow(j as i64 + 1) } else { e.share(error.0, j) }
        };
        equal(e.cx.syndrome(j), e.sum(e.all.iter().map(term)))
    };
    let rows = Berlekamp::new(&cx.block().large.field, syndromes).zip(halves());
    Argument::new("Why a binary code needs half the work")
        .about(e.pane())
        .line(
            "Every error is 1, so $S_j$ is the sum of the locators' powers",
            (0..cx.checks.count().min(2)).map(summed),
            text!("So only the positions are unknown, and there are no values to find. {}", e.origin),
        )
        .line(
            "Squaring a sum squares each term, so $S_(2j) = S_j²$",
            halves().map(|j| equal(e.cx.syndrome(2 * j + 1), e.cx.syndrome(j).pow(2))),
            "In characteristic 2 the cross terms come in pairs, which cancel.",
        )
        .line(
            "So a row that fits an odd-numbered syndrome also fits the next one",
            rows.map(|(row, j)| comes_to(miss(&e.cx, &row.locator, 2 * j + 1), zero.clone())),
            "That equation follows from the earlier ones by squaring. So every second discrepancy of Berlekamp–Massey is \
             0, and this table is that algorithm with those steps left out.",
        )
}
