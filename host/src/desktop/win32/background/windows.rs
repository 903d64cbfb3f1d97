//! Windows as the script's input sees them: its own is on top and has the focus, wherever it lies.

use windows_sys::Win32::UI::WindowsAndMessaging::{IsIconic, SW_SHOWNOACTIVATE, ShowWindowAsync};

use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{
        Layer, Request, Window, WindowId, WindowState, Windows,
        win32::{arranging, windows},
    },
    failure::Result,
};

pub struct Unraised(pub WindowId);

impl Windows for Unraised {
    fn list(&mut self) -> Result<Vec<Window>> {
        Ok(windows::list())
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        Ok(windows::state(id))
    }

    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        Ok(arranging::frame(id))
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        Ok(id == self.0 && windows::state(id).is_some_and(|state| state.area.contains(point)))
    }

    /// Not even its own menus, which get none of its messages.
    fn layers_over(&mut self, _id: WindowId) -> Result<Vec<Layer>> {
        Ok(Vec::new())
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        Ok(id == self.0 && windows::state(id).is_some_and(|state| state.is_shown))
    }

    /// Only brings it back if it is minimized, since it then has neither a size nor pixels.
    fn raise(&mut self, id: WindowId) -> Result<()> {
        // SAFETY: these take no pointer to memory.
        unsafe {
            if IsIconic(windows::handle(id)) != 0 {
                ShowWindowAsync(windows::handle(id), SW_SHOWNOACTIVATE);
            }
        }
        Ok(())
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        match change {
            WindowChange::Restore => self.raise(id)?,
            _ => arranging::alter(id, change),
        }
        Ok(Request::Made)
    }

    fn close(&mut self, id: WindowId) -> Result<()> {
        windows::close(id);
        Ok(())
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        windows::ask_for_attention(id);
        Ok(())
    }
}
