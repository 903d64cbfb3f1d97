//! Files as a script sees them: what it has stored, laid over what lies beneath the root.
//!
//! Storage holds a written file as `file:PATH`, a made folder as `folder:PATH`, and the absence of
//! something that the root still has as `gone:PATH`.

use std::collections::BTreeMap;

use clickhost_sdk::{
    Entry, Halt, Host,
    limits::{CALL_BYTES, STORAGE_KEY_BYTES},
    quote,
};

use super::call::Call;
use crate::{
    calendar, code_page,
    layout::{Home, Layout},
    syntax::fold,
};

const FILE: &str = "file:";
const FOLDER: &str = "folder:";
const GONE: &str = "gone:";

/// Something that exists.
pub struct Found {
    /// From the root.
    pub path: String,
    pub is_folder: bool,
    /// Its key, if it is a stored file.
    key: Option<String>,
}

pub struct Disk<'a> {
    host: &'a mut Host,
    layout: Layout,
    /// The storage's keys by their lower case, since names on Windows have no case.
    keys: BTreeMap<String, String>,
}

impl<'a> Disk<'a> {
    /// A script none of whose lines needs storage does not look there, so it runs without the grant.
    pub fn open(call: &'a mut Call) -> Result<Self, Halt> {
        call.charge(1 << 14)?;
        let program = &call.machine.program;
        let keys = if program.uses_storage { call.host.stored_keys() } else { Vec::new() };
        let keys = keys.into_iter().map(|key| (fold(&key).into(), key)).collect();
        Ok(Self { host: call.host, layout: program.layout.clone(), keys })
    }

    fn key(&self, kind: &str, path: &str) -> Option<&String> {
        self.keys.get(&*fold(&format!("{kind}{path}")))
    }

    /// The paths of a kind that lie beneath a folder, counted from there.
    fn beneath(&self, kind: &str, folder: &str) -> impl Iterator<Item = (&str, &String)> {
        let depth = folder.split_terminator('/').count();
        let prefix =
            fold(&format!("{kind}{folder}{}", if depth > 0 { "/" } else { "" })).into_owned();
        let keys = self.keys.iter().filter(move |(folded, _)| folded.starts_with(&prefix));
        keys.filter_map(move |(_, key)| {
            Some((key.split_once(':')?.1.splitn(depth + 1, '/').last()?, key))
        })
    }

    pub fn at(&mut self, path: String) -> Option<Found> {
        if let Some(key) = self.key(FILE, &path) {
            return Some(Found { key: Some(key.clone()), path, is_folder: false });
        }
        let holds_any = |kind| self.beneath(kind, &path).next().is_some();
        let is_folder = if self.key(FOLDER, &path).is_some() || holds_any(FILE) || holds_any(FOLDER)
        {
            true
        } else if self.key(GONE, &path).is_some() {
            return None;
        } else {
            path.is_empty() || self.host.inspect_file(&path).ok()?.is_folder
        };
        Some(Found { path, is_folder, key: None })
    }

    pub fn find_existing(&mut self, name: &str, home: Home) -> Option<Found> {
        self.layout.candidates(name, home).into_iter().find_map(|path| self.at(path))
    }

    /// What a name means. For a miss, the host is told where else the file may lie.
    pub fn find(&mut self, name: &str, home: Home) -> Option<Found> {
        let found = self.find_existing(name, home);
        if found.is_none() {
            self.layout.beyond_root(name, |levels, path| self.host.out_of_reach(levels, path));
        }
        found
    }

    pub fn find_file(&mut self, name: &str, home: Home) -> Option<Found> {
        self.find(name, home).filter(|found| !found.is_folder)
    }

    /// Where a new file with this name goes.
    pub fn place(&self, name: &str, home: Home) -> Result<String, Halt> {
        let path = self.layout.candidates(name, home).into_iter().next();
        let fits =
            |path: &String| !path.is_empty() && FOLDER.len() + path.len() <= STORAGE_KEY_BYTES;
        let refusal =
            || self.host.error(format!("{} cannot be the name of a stored file", quote(name)));
        path.filter(|path| fits(path) && !name.is_empty()).ok_or_else(refusal)
    }

    pub fn read(&mut self, file: &Found) -> Result<Vec<u8>, String> {
        match &file.key {
            Some(key) => Ok(self.host.load(key).unwrap_or_default()),
            None => self.host.read_file(&file.path).map_err(|error| error.message().into()),
        }
    }

    pub fn read_text(&mut self, file: &Found) -> Result<String, String> {
        match String::from_utf8(self.read(file)?) {
            Ok(text) => Ok(text.trim_start_matches('\u{feff}').into()),
            Err(error) if file.key.is_some() => {
                Ok(error.into_bytes().into_iter().map(code_page::character).collect())
            }
            // Only the host knows the script's code page.
            Err(_) => self.host.read_text(&file.path).map_err(|error| error.message().into()),
        }
    }

    pub fn write(&mut self, path: &str, content: &[u8]) -> Result<(), Halt> {
        if content.len() > CALL_BYTES {
            return Err(self
                .host
                .error(format!("a stored file holds at most {} MiB", CALL_BYTES >> 20)));
        }
        self.store(FILE, path, content).map(|()| self.forget(GONE, path))
    }

    pub fn make_folder(&mut self, path: &str) -> Result<(), Halt> {
        self.store(FOLDER, path, &[]).map(|()| self.forget(GONE, path))
    }

    pub fn remove(&mut self, found: &Found) -> Result<(), Halt> {
        self.forget(if found.is_folder { FOLDER } else { FILE }, &found.path);
        match self.host.inspect_file(&found.path) {
            Ok(_) => self.store(GONE, &found.path, &[]),
            Err(_) => Ok(()),
        }
    }

    fn store(&mut self, kind: &str, path: &str, content: &[u8]) -> Result<(), Halt> {
        let key = self.key(kind, path).cloned().unwrap_or_else(|| format!("{kind}{path}"));
        if key.len() > STORAGE_KEY_BYTES {
            return Err(self.host.error(format!("{} is too long a name to store", quote(path))));
        }
        self.host.save(&key, content);
        self.keys.insert(fold(&key).into(), key);
        Ok(())
    }

    fn forget(&mut self, kind: &str, path: &str) {
        if let Some(key) = self.keys.remove(&*fold(&format!("{kind}{path}"))) {
            self.host.remove_stored(&key);
        }
    }

    /// What a folder holds, in the order of the names. A stored file has the present time.
    pub fn entries(&mut self, folder: &str) -> Vec<Entry> {
        let mut entries = BTreeMap::new();
        for entry in self.host.folder_entries(folder).unwrap_or_default() {
            if self.key(GONE, &child(folder, &entry.name)).is_none() {
                entries.insert(fold(&entry.name).into_owned(), entry);
            }
        }
        let stored = self.beneath(FILE, folder).chain(self.beneath(FOLDER, folder));
        let stored = Vec::from_iter(stored.map(|(rest, key)| (rest.to_owned(), key.clone())));
        for (rest, key) in stored {
            let name = rest.split('/').next().unwrap_or_default();
            let is_folder = name.len() < rest.len() || key.starts_with(FOLDER);
            let size =
                if is_folder { 0 } else { self.host.load(&key).unwrap_or_default().len() as u64 };
            let changed = calendar::stamp(self.host.local_time()).unwrap_or(0);
            entries
                .insert(fold(name).into(), Entry { name: name.into(), is_folder, size, changed });
        }
        entries.into_values().collect()
    }
}

pub fn child(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.into() } else { format!("{folder}/{name}") }
}
