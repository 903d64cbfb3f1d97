#[path = "../../../e2e/support/case.rs"]
#[allow(dead_code, reason = "the Linux tests use the rest")]
mod case;
#[path = "../../../e2e/support/skeleton.rs"]
#[allow(dead_code, reason = "the Linux tests use the rest")]
mod skeleton;
#[path = "../../../e2e/support/trace.rs"]
#[allow(dead_code, reason = "the Linux tests use the rest")]
pub mod trace;
#[path = "../../../e2e/support/waiting.rs"]
mod waiting;
mod window;
mod xserver;

use std::path::{Path, PathBuf};

pub use case::{Case, Done, Running};
pub use skeleton::Skeleton;
pub use waiting::eventually;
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
