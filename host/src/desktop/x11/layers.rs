//! What is stacked above a window, and which of that is its own menus.

use x11rb::{
    NONE,
    connection::Connection,
    protocol::xproto::{AtomEnum, ConnectionExt, MapState, WindowClass},
};

use super::{
    server::{Server, unless_gone},
    window_list,
};
use crate::{
    bindings::Rect,
    desktop::{Layer, WindowId},
    failure::Result,
};

/// A submenu belongs to its menu, and so on down to a window.
const DEEPEST_MENU: usize = 8;

pub struct Stacked {
    pub layer: Layer,
    /// No window manager stands between it and the user, as with a menu, a launcher or a locker.
    pub is_unmanaged: bool,
    /// It takes input and shows nothing.
    pub is_invisible: bool,
}

/// Topmost first.
pub fn over(server: &Server, id: WindowId) -> Result<Vec<Stacked>> {
    let (mut stack, mut window) = (Vec::new(), id);
    while let Some(parent) = parent_of(server, window)? {
        let siblings = window_list::children(server, parent)?;
        let above = siblings.rsplit(|sibling| *sibling == window).next().unwrap_or_default();
        stack.extend(describe(server, id, above)?);
        window = parent;
    }
    stack.reverse();
    Ok(stack)
}

fn parent_of(server: &Server, window: WindowId) -> Result<Option<WindowId>> {
    if window == server.root {
        return Ok(None);
    }
    Ok(unless_gone(server.connection.query_tree(window)?)?
        .map(|tree| tree.parent)
        .filter(|parent| *parent != NONE))
}

/// Those that are shown. All are asked about before any answer is awaited.
fn describe(server: &Server, owner: WindowId, windows: &[WindowId]) -> Result<Vec<Stacked>> {
    let connection = &server.connection;
    let ask = |&id: &WindowId| {
        Ok((
            id,
            connection.get_window_attributes(id)?,
            connection.get_geometry(id)?,
            connection.translate_coordinates(id, server.root, 0, 0)?,
        ))
    };
    let mut shown = Vec::new();
    for (id, attributes, size, corner) in windows.iter().map(ask).collect::<Result<Vec<_>>>()? {
        let answers = unless_gone(attributes)?.zip(unless_gone(size)?).zip(unless_gone(corner)?);
        let Some(((attributes, size), corner)) =
            answers.filter(|((it, _), _)| it.map_state == MapState::VIEWABLE)
        else {
            continue;
        };
        let border = size.border_width;
        let [x, y] =
            [corner.dst_x, corner.dst_y].map(|inside| i32::from(inside) - i32::from(border));
        let [width, height] =
            [size.width, size.height].map(|inside| u32::from(inside) + 2 * u32::from(border));
        let is_popup = attributes.override_redirect && is_opened_for(server, id, owner)?;
        shown.push(Stacked {
            layer: Layer { id, area: Rect { x, y, width, height }, is_popup },
            is_unmanaged: attributes.override_redirect,
            is_invisible: attributes.class == WindowClass::INPUT_ONLY,
        });
    }
    Ok(shown)
}

/// The server numbers each client's windows from a range of their own, which no other can claim. A
/// pop-up that says which window it is for must also name this one.
fn is_opened_for(server: &Server, mut popup: WindowId, owner: WindowId) -> Result<bool> {
    let client_of = |window: WindowId| window & !server.connection.setup().resource_id_mask;
    if client_of(popup) != client_of(owner) {
        return Ok(false);
    }
    for _ in 0..DEEPEST_MENU {
        match server.number(popup, AtomEnum::WM_TRANSIENT_FOR.into())? {
            Some(named) if ![owner, server.root, NONE].contains(&named) => popup = named,
            _ => return Ok(true),
        }
        let attributes = unless_gone(server.connection.get_window_attributes(popup)?)?;
        if attributes.is_none_or(|it| !it.override_redirect) {
            break;
        }
    }
    Ok(false)
}
