//! What the stage needs on Windows.

use winit::{
    event_loop::EventLoopBuilder, platform::windows::EventLoopBuilderExtWindows,
    window::WindowAttributes,
};

pub const ADVICE: &str = "run clickhost on an unlocked desktop, not as a service or over SSH";

/// A pixel's top byte must be 0 here.
pub const OPAQUE: u32 = 0;

pub fn prepare_event_loop<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    Ok(())
}

/// WASAPI prints nothing.
pub fn silence_sound_library() {}

pub fn prepare_window(attributes: WindowAttributes) -> Result<WindowAttributes, String> {
    Ok(attributes)
}
