//! Testing one pixel of a sought picture against a scene.

use super::scene::Scene;
use crate::pixels::picture::Pixel;

/// One plane's test of one pixel. A pixel that fails it does not match.
#[derive(Clone, Copy)]
pub struct Probe {
    /// From a place's first sample.
    pub offset: u32,
    pub low: u8,
    pub span: u8,
}

/// `None` for a pixel that is not compared.
pub fn color_of([blue, green, red, mask]: Pixel) -> Option<Pixel> {
    (mask != 0).then_some([blue, green, red, 0])
}

pub fn probes_of(pixel: Pixel, offset: usize, scene: &Scene) -> [Probe; 3] {
    let samples = scene.samples_of(pixel);
    std::array::from_fn(|plane| {
        let low = samples[plane].saturating_sub(scene.tolerance);
        let span = samples[plane].saturating_add(scene.tolerance) - low;
        Probe { offset: (plane * scene.plane_length() + offset) as u32, low, span }
    })
}
