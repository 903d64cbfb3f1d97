//! Finding a picture on the screen, or in another of the plugin's.

use super::Gate;
use crate::{
    bindings::{Likeness, PluginPicture, Rect, Sighting},
    failure::{Result, Status},
    pixels::{
        locate::{self, Query, Scene},
        picture::Picture,
    },
    policy::limits,
    text::printable,
};

/// A search costs virtual time on top of its read, for the pixels of both pictures.
const SEARCH_MICROSECONDS: u64 = 25;
const PIXELS_A_MICROSECOND: u64 = 500;
/// A 4K screen is read at once, and a larger one in strips between which a stop is heard.
const STRIP_PIXELS: u32 = 3840 * 2160;

impl Gate {
    pub fn locate(
        &mut self,
        sought: PluginPicture,
        area: Rect,
        like: Likeness,
        most: u32,
    ) -> Result<Vec<Sighting>> {
        let query = query(sought, like, most)?;
        let shown = self.admit_read(area)?;
        let Some(mut scene) = Scene::new(&shown, like.tolerance) else { return Ok(Vec::new()) };
        for (index, strip) in shown.into_iter().flat_map(strips).enumerate() {
            if index > 0 {
                self.checkpoint()?;
                self.require_inside(strip, || format!("a read of {strip}"))?;
            }
            // A monitor may have gone during a pause.
            for part in self.parts.desktop.monitors().shown_of(strip) {
                self.parts.desktop.screen()?.capture_bands(part, &mut |band| scene.put(band))?;
            }
        }
        let found = self.search(&query, &scene)?;
        self.parts.journal.searched_for(&query.sought, &found);
        Ok(found)
    }

    pub fn locate_in(
        &mut self,
        sought: PluginPicture,
        scene: PluginPicture,
        like: Likeness,
        most: u32,
    ) -> Result<Vec<Sighting>> {
        let (query, picture) = (query(sought, like, most)?, whole_picture(scene)?);
        let area = picture.area();
        let Some(mut scene) = Scene::new(&[area], like.tolerance) else { return Ok(Vec::new()) };
        scene.put(&picture.frame(area));
        self.search(&query, &scene)
    }

    fn search(&mut self, query: &Query, scene: &Scene) -> Result<Vec<Sighting>> {
        let pixels = scene.pixel_count() + query.sought.area().pixel_count();
        self.clock.work(SEARCH_MICROSECONDS + pixels / PIXELS_A_MICROSECOND);
        let found = locate::locate(query, scene, &mut || self.checkpoint())?;
        if found.len() > limits::SIGHTINGS {
            let most = printable::count(limits::SIGHTINGS as u64, "place");
            return Err(Status::Limit.because(format!(
                "the picture lies in more than the {most} that a search may give"
            )));
        }
        Ok(found)
    }
}

fn strips(area: Rect) -> impl Iterator<Item = Rect> {
    let rows = (STRIP_PIXELS / area.width).max(1);
    let strip = move |top: u32| Rect {
        y: area.y + top as i32,
        height: rows.min(area.height - top),
        ..area
    };
    (0..area.height).step_by(rows as usize).map(strip)
}

fn query(sought: PluginPicture, like: Likeness, most: u32) -> Result<Query> {
    let sought = whole_picture(sought)?;
    let Picture { width, height, .. } = sought;
    if width.max(height) > limits::SOUGHT_SIDE {
        let most = printable::count(limits::SOUGHT_SIDE.into(), "pixel");
        return Err(Status::Limit.because(format!(
            "a sought picture may have {most} a side, and this is {width}×{height}"
        )));
    }
    if let Some(anchor) = like.anchor.filter(|anchor| !sought.area().contains(*anchor)) {
        return Err(Status::PluginFault.because(format!(
            "the plugin's anchor {anchor} is outside its picture of {width}×{height}"
        )));
    }
    // One more than the limit shows that it was passed.
    let most = (most as usize).min(limits::SIGHTINGS + 1);
    Ok(Query { sought, percent: like.percent, anchor: like.anchor, most })
}

fn whole_picture(PluginPicture { width, height, pixels }: PluginPicture) -> Result<Picture> {
    let (whole, rest) = pixels.as_chunks::<4>();
    if whole.len() as u64 != u64::from(width) * u64::from(height) || !rest.is_empty() {
        let bytes = printable::count(pixels.len() as u64, "byte");
        return Err(Status::PluginFault
            .because(format!("the plugin passed {bytes} for a picture of {width}×{height}")));
    }
    let pixels = whole.iter().map(|&[red, green, blue, mask]| [blue, green, red, mask]).collect();
    Ok(Picture { width, height, pixels })
}
