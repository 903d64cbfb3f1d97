use wasmtime::Result;

use super::Imports;
use crate::bindings::{Likeness, PluginPicture, Rect, Sighting, imports::pictures};

impl pictures::Host for Imports {
    fn locate(
        &mut self,
        sought: PluginPicture,
        area: Rect,
        like: Likeness,
        most: u32,
    ) -> Result<Vec<Sighting>> {
        Ok(self.gate("locate")?.locate(sought, area, like, most)?)
    }

    fn locate_in(
        &mut self,
        sought: PluginPicture,
        scene: PluginPicture,
        like: Likeness,
        most: u32,
    ) -> Result<Vec<Sighting>> {
        Ok(self.gate("locate-in")?.locate_in(sought, scene, like, most)?)
    }
}
