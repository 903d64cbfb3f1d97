//! Linux, through X11.

mod capture;
mod keyboard;
mod keymap;
mod keysyms;
mod listener;
mod pointer_lag;
mod windows;
mod x11;

use std::num::NonZero;

use winit::{event_loop::EventLoopBuilder, platform::x11::EventLoopBuilderExtX11};

use super::Desktop;
pub use super::unix::*;
use crate::failure::Result;

pub const DESKTOP_ADVICE: &str = "run clickhost inside an X11 session, with DISPLAY set";
pub const LISTENING_ADVICE: &str = "use an X server with the XInput 2 extension";
pub const STAGE_ADVICE: &str = "install libX11, libXcursor, libXi and libxkbcommon-x11";

pub fn open() -> Result<Box<dyn Desktop>> {
    Ok(Box::new(x11::X11::open()?))
}

/// By default the kernel may let this thread oversleep by 50 µs.
pub fn sharpen_timers() {
    let _ = rustix::thread::set_current_timer_slack(NonZero::new(1));
}

pub fn allow_any_thread<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    Ok(())
}

/// Without a device, ALSA prints a page of complaints.
pub fn silence_sound_library() {
    let _ = alsa::Output::local_error_handler();
}
