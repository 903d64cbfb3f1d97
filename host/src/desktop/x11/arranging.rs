//! Moving, sizing and renaming other programs' windows, under any window manager or none.

use x11rb::{
    NONE,
    properties::WmSizeHints,
    protocol::xproto::{AtomEnum, ConfigureWindowAux, ConnectionExt, Gravity, PropMode},
    wrapper::ConnectionExt as _,
};

use super::{
    monitors,
    server::unless_gone,
    window_list,
    windows::{FROM_A_PAGER, XWindows},
};
use crate::{
    bindings::Rect,
    desktop::{Request, WindowId, Windows},
    failure::Result,
};

const ICONIC: u32 = 3;
/// The flags of `_NET_MOVERESIZE_WINDOW` that say that it has an x, a y, a width and a height.
const PLACE_AND_SIZE: u32 = 0xf00;

impl XWindows {
    pub(super) fn frame_of(&mut self, id: WindowId) -> Result<Option<Rect>> {
        let Some(client) = self.state(id)?.map(|state| state.area) else { return Ok(None) };
        let extents = self.server.property(id, self.atoms._NET_FRAME_EXTENTS)?;
        // Any program can write this property.
        let extents = extents.and_then(|extents| {
            let widths = extents.value32()?.map(|width| u16::try_from(width).ok());
            <[u16; 4]>::try_from(widths.collect::<Option<Vec<_>>>()?).ok()
        });
        match extents.map(|widths| widths.map(u32::from)) {
            Some([left, right, top, bottom]) if self.follows_ewmh()? => Ok(Some(Rect {
                x: client.x - left as i32,
                y: client.y - top as i32,
                width: client.width + left + right,
                height: client.height + top + bottom,
            })),
            _ => self.outermost_area(id),
        }
    }

    pub(super) fn place(&mut self, id: WindowId, target: Rect) -> Result<()> {
        self.maximized_from.remove(&id);
        let follows_ewmh = self.follows_ewmh()?;
        if follows_ewmh {
            // A manager keeps a maximized window where it is, and may give it a thinner frame.
            self.ask_to_be_maximized(id, false)?;
        }
        let Some((frame, state)) = self.frame_of(id)?.zip(self.state(id)?) else { return Ok(()) };
        let inner =
            |wanted: u32, outer: u32, inner: u32| (wanted + inner).saturating_sub(outer).max(1);
        let width = inner(target.width, frame.width, state.area.width);
        let height = inner(target.height, frame.height, state.area.height);
        let (right, down) = self.gravity_shift(id, frame, state.area)?;
        let (x, y) = (target.x + right, target.y + down);
        if follows_ewmh {
            // In the window's own gravity: given another, Openbox shifts it at its next change.
            let request = [PLACE_AND_SIZE | FROM_A_PAGER << 12, x as u32, y as u32, width, height];
            return self.ask_manager(id, self.atoms._NET_MOVERESIZE_WINDOW, request);
        }
        let request = ConfigureWindowAux::new().x(x).y(y).width(width).height(height);
        self.server.connection.configure_window(id, &request)?.ignore_error();
        Ok(self.server.connection.sync()?)
    }

    pub(super) fn rename(&self, id: WindowId, title: &str) -> Result<()> {
        let (connection, utf8) = (&self.server.connection, self.atoms.UTF8_STRING);
        let older_type = if title.is_ascii() { AtomEnum::STRING.into() } else { utf8 };
        for (name, kind) in
            [(self.atoms._NET_WM_NAME, utf8), (AtomEnum::WM_NAME.into(), older_type)]
        {
            connection
                .change_property8(PropMode::REPLACE, id, name, kind, title.as_bytes())?
                .ignore_error();
        }
        Ok(connection.sync()?)
    }

    pub(super) fn minimize(&self, id: WindowId) -> Result<Request> {
        if self.server.number(id, self.atoms.WM_STATE)?.is_none() {
            return Ok(Request::Impossible("without a window manager, no window can be minimized"));
        }
        self.ask_manager(id, self.atoms.WM_CHANGE_STATE, [ICONIC, 0, 0, 0, 0])?;
        Ok(Request::Made)
    }

    pub(super) fn maximize(&mut self, id: WindowId) -> Result<()> {
        self.open_icon(id)?;
        if self.follows_ewmh()? {
            return self.ask_to_be_maximized(id, true);
        }
        let Some(frame) = self.frame_of(id)? else { return Ok(()) };
        let usual = self.maximized_from.get(&id).copied().unwrap_or(frame);
        self.place(id, monitors::read(&self.server)?.nearest_to(frame.center()))?;
        self.maximized_from.insert(id, usual);
        Ok(())
    }

    pub(super) fn restore(&mut self, id: WindowId) -> Result<()> {
        if self.open_icon(id)? {
            return Ok(());
        }
        match self.maximized_from.get(&id) {
            Some(&usual) => self.place(id, usual),
            None if self.follows_ewmh()? => self.ask_to_be_maximized(id, false),
            None => Ok(()),
        }
    }

    /// False if the window was shown already.
    fn open_icon(&mut self, id: WindowId) -> Result<bool> {
        let is_hidden = self.state(id)?.is_some_and(|state| !state.is_shown);
        if is_hidden {
            self.raise(id)?;
        }
        Ok(is_hidden)
    }

    fn follows_ewmh(&self) -> Result<bool> {
        Ok(window_list::managers_list(&self.server, &self.atoms)?.is_some())
    }

    fn ask_to_be_maximized(&self, id: WindowId, wanted: bool) -> Result<()> {
        let atoms = &self.atoms;
        let (across, down) =
            (atoms._NET_WM_STATE_MAXIMIZED_HORZ, atoms._NET_WM_STATE_MAXIMIZED_VERT);
        self.ask_manager(id, atoms._NET_WM_STATE, [wanted.into(), across, down, FROM_A_PAGER, 0])
    }

    /// The area, with its border, of the root's child that holds the window.
    fn outermost_area(&self, id: WindowId) -> Result<Option<Rect>> {
        let (connection, mut window) = (&self.server.connection, id);
        while let Some(tree) = unless_gone(connection.query_tree(window)?)?
            && ![self.server.root, NONE].contains(&tree.parent)
        {
            window = tree.parent;
        }
        Ok(unless_gone(connection.get_geometry(window)?)?.map(|outer| {
            let with_border = |length: u16| u32::from(length) + 2 * u32::from(outer.border_width);
            let (width, height) = (with_border(outer.width), with_border(outer.height));
            Rect { x: outer.x.into(), y: outer.y.into(), width, height }
        }))
    }

    /// How far from the frame's corner the position lies that a window of its gravity asks for.
    fn gravity_shift(&self, id: WindowId, frame: Rect, client: Rect) -> Result<(i32, i32)> {
        if self.server.number(id, self.atoms.WM_STATE)?.is_none() {
            return Ok((0, 0));
        }
        let hints = self.server.property(id, AtomEnum::WM_NORMAL_HINTS.into())?;
        let gravity = hints.and_then(|hints| WmSizeHints::from_reply(&hints).ok()??.win_gravity);
        let excess = |outer: u32, inner: u32| outer as i32 - inner as i32;
        Ok(match gravity.map(u32::from) {
            // The nine compass points are numbered by rows, from the north-west.
            Some(point @ 1..=9) => (
                excess(frame.width, client.width) * ((point as i32 - 1) % 3) / 2,
                excess(frame.height, client.height) * ((point as i32 - 1) / 3) / 2,
            ),
            _ if gravity == Some(Gravity::STATIC) => (client.x - frame.x, client.y - frame.y),
            _ => (0, 0),
        })
    }
}
