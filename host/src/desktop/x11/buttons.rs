//! Which physical button means what. The server maps each twice: by its device, and then by the
//! core pointer. Left-handed users and reversed wheels may be set up in either place.

use x11rb::protocol::{xinput::ConnectionExt as _, xproto::ConnectionExt};

use super::server::{Server, unless_gone};
use crate::{bindings::Button, failure::Result};

pub const WHEEL_UP: u8 = 4;
pub const WHEEL_DOWN: u8 = 5;

/// The number that programs receive for a button.
pub fn number_of(button: Button) -> u8 {
    match button {
        Button::Left => 1,
        Button::Middle => 2,
        Button::Right => 3,
    }
}

pub struct ButtonMap {
    device: Vec<u8>,
    core: Vec<u8>,
}

impl ButtonMap {
    pub fn read(server: &Server, device: Option<u16>) -> Result<Self> {
        let core = server.connection.get_pointer_mapping()?;
        let own = match device.and_then(|id| u8::try_from(id).ok()) {
            Some(id) => unless_gone(server.connection.xinput_get_device_button_mapping(id)?)?,
            None => None,
        };
        Ok(Self { device: own.map(|reply| reply.map).unwrap_or_default(), core: core.reply()?.map })
    }

    /// What programs receive for a physical button, or 0 if it is switched off.
    pub fn logical(&self, physical: u8) -> u8 {
        let through = |map: &[u8], button: u8| {
            usize::from(button)
                .checked_sub(1)
                .and_then(|index| map.get(index))
                .map_or(button, |mapped| *mapped)
        };
        through(&self.core, through(&self.device, physical))
    }

    pub fn physical(&self, logical: u8) -> Option<u8> {
        let buttons = if self.device.is_empty() { &self.core } else { &self.device };
        (1..=u8::MAX).take(buttons.len()).find(|physical| self.logical(*physical) == logical)
    }
}
