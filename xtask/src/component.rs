//! From a crate to a component.

use std::{fs, path::Path, process::Stdio};

use anyhow::{Context, Result, ensure};

use crate::toolchain;

/// Builds the `cdylib` crate in `folder` and wraps it as a component.
pub fn build(folder: &Path, features: &[&str]) -> Result<Vec<u8>> {
    let manifest = folder.join("Cargo.toml");
    ensure!(manifest.is_file(), "there is no {}", manifest.display());
    let built = toolchain::wasm_build()?
        .arg("--manifest-path")
        .arg(&manifest)
        .args(["--features", &features.join(","), "--message-format", "json-render-diagnostics"])
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start cargo")?;
    ensure!(built.status.success(), "{} did not build", folder.display());
    let module = String::from_utf8_lossy(&built.stdout)
        .lines()
        .rev()
        .find_map(module_path)
        .context("the build made no .wasm file; the crate needs crate-type = [\"cdylib\"]")?;
    wit_component::ComponentEncoder::default().validate(true).module(&fs::read(module)?)?.encode()
}

/// Writes by renaming, so that a watching clickhost never sees half a file.
pub fn write(output: &Path, bytes: &[u8]) -> Result<()> {
    let partial = output.with_extension("partial");
    fs::write(&partial, bytes)
        .and_then(|()| fs::rename(&partial, output))
        .with_context(|| format!("cannot write {}", output.display()))?;
    eprintln!("wrote {} ({} KiB)", output.display(), bytes.len() / 1024);
    Ok(())
}

fn module_path(cargo_message: &str) -> Option<String> {
    let message: serde_json::Value = serde_json::from_str(cargo_message).ok()?;
    let mut files = message["filenames"].as_array()?.iter().filter_map(serde_json::Value::as_str);
    files.find(|file| file.ends_with(".wasm")).map(String::from)
}
