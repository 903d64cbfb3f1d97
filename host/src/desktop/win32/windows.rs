//! Other programs' windows. No call here waits long for the program, so one that hangs cannot hold
//! up the stop key. Windows validates every handle, so one that is stale or made up only fails.

use std::ptr;

use windows_sys::{
    Win32::{
        Foundation::{HWND, LPARAM, POINT, RECT, TRUE},
        Graphics::{
            Dwm::{DWMWA_CLOAKED, DwmGetWindowAttribute},
            Gdi::MapWindowPoints,
        },
        UI::WindowsAndMessaging::{
            EnumWindows, FLASHW_ALL, FLASHW_TIMERNOFG, FLASHWINFO, FlashWindowEx, GA_ROOT,
            GetAncestor, GetClientRect, GetForegroundWindow, GetShellWindow, HWND_TOP,
            InternalGetWindowText, IsIconic, IsWindow, IsWindowVisible, PostMessageW,
            SMTO_ABORTIFHUNG, SW_RESTORE, SWP_ASYNCWINDOWPOS, SWP_NOACTIVATE, SWP_NOMOVE,
            SWP_NOSIZE, SendMessageTimeoutW, SetForegroundWindow, SetWindowPos, ShowWindowAsync,
            WM_CLOSE, WM_NULL, WindowFromPoint,
        },
    },
    core::BOOL,
};

use super::{display, input};
use crate::{
    bindings::Point,
    desktop::{Window, WindowId, WindowState},
    os::own_window,
};

const LONGEST_TITLE: usize = 1024;
const ANSWER_MILLISECONDS: u32 = 20;

/// Only 32 bits of a window's handle count, even in a 64-bit program.
pub fn handle(id: WindowId) -> HWND {
    id as i32 as isize as HWND
}

fn id_of(window: HWND) -> Option<WindowId> {
    (!window.is_null()).then_some(window as usize as WindowId)
}

pub fn list() -> Vec<Window> {
    unsafe extern "system" fn add(window: HWND, list: LPARAM) -> BOOL {
        // SAFETY: `list` is the vector below, which is not otherwise in use.
        unsafe { (*(list as *mut Vec<WindowId>)).extend(id_of(window)) };
        TRUE
    }
    let mut ids = Vec::<WindowId>::new();
    // SAFETY: the callback runs only during this call, which the vector outlives.
    let desktop = unsafe {
        EnumWindows(Some(add), &raw mut ids as LPARAM);
        id_of(GetShellWindow())
    };
    // `cmd.exe` puts the command line in its title, so the terminal would fit every --window.
    let left_out = [desktop, own_window()];
    ids.into_iter()
        .filter(|&id| !left_out.contains(&Some(id)) && is_present(id))
        .map(|id| Window { id, title: title(id) })
        .filter(|window| !window.title.is_empty())
        .collect()
}

pub fn state(id: WindowId) -> Option<WindowState> {
    let (window, mut client) = (handle(id), RECT::default());
    // SAFETY: `client` can be written, and a rectangle is laid out as the two points that are mapped.
    let (exists, is_minimized) = unsafe {
        GetClientRect(window, &mut client);
        // Unlike `ClientToScreen`, this is right for a window that is laid out from right to left.
        MapWindowPoints(window, ptr::null_mut(), (&raw mut client).cast(), 2);
        (IsWindow(window) != 0, IsIconic(window) != 0)
    };
    exists.then(|| WindowState {
        area: display::rectangle(client),
        is_shown: !is_minimized && is_present(id),
    })
}

pub fn is_on_top_at(id: WindowId, Point { x, y }: Point) -> bool {
    // SAFETY: these take no pointer to memory.
    id_of(unsafe { GetAncestor(WindowFromPoint(POINT { x, y }), GA_ROOT) }) == Some(id)
}

pub fn has_focus(id: WindowId) -> bool {
    // SAFETY: it takes nothing.
    id_of(unsafe { GetForegroundWindow() }) == Some(id)
}

pub fn raise(id: WindowId) {
    // Windows lets a program change the focus if the latest input was its own.
    let _ = input::send_nothing();
    // SAFETY: these take no pointer to memory.
    unsafe {
        if IsIconic(handle(id)) != 0 {
            ShowWindowAsync(handle(id), SW_RESTORE);
        }
        SetForegroundWindow(handle(id));
        let in_place = SWP_NOMOVE | SWP_NOSIZE | SWP_NOACTIVATE | SWP_ASYNCWINDOWPOS;
        SetWindowPos(handle(id), HWND_TOP, 0, 0, 0, 0, in_place);
    }
}

/// Whether its thread has dealt with all that it was asked before.
pub fn has_caught_up(id: WindowId) -> bool {
    // SAFETY: the message carries no pointer, and the place for its result may be null.
    unsafe {
        SendMessageTimeoutW(
            handle(id),
            WM_NULL,
            0,
            0,
            SMTO_ABORTIFHUNG,
            ANSWER_MILLISECONDS,
            ptr::null_mut(),
        ) != 0
    }
}

pub fn close(id: WindowId) {
    // SAFETY: the message carries no pointer.
    unsafe { PostMessageW(handle(id), WM_CLOSE, 0, 0) };
}

/// Flashes until the user brings the window forward.
pub fn ask_for_attention(id: WindowId) {
    let request = FLASHWINFO {
        cbSize: size_of::<FLASHWINFO>() as u32,
        hwnd: handle(id),
        dwFlags: FLASHW_ALL | FLASHW_TIMERNOFG,
        ..FLASHWINFO::default()
    };
    // SAFETY: the request is whole and states its size.
    unsafe { FlashWindowEx(&request) };
}

/// A cloaked window counts as visible, but is on another virtual desktop or belongs to a suspended app.
fn is_present(id: WindowId) -> bool {
    let mut cloaked = 0_u32;
    // SAFETY: this attribute is four bytes, which `cloaked` has. A failure leaves it as it is.
    unsafe {
        DwmGetWindowAttribute(handle(id), DWMWA_CLOAKED as u32, (&raw mut cloaked).cast(), 4);
        IsWindowVisible(handle(id)) != 0 && cloaked == 0
    }
}

fn title(id: WindowId) -> String {
    let mut units = [0; LONGEST_TITLE];
    // SAFETY: the buffer has the length given.
    let length =
        unsafe { InternalGetWindowText(handle(id), units.as_mut_ptr(), LONGEST_TITLE as i32) };
    String::from_utf16_lossy(&units[..length.max(0) as usize])
}
