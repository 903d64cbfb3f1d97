//! Showing, hiding, stacking and focusing windows.

use std::sync::atomic::Ordering;

use x11rb::{
    CURRENT_TIME, NONE,
    protocol::xproto::{
        Atom, AtomEnum, ButtonIndex, CONFIGURE_NOTIFY_EVENT, ClientMessageEvent,
        ConfigureNotifyEvent, ConfigureWindowAux, ConnectionExt, EventMask, GrabMode, InputFocus,
        ModMask, StackMode, Window,
    },
};

use super::{Manager, Step, client::Client};
use crate::bindings::Rect;

const WITHDRAWN: u32 = 0;
const NORMAL: u32 = 1;
pub const ICONIC: u32 = 3;

impl Manager {
    /// Shows it on top, beneath only its own dialogs, and gives it the focus.
    pub(super) fn activate(&mut self, id: Window) -> Step {
        let Some(index) = self.index_of(id) else { return Ok(()) };
        self.clients[index].is_minimized = false;
        self.arrange(&self.clients[index])?;
        let dialogs = self.clients.iter().filter(|client| client.hints.owner == Some(id));
        for raised in Vec::from_iter([id].into_iter().chain(dialogs.map(|dialog| dialog.id))) {
            self.clients.sort_by_key(|client| client.id == raised);
            let on_top = ConfigureWindowAux::new().stack_mode(StackMode::ABOVE);
            self.connection.configure_window(raised, &on_top)?;
        }
        self.connection.map_window(id)?;
        self.focus(id)?;
        self.publish_list()
    }

    /// The last window that is shown stays so, since nothing here would let the user bring it back.
    pub(super) fn minimize(&mut self, index: usize) -> Step {
        let shown = self.clients.iter().filter(|client| !client.is_minimized).count();
        let client = &mut self.clients[index];
        if client.is_minimized || shown == 1 {
            return Ok(());
        }
        client.is_minimized = true;
        client.own_unmaps += 1;
        let id = client.id;
        self.connection.unmap_window(id)?;
        self.arrange(&self.clients[index])?;
        self.pass_focus_from(id)
    }

    pub(super) fn withdraw(&mut self, id: Window) -> Step {
        self.set(id, self.atoms.WM_STATE, self.atoms.WM_STATE, &[WITHDRAWN, NONE])?;
        self.connection.ungrab_button(ButtonIndex::ANY, id, ModMask::ANY)?;
        self.forget(id)
    }

    pub(super) fn forget(&mut self, id: Window) -> Step {
        let Some(index) = self.index_of(id) else { return Ok(()) };
        self.clients.remove(index);
        self.pass_focus_from(id)?;
        self.publish_list()
    }

    /// Tells the window where it is even if that has not changed, since its program waits for an answer.
    pub(super) fn arrange(&self, client: &Client) -> Step {
        let (id, border, atoms) = (client.id, client.border(), &self.atoms);
        let Rect { x, y, width, height } = client.area(self.screen);
        let place = ConfigureWindowAux::new().x(x).y(y).width(width).height(height);
        self.connection.configure_window(id, &place.border_width(border))?;
        let notice = ConfigureNotifyEvent {
            response_type: CONFIGURE_NOTIFY_EVENT,
            event: id,
            window: id,
            x: x as i16,
            y: y as i16,
            width: width as u16,
            height: height as u16,
            border_width: border as u16,
            ..ConfigureNotifyEvent::default()
        };
        self.connection.send_event(false, id, EventMask::STRUCTURE_NOTIFY, notice)?;
        let states = [
            (client.is_maximized, atoms._NET_WM_STATE_MAXIMIZED_HORZ),
            (client.is_maximized, atoms._NET_WM_STATE_MAXIMIZED_VERT),
            (client.is_full_screen, atoms._NET_WM_STATE_FULLSCREEN),
            (client.is_minimized, atoms._NET_WM_STATE_HIDDEN),
        ];
        let states = states.into_iter().filter_map(|(holds, state)| holds.then_some(state));
        self.set(id, atoms._NET_WM_STATE, AtomEnum::ATOM, &Vec::from_iter(states))?;
        let state = if client.is_minimized { ICONIC } else { NORMAL };
        self.set(id, atoms.WM_STATE, atoms.WM_STATE, &[state, NONE])
    }

    pub(super) fn focus(&mut self, id: Window) -> Step {
        if self.index_of(id).is_some_and(|index| self.clients[index].hints.accepts_focus) {
            self.connection.set_input_focus(InputFocus::POINTER_ROOT, id, CURRENT_TIME)?;
        } else {
            self.send_protocol(id, self.atoms.WM_TAKE_FOCUS)?;
        }
        self.mark_active(id)
    }

    /// Clicks on the active window go straight to it, so the manager costs a script no time.
    pub(super) fn mark_active(&mut self, id: Window) -> Step {
        if id == self.active || self.index_of(id).is_none() {
            return Ok(());
        }
        if self.index_of(self.active).is_some() {
            self.catch_clicks(self.active)?;
        }
        self.active = id;
        self.connection.ungrab_button(ButtonIndex::ANY, id, ModMask::ANY)?;
        self.set(self.root, self.atoms._NET_ACTIVE_WINDOW, AtomEnum::WINDOW, &[id])
    }

    /// The keyboard is frozen too, so that what is typed after the click follows the focus.
    pub(super) fn catch_clicks(&self, id: Window) -> Step {
        let (press, frozen, any) = (EventMask::BUTTON_PRESS, GrabMode::SYNC, ButtonIndex::ANY);
        self.connection.grab_button(
            false,
            id,
            press,
            frozen,
            frozen,
            NONE,
            NONE,
            any,
            ModMask::ANY,
        )?;
        Ok(())
    }

    pub(super) fn send_protocol(&self, id: Window, protocol: Atom) -> Step {
        let data = [protocol, CURRENT_TIME, 0, 0, 0];
        let message = ClientMessageEvent::new(32, id, self.atoms.WM_PROTOCOLS, data);
        self.connection.send_event(false, id, EventMask::NO_EVENT, message)?;
        Ok(())
    }

    pub(super) fn publish_list(&self) -> Step {
        let ids = Vec::from_iter(self.clients.iter().map(|client| client.id));
        for list in [self.atoms._NET_CLIENT_LIST, self.atoms._NET_CLIENT_LIST_STACKING] {
            self.set(self.root, list, AtomEnum::WINDOW, &ids)?;
        }
        // Whoever hears of a window must find it shown and focused.
        self.connection.get_input_focus()?.reply()?;
        self.census.has_window.store(!ids.is_empty(), Ordering::Release);
        self.census.has_had_window.fetch_or(!ids.is_empty(), Ordering::Release);
        Ok(())
    }

    /// To the topmost window that is shown, or else to a minimized one, which comes back.
    fn pass_focus_from(&mut self, id: Window) -> Step {
        let heir = self.clients.iter().max_by_key(|client| !client.is_minimized);
        match heir.map(|heir| (heir.id, heir.is_minimized)) {
            Some((heir, true)) => self.activate(heir),
            _ if self.active != id => Ok(()),
            Some((heir, false)) => self.focus(heir),
            None => {
                self.active = NONE;
                self.set(self.root, self.atoms._NET_ACTIVE_WINDOW, AtomEnum::WINDOW, &[NONE])
            }
        }
    }
}
