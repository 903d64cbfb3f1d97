//! A way to call a process that needs no process number, since those are reused. It is a FIFO, which
//! has a reader for exactly as long as its owner lives.

use std::{
    env,
    ffi::CString,
    fs::{self, File},
    io::{self, Read, Write},
    os::unix::{ffi::OsStrExt, fs::OpenOptionsExt},
    path::{Path, PathBuf},
    thread,
};

use super::is_private_folder;

/// The same with or without a session's variables, as from a shortcut or over SSH.
pub fn usual_runtime_folder() -> PathBuf {
    let user = rustix::process::geteuid().as_raw();
    let named = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
    let mut sessions = named.into_iter().chain([format!("/run/user/{user}").into()]);
    match sessions.find(|folder| folder.is_absolute() && is_private_folder(folder)) {
        Some(folder) => folder.join("clickhost"),
        None => format!("/tmp/clickhost-{user}").into(),
    }
}

/// Answers at its path until it is dropped.
pub struct Doorbell(PathBuf);

impl Doorbell {
    /// It is made under the same name with a dot before it, so that it never looks abandoned.
    pub fn install(
        folder: &Path,
        name: &str,
        answer: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let (unready, path) = (folder.join(format!(".{name}")), folder.join(name));
        let text = CString::new(unready.as_os_str().as_bytes())?;
        // SAFETY: the path ends in a zero.
        if unsafe { libc::mkfifo(text.as_ptr(), 0o600) } != 0 {
            return Err(io::Error::last_os_error());
        }
        // With a writer of its own, a read waits for a byte and never meets the end.
        let mut fifo = File::options().read(true).write(true).open(&unready)?;
        fs::rename(&unready, &path)?;
        thread::Builder::new().spawn(move || {
            while fifo.read_exact(&mut [0]).is_ok() {
                answer();
            }
        })?;
        Ok(Self(path))
    }

    /// Whether its owner lives. One that a killed process has left is removed.
    pub fn is_answered(path: &Path) -> bool {
        !matches!(open(path), Ok(None))
    }

    pub fn ring(path: &Path) -> io::Result<()> {
        match open(path)?.map(|mut fifo| fifo.write_all(&[0])) {
            Some(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(()),
        }
    }
}

fn open(path: &Path) -> io::Result<Option<File>> {
    match File::options().write(true).custom_flags(libc::O_NONBLOCK).open(path) {
        Err(error) if error.raw_os_error() == Some(libc::ENXIO) => {
            let _ = fs::remove_file(path);
            Ok(None)
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

impl Drop for Doorbell {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}
