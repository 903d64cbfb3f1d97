//! Where the focus and the pointer are for the confined window, by the events that it gets.

use x11rb::protocol::{
    Event,
    xproto::{NotifyDetail, NotifyMode},
};

use crate::desktop::{Device, WindowId};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Place {
    /// Nothing has happened since the watch began.
    #[default]
    Unknown,
    Inside,
    Outside,
    /// Grabbed for the root window, as launchers, lockers and window managers do.
    Root,
}

#[derive(Default)]
pub struct Whereabouts {
    pub window: Option<WindowId>,
    places: [Place; 2],
}

impl Whereabouts {
    pub fn of(&mut self, device: Device) -> &mut Place {
        &mut self.places[device as usize]
    }

    pub fn hear(&mut self, event: &Event, root: WindowId) {
        let (device, has_come, window, mode, detail) = match event {
            Event::FocusIn(it) => (Device::Keyboard, true, it.event, it.mode, it.detail),
            Event::FocusOut(it) => (Device::Keyboard, false, it.event, it.mode, it.detail),
            Event::EnterNotify(it) => (Device::Pointer, true, it.event, it.mode, it.detail),
            Event::LeaveNotify(it) => (Device::Pointer, false, it.event, it.mode, it.detail),
            _ => return,
        };
        // The focus moves during a grab too, and the keys do not follow it. The last kind of event
        // only tells where the pointer is.
        if mode == NotifyMode::WHILE_GRABBED || detail == NotifyDetail::POINTER {
            return;
        }
        let is_root = window == root;
        let is_confined = Some(window) == self.window;
        let place = self.of(device);
        if is_confined {
            let is_inside = has_come || detail == NotifyDetail::INFERIOR;
            *place = if is_inside { Place::Inside } else { Place::Outside };
        } else if is_root
            && has_come
            && mode == NotifyMode::GRAB
            && [NotifyDetail::INFERIOR, NotifyDetail::NONLINEAR].contains(&detail)
        {
            *place = Place::Root;
        } else if is_root && !has_come && *place == Place::Root {
            *place = Place::Outside;
        }
    }
}
