//! The pixels that are searched, as three planes of bytes, so that one vector holds many places.

use crate::{
    bindings::Rect,
    pixels::picture::{Frame, Pixel},
};

/// Vectors may be read this far past the last pixel.
pub(super) const SLACK: usize = 128;
/// How many pixels tell which values are rare.
const CENSUS_SIZE: usize = 4096;

pub struct Scene {
    pub(super) area: Rect,
    /// The parts of the area that have pixels. Between monitors there are none.
    pub(super) shown: Vec<Rect>,
    pub(super) tolerance: u8,
    /// Plane after plane, each by rows from the top.
    pub(super) samples: Vec<u8>,
}

/// For each plane, how many of the pixels that were counted lie below each value.
pub(super) struct Census([[u16; 257]; 3]);

impl Scene {
    /// Black, and laid out for a search with this tolerance. `None` if nothing is shown.
    pub fn new(shown: &[Rect], tolerance: u8) -> Option<Self> {
        let area =
            shown.iter().copied().reduce(Rect::hull).filter(|area| area.pixel_count() > 0)?;
        let samples = vec![0; 3 * area.pixel_count() as usize + SLACK];
        Some(Self { area, shown: shown.into(), tolerance, samples })
    }

    pub fn pixel_count(&self) -> u64 {
        self.area.pixel_count()
    }

    /// Takes in a part of the area.
    pub fn put(&mut self, band: &Frame) {
        let (length, weights) = (self.plane_length(), self.weights());
        let (first, rest) = self.samples.split_at_mut(length);
        let (second, third) = rest.split_at_mut(length);
        for (place, row) in self.area.rows_of(band.area).zip(band.rows()) {
            let (first, second) = (&mut first[place.clone()], &mut second[place.clone()]);
            split_row(row, weights, first, second, &mut third[place]);
        }
    }

    /// What the planes hold for a pixel.
    pub(super) fn samples_of(&self, pixel: Pixel) -> [u8; 3] {
        split(pixel, self.weights())
    }

    pub(super) fn plane_length(&self) -> usize {
        self.area.pixel_count() as usize
    }

    /// Whether `length` pixels from `start` are the same as those a row above.
    pub(super) fn repeats_row_above(&self, start: usize, length: usize) -> bool {
        let part = |start: usize| &self.samples[start..start + length];
        let mut starts = (0..3).map(|plane| plane * self.plane_length() + start);
        starts.all(|start| part(start) == part(start - self.area.width as usize))
    }

    pub(super) fn census(&self) -> Census {
        let mut below = [[0; 257]; 3];
        for (counts, plane) in below.iter_mut().zip(self.samples.chunks(self.plane_length())) {
            for place in scatter(CENSUS_SIZE, plane.len()) {
                counts[usize::from(plane[place]) + 1] += 1;
            }
            (1..counts.len()).for_each(|value| counts[value] += counts[value - 1]);
        }
        Census(below)
    }

    /// An exact search mixes green and red into the first plane, which then tells nearly all colours
    /// apart by itself. The three planes together still say exactly what the colour is.
    fn weights(&self) -> [u32; 2] {
        if self.tolerance == 0 { [29, 83] } else { [0, 0] }
    }
}

impl Census {
    pub const GRADES: usize = 33;

    /// How common the values from `low` to `low + span` are in a plane, from 0 to the last grade.
    pub fn grade(&self, plane: usize, low: u8, span: u8) -> usize {
        let (below, low) = (&self.0[plane], usize::from(low));
        let count = below[low + usize::from(span) + 1] - below[low];
        usize::from(count) * (Self::GRADES - 1) / CENSUS_SIZE
    }
}

/// `count` places below `length`. Steps of the golden ratio fall in with no pattern of rows or columns.
pub(super) fn scatter(count: usize, length: usize) -> impl Iterator<Item = usize> {
    let fractions = (0..count as u32).map(|index| u64::from(index.wrapping_mul(0x9e37_79b9)));
    fractions.map(move |fraction| ((fraction * length as u64) >> 32) as usize)
}

#[inline(always)]
fn split(pixel: Pixel, [for_green, for_red]: [u32; 2]) -> [u8; 3] {
    let word = u32::from_le_bytes(pixel) & 0xff_ffff;
    let (green, red) = (word >> 8, word >> 16);
    [(word + green * for_green + red * for_red) as u8, green as u8, red as u8]
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn split_row(
    row: &[Pixel],
    weights: [u32; 2],
    first: &mut [u8],
    second: &mut [u8],
    third: &mut [u8],
) {
    for (((pixel, first), second), third) in row.iter().zip(first).zip(second).zip(third) {
        [*first, *second, *third] = split(*pixel, weights);
    }
}
