//! Compiled plugins on disk. An entry is a checksum followed by Wasmtime's machine code.

use std::{
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::PathBuf,
};

use wasmtime::{Engine, component::Component};

use crate::{data::folders, os};

/// Every build of a watched plugin adds an entry, so the oldest go.
const MOST_ENTRIES: usize = 64;

pub struct Cache {
    pub folder: PathBuf,
}

impl Cache {
    /// `None` unless only this user can write there, because an entry runs as native code.
    pub fn open(folder: PathBuf) -> Option<Self> {
        let folder = folder.join("compiled");
        // A folder that exists on a read-only disk is still good to read.
        let _ = os::create_private_folder(&folder);
        os::is_private_folder(&folder).then_some(Self { folder })
    }

    pub fn load(&self, engine: &Engine, digest: blake3::Hash) -> Option<Component> {
        let mut file = fs::File::open(self.entry(engine, digest)).ok()?;
        // Asked of the open file, in case the folder was exchanged since it was checked.
        let metadata = file.metadata().ok().filter(|_| os::is_private_file(&file))?;
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        std::io::Read::read_to_end(&mut file, &mut bytes).ok()?;
        let (checksum, code) = bytes.split_first_chunk::<{ blake3::OUT_LEN }>()?;
        if blake3::keyed_hash(digest.as_bytes(), code) != *checksum {
            return None;
        }
        // SAFETY: Wasmtime must be given only what it serialised. Nobody but this user can write the
        // file, and the checksum shows that it is whole and was made from this plugin. The bytes are
        // copied rather than mapped, so a later change to the file cannot reach the running code.
        unsafe { Component::deserialize(engine, code) }.ok()
    }

    /// A failure only costs the next run its head start, so none is reported.
    pub fn store(&self, component: &Component, digest: blake3::Hash) {
        if let Ok(code) = component.serialize() {
            let checksum = blake3::keyed_hash(digest.as_bytes(), &code);
            let _ = folders::write_atomically(
                &self.entry(component.engine(), digest),
                &[checksum.as_bytes(), &code],
            );
            self.prune();
        }
    }

    fn entry(&self, engine: &Engine, digest: blake3::Hash) -> PathBuf {
        let mut compiler = DefaultHasher::new();
        engine.precompile_compatibility_hash().hash(&mut compiler);
        self.folder.join(format!("{digest}-{:016x}", compiler.finish()))
    }

    fn prune(&self) {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let last_used =
            |metadata: fs::Metadata| metadata.accessed().ok().max(metadata.modified().ok());
        let mut entries: Vec<_> = entries
            .map(|entry| (entry.metadata().ok().and_then(last_used), entry.path()))
            .collect();
        entries.sort();
        for (_, path) in entries.iter().rev().skip(MOST_ENTRIES) {
            let _ = fs::remove_file(path);
        }
    }
}
