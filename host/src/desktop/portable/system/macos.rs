//! What enigo needs on macOS. This compiles, and has never been run.

use std::{ffi::c_void, mem::ManuallyDrop, thread, time::Duration};

use enigo::{Enigo, Key};

use crate::failure::Result;

pub const NAME: &str = "macOS";

const NUMBER_PAD_ENTER: u32 = 0x4c;
const KEYCODES: u16 = 128;
const DISPLAY_ACTION: u16 = 3;
const NO_DEAD_KEYS: u32 = 1;
/// As `UCKeyTranslate` takes modifiers: none, and Shift.
const LEVELS: [u32; 2] = [0, 2];
/// The system drops events that it has not taken when their source goes.
const LAST_EVENT: Duration = Duration::from_millis(50);

#[link(name = "Carbon", kind = "framework")]
unsafe extern "C" {
    static kTISPropertyUnicodeKeyLayoutData: *const c_void;
    fn TISCopyCurrentKeyboardLayoutInputSource() -> *const c_void;
    fn TISCopyCurrentASCIICapableKeyboardLayoutInputSource() -> *const c_void;
    fn TISGetInputSourceProperty(source: *const c_void, property: *const c_void) -> *const c_void;
    fn LMGetKbdType() -> u8;
    fn UCKeyTranslate(
        layout: *const u8,
        keycode: u16,
        action: u16,
        modifiers: u32,
        keyboard: u32,
        options: u32,
        dead_keys: *mut u32,
        room: usize,
        length: *mut usize,
        text: *mut u16,
    ) -> i32;
    fn CFDataGetBytePtr(data: *const c_void) -> *const u8;
    fn CFRelease(object: *const c_void);
}

/// Never drops enigo, which would then sleep 20 ms for each event that it has ever sent.
pub struct Kept(ManuallyDrop<Enigo>);

pub fn keep(enigo: Enigo) -> Kept {
    Kept(ManuallyDrop::new(enigo))
}

impl std::ops::Deref for Kept {
    type Target = Enigo;

    fn deref(&self) -> &Enigo {
        &self.0
    }
}

impl std::ops::DerefMut for Kept {
    fn deref_mut(&mut self) -> &mut Enigo {
        &mut self.0
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        thread::sleep(LAST_EVENT);
    }
}

pub fn require_usable() -> Result<()> {
    Ok(())
}

/// Not left to enigo, which presses the A key for a character that the layout lacks. Under a
/// Russian layout, Command-C is still on the key of the Latin one.
pub fn character_key(character: char) -> Option<Key> {
    let sources = [
        TISCopyCurrentKeyboardLayoutInputSource,
        TISCopyCurrentASCIICapableKeyboardLayoutInputSource,
    ];
    sources
        .into_iter()
        .find_map(|copy_source| keycode_in(copy_source, character))
        .map(|keycode| Key::Other(keycode.into()))
}

/// A key that enigo does not name on every system.
pub fn rare_key(name: &str) -> Option<Key> {
    (name == "numpadenter").then_some(Key::Other(NUMBER_PAD_ENTER))
}

fn keycode_in(
    copy_source: unsafe extern "C" fn() -> *const c_void,
    character: char,
) -> Option<u16> {
    // SAFETY: the layout belongs to the source, which is released once, after its last use. Null is
    // passed to nothing, and the buffer has the room given.
    unsafe {
        let source = Some(copy_source()).filter(|source| !source.is_null())?;
        let layout = TISGetInputSourceProperty(source, kTISPropertyUnicodeKeyLayoutData);
        let gives = |keycode: u16, modifiers: u32| {
            let (mut dead_keys, mut length, mut text) = (0, 0, [0_u16; 4]);
            let status = UCKeyTranslate(
                CFDataGetBytePtr(layout),
                keycode,
                DISPLAY_ACTION,
                modifiers,
                LMGetKbdType().into(),
                NO_DEAD_KEYS,
                &mut dead_keys,
                text.len(),
                &mut length,
                text.as_mut_ptr(),
            );
            status == 0 && length == 1 && u32::from(text[0]) == u32::from(character)
        };
        let mut levels = LEVELS.into_iter().filter(|_| !layout.is_null());
        let found = levels.find_map(|level| (0..KEYCODES).find(|keycode| gives(*keycode, level)));
        CFRelease(source);
        found
    }
}
