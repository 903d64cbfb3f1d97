//! The folder through which a user's clickhost processes find each other.

use std::{
    env, io,
    path::{self, PathBuf},
};

use super::{create_private_folder, is_private_folder, system};
use crate::failure::{Failure, Result, Status, plain};

/// Makes the folder `part` of it, which only this user can change.
pub fn runtime_folder(part: &str) -> Result<PathBuf> {
    let chosen = env::var_os("CLICKHOST_RUNTIME_DIR").filter(|value| !value.is_empty());
    let root = chosen.map_or_else(system::usual_runtime_folder, PathBuf::from);
    let unusable = |cause: io::Error| -> Failure {
        Status::Usage
            .because(format!("cannot use the runtime folder {}: {}", root.display(), plain(cause)))
            .with_help("set CLICKHOST_RUNTIME_DIR to a folder that only you can write to")
    };
    let whole_root = path::absolute(&root).map_err(unusable)?;
    let folder = whole_root.join(part);
    for level in [&whole_root, &folder] {
        create_private_folder(level).map_err(unusable)?;
        if !is_private_folder(level) {
            return Err(unusable(io::Error::other("it is a link, or others can write to it")));
        }
    }
    Ok(folder)
}
