//! Names that a script meant outside its root, and the `--root` that would find them.
//!
//! A plugin's call only notes the name. The disk is asked once the plugin has returned from `check` or
//! the run is over, so that not even the time that the call takes tells whether the file is there.

use std::{
    collections::BTreeSet,
    path::{Component, Path, PathBuf},
};

use super::{Files, LONGEST_PATH, Root, components};
use crate::{control::lock, data::folders, os, policy::limits, text::printable};

/// The folder that a script is in.
pub struct Home {
    shown: PathBuf,
    real: PathBuf,
}

impl Home {
    pub fn of(script: &Path) -> Option<Self> {
        let real = script.canonicalize().ok().filter(|real| real.is_file())?;
        Some(Self { shown: folders::parent(script).into(), real: real.parent()?.into() })
    }

    /// How the user would name `folder`, which is `levels` above this one.
    fn show_above(&self, levels: usize, folder: &Path) -> PathBuf {
        let mut shown = self.shown.clone();
        for _ in 0..levels {
            match shown.components().next_back() {
                Some(Component::Normal(_)) => shown = folders::parent(&shown).into(),
                Some(Component::CurDir) => shown = "..".into(),
                _ => shown.push(".."),
            }
        }
        if shown.canonicalize().is_ok_and(|real| real == folder) { shown } else { folder.into() }
    }
}

/// A root that would find files which the script misses.
pub struct WiderRoot {
    pub folder: PathBuf,
    names: Vec<String>,
}

impl WiderRoot {
    pub fn note(&self) -> String {
        let others = match self.names.len() as u64 - 1 {
            0 => String::new(),
            others => format!(" and {}", printable::count(others, "other file")),
        };
        format!(
            "--root {} would find {}{others}, and lets the script read all of that folder",
            os::shell_word(&self.folder.to_string_lossy()),
            self.names[0]
        )
    }
}

/// Each name, with how many levels above the script's folder it counts from.
pub type Misses = BTreeSet<(String, usize)>;

impl Files {
    pub fn script_folder(&self) -> String {
        let beneath = self.home.as_ref().zip(self.root.as_ref()).and_then(|(home, root)| {
            let names = home.real.strip_prefix(&root.real).ok()?.iter().map(|name| name.to_str());
            Some(names.collect::<Option<Vec<_>>>()?.join("/"))
        });
        beneath.unwrap_or_default()
    }

    pub fn note_out_of_reach(&self, levels: u8, path: &str) {
        let (mut levels, mut path) = (usize::from(levels), path);
        while let Some(rest) = path.strip_prefix("../").or(path.strip_prefix("..\\")) {
            (levels, path) = (levels + 1, rest);
        }
        let mut misses = lock(&self.misses);
        if levels <= limits::LEVELS_ABOVE_SCRIPT
            && path.len() <= LONGEST_PATH
            && misses.len() < limits::MISSED_NAMES
        {
            misses.insert((path.into(), levels));
        }
    }

    /// The nearest folder that holds all of the names noted since the last call that can be found at all.
    pub fn take_wider_root(&self) -> Option<WiderRoot> {
        let home = self.home.as_ref().filter(|_| self.permitted.is_ok())?;
        let (mut names, mut widest) = (Vec::new(), None);
        for (name, levels) in std::mem::take(&mut *lock(&self.misses)) {
            if names.last() != Some(&name)
                && let Some(folder) = home.real.ancestors().nth(levels)
                && self.would_find(folder, &name)
            {
                names.push(name);
                widest = widest.max(Some((levels, folder)));
            }
        }
        widest.map(|(levels, folder)| WiderRoot { folder: home.show_above(levels, folder), names })
    }

    fn would_find(&self, folder: &Path, name: &str) -> bool {
        let is_reached = self.root.as_ref().is_some_and(|root| folder.starts_with(&root.real));
        let is_whole_disk = folder.parent().is_none();
        !is_reached
            && !is_whole_disk
            && components(name).is_ok_and(|names| !names.is_empty())
            && Root::open(folder).is_ok_and(|root| self.resolve(&root, name).is_ok())
    }
}
