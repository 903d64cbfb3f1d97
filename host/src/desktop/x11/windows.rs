//! Other programs' windows, with or without a window manager.

use x11rb::{
    CURRENT_TIME, NONE,
    connection::Connection,
    cookie::Cookie,
    errors::{ConnectionError, ReplyError, ReplyOrIdError},
    protocol::xproto::{
        AtomEnum, ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask,
        GetPropertyReply, InputFocus, MapState, StackMode,
    },
    rust_connection::RustConnection,
    x11_utils::TryParse,
};

use crate::{
    bindings::{Point, Rect},
    desktop::{Window, WindowId, WindowState},
};

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        WM_DELETE_WINDOW,
        WM_PROTOCOLS,
        _NET_ACTIVE_WINDOW,
        _NET_CLIENT_LIST_STACKING,
        _NET_WM_NAME,
        _NET_WM_STATE,
        _NET_WM_STATE_DEMANDS_ATTENTION,
    }
}

/// Marks a request as the user's own, which window managers do not treat as focus stealing.
const FROM_A_PAGER: u32 = 2;
const POINTER_ROOT: u32 = 1;

type Result<T> = std::result::Result<T, ConnectionError>;

pub struct Windows {
    root: u32,
    atoms: Atoms,
}

/// Any window can vanish at any moment, so the server's complaint is an answer and not a failure.
fn unless_gone<T: TryParse>(cookie: Cookie<'_, RustConnection, T>) -> Result<Option<T>> {
    match cookie.reply() {
        Ok(reply) => Ok(Some(reply)),
        Err(ReplyError::X11Error(_)) => Ok(None),
        Err(ReplyError::ConnectionError(error)) => Err(error),
    }
}

fn property(
    connection: &RustConnection,
    window: u32,
    name: u32,
) -> Result<Option<GetPropertyReply>> {
    Ok(unless_gone(connection.get_property(false, window, name, AtomEnum::ANY, 0, 4096)?)?
        .filter(|reply| reply.type_ != NONE))
}

impl Windows {
    pub fn new(
        connection: &RustConnection,
        root: u32,
    ) -> std::result::Result<Self, ReplyOrIdError> {
        Ok(Self { root, atoms: Atoms::new(connection)?.reply()? })
    }

    pub fn list(&self, connection: &RustConnection) -> Result<Vec<Window>> {
        let managed = self.managed(connection)?;
        let is_managed = managed.is_some();
        let ids = match managed {
            Some(ids) => ids,
            None => unless_gone(connection.query_tree(self.root)?)?
                .map(|tree| tree.children)
                .unwrap_or_default(),
        };
        let mut windows = Vec::new();
        for id in ids.into_iter().rev() {
            if let Some(title) = self.title(connection, id)?
                && (is_managed || self.state(connection, id)?.is_some_and(|state| state.is_shown))
            {
                windows.push(Window { id, title });
            }
        }
        Ok(windows)
    }

    pub fn state(&self, connection: &RustConnection, id: WindowId) -> Result<Option<WindowState>> {
        // All three are sent before any is awaited, which makes them one round trip.
        let (size, corner, attributes) = (
            connection.get_geometry(id)?,
            connection.translate_coordinates(id, self.root, 0, 0)?,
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

    pub fn is_on_top_at(
        &self,
        connection: &RustConnection,
        id: WindowId,
        point: Point,
    ) -> Result<bool> {
        let mut window = self.root;
        while window != id && window != NONE {
            window = unless_gone(connection.translate_coordinates(
                self.root,
                window,
                point.x as i16,
                point.y as i16,
            )?)?
            .map_or(NONE, |reply| reply.child);
        }
        Ok(window == id)
    }

    pub fn has_focus(&self, connection: &RustConnection, id: WindowId) -> Result<bool> {
        let mut window =
            unless_gone(connection.get_input_focus()?)?.map_or(NONE, |reply| reply.focus);
        if window == POINTER_ROOT || window == self.root {
            let Some(pointer) = unless_gone(connection.query_pointer(self.root)?)? else {
                return Ok(false);
            };
            return self.is_on_top_at(
                connection,
                id,
                Point { x: pointer.root_x.into(), y: pointer.root_y.into() },
            );
        }
        while window != id && window != NONE {
            window = unless_gone(connection.query_tree(window)?)?.map_or(NONE, |tree| tree.parent);
        }
        Ok(window == id)
    }

    pub fn raise(&self, connection: &RustConnection, id: WindowId) -> Result<()> {
        if self.managed(connection)?.is_some() {
            return self.ask_manager(
                connection,
                id,
                self.atoms._NET_ACTIVE_WINDOW,
                [FROM_A_PAGER, CURRENT_TIME, 0, 0, 0],
            );
        }
        connection
            .configure_window(id, &ConfigureWindowAux::new().stack_mode(StackMode::ABOVE))?
            .ignore_error();
        connection.set_input_focus(InputFocus::POINTER_ROOT, id, CURRENT_TIME)?.ignore_error();
        connection.flush()
    }

    /// Straight to the program, since a window manager kills one that does not take the message.
    pub fn close(&self, connection: &RustConnection, id: WindowId) -> Result<()> {
        let message = ClientMessageEvent::new(
            32,
            id,
            self.atoms.WM_PROTOCOLS,
            [self.atoms.WM_DELETE_WINDOW, CURRENT_TIME, 0, 0, 0],
        );
        send(connection, id, EventMask::NO_EVENT, message)
    }

    pub fn ask_for_attention(&self, connection: &RustConnection, id: WindowId) -> Result<()> {
        const ADD: u32 = 1;
        self.ask_manager(
            connection,
            id,
            self.atoms._NET_WM_STATE,
            [ADD, self.atoms._NET_WM_STATE_DEMANDS_ATTENTION, 0, FROM_A_PAGER, 0],
        )
    }

    fn ask_manager(
        &self,
        connection: &RustConnection,
        id: WindowId,
        request: u32,
        data: [u32; 5],
    ) -> Result<()> {
        send(
            connection,
            self.root,
            EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY,
            ClientMessageEvent::new(32, id, request, data),
        )
    }

    /// The window manager's list, from the bottom, if one is running.
    fn managed(&self, connection: &RustConnection) -> Result<Option<Vec<u32>>> {
        let list = property(connection, self.root, self.atoms._NET_CLIENT_LIST_STACKING)?;
        Ok(list.map(|list| list.value32().into_iter().flatten().collect()))
    }

    fn title(&self, connection: &RustConnection, id: WindowId) -> Result<Option<String>> {
        let name = match property(connection, id, self.atoms._NET_WM_NAME)? {
            Some(name) => Some(name),
            None => property(connection, id, AtomEnum::WM_NAME.into())?,
        };
        let latin1 = |error: std::string::FromUtf8Error| {
            error.into_bytes().into_iter().map(char::from).collect()
        };
        Ok(name
            .map(|name| String::from_utf8(name.value).unwrap_or_else(latin1))
            .filter(|title| !title.is_empty()))
    }
}

/// Waits until the server has it, because a request that is unread when clickhost exits is dropped.
fn send(
    connection: &RustConnection,
    to: u32,
    mask: EventMask,
    message: ClientMessageEvent,
) -> Result<()> {
    connection.send_event(false, to, mask, message)?.ignore_error();
    unless_gone(connection.get_input_focus()?).map(drop)
}
