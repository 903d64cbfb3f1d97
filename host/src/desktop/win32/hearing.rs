//! What the hooks' events mean.

use windows_sys::Win32::UI::WindowsAndMessaging::{
    KBDLLHOOKSTRUCT, LLKHF_EXTENDED, LLKHF_UP, MSLLHOOKSTRUCT, WHEEL_DELTA, WM_LBUTTONDOWN,
    WM_LBUTTONUP, WM_MBUTTONDOWN, WM_MBUTTONUP, WM_MOUSEWHEEL, WM_RBUTTONDOWN, WM_RBUTTONUP,
};

use super::{layout, layout::KeyCode};
use crate::{
    bindings::{Button, Point},
    desktop::{Listener, UserInput},
};

/// Just over the longest delay before a held key repeats. A press after more than this is new, even
/// if the release before it went unheard.
const REPEAT_MILLISECONDS: u32 = 1100;
/// Set in the scan code of the Control that Windows adds to AltGr, and the Shift that it adds to
/// the number pad.
const MADE_UP: u32 = 0x200;

pub enum Event {
    Key(KBDLLHOOKSTRUCT),
    Mouse(u32, MSLLHOOKSTRUCT),
    Lost,
}

pub struct Ear {
    listener: Listener,
    /// The key that may repeat, and when it last did.
    repeating: Option<(KeyCode, u32)>,
    /// A touchpad turns the wheel by parts of a notch.
    wheel: i32,
}

impl Ear {
    pub fn new(listener: Listener) -> Self {
        Self { listener, repeating: None, wheel: 0 }
    }

    pub fn hear(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.scanCode & MADE_UP != 0 => {}
            Event::Key(key) => self.key(
                KeyCode {
                    virtual_key: key.vkCode as u16,
                    is_extended: key.flags & LLKHF_EXTENDED != 0,
                },
                key.flags & LLKHF_UP == 0,
                key.time,
            ),
            Event::Mouse(message, mouse) => self.mouse(message, &mouse),
            Event::Lost => (self.listener)(UserInput::Lost),
        }
    }

    /// Leaves out repeats, or a held pause key would pause and resume by turns.
    fn key(&mut self, code: KeyCode, down: bool, time: u32) {
        let before = self.repeating.take_if(|(repeating, _)| *repeating == code);
        if down {
            self.repeating = Some((code, time));
            if before.is_some_and(|(_, then)| time.wrapping_sub(then) < REPEAT_MILLISECONDS) {
                return;
            }
        }
        if let Some(key) = layout::heard_as(code) {
            (self.listener)(UserInput::Key { key, down });
        }
    }

    fn mouse(&mut self, message: u32, mouse: &MSLLHOOKSTRUCT) {
        (self.listener)(UserInput::Pointer(Point { x: mouse.pt.x, y: mouse.pt.y }));
        let button = match message {
            WM_LBUTTONDOWN | WM_LBUTTONUP => Button::Left,
            WM_RBUTTONDOWN | WM_RBUTTONUP => Button::Right,
            WM_MBUTTONDOWN | WM_MBUTTONUP => Button::Middle,
            WM_MOUSEWHEEL => return self.turn_wheel((mouse.mouseData >> 16) as i16),
            _ => return,
        };
        let down = matches!(message, WM_LBUTTONDOWN | WM_RBUTTONDOWN | WM_MBUTTONDOWN);
        (self.listener)(UserInput::Button { button, down });
    }

    fn turn_wheel(&mut self, upward: i16) {
        self.wheel += i32::from(upward);
        let notches = self.wheel / WHEEL_DELTA as i32;
        self.wheel %= WHEEL_DELTA as i32;
        for _ in 0..notches.abs() {
            (self.listener)(UserInput::Scroll { down: notches < 0 });
        }
    }
}
