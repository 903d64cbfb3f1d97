//! What programs, scripts and clicks ask of the manager.

use x11rb::{
    CURRENT_TIME,
    protocol::{
        Event,
        xproto::{
            Allow, ChangeWindowAttributesAux, ClientMessageEvent, ConfigWindow,
            ConfigureRequestEvent, ConfigureWindowAux, ConnectionExt, EventMask, NotifyDetail,
            NotifyMode, Window,
        },
    },
};

use super::{
    Manager, Step,
    client::{Client, Wish},
    hints::Hints,
    showing::ICONIC,
};

const REMOVE: u32 = 0;
const ADD: u32 = 1;

impl Manager {
    pub(super) fn answer(&mut self, event: Event) -> Step {
        match event {
            Event::MapRequest(request) => self.admit(request.window),
            Event::ConfigureRequest(request) => self.configure(&request),
            Event::ClientMessage(message) => self.obey(&message),
            Event::DestroyNotify(notice) => self.forget(notice.window),
            Event::UnmapNotify(notice) => {
                // A program withdraws a window that is hidden already by sending this itself.
                let is_sent = notice.response_type & 0x80 != 0;
                self.unmapped(notice.window, is_sent)
            }
            Event::ButtonPress(press) => {
                let focused = self.clicked(press.event);
                self.connection.allow_events(Allow::REPLAY_POINTER, CURRENT_TIME)?;
                focused
            }
            Event::FocusIn(notice)
                if notice.detail != NotifyDetail::POINTER
                    && [NotifyMode::NORMAL, NotifyMode::WHILE_GRABBED].contains(&notice.mode) =>
            {
                self.mark_active(notice.event)
            }
            // A game may change the resolution.
            Event::ConfigureNotify(notice) if notice.window == self.root => {
                (self.screen.width, self.screen.height) =
                    (notice.width.into(), notice.height.into());
                self.clients.iter().try_for_each(|client| self.arrange(client))
            }
            _ => Ok(()),
        }
    }

    fn admit(&mut self, id: Window) -> Step {
        if self.index_of(id).is_none() {
            let hints = Hints::read(&self.connection, &self.atoms, id)?;
            let size = self.connection.get_geometry(id)?.reply()?;
            let events = ChangeWindowAttributesAux::new().event_mask(EventMask::FOCUS_CHANGE);
            self.connection.change_window_attributes(id, &events)?;
            self.catch_clicks(id)?;
            let size = (size.width.into(), size.height.into());
            self.clients.push(Client::new(id, hints, size, self.screen));
        }
        self.activate(id)
    }

    fn unmapped(&mut self, id: Window, is_sent: bool) -> Step {
        let Some(index) = self.index_of(id) else { return Ok(()) };
        let client = &mut self.clients[index];
        if !is_sent && client.own_unmaps > 0 {
            client.own_unmaps -= 1;
            return Ok(());
        }
        self.withdraw(id)
    }

    /// A window that fills the screen stays where it is in the stack, or it would bury a dialog for good.
    fn clicked(&mut self, id: Window) -> Step {
        match self.index_of(id) {
            Some(index) if self.clients[index].fills_screen() => self.focus(id),
            _ => self.activate(id),
        }
    }

    fn configure(&mut self, request: &ConfigureRequestEvent) -> Step {
        let Some(index) = self.index_of(request.window) else {
            let granted = ConfigureWindowAux::from_configure_request(request);
            self.connection.configure_window(request.window, &granted)?;
            return Ok(());
        };
        let has = |part| request.value_mask.contains(part);
        let wish = Wish {
            x: has(ConfigWindow::X).then_some(request.x.into()),
            y: has(ConfigWindow::Y).then_some(request.y.into()),
            width: has(ConfigWindow::WIDTH).then_some(request.width.into()),
            height: has(ConfigWindow::HEIGHT).then_some(request.height.into()),
        };
        let client = &mut self.clients[index];
        client.hints = Hints::read(&self.connection, &self.atoms, client.id)?;
        client.is_maximized &= client.can_fill(self.screen);
        client.adjust(&wish, self.screen);
        self.arrange(&self.clients[index])
    }

    fn obey(&mut self, message: &ClientMessageEvent) -> Step {
        let (id, kind, data, atoms) =
            (message.window, message.type_, message.data.as_data32(), self.atoms);
        let Some(index) = self.index_of(id) else { return Ok(()) };
        let client = &mut self.clients[index];
        if kind == atoms._NET_ACTIVE_WINDOW {
            return self.activate(id);
        } else if kind == atoms._NET_CLOSE_WINDOW {
            return self.send_protocol(id, atoms.WM_DELETE_WINDOW);
        } else if kind == atoms.WM_CHANGE_STATE && data[0] == ICONIC {
            return self.minimize(index);
        } else if kind == atoms._NET_MOVERESIZE_WINDOW {
            let part = |place: usize| (data[0] >> (7 + place) & 1 == 1).then_some(data[place]);
            let [x, y] = [1, 2].map(|place| part(place).map(u32::cast_signed));
            client.place(&Wish { x, y, width: part(3), height: part(4) });
            client.is_maximized = false;
        } else if kind == atoms._NET_WM_STATE {
            let names = |state| data[1..3].contains(&state);
            let changed = |now: bool| data[0] == ADD || data[0] != REMOVE && !now;
            if names(atoms._NET_WM_STATE_FULLSCREEN) {
                client.is_full_screen = changed(client.is_full_screen);
            }
            if names(atoms._NET_WM_STATE_MAXIMIZED_HORZ)
                || names(atoms._NET_WM_STATE_MAXIMIZED_VERT)
            {
                client.is_maximized = changed(client.is_maximized) && client.can_fill(self.screen);
            }
        }
        self.arrange(&self.clients[index])
    }
}
