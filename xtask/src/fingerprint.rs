//! A hash of everything that a component is built from.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::repository;

const SECTION_NAME: &str = "clickhost-sources";

/// A WebAssembly custom section that holds the fingerprint of the dialect in `folder`.
pub fn section(folder: &str) -> Result<Vec<u8>> {
    let mut files = BTreeSet::new();
    for package in [folder, "guest-sdk"] {
        collect(&repository().join(package).join("src"), &mut files)?;
        files.insert(repository().join(package).join("Cargo.toml"));
    }
    collect(&repository().join("wit"), &mut files)?;
    files.insert(repository().join("xtask/src/toolchain.rs"));

    let mut hasher = blake3::Hasher::new();
    for file in files {
        // Git may check text out with either line ending.
        let content: Vec<u8> = fs::read(&file)?.into_iter().filter(|byte| *byte != b'\r').collect();
        hasher.update(blake3::hash(&content).as_bytes());
    }
    for dependency in locked_dependencies(folder)? {
        hasher.update(dependency.as_bytes());
    }
    let body = [&[SECTION_NAME.len() as u8], SECTION_NAME.as_bytes(), hasher.finalize().as_bytes()]
        .concat();
    Ok([&[0, body.len() as u8], body.as_slice()].concat())
}

fn collect(folder: &Path, files: &mut BTreeSet<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else {
            files.insert(path);
        }
    }
    Ok(())
}

/// The names and versions of all that the package in `folder` depends on, from the lock file.
fn locked_dependencies(folder: &str) -> Result<BTreeSet<String>> {
    let read = |path: PathBuf| -> Result<toml::Table> { Ok(fs::read_to_string(path)?.parse()?) };
    let manifest = read(repository().join(folder).join("Cargo.toml"))?;
    let lock = read(repository().join("Cargo.lock"))?;
    let packages = lock["package"].as_array().context("Cargo.lock lists no packages")?;
    let mut pending = Vec::from_iter(manifest["package"]["name"].as_str());
    let mut found = BTreeSet::new();
    while let Some(wanted) = pending.pop() {
        for package in packages {
            let [name, version] =
                ["name", "version"].map(|field| package[field].as_str().unwrap_or_default());
            let exact = format!("{name} {version}");
            if (wanted == name || wanted == exact) && found.insert(exact) {
                let dependencies = package.get("dependencies").and_then(toml::Value::as_array);
                pending.extend(dependencies.into_iter().flatten().filter_map(toml::Value::as_str));
            }
        }
    }
    Ok(found)
}
