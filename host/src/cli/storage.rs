//! `clickhost storage`.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use super::{args::StorageArguments, terminal};
use crate::{
    data::{folders, script, storage::Storage},
    failure::{Failure, Result, Status},
    os,
    policy::limits,
    session::Options,
    text::printable::{self, count},
};

/// In bytes, with room for a number within what file systems allow.
const LONGEST_NAME: usize = 200;

pub fn storage(arguments: &StorageArguments) -> Result<Status> {
    let identity = script::identity_of_file(&arguments.script)?;
    let mut storage = Storage::of_script(Options::default().storage_folder(), identity);
    let script = arguments.script.display();
    if let Some(folder) = &arguments.export {
        export(&storage, &chosen_keys(&storage, arguments)?, folder, arguments.force)?;
    }
    if arguments.clear {
        let cleared = if arguments.keys.is_empty() {
            storage.clear()?
        } else {
            let keys = chosen_keys(&storage, arguments)?;
            keys.iter().try_for_each(|key| storage.remove(key).map(drop))?;
            keys.len()
        };
        terminal::remark(
            "note",
            &format!("cleared {} of {script}", count(cleared as u64, "value")),
        );
    } else if arguments.export.is_none() {
        let keys = chosen_keys(&storage, arguments)?;
        for key in &keys {
            let size = limits::size(storage.load(key)?.unwrap_or_default().len());
            terminal::print(&format!("{size:>10}  {}\n", printable::line(key)));
        }
        if keys.is_empty() {
            terminal::remark("note", &format!("{script} has kept nothing"));
        }
    }
    Ok(Status::Finished)
}

fn chosen_keys(storage: &Storage, arguments: &StorageArguments) -> Result<Vec<String>> {
    let mut keys = storage.keys()?;
    if let Some(unknown) = arguments.keys.iter().find(|key| !keys.contains(key)) {
        let script = arguments.script.display();
        return Err(Status::Usage.because(format!("{script} has kept nothing under `{unknown}`")));
    }
    keys.retain(|key| arguments.keys.is_empty() || arguments.keys.contains(key));
    Ok(keys)
}

/// Writes nothing if any file is in the way.
fn export(storage: &Storage, keys: &[String], folder: &Path, force: bool) -> Result<()> {
    let files: Vec<PathBuf> = file_names(keys).into_iter().map(|name| folder.join(name)).collect();
    if let Some(taken) = files.iter().find(|file| !force && file.symlink_metadata().is_ok()) {
        return Err(Failure::unwritable(taken, "it exists").with_help("--force replaces it"));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::unwritable(folder, error))?;
    for (key, file) in keys.iter().zip(&files) {
        let value = storage.load(key)?.unwrap_or_default();
        // Neither way follows a link out of the folder.
        let written = if force {
            folders::write_atomically(file, &[&value])
        } else {
            File::create_new(file).and_then(|mut new| new.write_all(&value))
        };
        written.map_err(|error| Failure::unwritable(file, error))?;
        terminal::print(&(printable::line(&file.to_string_lossy()) + "\n"));
    }
    if keys.is_empty() {
        terminal::remark("note", "there is nothing to export");
    }
    Ok(())
}

/// One for each key, and distinct even on a disk that ignores case.
fn file_names(keys: &[String]) -> Vec<String> {
    let mut taken = HashSet::new();
    let distinct = |key: &String| {
        let name = safe_name(key);
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let (mut candidate, mut number) = (name.clone(), 1);
        while !taken.insert(candidate.to_lowercase()) {
            number += 1;
            candidate = format!("{stem}-{number}{extension}");
        }
        candidate
    };
    keys.iter().map(distinct).collect()
}

/// A script chooses its keys, so the name must be no path, dot-file, option or device.
fn safe_name(key: &str) -> String {
    let is_unsafe = |character: char| !character.is_alphanumeric() && !"._-".contains(character);
    let name = key.replace(is_unsafe, "_");
    let name = name[name.ceil_char_boundary(name.len().saturating_sub(LONGEST_NAME))..]
        .trim_end_matches('.');
    if name.starts_with(char::is_alphanumeric) && !os::is_special_file_name(name) {
        name.into()
    } else {
        format!("_{name}")
    }
}

#[test]
fn every_key_gets_a_plain_name_of_its_own() {
    let cases = [
        ("badge.png", "badge.png"),
        ("Badge.PNG", "Badge-2.PNG"),
        ("file:logs\\день 1.txt", "file_logs_день_1.txt"),
        ("../../.bashrc", "_.._.._.bashrc"),
        ("/etc/passwd", "__etc_passwd"),
        ("-rf", "_-rf"),
        ("", "_"),
        ("..", "_-2"),
        ("a\0\n\u{202e}", "a___"),
    ];
    assert_eq!(file_names(&cases.map(|(key, _)| key.to_owned())), cases.map(|(_, name)| name));
    assert_eq!(safe_name(&("я".repeat(126) + ".png")), "я".repeat(98) + ".png");
}
