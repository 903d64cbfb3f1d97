//! The windows of a scenario. They have no frames and no pixels.

use super::Simulated;
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{Request, Window, WindowId, WindowState, Windows},
    failure::Result,
};

pub struct VirtualWindow {
    id: WindowId,
    /// What the scenario calls it, whatever the script has renamed it to.
    name: String,
    title: String,
    area: Rect,
    /// Where it was before it was maximized.
    usual_area: Option<Rect>,
    is_shown: bool,
}

impl Simulated {
    /// Opens a window on top, or moves the one of that name.
    pub(super) fn put_window(&mut self, name: String, area: Rect) {
        match self.windows.iter_mut().find(|window| window.name == name) {
            Some(window) => (window.area, window.usual_area) = (area, None),
            None => {
                let (id, title) = (self.windows.len() as WindowId + 1, name.clone());
                self.windows.push(VirtualWindow {
                    id,
                    name,
                    title,
                    area,
                    usual_area: None,
                    is_shown: true,
                });
            }
        }
    }

    fn window(&mut self, id: WindowId) -> Option<&mut VirtualWindow> {
        self.windows.iter_mut().find(|window| window.id == id)
    }

    /// Topmost first.
    fn shown_windows(&self) -> impl Iterator<Item = &VirtualWindow> {
        self.windows.iter().rev().filter(|window| window.is_shown)
    }
}

impl Windows for Simulated {
    fn list(&mut self) -> Result<Vec<Window>> {
        let listed = |window: &VirtualWindow| Window { id: window.id, title: window.title.clone() };
        Ok(self.windows.iter().rev().map(listed).collect())
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        Ok(self
            .window(id)
            .map(|window| WindowState { area: window.area, is_shown: window.is_shown }))
    }

    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        Ok(self.window(id).map(|window| window.area))
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        let topmost = self.shown_windows().find(|window| window.area.contains(point));
        Ok(topmost.is_some_and(|window| window.id == id))
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        Ok(self.shown_windows().next().is_some_and(|window| window.id == id))
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        if let Some(window) = self.window(id) {
            window.is_shown = true;
        }
        self.windows.sort_by_key(|window| window.id == id);
        Ok(())
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        let screen = self.screen.area();
        let Some(window) = self.window(id) else { return Ok(Request::Made) };
        match change {
            WindowChange::Place(area) => (window.area, window.usual_area) = (*area, None),
            WindowChange::Rename(title) => window.title.clone_from(title),
            WindowChange::Minimize => window.is_shown = false,
            WindowChange::Maximize => {
                window.usual_area.get_or_insert(window.area);
                (window.area, window.is_shown) = (screen, true);
            }
            WindowChange::Restore if !window.is_shown => window.is_shown = true,
            WindowChange::Restore => window.area = window.usual_area.take().unwrap_or(window.area),
        }
        Ok(Request::Made)
    }

    fn close(&mut self, _: WindowId) -> Result<()> {
        Ok(())
    }

    fn ask_for_attention(&mut self, _: WindowId) -> Result<()> {
        Ok(())
    }
}
