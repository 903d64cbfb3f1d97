//! What the guardian would have to undo on X11.

use serde::{Deserialize, Serialize};
use x11rb::{
    protocol::xproto::{BUTTON_RELEASE_EVENT, ConnectionExt, KEY_RELEASE_EVENT},
    wrapper::ConnectionExt as _,
};

use super::{keymap, server::Server};
use crate::{bindings::Point, failure::Result};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Debt {
    Key(u8),
    Button(u8),
    /// A keycode, and the symbol that it had.
    Loan(u8, u32),
    /// It was turned off to type a character.
    CapsLock,
}

impl Debt {
    pub fn owe(self, server: &Server) {
        server.owe(self.line());
    }

    /// The debt stands until the server has read its payment, which it drops if the sender has died.
    pub fn pay(self, server: &Server) -> Result<()> {
        self.undo(server)?;
        server.settle_once_confirmed(self.line());
        Ok(())
    }

    /// Queues the requests that undo it.
    fn undo(self, server: &Server) -> Result<()> {
        match self {
            Self::Key(keycode) => server.fake(KEY_RELEASE_EVENT, keycode, Point::ORIGIN),
            Self::Button(button) => server.fake(BUTTON_RELEASE_EVENT, button, Point::ORIGIN),
            Self::Loan(keycode, keysym) => {
                server.connection.change_keyboard_mapping(1, keycode, 2, &[keysym, 0])?;
                Ok(())
            }
            Self::CapsLock => keymap::lock_caps(server, true),
        }
    }

    fn line(self) -> String {
        serde_json::to_string(&self).unwrap_or_default()
    }
}

pub fn pay(debts: &[&str]) -> Result<()> {
    let server = Server::connect()?;
    keymap::enable(&server)?;
    for debt in debts.iter().filter_map(|line| serde_json::from_str::<Debt>(line).ok()) {
        debt.undo(&server)?;
    }
    Ok(server.connection.sync()?)
}
