//! A desktop of the script's own: an X server that holds one program. Once a process has entered it,
//! the `x11` back end drives it like any other.

mod cookie;
mod environment;
mod hosting;
mod manager;
mod names;
mod server;
mod stuck_keys;

pub use environment::Address;
pub use hosting::{Hosting, News, Plan};
pub use names::{find, names};
pub use server::ServerKind;
