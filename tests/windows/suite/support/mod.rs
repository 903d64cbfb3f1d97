#[path = "../../../e2e/support/case.rs"]
#[allow(dead_code, reason = "the Linux tests use the rest")]
mod case;
#[path = "../../../e2e/support/trace.rs"]
#[allow(dead_code, reason = "the Linux tests use the rest")]
pub mod trace;
mod window;
mod xserver;

use std::{
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

pub use case::{Case, Done, Running};
pub use window::{CONTROL, SHIFT, TestWindow};
pub use xserver::XServer;

pub const BINARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/clickhost");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Spares each test the compiling of the built-ins.
pub fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")
}

/// The deadline is no measure of speed: it only turns a hang into a failure.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}
