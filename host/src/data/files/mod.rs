//! Reading beneath the root folder, and nowhere else.

mod entries;
mod reach;

use std::{
    collections::HashMap,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use cap_fs_ext::{FollowSymlinks, OpenOptionsFollowExt, OpenOptionsSyncExt};
use cap_std::fs::{Dir, OpenOptions};
use encoding_rs::Encoding;
pub use reach::WiderRoot;
use same_file::is_same_file;

use self::reach::{Home, Misses};
use crate::{
    bindings::FileError,
    control::lock,
    data::script::Script,
    failure::{Failure, Result, Status, plain},
    os,
    policy::{
        grants::{Grant, Grants},
        limits,
    },
    text::encoding,
};

const LONGEST_PATH: usize = 4096;
const MOST_LINKS: usize = 40;
const MOST_TEXTS: usize = 4096;

/// A read that gave nothing: either the script's own problem, or the end of the run.
pub enum Unread {
    Error(FileError),
    Refused(Failure),
}

/// The files that one run may read. Every plugin of the run shares it.
pub struct Files {
    root: Option<Root>,
    permitted: Result<()>,
    encoding: Option<&'static Encoding>,
    /// Arguments and settings, which the user writes relative to the working folder.
    named_by_user: Vec<String>,
    /// Other scripts' storage, in case it lies beneath the root.
    private: Option<PathBuf>,
    /// Kept so that a swapped-in plugin compiles the same sub-scripts, and messages can quote them.
    texts: Mutex<HashMap<String, Arc<str>>>,
    guess_notes: Mutex<Vec<String>>,
    home: Option<Home>,
    misses: Mutex<Misses>,
}

struct Root {
    folder: Dir,
    shown: PathBuf,
    real: PathBuf,
}

impl Files {
    pub fn new(script: &Script, grants: &Grants, storage_folder: Option<PathBuf>) -> Result<Self> {
        let root = script
            .root
            .as_ref()
            .map(|path| Root::open(path).map_err(|error| Failure::unreadable(path, error)))
            .transpose()?;
        let values = script.settings.iter().map(|(_, value)| value);
        Ok(Self {
            root,
            permitted: grants.require(&Grant::Files),
            encoding: script.chosen_encoding,
            named_by_user: script.arguments.iter().chain(values).cloned().collect(),
            private: storage_folder,
            texts: Mutex::default(),
            guess_notes: Mutex::default(),
            home: script.root.as_ref().and_then(|_| Home::of(&script.path)),
            misses: Mutex::default(),
        })
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>, Unread> {
        self.read_at_most(path, limits::FILE_BYTES)
    }

    pub fn read_text(&self, path: &str) -> Result<Arc<str>, Unread> {
        if let Some(text) = self.text_already_read(path) {
            return Ok(text);
        }
        let decoded = encoding::decode_companion(
            &self.read_at_most(path, limits::SCRIPT_BYTES)?,
            self.encoding,
        )
        .map_err(|error| unusable(format!("cannot read {path}:{}: {}", error.line, error.cause)))?;
        let mut texts = lock(&self.texts);
        let held = texts.values().map(|text| text.len()).sum::<usize>() + decoded.text.len();
        if texts.len() >= MOST_TEXTS || held > limits::FILE_BYTES {
            let most = limits::size(limits::FILE_BYTES);
            return Err(Unread::Refused(Status::Limit.because(format!(
                "a run may read {MOST_TEXTS} text files of {most} in all, and {path} is past that"
            ))));
        }
        lock(&self.guess_notes)
            .extend(decoded.guessed.map(|guessed| encoding::guess_note(path, guessed)));
        Ok(texts.entry(path.into()).or_insert_with(|| decoded.text.into()).clone())
    }

    /// A sentence for each file so far whose code page was guessed.
    pub fn guess_notes(&self) -> Vec<String> {
        lock(&self.guess_notes).clone()
    }

    pub fn texts_read(&self) -> Vec<PathBuf> {
        lock(&self.texts).keys().map(|path| self.shown(path)).collect()
    }

    pub fn text_already_read(&self, path: &str) -> Option<Arc<str>> {
        lock(&self.texts).get(path).cloned()
    }

    /// How the user would name a file that a plugin has read.
    pub fn shown(&self, path: &str) -> PathBuf {
        let Some(root) = &self.root else { return path.into() };
        let relative = self.resolve(root, path).unwrap_or_else(|_| path.into());
        if root.shown == Path::new(".") { relative } else { root.shown.join(relative) }
    }

    fn read_at_most(&self, path: &str, most: usize) -> Result<Vec<u8>, Unread> {
        let root = self.granted_root(path)?;
        let relative = self.resolve(root, path)?;
        let failed = |error: io::Error| root.explain(path, &error);
        let irregular = || unusable(format!("{path} is not a regular file"));
        // Asked before opening, since opening a device can act on it, and after, in case it was replaced.
        if !root.folder.metadata(&relative).map_err(failed)?.is_file() {
            return Err(irregular());
        }
        let file = root
            .folder
            .open_with(
                &relative,
                OpenOptions::new().read(true).nonblock(true).follow(FollowSymlinks::No),
            )
            .map_err(failed)?;
        if !file.metadata().map_err(failed)?.is_file() {
            return Err(irregular());
        }
        let mut bytes = Vec::new();
        file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() > most {
            return Err(Unread::Refused(Status::Limit.because(format!(
                "{path} is larger than the {} that such a file may be",
                limits::size(most)
            ))));
        }
        Ok(bytes)
    }

    /// The file's path beneath the root, with no link left in it.
    fn resolve(&self, root: &Root, path: &str) -> Result<PathBuf, Unread> {
        let relative =
            components(path).and_then(|names| root.find(path, &names)).or_else(|unread| {
                let real = self
                    .named_by_user
                    .iter()
                    .find(|named| *named == path)
                    .and_then(|named| Path::new(named).canonicalize().ok());
                match real {
                    Some(real) => {
                        real.strip_prefix(&root.real).map(PathBuf::from).map_err(|_| outside(path))
                    }
                    None => Err(unread),
                }
            })?;
        let relative = root.without_links(path, &relative)?;
        if relative != Path::new(".")
            && relative.iter().any(|name| name.as_encoded_bytes().starts_with(b"."))
        {
            return Err(hidden(path));
        }
        if root.real.join(&relative).ancestors().skip(1).any(|folder| self.is_private(folder)) {
            return Err(private(path));
        }
        Ok(relative)
    }

    fn granted_root(&self, path: &str) -> Result<&Root, Unread> {
        self.permitted.clone().map_err(Unread::Refused)?;
        self.root.as_ref().ok_or_else(|| outside(path))
    }

    /// By identity, since a disk that ignores case has many spellings for one folder.
    fn is_private(&self, folder: &Path) -> bool {
        self.private.iter().any(|private| is_same_file(private, folder).unwrap_or(false))
    }
}

impl Root {
    fn open(path: &Path) -> io::Result<Self> {
        let folder = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
        Ok(Self { folder, shown: path.into(), real: path.canonicalize()? })
    }

    /// Follows `names`, in whatever letter case the disk has them.
    fn find(&self, path: &str, names: &[&str]) -> Result<PathBuf, Unread> {
        let mut found = PathBuf::from(".");
        for name in names {
            // A name with a tilde may be Windows' short alias of a dot-file, which no listing shows.
            if !name.contains('~') && self.folder.symlink_metadata(found.join(name)).is_ok() {
                found = self.without_links(path, &found.join(name))?;
                continue;
            }
            let entries =
                self.folder.read_dir(&found).map_err(|error| self.explain(path, &error))?;
            let lower_case = name.to_lowercase();
            let mut alike: Vec<_> = entries
                .flatten()
                .map(|entry| entry.file_name())
                .filter(|other| other.to_string_lossy().to_lowercase() == lower_case)
                .collect();
            if alike.iter().any(|other| other == name) {
                alike = vec![name.into()];
            }
            match alike.as_slice() {
                [] => return Err(self.explain(path, &io::ErrorKind::NotFound.into())),
                [only] => found = self.without_links(path, &found.join(only))?,
                _ => {
                    return Err(unusable(format!(
                        "{path} fits several files that differ only in letter case"
                    )));
                }
            }
        }
        Ok(found)
    }

    /// cap-std refuses every absolute link, also one that leads back inside, so those are rewritten.
    fn without_links(&self, path: &str, relative: &Path) -> Result<PathBuf, Unread> {
        let mut relative = relative.to_owned();
        for _ in 0..MOST_LINKS {
            let outermost = relative
                .ancestors()
                .filter_map(|part| Some((part, self.folder.read_link_contents(part).ok()?)))
                .last();
            let Some((link, target)) = outermost else {
                return self
                    .folder
                    .canonicalize(relative)
                    .map_err(|error| self.explain(path, &error));
            };
            let start = if target.is_absolute() {
                self.beneath(&target).ok_or_else(|| outside(path))?
            } else {
                link.with_file_name(target)
            };
            let rest = relative.strip_prefix(link).unwrap_or(&relative);
            relative = Path::new(".").join(start).components().chain(rest.components()).collect();
        }
        Err(unusable(format!("cannot read {path}: its links go round in a circle")))
    }

    /// What follows the root in an absolute path, by whichever name that reaches it. With `..` in it, the
    /// answer would tell a script which folders exist outside.
    fn beneath(&self, absolute: &Path) -> Option<PathBuf> {
        let is_root = |folder: &&Path| {
            !folder.iter().any(|name| name == "..")
                && folder.canonicalize().is_ok_and(|real| real == self.real)
        };
        let root = absolute.ancestors().filter(is_root).last()?;
        absolute.strip_prefix(root).ok().map(PathBuf::from)
    }

    fn explain(&self, path: &str, error: &io::Error) -> Unread {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
                let folder = if self.shown == Path::new(".") {
                    "the current folder".into()
                } else {
                    self.shown.display().to_string()
                };
                Unread::Error(FileError::Missing(format!("there is no file {path} in {folder}")))
            }
            // cap-std makes this error itself when a link leads out.
            io::ErrorKind::PermissionDenied if error.raw_os_error().is_none() => outside(path),
            _ => unusable(format!("cannot read {path}: {}", plain(error))),
        }
    }
}

/// The names along a relative path, with either kind of slash.
fn components(path: &str) -> Result<Vec<&str>, Unread> {
    if path.len() > LONGEST_PATH || path.contains('\0') {
        return Err(unusable("that is no usable file name".into()));
    }
    if path.starts_with(['/', '\\'])
        || matches!(path.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic())
    {
        return Err(outside(path));
    }
    let mut names = Vec::new();
    for name in path.split(['/', '\\']) {
        match name {
            "" | "." => {}
            ".." => drop(names.pop().ok_or_else(|| outside(path))?),
            _ if name.starts_with('.') => return Err(hidden(path)),
            _ if os::is_special_file_name(name) => {
                return Err(refused(format!("{path} names a device, a stream or an alias")));
            }
            _ => names.push(name),
        }
    }
    Ok(names)
}

fn unusable(message: String) -> Unread {
    Unread::Error(FileError::Unusable(message))
}

fn refused(message: String) -> Unread {
    Unread::Refused(Status::Refused.because(message))
}

fn hidden(path: &str) -> Unread {
    refused(format!("{path} is a dot-file or lies in a dot-folder, which no script may read"))
}

fn private(path: &str) -> Unread {
    refused(format!("{path} is in clickhost's script storage, which no script may read as files"))
}

fn outside(path: &str) -> Unread {
    refused(format!("{path} is outside the folder that the script may read, which --root sets"))
}
