//! The witness's side of the protocol.

use std::{
    fs::File,
    io::Write,
    os::{fd::AsFd, unix::fs::FileExt},
    ptr,
    sync::{Arc, Mutex},
    thread,
    time::Duration,
};

use wayland_client::{
    Connection, Dispatch, QueueHandle, WEnum, delegate_noop,
    globals::{GlobalListContents, registry_queue_init},
    protocol::{
        wl_buffer::WlBuffer,
        wl_callback::WlCallback,
        wl_compositor::WlCompositor,
        wl_keyboard::{self, KeyState, WlKeyboard},
        wl_output::WlOutput,
        wl_pointer::{self, ButtonState, WlPointer},
        wl_registry::{self, WlRegistry},
        wl_seat::WlSeat,
        wl_shm::{Format, WlShm},
        wl_shm_pool::WlShmPool,
        wl_surface::WlSurface,
    },
};
use wayland_protocols::{
    wp::{
        pointer_constraints::zv1::client::{
            zwp_locked_pointer_v1::{self, ZwpLockedPointerV1},
            zwp_pointer_constraints_v1::{Lifetime, ZwpPointerConstraintsV1},
        },
        relative_pointer::zv1::client::{
            zwp_relative_pointer_manager_v1::ZwpRelativePointerManagerV1,
            zwp_relative_pointer_v1::{self, ZwpRelativePointerV1},
        },
        viewporter::client::{wp_viewport::WpViewport, wp_viewporter::WpViewporter},
    },
    xdg::shell::client::{
        xdg_surface::{self, XdgSurface},
        xdg_toplevel::{self, XdgToplevel},
        xdg_wm_base::{self, XdgWmBase},
    },
};
use xkbcommon_dl::{
    xkb_context_flags, xkb_keymap_compile_flags, xkb_keymap_format, xkb_state, xkbcommon_handle,
};

use super::notes::Notes;

const MARK: (i32, i32) = (301, 203);

const FRAME_SPACING: Duration = Duration::from_millis(50);

#[derive(PartialEq)]
pub enum Drawing {
    OnChange,
    /// A busy machine can cost a screen cast a frame, and only a later one makes up for it.
    Always,
}

pub struct Window {
    drawing: Drawing,
    buffer: Option<WlBuffer>,
    awaits_frame: bool,
    notes: Arc<Mutex<Notes>>,
    queue: QueueHandle<Self>,
    shm: WlShm,
    surface: WlSurface,
    viewport: WpViewport,
    cursor: WlSurface,
    constraints: ZwpPointerConstraintsV1,
    scale: f64,
    size: (i32, i32),
    background: u32,
    pointer: (f64, f64),
    buttons_down: i32,
    keys: *mut xkb_state,
}

impl Window {
    /// The seat has its pointer and keyboard already.
    pub fn run(
        connection: &Connection,
        monitor: usize,
        scale: f64,
        drawing: Drawing,
        notes: Arc<Mutex<Notes>>,
    ) {
        let (globals, mut events) = registry_queue_init::<Self>(connection).unwrap();
        let queue = &events.handle();
        let compositor: WlCompositor = globals.bind(queue, 1..=1, ()).unwrap();
        let shell: XdgWmBase = globals.bind(queue, 1..=1, ()).unwrap();
        let viewporter: WpViewporter = globals.bind(queue, 1..=1, ()).unwrap();
        let relative: ZwpRelativePointerManagerV1 = globals.bind(queue, 1..=1, ()).unwrap();
        let seat: WlSeat = globals.bind(queue, 5..=5, ()).unwrap();
        seat.get_keyboard(queue, ());
        relative.get_relative_pointer(&seat.get_pointer(queue, ()), queue, ());

        let mut outputs = globals.contents().clone_list();
        outputs.retain(|global| global.interface == "wl_output");
        outputs.sort_by_key(|global| global.name);
        let output: WlOutput = globals.registry().bind(outputs[monitor].name, 1, queue, ());
        let surface = compositor.create_surface(queue, ());
        let toplevel = shell.get_xdg_surface(&surface, queue, ()).get_toplevel(queue, ());
        toplevel.set_title("witness".into());
        toplevel.set_fullscreen(Some(&output));
        surface.commit();

        let mut window = Self {
            drawing,
            buffer: None,
            awaits_frame: false,
            notes,
            queue: queue.clone(),
            shm: globals.bind(queue, 1..=1, ()).unwrap(),
            viewport: viewporter.get_viewport(&surface, queue, ()),
            surface,
            cursor: compositor.create_surface(queue, ()),
            constraints: globals.bind(queue, 1..=1, ()).unwrap(),
            scale,
            size: (0, 0),
            background: 0xff10_2030,
            pointer: (0.0, 0.0),
            buttons_down: 0,
            keys: ptr::null_mut(),
        };
        while events.blocking_dispatch(&mut window).is_ok() {}
    }

    fn note(&self, change: impl FnOnce(&mut Notes)) {
        change(&mut self.notes.lock().unwrap());
    }

    /// Until it is told its size, it is a placeholder.
    fn draw(&mut self) {
        let (width, height) = if self.size.0 > 0 { self.size } else { (400, 300) };
        self.viewport.set_destination(width, height);
        let [width, height] = [width, height].map(|side| (f64::from(side) * self.scale) as i32);
        let (file, buffer) = self.paint(&self.surface, width, height, self.background);
        let mark = 4 * (MARK.1 * width + MARK.0) as u64;
        file.write_all_at(&0xffff_00ff_u32.to_le_bytes(), mark).unwrap();
        self.buffer = Some(buffer);
        self.commit();
    }

    fn commit(&mut self) {
        if self.size.0 > 0 && !std::mem::replace(&mut self.awaits_frame, true) {
            self.surface.frame(&self.queue, ());
        }
        self.surface.commit();
    }

    fn on_frame(&mut self) {
        self.awaits_frame = false;
        self.note(|notes| notes.is_shown = true);
        if self.drawing == Drawing::Always {
            thread::sleep(FRAME_SPACING);
            self.surface.attach(self.buffer.as_ref(), 0, 0);
            self.surface.damage(0, 0, 1, 1);
            self.commit();
        }
    }

    fn paint(&self, surface: &WlSurface, width: i32, height: i32, color: u32) -> (File, WlBuffer) {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&color.to_le_bytes().repeat((width * height) as usize)).unwrap();
        let pool = self.shm.create_pool(file.as_fd(), 4 * width * height, &self.queue, ());
        let buffer =
            pool.create_buffer(0, width, height, 4 * width, Format::Argb8888, &self.queue, ());
        pool.destroy();
        surface.attach(Some(&buffer), 0, 0);
        surface.damage(0, 0, i32::MAX, i32::MAX);
        (file, buffer)
    }

    fn on_pointer(&mut self, pointer: &WlPointer, event: wl_pointer::Event) {
        match event {
            wl_pointer::Event::Enter { serial, surface_x, surface_y, .. } => {
                self.pointer = (surface_x, surface_y);
                pointer.set_cursor(serial, Some(&self.cursor), 8, 8);
                self.paint(&self.cursor, 24, 24, 0xffff_0000);
                self.cursor.commit();
            }
            wl_pointer::Event::Motion { surface_x, surface_y, .. } => {
                self.pointer = (surface_x, surface_y);
                self.note(|notes| notes.moves_with_a_button += u32::from(self.buttons_down > 0));
            }
            wl_pointer::Event::Button { button, state, .. } => {
                let down = state == WEnum::Value(ButtonState::Pressed);
                self.on_button(pointer, ["left", "right", "middle"][button as usize - 0x110], down);
            }
            wl_pointer::Event::AxisDiscrete { discrete, .. } => {
                self.note(|notes| notes.events.push(format!("wheel {discrete}")));
            }
            _ => {}
        }
    }

    fn on_button(&mut self, pointer: &WlPointer, name: &str, down: bool) {
        self.buttons_down += if down { 1 } else { -1 };
        let [x, y] = [self.pointer.0, self.pointer.1].map(|part| (part * self.scale).floor());
        let edge = if down { "down" } else { "up" };
        self.note(|notes| notes.events.push(format!("{edge} {name} {x} {y}")));
        if down && name == "left" {
            self.background = 0xff00_a000;
            self.draw();
        }
        if !down && name == "right" && self.notes.lock().unwrap().is_game {
            let lifetime = Lifetime::Persistent;
            self.constraints.lock_pointer(&self.surface, pointer, None, lifetime, &self.queue, ());
            self.surface.commit();
        }
    }

    fn on_keyboard(&mut self, event: wl_keyboard::Event) {
        let xkb = xkbcommon_handle();
        match event {
            wl_keyboard::Event::Keymap { fd, size, .. } => {
                let mut text = vec![0; size as usize + 1];
                File::from(fd).read_exact_at(&mut text[..size as usize], 0).unwrap();
                // SAFETY: the text ends in a zero, and the keymap is checked.
                self.keys = unsafe {
                    let keymap = (xkb.xkb_keymap_new_from_string)(
                        (xkb.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_FLAGS),
                        text.as_ptr().cast(),
                        xkb_keymap_format::XKB_KEYMAP_FORMAT_TEXT_V1,
                        xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS,
                    );
                    (xkb.xkb_state_new)(keymap.as_mut().unwrap())
                };
            }
            wl_keyboard::Event::Enter { .. } => self.note(|notes| notes.has_focus = true),
            wl_keyboard::Event::Leave { .. } => self.note(|notes| notes.has_focus = false),
            wl_keyboard::Event::Modifiers { mods_depressed, mods_locked, group, .. } => {
                let Some(keys) = ptr::NonNull::new(self.keys).map(ptr::NonNull::as_ptr) else {
                    return;
                };
                // SAFETY: a state is never freed.
                unsafe {
                    (xkb.xkb_state_update_mask)(keys, mods_depressed, 0, mods_locked, 0, 0, group)
                };
            }
            wl_keyboard::Event::Key { key, state, .. } => {
                assert!(!self.keys.is_null(), "a key came before any keymap");
                // SAFETY: a state is never freed.
                let typed = unsafe { (xkb.xkb_state_key_get_utf32)(self.keys, key + 8) };
                let down = state == WEnum::Value(KeyState::Pressed);
                self.note(|notes| {
                    notes.text.extend(char::from_u32(typed).filter(|_| down && typed != 0));
                    notes.events.push(format!("{} {key}", if down { "press" } else { "release" }));
                });
            }
            _ => {}
        }
    }
}

macro_rules! handle {
    ($($Object:ty: |$window:pat_param, $object:pat_param, $event:pat_param| $body:expr;)*) => {$(
        impl Dispatch<$Object, ()> for Window {
            fn event(
                $window: &mut Self,
                $object: &$Object,
                $event: <$Object as wayland_client::Proxy>::Event,
                _: &(),
                _: &Connection,
                _: &QueueHandle<Self>,
            ) {
                $body
            }
        }
    )*};
}

handle! {
    WlPointer: |window, pointer, event| window.on_pointer(pointer, event);
    WlKeyboard: |window, _, event| window.on_keyboard(event);
    WlCallback: |window, _, _| window.on_frame();
    XdgWmBase: |_, shell, event| if let xdg_wm_base::Event::Ping { serial } = event {
        shell.pong(serial)
    };
    XdgToplevel: |window, _, event| if let xdg_toplevel::Event::Configure { width, height, .. } = event {
        window.size = (width, height)
    };
    XdgSurface: |window, surface, event| if let xdg_surface::Event::Configure { serial } = event {
        surface.ack_configure(serial);
        window.draw()
    };
    ZwpLockedPointerV1: |window, _, event| window.note(|notes| {
        notes.has_captured = matches!(event, zwp_locked_pointer_v1::Event::Locked)
    });
    ZwpRelativePointerV1: |window, _, event| {
        if let zwp_relative_pointer_v1::Event::RelativeMotion { dx, dy, .. } = event {
            window.note(|Notes { relative_motion: sum, .. }| *sum = (sum.0 + dx, sum.1 + dy))
        }
    };
}

impl Dispatch<WlRegistry, GlobalListContents> for Window {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_noop!(Window: ignore WlBuffer);
delegate_noop!(Window: ignore WlOutput);
delegate_noop!(Window: ignore WlSeat);
delegate_noop!(Window: ignore WlShm);
delegate_noop!(Window: ignore WlSurface);
delegate_noop!(Window: WlCompositor);
delegate_noop!(Window: WlShmPool);
delegate_noop!(Window: WpViewport);
delegate_noop!(Window: WpViewporter);
delegate_noop!(Window: ZwpPointerConstraintsV1);
delegate_noop!(Window: ZwpRelativePointerManagerV1);
