//! How much a script and its plugin may use. `docs/security.md` lists the same figures.

use std::{fs::File, io::Read, path::Path, time::Duration};

use bytesize::ByteSize;

use crate::failure::{Failure, Result, Status};

const MIB: usize = 1 << 20;

pub(crate) const PLUGIN_BYTES: usize = 32 * MIB;
pub(crate) const COMPILING_TIME: Duration = Duration::from_secs(25);
pub(crate) const COMPILING_WORK: Duration = Duration::from_secs(15);
pub(crate) const COMPILING_BYTES: usize = 1536 * MIB;
pub(crate) const CODE_BYTES: usize = 256 * MIB;
pub(crate) const SCRIPT_BYTES: usize = 16 * MIB;
pub(crate) const FILE_BYTES: usize = 64 * MIB;
pub(crate) const HOST_CALL_BYTES: usize = 16 * MIB;
pub(crate) const STACK_BYTES: usize = MIB / 2;
pub(crate) const SCAN_PIXELS: u64 = 1 << 26;
pub(crate) const SOUGHT_SIDE: u32 = 4096;
pub(crate) const SIGHTINGS: usize = 1 << 19;
pub(crate) const CLIPBOARD_BYTES: usize = 4 * MIB;
pub(crate) const ANSWER_BYTES: usize = MIB / 16;
pub(crate) const PROMPT_LINES: usize = 100;
pub(crate) const FOLDER_ENTRIES: usize = 10_000;
pub(crate) const MISSED_NAMES: usize = 256;
pub(crate) const LEVELS_ABOVE_SCRIPT: usize = 4;
pub(crate) const LISTED_WINDOWS: usize = 4096;
/// X11 counts in 16 bits, and a window's far edge is its place plus its size.
pub(crate) const WINDOW_REACH: u32 = 16_000;
pub(crate) const TITLE_BYTES: usize = 1024;
pub(crate) const STORAGE_BYTES: usize = 64 * MIB;
pub(crate) const STORAGE_KEYS: usize = 1024;
pub(crate) const STORAGE_KEY_BYTES: usize = 256;
pub(crate) const FINDINGS: usize = 20_000;
pub(crate) const STAGE_SIDE: u32 = 2048;
pub(crate) const RUNNING_PROGRAMS: usize = 32;
pub(crate) const UNJOINED_PROGRAMS: usize = 1024;
pub(crate) const DRY_RUN_TIME: Duration = Duration::from_secs(3600);
/// Actions take no virtual time, so without this a click loop would fill the disk within the hour.
pub(crate) const DRY_RUN_ACTIONS: u64 = 5_000_000;

/// The limits that the user can change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// How long the script may run, by its own clock. None by default; an hour in a dry run.
    pub timeout: Option<Duration>,
    /// The bytes of all the plugin's memories and tables together. 256 MiB by default.
    pub memory: usize,
    /// Input actions a second, or 0 for any number. 1,000 by default.
    pub rate: u32,
    /// How long one call into the plugin may compute. 3 s by default; checking gets four times this.
    pub step_time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: None, memory: 256 * MIB, rate: 1000, step_time: Duration::from_secs(3) }
    }
}

pub(crate) fn size(bytes: usize) -> String {
    ByteSize(bytes as u64).to_string().replace(".0 ", " ")
}

/// Reads a file that the user named, but no more of it than `most` bytes.
pub(crate) fn read_at_most(path: &Path, most: usize, what: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::unreadable(path, error))?;
    if bytes.len() > most {
        return Err(Status::Limit.because(format!(
            "{} is larger than the {} that {what} may be",
            path.display(),
            size(most)
        )));
    }
    Ok(bytes)
}
