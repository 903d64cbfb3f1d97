//! A pointer of the script's own, which exists only in the messages that the window gets.

use std::{
    collections::HashMap,
    ptr,
    time::{Duration, Instant},
};

use windows_sys::Win32::{
    Foundation::POINT,
    Graphics::Gdi::MapWindowPoints,
    UI::{
        Input::KeyboardAndMouse::{GetDoubleClickTime, IsWindowEnabled, VK_CONTROL, VK_SHIFT},
        WindowsAndMessaging::*,
    },
};

use super::{
    keyboard::focus_within,
    messages::{Click, Message, Recipient, pack},
};
use crate::{
    bindings::{Point, Rect},
    desktop::{
        MouseButton, Notch, Pointer, WindowId,
        win32::windows::{self, handle, id_of},
    },
    failure::Result,
};

const SHIFT_FLAG: u32 = 0x04;
const CONTROL_FLAG: u32 = 0x08;
const DEEPEST_CONTROL: usize = 64;

pub struct PostedPointer {
    recipient: Recipient,
    /// From the corner of the client area, so that it goes along when the user moves the window.
    offset: Point,
    /// Each with the release that the guardian knows of.
    held: HashMap<MouseButton, Message>,
    /// A press that the next one could make a double click of.
    single: Option<(MouseButton, Point, Instant)>,
}

struct ButtonCodes {
    press: u32,
    release: u32,
    double: u32,
    /// Set in every message while it is down.
    flag: u32,
    side: u16,
}

fn codes(button: MouseButton) -> ButtonCodes {
    let (press, release, double, flag, side) = match button {
        MouseButton::Left => (WM_LBUTTONDOWN, WM_LBUTTONUP, WM_LBUTTONDBLCLK, 0x01, 0),
        MouseButton::Right => (WM_RBUTTONDOWN, WM_RBUTTONUP, WM_RBUTTONDBLCLK, 0x02, 0),
        MouseButton::Middle => (WM_MBUTTONDOWN, WM_MBUTTONUP, WM_MBUTTONDBLCLK, 0x10, 0),
        MouseButton::Back => (WM_XBUTTONDOWN, WM_XBUTTONUP, WM_XBUTTONDBLCLK, 0x20, XBUTTON1),
        MouseButton::Forward => (WM_XBUTTONDOWN, WM_XBUTTONUP, WM_XBUTTONDBLCLK, 0x40, XBUTTON2),
    };
    ButtonCodes { press, release, double, flag, side }
}

impl PostedPointer {
    /// It starts in the middle of the window.
    pub fn new(recipient: Recipient) -> Self {
        let area = client_area(recipient.id);
        let offset = area.center().minus(area.origin());
        Self { recipient, offset, held: HashMap::new(), single: None }
    }

    fn place(&self) -> Point {
        client_area(self.recipient.id).origin().plus(self.offset)
    }

    /// The control that got a press keeps the mouse until the release, as if it had captured it.
    fn control(&self) -> WindowId {
        let pressed = self.held.values().next().map(|release| release.to);
        pressed.unwrap_or_else(|| control_at(self.recipient.id, self.place()))
    }

    /// `high` is the side button or the wheel's turn.
    fn message(&self, to: WindowId, kind: u32, high: i32) -> Message {
        let keys = [(VK_SHIFT, SHIFT_FLAG), (VK_CONTROL, CONTROL_FLAG)];
        let keys = keys.into_iter().filter(|(key, _)| self.recipient.holds(*key));
        let buttons = self.held.keys().map(|button| codes(*button).flag);
        let flags: u32 = keys.map(|(_, flag)| flag).chain(buttons).sum();
        let POINT { x, y } = within(to, self.place());
        Message { to, kind, word: pack(flags as i32, high), long: pack(x, y) }
    }

    /// Windows makes these itself from real clicks, for a window that asks for them.
    fn is_double_click(&mut self, button: MouseButton, control: WindowId) -> bool {
        // SAFETY: these take no pointer to memory.
        let (style, longest) =
            unsafe { (GetClassLongW(handle(control), GCL_STYLE), GetDoubleClickTime()) };
        let is_second = self.single.take().is_some_and(|(first, place, time)| {
            (first, place) == (button, self.offset)
                && time.elapsed() < Duration::from_millis(longest.into())
        });
        self.single = (!is_second).then(|| (button, self.offset, Instant::now()));
        is_second && style & CS_DBLCLKS != 0
    }
}

impl Pointer for PostedPointer {
    fn position(&mut self) -> Result<Point> {
        Ok(self.place())
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.offset = target.minus(client_area(self.recipient.id).origin());
        self.message(self.control(), WM_MOUSEMOVE, 0).post()
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        let (ButtonCodes { press, release, double, side, .. }, control) =
            (codes(button), self.control());
        if !down {
            let owed = self.held.remove(&button);
            self.message(control, release, side.into()).post()?;
            owed.into_iter().for_each(Message::settle);
            return Ok(());
        }
        self.recipient.require_enabled()?;
        let owed = self.message(control, release, side.into());
        owed.owe();
        self.held.insert(button, owed);
        let click = Click { control, focus: focus_within(self.recipient.id) };
        self.recipient.shared().latest_click = Some(click);
        let kind = if self.is_double_click(button, control) { double } else { press };
        self.message(control, kind, side.into()).post()
    }

    /// Unlike the others, these messages give their place on the screen.
    fn scroll(&mut self, notch: Notch) -> Result<()> {
        self.recipient.require_enabled()?;
        let (wheel, direction) = match notch.offset() {
            (0, down) => (WM_MOUSEWHEEL, -down),
            (right, _) => (WM_MOUSEHWHEEL, right),
        };
        let message = self.message(self.control(), wheel, direction * WHEEL_DELTA as i32);
        let Point { x, y } = self.place();
        Message { long: pack(x, y), ..message }.post()
    }
}

/// The gate ends the run once the window has gone.
fn client_area(id: WindowId) -> Rect {
    windows::state(id).map_or(Rect::pixel(Point::ORIGIN), |state| state.area)
}

/// The innermost one that a click there would reach.
fn control_at(mut window: WindowId, place: Point) -> WindowId {
    for _ in 0..DEEPEST_CONTROL {
        // SAFETY: these take no pointer to memory. Unlike its kin, the first sees through a group box.
        let child = unsafe {
            let child = RealChildWindowFromPoint(handle(window), within(window, place));
            id_of(child).filter(|id| *id != window && IsWindowEnabled(child) != 0)
        };
        let Some(child) = child else { break };
        window = child;
    }
    window
}

/// A place on the screen, in a window's own coordinates.
fn within(window: WindowId, Point { x, y }: Point) -> POINT {
    let mut point = POINT { x, y };
    // SAFETY: `point` can be written, and is the one point that is mapped.
    unsafe { MapWindowPoints(ptr::null_mut(), handle(window), &mut point, 1) };
    point
}
