//! Keys as enigo names them on macOS.

// Named, since enigo has a key called Option.
use std::option::Option;

use enigo::Key::*;

use crate::desktop::keys::{Key, Kind};

#[rustfmt::skip]
const FUNCTION_KEYS: [enigo::Key; 20] = [
    F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F15, F16, F17, F18, F19, F20,
];
const NUMBER_PAD: [enigo::Key; 10] =
    [Numpad0, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6, Numpad7, Numpad8, Numpad9];

/// `None` for a key that a Mac lacks, such as Num Lock.
pub fn for_enigo(key: Key) -> Option<enigo::Key> {
    let name = match key.0 {
        Kind::Character(character) => return Some(Unicode(character)),
        Kind::Named(name) => name,
    };
    let numbered = |prefix: &str| name.strip_prefix(prefix)?.parse::<usize>().ok();
    Some(match name {
        "alt" => Alt,
        "backspace" => Backspace,
        "capslock" => CapsLock,
        "control" => Control,
        "delete" => Delete,
        "down" => DownArrow,
        "end" => End,
        "enter" => Return,
        "escape" => Escape,
        "home" => Home,
        "left" => LeftArrow,
        "meta" => Meta,
        "pagedown" => PageDown,
        "pageup" => PageUp,
        "right" => RightArrow,
        "shift" => Shift,
        "space" => Space,
        "tab" => Tab,
        "up" => UpArrow,
        _ => *numbered("f")
            .and_then(|number| FUNCTION_KEYS.get(number - 1))
            .or_else(|| NUMBER_PAD.get(numbered("numpad")?))?,
    })
}
