//! Which way of driving the desktop this session offers.

use std::{env, fs};

use x11rb::{
    connection::{Connection, RequestConnection},
    protocol::randr::ConnectionExt,
};

use super::{display::Display, portal, wlroots};

#[derive(Clone, Copy)]
pub enum Offer {
    Wlroots,
    Portal,
}

impl Offer {
    /// `None` leaves the session to X11. Without `WAYLAND_DISPLAY`, that connects to nothing.
    pub fn of_session() -> Option<Self> {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
        if !is_set("WAYLAND_DISPLAY") || is_set("CLICKHOST_CAPTURE") {
            return None;
        }
        let display = Display::connect().ok()?;
        let has_x11 = is_set("DISPLAY");
        // Someone who points DISPLAY at Xvfb, as `xvfb-run` does, wants the real desktop left alone.
        if has_x11 && !holds_x_display(&display) && is_xwayland() == Some(false) {
            return None;
        }
        if wlroots::is_offered(&display) {
            return Some(Self::Wlroots);
        }
        (!has_x11 || portal::is_offered()).then_some(Self::Portal)
    }
}

/// Spares asking Xwayland, which a compositor starts only when somebody connects.
fn holds_x_display(display: &Display) -> bool {
    let holder = || {
        let name = env::var("DISPLAY").ok()?;
        let number: u32 = name.strip_prefix(':')?.split('.').next()?.parse().ok()?;
        let lock = fs::read_to_string(format!("/tmp/.X{number}-lock")).ok()?;
        lock.trim_matches([' ', '\n', '\0']).parse().ok()
    };
    holder() == Some(display.compositor.pid.as_raw_pid())
}

/// Before version 23.1, only the names of its outputs tell.
fn is_xwayland() -> Option<bool> {
    let (server, screen) = x11rb::connect(None).ok()?;
    let first_output = || {
        let root = server.setup().roots[screen].root;
        let resources = server.randr_get_screen_resources_current(root).ok()?.reply().ok()?;
        server.randr_get_output_info(*resources.outputs.first()?, 0).ok()?.reply().ok()
    };
    Some(
        server.extension_information("XWAYLAND").ok()?.is_some()
            || first_output().is_some_and(|output| output.name.starts_with(b"XWAYLAND")),
    )
}
