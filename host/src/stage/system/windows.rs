//! What the stage needs on Windows.

use winit::{event_loop::EventLoopBuilder, platform::windows::EventLoopBuilderExtWindows};

pub const ADVICE: &str = "run clickhost on an unlocked desktop, not as a service or over SSH";

pub fn allow_any_thread<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    Ok(())
}

/// WASAPI prints nothing.
pub fn silence_sound_library() {}
