//! The keyboard on wlroots. It has its own keymap and modifiers, so the user's change nothing.

use std::{fs::File, io::Write, os::fd::AsFd, time::Duration};

use rustix::fs::{MemfdFlags, memfd_create};
use wayland_client::protocol::wl_keyboard::KeymapFormat;
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::zwp_virtual_keyboard_v1::ZwpVirtualKeyboardV1;

use super::{
    devices::{Sender, timestamp},
    own_keymap::{LAST_LAYOUT, OwnKeymap},
};
use crate::{
    desktop::{
        Key, Keyboard, broken,
        wayland::{
            display::Display,
            evdev::{self, Place},
        },
    },
    failure::Result,
};

/// The kernel's codes of Shift, Ctrl, Alt and Super, and their bits in XKB.
const MODIFIERS: [(u32, u32); 4] = [(evdev::SHIFT, 1), (29, 4), (56, 8), (125, 64)];
const CAPS_LOCK: (u32, u32) = (58, 2);
const NUM_LOCK: (u32, u32) = (69, 16);

pub struct VirtualKeyboard {
    device: ZwpVirtualKeyboardV1,
    sender: Sender,
    keymap: OwnKeymap,
    down: Vec<u32>,
    /// Those that are down for the character that is being typed.
    typing: Vec<u32>,
    locked: u32,
    bound: Vec<Key>,
    /// Depressed, locked, and the layout.
    sent_state: Option<(u32, u32, u32)>,
}

impl VirtualKeyboard {
    pub fn new(display: &Display, device: ZwpVirtualKeyboardV1) -> Result<Self> {
        let mut keyboard = Self {
            device,
            sender: Sender::new(display),
            keymap: OwnKeymap::default(),
            down: Vec::new(),
            typing: Vec::new(),
            locked: NUM_LOCK.1,
            bound: Vec::new(),
            sent_state: None,
        };
        keyboard.send_keymap().map(|()| keyboard)
    }

    /// These keys are pressed in the last layout, which clickhost's bindings leave alone. So a
    /// script's own Esc reaches the program, and the user's is heard at the same moment.
    pub fn slip_past_bindings(&mut self, keys: &[Key]) {
        self.bound = keys.into();
    }

    pub fn send_keymap(&mut self) -> Result<()> {
        let text = self.keymap.text();
        let mut file = File::from(memfd_create("keymap", MemfdFlags::CLOEXEC).map_err(broken)?);
        file.write_all(text.as_bytes()).map_err(broken)?;
        self.device.keymap(KeymapFormat::XkbV1.into(), file.as_fd(), text.len() as u32);
        self.sent_state = None;
        self.sender.confirm()
    }

    fn code_of(&self, key: Key) -> Option<u32> {
        evdev::place_of(key).map(|place| place.code).or_else(|| self.keymap.code_of(key))
    }

    fn place(&mut self, key: Key) -> Result<Place> {
        if let Some(place) = evdev::place_of(key) {
            return Ok(place);
        }
        let is_new = self.keymap.code_of(key).is_none();
        let code = self.keymap.lend(key, &self.down);
        if is_new {
            self.send_keymap()?;
        }
        Ok(Place { code, needs_shift: false })
    }

    fn strike(&mut self, code: u32, down: bool) {
        if self.down.contains(&code) == down {
            return;
        }
        let is_bound = self.bound.iter().any(|key| self.code_of(*key) == Some(code));
        self.send_state(if is_bound { LAST_LAYOUT } else { 0 });
        self.device.key(timestamp(), code, down.into());
        self.down.retain(|other| *other != code);
        self.down.extend(down.then_some(code));
        for (_, bit) in [CAPS_LOCK, NUM_LOCK].into_iter().filter(|lock| down && lock.0 == code) {
            self.locked ^= bit;
        }
        self.send_state(0);
    }

    /// The compositor does not work a virtual keyboard's modifiers out from its keys.
    fn send_state(&mut self, layout: u32) {
        let held = MODIFIERS.into_iter().filter(|(code, _)| self.down.contains(code));
        let depressed = held.map(|(_, bit)| bit).sum();
        let locked = if self.typing.is_empty() { self.locked } else { self.locked & !CAPS_LOCK.1 };
        if self.sent_state.replace((depressed, locked, layout)) != self.sent_state {
            self.device.modifiers(depressed, 0, locked, layout);
        }
    }
}

impl Keyboard for VirtualKeyboard {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        let code = if down { Some(self.place(key)?.code) } else { self.code_of(key) };
        code.into_iter().for_each(|code| self.strike(code, down));
        self.sender.send()
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        let Place { code, needs_shift } = self.place(key)?;
        self.strike(code, false);
        let shift = (needs_shift && !self.down.contains(&evdev::SHIFT)).then_some(evdev::SHIFT);
        for code in shift.into_iter().chain([code]) {
            self.typing.push(code);
            self.strike(code, true);
        }
        self.sender.send()
    }

    fn end_typing(&mut self) -> Result<()> {
        while let Some(code) = self.typing.pop() {
            self.strike(code, false);
        }
        self.sender.send()
    }

    fn time_until_ready(&mut self, key: Key) -> Result<Duration> {
        Ok(match self.code_of(key) {
            Some(_) => Duration::ZERO,
            None => self.keymap.time_until_lendable(&self.down),
        })
    }

    fn settling_time(&self) -> Duration {
        self.keymap.settling_time()
    }
}
