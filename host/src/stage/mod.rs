//! A plugin's own window, and sound.

mod app;
mod input;
mod link;
mod speaker;
#[cfg_attr(target_os = "linux", path = "system/linux.rs")]
#[cfg_attr(target_os = "macos", path = "system/macos.rs")]
#[cfg_attr(windows, path = "system/windows.rs")]
mod system;
mod window;

pub use speaker::Speaker;
pub use system::ADVICE;
pub use window::StageWindow;
