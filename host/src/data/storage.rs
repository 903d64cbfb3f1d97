//! A script's private values.
//!
//! On disk a script has a folder, and each value a file named by the hash of its key. Format 1 is the
//! line `clickhost storage 1`, the key as a JSON string on a line, and then the value's bytes.

use std::{
    collections::HashMap,
    fs, io,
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
}

fn file_of(folder: &Path, key: &str) -> PathBuf {
    folder.join(blake3::hash(key.as_bytes()).to_hex().as_str()).with_extension(EXTENSION)
}

fn header(key: &str) -> String {
    format!("{FORMAT_LINE}{}\n", serde_json::Value::from(key))
}

fn read_value(file: &Path, key: &str) -> Result<Option<Vec<u8>>> {
    match fs::read(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(trouble(file, plain(error))),
        Ok(bytes) => match bytes.strip_prefix(header(key).as_bytes()) {
            Some(value) => Ok(Some(value.into())),
            None => Err(trouble(file, "it is damaged, or a later clickhost wrote it".into())),
        },
    }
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

fn trouble(file: &Path, cause: String) -> Failure {
    Status::Usage.because(format!("cannot use the script's storage in {}: {cause}", file.display()))
}
