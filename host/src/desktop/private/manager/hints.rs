//! What a program says about its window, and what the manager says back.

use x11rb::{
    NONE,
    errors::ReplyError,
    properties::{WmHints, WmSizeHints},
    protocol::xproto::{Atom, AtomEnum, ConnectionExt, Window},
    rust_connection::RustConnection,
};

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        UTF8_STRING,
        WM_CHANGE_STATE,
        WM_DELETE_WINDOW,
        WM_PROTOCOLS,
        WM_STATE,
        WM_TAKE_FOCUS,
        _NET_ACTIVE_WINDOW,
        _NET_CLIENT_LIST,
        _NET_CLIENT_LIST_STACKING,
        _NET_CLOSE_WINDOW,
        _NET_MOVERESIZE_WINDOW,
        _NET_SUPPORTED,
        _NET_SUPPORTING_WM_CHECK,
        _NET_WM_NAME,
        _NET_WM_STATE,
        _NET_WM_STATE_FULLSCREEN,
        _NET_WM_STATE_HIDDEN,
        _NET_WM_STATE_MAXIMIZED_HORZ,
        _NET_WM_STATE_MAXIMIZED_VERT,
        _NET_WM_WINDOW_TYPE,
        _NET_WM_WINDOW_TYPE_NORMAL,
    }
}

impl Atoms {
    pub fn supported(&self) -> [Atom; 12] {
        [
            self._NET_ACTIVE_WINDOW,
            self._NET_CLIENT_LIST,
            self._NET_CLIENT_LIST_STACKING,
            self._NET_CLOSE_WINDOW,
            self._NET_MOVERESIZE_WINDOW,
            self._NET_SUPPORTING_WM_CHECK,
            self._NET_WM_STATE,
            self._NET_WM_STATE_FULLSCREEN,
            self._NET_WM_STATE_HIDDEN,
            self._NET_WM_STATE_MAXIMIZED_HORZ,
            self._NET_WM_STATE_MAXIMIZED_VERT,
            self._NET_WM_WINDOW_TYPE,
        ]
    }
}

pub struct Hints {
    /// The window that it is a dialog of.
    pub owner: Option<Window>,
    /// Or a splash screen, a palette or the like.
    pub is_dialog: bool,
    pub largest: Option<(i32, i32)>,
    pub wants_full_screen: bool,
    /// False if it must be asked to take the focus itself, as Java's windows must.
    pub accepts_focus: bool,
}

impl Hints {
    /// Malformed hints count as none.
    pub fn read(
        connection: &RustConnection,
        atoms: &Atoms,
        id: Window,
    ) -> Result<Self, ReplyError> {
        let numbers = |name: Atom| -> Result<Vec<u32>, ReplyError> {
            let reply = connection.get_property(false, id, name, AtomEnum::ANY, 0, 32)?.reply()?;
            Ok(reply.value32().into_iter().flatten().collect())
        };
        let owner = numbers(AtomEnum::WM_TRANSIENT_FOR.into())?.first().copied();
        let owner = owner.filter(|owner| *owner != NONE);
        let kinds = numbers(atoms._NET_WM_WINDOW_TYPE)?;
        let is_normal = kinds.is_empty() || kinds[0] == atoms._NET_WM_WINDOW_TYPE_NORMAL;
        let sizes = WmSizeHints::get_normal_hints(connection, id)?.reply().ok().flatten();
        let general = WmHints::get(connection, id)?.reply().ok().flatten();
        Ok(Self {
            owner,
            is_dialog: owner.is_some() || !is_normal,
            largest: sizes.and_then(|sizes| sizes.max_size).filter(|size| size.0 > 0 && size.1 > 0),
            wants_full_screen: numbers(atoms._NET_WM_STATE)?
                .contains(&atoms._NET_WM_STATE_FULLSCREEN),
            accepts_focus: general.and_then(|general| general.input).unwrap_or(true),
        })
    }
}
