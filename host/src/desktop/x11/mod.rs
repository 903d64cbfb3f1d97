//! The X11 desktop: buttons and keys through enigo, and everything else through a connection that is kept.

mod capture;
mod keyboard;
mod keymap;
mod keysyms;
mod listener;
mod pointer_lag;
mod windows;

use std::{env, time::Duration};

use enigo::{Axis, Enigo, Mouse, Settings};
use x11rb::{
    CURRENT_TIME,
    connection::{Connection, RequestConnection},
    protocol::{
        Event,
        xproto::{
            ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, MOTION_NOTIFY_EVENT,
        },
        xtest::ConnectionExt as _,
    },
    rust_connection::RustConnection,
};

use self::{
    capture::Capture, keyboard::Keyboard, listener::Listening, pointer_lag::PointerLag,
    windows::Windows,
};
use crate::{
    bindings::{Button, Point, Rect},
    desktop,
    desktop::{
        Desktop, Hearing, Key, Listener, Monitors, Pointer, Screen, Stroke, Window, WindowId,
        WindowState, broken, unavailable,
    },
    failure::{Result, Status},
    pixels::picture::Frame,
};

pub struct X11 {
    connection: RustConnection,
    root: u32,
    monitors: Monitors,
    is_wayland: bool,
    has_window_manager: bool,
    enigo: Enigo,
    lag: PointerLag,
    keyboard: Keyboard,
    capture: Capture,
    windows: Windows,
    listening: Option<Listening>,
}

impl X11 {
    pub fn open() -> Result<Self> {
        let in_wayland_session = env::var_os("WAYLAND_DISPLAY")
            .is_some_and(|name| !name.is_empty())
            || env::var_os("XDG_SESSION_TYPE").is_some_and(|kind| kind == "wayland");
        let (connection, index) =
            x11rb::connect(None).map_err(|error| match env::var("DISPLAY") {
                Ok(display) if !display.is_empty() => unavailable(format!(
                    "cannot open the display {display}: {}",
                    crate::failure::plain(error)
                )),
                _ if in_wayland_session => unavailable("this Wayland session has no X11 display"),
                _ => unavailable("DISPLAY is not set"),
            })?;
        let screen = connection.setup().roots[index].clone();
        let has = |extension: &'static str| {
            connection.extension_information(extension).is_ok_and(|found| found.is_some())
        };
        if let Some(missing) = ["XTEST", "XKEYBOARD"].into_iter().find(|extension| !has(extension))
        {
            return Err(unavailable(format!("the X server lacks the {missing} extension")));
        }
        connection
            .change_window_attributes(
                screen.root,
                &ChangeWindowAttributesAux::new().event_mask(EventMask::STRUCTURE_NOTIFY),
            )
            .map_err(unavailable)?;
        Ok(Self {
            root: screen.root,
            monitors: Monitors::one(Rect {
                x: 0,
                y: 0,
                width: screen.width_in_pixels.into(),
                height: screen.height_in_pixels.into(),
            }),
            is_wayland: in_wayland_session || has("XWAYLAND"),
            has_window_manager: screen
                .current_input_masks
                .contains(EventMask::SUBSTRUCTURE_REDIRECT),
            enigo: Enigo::new(&Settings { linux_delay: 0, ..Settings::default() })
                .map_err(unavailable)?,
            keyboard: Keyboard::new(&connection).map_err(unavailable)?,
            capture: Capture::new(&connection, &screen)?,
            windows: Windows::new(&connection, screen.root).map_err(unavailable)?,
            lag: PointerLag::default(),
            listening: None,
            connection,
        })
    }

    fn follow_changes(&mut self) {
        while let Ok(Some(event)) = self.connection.poll_for_event() {
            match event {
                Event::ConfigureNotify(resized) if resized.window == self.root => {
                    let (width, height) = (resized.width.into(), resized.height.into());
                    self.monitors = Monitors::one(Rect { x: 0, y: 0, width, height });
                }
                Event::XkbMapNotify(_)
                | Event::XkbNewKeyboardNotify(_)
                | Event::MappingNotify(_) => self.keyboard.forget_layout(),
                _ => {}
            }
        }
    }
}

impl Desktop for X11 {
    fn monitors(&mut self) -> &Monitors {
        self.follow_changes();
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn desktop::Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn desktop::Windows> {
        Ok(self)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(self)
    }

    fn warnings(&self) -> Vec<String> {
        let wayland = "this is a Wayland session: input reaches only X11 windows, other windows read as black, \
                       and the stop key is heard only in X11 windows; log in to an X11 session for the whole desktop";
        Vec::from_iter(self.is_wayland.then(|| wayland.into()))
    }

    fn summary(&mut self) -> String {
        format!("X11, captured through {}", self.capture.method(&self.connection))
    }
}

impl Pointer for X11 {
    fn position(&mut self) -> Result<Point> {
        let reply =
            self.connection.query_pointer(self.root).map_err(broken)?.reply().map_err(broken)?;
        Ok(self.lag.correct(Point { x: reply.root_x.into(), y: reply.root_y.into() }))
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.lag.moved(target);
        // Not through enigo, which asks for the list of all devices before each event.
        let (x, y) = (target.x as i16, target.y as i16);
        self.connection
            .xtest_fake_input(MOTION_NOTIFY_EVENT, 0, CURRENT_TIME, self.root, x, y, 0)
            .map_err(broken)?
            .check()
            .map_err(broken)
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        self.lag.clicked();
        if stroke != Stroke::Press {
            self.lag.released(match button {
                Button::Left => KeyButMask::BUTTON1,
                Button::Middle => KeyButMask::BUTTON2,
                Button::Right => KeyButMask::BUTTON3,
            });
        }
        self.enigo.button(button.for_enigo(), stroke.into()).map_err(input_lost)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        self.lag.clicked();
        self.lag.released(if down { KeyButMask::BUTTON5 } else { KeyButMask::BUTTON4 });
        self.enigo.scroll(if down { 1 } else { -1 }, Axis::Vertical).map_err(input_lost)
    }

    fn is_click_held_back(&mut self) -> Result<bool> {
        let down = || self.connection.query_pointer(self.root)?.reply().map(|pointer| pointer.mask);
        Ok(self.has_window_manager && self.lag.is_release_queued(down).map_err(broken)?)
    }
}

impl desktop::Keyboard for X11 {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        self.keyboard.strike(&self.connection, &mut self.enigo, key, stroke).map_err(broken)
    }

    fn type_key(&mut self, key: Key) -> Result<()> {
        self.keyboard.type_key(&self.connection, &mut self.enigo, key).map_err(broken)
    }

    fn time_until_ready(&mut self, key: Key) -> Result<Duration> {
        self.follow_changes();
        self.keyboard.time_until_ready(&self.connection, key).map_err(broken)
    }

    fn settling_time(&self) -> Duration {
        self.keyboard.settling_time()
    }
}

impl Screen for X11 {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.capture.grab(&self.connection, area)
    }

    fn capture_bands(&mut self, area: Rect, visit: &mut dyn FnMut(&Frame)) -> Result<()> {
        self.capture.grab_bands(&self.connection, area, visit)
    }
}

impl desktop::Windows for X11 {
    fn list(&mut self) -> Result<Vec<Window>> {
        self.windows.list(&self.connection).map_err(broken)
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        self.windows.state(&self.connection, id).map_err(broken)
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        self.windows.is_on_top_at(&self.connection, id, point).map_err(broken)
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        self.windows.has_focus(&self.connection, id).map_err(broken)
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        self.windows.raise(&self.connection, id).map_err(broken)
    }

    fn close(&mut self, id: WindowId) -> Result<()> {
        self.windows.close(&self.connection, id).map_err(broken)
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        self.windows.ask_for_attention(&self.connection, id).map_err(broken)
    }

    fn can_confine(&self) -> Result<()> {
        if self.is_wayland {
            return Err(Status::Refused.because("--window cannot be enforced in a Wayland session, which hides other windows from clickhost"));
        }
        Ok(())
    }
}

impl Hearing for X11 {
    fn listen(&mut self, with_mouse: bool, listener: Listener) -> Result<()> {
        let listening = Listening::start(with_mouse, self.keyboard.own_presses(), listener);
        self.listening = Some(listening.map_err(|error| {
            Status::NoDesktop
                .because(error.to_string())
                .with_help("use an X server with the XInput 2 extension")
        })?);
        Ok(())
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        let is_heard = self.listening.as_ref().is_some_and(|listening| listening.hears(key));
        if is_heard { Ok(()) } else { Err(key.missing_from_keyboard()) }
    }
}

/// enigo's own messages for this name causes that are not the cause.
fn input_lost(_: enigo::InputError) -> crate::failure::Failure {
    broken("the connection to the X server was lost")
}

impl Drop for X11 {
    fn drop(&mut self) {
        let _ = self.keyboard.give_back_keys(&self.connection);
    }
}
