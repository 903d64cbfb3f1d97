//! Images that lie outside the root.

use std::collections::BTreeSet;

use clickhost_sdk::inspect_file;

use crate::{
    program::{Assignment, Command, Compiled},
    screenshot, search_path,
};

const MOST_LOOKED_FOR: usize = 64;

/// Looks for the images before the run, so that `check` can name a root that would find them. A
/// missing one is no fault yet, since the script may save it first.
pub fn look_for(scripts: &[Compiled]) {
    let mut files = BTreeSet::new();
    for script in scripts {
        for statement in &script.statements {
            if let Command::Assign(slot, Assignment::LoadImage { .. }) = statement.command {
                files.insert(screenshot::file_name(script.variables.name(slot)));
            }
        }
    }
    // Storage takes any name, while asking for some as files would have the run refused.
    let is_plain = |name: &str| name.starts_with(char::is_alphanumeric) && !name.contains(':');
    for file in files.iter().filter(|file| file.split('/').all(is_plain)).take(MOST_LOOKED_FOR) {
        let _ = search_path::find(file, inspect_file);
    }
}
