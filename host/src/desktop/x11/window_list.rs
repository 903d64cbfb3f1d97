//! Which windows there are and what they are called, under any window manager or none.

use x11rb::{
    NONE,
    protocol::xproto::{AtomEnum, ConnectionExt, MapState},
};

use super::{
    compound_text,
    server::{Server, unless_gone},
};
use crate::{
    desktop::{Window, WindowId},
    failure::Result,
};

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        COMPOUND_TEXT,
        UTF8_STRING,
        WM_CHANGE_STATE,
        WM_DELETE_WINDOW,
        WM_PROTOCOLS,
        WM_STATE,
        _NET_ACTIVE_WINDOW,
        _NET_CLIENT_LIST_STACKING,
        _NET_CURRENT_DESKTOP,
        _NET_FRAME_EXTENTS,
        _NET_MOVERESIZE_WINDOW,
        _NET_SUPPORTING_WM_CHECK,
        _NET_WM_DESKTOP,
        _NET_WM_NAME,
        _NET_WM_STATE,
        _NET_WM_STATE_DEMANDS_ATTENTION,
        _NET_WM_STATE_MAXIMIZED_HORZ,
        _NET_WM_STATE_MAXIMIZED_VERT,
    }
}

const WITHDRAWN: u32 = 0;
/// How far inside its frame a window manager may have put a program's window.
const DEEPEST_FRAME: u32 = 4;

/// Topmost first.
pub fn list(server: &Server, atoms: &Atoms) -> Result<Vec<Window>> {
    let ids = managers_list(server, atoms)?.map_or_else(|| search_tree(server, atoms), Ok)?;
    let mut windows = Vec::new();
    for id in ids.into_iter().rev() {
        windows.extend(title(server, atoms, id)?.map(|title| Window { id, title }));
    }
    Ok(windows)
}

/// From the bottom, if a window manager that follows EWMH is running. One that has died leaves its
/// list behind, but not the window that vouches for it.
pub fn managers_list(server: &Server, atoms: &Atoms) -> Result<Option<Vec<WindowId>>> {
    let voucher = server.number(server.root, atoms._NET_SUPPORTING_WM_CHECK)?.unwrap_or(NONE);
    if server.number(voucher, atoms._NET_SUPPORTING_WM_CHECK)? != Some(voucher) {
        return Ok(None);
    }
    let list = server.property(server.root, atoms._NET_CLIENT_LIST_STACKING)?;
    Ok(list.map(|list| list.value32().into_iter().flatten().collect()))
}

/// From the bottom.
pub fn children(server: &Server, window: WindowId) -> Result<Vec<WindowId>> {
    let tree = unless_gone(server.connection.query_tree(window)?)?;
    Ok(tree.map(|tree| tree.children).unwrap_or_default())
}

fn search_tree(server: &Server, atoms: &Atoms) -> Result<Vec<WindowId>> {
    let mut ids = Vec::new();
    for outermost in children(server, server.root)? {
        let attributes = unless_gone(server.connection.get_window_attributes(outermost)?)?;
        let is_shown = attributes.is_some_and(|it| it.map_state == MapState::VIEWABLE);
        ids.extend(
            managed_within(server, atoms, outermost, DEEPEST_FRAME)?
                .or(is_shown.then_some(outermost)),
        );
    }
    Ok(ids)
}

/// Every window manager marks the windows that it manages with a state.
fn managed_within(
    server: &Server,
    atoms: &Atoms,
    window: WindowId,
    depth: u32,
) -> Result<Option<WindowId>> {
    if let Some(state) = server.number(window, atoms.WM_STATE)? {
        return Ok((state != WITHDRAWN).then_some(window));
    }
    for child in if depth > 0 { children(server, window)? } else { Vec::new() } {
        if let Some(found) = managed_within(server, atoms, child, depth - 1)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn title(server: &Server, atoms: &Atoms, id: WindowId) -> Result<Option<String>> {
    let name = match server.property(id, atoms._NET_WM_NAME)?.filter(|name| name.value_len > 0) {
        Some(name) => Some(name),
        None => server.property(id, AtomEnum::WM_NAME.into())?,
    };
    let Some(name) = name else { return Ok(None) };
    let declared = if name.type_ == atoms.COMPOUND_TEXT {
        Some(compound_text::decode(&name.value))
    } else if [atoms.UTF8_STRING, AtomEnum::STRING.into()].contains(&name.type_) {
        None
    } else {
        // Xlib may name the type after the program's own encoding.
        let encoding = unless_gone(server.connection.get_atom_name(name.type_)?)?;
        encoding.and_then(|encoding| compound_text::decode_named(&encoding.name, &name.value))
    };
    // Many programs put UTF-8 where Latin-1 belongs.
    let title = declared
        .or_else(|| String::from_utf8(name.value.clone()).ok())
        .unwrap_or_else(|| name.value.iter().copied().map(char::from).collect());
    Ok(Some(title.trim_end_matches('\0').to_owned()).filter(|title| !title.is_empty()))
}
