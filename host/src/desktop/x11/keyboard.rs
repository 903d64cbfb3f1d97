//! The keyboard on X11, in any layout.
//!
//! Text is typed as a user would type it in the active layout. A key that is pressed by name is the
//! physical one, since games read keys and not text.

use std::{collections::HashMap, sync::Arc, time::Duration};

use x11rb::protocol::{
    xkb::ConnectionExt as _,
    xproto::{KEY_PRESS_EVENT, KEY_RELEASE_EVENT},
};

use super::{
    borrowing::Loans,
    keymap::{self, CAPS_LOCK, Chord, Keymap, core_keyboard},
    keysyms::keysym_of,
    listener::OwnPresses,
    server::{Change, Server},
};
use crate::{
    bindings::Point,
    desktop::{Key, Keyboard, Stroke},
    failure::{Result, Status},
};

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
    pub fn new(server: Arc<Server>) -> Self {
        let (loans, held, down, own_presses) = Default::default();
        Self { server, device: None, layout: None, loans, held, down, own_presses }
    }

    pub fn own_presses(&self) -> OwnPresses {
        self.own_presses.clone()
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

    fn lock_caps(&self, locked: u16) -> Result<()> {
        let (group, none) = (0_u8.into(), 0_u16.into());
        self.server.connection.xkb_latch_lock_state(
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
        if down {
            self.own_presses.announce(keycode);
        }
        self.server.fake(
            if down { KEY_PRESS_EVENT } else { KEY_RELEASE_EVENT },
            keycode,
            Point::ORIGIN,
        )
    }
}

impl Keyboard for XKeyboard {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        if stroke == Stroke::Tap && self.held.contains_key(&key) {
            self.strike(key, Stroke::Release)?;
        }
        if stroke != Stroke::Release && !self.held.contains_key(&key) {
            let chord = self.chord(key, |layout| layout.physical(key))?;
            self.held.insert(key, chord.clone());
            self.press_chord(&chord)?;
        }
        if stroke != Stroke::Press {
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

    fn type_key(&mut self, key: Key) -> Result<()> {
        let locks = self.locks()?;
        let chord = self.chord(key, |layout| locks.typing(layout, key))?;
        let has_caps_lock = locks.modifiers & CAPS_LOCK != 0;
        if has_caps_lock {
            self.lock_caps(0)?;
        }
        self.press_chord(&chord)?;
        self.release_chord(&chord)?;
        if has_caps_lock {
            self.lock_caps(CAPS_LOCK)?;
        }
        self.server.send()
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
