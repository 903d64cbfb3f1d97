mod case;
pub mod pages;
mod skeleton;
pub mod trace;
mod waiting;
mod window;
mod xserver;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Arc, LazyLock, Mutex},
};

pub use case::{Case, Done, Running};
use clickhost::Runtime;
pub use skeleton::Skeleton;
pub use waiting::eventually;
pub use window::TestWindow;
pub use xserver::{ESCAPE, F8, XServer};

pub const BINARY: &str = env!("CARGO_BIN_EXE_clickhost");

pub static RUNTIME: LazyLock<Runtime> =
    LazyLock::new(|| Runtime::new(Some(shared_cache())).unwrap());

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Spares each test the compiling of the built-ins.
pub fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")
}

/// Output that a test can read while it is being written.
#[derive(Clone, Default)]
pub struct Captured(Arc<Mutex<Vec<u8>>>);

impl Captured {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.lock().unwrap()).into_owned()
    }
}

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
