//! What enigo needs on X11.

use enigo::{Enigo, Key};
use x11rb::protocol::xproto::ConnectionExt;
use xkeysym::key;

use crate::{desktop::unavailable, failure::Result};

pub const NAME: &str = "X11";

/// Dropping it gives back the keycodes that it has remapped.
pub type Kept = Enigo;

pub fn keep(enigo: Enigo) -> Kept {
    enigo
}

/// enigo panics on a keymap without modifier keys.
pub fn require_usable() -> Result<()> {
    let (connection, _) = x11rb::connect(None).map_err(unavailable)?;
    if connection.get_modifier_mapping()?.reply()?.keycodes.is_empty() {
        return Err(
            unavailable("enigo needs a keymap with modifier keys").with_help("use --backend x11")
        );
    }
    Ok(())
}

pub fn character_key(character: char) -> Option<Key> {
    Some(Key::Unicode(character))
}

/// A key that enigo does not name on every system.
pub fn rare_key(name: &str) -> Option<Key> {
    Some(Key::Other(match name {
        "f21" => key::F21,
        "f22" => key::F22,
        "f23" => key::F23,
        "f24" => key::F24,
        "insert" => key::Insert,
        "menu" => key::Menu,
        "numlock" => key::Num_Lock,
        "numpadenter" => key::KP_Enter,
        "pause" => key::Pause,
        "printscreen" => key::Print,
        "scrolllock" => key::Scroll_Lock,
        _ => return None,
    }))
}
