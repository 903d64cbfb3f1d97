//! What is stacked above a window, and which of that is its own menus.

use std::iter;

use windows_sys::Win32::{
    Foundation::RECT,
    Graphics::Dwm::{DWMWA_EXTENDED_FRAME_BOUNDS, DwmGetWindowAttribute},
    UI::WindowsAndMessaging::{
        GW_HWNDPREV, GW_OWNER, GWL_STYLE, GetWindow, GetWindowLongW, GetWindowRect, IsIconic,
        WS_CAPTION,
    },
};

use super::{
    display,
    windows::{self, handle, id_of},
};
use crate::{
    bindings::Rect,
    desktop::{Layer, WindowId},
};

/// The order can change during the walk, which must end all the same.
const MOST_WINDOWS: usize = 10_000;

/// Topmost first.
pub fn over(id: WindowId) -> Vec<Layer> {
    // SAFETY: it takes no pointer to memory.
    let is_shown =
        |other: &WindowId| windows::is_present(*other) && unsafe { IsIconic(handle(*other)) } == 0;
    let layer = |other: WindowId| Layer {
        id: other,
        area: visible_frame(other),
        is_popup: is_opened_for(other, id),
    };
    let mut layers = Vec::from_iter(related(id, GW_HWNDPREV).filter(is_shown).map(layer));
    layers.reverse();
    layers
}

/// Each window that this relation leads to, from the nearest.
fn related(id: WindowId, relation: u32) -> impl Iterator<Item = WindowId> {
    // SAFETY: it takes no pointer to memory.
    let next = move |id: &WindowId| id_of(unsafe { GetWindow(handle(*id), relation) });
    iter::successors(next(&id), next).take(MOST_WINDOWS)
}

/// A dialog or another document has a caption, and the menu of another document has that for its owner.
fn is_opened_for(popup: WindowId, id: WindowId) -> bool {
    // SAFETY: it takes no pointer to memory.
    let has_caption = |window: WindowId| unsafe { GetWindowLongW(handle(window), GWL_STYLE) } as u32 & WS_CAPTION == WS_CAPTION;
    let owner = related(popup, GW_OWNER).find(|owner| *owner == id || has_caption(*owner));
    windows::process_of(popup) == windows::process_of(id)
        && !has_caption(popup)
        && owner.is_none_or(|owner| owner == id)
}

/// Without the invisible border by which a window is resized.
fn visible_frame(id: WindowId) -> Rect {
    let mut edges = RECT::default();
    // SAFETY: both calls write one rectangle.
    unsafe {
        let (attribute, size) = (DWMWA_EXTENDED_FRAME_BOUNDS as u32, size_of::<RECT>() as u32);
        if DwmGetWindowAttribute(handle(id), attribute, (&raw mut edges).cast(), size) != 0 {
            GetWindowRect(handle(id), &mut edges);
        }
    }
    display::rectangle(edges)
}
