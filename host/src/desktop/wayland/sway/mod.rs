//! What sway's IPC adds to the protocols of wlroots: a stop key, and windows.

mod bindings;
mod ipc;
mod windows;

pub use bindings::{Bindings, unbind};
pub use ipc::Ipc;
pub use windows::SwayWindows;
