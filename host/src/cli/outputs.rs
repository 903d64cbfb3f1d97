//! Keeps `--trace` and `--preview` from destroying a file by a slip of the user's.

use std::{
    fs,
    io::Read,
    path::{
        Path, PathBuf, {self},
    },
};

use same_file::is_same_file;

use super::args::Run;
use crate::{
    data::folders,
    failure::{Failure, Result, Status},
    journal::{Op, Record},
};

/// Refuses to write over an input, or to learn only after a long run that the folder is missing.
pub fn require_safe(arguments: &Run) -> Result<()> {
    let named =
        [&arguments.reading.plugin, &arguments.screen, &arguments.scenario, &arguments.feed];
    let inputs = named.into_iter().flatten().cloned().chain([arguments.script().into()]);
    require_unread(arguments, &Vec::from_iter(inputs))?;
    if let Some(output) = outputs(arguments).find(|output| !folders::parent(output).is_dir()) {
        return Err(Failure::unwritable(output, "its folder does not exist"));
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
    const TRACE_START: &[u8] = b"{\"t\":";
    let mut start = Vec::new();
    if trace.is_file() {
        let _ = fs::File::open(trace)
            .and_then(|file| file.take(TRACE_START.len() as u64).read_to_end(&mut start));
    }
    if TRACE_START.starts_with(&start) {
        let records = [Op::start(None, None), Op::End { status: status.code() }];
        let _ = fs::write(trace, records.map(|op| Record::new(0, op, None).json_line()).concat());
    }
}
