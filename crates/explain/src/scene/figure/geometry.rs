//! Places in a figure. They are measured in characters across and in lines of text down, from the top left corner.
//! A line is twice as tall as a character is wide.

use std::f64::consts::TAU;

use itertools::Itertools;

pub type Point = (f64, f64);

/// The middle of the character cell that holds a point.
pub fn snapped((x, y): Point) -> Point {
    (x.floor() + 0.5, y.floor() + 0.5)
}

/// The point that is a share of the way from `a` to `b`.
pub fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

/// The distance as the eye sees it, in widths of a character.
pub fn distance(a: Point, b: Point) -> f64 {
    (b.0 - a.0).hypot(2.0 * (b.1 - a.1))
}

/// The point that is a share of the way along a route.
pub fn along(route: &[Point], share: f64) -> Point {
    let legs = || route.iter().copied().tuple_windows();
    let mut left = share * legs().map(|(a, b)| distance(a, b)).sum::<f64>();
    for (a, b) in legs() {
        if left < distance(a, b) {
            return between(a, b, left / distance(a, b));
        }
        left -= distance(a, b);
    }
    route.last().copied().unwrap_or_default()
}

/// A circle, whose radius is in widths of a character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    /// The point that is a share of a turn clockwise from the top.
    pub fn at(self, turn: f64) -> Point {
        let (sin, cos) = (turn * TAU).sin_cos();
        (self.centre.0 + self.radius * sin, self.centre.1 - self.radius * cos / 2.0)
    }

    /// Points along the circle from one share of a turn to another.
    pub fn arc(self, from: f64, to: f64) -> Vec<Point> {
        const SIDES_PER_TURN: f64 = 72.0;
        let sides = ((to - from).abs() * SIDES_PER_TURN).ceil().max(1.0);
        (0..=sides as usize).map(|side| self.at(from + (to - from) * side as f64 / sides)).collect()
    }

    pub fn outline(self) -> Vec<Point> {
        self.arc(0.0, 1.0)
    }

    pub fn scaled(self, factor: f64) -> Circle {
        Circle { radius: self.radius * factor, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn new((left, top): Point, (width, height): (f64, f64)) -> Area {
        Area { left, top, right: left + width, bottom: top + height }
    }

    pub fn with_corners(a: Point, b: Point) -> Area {
        Area { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    /// So many whole character cells, centred on the one that holds a point.
    pub fn around((x, y): Point, (columns, rows): (usize, usize)) -> Area {
        let corner = (x.floor() - (columns / 2) as f64, y.floor() - (rows / 2) as f64);
        Area::new(corner, (columns as f64, rows as f64))
    }

    pub fn width(self) -> f64 {
        (self.right - self.left).max(0.0)
    }

    pub fn height(self) -> f64 {
        (self.bottom - self.top).max(0.0)
    }

    pub fn columns(self) -> usize {
        self.width() as usize
    }

    pub fn rows(self) -> usize {
        self.height() as usize
    }

    pub fn centre(self) -> Point {
        (self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }

    /// The middle of the character cell at some shares of the width and the height.
    pub fn at(self, across: f64, down: f64) -> Point {
        let (width, height) = ((self.width() - 1.0).max(0.0), (self.height() - 1.0).max(0.0));
        snapped((self.left + 0.5 + across * width, self.top + 0.5 + down * height))
    }

    pub fn inset(self, across: f64, down: f64) -> Area {
        Area { left: self.left + across, top: self.top + down, right: self.right - across, bottom: self.bottom - down }
    }

    /// The middle part, of at most this size, on whole character cells.
    pub fn centred(self, width: f64, height: f64) -> Area {
        let (width, height) = (width.min(self.width()), height.min(self.height()));
        let margins = (((self.width() - width) / 2.0).floor(), ((self.height() - height) / 2.0).floor());
        Area::new((self.left + margins.0, self.top + margins.1), (width, height))
    }

    /// The largest circle through the middles of its character cells.
    pub fn circle(self) -> Circle {
        let radius = ((self.width() - 1.0) / 2.0).min(self.height() - 1.0).max(0.0);
        Circle { centre: self.centre(), radius }
    }

    /// The corners, clockwise from the top left and back to it.
    pub fn outline(self) -> [Point; 5] {
        let Area { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    }

    /// Removes some lines from the top, and returns them.
    pub fn take_top(&mut self, rows: usize) -> Area {
        let taken = Area { bottom: self.bottom.min(self.top + rows as f64), ..*self };
        self.top = taken.bottom;
        taken
    }

    pub fn take_bottom(&mut self, rows: usize) -> Area {
        let taken = Area { top: self.top.max(self.bottom - rows as f64), ..*self };
        self.bottom = taken.top;
        taken
    }

    pub fn take_left(&mut self, columns: usize) -> Area {
        let taken = Area { right: self.right.min(self.left + columns as f64), ..*self };
        self.left = taken.right;
        taken
    }

    pub fn take_right(&mut self, columns: usize) -> Area {
        let taken = Area { left: self.left.max(self.right - columns as f64), ..*self };
        self.right = taken.left;
        taken
    }

    /// The middles of equal slots from left to right.
    pub fn across(self, count: usize) -> Spacing {
        Spacing::centred(self.left, self.width(), count, count)
    }

    /// The middles of equal slots from top to bottom.
    pub fn down(self, count: usize) -> Spacing {
        Spacing::centred(self.top, self.height(), count, count)
    }

    /// Places from the left edge to the right edge.
    pub fn edge_to_edge(self, count: usize) -> Spacing {
        Spacing::centred(self.left + 0.5, self.width() - 1.0, count.saturating_sub(1), count)
    }

    /// Places from the top edge to the bottom edge.
    pub fn top_to_bottom(self, count: usize) -> Spacing {
        Spacing::centred(self.top + 0.5, self.height() - 1.0, count.saturating_sub(1), count)
    }
}

/// Evenly spaced coordinates, each in the middle of a character cell.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    first: f64,
    pub pitch: f64,
}

impl Spacing {
    /// A whole number of cells for each gap looks regular in a terminal, so it is used unless it wastes much room.
    /// Among only a few gaps, an uneven one would look as if it meant something.
    fn centred(start: f64, length: f64, gaps: usize, count: usize) -> Spacing {
        const LEAST_SHARE_USED: f64 = 0.78;
        let exact = length.max(0.0) / gaps.max(1) as f64;
        let pitch =
            if exact.floor() >= LEAST_SHARE_USED * exact || exact >= 1.0 && count <= 8 { exact.floor() } else { exact };
        Spacing { first: start + (length - pitch * count.saturating_sub(1) as f64) / 2.0, pitch }
    }

    pub fn at(self, index: usize) -> f64 {
        (self.first + self.pitch * index as f64).floor() + 0.5
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_is_followed_at_an_even_speed_as_the_eye_sees_it() {
        // Four characters across are as long as two lines down.
        let route = [(0.0, 0.0), (4.0, 0.0), (4.0, 2.0)];
        assert_eq!(
            [0.25, 0.5, 0.75, 1.0].map(|share| along(&route, share)),
            [(2.0, 0.0), (4.0, 0.0), (4.0, 1.0), (4.0, 2.0)]
        );
    }

    #[test]
    fn spaced_places_stay_inside_their_area_and_apart() {
        for (width, count) in itertools::iproduct!(1..60_usize, 1..60_usize).filter(|(width, count)| count <= width) {
            let area = Area::new((3.0, 0.0), (width as f64, 1.0));
            for spacing in [area.across(count), area.edge_to_edge(count)] {
                let places = (0..count).map(|i| spacing.at(i)).collect_vec();
                assert!(places.is_sorted_by(|a, b| a < b), "{count} in {width}: {places:?}");
                assert!(places[0] > area.left && places[count - 1] < area.right, "{count} in {width}: {places:?}");
            }
        }
    }
}
