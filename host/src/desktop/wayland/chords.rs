//! A key with its modifiers. A Wayland desktop reports a whole chord, and never its single keys.

use crate::{
    desktop::{Heed, Hotkey, Key, Listener, UserInput, wayland::refusals},
    failure::{Result, Status},
};

/// With their names on sway, and in the portal's shortcuts.
const MODIFIERS: [(Key, &str, &str); 4] = [
    (Key::CONTROL, "Control+", "CTRL+"),
    (Key::ALT, "Mod1+", "ALT+"),
    (Key::SHIFT, "Shift+", "SHIFT+"),
    (Key::META, "Mod4+", "LOGO+"),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Chord {
    pub key: Key,
    /// A bit for each of [`MODIFIERS`].
    pub held: u8,
}

impl Chord {
    /// `None` for a button.
    pub fn of(hotkey: Hotkey) -> Option<Self> {
        let bits = (0..).zip(MODIFIERS).filter(|(_, (key, ..))| hotkey.modifiers().contains(*key));
        Some(Self { key: hotkey.key()?, held: bits.map(|(bit, _)| 1_u8 << bit).sum() })
    }

    /// Itself, and itself with any further modifiers.
    pub fn supersets(self) -> impl Iterator<Item = Self> {
        let all = 0..1 << MODIFIERS.len();
        all.filter(move |held| held & self.held == self.held).map(move |held| Self { held, ..self })
    }

    pub fn sway_prefix(self) -> String {
        self.modifiers().map(|(_, name, _)| name).collect()
    }

    pub fn portal_prefix(self) -> String {
        self.modifiers().map(|(_, _, name)| name).collect()
    }

    /// As the presses and releases that make it up.
    pub fn tell(self, listener: &mut Listener) {
        for down in [true, false] {
            let keys = self.modifiers().map(|(key, ..)| key).chain([self.key]);
            keys.for_each(|key| listener(UserInput::Key { key, down }));
        }
    }

    fn modifiers(self) -> impl Iterator<Item = (Key, &'static str, &'static str)> {
        (0..).zip(MODIFIERS).filter(move |(bit, _)| self.held >> bit & 1 == 1).map(|(_, held)| held)
    }
}

pub fn require_only_keys(heed: Heed) -> Result<()> {
    match heed {
        Heed::Keys => Ok(()),
        Heed::KeysAndButtons => Err(Status::NoDesktop
            .because("on Wayland, no mouse button can stop or pause a script")
            .with_help("choose keys with --stop-key and --pause-key")),
        Heed::Everything => Err(refusals::no_recording()),
    }
}
