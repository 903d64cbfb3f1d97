//! Making virtual devices, and sending their events.

use rustix::time::{ClockId, clock_gettime};
use wayland_client::{Connection, EventQueue, protocol::wl_seat::WlSeat};
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::{
    zwp_virtual_keyboard_manager_v1::ZwpVirtualKeyboardManagerV1,
    zwp_virtual_keyboard_v1::ZwpVirtualKeyboardV1,
};
use wayland_protocols_wlr::virtual_pointer::v1::client::{
    zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1,
    zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1,
};

use crate::{
    desktop::{
        broken,
        wayland::{display::Display, events::ignore_events},
    },
    failure::Result,
};

/// Few enough that the socket never fills.
const MOST_UNCONFIRMED: u32 = 32;

/// Virtual devices have no events.
struct Silent;

ignore_events!(Silent: WlSeat, ZwlrVirtualPointerManagerV1, ZwlrVirtualPointerV1,
    ZwpVirtualKeyboardManagerV1, ZwpVirtualKeyboardV1);

pub struct Devices {
    queue: EventQueue<Silent>,
    seat: WlSeat,
}

impl Devices {
    pub fn new(display: &Display) -> Result<Self> {
        let queue = display.connection.new_event_queue();
        Ok(Self { seat: display.bind(&queue, 1)?, queue })
    }

    pub fn pointer(&self, display: &Display) -> Result<ZwlrVirtualPointerV1> {
        let manager: ZwlrVirtualPointerManagerV1 = display.bind(&self.queue, 1)?;
        Ok(manager.create_virtual_pointer(Some(&self.seat), &self.queue.handle(), ()))
    }

    pub fn keyboard(&self, display: &Display) -> Result<ZwpVirtualKeyboardV1> {
        let manager: ZwpVirtualKeyboardManagerV1 = display.bind(&self.queue, 1)?;
        Ok(manager.create_virtual_keyboard(&self.seat, &self.queue.handle(), ()))
    }
}

pub struct Sender {
    connection: Connection,
    unconfirmed: u32,
}

impl Sender {
    pub fn new(display: &Display) -> Self {
        Self { connection: display.connection.clone(), unconfirmed: 0 }
    }

    pub fn send(&mut self) -> Result<()> {
        self.unconfirmed += 1;
        if self.unconfirmed < MOST_UNCONFIRMED {
            self.connection.flush().map_err(broken)
        } else {
            self.confirm()
        }
    }

    pub fn confirm(&mut self) -> Result<()> {
        self.unconfirmed = 0;
        self.connection.roundtrip().map(drop).map_err(broken)
    }
}

/// On the clock of the user's own devices, since programs compare these to tell a double click.
pub fn timestamp() -> u32 {
    let now = clock_gettime(ClockId::Monotonic);
    (now.tv_sec * 1000 + now.tv_nsec / 1_000_000) as u32
}
