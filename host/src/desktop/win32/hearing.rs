//! What the hooks' events mean.

use windows_sys::Win32::UI::{
    Input::KeyboardAndMouse::VK_SHIFT,
    WindowsAndMessaging::{
        KBDLLHOOKSTRUCT, LLKHF_EXTENDED, LLKHF_UP, MSLLHOOKSTRUCT, WHEEL_DELTA, WM_LBUTTONDOWN,
        WM_LBUTTONUP, WM_MBUTTONDOWN, WM_MBUTTONUP, WM_MOUSEHWHEEL, WM_MOUSEWHEEL, WM_RBUTTONDOWN,
        WM_RBUTTONUP, WM_XBUTTONDOWN, WM_XBUTTONUP, XBUTTON1,
    },
};

use super::{layout, layout::KeyCode};
use crate::{
    bindings::Point,
    desktop::{Key, Listener, Modifiers, MouseButton, Notch, UserInput},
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
    /// A touchpad turns either wheel by parts of a notch.
    wheels: [i32; 2],
    held: Modifiers,
}

impl Ear {
    pub fn new(listener: Listener) -> Self {
        Self { listener, repeating: None, wheels: [0; 2], held: Modifiers::default() }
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
        let Some(key) = layout::heard_as(code) else { return };
        self.held.follow(UserInput::Key { key, down });
        (self.listener)(UserInput::Key { key, down });
        if down && let Some(character) = self.typed_by(code) {
            (self.listener)(UserInput::Typed(character));
        }
    }

    fn typed_by(&self, code: KeyCode) -> Option<char> {
        if [Key::CONTROL, Key::ALT, Key::META].into_iter().any(|key| self.held.contains(key)) {
            return None;
        }
        let shift = self.held.contains(Key::SHIFT).then(|| VK_SHIFT.into());
        layout::character_of(&Vec::from_iter(shift.into_iter().chain([code])))
            .filter(|character| !character.is_control())
    }

    fn mouse(&mut self, message: u32, mouse: &MSLLHOOKSTRUCT) {
        (self.listener)(UserInput::Pointer(Point { x: mouse.pt.x, y: mouse.pt.y }));
        let detail = (mouse.mouseData >> 16) as u16;
        let button = match message {
            WM_LBUTTONDOWN | WM_LBUTTONUP => MouseButton::Left,
            WM_RBUTTONDOWN | WM_RBUTTONUP => MouseButton::Right,
            WM_MBUTTONDOWN | WM_MBUTTONUP => MouseButton::Middle,
            WM_XBUTTONDOWN | WM_XBUTTONUP if detail == XBUTTON1 => MouseButton::Back,
            WM_XBUTTONDOWN | WM_XBUTTONUP => MouseButton::Forward,
            WM_MOUSEWHEEL => return self.turn_wheel(0, detail as i16, [Notch::Down, Notch::Up]),
            WM_MOUSEHWHEEL => {
                return self.turn_wheel(1, detail as i16, [Notch::Left, Notch::Right]);
            }
            _ => return,
        };
        let down =
            matches!(message, WM_LBUTTONDOWN | WM_RBUTTONDOWN | WM_MBUTTONDOWN | WM_XBUTTONDOWN);
        (self.listener)(UserInput::Button { button, down });
    }

    fn turn_wheel(&mut self, axis: usize, turn: i16, [negative, positive]: [Notch; 2]) {
        let wheel = &mut self.wheels[axis];
        *wheel += i32::from(turn);
        let notches = *wheel / WHEEL_DELTA as i32;
        *wheel %= WHEEL_DELTA as i32;
        for _ in 0..notches.abs() {
            (self.listener)(UserInput::Scroll(if notches < 0 { negative } else { positive }));
        }
    }
}
