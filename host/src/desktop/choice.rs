//! Which back end drives the real desktop.

use std::{
    fmt,
    str::FromStr,
    sync::atomic::{AtomicBool, Ordering},
};

use super::Desktop;
use crate::failure::{Failure, Result, Status};

/// What usually helps when the desktop cannot be opened or does not answer.
pub const ADVICE: &str = if cfg!(windows) {
    "run clickhost on an unlocked desktop, not as a service or over SSH"
} else if cfg!(target_os = "macos") {
    "allow your terminal Accessibility and Screen Recording in System Settings, under Privacy & Security"
} else {
    "run clickhost inside an X11 session, with DISPLAY set, or a Wayland one, with WAYLAND_DISPLAY"
};

/// A way to drive the real desktop, parsed from its name.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    name: &'static str,
    open: fn() -> Result<Box<dyn Desktop>>,
}

const WLROOTS: &str = "wlroots";
const PORTAL: &str = "portal";

static HAS_OPENED_WAYLAND: AtomicBool = AtomicBool::new(false);

/// Those of this build, the usual one first.
const BACKENDS: &[Backend] = &[
    #[cfg(target_os = "linux")]
    Backend { name: "x11", open: || Ok(Box::new(super::x11::X11::open()?)) },
    #[cfg(target_os = "linux")]
    Backend { name: WLROOTS, open: || Ok(Box::new(super::wayland::Wlroots::open()?)) },
    #[cfg(target_os = "linux")]
    Backend { name: PORTAL, open: || Ok(Box::new(super::wayland::Portal::open()?)) },
    #[cfg(windows)]
    Backend { name: "win32", open: || Ok(Box::new(super::win32::Win32::open()?)) },
    #[cfg(any(target_os = "macos", all(target_os = "linux", feature = "xcap")))]
    Backend { name: "portable", open: || Ok(Box::new(super::portable::Portable::open()?)) },
];

impl Backend {
    /// The user's choice, or else the one that suits this session.
    pub(crate) fn or_usual(chosen: Option<Self>) -> Self {
        chosen.or_else(|| offered_by_wayland()?.parse().ok()).unwrap_or(BACKENDS[0])
    }

    pub(crate) fn is_wayland(self) -> bool {
        [WLROOTS, PORTAL].contains(&self.name)
    }

    /// A script's own window belongs on the desktop that it drives.
    #[cfg(target_os = "linux")]
    pub(crate) fn has_opened_wayland() -> bool {
        HAS_OPENED_WAYLAND.load(Ordering::Relaxed)
    }

    /// In place of one that would ask the user, for a plugin that cannot reach the desktop.
    pub(crate) fn bystander(self) -> Option<Self> {
        #[cfg(target_os = "linux")]
        if self.name == PORTAL {
            return Some(Self {
                open: || Ok(Box::new(super::wayland::Bystander::open()?)),
                ..self
            });
        }
        None
    }

    /// What to tell the user first, since opening may wait for them.
    pub(crate) fn notice(self) -> Option<&'static str> {
        (self.name == PORTAL).then_some(
            "if the desktop asks, allow remote interaction and share the monitors that are needed",
        )
    }

    pub(crate) fn open(self) -> Result<Box<dyn Desktop>> {
        HAS_OPENED_WAYLAND.store(self.is_wayland(), Ordering::Relaxed);
        (self.open)()
    }
}

fn offered_by_wayland() -> Option<&'static str> {
    #[cfg(target_os = "linux")]
    return super::wayland::Offer::of_session().map(|offer| match offer {
        super::wayland::Offer::Wlroots => WLROOTS,
        super::wayland::Offer::Portal => PORTAL,
    });
    #[cfg(not(target_os = "linux"))]
    None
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
