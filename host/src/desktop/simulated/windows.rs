//! The windows of a scenario, and copies of real ones. They have no pixels of their own.

use super::Simulated;
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{Layer, Request, Window, WindowId, WindowState, Windows},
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
    /// Its area with its frame, until it is moved.
    frame: Option<Rect>,
    processes: Vec<u32>,
}

impl VirtualWindow {
    /// Topmost last.
    pub fn copies(real: &mut dyn Windows) -> Result<Vec<Self>> {
        let mut copies = Vec::new();
        for Window { id, title } in real.list()?.into_iter().rev() {
            let Some(WindowState { area, is_shown }) = real.state(id)? else { continue };
            let (frame, processes) = (real.frame(id)?, real.processes_of(id)?);
            copies.push(Self {
                id,
                name: title.clone(),
                title,
                area,
                usual_area: None,
                is_shown,
                frame,
                processes,
            });
        }
        Ok(copies)
    }

    fn frame(&self) -> Rect {
        self.frame.unwrap_or(self.area)
    }
}

impl Simulated {
    /// Opens a window on top, or moves the one of that name.
    pub(super) fn put_window(&mut self, name: String, area: Rect) {
        match self.windows.iter_mut().find(|window| window.name == name) {
            Some(window) => (window.area, window.usual_area, window.frame) = (area, None, None),
            None => {
                let newest = self.windows.iter().map(|window| window.id).max().unwrap_or(0);
                let (id, title) = (newest.saturating_add(1), name.clone());
                self.windows.push(VirtualWindow {
                    id,
                    name,
                    title,
                    area,
                    usual_area: None,
                    is_shown: true,
                    frame: None,
                    processes: Vec::new(),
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
        Ok(self.window(id).map(|window| window.frame()))
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        let topmost = self.shown_windows().find(|window| window.frame().contains(point));
        Ok(topmost.is_some_and(|window| window.id == id))
    }

    fn layers_over(&mut self, id: WindowId) -> Result<Vec<Layer>> {
        let above = self.shown_windows().take_while(|window| window.id != id);
        Ok(above
            .map(|window| Layer { id: window.id, area: window.frame(), is_popup: false })
            .collect())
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
        let screen = self.monitors.main();
        let Some(window) = self.window(id) else { return Ok(Request::Made) };
        if matches!(change, WindowChange::Place(_) | WindowChange::Maximize) {
            window.frame = None;
        }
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

    fn processes_of(&mut self, id: WindowId) -> Result<Vec<u32>> {
        Ok(self.window(id).map(|window| window.processes.clone()).unwrap_or_default())
    }

    fn can_confine(&self) -> Result<()> {
        self.can_confine.clone()
    }

    fn ask_for_attention(&mut self, _: WindowId) -> Result<()> {
        Ok(())
    }
}
