//! The user's own mouse and keyboard on sway.

use std::{io::Write, os::fd::AsFd, path::Path};

use wayland_client::{
    Connection, Dispatch, Proxy, QueueHandle,
    globals::registry_queue_init,
    protocol::{wl_pointer::ButtonState, wl_seat::WlSeat},
};
use wayland_protocols_misc::zwp_virtual_keyboard_v1::client::{
    zwp_virtual_keyboard_manager_v1::ZwpVirtualKeyboardManagerV1,
    zwp_virtual_keyboard_v1::ZwpVirtualKeyboardV1,
};
use wayland_protocols_wlr::virtual_pointer::v1::client::{
    zwlr_virtual_pointer_manager_v1::ZwlrVirtualPointerManagerV1,
    zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1,
};

pub const ESCAPE: u32 = 1;
pub const F8: u32 = 66;
/// A bit among the modifiers.
pub const CONTROL: u32 = 4;

const KEYMAP: &str =
    "xkb_keymap { xkb_keycodes { include \"evdev\" }; xkb_types { include \"complete\" };
    xkb_compat { include \"complete\" }; xkb_symbols { include \"pc+us\" }; };\0";

pub struct User {
    connection: Connection,
    pointer: ZwlrVirtualPointerV1,
    keyboard: ZwpVirtualKeyboardV1,
}

struct Deaf;

impl<I: Proxy, Data> Dispatch<I, Data> for Deaf {
    fn event(_: &mut Self, _: &I, _: I::Event, _: &Data, _: &Connection, _: &QueueHandle<Self>) {}
}

impl User {
    pub fn join(socket: &Path) -> Self {
        let connection = super::connect(socket);
        let (globals, queue) = registry_queue_init::<Deaf>(&connection).unwrap();
        let queue = &queue.handle();
        let seat: WlSeat = globals.bind(queue, 1..=1, ()).unwrap();
        let pointers: ZwlrVirtualPointerManagerV1 = globals.bind(queue, 1..=1, ()).unwrap();
        let keyboards: ZwpVirtualKeyboardManagerV1 = globals.bind(queue, 1..=1, ()).unwrap();
        let pointer = pointers.create_virtual_pointer(Some(&seat), queue, ());
        let keyboard = keyboards.create_virtual_keyboard(&seat, queue, ());
        let mut keymap = tempfile::tempfile().unwrap();
        keymap.write_all(KEYMAP.as_bytes()).unwrap();
        keyboard.keymap(1, keymap.as_fd(), KEYMAP.len() as u32);
        connection.roundtrip().unwrap();
        Self { connection, pointer, keyboard }
    }

    /// On a desktop of 1280×800.
    pub fn move_to(&self, x: u32, y: u32) {
        self.pointer.motion_absolute(0, 2 * x + 1, 2 * y + 1, 2 * 1280, 2 * 800);
        self.pointer.frame();
        self.connection.roundtrip().unwrap();
    }

    pub fn middle_button(&self, down: bool) {
        self.pointer.button(
            0,
            0x112,
            if down { ButtonState::Pressed } else { ButtonState::Released },
        );
        self.pointer.frame();
        self.connection.roundtrip().unwrap();
    }

    pub fn tap(&self, code: u32) {
        [1, 0].into_iter().for_each(|state| self.keyboard.key(0, code, state));
        self.connection.roundtrip().unwrap();
    }

    pub fn hold(&self, modifiers: u32) {
        self.keyboard.modifiers(modifiers, 0, 0, 0);
        self.connection.roundtrip().unwrap();
    }
}
