//! Typing on Windows, in any layout.
//!
//! A character that the layout has is typed as a user would type it, since games read keys and not
//! text. Any other is sent as itself.

use std::{collections::HashMap, error::Error};

use enigo::{Direction, Enigo, Keyboard as _};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{VIRTUAL_KEY, VK_CONTROL, VK_LWIN, VK_MENU};

use super::{
    input,
    layout::{
        Chord, {self},
    },
};
use crate::desktop::{Key, Stroke, keys::Kind};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Default)]
pub struct Keyboard {
    /// As they were pressed, since the layout may change before the release.
    held: HashMap<Key, Option<Chord>>,
    /// How many held keys need each virtual key down.
    down: HashMap<VIRTUAL_KEY, u32>,
}

impl Keyboard {
    pub fn strike(&mut self, enigo: &mut Enigo, key: Key, stroke: Stroke) -> Result<()> {
        if stroke != Stroke::Release && !self.held.contains_key(&key) {
            let chord = layout::chord(key);
            self.held.insert(key, chord.clone());
            match chord {
                Some(chord) => chord.into_iter().try_for_each(|code| self.press(enigo, code))?,
                None => send_without_key(key, true)?,
            }
        }
        if stroke != Stroke::Press {
            // A script may release a key that it never pressed, to free one that is stuck.
            let bare = || layout::chord(key).map(|chord| Vec::from_iter(chord.last().copied()));
            match self.held.remove(&key).unwrap_or_else(bare) {
                Some(chord) => {
                    chord.into_iter().rev().try_for_each(|code| self.release(enigo, code))?
                }
                None => send_without_key(key, false)?,
            }
        }
        Ok(())
    }

    pub fn type_key(&mut self, enigo: &mut Enigo, key: Key) -> Result<()> {
        let is_shortcut =
            [VK_CONTROL, VK_MENU, VK_LWIN].iter().any(|code| self.down.contains_key(code));
        let strokes: &[Stroke] = match key.0 {
            Kind::Character(character) if !is_shortcut && !layout::can_type(character) => {
                return [true, false].into_iter().try_for_each(|down| send_without_key(key, down));
            }
            // A held key must come up to type again, and stays held afterwards.
            _ if self.held.contains_key(&key) => &[Stroke::Release, Stroke::Press],
            _ => &[Stroke::Tap],
        };
        strokes.iter().try_for_each(|stroke| self.strike(enigo, key, *stroke))
    }

    fn press(&mut self, enigo: &mut Enigo, code: VIRTUAL_KEY) -> Result<()> {
        let users = self.down.entry(code).or_default();
        *users += 1;
        if *users == 1 {
            enigo.key(enigo::Key::Other(code.into()), Direction::Press)?;
        }
        Ok(())
    }

    fn release(&mut self, enigo: &mut Enigo, code: VIRTUAL_KEY) -> Result<()> {
        match self.down.remove(&code) {
            Some(users @ 2..) => drop(self.down.insert(code, users - 1)),
            _ => enigo.key(enigo::Key::Other(code.into()), Direction::Release)?,
        }
        Ok(())
    }
}

fn send_without_key(key: Key, down: bool) -> Result<()> {
    match key.0 {
        Kind::Character(character) => Ok(input::send_character(character, down)?),
        Kind::Named(name) => Err(format!("Windows has no key `{name}`").into()),
    }
}
