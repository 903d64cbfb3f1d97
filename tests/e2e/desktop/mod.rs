//! The real binary on X servers that each test starts.

mod arranging;
mod capabilities;
mod confinement;
mod contract;
mod input;
mod managers;
mod mappings;
mod monitors;
mod programs;
mod screen;
mod servers;
mod stage;
mod stopping;
mod storage;
mod terminal;
mod tools;
mod typing;
mod watching;

use crate::support::{TestWindow, XServer};

/// A server with one window over the whole screen, and no window manager.
fn plain_desktop() -> (XServer, TestWindow) {
    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    (server, window)
}
