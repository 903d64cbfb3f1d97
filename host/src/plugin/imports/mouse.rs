use wasmtime::Result;

use super::Imports;
use crate::bindings::{Point, SideAction, SideButton, imports::mouse};

impl mouse::Host for Imports {
    fn move_by(&mut self, dx: i32, dy: i32) -> Result<()> {
        Ok(self.gate("move-by")?.move_by(Point { x: dx, y: dy })?)
    }

    fn side_click(&mut self, button: SideButton, action: SideAction) -> Result<()> {
        Ok(self.gate("side-click")?.side_click(button, action)?)
    }

    fn scroll_sideways(&mut self, notches: i32) -> Result<()> {
        Ok(self.gate("scroll-sideways")?.scroll_sideways(notches)?)
    }
}
