//! A recording as a looping GIF. Each frame holds only the pixels that changed.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use itertools::{Itertools, iproduct};
use ratatui::style::Color;
use tiny_skia::Pixmap;

use super::Recording;
use crate::draw::theme::{HEAT, ON_HEAT};
use crate::export::bitmap::Renderer;
use crate::export::palette::{Palette, Rgb};

/// The width of a character, in pixels.
const CELL: u16 = 10;
const MAX_SCREENS: usize = 2000;
/// No colour has this number.
const UNCHANGED: u8 = u8::MAX;
/// In seconds, so that the loop is seen to end.
const LAST_PAUSE: f64 = 2.0;

pub fn write(out: &mut dyn Write, recording: Recording, palette: Palette) -> io::Result<()> {
    let recording = recording.at_most(MAX_SCREENS)?;
    let (mut renderer, mut colours) = (Renderer::new(palette, CELL), ColourTable::new(palette));
    let (width, height) = renderer.size(recording.first.area());
    let table = colours.colours.iter().flat_map(|colour| colour.0).collect_vec();
    let mut encoder = Encoder::new(out, width as u16, height as u16, &table).map_err(io::Error::other)?;
    encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
    let mut show = |mut frame: Frame, seconds: f64| {
        // Browsers slow down anything shorter than two hundredths.
        frame.delay = ((seconds * 100.0).round() as u16).max(2);
        encoder.write_frame(&frame).map_err(io::Error::other)
    };
    let mut shown: Option<Pixmap> = None;
    // A frame waits for the next, since one that changes nothing only adds to its time.
    let mut waiting: Option<(Frame, f64)> = None;
    recording.play(&mut |shot, seconds| {
        let pixmap = renderer.render(&shot.picture());
        match (difference(shown.as_ref(), &pixmap, &mut colours), &mut waiting) {
            (None, Some((_, so_far))) => *so_far += seconds,
            (frame, waiting) => {
                let ready = std::mem::replace(waiting, frame.map(|frame| (frame, seconds)));
                if let Some((frame, seconds)) = ready {
                    show(frame, seconds)?;
                }
            }
        }
        shown = Some(pixmap);
        Ok(())
    })?;
    if let Some((frame, seconds)) = waiting {
        show(frame, seconds + LAST_PAUSE)?;
    }
    encoder.into_inner().map(drop).map_err(io::Error::other)
}

/// The band of rows in which something changed, if anything did.
fn difference(shown: Option<&Pixmap>, new: &Pixmap, colours: &mut ColourTable) -> Option<Frame<'static>> {
    let width = new.width() as usize;
    let row = |y: usize| 4 * y * width..4 * (y + 1) * width;
    let is_changed = |&y: &usize| shown.is_none_or(|old| old.data()[row(y)] != new.data()[row(y)]);
    let (top, bottom) = (0..new.height() as usize).filter(is_changed).minmax().into_option()?;
    let (old, new) = (shown.map_or(&[][..], Pixmap::pixels), new.pixels());
    let pixels = (top * width..(bottom + 1) * width).map(|i| match new[i] {
        pixel if old.get(i) == Some(&pixel) => UNCHANGED,
        pixel => colours.nearest([pixel.red(), pixel.green(), pixel.blue()]),
    });
    Some(Frame {
        top: top as u16,
        width: width as u16,
        height: (bottom + 1 - top) as u16,
        transparent: Some(UNCHANGED),
        dispose: DisposalMethod::Keep,
        buffer: pixels.collect::<Vec<u8>>().into(),
        ..Frame::default()
    })
}

/// The colours of the whole GIF. They are the same in every frame, so that nothing flickers.
struct ColourTable {
    colours: Vec<Rgb>,
    /// By the top six bits of each channel, the nearest colour. It is [`UNCHANGED`] until it has been looked for.
    known: Vec<u8>,
}

impl ColourTable {
    /// Every colour of a picture, and the shades that smoothing makes where an ink lies on a background.
    fn new(palette: Palette) -> ColourTable {
        use Color::{Cyan, DarkGray, Green, Magenta, Red, Reset, Yellow};
        let indexed = |index: u8| palette.foreground(Color::Indexed(index));
        let shades = |ground: Rgb, ink: Rgb, count: u8| {
            (0..=count).map(move |i| ground.towards(ink, f32::from(i) / f32::from(count)))
        };
        let inks = [Reset, DarkGray, Cyan, Green, Red, Magenta, Yellow].map(|colour| palette.foreground(colour));
        let on_paper = inks.into_iter().flat_map(|ink| shades(palette.background(), ink, 15));
        let on_heat = iproduct!(HEAT, ON_HEAT).flat_map(|(ground, ink)| shades(indexed(ground), indexed(ink), 5));
        let colours = Palette::indexed().map(indexed).chain(on_paper).chain(on_heat).unique();
        ColourTable { colours: colours.take(UNCHANGED.into()).collect(), known: vec![UNCHANGED; 1 << 18] }
    }

    fn nearest(&mut self, colour: [u8; 3]) -> u8 {
        let known = &mut self.known[colour.iter().fold(0, |key, &channel| key << 6 | usize::from(channel >> 2))];
        if *known == UNCHANGED {
            let distance = |own: &Rgb| (0..3).map(|i| u32::from(own.0[i].abs_diff(colour[i])).pow(2)).sum::<u32>();
            *known = self.colours.iter().map(distance).position_min().unwrap_or(0) as u8;
        }
        *known
    }
}
