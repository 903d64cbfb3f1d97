//! Pictures in memory, and the files that hold them.

use std::io::Cursor;

use clickhost_sdk::{Picture, Point, Rect};
use image::{
    ColorType, ExtendedColorType, ImageDecoder, ImageEncoder, Limits,
    codecs::{
        bmp::{BmpDecoder, BmpEncoder},
        jpeg::JpegEncoder,
        png::{PngDecoder, PngEncoder},
    },
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Enough for a 4K screen.
pub const MOST_PIXELS: u64 = 1 << 23;
const PNG_SIGNATURE: &[u8] = b"\x89PNG";
const JPEG_QUALITY: u8 = 90;
/// A pixel less opaque than this is not compared.
const OPAQUE: u8 = 128;

/// Rows from the top, with a byte each for red, green, blue and opacity.
#[derive(Clone, Serialize, Deserialize)]
pub struct Bitmap {
    pub width: u32,
    pub height: u32,
    #[serde(with = "bytes")]
    pub pixels: Vec<u8>,
}

impl Bitmap {
    /// Reads a BMP or a PNG file, whatever its name says.
    pub fn decode(file: &[u8]) -> Result<Self, String> {
        let cause = |error: image::ImageError| error.to_string();
        if file.starts_with(PNG_SIGNATURE) {
            let mut limits = Limits::default();
            limits.max_alloc = Some(MOST_PIXELS * 4);
            Self::read(PngDecoder::with_limits(Cursor::new(file), limits).map_err(cause)?)
        } else if file.starts_with(b"BM") {
            Self::read(BmpDecoder::new(Cursor::new(file)).map_err(cause)?)
        } else {
            Err("it is neither a BMP nor a PNG file".into())
        }
    }

    fn read(decoder: impl ImageDecoder) -> Result<Self, String> {
        let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
        let count = u64::from(width) * u64::from(height);
        if !(1..=MOST_PIXELS).contains(&count) || decoder.total_bytes() > MOST_PIXELS * 4 {
            return Err(format!("a picture has from 1 to {MOST_PIXELS} pixels"));
        }
        let mut samples = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut samples).map_err(|error| error.to_string())?;
        let pixels = samples.chunks_exact(color.bytes_per_pixel().into());
        let mut pixels: Vec<_> = pixels.map(|pixel| rgba(pixel, color)).collect();
        // Many programs leave the fourth byte of a 32-bit BMP at 0.
        if pixels.iter().all(|pixel| pixel[3] == 0) {
            pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
        }
        Ok(Self { width, height, pixels: pixels.into_flattened() })
    }

    /// The file of the kind that a lower-case extension names, if that is `bmp`, `png` or `jpg`.
    pub fn encode(&self, extension: &str) -> Option<Vec<u8>> {
        let rgb: Vec<u8> = self.colors().iter().flat_map(|pixel| &pixel[..3]).copied().collect();
        let (mut file, color) = (Vec::new(), ExtendedColorType::Rgb8);
        let Self { width, height, .. } = *self;
        let written = match extension {
            "bmp" => BmpEncoder::new(&mut file).write_image(&rgb, width, height, color),
            "png" => PngEncoder::new(&mut file).write_image(&rgb, width, height, color),
            "jpg" | "jpeg" => JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY)
                .write_image(&rgb, width, height, color),
            _ => return None,
        };
        written.ok().map(|()| file)
    }

    pub fn is_whole(&self) -> bool {
        let count = u64::from(self.width) * u64::from(self.height);
        (1..=MOST_PIXELS).contains(&count) && self.pixels.len() as u64 == count * 4
    }

    pub fn area(&self) -> Rect {
        Rect { x: 0, y: 0, width: self.width, height: self.height }
    }

    fn colors(&self) -> &[[u8; 4]] {
        self.pixels.as_chunks().0
    }

    /// The pixels of a part that lies inside the picture.
    pub fn crop(&self, part: Rect) -> impl Iterator<Item = &[u8; 4]> {
        let rows = self.colors().chunks_exact(self.width as usize).skip(part.y as usize);
        rows.take(part.height as usize)
            .flat_map(move |row| &row[part.x as usize..][..part.width as usize])
    }

    /// The picture with its background masked, and a pixel of its rarest colour. The background is
    /// what is transparent, and the colour of an opaque top left pixel. `None` if that is all.
    pub fn sought(&self) -> Option<(Picture, Point)> {
        let corner = *self.colors().first()?;
        let counts = |pixel: &[u8; 4]| {
            pixel[3] >= OPAQUE && (corner[3] < OPAQUE || pixel[..3] != corner[..3])
        };
        let masked = self.colors().iter().map(|pixel @ &[red, green, blue, _]| {
            [red, green, blue, if counts(pixel) { u8::MAX } else { 0 }]
        });
        let masked: Vec<_> = masked.collect();
        let compared = || (0..).zip(&masked).filter(|(_, pixel)| pixel[3] != 0);
        let mut frequencies = FxHashMap::<[u8; 4], u32>::default();
        compared().for_each(|(_, pixel)| *frequencies.entry(*pixel).or_default() += 1);
        let (rarest, _): (u32, _) = compared().min_by_key(|(_, pixel)| frequencies[*pixel])?;
        let anchor = Point { x: (rarest % self.width) as i32, y: (rarest / self.width) as i32 };
        let pixels = masked.into_flattened();
        Some((Picture { width: self.width, height: self.height, pixels }, anchor))
    }
}

fn rgba(pixel: &[u8], color: ColorType) -> [u8; 4] {
    let is_deep = color.bytes_per_pixel() > color.channel_count();
    let channel = |index: usize| match is_deep {
        true => (u16::from_ne_bytes([pixel[2 * index], pixel[2 * index + 1]]) >> 8) as u8,
        false => pixel[index],
    };
    let last = usize::from(color.channel_count()) - 1;
    let [red, green, blue] = if color.has_color() { [0, 1, 2] } else { [0; 3] }.map(channel);
    [red, green, blue, if color.has_alpha() { channel(last) } else { u8::MAX }]
}

/// Saves pixels as one block, where serde would write a number for each byte.
mod bytes {
    use std::fmt;

    use serde::{Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytes)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<u8>, D::Error> {
        from.deserialize_bytes(Block)
    }

    struct Block;

    impl de::Visitor<'_> for Block {
        type Value = Vec<u8>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("a picture's pixels")
        }

        fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.into())
        }
    }
}
