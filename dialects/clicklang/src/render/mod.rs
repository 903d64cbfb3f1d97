//! Draws a frame in software.
//!
//! Objects become flat faces, which are sorted and then painted one small tile of the frame at a time,
//! nearest first. A tile skips the faces that it already hides and takes a translucent face that covers
//! all of it as a single colour, so large overlapping objects cost little more than their outlines.

mod face;
mod geometry;
mod lettering;
mod overlay;
mod plane;
mod texture;
mod tile;

use clickhost_sdk::Rgb;

use self::{face::Face, lettering::Lettering, tile::Tile};
use crate::{
    program::Program,
    scene::{Object, View},
};

pub const WIDTH: usize = 800;
pub const HEIGHT: usize = 600;

pub struct Renderer {
    pixels: Vec<Rgb>,
    /// What `pixels` show. Most frames of a clicking game equal the one before.
    drawn: Option<(View, Vec<Object>)>,
    lettering: Lettering,
}

impl Renderer {
    pub fn new() -> Self {
        Self { pixels: vec![0; WIDTH * HEIGHT], drawn: None, lettering: Lettering::new() }
    }

    pub fn draw(&mut self, view: &View, objects: &[Object], program: &Program) -> &[Rgb] {
        if !self.drawn.as_ref().is_some_and(|drawn| drawn.0 == *view && drawn.1 == objects) {
            let faces = geometry::faces(&view.camera, objects, &program.assets);
            paint(&faces, view.background, &mut self.pixels);
            let (pixels, lettering) = (&mut self.pixels, &mut self.lettering);
            if view.menu {
                overlay::draw_menu(view, &program.mods, lettering, pixels);
            } else {
                overlay::draw_text(view, objects.is_empty(), lettering, pixels);
            }
            self.drawn = Some((view.clone(), objects.to_vec()));
        }
        &self.pixels
    }
}

fn paint(faces: &[Face], background: [u8; 3], pixels: &mut [Rgb]) {
    let mut order: Vec<&Face> = faces.iter().collect();
    // Of two faces at one depth, the later is in front.
    order.reverse();
    order.sort_by(|a, b| b.is_opaque.cmp(&a.is_opaque).then(a.depth.total_cmp(&b.depth)));
    let mut tile = Tile::new(background);
    let mut in_band = Vec::new();
    for (band, rows) in pixels.chunks_exact_mut(WIDTH * tile::HEIGHT).enumerate() {
        let top = band * tile::HEIGHT;
        in_band.clear();
        in_band.extend(order.iter().filter_map(|face| {
            let crosses = face.rows.start < top + tile::HEIGHT && top < face.rows.end;
            crosses.then(|| (face.columns.clone(), *face))
        }));
        for left in (0..WIDTH).step_by(tile::WIDTH) {
            tile.begin(left, top);
            for (columns, face) in &in_band {
                if columns.start < left + tile::WIDTH && left < columns.end {
                    tile.paint(face);
                    if tile.is_finished() {
                        break;
                    }
                }
            }
            tile.write(&mut rows[left..]);
        }
    }
}
