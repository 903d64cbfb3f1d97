//! Whether a program has grabbed the pointer.

use x11rb::{
    CURRENT_TIME, NONE,
    connection::Connection,
    protocol::xproto::{
        ConnectionExt, CreateWindowAux, EventMask, GrabMode, GrabStatus, WindowClass,
    },
};

use super::server::Server;
use crate::failure::Result;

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

    pub fn is_pointer_grabbed(self, server: &Server) -> Result<bool> {
        let (mode, events) = (GrabMode::ASYNC, EventMask::NO_EVENT);
        // Without a window to confine to, even a refused request would lift the other client's confinement.
        let asked = server.connection.grab_pointer(
            false,
            self.0,
            events,
            mode,
            mode,
            self.0,
            NONE,
            CURRENT_TIME,
        )?;
        Ok(asked.reply()?.status == GrabStatus::ALREADY_GRABBED)
    }
}
