//! The desktop boundary: the contract, the choice of a back end, and a folder for each.

mod choice;
mod clipboard;
mod contract;
mod keys;
mod monitors;
#[cfg(any(target_os = "macos", all(target_os = "linux", feature = "xcap")))]
mod portable;
pub mod simulated;
mod titles;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

pub use choice::{ADVICE, Backend};
pub use contract::{
    Clipboard, Desktop, Hearing, Keyboard, Listener, Pending, Pointer, Request, Screen, UserInput,
    Window, WindowId, WindowState, Windows,
};
use contract::{broken, unavailable};
pub use keys::{Key, Stroke};
pub use monitors::Monitors;
pub use titles::{only_window_titled, windows_titled};
