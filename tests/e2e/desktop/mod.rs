//! The real binary on X servers that each test starts.

mod arranging;
mod capabilities;
mod confinement;
mod contract;
mod grabs;
mod holds;
mod input;
mod killing;
mod live;
mod managers;
mod mappings;
mod modifiers;
mod monitors;
mod motion;
mod private;
mod programs;
mod random_plugins;
mod recording;
mod screen;
mod servers;
mod stage;
mod stop_command;
mod stopping;
mod storage;
mod terminal;
mod toggling;
mod tools;
mod typing;
mod uopilot;
mod watching;

use crate::support::{TestWindow, XServer};

/// A server with one window over the whole screen, and no window manager.
fn plain_desktop() -> (XServer, TestWindow) {
    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    (server, window)
}
