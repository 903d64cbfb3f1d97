//! Where other programs' windows are, and asking things of them.

use std::{collections::HashMap, sync::Arc};

use x11rb::{
    CURRENT_TIME, NONE,
    protocol::xproto::{
        ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, InputFocus, MapState,
        StackMode,
    },
    wrapper::ConnectionExt as _,
};

use super::{
    server::{Server, unless_gone},
    window_list::{self, Atoms},
};
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{Request, Window, WindowId, WindowState, Windows},
    failure::{Result, Status},
};

/// Marks a request as the user's own, which window managers do not treat as focus stealing.
pub const FROM_A_PAGER: u32 = 2;
const POINTER_ROOT: u32 = 1;
const EVERY_DESKTOP: u32 = u32::MAX;

pub struct XWindows {
    pub(super) server: Arc<Server>,
    pub(super) atoms: Atoms,
    /// The frames of windows that clickhost has maximized itself, for want of a manager that would.
    pub(super) maximized_from: HashMap<WindowId, Rect>,
    is_wayland: bool,
}

impl XWindows {
    pub fn new(server: Arc<Server>, is_wayland: bool) -> Result<Self> {
        let atoms = Atoms::new(&server.connection)?.reply()?;
        Ok(Self { server, atoms, maximized_from: HashMap::new(), is_wayland })
    }

    pub(super) fn ask_manager(&self, id: WindowId, request: u32, data: [u32; 5]) -> Result<()> {
        let manager = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.send(self.server.root, manager, ClientMessageEvent::new(32, id, request, data))
    }

    /// Waits until the server has it, because a request that is unread when clickhost exits is dropped.
    fn send(&self, to: WindowId, mask: EventMask, message: ClientMessageEvent) -> Result<()> {
        self.server.connection.send_event(false, to, mask, message)?.ignore_error();
        Ok(self.server.connection.sync()?)
    }

    fn show_desktop_of(&self, id: WindowId) -> Result<()> {
        let (root, current) = (self.server.root, self.atoms._NET_CURRENT_DESKTOP);
        match self.server.number(id, self.atoms._NET_WM_DESKTOP)? {
            Some(desktop)
                if desktop != EVERY_DESKTOP
                    && self.server.number(root, current)? != Some(desktop) =>
            {
                self.ask_manager(root, current, [desktop, CURRENT_TIME, 0, 0, 0])
            }
            _ => Ok(()),
        }
    }
}

impl Windows for XWindows {
    fn list(&mut self) -> Result<Vec<Window>> {
        window_list::list(&self.server, &self.atoms)
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        let connection = &self.server.connection;
        // All three are sent before any is awaited, which makes them one round trip.
        let (size, corner, attributes) = (
            connection.get_geometry(id)?,
            connection.translate_coordinates(id, self.server.root, 0, 0)?,
            connection.get_window_attributes(id)?,
        );
        let replies = unless_gone(size)?.zip(unless_gone(corner)?).zip(unless_gone(attributes)?);
        Ok(replies.map(|((size, corner), attributes)| WindowState {
            area: Rect {
                x: corner.dst_x.into(),
                y: corner.dst_y.into(),
                width: size.width.into(),
                height: size.height.into(),
            },
            is_shown: attributes.map_state == MapState::VIEWABLE,
        }))
    }

    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        self.frame_of(id)
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        match change {
            WindowChange::Place(frame) => self.place(id, *frame)?,
            WindowChange::Rename(title) => self.rename(id, title)?,
            WindowChange::Minimize => return self.minimize(id),
            WindowChange::Maximize => self.maximize(id)?,
            WindowChange::Restore => self.restore(id)?,
        }
        Ok(Request::Made)
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        let (connection, root) = (&self.server.connection, self.server.root);
        let mut window = root;
        while window != id && window != NONE {
            let inside =
                connection.translate_coordinates(root, window, point.x as i16, point.y as i16)?;
            window = unless_gone(inside)?.map_or(NONE, |reply| reply.child);
        }
        Ok(window == id)
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        let (connection, root) = (&self.server.connection, self.server.root);
        let mut window = connection.get_input_focus()?.reply()?.focus;
        if window == POINTER_ROOT || window == root {
            let pointer = connection.query_pointer(root)?.reply()?;
            return self
                .is_on_top_at(id, Point { x: pointer.root_x.into(), y: pointer.root_y.into() });
        }
        while window != id && window != NONE {
            window = unless_gone(connection.query_tree(window)?)?.map_or(NONE, |tree| tree.parent);
        }
        Ok(window == id)
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        if window_list::managers_list(&self.server, &self.atoms)?.is_some() {
            self.show_desktop_of(id)?;
            return self.ask_manager(
                id,
                self.atoms._NET_ACTIVE_WINDOW,
                [FROM_A_PAGER, CURRENT_TIME, 0, 0, 0],
            );
        }
        let connection = &self.server.connection;
        // Mapping is how an older window manager is asked to undo an icon.
        connection.map_window(id)?.ignore_error();
        connection
            .configure_window(id, &ConfigureWindowAux::new().stack_mode(StackMode::ABOVE))?
            .ignore_error();
        connection.set_input_focus(InputFocus::POINTER_ROOT, id, CURRENT_TIME)?.ignore_error();
        Ok(connection.sync()?)
    }

    /// Straight to the program, since a window manager kills one that does not take the message.
    fn close(&mut self, id: WindowId) -> Result<()> {
        let request = [self.atoms.WM_DELETE_WINDOW, CURRENT_TIME, 0, 0, 0];
        self.send(
            id,
            EventMask::NO_EVENT,
            ClientMessageEvent::new(32, id, self.atoms.WM_PROTOCOLS, request),
        )
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        const ADD: u32 = 1;
        self.ask_manager(
            id,
            self.atoms._NET_WM_STATE,
            [ADD, self.atoms._NET_WM_STATE_DEMANDS_ATTENTION, 0, FROM_A_PAGER, 0],
        )
    }

    fn can_confine(&self) -> Result<()> {
        if self.is_wayland {
            return Err(Status::Refused.because("--window cannot be enforced in a Wayland session, which hides other windows from clickhost"));
        }
        Ok(())
    }
}
