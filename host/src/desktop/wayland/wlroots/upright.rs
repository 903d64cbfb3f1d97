//! From a monitor's own pixels to those that the user sees. It may be turned, or have more bits.

use wayland_client::protocol::{wl_output::Transform, wl_shm::Format};

use super::{memory::Shape, screencopy::Copied};
use crate::{
    failure::{Result, Status},
    pixels::picture::Pixel,
};

/// Whether the copy's pixels are ours, byte for byte.
pub fn is_usual(copied: &Copied, transform: Transform) -> bool {
    let Shape { format, stride, .. } = copied.buffer.shape;
    matches!(format, Format::Xrgb8888 | Format::Argb8888)
        && stride.is_multiple_of(4)
        && transform == Transform::Normal
        && !copied.is_upside_down
}

pub fn size(shape: Shape, transform: Transform) -> (u32, u32) {
    let is_on_its_side = u32::from(transform) % 2 == 1;
    if is_on_its_side { (shape.height, shape.width) } else { (shape.width, shape.height) }
}

pub fn convert(copied: &Copied, transform: Transform) -> Result<Vec<Pixel>> {
    let shape = copied.buffer.shape;
    let (bytes_a_pixel, shifts) = channels(shape.format)?;
    let (width, height) = size(shape, transform);
    let pixel = |x: u32, y: u32| {
        let (from_right, from_bottom) = (width - 1 - x, height - 1 - y);
        let (column, row) = match transform {
            Transform::_90 => (y, from_right),
            Transform::_180 => (from_right, from_bottom),
            Transform::_270 => (from_bottom, x),
            Transform::Flipped => (from_right, y),
            Transform::Flipped90 => (y, x),
            Transform::Flipped180 => (x, from_bottom),
            Transform::Flipped270 => (from_bottom, from_right),
            _ => (x, y),
        };
        let row = if copied.is_upside_down { shape.height - 1 - row } else { row };
        let start = row as usize * shape.stride as usize + column as usize * bytes_a_pixel;
        let bytes = &copied.buffer.bytes[start..start + bytes_a_pixel];
        let value = bytes.iter().rev().fold(0, |value, byte| value << 8 | u32::from(*byte));
        let [blue, green, red] = shifts.map(|shift| (value >> shift) as u8);
        [blue, green, red, 0]
    };
    Ok((0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y))).collect())
}

/// The bytes of a pixel, and where the top eight bits of blue, green and red lie in them.
fn channels(format: Format) -> Result<(usize, [u32; 3])> {
    Ok(match format {
        Format::Xrgb8888 | Format::Argb8888 => (4, [0, 8, 16]),
        Format::Xbgr8888 | Format::Abgr8888 => (4, [16, 8, 0]),
        Format::Xrgb2101010 | Format::Argb2101010 => (4, [2, 12, 22]),
        Format::Xbgr2101010 | Format::Abgr2101010 => (4, [22, 12, 2]),
        Format::Rgb888 => (3, [0, 8, 16]),
        Format::Bgr888 => (3, [16, 8, 0]),
        other => {
            return Err(Status::NoDesktop
                .because(format!("the monitor's pixels are {other:?}, which clickhost cannot read"))
                .with_help("set the monitor to 8 or 10 bits a channel"));
        }
    })
}
