//! What no Wayland desktop allows, with the way round it.

use crate::failure::{Failure, Status};

const PRIVATE_DESKTOP: &str = "start the program with `clickhost desktop -- PROGRAM`, and the \
    script with `clickhost run --desktop NAME`";

pub fn needs_private_desktop(reason: &str) -> Failure {
    Status::Refused.because(reason).with_help(PRIVATE_DESKTOP)
}

pub fn no_windows() -> Failure {
    needs_private_desktop(
        "this Wayland desktop does not let a program see or control other windows",
    )
}

pub fn no_clipboard() -> Failure {
    needs_private_desktop("clickhost cannot use the clipboard of a Wayland desktop")
}

pub fn no_recording() -> Failure {
    Status::NoDesktop.because("Wayland shows no program what you do in another").with_help(
        "start the program with `clickhost desktop -- PROGRAM`, and use `--desktop NAME`",
    )
}

pub fn no_stop_key(reason: impl Into<String>) -> Failure {
    Status::NoDesktop.because(reason).with_help(
        "bind a key to the command `clickhost stop`: on GNOME and KDE that is a custom shortcut \
         in the keyboard settings, and elsewhere a line of the compositor's configuration",
    )
}
