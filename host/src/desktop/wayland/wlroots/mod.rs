//! The desktop of sway and its relatives, which offer virtual devices and screen copies to any program.

mod devices;
mod keyboard;
mod memory;
mod own_keymap;
mod pointer;
mod screen;
mod screencopy;
mod upright;
mod veil;

use std::thread;

use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1;

pub use self::pointer::release_buttons;
use self::{
    devices::Devices, keyboard::VirtualKeyboard, pointer::Mouse, screen::Pictures, veil::Veil,
};
use super::{
    chords::{self, Chord},
    display::{Display, FIRST_DEVICE_DELAY},
    keymap::Keymap,
    outputs::Outputs,
    refusals,
    sway::{Bindings, Ipc, SwayWindows},
};
use crate::{
    desktop::{
        Clipboard, Desktop, Hearing, Heed, Hotkey, Key, Keyboard, Listener, Monitors, OnEnd,
        Pointer, Screen, Windows, keys::Kind,
    },
    failure::{Result, Status},
};

pub struct Wlroots {
    outputs: Outputs,
    devices: Devices,
    mouse: Mouse,
    veil: Result<Veil>,
    keyboard: Result<VirtualKeyboard>,
    had_keyboard: bool,
    pictures: Result<Pictures>,
    sway: Option<Sway>,
    users_keymap: Option<Vec<u8>>,
    /// Last, so that it sends what the others leave.
    display: Display,
}

struct Sway {
    bindings: Bindings,
    windows: SwayWindows,
}

pub fn is_offered(display: &Display) -> bool {
    display.offers::<ZwlrVirtualPointerManagerV1>()
}

impl Wlroots {
    pub fn open() -> Result<Self> {
        let mut display = Display::connect()?;
        let seat = display.read_seat()?;
        let (had_pointer, had_keyboard) = (seat.has_pointer, seat.has_keyboard);
        let users_keymap = display.take_keymap();
        let (outputs, devices) = (Outputs::read(&display)?, Devices::new(&display)?);
        let mouse = Mouse::new(&display, devices.pointer(&display)?);
        let keyboard = Err(Status::Refused.because("this run was not to press keys"));
        let sway = Ipc::of(&display).map(|ipc| Sway {
            bindings: Bindings::new(ipc.clone()),
            windows: SwayWindows::new(ipc, &outputs.layout),
        });
        let (veil, pictures) = (Veil::new(&display), Pictures::new(&display));
        let mut desktop = Self {
            outputs,
            devices,
            mouse,
            veil,
            keyboard,
            had_keyboard,
            pictures,
            sway,
            users_keymap,
            display,
        };
        desktop.confirm_input()?;
        if !had_pointer {
            thread::sleep(FIRST_DEVICE_DELAY);
        }
        Ok(desktop)
    }

    fn bindings(&mut self) -> Result<&mut Bindings> {
        self.sway.as_mut().map(|sway| &mut sway.bindings).ok_or_else(|| {
            refusals::no_stop_key("of wlroots' compositors, only sway lets a program bind a key")
        })
    }
}

impl Desktop for Wlroots {
    fn monitors(&mut self) -> &Monitors {
        if self.outputs.follow(&mut self.display).unwrap_or(false) {
            self.mouse.forget_position();
            self.pictures.iter_mut().for_each(Pictures::forget);
            self.sway.iter_mut().for_each(|sway| sway.windows.follow(&self.outputs.layout));
        }
        &self.outputs.layout.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        let keyboard = part(&mut self.keyboard)?;
        // A reload gives every keyboard the configured layout.
        if self.sway.as_ref().is_some_and(|sway| sway.bindings.take_reload()) {
            keyboard.send_keymap()?;
        }
        Ok(keyboard)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        part(&mut self.pictures)?;
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        self.monitors();
        Ok(&mut self.sway.as_mut().ok_or_else(refusals::no_windows)?.windows)
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Err(refusals::no_clipboard())
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(self)
    }

    fn confirm_input(&mut self) -> Result<()> {
        self.mouse.sender.confirm()
    }

    /// A new keyboard takes the focus from its window for an instant, so only a run that may type has one.
    fn expect_keys(&mut self) {
        let device = self.devices.keyboard(&self.display);
        self.keyboard = device.and_then(|device| VirtualKeyboard::new(&self.display, device));
        if !self.had_keyboard {
            thread::sleep(FIRST_DEVICE_DELAY);
        }
    }

    fn watch_end(&mut self, on_end: OnEnd) {
        self.display.watch_end(on_end);
    }

    fn summary(&mut self) -> String {
        let name = if self.sway.is_some() { "sway" } else { "a wlroots compositor" };
        let method = self.screen().map_or("nothing", Screen::method);
        format!("Wayland on {name}, captured through {method}")
    }
}

impl Hearing for Wlroots {
    fn listen(&mut self, heed: Heed, listener: Listener) -> Result<()> {
        chords::require_only_keys(heed)?;
        self.bindings()?.listen(listener)
    }

    fn reserve(&mut self, keys: &[(Hotkey, &str)]) -> Result<()> {
        let chords = Vec::from_iter(keys.iter().filter_map(|(hotkey, _)| Chord::of(*hotkey)));
        let keys = Vec::from_iter(chords.iter().map(|chord| chord.key));
        self.keyboard.iter_mut().for_each(|keyboard| keyboard.slip_past_bindings(&keys));
        self.bindings()?.bind(&chords)
    }

    fn hears_every_key(&self) -> bool {
        false
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        let (Kind::Character(character), Some(text)) = (key.0, &self.users_keymap) else {
            return Ok(());
        };
        let is_borne = Keymap::compile(text)?.find(character).any(|symbol| symbol.is_some());
        if is_borne { Ok(()) } else { Err(key.missing_from_keyboard()) }
    }
}

/// A part that the compositor may lack.
fn part<T>(part: &mut Result<T>) -> Result<&mut T> {
    part.as_mut().map_err(|reason| reason.clone())
}
