//! What the stage needs on macOS.

use winit::{event_loop::EventLoopBuilder, window::WindowAttributes};

pub const ADVICE: &str = "use --dry-run with --preview to see a script's window";

/// A pixel's top byte must be 0 here.
pub const OPAQUE: u32 = 0;

pub fn prepare_event_loop<T>(_builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    Err("macOS allows windows only on the main thread, which runs the script".into())
}

/// Core Audio prints nothing.
pub fn silence_sound_library() {}

pub fn prepare_window(attributes: WindowAttributes) -> Result<WindowAttributes, String> {
    Ok(attributes)
}
