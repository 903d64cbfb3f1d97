//! Starting a thread, which a limit on processes can refuse. `thread::spawn` would panic then.

use std::thread::{Builder, JoinHandle};

use crate::failure::{Result, Status, plain};

pub fn start_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>> {
    Builder::new().spawn(work).map_err(|error| {
        Status::Limit
            .because(format!("the system gives clickhost no more threads: {}", plain(error)))
            .with_help("raise this process's limits, which `ulimit -a` shows")
    })
}
