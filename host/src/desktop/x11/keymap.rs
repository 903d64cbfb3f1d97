//! A keyboard's layout, as XKB has it: which key, with which modifiers, gives which symbol.
//!
//! Each keyboard has its own, and the core keyboard takes that of the one that was used last.

use x11rb::protocol::xkb::{
    ConnectionExt, EventType, ID, KeyModMap, KeySymMap, KeyType, MapPart, SelectEventsAux,
};
use xkeysym::{Keysym, key};

use super::{
    keysyms,
    server::{Server, unless_gone},
};
use crate::{
    desktop::{Key, broken},
    failure::Result,
};

pub const SHIFT: u16 = 1;
pub const CAPS_LOCK: u16 = 2;
/// Mod5, to which every standard layout binds AltGr.
pub const THIRD_LEVEL: u16 = 0x80;
const MOST_GROUPS: u8 = 4;

pub fn core_keyboard() -> u16 {
    ID::USE_CORE_KBD.into()
}

/// A connection must ask for XKB before it uses it.
pub fn enable(server: &Server) -> Result<()> {
    server.connection.xkb_use_extension(1, 0)?.discard_reply_and_errors();
    Ok(())
}

/// Asks for an event whenever this keyboard's layout changes.
pub fn follow(server: &Server, keyboard: u16) -> Result<()> {
    let (events, parts) = (EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY, parts());
    server.connection.xkb_select_events(
        keyboard,
        0_u16.into(),
        events,
        parts,
        parts,
        &SelectEventsAux::new(),
    )?;
    Ok(())
}

pub fn lock_caps(server: &Server, is_locked: bool) -> Result<()> {
    let (locked, group, none) = (if is_locked { CAPS_LOCK } else { 0 }, 0_u8.into(), 0_u16.into());
    server.connection.xkb_latch_lock_state(
        core_keyboard(),
        CAPS_LOCK.into(),
        locked.into(),
        false,
        group,
        none,
        false,
        0,
    )?;
    Ok(())
}

fn parts() -> MapPart {
    MapPart::KEY_TYPES | MapPart::KEY_SYMS | MapPart::MODIFIER_MAP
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
    modifier_keys: Vec<KeyModMap>,
}

impl Keymap {
    /// That of the core keyboard, if this one has been unplugged.
    pub fn read(server: &Server, keyboard: u16) -> Result<Self> {
        let (none, no_modifiers) = (MapPart::from(0_u16), 0_u16.into());
        #[rustfmt::skip]
        let asked = server.connection.xkb_get_map(
            keyboard, parts(), none, 0, 0, 0, 0, 0, 0, 0, 0, no_modifiers, 0, 0, 0, 0, 0, 0,
        )?;
        match unless_gone(asked)? {
            Some(reply) => Ok(Self {
                first_keycode: reply.first_key_sym,
                keys: reply.map.syms_rtrn.unwrap_or_default(),
                types: reply.map.types_rtrn.unwrap_or_default(),
                modifier_keys: reply.map.modmap_rtrn.unwrap_or_default(),
            }),
            None if keyboard == core_keyboard() => Err(broken("it gives no keyboard layout")),
            None => Self::read(server, core_keyboard()),
        }
    }

    /// The simplest chord that types `keysym`, given the active group and the modifiers that are locked.
    pub fn typing(&self, keysym: u32, group: u8, locked: u16) -> Option<Chord> {
        [0, SHIFT, THIRD_LEVEL, SHIFT | THIRD_LEVEL].into_iter().find_map(|extra| {
            let keycode = self
                .keycodes()
                .find(|keycode| self.keysym(*keycode, group, locked | extra) == Some(keysym))?;
            let needed = [SHIFT, THIRD_LEVEL].into_iter().filter(|mask| extra & mask != 0);
            let modifiers =
                needed.map(|mask| self.modifier_key(mask, group)).collect::<Option<_>>()?;
            Some(Chord { keycode, modifiers })
        })
    }

    /// The key that bears this name in the first group that has it, whatever is active or locked.
    pub fn physical(&self, key: Key) -> Option<Chord> {
        let keysym = keysyms::keysym_of(key);
        if Keysym::new(keysym).is_keypad_key() {
            let keycode = self.keycodes().find(|keycode| self.name_of(*keycode) == Some(key))?;
            return Some(Chord { keycode, modifiers: Vec::new() });
        }
        (0..MOST_GROUPS).find_map(|group| self.typing(keysym, group, 0))
    }

    /// By the first group and without modifiers, so that a key has one name whatever is held or active.
    pub fn name_of(&self, keycode: u8) -> Option<Key> {
        self.keysym(keycode, 0, 0).and_then(keysyms::key_of)
    }

    /// The key that bears this name by itself, also if only a later group names it so.
    pub fn bearer(&self, key: Key) -> Option<u8> {
        self.physical(key).filter(|chord| chord.modifiers.is_empty()).map(|chord| chord.keycode)
    }

    pub fn character_of(&self, keycode: u8, group: u8, modifiers: u16) -> Option<char> {
        Keysym::new(self.keysym(keycode, group, modifiers)?)
            .key_char()
            .filter(|character| !character.is_control())
    }

    /// The modifiers that a key holds down.
    pub fn modifiers_of(&self, keycode: u8) -> u16 {
        // Layouts list AltGr under Alt's modifier, or under none.
        if self.keysym(keycode, 0, 0) == Some(key::ISO_Level3_Shift) {
            return THIRD_LEVEL;
        }
        self.modifier_keys
            .iter()
            .find(|key| key.keycode == keycode)
            .map_or(0, |key| key.mods.into())
    }

    pub fn has_shift(&self) -> bool {
        self.modifier_key(SHIFT, 0).is_some()
    }

    /// The one symbol of a key, 0 if it has none, and `None` if it has several.
    pub fn only_keysym(&self, keycode: u8) -> Option<u32> {
        let mut keysyms = self.key(keycode)?.syms.iter().copied().filter(|keysym| *keysym != 0);
        let first = keysyms.next().unwrap_or(0);
        keysyms.all(|keysym| keysym == first).then_some(first)
    }

    pub fn keycodes(&self) -> impl Iterator<Item = u8> {
        (self.first_keycode..=u8::MAX).take(self.keys.len())
    }

    fn key(&self, keycode: u8) -> Option<&KeySymMap> {
        self.keys.get(usize::from(keycode.checked_sub(self.first_keycode)?))
    }

    /// What a key gives in a group, which is one of the user's layouts, under some modifiers.
    fn keysym(&self, keycode: u8, group: u8, modifiers: u16) -> Option<u32> {
        let key = self.key(keycode)?;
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

    /// A key that holds a modifier down. Its symbol alone does not show that it is bound to one.
    fn modifier_key(&self, mask: u16, group: u8) -> Option<u8> {
        let holding: &[u32] =
            if mask == SHIFT { &[key::Shift_L, key::Shift_R] } else { &[key::ISO_Level3_Shift] };
        let bound = self.modifier_keys.iter().filter(|key| u16::from(key.mods) == mask);
        bound.map(|key| key.keycode).find(|keycode| {
            self.keysym(*keycode, group, 0).is_some_and(|keysym| holding.contains(&keysym))
        })
    }
}
