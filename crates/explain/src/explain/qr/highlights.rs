//! The picture of a symbol, with some of its modules lit.

use std::collections::HashMap;
use std::sync::Arc;

use crate::qr::{Place, Symbol};
use crate::scene::{Body, Cell, Grid, Index, Module, Name, Scene, Tone};

/// The facts that a decode makes only after it has found every wrong position.
const AFTER_THE_SEARCH: [&str; 5] = ["derivative", "e", "c", "cost", "m"];

#[derive(Clone, Default)]
pub struct Highlights {
    cells: HashMap<Place, Cell>,
    /// The module to keep in sight.
    focus: Place,
}

impl Highlights {
    /// Some modules highlighted in one tone.
    pub fn on(places: &[Place], tone: Tone) -> Highlights {
        Highlights::default().and(places, &Cell::default().tone(tone))
    }

    /// Highlights more modules, which stand for the given cell.
    pub fn and(mut self, places: &[Place], cell: &Cell) -> Highlights {
        self.cells.extend(places.iter().map(|&place| (place, cell.clone())));
        if cell.tone == Tone::Good {
            self.focus = places[0];
        }
        self
    }

    /// For one step of a decode: the word's symbols, the current one, and those that are known by now to be wrong.
    pub fn of_decode(scene: &Scene, symbols: &[Vec<Place>], wrong: &[usize]) -> Highlights {
        let in_hand = scene.facts.iter().find_map(|fact| match fact.name.index {
            Index::At(position) => Some((fact.name.key, position)),
            _ => None,
        });
        let known_from = match in_hand {
            _ if scene.facts.iter().any(|fact| AFTER_THE_SEARCH.contains(&fact.name.key)) => 0,
            // The search starts from the last position.
            Some(("trial", position)) => position,
            _ => symbols.len(),
        };
        let in_hand = in_hand.map(|(_, position)| position);
        let tone = |position: usize| match position {
            _ if position >= known_from && wrong.contains(&position) => Tone::Bad,
            _ if in_hand == Some(position) => Tone::Good,
            _ => Tone::Marked,
        };
        let highlights = symbols.iter().enumerate().fold(Highlights::default(), |highlights, (position, places)| {
            highlights.and(places, &Cell::default().tone(tone(position)).named(Name::of("r").at(position)))
        });
        Highlights { focus: symbols[in_hand.unwrap_or(0)][0], ..highlights }
    }

    /// Puts the symbol, so lit, beside a scene.
    pub fn beside(self, symbol: &Symbol, scene: Scene) -> Scene {
        let shown = symbol.clone();
        let module =
            move |place| Module { dark: shown.get(place), cell: self.cells.get(&place).cloned().unwrap_or_default() };
        let grid = Grid { size: symbol.size, module: Arc::new(module), focus: self.focus };
        Scene { aside: Some(Body::Grid(grid).titled(text!("Version {}", symbol.version()))), ..scene }
    }
}
