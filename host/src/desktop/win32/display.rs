//! The monitors and the pointer, in physical pixels.

use std::ptr;

use windows_sys::{
    Win32::{
        Foundation::{LPARAM, POINT, RECT, TRUE},
        Graphics::Gdi::{EnumDisplayMonitors, HDC, HMONITOR},
        UI::{
            HiDpi::{
                DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE,
                DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2, DPI_AWARENESS_PER_MONITOR_AWARE,
                GetAwarenessFromDpiAwarenessContext, GetThreadDpiAwarenessContext,
                SetProcessDpiAwarenessContext,
            },
            WindowsAndMessaging::GetCursorPos,
        },
    },
    core::BOOL,
};

use crate::{
    bindings::{Point, Rect},
    desktop::{broken, monitors::Monitors},
    failure::{Result, plain},
    os::succeeded,
};

/// Asks Windows not to scale coordinates for this process, and tells whether it now does not. A
/// compatibility setting, or a program that embeds clickhost, may have decided otherwise.
pub fn use_physical_pixels() -> bool {
    // SAFETY: these take and give only constants that name a kind of awareness.
    unsafe {
        if SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2) == 0 {
            SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE);
        }
        GetAwarenessFromDpiAwarenessContext(GetThreadDpiAwarenessContext())
            == DPI_AWARENESS_PER_MONITOR_AWARE
    }
}

pub fn monitors() -> Option<Monitors> {
    unsafe extern "system" fn add(_: HMONITOR, _: HDC, area: *mut RECT, list: LPARAM) -> BOOL {
        // SAFETY: Windows passes a valid rectangle, and `list` is the vector below, not otherwise in use.
        unsafe { (*(list as *mut Vec<Rect>)).push(rectangle(*area)) };
        TRUE
    }
    let mut areas = Vec::<Rect>::new();
    // SAFETY: the callback runs only during this call, which the vector outlives.
    unsafe {
        EnumDisplayMonitors(ptr::null_mut(), ptr::null(), Some(add), &raw mut areas as LPARAM)
    };
    Monitors::new(areas, None)
}

/// Fails while the screen is locked.
pub fn pointer() -> Result<Point> {
    let mut point = POINT::default();
    // SAFETY: `point` can be written.
    succeeded(unsafe { GetCursorPos(&mut point) })
        .map_err(|error| broken(format!("the pointer cannot be read: {}", plain(error))))?;
    Ok(Point { x: point.x, y: point.y })
}

pub fn rectangle(edges: RECT) -> Rect {
    Rect {
        x: edges.left.min(edges.right),
        y: edges.top.min(edges.bottom),
        width: edges.right.abs_diff(edges.left),
        height: edges.bottom.abs_diff(edges.top),
    }
}
