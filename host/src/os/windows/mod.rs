//! Windows 10 and later.

mod console;
mod doorbell;
mod privacy;
mod process;

pub use console::{
    discard_typed_input, drain_terminal, enable_terminal_colors, on_signal, own_window,
    terminal_processes,
};
pub use doorbell::{Doorbell, usual_runtime_folder};
pub use privacy::{create_private_folder, is_private_file, is_private_folder};
pub use process::{
    become_helper, detach, is_under_wine, own_program, processor_time, rename,
    require_intact_arguments, resident_memory, sharpen_timers, shell_quote, standard_output,
    unnamed_file,
};

pub use super::special_names::is_special_file_name;

/// The usual way for Win32 to fail: zero, and the reason in the thread's last error.
pub fn succeeded(result: windows_sys::core::BOOL) -> std::io::Result<()> {
    if result == 0 { Err(std::io::Error::last_os_error()) } else { Ok(()) }
}

/// Windows has no such limit.
pub fn survive_file_size_limit() {}

/// Nor one on address space.
pub fn is_address_space_limited() -> bool {
    false
}
