use wasmtime::Result;

use super::Imports;
use crate::bindings::{Point, Rect, imports::display};

impl display::Host for Imports {
    fn pointer(&mut self) -> Result<Point> {
        Ok(self.gate("pointer")?.pointer()?)
    }

    fn screen(&mut self) -> Result<Rect> {
        Ok(self.gate("screen")?.screen())
    }

    fn work_area(&mut self) -> Result<Rect> {
        Ok(self.gate("work-area")?.work_area()?)
    }

    fn work_window(&mut self) -> Result<Option<Rect>> {
        Ok(self.gate("work-window")?.work_window()?)
    }

    fn monitors(&mut self) -> Result<Vec<Rect>> {
        Ok(self.gate("monitors")?.monitors())
    }
}
