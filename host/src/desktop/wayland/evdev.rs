//! The kernel's codes for buttons and for the keys of a US keyboard, which Wayland uses too.

use crate::desktop::{
    MouseButton,
    keys::{Key, Kind},
};

/// XKB numbers a key this much higher.
pub const XKB_OFFSET: u32 = 8;
pub const SHIFT: u32 = 42;

/// Runs of keys: the first one's code, and what they type without and with Shift.
const CHARACTERS: [(u32, &str, &str); 4] = [
    (2, "1234567890-=", "!@#$%^&*()_+"),
    (16, "qwertyuiop[]", "QWERTYUIOP{}"),
    (30, "asdfghjkl;'`", "ASDFGHJKL:\"~"),
    (43, "\\zxcvbnm,./", "|ZXCVBNM<>?"),
];

/// Runs of keys: the first one's code, and their names.
const NAMED: [(u32, &str); 15] = [
    (1, "escape"),
    (14, "backspace tab"),
    (28, "enter control"),
    (SHIFT, "shift"),
    (55, "numpadmultiply alt space capslock f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 numlock scrolllock"),
    (71, "numpad7 numpad8 numpad9 numpadsubtract numpad4 numpad5 numpad6 numpadadd"),
    (79, "numpad1 numpad2 numpad3 numpad0 numpaddecimal"),
    (87, "f11 f12"),
    (96, "numpadenter"),
    (98, "numpaddivide printscreen"),
    (102, "home up pageup left right end down pagedown insert delete"),
    (119, "pause"),
    (125, "meta"),
    (127, "menu"),
    (183, "f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub code: u32,
    pub needs_shift: bool,
}

/// Every named key has one, and so has all of printable ASCII.
pub fn place_of(key: Key) -> Option<Place> {
    let place =
        |first: u32, index: usize, needs_shift| Place { code: first + index as u32, needs_shift };
    match key.0 {
        Kind::Named(name) => NAMED.into_iter().find_map(|(first, names)| {
            Some(place(first, names.split(' ').position(|other| other == name)?, false))
        }),
        Kind::Character(character) => CHARACTERS.into_iter().find_map(|(first, plain, shifted)| {
            let unshifted = plain.find(character).map(|index| place(first, index, false));
            unshifted.or_else(|| Some(place(first, shifted.find(character)?, true)))
        }),
    }
}

pub fn button_code(button: MouseButton) -> u32 {
    match button {
        MouseButton::Left => 0x110,
        MouseButton::Right => 0x111,
        MouseButton::Middle => 0x112,
        MouseButton::Back => 0x113,
        MouseButton::Forward => 0x114,
    }
}

#[test]
fn every_name_and_ascii_character_has_a_place_of_its_own() {
    let named = crate::desktop::keys::NAMES.map(|name| Key(Kind::Named(name)));
    let keys =
        named.into_iter().chain(('!'..='~').map(|character| Key(Kind::Character(character))));
    let mut places = Vec::new();
    for key in keys {
        let place = place_of(key).unwrap_or_else(|| panic!("{key} has none"));
        assert!(!places.contains(&place), "{key}");
        places.push(place);
    }
}
