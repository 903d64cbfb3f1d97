//! Choosing a plugin for a script by asking each for its score.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use super::{
    Plugin, Runtime,
    catalog::{self, Entry},
};
use crate::{
    data::script::Script,
    failure::{Failure, Result, Status},
    policy::limits::Limits,
};

const MOST_REMEMBERED: usize = 200;

/// The plugin that scores `script` highest. One that cannot score goes to `skipped`, and each of
/// several best ones to `tied`.
pub fn detect(
    runtime: &Runtime,
    script: &Script,
    mut skipped: impl FnMut(Failure),
    tied: impl FnMut(&(Entry, Plugin)),
) -> Result<(Entry, Plugin)> {
    let entries = catalog::entries();
    // Asking means loading every plugin, which takes longer than all the rest of a start.
    let memory = runtime.cache_folder().map(|folder| folder.join("detected"));
    let remembered =
        memory.as_ref().and_then(|file| fs::read_to_string(file).ok()).unwrap_or_default();
    let question = question(&entries, script);
    let answer = (remembered.split_inclusive('\n'))
        .find_map(|line| line.strip_prefix(&question)?.strip_suffix('\n'));
    if let Some(entry) = entries.iter().find(|entry| Some(entry.name.as_str()) == answer) {
        return Ok((entry.clone(), entry.load(runtime)?));
    }

    let mut all_scored = true;
    let (entry, plugin) = best(runtime, entries, script, tied, |failure| {
        all_scored = false;
        skipped(failure);
    })?;
    if let Some(file) = memory.filter(|_| all_scored) {
        let is_full = remembered.lines().count() >= MOST_REMEMBERED;
        let _ = remember(&file, &format!("{question}{}\n", entry.name), is_full);
    }
    Ok((entry, plugin))
}

/// Does not wait for the disk, since a line that is lost or torn only means asking again.
fn remember(file: &Path, line: &str, is_full: bool) -> io::Result<()> {
    if is_full {
        fs::remove_file(file)?;
    }
    fs::File::options().create(true).append(true).open(file)?.write_all(line.as_bytes())
}

/// A hash of all that the answer depends on.
fn question(entries: &[Entry], script: &Script) -> String {
    let mut hasher = blake3::Hasher::new();
    let plugins =
        entries.iter().flat_map(|entry| [entry.name.clone().into_bytes(), entry.fingerprint()]);
    for part in plugins.chain([script.name().into_bytes(), script.sample().into()]) {
        hasher.update(blake3::hash(&part).as_bytes());
    }
    format!("{} ", hasher.finalize())
}

fn best(
    runtime: &Runtime,
    entries: Vec<Entry>,
    script: &Script,
    tied: impl FnMut(&(Entry, Plugin)),
    mut skipped: impl FnMut(Failure),
) -> Result<(Entry, Plugin)> {
    let (mut best_score, mut best) = (0, Vec::new());
    for entry in entries {
        // The default limits, because a tight one meant for the run must not change who is chosen.
        match entry
            .load(runtime)
            .and_then(|plugin| Ok((plugin.score(script, &Limits::default())?, plugin)))
        {
            Ok((score, plugin)) if score > best_score => {
                (best_score, best) = (score, vec![(entry, plugin)])
            }
            Ok((score, plugin)) if score == best_score => best.push((entry, plugin)),
            Ok(_) => {}
            Err(failure) => skipped(failure),
        }
    }
    let path = script.path.display();
    let choices = Vec::from_iter(best.iter().map(|(entry, _)| format!("--dialect {}", entry.name)))
        .join(" or ");
    if best_score == 0 {
        return Err(Status::Usage
            .because(format!("{path} is in no known dialect"))
            .with_help(format!("no dialect recognises its lines, or more of them look like another language; to try one anyway, choose with {choices}")));
    }
    if best.len() > 1 {
        best.iter().for_each(tied);
        return Err(Status::Usage.because(format!(
            "{path} reads equally well in several dialects; choose with {choices}"
        )));
    }
    Ok(best.remove(0))
}
