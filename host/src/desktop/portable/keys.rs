//! Keys as enigo names them.

// Named, since enigo has a key called Option.
use std::option::Option;

use enigo::Key::*;

use super::system;
use crate::{
    desktop::keys::{Key, Kind},
    failure::{Result, Status},
};

#[rustfmt::skip]
const FUNCTION_KEYS: [enigo::Key; 20] = [
    F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F15, F16, F17, F18, F19, F20,
];
const NUMBER_PAD: [enigo::Key; 10] =
    [Numpad0, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6, Numpad7, Numpad8, Numpad9];

pub fn for_enigo(key: Key) -> Result<enigo::Key> {
    find(key)
        .ok_or_else(|| Status::ScriptError.because(format!("this keyboard has no key `{key}`")))
}

fn find(key: Key) -> Option<enigo::Key> {
    let name = match key.0 {
        Kind::Character(character) => return system::character_key(character),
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
        "numpadadd" => Add,
        "numpaddecimal" => Decimal,
        "numpaddivide" => Divide,
        "numpadmultiply" => Multiply,
        "numpadsubtract" => Subtract,
        "pagedown" => PageDown,
        "pageup" => PageUp,
        "right" => RightArrow,
        "shift" => Shift,
        "space" => Space,
        "tab" => Tab,
        "up" => UpArrow,
        _ => numbered("f")
            .and_then(|number| FUNCTION_KEYS.get(number - 1))
            .or_else(|| NUMBER_PAD.get(numbered("numpad")?))
            .copied()
            .or_else(|| system::rare_key(name))?,
    })
}
