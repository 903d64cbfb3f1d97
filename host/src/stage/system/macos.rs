//! What the stage needs on macOS.

use winit::event_loop::EventLoopBuilder;

pub const ADVICE: &str = "use --dry-run with --preview to see a script's window";

pub fn allow_any_thread<T>(_builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    Err("macOS allows windows only on the main thread, which runs the script".into())
}

/// Core Audio prints nothing.
pub fn silence_sound_library() {}
