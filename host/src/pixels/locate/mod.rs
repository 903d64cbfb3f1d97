//! Finds a picture in another.
//!
//! A sieve counts misses for a block of places at once, until every place has had too many: first
//! for the picture's common colours, by stencils, and then for its other pixels, on one plane each and
//! with the rarest first. The few places that it leaves are compared in full.

mod pattern;
mod probe;
mod scene;
mod sieve;
mod stencil;
#[cfg(test)]
mod tests;

pub use scene::Scene;

use self::{pattern::Pattern, sieve::BLOCK};
use super::picture::Picture;
use crate::{
    bindings::{Point, Rect, Sighting},
    failure::Result,
};

/// In probes of a block, each of which takes a few nanoseconds at most.
const WORK_BETWEEN_CHECKPOINTS: usize = 1 << 14;

/// What is sought.
pub struct Query {
    /// A pixel whose fourth byte is 0 is not compared.
    pub sought: Picture,
    /// The least share of the compared pixels that must match.
    pub percent: u8,
    /// A pixel of `sought` that must match.
    pub anchor: Option<Point>,
    pub most: usize,
}

/// Passes a checkpoint often, whatever shape the work has.
struct Pace<'a> {
    work: usize,
    checkpoint: &'a mut dyn FnMut() -> Result<()>,
}

impl Pace<'_> {
    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_BETWEEN_CHECKPOINTS {
            return Ok(());
        }
        self.work = 0;
        (self.checkpoint)()
    }
}

/// The blocks of places above one another.
#[derive(Clone, Default)]
struct Column {
    /// How many of the latest rows of pixels were each the same as the one above.
    repeated_rows: usize,
    is_barren: bool,
}

/// The first places where the picture lies, by rows from the top. A failed `checkpoint` ends the search.
pub fn locate(
    query: &Query,
    scene: &Scene,
    checkpoint: &mut dyn FnMut() -> Result<()>,
) -> Result<Vec<Sighting>> {
    let (sought, area, mut found) = (&query.sought, scene.area, Vec::new());
    let fits =
        (1..=area.width).contains(&sought.width) && (1..=area.height).contains(&sought.height);
    if !fits || query.most == 0 {
        return Ok(found);
    }
    let pace = &mut Pace { work: 0, checkpoint };
    let pattern = Pattern::new(query, scene, pace)?;
    let compared = pattern.compared;
    let needed = (compared * u32::from(query.percent)).div_ceil(100);
    let Some(budget) = compared.checked_sub(needed).filter(|_| compared > 0) else {
        return Ok(found);
    };

    let (width, height) = (sought.width as usize, sought.height as usize);
    let (stride, across) = (area.width as usize, area.width as usize - width + 1);
    let mut columns = vec![Column::default(); across.div_ceil(BLOCK)];
    for bottom in 0..area.height as usize {
        for (left, column) in (0..).step_by(BLOCK).zip(&mut columns) {
            let places = BLOCK.min(across - left);
            let repeats =
                bottom > 0 && scene.repeats_row_above(bottom * stride + left, places + width - 1);
            column.repeated_rows = if repeats { column.repeated_rows + 1 } else { 0 };
            pace.spend(1 + width / BLOCK)?;
            let Some(top) = (bottom + 1).checked_sub(height) else { continue };
            // On a plain background a block sees just what the one above saw.
            if column.is_barren && column.repeated_rows >= height {
                continue;
            }
            column.is_barren = true;
            let start = top * stride + left;
            let Some(survivors) = sieve::sift(&pattern, scene, start, places, budget, pace)? else {
                continue;
            };
            for place in survivors {
                pace.spend(pattern.cost())?;
                let Some(misses) = pattern.misses_at(scene, start + place, budget) else {
                    continue;
                };
                column.is_barren = false;
                let (x, y) = (area.x + (left + place) as i32, area.y + top as i32);
                if (Rect { x, y, ..sought.area() }).is_covered_by(&scene.shown) {
                    let percent = ((compared - misses) * 100 / compared) as u8;
                    found.push(Sighting { at: Point { x, y }, percent });
                }
                if found.len() == query.most {
                    return Ok(found);
                }
            }
        }
    }
    Ok(found)
}
