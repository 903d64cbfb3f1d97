//! A script's private values.
//!
//! On disk a script has a folder, and each value a file named by the hash of its key. Format 1 is the
//! line `clickhost storage 1`, the key as a JSON string on a line, and then the value's bytes.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    time::Duration,
};

use crate::{
    data::folders,
    failure::{Failure, Result, Status, plain},
    os,
    policy::limits,
    text::printable,
};

const FORMAT_LINE: &str = "clickhost storage 1\n";
const EXTENSION: &str = "value";
/// A temporary file this old was left by a run that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

pub enum Storage {
    Memory(HashMap<String, Vec<u8>>),
    Disk(PathBuf),
    /// The system names no folder for data.
    Nowhere,
}

impl Storage {
    /// That of the script with this identity, within the folder that holds all storage.
    pub fn of_script(folder: Option<PathBuf>, identity: blake3::Hash) -> Self {
        folder.map_or(Self::Nowhere, |folder| Self::Disk(folder.join(&identity.to_hex()[..32])))
    }

    pub fn load(&self, key: &str) -> Result<Option<Vec<u8>>> {
        check_key(key)?;
        match self {
            Self::Memory(values) => Ok(values.get(key).cloned()),
            Self::Disk(folder) => read_value(&file_of(folder, key), key),
            Self::Nowhere => Ok(None),
        }
    }

    pub fn save(&mut self, key: &str, value: Vec<u8>) -> Result<()> {
        // Loading first also keeps a value in a later format from being overwritten.
        if self.load(key)?.as_ref() == Some(&value) {
            return Ok(());
        }
        match self {
            Self::Memory(values) => {
                check_room(
                    values
                        .iter()
                        .filter(|(other, _)| *other != key)
                        .map(|(_, other)| other.len())
                        .collect(),
                    &value,
                )?;
                values.insert(key.into(), value);
                Ok(())
            }
            Self::Disk(folder) => {
                let file = file_of(folder, key);
                let failed = |error: io::Error| trouble(&file, plain(error));
                os::create_private_folder(folder).map_err(failed)?;
                check_room(sizes_of_others(folder, &file).map_err(failed)?, &value)?;
                folders::write_atomically(&file, &[header(key).as_bytes(), &value]).map_err(failed)
            }
            Self::Nowhere => Err(Status::Usage
                .because("there is no folder for script storage; set CLICKHOST_DATA_DIR")),
        }
    }

    /// False if the key had no value.
    pub fn remove(&mut self, key: &str) -> Result<bool> {
        // Loading first keeps a value in a later format from being removed.
        let exists = self.load(key)?.is_some();
        match self {
            Self::Memory(values) => drop(values.remove(key)),
            Self::Disk(folder) if exists => remove_value(&file_of(folder, key))?,
            _ => {}
        }
        Ok(exists)
    }

    /// In order.
    pub fn keys(&self) -> Result<Vec<String>> {
        let mut keys: Vec<String> = match self {
            Self::Memory(values) => values.keys().cloned().collect(),
            Self::Disk(folder) => value_files(folder)?
                .iter()
                .filter_map(|file| read_key(file).transpose())
                .collect::<Result<_>>()?,
            Self::Nowhere => Vec::new(),
        };
        keys.sort();
        Ok(keys)
    }

    /// Removes every value, even a damaged one, and says how many there were.
    pub fn clear(&mut self) -> Result<usize> {
        match self {
            Self::Memory(values) => Ok(values.drain().count()),
            Self::Disk(folder) => {
                let files = value_files(folder)?;
                files.iter().try_for_each(|file| remove_value(file))?;
                let _ = fs::remove_dir(folder);
                Ok(files.len())
            }
            Self::Nowhere => Ok(0),
        }
    }
}

fn value_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths: io::Result<Vec<_>> =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files = unless_absent(folder, paths)?.unwrap_or_default();
    files.retain(|file| file.extension().is_some_and(|extension| extension == EXTENSION));
    Ok(files)
}

fn read_key(file: &Path) -> Result<Option<String>> {
    // JSON spells a byte of the key with six at most.
    let most = header("").len() + 6 * limits::STORAGE_KEY_BYTES;
    let mut start = Vec::new();
    let read = File::open(file).and_then(|file| file.take(most as u64).read_to_end(&mut start));
    let key = || {
        let line =
            start.strip_prefix(FORMAT_LINE.as_bytes())?.split(|byte| *byte == b'\n').next()?;
        serde_json::from_slice(line).ok()
    };
    unless_absent(file, read)?.map(|_| key().ok_or_else(|| damaged(file))).transpose()
}

fn remove_value(file: &Path) -> Result<()> {
    unless_absent(file, fs::remove_file(file)).map(drop)
}

/// Another run of the script may remove a value at any moment.
fn unless_absent<T>(file: &Path, result: io::Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some).map_err(|error| trouble(file, plain(error))),
    }
}

fn file_of(folder: &Path, key: &str) -> PathBuf {
    folder.join(blake3::hash(key.as_bytes()).to_hex().as_str()).with_extension(EXTENSION)
}

fn header(key: &str) -> String {
    format!("{FORMAT_LINE}{}\n", serde_json::Value::from(key))
}

fn read_value(file: &Path, key: &str) -> Result<Option<Vec<u8>>> {
    let Some(bytes) = unless_absent(file, fs::read(file))? else { return Ok(None) };
    let value = bytes.strip_prefix(header(key).as_bytes()).ok_or_else(|| damaged(file))?;
    Ok(Some(value.into()))
}

fn sizes_of_others(folder: &Path, replaced: &Path) -> io::Result<Vec<usize>> {
    let mut sizes = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let Ok(metadata) = fs::metadata(&path) else { continue };
        if path.extension().is_some_and(|extension| extension == EXTENSION) {
            sizes.extend((path != replaced).then_some(metadata.len() as usize));
        } else if metadata.modified()?.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
            let _ = fs::remove_file(path);
        }
    }
    Ok(sizes)
}

fn check_key(key: &str) -> Result<()> {
    if key.len() > limits::STORAGE_KEY_BYTES {
        let most = limits::STORAGE_KEY_BYTES;
        return Err(Status::Limit.because(format!(
            "a storage key may have {most} bytes, and `{}` has more",
            printable::shorten(key, 40)
        )));
    }
    Ok(())
}

fn check_room(others: Vec<usize>, value: &[u8]) -> Result<()> {
    if others.len() >= limits::STORAGE_KEYS
        || others.iter().sum::<usize>() + value.len() > limits::STORAGE_BYTES
    {
        let (keys, size) = (limits::STORAGE_KEYS, limits::size(limits::STORAGE_BYTES));
        return Err(Status::Limit.because(format!(
            "the script's storage is full: it holds {keys} values or {size} at most"
        )));
    }
    Ok(())
}

fn damaged(file: &Path) -> Failure {
    trouble(file, "it is damaged, or a later clickhost wrote it".into())
}

fn trouble(file: &Path, cause: String) -> Failure {
    Status::Usage.because(format!("cannot use the script's storage in {}: {cause}", file.display()))
}
