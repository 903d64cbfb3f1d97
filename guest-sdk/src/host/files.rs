//! Reading beneath the root folder.

use super::{Host, imports};
use crate::{Entry, FileError};

/// Reads a file beneath the root folder while compiling or restoring.
pub fn read_file(path: &str) -> Result<Vec<u8>, FileError> {
    imports::files::read(path)
}

/// Reads and decodes a text file beneath the root folder while compiling or restoring.
pub fn read_text(path: &str) -> Result<String, FileError> {
    imports::files::read_text(path)
}

/// What lies at a path beneath the root folder, while compiling or restoring.
pub fn inspect_file(path: &str) -> Result<Entry, FileError> {
    imports::files::inspect(path)
}

/// The path from the root to the script's folder, with `/` between names. It may be empty.
pub fn script_folder() -> String {
    imports::files::script_folder()
}

/// As [`Host::out_of_reach`], while compiling.
pub fn out_of_reach(levels: u8, path: &str) {
    imports::files::out_of_reach(levels, path);
}

impl Host {
    /// Reads a file beneath the root folder.
    pub fn read_file(&mut self, path: &str) -> Result<Vec<u8>, FileError> {
        self.before_call();
        imports::files::read(path)
    }

    /// Reads and decodes a text file beneath the root folder.
    pub fn read_text(&mut self, path: &str) -> Result<String, FileError> {
        self.before_call();
        imports::files::read_text(path)
    }

    /// What lies at a path beneath the root folder.
    pub fn inspect_file(&mut self, path: &str) -> Result<Entry, FileError> {
        self.before_call();
        imports::files::inspect(path)
    }

    /// What a folder holds, in the order of the names.
    pub fn folder_entries(&mut self, folder: &str) -> Result<Vec<Entry>, FileError> {
        self.before_call();
        imports::files::entries(folder)
    }

    /// Says that the script meant `path`, counted from the folder `levels` above its own, which is
    /// outside the root. The host can then name the `--root` that would reach it.
    pub fn out_of_reach(&mut self, levels: u8, path: &str) {
        self.before_call();
        imports::files::out_of_reach(levels, path);
    }
}
