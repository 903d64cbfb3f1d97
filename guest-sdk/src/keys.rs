//! The keys that the host knows.

/// Every key name. Any single character that is no control character is a key too.
#[rustfmt::skip]
pub const KEY_NAMES: &[&str] = &[
    "alt", "backspace", "capslock", "control", "delete", "down", "end", "enter", "escape", "home",
    "insert", "left", "meta", "numlock", "pagedown", "pageup", "pause", "printscreen", "right",
    "scrolllock", "shift", "space", "tab", "up",
    "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
    "f13", "f14", "f15", "f16", "f17", "f18", "f19", "f20", "f21", "f22", "f23", "f24",
    "numpad0", "numpad1", "numpad2", "numpad3", "numpad4",
    "numpad5", "numpad6", "numpad7", "numpad8", "numpad9",
    "menu", "numpadadd", "numpaddecimal", "numpaddivide", "numpadenter", "numpadmultiply",
    "numpadsubtract",
];

/// Whether the host accepts `key` in a [`KeyAction`](crate::KeyAction). Any other is a plugin fault.
pub fn is_key(key: &str) -> bool {
    let mut characters = key.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => !only.is_control(),
        _ => KEY_NAMES.contains(&key),
    }
}
