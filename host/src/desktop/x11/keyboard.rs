//! The keyboard on X11, in any layout.
//!
//! Text is typed as a user would type it in the active layout. A key that is pressed by name is the
//! physical one, since games read keys and not text.

use std::{collections::HashMap, sync::Arc, time::Duration};

use x11rb::protocol::{
    xkb::ConnectionExt as _,
    xproto::{ConnectionExt, KEY_PRESS_EVENT},
};

use super::{
    borrowing::Loans,
    debt::Debt,
    keymap::{self, CAPS_LOCK, Chord, Keymap, SHIFT, THIRD_LEVEL, core_keyboard},
    keysyms::keysym_of,
    listener::{OwnPresses, Press},
    server::{Change, Server},
};
use crate::{
    bindings::Point,
    desktop::{Key, Keyboard},
    failure::{Result, Status},
};

/// By the bits to which every standard layout binds them.
const MODIFIERS: [(u16, Key); 4] =
    [(4, Key::CONTROL), (8 | THIRD_LEVEL, Key::ALT), (0x40, Key::META), (SHIFT, Key::SHIFT)];

pub struct XKeyboard {
    server: Arc<Server>,
    /// The keyboard that XTEST types on. Its layout counts, and may not be the user's.
    device: Option<u16>,
    layout: Option<Arc<Keymap>>,
    loans: Loans,
    /// As they were pressed, since the layout may change before the release.
    held: HashMap<Key, Chord>,
    /// How many held keys need each keycode down.
    down: HashMap<u8, u32>,
    own_presses: OwnPresses,
    /// The character that is being typed, and whether Caps Lock was turned off for it.
    typing: Option<(Chord, bool)>,
}

/// The active group and the locked modifiers.
#[derive(Clone, Copy)]
struct Locks {
    group: u8,
    modifiers: u16,
}

impl Locks {
    fn typing(self, layout: &Keymap, key: Key) -> Option<Chord> {
        layout.typing(keysym_of(key), self.group, self.modifiers & !CAPS_LOCK)
    }
}

impl XKeyboard {
    pub fn new(server: Arc<Server>, own_presses: OwnPresses) -> Self {
        let (loans, held, down) = Default::default();
        Self { server, device: None, layout: None, loans, held, down, own_presses, typing: None }
    }

    fn device(&mut self) -> Result<u16> {
        if let Some(device) = self.device {
            return Ok(device);
        }
        let synthetic = self
            .server
            .devices()?
            .into_iter()
            .find(|device| device.is_synthetic && device.is_keyboard);
        let device = synthetic.map_or_else(core_keyboard, |device| device.id);
        keymap::enable(&self.server)?;
        keymap::follow(&self.server, device)?;
        Ok(*self.device.insert(device))
    }

    fn layout(&mut self) -> Result<Arc<Keymap>> {
        let (device, has_changed) = (self.device()?, self.server.take_change(Change::Keymap));
        let layout = match self.layout.take().filter(|_| !has_changed) {
            Some(layout) => layout,
            None => Arc::new(Keymap::read(&self.server, device)?),
        };
        Ok(self.layout.insert(layout).clone())
    }

    fn locks(&mut self) -> Result<Locks> {
        self.device()?;
        let state = self.server.connection.xkb_get_state(core_keyboard())?.reply()?;
        Ok(Locks { group: state.group.into(), modifiers: state.locked_mods.into() })
    }

    /// The chord that `find` gives, after borrowing a key if it gives none.
    fn chord(&mut self, key: Key, find: impl Fn(&Keymap) -> Option<Chord>) -> Result<Chord> {
        let layout = self.layout()?;
        if let Some(chord) = find(&layout) {
            return Ok(chord);
        }
        self.loans
            .borrow_for(&self.server, &layout, key, |keycode| self.down.contains_key(&keycode))?;
        self.layout = None;
        find(&*self.layout()?).ok_or_else(|| {
            Status::NoDesktop.because(format!("the keyboard layout did not take a key for `{key}`"))
        })
    }

    fn press_chord(&mut self, chord: &Chord) -> Result<()> {
        chord.modifiers.iter().try_for_each(|keycode| self.press(*keycode))?;
        // The key is held for another of its symbols, and must come up to go down again.
        if self.down.contains_key(&chord.keycode) {
            self.fake(chord.keycode, false)?;
            self.fake(chord.keycode, true)?;
        }
        self.press(chord.keycode)
    }

    fn release_chord(&mut self, chord: &Chord) -> Result<()> {
        [chord.keycode]
            .iter()
            .chain(&chord.modifiers)
            .try_for_each(|keycode| self.release(*keycode))
    }

    fn press(&mut self, keycode: u8) -> Result<()> {
        let users = self.down.entry(keycode).or_default();
        *users += 1;
        if *users == 1 { self.fake(keycode, true) } else { Ok(()) }
    }

    fn release(&mut self, keycode: u8) -> Result<()> {
        self.loans.used(keycode);
        match self.down.remove(&keycode) {
            Some(users @ 2..) => drop(self.down.insert(keycode, users - 1)),
            _ => self.fake(keycode, false)?,
        }
        Ok(())
    }

    fn fake(&self, keycode: u8, down: bool) -> Result<()> {
        if !down {
            return Debt::Key(keycode).pay(&self.server);
        }
        Debt::Key(keycode).owe(&self.server);
        self.own_presses.announce(Press::Key(keycode));
        self.server.fake(KEY_PRESS_EVENT, keycode, Point::ORIGIN)
    }
}

impl Keyboard for XKeyboard {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        if down {
            let chord = self.chord(key, |layout| layout.physical(key))?;
            self.held.insert(key, chord.clone());
            self.press_chord(&chord)?;
        } else {
            // A script may release a key that it never pressed, to free one that is stuck.
            let chord = match self.held.remove(&key) {
                Some(chord) => Some(chord),
                None => self
                    .layout()?
                    .physical(key)
                    .map(|chord| Chord { modifiers: Vec::new(), ..chord }),
            };
            chord.map_or(Ok(()), |chord| self.release_chord(&chord))?;
        }
        self.server.send()
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        let locks = self.locks()?;
        let chord = self.chord(key, |layout| locks.typing(layout, key))?;
        let has_caps_lock = locks.modifiers & CAPS_LOCK != 0;
        if has_caps_lock {
            Debt::CapsLock.owe(&self.server);
            keymap::lock_caps(&self.server, false)?;
        }
        self.typing = Some((chord.clone(), has_caps_lock));
        self.press_chord(&chord)?;
        self.server.send()
    }

    fn end_typing(&mut self) -> Result<()> {
        let Some((chord, had_caps_lock)) = self.typing.take() else { return Ok(()) };
        self.release_chord(&chord)?;
        if had_caps_lock {
            Debt::CapsLock.pay(&self.server)?;
            // The user may turn it off, and a late payment would turn it on again.
            self.server.confirm()?;
        }
        self.server.send()
    }

    fn users_modifier(&mut self) -> Result<Option<Key>> {
        let (layout, connection) = (self.layout()?, &self.server.connection);
        let own = self.down.keys().fold(0, |own, keycode| own | layout.modifiers_of(*keycode));
        let others =
            u16::from(connection.xkb_get_state(core_keyboard())?.reply()?.base_mods) & !own;
        let Some((_, modifier)) = MODIFIERS.into_iter().find(|(mask, _)| others & mask != 0) else {
            return Ok(None);
        };
        // A layout can give one of the script's keys a modifier without listing it.
        let down = connection.query_keymap()?.reply()?.keys;
        let is_down = |keycode: &u8| down[usize::from(keycode / 8)] >> (keycode % 8) & 1 == 1;
        Ok(layout
            .keycodes()
            .filter(is_down)
            .any(|keycode| !self.down.contains_key(&keycode))
            .then_some(modifier))
    }

    fn time_until_ready(&mut self, key: Key) -> Result<Duration> {
        if self.loans.settling_time().is_zero() {
            return Ok(Duration::ZERO);
        }
        let (locks, layout) = (self.locks()?, self.layout()?);
        if locks.typing(&layout, key).is_some() {
            return Ok(Duration::ZERO);
        }
        self.loans
            .time_until_free(&self.server, &layout, |keycode| self.down.contains_key(&keycode))
    }

    fn settling_time(&self) -> Duration {
        self.loans.settling_time()
    }
}

impl Drop for XKeyboard {
    fn drop(&mut self) {
        let _ = self.loans.give_back(&self.server);
    }
}
