//! What the stage needs on Linux.

use std::{ffi::c_int, thread};

use winit::{
    event_loop::EventLoopBuilder,
    platform::{
        wayland,
        x11::{EventLoopBuilderExtX11, WindowAttributesExtX11},
    },
    window::WindowAttributes,
};
use x11_dl::xlib::{Display, Xlib};
use x11rb::{connection::Connection, protocol::xproto::VisualClass};

use crate::{desktop::Backend, stage::link};

pub const ADVICE: &str =
    "install libX11, libXcursor, libXi and libxkbcommon-x11, and use a screen of 24 bits";

/// A window of 32 bits takes a pixel's top byte for its opacity.
pub const OPAQUE: u32 = 0xff00_0000;

pub fn prepare_event_loop<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    if Backend::has_opened_wayland() {
        wayland::EventLoopBuilderExtWayland::with_wayland(builder);
        return Ok(());
    }
    builder.with_x11();
    // x11-dl keeps the library loaded, and with it the handler.
    if let Ok(xlib) = Xlib::open() {
        // SAFETY: the handler has the signature that Xlib calls, and never touches the display.
        unsafe { (xlib.XSetIOErrorHandler)(Some(on_display_lost)) };
    }
    Ok(())
}

/// Xlib exits the process if this returns, which would cut the trace short.
extern "C" fn on_display_lost(_: *mut Display) -> c_int {
    link::lose_display();
    loop {
        thread::park();
    }
}

/// Frames have eight bits a channel. On any other screen the server converts them, if it offers such
/// windows at all.
pub fn prepare_window(attributes: WindowAttributes) -> Result<WindowAttributes, String> {
    if Backend::has_opened_wayland() {
        return Ok(wayland::WindowAttributesExtWayland::with_name(attributes, "clickhost", ""));
    }
    let (connection, index) = x11rb::connect(None).map_err(|error| error.to_string())?;
    let screen = &connection.setup().roots[index];
    let depths = screen.allowed_depths.iter().filter(|depth| [24, 32].contains(&depth.depth));
    let fitting = depths.flat_map(|depth| &depth.visuals).filter(|visual| {
        let masks = [visual.red_mask, visual.green_mask, visual.blue_mask];
        visual.class == VisualClass::TRUE_COLOR && masks == [0xff_0000, 0xff00, 0xff]
    });
    let visual = fitting.map(|visual| visual.visual_id).min_by_key(|id| *id != screen.root_visual);
    visual.map(|id| attributes.with_x11_visual(id)).ok_or_else(|| {
        format!(
            "the screen has {} bits, and the X server offers no window of 24",
            screen.root_depth
        )
    })
}

/// Without a device, ALSA prints a page of complaints.
pub fn silence_sound_library() {
    let _ = alsa::Output::local_error_handler();
}
