//! Divides the screen among a scene's panes. Each first gets what it needs, and the pictures then grow into the rest.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::{FRAME_WIDTH, Heights, figure, heights, preferred_width, table};
use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::{Body, Pane, Scene, Shape};

const BORDER: usize = 2;
/// A pane that prefers more rows than these can make do with fewer than it prefers.
const FEW_ROWS: usize = 8;
/// A table that is wider scrolls, so it does not keep an optional pane from standing beside it.
const WIDEST_NEEDED: usize = 92;
/// From this height on, a word along the top keeps the whole width, and the picture at the side stands under it.
const TALL: usize = 26;

/// A pane, with what is known of its width.
#[derive(Clone, Copy)]
struct Slot<'a> {
    /// Its place among the scene's panes.
    index: usize,
    pane: &'a Pane,
    /// The outer width at which it shows properly.
    wish: usize,
}

impl<'a> Slot<'a> {
    fn new(index: usize, pane: &'a Pane, theme: Theme) -> Slot<'a> {
        let wish = preferred_width(&pane.body, theme).max(theme.width(&pane.heading()).min(30)) + FRAME_WIDTH;
        Slot { index, pane, wish }
    }

    fn need(&self) -> usize {
        match &self.pane.body {
            Body::Figure(_) => self.wish,
            Body::Table(table) if table.shape == Shape::Strip && self.wish > 2 * WIDEST_NEEDED => WIDEST_NEEDED / 2,
            _ => self.wish.min(WIDEST_NEEDED),
        }
    }

    /// The outer width that a figure which keeps its shape can fill at some outer height.
    fn width_in_shape(&self, height: usize, theme: Theme) -> Option<usize> {
        let size = Some(figure::size(self.pane.figure()?, theme)).filter(|size| size.keeps_shape)?;
        Some((height.saturating_sub(BORDER) * size.columns / size.rows + FRAME_WIDTH).max(self.wish))
    }

    /// Its claim on room that is left over.
    fn weight(&self) -> usize {
        match &self.pane.body {
            Body::Figure(_) => 4,
            Body::Division(_) => 3,
            Body::Table(table) if table.shape == Shape::Matrix => 3,
            Body::Table(table) => usize::from(table.shape == Shape::Tableau),
        }
    }
}

/// The panes of one band that fit side by side.
struct Row<'a> {
    slots: Vec<Slot<'a>>,
    is_optional: bool,
    width: usize,
    theme: Theme,
}

impl<'a> Row<'a> {
    fn new(mut slots: Vec<Slot<'a>>, width: usize, theme: Theme) -> Row<'a> {
        let is_optional = slots.iter().all(|slot| slot.pane.is_optional);
        while slots.len() > 1 && slots.iter().map(Slot::need).sum::<usize>() > width {
            // A table gives way before a figure does.
            let optional = slots.iter().enumerate().filter(|(_, slot)| slot.pane.is_optional);
            let Some((last, _)) = optional.max_by_key(|(_, slot)| slot.pane.figure().is_none()) else { break };
            slots.remove(last);
        }
        Row { slots, is_optional, width, theme }
    }

    fn weight(&self) -> usize {
        self.slots.iter().map(Slot::weight).max().unwrap_or(0)
    }

    fn is_strip(&self) -> bool {
        self.weight() == 0
    }

    /// The outer widths: those that are wished for, with the widest limited until all fit. Figures take what is left.
    fn widths(&self, height: usize) -> Vec<usize> {
        let share = |i: usize| match &self.slots[i] {
            slot if slot.pane.figure().is_some() || i == 0 && slot.weight() == 0 => 6,
            _ if i == 0 => 3,
            _ => 2,
        };
        let granted =
            |level: usize| self.slots.iter().enumerate().map(move |(i, slot)| slot.wish.min(level * share(i) / 2));
        let level =
            (0..=self.width).collect_vec().partition_point(|&level| granted(level).sum::<usize>() <= self.width);
        let mut widths = granted(level.saturating_sub(1)).collect_vec();
        let mut spare = self.width - widths.iter().sum::<usize>();
        for (slot, width) in self.slots.iter().zip(&mut widths) {
            let more =
                slot.width_in_shape(height, self.theme).map_or(0, |wanted| wanted.saturating_sub(*width).min(spare));
            (*width, spare) = (*width + more, spare - more);
        }
        let claim = |i: usize| match self.slots[i].width_in_shape(height, self.theme) {
            Some(_) => 1,
            None => widths[i] * (1 + self.slots[i].weight()),
        };
        let claims = (0..widths.len()).map(claim).collect_vec();
        let extra = divide(spare, &claims);
        widths.iter().zip(extra).map(|(width, more)| width + more).collect()
    }

    fn heights(&self) -> Heights {
        let mut all = Heights::default();
        for (slot, width) in self.slots.iter().zip(self.widths(0)) {
            let own = heights(&slot.pane.body, width.saturating_sub(FRAME_WIDTH), self.theme);
            if self.is_optional || !slot.pane.is_optional {
                all.min = all.min.max(own.min + BORDER);
            }
            all.preferred = all.preferred.max(own.preferred + BORDER);
            all.max = all.max.max(own.max + BORDER).max(all.preferred);
        }
        all
    }

    /// The most of some height that a row of strips can use, since they grow only by whole steps.
    fn usable(&self, height: usize) -> usize {
        let used = |(slot, width): (&Slot, usize)| {
            let room = (width.saturating_sub(FRAME_WIDTH), height.saturating_sub(BORDER));
            slot.pane.table().map_or(0, |strip| table::usable_height(strip, room, self.theme) + BORDER)
        };
        self.slots.iter().zip(self.widths(0)).map(used).max().unwrap_or(0)
    }

    fn place(mut self, (mut x, y): (usize, usize), height: usize, places: &mut Vec<(usize, Rect)>) {
        let (theme, is_optional) = (self.theme, self.is_optional);
        self.slots.retain(|slot| {
            is_optional || !slot.pane.is_optional || heights(&slot.pane.body, slot.wish, theme).min + BORDER <= height
        });
        for (slot, width) in self.slots.iter().zip(self.widths(height)) {
            places.push((slot.index, rect(x, y, width, height)));
            x += width;
        }
    }
}

/// Divides a whole number in proportion to some claims.
fn divide(whole: usize, claims: &[usize]) -> Vec<usize> {
    let total = claims.iter().sum::<usize>().max(1);
    let ends = claims.iter().scan(0, |so_far, claim| {
        *so_far += claim;
        Some(whole * *so_far / total)
    });
    [0].into_iter().chain(ends).tuple_windows().map(|(start, end)| end - start).collect()
}

/// The heights of some rows, as they are being shared out.
struct Allocation {
    given: Vec<usize>,
    spare: usize,
}

impl Allocation {
    fn raise(&mut self, row: usize, to: usize) {
        let more = to.saturating_sub(self.given[row]).min(self.spare);
        self.given[row] += more;
        self.spare -= more;
    }

    fn raise_if_whole(&mut self, row: usize, to: usize) {
        if to <= self.given[row] + self.spare {
            self.raise(row, to);
        }
    }

    /// A row that is left out gets 0. `screen` is the height of all the panes together.
    fn of(rows: &[Row], room: usize, screen: usize) -> Allocation {
        let wants = rows.iter().map(Row::heights).collect_vec();
        let mut this = Allocation { given: vec![0; rows.len()], spare: room };
        let (optional, required): (Vec<usize>, Vec<usize>) = (0..rows.len()).partition(|&i| rows[i].is_optional);
        // The lowest pane is the one in which the work is done, so it is served first.
        for (rank, &i) in required.iter().rev().enumerate() {
            if rank == 0 { this.raise(i, wants[i].min) } else { this.raise_if_whole(i, wants[i].min) }
        }
        let required = required.into_iter().filter(|&i| this.given[i] > 0).collect_vec();
        let lead = required
            .iter()
            .copied()
            .find(|&i| rows[i].slots.iter().any(|slot| slot.weight() > 2 && !slot.pane.is_optional));
        if let Some(i) = lead {
            this.raise(i, wants[i].preferred.max(wants[i].max.min(screen * 2 / 5)));
        }
        // A picture comes before the rest of a long table, which can scroll.
        let (pictures, tables): (Vec<usize>, Vec<usize>) = optional.into_iter().partition(|&i| rows[i].weight() > 2);
        required.iter().rev().for_each(|&i| this.raise(i, wants[i].preferred.min(FEW_ROWS)));
        for &i in &pictures {
            this.raise_if_whole(i, wants[i].min.max(wants[i].preferred.min(FEW_ROWS)));
            if this.given[i] > 0 {
                this.raise(i, wants[i].preferred);
            }
        }
        required.iter().rev().for_each(|&i| this.raise(i, wants[i].preferred));
        if let Some(i) = lead {
            this.raise(i, wants[i].max.min(screen / 2));
        }
        tables.into_iter().for_each(|i| this.raise_if_whole(i, wants[i].preferred));
        let shown = (0..rows.len()).filter(|&i| this.given[i] > 0).collect_vec();
        // A word's share does not depend on the panes under it, so that it stays put from stage to stage.
        for &i in shown.iter().filter(|&&i| rows[i].is_strip()) {
            this.raise_if_whole(i, rows[i].usable(screen * 3 / 8));
        }
        let claim =
            |i: usize| if lead.is_some() && rows[i].is_optional { rows[i].weight().min(1) } else { rows[i].weight() };
        for _ in 0..this.spare {
            let growing = shown.iter().copied().filter(|&i| claim(i) > 0 && this.given[i] < wants[i].max);
            let Some(i) = growing.min_by_key(|&i| 12 * this.given[i] / claim(i)) else { break };
            this.raise(i, this.given[i] + 1);
        }
        for &i in shown.iter().filter(|&&i| rows[i].is_strip()) {
            this.raise_if_whole(i, rows[i].usable(this.given[i] + this.spare));
        }
        this
    }
}

/// Where each pane of a scene goes.
pub struct Arrangement {
    /// By the pane's place among those of the scene.
    places: Vec<(usize, Rect)>,
    /// The rows at the bottom that no pane could use.
    pub spare: usize,
}

fn slots(scene: &Scene, theme: Theme) -> Vec<Vec<Slot<'_>>> {
    let mut indices = 0..;
    scene
        .bands
        .iter()
        .map(|band| band.panes.iter().zip(&mut indices).map(|(pane, index)| Slot::new(index, pane, theme)).collect())
        .collect()
}

/// The height below which some pane would be of no use.
pub fn min_height(scene: &Scene, width: usize, theme: Theme) -> usize {
    let rows = slots(scene, theme).into_iter().map(|slots| Row::new(slots, width, theme));
    let aside = scene
        .aside
        .as_ref()
        .filter(|pane| !pane.is_optional)
        .map_or(0, |pane| heights(&pane.body, width, theme).min + BORDER);
    aside.max(rows.filter(|row| !row.is_optional).map(|row| row.heights().min).sum())
}

impl Arrangement {
    /// Up to `most_absorbed` spare rows are given to the panes even if they cannot use them.
    pub fn new(scene: &Scene, size: (usize, usize), most_absorbed: usize, theme: Theme) -> Arrangement {
        let (panes, bands) = (scene.panes().collect_vec(), slots(scene, theme));
        let without = |dropped: &[usize]| {
            let kept = |slots: &Vec<_>| {
                slots.iter().copied().filter(|slot: &Slot| !dropped.contains(&slot.index)).collect_vec()
            };
            let bands = bands.iter().map(kept).filter(|slots| !slots.is_empty()).collect();
            Arrangement::of(scene, bands, size, most_absorbed, theme)
        };
        let has_picture = |it: &Arrangement| {
            it.places.iter().any(|&(index, _)| panes[index].figure().is_some() && !panes[index].gives_way)
        };
        // As few panes as possible give way to a picture, and later ones before earlier ones.
        let choices = panes.iter().positions(|pane| pane.gives_way).rev().powerset();
        choices.map(|dropped| without(&dropped)).find_or_first(has_picture).unwrap_or_else(|| without(&[]))
    }

    fn of(
        scene: &Scene,
        mut bands: Vec<Vec<Slot>>,
        (width, height): (usize, usize),
        most_absorbed: usize,
        theme: Theme,
    ) -> Arrangement {
        let (mut places, mut top) = (Vec::new(), 0);
        let aside = scene.aside.as_ref().map(|pane| Slot::new(scene.panes().count() - 1, pane, theme));
        let header = bands.first().map(|slots| Row::new(slots.clone(), width, theme));
        let is_lowered = aside.is_some_and(|aside| aside.pane.figure().is_none_or(|figure| !figure.size.is_bitmap));
        if let Some(header) = header.filter(|row| is_lowered && height >= TALL && bands.len() > 1 && row.is_strip()) {
            top = header.usable(height * 3 / 8).max(header.heights().preferred);
            header.place((0, 0), top, &mut places);
            bands.remove(0);
        }
        let required =
            |slots: &Vec<Slot>| slots.iter().filter(|slot| !slot.pane.is_optional).map(Slot::need).sum::<usize>();
        let needed = bands.iter().map(required).max().unwrap_or(0);
        let has_room = |aside: &Slot| {
            aside.wish + needed <= width && heights(&aside.pane.body, width, theme).min + BORDER <= height - top
        };
        let left = aside.filter(|aside| !aside.pane.is_optional || has_room(aside)).map_or(0, |aside| {
            let most = width.saturating_sub(needed).clamp(width * 2 / 5, width * 3 / 5);
            let own =
                aside.width_in_shape(height - top, theme).unwrap_or(most).min(most.max(aside.wish)).min(width * 3 / 5);
            places.push((aside.index, rect(0, top, own, height - top)));
            own
        });
        let rows = bands.into_iter().map(|slots| Row::new(slots, width - left, theme)).collect_vec();
        let Allocation { mut given, mut spare } = Allocation::of(&rows, height - top, height);
        if spare <= most_absorbed || left > 0 {
            let claims = rows.iter().zip(&given).map(|(row, &height)| height * (1 + row.weight())).collect_vec();
            given
                .iter_mut()
                .zip(divide(std::mem::take(&mut spare), &claims))
                .for_each(|(height, more)| *height += more);
        }
        for (row, height) in rows.into_iter().zip(given).filter(|(_, height)| *height > 0) {
            row.place((left, top), height, &mut places);
            top += height;
        }
        places.sort_by_key(|&(index, _)| index);
        Arrangement { places, spare }
    }

    pub fn draw(&self, p: &mut Painter, scene: &Scene) {
        let panes = scene.panes().collect_vec();
        for &(index, area) in &self.places {
            p.pane = index;
            super::draw(p, area, panes[index]);
        }
        p.pane = usize::MAX;
    }
}
