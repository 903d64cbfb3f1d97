//! Sending input events.

use std::process;

use windows_sys::Win32::UI::{
    Input::KeyboardAndMouse::*,
    WindowsAndMessaging::{GetSystemMetrics, SM_SWAPBUTTON, SetCursorPos, WHEEL_DELTA},
};

use super::{
    display,
    layout::{self, KeyCode},
};
use crate::{
    bindings::{Button, Point},
    desktop::{Stroke, broken, monitors::Monitors},
    failure::{Result, plain},
    os::succeeded,
};

/// Travels with every event of this process. The flag for injected input would not do, since a
/// remote desktop or an on-screen keyboard injects the user's stop key too.
pub fn marker() -> usize {
    (0x434c_0000 ^ process::id()) as usize
}

pub fn move_to(monitors: &Monitors, target: Point) -> Result<()> {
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
pub fn send_nothing() -> Result<()> {
    send(&[mouse(MOUSEINPUT::default())])
}

pub fn send_button(button: Button, stroke: Stroke) -> Result<()> {
    // SAFETY: it takes only a number.
    let is_swapped = unsafe { GetSystemMetrics(SM_SWAPBUTTON) } != 0;
    // Windows applies a left-handed user's setting to a script's clicks as well.
    let (press, release) = match (button, is_swapped) {
        (Button::Left, false) | (Button::Right, true) => (MOUSEEVENTF_LEFTDOWN, MOUSEEVENTF_LEFTUP),
        (Button::Right, false) | (Button::Left, true) => {
            (MOUSEEVENTF_RIGHTDOWN, MOUSEEVENTF_RIGHTUP)
        }
        (Button::Middle, _) => (MOUSEEVENTF_MIDDLEDOWN, MOUSEEVENTF_MIDDLEUP),
    };
    let event = |down: &bool| {
        mouse(MOUSEINPUT { dwFlags: if *down { press } else { release }, ..MOUSEINPUT::default() })
    };
    send(&Vec::from_iter(stroke.edges().iter().map(event)))
}

pub fn send_notch(down: bool) -> Result<()> {
    let turn = if down { WHEEL_DELTA.wrapping_neg() } else { WHEEL_DELTA };
    send(&[mouse(MOUSEINPUT {
        mouseData: turn,
        dwFlags: MOUSEEVENTF_WHEEL,
        ..MOUSEINPUT::default()
    })])
}

/// With its scan code too, which is what games read.
pub fn send_key(code: KeyCode, down: bool) -> Result<()> {
    let flags = if code.is_extended { KEYEVENTF_EXTENDEDKEY } else { 0 };
    send(&[keyboard(code.virtual_key, layout::scan_code(code.virtual_key), flags, down)])
}

/// Sends a character itself, with no key behind it.
pub fn send_character(character: char, down: bool) -> Result<()> {
    let event = |unit: &u16| keyboard(0, *unit, KEYEVENTF_UNICODE, down);
    send(&character.encode_utf16(&mut [0; 2]).iter().map(event).collect::<Vec<_>>())
}

fn keyboard(virtual_key: VIRTUAL_KEY, scan_code: u16, flags: u32, down: bool) -> INPUT {
    let event = KEYBDINPUT {
        wVk: virtual_key,
        wScan: scan_code,
        dwFlags: flags | if down { 0 } else { KEYEVENTF_KEYUP },
        time: 0,
        dwExtraInfo: marker(),
    };
    INPUT { r#type: INPUT_KEYBOARD, Anonymous: INPUT_0 { ki: event } }
}

fn mouse(event: MOUSEINPUT) -> INPUT {
    INPUT {
        r#type: INPUT_MOUSE,
        Anonymous: INPUT_0 { mi: MOUSEINPUT { dwExtraInfo: marker(), ..event } },
    }
}

fn send(events: &[INPUT]) -> Result<()> {
    let count = events.len() as u32;
    // SAFETY: the count and the size describe `events`.
    let sent = unsafe { SendInput(count, events.as_ptr(), size_of::<INPUT>() as i32) };
    succeeded((sent == count).into()).map_err(|error| broken(plain(error)))
}
