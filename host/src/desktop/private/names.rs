//! The user's desktops, by name. Each is a folder that its owner keeps locked, so a name is free the
//! moment that process has gone.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use super::Address;
use crate::{
    data::folders,
    failure::{Failure, Result, Status},
    os,
};

/// A dot-file, which the `files` grant never reads, whatever the root folder.
const AUTHORITY: &str = ".Xauthority";
const DISPLAY: &str = "display";
const START_POLL: Duration = Duration::from_millis(10);
/// A desktop that the line before has started in the background may not have its name yet.
const TIME_TO_CLAIM: Duration = Duration::from_secs(2);

/// A name, until this is dropped.
pub struct Claim {
    folder: PathBuf,
    _lock: File,
}

/// The folder of all names, locked, so that none is seen while it is half made.
struct Register {
    folder: PathBuf,
    _lock: File,
}

impl Claim {
    pub fn new(name: &str) -> Result<Self> {
        let register = Register::open()?;
        if register.names().iter().any(|taken| taken == name) {
            return Err(Status::Usage
                .because(format!("there is a desktop called `{name}` already"))
                .with_help("give this one another name with --name"));
        }
        let folder = register.folder.join(name);
        let locked = os::create_private_folder(&folder).and_then(|()| lock(&folder));
        Ok(Self { _lock: locked.map_err(|error| Failure::unwritable(&folder, error))?, folder })
    }

    pub fn authority(&self) -> PathBuf {
        self.folder.join(AUTHORITY)
    }

    pub fn server_log(&self) -> PathBuf {
        self.folder.join("server.log")
    }

    /// Lets runs in.
    pub fn publish(&self, display: u32) -> Result<()> {
        let path = self.folder.join(DISPLAY);
        folders::write_atomically(&path, &[display.to_string().as_bytes()])
            .map_err(|error| Failure::unwritable(&path, error))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

impl Register {
    fn open() -> Result<Self> {
        let folder = os::runtime_folder("desktops")?;
        Ok(Self {
            _lock: lock(&folder).map_err(|error| Failure::unreadable(&folder, error))?,
            folder,
        })
    }

    /// Removes what killed processes have left.
    fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            match File::open(entry.path()).map(|folder| folder.try_lock().is_ok()) {
                Ok(true) => drop(fs::remove_dir_all(entry.path())),
                Ok(false) => names.extend(entry.file_name().into_string()),
                Err(_) => {}
            }
        }
        names.sort();
        names
    }
}

fn lock(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.lock().map(|()| file)
}

pub fn names() -> Result<Vec<String>> {
    Ok(Register::open()?.names())
}

/// Waits for a desktop that is still starting.
pub fn find(name: &str) -> Result<Address> {
    let start = Instant::now();
    loop {
        let register = Register::open()?;
        let (names, folder) = (register.names(), register.folder.join(name));
        if !names.iter().any(|known| known == name) && start.elapsed() > TIME_TO_CLAIM {
            return Err(unknown(name, &names));
        }
        let published = fs::read_to_string(folder.join(DISPLAY)).unwrap_or_default();
        if let Ok(display) = published.parse() {
            return Ok(Address { display, authority: folder.join(AUTHORITY) });
        }
        drop(register);
        thread::sleep(START_POLL);
    }
}

fn unknown(name: &str, names: &[String]) -> Failure {
    let help = if names.is_empty() {
        format!("none is running; start it with `clickhost desktop --name {name} -- PROGRAM`")
    } else {
        format!("your desktops are: {}", names.join(", "))
    };
    Status::Usage.because(format!("there is no desktop called `{name}`")).with_help(help)
}
