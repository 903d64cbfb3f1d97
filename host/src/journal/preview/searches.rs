//! The pictures that a script sought, and where it found them.

use super::Marks;
use crate::{
    bindings::{Point, Rect, Sighting},
    pixels::picture::Picture,
};

const MOST_PICTURES: usize = 12;
/// The longer side of a thumbnail, at most.
pub const THUMBNAIL_SIDE: u32 = 48;

pub struct Sought {
    /// Its mask is the picture's.
    pub thumbnail: Picture,
    pub size: (u32, u32),
    pub was_found: bool,
}

pub struct Searches {
    /// The first few that look different.
    pub(super) sought: Vec<Sought>,
    pub(super) found: Marks<Rect>,
}

impl Searches {
    pub(super) fn new() -> Self {
        Self { sought: Vec::new(), found: Marks::new() }
    }

    pub fn add(&mut self, picture: &Picture, found: &[Sighting], corner: Point) {
        for Sighting { at, .. } in found {
            self.found.add(Rect { x: at.x, y: at.y, ..picture.area() }.counted_from(corner));
        }
        let (thumbnail, size) = (thumbnail(picture), (picture.width, picture.height));
        let is_same =
            |known: &Sought| known.size == size && known.thumbnail.pixels == thumbnail.pixels;
        match self.sought.iter().position(is_same) {
            Some(index) => self.sought[index].was_found |= !found.is_empty(),
            None if self.sought.len() < MOST_PICTURES => {
                self.sought.push(Sought { thumbnail, size, was_found: !found.is_empty() })
            }
            None => {}
        }
    }
}

fn thumbnail(picture: &Picture) -> Picture {
    let step = picture.width.max(picture.height).div_ceil(THUMBNAIL_SIDE).max(1);
    let rows = picture.pixels.chunks(picture.width.max(1) as usize).step_by(step as usize);
    Picture {
        width: picture.width.div_ceil(step),
        height: picture.height.div_ceil(step),
        pixels: rows.flat_map(|row| row.iter().step_by(step as usize)).copied().collect(),
    }
}
