//! What the stage needs on Linux.

use winit::{event_loop::EventLoopBuilder, platform::x11::EventLoopBuilderExtX11};

pub const ADVICE: &str = "install libX11, libXcursor, libXi and libxkbcommon-x11";

pub fn allow_any_thread<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    Ok(())
}

/// Without a device, ALSA prints a page of complaints.
pub fn silence_sound_library() {
    let _ = alsa::Output::local_error_handler();
}
