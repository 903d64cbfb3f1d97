//! Hears the user in every window, through XInput's raw events, which no grab or held modifier hides.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xinput::{
            self, ConnectionExt as _, Device, RawButtonPressEvent, RawKeyPressEvent, XIEventMask,
        },
        xkb::ConnectionExt as _,
        xproto::{ConnectionExt, CreateWindowAux, EventMask, WindowClass},
    },
};

use super::{
    buttons::{self, ButtonMap},
    keymap::{self, CAPS_LOCK, Keymap, SHIFT, THIRD_LEVEL},
    server::{Server, unless_gone},
    withholding,
};
use crate::{
    bindings::Point,
    control::lock,
    desktop::{Hearing, Heed, Hotkey, Key, Listener, MouseButton, Notch, UserInput},
    failure::{Result, Status},
    os,
};

/// Caps Lock and Num Lock, whose keys switch and are not held.
const LOCKS: u16 = CAPS_LOCK | 0x10;

/// The script's presses that the listener has yet to hear.
///
/// They cannot simply be told by their device: a remote desktop types through XTEST as well.
#[derive(Clone, Default)]
pub struct OwnPresses(Arc<Mutex<HashMap<Press, u64>>>);

/// A keycode, or a physical button.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Press {
    Key(u8),
    Button(u8),
}

impl OwnPresses {
    pub fn announce(&self, press: Press) {
        *lock(&self.0).entry(press).or_default() += 1;
    }

    fn claim(&self, press: Press) -> bool {
        lock(&self.0)
            .get_mut(&press)
            .filter(|unheard| **unheard > 0)
            .map(|unheard| *unheard -= 1)
            .is_some()
    }
}

pub struct XHearing {
    /// The desktop's own connection. One that grabs would hear no raw events.
    server: Arc<Server>,
    own_presses: OwnPresses,
    hotkeys: Arc<Mutex<Vec<Key>>>,
    listening: Option<Listening>,
}

/// Listens, on a connection of its own, until it is dropped.
struct Listening {
    server: Arc<Server>,
    /// Destroying this unseen window is what wakes the thread to end.
    anchor: u32,
    /// The core keyboard's, at the start.
    layout: Keymap,
}

struct Ear {
    server: Arc<Server>,
    heed: Heed,
    /// The keys that the user holds, by device and keycode, as each was named.
    held: HashMap<(u16, u8), Option<Key>>,
    synthetic_devices: Vec<u16>,
    own_presses: OwnPresses,
    /// These go by the name that the user gave them, from whichever layout that is.
    hotkeys: Arc<Mutex<Vec<Key>>>,
    listener: Listener,
}

impl XHearing {
    pub fn new(server: Arc<Server>, own_presses: OwnPresses) -> Self {
        Self { server, own_presses, hotkeys: Arc::default(), listening: None }
    }
}

impl Hearing for XHearing {
    fn listen(&mut self, heed: Heed, listener: Listener) -> Result<()> {
        let server = Arc::new(Server::connect()?);
        select_raw_events(&server, heed)?;
        let (anchor, attributes) = (
            server.connection.generate_id()?,
            CreateWindowAux::new().event_mask(EventMask::STRUCTURE_NOTIFY),
        );
        server.connection.create_window(
            0,
            anchor,
            server.root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &attributes,
        )?;
        keymap::enable(&server)?;
        let layout = Keymap::read(&server, keymap::core_keyboard())?;
        let synthetic = server.devices()?.into_iter().filter(|device| device.is_synthetic);
        let mut ear = Ear {
            server: server.clone(),
            heed,
            held: HashMap::new(),
            synthetic_devices: synthetic.map(|device| device.id).collect(),
            own_presses: self.own_presses.clone(),
            hotkeys: self.hotkeys.clone(),
            listener,
        };
        os::start_thread(move || {
            if ear.listen().is_err() {
                (ear.listener)(UserInput::Lost);
            }
        })?;
        self.listening = Some(Listening { server, anchor, layout });
        Ok(())
    }

    fn withhold_clicks(&mut self) -> Result<()> {
        withholding::withhold_clicks(&self.server)
    }

    fn reserve(&mut self, keys: &[(Hotkey, &str)]) -> Result<()> {
        lock(&self.hotkeys).extend(keys.iter().filter_map(|(hotkey, _)| hotkey.key()));
        Ok(())
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        let has_key = |layout: &Keymap| {
            layout.keycodes().any(|keycode| layout.name_of(keycode) == Some(key))
                || layout.bearer(key).is_some()
        };
        let Listening { server, layout, .. } =
            self.listening.as_ref().ok_or_else(|| key.missing_from_keyboard())?;
        if has_key(layout) {
            return Ok(());
        }
        for keyboard in server.devices()?.into_iter().filter(|device| device.is_keyboard) {
            if has_key(&Keymap::read(server, keyboard.id)?) {
                return Ok(());
            }
        }
        Err(key.missing_from_keyboard())
    }
}

fn select_raw_events(server: &Server, heed: Heed) -> Result<()> {
    let version = if server.has("XInputExtension") {
        unless_gone(server.connection.xinput_xi_query_version(2, 2)?)?
    } else {
        None
    };
    if version.is_none_or(|version| (version.major_version, version.minor_version) < (2, 1)) {
        return Err(Status::NoDesktop
            .because("the X server's XInput is older than 2.1")
            .with_help("use an X server with the XInput 2 extension"));
    }
    let mut mask = XIEventMask::RAW_KEY_PRESS | XIEventMask::RAW_KEY_RELEASE;
    if heed >= Heed::KeysAndButtons {
        mask |= XIEventMask::RAW_BUTTON_PRESS;
    }
    if heed == Heed::Everything {
        mask |= XIEventMask::RAW_BUTTON_RELEASE | XIEventMask::RAW_MOTION;
    }
    let wanted = xinput::EventMask { deviceid: Device::ALL_MASTER.into(), mask: vec![mask] };
    Ok(server.connection.xinput_xi_select_events(server.root, &[wanted])?.check()?)
}

impl Drop for Listening {
    fn drop(&mut self) {
        let connection = &self.server.connection;
        let _ = connection.destroy_window(self.anchor).map(drop).and_then(|()| connection.flush());
    }
}

/// Raw events come before any mapping. A person is slow enough for each to be looked up afresh, by
/// the device that it came from.
impl Ear {
    fn listen(&mut self) -> Result<()> {
        loop {
            match self.server.connection.wait_for_event()? {
                Event::DestroyNotify(_) => return Ok(()),
                Event::XinputRawKeyPress(event) => self.key_down(&event)?,
                Event::XinputRawKeyRelease(event) => self.key_up(&event),
                Event::XinputRawButtonPress(event) => self.button(&event, true)?,
                Event::XinputRawButtonRelease(event) => self.button(&event, false)?,
                Event::XinputRawMotion(_) => self.pointer()?,
                _ => {}
            }
        }
    }

    fn is_own(&self, device: u16, press: Press) -> bool {
        self.synthetic_devices.contains(&device) && self.own_presses.claim(press)
    }

    fn key_down(&mut self, event: &RawKeyPressEvent) -> Result<()> {
        let keycode = event.detail as u8;
        if self.is_own(event.sourceid, Press::Key(keycode)) {
            return Ok(());
        }
        let layout = Keymap::read(&self.server, event.sourceid)?;
        // By now the server's own state may have lost a Shift that was down at the press.
        let held =
            self.held.keys().fold(0, |all, (_, keycode)| all | layout.modifiers_of(*keycode));
        let mut typed = None;
        if self.heed == Heed::Everything && held & !(SHIFT | THIRD_LEVEL | LOCKS) == 0 {
            let state = self.server.connection.xkb_get_state(keymap::core_keyboard())?.reply()?;
            typed = layout.character_of(
                keycode,
                state.group.into(),
                held & !LOCKS | u16::from(state.locked_mods),
            );
        }
        let hotkey =
            lock(&self.hotkeys).iter().copied().find(|key| layout.bearer(*key) == Some(keycode));
        // AltGr has no name, so what is typed with it goes by its character.
        let key = typed
            .filter(|_| held & THIRD_LEVEL != 0)
            .and_then(Key::typing)
            .or(hotkey)
            .or(layout.name_of(keycode));
        self.held.insert((event.sourceid, keycode), key);
        if let Some(key) = key {
            (self.listener)(UserInput::Key { key, down: true });
            typed.into_iter().for_each(|character| (self.listener)(UserInput::Typed(character)));
        }
        Ok(())
    }

    fn key_up(&mut self, event: &RawKeyPressEvent) {
        if let Some(key) = self.held.remove(&(event.sourceid, event.detail as u8)).flatten() {
            (self.listener)(UserInput::Key { key, down: false });
        }
    }

    fn button(&mut self, event: &RawButtonPressEvent, down: bool) -> Result<()> {
        if down && self.is_own(event.sourceid, Press::Button(event.detail as u8)) {
            return Ok(());
        }
        self.pointer()?;
        let number =
            ButtonMap::read(&self.server, Some(event.sourceid))?.logical(event.detail as u8);
        let button =
            MouseButton::ALL.into_iter().find(|button| buttons::number_of(*button) == number);
        let notch = [Notch::Up, Notch::Down, Notch::Left, Notch::Right]
            .into_iter()
            .find(|notch| buttons::number_of_notch(*notch) == number);
        (self.listener)(match (button, notch) {
            (Some(button), _) => UserInput::Button { button, down },
            (_, Some(notch)) if down => UserInput::Scroll(notch),
            _ => return Ok(()),
        });
        Ok(())
    }

    /// Raw events carry the device's own units, not a position.
    fn pointer(&mut self) -> Result<()> {
        let reply = self.server.connection.query_pointer(self.server.root)?.reply()?;
        (self.listener)(UserInput::Pointer(Point {
            x: reply.root_x.into(),
            y: reply.root_y.into(),
        }));
        Ok(())
    }
}
