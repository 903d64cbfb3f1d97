//! Typing on Windows, in any layout.
//!
//! A character that the layout has is typed as a user would type it, since games read keys and not
//! text. Any other is sent as itself.

use std::collections::HashMap;

use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;

use super::{
    input,
    layout::{self, Chord, KeyCode},
};
use crate::{
    desktop::{Key, Keyboard, keys::Kind},
    failure::{Result, Status},
};

/// Each with the code that a script presses, which Windows takes for the left key, and its two keys.
const MODIFIERS: [(Key, VIRTUAL_KEY, [VIRTUAL_KEY; 2]); 4] = [
    (Key::CONTROL, VK_CONTROL, [VK_LCONTROL, VK_RCONTROL]),
    (Key::ALT, VK_MENU, [VK_LMENU, VK_RMENU]),
    (Key::META, VK_LWIN, [VK_LWIN, VK_RWIN]),
    (Key::SHIFT, VK_SHIFT, [VK_LSHIFT, VK_RSHIFT]),
];

#[derive(Default)]
pub struct WinKeyboard {
    /// As they were pressed, since the layout may change before the release.
    held: HashMap<Key, Option<Chord>>,
    /// How many held keys need each virtual key down.
    down: HashMap<KeyCode, u32>,
    typing: Option<Key>,
}

impl Keyboard for WinKeyboard {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        if down {
            let chord = layout::chord(key);
            self.held.insert(key, chord.clone());
            match chord {
                Some(chord) => chord.into_iter().try_for_each(|code| self.press(code))?,
                None => send_without_key(key, true)?,
            }
        } else {
            // A script may release a key that it never pressed, to free one that is stuck.
            let bare = || layout::chord(key).map(|chord| Vec::from_iter(chord.last().copied()));
            match self.held.remove(&key).unwrap_or_else(bare) {
                Some(chord) => chord.into_iter().rev().try_for_each(|code| self.release(code))?,
                None => send_without_key(key, false)?,
            }
        }
        Ok(())
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        let is_shortcut = [VK_CONTROL, VK_MENU, VK_LWIN]
            .into_iter()
            .any(|code| self.down.contains_key(&code.into()));
        match key.0 {
            Kind::Character(character) if !is_shortcut && !layout::can_type(character) => {
                [true, false].into_iter().try_for_each(|down| send_without_key(key, down))
            }
            // A held key must come up to type again, and stays held afterwards.
            _ if self.held.contains_key(&key) => {
                [false, true].into_iter().try_for_each(|down| self.key(key, down))
            }
            _ => {
                self.typing = Some(key);
                self.key(key, true)
            }
        }
    }

    fn end_typing(&mut self) -> Result<()> {
        self.typing.take().map_or(Ok(()), |key| self.key(key, false))
    }

    fn users_modifier(&mut self) -> Result<Option<Key>> {
        // SAFETY: it takes only a number.
        let is_down = |code: VIRTUAL_KEY| unsafe { GetAsyncKeyState(code.into()) } < 0;
        let is_users = |(_, own, [left, right]): &(Key, VIRTUAL_KEY, [VIRTUAL_KEY; 2])| {
            is_down(*right) || is_down(*left) && !self.down.contains_key(&(*own).into())
        };
        Ok(MODIFIERS.into_iter().find(is_users).map(|(key, ..)| key))
    }
}

impl WinKeyboard {
    fn press(&mut self, code: KeyCode) -> Result<()> {
        let users = self.down.entry(code).or_default();
        *users += 1;
        if *users == 1 {
            input::send_key(code, true)?;
        }
        Ok(())
    }

    fn release(&mut self, code: KeyCode) -> Result<()> {
        match self.down.remove(&code) {
            Some(users @ 2..) => drop(self.down.insert(code, users - 1)),
            _ => input::send_key(code, false)?,
        }
        Ok(())
    }
}

fn send_without_key(key: Key, down: bool) -> Result<()> {
    match key.0 {
        Kind::Character(character) => input::send_character(character, down),
        Kind::Named(name) => {
            Err(Status::ScriptError.because(format!("Windows has no key `{name}`")))
        }
    }
}
