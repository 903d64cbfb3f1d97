//! Choosing a plugin for a script by asking each for its score.

use std::fs;

use super::{
    Plugin, Runtime,
    catalog::{
        Entry, {self},
    },
};
use crate::{
    data::{folders, script::Script},
    failure::{Failure, Result, Status},
    policy::limits::Limits,
};

const MOST_REMEMBERED: usize = 200;

/// The plugin that scores `script` highest. One that cannot score goes to `skipped`.
pub fn detect(
    runtime: &Runtime,
    script: &Script,
    mut skipped: impl FnMut(Failure),
) -> Result<(Entry, Plugin)> {
    let entries = catalog::entries();
    // Asking means loading every plugin, which takes longer than all the rest of a start.
    let memory = runtime.cache_folder().map(|folder| folder.join("detected"));
    let remembered =
        memory.as_ref().and_then(|file| fs::read_to_string(file).ok()).unwrap_or_default();
    let question = question(&entries, script);
    let answer = remembered.lines().find_map(|line| line.strip_prefix(&question));
    if let Some(entry) = entries.iter().find(|entry| Some(entry.name.as_str()) == answer) {
        return Ok((entry.clone(), entry.load(runtime)?));
    }

    let mut all_scored = true;
    let (entry, plugin) = best(runtime, entries, script, |failure| {
        all_scored = false;
        skipped(failure);
    })?;
    if let Some(file) = memory.filter(|_| all_scored) {
        let earlier: String = remembered.split_inclusive('\n').take(MOST_REMEMBERED).collect();
        let _ = folders::write_atomically(
            &file,
            &[format!("{question}{}\n{earlier}", entry.name).as_bytes()],
        );
    }
    Ok((entry, plugin))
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
    mut skipped: impl FnMut(Failure),
) -> Result<(Entry, Plugin)> {
    let (mut best_score, mut best, mut names) = (0, None, Vec::new());
    for entry in entries {
        // The default limits, because a tight one meant for the run must not change who is chosen.
        match entry
            .load(runtime)
            .and_then(|plugin| Ok((plugin.score(script, &Limits::default())?, plugin)))
        {
            Ok((score, plugin)) if score > best_score => {
                names = vec![entry.name.clone()];
                (best_score, best) = (score, Some((entry, plugin)));
            }
            Ok((score, _)) if score == best_score => names.push(entry.name),
            Ok(_) => {}
            Err(failure) => skipped(failure),
        }
    }
    let path = script.path.display();
    let choices =
        names.iter().map(|name| format!("--dialect {name}")).collect::<Vec<_>>().join(" or ");
    match best {
        Some(best) if names.len() == 1 => Ok(best),
        Some(_) => Err(Status::Usage.because(format!(
            "{path} reads equally well in several dialects; choose with {choices}"
        ))),
        None => Err(Status::Usage
            .because(format!("no dialect recognises a command in {path}; choose with {choices}"))),
    }
}
