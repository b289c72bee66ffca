//! A recording as a looping GIF. Each frame holds only the pixels that changed.

mod canvas;

use std::io::{self, Write};

use canvas::{Canvas, Fonts};
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::Recording;
use crate::export::palette::Palette;

const MAX_SCREENS: usize = 2000;
/// No colour has this number.
const UNCHANGED: u8 = u8::MAX;
/// In seconds, so that the loop is seen to end.
const LAST_PAUSE: f64 = 2.0;

pub fn write(out: &mut dyn Write, recording: Recording, palette: Palette) -> io::Result<()> {
    let recording = recording.at_most(MAX_SCREENS)?;
    let (mut font, blank) = (Fonts::new(), Canvas::new(recording.first.area()));
    let mut encoder = Encoder::new(out, blank.width as u16, blank.height as u16, &canvas::colours(palette))
        .map_err(io::Error::other)?;
    encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
    let mut show = |mut frame: Frame, seconds: f64| {
        // Browsers slow down anything shorter than two hundredths.
        frame.delay = ((seconds * 100.0).round() as u16).max(2);
        encoder.write_frame(&frame).map_err(io::Error::other)
    };
    let mut shown = vec![UNCHANGED; blank.pixels.len()];
    // A frame waits for the next, since one that changes nothing only adds to its time.
    let mut waiting: Option<(Frame, f64)> = None;
    recording.play(&mut |shot, seconds| {
        let canvas = blank.clone().painted(&shot.picture(), &mut font);
        match (difference(&shown, &canvas), &mut waiting) {
            (None, Some((_, so_far))) => *so_far += seconds,
            (frame, waiting) => {
                let ready = std::mem::replace(waiting, frame.map(|frame| (frame, seconds)));
                if let Some((frame, seconds)) = ready {
                    show(frame, seconds)?;
                }
            }
        }
        shown = canvas.pixels;
        Ok(())
    })?;
    if let Some((frame, seconds)) = waiting {
        show(frame, seconds + LAST_PAUSE)?;
    }
    encoder.into_inner().map(drop).map_err(io::Error::other)
}

/// The band of rows in which something changed, if anything did.
fn difference(shown: &[u8], canvas: &Canvas) -> Option<Frame<'static>> {
    let changed = || shown.iter().zip(&canvas.pixels).map(|(old, new)| old != new);
    let (top, bottom) = (changed().position(|is| is)? / canvas.width, changed().rposition(|is| is)? / canvas.width + 1);
    let band = top * canvas.width..bottom * canvas.width;
    let pixels = band.map(|i| if shown[i] == canvas.pixels[i] { UNCHANGED } else { canvas.pixels[i] });
    Some(Frame {
        top: top as u16,
        width: canvas.width as u16,
        height: (bottom - top) as u16,
        transparent: Some(UNCHANGED),
        dispose: DisposalMethod::Keep,
        buffer: pixels.collect::<Vec<u8>>().into(),
        ..Frame::default()
    })
}
