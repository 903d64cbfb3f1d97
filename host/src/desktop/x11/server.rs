//! The connection that all parts share, and what the server has announced on it.

use std::{
    env,
    sync::atomic::{AtomicU8, AtomicU32, Ordering},
};

use x11rb::{
    CURRENT_TIME, NONE,
    connection::{Connection, RequestConnection},
    cookie::Cookie,
    errors::{ConnectionError, ReplyError, ReplyOrIdError},
    protocol::{
        Event,
        xinput::{ConnectionExt as _, Device, DeviceType},
        xproto::{
            self, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, GetPropertyReply,
            Mapping,
        },
        xtest::ConnectionExt as _,
    },
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
    x11_utils::TryParse,
};

use crate::{
    bindings::Point,
    desktop::{broken, unavailable},
    failure::{Failure, Result, plain},
};

/// More events than this are never on their way, so a release after a stop does not queue behind a flood.
const MOST_UNCONFIRMED: u32 = 64;
/// In units of four bytes.
const LONGEST_PROPERTY: u32 = 4096;

/// Something that a part has read once and must now read again.
#[derive(Clone, Copy)]
pub enum Change {
    Monitors = 1,
    Keymap = 2,
    Buttons = 4,
}

/// A mouse or a keyboard, as opposed to the core one that it feeds.
pub struct InputDevice {
    pub id: u16,
    pub is_keyboard: bool,
    /// Whether XTEST's events come from it.
    pub is_synthetic: bool,
}

pub struct Server {
    pub connection: RustConnection,
    pub screen: xproto::Screen,
    pub root: u32,
    changes: AtomicU8,
    unconfirmed: AtomicU32,
}

pub fn is_wayland_session() -> bool {
    env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty())
        || env::var_os("XDG_SESSION_TYPE").is_some_and(|kind| kind == "wayland")
}

impl Server {
    pub fn connect() -> Result<Self> {
        let (connection, index) =
            x11rb::connect(None).map_err(|error| match env::var("DISPLAY") {
                Ok(display) if !display.is_empty() => {
                    unavailable(format!("cannot open the display {display}: {}", plain(error)))
                }
                _ if is_wayland_session() => unavailable("this Wayland session has no X11 display"),
                _ => unavailable("DISPLAY is not set"),
            })?;
        let screen = connection.setup().roots[index].clone();
        let (changes, unconfirmed) = Default::default();
        Ok(Self { root: screen.root, screen, connection, changes, unconfirmed })
    }

    pub fn has(&self, extension: &'static str) -> bool {
        self.connection.extension_information(extension).is_ok_and(|found| found.is_some())
    }

    /// The server tells of every change of monitors by an event on the root window.
    pub fn follow_monitors(&self) -> Result<()> {
        let events = ChangeWindowAttributesAux::new().event_mask(EventMask::STRUCTURE_NOTIFY);
        self.connection.change_window_attributes(self.root, &events)?;
        Ok(())
    }

    /// Whether that has changed since this was last asked.
    pub fn take_change(&self, change: Change) -> bool {
        while let Ok(Some(event)) = self.connection.poll_for_event() {
            let announced = match event {
                Event::ConfigureNotify(event) if event.window == self.root => Change::Monitors,
                Event::MappingNotify(event) if event.request == Mapping::POINTER => Change::Buttons,
                Event::MappingNotify(_)
                | Event::XkbMapNotify(_)
                | Event::XkbNewKeyboardNotify(_) => Change::Keymap,
                _ => continue,
            };
            self.changes.fetch_or(announced as u8, Ordering::Relaxed);
        }
        self.changes.fetch_and(!(change as u8), Ordering::Relaxed) & change as u8 != 0
    }

    /// Queues an input event for the next [`Self::send`].
    pub fn fake(&self, kind: u8, detail: u8, Point { x, y }: Point) -> Result<()> {
        self.connection.xtest_fake_input(
            kind,
            detail,
            CURRENT_TIME,
            self.root,
            x as i16,
            y as i16,
            0,
        )?;
        self.unconfirmed.fetch_add(1, Ordering::Relaxed);
        Ok(())
    }

    /// Does not wait for the server, which takes the requests of one connection in order.
    pub fn send(&self) -> Result<()> {
        if self.unconfirmed.load(Ordering::Relaxed) >= MOST_UNCONFIRMED {
            return self.confirm();
        }
        Ok(self.connection.flush()?)
    }

    pub fn confirm(&self) -> Result<()> {
        if self.unconfirmed.swap(0, Ordering::Relaxed) > 0 {
            self.connection.sync()?;
        }
        Ok(())
    }

    /// None on a server without XInput 2, which has only the core devices.
    pub fn devices(&self) -> Result<Vec<InputDevice>> {
        if !self.has("XInputExtension") {
            return Ok(Vec::new());
        }
        let listed = unless_gone(self.connection.xinput_xi_query_device(Device::ALL)?)?;
        let devices = listed.into_iter().flat_map(|listed| listed.infos);
        Ok(devices
            .filter(|device| {
                [DeviceType::SLAVE_POINTER, DeviceType::SLAVE_KEYBOARD].contains(&device.type_)
            })
            .map(|device| InputDevice {
                id: device.deviceid,
                is_keyboard: device.type_ == DeviceType::SLAVE_KEYBOARD,
                is_synthetic: String::from_utf8_lossy(&device.name).contains("XTEST"),
            })
            .collect())
    }

    pub fn property(&self, window: u32, name: u32) -> Result<Option<GetPropertyReply>> {
        let asked = self.connection.get_property(
            false,
            window,
            name,
            AtomEnum::ANY,
            0,
            LONGEST_PROPERTY,
        )?;
        Ok(unless_gone(asked)?.filter(|reply| reply.type_ != NONE))
    }

    /// The first number of a property.
    pub fn number(&self, window: u32, name: u32) -> Result<Option<u32>> {
        Ok(self.property(window, name)?.and_then(|property| property.value32()?.next()))
    }
}

/// A window or a device can vanish at any moment, so the server's complaint is an answer and not a failure.
pub fn unless_gone<T: TryParse>(cookie: Cookie<'_, RustConnection, T>) -> Result<Option<T>> {
    Ok(cookie.reply().map(Some).or_else(|error| match error {
        ReplyError::X11Error(_) => Ok(None),
        ReplyError::ConnectionError(error) => Err(error),
    })?)
}

macro_rules! breaks_the_desktop {
    ($($error:ty),*) => {$(
        #[doc(hidden)]
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                broken(plain(error))
            }
        }
    )*};
}

breaks_the_desktop!(ConnectionError, ReplyError, ReplyOrIdError);
