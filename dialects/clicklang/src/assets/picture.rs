//! PNG and JPEG pictures.

use std::io::Cursor;

use zune_jpeg::{JpegDecoder, zune_core::bytestream::ZCursor};

use super::{Budget, damaged};

const MOST_PIXELS: usize = 4096 * 4096;
/// The window could never show more detail than this at once.
const LONGEST_KEPT_SIDE: usize = 2048;

/// Rows from the top. A texel's bytes are red, green and blue, each multiplied by the last: alpha.
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    pub texels: Vec<[u8; 4]>,
}

pub struct Picture {
    /// The picture at ever half the size, so that it stays smooth when it is drawn small.
    pub levels: Vec<Bitmap>,
    pub is_opaque: bool,
}

/// A decoder's output: grey or red, green and blue, perhaps followed by alpha.
struct Decoded {
    width: usize,
    height: usize,
    bytes: Vec<u8>,
}

impl Picture {
    pub(super) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Self, String> {
        let Decoded { width, height, bytes } = match bytes {
            [0x89, b'P', b'N', b'G', ..] => decode_png(bytes, budget)?,
            [0xff, 0xd8, ..] => decode_jpeg(bytes, budget)?,
            _ => return Err("it is neither PNG nor JPEG".into()),
        };
        let channels = bytes.len() / (width * height);
        let texel = |x: usize, y: usize| match bytes[(y * width + x) * channels..][..channels] {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => premultiply([grey; 3], alpha),
            [red, green, blue] => [red, green, blue, 255],
            [red, green, blue, alpha] => premultiply([red, green, blue], alpha),
            _ => [0; 4],
        };
        let mut level = if width.max(height) > LONGEST_KEPT_SIDE {
            Bitmap::halved(width, height, texel)
        } else {
            Bitmap::from_fn(width, height, texel)
        };
        let is_opaque = level.texels.iter().all(|texel| texel[3] == 255);
        let mut levels = Vec::new();
        while level.texels.len() > 1 {
            let smaller = Bitmap::halved(level.width, level.height, |x, y| level.texel(x, y));
            levels.push(std::mem::replace(&mut level, smaller));
        }
        levels.push(level);
        Ok(Self { levels, is_opaque })
    }
}

impl Bitmap {
    pub fn texel(&self, x: usize, y: usize) -> [u8; 4] {
        self.texels[y * self.width + x]
    }

    fn from_fn(width: usize, height: usize, texel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        let mut texels = Vec::with_capacity(width * height);
        for y in 0..height {
            texels.extend((0..width).map(|x| texel(x, y)));
        }
        Self { width, height, texels }
    }

    fn halved(width: usize, height: usize, texel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        Self::from_fn(width.div_ceil(2), height.div_ceil(2), |x, y| {
            let (left, top) = (2 * x, 2 * y);
            let (right, bottom) = ((left + 1).min(width - 1), (top + 1).min(height - 1));
            let four =
                [texel(left, top), texel(right, top), texel(left, bottom), texel(right, bottom)];
            std::array::from_fn(|channel| {
                ((four.iter().map(|texel| u32::from(texel[channel])).sum::<u32>() + 2) / 4) as u8
            })
        })
    }
}

fn premultiply(color: [u8; 3], alpha: u8) -> [u8; 4] {
    let [red, green, blue] = color.map(|c| ((u32::from(c) * u32::from(alpha) + 127) / 255) as u8);
    [red, green, blue, alpha]
}

/// Accepts the size in a header before any memory is taken for it.
fn admit(width: usize, height: usize, budget: &mut Budget) -> Result<(), String> {
    match width.saturating_mul(height) {
        pixels @ 1..=MOST_PIXELS => budget.spend(pixels * 4),
        _ => Err(format!("it is {width}×{height}, and a picture has 1 to {MOST_PIXELS} pixels")),
    }
}

fn decode_png(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, String> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    admit(header.width as usize, header.height as usize, budget)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
    bytes.truncate(frame.buffer_size());
    Ok(Decoded { width: frame.width as usize, height: frame.height as usize, bytes })
}

fn decode_jpeg(bytes: &[u8], budget: &mut Budget) -> Result<Decoded, String> {
    let mut decoder = JpegDecoder::new(ZCursor::new(bytes));
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    admit(width, height, budget)?;
    Ok(Decoded { width, height, bytes: decoder.decode().map_err(damaged)? })
}
