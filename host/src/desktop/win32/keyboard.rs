//! Typing on Windows, in any layout.
//!
//! A character that the layout has is typed as a user would type it, since games read keys and not
//! text. Any other is sent as itself.

use std::collections::HashMap;

use windows_sys::Win32::UI::Input::KeyboardAndMouse::{VK_CONTROL, VK_LWIN, VK_MENU};

use super::{
    input,
    layout::{
        Chord, KeyCode, {self},
    },
};
use crate::{
    desktop::{Key, Keyboard, Stroke, keys::Kind},
    failure::{Result, Status},
};

#[derive(Default)]
pub struct WinKeyboard {
    /// As they were pressed, since the layout may change before the release.
    held: HashMap<Key, Option<Chord>>,
    /// How many held keys need each virtual key down.
    down: HashMap<KeyCode, u32>,
}

impl Keyboard for WinKeyboard {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        if stroke == Stroke::Tap && self.held.contains_key(&key) {
            self.strike(key, Stroke::Release)?;
        }
        if stroke != Stroke::Release && !self.held.contains_key(&key) {
            let chord = layout::chord(key);
            self.held.insert(key, chord.clone());
            match chord {
                Some(chord) => chord.into_iter().try_for_each(|code| self.press(code))?,
                None => send_without_key(key, true)?,
            }
        }
        if stroke != Stroke::Press {
            // A script may release a key that it never pressed, to free one that is stuck.
            let bare = || layout::chord(key).map(|chord| Vec::from_iter(chord.last().copied()));
            match self.held.remove(&key).unwrap_or_else(bare) {
                Some(chord) => chord.into_iter().rev().try_for_each(|code| self.release(code))?,
                None => send_without_key(key, false)?,
            }
        }
        Ok(())
    }

    fn type_key(&mut self, key: Key) -> Result<()> {
        let is_shortcut = [VK_CONTROL, VK_MENU, VK_LWIN]
            .into_iter()
            .any(|code| self.down.contains_key(&code.into()));
        let strokes: &[Stroke] = match key.0 {
            Kind::Character(character) if !is_shortcut && !layout::can_type(character) => {
                return [true, false].into_iter().try_for_each(|down| send_without_key(key, down));
            }
            // A held key must come up to type again, and stays held afterwards.
            _ if self.held.contains_key(&key) => &[Stroke::Release, Stroke::Press],
            _ => &[Stroke::Tap],
        };
        strokes.iter().try_for_each(|stroke| self.strike(key, *stroke))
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
