//! Which back end drives the real desktop.

use super::Desktop;
use crate::failure::Result;

/// What usually helps when the desktop cannot be opened or does not answer.
pub const ADVICE: &str = if cfg!(windows) {
    "run clickhost on an unlocked desktop, not as a service or over SSH"
} else if cfg!(target_os = "macos") {
    "allow your terminal Accessibility and Screen Recording in System Settings, under Privacy & Security"
} else {
    "run clickhost inside an X11 session, with DISPLAY set"
};

pub fn open() -> Result<Box<dyn Desktop>> {
    #[cfg(target_os = "linux")]
    let desktop = super::x11::X11::open();
    #[cfg(target_os = "macos")]
    let desktop = super::portable::Portable::open();
    #[cfg(windows)]
    let desktop = super::win32::Win32::open();
    Ok(Box::new(desktop?))
}
