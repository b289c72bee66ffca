//! The picture of a symbol, with some of its modules lit.

use crate::scene::diagrams::{overflow_note, page};
use crate::scene::figure::{Area, Canvas, Figure, Paint, Size, Values};
use std::collections::HashMap;
use std::sync::Arc;

use crate::qr::{Place, Symbol};
use crate::scene::{Cell, Index, Name, Scene, Tone};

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
        if cell.tone == Tone::Active {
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
            _ if in_hand == Some(position) => Tone::Active,
            _ => Tone::Marked,
        };
        let highlights = symbols.iter().enumerate().fold(Highlights::default(), |highlights, (position, places)| {
            highlights.and(places, &Cell::default().tone(tone(position)).named(Name::of("r").at(position)))
        });
        Highlights { focus: symbols[in_hand.unwrap_or(0)][0], ..highlights }
    }

    /// Puts the symbol, so lit, beside a scene.
    pub fn beside(self, symbol: &Symbol, scene: Scene) -> Scene {
        let (this, side) = (Arc::new(self), symbol.size);
        let size = Size { is_bitmap: true, ..Size::new(side, side.div_ceil(2)).at_least(11).keeping_shape() };
        let (cells, focus) = (this.clone(), this.focus);
        let cell = Arc::new(move |place| cells.cells.get(&place).cloned().unwrap_or_default());
        let figure = Figure::new(size, (this, symbol.clone()), |(this, symbol), canvas| this.draw(symbol, canvas));
        let figure = figure.with_values(Values { rows: side, columns: side, focus, cell });
        scene.aside(figure.titled(text!("Version {}", symbol.version())))
    }

    fn draw(&self, symbol: &Symbol, canvas: &mut Canvas) {
        let (area, cursor, side) = (canvas.area(), canvas.room.cursor, symbol.size);
        // A module is square. While it is only a pixel or two wide, it must be a whole number of them.
        let least = (1.0 / canvas.room.pixels.0 as f64).max(2.0 / canvas.room.pixels.1 as f64);
        let pixels = area.width().min(2.0 * area.height()) / side as f64 / least;
        let width = least * if pixels >= 2.5 { pixels * 0.9999 } else { pixels.floor().max(1.0) };
        let focus = cursor.unwrap_or(self.focus);
        let rows = page(focus.0, (2.0 * area.height() / width) as usize, side);
        let columns = page(focus.1, (area.width() / width) as usize, side);
        let area = area.centred(width * columns.len() as f64, width * rows.len() as f64 / 2.0);
        for ((y, row), (x, column)) in itertools::iproduct!(rows.clone().enumerate(), columns.clone().enumerate()) {
            let (place, cell) = ((row, column), self.cells.get(&(row, column)));
            let tone = if cursor == Some(place) { Tone::Active } else { cell.map_or(Tone::Plain, |cell| cell.tone) };
            let module =
                Area::new((area.left + width * x as f64, area.top + width * y as f64 / 2.0), (width, width / 2.0));
            let erased = Paint::Solid(if cursor == Some(place) { Tone::Active } else { Tone::Erased });
            canvas.fill(module, symbol.get(place).map_or(erased, |is_dark| Paint::Module { tone, is_dark }));
            canvas.target(module, place, cell.and_then(|cell| cell.name));
        }
        let notes = [overflow_note(&rows, side, ["↑", "↓"]), overflow_note(&columns, side, ["←", "→"])];
        canvas.note = notes.join(" ").trim().into();
    }
}
