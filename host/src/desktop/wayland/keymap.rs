//! What the user's keyboard layouts can type.

use std::ptr;

use xkbcommon_dl::{
    XkbCommon, xkb_context_flags, xkb_keymap, xkb_keymap_compile_flags, xkb_keymap_format,
    xkbcommon_option,
};
use xkeysym::Keysym;

use super::evdev::XKB_OFFSET;
use crate::failure::{Result, Status};

/// Plain, with Shift, and with AltGr. GNOME presses no other modifiers to reach a character.
const LEVELS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbol {
    pub character: char,
    pub keysym: u32,
    /// The kernel's code of the key that bears it.
    pub code: u32,
}

pub struct Keymap {
    /// The symbols of each layout, the unshifted ones first.
    pub layouts: Vec<Vec<Symbol>>,
}

impl Keymap {
    pub fn compile(text: &[u8]) -> Result<Self> {
        let xkb = xkbcommon_option().ok_or_else(|| {
            Status::NoDesktop
                .because("the keyboard layout cannot be read without libxkbcommon")
                .with_help("install the package libxkbcommon0")
        })?;
        let text = text.strip_suffix(b"\0").unwrap_or(text);
        // SAFETY: the buffer is valid for its length, each object is checked for null before it is
        // used, and neither is used once it has been released.
        let layouts = unsafe {
            let context = (xkb.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_DEFAULT_INCLUDES);
            let keymap = context.as_mut().map_or(ptr::null_mut(), |context| {
                (xkb.xkb_keymap_new_from_buffer)(
                    context,
                    text.as_ptr().cast(),
                    text.len(),
                    xkb_keymap_format::XKB_KEYMAP_FORMAT_TEXT_V1,
                    xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS,
                )
            });
            let layouts = keymap.as_mut().map(|keymap| {
                let count = (xkb.xkb_keymap_num_layouts)(keymap);
                (0..count).map(|layout| symbols(xkb, keymap, layout)).collect()
            });
            (xkb.xkb_keymap_unref)(keymap);
            (xkb.xkb_context_unref)(context);
            layouts
        };
        let unreadable = || Status::NoDesktop.because("the compositor's keymap cannot be read");
        Ok(Self { layouts: layouts.ok_or_else(unreadable)? })
    }

    /// For each layout, how it types `character`.
    pub fn find(&self, character: char) -> impl Iterator<Item = Option<Symbol>> {
        self.layouts
            .iter()
            .map(move |layout| layout.iter().find(|symbol| symbol.character == character).copied())
    }
}

fn symbols(xkb: &XkbCommon, keymap: &mut xkb_keymap, layout: u32) -> Vec<Symbol> {
    // SAFETY: the keymap is alive, since it is borrowed.
    let last = unsafe { (xkb.xkb_keymap_max_keycode)(keymap) };
    let places = (0..LEVELS).flat_map(|level| (XKB_OFFSET..=last).map(move |key| (level, key)));
    let symbol_at = |(level, key)| {
        let mut first = ptr::null();
        // SAFETY: as above. Where the count is 1, the library has pointed `first` at a keysym.
        let keysym = unsafe {
            let count =
                (xkb.xkb_keymap_key_get_syms_by_level)(keymap, key, layout, level, &mut first);
            Keysym::new((count == 1).then(|| *first)?)
        };
        // What the number pad types depends on Num Lock.
        let character = keysym.key_char().filter(|_| !keysym.is_keypad_key())?;
        Some(Symbol { character, keysym: keysym.raw(), code: key - XKB_OFFSET })
    };
    places.filter_map(symbol_at).collect()
}
