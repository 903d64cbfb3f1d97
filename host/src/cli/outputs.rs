//! Keeps an output from destroying a file by a slip of the user's.

use std::{
    fs,
    io::Read,
    path::{self, Path, PathBuf},
};

use same_file::is_same_file;
use serde_json::Value;

use super::args::Run;
use crate::{
    data::folders,
    failure::{Failure, Result, Status},
    journal::{Op, Record},
};

/// What is written to a file.
#[derive(Clone, Copy)]
pub enum Kind {
    Trace,
    Picture,
    Plugin,
}

/// Enough for a trace's first record.
const TELLING_BYTES: u64 = 4096;

impl Kind {
    /// Refuses to replace a file that holds something else.
    pub fn require_replaceable(self, path: &Path, force: bool) -> Result<()> {
        let name = match self {
            _ if force || self.may_replace(path) => return Ok(()),
            Self::Trace => "trace",
            Self::Picture => "PNG picture",
            Self::Plugin => "binary plugin",
        };
        Err(Failure::unwritable(path, format!("it exists and is no {name}; --force replaces it")))
    }

    fn may_replace(self, path: &Path) -> bool {
        // These name a descriptor, which a shell may have opened on a file.
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|name| path.starts_with(name));
        if is_descriptor || !path.is_file() {
            return true;
        }
        let mut start = Vec::new();
        let read =
            fs::File::open(path).and_then(|file| file.take(TELLING_BYTES).read_to_end(&mut start));
        let first_line = start.split(|byte| *byte == b'\n').next().unwrap_or_default();
        read.is_ok_and(|length| {
            length == 0
                || match self {
                    Self::Trace => serde_json::from_slice::<Value>(first_line)
                        .is_ok_and(|record| record["op"] == "start"),
                    Self::Picture => start.starts_with(b"\x89PNG"),
                    Self::Plugin => start.starts_with(b"\0asm"),
                }
        })
    }
}

/// Refuses to write over an input, or to learn only after a long run that the folder is missing.
pub fn require_safe(arguments: &Run) -> Result<()> {
    let named =
        [&arguments.reading.plugin, &arguments.screen, &arguments.scenario, &arguments.feed];
    let inputs = named.into_iter().flatten().cloned().chain([arguments.script().into()]);
    require_unread(arguments, &Vec::from_iter(inputs))?;
    if let Some(output) = outputs(arguments).find(|output| !folders::parent(output).is_dir()) {
        return Err(Failure::unwritable(output, "its folder does not exist"));
    }
    for (output, kind) in [(&arguments.trace, Kind::Trace), (&arguments.preview, Kind::Picture)] {
        output.iter().try_for_each(|path| kind.require_replaceable(path, arguments.force))?;
    }
    match (&arguments.trace, &arguments.preview) {
        (Some(trace), Some(preview))
            if path::absolute(trace).ok() == path::absolute(preview).ok() =>
        {
            Err(Failure::unwritable(trace, "it is named as both the trace and the preview"))
        }
        _ => Ok(()),
    }
}

/// For a file that is written only after the user has worked for it.
pub fn require_new(path: &Path, force: bool) -> Result<()> {
    if path.is_file() && !force {
        return Err(Failure::unwritable(path, "it exists").with_help("--force replaces it"));
    }
    if !folders::parent(path).is_dir() {
        return Err(Failure::unwritable(path, "its folder does not exist"));
    }
    Ok(())
}

/// Refuses an output that is one of `inputs`, by whatever name or link.
pub fn require_unread(arguments: &Run, inputs: &[PathBuf]) -> Result<()> {
    // Comparing opens both, which would block on a FIFO.
    let is_same = |output: &Path, input: &Path| {
        output.is_file() && input.is_file() && is_same_file(output, input).unwrap_or(false)
    };
    match outputs(arguments).find(|output| inputs.iter().any(|input| is_same(output, input))) {
        Some(output) => Err(Failure::unwritable(output, "this run reads it")),
        None => Ok(()),
    }
}

fn outputs(arguments: &Run) -> impl Iterator<Item = &PathBuf> {
    [&arguments.trace, &arguments.preview].into_iter().flatten()
}

/// An earlier run's trace must not pass for that of a run which never started. Any other file stays.
pub fn trace_unstarted(trace: &Path, status: Status) {
    if Kind::Trace.may_replace(trace) {
        let records = [Op::start(None, None), Op::End { status: status.code() }];
        let _ = fs::write(trace, records.map(|op| Record::new(0, op, None).json_line()).concat());
    }
}
