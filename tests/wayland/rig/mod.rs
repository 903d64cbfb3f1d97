//! Compositors and buses that a test starts, and the programs that stand for others on them.

mod daemon;
mod dialog;
mod gnome;
mod notes;
mod stand_in;
mod sway;
mod user;
mod window;
mod witness;

use std::{os::unix::net::UnixStream, path::Path};

pub use dialog::Answer;
pub use gnome::Gnome;
pub use stand_in::{Behaviour, StandIn};
pub use sway::Sway;
pub use user::{CONTROL, ESCAPE, F8};
use wayland_client::Connection;
pub use witness::Witness;

fn connect(socket: &Path) -> Connection {
    Connection::from_socket(UnixStream::connect(socket).unwrap()).unwrap()
}
