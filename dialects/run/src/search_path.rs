//! Where a named file is looked for.
//!
//! The original counts every name from its `scripts` folder, wherever in it the script lies. That may
//! be the root, the script's own folder, or any between them, or it may lie above the root.

use clickhost_sdk::{FileError, out_of_reach, script_folder};

/// How deep in a `scripts` folder a script is expected to lie, at most.
const LEVELS_ABOVE: u8 = 3;

/// The path that `name` was found at, and what `read` gave for it.
pub fn find<T>(
    name: &str,
    mut read: impl FnMut(&str) -> Result<T, FileError>,
) -> Result<(String, T), FileError> {
    let missing = match read(name) {
        Err(missing @ FileError::Missing(_)) => missing,
        other => return other.map(|content| (name.into(), content)),
    };
    let own_folder = script_folder();
    let mut folder = own_folder.as_str();
    while !folder.is_empty() {
        let path = format!("{folder}/{name}");
        match read(&path) {
            Err(FileError::Missing(_)) => {
                folder = folder.rsplit_once('/').map_or("", |(above, _)| above)
            }
            other => return other.map(|content| (path, content)),
        }
    }
    (1..=LEVELS_ABOVE).for_each(|levels| out_of_reach(levels, name));
    Err(missing)
}
