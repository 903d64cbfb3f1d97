//! Keys as Windows numbers them, and the keyboard layout of the window in front.

use std::ptr;

use windows_sys::Win32::UI::{
    Input::KeyboardAndMouse::*,
    WindowsAndMessaging::{GetForegroundWindow, GetWindowThreadProcessId},
};

use crate::desktop::keys::{Key, Kind, NAMES};

/// By their bits in what `VkKeyScanExW` returns. AltGr is Control with Alt.
const MODIFIERS: [VIRTUAL_KEY; 3] = [VK_SHIFT, VK_CONTROL, VK_MENU];
/// Keeps `ToUnicodeEx` from arming or using up a dead key.
const KEEP_STATE: u32 = 4;

/// Keys that share a scan code with another, mostly of the number pad, and are told from it by a flag.
#[rustfmt::skip]
const EXTENDED: [VIRTUAL_KEY; 15] = [
    VK_INSERT, VK_DELETE, VK_HOME, VK_END, VK_PRIOR, VK_NEXT, VK_LEFT, VK_RIGHT, VK_UP, VK_DOWN,
    VK_NUMLOCK, VK_DIVIDE, VK_SNAPSHOT, VK_LWIN, VK_APPS,
];
/// What the number pad's keys 0 to 9 give while Num Lock is off.
const PAD_WITHOUT_NUM_LOCK: [VIRTUAL_KEY; 10] =
    [VK_INSERT, VK_END, VK_DOWN, VK_NEXT, VK_LEFT, VK_CLEAR, VK_RIGHT, VK_HOME, VK_UP, VK_PRIOR];
const PAD_ENTER: KeyCode = KeyCode { virtual_key: VK_RETURN, is_extended: true };

/// One physical key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct KeyCode {
    pub virtual_key: VIRTUAL_KEY,
    pub is_extended: bool,
}

impl From<VIRTUAL_KEY> for KeyCode {
    fn from(virtual_key: VIRTUAL_KEY) -> Self {
        Self { virtual_key, is_extended: EXTENDED.contains(&virtual_key) }
    }
}

/// The keys to press, modifiers first.
pub type Chord = Vec<KeyCode>;

pub fn scan_code(code: VIRTUAL_KEY) -> u16 {
    // SAFETY: it takes only numbers and a layout's handle, which Windows validates.
    unsafe { MapVirtualKeyExW(code.into(), MAPVK_VK_TO_VSC, active()) as u16 }
}

/// The chord that stands for `key` in a shortcut or when held.
pub fn chord(key: Key) -> Option<Chord> {
    match key.0 {
        Kind::Named("numpadenter") => Some(vec![PAD_ENTER]),
        Kind::Named(name) => named(name).map(|code| vec![code.into()]),
        // Under a Russian layout, Ctrl-C is still the key that Windows calls C.
        Kind::Character(character) => find(character, active()).or_else(|| {
            let shift = character.is_ascii_uppercase().then_some(VK_SHIFT);
            let code = character.to_ascii_uppercase() as VIRTUAL_KEY;
            character
                .is_ascii_alphanumeric()
                .then(|| shift.into_iter().chain([code]).map(KeyCode::from).collect())
        }),
    }
}

/// Whether that chord gives the character now. Caps Lock, a dead key or the layout may prevent it.
pub fn can_type(character: char) -> bool {
    find(character, active()).and_then(|chord| character_of(&chord)) == Some(character)
}

/// What a chord types now. Its key comes last.
pub fn character_of(chord: &[KeyCode]) -> Option<char> {
    let (layout, mut state, mut typed) = (active(), [0; 256], [0; 4]);
    chord.iter().for_each(|code| state[usize::from(code.virtual_key as u8)] = 0x80);
    let code = chord.last()?.virtual_key.into();
    // SAFETY: the state has the 256 bytes that are read, and the buffer has the length given.
    let length = unsafe {
        state[usize::from(VK_CAPITAL)] = (GetKeyState(VK_CAPITAL.into()) & 1) as u8;
        let scan_code = MapVirtualKeyExW(code, MAPVK_VK_TO_VSC, layout);
        ToUnicodeEx(code, scan_code, state.as_ptr(), typed.as_mut_ptr(), 4, KEEP_STATE, layout)
    };
    char::from_u32(typed[0].into()).filter(|_| length == 1)
}

/// Without modifiers, and with Latin letters in any layout, so that the stop key is always one key.
pub fn heard_as(physical: KeyCode) -> Option<Key> {
    let on_pad = (VK_NUMPAD0..)
        .zip(PAD_WITHOUT_NUM_LOCK)
        .chain([(VK_DECIMAL, VK_DELETE)])
        .find(|(_, unlocked)| *unlocked == physical.virtual_key && !physical.is_extended);
    let code = match on_pad.map_or(physical.virtual_key, |(locked, _)| locked) {
        _ if physical == PAD_ENTER => return Some(Key(Kind::Named("numpadenter"))),
        VK_LSHIFT | VK_RSHIFT => VK_SHIFT,
        VK_LCONTROL | VK_RCONTROL => VK_CONTROL,
        VK_LMENU | VK_RMENU => VK_MENU,
        VK_RWIN => VK_LWIN,
        // What Pause and Scroll Lock become while Control is held.
        VK_CANCEL => VK_PAUSE,
        other => other,
    };
    if let Some(name) = NAMES.into_iter().find(|name| named(name) == Some(code)) {
        return Some(Key(Kind::Named(name)));
    }
    let character = match u8::try_from(code) {
        Ok(letter) if letter.is_ascii_alphanumeric() && !letter.is_ascii_lowercase() => {
            letter.into()
        }
        _ => {
            // SAFETY: it takes only numbers and a layout's handle, which Windows validates.
            let mapped = unsafe { MapVirtualKeyExW(code.into(), MAPVK_VK_TO_CHAR, active()) };
            // The top bit marks a dead key.
            char::from_u32(mapped & 0xffff)?
        }
    };
    Key::typing(character.to_lowercase().next()?)
}

fn active() -> HKL {
    // SAFETY: a missing window gives thread 0, which means this thread's layout.
    unsafe { GetKeyboardLayout(GetWindowThreadProcessId(GetForegroundWindow(), ptr::null_mut())) }
}

fn find(character: char, layout: HKL) -> Option<Chord> {
    let unit = u16::try_from(u32::from(character)).ok()?;
    // SAFETY: it takes only a number and a layout's handle, which Windows validates.
    let [code, modifiers] = unsafe { VkKeyScanExW(unit, layout) }.to_le_bytes();
    let held = (0..).zip(MODIFIERS).filter(|(bit, _)| modifiers >> bit & 1 == 1);
    // Higher bits mean that there is no such key, or that it needs a modifier such as Kana.
    (modifiers < 8).then(|| {
        held.map(|(_, modifier)| modifier).chain([code.into()]).map(KeyCode::from).collect()
    })
}

fn named(name: &str) -> Option<VIRTUAL_KEY> {
    let numbered = |prefix: &str| name.strip_prefix(prefix)?.parse::<u16>().ok();
    Some(match name {
        "alt" => VK_MENU,
        "backspace" => VK_BACK,
        "capslock" => VK_CAPITAL,
        "control" => VK_CONTROL,
        "delete" => VK_DELETE,
        "down" => VK_DOWN,
        "end" => VK_END,
        "enter" => VK_RETURN,
        "escape" => VK_ESCAPE,
        "home" => VK_HOME,
        "insert" => VK_INSERT,
        "left" => VK_LEFT,
        "menu" => VK_APPS,
        "meta" => VK_LWIN,
        "numlock" => VK_NUMLOCK,
        "numpadadd" => VK_ADD,
        "numpaddecimal" => VK_DECIMAL,
        "numpaddivide" => VK_DIVIDE,
        "numpadmultiply" => VK_MULTIPLY,
        "numpadsubtract" => VK_SUBTRACT,
        "pagedown" => VK_NEXT,
        "pageup" => VK_PRIOR,
        "pause" => VK_PAUSE,
        "printscreen" => VK_SNAPSHOT,
        "right" => VK_RIGHT,
        "scrolllock" => VK_SCROLL,
        "shift" => VK_SHIFT,
        "space" => VK_SPACE,
        "tab" => VK_TAB,
        "up" => VK_UP,
        _ => numbered("f")
            .map(|number| VK_F1 + number - 1)
            .or(numbered("numpad").map(|digit| VK_NUMPAD0 + digit))?,
    })
}
