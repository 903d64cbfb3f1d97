//! Which back end drives the real desktop.

use std::{fmt, str::FromStr};

use super::Desktop;
use crate::failure::{Failure, Result, Status};

/// What usually helps when the desktop cannot be opened or does not answer.
pub const ADVICE: &str = if cfg!(windows) {
    "run clickhost on an unlocked desktop, not as a service or over SSH"
} else if cfg!(target_os = "macos") {
    "allow your terminal Accessibility and Screen Recording in System Settings, under Privacy & Security"
} else {
    "run clickhost inside an X11 session, with DISPLAY set"
};

/// A way to drive the real desktop, parsed from its name.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    name: &'static str,
    open: fn() -> Result<Box<dyn Desktop>>,
}

/// Those of this build, the usual one first.
const BACKENDS: &[Backend] = &[
    #[cfg(target_os = "linux")]
    Backend { name: "x11", open: || Ok(Box::new(super::x11::X11::open()?)) },
    #[cfg(windows)]
    Backend { name: "win32", open: || Ok(Box::new(super::win32::Win32::open()?)) },
    #[cfg(any(target_os = "macos", all(target_os = "linux", feature = "xcap")))]
    Backend { name: "portable", open: || Ok(Box::new(super::portable::Portable::open()?)) },
];

impl Backend {
    /// The user's choice, or else the one that suits this session.
    pub(crate) fn or_usual(chosen: Option<Self>) -> Self {
        chosen.unwrap_or(BACKENDS[0])
    }

    pub(crate) fn open(self) -> Result<Box<dyn Desktop>> {
        (self.open)()
    }
}

impl FromStr for Backend {
    type Err = Failure;

    fn from_str(name: &str) -> Result<Self> {
        let found = BACKENDS.iter().find(|backend| backend.name.eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names = Vec::from_iter(BACKENDS.iter().map(|backend| backend.name)).join(", ");
            let is_left_out = cfg!(target_os = "linux") && name == "portable";
            let remedy = if is_left_out { "; build it with `--features xcap`" } else { "" };
            Status::Usage
                .because(format!("this build has no back end `{name}`, only {names}{remedy}"))
        })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(formatter)
    }
}
