//! Whether a program has grabbed the pointer or the keyboard, and whether that is the confined one.
//!
//! The server names no grab's owner. But it tells a window when a grab takes the focus or the pointer
//! away from it, just as if the user had.

use x11rb::{
    CURRENT_TIME, NONE,
    connection::Connection,
    protocol::xproto::{
        ConnectionExt, CreateWindowAux, EventMask, GrabMode, GrabStatus, WindowClass,
    },
};

use super::server::Server;
use crate::{desktop::Device, failure::Result};

/// A window that is never shown. The server refuses every grab for it, so asking disturbs nobody,
/// and the reason for the refusal tells whether another client has one.
#[derive(Clone, Copy)]
pub struct GrabProbe(u32);

impl GrabProbe {
    pub fn new(server: &Server) -> Result<Self> {
        let (window, attributes) = (server.connection.generate_id()?, CreateWindowAux::new());
        server.connection.create_window(
            0,
            window,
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
        Ok(Self(window))
    }

    pub fn is_grabbed(self, server: &Server, device: Device) -> Result<bool> {
        let (connection, mode) = (&server.connection, GrabMode::ASYNC);
        let status = match device {
            // Without a window to confine to, even a refused request would lift the other client's confinement.
            Device::Pointer => {
                connection
                    .grab_pointer(
                        false,
                        self.0,
                        EventMask::NO_EVENT,
                        mode,
                        mode,
                        self.0,
                        NONE,
                        CURRENT_TIME,
                    )?
                    .reply()?
                    .status
            }
            Device::Keyboard => {
                connection.grab_keyboard(false, self.0, CURRENT_TIME, mode, mode)?.reply()?.status
            }
        };
        Ok(status == GrabStatus::ALREADY_GRABBED)
    }
}
