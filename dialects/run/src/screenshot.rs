//! Pictures of the screen, and their PNG files.

use std::{
    io::Cursor,
    rc::{Rc, Weak},
};

use clickhost_sdk::{Point, Rect};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::options::{Order, Shades};

/// For all screenshots together. A snapshot needs as much memory again, and then some.
const MOST_PIXELS: u64 = 1 << 24;

/// A picture that remembers where on the screen it was. Copies share their pixels.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Screenshot {
    area: Rect,
    /// Rows from the top, with a byte each for red, green and blue.
    #[serde(serialize_with = "serialize_pixels", deserialize_with = "deserialize_pixels")]
    pixels: Rc<Vec<u8>>,
}

fn serialize_pixels<S: Serializer>(pixels: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(pixels)
}

fn deserialize_pixels<'de, D: Deserializer<'de>>(source: D) -> Result<Rc<Vec<u8>>, D::Error> {
    serde_bytes::deserialize(source).map(Rc::new)
}

impl Screenshot {
    pub fn area(&self) -> Rect {
        self.area
    }

    /// The same for copies of one screenshot, and for no others.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.pixels).addr()
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, [u8; 3]> {
        self.pixels.as_chunks().0.chunks_exact(self.area.width as usize)
    }

    /// The column and row where `area` starts, if all of it is in the picture.
    fn locate(&self, area: Rect) -> Result<(usize, usize), String> {
        let within = |start: i32, length: u32, origin: i32, size: u32| {
            let skipped = u32::try_from(i64::from(start) - i64::from(origin)).ok()?;
            (skipped.checked_add(length)? <= size).then_some(skipped as usize)
        };
        let Rect { x, y, width, height } = self.area;
        within(area.x, area.width, x, width).zip(within(area.y, area.height, y, height)).ok_or_else(
            || format!("that is outside the screenshot, which is {width} by {height} at {x}, {y}"),
        )
    }

    pub fn pixel(&self, Point { x, y }: Point) -> Result<[u8; 3], String> {
        let (column, row) = self.locate(Rect { x, y, width: 1, height: 1 })?;
        Ok(self.pixels.as_chunks().0[row * self.area.width as usize + column])
    }

    /// The pixels of a part of the picture.
    pub fn crop(&self, area: Rect) -> Result<Vec<u8>, String> {
        let (column, row) = self.locate(area)?;
        let rows = self.rows().skip(row).take(area.height as usize);
        let parts = rows.map(|row| row[column..][..area.width as usize].as_flattened());
        Ok(parts.collect::<Vec<_>>().concat())
    }

    /// The first matching pixel. Memory is read by rows whatever the order.
    pub fn scan(&self, shades: &Shades, order: Order) -> Option<Point> {
        let first_in_row = |(row, pixels): (usize, &[[u8; 3]])| {
            let (mut pixels, matches) = (pixels.iter(), |pixel: &[u8; 3]| shades.contain(*pixel));
            let column =
                if order.leftward { pixels.rposition(matches) } else { pixels.position(matches) };
            Some((column? as i32, row as i32))
        };
        let mut hits = self.rows().enumerate().filter_map(first_in_row);
        let along = |backward: bool, position: i32| if backward { -position } else { position };
        let (column, row) = match order {
            Order { by_column: true, leftward, upward } => {
                hits.min_by_key(|&(column, row)| (along(leftward, column), along(upward, row)))
            }
            Order { upward: true, .. } => hits.next_back(),
            Order { upward: false, .. } => hits.next(),
        }?;
        Some(Point { x: self.area.x.wrapping_add(column), y: self.area.y.wrapping_add(row) })
    }

    pub fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.area.width, self.area.height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(file)
    }
}

/// The name of the file that holds the screenshot variable `name`.
pub fn file_name(name: &str) -> String {
    name.replace('\\', "/") + ".png"
}

/// Makes screenshots, and keeps those that are still in use within the limit.
#[derive(Default)]
pub struct Album {
    pictures: Vec<Weak<Vec<u8>>>,
}

impl Album {
    /// A screenshot of `area`. `pixels` is called only if there is room.
    pub fn add(
        &mut self,
        area: Rect,
        pixels: impl FnOnce() -> Result<Vec<u8>, String>,
    ) -> Result<Screenshot, String> {
        self.pictures.retain(|picture| picture.strong_count() > 0);
        let bytes: usize = self.pictures.iter().flat_map(Weak::upgrade).map(|it| it.len()).sum();
        if bytes as u64 / 3 + u64::from(area.width) * u64::from(area.height) > MOST_PIXELS {
            return Err(format!("screenshots may hold at most {MOST_PIXELS} pixels together"));
        }
        let screenshot = Screenshot { area, pixels: Rc::new(pixels()?) };
        self.adopt(&screenshot)?;
        Ok(screenshot)
    }

    /// Counts a screenshot that was made elsewhere, if it is sound.
    pub fn adopt(&mut self, screenshot: &Screenshot) -> Result<(), String> {
        let pixels = u64::from(screenshot.area.width) * u64::from(screenshot.area.height);
        if pixels == 0 || pixels.checked_mul(3) != Some(screenshot.pixels.len() as u64) {
            return Err("a screenshot's pixels do not fit its size".into());
        }
        self.pictures.push(Rc::downgrade(&screenshot.pixels));
        Ok(())
    }

    /// Decodes a PNG file of any colour type. Transparency is dropped.
    pub fn add_png(&mut self, file: &[u8], Point { x, y }: Point) -> Result<Screenshot, String> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let mut reader = decoder.read_info().map_err(|error| error.to_string())?;
        let (width, height) = reader.info().size();
        self.add(Rect { x, y, width, height }, || {
            let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
            let frame = reader.next_frame(&mut samples).map_err(|error| error.to_string())?;
            let pixels =
                samples.chunks_exact(frame.color_type.samples()).map(|pixel| match pixel {
                    [red, green, blue, ..] => [*red, *green, *blue],
                    grey => [grey[0]; 3],
                });
            Ok(pixels.collect::<Vec<_>>().into_flattened())
        })
    }
}
