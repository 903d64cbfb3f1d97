//! Moving, sizing and renaming other programs' windows. As in `windows`, nothing waits for the program.

use std::ptr;

use windows_sys::Win32::{
    Foundation::{LPARAM, RECT},
    UI::WindowsAndMessaging::{
        GetWindowRect, IsIconic, IsZoomed, SMTO_ABORTIFHUNG, SW_MAXIMIZE, SW_MINIMIZE, SW_RESTORE,
        SW_SHOWNOACTIVATE, SWP_ASYNCWINDOWPOS, SWP_NOACTIVATE, SWP_NOZORDER, SendMessageTimeoutW,
        SetWindowPos, ShowWindowAsync, WM_SETTEXT,
    },
};

use super::{display, windows::handle};
use crate::{
    bindings::{Rect, WindowChange},
    desktop::WindowId,
    os,
};

const RENAME_MILLISECONDS: u32 = 2000;

pub fn frame(id: WindowId) -> Option<Rect> {
    let mut frame = RECT::default();
    // SAFETY: `frame` can be written.
    (unsafe { GetWindowRect(handle(id), &mut frame) } != 0).then(|| display::rectangle(frame))
}

pub fn alter(id: WindowId, change: &WindowChange) {
    match change {
        WindowChange::Place(frame) => place(id, *frame),
        WindowChange::Rename(title) => rename(id, title),
        WindowChange::Minimize => show(id, SW_MINIMIZE),
        WindowChange::Maximize => show(id, SW_MAXIMIZE),
        WindowChange::Restore => show(id, SW_RESTORE),
    }
}

fn show(id: WindowId, state: i32) {
    // SAFETY: it takes no pointer to memory.
    unsafe { ShowWindowAsync(handle(id), state) };
}

fn place(id: WindowId, Rect { x, y, width, height }: Rect) {
    let flags = SWP_NOZORDER | SWP_NOACTIVATE | SWP_ASYNCWINDOWPOS;
    // SAFETY: these take no pointer to memory.
    unsafe {
        if IsIconic(handle(id)) != 0 || IsZoomed(handle(id)) != 0 {
            show(id, SW_SHOWNOACTIVATE);
        }
        SetWindowPos(handle(id), ptr::null_mut(), x, y, width as i32, height as i32, flags);
    }
}

/// On a thread of its own, since a message that carries text cannot be posted.
fn rename(id: WindowId, title: &str) {
    let units: Vec<u16> = title.encode_utf16().chain([0]).collect();
    let _ = os::start_thread(move || {
        let (window, text) = (handle(id), units.as_ptr() as LPARAM);
        // SAFETY: the text ends with a zero and outlives the call, which copies it for another process.
        unsafe {
            SendMessageTimeoutW(
                window,
                WM_SETTEXT,
                0,
                text,
                SMTO_ABORTIFHUNG,
                RENAME_MILLISECONDS,
                ptr::null_mut(),
            )
        };
    });
}
