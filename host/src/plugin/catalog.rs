//! The plugins that can be chosen by name or detected: the built-ins and the user's own.

use std::{fs, path::PathBuf};

use super::{
    Plugin, Runtime,
    precompiled::{Aligned, Precompiled},
};
use crate::{
    data::folders,
    failure::{Result, Status},
    policy::limits,
};

pub struct Builtin {
    name: &'static str,
    pub component: &'static [u8],
    pub(super) precompiled: Precompiled,
}

macro_rules! builtins {
    ($($name:literal),*) => {[$(Builtin {
        name: $name,
        component: include_bytes!(concat!("../../plugins/", $name, ".wasm")),
        precompiled: {
            static FILE: &Aligned<[u8]> =
                &Aligned(*include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".code")));
            // SAFETY: the build script has written that file.
            unsafe { Precompiled::new(&FILE.0) }
        },
    }),*]};
}

static BUILTINS: [Builtin; 5] = builtins!("run", "clicker", "uopilot", "clicklang", "replay");

/// A plugin that has not been loaded.
#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// `None` for a built-in.
    pub file: Option<PathBuf>,
}

impl Entry {
    /// Changes whenever the plugin does. A built-in ends with a hash of its sources.
    pub fn fingerprint(&self) -> Vec<u8> {
        match &self.file {
            Some(file) => {
                limits::read_at_most(file, limits::PLUGIN_BYTES, "a plugin").unwrap_or_default()
            }
            None => builtin(&self.name)
                .ok()
                .and_then(|builtin| builtin.component.last_chunk::<{ blake3::OUT_LEN }>())
                .map(Vec::from)
                .unwrap_or_default(),
        }
    }

    pub fn load(&self, runtime: &Runtime) -> Result<Plugin> {
        self.file
            .as_ref()
            .map_or_else(|| runtime.builtin(&self.name), |file| runtime.load_file(file))
    }
}

pub fn builtin_names() -> String {
    Vec::from_iter(BUILTINS.iter().map(|builtin| builtin.name)).join(", ")
}

pub fn builtin(name: &str) -> Result<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name).ok_or_else(|| {
        Status::Usage.because(format!(
            "no built-in plugin is called `{name}`; there are {}",
            builtin_names()
        ))
    })
}

/// A file in the user's plugin folder goes by its stem, and replaces a built-in of that name.
pub fn entries() -> Vec<Entry> {
    let listing = folders::plugins()
        .and_then(|folder| fs::read_dir(folder).ok())
        .into_iter()
        .flatten()
        .flatten();
    let is_plugin = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "wasm" || extension == "wat")
            && path.is_file()
    };
    let mut files: Vec<PathBuf> = listing.map(|entry| entry.path()).filter(is_plugin).collect();
    files.sort();
    let mut entries = Vec::from_iter(
        BUILTINS.iter().map(|builtin| Entry { name: builtin.name.into(), file: None }),
    );
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        entries.retain(|entry| entry.name != name);
        entries.push(Entry { name, file: Some(file) });
    }
    entries
}

pub fn named(name: &str) -> Result<Entry> {
    let entries = entries();
    entries.iter().find(|entry| entry.name == name.to_lowercase()).cloned().ok_or_else(|| {
        let names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
        Status::Usage
            .because(format!("no dialect is called `{name}`; there are {}", names.join(", ")))
    })
}
