//! A script and what the user passes to it.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use crate::{
    bindings::Source,
    data::folders,
    failure::{Failure, Result, Status},
    policy::limits,
    text::encoding,
};

/// Detection reads this much of a script, so that it costs the same for any size.
const SAMPLE_BYTES: usize = 1 << 16;

/// A script's text, arguments and settings.
#[derive(Clone, Debug)]
pub struct Script {
    /// The words after the script on the command line.
    pub arguments: Vec<String>,
    /// Values for the settings that the plugin declares.
    pub settings: Vec<(String, String)>,
    /// The folder that the script may read: its own if it came from a file, and otherwise none.
    pub root: Option<PathBuf>,
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) chosen_encoding: Option<&'static Encoding>,
    pub(crate) guessed_encoding: Option<&'static Encoding>,
    /// What its storage is filed under.
    pub(crate) identity: blake3::Hash,
}

impl Script {
    /// Reads a script in `encoding`, such as `windows-1251`, or in the one that it appears to have.
    pub fn open(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self> {
        let path = path.as_ref();
        let chosen_encoding = encoding.map(encoding_named).transpose()?;
        let bytes = limits::read_at_most(path, limits::SCRIPT_BYTES, "a script")?;
        let decoded = encoding::decode(&bytes, chosen_encoding).map_err(|error| {
            Status::Usage.because(format!(
                "cannot read {}:{}: {}",
                path.display(),
                error.line,
                error.cause
            ))
        })?;
        // A pipe has no lasting path, and its folder, such as /dev, is nothing that the user chose.
        let on_disk = path.canonicalize().ok().filter(|real| real.is_file());
        let identity = match &on_disk {
            Some(real) => identity_of_real_path(real),
            None => identity_of_text(&decoded.text),
        };
        Ok(Self {
            arguments: Vec::new(),
            settings: Vec::new(),
            root: on_disk
                .map(|real| folders::parent(if path.is_symlink() { &real } else { path }).into()),
            path: path.into(),
            text: decoded.text,
            chosen_encoding,
            guessed_encoding: decoded.guessed,
            identity,
        })
    }

    /// A script that is in no file. `name` appears in messages.
    pub fn from_text(name: &str, text: &str) -> Self {
        Self {
            arguments: Vec::new(),
            settings: Vec::new(),
            root: None,
            path: name.into(),
            text: encoding::normalize(text),
            chosen_encoding: None,
            guessed_encoding: None,
            identity: identity_of_text(text),
        }
    }

    pub(crate) fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The first lines, for detection.
    pub(crate) fn sample(&self) -> &str {
        let start = &self.text[..self.text.floor_char_boundary(SAMPLE_BYTES)];
        start.rfind('\n').map_or(start, |end| &start[..=end])
    }

    pub(crate) fn source(&self) -> Source {
        Source {
            name: self.name(),
            text: self.text.clone(),
            arguments: self.arguments.clone(),
            settings: self.settings.clone(),
        }
    }
}

/// What the storage of the script at `path` is filed under, even after the script has been deleted.
pub(crate) fn identity_of_file(path: &Path) -> Result<blake3::Hash> {
    let real = path.canonicalize().or_else(|error| {
        Ok(folders::parent(path).canonicalize()?.join(path.file_name().ok_or(error)?))
    });
    match real.map_err(|error: std::io::Error| Failure::unreadable(path, error))? {
        real if real.is_dir() => Err(Failure::unreadable(path, "it is a folder, not a script")),
        real => Ok(identity_of_real_path(&real)),
    }
}

fn identity_of_real_path(real: &Path) -> blake3::Hash {
    blake3::hash(real.as_os_str().as_encoded_bytes())
}

/// Kept apart from the hashes of paths, so that no text can claim a file's storage.
fn identity_of_text(text: &str) -> blake3::Hash {
    blake3::derive_key("clickhost storage of a script without a file", text.as_bytes()).into()
}

fn encoding_named(label: &str) -> Result<&'static Encoding, Failure> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Status::Usage.because(format!(
            "`{label}` is no encoding; try utf-8, utf-16, gbk, shift_jis, euc-kr, big5, or windows-1250 to windows-1258"
        ))
    })
}
