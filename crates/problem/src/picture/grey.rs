//! A picture in shades of grey, from a PNG or a JPEG.

use std::fmt::Display;
use std::io::Cursor;

use itertools::{Itertools, iproduct};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG: &[u8] = b"\xFF\xD8\xFF";
const MAX_PIXELS: u64 = 50_000_000;
const MARGIN: usize = 16;

pub struct GreyImage {
    pub width: usize,
    pub height: usize,
    /// Row by row, with 0 for black.
    pub pixels: Vec<u8>,
}

/// Whether a file starts as a PNG or a JPEG does.
pub fn is_picture(bytes: &[u8]) -> bool {
    bytes.starts_with(PNG) || bytes.starts_with(JPEG)
}

fn unreadable(error: impl Display) -> String {
    format!("cannot be read as a PNG or a JPEG: {}", error.to_string().trim())
}

fn within_limit(width: usize, height: usize) -> Result<(usize, usize), String> {
    if width as u64 * height as u64 > MAX_PIXELS {
        return Err(format!("has {width}×{height} pixels, above the limit of 50 megapixels"));
    }
    Ok((width, height))
}

impl GreyImage {
    /// The error is a phrase that follows the file's name.
    pub fn decode(bytes: &[u8]) -> Result<GreyImage, String> {
        if bytes.starts_with(JPEG) { GreyImage::of_jpeg(bytes) } else { GreyImage::of_png(bytes) }
    }

    fn of_png(bytes: &[u8]) -> Result<GreyImage, String> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(unreadable)?;
        within_limit(reader.info().width as usize, reader.info().height as usize)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut samples).map_err(unreadable)?;
        let size = (frame.width as usize, frame.height as usize);
        Ok(GreyImage::of_samples(size, &samples[..frame.buffer_size()], frame.color_type.samples()))
    }

    fn of_jpeg(bytes: &[u8]) -> Result<GreyImage, String> {
        let options = DecoderOptions::default().set_strict_mode(false).jpeg_set_out_colorspace(ColorSpace::RGB);
        let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
        decoder.decode_headers().map_err(unreadable)?;
        let (width, height) = decoder.dimensions().unwrap_or_default();
        let size = within_limit(width, height)?;
        let samples = decoder.decode().map_err(unreadable)?;
        Ok(GreyImage::of_samples(size, &samples, decoder.output_colorspace().map_or(3, |space| space.num_components())))
    }

    /// Converts to grey. Transparent pixels become white, unless all the opaque ones are light, when they become black.
    fn of_samples((width, height): (usize, usize), samples: &[u8], channels: usize) -> GreyImage {
        let pixels = samples.chunks_exact(channels).map(|pixel| {
            let sample = |channel: usize| u32::from(pixel[channel]);
            // The weights of ITU-R BT.709, in 256ths.
            let grey = if channels < 3 { sample(0) } else { (54 * sample(0) + 183 * sample(1) + 19 * sample(2)) / 256 };
            (grey, if channels.is_multiple_of(2) { sample(channels - 1) } else { 255 })
        });
        let paper = if pixels.clone().any(|(grey, opacity)| grey < 128 && opacity >= 128) { 255 } else { 0 };
        let pixels = pixels.map(|(grey, opacity)| ((grey * opacity + paper * (255 - opacity)) / 255) as u8).collect();
        GreyImage { width, height, pixels }
    }

    pub fn scaled(&self, scale: f64) -> GreyImage {
        self.resample_and_transpose(scale).resample_and_transpose(scale)
    }

    /// Resamples each row with a triangle filter, and transposes the result. Doing this twice scales both axes.
    fn resample_and_transpose(&self, scale: f64) -> GreyImage {
        let length = ((self.width as f64 * scale) as usize).max(1);
        let step = self.width as f64 / length as f64;
        let reach = step.max(1.0);
        let taps = |place: usize| {
            let centre = (place as f64 + 0.5) * step;
            let span = (centre - reach) as usize..((centre + reach).ceil() as usize).min(self.width);
            let weight = |x: usize| (1.0 - (x as f64 + 0.5 - centre).abs() / reach).max(0.0) as f32;
            let total: f32 = span.clone().map(weight).sum();
            (span.start, span.map(|x| weight(x) / total).collect_vec())
        };
        let taps = (0..length).map(taps).collect_vec();
        let mut pixels = vec![0; length * self.height];
        for (y, row) in self.pixels.chunks_exact(self.width).enumerate() {
            for (x, (start, weights)) in taps.iter().enumerate() {
                let grey: f32 =
                    weights.iter().zip(&row[*start..]).map(|(weight, &grey)| weight * f32::from(grey)).sum();
                pixels[x * self.height + y] = (grey + 0.5) as u8;
            }
        }
        GreyImage { width: self.height, height: length, pixels }
    }

    /// Stretches the contrast and adds a white border. Returns `None` if the image is all one shade.
    pub fn with_quiet_zone(&self, inverted: bool) -> Option<GreyImage> {
        let (&darkest, &lightest) = (self.pixels.iter().min()?, self.pixels.iter().max()?);
        let contrast = Some(u16::from(lightest - darkest)).filter(|&contrast| contrast > 0)?;
        let (width, height) = (self.width + 2 * MARGIN, self.height + 2 * MARGIN);
        let mut pixels = vec![255; width * height];
        for (y, x) in iproduct!(0..self.height, 0..self.width) {
            let grey = self.pixels[y * self.width + x];
            let lightness = if inverted { lightest - grey } else { grey - darkest };
            pixels[(y + MARGIN) * width + x + MARGIN] = (u16::from(lightness) * 255 / contrast) as u8;
        }
        Some(GreyImage { width, height, pixels })
    }

    /// Makes each pixel black if it is darker than its surroundings, and white otherwise. This cancels uneven lighting.
    pub fn adaptive_threshold(&self) -> GreyImage {
        const CELLS: f64 = 24.0;
        let light = self.scaled(CELLS / self.width.max(self.height) as f64);
        let pixels = iproduct!(0..self.height, 0..self.width).zip(&self.pixels).map(|((y, x), &grey)| {
            let around = light.pixels[y * light.height / self.height * light.width + x * light.width / self.width];
            if 20 * u16::from(grey) <= 19 * u16::from(around) { 0 } else { 255 }
        });
        GreyImage { pixels: pixels.collect(), ..*self }
    }
}
