//! The window manager of a private desktop. It has no frames, menus or key bindings, and starts nothing.

mod client;
mod hints;
mod requests;
mod showing;

use std::sync::{Arc, atomic::AtomicBool};

use x11rb::{
    NONE,
    connection::Connection,
    errors::ReplyError,
    protocol::xproto::{
        Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, CreateWindowAux, EventMask,
        PropMode, Window, WindowClass,
    },
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

use self::{client::Client, hints::Atoms};
use crate::{bindings::Rect, failure::Result};

/// The arrow of the cursor font. Its mask is the next glyph.
const ARROW: u16 = 68;

/// A window can vanish at any moment, so an error of the server's only cuts one step short.
type Step = std::result::Result<(), ReplyError>;

/// What other threads may know.
#[derive(Default)]
pub struct Census {
    pub has_window: AtomicBool,
    pub has_had_window: AtomicBool,
}

pub struct Manager {
    connection: RustConnection,
    atoms: Atoms,
    root: Window,
    screen: Rect,
    /// From the bottom.
    clients: Vec<Client>,
    active: Window,
    census: Arc<Census>,
}

impl Manager {
    pub fn new(connection: RustConnection) -> Result<Self> {
        let screen = &connection.setup().roots[0];
        let (width, height) = (screen.width_in_pixels.into(), screen.height_in_pixels.into());
        let atoms = Atoms::new(&connection)?.reply()?;
        let manager = Self {
            atoms,
            root: screen.root,
            screen: Rect { x: 0, y: 0, width, height },
            clients: Vec::new(),
            active: NONE,
            census: Arc::default(),
            connection,
        };
        manager.give_root_a_cursor()?;
        manager.announce()?;
        let events = EventMask::SUBSTRUCTURE_REDIRECT
            | EventMask::SUBSTRUCTURE_NOTIFY
            | EventMask::STRUCTURE_NOTIFY;
        let attributes = ChangeWindowAttributesAux::new().event_mask(events);
        manager.connection.change_window_attributes(manager.root, &attributes)?.check()?;
        Ok(manager)
    }

    pub fn census(&self) -> Arc<Census> {
        self.census.clone()
    }

    /// Until the server ends.
    pub fn manage(mut self) {
        while let Ok(event) =
            self.connection.flush().and_then(|()| self.connection.wait_for_event())
        {
            let _ = self.answer(event);
        }
    }

    /// Without one, the pointer is invisible over a window that names none.
    fn give_root_a_cursor(&self) -> Result<()> {
        let connection = &self.connection;
        let (font, cursor, white) =
            (connection.generate_id()?, connection.generate_id()?, u16::MAX);
        connection.open_font(font, b"cursor")?;
        connection.create_glyph_cursor(
            cursor,
            font,
            font,
            ARROW,
            ARROW + 1,
            0,
            0,
            0,
            white,
            white,
            white,
        )?;
        let attributes = ChangeWindowAttributesAux::new().cursor(cursor);
        connection.change_window_attributes(self.root, &attributes)?;
        Ok(())
    }

    /// Tells programs that a manager which follows EWMH is here.
    fn announce(&self) -> Result<()> {
        let (connection, atoms) = (&self.connection, &self.atoms);
        let (voucher, class) = (connection.generate_id()?, WindowClass::INPUT_ONLY);
        connection.create_window(
            0,
            voucher,
            self.root,
            0,
            0,
            1,
            1,
            0,
            class,
            0,
            &CreateWindowAux::new(),
        )?;
        let (name, text) = (atoms._NET_WM_NAME, atoms.UTF8_STRING);
        connection.change_property8(PropMode::REPLACE, voucher, name, text, b"clickhost")?;
        for window in [voucher, self.root] {
            self.set(window, atoms._NET_SUPPORTING_WM_CHECK, AtomEnum::WINDOW, &[voucher])?;
        }
        self.set(self.root, atoms._NET_SUPPORTED, AtomEnum::ATOM, &atoms.supported())?;
        Ok(self.publish_list()?)
    }

    fn set(&self, window: Window, name: Atom, kind: impl Into<Atom>, values: &[u32]) -> Step {
        self.connection.change_property32(PropMode::REPLACE, window, name, kind, values)?;
        Ok(())
    }

    fn index_of(&self, id: Window) -> Option<usize> {
        self.clients.iter().position(|client| client.id == id)
    }
}
