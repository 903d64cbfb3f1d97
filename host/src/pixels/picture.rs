//! Pixels in memory, in the byte order that X servers use, so that a scan needs no copy.

use std::{fs::File, io::BufReader, path::Path};

use crate::{
    bindings::{Point, Rect, Rgb},
    failure::{Failure, Result},
    policy::limits,
};

/// Blue, green, red, and a byte that means nothing.
pub type Pixel = [u8; 4];

/// A view of the screen's pixels in `area`.
pub struct Frame<'a> {
    pub area: Rect,
    /// Starts at the area's first pixel.
    pub pixels: &'a [Pixel],
    /// From one row to the next.
    pub stride: usize,
}

impl<'a> Frame<'a> {
    #[cfg(unix)]
    pub fn packed(area: Rect, pixels: &'a [Pixel]) -> Self {
        Self { area, pixels, stride: area.width as usize }
    }

    pub fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = &'a [Pixel]> + ExactSizeIterator + use<'a> {
        let width = self.area.width as usize;
        self.pixels
            .chunks(self.stride)
            .take(self.area.height as usize)
            .map(move |row| &row[..width])
    }

    pub fn first_color(&self) -> Rgb {
        u32::from_le_bytes(self.pixels[0]) & 0xff_ffff
    }
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<Pixel>,
}

impl Picture {
    pub fn black(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![[0; 4]; width as usize * height as usize] }
    }

    pub fn of(frame: &Frame) -> Self {
        Self {
            width: frame.area.width,
            height: frame.area.height,
            pixels: frame.rows().flatten().copied().collect(),
        }
    }

    pub fn read_png(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| Failure::unreadable(path, error))?;
        let not_png = |error: png::DecodingError| {
            Failure::unreadable(path, format!("it is no sound PNG picture ({error})"))
        };
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(not_png)?;
        let (width, height) = reader.info().size();
        if u64::from(width) * u64::from(height) > limits::SCAN_PIXELS || width.max(height) > 1 << 15
        {
            return Err(Failure::unreadable(
                path,
                format!("{width}×{height} is too large for a screen"),
            ));
        }
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let channels = reader.next_frame(&mut bytes).map_err(not_png)?.color_type.samples();
        let pixel = |samples: &[u8]| match *samples {
            [red, green, blue, ..] => [blue, green, red, 0],
            _ => [samples[0], samples[0], samples[0], 0],
        };
        Ok(Self { width, height, pixels: bytes.chunks_exact(channels).map(pixel).collect() })
    }

    pub fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        let samples: Vec<[u8; 3]> =
            self.pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect();
        let mut writer = encoder.write_header()?;
        writer.write_image_data(samples.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }

    pub fn area(&self) -> Rect {
        Rect { x: 0, y: 0, width: self.width, height: self.height }
    }

    /// `area` is within the picture, and not empty.
    pub fn frame(&self, area: Rect) -> Frame<'_> {
        let stride = self.width as usize;
        Frame { area, pixels: &self.pixels[area.y as usize * stride + area.x as usize..], stride }
    }

    /// Lays `other` over this picture, as far as it reaches.
    pub fn put(&mut self, other: &Self, corner: Point) {
        let (whole, placed) = (self.area(), Rect { x: corner.x, y: corner.y, ..other.area() });
        let Some(part) = placed.intersection(whole) else { return };
        for (row, source) in whole.rows_of(part).zip(placed.rows_of(part)) {
            self.pixels[row].copy_from_slice(&other.pixels[source]);
        }
    }

    pub fn fill(&mut self, area: Rect, [red, green, blue]: [u8; 3]) {
        let whole = self.area();
        for row in area.intersection(whole).into_iter().flat_map(|part| whole.rows_of(part)) {
            self.pixels[row].fill([blue, green, red, 0]);
        }
    }
}
