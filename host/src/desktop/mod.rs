//! The desktop boundary: the contract, the choice of a back end, and a folder for each.

mod choice;
mod clipboard;
mod contract;
mod debts;
pub mod guardian;
mod hotkeys;
mod keys;
mod monitors;
mod mouse;
#[cfg(any(target_os = "macos", all(target_os = "linux", feature = "xcap")))]
mod portable;
#[cfg(target_os = "linux")]
pub mod private;
pub mod simulated;
mod titles;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod x11;

pub use choice::{ADVICE, Backend};
#[cfg(target_os = "linux")]
use contract::OnEnd;
pub use contract::{
    Clipboard, Desktop, Device, Hearing, Heed, Keyboard, Layer, Listener, Pending, Pointer,
    Request, Screen, UserInput, Window, WindowId, WindowState, Windows, no_background,
};
use contract::{broken, unavailable};
pub use debts::stand_guard;
pub use hotkeys::Hotkey;
pub(crate) use hotkeys::Modifiers;
pub use keys::Key;
pub use monitors::Monitors;
pub use mouse::{MouseButton, Notch};
pub use titles::{only_window_titled, windows_titled};
