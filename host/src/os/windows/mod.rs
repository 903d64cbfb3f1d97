//! Windows 10 and later.

mod console;
mod privacy;
mod process;

pub use console::{
    discard_typed_input, drain_terminal, enable_terminal_colors, on_signal, own_window,
};
pub use privacy::{create_private_folder, is_private_file, is_private_folder};
pub use process::{detach, is_under_wine, require_intact_arguments, sharpen_timers, shell_quote};

pub use super::special_names::is_special_file_name;

/// The ABI requires them of all code.
pub const NEEDS_UNWIND_TABLES: bool = true;

/// The usual way for Win32 to fail: zero, and the reason in the thread's last error.
pub fn succeeded(result: windows_sys::core::BOOL) -> std::io::Result<()> {
    if result == 0 { Err(std::io::Error::last_os_error()) } else { Ok(()) }
}

/// Windows has no such limit.
pub fn survive_file_size_limit() {}

/// Nor one on address space.
pub fn is_constrained() -> bool {
    false
}
