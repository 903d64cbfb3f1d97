//! Hears the user in every window, through XInput's raw events, which no grab or held modifier hides.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    thread,
};

use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xinput::{
            self, ConnectionExt as _, Device, RawButtonPressEvent, RawKeyPressEvent, XIEventMask,
        },
        xproto::{ConnectionExt, CreateWindowAux, EventMask, WindowClass},
    },
};

use super::{
    buttons::{self, ButtonMap, WHEEL_DOWN, WHEEL_UP},
    keymap::{self, Keymap},
    server::{Server, unless_gone},
};
use crate::{
    bindings::{Button, Point},
    control::lock,
    desktop::{Hearing, Key, Listener, UserInput},
    failure::{Result, Status},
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

pub struct XHearing {
    own_presses: OwnPresses,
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
    with_mouse: bool,
    synthetic_devices: Vec<u16>,
    own_presses: OwnPresses,
    listener: Listener,
}

impl XHearing {
    pub fn new(own_presses: OwnPresses) -> Self {
        Self { own_presses, listening: None }
    }
}

impl Hearing for XHearing {
    fn listen(&mut self, with_mouse: bool, listener: Listener) -> Result<()> {
        let server = Arc::new(Server::connect()?);
        select_raw_events(&server, with_mouse)?;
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
            with_mouse,
            synthetic_devices: synthetic.map(|device| device.id).collect(),
            own_presses: self.own_presses.clone(),
            listener,
        };
        thread::spawn(move || {
            if ear.listen().is_err() {
                (ear.listener)(UserInput::Lost);
            }
        });
        self.listening = Some(Listening { server, anchor, layout });
        Ok(())
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        let has_key =
            |layout: &Keymap| layout.keycodes().any(|keycode| layout.name_of(keycode) == Some(key));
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

fn select_raw_events(server: &Server, with_mouse: bool) -> Result<()> {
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
    if with_mouse {
        mask |= XIEventMask::RAW_BUTTON_PRESS
            | XIEventMask::RAW_BUTTON_RELEASE
            | XIEventMask::RAW_MOTION;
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
                Event::XinputRawKeyPress(event) => self.key(&event, true)?,
                Event::XinputRawKeyRelease(event) if self.with_mouse => self.key(&event, false)?,
                Event::XinputRawButtonPress(event) => self.button(&event, true)?,
                Event::XinputRawButtonRelease(event) => self.button(&event, false)?,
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
        if let Some(key) = Keymap::read(&self.server, event.sourceid)?.name_of(keycode) {
            (self.listener)(UserInput::Key { key, down });
        }
        Ok(())
    }

    fn button(&mut self, event: &RawButtonPressEvent, down: bool) -> Result<()> {
        self.pointer()?;
        let number =
            ButtonMap::read(&self.server, Some(event.sourceid))?.logical(event.detail as u8);
        let button = Button::ALL.into_iter().find(|button| buttons::number_of(*button) == number);
        (self.listener)(match (button, number) {
            (Some(button), _) => UserInput::Button { button, down },
            (_, WHEEL_UP | WHEEL_DOWN) if down => UserInput::Scroll { down: number == WHEEL_DOWN },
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
