use wasmtime::Result;

use super::Imports;
use crate::bindings::{Point, Rect, WindowChange, imports::windows};

impl windows::Host for Imports {
    fn find(&mut self, title: String) -> Result<Option<u32>> {
        Ok(self.gate("find")?.find_window(&title)?)
    }

    fn client_area(&mut self, id: u32) -> Result<Option<Rect>> {
        Ok(self.gate("client-area")?.window_area(id)?)
    }

    fn raise(&mut self, id: u32) -> Result<()> {
        Ok(self.gate("raise")?.raise_window(id)?)
    }

    fn close(&mut self, title: String) -> Result<bool> {
        Ok(self.gate("close")?.close_window(&title)?)
    }

    fn all(&mut self) -> Result<Vec<windows::Listed>> {
        let all = self.gate("all")?.all_windows()?.into_iter();
        Ok(all.map(|window| windows::Listed { id: window.id, title: window.title }).collect())
    }

    fn focused(&mut self) -> Result<Option<u32>> {
        Ok(self.gate("focused")?.focused_window()?)
    }

    fn at(&mut self, place: Point) -> Result<Option<u32>> {
        Ok(self.gate("at")?.window_at(place)?)
    }

    fn frame(&mut self, id: u32) -> Result<Option<Rect>> {
        Ok(self.gate("frame")?.window_frame(id)?)
    }

    fn alter(&mut self, id: u32, what: WindowChange) -> Result<bool> {
        Ok(self.gate("alter")?.alter_window(id, what)?)
    }
}
