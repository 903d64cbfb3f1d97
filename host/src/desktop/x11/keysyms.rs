//! Keys as X11 names them.

use xkeysym::{Keysym, key};

use crate::desktop::keys::{Key, Kind, NAMES};

/// What the number pad's keys 0 to 9 give while Num Lock is off.
#[rustfmt::skip]
const PAD_WITHOUT_NUM_LOCK: [u32; 10] = [
    key::KP_Insert, key::KP_End, key::KP_Down, key::KP_Next, key::KP_Left,
    key::KP_Begin, key::KP_Right, key::KP_Home, key::KP_Up, key::KP_Prior,
];

pub fn keysym_of(key: Key) -> u32 {
    let name = match key.0 {
        Kind::Character(character) => return Keysym::from_char(character).raw(),
        Kind::Named(name) => name,
    };
    let numbered = |prefix: &str| name.strip_prefix(prefix)?.parse::<u32>().ok();
    match name {
        "alt" => key::Alt_L,
        "backspace" => key::BackSpace,
        "capslock" => key::Caps_Lock,
        "control" => key::Control_L,
        "delete" => key::Delete,
        "down" => key::Down,
        "end" => key::End,
        "enter" => key::Return,
        "escape" => key::Escape,
        "home" => key::Home,
        "insert" => key::Insert,
        "left" => key::Left,
        "menu" => key::Menu,
        "meta" => key::Super_L,
        "numlock" => key::Num_Lock,
        "numpadadd" => key::KP_Add,
        "numpaddecimal" => key::KP_Decimal,
        "numpaddivide" => key::KP_Divide,
        "numpadenter" => key::KP_Enter,
        "numpadmultiply" => key::KP_Multiply,
        "numpadsubtract" => key::KP_Subtract,
        "pagedown" => key::Page_Down,
        "pageup" => key::Page_Up,
        "pause" => key::Pause,
        "printscreen" => key::Print,
        "right" => key::Right,
        "scrolllock" => key::Scroll_Lock,
        "shift" => key::Shift_L,
        "space" => key::space,
        "tab" => key::Tab,
        "up" => key::Up,
        _ => numbered("f")
            .map(|number| key::F1 + number - 1)
            .or(numbered("numpad").map(|digit| key::KP_0 + digit))
            .unwrap_or(key::VoidSymbol),
    }
}

pub fn key_of(keysym: u32) -> Option<Key> {
    let keysym = match keysym {
        key::Alt_R => key::Alt_L,
        key::Control_R => key::Control_L,
        key::Shift_R => key::Shift_L,
        key::Super_R => key::Super_L,
        key::KP_Delete | key::KP_Separator => key::KP_Decimal,
        other => (key::KP_0..)
            .zip(PAD_WITHOUT_NUM_LOCK)
            .find(|(_, unlocked)| *unlocked == other)
            .map_or(other, |(digit, _)| digit),
    };
    let named =
        NAMES.into_iter().map(|name| Key(Kind::Named(name))).find(|key| keysym_of(*key) == keysym);
    named.or_else(|| Key::typing(Keysym::new(keysym).key_char()?))
}

#[test]
fn every_name_has_a_keysym_of_its_own() {
    for key in NAMES.map(|name| Key(Kind::Named(name))) {
        assert_ne!(keysym_of(key), key::VoidSymbol, "{key}");
        assert_eq!(key_of(keysym_of(key)), Some(key));
    }
}
