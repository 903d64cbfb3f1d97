//! What lies beneath the root folder, short of reading it.

use std::{io, path::Path};

use cap_std::fs::Metadata;
use chrono::{DateTime, Local, Offset};

use super::{Files, Root, Unread, components, private, unusable};
use crate::{bindings::Entry, failure::Status, policy::limits, text::printable};

impl Files {
    pub fn inspect(&self, path: &str) -> Result<Entry, Unread> {
        let root = self.granted_root(path)?;
        let relative = self.resolve(root, path)?;
        let metadata = self.metadata(root, path, &relative)?;
        // A link goes by its own name, as it does in a listing.
        let spelled =
            components(path).and_then(|names| root.find(path, &names)).unwrap_or(relative);
        Ok(entry(spelled.file_name().unwrap_or_default().to_string_lossy().into(), &metadata))
    }

    pub fn entries(&self, folder: &str) -> Result<Vec<Entry>, Unread> {
        let root = self.granted_root(folder)?;
        let relative = self.resolve(root, folder)?;
        if !self.metadata(root, folder, &relative)?.is_dir() {
            return Err(unusable(format!("{folder} is not a folder")));
        }
        let failed = |error: io::Error| root.explain(folder, &error);
        let mut entries = Vec::new();
        for (index, found) in root.folder.read_dir(&relative).map_err(failed)?.enumerate() {
            if index == limits::FOLDER_ENTRIES {
                let most = printable::count(limits::FOLDER_ENTRIES as u64, "name");
                return Err(Unread::Refused(Status::Limit.because(format!(
                    "the folder {folder} has more than the {most} that a script may list"
                ))));
            }
            let found = found.map_err(failed)?;
            let Ok(name) = found.file_name().into_string() else { continue };
            if !components(&name).is_ok_and(|names| names == [name.as_str()]) {
                continue;
            }
            let path = relative.join(&name);
            let metadata = if found.file_type().is_ok_and(|kind| kind.is_symlink()) {
                let path = path.to_string_lossy();
                self.resolve(root, &path).and_then(|target| self.metadata(root, &path, &target))
            } else {
                self.metadata(root, &name, &path)
            };
            entries.extend(metadata.ok().map(|metadata| entry(name, &metadata)));
        }
        entries.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(entries)
    }

    /// Of a regular file, or of a folder other than the storage.
    fn metadata(&self, root: &Root, path: &str, relative: &Path) -> Result<Metadata, Unread> {
        let metadata =
            root.folder.metadata(relative).map_err(|error| root.explain(path, &error))?;
        match (metadata.is_file(), metadata.is_dir()) {
            (false, false) => Err(unusable(format!("{path} is not a regular file"))),
            (_, true) if self.is_private(&root.real.join(relative)) => Err(private(path)),
            _ => Ok(metadata),
        }
    }
}

fn entry(name: String, metadata: &Metadata) -> Entry {
    let size = if metadata.is_dir() { 0 } else { metadata.len() };
    Entry { name, is_folder: metadata.is_dir(), size, changed: changed(metadata).unwrap_or(0) }
}

/// In the user's time zone. `None` for a time before 1970, or past any calendar.
fn changed(metadata: &Metadata) -> Option<i64> {
    let age = metadata.modified().ok()?.into_std().duration_since(std::time::UNIX_EPOCH).ok()?;
    let time = DateTime::from_timestamp(age.as_secs().try_into().ok()?, 0)?.with_timezone(&Local);
    Some(time.timestamp() + i64::from(time.offset().fix().local_minus_utc()))
}
