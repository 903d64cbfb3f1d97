//! The keyboard layout, as XKB has it: which key, with which modifiers, gives which symbol.

use x11rb::{
    errors::ReplyError,
    protocol::xkb::{ConnectionExt, EventType, ID, KeySymMap, KeyType, MapPart, SelectEventsAux},
    rust_connection::RustConnection,
};
use xkeysym::key;

pub const SHIFT: u16 = 1;
pub const CAPS_LOCK: u16 = 2;
/// Mod5, to which every standard layout binds AltGr.
const THIRD_LEVEL: u16 = 0x80;

pub fn core_keyboard() -> u16 {
    ID::USE_CORE_KBD.into()
}

/// Turns XKB on for a connection, which then gets an event whenever the layout changes.
pub fn follow(connection: &RustConnection) -> Result<(), ReplyError> {
    connection.xkb_use_extension(1, 0)?.reply()?;
    let (events, parts) = (
        EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY,
        MapPart::KEY_TYPES | MapPart::KEY_SYMS,
    );
    connection.xkb_select_events(
        core_keyboard(),
        0_u16.into(),
        events,
        parts,
        parts,
        &SelectEventsAux::new(),
    )?;
    Ok(())
}

/// A key, and the modifier keys to hold round it.
#[derive(Clone)]
pub struct Chord {
    pub keycode: u8,
    pub modifiers: Vec<u8>,
}

pub struct Keymap {
    first_keycode: u8,
    keys: Vec<KeySymMap>,
    types: Vec<KeyType>,
}

impl Keymap {
    pub fn read(connection: &RustConnection) -> Result<Self, ReplyError> {
        let (parts, none) = (MapPart::KEY_TYPES | MapPart::KEY_SYMS, MapPart::from(0_u16));
        let reply = connection
            .xkb_get_map(
                core_keyboard(),
                parts,
                none,
                0,
                0,
                0,
                0,
                0,
                0,
                0,
                0,
                0_u16.into(),
                0,
                0,
                0,
                0,
                0,
                0,
            )?
            .reply()?;
        Ok(Self {
            first_keycode: reply.first_key_sym,
            keys: reply.map.syms_rtrn.unwrap_or_default(),
            types: reply.map.types_rtrn.unwrap_or_default(),
        })
    }

    /// What a key gives in a group, which is one of the user's layouts, under some modifiers.
    pub fn keysym(&self, keycode: u8, group: u8, modifiers: u16) -> Option<u32> {
        let key = self.keys.get(usize::from(keycode.checked_sub(self.first_keycode)?))?;
        let group = usize::from(group.checked_rem(key.group_info & 0x0f)?);
        let kind = self.types.get(usize::from(*key.kt_index.get(group)?))?;
        let relevant = modifiers & u16::from(kind.mods_mask);
        let level = kind
            .map
            .iter()
            .find(|entry| entry.active && u16::from(entry.mods_mask) == relevant)
            .map_or(0, |entry| entry.level);
        key.syms
            .get(group * usize::from(key.width) + usize::from(level))
            .copied()
            .filter(|keysym| *keysym != 0)
    }

    /// The simplest chord for `keysym`, given the modifiers that are locked.
    pub fn chord(&self, keysym: u32, group: u8, locked: u16) -> Option<Chord> {
        let plain = |keysym: u32| {
            self.keycodes().find(|keycode| self.keysym(*keycode, group, 0) == Some(keysym))
        };
        [0, SHIFT, THIRD_LEVEL, SHIFT | THIRD_LEVEL].into_iter().find_map(|extra| {
            let keycode = self
                .keycodes()
                .find(|keycode| self.keysym(*keycode, group, locked | extra) == Some(keysym))?;
            let needed = [(SHIFT, key::Shift_L), (THIRD_LEVEL, key::ISO_Level3_Shift)]
                .into_iter()
                .filter(|(mask, _)| extra & mask != 0);
            Some(Chord {
                keycode,
                modifiers: needed.map(|(_, keysym)| plain(keysym)).collect::<Option<_>>()?,
            })
        })
    }

    /// Keycodes with no symbol. Some programs take 8 for no key at all.
    pub fn unused(&self) -> impl Iterator<Item = u8> {
        self.keycodes()
            .zip(&self.keys)
            .filter(|(keycode, key)| *keycode > 8 && key.syms.iter().all(|keysym| *keysym == 0))
            .map(|(keycode, _)| keycode)
    }

    pub fn keycodes(&self) -> impl Iterator<Item = u8> {
        (self.first_keycode..=u8::MAX).take(self.keys.len())
    }
}
