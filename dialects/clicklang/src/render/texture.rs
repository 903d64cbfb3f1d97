//! Reads a picture at the pixels of a face.

use glam::{Vec2, Vec4};

use super::plane::Plane;
use crate::assets::{Bitmap, Picture};

/// A picture on the screen. `across` and `down`, each divided by `divisor`, run from 0 to 1.
pub struct Texture<'a> {
    pub picture: &'a Picture,
    pub across: Plane,
    pub down: Plane,
    pub divisor: Plane,
}

/// A texture at the level of detail that suits one part of the screen.
pub struct Sampler<'a> {
    texture: &'a Texture<'a>,
    bitmap: &'a Bitmap,
    is_smooth: bool,
}

impl Texture<'_> {
    pub fn sampler_near(&self, x: f32, y: f32) -> Sampler<'_> {
        let levels = &self.picture.levels;
        let size = Vec2::new(levels[0].width as f32, levels[0].height as f32);
        let texel_at = |x: f32, y: f32| {
            Vec2::new(self.across.at(x, y), self.down.at(x, y)) / self.divisor.at(x, y) * size
        };
        let here = texel_at(x, y);
        let step = here.distance(texel_at(x + 1.0, y)).max(here.distance(texel_at(x, y + 1.0)));
        let level = (step as usize).max(1).ilog2() as usize;
        // A picture that is much enlarged is taken for pixel art, and keeps its sharp edges.
        Sampler {
            texture: self,
            bitmap: &levels[level.min(levels.len() - 1)],
            is_smooth: step > 0.4,
        }
    }
}

impl Sampler<'_> {
    /// The red, green, blue and alpha of four pixels in a row, scaled as in a flat paint.
    #[inline]
    pub fn sample(&self, x: Vec4, y: f32) -> [Vec4; 4] {
        let (width, height) = (self.bitmap.width as f32, self.bitmap.height as f32);
        let divisor = self.texture.divisor.along(x, y);
        let locate = |plane: Plane, size: f32| {
            let place = plane.along(x, y) / divisor * size - 0.5;
            let place = if self.is_smooth { place } else { (place + 0.5).floor() };
            (place.clamp(Vec4::ZERO, Vec4::splat(size - 1.0)) * 256.0)
                .to_array()
                .map(|at| at as i32)
        };
        let (across, down) =
            (locate(self.texture.across, width), locate(self.texture.down, height));
        let texels: [u32; 4] =
            std::array::from_fn(|lane| self.texel(across[lane] as usize, down[lane] as usize));
        let channel = |shift: u32| Vec4::from(texels.map(|texel| (texel >> shift & 255) as f32));
        [channel(0), channel(8), channel(16), channel(24) / 255.0]
    }

    /// The colour at a position in 256ths of a texel.
    #[inline]
    fn texel(&self, across: usize, down: usize) -> u32 {
        let at = |x: usize, y: usize| u32::from_le_bytes(self.bitmap.texel(x, y));
        let (left, top) = (across / 256, down / 256);
        if !self.is_smooth {
            return at(left, top);
        }
        let (right, bottom) = (across.div_ceil(256), down.div_ceil(256));
        let row = |y: usize| mix(at(left, y), at(right, y), across as u32 % 256);
        mix(row(top), row(bottom), down as u32 % 256)
    }
}

/// Goes `share` 256ths of the way from one colour to another, two bytes at a time.
#[inline]
pub fn mix(from: u32, to: u32, share: u32) -> u32 {
    const EVEN_BYTES: u32 = 0x00ff_00ff;
    let blend =
        |from: u32, to: u32| (from & EVEN_BYTES) * (256 - share) + (to & EVEN_BYTES) * share;
    (blend(from, to) >> 8 & EVEN_BYTES) | (blend(from >> 8, to >> 8) & !EVEN_BYTES)
}
