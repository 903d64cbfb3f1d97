//! Cutting a read out of monitors' pictures, and joining the parts.

use crate::{
    bindings::Rect,
    pixels::picture::{Frame, Pixel},
};

/// `area` lies within `whole`.
pub fn cut<'a>(whole: &Frame<'a>, area: Rect) -> Frame<'a> {
    let (left, top) = (area.x.abs_diff(whole.area.x), area.y.abs_diff(whole.area.y));
    let start = top as usize * whole.stride + left as usize;
    Frame { area, pixels: &whole.pixels[start..], stride: whole.stride }
}

/// Copies what `picture` shows of `area` to its place among that area's pixels.
pub fn paste(picture: &Frame, area: Rect, pixels: &mut [Pixel]) {
    if let Some(part) = picture.area.intersection(area) {
        for (place, row) in area.rows_of(part).zip(cut(picture, part).rows()) {
            pixels[place].copy_from_slice(row);
        }
    }
}

/// Black, as the gaps between monitors stay.
pub fn clear(area: Rect, pixels: &mut Vec<Pixel>) {
    pixels.clear();
    pixels.resize(area.pixel_count() as usize, [0; 4]);
}
