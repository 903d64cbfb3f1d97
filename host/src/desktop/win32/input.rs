//! The input that enigo gets wrong: it scales moves by the main monitor alone, cannot hold a character
//! that has no key, and releases the wrong half of a surrogate pair.

use std::{io, process};

use windows_sys::Win32::UI::{
    Input::KeyboardAndMouse::{
        INPUT, INPUT_0, INPUT_KEYBOARD, INPUT_MOUSE, KEYBDINPUT, KEYEVENTF_KEYUP,
        KEYEVENTF_UNICODE, MOUSEEVENTF_ABSOLUTE, MOUSEEVENTF_MOVE, MOUSEEVENTF_VIRTUALDESK,
        MOUSEINPUT, SendInput,
    },
    WindowsAndMessaging::SetCursorPos,
};

use super::display;
use crate::{bindings::Point, desktop::monitors::Monitors, os::succeeded};

/// Travels with every event of this process. The flag for injected input would not do, since a
/// remote desktop or an on-screen keyboard injects the user's stop key too.
pub fn marker() -> usize {
    (0x434c_0000 ^ process::id()) as usize
}

pub fn move_to(monitors: &Monitors, target: Point) -> io::Result<()> {
    // A real event, since programs that read raw input do not notice `SetCursorPos`.
    let (dx, dy) = monitors.normalize(target);
    let flags = MOUSEEVENTF_MOVE | MOUSEEVENTF_ABSOLUTE | MOUSEEVENTF_VIRTUALDESK;
    send(&[mouse(MOUSEINPUT { dx, dy, dwFlags: flags, ..MOUSEINPUT::default() })])?;
    // How Windows rounds is not documented.
    if display::pointer()? != target {
        // SAFETY: it takes only numbers.
        unsafe { SetCursorPos(target.x, target.y) };
    }
    Ok(())
}

/// An event that does nothing, except make this process the source of the latest input.
pub fn send_nothing() -> io::Result<()> {
    send(&[mouse(MOUSEINPUT::default())])
}

/// Sends a character itself, with no key behind it.
pub fn send_character(character: char, down: bool) -> io::Result<()> {
    let event = |unit: &u16| INPUT {
        r#type: INPUT_KEYBOARD,
        Anonymous: INPUT_0 {
            ki: KEYBDINPUT {
                wScan: *unit,
                dwFlags: KEYEVENTF_UNICODE | if down { 0 } else { KEYEVENTF_KEYUP },
                dwExtraInfo: marker(),
                ..KEYBDINPUT::default()
            },
        },
    };
    send(&character.encode_utf16(&mut [0; 2]).iter().map(event).collect::<Vec<_>>())
}

fn mouse(event: MOUSEINPUT) -> INPUT {
    INPUT {
        r#type: INPUT_MOUSE,
        Anonymous: INPUT_0 { mi: MOUSEINPUT { dwExtraInfo: marker(), ..event } },
    }
}

fn send(events: &[INPUT]) -> io::Result<()> {
    let count = events.len() as u32;
    // SAFETY: the count and the size describe `events`.
    let sent = unsafe { SendInput(count, events.as_ptr(), size_of::<INPUT>() as i32) };
    succeeded((sent == count).into())
}
