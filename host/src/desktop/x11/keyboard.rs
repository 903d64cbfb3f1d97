//! Typing on X11, in any layout.
//!
//! A character that the layout has is typed as a user would type it. For any other, an unused keycode
//! is borrowed. Programs look a keycode up when they get round to its event, so a borrowed one is left
//! alone for a while after each use; changing it at once is how enigo's own typing loses characters.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use enigo::{Direction, Enigo, Keyboard as _};
use x11rb::{
    errors::ReplyError,
    protocol::{xkb::ConnectionExt as _, xproto::ConnectionExt},
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

use super::{
    keymap::{
        CAPS_LOCK, Chord, Keymap, core_keyboard, {self},
    },
    keysyms::keysym_of,
    listener::OwnPresses,
};
use crate::desktop::{Key, Stroke, keys::Kind};

const SETTLING: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct Keyboard {
    layout: Option<Keymap>,
    /// When each borrowed keycode was last used.
    borrowed: HashMap<u8, Instant>,
    /// As they were pressed, since the layout may change before the release.
    held: HashMap<Key, Chord>,
    /// How many held keys need each keycode down.
    down: HashMap<u8, u32>,
    own_presses: OwnPresses,
}

impl Keyboard {
    pub fn new(connection: &RustConnection) -> Result<Self, ReplyError> {
        keymap::follow(connection).map(|()| Self::default())
    }

    pub fn own_presses(&self) -> OwnPresses {
        self.own_presses.clone()
    }

    pub fn forget_layout(&mut self) {
        self.layout = None;
    }

    pub fn strike(
        &mut self,
        connection: &RustConnection,
        enigo: &mut Enigo,
        key: Key,
        stroke: Stroke,
    ) -> Result<()> {
        if stroke == Stroke::Tap && self.held.contains_key(&key) {
            self.strike(connection, enigo, key, Stroke::Release)?;
        }
        if stroke != Stroke::Release && !self.held.contains_key(&key) {
            let chord = match self.find(connection, key)? {
                Some(chord) => chord,
                None => self.borrow_for(connection, key)?,
            };
            self.held.insert(key, chord.clone());
            for keycode in chord.modifiers {
                self.press(enigo, keycode)?;
            }
            // Another symbol of the same key is held, and the key must come up to go down again.
            if self.down.contains_key(&chord.keycode) {
                enigo.raw(chord.keycode.into(), Direction::Release)?;
                self.own_presses.announce(chord.keycode);
                enigo.raw(chord.keycode.into(), Direction::Press)?;
            }
            self.press(enigo, chord.keycode)?;
        }
        if stroke != Stroke::Press {
            // A script may release a key that it never pressed, to free one that is stuck.
            let chord = match self.held.remove(&key) {
                Some(chord) => Some(chord),
                None => self
                    .find(connection, key)?
                    .map(|chord| Chord { modifiers: Vec::new(), ..chord }),
            };
            for keycode in chord
                .into_iter()
                .flat_map(|chord| [chord.keycode].into_iter().chain(chord.modifiers))
            {
                self.release(enigo, keycode)?;
            }
        }
        Ok(())
    }

    pub fn type_key(
        &mut self,
        connection: &RustConnection,
        enigo: &mut Enigo,
        key: Key,
    ) -> Result<()> {
        let lock_caps = |locked: u16| -> Result<()> {
            connection.xkb_latch_lock_state(
                core_keyboard(),
                CAPS_LOCK.into(),
                locked.into(),
                false,
                0_u8.into(),
                0_u16.into(),
                false,
                0,
            )?;
            Ok(connection.sync()?)
        };
        let caps_lock = state(connection)?.1 & CAPS_LOCK;
        if caps_lock != 0 {
            lock_caps(0)?;
        }
        // A held key must come up to type again, and stays held afterwards.
        let was_held = self.held.contains_key(&key);
        let strokes: &[Stroke] =
            if was_held { &[Stroke::Release, Stroke::Press] } else { &[Stroke::Tap] };
        let typed =
            strokes.iter().try_for_each(|stroke| self.strike(connection, enigo, key, *stroke));
        if caps_lock != 0 {
            lock_caps(CAPS_LOCK)?;
        }
        typed
    }

    pub fn time_until_ready(&mut self, connection: &RustConnection, key: Key) -> Result<Duration> {
        if self.borrowed.is_empty() || self.find(connection, key)?.is_some() {
            return Ok(Duration::ZERO);
        }
        let last_used =
            self.next_to_borrow(connection)?.and_then(|keycode| self.borrowed.get(&keycode));
        Ok(last_used.map_or(Duration::ZERO, |time| SETTLING.saturating_sub(time.elapsed())))
    }

    pub fn settling_time(&self) -> Duration {
        self.borrowed
            .values()
            .max()
            .map_or(Duration::ZERO, |time| SETTLING.saturating_sub(time.elapsed()))
    }

    pub fn give_back_keys(&mut self, connection: &RustConnection) -> Result<()> {
        if self.borrowed.is_empty() {
            return Ok(());
        }
        for (keycode, _) in self.borrowed.drain() {
            connection.change_keyboard_mapping(1, keycode, 2, &[0, 0])?;
        }
        Ok(connection.sync()?)
    }

    fn find(&mut self, connection: &RustConnection, key: Key) -> Result<Option<Chord>> {
        let (group, locked) = state(connection)?;
        Ok(self.layout(connection)?.chord(keysym_of(key), group, locked & !CAPS_LOCK))
    }

    fn borrow_for(&mut self, connection: &RustConnection, key: Key) -> Result<Chord> {
        let keycode = self
            .next_to_borrow(connection)?
            .with_context(|| format!("the keyboard layout has no free key for `{key}`"))?;
        self.borrowed.insert(keycode, Instant::now());
        connection.change_keyboard_mapping(1, keycode, 2, &both_cases(key).map(keysym_of))?;
        self.forget_layout();
        self.find(connection, key)?
            .with_context(|| format!("the keyboard layout did not take a key for `{key}`"))
    }

    fn next_to_borrow(&mut self, connection: &RustConnection) -> Result<Option<u8>> {
        let unused = self.layout(connection)?.unused().next();
        let idle = self.borrowed.iter().filter(|(keycode, _)| !self.down.contains_key(keycode));
        Ok(unused
            .or_else(|| idle.min_by_key(|(_, last_used)| **last_used).map(|(keycode, _)| *keycode)))
    }

    fn layout(&mut self, connection: &RustConnection) -> Result<&Keymap> {
        let layout = self.layout.take().map_or_else(|| Keymap::read(connection), Ok)?;
        Ok(self.layout.insert(layout))
    }

    fn press(&mut self, enigo: &mut Enigo, keycode: u8) -> Result<()> {
        let users = self.down.entry(keycode).or_default();
        *users += 1;
        if *users == 1 {
            self.own_presses.announce(keycode);
            enigo.raw(keycode.into(), Direction::Press)?;
        }
        Ok(())
    }

    fn release(&mut self, enigo: &mut Enigo, keycode: u8) -> Result<()> {
        self.borrowed.entry(keycode).and_modify(|last_used| *last_used = Instant::now());
        match self.down.remove(&keycode) {
            Some(users @ 2..) => drop(self.down.insert(keycode, users - 1)),
            _ => enigo.raw(keycode.into(), Direction::Release)?,
        }
        Ok(())
    }
}

/// The active group and the locked modifiers.
fn state(connection: &RustConnection) -> Result<(u8, u16)> {
    let state = connection.xkb_get_state(core_keyboard())?.reply()?;
    Ok((state.group.into(), state.locked_mods.into()))
}

/// A letter's two cases share a borrowed key, which halves the borrowing.
fn both_cases(key: Key) -> [Key; 2] {
    let Kind::Character(character) = key.0 else { return [key; 2] };
    let cases = [character.to_lowercase().to_string(), character.to_uppercase().to_string()]
        .map(|case| case.parse::<char>().ok());
    match cases {
        [Some(lower), Some(upper)] if character == lower || character == upper => {
            [lower, upper].map(|case| Key(Kind::Character(case)))
        }
        _ => [key; 2],
    }
}
