//! Divides the screen among a scene's panes.

use ratatui::layout::Rect;

use super::{FRAME_WIDTH, Heights, draw, heights, preferred_width, sketch};
use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::{Band, Body, Pane, Scene, Shape};

const BORDER: usize = 2;

/// The outer widths of a band's panes: their preferred widths, with the widest limited until all of them fit.
fn widths(band: &Band, room: usize, theme: Theme) -> Vec<usize> {
    let preferences: Vec<usize> = band
        .panes
        .iter()
        .map(|pane| (preferred_width(&pane.body, theme) + FRAME_WIDTH).max(theme.width(&pane.heading()).min(30) + 4))
        .collect();
    let weight = |i: usize| match band.panes[i].body {
        _ if i == 0 => 3,
        // A register needs much room before it shows a single cell.
        Body::Circuit(_) => 8,
        _ => 2,
    };
    let granted = |level: usize| preferences.iter().enumerate().map(move |(i, &wish)| wish.min(level * weight(i) / 2));
    let mut widths: Vec<usize> =
        granted((0..=room).rev().find(|&level| granted(level).sum::<usize>() <= room).unwrap_or(0)).collect();
    // A picture has a use for spare room, and a table beside it then keeps its width from step to step.
    let pictures: Vec<usize> = (0..widths.len()).filter(|&i| band.panes[i].table().is_none()).collect();
    let growing = if pictures.is_empty() { (0..widths.len()).collect() } else { pictures };
    let total = growing.iter().map(|&i| widths[i]).sum::<usize>().max(1);
    let mut spare = room - widths.iter().sum::<usize>();
    let extra = spare;
    for &i in growing.iter().skip(1) {
        let share = extra * widths[i] / total;
        widths[i] += share;
        spare -= share;
    }
    if let Some(&first) = growing.first() {
        widths[first] += spare;
    }
    widths
}

fn band_heights(band: &Band, room: usize, theme: Theme) -> Heights {
    let each = band
        .panes
        .iter()
        .zip(widths(band, room, theme))
        .map(|(pane, width)| heights(&pane.body, width.saturating_sub(FRAME_WIDTH), theme));
    let Heights { min, preferred, max } = each.fold(Heights::default(), |a, b| Heights {
        min: a.min.max(b.min),
        preferred: a.preferred.max(b.preferred),
        max: a.max.max(b.max),
    });
    Heights { min: min + BORDER, preferred: preferred + BORDER, max: max.max(preferred) + BORDER }
}

/// The width at which every pane shows all its columns.
pub fn full_width(scene: &Scene, theme: Theme) -> usize {
    let outer = |pane: &Pane| preferred_width(&pane.body, theme) + FRAME_WIDTH;
    let bands = scene.bands.iter().map(|band| band.panes.iter().map(outer).sum());
    bands.max().unwrap_or(0) + scene.aside.as_ref().map_or(0, outer)
}

/// The height below which some pane would be of no use.
pub fn min_height(scene: &Scene, width: usize, theme: Theme) -> usize {
    let bands = scene.bands.iter().filter(|band| !band.optional).map(|band| band_heights(band, width, theme).min);
    let aside = scene.aside.as_ref().map_or(0, |pane| heights(&pane.body, width, theme).min + BORDER);
    aside.max(bands.sum())
}

/// The height of each band; 0 for one that is left out.
pub fn allocate_heights(scene: &Scene, width: usize, room: usize, theme: Theme) -> Vec<usize> {
    let preferences: Vec<Heights> = scene.bands.iter().map(|band| band_heights(band, width, theme)).collect();
    let mut given = vec![0; preferences.len()];
    let mut spare = room;
    let mut raise = |given: &mut [usize], i: usize, to: usize, in_steps_of: usize| {
        let more = to.saturating_sub(given[i]).min(spare) / in_steps_of * in_steps_of;
        given[i] += more;
        spare -= more;
    };
    let (required, optional): (Vec<usize>, Vec<usize>) =
        (0..preferences.len()).partition(|&i| !scene.bands[i].optional);
    // The lowest pane is the one in which the work is done, so it is served first.
    for &i in required.iter().rev() {
        raise(&mut given, i, preferences[i].min, if Some(&i) == required.last() { 1 } else { preferences[i].min })
    }
    let shown: Vec<usize> = required.into_iter().filter(|&i| given[i] > 0).collect();
    for &i in shown.iter().rev() {
        raise(&mut given, i, preferences[i].preferred, 1);
    }
    for &i in &optional {
        raise(&mut given, i, preferences[i].preferred, preferences[i].preferred);
    }
    let is_picture = |i: &usize| scene.bands[*i].panes.iter().any(|pane| pane.table().is_none());
    let pictures: Vec<usize> = optional.into_iter().filter(|&i| given[i] > 0).filter(is_picture).collect();
    for &i in shown.iter().rev().chain(&pictures) {
        let is_strip =
            scene.bands[i].panes.iter().all(|pane| pane.table().is_some_and(|table| table.shape == Shape::Strip));
        raise(&mut given, i, preferences[i].max, if is_strip { preferences[i].min - 1 } else { 1 });
    }
    given
}

/// Draws the pane that stands to the left of the bands, if there is one, and returns its width.
pub fn draw_aside(p: &mut Painter, area: Rect, scene: &Scene) -> usize {
    let Some(pane) = &scene.aside else { return 0 };
    let (room, wanted) = (usize::from(area.width), preferred_width(&pane.body, p.theme));
    let wanted = match &pane.body {
        Body::Sketch(round) if round.keeps_shape => {
            let height = usize::from(area.height).saturating_sub(BORDER);
            sketch::fitted(round, ((room / 2).saturating_sub(FRAME_WIDTH), height)).0.max(wanted)
        }
        _ => wanted,
    };
    let width = (wanted + FRAME_WIDTH).min(room * 3 / 5);
    p.pane = scene.panes().count() - 1;
    draw(p, Rect { width: width as u16, ..area }, pane);
    width
}

/// Draws the bands from the top of an area.
pub fn draw_bands(p: &mut Painter, area: Rect, scene: &Scene, heights: &[usize]) {
    let (mut y, mut index) = (usize::from(area.y), 0);
    for (band, &height) in scene.bands.iter().zip(heights) {
        let mut x = usize::from(area.x);
        for (pane, width) in band.panes.iter().zip(widths(band, area.width.into(), p.theme)) {
            if height > 0 {
                p.pane = index;
                draw(p, rect(x, y, width, height), pane);
            }
            (x, index) = (x + width, index + 1);
        }
        y += height;
    }
    p.pane = usize::MAX;
}
