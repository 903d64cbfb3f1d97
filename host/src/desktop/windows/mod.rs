//! Windows 10 and later.

mod capture;
mod console;
mod display;
mod hearing;
mod input;
mod keyboard;
mod layout;
mod listener;
mod privacy;
mod process;
mod win32;
mod windows;

pub use console::{discard_typed_input, drain_terminal, enable_terminal_colors, on_signal};
pub use privacy::{create_private_folder, is_private_file, is_private_folder};
pub use process::{detach, require_intact_arguments, sharpen_timers, shell_quote};
pub use windows::own_window;
use winit::{event_loop::EventLoopBuilder, platform::windows::EventLoopBuilderExtWindows};

use super::Desktop;
pub use super::special_names::is_special_file_name;
use crate::failure::Result;

/// The ABI requires them of all code.
pub const NEEDS_UNWIND_TABLES: bool = true;
pub const DESKTOP_ADVICE: &str =
    "run clickhost on an unlocked desktop, not as a service or over SSH";
pub const LISTENING_ADVICE: &str =
    "let clickhost set a keyboard hook, which security software may forbid";
pub const STAGE_ADVICE: &str = DESKTOP_ADVICE;

pub fn open() -> Result<Box<dyn Desktop>> {
    Ok(Box::new(win32::Win32::open()?))
}

pub fn allow_any_thread<T>(builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    builder.with_any_thread(true);
    Ok(())
}

/// WASAPI prints nothing.
pub fn silence_sound_library() {}

/// The usual way for Win32 to fail: zero, and the reason in the thread's last error.
fn succeeded(result: windows_sys::core::BOOL) -> std::io::Result<()> {
    if result == 0 { Err(std::io::Error::last_os_error()) } else { Ok(()) }
}
