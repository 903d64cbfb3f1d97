//! The variables that lead a program to a private desktop, and away from the user's.

use std::{env, ffi::OsString, path::PathBuf, process::Command};

const SET: [(&str, &str); 10] = [
    // Were it unset, libwayland would try `wayland-0`.
    ("WAYLAND_DISPLAY", ""),
    ("XDG_SESSION_TYPE", "x11"),
    ("GDK_BACKEND", "x11"),
    ("CLUTTER_BACKEND", "x11"),
    ("QT_QPA_PLATFORM", "xcb"),
    ("SDL_VIDEODRIVER", "x11"),
    ("SDL_VIDEO_DRIVER", "x11"),
    ("MOZ_ENABLE_WAYLAND", "0"),
    ("ELECTRON_OZONE_PLATFORM_HINT", "x11"),
    // A portal shows its dialogs on the user's desktop.
    ("GTK_USE_PORTAL", "0"),
];

/// These name the user's compositor, terminal, session manager and input method.
const REMOVED: [&str; 11] = [
    "WAYLAND_SOCKET",
    "SWAYSOCK",
    "I3SOCK",
    "HYPRLAND_INSTANCE_SIGNATURE",
    "WINDOWID",
    "SESSION_MANAGER",
    "DESKTOP_STARTUP_ID",
    "XDG_ACTIVATION_TOKEN",
    "GTK_IM_MODULE",
    "QT_IM_MODULE",
    "XMODIFIERS",
];

/// How to reach a private desktop.
pub struct Address {
    pub(super) display: u32,
    pub(super) authority: PathBuf,
}

impl Address {
    /// Makes it the desktop of this process, of its libraries and of all that it starts.
    ///
    /// # Safety
    ///
    /// The process must have no other thread.
    pub unsafe fn enter(&self) {
        // SAFETY: no other thread can be reading the environment.
        unsafe {
            REMOVED.into_iter().for_each(|name| env::remove_var(name));
            self.variables().for_each(|(name, value)| env::set_var(name, value));
        }
    }

    pub(super) fn lead(&self, command: &mut Command) {
        for name in REMOVED {
            command.env_remove(name);
        }
        command.envs(self.variables());
    }

    fn variables(&self) -> impl Iterator<Item = (&'static str, OsString)> {
        let own = [
            ("DISPLAY", format!(":{}", self.display).into()),
            ("XAUTHORITY", self.authority.clone().into()),
        ];
        SET.into_iter().map(|(name, value)| (name, value.into())).chain(own)
    }
}
