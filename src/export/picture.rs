//! One still picture: a whole screen, or a figure alone.

use std::io::{self, Write};

use super::palette::Palette;
use super::recording::Recording;
use super::{Format, Options, input_error, latex, svg};
use crate::draw::painter::Picture;
use crate::draw::still;
use crate::scene::Pane;
use crate::view::App;

/// The picture is the last screenshot of a recording that starts at its step.
pub fn of_app(out: &mut dyn Write, app: App, title: &str, format: Format, options: &Options) -> io::Result<()> {
    let last = app.session.as_ref().map(|session| session.level().timeline.len() - 1);
    let step = if options.keys.is_none() { options.step.or(last) } else { options.step };
    let keys = Some(options.keys.clone().unwrap_or_default());
    let mut picture = None;
    Recording::new(app, title.into(), &Options { step, from: None, to: None, keys, ..options.clone() })?.play(
        &mut |shot, _| {
            shot.key = None;
            picture = if options.is_figure { shot.app.figure(options.size) } else { Some(shot.picture()) };
            Ok(())
        },
    )?;
    write(out, picture.ok_or_else(|| input_error("this step has no picture"))?, title, format, options)
}

pub fn of_pane(out: &mut dyn Write, pane: &Pane, format: Format, options: &Options) -> io::Result<()> {
    let picture = still::figure(&pane.body, options.size, options.theme.for_vectors(), |_| {});
    write(out, picture, &pane.heading().plain(), format, options)
}

fn write(out: &mut dyn Write, picture: Picture, title: &str, format: Format, options: &Options) -> io::Result<()> {
    let palette = options.palette.unwrap_or(Palette::Light);
    match format {
        Format::Svg => svg::write(out, &picture, title, palette),
        Format::Png => png(out, &picture, palette),
        _ => out.write_all(latex::figure_document(picture, options.theme.letters).as_bytes()),
    }
}

#[cfg(feature = "gif")]
fn png(out: &mut dyn Write, picture: &Picture, palette: Palette) -> io::Result<()> {
    /// A picture of the usual size is then sharp on a whole slide, and a very large one still fits in memory.
    const PIXELS_ACROSS: u16 = 2000;
    let area = picture.buffer.area;
    let cell = (PIXELS_ACROSS / area.width.max(area.height).max(1)).clamp(8, 24);
    let pixmap = super::bitmap::Renderer::new(palette, cell).render(picture);
    out.write_all(&pixmap.encode_png().map_err(io::Error::other)?)
}

#[cfg(not(feature = "gif"))]
fn png(_: &mut dyn Write, _: &Picture, _: Palette) -> io::Result<()> {
    Err(super::without_bitmaps())
}
