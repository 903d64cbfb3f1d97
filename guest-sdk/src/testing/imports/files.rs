//! The root folder.

use super::*;

/// 1 January 2026, at noon.
const CHANGED: i64 = 1_767_268_800;

fn names(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|name| !["", "."].contains(name)).collect()
}

/// The first name of `file` that follows `folder`, as an entry.
fn entry_beneath(folder: &[&str], file: &str, size: usize) -> Option<Entry> {
    let names = names(file);
    let name = names.get(folder.len())?;
    let is_folder = names.len() > folder.len() + 1;
    let size = if is_folder { 0 } else { size as u64 };
    let is_beneath = folder.iter().zip(&names).all(|(one, other)| same_name(one, other));
    is_beneath.then(|| Entry { name: (*name).into(), is_folder, size, changed: CHANGED })
}

fn same_name(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}

fn missing(path: &str) -> FileError {
    FileError::Missing(format!("there is no file {path}"))
}

pub fn read(path: &str) -> Result<Vec<u8>, FileError> {
    let wanted = names(path).join("/");
    world(|world| {
        let alike =
            || world.files.iter().find(|(file, _)| same_name(&names(file).join("/"), &wanted));
        world.files.get(path).or_else(|| alike().map(|(_, content)| content)).cloned()
    })
    .ok_or_else(|| missing(path))
}

pub fn read_text(path: &str) -> Result<String, FileError> {
    read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

pub fn inspect(path: &str) -> Result<Entry, FileError> {
    let mut names = names(path);
    let Some(name) = names.pop() else {
        return Ok(Entry { name: String::new(), is_folder: true, size: 0, changed: CHANGED });
    };
    let siblings = entries(&names.join("/")).unwrap_or_default();
    siblings.into_iter().find(|entry| same_name(&entry.name, name)).ok_or_else(|| missing(path))
}

pub fn entries(folder: &str) -> Result<Vec<Entry>, FileError> {
    let names = names(folder);
    let mut found: Vec<Entry> = world(|world| {
        let files = world.files.iter();
        files.filter_map(|(file, content)| entry_beneath(&names, file, content.len())).collect()
    });
    found.sort_by(|one, other| one.name.cmp(&other.name));
    found.dedup();
    if found.is_empty() && !names.is_empty() { Err(missing(folder)) } else { Ok(found) }
}

pub fn script_folder() -> String {
    world(|world| world.script_folder.clone())
}

pub fn out_of_reach(levels: u8, path: &str) {
    let event = format!("out of reach {levels} {path}");
    // Each swap checks the script again.
    if world(|world| world.events.iter().all(|(_, earlier)| *earlier != event)) {
        record(event);
    }
}
