//! A window's own pixels, whatever covers it. The rest of the screen reads as black.

use windows_sys::{
    Win32::{
        Foundation::HWND,
        Graphics::Gdi::HDC,
        UI::WindowsAndMessaging::{IsHungAppWindow, PW_RENDERFULLCONTENT},
    },
    core::BOOL,
};

use crate::{
    bindings::{Point, Rect},
    desktop::{
        Screen, WindowId, broken,
        win32::{
            capture::Capture,
            windows::{self, handle},
        },
    },
    failure::{Result, Status, plain},
    os::is_under_wine,
    pixels::picture::Frame,
};

const CLIENT_ONLY: u32 = 1;

// windows-sys keeps this one among the printing of documents.
#[link(name = "user32")]
unsafe extern "system" {
    fn PrintWindow(window: HWND, context: HDC, flags: u32) -> BOOL;
}

pub struct OwnPixels {
    id: WindowId,
    /// Wine answers that it has printed another program's window, and draws nothing.
    can_print: bool,
    whole: Capture,
    part: Capture,
}

impl OwnPixels {
    pub fn new(id: WindowId) -> Self {
        Self {
            id,
            can_print: !is_under_wine(),
            whole: Capture::default(),
            part: Capture::default(),
        }
    }

    /// Has the compositor draw the window, which includes what a graphics card has rendered.
    fn print(&mut self, client: Rect) -> Option<HDC> {
        let window = handle(self.id);
        // SAFETY: it takes no pointer to memory.
        if !self.can_print || unsafe { IsHungAppWindow(window) } != 0 {
            return None;
        }
        let context = self.whole.context_for(client).ok()?;
        // SAFETY: the context is alive, and GDI clips to its bitmap.
        (unsafe { PrintWindow(window, context, CLIENT_ONLY | PW_RENDERFULLCONTENT) } != 0)
            .then_some(context)
    }
}

impl Screen for OwnPixels {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        let closed = || Status::Refused.because("the window that --window named has closed");
        let client = windows::state(self.id).ok_or_else(closed)?.area;
        let corner: Point = area.origin().minus(client.origin());
        let frame = match self.print(client) {
            Some(printed) => self.part.grab_from(printed, corner, area),
            None => self.part.grab_window(handle(self.id), corner, area),
        };
        frame.map_err(|error| broken(plain(error)))
    }

    fn method(&mut self) -> &'static str {
        if self.can_print { "PrintWindow" } else { "the window's own GDI surface" }
    }
}
