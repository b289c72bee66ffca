//! Draws the marks of a figure, with the step's emphasis, its cursor and its motion.

use ratatui::style::{Modifier, Style};

use crate::draw::painter::{Painter, rect};
use crate::draw::theme::Theme;
use crate::scene::figure::{Align, Area, Canvas, Label, Mark, Outline, Paint, Room, Shape, Size, along};
use crate::scene::{Figure, Name, Tone};

/// The size that a figure needs in a theme.
pub fn size(figure: &Figure, theme: Theme) -> Size {
    let size = figure.size;
    if size.is_bitmap && theme.pixels().1 == 1 {
        Size { columns: 2 * size.columns, rows: 2 * size.rows - 1, ..size }
    } else {
        size
    }
}

pub fn room(p: &Painter) -> Room {
    Room {
        columns: p.width(),
        rows: p.height(),
        pixels: p.theme.pixels(),
        printer: p.theme.printer(),
        cursor: p.cursor(),
        shows_truth: p.emphasis.shows_truth,
    }
}

pub fn draw(p: &mut Painter, figure: &Figure) -> String {
    if p.width() == 0 || p.height() == 0 {
        return String::new();
    }
    draw_canvas(p, figure.drawn(room(p)))
}

/// Returns the canvas's note.
pub fn draw_canvas(p: &mut Painter, canvas: Canvas) -> String {
    let (mut shapes, mut labels) = (Vec::new(), Vec::new());
    let mut tokens = Vec::new();
    for mark in canvas.marks {
        match mark {
            Mark::Shape(shape, _) => shapes.push(shape),
            Mark::Label(label) => labels.push(with_emphasis(p, label)),
            Mark::Target(area, address, name) => target(p, area, address, name),
            Mark::Motion(route, token) => tokens.extend(p.emphasis.motion.map(|share| (along(&route, share), token))),
        }
    }
    let body = |label: &Label| {
        let (area, outline) = label.body?;
        let tone = label.cell.tone;
        let is_drawn = outline != Outline::None || label.fill.is_some() || area.rows() == 1;
        is_drawn.then_some(Shape::Node { area, outline, tone, fill: label.fill })
    };
    shapes.extend(labels.iter().filter_map(body));
    p.shapes(&shapes);
    // The labels come last, so that nothing that moves ever hides a value.
    for ((x, y), token) in tokens {
        p.put_text(x as usize, y as usize, token, Style::new().bold());
    }
    labels.iter().for_each(|label| draw_label(p, label));
    canvas.note
}

/// A node is filled with its tone if that stands out, and with the accent if its value has just been made.
fn with_emphasis(p: &Painter, mut label: Label) -> Label {
    let is_new = label.cell.name.is_some_and(|name| p.emphasis.new.contains(&name));
    if p.is_hidden(&label.cell) {
        (label.cell.tone, label.fill) = (Tone::Plain, None);
    } else if label.body.is_some() && label.cell.tone > Tone::Plain {
        label.fill = Some(Paint::Solid(label.cell.tone));
    } else if label.body.is_some() && is_new && label.fill.is_none_or(|fill| fill != Paint::Paper && fill != Paint::SET)
    {
        label.fill = Some(Paint::Solid(Tone::Active));
    }
    label
}

fn draw_label(p: &mut Painter, Label { at: (x, y), align, cell, body, fill, address }: &Label) {
    let room = body.map_or(p.width(), |(area, _)| area.columns().min(p.width()));
    let width = p.width_of(cell, room);
    if *y < 0.0 {
        return;
    }
    let left = match align {
        Align::Left => *x as usize,
        Align::Centre => (*x as usize).saturating_sub(width / 2).min(p.width() - width),
        Align::Right => (*x as usize + 1).saturating_sub(width),
    };
    let own = p.style_of(cell.name, cell.tone);
    let style = match fill.and_then(|fill| p.theme.text_on(fill)) {
        _ if address.is_some() && p.cursor() == *address => Style::new().bold().reversed().underlined(),
        Some(style) => style.add_modifier(own.add_modifier & (Modifier::UNDERLINED | Modifier::BOLD)),
        None => own,
    };
    p.label((left, *y as usize), width, cell, style);
    if let Some(address) = *address {
        let text = Area::new((left as f64, y.floor()), (width as f64, 1.0));
        target(p, body.map_or(text, |(area, _)| area), address, cell.name);
    }
}

fn target(p: &mut Painter, area: Area, address: (usize, usize), name: Option<Name>) {
    let (columns, rows) = (area.width().ceil() as usize, area.height().ceil() as usize);
    p.target(rect(area.left as usize, area.top as usize, columns, rows), address, name);
}
