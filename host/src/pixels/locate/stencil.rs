//! A colour that fills much of a large picture, which is compared eight pixels at a time.
//!
//! Such a colour is usually the background of the scene too, so its pixels are many and say little.

use std::collections::BTreeMap;

use super::{
    Pace, Query,
    probe::{Probe, color_of, probes_of},
    scene::{SLACK, Scene, scatter},
};
use crate::{
    failure::Result,
    pixels::picture::{Picture, Pixel},
};

const MOST_STENCILS: usize = 4;
const SAMPLES: usize = 256;
/// If fewer pixels may miss, probes rule a place out so soon that a pass over the scene does not pay.
const LEAST_BUDGET: usize = 256;

/// Eight pixels above one another.
#[derive(Clone, Copy)]
pub struct Strip {
    /// From a place's first sample.
    pub offset: u32,
    /// A bit for each that has the colour, with the top one lowest.
    pub mask: u8,
}

pub struct Stencil {
    pub strips: Vec<Strip>,
    /// For each pixel of the scene, a bit for each of the eight from there down that lacks the colour.
    pub misses: Vec<u8>,
}

/// The colours that are worth a stencil, the commonest first.
pub fn common_colors(query: &Query) -> Vec<Pixel> {
    let Query { sought, percent, .. } = query;
    let budget = sought.pixels.len() * usize::from(100_u8.saturating_sub(*percent)) / 100;
    if budget < LEAST_BUDGET {
        return Vec::new();
    }
    let mut counts = BTreeMap::<Pixel, usize>::new();
    for color in scatter(SAMPLES, sought.pixels.len()).filter_map(|at| color_of(sought.pixels[at]))
    {
        *counts.entry(color).or_default() += 1;
    }
    let is_common = |count: usize| count * 5 >= SAMPLES;
    let mut common = Vec::from_iter(counts.into_iter().filter(|(_, count)| is_common(*count)));
    common.sort_by_key(|(_, count)| SAMPLES - count);
    common.into_iter().take(MOST_STENCILS).map(|(color, _)| color).collect()
}

impl Stencil {
    pub fn new(color: Pixel, sought: &Picture, scene: &Scene, pace: &mut Pace) -> Result<Self> {
        let (width, stride) = (sought.width as usize, scene.area.width as usize);
        let mut strips = Vec::new();
        for (top, rows) in (0..).step_by(8).zip(sought.pixels.chunks(8 * width)) {
            for x in 0..width {
                let column = rows.chunks(width).rev().map(|row| color_of(row[x]) == Some(color));
                let mask = column.fold(0, |mask, has_color| mask << 1 | u8::from(has_color));
                strips.extend(
                    (mask != 0).then_some(Strip { offset: (top * stride + x) as u32, mask }),
                );
            }
            pace.spend(rows.len())?;
        }
        let mut misses = vec![0; scene.plane_length() + stride + SLACK];
        for start in (0..scene.area.height as usize).rev().map(|y| y * stride) {
            let (row, below) = misses[start..].split_at_mut(stride);
            mark_row(probes_of(color, start, scene), &scene.samples, below, row);
            pace.spend(1 + stride / SLACK)?;
        }
        Ok(Self { strips, misses })
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn mark_row(probes: [Probe; 3], samples: &[u8], below: &[u8], row: &mut [u8]) {
    for (bits, below) in row.iter_mut().zip(below) {
        *bits = below << 1;
    }
    for Probe { offset, low, span } in probes {
        for (bits, found) in row.iter_mut().zip(&samples[offset as usize..]) {
            *bits |= u8::from(found.wrapping_sub(low) > span);
        }
    }
}
