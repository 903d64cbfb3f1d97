//! Where clickhost keeps things.

use std::{
    env, fs,
    io::{self, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use directories::ProjectDirs;

/// Holds script storage and the user's plugins.
pub fn data() -> Option<PathBuf> {
    choose("CLICKHOST_DATA_DIR", ProjectDirs::data_dir)
}

/// Holds compiled plugins.
pub fn cache() -> Option<PathBuf> {
    choose("CLICKHOST_CACHE_DIR", ProjectDirs::cache_dir)
}

pub fn plugins() -> Option<PathBuf> {
    data().map(|folder| folder.join("plugins"))
}

fn choose(variable: &str, default: fn(&ProjectDirs) -> &Path) -> Option<PathBuf> {
    let chosen = env::var_os(variable).filter(|value| !value.is_empty());
    chosen
        .map(PathBuf::from)
        .or_else(|| ProjectDirs::from("", "", "clickhost").map(|folders| default(&folders).into()))
}

/// Replaces a file with one that only its owner can read. A crash leaves the old file or the new.
pub fn write_atomically(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    parts.iter().try_for_each(|part| file.write_all(part))?;
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}

/// The folder that a file is in, which is `.` for a bare name.
pub fn parent(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file's length and time of change, which tell that it was written without reading it.
pub fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    fs::metadata(path).and_then(|metadata| Ok((metadata.len(), metadata.modified()?))).ok()
}
