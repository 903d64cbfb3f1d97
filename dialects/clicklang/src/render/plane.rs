//! A value that is linear across the screen.

use glam::{Vec3, Vec4};

/// The function `x * self.0.x + y * self.0.y + self.0.z`.
#[derive(Clone, Copy)]
pub struct Plane(pub Vec3);

impl Plane {
    #[inline]
    pub fn at(self, x: f32, y: f32) -> f32 {
        self.0.x * x + (self.0.y * y + self.0.z)
    }

    /// The values at four pixels of a row.
    #[inline]
    pub fn along(self, x: Vec4, y: f32) -> Vec4 {
        self.0.x * x + (self.0.y * y + self.0.z)
    }
}
