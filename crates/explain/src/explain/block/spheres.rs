//! A received word between two codewords and their spheres.

use crate::scene::figure::{Canvas, Circle, Figure, Outline, Paint, Size, Symbol, snapped};
use itertools::Itertools;
use std::sync::Arc;

use super::Decoding;
use crate::algebra::{Element, weight};
use crate::codes::{BlockCode, Received, limits};
use crate::engine::weights::quick_distance;
use crate::engine::{Codewords, Correction, Failure};
use crate::model::Block;
use crate::scene::{Cell, Pane, Tone};
use crate::text::{Math, Text};

/// A codeword, with its label in the picture.
pub struct Centre {
    pub label: Math,
    pub word: Vec<Element>,
}

pub struct Spheres {
    pub received: Received,
    /// The one that was sent or found comes first.
    pub centres: [Centre; 2],
    /// The code's distance, or a bound on it, less the erasures.
    pub distance: usize,
    /// Whether no codeword near the word is known, so that the centres are any two.
    pub is_lost: bool,
    /// Whether the word is known to lie in no sphere at all.
    pub is_outside: bool,
}

impl Block {
    /// Every codeword, nearest first, if there are few enough to list at once.
    fn by_nearness(&self, to: &Received) -> Option<Vec<Vec<Element>>> {
        const MOST_SYMBOLS: usize = 1 << 17;
        let count = limits::CODEWORDS.check_power(self.code.field().size(), self.code.k()).ok()?;
        if count * self.code.n() > MOST_SYMBOLS {
            return None;
        }
        let mut all = Codewords::new(&self.code).ok()?;
        Some(
            std::iter::from_fn(|| Some(all.advance()?.to_vec()))
                .sorted_by_cached_key(|word| to.distance(word))
                .collect(),
        )
    }

    /// A codeword that is not 0: the lightest, if that is quickly found.
    pub fn light_codeword(&self) -> Vec<Element> {
        let zero = Received::from(&vec![Element::ZERO; self.code.n()][..]);
        self.by_nearness(&zero).and_then(|words| words.into_iter().nth(1)).unwrap_or_else(|| match &self.code {
            BlockCode::Cyclic(code) => code.generator().padded(code.n()),
            code => code.encode(&(0..code.k()).map(|i| Element::from(i == 0)).collect_vec()),
        })
    }

    /// The distance where it is quickly found, and otherwise what the construction promises.
    pub fn known_distance(&self) -> usize {
        quick_distance(&self.code).unwrap_or(self.code.designed_distance())
    }
}

impl Spheres {
    pub fn of(this: &Decoding, result: Result<&Correction, Failure>) -> Spheres {
        let zero = vec![Element::ZERO; this.block.code.n()];
        // Where only syndromes are given, the error is a word that has them.
        let (received, found) = match result {
            Ok(Correction { codeword: None, error, .. }) => (Received::from(&error[..]), Some(zero.clone())),
            _ => (this.received.clone(), result.ok().and_then(|found| found.codeword.clone())),
        };
        let nearest = if this.has_word() || found.is_some() { this.block.by_nearness(&received) } else { None };
        let centre = |label: &'static str| move |word: Vec<Element>| Centre { label: label.into(), word };
        let sent = this.sent.as_ref().map(|sent| sent.to_vec()).filter(|sent| Some(sent) != found.as_ref());
        let mut known = Vec::from_iter(sent.map(centre("sent")).into_iter().chain(found.map(centre("ĉ"))));
        let is_lost = known.is_empty() && nearest.is_none();
        let is_listed = nearest.is_some();
        let others = nearest.unwrap_or_else(|| {
            let first = known.first().map_or(zero, |first| first.word.clone());
            vec![this.block.code.field().add_words(&first, &this.block.light_codeword()), first]
        });
        for word in others.into_iter().take(2) {
            if known.iter().all(|centre| centre.word != word) {
                known.push(centre(if known.is_empty() { "c" } else { "c′" })(word));
            }
        }
        // A failure rules out only the radius of the decoder, which for a cyclic code may be the designed one.
        let is_designed = result.is_err() && !is_listed && this.block.code.as_cyclic().is_some();
        let distance = if is_designed { this.block.code.designed_distance() } else { this.block.known_distance() };
        let distance = distance.saturating_sub(received.erased().len());
        let is_thorough = |failure| !matches!(failure, Failure::NotTrapped | Failure::NoCandidate);
        let is_far = |centre: &Centre| 2 * received.distance(&centre.word) >= distance;
        let is_outside = (is_listed || result.is_err_and(is_thorough)) && (is_lost || known.iter().all(is_far));
        let centres = known.into_iter().next_array().expect("a code has two words");
        Spheres { received, centres, distance, is_lost, is_outside }
    }

    pub fn radius(&self) -> usize {
        self.distance.saturating_sub(1) / 2
    }

    /// A word without the places that are erased.
    pub fn punctured(&self, word: &[Element]) -> Vec<Element> {
        word.iter().zip(self.received.iter()).filter_map(|(&symbol, arrived)| arrived.map(|_| symbol)).collect()
    }

    /// The distances of the word from the two centres, and theirs from each other.
    pub fn sides(&self, block: &Block) -> [usize; 3] {
        let [first, second] = self.centres.each_ref().map(|centre| &centre.word);
        let apart = weight(&self.punctured(&block.code.field().sub_words(first, second)));
        [self.received.distance(first), self.received.distance(second), apart]
    }

    pub fn pane(self, block: &Block) -> Option<Pane> {
        if self.distance == 0 || self.is_lost && !self.is_outside {
            return None;
        }
        let (t, sides) = (self.radius(), self.sides(block));
        let figure = Figure::new(Size::new(32, 11).keeping_shape(), Arc::new(self), move |this, canvas| {
            this.draw(canvas, sides)
        });
        Some(figure.titled(text!("Spheres of radius {t}")))
    }

    /// The triangle of the word and the two centres is drawn to scale.
    fn draw(&self, canvas: &mut Canvas, sides: [usize; 3]) {
        let (mut area, t) = (canvas.area(), self.radius());
        let legend = area.take_bottom(1);
        let beyond = t + 1 + t / 3;
        let [a, b, apart] = if self.is_lost { [beyond, beyond, self.distance] } else { sides }.map(|side| side as f64);
        let x = (a * a - b * b + apart * apart) / (2.0 * apart);
        let y = (a * a - x * x).max(0.0).sqrt();
        // A little wider than t, so that a word at just that distance lies inside.
        let radius = t as f64 + 0.4;
        let (left, right, top) = (x.min(-radius), x.max(apart + radius), y.max(radius));
        let unit = ((area.width() - 1.0) / (right - left)).min(2.0 * (area.height() - 1.0) / (top + radius));
        let (across, down) = area.centre();
        let place = |x: f64, y: f64| {
            snapped((across + (x - left.midpoint(right)) * unit, down + ((top - radius) / 2.0 - y) * unit / 2.0))
        };
        for ((centre, at), side) in self.centres.iter().zip([0.0, apart]).zip(sides) {
            let tone = if !self.is_lost && side <= t { Tone::Good } else { Tone::Plain };
            let sphere = Circle { centre: place(at, 0.0), radius: radius * unit };
            if area.rows() > 10 {
                canvas.disc(sphere, Paint::Tint(if tone == Tone::Good { tone } else { Tone::Faint }));
            }
            canvas.line(sphere.outline(), tone);
            canvas.line([place(x, y), sphere.centre], Tone::Plain);
            canvas.marker(sphere.centre, Symbol::Disc, tone);
            canvas.tag((sphere.centre.0, sphere.centre.1 + 1.0), Cell::text(centre.label.clone()).tone(tone));
        }
        canvas.node(
            place(x, y),
            Cell::text("$r$").tone(Tone::Active),
            Outline::None,
            (if area.rows() > 10 { 3 } else { 1 }, 1),
        );
        let from = |i: usize| text!("{} from {}", sides[i], self.centres[i].label);
        let words: Text = match self.is_lost {
            true => text!("$r$ is over {t} from all codewords"),
            false => text!("$r$ is {}, {}", from(0), from(1)),
        };
        canvas.label(legend.centre(), Cell::text(words));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::algebra::Field;
    use crate::codes::Cyclic;
    use crate::codes::random::SeededRng;
    use crate::notation::{Alphabet, Layout, Order};

    #[test]
    fn the_word_is_drawn_between_its_nearest_codewords() {
        let (f, mut rng) = (&Field::new(8).unwrap(), SeededRng::new(5));
        let code = Cyclic::reed_solomon(f, 7, 3, f.alpha(), 1).unwrap().into();
        let (symbols, layout) = (Alphabet::new(f), Layout { order: Order::Ascending, base: 0 });
        let block = &Block { code, name: "RS(7,3)".into(), large: symbols.clone(), symbols, layout };
        let messages = (0..3).map(|_| f.elements()).multi_cartesian_product();
        let codewords = messages.map(|message| block.code.encode(&message)).collect_vec();
        for _ in 0..20 {
            let received = Received::from(&rng.word(7, f)[..]);
            let least = codewords.iter().map(|word| received.distance(word)).sorted().collect_vec();
            let spheres = Spheres::of(&Arc::new(Decoding::of(block, received)), Err(Failure::NotTrapped));
            assert_eq!(spheres.sides(block)[..2], least[..2]);
            assert_eq!((spheres.radius(), spheres.is_outside), (2, least[0] > 2));
        }
    }
}
