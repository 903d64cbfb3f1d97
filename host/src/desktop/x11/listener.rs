//! Hears the user in every window, through XInput's raw events, which no grab or held modifier hides.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    thread,
};

use anyhow::{Result, bail};
use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xinput::{
            ConnectionExt as _, Device, RawKeyPressEvent, XIEventMask, {self},
        },
        xproto::{ConnectionExt, CreateWindowAux, EventMask, WindowClass},
    },
    rust_connection::RustConnection,
};

use super::{
    keymap::{
        Keymap, {self},
    },
    keysyms::key_of,
};
use crate::{
    bindings::{Button, Point},
    control::lock,
    desktop::{Key, Listener, UserInput},
};

/// The script's presses that the listener has yet to hear, by keycode.
///
/// They cannot simply be told by their device: a remote desktop types through XTEST as well.
#[derive(Clone, Default)]
pub struct OwnPresses(Arc<Mutex<HashMap<u8, u64>>>);

impl OwnPresses {
    pub fn announce(&self, keycode: u8) {
        *lock(&self.0).entry(keycode).or_default() += 1;
    }

    fn claim(&self, keycode: u8) -> bool {
        lock(&self.0)
            .get_mut(&keycode)
            .filter(|unheard| **unheard > 0)
            .map(|unheard| *unheard -= 1)
            .is_some()
    }
}

/// Listens until it is dropped.
pub struct Listening {
    connection: Arc<RustConnection>,
    /// Destroying this unseen window is what wakes the thread to end.
    anchor: u32,
    /// Those of the layout at the start.
    keys: Vec<Key>,
}

struct Ear {
    connection: Arc<RustConnection>,
    root: u32,
    with_mouse: bool,
    synthetic_devices: Vec<u16>,
    own_presses: OwnPresses,
    layout: Option<Keymap>,
    listener: Listener,
}

impl Listening {
    pub fn start(with_mouse: bool, own_presses: OwnPresses, listener: Listener) -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots[screen].root;
        let version = connection.xinput_xi_query_version(2, 2)?.reply()?;
        if (version.major_version, version.minor_version) < (2, 1) {
            bail!("the X server's XInput is older than 2.1");
        }
        keymap::follow(&connection)?;
        let layout = Keymap::read(&connection)?;
        let keys = layout.keycodes().filter_map(|keycode| heard_as(&layout, keycode)).collect();
        let devices = connection.xinput_xi_query_device(Device::ALL)?.reply()?.infos;
        let synthetic_devices = devices
            .iter()
            .filter(|device| String::from_utf8_lossy(&device.name).contains("XTEST"))
            .map(|device| device.deviceid)
            .collect();
        let anchor = connection.generate_id()?;
        let attributes = CreateWindowAux::new().event_mask(EventMask::STRUCTURE_NOTIFY);
        connection.create_window(
            0,
            anchor,
            root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &attributes,
        )?;
        let mut mask = XIEventMask::RAW_KEY_PRESS | XIEventMask::RAW_KEY_RELEASE;
        if with_mouse {
            mask |= XIEventMask::RAW_BUTTON_PRESS
                | XIEventMask::RAW_BUTTON_RELEASE
                | XIEventMask::RAW_MOTION;
        }
        connection
            .xinput_xi_select_events(
                root,
                &[xinput::EventMask { deviceid: Device::ALL_MASTER.into(), mask: vec![mask] }],
            )?
            .check()?;

        let connection = Arc::new(connection);
        let mut ear = Ear {
            connection: connection.clone(),
            root,
            with_mouse,
            synthetic_devices,
            own_presses,
            layout: Some(layout),
            listener,
        };
        thread::spawn(move || {
            if ear.listen().is_err() {
                (ear.listener)(UserInput::Lost);
            }
        });
        Ok(Self { connection, anchor, keys })
    }

    pub fn hears(&self, key: Key) -> bool {
        self.keys.contains(&key)
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        let _ = self
            .connection
            .destroy_window(self.anchor)
            .map(drop)
            .and_then(|()| self.connection.flush());
    }
}

impl Ear {
    fn listen(&mut self) -> Result<()> {
        loop {
            match self.connection.wait_for_event()? {
                Event::DestroyNotify(_) => return Ok(()),
                Event::XkbMapNotify(_)
                | Event::XkbNewKeyboardNotify(_)
                | Event::MappingNotify(_) => self.layout = None,
                Event::XinputRawKeyPress(event) => self.key(&event, true)?,
                Event::XinputRawKeyRelease(event) if self.with_mouse => self.key(&event, false)?,
                Event::XinputRawButtonPress(event) => self.button(event.detail, true)?,
                Event::XinputRawButtonRelease(event) => self.button(event.detail, false)?,
                Event::XinputRawMotion(_) => self.pointer()?,
                _ => {}
            }
        }
    }

    fn key(&mut self, event: &RawKeyPressEvent, down: bool) -> Result<()> {
        let keycode = event.detail as u8;
        if down
            && self.synthetic_devices.contains(&event.sourceid)
            && self.own_presses.claim(keycode)
        {
            return Ok(());
        }
        let layout = self.layout.take().map_or_else(|| Keymap::read(&self.connection), Ok)?;
        if let Some(key) = heard_as(self.layout.insert(layout), keycode) {
            (self.listener)(UserInput::Key { key, down });
        }
        Ok(())
    }

    fn button(&mut self, number: u32, down: bool) -> Result<()> {
        self.pointer()?;
        (self.listener)(match number {
            1 => UserInput::Button { button: Button::Left, down },
            2 => UserInput::Button { button: Button::Middle, down },
            3 => UserInput::Button { button: Button::Right, down },
            4 | 5 if down => UserInput::Scroll { down: number == 5 },
            _ => return Ok(()),
        });
        Ok(())
    }

    /// Raw events carry the device's own units, not a position.
    fn pointer(&mut self) -> Result<()> {
        let reply = self.connection.query_pointer(self.root)?.reply()?;
        (self.listener)(UserInput::Pointer(Point {
            x: reply.root_x.into(),
            y: reply.root_y.into(),
        }));
        Ok(())
    }
}

/// By the first layout and without modifiers, so that the stop key is one key whatever is held or active.
fn heard_as(layout: &Keymap, keycode: u8) -> Option<Key> {
    layout.keysym(keycode, 0, 0).and_then(key_of)
}
